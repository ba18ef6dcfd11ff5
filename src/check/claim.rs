//! A claim, and the two functions that put it to the test.

use serde::Serialize;

use super::engine::{Outcome, Scene, Tally};
use super::instance::{Custom, Genome, Instance};
use super::{Expectation, Kind};
use crate::Real;

/// A statement that can be checked. A plain id is the statement as its source prints it, and a
/// suffix such as `.amended` marks a variant of ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// For example `sage.thm1`.
    pub id: &'static str,
    /// What the statement ranges over.
    pub kind: Kind,
    /// What we believe of it.
    pub expected: Expectation,
}

/// Draws an instance that meets the claim's assumptions, on the user's loss if there is one.
/// `None` if the claim does not cover that loss.
pub(super) type Generator = fn(&mut Genome, Custom<'_>) -> Option<Instance>;

pub(super) type Checker<T> = Box<dyn Fn(&Scene<'_, T>, &mut Tally) -> Outcome + Send + Sync>;

/// One row of the catalogue.
pub(super) struct Entry<T: Real> {
    pub(super) claim: Claim,
    pub(super) generate: Generator,
    pub(super) check: Checker<T>,
}

impl<T: Real> Entry<T> {
    /// A claim that we expect to hold.
    pub(super) fn new(
        id: &'static str,
        kind: Kind,
        generate: Generator,
        check: impl Fn(&Scene<'_, T>, &mut Tally) -> Outcome + Send + Sync + 'static,
    ) -> Self {
        Self { claim: Claim { id, kind, expected: Expectation::Holds }, generate, check: Box::new(check) }
    }

    pub(super) fn refuted(self) -> Self {
        Self { claim: Claim { expected: Expectation::Violated, ..self.claim }, ..self }
    }

    pub(super) fn open(self) -> Self {
        Self { claim: Claim { expected: Expectation::Open, ..self.claim }, ..self }
    }
}

/// Every claim, source by source.
pub(super) fn catalogue<T: Real>() -> Vec<Entry<T>> {
    use super::{asga, finite_sum, inputs, rda, sadagrad, sage};
    [sage::claims(), asga::claims(), rda::claims(), sadagrad::claims(), finite_sum::claims(), inputs::claims()]
        .into_iter()
        .flatten()
        .collect()
}

/// Every claim that [`Verifier`](super::Verifier) knows, in the order of its reports.
pub fn claims() -> Vec<Claim> {
    catalogue::<f64>().into_iter().map(|entry| entry.claim).collect()
}
