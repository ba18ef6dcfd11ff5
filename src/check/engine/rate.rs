//! Bounds on the expected error, with constants that may have to be measured on the run.

use super::{Draws, Interval, Outcome, Scene, Tally, expectation};
use crate::Real;
use crate::vector::norm;

/// Up to this step every step is a checkpoint. After it they lie a quarter further on each time.
const DENSE_STEPS: usize = 256;

/// The steps at which a comparison that costs a pass over the data is made.
#[derive(Clone, Debug)]
pub(in crate::check) struct Checkpoints(Vec<usize>);

impl Checkpoints {
    pub(in crate::check) fn of<T: Real>(scene: &Scene<'_, T>) -> Self {
        let (last, dense) = (scene.run.steps, if scene.is_large() { 4 } else { DENSE_STEPS });
        let after =
            |&step: &usize| (step < last).then(|| if step < dense { step + 1 } else { (step + step / 4).min(last) });
        Self(std::iter::successors(Some(1), after).collect())
    }

    pub(in crate::check) fn steps(&self) -> &[usize] {
        &self.0
    }

    pub(in crate::check) fn contains(&self, step: usize) -> bool {
        self.0.binary_search(&step).is_ok()
    }
}

/// A checkpoint's slots: the error, two constants, and the constants' peaks since the last one.
const SLOTS: usize = 5;

/// Takes down what one run shows at the checkpoints.
pub(in crate::check) struct Recorder<'r, T: Real> {
    scene: &'r Scene<'r, T>,
    checkpoints: &'r [usize],
    slots: std::slice::ChunksExactMut<'r, T>,
    peaks: [T; 2],
}

impl<T: Real> Recorder<'_, T> {
    pub(in crate::check) fn is_due(&self, step: usize) -> bool {
        self.checkpoints.first() == Some(&step)
    }

    /// Call after every step, with the quantities whose largest mean so far is a constant of the
    /// bound. Between checkpoints an upper bound on them will do.
    pub(in crate::check) fn observe(&mut self, step: usize, output: &[T], constants: [T; 2]) -> Outcome {
        self.peaks = [self.peaks[0].max(constants[0]), self.peaks[1].max(constants[1])];
        if self.is_due(step)
            && let Some(slots) = self.slots.next()
        {
            let error = self.scene.objective(output)? - self.scene.optimum()?.value;
            slots.copy_from_slice(&[error, constants[0], constants[1], self.peaks[0], self.peaks[1]]);
            (self.checkpoints, self.peaks) = (&self.checkpoints[1..], [T::zero(); 2]);
        }
        Ok(())
    }
}

/// Checks E φ(output) − φ\* ≤ `bound(step, constants)` at every checkpoint. Each constant is the
/// largest mean up to that step, and `measured` says whether the bound leans on any of them.
pub(in crate::check) fn check_rate<T: Real>(
    scene: &Scene<'_, T>,
    tally: &mut Tally,
    measured: bool,
    run: impl Fn(&mut Draws<'_, T>, &mut Recorder<'_, T>) -> Outcome + Sync,
    bound: impl Fn(usize, [Interval<T>; 2], &mut Tally) -> Option<Interval<T>>,
) -> Outcome {
    let (checkpoints, optimum) = (Checkpoints::of(scene).0, scene.optimum()?);
    let curvature = T::of(scene.sizes.mean_squared_norm + scene.terms.l2 + scene.terms.psi_ridge());
    let record = |draws: &mut Draws<'_, T>, slots: &mut [T]| {
        run(
            draws,
            &mut Recorder {
                scene,
                checkpoints: &checkpoints,
                slots: slots.chunks_exact_mut(SLOTS),
                peaks: [T::zero(); 2],
            },
        )
    };
    let judge = |means: &[Interval<T>], tally: &mut Tally| {
        let (mut constants, mut largest_error) = ([Interval::exact(T::zero()); 2], T::zero());
        for (&step, means) in checkpoints.iter().zip(means.chunks_exact(SLOTS)) {
            // The mean of a peak is at least every mean under it, so it is the upper limit.
            constants = [0, 1].map(|c| constants[c].max(Interval { high: means[3 + c].high, ..means[1 + c] }));
            largest_error = largest_error.max(means[0].point);
            // Trials that have hardly seen each row can miss a rare one, and agree on a wrong mean.
            let is_thin = tally.is_from_trials() && 2.0 * (step as f64) < scene.noise_share() * scene.rows() as f64;
            if let Some(bound) = bound(step, constants, tally).filter(|_| !is_thin) {
                // Each step may round the iterate by ε‖w‖, so a long run can stall that far off.
                let stall = curvature * (T::count(step) * T::rounding() * norm(&optimum.point)).powi(2);
                let error = Interval { low: means[0].low - stall, ..means[0] }.widened_upwards(optimum.gap);
                tally.at_most(step, "mean error ≤ bound", error, bound, optimum.value);
            }
        }
        if measured { scene.refuse_runaway(largest_error) } else { Ok(()) }
    };
    expectation(scene, tally, checkpoints.len() * SLOTS, &record, &judge)
}
