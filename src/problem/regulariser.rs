//! The interface of a regulariser.

use crate::{Real, Result};

/// A closed convex ψ(w) whose prox map is cheap.
pub trait Regulariser<T: Real>: Send + Sync {
    /// ψ(w) for w in its domain. A constraint adds nothing here.
    fn value(&self, w: &[T]) -> T;

    /// Replaces `v` by argmin_w ψ(w) + ‖w − v‖²/(2·step), for `step` > 0.
    fn prox(&self, step: T, v: &mut [T]);

    /// Refuses a dimension that the regulariser does not fit. Solvers call it once, at the start.
    fn validate(&self, _dimension: usize) -> Result<()> {
        Ok(())
    }
}
