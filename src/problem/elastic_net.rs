//! The ℓ₁ and squared ℓ₂ penalties, alone or mixed, over a domain.

use super::domain::Shape;
use super::{Domain, Regulariser};
use crate::error::non_negative;
use crate::vector::{self, clip, sign, soft_threshold};
use crate::{Real, Result};

/// ψ(w) = l1‖w‖₁ + (l2/2)‖w‖² on a [`Domain`].
///
/// ```
/// use ratecheck::problem::{ElasticNet, Regulariser};
///
/// let mut v = [3.0, -0.5];
/// ElasticNet::new(1.0, 1.0)?.prox(1.0, &mut v);
/// assert_eq!(v, [1.0, 0.0]);
///
/// let refusal = ElasticNet::new(-1.0, 0.0).unwrap_err();
/// assert_eq!(refusal.to_string(), "l1 must be finite and at least 0, but is -1.0");
/// # Ok::<(), ratecheck::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ElasticNet<T> {
    pub(crate) l1: T,
    pub(crate) l2: T,
    pub(crate) domain: Domain<T>,
    /// Whether the last weight is an intercept, which neither term penalises.
    pub(crate) intercept: bool,
}

impl<T: Real> ElasticNet<T> {
    /// Both terms, on all of ℝᵈ. Either weight may be 0.
    pub fn new(l1: T, l2: T) -> Result<Self> {
        Ok(Self { l1: non_negative("l1", l1)?, l2: non_negative("l2", l2)?, ..Self::none() })
    }

    /// ψ = 0.
    pub fn none() -> Self {
        Self { l1: T::zero(), l2: T::zero(), domain: Domain::unbounded(), intercept: false }
    }

    /// The same terms, with the weights constrained to `domain`.
    #[must_use]
    pub fn within(self, domain: Domain<T>) -> Self {
        Self { domain, ..self }
    }

    /// The weight of ‖w‖₁.
    pub fn l1(&self) -> T {
        self.l1
    }

    /// The weight of ½‖w‖².
    pub fn l2(&self) -> T {
        self.l2
    }

    /// The set that the weights stay in.
    pub fn domain(&self) -> Domain<T> {
        self.domain
    }

    /// The modulus of strong convexity, which a free intercept takes to 0.
    pub(crate) fn modulus(&self) -> T {
        if self.intercept { T::zero() } else { self.l2 }
    }

    /// How many of `dimension` weights are penalised.
    pub(crate) fn penalised(&self, dimension: usize) -> usize {
        dimension.saturating_sub(usize::from(self.intercept))
    }

    /// out ← out + l1·sign(w) + l2·w.
    pub(crate) fn add_subgradient(&self, w: &[T], out: &mut [T]) {
        if self.l1 > T::zero() || self.l2 > T::zero() {
            vector::update(out, &w[..self.penalised(w.len())], |g, w| g + self.l1 * sign(w) + self.l2 * w);
        }
    }

    /// Replaces `v` by argmin_w ½ Σ hⱼwⱼ² − ⟨v, w⟩ + weight·ψ(w), where hⱼ = `metric(j)` ≥ 0 and
    /// hⱼ + weight·l2 > 0. This is the prox map in a diagonal metric.
    #[inline(always)]
    pub fn minimise_quadratic(&self, weight: T, metric: impl Fn(usize) -> T, v: &mut [T]) {
        let (l1, l2, penalised) = (weight * self.l1, weight * self.l2, self.penalised(v.len()));
        let threshold = |j| if j < penalised { l1 } else { T::zero() };
        let curvature = |j| metric(j) + if j < penalised { l2 } else { T::zero() };
        let (lower, upper, multiplier) = match self.domain.0 {
            Shape::Unbounded => (T::neg_infinity(), T::infinity(), T::zero()),
            // The problem separates by coordinate, so a box is a clip.
            Shape::Box { lower, upper } => (lower, upper, T::zero()),
            Shape::Ball { radius } => {
                let terms = v.iter().enumerate().map(|(j, &v)| (soft_threshold(v, threshold(j)), curvature(j)));
                (T::neg_infinity(), T::infinity(), ball_multiplier(terms, radius))
            }
        };
        vector::vectorised(
            v.len(),
            #[inline(always)]
            || {
                for (j, v) in v.iter_mut().enumerate() {
                    let free = soft_threshold(*v, threshold(j)) / (curvature(j) + multiplier);
                    // A finite end only: a double-double may not order its infinities.
                    *v = if upper.is_finite() { clip(free, lower, upper) } else { free };
                }
            },
        );
    }
}

/// The least ν ≥ 0 with ‖w(ν)‖ ≤ radius, where wⱼ(ν) = cⱼ/(hⱼ + ν) for the given (cⱼ, hⱼ).
///
/// In an uneven metric this is no Euclidean projection. 1/‖w(ν)‖ is concave and increasing, so
/// Newton's method from ν = 0 climbs to the root without passing it.
fn ball_multiplier<T: Real>(terms: impl Iterator<Item = (T, T)> + Clone, radius: T) -> T {
    let mut multiplier = T::zero();
    for _ in 0..200 {
        let (squared_norm, slope) = terms.clone().fold((T::zero(), T::zero()), |(norm, slope), (c, h)| {
            let w = c / (h + multiplier);
            (norm + w * w, slope + w * w / (h + multiplier))
        });
        let excess = squared_norm.sqrt() / radius - T::one();
        if excess.is_nan() || excess <= T::rounding() {
            break;
        }
        multiplier += excess * squared_norm / slope;
    }
    multiplier
}

impl<T: Real> Regulariser<T> for ElasticNet<T> {
    fn value(&self, w: &[T]) -> T {
        let w = &w[..self.penalised(w.len())];
        let term = |weight: T, size: fn(&[T]) -> T| if weight > T::zero() { weight * size(w) } else { T::zero() };
        term(self.l1, vector::norm_l1) + term(T::of(0.5) * self.l2, vector::squared_norm)
    }

    fn prox(&self, step: T, v: &mut [T]) {
        if !matches!(self.domain.0, Shape::Unbounded) {
            return self.minimise_quadratic(step, |_| T::one(), v);
        }
        let (threshold, curvature, penalised) = (step * self.l1, T::one() + step * self.l2, self.penalised(v.len()));
        vector::map(&mut v[..penalised], |v| soft_threshold(v, threshold) / curvature);
    }
}
