//! Proposition 1 and Theorems 1 to 3: in expectation as printed, and on every path as amended.

use std::ops::ControlFlow;

use super::walk::{End, GO_ON, Transition, plan, walk};
use super::{SadagradSetup, SadagradVariant};
use crate::Real;
use crate::check::engine::{
    Draws, Halt, Interval, Origin, Outcome, Scene, Tally, assume, assume_at_most, expectation, with_exact_gradients,
};
use crate::vector::{add_compensated, difference, dot, norm};

/// Which of the four guarantees is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    /// AdaGrad, stopped at the first T that meets its condition, is within ε.
    Prop1,
    /// Every stage of Algorithm 2 is within its εₖ.
    Thm1,
    /// Every stage of Algorithm 4 is within its εₖ.
    Thm2,
    /// Once λₛ has fallen to the growth constant, Algorithm 5 is within ε. The paper says that the
    /// proximal form is alike, so that is held to it too.
    Thm3,
}

/// A run whose assumptions hold, and what is promised of it.
struct Promise<T> {
    setup: SadagradSetup<T>,
    lambda: T,
    epsilon_0: T,
    /// The ε of each output, or `None` where nothing is promised.
    targets: Vec<Option<T>>,
}

impl<T: Real> Promise<T> {
    fn of(scene: &Scene<'_, T>, tally: &mut Tally, statement: Statement) -> Outcome<Self> {
        let setup = SadagradSetup::of(scene)?;
        let (lambda, epsilon_0, targets) = match (statement, setup.variant, scene.run.goal) {
            (Statement::Prop1, SadagradVariant::Adagrad(_), Some(goal)) if !setup.proximal => {
                (T::of(goal.lambda), T::of(goal.eps0), vec![Some(T::of(goal.eps))])
            }
            (Statement::Prop1, ..) => return Err(Halt::NotApplicable("needs Algorithm 1 and a goal".into())),
            (Statement::Thm3, ..) => {
                let (stages, plan) = (setup.stages()?, plan(&setup));
                assume(
                    stages.tau == T::one() && stages.epsilon + stages.epsilon <= stages.epsilon_0,
                    "τ = 1 and ε ≤ ε₀/2",
                )?;
                let targets = (1..=plan.len()).map(|stage| (stage == plan.len()).then_some(stages.epsilon)).collect();
                (plan.last().map_or(stages.lambda, |stage| stage.lambda), stages.epsilon_0, targets)
            }
            (Statement::Thm1 | Statement::Thm2, ..) => {
                let (stages, proximal) = (setup.stages()?, statement == Statement::Thm2);
                assume(
                    setup.proximal == proximal && stages.calls == 1,
                    if proximal { "Algorithm 4" } else { "Algorithm 2" },
                )?;
                (stages.lambda, stages.epsilon_0, plan(&setup).iter().map(|stage| Some(stage.epsilon)).collect())
            }
        };
        // Strong convexity gives the growth condition (2). Growth without it is not recognised.
        let modulus = T::of(scene.loss_modulus(scene.spectrum().lower) + scene.terms.l2_modulus());
        assume_at_most(lambda, modulus, "λ to be at most a known growth constant")?;
        assume_at_most(scene.objective(&scene.start)?, scene.optimum()?.value + epsilon_0, "F(w₀) ≤ F* + ε₀")?;
        tally.constant("λ", lambda, Origin::Derived);
        tally.constant("ε₀", epsilon_0, Origin::Derived);
        Ok(Self { setup, lambda, epsilon_0, targets })
    }

    /// Shows `visit` each step, and whether it gives an output.
    fn follow(
        &self,
        scene: &Scene<'_, T>,
        draws: &mut Draws<'_, T>,
        steps: usize,
        visit: &mut dyn FnMut(&Transition<'_, T>, bool) -> Outcome,
    ) -> Outcome<End> {
        let setup = &self.setup;
        walk(scene, setup, draws, steps, &mut |on| {
            on.assume_gamma(setup.gamma)?;
            let (SadagradVariant::Adagrad(eta), [Some(epsilon)]) = (setup.variant, self.targets.as_slice()) else {
                if setup.proximal && on.now.ends_stage {
                    // The one point where the proof uses G.
                    assume_at_most(norm(&scene.full_gradient(on.now.next)?), setup.stages()?.lipschitz, "‖∂f‖ ≤ G")?;
                }
                return visit(on, on.now.ends_stage).and(GO_ON);
            };
            let (largest, total) = on.metric_sizes(setup.gamma);
            let stops = T::count(on.t) * *epsilon
                >= T::of(2.0) * (self.epsilon_0 * largest / (eta * self.lambda)).max(eta * total);
            visit(on, stops).and(if stops { Ok(ControlFlow::Break(())) } else { GO_ON })
        })
    }
}

/// The statement as printed: the mean error of each output is at most its ε.
pub(super) fn printed<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, statement: Statement) -> Outcome {
    let (promise, optimum) = (Promise::of(scene, tally, statement)?, scene.optimum()?);
    // An output's slots: whether the run reached it, at which step, and with what error.
    let record = |draws: &mut Draws<'_, T>, slots: &mut [T]| {
        let mut outputs = Vec::new();
        let end = promise.follow(scene, draws, scene.run.steps, &mut |on, is_output| {
            if is_output {
                outputs.push([T::one(), T::count(on.step), scene.objective(on.now.average)? - optimum.value]);
            }
            Ok(())
        })?;
        // A solver that stops early is held to the later targets with what it returned.
        let last = outputs.last().copied().filter(|_| matches!(end, End::Finished(_)));
        outputs.resize(promise.targets.len(), last.unwrap_or([T::zero(), T::count(scene.run.steps), T::zero()]));
        slots.copy_from_slice(outputs.as_flattened());
        Ok(())
    };
    let judge = |means: &[Interval<T>], tally: &mut Tally| {
        let promised =
            means.chunks_exact(3).zip(&promise.targets).filter_map(|(means, &target)| Some((means, target?)));
        for (means, target) in promised.clone() {
            let mean_step = means[1].point.as_f64().round() as usize;
            tally.at_most(mean_step, "mean error ≤ ε", means[2].widened_upwards(optimum.gap), target, optimum.value);
        }
        // An unfinished run counts as error 0. That can only hide a violation, so a pass is void.
        match promised.clone().filter(|(means, _)| means[0].point < T::one()).count() {
            0 => Ok(()),
            missing => {
                Err(Halt::Inconclusive(format!("the steps ran out before {missing} of {} outputs", promised.count())))
            }
        }
    };
    expectation(scene, tally, 3 * promise.targets.len(), &record, &judge)
}

/// The printed guarantee where it is sound: with exact gradients no stopping time is random.
pub(super) fn exact<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, statement: Statement) -> Outcome {
    with_exact_gradients(scene, tally, |tally| printed(scene, tally, statement))
}

/// On every path, with N = Σ⟨E gₜ − gₜ, wₜ − w\*⟩ over the stage and e the error at its start:
/// the output's error − N/T ≤ ε/2 + εe/(2ε₀), or in the proximal form 2ε/3 + εe/(3ε₀).
/// For stage k, ε is εₖ and ε₀ is 2εₖ.
pub(super) fn amended<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, statement: Statement) -> Outcome {
    let (promise, optimum) = (Promise::of(scene, tally, statement)?, scene.optimum()?);
    let shares = if promise.setup.proximal { T::of(3.0) } else { T::of(2.0) };
    let (mut noise, mut lost, mut size, mut targets) =
        (T::zero(), T::zero(), T::zero(), promise.targets.iter().flatten());
    let follow =
        promise.follow(scene, &mut Draws::trial(scene, 0)?, scene.steps_with_full_passes(), &mut |on, is_output| {
            let (delta, offset) = (difference(&scene.full_gradient(on.w)?, on.g), difference(on.w, &optimum.point));
            add_compensated(&mut noise, &mut lost, dot(&delta, &offset));
            size += norm(&delta) * norm(&offset);
            if is_output && let Some(&epsilon) = targets.next() {
                let error = |w| scene.objective(w).map(|value| Interval::exact(value - optimum.value));
                let (t, previous) =
                    (T::count(on.t), if statement == Statement::Prop1 { promise.epsilon_0 } else { epsilon + epsilon });
                let left = (error(on.now.average)? + Interval::exact(-noise / t)).widened_upwards(optimum.gap);
                let carried = error(on.first)?.widened_upwards(optimum.gap) * (epsilon / (shares * previous));
                let bound = Interval::exact(epsilon - epsilon / shares) + carried;
                tally.at_most(on.step, "error − noise ≤ the amended bound", left, bound, optimum.value + size / t);
                (noise, lost, size) = (T::zero(), T::zero(), T::zero());
            }
            Ok(())
        });
    follow.map(drop)
}
