//! Random instances for ASGA's claims.

use super::AsgaParameters;
use crate::engine::Generator;
use crate::engine::generator::{Hardship, round_up};

/// An admissible schedule, on the sampling that `sample` draws. A corollary takes (2.7).
pub(in crate::papers) fn admissible(
    generator: &mut Generator<'_>,
    is_corollary: bool,
    sample: fn(&mut Generator<'_>),
) -> AsgaParameters {
    generator.allow_batches();
    generator.maybe_move_start_up_to(6.0);
    sample(generator);
    let mut m = generator.sizes.mean_squared_norm * generator.looseness("loose M");
    if generator.hardship != Hardship::None {
        // Sampled gradients keep a run of n steps in range only if M grows as n^(3/2).
        m = generator.sizes.largest_squared_norm * (generator.steps() as f64).powf(1.5);
    }
    let mut eighths = |name, least: usize| {
        let value = (8 - generator.choices.index(name, 0, 9 - least)) as f64 / 8.0;
        (value < 1.0).then_some(value)
    };
    let (p, c) = if is_corollary { (None, None) } else { (eighths("p", 0), eighths("c", 1)) };
    AsgaParameters { m: round_up(m), p, c }
}

/// Short runs on single samples, so that the expectation is exact.
pub(super) fn few_paths(generator: &mut Generator<'_>) {
    generator.sample_few_paths(1024);
}

pub(in crate::papers) fn exact_gradients(generator: &mut Generator<'_>) {
    generator.exact_gradients(256);
}

/// Short enough that a run which blows up still fits an `f32`.
pub(super) fn any_samples(generator: &mut Generator<'_>) {
    generator.sample_in_any_order(32);
}

pub(super) fn any_run(generator: &mut Generator<'_>) -> Option<AsgaParameters> {
    let is_corollary = generator.pick("form", [true, false]);
    Some(admissible(generator, is_corollary, any_samples))
}
