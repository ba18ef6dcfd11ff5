//! Norms as regularisers: ℓ₂, ℓ∞ and the group lasso.

use super::Regulariser;
use crate::error::{at_least_one, non_negative};
use crate::{Error, Real, Result, vector};

/// ψ(w) = weight·‖w‖₂, not squared.
#[derive(Clone, Copy, Debug)]
pub struct L2Norm<T> {
    weight: T,
}

/// ψ(w) = weight·‖w‖∞.
#[derive(Clone, Copy, Debug)]
pub struct MaxNorm<T> {
    weight: T,
}

/// ψ(w) = weight·Σ_g ‖w_g‖₂ over consecutive groups of weights.
#[derive(Clone, Debug)]
pub struct GroupLasso<T> {
    group: L2Norm<T>,
    sizes: Vec<usize>,
}

impl<T: Real> L2Norm<T> {
    /// Needs `weight` ≥ 0.
    pub fn new(weight: T) -> Result<Self> {
        Ok(Self { weight: non_negative("the norm's weight", weight)? })
    }
}

impl<T: Real> MaxNorm<T> {
    /// Needs `weight` ≥ 0.
    pub fn new(weight: T) -> Result<Self> {
        Ok(Self { weight: non_negative("the norm's weight", weight)? })
    }
}

impl<T: Real> GroupLasso<T> {
    /// Needs `weight` ≥ 0 and positive group sizes that add up to the dimension.
    pub fn new(weight: T, sizes: &[usize]) -> Result<Self> {
        sizes.iter().try_for_each(|&size| at_least_one("a group's size", size).map(drop))?;
        Ok(Self { group: L2Norm::new(weight)?, sizes: sizes.to_vec() })
    }
}

/// The coordinates of each of the consecutive groups, cut off at `dimension`.
pub(crate) fn groups(sizes: &[usize], dimension: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    sizes.iter().scan(0, move |end: &mut usize, &size| {
        let start = *end;
        *end = start.saturating_add(size).min(dimension);
        Some(start..*end)
    })
}

impl<T: Real> Regulariser<T> for L2Norm<T> {
    fn value(&self, w: &[T]) -> T {
        self.weight * vector::norm(w)
    }

    /// Shortens v by step·weight.
    fn prox(&self, step: T, v: &mut [T]) {
        let (length, cut) = (vector::norm(v), step * self.weight);
        let scale = if length <= cut { T::zero() } else { (length - cut) / length };
        v.iter_mut().for_each(|v| *v *= scale);
    }
}

impl<T: Real> Regulariser<T> for MaxNorm<T> {
    fn value(&self, w: &[T]) -> T {
        self.weight * vector::norm_max(w)
    }

    /// Clips v at the level where the mass cut off is step·weight.
    fn prox(&self, step: T, v: &mut [T]) {
        // The level rises to its fixed point in at most d passes, and needs no sorted copy.
        let mut level = T::zero();
        loop {
            let above = v.iter().map(|v| v.abs()).filter(|&size| size > level);
            let (mass, count) = above.fold((T::zero(), 0), |(mass, count), size| (mass + size, count + 1));
            let next = (mass - step * self.weight) / T::count(count.max(1));
            if next > level { level = next } else { break }
        }
        v.iter_mut().for_each(|v| *v = vector::clip(*v, -level, level));
    }
}

impl<T: Real> Regulariser<T> for GroupLasso<T> {
    fn value(&self, w: &[T]) -> T {
        vector::sum(groups(&self.sizes, w.len()).map(|group| self.group.value(&w[group])))
    }

    fn prox(&self, step: T, v: &mut [T]) {
        groups(&self.sizes, v.len()).for_each(|group| self.group.prox(step, &mut v[group]));
    }

    fn validate(&self, dimension: usize) -> Result<()> {
        match self.sizes.iter().fold(0_usize, |total, &size| total.saturating_add(size)) {
            total if total == dimension => Ok(()),
            total => Err(Error::parameter("the sum of the group sizes", total, dimension)),
        }
    }
}
