//! Lower bounds on the optimum from Fenchel duality.
//!
//! For any slopes u, one a row: φ(w) ≥ −(1/n) Σ ℓ\*(uᵢ, yᵢ) − ψ\*(−Xᵀu/n) for every w.

use super::domain::Shape;
use super::{ElasticNet, Loss, Regulariser};
use crate::data::Dataset;
use crate::{Real, vector};

/// ψ\*(scale·v) for the largest `scale` ≤ 1 that keeps it finite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ScaledConjugate<T> {
    pub(crate) scale: T,
    pub(crate) value: T,
}

impl<T: Real> ScaledConjugate<T> {
    /// For ψ = weight·‖·‖, whose conjugate is 0 where the dual norm is at most `weight`.
    pub(crate) fn of_norm(weight: T, dual_norm: T) -> Self {
        Self { scale: if dual_norm <= weight { T::one() } else { weight / dual_norm }, value: T::zero() }
    }

    /// ⟨v, w⟩ − ψ(w), given the w that maximises it.
    pub(crate) fn attained(v: &[T], w: &[T], penalty: T) -> Self {
        Self { scale: T::one(), value: vector::dot(v, w) - penalty }
    }

    /// For an elastic net without an intercept.
    pub(crate) fn of_elastic_net(net: &ElasticNet<T>, v: &[T]) -> Self {
        let mut w: Vec<T> = v.iter().map(|&v| vector::soft_threshold(v, net.l1)).collect();
        match net.domain.0 {
            _ if net.l2 > T::zero() => {
                w.copy_from_slice(v);
                net.minimise_quadratic(T::one(), |_| T::zero(), &mut w);
            }
            Shape::Unbounded => return Self::of_norm(net.l1, vector::norm_max(v)),
            Shape::Ball { radius } => return Self { scale: T::one(), value: radius * vector::norm(&w) },
            Shape::Box { lower, upper } => {
                let far = lower.abs().max(upper.abs());
                w.iter_mut().for_each(|w| *w = vector::clip(far * vector::sign(*w), lower, upper));
            }
        }
        Self::attained(v, &w, net.value(&w))
    }
}

/// The dual value of `slopes`, scaled into the domain of ψ\* by `conjugate`.
pub(crate) fn dual_value<T: Real>(
    data: &Dataset<T>,
    loss: &dyn Loss<T>,
    slopes: &[T],
    conjugate: impl FnOnce(&[T]) -> ScaledConjugate<T>,
) -> T {
    let n = T::count(data.rows());
    let mut v = vec![T::zero(); data.columns()];
    data.iter().zip(slopes).for_each(|((row, _), &u)| row.add_to(-u / n, &mut v));
    let ScaledConjugate { scale, value } = conjugate(&v);
    -vector::sum(slopes.iter().zip(data.targets()).map(|(&u, &y)| loss.conjugate(scale * u, y))) / n - value
}
