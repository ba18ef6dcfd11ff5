//! The rows that each step of a checked run sees.

use rand::RngExt;

use super::{Outcome, Scene};
use crate::check::instance::Sampling;
use crate::check::subject::DrawRows;
use crate::problem::Sampler;
use crate::{Real, random};

enum Source<'s> {
    Builtin(Box<Sampler>),
    UnderTest(DrawRows),
    /// The given batches in turn, and then again.
    Script(&'s [Vec<usize>], usize),
    AllRows,
    Adversary,
}

pub(in crate::check) struct Draws<'s, T: Real> {
    scene: &'s Scene<'s, T>,
    source: Source<'s>,
    rows: Vec<usize>,
}

impl<'s, T: Real> Draws<'s, T> {
    /// The scene's own sampling. Trials differ only if that is random.
    pub(in crate::check) fn trial(scene: &'s Scene<'s, T>, trial: u64) -> Outcome<Self> {
        let n = scene.rows();
        let (source, rows) = match (&scene.run.sampling, &scene.subjects.sampler) {
            (&Sampling::Independent { batch, seed }, Some(under_test)) => {
                (Source::UnderTest(under_test(n, random::stream(seed, trial).random())), vec![0; batch])
            }
            (&Sampling::Independent { batch, seed }, None) => {
                (Source::Builtin(Box::new(Sampler::independent(n, batch, seed)?.trial(trial))), Vec::new())
            }
            (&Sampling::Shuffled { batch, seed }, _) => {
                (Source::Builtin(Box::new(Sampler::shuffled(n, batch, seed)?.trial(trial))), Vec::new())
            }
            (Sampling::Recorded(batches), _) => (Source::Script(batches, 0), Vec::new()),
            (Sampling::Full, _) => (Source::AllRows, (0..n).collect()),
            (Sampling::Adversary, _) => (Source::Adversary, vec![0]),
        };
        Ok(Self { scene, source, rows })
    }

    pub(in crate::check) fn scripted(scene: &'s Scene<'s, T>, batches: &'s [Vec<usize>]) -> Self {
        Self { scene, source: Source::Script(batches, 0), rows: Vec::new() }
    }

    /// The rows of the next step. Only the adversary looks at the solver's `current` point.
    pub(in crate::check) fn next(&mut self, current: &[T]) -> &[usize] {
        self.scene.spend(1);
        match &mut self.source {
            Source::Builtin(sampler) => return sampler.draw(),
            Source::Script(batches, used) => {
                *used += 1;
                return &batches[(*used - 1) % batches.len()];
            }
            Source::UnderTest(draw) => draw(&mut self.rows),
            Source::AllRows => {}
            Source::Adversary => {
                let loss = |i: usize| self.scene.row_loss(i, current);
                self.rows[0] = (1..self.scene.rows()).fold(0, |worst, i| if loss(i) > loss(worst) { i } else { worst });
            }
        }
        &self.rows
    }
}

/// Every ordered batch of `size` draws from `rows` rows, if there are at most `limit`.
pub(in crate::check) fn all_batches(
    rows: usize,
    size: usize,
    limit: usize,
) -> Option<impl ExactSizeIterator<Item = Vec<usize>> + Clone> {
    let count = rows.checked_pow(u32::try_from(size).ok()?).filter(|&count| count <= limit)?;
    Some((0..count).map(move |code| (0..size).map(|place| code / rows.pow(place as u32) % rows).collect()))
}
