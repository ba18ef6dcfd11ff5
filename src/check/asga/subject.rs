//! What an implementation of ASGA is given, and what it must show.

use crate::check::engine::{Halt, Outcome, Scene};
use crate::problem::ResidualOracle;
use crate::solver::asga::{Asga, StandardSchedule, Step};
use crate::solver::method::Method;
use crate::{Real, Result};

/// An implementation of ASGA, for [`Verifier::asga`](crate::check::Verifier::asga).
pub trait AsgaSolver<T: Real> {
    /// Runs lines 2 to 7 on the sample that `oracle` holds.
    fn step(&mut self, oracle: &dyn ResidualOracle<T>) -> Result<Step<'_, T>>;
}

/// The configuration that an instance asks of ASGA: the schedule αₖ = (p + 1)/(k + p),
/// βₖ = αₖ/(2M), λₖ = ck/(2M(k + 1)), which is (2.7) if p = c = 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AsgaSetup<T> {
    /// M.
    pub m: T,
    /// p.
    pub p: T,
    /// c.
    pub c: T,
    /// θ₀.
    pub start: Vec<T>,
}

impl<T: Real> AsgaSolver<T> for Asga<T> {
    fn step(&mut self, oracle: &dyn ResidualOracle<T>) -> Result<Step<'_, T>> {
        Asga::step(self, oracle)
    }
}

impl<T: Real> AsgaSetup<T> {
    /// Whether the schedule is the paper's own, (2.7).
    pub fn is_printed_schedule(&self) -> bool {
        self.p == T::one() && self.c == T::one()
    }

    pub(super) fn of(scene: &Scene<'_, T>) -> Outcome<Self> {
        let Method::Asga(given) = scene.run.solver else { return Err(Halt::NotApplicable("needs ASGA".into())) };
        let or_one = |value: Option<f64>| T::of(value.unwrap_or(1.0));
        Ok(Self { m: T::of(given.m), p: or_one(given.p), c: or_one(given.c), start: scene.start.clone() })
    }

    pub(super) fn reference(&self) -> Result<Box<dyn AsgaSolver<T>>> {
        Ok(Box::new(Asga::new(StandardSchedule::general(self.m, self.p, self.c)?, &self.start)?))
    }
}
