//! What a solver sees of the problem during one step.

use crate::{Real, Result};

/// The stochastic gradient G(·, ξ) of one sample ξ.
///
/// A [`Batch`](super::Batch) is one. So is a closure `Fn(&[T], &mut [T])` that writes the gradient
/// at its first argument into its second.
pub trait Oracle<T: Real> {
    /// Overwrites `out` with the (sub)gradient at `w`.
    fn gradient(&self, w: &[T], out: &mut [T]) -> Result<()>;
}

/// An oracle that also gives ASGA's residual on the same sample.
pub trait ResidualOracle<T: Real>: Oracle<T> {
    /// Overwrites `out` with the mean of (y − ⟨θ, x⟩)x over the sample, whatever the loss.
    fn residual(&self, theta: &[T], out: &mut [T]) -> Result<()>;
}

impl<T: Real, F: Fn(&[T], &mut [T])> Oracle<T> for F {
    fn gradient(&self, w: &[T], out: &mut [T]) -> Result<()> {
        self(w, out);
        Ok(())
    }
}
