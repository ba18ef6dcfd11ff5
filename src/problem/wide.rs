//! Arithmetic of about 31 digits, for the sums in which `f64` would lose everything to cancellation.
//!
//! It rests on two identities: the rounding error of a sum, and that of a product, is itself an `f64`.
//! All of it inlines into the vector kernels, and each operation has an error bound that proofs can use.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::moment;
use crate::data::{Dataset, Row};
use crate::vector::WIDTH;
use crate::{Real, vector};

/// The number `high + low`, where `high` is that number rounded to `f64`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Wide {
    high: f64,
    low: f64,
}

impl Wide {
    /// a + b, exactly.
    #[inline(always)]
    pub(crate) fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// a·b, exactly unless it underflows.
    #[inline(always)]
    pub(crate) fn product(a: f64, b: f64) -> Self {
        let high = a * b;
        Self { high, low: a.mul_add(b, -high) }
    }
}

impl From<f64> for Wide {
    #[inline(always)]
    fn from(x: f64) -> Self {
        Self { high: x, low: 0.0 }
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let leading = Self::sum(self.high, other.high);
        Self::sum(leading.high, leading.low + (self.low + other.low))
    }
}

impl Neg for Wide {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let leading = Self::product(self.high, other.high);
        Self::sum(leading.high, leading.low + (self.high * other.low + self.low * other.high))
    }
}

impl Div for Wide {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let guess = self.high / divisor.high;
        let remainder = self - divisor * Self::from(guess);
        Self::sum(guess, remainder.high / divisor.high)
    }
}

/// `f64` or [`Wide`]: what a Hessian and its factor are kept in.
pub(crate) trait Scalar:
    Copy
    + Default
    + From<f64>
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    /// A sum errs by at most this share of its terms' sizes, and any other operation by this share of its result.
    const ROUNDING: f64;

    fn of_wide(x: Wide) -> Self;

    /// The nearest `f64`.
    fn rounded(self) -> f64;

    /// The square root of a positive number.
    fn root(self) -> Self;

    /// See [`moment::second_moment`]. The entries come column by column.
    fn second_moment<T: Real>(data: &Dataset<T>, columns: &[usize], weights: &[f64]) -> Vec<Self>;

    /// ⟨a, b⟩.
    fn dot(a: &[Self], b: &[Self]) -> Self;

    /// Σ weightᵢ·blockᵢ.
    fn combination(weights: &[Self], blocks: &[[Self; WIDTH]]) -> [Self; WIDTH] {
        with_fused_products(
            #[inline(always)]
            || {
                let mut sums = [Self::default(); WIDTH];
                for (&weight, block) in weights.iter().zip(blocks) {
                    (0..WIDTH).for_each(|lane| sums[lane] = sums[lane] + weight * block[lane]);
                }
                sums
            },
        )
    }

    /// y ← y + scale·x.
    #[inline(always)]
    fn add_scaled(y: &mut [Self], scale: Self, x: &[Self]) {
        vector::vectorised(
            y.len(),
            #[inline(always)]
            || y.iter_mut().zip(x).for_each(|(y, &x)| *y = *y + scale * x),
        );
    }
}

impl Scalar for f64 {
    const ROUNDING: f64 = Self::EPSILON;

    fn of_wide(x: Wide) -> Self {
        x.high
    }

    #[inline(always)]
    fn rounded(self) -> f64 {
        self
    }

    fn root(self) -> Self {
        self.sqrt()
    }

    fn second_moment<T: Real>(data: &Dataset<T>, columns: &[usize], weights: &[f64]) -> Vec<Self> {
        moment::second_moment(data, columns, |i| weights[i])
    }

    fn dot(a: &[Self], b: &[Self]) -> Self {
        vector::short_dot(a, b)
    }

    fn combination(weights: &[Self], blocks: &[[Self; WIDTH]]) -> [Self; WIDTH] {
        vector::combination(weights, blocks)
    }
}

impl Scalar for Wide {
    const ROUNDING: f64 = 8.0 * f64::EPSILON * f64::EPSILON;

    fn of_wide(x: Wide) -> Self {
        x
    }

    #[inline(always)]
    fn rounded(self) -> f64 {
        self.high
    }

    fn root(self) -> Self {
        let guess = self.high.sqrt();
        Self::sum(guess, (self - Self::product(guess, guess)).high / (2.0 * guess))
    }

    fn second_moment<T: Real>(data: &Dataset<T>, columns: &[usize], weights: &[f64]) -> Vec<Self> {
        moment::wide_second_moment(data, columns, weights)
    }

    fn dot(a: &[Self], b: &[Self]) -> Self {
        with_fused_products(
            #[inline(always)]
            || a.iter().zip(b).fold(Self::default(), |sum, (&a, &b)| sum + a * b),
        )
    }
}

/// Runs `kernel` where a fused multiply-add is one instruction, if the processor has that.
#[inline(always)]
pub(super) fn with_fused_products<R>(kernel: impl FnOnce() -> R) -> R {
    vector::vectorised(vector::LANES, kernel)
}

/// A sum of products that carries its rounding errors along, and knows how much is still lost.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BoundedSum {
    sum: f64,
    lost: f64,
    size: f64,
}

/// The partial sums of a long inner product.
const LANES: usize = 16;

impl BoundedSum {
    /// The sum with one more term, a·b.
    #[inline(always)]
    pub(crate) fn plus(self, a: f64, b: f64) -> Self {
        let term = Wide::product(a, b);
        self + Self { sum: term.high, lost: term.low, size: term.high.abs() }
    }

    /// Σ p·q, where (p, q) = factors(aᵢ, bᵢ).
    #[inline(always)]
    pub(crate) fn of_products<A: Copy, B: Copy>(a: &[A], b: &[B], factors: impl Fn(A, B) -> (f64, f64)) -> Self {
        let length = a.len().min(b.len());
        let ((a_blocks, a_rest), (b_blocks, b_rest)) =
            (a[..length].as_chunks::<LANES>(), b[..length].as_chunks::<LANES>());
        with_fused_products(
            #[inline(always)]
            || {
                let mut total = Self::default();
                for (&a, &b) in a_rest.iter().zip(b_rest) {
                    let (p, q) = factors(a, b);
                    total = total.plus(p, q);
                }
                if a_blocks.is_empty() {
                    return total;
                }
                let (mut sums, mut losses, mut sizes) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
                for (a, b) in a_blocks.iter().zip(b_blocks) {
                    for lane in 0..LANES {
                        let (p, q) = factors(a[lane], b[lane]);
                        let next = Self { sum: sums[lane], lost: losses[lane], size: sizes[lane] }.plus(p, q);
                        (sums[lane], losses[lane], sizes[lane]) = (next.sum, next.lost, next.size);
                    }
                }
                (0..LANES)
                    .fold(total, |total, lane| total + Self { sum: sums[lane], lost: losses[lane], size: sizes[lane] })
            },
        )
    }

    #[inline(always)]
    pub(crate) fn total(self) -> Wide {
        Wide::sum(self.sum, self.lost)
    }

    /// The sum of the terms' absolute values.
    pub(crate) fn size(self) -> f64 {
        self.size
    }

    /// A bound on the error of [`BoundedSum::total`] after that many terms: the rounding of the sum of the roundings.
    #[inline(always)]
    pub(crate) fn error(self, terms: usize) -> f64 {
        ((terms + 2) as f64 * f64::EPSILON).powi(2) * self.size
    }
}

impl From<f64> for BoundedSum {
    #[inline(always)]
    fn from(term: f64) -> Self {
        Self { sum: term, lost: 0.0, size: term.abs() }
    }
}

impl Add for BoundedSum {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = Wide::sum(self.sum, other.sum);
        Self { sum: sum.high, lost: self.lost + (sum.low + other.lost), size: self.size + other.size }
    }
}

impl<T: Real> Row<'_, T> {
    /// ⟨xᵢ, w⟩.
    #[inline]
    pub(crate) fn sum_with_error(self, w: &[f64]) -> BoundedSum {
        match self.indices {
            None => BoundedSum::of_products(self.values, w, |x, w| (x.as_f64(), w)),
            Some(indices) => BoundedSum::of_products(self.values, indices, |x, j| (x.as_f64(), w[j as usize])),
        }
    }

    /// out ← out + scale·xᵢ.
    #[inline]
    pub(crate) fn add_to_bounded_sums(self, scale: f64, out: &mut [BoundedSum]) {
        if scale == 0.0 {
            return;
        }
        with_fused_products(
            #[inline(always)]
            || match self.indices {
                None => {
                    for (sum, x) in out.iter_mut().zip(self.values) {
                        *sum = sum.plus(scale, x.as_f64());
                    }
                }
                Some(indices) => {
                    for (&j, x) in indices.iter().zip(self.values) {
                        out[j as usize] = out[j as usize].plus(scale, x.as_f64());
                    }
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::{Signed, ToPrimitive};
    use rand::RngExt;

    use super::{BoundedSum, Scalar, Wide};
    use crate::random::{Stream, stream};

    fn exact(x: Wide) -> BigRational {
        BigRational::from_float(x.high).unwrap() + BigRational::from_float(x.low).unwrap()
    }

    fn distance(found: Wide, truth: BigRational) -> f64 {
        (exact(found) - truth).abs().to_f64().unwrap()
    }

    fn number(rng: &mut Stream) -> f64 {
        rng.random_range(-1.0..1.0) * 10_f64.powi(rng.random_range(-4..4))
    }

    #[test]
    fn each_operation_keeps_its_error_bound() {
        let mut rng = stream(0, 0);
        for _ in 0..300 {
            let [a, b] = [(); 2].map(|()| Wide::product(number(&mut rng), number(&mut rng)));
            assert!(distance(a - b, exact(a) - exact(b)) <= Wide::ROUNDING * (a.high.abs() + b.high.abs()));
            assert!(distance(a * b, exact(a) * exact(b)) <= Wide::ROUNDING * (a.high * b.high).abs());
            assert!(distance(a / b, exact(a) / exact(b)) <= Wide::ROUNDING * (a.high / b.high).abs());
            let (square, root) = (a * a, (a * a).root());
            assert!(distance(square, exact(root) * exact(root)) <= 2.0 * Wide::ROUNDING * square.high);
        }
    }

    #[test]
    fn a_bounded_sum_keeps_its_error_bound() {
        let mut rng = stream(1, 0);
        for terms in 1..60 {
            let [a, b] = [(); 2].map(|()| (0..terms).map(|_| number(&mut rng)).collect::<Vec<_>>());
            let sum_with_error = BoundedSum::of_products(&a, &b, |a, b| (a, b));
            let truth = a.iter().zip(&b).map(|(&a, &b)| exact(Wide::from(a)) * exact(Wide::from(b))).sum();
            assert!(distance(sum_with_error.total(), truth) <= sum_with_error.error(terms));
        }
    }
}
