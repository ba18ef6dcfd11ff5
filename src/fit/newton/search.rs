//! The line search of a Newton step.
//!
//! It reads derivatives, which stay accurate after differences of values have sunk into rounding.

use crate::problem::ElasticNet;
use crate::vector::{self, sign};

/// The derivative in t of the penalty at w + t·direction: from the left, or at 0 from the right.
pub(super) fn penalty_derivative(penalty: ElasticNet<f64>, w: &[f64], direction: &[f64], t: f64) -> f64 {
    vector::reduce(w, direction, |w, d| {
        let moved = w + t * d;
        let side = if moved != 0.0 {
            moved
        } else if t == 0.0 {
            d
        } else {
            -d
        };
        (penalty.l2 * moved + penalty.l1 * sign(side)) * d
    })
}

/// A step length in [0, 1] for a convex function with this `derivative`, which is `first` < 0 at 0.
pub(super) fn length(first: f64, mut derivative: impl FnMut(f64) -> f64) -> f64 {
    // The whole step lands on exact zeros, so take it unless it clearly overshoots.
    let (mut low, mut high) = ((0.0, first), (1.0, derivative(1.0)));
    if high.1 <= 0.0 || high.1 <= -0.1 * first && derivative(0.5) <= 0.25 * first {
        return 1.0;
    }
    for round in 0..200 {
        // The secant and the middle take turns. Until `low` moves, the middle is a tenth.
        let middle = if low.0 == 0.0 { 0.1 } else { 0.5 };
        let secant = low.1 / (low.1 - high.1);
        let t = low.0 + (high.0 - low.0) * if round % 2 == 0 && secant > 0.0 { secant } else { middle };
        let slope = derivative(t);
        *(if slope <= 0.0 { &mut low } else { &mut high }) = (t, slope);
        if slope.abs() <= -1e-3 * first || high.0 - low.0 <= 1e-4 * low.0 {
            return t;
        }
    }
    low.0
}
