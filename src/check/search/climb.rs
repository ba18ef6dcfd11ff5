//! One hill climber over a claim's genes.

use rand::RngExt;
use rand_distr::StandardNormal;

use crate::check::Verdict;
use crate::check::engine::Finding;
use crate::check::examiner::Examiner;
use crate::check::instance::{Genome, Instance, Locus};
use crate::random::{self, Stream};
use crate::{Real, Result};

/// The work of generating an instance and setting its scene, in steps.
const SETUP_WORK: usize = 60;

/// Random instances tried before a climber settles on one to improve.
const FIRST_DRAWS: usize = 12;

/// The same for a climber that starts from runs of a few steps, which cost next to nothing.
const FIRST_SHORT_DRAWS: usize = 300;
const FEW_STEPS: usize = 4;

/// Where a climber's first instances come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Anywhere,
    /// One column and few rows.
    Small,
    /// One column, and a few steps.
    Short,
}

/// A genome with what it gave.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) genome: Genome,
    /// The genes that shaped the instance. No other is worth changing.
    pub(super) loci: Vec<Locus>,
    pub(super) instance: Instance,
    pub(super) finding: Finding,
    work: usize,
}

impl Candidate {
    /// The candidate, if the claim applies to it, and the work spent either way.
    pub(super) fn evaluate<T: Real>(examiner: &Examiner<'_, T>, mut genome: Genome) -> Result<(Option<Self>, usize)> {
        let Some(instance) = examiner.generate(&mut genome) else { return Ok((None, SETUP_WORK)) };
        let (examined, loci) = (examiner.examine(&instance, false)?, genome.take_read());
        let work = SETUP_WORK + examined.work + examined.finding.as_ref().map_or(0, |finding| finding.comparisons / 2);
        let decided = examined.finding.filter(|finding| matches!(finding.verdict, Verdict::Holds | Verdict::Violated));
        Ok((decided.map(|finding| Self { genome, loci, instance, finding, work }), work))
    }

    /// The ratio. A violation that has no two sides outranks every other.
    pub(super) fn score(&self) -> f64 {
        let has_sides = self.finding.verdict == Verdict::Holds || self.finding.first_violation.is_some();
        self.finding.ratio().filter(|_| has_sides).unwrap_or(f64::MAX)
    }
}

pub(super) struct Climber {
    rng: Stream,
    start: Start,
    draws: usize,
    best: Option<Candidate>,
}

impl Climber {
    pub(super) fn new(seed: u64, id: &str, index: usize) -> Self {
        let rng = random::stream(Genome::for_claim(seed, id, index).sampling_seed(), 0);
        Self {
            rng,
            start: [Start::Anywhere, Start::Small, Start::Short, Start::Small][index % 4],
            draws: 0,
            best: None,
        }
    }

    pub(super) fn score(&self) -> f64 {
        self.best.as_ref().map_or(f64::NEG_INFINITY, Candidate::score)
    }

    pub(super) fn into_best(self) -> Option<Candidate> {
        self.best
    }

    /// Climbs until `budget` is spent, and returns the number of instances tried.
    pub(super) fn climb<T: Real>(&mut self, examiner: &Examiner<'_, T>, budget: usize) -> Result<usize> {
        let (mut spent, mut tried) = (0, 0);
        while spent <= budget {
            let genome = self.propose();
            let wants_short = self.start == Start::Short && self.draws <= FIRST_SHORT_DRAWS;
            if wants_short
                && examiner.generate(&mut genome.clone()).is_none_or(|instance| instance.run.steps > FEW_STEPS)
            {
                spent += SETUP_WORK / 3;
                continue;
            }
            let (candidate, work) = Candidate::evaluate(examiner, genome)?;
            (spent, tried) = (spent + work, tried + 1);
            // On a plateau it drifts, but not towards dearer instances.
            let improves = |next: &Candidate| {
                self.best.as_ref().is_none_or(|best| {
                    next.score() > best.score() || (next.score() == best.score() && next.work <= best.work)
                })
            };
            if let Some(better) = candidate.filter(improves) {
                self.best = Some(better);
            }
        }
        Ok(tried)
    }

    fn propose(&mut self) -> Genome {
        let rng = &mut self.rng;
        self.draws += 1;
        let first_draws = if self.start == Start::Short { FIRST_SHORT_DRAWS } else { FIRST_DRAWS };
        let Some(best) = self.best.as_ref().filter(|_| self.draws > first_draws) else {
            let mut genome = Genome::new(rng.random());
            if self.start != Start::Anywhere {
                genome.set(("dimension", 0), 0.0);
            }
            if self.start == Start::Small {
                genome.set(("rows", 0), rng.random_range(0.0..0.3));
                genome.set(("sampling", 0), rng.random_range(0.0..0.55));
            }
            return genome;
        };
        let mut genome = best.genome.clone();
        // Several genes at once can follow a ridge that none can alone.
        for _ in 0..rng.random_range(1..=4) {
            let locus = best.loci[rng.random_range(0..best.loci.len())];
            let gene = match rng.random_range(0..10) {
                0 => f64::from(u8::from(rng.random::<bool>())),
                1 | 2 => rng.random(),
                _ => {
                    genome.peek(locus) + rng.sample::<f64, _>(StandardNormal) * rng.random_range(-8.0..-1.5_f64).exp2()
                }
            };
            genome.set(locus, gene);
        }
        genome
    }
}
