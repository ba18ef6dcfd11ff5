//! SAGE's rates in expectation, Theorems 1 and 2.

use super::walk::{admissible, modulus_of_f, walk};
use super::{Modulus, SageSetup, SageVariant};
use crate::Real;
use crate::check::engine::{Draws, Halt, Interval, Origin, Outcome, Recorder, Scene, Tally, assume, check_rate};
use crate::vector::{squared_distance, squared_norm};

/// (15): E φ(y_N) − φ\* ≤ 3D²L/N² + (3D²b + 5σ²/(3b))/√N.
pub(super) fn thm1<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = admissible(scene, false, Modulus::OfF)?;
    let SageVariant::Convex(b) = setup.variant else { return Err(Halt::NotApplicable("needs schedule (14)".into())) };
    let (three, five) = (T::of(3.0), T::of(5.0));
    rate(scene, tally, &setup, Origin::Measured, |n| {
        [three * (setup.l / (n * n) + b / n.sqrt()), five / (three * b * n.sqrt())]
    })
}

/// (17): E φ(y_N) − φ\* ≤ 2(L + μ)D²/N² + 6σ²/(Nμ).
pub(super) fn thm2<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, source: Modulus) -> Outcome {
    let setup = admissible(scene, false, source)?;
    assume(setup.variant == SageVariant::Strong, "schedule (16)")?;
    // Where the proof applies, its distances telescope and only the first is left.
    let distance = if setup.mu <= modulus_of_f(scene, false) { Origin::Derived } else { Origin::Measured };
    rate(scene, tally, &setup, distance, |n| [T::of(2.0) * (setup.l + setup.mu) / (n * n), T::of(6.0) / (n * setup.mu)])
}

/// Checks a bound whose `weights` at the horizon N multiply D² and σ².
fn rate<T: Real>(
    scene: &Scene<'_, T>,
    tally: &mut Tally,
    setup: &SageSetup<T>,
    distance: Origin,
    weights: impl Fn(T) -> [T; 2],
) -> Outcome {
    let optimum = &scene.optimum()?.point;
    let first_distance = Interval::exact(squared_distance(optimum, &setup.start));
    // E‖Δ‖² ≤ max|ℓ′|²·E‖x‖²/batch. Without a bound on ℓ′ it has to be measured.
    let known_variance = match (scene.noise_share(), scene.lipschitz()) {
        (0.0, _) => Some(T::zero()),
        (share, lipschitz) => lipschitz.map(|g| T::of(g * g * scene.sizes.mean_squared_norm * share)),
    };
    let run = |draws: &mut Draws<'_, T>, recorder: &mut Recorder<'_, T>| {
        walk(scene, setup, draws, scene.run.steps, &mut |on| {
            let variance = match known_variance {
                Some(known) => known,
                None if recorder.is_due(on.step) => scene.variance(on.now.x),
                None => squared_norm(on.now.g),
            };
            recorder.observe(on.step, on.now.y, [squared_distance(optimum, on.now.z), variance])
        })
    };
    let measured = distance == Origin::Measured || known_variance.is_none();
    check_rate(scene, tally, measured, run, |step, [later_distances, variance], tally| {
        let squared_d = if distance == Origin::Measured { first_distance.max(later_distances) } else { first_distance };
        tally.constant("D²", squared_d.point, distance);
        tally.constant("σ²", variance.point, if known_variance.is_some() { Origin::Derived } else { Origin::Measured });
        // The step count is N + 1, and the bounds start at N = 1.
        (step > 1).then(|| weights(T::count(step - 1))).map(|[of_d, of_sigma]| squared_d * of_d + variance * of_sigma)
    })
}

/// Shows the outputs yₜ of one run to `recorder`.
pub(in crate::check) fn outputs<T: Real>(
    scene: &Scene<'_, T>,
    draws: &mut Draws<'_, T>,
    recorder: &mut Recorder<'_, T>,
) -> Outcome {
    walk(scene, &SageSetup::of(scene)?, draws, scene.run.steps, &mut |on| {
        recorder.observe(on.step, on.now.y, [T::zero(); 2])
    })
}
