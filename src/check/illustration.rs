//! The two sides of a claim, step by step, on an instance worth looking at.

use super::engine::CurvePoint;
use super::instance::{Instance, stored};
use super::{Verdict, Verifier};
use crate::{Real, Result};

/// The horizon to which a stored witness is run on, and from which a curve shows a trend.
const LONG_ENOUGH: usize = 12;

impl<T: Real> Verifier<T> {
    /// The curve of the claim's stored witness. Without one, that of the random instance with the
    /// highest ratio among the long runs.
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
        let mut longest = Vec::new();
        for witness in decided.filter_map(|(_, witness)| witness.as_ref()).take(40) {
            let points: Vec<CurvePoint> = curve(&witness.instance)?;
            let visible =
                |points: &[CurvePoint]| points.iter().filter(|point| point.left > 0.0).count().min(LONG_ENOUGH);
            if longest.is_empty() || visible(&points) > visible(&longest) {
                longest = points;
            }
        }
        Ok(longest)
    }
}
