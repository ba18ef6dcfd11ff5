//! Seeded random streams. One stream a trial keeps results independent of the thread count.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

pub(crate) type Stream = ChaCha8Rng;

/// The `index`th independent stream of `seed`.
pub(crate) fn stream(seed: u64, index: u64) -> Stream {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(index);
    rng
}
