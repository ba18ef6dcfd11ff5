//! Tests a port of a solver, which is another program, on many cases.

mod bounds;
mod cases;
pub(crate) mod conventions;
mod diagnosis;
mod judge;
mod offer;
mod probe;
mod process;
mod program;
mod reference;
mod reply;
mod report;
mod shrink;
mod text;

use std::collections::BTreeMap;

use self::conventions::Conventions;
use self::judge::{Answer, Judge, Judged};
pub(crate) use self::offer::{Offer, Penalties};
pub(crate) use self::process::Process;
pub(crate) use self::program::{Attached, Program};
pub(crate) use self::reference::Precision;
use self::reply::Reply;
use self::report::{Covered, Failure};
pub(crate) use self::report::{Report, Verdict};
use crate::case::Case;
use crate::{Error, Result};

/// What is to be tested.
pub(crate) struct Test {
    pub(crate) offer: Offer,
    /// The conventions that the program is held to.
    pub(crate) accepted: Conventions,
    pub(crate) precision: Precision,
    pub(crate) seed: u64,
    pub(crate) cases: Cases,
}

pub(crate) enum Cases {
    Random(usize),
    Given(Box<Case>),
}

impl Test {
    /// Puts the cases to the `program`, and calls `tick` after each.
    pub(crate) fn run(&self, program: &mut dyn Program, tick: &dyn Fn()) -> Result<Report> {
        let judge = Judge { conventions: self.accepted.clone(), precision: self.precision };
        let (answers, declined) = self.collect(&judge, program, tick)?;
        let judged = judge.all(&answers)?;
        if judged.failures.is_empty() && judged.matches.is_empty() {
            return Err(nothing_to_judge(answers.len(), &declined));
        }

        let nearest = diagnosis::nearest(self.offer.form, &judge, &answers, &judged)?;
        let mut report = self.report(&answers, declined, &judged, nearest.as_ref());
        // What the nearest conventions leave unexplained is the more likely bug.
        let (judge, judged) = match &nearest {
            Some((other, left)) if !left.failures.is_empty() => (other, left),
            _ => (&judge, &judged),
        };
        // A program that breaks down from here on must not hide a mismatch that is already found.
        let mut trouble = None;
        if let Some(shrunk) = shrink::shrink(&judged.failures, &self.offer, judge, program)? {
            report.failure = Some(Failure::of(&shrunk, judge)?);
            trouble = shrunk.trouble;
        }
        if trouble.is_none() {
            match self.conclude(program, &answers) {
                Ok(bounds) => report.bounds = bounds,
                Err(error) if report.failure.is_some() => trouble = Some(error),
                Err(error) => return Err(error),
            }
        }
        report.notes.extend(trouble.map(|error| format!("the test ended early: {error}")));
        report.notes.extend(diagnosis::advice(judge, judged));
        if let (Cases::Given(_), [answer]) = (&self.cases, &answers[..]) {
            report.notes.extend(diagnosis::uncertain_steps(judge, &answer.case)?);
        }
        if report.failure.is_none() && self.accepted.are_covered() && report.bounds.iter().any(|b| b.is_violated()) {
            report.verdict = Verdict::Violated;
        }
        Ok(report)
    }

    /// The answers, and how many cases were declined for each reason.
    fn collect(
        &self,
        judge: &Judge,
        program: &mut dyn Program,
        tick: &dyn Fn(),
    ) -> Result<(Vec<Answer>, BTreeMap<String, usize>)> {
        let (mut answers, mut declined) = (Vec::new(), BTreeMap::new());
        for index in 0..self.count() {
            let (kind, case) = match &self.cases {
                Cases::Random(_) => cases::draw(&self.offer, judge, self.seed, index)?,
                Cases::Given(case) => ("given", Case::clone(case)),
            };
            match program.ask(&case)? {
                Reply::Declined(why) => *declined.entry(why).or_default() += 1,
                Reply::Shown(shown) => answers.push(Answer::new(kind, case, shown)),
            }
            tick();
        }
        Ok((answers, declined))
    }

    /// Checks the bounds on the program's points, and lets it exit.
    fn conclude(&self, program: &mut dyn Program, answers: &[Answer]) -> Result<Vec<bounds::Bound>> {
        let follows_our_rows = !answers.iter().any(|answer| answer.drew_own_rows);
        let is_wanted = follows_our_rows && matches!(self.cases, Cases::Random(_));
        let bound = if is_wanted { bounds::check(self, program)? } else { None };
        program.finish().map(|()| Vec::from_iter(bound))
    }

    pub(crate) fn count(&self) -> usize {
        if let Cases::Random(count) = self.cases { count } else { 1 }
    }

    fn report(
        &self,
        answers: &[Answer],
        reasons: BTreeMap<String, usize>,
        judged: &Judged<'_>,
        nearest: Option<&(Judge, Judged<'_>)>,
    ) -> Report {
        let has_matched = judged.failures.is_empty();
        let followed = match nearest {
            Some((other, left)) => left.failures.is_empty().then_some(&other.conventions),
            None => has_matched.then_some(&self.accepted),
        };
        Report {
            solver: self.offer.form,
            seed: self.seed,
            precision: self.precision,
            verdict: if has_matched { Verdict::Match } else { Verdict::Mismatch },
            convention: followed.and_then(Conventions::name),
            cases: self.count(),
            declined: self.count() - answers.len(),
            mismatched: judged.failures.len(),
            unjudged: answers.len() - judged.matches.len() - judged.failures.len(),
            reasons,
            accepted: self.accepted.clone(),
            nearest: nearest.map(|(other, left)| report::Nearest {
                conventions: other.conventions.clone(),
                mismatched: left.failures.len(),
            }),
            covered: Covered::of(&self.offer, nearest.map_or(judged, |(_, left)| left)),
            failure: None,
            bounds: Vec::new(),
            notes: Vec::new(),
        }
    }
}

fn nothing_to_judge(answered: usize, declined: &BTreeMap<String, usize>) -> Error {
    let cause = match declined.iter().max_by_key(|(_, count)| **count) {
        Some((why, _)) if answered == 0 => format!("declined every case, most often with {why:?}"),
        _ => "showed no point, or only ones that rounding could decide".to_owned(),
    };
    Error::Unsupported(format!("nothing was tested: the program {cause}"))
}
