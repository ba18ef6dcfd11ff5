//! The ways a check can stop early, and the tests of assumptions that stop it.

use super::tally::slack;
use crate::{Error, Real, vector};

/// Why a checker stopped before its horizon.
#[derive(Debug)]
pub(in crate::check) enum Halt {
    /// The named assumption fails.
    NotApplicable(String),
    /// The implementation under test does not offer this configuration.
    Declined,
    Inconclusive(String),
    /// The solver broke the algorithm's outline, in a way that has no two sides.
    Broken(String),
    /// The instance itself is malformed.
    Invalid(Error),
}

pub(in crate::check) type Outcome<V = ()> = Result<V, Halt>;

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        match error {
            Error::Diverged { step, .. } => Self::Inconclusive(format!("the run overflowed at step {step}")),
            other => Self::Invalid(other),
        }
    }
}

pub(in crate::check) fn assume(holds: bool, assumption: &str) -> Outcome {
    if holds { Ok(()) } else { Err(Halt::NotApplicable(format!("needs {assumption}"))) }
}

/// Assumes `small` ≤ `large` up to rounding.
pub(in crate::check) fn assume_at_most<T: Real>(small: T, large: T, assumption: &str) -> Outcome {
    if small <= large + slack(large) {
        return Ok(());
    }
    Err(Halt::NotApplicable(format!("needs {assumption}, but {:.4e} > {:.4e}", small.as_f64(), large.as_f64())))
}

/// Refuses a record unless each of its vectors has `dimension` finite entries.
pub(in crate::check) fn shaped<T: Real>(step: usize, vectors: &[&[T]], dimension: usize) -> Outcome {
    let fault = |vector: &&[T]| match vector.len() {
        length if length != dimension => Some(format!("a vector of {length} entries, not {dimension}")),
        _ => (!vector::all_finite(vector)).then(|| "a number that is not finite".to_owned()),
    };
    vectors.iter().find_map(fault).map_or(Ok(()), |fault| Err(Halt::Broken(format!("step {step} shows {fault}"))))
}
