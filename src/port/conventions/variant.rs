//! What every variant of a solver is built from.

use super::{Convention, Conventions};
use crate::engine::instance::SolverSpec;
use crate::problem::Risk;
use crate::state::{still_finite, zeros};
use crate::tuned::Stepper;
use crate::{Real, Result};

/// Takes step t, counted from 1, on the sampled rows, and changes the weights in place.
pub(super) type Update<'a, T> = Box<dyn FnMut(usize, &[usize], &mut [T]) + 'a>;

#[derive(Clone, Copy)]
pub(super) struct Setting<'a, T: Real> {
    /// The mean loss alone.
    pub(super) risk: Risk<'a, T>,
    pub(super) l1: T,
    pub(super) l2: T,
    pub(super) solver: &'a SolverSpec,
    pub(super) conventions: &'a Conventions,
}

impl<T: Real> Setting<'_, T> {
    pub(super) fn follows(&self, convention: Convention) -> bool {
        self.conventions.iter().any(|followed| followed.name == convention.name)
    }

    pub(super) fn parameter(&self, name: &str) -> T {
        self.solver.number(name).map_or(T::nan(), T::of)
    }

    pub(super) fn zeros(&self) -> Vec<T> {
        zeros(self.risk.dimension())
    }

    /// The mean gradient of the loss over `rows`, plus `l2`·w.
    pub(super) fn gradient(&self, rows: &[usize], l2: T, w: &[T]) -> Vec<T> {
        let mut g: Vec<T> = w.iter().map(|&w| l2 * w).collect();
        for &i in rows {
            self.risk.data.row(i).add_to(self.risk.slope(i, w) / T::count(rows.len()), &mut g);
        }
        g
    }

    /// The part of l2 that is in the gradient, and the part that is left to the prox map.
    pub(super) fn split_l2(&self, is_in_gradient: bool) -> (T, T) {
        if is_in_gradient { (self.l2, T::zero()) } else { (T::zero(), self.l2) }
    }
}

pub(super) struct Variant<'a, T> {
    update: Update<'a, T>,
    t: usize,
    w: Vec<T>,
}

impl<'a, T: Real> Variant<'a, T> {
    pub(super) fn new(update: Update<'a, T>, dimension: usize) -> Self {
        Self { update, t: 0, w: zeros(dimension) }
    }
}

impl<T: Real> Stepper<T> for Variant<'_, T> {
    fn step(&mut self, rows: &[usize]) -> Result<bool> {
        self.t += 1;
        (self.update)(self.t, rows, &mut self.w);
        still_finite(&self.w, self.t, "take a smaller step").map(|()| true)
    }

    fn iterate(&mut self) -> &[T] {
        &self.w
    }
}
