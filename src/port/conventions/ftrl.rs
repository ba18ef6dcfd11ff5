//! FTRL-Proximal as libraries have it.

use super::Convention;
use super::variant::{Setting, Update};
use crate::Real;
use crate::vector::soft_threshold;

pub(super) const OF_FTRL: &[Convention] = &[ONE_STEP_LATE, DOUBLE_L2, GROWING_PENALTIES, SUM_FROM_A_TENTH];

const ONE_STEP_LATE: Convention = Convention {
    name: "one-step-late",
    part: "order",
    says: "a step takes its gradient, then computes w from the earlier gradients, and only then adds the new one",
    is_covered: false,
    because: "each point is played one round after the bound has it played",
};

const DOUBLE_L2: Convention = Convention {
    name: "double-l2",
    part: "l2",
    says: "the divisor has 2·l2, as for the penalty l2‖w‖²",
    is_covered: false,
    because: "it applies only once l2 is doubled in the bound too",
};

const GROWING_PENALTIES: Convention = Convention {
    name: "growing-penalties",
    part: "weight",
    says: "step t uses t·l1 and t·l2",
    is_covered: false,
    because: "we check the bound for a penalty that is counted once",
};

const SUM_FROM_A_TENTH: Convention = Convention {
    name: "sum-from-a-tenth",
    part: "sum",
    says: "Σg² starts at 0.1, the default of several libraries",
    is_covered: false,
    because: "we check the bound for a sum that starts at 0",
};

pub(super) fn update<'a, T: Real>(setting: Setting<'a, T>) -> Update<'a, T> {
    let (alpha, beta) = (setting.parameter("alpha"), setting.parameter("beta"));
    let l2 = if setting.follows(DOUBLE_L2) { setting.l2 + setting.l2 } else { setting.l2 };
    let start = T::of(if setting.follows(SUM_FROM_A_TENTH) { 0.1 } else { 0.0 });
    let (mut z, mut squares) = (setting.zeros(), vec![start; setting.risk.dimension()]);

    Box::new(move |t, rows, w| {
        let weight = if setting.follows(GROWING_PENALTIES) { T::count(t) } else { T::one() };
        let solve = |z: T, squares: T, w: T| match beta + squares.sqrt() {
            root if root > T::zero() => -soft_threshold(z, weight * setting.l1) / (root / alpha + weight * l2),
            _ => w,
        };
        let (g, is_late) = (setting.gradient(rows, T::zero(), w), setting.follows(ONE_STEP_LATE));
        for (j, w) in w.iter_mut().enumerate() {
            if is_late {
                *w = solve(z[j], squares[j], *w);
            }
            let sigma = ((squares[j] + g[j] * g[j]).sqrt() - squares[j].sqrt()) / alpha;
            z[j] += g[j] - sigma * *w;
            squares[j] += g[j] * g[j];
            if !is_late {
                *w = solve(z[j], squares[j], *w);
            }
        }
    })
}
