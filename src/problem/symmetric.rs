//! Small symmetric matrices, and their eigenvalues by Jacobi's method.

use crate::vector::{self, dot};

/// The method converges quadratically, and needs about ten sweeps.
const MOST_SWEEPS: usize = 60;

#[derive(Clone, Debug)]
pub(crate) struct Symmetric {
    rows: Vec<Vec<f64>>,
}

/// A = Σ valueₖ·vectorₖvectorₖᵀ, with orthonormal vectors, in no order.
pub(crate) struct Eigen {
    pub(crate) values: Vec<f64>,
    pub(crate) vectors: Vec<Vec<f64>>,
}

impl Symmetric {
    /// From all `order`² entries.
    pub(super) fn new(order: usize, entries: &[f64]) -> Self {
        Self { rows: entries.chunks(order.max(1)).map(<[f64]>::to_vec).collect() }
    }

    pub(crate) fn add_to_diagonal(&mut self, j: usize, term: f64) {
        self.rows[j][j] += term;
    }

    /// vᵀAv.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn quadratic_form(&self, v: &[f64]) -> f64 {
        self.rows.iter().zip(v).map(|(row, entry)| entry * dot(row, v)).sum()
    }

    /// `None` if an entry is not finite.
    pub(crate) fn eigen(&self) -> Option<Eigen> {
        let (mut a, order) = (self.rows.clone(), self.rows.len());
        let unit = |k: usize| (0..order).map(|j| f64::from(j == k)).collect();
        let mut vectors: Vec<Vec<f64>> = (0..order).map(unit).collect();
        let size = a.iter().map(|row| vector::norm_max(row)).fold(0.0, f64::max);
        for _ in (0..MOST_SWEEPS).filter(|_| self.rows.iter().all(|row| vector::all_finite(row))) {
            let mut is_diagonal = true;
            for (p, q) in (0..order).flat_map(|p| (p + 1..order).map(move |q| (p, q))) {
                // An entry this small moves no eigenvalue by more than rounding has.
                if a[p][q].abs() > f64::EPSILON * (a[p][p].abs().sqrt() * a[q][q].abs().sqrt()).max(1e-4 * size) {
                    eliminate(&mut a, &mut vectors, p, q);
                    is_diagonal = false;
                }
            }
            if is_diagonal {
                return Some(Eigen { values: (0..order).map(|k| a[k][k]).collect(), vectors });
            }
        }
        None
    }
}

/// A ← JᵀAJ for the rotation J of the plane (p, q) that makes Aₚq zero. The `vectors` turn with it.
fn eliminate(a: &mut [Vec<f64>], vectors: &mut [Vec<f64>], p: usize, q: usize) {
    let (first, second, between) = (a[p][p], a[q][q], a[p][q]);
    // The tangent is the smaller root of t² + 2τt = 1.
    let tau = (0.5 * second - 0.5 * first) / between;
    let tangent = tau.signum() / (tau.abs() + tau.hypot(1.0));
    let cos = tangent.hypot(1.0).recip();
    let sin = tangent * cos;
    for rows in [&mut *a, vectors] {
        let (before, from_q) = rows.split_at_mut(q);
        for (x, y) in before[p].iter_mut().zip(&mut from_q[0]) {
            (*x, *y) = (cos * *x - sin * *y, sin * *x + cos * *y);
        }
    }
    (a[p][p], a[q][q], a[p][q], a[q][p]) = (first - tangent * between, second + tangent * between, 0.0, 0.0);
    for k in (0..a.len()).filter(|&k| k != p && k != q) {
        (a[k][p], a[k][q]) = (a[p][k], a[q][k]);
    }
}

impl Eigen {
    pub(crate) fn smallest(&self) -> f64 {
        self.values.iter().copied().fold(f64::INFINITY, f64::min)
    }

    pub(crate) fn largest(&self) -> f64 {
        self.values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
    }

    /// A⁺b, where an eigenvalue up to the `share` of the largest counts as 0.
    pub(crate) fn solve(&self, b: &[f64], share: f64) -> Vec<f64> {
        let (mut solution, floor) = (vec![0.0; b.len()], share * self.largest());
        for (value, direction) in self.values.iter().zip(&self.vectors).filter(|(value, _)| **value > floor) {
            vector::add_scaled(&mut solution, dot(direction, b) / value, direction);
        }
        solution
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn the_second_difference_matrix_has_its_known_eigenvalues_in_any_unit() {
        let n = 40_usize;
        for unit in [1e-200, 1.0, 1e200] {
            let entry = |k: usize| unit * [2.0, -1.0].get((k / n).abs_diff(k % n)).unwrap_or(&0.0);
            let matrix = Symmetric::new(n, &(0..n * n).map(entry).collect::<Vec<_>>());
            let mut eigen = matrix.eigen().unwrap();
            for (value, v) in eigen.values.iter().zip(&eigen.vectors) {
                assert_abs_diff_eq!(matrix.quadratic_form(v) / unit, value / unit, epsilon = 1e-13);
            }
            eigen.values.sort_by(f64::total_cmp);
            for (value, k) in eigen.values.iter().zip(1..) {
                let angle = std::f64::consts::PI * f64::from(k) / (n + 1) as f64;
                assert_abs_diff_eq!(value / unit, 2.0 - 2.0 * angle.cos(), epsilon = 1e-13);
            }
        }
    }

    #[test]
    fn a_singular_system_gets_its_shortest_solution() {
        let solution = Symmetric::new(2, &[1.0, 2.0, 2.0, 4.0]).eigen().unwrap().solve(&[5.0, 10.0], 1e-12);
        assert_abs_diff_eq!(solution[..], [1.0, 2.0], epsilon = 1e-14);
        assert!(Symmetric::new(1, &[f64::NAN]).eigen().is_none());
    }
}
