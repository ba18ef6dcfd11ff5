//! The guarantees in expectation: Proposition 1 and Theorems 1 to 3.

use std::ops::ControlFlow;

use super::walk::{End, GO_ON, plan, walk};
use super::{SadagradSetup, SadagradVariant};
use crate::Real;
use crate::check::engine::{Draws, Halt, Interval, Origin, Outcome, Scene, Tally, assume, assume_at_most, expectation};
use crate::vector::norm;

/// Proposition 1: AdaGrad, stopped at the first T that meets its condition, is within ε on average.
pub(super) fn prop1<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = SadagradSetup::of(scene)?;
    let (SadagradVariant::Adagrad(eta), false, Some(goal)) = (setup.variant, setup.proximal, scene.run.goal) else {
        return Err(Halt::NotApplicable("needs Algorithm 1 and a goal".into()));
    };
    let (lambda, epsilon_0, epsilon) = (T::of(goal.lambda), T::of(goal.eps0), T::of(goal.eps));
    assume_growth_and_start(scene, tally, lambda, epsilon_0)?;
    errors_within(scene, tally, &[epsilon], |draws, outputs| {
        walk(scene, &setup, draws, scene.run.steps, &mut |on| {
            on.assume_gamma(setup.gamma)?;
            let (largest, total) = on.metric_sizes(setup.gamma);
            if T::count(on.t) * epsilon < T::of(2.0) * (epsilon_0 * largest / (eta * lambda)).max(eta * total) {
                return GO_ON;
            }
            outputs.push((on.step, scene.objective(on.now.average)?));
            Ok(ControlFlow::Break(()))
        })
        .map(drop)
    })
}

/// Theorem 1, or Theorem 2 if `proximal`, at every stage: E F(wₖ) − F\* ≤ εₖ.
pub(super) fn each_stage<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, proximal: bool) -> Outcome {
    let setup = SadagradSetup::of(scene)?;
    let stages = setup.stages()?;
    assume(setup.proximal == proximal && stages.calls == 1, if proximal { "Algorithm 4" } else { "Algorithm 2" })?;
    assume_growth_and_start(scene, tally, stages.lambda, stages.epsilon_0)?;
    let targets: Vec<T> = plan(&setup).iter().map(|stage| stage.epsilon).collect();
    errors_within(scene, tally, &targets, |draws, outputs| stage_outputs(scene, &setup, draws, outputs))
}

/// Theorem 3: once λₛ has fallen to the growth constant, E F(w) − F\* ≤ ε. The paper states it for
/// Algorithm 5 and says that the proximal form is alike, so both are held to it.
pub(super) fn thm3<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = SadagradSetup::of(scene)?;
    let (stages, plan) = (setup.stages()?, plan(&setup));
    assume(stages.tau == T::one() && stages.epsilon + stages.epsilon <= stages.epsilon_0, "τ = 1 and ε ≤ ε₀/2")?;
    let last_lambda = plan.last().map_or(stages.lambda, |stage| stage.lambda);
    assume_growth_and_start(scene, tally, last_lambda, stages.epsilon_0)?;
    errors_within(scene, tally, &[stages.epsilon], |draws, outputs| {
        stage_outputs(scene, &setup, draws, outputs)?;
        outputs.drain(..outputs.len().min(plan.len() - 1));
        Ok(())
    })
}

/// Strong convexity gives the growth condition (2). Growth without it is not recognised.
fn assume_growth_and_start<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, lambda: T, epsilon_0: T) -> Outcome {
    let modulus = T::of(scene.loss_modulus(scene.spectrum().lower) + scene.terms.l2_modulus());
    assume_at_most(lambda, modulus, "λ to be at most a known growth constant")?;
    let (optimum, at_start) = (scene.optimum()?, scene.objective(&scene.start)?);
    tally.constant("λ", lambda, Origin::Derived);
    tally.constant("ε₀", epsilon_0, Origin::Derived);
    assume_at_most(at_start, optimum.value + epsilon_0, "F(w₀) ≤ F* + ε₀")
}

/// The step and F at the end of each stage that ends within the horizon.
fn stage_outputs<T: Real>(
    scene: &Scene<'_, T>,
    setup: &SadagradSetup<T>,
    draws: &mut Draws<'_, T>,
    outputs: &mut Vec<(usize, T)>,
) -> Outcome {
    let lipschitz = setup.stages()?.lipschitz;
    let end = walk(scene, setup, draws, scene.run.steps, &mut |on| {
        on.assume_gamma(setup.gamma)?;
        if on.now.ends_stage {
            if setup.proximal {
                // The one point where the proof uses G.
                assume_at_most(norm(&scene.full_gradient(on.now.next)?), lipschitz, "‖∂f‖ ≤ G")?;
            }
            outputs.push((on.step, scene.objective(on.now.average)?));
        }
        GO_ON
    })?;
    if let (End::Finished(_), Some(&last)) = (end, outputs.last()) {
        // A solver that stops early is held to the later targets with what it returned.
        outputs.resize(plan(setup).len(), last);
    }
    Ok(())
}

/// Checks the mean error of each output that `run` lists against its target. An output that some
/// trial did not reach within the horizon is left out.
fn errors_within<T: Real>(
    scene: &Scene<'_, T>,
    tally: &mut Tally,
    targets: &[T],
    run: impl Fn(&mut Draws<'_, T>, &mut Vec<(usize, T)>) -> Outcome + Sync,
) -> Outcome {
    let optimum = scene.optimum()?;
    let record = |draws: &mut Draws<'_, T>, slots: &mut [T]| {
        let mut outputs = Vec::new();
        run(draws, &mut outputs)?;
        slots.fill(T::zero());
        for (slots, (step, value)) in slots.chunks_exact_mut(3).zip(outputs) {
            slots.copy_from_slice(&[T::one(), T::count(step), value - optimum.value]);
        }
        Ok(())
    };
    let judge = |means: &[Interval<T>], tally: &mut Tally| {
        let reached = means.chunks_exact(3).take_while(|means| means[0].point == T::one());
        for (means, &target) in reached.clone().zip(targets) {
            let mean_step = means[1].point.as_f64().round() as usize;
            tally.at_most(mean_step, "mean error ≤ ε", means[2].widened_upwards(optimum.gap), target, optimum.value);
        }
        match reached.count() {
            0 => return Err(Halt::Inconclusive("the steps ran out before the guarantee began".into())),
            count if count < targets.len() => {
                tally.remark(format!("the steps ran out after {count} of {} stages", targets.len()))
            }
            _ => {}
        }
        Ok(())
    };
    expectation(scene, tally, 3 * targets.len(), &record, &judge)
}
