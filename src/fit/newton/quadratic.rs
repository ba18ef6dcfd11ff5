//! The model that one Newton step minimises.

use crate::problem::wide::Scalar;
use crate::vector::{sign, soft_threshold};

/// A convex quadratic plus Σ l1ⱼ|wⱼ|, seen from `point`. The Hessian is kept apart.
pub(super) struct Quadratic<S = f64> {
    pub(super) point: Vec<f64>,
    /// The quadratic's gradient at `point`.
    pub(super) gradient: Vec<S>,
    pub(super) l1: Vec<f64>,
}

impl<S: Scalar> Quadratic<S> {
    /// Entry j of the smallest subgradient. All are 0 at the minimum.
    pub(super) fn residual(&self, j: usize) -> f64 {
        if self.point[j] == 0.0 {
            soft_threshold(self.gradient[j].rounded(), self.l1[j])
        } else {
            (self.gradient[j] + S::from(self.l1[j] * sign(self.point[j]))).rounded()
        }
    }

    /// The squared size of the residual, measured by the Hessian's diagonal so that units do not matter.
    pub(super) fn error(&self, diagonal: &[f64]) -> f64 {
        let gain = |j: usize| {
            let (residual, w) = (self.residual(j), self.point[j]);
            let unhindered = residual * residual / diagonal[j];
            // However flat the model, a weight on its way to 0 gains only so much before it meets the kink.
            if self.l1[j] > 0.0 && residual * w > 0.0 { unhindered.min(2.0 * residual * w) } else { unhindered }
        };
        (0..diagonal.len()).filter(|&j| diagonal[j] > 0.0).map(gain).sum()
    }

    /// Whether the model is smooth in coordinate j at `point`.
    pub(super) fn is_free(&self, j: usize) -> bool {
        self.point[j] != 0.0 || self.l1[j] == 0.0
    }
}
