//! Checkers that hold a running solver against its paper.
//!
//! A [`Verifier`] draws random instances of each [`Claim`], runs a solver on them, and gives a
//! [`Report`]. The solver is the library's own, or yours behind a one-method trait such as
//! [`SageSolver`]. Checkers restate every schedule and bound from the paper and share no update
//! code with the solvers. `theory/verdicts.md` explains how a [`Verdict`] is reached.

mod asga;
mod bound;
mod claim;
mod engine;
mod examiner;
mod finite_sum;
#[cfg(feature = "cli")]
mod illustration;
mod inputs;
mod instance;
#[cfg(feature = "cli")]
mod on_data;
mod penalty;
mod rda;
mod report;
mod sadagrad;
mod sage;
pub(crate) mod search;
mod subject;
#[cfg(test)]
mod tests;
mod verdict;
mod verifier;

pub use asga::{AsgaSetup, AsgaSolver};
pub use bound::BoundInputs;
pub use claim::{Claim, claims};
pub use engine::{Comparison, Constant};
pub use instance::Witness;
pub use penalty::Penalty;
pub use rda::{RdaSetup, RdaSolver, RdaVariant};
pub use report::{Counts, Report};
pub use sadagrad::{SadagradSetup, SadagradSolver, SadagradStages, SadagradVariant};
pub use sage::{SageSetup, SageSolver, SageVariant};
pub use verdict::{Evidence, Expectation, Kind, Verdict};
pub use verifier::Verifier;
#[cfg(feature = "cli")]
pub(crate) use {
    engine::{CurvePoint, Optimum},
    instance::{Run, Sampling, Terms},
    on_data::{check_on_data, claims_about},
};
