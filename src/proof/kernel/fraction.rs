//! Exact arithmetic on quotients of polynomials with integer coefficients.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::Name;

/// A symbol by its place among the premises, or a function's value or gradient at such a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Variable {
    Symbol(usize),
    Value(Name, usize),
    Gradient(Name, usize),
}

/// The coefficient of each monomial, which is the sorted list of its variables. No coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Polynomial(BTreeMap<Vec<Variable>, BigInt>);

impl Polynomial {
    fn sum_of(terms: impl IntoIterator<Item = (Vec<Variable>, BigInt)>) -> Self {
        let mut sum = Self::default();
        for (monomial, coefficient) in terms {
            *sum.0.entry(monomial).or_default() += coefficient;
        }
        sum.0.retain(|_, coefficient| *coefficient != BigInt::ZERO);
        sum
    }

    fn plus(self, other: Self) -> Self {
        Self::sum_of(self.0.into_iter().chain(other.0))
    }

    fn times(&self, other: &Self) -> Self {
        let mut terms = Vec::new();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                let mut monomial = [&left[..], right].concat();
                monomial.sort_unstable();
                terms.push((monomial, a * b));
            }
        }
        Self::sum_of(terms)
    }
}

/// It is never reduced, since all that is ever asked is whether it is 0.
#[derive(Clone, Debug)]
pub(super) struct Fraction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl Fraction {
    pub(super) fn integer(value: i64) -> Self {
        Self::monomial(Vec::new(), value)
    }

    pub(super) fn variable(variable: Variable) -> Self {
        Self::monomial(vec![variable], 1)
    }

    fn monomial(variables: Vec<Variable>, coefficient: i64) -> Self {
        let numerator = Polynomial::sum_of([(variables, coefficient.into())]);
        Self { numerator, denominator: Polynomial::sum_of([(Vec::new(), 1.into())]) }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let ((a, b), (c, d)) = ((&self.numerator, &self.denominator), (&other.numerator, &other.denominator));
        if b == d {
            return Self { numerator: a.clone().plus(c.clone()), denominator: b.clone() };
        }
        Self { numerator: a.times(d).plus(c.times(b)), denominator: b.times(d) }
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(&Self::integer(-1)))
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let denominator = self.denominator.times(&other.denominator);
        Self { numerator: self.numerator.times(&other.numerator), denominator }
    }

    /// The caller has shown that `other` is positive.
    pub(super) fn over(&self, other: &Self) -> Self {
        self.times(&Self { numerator: other.denominator.clone(), denominator: other.numerator.clone() })
    }

    pub(super) fn is_zero(&self) -> bool {
        self.numerator.0.is_empty()
    }
}
