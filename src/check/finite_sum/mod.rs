//! The claims of Ramdas's lecture (2015). `theory/finite-sums.md` states each one.

mod instances;
mod sdca;
mod svrg;

use super::Kind::{Mean, Step};
use super::claim::Entry;
use super::engine::{Draws, Halt, Outcome, Scene, all_batches};
use super::instance::Sampling;
use crate::Real;

pub(super) fn claims<T: Real>() -> Vec<Entry<T>> {
    vec![
        Entry::new("sdca.rate", Mean, instances::sdca_printed, sdca::printed_rate).refuted(),
        Entry::new("sdca.rate.amended", Mean, instances::sdca_safe, sdca::amended_rate),
        Entry::new("sdca.invariant", Step, instances::sdca_safe, sdca::invariant),
        Entry::new("sdca.variance", Step, instances::sdca_safe, sdca::variance),
        Entry::new("svrg.variance", Step, instances::svrg, svrg::variance),
    ]
}

/// L, the smoothness that every fᵢ has.
fn row_smoothness<T: Real>(scene: &Scene<'_, T>) -> Outcome<T> {
    Ok(T::of(scene.loss_smoothness()? * scene.sizes.largest_squared_norm))
}

/// Along one sampled path, shows `visit` each prefix and every batch that could come next.
fn each_fork<T: Real>(scene: &Scene<'_, T>, mut visit: impl FnMut(&[Vec<usize>], &[Vec<usize>]) -> Outcome) -> Outcome {
    let batches = match scene.run.sampling {
        Sampling::Independent { batch, .. } => all_batches(scene.rows(), batch, 1024),
        _ => None,
    };
    let batches: Vec<_> = batches
        .ok_or_else(|| Halt::NotApplicable("needs independent draws from at most 1,024 samples".into()))?
        .collect();
    let (mut draws, mut path) = (Draws::trial(scene, 0)?, Vec::new());
    // Each fork replays the path, so the cost grows with the square of its length.
    for _ in 0..scene.run.steps.min(if scene.is_large() { 8 } else { 32 }) {
        visit(&path, &batches)?;
        scene.spend((path.len() + 2) * batches.len());
        path.push(draws.next(&scene.start).to_vec());
    }
    Ok(())
}
