//! The laws that every loss and prox map obeys, on seeded random arguments in `f64` and `f32`.

/// One test that checks each of the given generic laws in both types.
macro_rules! laws {
    ($($law:ident($($argument:tt),*);)*) => {
        mod hold {
            use super::*;
            $(
                #[test]
                fn $law() {
                    for law in [super::$law::<f64> as fn($($argument),*), super::$law::<f32>] {
                        let seeded = quickcheck::Gen::from_size_and_seed(20, 1);
                        quickcheck::QuickCheck::new().rng(seeded).tests(500).quickcheck(law);
                    }
                }
            )*
        }
    };
}

mod entropy;
mod losses;
mod prox;

use quickcheck::{Arbitrary, Gen};
use ratecheck::Real;

/// The dimension of every vector here.
const D: usize = 5;

/// A number that both types hold exactly: mostly of moderate size, and often on a kink.
#[derive(Clone, Copy, Debug)]
struct Number(f32);

impl Arbitrary for Number {
    fn arbitrary(g: &mut Gen) -> Self {
        let uniform = (u32::arbitrary(g) % 20_001) as f32 / 10_000.0 - 1.0;
        Self(
            *g.choose(&[uniform, uniform, 3.0 * uniform, 40.0 * uniform, 1e-3 * uniform, (2.0 * uniform).round()])
                .unwrap(),
        )
    }
}

impl Number {
    fn get<T: Real>(self) -> T {
        T::of(self.0.into())
    }

    fn size<T: Real>(self) -> T {
        self.get::<T>().abs()
    }

    fn positive<T: Real>(self) -> T {
        self.size::<T>() + T::of(0.0625)
    }

    /// In [0, 1].
    fn share<T: Real>(self) -> T {
        self.size::<T>().min(self.size::<T>().recip())
    }
}

#[derive(Clone, Copy, Debug)]
struct Point([Number; D]);

impl Arbitrary for Point {
    fn arbitrary(g: &mut Gen) -> Self {
        Self(std::array::from_fn(|_| Number::arbitrary(g)))
    }
}

impl Point {
    fn get<T: Real>(self) -> [T; D] {
        self.0.map(Number::get)
    }
}

fn sum<T: Real>(term: impl Fn(usize) -> T) -> T {
    (0..D).fold(T::zero(), |sum, j| sum + term(j))
}

/// left ≤ right, but for the rounding of terms as large as `size`.
#[track_caller]
fn assert_at_most<T: Real>(left: T, right: T, size: T) {
    let slack = T::of(16.0) * T::rounding() * (size.abs() + left.abs() + right.abs()) + T::min_positive_value();
    assert!(left.is_finite() && left <= right + slack, "{left} exceeds {right} in {}", T::NAME);
}

#[track_caller]
fn assert_equal<T: Real>(left: T, right: T, size: T) {
    assert_at_most(left, right, size);
    assert_at_most(right, left, size);
}
