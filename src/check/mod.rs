//! Checkers that hold a running solver against its paper.
//!
//! A [`Verifier`] draws random instances of each [`Claim`], runs a solver on them, and gives a
//! [`Report`]. The solver is the library's own, or yours in its place, or an algorithm of your
//! own that you state with [`algorithm`](crate::algorithm). Checkers restate every schedule and
//! bound from the paper and share no update code with the solvers. `theory/verdicts.md` explains
//! how a [`Verdict`] is reached.

mod assertion;
mod bound;
#[cfg(feature = "cli")]
pub(crate) mod on_data;
mod own_code;
#[cfg(feature = "plot")]
mod plot;
mod proofs;
mod reserved;
mod verifier;

pub use self::bound::BoundInputs;
#[doc(hidden)]
pub use self::proofs::proofs;
pub use self::verifier::{Verifier, claims};
pub use crate::engine::{
    Claim, Comparison, Constant, Counts, Evidence, Expectation, Kind, Penalty, Report, Verdict, Witness,
};
pub use crate::papers::asga::stand_in::{AsgaSetup, AsgaSolver};
pub use crate::papers::rda::stand_in::{RdaSetup, RdaSolver, RdaVariant};
pub use crate::papers::sadagrad::stand_in::{SadagradSetup, SadagradSolver, SadagradStages, SadagradVariant};
pub use crate::papers::sage::stand_in::{SageSetup, SageSolver, SageVariant};
