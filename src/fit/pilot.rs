//! Short trial runs that find the one scale that a theorem leaves free.
//!
//! The best step of a stochastic method is a ratio of the distance to the optimum and the noise,
//! and neither can be read off the data. Every value of that scale meets the theorem's assumptions.

use super::plan::Plan;
use crate::problem::{Regulariser, Risk};
use crate::{Real, Result, vector};

/// Neighbouring scales differ by this factor.
const RATIO: f64 = 3.0;
const MOST_MOVES: usize = 24;
/// The rows that a pilot is judged on.
const JUDGED_ROWS: usize = 4096;

pub(super) struct Pilot<'a, T: Real> {
    risk: Risk<'a, T>,
    seed: u64,
    steps: usize,
}

/// The best pilot.
pub(super) struct Trial {
    pub(super) scale: f64,
    pub(super) weights: Vec<f64>,
    value: f64,
}

impl<'a, T: Real> Pilot<'a, T> {
    /// Pilots for a run of `horizon` steps: each about a sixteenth as long, within fixed limits.
    pub(super) fn new(risk: Risk<'a, T>, seed: u64, horizon: usize, batch: usize) -> Self {
        let steps = (horizon / 16).clamp((4000 / batch).max(50), (100_000 / batch).max(200));
        Self { risk, seed, steps: steps.min(horizon) }
    }

    /// Walks from `start` by factors of three while the objective falls. `plan` takes a scale,
    /// where larger means bolder steps, and a number of steps.
    pub(super) fn search(&self, start: f64, mut plan: impl FnMut(f64, usize) -> Result<Plan<T>>) -> Result<Trial> {
        let first = plan(start, self.steps)?;
        let at_zero = self.judge(&first, &vec![0.0; self.risk.dimension()]);
        let mut best = self.fly(&first, start);
        let mut fly = |scale| Ok::<_, crate::Error>(self.fly(&plan(scale, self.steps)?, scale));
        let is_better = |next: &Trial, best: &Trial| next.value < best.value * (1.0 - 1e-5);
        for factor in [RATIO, 1.0 / RATIO] {
            for _ in 0..MOST_MOVES {
                let is_lost = best.value > at_zero;
                if is_lost && factor > 1.0 {
                    break;
                }
                let next = fly(best.scale * factor)?;
                if !is_lost && !is_better(&next, &best) {
                    break;
                }
                best = next;
            }
            if best.scale != start {
                break;
            }
        }
        Ok(best)
    }

    /// A pilot that fails scores infinity. If the fault is not the scale's, the real run reports it.
    fn fly(&self, plan: &Plan<T>, scale: f64) -> Trial {
        let run = || -> Result<Vec<f64>> {
            let mut stepper = plan.start(self.risk)?;
            // A stream of its own keeps the parameters independent of the run's samples.
            let mut sampler = plan.sampler(self.risk.data.rows(), self.seed)?.trial(u64::MAX);
            plan.advance(&mut *stepper, &mut sampler, self.steps)?;
            Ok(plan.output(&mut *stepper))
        };
        match run() {
            Ok(weights) => Trial { scale, value: self.judge(plan, &weights), weights },
            Err(_) => Trial { scale, value: f64::INFINITY, weights: vec![0.0; self.risk.dimension()] },
        }
    }

    fn judge(&self, plan: &Plan<T>, weights: &[f64]) -> f64 {
        let (w, n) = (vector::convert(weights), self.risk.data.rows());
        let value = self.risk.value_over((0..n).step_by(n.div_ceil(JUDGED_ROWS) | 1), &w) + plan.penalty.value(&w);
        if value.is_finite() { value.as_f64() } else { f64::INFINITY }
    }
}
