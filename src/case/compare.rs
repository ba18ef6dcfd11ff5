//! Two runs held against each other, step by step.

use serde::Serialize;

use super::Iterates;

/// The first place where the runs differ. Steps and coordinates count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Mismatch {
    Value {
        step: usize,
        coordinate: usize,
        ours: f64,
        theirs: f64,
    },
    /// Their run ends before this step.
    #[serde(rename = "missing-step")]
    Missing {
        step: usize,
    },
    /// Our run ends before this step.
    #[serde(rename = "extra-step")]
    Extra {
        step: usize,
    },
}

impl Mismatch {
    pub(crate) fn step(self) -> usize {
        let (Self::Value { step, .. } | Self::Missing { step } | Self::Extra { step }) = self;
        step
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Comparison {
    pub(crate) mismatch: Option<Mismatch>,
    /// The largest |theirs − ours| / max(1, |ours|) over the steps that both have; infinite after a NaN.
    pub(crate) worst_error: f64,
}

impl Comparison {
    /// Compares iterates of equal dimension. A coordinate matches if its error is at most `tolerance`.
    pub(crate) fn of(ours: &Iterates, theirs: &[Vec<f64>], tolerance: f64) -> Self {
        let (mut mismatch, mut worst_error) = (None, 0.0_f64);
        for ((our_point, their_point), step) in ours.iter().zip(theirs).zip(1..) {
            for ((&ours, &theirs), coordinate) in our_point.iter().zip(their_point).zip(1..) {
                let error = (theirs - ours).abs() / ours.abs().max(1.0);
                let error = if error.is_nan() { f64::INFINITY } else { error };
                worst_error = worst_error.max(error);
                if error > tolerance {
                    mismatch.get_or_insert(Mismatch::Value { step, coordinate, ours, theirs });
                }
            }
        }
        let step = ours.len().min(theirs.len()) + 1;
        let by_length = if theirs.len() < ours.len() { Mismatch::Missing { step } } else { Mismatch::Extra { step } };
        Self { mismatch: mismatch.or((theirs.len() != ours.len()).then_some(by_length)), worst_error }
    }
}
