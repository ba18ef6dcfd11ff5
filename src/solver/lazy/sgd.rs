//! The twin of SGD and FOBOS: no drift, and a step size that may change.

use super::driver::Twin;
use super::weights::{Move, Weights};
use crate::Real;
use crate::problem::{ElasticNet, Risk};
use crate::solver::finite_sum::{SMALLER_STEP, StepSize};

pub(super) struct Sgd<'a, T: Real> {
    step_size: StepSize<T>,
    t: usize,
    weights: Weights<'a, T>,
}

impl<'a, T: Real> Sgd<'a, T> {
    /// The ℓ₂² term of `risk` enters by its gradient, and `psi` by its prox map.
    pub(super) fn new(risk: Risk<'a, T>, step_size: StepSize<T>, psi: ElasticNet<T>) -> Self {
        Self { step_size, t: 0, weights: Weights::new(risk, step_size.at(1).as_f64(), risk.terms.l2, psi) }
    }
}

impl<T: Real> Twin<T> for Sgd<'_, T> {
    const HINT: &'static str = SMALLER_STEP;

    fn advance(&mut self, rows: &[usize]) -> bool {
        self.t += 1;
        let (eta, share) = (self.step_size.at(self.t).as_f64(), 1.0 / rows.len() as f64);
        self.weights.step(eta, rows, |i, slope| Move { i, kick: share * slope.as_f64(), drift: 0.0 });
        true
    }

    fn reach(&self) -> f64 {
        self.weights.reach()
    }

    fn write_iterate(&self, out: &mut [T]) {
        self.weights.write(out);
    }
}
