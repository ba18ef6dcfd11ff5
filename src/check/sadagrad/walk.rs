//! Follows a run of AdaGrad or SADAGRAD, with the stages and the metric restated from the paper.

use std::ops::ControlFlow;

use super::{SadagradSetup, SadagradVariant};
use crate::Real;
use crate::check::engine::{Draws, Outcome, Scene, assume_at_most, shaped};
use crate::check::subject;
use crate::problem::Oracle;
use crate::solver::adagrad::Step;
use crate::vector::{self, RunningSum, norm_l1, norm_max};

/// One run of AdaGrad that the paper prescribes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Planned<T> {
    pub(super) eta: T,
    /// The call's λ and the stage's εₖ. They are 0 for AdaGrad alone.
    pub(super) lambda: T,
    pub(super) epsilon: T,
}

/// Every stage of every call: K = ⌈log₂(ε₀/ε)⌉ of them, with εₖ = ε₀/2ᵏ and ηₖ = θ√(εₖ/λ).
pub(super) fn plan<T: Real>(setup: &SadagradSetup<T>) -> Vec<Planned<T>> {
    let stages = match setup.variant {
        SadagradVariant::Adagrad(eta) => return vec![Planned { eta, lambda: T::zero(), epsilon: T::zero() }],
        SadagradVariant::Staged(stages) => stages,
    };
    let call = move |s: i32| {
        let (lambda, epsilon_0) = (stages.lambda * T::of(0.5_f64.powi(s)), stages.epsilon_0 * stages.tau.powi(s));
        // K is the least k with ε·2ᵏ ≥ ε₀. Doubling is exact, and a rounded logarithm is not.
        let doublings = std::iter::successors(Some(stages.epsilon), |&goal| Some(goal + goal));
        doublings
            .take_while(move |&goal| goal < epsilon_0)
            .scan(epsilon_0, |epsilon, _| {
                *epsilon /= T::of(2.0);
                Some(*epsilon)
            })
            .map(move |epsilon| Planned { eta: stages.theta * epsilon.sqrt() / lambda.sqrt(), lambda, epsilon })
    };
    (0..stages.calls as i32).flat_map(call).collect()
}

/// One step: what the solver showed, and what the paper derives from the gradients.
pub(super) struct Transition<'a, T> {
    /// Counted from 1 over the whole run.
    pub(super) step: usize,
    /// Counted from 1 within the stage.
    pub(super) t: usize,
    pub(super) stage: Planned<T>,
    /// The stage's w₁.
    pub(super) first: &'a [T],
    /// wₜ.
    pub(super) w: &'a [T],
    /// gₜ, computed here.
    pub(super) g: &'a [T],
    /// g₁ + … + gₜ.
    pub(super) g_sum: &'a [T],
    /// sₜ,ᵢ = ‖g₁:ₜ,ᵢ‖.
    pub(super) s: &'a [T],
    pub(super) now: Step<'a, T>,
}

impl<T: Real> Transition<'_, T> {
    /// γ + maxᵢ sᵢ, and Σᵢ sᵢ.
    pub(super) fn metric_sizes(&self, gamma: T) -> (T, T) {
        (gamma + norm_max(self.s), norm_l1(self.s))
    }

    /// The assumption behind every bound of the paper.
    pub(super) fn assume_gamma(&self, gamma: T) -> Outcome {
        assume_at_most(norm_max(self.g), gamma, "‖g‖∞ ≤ γ")
    }
}

/// How a walk came to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    /// The visitor stopped it, or the steps ran out.
    Stopped,
    /// The solver finished after this many stages.
    Finished(usize),
    /// The solver stepped on after the last stage of the plan.
    Overran,
}

pub(super) type Visit = Outcome<ControlFlow<()>>;

pub(super) const GO_ON: Visit = Ok(ControlFlow::Continue(()));

/// Runs at most `steps` steps and shows each to `visit`. Stages end where the solver says.
pub(super) fn walk<T: Real>(
    scene: &Scene<'_, T>,
    setup: &SadagradSetup<T>,
    draws: &mut Draws<'_, T>,
    steps: usize,
    visit: &mut dyn FnMut(&Transition<'_, T>) -> Visit,
) -> Outcome<End> {
    let mut solver = subject::start(scene.subjects.sadagrad.as_ref(), setup, SadagradSetup::reference)?;
    let (plan, d) = (plan(setup), scene.dimension());
    let (mut first, mut w, mut g, mut s) = (setup.start.clone(), setup.start.clone(), scene.zeros(), scene.zeros());
    let (mut sum, mut squares, mut index, mut t) = (RunningSum::zero(d), RunningSum::zero(d), 0, 0);
    for step in 1..=steps {
        let batch = scene.f.batch(draws.next(&w))?;
        let Some(now) = solver.step(&batch)? else { return Ok(End::Finished(index)) };
        let Some(&stage) = plan.get(index) else { return Ok(End::Overran) };
        shaped(step, &[now.g, now.next, now.average], d)?;

        t += 1;
        batch.gradient(&w, &mut g)?;
        sum.add(&g);
        squares.add_mapped(&g, |g| g * g);
        vector::update(&mut s, squares.total(), |_, squares| squares.sqrt());
        if visit(&Transition { step, t, stage, first: &first, w: &w, g: &g, g_sum: sum.total(), s: &s, now })?
            .is_break()
        {
            break;
        }

        w.copy_from_slice(if now.ends_stage { now.average } else { now.next });
        if now.ends_stage {
            first.copy_from_slice(&w);
            sum.clear();
            squares.clear();
            (index, t) = (index + 1, 0);
        }
    }
    Ok(End::Stopped)
}
