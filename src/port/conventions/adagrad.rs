//! AdaGrad as libraries have it: in either form, with γ in several places.

use super::Convention;
use super::variant::{Setting, Update};
use crate::Real;
use crate::vector::{sign, soft_threshold};

pub(super) const OF_DUAL_AVERAGING: &[Convention] =
    &[MIRROR, GAMMA_UNDER_ROOT, GAMMA_SQUARED_UNDER_ROOT, SUM_FROM_A_TENTH];
pub(super) const OF_MIRROR: &[Convention] =
    &[DUAL_AVERAGING, L2_IN_GRADIENT, GAMMA_UNDER_ROOT, GAMMA_SQUARED_UNDER_ROOT, SUM_FROM_A_TENTH];

const MIRROR: Convention = Convention {
    name: "mirror-descent",
    part: "form",
    says: "each step starts from the last point, as in `adagrad-mirror`, and not from the sum of all gradients",
    is_covered: false,
    because: "the bound is for dual averaging; this form has its own, `adagrad-mirror.regret.amended`",
};

const DUAL_AVERAGING: Convention = Convention {
    name: "dual-averaging",
    part: "form",
    says: "each point comes from the sum of all gradients, as in `adagrad-prox`, and not from the last point",
    is_covered: false,
    because: "the bound is for mirror descent; this form has its own, `sadagrad.prop2`",
};

const L2_IN_GRADIENT: Convention = Convention {
    name: "l2-in-gradient",
    part: "l2",
    says: "the gradient includes l2·w, which so enters Σg² too",
    is_covered: true,
    because: "it counts l2 in each round's loss, and so in the gradients of the bound",
};

const GAMMA_UNDER_ROOT: Convention = Convention {
    name: "gamma-under-root",
    part: "gamma",
    says: "H = √(γ + Σg²), so γ is an ε under the root, or the start of the sum",
    is_covered: false,
    because: "it is stated for H = γ + √Σg², though both lie between √Σg² and a constant more",
};

const GAMMA_SQUARED_UNDER_ROOT: Convention = Convention {
    name: "gamma-squared-under-root",
    says: "H = √(γ² + Σg²), so the sum starts at γ²",
    ..GAMMA_UNDER_ROOT
};

const SUM_FROM_A_TENTH: Convention = Convention {
    name: "sum-from-a-tenth",
    part: "sum",
    says: "Σg² starts at 0.1, the default of several libraries",
    ..GAMMA_UNDER_ROOT
};

pub(super) fn update<'a, T: Real>(setting: Setting<'a, T>) -> Update<'a, T> {
    let (form, eta, gamma) = (setting.solver.name(), setting.parameter("eta"), setting.parameter("gamma"));
    let is_mirror = setting.follows(MIRROR) || form == "adagrad-mirror" && !setting.follows(DUAL_AVERAGING);
    let (gradient_l2, prox_l2) = setting.split_l2(form == "adagrad" || setting.follows(L2_IN_GRADIENT));
    let (gradient_l1, prox_l1) = if form == "adagrad" { (setting.l1, T::zero()) } else { (T::zero(), setting.l1) };
    let start = T::of(if setting.follows(SUM_FROM_A_TENTH) { 0.1 } else { 0.0 });
    let (mut sums, mut squares) = (setting.zeros(), vec![start; setting.risk.dimension()]);

    Box::new(move |t, rows, w| {
        let gradient = setting.gradient(rows, gradient_l2, w);
        for (j, w) in w.iter_mut().enumerate() {
            let g = gradient[j] + gradient_l1 * sign(*w);
            sums[j] += g;
            squares[j] += g * g;
            let h = if setting.follows(GAMMA_UNDER_ROOT) {
                (gamma + squares[j]).sqrt()
            } else if setting.follows(GAMMA_SQUARED_UNDER_ROOT) {
                (gamma * gamma + squares[j]).sqrt()
            } else {
                gamma + squares[j].sqrt()
            };
            let (pull, weight) = if is_mirror { (h * *w - eta * g, eta) } else { (-eta * sums[j], T::count(t) * eta) };
            if h > T::zero() {
                *w = soft_threshold(pull, weight * prox_l1) / (h + weight * prox_l2);
            }
        }
    })
}
