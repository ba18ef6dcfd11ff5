//! The two sides of a claim, step by step, on an instance worth looking at.

use super::engine::CurvePoint;
use super::instance::{Instance, stored};
use super::{Verdict, Verifier};
use crate::{Real, Result};

/// The horizon to which a stored witness is run on, and from which a curve shows a trend.
const LONG_ENOUGH: usize = 12;

impl<T: Real> Verifier<T> {
    /// The curve of the claim's stored witness. Without one, that of the random instance with the
    /// highest ratio among the long and eventful runs.
    pub(crate) fn illustrate(&self, id: &str) -> Result<Vec<CurvePoint>> {
        let examiner = self.examiner(self.entry(id)?, 1);
        let curve = |instance: &Instance| {
            Ok(examiner.examine(instance, true)?.finding.and_then(|finding| finding.curve).unwrap_or_default())
        };
        if let Some(mut witness) = stored(id)? {
            witness.instance.run.steps = witness.instance.run.steps.max(LONG_ENOUGH);
            return curve(&witness.instance);
        }
        let mut trials = self.trials(examiner.entry)?;
        trials.sort_by(|(a, _), (b, _)| b.ratio().unwrap_or(0.0).total_cmp(&a.ratio().unwrap_or(0.0)));
        let decided =
            trials.iter().filter(|(finding, _)| matches!(finding.verdict, Verdict::Holds | Verdict::Violated));
        let mut best = Vec::new();
        for witness in decided.filter_map(|(_, witness)| witness.as_ref()).take(100) {
            let points: Vec<CurvePoint> = curve(&witness.instance)?;
            if best.is_empty() || interest(&points) > interest(&best) {
                best = points;
            }
        }
        Ok(best)
    }
}

/// Whether a curve is long enough, and whether its bound moves at all.
fn interest(curve: &[CurvePoint]) -> (usize, bool) {
    let (low, high) = curve.iter().fold((f64::MAX, 0.0_f64), |(low, high), at| (low.min(at.right), high.max(at.right)));
    (curve.iter().filter(|point| point.left > 0.0).count().min(LONG_ENOUGH), high > 2.0 * low)
}
