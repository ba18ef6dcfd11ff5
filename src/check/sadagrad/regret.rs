//! Proposition 2 and inequality (7), which hold on every path of proximal AdaGrad.
//!
//! The term Σ⟨E gₜ − gₜ, wₜ − w⟩/T has either sign, so it is moved to the left side.

use super::SadagradSetup;
use super::walk::{GO_ON, Transition, walk};
use crate::Real;
use crate::check::engine::{Checkpoints, Draws, Origin, Outcome, Scene, Tally, assume};
use crate::vector::{self, RunningSum, add_compensated, difference, dot, norm, squared_distance};

/// (1/T) Σ (f(wₜ) + φ(wₜ₊₁)) − F(w) − noise ≤ ηΣsᵢ/T + (γ + max sᵢ)‖w − w₁‖²/(2ηT).
pub(super) fn prop2<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let (mut paid, mut lost) = (T::zero(), T::zero());
    against_comparators(scene, tally, |on, _| {
        if on.t == 1 {
            (paid, lost) = (T::zero(), T::zero());
        }
        add_compensated(&mut paid, &mut lost, scene.f.value(on.w)? + scene.psi.at(on.now.next));
        Ok((paid / T::count(on.t), T::zero()))
    })
}

/// (7): the same for F(w̃), with G‖w₁ − w_{T+1}‖/T added on the right.
pub(super) fn eq7<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    // The proof needs G only at w_{T+1}: f(w_{T+1}) − f(w₁) ≤ ‖∇f(w_{T+1})‖·‖w₁ − w_{T+1}‖.
    let known = scene.lipschitz().map(|slope| T::of(slope * scene.sizes.mean_squared_norm.sqrt()));
    against_comparators(scene, tally, |on, tally| {
        let lipschitz = known.map_or_else(|| scene.full_gradient(on.now.next).map(|gradient| norm(&gradient)), Ok)?;
        tally.constant("G", lipschitz, if known.is_some() { Origin::Derived } else { Origin::Measured });
        Ok((
            scene.objective(on.now.average)?,
            lipschitz * squared_distance(on.first, on.now.next).sqrt() / T::count(on.t),
        ))
    })
}

/// `sides` gives, at every step, the value on the left and any extra term on the right.
fn against_comparators<T: Real>(
    scene: &Scene<'_, T>,
    tally: &mut Tally,
    mut sides: impl FnMut(&Transition<'_, T>, &mut Tally) -> Outcome<(T, T)>,
) -> Outcome {
    let setup = SadagradSetup::of(scene)?;
    assume(setup.proximal, "the proximal form")?;
    let (optimum, checkpoints) = (&scene.optimum()?.point, Checkpoints::of(scene));
    // Σ δₜ, Σ⟨δₜ, wₜ⟩ and the size of those terms, for δₜ = E gₜ − gₜ.
    let (mut noise, mut along, mut lost, mut size) =
        (RunningSum::zero(scene.dimension()), T::zero(), T::zero(), T::zero());
    walk(scene, &setup, &mut Draws::trial(scene, 0)?, scene.steps_with_full_passes(), &mut |on| {
        on.assume_gamma(setup.gamma)?;
        if on.t == 1 {
            noise.clear();
            (along, lost, size) = (T::zero(), T::zero(), T::zero());
        }
        let delta = difference(&scene.full_gradient(on.w)?, on.g);
        noise.add(&delta);
        add_compensated(&mut along, &mut lost, dot(&delta, on.w));
        size += (norm(&delta) + norm(on.g)) * norm(on.w);

        let (value, extra) = sides(on, tally)?;
        if checkpoints.contains(on.step) || on.now.ends_stage {
            let (t, eta, (largest, total)) = (T::count(on.t), on.stage.eta, on.metric_sizes(setup.gamma));
            for w in [optimum.as_slice(), on.now.next, on.now.average] {
                let (at_w, towards_w) = (scene.objective(w)?, dot(noise.total(), w));
                let bound = extra + (eta * total + largest * squared_distance(w, on.first) / (eta + eta)) / t;
                let size = value + at_w + (size + vector::norm(noise.total()) * norm(w)) / t;
                tally.at_most(
                    on.step,
                    "mean regret − noise ≤ bound",
                    value - at_w - (along - towards_w) / t,
                    bound,
                    size,
                );
            }
        }
        GO_ON
    })
    .map(drop)
}
