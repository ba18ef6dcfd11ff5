//! Looks for the instance on which a claim comes closest to failing, or fails worst.
//!
//! Hill climbers mutate the genes of the claim's own generator, and after each round the weaker
//! ones are dropped. The budget counts work, not time, so a seed always gives the same result.

mod climb;
mod shrink;

use rand::RngExt;

use self::climb::{Candidate, Climber};
use super::examiner::Examiner;
use super::instance::Sampling;
use super::report::Trial;
use super::{Evidence, Report, Verdict};
use crate::{Real, Result, parallel, random};

/// The climbers in each round. Every round gets the same total budget.
pub(crate) const ROUNDS: [usize; 4] = [96, 24, 8, 4];

/// The finalists that are run again on fresh samples.
pub(super) const CONFIRMATIONS: usize = ROUNDS[ROUNDS.len() - 1];

/// The work of one round at effort 1, in about the units of a step.
const ROUND_WORK: f64 = 3e6;

/// What a shrunk instance must keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    HighestRatio,
    /// Only the violation, if there is one.
    #[cfg_attr(not(any(feature = "cli", test)), expect(dead_code, reason = "only the command asks for it"))]
    SmallestViolation,
}

pub(super) fn search<T: Real>(
    examiner: &Examiner<'_, T>,
    seed: u64,
    effort: f64,
    aim: Aim,
    tick: &(dyn Fn() + Sync),
) -> Result<Report> {
    let mut climbers: Vec<Climber> =
        (0..ROUNDS[0]).map(|index| Climber::new(seed, examiner.entry.claim.id, index)).collect();
    let mut evaluations = 0;
    for count in ROUNDS {
        climbers.truncate(count);
        let budget = (effort * ROUND_WORK / count as f64) as usize;
        let climb = |climber: &mut Climber| climber.climb(examiner, budget).inspect(|_| tick());
        evaluations += parallel::map(&mut climbers, climb).into_iter().sum::<Result<usize>>()?;
        climbers.sort_by(|a, b| b.score().total_cmp(&a.score()));
    }

    // The search selects for luck as well as for badness, so only fresh samples count. The top bit
    // keeps their seed apart from every generated one.
    let finalists: Vec<Candidate> = climbers.into_iter().filter_map(Climber::into_best).collect();
    let confirm = |(index, finalist): (usize, Candidate)| {
        let Candidate { mut instance, finding, .. } =
            shrink::shrink(examiner, finalist, aim, (effort * ROUND_WORK / 8.0) as usize)?;
        if let Sampling::Independent { seed: samples, .. } = &mut instance.run.sampling
            && matches!(finding.evidence, Evidence::StudentT | Evidence::Hoeffding)
        {
            *samples = u64::from(random::stream(seed, u64::MAX - index as u64).random::<u32>() | 1 << 31);
        }
        examiner.trial(instance)
    };
    let confirmed = parallel::map(finalists.into_iter().enumerate(), confirm);
    let trials = confirmed.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten();
    let rank = |(finding, witness): &Trial| {
        let (violated, size) =
            (finding.verdict == Verdict::Violated, witness.as_ref().map(|witness| shrink::size(&witness.instance)));
        let smallness = (violated && aim != Aim::HighestRatio).then_some(std::cmp::Reverse(size));
        (violated, smallness, finding.verdict == Verdict::Holds, finding.ratio())
    };
    let best = trials.reduce(|best, next| if rank(&next) > rank(&best) { next } else { best });
    Ok(Report { instances: evaluations, ..Report::new(examiner.entry.claim, best.into_iter().collect(), None) })
}
