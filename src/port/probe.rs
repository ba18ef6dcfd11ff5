//! Disturbances that stand for a port's rounding, but are far larger.

use std::sync::{Mutex, PoisonError};

use rand::RngExt;

use crate::Real;
use crate::case::Case;
use crate::problem::{Loss, StandardLoss};
use crate::random::{self, Stream};

/// Parameters are moved this much less than data, because 1 − β magnifies a change of β.
const PARAMETER_SHARE: f64 = 1.0 / 64.0;
/// The same for each prediction.
const PREDICTION_SHARE: f64 = 1.0 / 8.0;

pub(super) struct Probe {
    /// The share by which data is moved at most. The two probes of a pair differ only in its sign.
    nudge: f64,
    directions: Mutex<Stream>,
}

impl Probe {
    pub(super) fn new(index: usize, nudge: f64) -> Self {
        let nudge = if index.is_multiple_of(2) { nudge } else { -nudge };
        Self { nudge, directions: Mutex::new(random::stream(0, index as u64 / 2)) }
    }

    /// A random number up to that `share` of the nudge.
    fn draw(&self, share: f64) -> f64 {
        share * self.nudge * self.directions.lock().unwrap_or_else(PoisonError::into_inner).random_range(-1.0..1.0)
    }

    /// The `case` with each number moved in proportion to itself, so that zeros stay.
    pub(super) fn moved(&self, case: &Case) -> Case {
        let (mut case, moved) = (case.clone(), |x: f64, share: f64| x * (1.0 + self.draw(share)));
        let problem = &mut case.problem;
        problem.rows.iter_mut().flatten().chain([&mut problem.l1, &mut problem.l2]).for_each(|x| *x = moved(*x, 1.0));
        problem.map_real_targets(|y| moved(y, 1.0));
        // Counts and limits such as τ = 1 are exact in every type.
        case.solver.map_numbers(|x| if f64::from(x as f32) == x { x } else { moved(x, PARAMETER_SHARE) });
        case
    }

    pub(super) fn noisy(&self, loss: StandardLoss) -> NoisyLoss<'_> {
        NoisyLoss { loss, probe: self }
    }
}

/// Moved data only moves a fixed point. It takes fresh noise in every slope to show that the point is unstable.
pub(super) struct NoisyLoss<'a> {
    loss: StandardLoss,
    probe: &'a Probe,
}

impl<T: Real> Loss<T> for NoisyLoss<'_> {
    fn value(&self, p: T, y: T) -> T {
        self.loss.value(p, y)
    }

    fn derivative(&self, p: T, y: T) -> T {
        let slope = self.loss.derivative(p + T::of(self.probe.draw(PREDICTION_SHARE)) * (p.abs() + y.abs()), y);
        // A port that computes the logistic slope as σ(p) − 1 rounds it in proportion to 1, however small it is.
        if self.loss == StandardLoss::Logistic { slope + T::of(PARAMETER_SHARE * self.probe.nudge) } else { slope }
    }

    fn conjugate(&self, u: T, y: T) -> T {
        self.loss.conjugate(u, y)
    }

    fn smoothness(&self) -> Option<T> {
        self.loss.smoothness()
    }

    fn lipschitz(&self) -> Option<T> {
        self.loss.lipschitz()
    }

    fn as_standard(&self) -> Option<StandardLoss> {
        Some(self.loss)
    }
}
