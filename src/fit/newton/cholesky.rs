//! A Cholesky factor that gains or loses a row in O(k²), as an active-set method needs.

use crate::problem::wide::Scalar;
use crate::vector::WIDTH;

/// The rows of the lower triangle L, where LLᵀ = A.
#[derive(Default)]
pub(crate) struct Cholesky<S> {
    rows: Vec<Vec<S>>,
}

impl<S: Scalar> Cholesky<S> {
    /// For one more row of A, given by its entries before the diagonal and on it: L's row before the
    /// diagonal, and the pivot. That is the part of the diagonal that the earlier rows do not explain.
    pub(crate) fn next_row(&self, entries: impl Iterator<Item = S>, diagonal: S) -> (Vec<S>, S) {
        self.finish_row(Vec::with_capacity(self.rows.len() + 1), entries, diagonal)
    }

    /// Turns the entries of some more rows of A, side by side, into those of L. It reads L once for all of them.
    pub(super) fn start_rows(&self, entries: &mut [[S; WIDTH]]) {
        for (i, row) in self.rows.iter().enumerate() {
            let explained = S::combination(&row[..i], &entries[..i]);
            entries[i] = std::array::from_fn(|lane| (entries[i][lane] - explained[lane]) / row[i]);
        }
    }

    /// [`Cholesky::next_row`], given the `start` of L's row and the other entries of A's.
    pub(super) fn finish_row(&self, mut start: Vec<S>, entries: impl Iterator<Item = S>, diagonal: S) -> (Vec<S>, S) {
        let solved = start.len();
        start.extend(entries);
        self.solve_lower_from(solved, &mut start);
        let pivot = diagonal - S::dot(&start, &start);
        (start, pivot)
    }

    /// Appends a row from [`Cholesky::next_row`], with a positive pivot.
    pub(crate) fn push(&mut self, mut row: Vec<S>, pivot: S) {
        row.push(pivot.root());
        self.rows.push(row);
    }

    /// b ← L⁻¹b.
    pub(crate) fn solve_lower(&self, b: &mut [S]) {
        self.solve_lower_from(0, b);
    }

    fn solve_lower_from(&self, first: usize, b: &mut [S]) {
        for (i, row) in self.rows.iter().enumerate().skip(first) {
            b[i] = (b[i] - S::dot(&row[..i], &b[..i])) / row[i];
        }
    }

    /// b ← L⁻ᵀb.
    pub(crate) fn solve_upper(&self, b: &mut [S]) {
        for (i, row) in self.rows.iter().enumerate().rev() {
            b[i] = b[i] / row[i];
            let negated = S::default() - b[i];
            S::add_scaled(&mut b[..i], negated, &row[..i]);
        }
    }

    /// b ← A⁻¹b.
    pub(crate) fn solve(&self, b: &mut [S]) {
        self.solve_lower(b);
        self.solve_upper(b);
    }

    /// Deletes row and column `gone` of A. Rotations of neighbouring columns restore the triangle. If `half` is L⁻¹b,
    /// it becomes the same for b without that entry.
    pub(super) fn remove(&mut self, gone: usize, half: &mut Vec<S>) {
        // Applies the rotations to the entries from `gone` on.
        let rotate = |row: &mut [S], rotations: &[(S, S)]| {
            let mut carried = row[gone];
            for (j, &(cos, sin)) in (gone..).zip(rotations) {
                (row[j], carried) = (cos * carried + sin * row[j + 1], cos * row[j + 1] - sin * carried);
            }
            row[gone + rotations.len()] = carried;
        };
        self.rows.remove(gone);
        let mut rotations = Vec::new();
        for (i, row) in self.rows.iter_mut().enumerate().skip(gone) {
            rotate(row, &rotations);
            let length = (row[i] * row[i] + row[i + 1] * row[i + 1]).root();
            rotations.push((row[i] / length, row[i + 1] / length));
            row[i] = length;
            row.pop();
        }
        rotate(half, &rotations);
        half.pop();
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
            let mut factor = Cholesky::<f64>::default();
            for i in 0..5 {
                let (row, pivot) = factor.next_row((0..i).map(|j| entry(i, j)), entry(i, i));
                factor.push(row, pivot);
            }
            let kept: Vec<usize> = (0..5).filter(|&i| i != gone).collect();
            let x = [1.0, -2.0, 3.0, 0.5];
            let mut b: Vec<f64> = (0..5).map(|i| kept.iter().zip(x).map(|(&j, x)| entry(i, j) * x).sum()).collect();
            factor.solve_lower(&mut b);
            factor.remove(gone, &mut b);
            factor.solve_upper(&mut b);
            assert_relative_eq!(b[..], x[..], epsilon = 1e-12);
        }
    }
}
