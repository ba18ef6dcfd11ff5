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

    fn negated(&self) -> Self {
        Self(self.0.iter().map(|(monomial, coefficient)| (monomial.clone(), -coefficient)).collect())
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

    fn times_all(&self, factors: &[Self]) -> Self {
        factors.iter().fold(self.clone(), |product, factor| product.times(factor))
    }
}

/// It is never reduced, since all that is ever asked is whether it is 0.
#[derive(Clone, Debug)]
pub(super) struct Fraction {
    numerator: Polynomial,
    /// The factors of the denominator.
    divisors: Vec<Polynomial>,
}

impl Fraction {
    pub(super) fn integer(value: u32) -> Self {
        Self { numerator: Polynomial::sum_of([(Vec::new(), value.into())]), divisors: Vec::new() }
    }

    pub(super) fn variable(variable: Variable) -> Self {
        Self { numerator: Polynomial::sum_of([(vec![variable], 1.into())]), divisors: Vec::new() }
    }

    /// Each side is expanded by the divisors that only the other has.
    pub(super) fn plus(&self, other: &Self) -> Self {
        let (mut only_ours, mut only_theirs) = (Vec::new(), other.divisors.clone());
        for divisor in &self.divisors {
            match only_theirs.iter().position(|theirs| theirs == divisor) {
                Some(shared) => drop(only_theirs.remove(shared)),
                None => only_ours.push(divisor.clone()),
            }
        }
        let numerator = self.numerator.times_all(&only_theirs).plus(other.numerator.times_all(&only_ours));
        Self { numerator, divisors: [&self.divisors[..], &only_theirs].concat() }
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.plus(&Self { numerator: other.numerator.negated(), divisors: other.divisors.clone() })
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let divisors = [&self.divisors[..], &other.divisors].concat();
        Self { numerator: self.numerator.times(&other.numerator), divisors }
    }

    /// The caller has shown that `other` is positive.
    pub(super) fn over(&self, other: &Self) -> Self {
        let divisors = self.divisors.iter().chain([&other.numerator]).cloned().collect();
        Self { numerator: self.numerator.times_all(&other.divisors), divisors }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.numerator.0.is_empty()
    }
}
