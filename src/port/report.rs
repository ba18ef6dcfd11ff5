//! What a test found, as the data that `--json` prints.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;

use super::bounds::Bound;
use super::conventions::Conventions;
use super::judge::{Answer, Judge, Judged};
use super::offer::{Offer, Penalties};
use super::reference::Precision;
use super::shrink::Shrunk;
use crate::Result;
use crate::case::{Mismatch, Solved};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Match,
    Mismatch,
    /// The points match, and yet break a bound that should cover them.
    Violated,
}

#[derive(Serialize)]
pub(crate) struct Report {
    pub(super) solver: &'static str,
    pub(super) seed: u64,
    pub(super) precision: Precision,
    pub(crate) verdict: Verdict,
    /// The conventions under which every case matches, if any are needed.
    pub(super) convention: Option<String>,
    pub(super) cases: usize,
    pub(super) declined: usize,
    pub(super) mismatched: usize,
    pub(super) unjudged: usize,
    /// How many cases were declined with each reason.
    pub(super) reasons: BTreeMap<String, usize>,
    pub(super) accepted: Conventions,
    pub(super) nearest: Option<Nearest>,
    pub(super) covered: Covered,
    pub(crate) failure: Option<Failure>,
    pub(super) bounds: Vec<Bound>,
    pub(crate) notes: Vec<String>,
}

/// Other conventions that fit better than the accepted ones.
#[derive(Serialize)]
pub(super) struct Nearest {
    pub(super) conventions: Conventions,
    /// The cases that differ even so.
    pub(super) mismatched: usize,
}

/// What the judged cases had. Each map counts cases.
#[derive(Default, Serialize)]
pub(super) struct Covered {
    pub(super) losses: BTreeMap<String, usize>,
    pub(super) penalties: BTreeMap<String, usize>,
    pub(super) kinds: BTreeMap<String, usize>,
    pub(super) most_rows: usize,
    pub(super) most_columns: usize,
    pub(super) most_steps: usize,
    pub(super) largest_batch: usize,
    /// The cases in which the program drew its own rows.
    pub(super) own_rows: usize,
    /// The points of the matching cases, and their largest error as a share of the largest weight.
    pub(super) points: usize,
    pub(super) worst_error: f64,
    /// The losses and penalties that the solver takes, but that no judged case had.
    pub(super) missing: Vec<String>,
}

impl Covered {
    pub(super) fn of(offer: &Offer, judged: &Judged<'_>) -> Self {
        let mut covered = Self::default();
        for (answer, agreement) in &judged.matches {
            covered.add(answer, agreement.last_step);
            covered.points += agreement.points;
            covered.worst_error = covered.worst_error.max(agreement.worst_error);
        }
        judged.failures.iter().for_each(|(answer, difference)| covered.add(answer, difference.mismatch.step()));
        if let Ok(whole) = Offer::whole(offer.form) {
            let losses = whole.losses.iter().filter(|loss| !covered.losses.contains_key(&loss.to_string()));
            let penalties = whole.penalties.iter().filter(|terms| !covered.penalties.contains_key(&terms.to_string()));
            let names =
                losses.map(|loss| format!("loss {loss}")).chain(penalties.map(|terms| format!("penalty {terms}")));
            covered.missing = names.collect();
        }
        covered
    }

    fn add(&mut self, Answer { kind, case, drew_own_rows, .. }: &Answer, steps: usize) {
        *self.losses.entry(case.problem.loss.clone()).or_default() += 1;
        *self.penalties.entry(Penalties::of(case).to_string()).or_default() += 1;
        *self.kinds.entry((*kind).to_owned()).or_default() += 1;
        self.most_rows = self.most_rows.max(case.problem.rows.len());
        self.most_columns = self.most_columns.max(case.dimension());
        self.most_steps = self.most_steps.max(steps);
        self.largest_batch = case.samples.iter().map(Vec::len).fold(self.largest_batch, usize::max);
        self.own_rows += usize::from(*drew_own_rows);
    }
}

/// The smallest failing case that was found.
#[derive(Serialize)]
pub(crate) struct Failure {
    /// The conventions that our side follows in it.
    pub(super) against: Conventions,
    /// At the first step that is known to be wrong.
    #[serde(flatten)]
    pub(super) mismatch: Mismatch,
    /// The last step before it that is known to be right.
    pub(super) last_right_step: usize,
    /// With our iterates.
    pub(crate) case: Solved,
    pub(crate) file: Option<PathBuf>,
}

impl Failure {
    pub(super) fn of(Shrunk { answer, difference, .. }: &Shrunk, judge: &Judge) -> Result<Self> {
        Ok(Self {
            against: judge.conventions.clone(),
            last_right_step: difference.last_right_step,
            mismatch: difference.mismatch,
            case: Solved { case: answer.case.clone(), iterates: judge.points(&answer.case)? },
            file: None,
        })
    }
}
