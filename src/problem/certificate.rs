//! Duality gaps: φ(w), and a lower bound on the optimum, both in `f64`.
//!
//! For slopes u, one a row, and v = −Xᵀu/n, every w has φ(w) ≥ −(1/n) Σ ℓ\*(uᵢ, yᵢ) − ψ\*(v). The
//! right side is finite only if Σ uᵢ = 0 under a free intercept, and ‖v‖∞ ≤ l1 when l2 = 0. Any u
//! is first moved into that set, so the bound holds wherever the slopes came from.

use std::cell::OnceCell;

use super::constants::weighted_second_moment;
use super::objective::Objective;
use super::{Loss, StandardLoss, passes};
use crate::data::Row;
use crate::{Real, vector};

/// The most columns for which plain least squares is certified, at a cost of O(nd² + d³).
const LEAST_SQUARES_COLUMNS: usize = 256;

/// φ at a point, and a lower bound on its minimum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bracket {
    pub(crate) value: f64,
    /// Already lowered by the rounding of its terms. `None` if the problem has no certificate.
    pub(crate) lower: Option<f64>,
    /// How far rounding alone could put `value` below a true lower bound.
    pub(crate) slack: f64,
}

/// Brackets the optimum of one objective.
pub(crate) struct Certifier<'a, T> {
    objective: Objective<'a, T>,
    /// See [`Certifier::least_squares_moduli`].
    moduli: OnceCell<Option<Vec<f64>>>,
}

impl<'a, T: Real> Certifier<'a, T> {
    pub(crate) fn new(objective: Objective<'a, T>) -> Self {
        Self { objective, moduli: OnceCell::new() }
    }

    /// φ(w), and the bound from `slopes`, or from the loss's own slopes at w. It costs one pass over
    /// the data, or two if an intercept must be balanced from w's slopes.
    pub(crate) fn bracket(&self, w: &[f64], slopes: Option<Vec<f64>>) -> Bracket {
        let Self { objective, .. } = self;
        let (data, n) = (objective.data, objective.data.rows());
        let slopes_at = |p: &[f64]| (0..n).map(|i| objective.slope(i, p[i])).collect::<Vec<_>>();
        let feasible = match slopes {
            _ if !objective.is_regularised() => None,
            Some(slopes) => Some(self.balanced(slopes)),
            None if objective.penalty.intercept => Some(self.balanced(slopes_at(&passes::predictions(data, w)))),
            None => None,
        };
        let share = -1.0 / n as f64;
        let (rows, v) = passes::sweep(data, w.len(), |i, row, v| {
            let next = data.row((i + 1) % n);
            let p = row.reduce_fetching(w, |x, w| x * w, next);
            row.add_fetching(share * feasible.as_ref().map_or_else(|| objective.slope(i, p), |u| u[i]), v, next);
            (p, row.reduce(w, |x, w| (x * w).abs()))
        });
        let (p, sizes): (Vec<f64>, Vec<f64>) = rows.into_iter().unzip();
        let (mut value, u) = (objective.value(w, &p), feasible.unwrap_or_else(|| slopes_at(&p)));
        if let StandardLoss::Hinge(margin) = objective.loss {
            // A margin that rounds up to the kink hides a loss that no slope shows.
            for (i, (row, y)) in data.iter().enumerate() {
                let rounded = margin - y.as_f64() * p[i];
                if rounded.abs() <= 64.0 * f64::EPSILON * sizes[i] {
                    value += (shortfall(margin, row, y.as_f64(), w).max(0.0) - rounded.max(0.0)) / n as f64;
                }
            }
        }
        let lower = if objective.is_regularised() {
            Some(self.dual_value(&u, &v[..objective.features()]))
        } else {
            let excess = |moduli: &Vec<f64>| vector::reduce(&v, moduli, |g, modulus| 0.5 * g * g / modulus);
            let moduli = self.moduli.get_or_init(|| self.least_squares_moduli());
            moduli.as_ref().map(|moduli| value * (1.0 - 4.0 * f64::EPSILON) - excess(moduli))
        };
        // Each term xᵢⱼwⱼ is rounded, however much of it cancels, and moves both sides by uᵢ times that.
        let noise = f64::EPSILON * vector::reduce(&u, &sizes, |u, size| u.abs() * size) / n as f64;
        let slack = 1e-10 * value + 64.0 * noise;
        // No loss or penalty is negative, so 0 is always a bound. It also stands in for a NaN.
        Bracket { value, lower: lower.map(|lower| (lower - noise).max(0.0)), slack }
    }

    /// Slopes that sum to 0 if there is an intercept, and stay in the domain of ℓ\*.
    fn balanced(&self, mut u: Vec<f64>) -> Vec<f64> {
        if !self.objective.penalty.intercept {
            return u;
        }
        if self.objective.loss == StandardLoss::Squared {
            let mean = passes::mean(u.len(), |i| u[i]);
            u.iter_mut().for_each(|u| *u -= mean);
            return u;
        }
        // A classifier's −yᵢuᵢ must stay in [0, 1], so shrink the side that outweighs the other.
        let side = |sign: f64| passes::mean(u.len(), |i| (sign * u[i]).max(0.0));
        let (above, below) = (side(1.0), side(-1.0));
        if above != below {
            let (sign, factor) = if above > below { (1.0, below / above) } else { (-1.0, above / below) };
            u.iter_mut().filter(|u| sign * **u > 0.0).for_each(|u| *u *= factor);
        }
        u
    }

    /// The better dual value of u itself and of u shrunk until ‖v‖∞ ≤ l1.
    fn dual_value(&self, u: &[f64], v: &[f64]) -> f64 {
        let Self { objective, .. } = self;
        let (l1, l2, n) = (objective.penalty.l1, objective.penalty.l2, u.len());
        if !vector::all_finite(v) {
            return 0.0;
        }
        // Under Σ uᵢ = 0 a shift of the targets changes nothing but the rounding.
        let centres = objective.penalty.intercept && objective.loss == StandardLoss::Squared;
        let shift = if centres { passes::mean(n, |i| objective.target(i)) } else { 0.0 };
        let value = |scale: f64, penalty_conjugate: f64| {
            let term = |i: usize| objective.loss.conjugate(scale * u[i], objective.target(i) - shift);
            let padded = |term: f64| term + 4.0 * f64::EPSILON * term.abs();
            -passes::mean(n, |i| padded(term(i))) - padded(penalty_conjugate)
        };
        let squared_excess = vector::reduce(v, v, |v, _| vector::soft_threshold(v, l1).powi(2));
        let as_given = if l2 > 0.0 { value(1.0, squared_excess / (2.0 * l2)) } else { 0.0 };
        let shrunk = if l1 > 0.0 { value((l1 / vector::norm_max(v)).min(1.0), 0.0) } else { 0.0 };
        as_given.max(shrunk)
    }

    /// For plain least squares with independent columns, μⱼ > 0 with XᵀX/n ⪰ diag(μ). Then the
    /// gradient g bounds the error by Σ gⱼ²/(2μⱼ). An empty column has gⱼ = 0, and any μⱼ will do.
    fn least_squares_moduli(&self) -> Option<Vec<f64>> {
        let (data, d) = (self.objective.data, self.objective.data.columns());
        if self.objective.loss != StandardLoss::Squared || !(1..=LEAST_SQUARES_COLUMNS).contains(&d) {
            return None;
        }
        let mut moment = weighted_second_moment(data, |_| 1.0);
        let sizes = passes::sweep(data, d, |_, row, sums| row.add_mapped_to(sums, f64::abs)).1;
        (0..d).filter(|&j| sizes[j] == 0.0).for_each(|j| moment[(j, j)] = 1.0);
        let diagonal = moment.diagonal();
        if !diagonal.iter().all(|entry| entry.is_normal()) {
            return None;
        }
        let scaled = moment.map_with_location(|j, k, entry| entry / diagonal[j].sqrt() / diagonal[k].sqrt());
        let smallest = scaled.symmetric_eigenvalues().min();
        // Far above the rounding of the eigenvalue, half of it is safely below the true one.
        (smallest > 1e-11 * d as f64).then(|| diagonal.iter().map(|entry| 0.5 * smallest * entry).collect())
    }
}

/// margin − y⟨x, w⟩, with the rounding of every product and sum carried along.
fn shortfall<T: Real>(margin: f64, row: Row<'_, T>, y: f64, w: &[f64]) -> f64 {
    let (mut total, mut lost) = (margin, 0.0);
    for (j, x) in row.entries() {
        let factor = -y * x.as_f64();
        let (product, before) = (factor * w[j], total);
        total += product;
        let added = total - before;
        lost += factor.mul_add(w[j], -product) + (before - (total - added)) + (product - added);
    }
    total + lost
}
