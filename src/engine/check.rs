//! One claim on one instance, as the function that states the claim sees it.

use super::claim::AnyAlgorithm;
use super::comparisons::Comparisons;
use super::instance::SolverSpec;
use super::samples::Samples;
use super::subjects::StandIn;
use super::{Algorithm, Halt, Origin, Outcome, Problem, Run, Setup, assume_at_most};
use crate::Real;

/// Puts one instance to the test. A theorem's function first calls [`assume`](Self::assume), and
/// then states its conclusion in one of four ways.
///
/// | the conclusion is about | use |
/// | --- | --- |
/// | the expected error after t steps | [`rate`](Self::rate) |
/// | the regret of every run | [`regret`](Self::regret) |
/// | a potential, in the mean over the next sample | [`potential`](Self::potential) |
/// | each step of every run | [`run`](Self::run), with [`equal`](Self::equal) and [`at_most`](Self::at_most) |
pub struct Check<'a, T: Real = f64> {
    pub(super) problem: &'a Problem<'a, T>,
    pub(super) setup: Setup<'a, T>,
    pub(super) implementation: Implementation<'a, T>,
    pub(crate) comparisons: Comparisons,
}

/// Whose solver runs.
#[derive(Clone, Copy)]
pub(super) enum Implementation<'a, T: Real> {
    /// The claim is about no solver.
    None,
    Own(&'a AnyAlgorithm<T>),
    StandIn(&'a StandIn<T>),
}

impl<'a, T: Real> Check<'a, T> {
    /// The objective, with its constants and its optimum.
    pub fn problem(&self) -> &'a Problem<'a, T> {
        self.problem
    }

    /// Ends the check as not applicable unless the `assumption`, such as `"μ > 0"`, `holds`.
    pub fn assume(&self, holds: bool, assumption: &str) -> Outcome {
        if holds { Ok(()) } else { Err(Halt::not_applicable(assumption)) }
    }

    /// Assumes `small` ≤ `large`, up to rounding.
    pub fn assume_at_most(&self, small: T, large: T, assumption: &str) -> Outcome {
        assume_at_most(small, large, assumption)
    }

    /// Starts the solver on the instance's samples.
    pub fn run(&self) -> Outcome<Run<'a, T>> {
        self.run_on(Samples::trial(self.problem, 0)?, self.problem.plan.steps)
    }

    /// Checks `left` ≤ `right` at `step`. `relation` says what they are, and `size` bounds any larger
    /// terms that cancelled in them, which sets the slack for rounding.
    pub fn at_most(&mut self, step: usize, relation: &'static str, left: T, right: T, size: T) {
        self.comparisons.at_most(step, relation, left, right, size);
    }

    /// Checks that `shown[j]` = `expected(j)` for every j. The other arguments are those of
    /// [`at_most`](Self::at_most). Write `relation` as "name = formula".
    pub fn equal(&mut self, step: usize, relation: &'static str, shown: &[T], expected: impl Fn(usize) -> T, size: T) {
        self.comparisons.equal(step, relation, shown, expected, size);
    }

    /// Notes a constant of the bound for the report.
    pub(crate) fn note(&mut self, name: &'static str, value: T, origin: Origin) {
        self.comparisons.constant(name, value, origin);
    }

    pub(crate) fn setup(&self) -> &Setup<'a, T> {
        &self.setup
    }

    pub(crate) fn solver_spec(&self) -> &SolverSpec {
        &self.setup.solver
    }

    /// The parameters of the instance's solver, which must be an `A`.
    pub(crate) fn parameters<A: Algorithm<T>>(&self) -> Outcome<A> {
        Ok(self.setup.solver.parameters::<A, T>()?)
    }

    /// Makes every later run use other `parameters` of the same algorithm.
    pub(crate) fn run_with(&mut self, parameters: &impl Algorithm<T>) {
        self.setup.solver = SolverSpec::of(parameters);
    }

    pub(super) fn run_on(&self, samples: Samples<'a, T>, horizon: usize) -> Outcome<Run<'a, T>> {
        let (setup, name) = (&self.setup, self.setup.name());
        let solver = match self.implementation {
            Implementation::Own(algorithm) => (algorithm.parameters)(&setup.solver)?.start(setup)?,
            Implementation::StandIn(start) => {
                start(setup).ok_or_else(|| Halt::declined(format!("the solver declined a setup of {name}")))?
            }
            Implementation::None => return Err(Halt::not_applicable("a solver")),
        };
        Ok(Run::new(self.problem, solver, samples, horizon))
    }
}
