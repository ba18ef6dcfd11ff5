//! SADAGRAD's claims about single steps: the update, and where each stage ends.

use super::walk::{End, GO_ON, Transition, plan, walk};
use super::{SadagradSetup, SadagradStages, SadagradVariant};
use crate::Real;
use crate::check::engine::{Draws, Halt, Outcome, Scene, Tally, check_argmin};
use crate::vector::{RunningSum, norm, norm_max, squared_distance};

/// gₜ is taken at wₜ, wₜ₊₁ is the argmin of line 7, and the average is that of line 9. In stages,
/// each ends at the first t that meets its condition, and their number is right.
pub(super) fn update<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = SadagradSetup::of(scene)?;
    let (mut iterates, mut largest) = (RunningSum::zero(scene.dimension()), T::zero());
    let end = walk(scene, &setup, &mut Draws::trial(scene, 0)?, scene.run.steps, &mut |on| {
        tally.equal(on.step, "g = the sample's subgradient at w", on.now.g, &|j| on.g[j], norm_max(on.g));
        minimises_line7(scene, tally, setup.gamma, on);

        if on.t == 1 {
            iterates.clear();
        }
        let averaged = if setup.proximal { on.now.next } else { on.w };
        iterates.add(averaged);
        largest = largest.max(norm_max(averaged));
        tally.equal(
            on.step,
            "average = the mean of the iterates",
            on.now.average,
            &|j| iterates.total()[j] / T::count(on.t),
            largest,
        );

        if let SadagradVariant::Staged(stages) = setup.variant {
            ends_in_time(tally, &setup, stages, on);
        }
        GO_ON
    })?;
    let planned = plan(&setup).len();
    match end {
        End::Finished(ended) if ended != planned => {
            Err(Halt::Broken(format!("the solver stopped after {ended} of {planned} stages")))
        }
        End::Overran => Err(Halt::Broken(format!("the solver went on after the last of {planned} stages"))),
        _ => Ok(()),
    }
}

/// The same, for a run that must have stages. A wrong ηₖ shows in the argmin, a wrong εₖ in both.
pub(super) fn stages<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    SadagradSetup::of(scene)?.stages()?;
    update(scene, tally)
}

/// Line 7, divided by η: −ḡₜ − Hₜ(w − w₁)/(ηt) ∈ ∂φ(w) + the normal cone of Ω.
fn minimises_line7<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, gamma: T, on: &Transition<'_, T>) {
    let (t, eta, w) = (T::count(on.t), on.stage.eta, on.now.next);
    let u: Vec<T> = (0..w.len()).map(|j| -(on.g_sum[j] + (gamma + on.s[j]) * (w[j] - on.first[j]) / eta) / t).collect();
    // |g₁| + … + |gₜ| ≤ √t·s bounds the terms of the sum.
    let size = norm_max(on.s) / t.sqrt() + (gamma + norm_max(on.s)) * (norm_max(w) + norm_max(on.first)) / (eta * t);
    check_argmin(tally, on.step, &scene.psi, w, &u, size);
}

/// The conditions on tₖ of Theorems 1 and 2.
fn ends_in_time<T: Real>(
    tally: &mut Tally,
    setup: &SadagradSetup<T>,
    stages: SadagradStages<T>,
    on: &Transition<'_, T>,
) {
    let (lambda, epsilon, (largest, total)) = (on.stage.lambda, on.stage.epsilon, on.metric_sizes(setup.gamma));
    let a_k = (T::of(2.0) * largest / stages.theta).max(stages.theta * total);
    let (required, size) = if setup.proximal {
        let per_distance = lambda.sqrt() * stages.lipschitz / epsilon.sqrt();
        let factor = T::of(3.0) / (lambda * epsilon).sqrt();
        (
            factor * a_k.max(per_distance * squared_distance(on.first, on.now.next).sqrt()),
            factor * per_distance * norm(on.first),
        )
    } else {
        (T::of(2.0) / (lambda * epsilon).sqrt() * a_k, T::zero())
    };
    if on.now.ends_stage {
        tally.at_most(on.step, "the stage ends here, so its required length ≤ t", required, T::count(on.t), size);
    } else {
        tally.at_most(on.step, "the stage goes on, so t ≤ its required length", T::count(on.t), required, size);
    }
}
