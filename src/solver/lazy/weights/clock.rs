//! The catch-up of a weight under a constant drift m and an elastic net.
//!
//! With S the soft threshold, a skipped step is w ← S(aₜw − ηₜm, ηₜl1)/bₜ for aₜ, bₜ > 0. Write
//! w = sv, with a scale s that takes up every aₜ and bₜ. Then v ← S(v − cₜm, cₜl1) with cₜ = ηₜ/(aₜs).
//! So v moves at the speed −m − l1·sign(v) on a clock that reads Σ cₜ, and steps of any sizes merge
//! into one. The exception is the step in which v passes 0.

use crate::vector::{add_compensated, soft_threshold};

/// The readings Σ cₜ after each step since the clock was reset.
pub(super) struct Clock {
    readings: Vec<f64>,
    now: f64,
    lost: f64,
}

impl Clock {
    /// A clock at 0, with room for `ticks` steps.
    pub(super) fn new(ticks: usize) -> Self {
        let mut clock = Self { readings: Vec::with_capacity(ticks + 1), now: 0.0, lost: 0.0 };
        clock.reset();
        clock
    }

    pub(super) fn reset(&mut self) {
        self.readings.clear();
        self.readings.push(0.0);
        (self.now, self.lost) = (0.0, 0.0);
    }

    pub(super) fn tick(&mut self, c: f64) {
        add_compensated(&mut self.now, &mut self.lost, c);
        self.readings.push(self.now);
    }

    pub(super) fn ticks(&self) -> usize {
        self.readings.len() - 1
    }

    #[inline(always)]
    pub(super) fn now(&self) -> f64 {
        self.now
    }

    /// What has become of `v` since the reading `since`.
    #[inline(always)]
    pub(super) fn carry(&self, v: f64, m: f64, l1: f64, since: f64) -> f64 {
        let span = self.now - since;
        if l1 == 0.0 {
            return v - span * m;
        }
        // v passes 0 if the drift points there, beats l1 and has had the time. One rare branch asks all three.
        let (direction, pull) = (1.0_f64.copysign(m), m.abs());
        let (height, lesser) = (direction * v, |a: f64, b: f64| if a < b { a } else { b });
        if lesser(lesser(height, pull - l1), span * (pull + l1) - height) > 0.0 {
            return direction * self.pass_zero(height, pull + l1, pull - l1, since);
        }
        soft_threshold(v - span * m, span * l1)
    }

    /// A positive v falls at the speed `fast`, and a negative one at `slow`. The step c that takes
    /// it past 0 gives S(v − cm, c·l1) = min(0, v − c·slow).
    #[cold]
    fn pass_zero(&self, v: f64, fast: f64, slow: f64, since: f64) -> f64 {
        let k = self.readings.partition_point(|&reading| (reading - since) * fast < v).clamp(1, self.ticks().max(1));
        let (before, after) = (self.readings[k - 1], self.readings.get(k).copied().unwrap_or(self.now));
        let last_positive = v - (before - since) * fast;
        (last_positive - (after - before) * slow).min(0.0) - (self.now - after) * slow
    }
}
