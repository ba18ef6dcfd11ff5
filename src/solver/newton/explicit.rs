//! The Newton model with its Hessian formed: coordinate descent finds the signs, and a Cholesky
//! factor finishes, whatever the conditioning.

use nalgebra::DMatrix;

use super::cholesky::Cholesky;
use super::quadratic::Quadratic;
use crate::Real;
use crate::data::Dataset;
use crate::vector::{self, soft_threshold};

/// Dense rows enter the Hessian this many at a time.
const BLOCK: usize = 128;
/// The model counts as solved once its error has shrunk by this factor.
const REDUCTION: f64 = 1e-10;
const MOST_ROUNDS: usize = 12;

/// (1/n) Σ curvatureᵢ·xᵢxᵢᵀ + diag(ridge), on some of the columns.
pub(super) struct Hessian {
    matrix: DMatrix<f64>,
    diagonal: Vec<f64>,
}

impl Hessian {
    pub(super) fn new<T: Real>(data: &Dataset<T>, columns: &[usize], curvatures: &[f64], ridge: &[f64]) -> Self {
        let (k, n) = (columns.len(), data.rows());
        let mut matrix = DMatrix::zeros(k, k);
        let curved: Vec<usize> = (0..n).filter(|&i| curvatures[i] > 0.0).collect();
        let root = |i: usize| (curvatures[i] / n as f64).sqrt();
        if data.is_sparse() {
            let mut place = vec![usize::MAX; data.columns()];
            columns.iter().enumerate().for_each(|(a, &j)| place[j] = a);
            let mut entries = Vec::new();
            for &i in &curved {
                let (row, root) = (data.row(i).entries(), root(i));
                entries.clear();
                entries.extend(row.filter(|&(j, _)| place[j] < k).map(|(j, x)| (place[j], root * x.as_f64())));
                for (first, &(a, x)) in entries.iter().enumerate() {
                    let column = &mut matrix.as_mut_slice()[a * k..][..k];
                    entries[first..].iter().for_each(|&(b, other)| column[b] += x * other);
                }
            }
            matrix.fill_upper_triangle_with_lower_triangle();
        } else {
            for rows in curved.chunks(BLOCK) {
                let scaled = |&i: &usize| {
                    let (values, root) = (data.row(i).values, root(i));
                    columns.iter().map(move |&j| root * values[j].as_f64())
                };
                let block = DMatrix::from_iterator(k, rows.len(), rows.iter().flat_map(scaled));
                matrix.gemm(1.0, &block, &block.transpose(), 1.0);
            }
        }
        // The small share keeps the matrix definite in spite of its rounding.
        let diagonal: Vec<f64> = (0..k).map(|a| matrix[(a, a)] * (1.0 + 1e-13) + ridge[a]).collect();
        (0..k).for_each(|a| matrix[(a, a)] = diagonal[a]);
        Self { matrix, diagonal }
    }

    pub(super) fn minimise(&self, model: &mut Quadratic) {
        let goal = REDUCTION * model.error(&self.diagonal);
        if model.l1.iter().all(|&l1| l1 == 0.0) {
            return self.solve_free(model);
        }
        for _ in 0..MOST_ROUNDS {
            // About as much work on the sweeps as the factor will take.
            for _ in 0..3 + self.diagonal.len() / 16 {
                self.sweep(model);
            }
            self.solve_free(model);
            if model.error(&self.diagonal) <= goal {
                return;
            }
        }
    }

    /// Moves coordinate j to `value`.
    fn place(&self, model: &mut Quadratic, j: usize, value: f64) {
        let (change, k) = (value - std::mem::replace(&mut model.point[j], value), self.diagonal.len());
        if change != 0.0 {
            vector::add_scaled(&mut model.gradient, change, &self.matrix.as_slice()[j * k..][..k]);
        }
    }

    /// Minimises over each coordinate in turn.
    fn sweep(&self, model: &mut Quadratic) {
        for (j, &h) in self.diagonal.iter().enumerate().filter(|(_, h)| h.is_normal()) {
            self.place(model, j, soft_threshold(model.point[j] - model.gradient[j] / h, model.l1[j] / h));
        }
    }

    /// Minimises over the free coordinates with their signs held. One that reaches 0 stays there.
    fn solve_free(&self, model: &mut Quadratic) {
        let mut free: Vec<usize> =
            (0..self.diagonal.len()).filter(|&j| model.is_free(j) && self.diagonal[j].is_normal()).collect();
        let mut factor = Cholesky::new(free.len(), |a, b| self.matrix[(free[b], free[a])]);
        loop {
            let mut direction: Vec<f64> = free.iter().map(|&j| -model.residual(j)).collect();
            factor.solve(&mut direction);
            if !vector::all_finite(&direction) {
                return;
            }
            let reach = |a: usize| -model.point[free[a]] / direction[a];
            let blocked = (0..free.len())
                .filter(|&a| model.l1[free[a]] > 0.0 && (0.0..1.0).contains(&reach(a)))
                .min_by(|&a, &b| reach(a).total_cmp(&reach(b)));
            let length = blocked.map_or(1.0, reach);
            for (a, &j) in free.iter().enumerate() {
                self.place(model, j, if blocked == Some(a) { 0.0 } else { model.point[j] + length * direction[a] });
            }
            let Some(a) = blocked else { return };
            free.remove(a);
            factor.remove(a);
        }
    }
}
