//! The twins of RDA.
//!
//! With Gₜ = g₁ + … + gₜ and S the soft threshold, step (6) times t gives wₜ₊₁ = S(−Gₜ, θₜ)/κₜ, where
//! θₜ = t·l1 + βₜρ and κₜ = t·l2 + βₜ. An intercept has θₜ = 0 and κₜ = βₜ. So G is all the state there is.

mod dense;
mod prefix;
mod sparse;

pub(super) use dense::DenseRda;
pub(super) use sparse::SparseRda;

use crate::Real;
use crate::problem::ElasticNet;
use crate::solver::rda::{Beta, Schedule};
use crate::vector::soft_threshold;

/// The map from −G to w at one step.
#[derive(Clone, Copy)]
struct Shrinkage {
    theta: f64,
    kappa: f64,
}

impl Shrinkage {
    /// Before the first step, when G = 0.
    const NONE: Self = Self { theta: 0.0, kappa: 1.0 };

    fn weight(self, descent: f64) -> f64 {
        soft_threshold(descent, self.theta) / self.kappa
    }
}

/// The sequences θₜ and κₜ.
pub(super) struct Sequences<T> {
    beta: Beta<T>,
    psi: ElasticNet<T>,
    rho: f64,
}

impl<T: Real> Sequences<T> {
    pub(super) fn new(beta: Beta<T>, psi: ElasticNet<T>, rho: f64) -> Self {
        Self { beta, psi, rho }
    }

    /// The shrinkage at step t of a penalised weight, and of the intercept.
    fn at(&self, t: usize) -> [Shrinkage; 2] {
        if t == 0 {
            return [Shrinkage::NONE; 2];
        }
        let [beta, l1, l2] = [self.beta.at(t), self.psi.l1, self.psi.l2].map(T::as_f64);
        let penalised = Shrinkage { theta: t as f64 * l1 + beta * self.rho, kappa: t as f64 * l2 + beta };
        [penalised, if self.psi.intercept { Shrinkage { theta: 0.0, kappa: beta } } else { Shrinkage::NONE }]
    }
}
