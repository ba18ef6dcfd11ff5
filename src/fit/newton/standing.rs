//! The Hessian of the losses, kept from one step to the next.
//!
//! Only new columns are computed, and only the rows whose curvature has changed by more than a small share are entered
//! again. The matrix then lies within that share of the true one in every direction.

use crate::Real;
use crate::data::Dataset;
use crate::problem::moment::{add_second_moment, second_moment};

/// A curvature may be out of date by this share.
const STALENESS: f64 = 0.1;
/// Each correction adds this share of the diagonal to it, which outweighs what cancellation loses.
const PADDING: f64 = 1e-13;
/// Beside their products, reading the rows for more columns costs about this share of a whole Hessian.
const READING_SHARE: f64 = 0.25;

/// (1/n) Σ curvatureᵢ·xᵢxᵢᵀ on some columns.
pub(super) struct StandingHessian {
    /// In ascending order.
    columns: Vec<usize>,
    curvatures: Vec<f64>,
    /// Column by column.
    pub(super) matrix: Vec<f64>,
}

/// What must be added to an `old` curvature, if the `new` one is far from it.
fn correction(old: f64, new: f64) -> f64 {
    if (new - old).abs() > STALENESS * new { new - old } else { 0.0 }
}

impl StandingHessian {
    pub(super) fn new<T: Real>(data: &Dataset<T>, columns: &[usize], curvatures: Vec<f64>) -> Self {
        Self { columns: columns.to_vec(), matrix: second_moment(data, columns, |i| curvatures[i]), curvatures }
    }

    pub(super) fn has(&self, column: usize) -> bool {
        self.columns.binary_search(&column).is_ok()
    }

    /// The work of an update to these `columns` and `curvatures`, in rows of a new Hessian.
    pub(super) fn work(&self, columns: &[usize], curvatures: &[f64]) -> usize {
        let outdated = self.curvatures.iter().zip(curvatures).filter(|&(&old, &new)| correction(old, new) != 0.0);
        let missing = columns.iter().filter(|&&j| !self.has(j)).count();
        let share = if missing > 0 { READING_SHARE + 2.0 * missing as f64 / columns.len() as f64 } else { 0.0 };
        outdated.count()
            + (share * self.curvatures.iter().filter(|&&curvature| curvature > 0.0).count() as f64) as usize
    }

    pub(super) fn update<T: Real>(&mut self, data: &Dataset<T>, columns: &[usize], curvatures: &[f64]) {
        if columns != self.columns {
            self.move_to(data, columns);
        }
        self.matrix.iter_mut().step_by(columns.len() + 1).for_each(|entry| *entry *= 1.0 + PADDING);
        add_second_moment(&mut self.matrix, data, columns, &|i| correction(self.curvatures[i], curvatures[i]));
        self.curvatures.iter_mut().zip(curvatures).for_each(|(old, &new)| *old += correction(*old, new));
    }

    /// Keeps the entries that `columns` share with the old ones, and computes the rest.
    fn move_to<T: Real>(&mut self, data: &Dataset<T>, columns: &[usize]) {
        let (missing, kept): (Vec<usize>, Vec<usize>) = columns.iter().partition(|&&j| !self.has(j));
        let (order, k) = ([&missing[..], &kept].concat(), columns.len());
        let mut border = vec![0.0; missing.len() * k];
        if !missing.is_empty() {
            add_second_moment(&mut border, data, &order, &|i| self.curvatures[i]);
        }
        // Each column's place in `order`, and in the old matrix.
        let places = |j: &usize| match (missing.binary_search(j), kept.binary_search(j), self.columns.binary_search(j))
        {
            (_, Ok(rank), Ok(old)) => (missing.len() + rank, Some(old)),
            (Ok(rank) | Err(rank), ..) => (rank, None),
        };
        let places: Vec<_> = columns.iter().map(places).collect();
        let mut matrix = Vec::with_capacity(k * k);
        for &(a, old_a) in &places {
            matrix.extend(places.iter().map(|&(b, old_b)| match old_a.zip(old_b) {
                Some((a, b)) => self.matrix[a * self.columns.len() + b],
                None => border[a.min(b) * k + a.max(b)],
            }));
        }
        (self.columns, self.matrix) = (columns.to_vec(), matrix);
    }

    /// Multiplies every curvature by `factor`.
    pub(super) fn scale(&mut self, factor: f64) {
        self.matrix.iter_mut().chain(&mut self.curvatures).for_each(|entry| *entry *= factor);
    }
}
