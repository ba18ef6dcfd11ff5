//! What an implementation of SAGE is given, and what it must show.

use crate::check::Penalty;
use crate::check::engine::{Halt, Outcome, Scene};
use crate::problem::Oracle;
use crate::solver::method::Method;
use crate::solver::sage::{ConvexSchedule, OnlineSchedule, Sage, Step, StrongSchedule};
use crate::{Real, Result};

/// An implementation of SAGE, for [`Verifier::sage`](crate::check::Verifier::sage).
pub trait SageSolver<T: Real> {
    /// Makes one pass through the loop, with `oracle` as G(·, ξₜ) or ∇fₜ₋₁.
    fn step(&mut self, oracle: &dyn Oracle<T>) -> Result<Step<'_, T>>;
}

/// The configuration that an instance asks of SAGE.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SageSetup<T> {
    /// The algorithm and its schedule.
    pub variant: SageVariant<T>,
    /// L.
    pub l: T,
    /// μ, which is 0 for [`SageVariant::Convex`].
    pub mu: T,
    /// ψ.
    pub psi: Penalty<T>,
    /// y₋₁ = z₋₁, or online y₁ = z₁.
    pub start: Vec<T>,
}

/// SAGE's algorithms and schedules.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SageVariant<T> {
    /// Algorithm 1 with schedule (14) from t = 0. It holds b.
    Convex(T),
    /// Algorithm 1 with schedule (16).
    Strong,
    /// Algorithm 2 from t = 2, with Theorem 3's schedule if μ = 0 and else Theorem 4's. It holds a.
    Online(T),
}

impl<T: Real> SageSolver<T> for Sage<T> {
    fn step(&mut self, oracle: &dyn Oracle<T>) -> Result<Step<'_, T>> {
        Sage::step(self, oracle)
    }
}

impl<T: Real> SageSetup<T> {
    pub(super) fn of(scene: &Scene<'_, T>) -> Outcome<Self> {
        let (variant, l, mu) = match scene.run.solver {
            Method::Sage { l, b } => (SageVariant::Convex(T::of(b)), l, 0.0),
            Method::SageStrong { l, mu } => (SageVariant::Strong, l, mu),
            Method::SageOnline { l, mu, a } => (SageVariant::Online(T::of(a)), l, mu),
            _ => return Err(Halt::NotApplicable("needs SAGE".into())),
        };
        Ok(Self { variant, l: T::of(l), mu: T::of(mu), psi: scene.psi.clone(), start: scene.start.clone() })
    }

    pub(super) fn is_online(&self) -> bool {
        matches!(self.variant, SageVariant::Online(_))
    }

    pub(super) fn reference(&self) -> Result<Box<dyn SageSolver<T>>> {
        let Self { l, mu, ref start, .. } = *self;
        Ok(Box::new(match self.variant {
            SageVariant::Convex(b) => Sage::new(ConvexSchedule::new(l, b)?, self.psi.clone(), start)?,
            SageVariant::Strong => Sage::new(StrongSchedule::new(l, mu)?, self.psi.clone(), start)?,
            SageVariant::Online(a) => Sage::online(OnlineSchedule::new(l, mu, a)?, self.psi.clone(), start)?,
        }))
    }
}
