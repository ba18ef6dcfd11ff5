//! What an implementation of RDA is given, and what it must show.

use crate::check::Penalty;
use crate::check::engine::{Halt, Outcome, Scene, assume};
use crate::problem::Oracle;
use crate::solver::method::{Method, StrongBeta};
use crate::solver::rda::{Beta, Euclidean, Proportional, Rda, Step};
use crate::{Error, Real, Result};

/// An implementation of RDA, for [`Verifier::rda`](crate::check::Verifier::rda).
pub trait RdaSolver<T: Real> {
    /// Makes one pass through the loop, with `oracle` as ∂fₜ.
    fn step(&mut self, oracle: &dyn Oracle<T>) -> Result<Step<'_, T>>;
}

/// The configuration that an instance asks of RDA.
///
/// With [`RdaVariant::Sqrt`] and an elastic net, h(w) = ½‖w − centre‖² + ρ‖w‖₁. Otherwise h = Ψ/σ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RdaSetup<T> {
    /// The sequence {βₜ}.
    pub variant: RdaVariant<T>,
    /// Ψ: an elastic net with its domain, or a KL divergence.
    pub psi: Penalty<T>,
    /// σ, the modulus of Ψ.
    pub sigma: T,
    /// ρ.
    pub rho: T,
    /// The centre of h. It is 0 unless Ψ is only a constraint.
    pub centre: Vec<T>,
    /// w₁ = w₀, the minimiser of h.
    pub start: Vec<T>,
}

/// RDA's sequences {βₜ}.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RdaVariant<T> {
    /// γ√t. It holds γ.
    Sqrt(T),
    /// σ.
    Constant,
    /// σ(1 + ln t).
    Log,
    /// 0.
    Zero,
}

impl<T: Real> RdaSolver<T> for Rda<T> {
    fn step(&mut self, oracle: &dyn Oracle<T>) -> Result<Step<'_, T>> {
        Rda::step(self, oracle)
    }
}

impl<T: Real> RdaSetup<T> {
    pub(super) fn of(scene: &Scene<'_, T>) -> Outcome<Self> {
        let (variant, rho) = match scene.run.solver {
            Method::Rda { gamma, rho } => (RdaVariant::Sqrt(T::of(gamma)), rho),
            Method::RdaStrong { beta: StrongBeta::Constant } => (RdaVariant::Constant, 0.0),
            Method::RdaStrong { beta: StrongBeta::Log } => (RdaVariant::Log, 0.0),
            Method::RdaStrong { beta: StrongBeta::Zero } => (RdaVariant::Zero, 0.0),
            _ => return Err(Halt::NotApplicable("needs RDA".into())),
        };
        let (psi, start) = (scene.psi.clone(), scene.start.clone());
        let centre = if scene.run.start.is_some() { start.clone() } else { scene.zeros() };
        let setup = Self { variant, sigma: psi.modulus(), psi, rho: T::of(rho), centre, start };
        let only_a_constraint = scene.terms.l1 == 0.0 && setup.sigma.is_zero() && rho == 0.0 && setup.is_euclidean();
        assume(scene.run.start.is_none() || only_a_constraint, "w₀ to minimise both h and Ψ")?;
        assume(rho == 0.0 || setup.is_euclidean(), "ρ = 0 on the simplex")?;
        Ok(setup)
    }

    /// Whether h is the Euclidean one, and not Ψ/σ.
    pub(super) fn is_euclidean(&self) -> bool {
        matches!(self.variant, RdaVariant::Sqrt(_)) && self.psi.as_elastic_net().is_some()
    }

    pub(super) fn reference(&self) -> Result<Box<dyn RdaSolver<T>>> {
        let beta = match self.variant {
            RdaVariant::Sqrt(gamma) => Beta::sqrt(gamma)?,
            RdaVariant::Constant => Beta::constant(self.sigma)?,
            RdaVariant::Log => Beta::log(self.sigma)?,
            RdaVariant::Zero => Beta::zero(),
        };
        let d = self.start.len();
        Ok(Box::new(match (self.psi.as_elastic_net(), self.psi.as_kl()) {
            (_, Some(kl)) => Rda::new(kl.clone(), beta, d)?,
            (Some(net), _) if !self.is_euclidean() => Rda::new(Proportional::new(net)?, beta, d)?,
            (Some(net), _) if self.centre.iter().all(|c| c.is_zero()) => {
                Rda::new(Euclidean::new(net, self.rho)?, beta, d)?
            }
            (Some(net), _) => Rda::new(Euclidean::centred(net.domain(), &self.centre)?, beta, d)?,
            (None, None) => return Err(Error::Unsupported("RDA takes an elastic net or a KL divergence".into())),
        }))
    }
}
