//! Online SAGE's regret, Theorems 3 and 4.

use super::steps::squared_subgradient;
use super::walk::{admissible, walk};
use super::{Modulus, SageSetup, SageVariant};
use crate::Real;
use crate::check::engine::{Checkpoints, Draws, Ledger, Origin, Outcome, Scene, Tally, assume, hindsight_point};
use crate::vector::squared_distance;

/// Regret ≤ LD²/(2a) + (LD²/2 + Q²/(a(1 − a)L))√N.
pub(super) fn thm3<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = admissible(scene, true, Modulus::OfF)?;
    assume(setup.mu.is_zero(), "μ = 0")?;
    let (l, a, half) = (setup.l, constant_alpha(&setup), T::of(0.5));
    regret(scene, tally, &setup, |n| [half * l * (T::one() / a + n.sqrt()), n.sqrt() / (a * (T::one() - a) * l)])
}

/// Regret ≤ ((2a + 1/a)μ + L)D²/(2a) + Q²·ln(N + 1)/(2a(1 − a)μ).
pub(super) fn thm4<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, source: Modulus) -> Outcome {
    let setup = admissible(scene, true, source)?;
    assume(setup.mu > T::zero(), "μ > 0")?;
    let (l, mu, a, one) = (setup.l, setup.mu, constant_alpha(&setup), T::one());
    regret(scene, tally, &setup, |n| {
        [((a + a + one / a) * mu + l) / (a + a), (n + one).ln() / ((a + a) * (one - a) * mu)]
    })
}

/// The printed case a = ½: regret ≤ (3μ/2 + L)D² + 2Q²·ln(N + 1)/μ.
pub(super) fn thm4_half<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = admissible(scene, true, Modulus::OfPhi)?;
    assume(setup.mu > T::zero() && constant_alpha(&setup) == T::of(0.5), "μ > 0 and a = ½")?;
    regret(scene, tally, &setup, |n| [T::of(1.5) * setup.mu + setup.l, T::of(2.0) * (n + T::one()).ln() / setup.mu])
}

fn constant_alpha<T: Real>(setup: &SageSetup<T>) -> T {
    if let SageVariant::Online(a) = setup.variant { a } else { T::nan() }
}

/// Checks a bound whose `weights` at the horizon N multiply D² and Q².
fn regret<T: Real>(
    scene: &Scene<'_, T>,
    tally: &mut Tally,
    setup: &SageSetup<T>,
    weights: impl Fn(T) -> [T; 2],
) -> Outcome {
    // D is a distance to the comparator, so a first pass finds that.
    let (steps, mut rehearsal) = (scene.run.steps, Ledger::new(scene));
    walk(scene, setup, &mut Draws::trial(scene, 0)?, steps, &mut |on| rehearsal.pay(scene, on.rows, on.y_before))?;
    let best = hindsight_point(scene, &rehearsal)?;

    let (checkpoints, mut ledger) = (Checkpoints::of(scene), Ledger::new(scene));
    let (mut squared_d, mut squared_q, mut largest) = (squared_distance(&best, &setup.start), T::zero(), T::zero());
    walk(scene, setup, &mut Draws::trial(scene, 0)?, steps, &mut |on| {
        ledger.pay(scene, on.rows, on.y_before)?;
        squared_d = squared_d.max(squared_distance(&best, on.now.z));
        squared_q = squared_q.max(squared_subgradient(scene, on)?);
        if checkpoints.contains(on.step) {
            let ((regret, size), [of_d, of_q]) = (ledger.regret(scene, &best), weights(T::count(on.step)));
            tally.at_most(on.step, "regret ≤ bound", regret, squared_d * of_d + squared_q * of_q, size);
            largest = largest.max(scene.objective(on.now.y)?);
        }
        Ok(())
    })?;
    tally.constant("D²", squared_d, Origin::Measured);
    tally.constant("Q²", squared_q, Origin::Measured);
    scene.refuse_runaway(largest)
}
