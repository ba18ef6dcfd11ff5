//! Seeded choices of rows.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::error::at_least_one;
use crate::random::{Stream, stream};
use crate::{Error, Result};

/// The largest batch. It stops a mistyped size before any memory is claimed.
const LARGEST_BATCH: usize = 1 << 28;

/// Draws mini-batches of row numbers. The same seed gives the same rows on every platform.
#[derive(Clone, Debug)]
pub struct Sampler {
    rows: usize,
    seed: u64,
    rng: Stream,
    batch: Vec<usize>,
    /// For shuffled passes: the order of the current pass, and how much of it is used.
    pass: Option<(Vec<usize>, usize)>,
}

impl Sampler {
    /// Uniform draws with replacement from `0..rows`, as the theorems in expectation assume.
    pub fn independent(rows: usize, batch_size: usize, seed: u64) -> Result<Self> {
        at_least_one("the number of rows", rows)?;
        if !(1..=LARGEST_BATCH).contains(&batch_size) {
            return Err(Error::parameter("the batch size", batch_size, format!("from 1 to {LARGEST_BATCH}")));
        }
        Ok(Self { rows, seed, rng: stream(seed, 0), batch: vec![0; batch_size], pass: None })
    }

    /// Passes over `0..rows`, each in a new random order. No theorem in expectation covers them.
    pub fn shuffled(rows: usize, batch_size: usize, seed: u64) -> Result<Self> {
        let sampler = Self::independent(rows, batch_size, seed)?;
        Ok(Self { pass: Some(((0..rows).collect(), rows)), ..sampler })
    }

    /// Switches to the seed's `index`th stream, which is independent of every other.
    #[must_use]
    pub fn trial(self, index: u64) -> Self {
        Self { rng: stream(self.seed, index), ..self }
    }

    /// The rows of the next step.
    pub fn draw(&mut self) -> &[usize] {
        for slot in &mut self.batch {
            *slot = match &mut self.pass {
                None => self.rng.random_range(0..self.rows),
                Some((order, used)) => {
                    if *used == order.len() {
                        order.shuffle(&mut self.rng);
                        *used = 0;
                    }
                    *used += 1;
                    order[*used - 1]
                }
            };
        }
        &self.batch
    }
}
