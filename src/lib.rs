//! Reference stochastic convex optimisers, checked against their papers' bounds while they run.

#[cfg(feature = "cli")]
mod case;
pub mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod data;
mod error;
#[cfg(feature = "cli")]
mod experiment;
mod file;
pub mod fit;
mod parallel;
#[cfg(feature = "cli")]
mod plot;
pub mod problem;
mod random;
mod real;
pub mod solver;
mod vector;

pub use error::{Error, Result};
pub use real::Real;
