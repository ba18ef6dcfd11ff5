//! The Newton model with its Hessian formed: coordinate descent finds the signs, and a Cholesky
//! factor finishes, whatever the conditioning.

use nalgebra::DMatrix;

use super::cholesky::Cholesky;
use super::quadratic::Quadratic;
use crate::Real;
use crate::data::Dataset;
use crate::problem::moment::second_moment;
use crate::vector::{self, soft_threshold};

/// The model counts as solved once its error has shrunk by this factor.
const REDUCTION: f64 = 1e-4;
const MOST_ROUNDS: usize = 3;

/// (1/n) Σ curvatureᵢ·xᵢxᵢᵀ + diag(ridge), on some of the columns, with rows measured from any centre.
pub(super) struct Hessian {
    matrix: DMatrix<f64>,
    diagonal: Vec<f64>,
}

impl Hessian {
    pub(super) fn new<T: Real>(
        data: &Dataset<T>,
        columns: &[usize],
        centre: Option<&[f64]>,
        curvatures: &[f64],
        ridge: &[f64],
    ) -> Self {
        let (k, mut matrix) = (columns.len(), second_moment(data, columns, centre, |i| curvatures[i]));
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
            // Sweeps find most of the signs, for a share of what the factor costs.
            for _ in 0..3 + self.diagonal.len() / 48 {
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
