//! The twin of dual-free SDCA. A step moves w only along its rows, so nothing falls behind.

use super::driver::Twin;
use crate::problem::Risk;
use crate::solver::finite_sum::SMALLER_STEP;
use crate::solver::state::zeros;
use crate::{Real, vector};

pub(super) struct Sdca<'a, T: Real> {
    risk: Risk<'a, T>,
    eta: T,
    /// ηλn.
    beta: T,
    a: Vec<T>,
    w: Vec<T>,
    /// Each sampled row's multiple in gₜ.
    shares: Vec<T>,
    reach: f64,
}

impl<'a, T: Real> Sdca<'a, T> {
    pub(super) fn new(risk: Risk<'a, T>, eta: T, lambda: T) -> Self {
        let (n, w) = (risk.data.rows(), zeros(risk.dimension()));
        Self { risk, eta, beta: eta * lambda * T::count(n), a: zeros(n), w, shares: Vec::new(), reach: 0.0 }
    }
}

impl<T: Real> Twin<T> for Sdca<'_, T> {
    const HINT: &'static str = SMALLER_STEP;

    fn advance(&mut self, rows: &[usize]) -> bool {
        let Self { risk, a, w, shares, .. } = self;
        shares.clear();
        shares.extend(rows.iter().map(|&i| (risk.slope(i, w) + a[i]) / T::count(rows.len())));
        for (&i, &share) in rows.iter().zip(&*shares) {
            let (row, multiple) = (risk.data.row(i), -self.eta * share);
            a[i] -= self.beta * share;
            row.add_to(multiple, w);
            self.reach += (multiple.abs() * vector::norm_l1(row.values)).as_f64();
        }
        true
    }

    fn reach(&self) -> f64 {
        self.reach
    }

    fn write_iterate(&self, out: &mut [T]) {
        out.copy_from_slice(&self.w);
    }

    fn row_state(&self) -> &[T] {
        &self.a
    }
}
