//! Makes a failing case as small as it can be while it still fails.

use std::ops::Range;

use super::judge::{Answer, Difference, Judge, Judgement};
use super::offer::{Offer, Penalties};
use super::program::Program;
use super::reply::Reply;
use crate::case::Case;
use crate::{Error, Result};

/// The most cases that the program is asked while shrinking, and then while the first wrong step is sought.
const MOST_TRIES: usize = 500;
const MOST_PREFIXES: usize = 40;
/// A list is cut into at most this many parts to leave out.
const MOST_PARTS: usize = 24;
/// A case with more steps, rows and columns together than this calls for a start from another failure.
const SMALL_ENOUGH: usize = 14;
const MOST_STARTS: usize = 4;

pub(super) struct Shrunk {
    pub(super) answer: Answer,
    pub(super) difference: Difference,
    /// What went wrong with the program, if that ended the shrinking.
    pub(super) trouble: Option<Error>,
}

struct Shrinker<'a> {
    answer: Answer,
    difference: Difference,
    /// A smaller case must fail by this much, so that a plain fault does not shrink to a faint one.
    least_error: f64,
    tries: usize,
    offer: &'a Offer,
    judge: &'a Judge,
    program: &'a mut dyn Program,
}

/// Shrinks the first of the `failures`, which is confirmed. If that stays large, it tries the next few.
pub(super) fn shrink(
    failures: &[(&Answer, Difference)],
    offer: &Offer,
    judge: &Judge,
    program: &mut dyn Program,
) -> Result<Option<Shrunk>> {
    let mut best: Option<Shrunk> = None;
    for &(answer, difference) in failures.iter().take(MOST_STARTS) {
        if best.is_some() && !matches!(judge.thoroughly(answer)?, Judgement::Mismatch(_)) {
            continue;
        }
        let least_error = (difference.error / 10.0).min(1e-3);
        let mut shrinker =
            Shrinker { answer: answer.clone(), difference, least_error, tries: 0, offer, judge, program };
        let trouble = shrinker.minimise().and_then(|()| shrinker.locate()).err();
        let (answer, difference) = match best {
            Some(best) if bulk(&best.answer) <= bulk(&shrinker.answer) => (best.answer, best.difference),
            _ => (shrinker.answer, shrinker.difference),
        };
        let is_final = trouble.is_some() || bulk(&answer) <= SMALL_ENOUGH;
        best = Some(Shrunk { answer, difference, trouble });
        if is_final {
            break;
        }
    }
    Ok(best)
}

fn bulk(answer: &Answer) -> usize {
    answer.size().iter().sum()
}

impl Shrinker<'_> {
    fn minimise(&mut self) -> Result<()> {
        let mut has_shrunk = true;
        while has_shrunk {
            has_shrunk = self.adopt(first_steps(&self.answer.case, self.difference.mismatch.step()))?;
            has_shrunk |= self.leave_out(|case| case.samples.len(), without_steps)?;
            has_shrunk |= self.leave_out(|case| case.problem.rows.len(), without_rows)?;
            has_shrunk |= self.leave_out(Case::dimension, without_columns)?;
            for simplify in SIMPLIFICATIONS {
                let mut case = self.answer.case.clone();
                simplify(&mut case);
                has_shrunk |= self.adopt(case)?;
            }
        }
        Ok(())
    }

    /// Tries the case `without` each half of a list of that `length`, then each quarter, and so on.
    fn leave_out(&mut self, length: fn(&Case) -> usize, without: fn(&Case, Range<usize>) -> Case) -> Result<bool> {
        let (mut has_shrunk, mut part) = (false, length(&self.answer.case).div_ceil(2));
        while length(&self.answer.case) <= MOST_PARTS * part {
            let mut end = length(&self.answer.case);
            while end > 0 {
                let start = end.saturating_sub(part);
                has_shrunk |= self.adopt(without(&self.answer.case, start..end))?;
                end = start.min(length(&self.answer.case));
            }
            part = if part == 1 { 0 } else { part.div_ceil(2) };
        }
        Ok(has_shrunk)
    }

    /// Takes the `case` in the place of the present one if it is smaller, fair, and fails too.
    fn adopt(&mut self, case: Case) -> Result<bool> {
        if self.tries == MOST_TRIES || !self.is_fair(&case) || size(&case) >= size(&self.answer.case) {
            return Ok(false);
        }
        self.tries += 1;
        match self.attempt(case)? {
            // A program that draws its own rows may take more steps than it was asked for.
            Some((answer, Judgement::Mismatch(difference)))
                if difference.error >= self.least_error && size(&answer.case) < size(&self.answer.case) =>
            {
                (self.answer, self.difference) = (answer, difference);
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// Whether the program could have been given such a case from the start.
    fn is_fair(&self, case: &Case) -> bool {
        let (problem, terms) = (&case.problem, Penalties::of(case));
        let has_both_classes = !problem.is_classification() || problem.targets.iter().any(|y| *y != problem.targets[0]);
        let is_offered = self.offer.penalties.contains(&terms) || terms == Penalties::of(&self.answer.case);
        !case.samples.is_empty() && !problem.rows.is_empty() && has_both_classes && is_offered
    }

    fn attempt(&mut self, case: Case) -> Result<Option<(Answer, Judgement)>> {
        let Reply::Shown(shown) = self.program.ask(&case)? else { return Ok(None) };
        let answer = Answer::new(self.answer.kind, case, shown);
        let judgement = self.judge.thoroughly(&answer)?;
        Ok(Some((answer, judgement)))
    }

    /// Finds the first wrong step of a program that shows few points, from runs that end earlier.
    fn locate(&mut self) -> Result<()> {
        for _ in 0..MOST_PREFIXES {
            let (right, wrong) = (self.difference.last_right_step, self.difference.mismatch.step());
            if right + 1 >= wrong {
                break;
            }
            // A mistake can fade, so halving is only for runs that are too long to try every step.
            let steps = if wrong - right <= MOST_PREFIXES / 2 { right + 1 } else { right.midpoint(wrong) };
            let samples = &self.answer.case.samples.clone();
            let attempt = self.attempt(first_steps(&self.answer.case, steps))?;
            match attempt.filter(|(answer, _)| samples.starts_with(&answer.case.samples)) {
                Some((_, Judgement::Match(agreement))) if (right + 1..wrong).contains(&agreement.last_step) => {
                    self.difference.last_right_step = agreement.last_step;
                }
                Some((answer, Judgement::Mismatch(difference))) if difference.mismatch.step() < wrong => {
                    let last_right_step = difference.last_right_step.max(right).min(difference.mismatch.step() - 1);
                    (self.answer, self.difference) = (answer, Difference { last_right_step, ..difference });
                }
                _ => break,
            }
        }
        Ok(())
    }
}

/// Orders cases from the easiest to read.
fn size(case: &Case) -> [usize; 5] {
    let terms = usize::from(case.problem.l1 > 0.0) + usize::from(case.problem.l2 > 0.0);
    [case.samples.len(), case.problem.rows.len(), case.dimension(), terms, case.to_line().len()]
}

fn first_steps(case: &Case, steps: usize) -> Case {
    without_steps(case, steps.min(case.samples.len())..case.samples.len())
}

fn without_steps(case: &Case, steps: Range<usize>) -> Case {
    let mut case = case.clone();
    case.samples.drain(steps);
    case
}

/// A step that sampled one of the `rows` samples another.
fn without_rows(case: &Case, rows: Range<usize>) -> Case {
    let mut case = case.clone();
    case.problem.rows.drain(rows.clone());
    case.problem.targets.drain(rows.clone());
    let left = case.problem.rows.len().max(1);
    for i in case.samples.iter_mut().flatten() {
        *i = if *i >= rows.end { *i - rows.len() } else { *i % left };
    }
    case
}

/// Rows that are left with no entry go too.
fn without_columns(case: &Case, columns: Range<usize>) -> Case {
    let mut case = case.clone();
    case.problem.rows.iter_mut().for_each(|x| drop(x.drain(columns.clone())));
    while let Some(i) = case.problem.rows.iter().position(|x| x.iter().all(|&x| x == 0.0)) {
        case = without_rows(&case, i..i + 1);
    }
    case
}

/// None of these raises a smoothness constant, so a step size stays admissible.
const SIMPLIFICATIONS: [fn(&mut Case); 5] = [
    |case| case.problem.l1 = 0.0,
    |case| {
        // The parameter μ repeats l2.
        if case.solver.number("mu").is_none() {
            case.problem.l2 = 0.0;
        }
    },
    |case| case.samples.iter_mut().for_each(|batch| batch.truncate(1)),
    |case| case.problem.rows.iter_mut().flatten().for_each(|x| *x = first_digit(*x)),
    |case| case.problem.map_real_targets(first_digit),
];

/// `x` cut after its first significant digit.
fn first_digit(x: f64) -> f64 {
    let text = format!("{x:e}");
    let cut = text.split_once('.').zip(text.split_once('e')).map(|((digit, _), (_, power))| format!("{digit}e{power}"));
    cut.and_then(|cut| cut.parse().ok()).unwrap_or(x)
}
