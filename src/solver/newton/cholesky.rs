//! A Cholesky factor that can lose a row in O(k²), as an active-set method needs.

use crate::vector;

/// No pivot falls below this share of its diagonal entry, so dependent columns do no harm.
const SMALLEST_PIVOT: f64 = 1e-13;

/// The rows of the lower triangle L, where LLᵀ = A.
pub(super) struct Cholesky {
    rows: Vec<Vec<f64>>,
}

impl Cholesky {
    /// Factors the positive semi-definite matrix with entries `entry(i, j)` and a positive diagonal.
    pub(super) fn new(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut factor = Self { rows: Vec::with_capacity(size) };
        for i in 0..size {
            let mut row = Vec::with_capacity(i + 1);
            row.extend((0..i).map(|j| entry(i, j)));
            factor.solve_lower(&mut row);
            let diagonal = entry(i, i);
            row.push((diagonal - vector::squared_norm(&row)).max(SMALLEST_PIVOT * diagonal).sqrt());
            factor.rows.push(row);
        }
        factor
    }

    /// b ← L⁻¹b.
    fn solve_lower(&self, b: &mut [f64]) {
        for (i, row) in self.rows.iter().enumerate() {
            b[i] = (b[i] - vector::dot(&row[..i], &b[..i])) / row[i];
        }
    }

    /// b ← A⁻¹b.
    pub(super) fn solve(&self, b: &mut [f64]) {
        self.solve_lower(b);
        for (i, row) in self.rows.iter().enumerate().rev() {
            b[i] /= row[i];
            let known = b[i];
            vector::add_scaled(&mut b[..i], -known, &row[..i]);
        }
    }

    /// Deletes row and column `gone` of A. Rotations of neighbouring columns restore the triangle.
    pub(super) fn remove(&mut self, gone: usize) {
        self.rows.remove(gone);
        let mut rotations: Vec<(f64, f64)> = Vec::new();
        for (i, row) in self.rows.iter_mut().enumerate().skip(gone) {
            for (j, (cos, sin)) in (gone..).zip(&rotations) {
                (row[j], row[j + 1]) = (cos * row[j] + sin * row[j + 1], cos * row[j + 1] - sin * row[j]);
            }
            let length = row[i].hypot(row[i + 1]);
            rotations.push((row[i] / length, row[i + 1] / length));
            row[i] = length;
            row.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn solves_after_any_row_is_removed() {
        let entry = |i: usize, j: usize| 1.0 / (1 + i + j) as f64 + f64::from(i == j);
        for gone in 0..5 {
            let mut factor = Cholesky::new(5, entry);
            factor.remove(gone);
            let kept: Vec<usize> = (0..5).filter(|&i| i != gone).collect();
            let x = [1.0, -2.0, 3.0, 0.5];
            let mut b: Vec<f64> =
                kept.iter().map(|&i| kept.iter().zip(x).map(|(&j, x)| entry(i, j) * x).sum()).collect();
            factor.solve(&mut b);
            assert_relative_eq!(b[..], x[..], epsilon = 1e-12);
        }
    }
}
