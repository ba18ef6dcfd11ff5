//! The implementations under test: the library's own unless a user supplies theirs.

use super::asga::{AsgaSetup, AsgaSolver};
use super::engine::{Halt, Outcome};
use super::rda::{RdaSetup, RdaSolver};
use super::sadagrad::{SadagradSetup, SadagradSolver};
use super::sage::{SageSetup, SageSolver};
use crate::problem::Loss;
use crate::{Real, Result};

/// Builds a solver for a setup, or declines it.
pub(super) type Factory<Setup, Solver> = Box<dyn Fn(&Setup) -> Option<Box<Solver>> + Send + Sync>;

/// Fills a batch with row numbers.
pub(super) type DrawRows = Box<dyn FnMut(&mut [usize])>;

/// A user's loss, in the checked type and in the `f64` where optima are computed.
pub(super) struct CustomLoss<T> {
    pub(super) checked: Box<dyn Loss<T>>,
    pub(super) wide: Box<dyn Loss<f64>>,
}

pub(super) struct Subjects<T: Real> {
    pub(super) sage: Option<Factory<SageSetup<T>, dyn SageSolver<T>>>,
    pub(super) asga: Option<Factory<AsgaSetup<T>, dyn AsgaSolver<T>>>,
    pub(super) rda: Option<Factory<RdaSetup<T>, dyn RdaSolver<T>>>,
    pub(super) sadagrad: Option<Factory<SadagradSetup<T>, dyn SadagradSolver<T>>>,
    /// From the number of rows and a seed.
    pub(super) sampler: Option<Box<dyn Fn(usize, u64) -> DrawRows + Send + Sync>>,
    pub(super) loss: Option<CustomLoss<T>>,
}

impl<T: Real> Subjects<T> {
    pub(super) fn reference() -> Self {
        Self { sage: None, asga: None, rda: None, sadagrad: None, sampler: None, loss: None }
    }

    /// The prefixes of the claims about the parts that a user has supplied.
    pub(super) fn supplied(&self) -> Vec<&'static str> {
        let parts = [
            (self.sage.is_some(), "sage."),
            (self.asga.is_some(), "asga."),
            (self.rda.is_some(), "rda."),
            (self.sadagrad.is_some(), "sadagrad."),
            (self.sampler.is_some(), "sampler."),
            // A loss takes part in every claim.
            (self.loss.is_some(), ""),
        ];
        parts.into_iter().filter_map(|(supplied, prefix)| supplied.then_some(prefix)).collect()
    }
}

/// The user's solver for `setup` if there is a `factory`, and otherwise the `reference`.
pub(super) fn start<Setup, Solver: ?Sized>(
    factory: Option<&Factory<Setup, Solver>>,
    setup: &Setup,
    reference: fn(&Setup) -> Result<Box<Solver>>,
) -> Outcome<Box<Solver>> {
    match factory {
        Some(factory) => factory(setup).ok_or(Halt::Declined),
        None => Ok(reference(setup)?),
    }
}
