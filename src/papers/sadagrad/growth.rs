//! Constants for the growth condition (2) that do not come from strong convexity.

use crate::engine::instance::{Region, Terms};
use crate::problem::constants::weighted_second_moment;
use crate::problem::{ElasticNet, Oracle, Risk};
use crate::vector;

/// The most columns for which XᵀX/n is formed and decomposed.
const MOST_COLUMNS: usize = 64;

/// An eigenvalue below this share of the largest is the rounding of a zero.
const ROUNDING_OF_ZERO: f64 = 64.0 * f64::EPSILON;

/// The most that a row may lean into a direction that counts as flat, as a share of its length.
const LEAN: f64 = 1e-12;

/// A λ with (λ/2)‖w − w\*‖² ≤ F(w) − F\* on all of Ω, where w\* is the minimiser nearest to w.
pub(super) struct Growth {
    pub(super) constant: f64,
    /// An orthonormal basis of the directions in which the set of minimisers extends.
    flat: Vec<Vec<f64>>,
}

impl Growth {
    /// For the bare `loss` with the `terms`, if the problem is of a kind that is recognised.
    /// `best` is the best point known.
    pub(super) fn of(loss: Risk<'_, f64>, terms: &Terms, best: &[f64]) -> Option<Self> {
        let growth = match terms.domain {
            None => Self::of_least_squares(loss, terms),
            Some(Region::Box { lower, upper }) => Self::from_corner(loss, terms, best, (lower, upper)),
            Some(Region::Ball { radius }) => Self::from_corner(loss, terms, best, (-radius, radius)),
        };
        growth.filter(|growth| growth.constant > 0.0 && growth.constant.is_finite())
    }

    /// The distance to the nearest minimiser, from the `offset` to any one.
    pub(super) fn distance(&self, offset: &[f64]) -> f64 {
        let mut rest = offset.to_vec();
        self.flat.iter().for_each(|flat| vector::add_scaled(&mut rest, -vector::dot(flat, offset), flat));
        vector::norm(&rest)
    }

    /// A bare quadratic is flat along the null space of X, and across it has at least the least
    /// curvature that is not 0.
    fn of_least_squares(risk: Risk<'_, f64>, terms: &Terms) -> Option<Self> {
        let (curvature, is_bare) = (risk.loss.modulus(), terms.l1 == 0.0 && terms.l2 == 0.0);
        if !is_bare || risk.loss.smoothness() != Some(curvature) || !(1..=MOST_COLUMNS).contains(&risk.dimension()) {
            return None;
        }
        let eigen = weighted_second_moment(risk.data, |_| curvature).eigen()?;
        let (floor, mut growth) =
            (ROUNDING_OF_ZERO * eigen.largest(), Self { constant: f64::INFINITY, flat: Vec::new() });
        for (value, direction) in eigen.values.into_iter().zip(eigen.vectors) {
            if value > floor {
                growth.constant = growth.constant.min(value);
            } else {
                growth.flat.push(direction);
            }
        }
        // Forming XᵀX squares a small singular value into the rounding, so the rows themselves must agree.
        let is_flat = |v: &Vec<f64>| risk.data.iter().all(|(x, _)| x.dot(v).abs() <= LEAN * x.squared_norm().sqrt());
        growth.flat.iter().all(is_flat).then_some(growth)
    }

    /// Let g be a subgradient at `corner` of F without its ℓ₁ term. If ⟨g, w⟩ + l1‖w‖₁ rises from there with
    /// a slope m > 0 along each axis in each feasible direction, then by convexity
    /// F(w) − F(corner) ≥ Σ m|Δⱼ| ≥ Σ (m/r)Δⱼ², where r is the room in that direction.
    /// So a positive result also proves that `corner` is the one minimiser.
    fn from_corner(risk: Risk<'_, f64>, terms: &Terms, corner: &[f64], (lower, upper): (f64, f64)) -> Option<Self> {
        let mut gradient = vec![0.0; corner.len()];
        risk.including(ElasticNet::new(0.0, terms.l2).ok()?).gradient(corner, &mut gradient).ok()?;
        let mut constant = f64::INFINITY;
        for (&w, &g) in corner.iter().zip(&gradient) {
            for (direction, room) in [(1.0, upper - w), (-1.0, w - lower)] {
                let slope = direction * g + if direction * w >= 0.0 { terms.l1 } else { -terms.l1 };
                if room > 0.0 {
                    constant = constant.min(2.0 * slope / room);
                }
            }
        }
        Some(Self { constant, flat: Vec::new() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Dataset;
    use crate::problem::StandardLoss;

    fn constant(second_entry: f64) -> Option<f64> {
        let data = Dataset::from_rows(&[[1.0, 0.0], [0.0, second_entry]], &[0.0, 1.0]).unwrap();
        let risk = Risk::new(&data, &StandardLoss::Squared).unwrap();
        Growth::of(risk, &Terms::default(), &[0.0; 2]).map(|growth| growth.constant)
    }

    #[test]
    fn a_tiny_curvature_is_not_taken_for_a_flat_direction() {
        assert_eq!([constant(0.5), constant(0.0), constant(1e-7)], [Some(0.125), Some(0.5), None]);
    }
}
