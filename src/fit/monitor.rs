//! Measures a run, keeps its best bound, and decides when it is done or has diverged.

use super::fitted::Run;
use super::{Fit, Progress, Stop};
use crate::problem::StandardLoss;
use crate::problem::certificate::{Bracket, Certifier};
use crate::problem::objective::Objective;
use crate::{Error, Real, Result, vector};

/// A run that ends this many times above the objective at w = 0 has diverged.
const EXPLOSION: f64 = 10.0;

pub(super) struct Monitor<'a, T> {
    objective: Objective<'a, T>,
    certifier: Certifier<'a, T>,
    observer: &'a mut dyn FnMut(Progress),
    tolerance: Option<f64>,
    limit: usize,
    traced: bool,
    /// Whether the best point measured is returned, rather than the last.
    keeps_best: bool,
    /// φ(0).
    initial: f64,
    /// The weights to return, rounded to `T`, and φ there.
    weights: Vec<f64>,
    value: f64,
    lower: Option<f64>,
    epoch: usize,
    /// The first epoch of the latest unbroken run of exploded measurements.
    exploded_at: Option<usize>,
    history: Vec<Progress>,
    stop: Option<Stop>,
}

impl<'a, T: Real> Monitor<'a, T> {
    pub(super) fn new(objective: Objective<'a, T>, fit: &Fit, observer: &'a mut dyn FnMut(Progress)) -> Result<Self> {
        let initial = objective.value_at_zero();
        if !initial.is_finite() {
            return Err(Error::input("the targets", "their loss overflows f64; rescale them"));
        }
        let mut monitor = Self {
            objective,
            certifier: Certifier::new(objective),
            observer,
            tolerance: fit.goal(),
            limit: fit.epoch_limit(),
            traced: fit.traced,
            keeps_best: fit.solver.certifies(),
            initial,
            weights: vec![0.0; objective.data.columns()],
            value: initial,
            lower: objective.is_regularised().then_some(0.0),
            epoch: 0,
            exploded_at: None,
            history: Vec::new(),
            stop: None,
        };
        monitor.history.push(monitor.progress());
        if monitor.keeps_best {
            monitor.judge();
        }
        Ok(monitor)
    }

    pub(super) fn epoch(&self) -> usize {
        self.epoch
    }

    pub(super) fn weights(&self) -> &[f64] {
        &self.weights
    }

    pub(super) fn tolerance(&self) -> Option<f64> {
        self.tolerance
    }

    /// The gap, or the objective where there is none: what a method must keep lowering.
    pub(super) fn distance(&self) -> f64 {
        self.value - self.lower.unwrap_or(0.0)
    }

    pub(super) fn has_converged(&self) -> bool {
        self.stop.is_some_and(Stop::is_converged)
    }

    pub(super) fn has_certificate(&self) -> bool {
        self.lower.is_some()
    }

    /// Tells the observer of the epoch that has ended, and starts the next unless the run is over.
    pub(super) fn begin_epoch(&mut self) -> bool {
        let goes_on = self.is_running();
        if goes_on {
            self.report();
            self.epoch += 1;
        }
        goes_on
    }

    pub(super) fn is_running(&self) -> bool {
        self.stop.is_none() && self.epoch < self.limit
    }

    /// Whether this epoch is one of about `per_doubling` between each power of two and the next.
    pub(super) fn is_due(&self, per_doubling: usize) -> bool {
        let spacing = (self.epoch.next_power_of_two() / (2 * per_doubling)).max(1);
        self.epoch == self.limit || self.epoch.is_multiple_of(spacing)
    }

    pub(super) fn is_last_epoch(&self) -> bool {
        self.epoch == self.limit
    }

    /// Stops the run, unless it has a better reason already.
    pub(super) fn end(&mut self, stop: Stop) {
        self.stop.get_or_insert(stop);
    }

    /// Certifies `w` as rounded to `T`, by `slopes` if the method has any.
    pub(super) fn measure(&mut self, w: &[f64], slopes: Option<Vec<f64>>) -> Result<()> {
        let (w, Bracket { value, lower, slack }) = self.bracket(w, slopes);
        self.lower = best_of(self.lower, lower);
        if let Some(lower) = self.lower.filter(|lower| value.min(self.value) + slack < *lower) {
            let gap = value.min(self.value) - lower;
            return Err(Error::Unsupported(format!("the duality gap is negative beyond rounding ({gap:e})")));
        }
        let is_sound = value <= EXPLOSION * self.initial;
        self.exploded_at = if is_sound { None } else { self.exploded_at.or(Some(self.epoch)) };
        if !self.keeps_best || value <= self.value {
            (self.weights, self.value) = (w, value);
        }
        self.history.push(self.progress());
        self.judge();
        Ok(())
    }

    /// Adds a point to the history of a traced run, and changes nothing else.
    pub(super) fn trace(&mut self, w: &[f64], slopes: impl FnOnce() -> Option<Vec<f64>>) {
        if self.traced && self.is_due(32) {
            let Bracket { value, lower, .. } = self.bracket(w, slopes()).1;
            let duality_gap = best_of(self.lower, lower).map(|lower| (value - lower).max(0.0));
            self.history.push(Progress { epoch: self.epoch, objective: value, duality_gap });
        }
    }

    fn bracket(&self, w: &[f64], slopes: Option<Vec<f64>>) -> (Vec<f64>, Bracket) {
        let w: Vec<f64> = w.iter().map(|&w| T::of(w).as_f64()).collect();
        let mut bracket = self.certifier.bracket(&w, slopes);
        if !vector::all_finite(&w) || bracket.value.is_nan() {
            bracket.value = f64::INFINITY;
        }
        (w, bracket)
    }

    fn judge(&mut self) {
        let Some(tolerance) = self.tolerance.filter(|_| self.value.is_finite()) else { return };
        let is_logistic = self.objective.loss == StandardLoss::Logistic;
        if self.lower.is_some_and(|lower| self.value - lower <= tolerance * self.value) {
            self.end(Stop::Certified);
        } else if !is_logistic && self.value <= (16.0 * f64::EPSILON).powi(2) * self.initial {
            self.lower.get_or_insert(0.0);
            self.end(if self.value == 0.0 { Stop::Certified } else { Stop::ExactFit });
        } else if self.is_separated() && self.value <= tolerance * self.initial {
            self.end(Stop::Separable);
        }
    }

    /// A row on the wrong side would add at least (ln 2)/n = φ(0)/n to an unregularised logistic loss.
    fn is_separated(&self) -> bool {
        let Objective { data, loss, .. } = self.objective;
        // No regulariser holds back an intercept, which separates a single class by itself.
        let is_one_class = || data.targets().iter().all(|&y| y == data.targets()[0]);
        loss == StandardLoss::Logistic
            && self.value * (data.rows() as f64) < 0.99 * self.initial
            && (!self.objective.is_regularised() || self.objective.penalty.intercept && is_one_class())
    }

    fn progress(&self) -> Progress {
        let duality_gap = self.lower.map(|lower| (self.value - lower).max(0.0));
        Progress { epoch: self.epoch, objective: self.value, duality_gap }
    }

    fn report(&mut self) {
        if let Some(&latest) = self.history.last().filter(|_| self.epoch > 0) {
            (self.observer)(Progress { epoch: self.epoch, ..latest });
        }
    }

    /// The weights, their measurement, why the run stopped, and its history.
    pub(super) fn finish(mut self, run: &Run) -> Result<(Vec<f64>, Progress, Stop, Vec<Progress>)> {
        if let Some(epoch) = self.exploded_at.filter(|_| !self.keeps_best) {
            let step = (epoch * self.objective.data.rows().div_ceil(run.batch)).min(run.steps);
            let (from, to, remedy) = (self.initial, self.value, run.solver.remedy());
            return Err(Error::diverged(step, format!("the objective rose from {from:.3e} to {to:.3e}; {remedy}")));
        }
        self.report();
        let stop = self.stop.unwrap_or(if self.is_separated() { Stop::Separable } else { Stop::Epochs });
        Ok((std::mem::take(&mut self.weights), self.progress(), stop, self.history))
    }
}

fn best_of(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    a.into_iter().chain(b).reduce(f64::max)
}
