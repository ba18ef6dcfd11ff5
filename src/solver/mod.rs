//! The algorithms, one file each, written to be read beside their papers.
//!
//! A solver is built from its parameters and a starting point, then stepped. A step allocates
//! nothing and returns a borrowed record in the paper's symbols. It fails only if the oracle does,
//! or if the iterate stops being finite.

pub mod adagrad;
pub mod asga;
#[cfg(feature = "cli")]
pub(crate) mod baseline;
pub(crate) mod dual_ascent;
pub mod finite_sum;
pub(crate) mod lazy;
pub(crate) mod method;
pub(crate) mod newton;
pub mod rda;
pub mod sadagrad;
pub mod sage;
mod state;
pub(crate) mod stepper;
