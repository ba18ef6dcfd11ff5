//! A sampler with a switch for each mistake.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::faults::Sampler::{self as Fault, *};

pub fn sampler(fault: Option<Fault>, rows: usize, seed: u64) -> impl FnMut(&mut [usize]) {
    let mut rng = ChaCha8Rng::seed_from_u64(if fault == Some(IgnoresSeed) { 0 } else { seed });
    let mut pass: Vec<usize> = Vec::new();
    move |batch| {
        batch.fill_with(|| match fault {
            Some(NeverLastRow) => rng.random_range(0..rows.max(2) - 1),
            Some(RoundsToNearest) => (rng.random::<f64>() * (rows - 1) as f64).round() as usize,
            Some(ShuffledPasses) => {
                if pass.is_empty() {
                    pass = (0..rows).collect();
                    pass.shuffle(&mut rng);
                }
                pass.pop().unwrap()
            }
            _ => rng.random_range(0..rows),
        });
        if fault == Some(OneRowABatch) {
            batch.fill(batch[0]);
        }
    }
}
