//! The constants in a bound, such as D² or σ²: derived beforehand, or measured on the run.

use super::{Outcome, Run};
use crate::Real;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Derived,
    Measured,
}

type Observer<'c, T> = Box<dyn Fn(&Run<'_, T>) -> Outcome<T> + Sync + 'c>;

/// A constant that a bound must not fall with.
pub(crate) struct BoundConstant<'c, T: Real> {
    pub(super) name: &'static str,
    /// Its value before the first step.
    pub(super) least: T,
    /// Whether the true constant may be larger than what is measured, so that no violation can rest on it.
    pub(super) is_lower_bound: bool,
    observer: Option<Observer<'c, T>>,
}

impl<'c, T: Real> BoundConstant<'c, T> {
    pub(crate) fn derived(name: &'static str, value: T) -> Self {
        Self { name, least: value, is_lower_bound: false, observer: None }
    }

    /// The largest value that `observe` has had so far, or in a rate its largest mean. Between
    /// [checkpoints](Run::is_checkpoint), a rate may observe anything with a mean at least as large.
    pub(crate) fn measured(name: &'static str, observe: impl Fn(&Run<'_, T>) -> Outcome<T> + Sync + 'c) -> Self {
        Self { name, least: T::zero(), is_lower_bound: false, observer: Some(Box::new(observe)) }
    }

    /// A 0 that the report leaves out, for a term that this bound does not have.
    pub(crate) fn unused() -> Self {
        Self::derived("", T::zero())
    }

    pub(crate) fn at_least(self, least: T) -> Self {
        Self { least, ..self }
    }

    /// For a rate whose statement bounds this quantity on every path, while only its mean is measured.
    pub(crate) fn only_from_below(self) -> Self {
        Self { is_lower_bound: true, ..self }
    }

    pub(super) fn origin(&self) -> Origin {
        if self.observer.is_some() { Origin::Measured } else { Origin::Derived }
    }

    pub(crate) fn observe(&self, run: &Run<'_, T>) -> Outcome<T> {
        self.observer.as_ref().map_or(Ok(self.least), |observe| observe(run))
    }
}

pub(super) fn any_measured<T: Real>(constants: &[BoundConstant<'_, T>]) -> bool {
    constants.iter().any(|constant| constant.origin() == Origin::Measured)
}
