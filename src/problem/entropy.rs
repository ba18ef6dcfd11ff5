//! The Kullback–Leibler divergence on the simplex.

use crate::error::{at_least_one, positive, require};
use crate::{Real, Result, vector};

/// Ψ(w) = σ Σ wⱼ ln(wⱼ/pⱼ) on the simplex. It is σ-strongly convex in the ℓ₁ norm.
#[derive(Clone, Debug)]
pub struct KlDivergence<T> {
    pub(crate) sigma: T,
    pub(crate) prior: Vec<T>,
}

impl<T: Real> KlDivergence<T> {
    /// Needs σ > 0 and a `prior` p of positive numbers that add up to 1.
    pub fn new(sigma: T, prior: &[T]) -> Result<Self> {
        at_least_one("the length of the prior", prior.len())?;
        prior.iter().try_for_each(|&p| positive("each entry of the prior", p).map(drop))?;
        let total = vector::norm_l1(prior);
        require("the sum of the prior", total, (total - T::one()).abs() < T::of(1e-5), "1")?;
        Ok(Self { sigma: positive("sigma", sigma)?, prior: prior.iter().map(|&p| p / total).collect() })
    }

    /// The weight σ.
    pub fn sigma(&self) -> T {
        self.sigma
    }

    /// The distribution p.
    pub fn prior(&self) -> &[T] {
        &self.prior
    }

    /// Ψ(w) for w on the simplex.
    pub fn value(&self, w: &[T]) -> T {
        let terms = w.iter().zip(&self.prior).filter(|(w, _)| !w.is_zero());
        self.sigma * vector::sum(terms.map(|(&w, &p)| w * (w / p).ln()))
    }

    /// Replaces `v` by the distribution proportional to pⱼ·exp(vⱼ), and returns ln Σ pⱼ·exp(vⱼ).
    pub(crate) fn tilt(&self, v: &mut [T]) -> T {
        // Subtracting the largest exponent keeps every term finite.
        let largest = v.iter().copied().reduce(T::max).unwrap_or(T::zero());
        vector::update(v, &self.prior, |v, p| p * (v - largest).exp());
        let total = vector::norm_l1(v);
        v.iter_mut().for_each(|v| *v /= total);
        largest + total.ln()
    }
}
