//! A float of about 31 digits, built on `twofloat`.
//!
//! In twofloat 0.8 a quotient of two `TwoFloat`s has only the accuracy of an `f64`, and its
//! exponential and logarithm fall short too. The checkers notice, so those three are redone here.

use std::fmt;
use std::num::FpCategory;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign};
use std::sync::LazyLock;

use num_traits::{Float, Num, NumCast, One, ToPrimitive, Zero};
use ratecheck::Real;
use twofloat::TwoFloat;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Wide(TwoFloat);

impl Real for Wide {
    const NAME: &'static str = "double-double";

    fn of(x: f64) -> Self {
        Self(x.into())
    }

    fn as_f64(self) -> f64 {
        self.0.hi()
    }

    /// `epsilon` is the spacing above 1, about 10⁻³⁰⁸, and not the error of an operation.
    fn rounding() -> Self {
        Self::of(1e-30)
    }
}

/// Long division: the first quotient, and that of the remainder.
fn quotient(a: TwoFloat, b: TwoFloat) -> TwoFloat {
    let first = a / b.hi();
    first + (a - first * b) / b.hi()
}

/// 1/n! for n from 0 to 25.
static TAYLOR: LazyLock<Vec<TwoFloat>> = LazyLock::new(|| {
    let next = |&(term, n): &(TwoFloat, f64)| Some((term / n, n + 1.0));
    std::iter::successors(Some((1.0.into(), 1.0)), next).map(|(term, _)| term).take(26).collect()
});

/// eˣ = 2ᵏ·eʳ with |r| ≤ ln(2)/2, and Taylor's series for eʳ.
fn exponential(x: TwoFloat) -> TwoFloat {
    let k = (x.hi() / std::f64::consts::LN_2).round();
    let r = x - twofloat::consts::LN_2 * k;
    TAYLOR.iter().rev().fold(TwoFloat::zero(), |tail, &term| tail * r + term) * k.exp2()
}

/// Two of Newton's steps from the `f64` logarithm.
fn logarithm(x: TwoFloat) -> TwoFloat {
    (0..2).fold(x.hi().ln().into(), |y: TwoFloat, _| y + x * exponential(-y) - 1.0)
}

macro_rules! operators {
    ($($op:ident $method:ident $assign:ident $assign_method:ident $apply:expr;)*) => {$(
        impl $op for Wide {
            type Output = Self;
            fn $method(self, other: Self) -> Self { Self($apply(self.0, other.0)) }
        }
        impl $assign for Wide {
            fn $assign_method(&mut self, other: Self) { *self = $op::$method(*self, other) }
        }
    )*};
}

operators! {
    Add add AddAssign add_assign Add::add;
    Sub sub SubAssign sub_assign Sub::sub;
    Mul mul MulAssign mul_assign Mul::mul;
    Div div DivAssign div_assign quotient;
    Rem rem RemAssign rem_assign Rem::rem;
}

macro_rules! forward {
    (constants: $($name:ident)*) => {$(fn $name() -> Self { Self(Float::$name()) })*};
    (queries: $($name:ident -> $result:ty,)*) => {$(fn $name(self) -> $result { Float::$name(self.0) })*};
    (unary: $($name:ident)*) => {$(fn $name(self) -> Self { Self(Float::$name(self.0)) })*};
    (binary: $($name:ident)*) => {$(fn $name(self, other: Self) -> Self { Self(Float::$name(self.0, other.0)) })*};
}

#[rustfmt::skip]
impl Float for Wide {
    forward!(constants: nan infinity neg_infinity neg_zero min_value min_positive_value max_value);
    forward!(queries: is_nan -> bool, is_infinite -> bool, is_finite -> bool, is_normal -> bool, is_sign_positive -> bool,
        is_sign_negative -> bool, classify -> FpCategory, integer_decode -> (u64, i16, i8),);
    forward!(unary: floor ceil round trunc fract abs signum sqrt exp2 log2 log10 cbrt sin cos tan asin acos atan exp_m1
        sinh cosh tanh asinh acosh atanh);
    forward!(binary: log max min abs_sub hypot atan2);
    fn recip(self) -> Self { Self::one() / self }
    fn exp(self) -> Self { Self(exponential(self.0)) }
    fn ln(self) -> Self { Self(logarithm(self.0)) }
    fn ln_1p(self) -> Self { (self + Self::one()).ln() }
    fn powi(self, n: i32) -> Self { if n < 0 { self.powi(-n).recip() } else { (0..n).fold(Self::one(), |power, _| power * self) } }
    fn powf(self, x: Self) -> Self { if self > Self::zero() { (x * self.ln()).exp() } else { Self(self.0.powf(x.0)) } }
    fn mul_add(self, a: Self, b: Self) -> Self { self * a + b }
    fn sin_cos(self) -> (Self, Self) { (self.sin(), self.cos()) }
}

#[rustfmt::skip]
mod conversions {
    use super::*;

    impl Neg for Wide { type Output = Self; fn neg(self) -> Self { Self(-self.0) } }
    impl Zero for Wide { fn zero() -> Self { Self::of(0.0) } fn is_zero(&self) -> bool { self.0 == 0.0 } }
    impl One for Wide { fn one() -> Self { Self::of(1.0) } }
    impl NumCast for Wide { fn from<N: ToPrimitive>(n: N) -> Option<Self> { n.to_f64().map(Self::of) } }
    impl fmt::Display for Wide { fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result { self.0.fmt(f) } }
    impl ToPrimitive for Wide {
        fn to_i64(&self) -> Option<i64> { self.0.to_i64() }
        fn to_u64(&self) -> Option<u64> { self.0.to_u64() }
    }
    impl Num for Wide {
        type FromStrRadixErr = <TwoFloat as Num>::FromStrRadixErr;
        fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> { TwoFloat::from_str_radix(text, radix).map(Self) }
    }
}
