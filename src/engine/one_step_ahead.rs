//! Exact means over the next sample, at each point of one sampled path.

use std::rc::Rc;

use super::expectation::means;
use super::instance::Sampling;
use super::rounding::slack;
use super::samples::{Samples, all_batches};
use super::{Check, Evidence, Halt, Outcome, Problem, Run};
use crate::Real;
use crate::vector::{norm, squared_distance};

/// The most batches that are tried as the next one.
const MOST_BATCHES: usize = 1024;

/// Each next sample replays the path, so the cost grows with the square of these lengths.
const MOST_STEPS: usize = 32;
const MOST_STEPS_ON_LARGE_DATA: usize = 8;

/// The samples before step t, and every sample that step t could draw.
pub(crate) struct Fork {
    past: Vec<Vec<usize>>,
    next: Rc<[Vec<usize>]>,
}

impl Fork {
    /// t, counted from 1.
    pub(crate) fn step(&self) -> usize {
        self.past.len() + 1
    }
}

impl<'a, T: Real> Check<'a, T> {
    /// Checks E\[Φₜ | the past\] ≤ `bound(t, Φₜ₋₁)` at the first steps t ≥ 1 of one run, where Φ is the
    /// `potential` of the solver's state. The mean is exact: it tries every sample that could come next.
    ///
    /// Φ may fall to 0 at the minimiser, which is known only closely. So the slack grows with that
    /// uncertainty, on the scale of Φ₀.
    pub fn potential(
        &mut self,
        potential: impl Fn(&Run<'_, T>) -> Outcome<T>,
        bound: impl Fn(usize, T) -> T,
    ) -> Outcome {
        let (problem, first) = (self.problem, potential(&self.run()?)?.abs());
        let size = first + problem.sharp_optimum()?.value;
        for fork in self.forks()? {
            let (t, before) = (fork.step(), potential(&self.before(&fork)?)?);
            let after = self.mean_after(&fork, |run| Ok(vec![potential(&run.completed()?)?]))?[0];
            let doubt = problem.doubt_in_potential(first, before.abs())?;
            self.comparisons.at_most_within(t, "mean potential ≤ bound", (after, doubt), bound(t, before), size);
        }
        Ok(())
    }

    /// The forks along the first steps of one sampled path.
    pub(crate) fn forks(&mut self) -> Outcome<Vec<Fork>> {
        let problem = self.problem;
        let next = match problem.plan.sampling {
            Sampling::Independent { batch, .. } => all_batches(problem.rows(), batch, MOST_BATCHES),
            Sampling::Full => Some(vec![(0..problem.rows()).collect()]),
            _ => None,
        };
        let next = next.ok_or_else(|| Halt::not_applicable("independent draws from at most 1,024 samples"))?.into();
        let steps = problem.plan.steps.min(if problem.is_large() { MOST_STEPS_ON_LARGE_DATA } else { MOST_STEPS });
        let (mut samples, mut past, mut forks) = (Samples::trial(problem, 0)?, Vec::new(), Vec::new());
        for _ in 0..steps {
            forks.push(Fork { past: past.clone(), next: Rc::clone(&next) });
            past.push(samples.next(&problem.start)?.to_vec());
        }
        self.comparisons.evidence(Evidence::ExactMean);
        Ok(forks)
    }

    /// The run up to the `fork`.
    pub(crate) fn before(&self, fork: &Fork) -> Outcome<Run<'a, T>> {
        self.run_on(Samples::listed(self.problem, fork.past.clone()), fork.past.len())?.completed()
    }

    /// The mean over the next sample of what `observe` returns. It is given a fresh run, which
    /// ends one step past the `fork`.
    pub(crate) fn mean_after(&self, fork: &Fork, observe: impl Fn(Run<'a, T>) -> Outcome<Vec<T>>) -> Outcome<Vec<T>> {
        let observed: Outcome<Vec<_>> = self.runs_through(fork).map(|run| observe(run?)).collect();
        Ok(means(&observed?))
    }

    /// For each next sample a fresh run, which ends one step past the `fork`.
    pub(crate) fn runs_through(&self, fork: &Fork) -> impl Iterator<Item = Outcome<Run<'a, T>>> {
        fork.next.iter().map(|next| {
            let path = fork.past.iter().chain([next]).cloned().collect();
            self.run_on(Samples::listed(self.problem, path), fork.step())
        })
    }
}

impl<T: Real> Problem<'_, T> {
    /// How far a quadratic potential of size `now`, which was `first` at the start, may be off
    /// because w\* is, or because w is rounded.
    pub(crate) fn doubt_in_potential(&self, first: T, now: T) -> Outcome<T> {
        let optimum = self.sharp_optimum()?;
        // The bracket was found in `f64`, however wide T is.
        let is_closed = optimum.gap <= slack(optimum.value).max(T::of(slack(optimum.value.as_f64())));
        if optimum.point == self.start && is_closed {
            // A kink or a boundary holds w* there exactly, so nothing is in doubt.
            return Ok(T::zero());
        }
        let uncertainty = optimum.gap + T::rounding() * optimum.value + T::min_positive_value();
        // Under quadratic growth, w* is off by about this share of its distance from the start.
        let of_optimum = (uncertainty / self.error(&self.start)?.max(uncertainty)).sqrt();
        // w is rounded in proportion to ‖w‖, however near it is to w*.
        let rounding = slack(norm(&optimum.point));
        let off = of_optimum + rounding / squared_distance(&self.start, &optimum.point).sqrt().max(rounding);
        if T::of(4.0) * off >= T::one() {
            return Err(Halt::inconclusive("the start is within rounding of w*, so no potential can be seen to fall"));
        }
        Ok(T::of(4.0) * off * ((first * now).sqrt() + off * first))
    }
}
