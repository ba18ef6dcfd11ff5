//! Turns comparisons into a verdict. Rounding slack is decided here and nowhere else.

use std::fmt;

use serde::Serialize;

use super::Interval;
use crate::check::{Evidence, Verdict};
use crate::{Error, Real, vector};

/// Slack, in roundings of the largest term. It covers a few dozen operations with room to spare.
const ROUNDINGS: f64 = 128.0;

/// How far the two sides of a relation between terms of magnitude `size` may differ by rounding.
fn slack<T: Real>(size: T) -> T {
    T::of(ROUNDINGS) * (T::rounding() * size.abs() + T::min_positive_value())
}

/// One evaluated inequality or identity.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// What was compared, as "left ≤ right" or "left = right".
    pub relation: &'static str,
    /// The number of solver steps taken, from 1.
    pub step: usize,
    /// For an identity between vectors, the coordinate, from 1.
    pub coordinate: Option<usize>,
    /// The left side.
    pub left: f64,
    /// The right side.
    pub right: f64,
    /// left/(right + slack). For an identity, (size + |left − right|)/(size + slack).
    pub ratio: f64,
}

/// A constant that a bound used.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Constant {
    /// The paper's symbol.
    pub name: &'static str,
    /// Its value at the last step.
    pub value: f64,
    /// Whether it was measured on the run, and not derived from the problem beforehand.
    pub measured: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::check) enum Origin {
    Derived,
    Measured,
}

/// Why a checker stopped before its horizon.
#[derive(Debug)]
pub(in crate::check) enum Halt {
    /// The named assumption fails.
    NotApplicable(String),
    /// The implementation under test does not offer this configuration.
    Declined,
    Inconclusive(String),
    /// The solver broke the algorithm's outline, in a way that has no two sides.
    Broken(String),
    /// The instance itself is malformed.
    Invalid(Error),
}

pub(in crate::check) type Outcome<V = ()> = Result<V, Halt>;

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        match error {
            Error::Diverged { step, .. } => Self::Inconclusive(format!("the run overflowed at step {step}")),
            other => Self::Invalid(other),
        }
    }
}

pub(in crate::check) fn assume(holds: bool, assumption: &str) -> Outcome {
    if holds { Ok(()) } else { Err(Halt::NotApplicable(format!("needs {assumption}"))) }
}

/// Assumes `small` ≤ `large` up to rounding.
pub(in crate::check) fn assume_at_most<T: Real>(small: T, large: T, assumption: &str) -> Outcome {
    if small <= large + slack(large) {
        return Ok(());
    }
    Err(Halt::NotApplicable(format!("needs {assumption}, but {:.4e} > {:.4e}", small.as_f64(), large.as_f64())))
}

/// Refuses a record unless each of its vectors has `dimension` finite entries.
pub(in crate::check) fn shaped<T: Real>(step: usize, vectors: &[&[T]], dimension: usize) -> Outcome {
    let fault = |vector: &&[T]| match vector.len() {
        length if length != dimension => Some(format!("a vector of {length} entries, not {dimension}")),
        _ => (!vector::all_finite(vector)).then(|| "a number that is not finite".to_owned()),
    };
    vectors.iter().find_map(fault).map_or(Ok(()), |fault| Err(Halt::Broken(format!("step {step} shows {fault}"))))
}

/// The tightest comparison of one step, with the slack in `right`. For an identity: the difference and the slack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CurvePoint {
    pub(crate) relation: &'static str,
    pub(crate) step: usize,
    pub(crate) left: f64,
    pub(crate) right: f64,
    pub(crate) identity: bool,
    ratio: f64,
}

/// The result of one claim on one instance.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub(crate) verdict: Verdict,
    pub(crate) evidence: Evidence,
    pub(crate) comparisons: usize,
    /// The comparison with the highest ratio among those of the gravest verdict.
    pub(crate) worst: Option<Comparison>,
    pub(crate) first_violation: Option<Comparison>,
    pub(crate) constants: Vec<Constant>,
    pub(crate) remark: Option<String>,
    /// Kept only on request, since it grows with the horizon.
    pub(crate) curve: Option<Vec<CurvePoint>>,
}

impl Finding {
    pub(crate) fn ratio(&self) -> Option<f64> {
        self.worst.as_ref().map(|worst| worst.ratio)
    }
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

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "step {}", self.step)?;
        if let Some(coordinate) = self.coordinate {
            write!(f, ", coordinate {coordinate}")?;
        }
        write!(f, ": {}; left side {:.9e}, right side {:.9e}", self.relation, self.left, self.right)
    }
}

#[cfg(test)]
mod tests;
