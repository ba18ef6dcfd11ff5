//! A quantity known only within limits.

use std::ops::{Add, Mul};

use crate::Real;

/// A best estimate between two limits. The operations keep order, so factors must be non-negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::check) struct Interval<T> {
    pub(in crate::check) low: T,
    pub(in crate::check) point: T,
    pub(in crate::check) high: T,
}

impl<T: Real> Interval<T> {
    pub(in crate::check) fn exact(value: T) -> Self {
        Self { low: value, point: value, high: value }
    }

    /// Raises the upper limit by `width`, as the optimum's bracket does to an error.
    pub(in crate::check) fn widened_upwards(self, width: T) -> Self {
        Self { high: self.high + width, ..self }
    }

    pub(in crate::check) fn max(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), point: self.point.max(other.point), high: self.high.max(other.high) }
    }
}

impl<T: Real> From<T> for Interval<T> {
    fn from(value: T) -> Self {
        Self::exact(value)
    }
}

impl<T: Real> Add for Interval<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { low: self.low + other.low, point: self.point + other.point, high: self.high + other.high }
    }
}

impl<T: Real> Mul<T> for Interval<T> {
    type Output = Self;

    fn mul(self, factor: T) -> Self {
        Self { low: self.low * factor, point: self.point * factor, high: self.high * factor }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_limit_is_carried_on_its_own() {
        let (a, b) = (Interval { low: 1.0, point: 2.0, high: 7.0 }, Interval { low: 0.0, point: 3.0, high: 4.0 });
        assert_eq!(a.widened_upwards(1.0), Interval { low: 1.0, point: 2.0, high: 8.0 });
        assert_eq!(a.max(b), Interval { low: 1.0, point: 3.0, high: 7.0 });
        assert_eq!(a * 3.0 + b, Interval { low: 3.0, point: 9.0, high: 25.0 });
    }
}
