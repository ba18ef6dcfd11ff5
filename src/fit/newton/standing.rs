//! The Hessian of the losses, kept from one step to the next.
//!
//! Only the rows whose curvature has changed by more than a small share are entered again. The matrix then lies
//! within that share of the true one in every direction. Least squares never needs more than the first.

use crate::Real;
use crate::data::Dataset;
use crate::problem::moment::{add_second_moment, second_moment};

/// A curvature may be out of date by this share.
const STALENESS: f64 = 0.1;
/// Each correction adds this share of the diagonal to it, which outweighs what cancellation loses.
const PADDING: f64 = 1e-13;

/// (1/n) Σ curvatureᵢ·xᵢxᵢᵀ on the columns at some places of the pool.
pub(super) struct StandingHessian {
    pub(super) places: Vec<usize>,
    curvatures: Vec<f64>,
    /// Column by column.
    pub(super) matrix: Vec<f64>,
}

/// What must be added to an `old` curvature, if the `new` one is far from it.
fn correction(old: f64, new: f64) -> f64 {
    if (new - old).abs() > STALENESS * new { new - old } else { 0.0 }
}

impl StandingHessian {
    pub(super) fn new<T: Real>(data: &Dataset<T>, places: Vec<usize>, columns: &[usize], curvatures: Vec<f64>) -> Self {
        Self { places, matrix: second_moment(data, columns, |i| curvatures[i]), curvatures }
    }

    /// The rows that [`StandingHessian::update`] would read, unless one of the `wanted` places is missing.
    pub(super) fn outdated_rows(&self, wanted: &[usize], curvatures: &[f64]) -> Option<usize> {
        let count =
            || self.curvatures.iter().zip(curvatures).filter(|&(&old, &new)| correction(old, new) != 0.0).count();
        wanted.iter().all(|place| self.places.binary_search(place).is_ok()).then(count)
    }

    pub(super) fn update<T: Real>(&mut self, data: &Dataset<T>, columns: &[usize], curvatures: &[f64]) {
        self.matrix.iter_mut().step_by(columns.len() + 1).for_each(|entry| *entry *= 1.0 + PADDING);
        add_second_moment(&mut self.matrix, data, columns, &|i| correction(self.curvatures[i], curvatures[i]));
        self.curvatures.iter_mut().zip(curvatures).for_each(|(old, &new)| *old += correction(*old, new));
    }

    /// Multiplies every curvature by `factor`.
    pub(super) fn scale(&mut self, factor: f64) {
        self.matrix.iter_mut().chain(&mut self.curvatures).for_each(|entry| *entry *= factor);
    }
}
