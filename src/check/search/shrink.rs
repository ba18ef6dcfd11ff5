//! Makes a found instance small and its numbers short.

use super::Aim;
use super::climb::Candidate;
use crate::check::Verdict;
use crate::check::examiner::Examiner;
use crate::check::instance::Instance;
use crate::{Real, Result};

/// Entries, then steps, then characters: the order in which a reader feels an instance's size.
pub(super) fn size(instance: &Instance) -> (usize, usize, usize) {
    let entries = instance.problem.rows.iter().map(Vec::len).sum();
    (entries, instance.run.steps, serde_json::to_string(instance).map_or(usize::MAX, |text| text.len()))
}

/// Moves one gene at a time to a round value, for as long as that helps and `budget` lasts.
pub(super) fn shrink<T: Real>(
    examiner: &Examiner<'_, T>,
    found: Candidate,
    aim: Aim,
    budget: usize,
) -> Result<Candidate> {
    let (verdict, floor) = match (found.finding.verdict, aim) {
        // A margin keeps the violation plain in `f32` too.
        (Verdict::Violated, Aim::SmallestViolation) => (Verdict::Violated, found.score().min(1.05)),
        (verdict, _) => (verdict, found.score() * (1.0 - 2e-5)),
    };
    let (mut best, mut spent) = (found, 0);
    loop {
        let before = size(&best.instance);
        for locus in best.loci.clone() {
            let near = (best.genome.clone().peek(locus) * 256.0).round() / 256.0;
            for gene in (0..24).map(|part| f64::from(part) / 24.0).chain([near, 1.0]) {
                let mut genome = best.genome.clone();
                genome.set(locus, gene);
                // Generating is far cheaper than checking, so rule out what is no smaller first.
                if spent > budget
                    || examiner.generate(&mut genome.clone()).is_none_or(|next| size(&next) >= size(&best.instance))
                {
                    continue;
                }
                let (candidate, work) = Candidate::evaluate(examiner, genome)?;
                spent += work;
                if let Some(smaller) = candidate.filter(|next| next.finding.verdict == verdict && next.score() >= floor)
                {
                    best = smaller;
                }
            }
        }
        if size(&best.instance) == before {
            return Ok(best);
        }
    }
}
