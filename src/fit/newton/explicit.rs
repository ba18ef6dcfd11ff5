//! The Newton model with its Hessian formed: coordinate descent finds the signs, and a Cholesky
//! factor finishes, whatever the conditioning.

use super::cholesky::Cholesky;
use super::quadratic::Quadratic;
use crate::problem::wide::Scalar;
use crate::vector::{self, WIDTH, soft_threshold};

/// The model counts as solved once its error has shrunk by this factor, unless more is asked for.
const REDUCTION: f64 = 1e-4;
const MOST_ROUNDS: usize = 3;
/// No pivot falls below this many roundings of its diagonal entry, so dependent columns do no harm.
const SMALLEST_PIVOT: f64 = 500.0;
/// A pivot below this share of its diagonal entry may have lost its digits in `f64`.
const WEAK_PIVOT: f64 = 1e-9;
/// A pivot below this share, which only wide numbers can show, is in the last three digits of the data.
const NOISE_PIVOT: f64 = 1e-26;

/// (1/n) Σ curvatureᵢ·xᵢxᵢᵀ + diag(ridge), on some of the columns.
pub(super) struct Hessian<'a, S> {
    /// The first term, column by column.
    matrix: &'a [S],
    /// The ridge, and a small share of the diagonal that keeps the sum definite in spite of its rounding.
    extra: Vec<S>,
    diagonal: Vec<f64>,
    /// The coordinates that were last free, and the factor of their part of the matrix.
    free: Vec<usize>,
    factor: Cholesky<S>,
    has_weak_pivot: bool,
}

impl<'a, S: Scalar> Hessian<'a, S> {
    pub(super) fn new(matrix: &'a [S], ridge: &[f64]) -> Self {
        let with_ridge = |(&entry, &ridge): (&S, &f64)| {
            let extra = S::from(SMALLEST_PIVOT * S::ROUNDING * entry.rounded() + ridge);
            (extra, (entry + extra).rounded())
        };
        let (extra, diagonal) = matrix.iter().step_by(ridge.len() + 1).zip(ridge).map(with_ridge).unzip();
        Self { matrix, extra, diagonal, free: Vec::new(), factor: Cholesky::default(), has_weak_pivot: false }
    }

    /// Whether a factor so far has shown nearly dependent columns.
    pub(super) fn has_weak_pivot(&self) -> bool {
        self.has_weak_pivot
    }

    fn column(&self, j: usize) -> &'a [S] {
        &self.matrix[j * self.diagonal.len()..][..self.diagonal.len()]
    }

    pub(super) fn minimise(&mut self, model: &mut Quadratic<S>, reduction: f64) {
        let goal = REDUCTION.min(reduction) * model.error(&self.diagonal);
        if model.l1.iter().all(|&l1| l1 == 0.0) {
            return self.solve_free(model);
        }
        for round in 0..MOST_ROUNDS {
            // Sweeps find most of the signs, for a share of what the factor costs. Late steps start with them all.
            let has_signs =
                round == 0 && (0..self.diagonal.len()).all(|j| model.is_free(j) || model.residual(j) == 0.0);
            for _ in 0..if has_signs { 0 } else { 3 + self.diagonal.len() / 48 } {
                self.sweep(model);
            }
            self.solve_free(model);
            if model.error(&self.diagonal) <= goal {
                return;
            }
        }
    }

    /// Moves coordinate j to `value`.
    fn place(&self, model: &mut Quadratic<S>, j: usize, value: f64) {
        let change = S::from(value) - S::from(std::mem::replace(&mut model.point[j], value));
        if change.rounded() != 0.0 {
            S::add_scaled(&mut model.gradient, change, self.column(j));
            model.gradient[j] = model.gradient[j] + change * self.extra[j];
        }
    }

    /// Minimises over each coordinate in turn.
    fn sweep(&self, model: &mut Quadratic<S>) {
        for (j, &h) in self.diagonal.iter().enumerate().filter(|(_, h)| h.is_normal()) {
            self.place(model, j, soft_threshold(model.point[j] - model.gradient[j].rounded() / h, model.l1[j] / h));
        }
    }

    /// The free coordinates and their factor, made from those of the last round.
    fn factor_free(&mut self, model: &Quadratic<S>) -> (Vec<usize>, Cholesky<S>) {
        let (mut free, mut factor) = (std::mem::take(&mut self.free), std::mem::take(&mut self.factor));
        for a in (0..free.len()).rev() {
            if !model.is_free(free[a]) {
                free.remove(a);
                factor.remove(a, &mut vec![S::default(); free.len() + 1]);
            }
        }
        let joins = |&j: &usize| model.is_free(j) && self.diagonal[j].is_normal() && !free.contains(&j);
        let mut joining: Vec<usize> = (0..self.diagonal.len()).filter(joins).collect();
        // Those nearest to 0 come last, where they are cheapest to remove.
        let hold = |j: usize| if model.l1[j] > 0.0 { model.point[j].powi(2) * self.diagonal[j] } else { f64::INFINITY };
        joining.sort_by(|&a, &b| hold(b).total_cmp(&hold(a)));
        for batch in joining.chunks(WIDTH) {
            let entry = |lane: usize, other: usize| batch.get(lane).map_or(S::default(), |&j| self.column(j)[other]);
            let mut starts: Vec<_> = free.iter().map(|&other| std::array::from_fn(|lane| entry(lane, other))).collect();
            factor.start_rows(&mut starts);
            for (lane, &j) in batch.iter().enumerate() {
                let (column, mut start) = (self.column(j), Vec::with_capacity(free.len() + 1));
                start.extend(starts.iter().map(|entries| entries[lane]));
                let rest = free[starts.len()..].iter().map(|&other| column[other]);
                let (row, pivot) = factor.finish_row(start, rest, column[j] + self.extra[j]);
                let (share, floor) = (pivot.rounded() / self.diagonal[j], SMALLEST_PIVOT * S::ROUNDING);
                self.has_weak_pivot |= share < WEAK_PIVOT;
                // What remains of such a column is the rounding of the data. Fitting that would take absurd weights.
                if S::ROUNDING < f64::EPSILON && share < NOISE_PIVOT && model.l1[j] == 0.0 {
                    continue;
                }
                factor.push(row, if share >= floor { pivot } else { S::from(floor * self.diagonal[j]) });
                free.push(j);
            }
        }
        (free, factor)
    }

    /// Minimises over the free coordinates with their signs held. One that reaches 0 stays there.
    fn solve_free(&mut self, model: &mut Quadratic<S>) {
        let (mut free, mut factor) = self.factor_free(model);
        let mut point = model.point.clone();
        // L⁻¹ times the negated residual. A part of a step only shrinks it, and a removal rotates it like a row of L.
        let mut half: Vec<S> = free.iter().map(|&j| S::from(-model.residual(j))).collect();
        factor.solve_lower(&mut half);
        loop {
            let mut direction = half.clone();
            factor.solve_upper(&mut direction);
            let direction: Vec<f64> = direction.into_iter().map(S::rounded).collect();
            if !vector::all_finite(&direction) {
                break;
            }
            let reach = |a: usize| -point[free[a]] / direction[a];
            let blocked = (0..free.len())
                .filter(|&a| model.l1[free[a]] > 0.0 && (0.0..1.0).contains(&reach(a)))
                .min_by(|&a, &b| reach(a).total_cmp(&reach(b)));
            let length = blocked.map_or(1.0, reach);
            free.iter().zip(direction).for_each(|(&j, direction)| point[j] += length * direction);
            let Some(a) = blocked else { break };
            point[free.remove(a)] = 0.0;
            half.iter_mut().for_each(|entry| *entry = *entry * S::from(1.0 - length));
            factor.remove(a, &mut half);
        }
        point.into_iter().enumerate().for_each(|(j, value)| self.place(model, j, value));
        (self.free, self.factor) = (free, factor);
    }
}
