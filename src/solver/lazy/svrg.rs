//! The twin of SVRG: the drift is the full gradient at the snapshot.

use super::driver::Twin;
use super::weights::{Move, Weights};
use crate::Real;
use crate::problem::{ElasticNet, Risk};
use crate::solver::finite_sum::{GradientTable, SMALLER_STEP};
use crate::solver::state::zeros;

pub(super) struct Svrg<'a, T: Real> {
    risk: Risk<'a, T>,
    eta: f64,
    inner: usize,
    t: usize,
    /// w̃, and its gradients.
    point: Vec<T>,
    snapshot: GradientTable<T>,
    weights: Weights<'a, T>,
}

impl<'a, T: Real> Svrg<'a, T> {
    pub(super) fn new(risk: Risk<'a, T>, eta: f64, inner: usize, psi: ElasticNet<T>) -> Self {
        let (point, snapshot) = (zeros(risk.dimension()), GradientTable::zero(&risk));
        Self { risk, eta, inner, t: 0, point, snapshot, weights: Weights::new(risk, T::zero(), psi) }
    }
}

impl<T: Real> Twin<T> for Svrg<'_, T> {
    const HINT: &'static str = SMALLER_STEP;

    fn advance(&mut self, rows: &[usize]) -> bool {
        if self.t.is_multiple_of(self.inner) {
            self.weights.write(&mut self.point);
            self.snapshot.refill(&self.risk, &self.point);
            self.weights.replace_drift(&self.snapshot.mean);
        }
        self.t += 1;
        let (stored, share) = (&self.snapshot.slopes, 1.0 / rows.len() as f64);
        self.weights.step(self.eta, rows, |i, slope| Move {
            i,
            kick: share * (slope - stored[i]).as_f64(),
            drift: 0.0,
        });
        true
    }

    fn reach(&self) -> f64 {
        self.weights.reach()
    }

    fn write_iterate(&self, out: &mut [T]) {
        self.weights.write(out);
    }

    fn row_state(&self) -> &[T] {
        &self.snapshot.slopes
    }
}
