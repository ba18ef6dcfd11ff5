//! What an implementation of AdaGrad or SADAGRAD is given, and what it must show.

use crate::check::engine::{Halt, Outcome, Scene};
use crate::problem::{ElasticNet, Oracle};
use crate::solver::adagrad::{Adagrad, Step};
use crate::solver::method::Method;
use crate::solver::sadagrad::{Sadagrad, Schedule};
use crate::{Real, Result};

/// An implementation of AdaGrad or SADAGRAD, for [`Verifier::sadagrad`](crate::check::Verifier::sadagrad).
pub trait SadagradSolver<T: Real> {
    /// Makes one step of AdaGrad, or returns `None` once the last stage has ended.
    fn step(&mut self, oracle: &dyn Oracle<T>) -> Result<Option<Step<'_, T>>>;
}

/// The configuration that an instance asks of AdaGrad or SADAGRAD.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SadagradSetup<T> {
    /// One run of AdaGrad, or stages of it.
    pub variant: SadagradVariant<T>,
    /// Whether the inner loop is Algorithm 3 and not Algorithm 1.
    pub proximal: bool,
    /// The γ of H₀ = γI.
    pub gamma: T,
    /// φ with the domain Ω. Unless `proximal` both of its weights are 0, as the oracle covers F.
    pub phi: ElasticNet<T>,
    /// w₀.
    pub start: Vec<T>,
}

/// AdaGrad alone, or SADAGRAD.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SadagradVariant<T> {
    /// AdaGrad for as long as it is stepped, never ending a stage. It holds η.
    Adagrad(T),
    /// Algorithm 2, 4 or 5.
    Staged(SadagradStages<T>),
}

/// The parameters of SADAGRAD's stages.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SadagradStages<T> {
    /// θ.
    pub theta: T,
    /// λ, or λ₁ if there are several calls.
    pub lambda: T,
    /// ε₀.
    pub epsilon_0: T,
    /// ε.
    pub epsilon: T,
    /// G, which only the proximal form uses.
    pub lipschitz: T,
    /// S, which is 1 without restarts.
    pub calls: usize,
    /// τ.
    pub tau: T,
}

impl<T: Real> SadagradSolver<T> for Adagrad<T> {
    fn step(&mut self, oracle: &dyn Oracle<T>) -> Result<Option<Step<'_, T>>> {
        Adagrad::step(self, oracle).map(Some)
    }
}

impl<T: Real> SadagradSolver<T> for Sadagrad<T> {
    fn step(&mut self, oracle: &dyn Oracle<T>) -> Result<Option<Step<'_, T>>> {
        Sadagrad::step(self, oracle)
    }
}

impl<T: Real> SadagradSetup<T> {
    pub(super) fn of(scene: &Scene<'_, T>) -> Outcome<Self> {
        let (variant, proximal, gamma) = match (scene.run.solver, scene.run.solver.stages()?) {
            (Method::Adagrad { eta, gamma }, _) => (SadagradVariant::Adagrad(T::of(eta)), false, gamma),
            (Method::AdagradProx { eta, gamma }, _) => (SadagradVariant::Adagrad(T::of(eta)), true, gamma),
            (_, Some(given)) => {
                given.schedule::<T>()?;
                let stages = SadagradStages {
                    theta: T::of(given.theta),
                    lambda: T::of(given.lambda),
                    epsilon_0: T::of(given.eps0),
                    epsilon: T::of(given.eps),
                    lipschitz: T::of(given.lipschitz.unwrap_or(0.0)),
                    calls: given.calls.unwrap_or(1),
                    tau: T::of(given.tau.unwrap_or(1.0)),
                };
                (SadagradVariant::Staged(stages), given.lipschitz.is_some(), given.gamma)
            }
            _ => return Err(Halt::NotApplicable("needs AdaGrad or SADAGRAD".into())),
        };
        let phi = scene.psi.as_elastic_net().unwrap_or(ElasticNet::none());
        Ok(Self { variant, proximal, gamma: T::of(gamma), phi, start: scene.start.clone() })
    }

    pub(super) fn stages(&self) -> Outcome<SadagradStages<T>> {
        match self.variant {
            SadagradVariant::Staged(stages) => Ok(stages),
            SadagradVariant::Adagrad(_) => Err(Halt::NotApplicable("needs SADAGRAD".into())),
        }
    }

    pub(super) fn reference(&self) -> Result<Box<dyn SadagradSolver<T>>> {
        let Self { gamma, phi, ref start, .. } = *self;
        Ok(match self.variant {
            SadagradVariant::Adagrad(eta) if self.proximal => Box::new(Adagrad::proximal(eta, gamma, phi, start)?),
            SadagradVariant::Adagrad(eta) => Box::new(Adagrad::new(eta, gamma, phi.domain(), start)?),
            SadagradVariant::Staged(SadagradStages { theta, lambda, epsilon_0, epsilon, lipschitz, calls, tau }) => {
                let schedule = Schedule::new(theta, lambda, epsilon_0, epsilon)?.restarted(calls, tau)?;
                Box::new(if self.proximal {
                    Sadagrad::proximal(schedule, gamma, lipschitz, phi, start)?
                } else {
                    Sadagrad::new(schedule, gamma, phi.domain(), start)?
                })
            }
        })
    }
}
