//! What a mismatch may be other than a bug: a known convention, or a slip in the reply.

use super::conventions::Conventions;
use super::judge::{Answer, Judge, Judged, Judgement};
use super::reference::Precision;
use crate::Result;
use crate::case::Case;

/// Conventions are ranked on this many of the smallest cases.
const RANKING_CASES: usize = 160;

/// The other conventions that fit the `answers` best, if more cases match under them.
pub(super) fn nearest<'a>(
    form: &str,
    judge: &Judge,
    answers: &'a [Answer],
    judged: &Judged<'a>,
) -> Result<Option<(Judge, Judged<'a>)>> {
    if judged.failures.is_empty() {
        return Ok(None);
    }
    let mut smallest: Vec<&Answer> = answers.iter().collect();
    smallest.sort_by_key(|answer| answer.size());
    smallest.truncate(RANKING_CASES);
    let matches = |judge: &Judge| {
        let is_match = |answer: &&Answer| Ok(usize::from(matches!(judge.roughly(answer)?, Judgement::Match(_))));
        smallest.iter().map(is_match).sum::<Result<usize>>()
    };

    // Fewer conventions come first, so none is named that the answers do not call for.
    let (mut best, mut most) = (None, matches(judge)?);
    for conventions in Conventions::combinations(form).into_iter().filter(|other| *other != judge.conventions) {
        let other = Judge { conventions, precision: judge.precision };
        let count = matches(&other)?;
        if count > most {
            (best, most) = (Some(other), count);
        }
    }
    let Some(other) = best else { return Ok(None) };
    let left = other.all(answers)?;
    Ok((left.matches.len() > judged.matches.len()).then_some((other, left)))
}

/// A remark on a mistake in the reply or the flags that the mismatches suggest.
pub(super) fn advice(judge: &Judge, judged: &Judged<'_>) -> Option<String> {
    let failures = &judged.failures;
    let are_most = |count: usize| 2 * count > failures.len() + judged.matches.len();
    let starts_at_zero = |answer: &Answer| answer.shown.at.get(&1).is_some_and(|w| w.iter().all(|&w| w == 0.0));
    if are_most(failures.iter().filter(|(answer, at)| at.mismatch.step() == 1 && starts_at_zero(answer)).count()) {
        return Some("the first point is 0; if that is the starting point, list only the point after each step".into());
    }
    let slight = failures.iter().filter(|(_, difference)| difference.error <= Precision::F32.tolerance());
    (judge.precision == Precision::F64 && are_most(slight.count())).then(|| {
        "the errors are slight; if the program computes in f32 or prints few digits, give --precision f32".into()
    })
}

/// A remark on the steps of a user's own `case` that cannot be judged.
pub(super) fn uncertain_steps(judge: &Judge, case: &Case) -> Result<Option<String>> {
    let reference = judge.reference(case)?;
    let next = reference.certain_steps() + 1;
    Ok((!reference.is_wholly_certain()).then(|| {
        format!("rounding could decide step {next}, so points from there on are not judged; `compare` judges all")
    }))
}
