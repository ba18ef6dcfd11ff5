//! Formulas, as trees.

use std::ops::{Add, Div, Mul, Sub};

/// A number, a vector, or a value in the units of the objective. Between two vectors a product is
/// the inner product, so the square of a vector is its squared norm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Formula {
    Integer(u32),
    Symbol(String),
    /// `f(x)`, by the names of the function and of the point.
    Value(String, String),
    /// `df(x)`, a subgradient of f at x.
    Gradient(String, String),
    Square(Box<Self>),
    Binary(Operator, Box<Self>, Box<Self>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Over,
}

impl Formula {
    pub(crate) fn squared(self) -> Self {
        Self::Square(Box::new(self))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $operator:ident),*) => {$(
        impl $name for Formula {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::Binary(Operator::$operator, Box::new(self), Box::new(other))
            }
        }
    )*};
}
operators!(Add add Plus, Sub sub Minus, Mul mul Times, Div div Over);
