//! Turns comparisons into a verdict. Rounding slack is decided here and nowhere else.

use super::finding::CurvePoint;
use super::{Comparison, Constant, Finding, Halt, Interval, Outcome};
use crate::check::{Evidence, Verdict};
use crate::{Real, vector};

/// Slack, in roundings of the largest term. It covers a few dozen operations with room to spare.
const ROUNDINGS: f64 = 128.0;

/// How far the two sides of a relation between terms of magnitude `size` may differ by rounding.
pub(super) fn slack<T: Real>(size: T) -> T {
    T::of(ROUNDINGS) * (T::rounding() * size.abs() + T::min_positive_value())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::check) enum Origin {
    Derived,
    Measured,
}

/// A [`Finding`] in the making.
#[derive(Clone, Debug)]
pub(in crate::check) struct Tally(Finding);

impl Tally {
    pub(in crate::check) fn new(keep_curve: bool) -> Self {
        Self(Finding {
            verdict: Verdict::Holds,
            evidence: Evidence::Pathwise,
            comparisons: 0,
            worst: None,
            first_violation: None,
            constants: Vec::new(),
            remark: None,
            curve: keep_curve.then(Vec::new),
        })
    }

    /// Checks left ≤ right, where `size` bounds the terms that were added up to give them.
    pub(in crate::check) fn at_most<T: Real>(
        &mut self,
        step: usize,
        relation: &'static str,
        left: impl Into<Interval<T>>,
        right: impl Into<Interval<T>>,
        size: T,
    ) {
        let (left, right) = (left.into(), right.into());
        let size = size + left.point.abs() + right.point.abs();
        let slack = slack(size);
        let verdict = if !right.point.is_finite() || (left.point.is_finite() && !slack.is_finite()) {
            Verdict::Inconclusive
        } else if !left.point.is_finite() || left.low > right.high + slack {
            Verdict::Violated
        } else if left.high <= right.low + slack {
            Verdict::Holds
        } else {
            Verdict::Inconclusive
        };
        let room = right.point + slack;
        let ratio = if room > T::zero() { left.point / room } else { T::one() + (left.point - room) / size };
        let ratio = if right.point.is_finite() { ratio } else { T::zero() };
        let (left, right, ratio) = (left.point.as_f64(), right.point.as_f64(), printable(ratio.as_f64()));
        self.plot(CurvePoint { relation, step, left, right: room.as_f64(), identity: false, ratio });
        self.record(verdict, Comparison { relation, step, coordinate: None, left, right, ratio });
    }

    /// Checks Σ left ≤ Σ right. Negative terms change sides, so that the ratio compares like with like.
    pub(in crate::check) fn terms_at_most<T: Real>(
        &mut self,
        step: usize,
        relation: &'static str,
        left: &[T],
        right: &[T],
        size: T,
    ) {
        let side = |own: &[T], other: &[T]| {
            let (kept, moved) = (own.iter().copied(), other.iter().map(|&term| -term));
            vector::sum(kept.chain(moved).filter(|&term| term.is_nan() || term > T::zero()))
        };
        self.at_most(step, relation, side(left, right), side(right, left), size);
    }

    /// Checks leftⱼ = right(j) for every coordinate, where `size` bounds the terms on the right.
    pub(in crate::check) fn equal<T: Real>(
        &mut self,
        step: usize,
        relation: &'static str,
        left: &[T],
        right: &dyn Fn(usize) -> T,
        size: T,
    ) {
        let (mut furthest, mut distance) = (0, T::zero());
        for (j, &left) in left.iter().enumerate() {
            let difference = (left - right(j)).abs();
            if difference.is_nan() || difference > distance {
                (furthest, distance) = (j, difference);
            }
        }
        let Some(&left) = left.get(furthest) else { return };
        let right = right(furthest);
        let size = size + right.abs();
        let slack = slack(size);
        let verdict = match () {
            () if left.is_finite() && !slack.is_finite() => Verdict::Inconclusive,
            () if distance <= slack && left.is_finite() => Verdict::Holds,
            () => Verdict::Violated,
        };
        let ratio = printable(((size + distance) / (size + slack)).as_f64());
        let (difference, allowed) = (distance.as_f64(), slack.as_f64());
        self.plot(CurvePoint {
            relation,
            step,
            left: difference,
            right: allowed,
            identity: true,
            ratio: difference / allowed,
        });
        let (left, right) = (left.as_f64(), right.as_f64());
        self.record(verdict, Comparison { relation, step, coordinate: Some(furthest + 1), left, right, ratio });
    }

    fn record(&mut self, verdict: Verdict, comparison: Comparison) {
        let finding = &mut self.0;
        finding.comparisons += 1;
        if verdict == Verdict::Violated && finding.first_violation.is_none() {
            finding.first_violation = Some(comparison.clone());
        }
        if (verdict, Some(comparison.ratio)) > (finding.verdict, finding.ratio()) {
            (finding.verdict, finding.worst) = (verdict, Some(comparison));
        }
    }

    fn plot(&mut self, point: CurvePoint) {
        let Some(curve) = &mut self.0.curve else { return };
        match curve.last_mut().filter(|last| last.step == point.step) {
            Some(last) if point.ratio > last.ratio => *last = point,
            Some(_) => {}
            None => curve.push(point),
        }
    }

    /// Notes a constant of the bound, in place of any earlier value.
    pub(in crate::check) fn constant<T: Real>(&mut self, name: &'static str, value: T, origin: Origin) {
        let constant = Constant { name, value: value.as_f64(), measured: origin == Origin::Measured };
        match self.0.constants.iter_mut().find(|known| known.name == name) {
            Some(known) => *known = constant,
            None => self.0.constants.push(constant),
        }
    }

    pub(in crate::check) fn evidence(&mut self, evidence: Evidence) {
        self.0.evidence = evidence;
    }

    pub(in crate::check) fn is_from_trials(&self) -> bool {
        self.0.evidence == Evidence::StudentT
    }

    pub(in crate::check) fn verdict(&self) -> Verdict {
        self.0.verdict
    }

    /// The finding, or `None` if the implementation declined the instance.
    pub(in crate::check) fn finish(self, outcome: Outcome) -> crate::Result<Option<Finding>> {
        let finding = self.0;
        let (verdict, remark) = match outcome {
            Err(Halt::Invalid(error)) => return Err(error),
            Err(Halt::Declined) => return Ok(None),
            // What happens after a violation cannot undo it.
            _ if finding.verdict == Verdict::Violated => return Ok(Some(finding)),
            Err(Halt::NotApplicable(why)) => {
                return Ok(Some(Finding { verdict: Verdict::NotApplicable, remark: Some(why), ..Self::new(false).0 }));
            }
            Err(Halt::Inconclusive(why)) => (Verdict::Inconclusive, why),
            Err(Halt::Broken(why)) => (Verdict::Violated, why),
            Ok(()) if finding.comparisons == 0 => (Verdict::Inconclusive, "nothing was compared".to_owned()),
            Ok(()) if finding.worst.as_ref().is_some_and(|worst| !worst.right.is_finite()) => {
                (Verdict::Inconclusive, "the bound is not a finite number".to_owned())
            }
            Ok(()) if finding.verdict == Verdict::Inconclusive => {
                (Verdict::Inconclusive, "the interval straddles the bound".to_owned())
            }
            Ok(()) => return Ok(Some(finding)),
        };
        Ok(Some(Finding { verdict, remark: Some(remark), ..finding }))
    }
}

/// A ratio that JSON can carry: NaN and infinity become the largest number, and negatives 0.
fn printable(ratio: f64) -> f64 {
    if ratio.is_nan() { f64::MAX } else { ratio.clamp(0.0, f64::MAX) }
}

#[cfg(test)]
mod tests;
