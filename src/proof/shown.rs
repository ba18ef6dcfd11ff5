//! What one step of a real run gives for the symbols of a proof, and the value of a formula there.

use std::collections::BTreeMap;

use super::kernel::formula::{Formula, Operator};
use crate::engine::{Halt, Outcome, Problem, Run, nearest_subgradient};
use crate::problem::{Batch, Oracle};
use crate::vector::{dot, norm};

/// A number or a vector in floating point.
#[derive(Clone, Debug)]
pub(super) struct Quantity {
    /// A number has one entry.
    pub(super) entries: Vec<f64>,
    is_vector: bool,
    /// Bounds the terms that were added up to give it, and so its rounding.
    pub(super) size: f64,
}

impl Quantity {
    fn number(value: f64, size: f64) -> Self {
        Self { entries: vec![value], is_vector: false, size }
    }

    pub(super) fn vector(entries: Vec<f64>) -> Self {
        Self { size: norm(&entries), entries, is_vector: true }
    }

    /// The value of a number.
    pub(super) fn value(&self) -> f64 {
        self.entries[0]
    }

    /// The kernel has checked that the kinds fit the `operator`.
    pub(super) fn combined(&self, operator: Operator, other: &Self) -> Self {
        let pairs = self.entries.iter().zip(&other.entries);
        let scaled = |factor: f64, size: f64| Self {
            entries: self.entries.iter().map(|entry| factor * entry).collect(),
            size: size * self.size,
            ..*self
        };
        match operator {
            Operator::Plus => {
                Self { entries: pairs.map(|(a, b)| a + b).collect(), size: self.size + other.size, ..*self }
            }
            Operator::Minus => {
                self.combined(Operator::Plus, &other.combined(Operator::Times, &Self::number(-1.0, 1.0)))
            }
            Operator::Times if !other.is_vector => scaled(other.value(), other.size),
            Operator::Times if !self.is_vector => other.combined(operator, self),
            Operator::Times => Self::number(dot(&self.entries, &other.entries), self.size * other.size),
            Operator::Over => scaled(other.value().recip(), other.size / other.value().powi(2)),
        }
    }
}

enum Function<'a> {
    /// The mean loss over all rows, or over these, with the terms that belong to f.
    Loss(Option<Vec<usize>>),
    Penalty,
    Other(&'a dyn Fn(&[f64]) -> f64),
}

/// The symbols of a proof at one step, for one sample.
#[must_use]
pub(crate) struct Shown<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) symbols: BTreeMap<&'static str, Quantity>,
    functions: BTreeMap<&'static str, Function<'a>>,
}

impl<'a> Shown<'a> {
    /// It starts with the problem's `f` and `psi`.
    pub(crate) fn of(problem: &'a Problem<'a>) -> Self {
        let functions = [("f", Function::Loss(None)), ("psi", Function::Penalty)].into();
        Self { problem, symbols: BTreeMap::new(), functions }
    }

    pub(crate) fn numbers(mut self, numbers: &[(&'static str, f64)]) -> Self {
        self.symbols.extend(numbers.iter().map(|&(name, value)| (name, Quantity::number(value, value.abs()))));
        self
    }

    pub(crate) fn vectors(mut self, vectors: &[(&'static str, &[f64])]) -> Self {
        self.symbols.extend(vectors.iter().map(|&(name, entries)| (name, Quantity::vector(entries.to_vec()))));
        self
    }

    /// Makes `name` the loss on the sample of the last step of `run`.
    pub(crate) fn sampled_loss(mut self, name: &'static str, run: &Run<'_>) -> Self {
        self.functions.insert(name, Function::Loss(Some(run.batch().rows().to_vec())));
        self
    }

    /// A further function, whose gradient the proof does not use.
    pub(crate) fn function(mut self, name: &'static str, value: &'a dyn Fn(&[f64]) -> f64) -> Self {
        self.functions.insert(name, Function::Other(value));
        self
    }

    pub(super) fn symbol(&self, name: &str) -> Outcome<&Quantity> {
        self.symbols.get(name).ok_or_else(|| not_shown(name))
    }

    pub(super) fn evaluate(&self, formula: &Formula) -> Outcome<Quantity> {
        Ok(match formula {
            Formula::Integer(n) => Quantity::number(f64::from(*n), f64::from(*n)),
            Formula::Symbol(name) => self.symbol(name)?.clone(),
            Formula::Value(f, x) => {
                let x = self.symbol(x)?;
                let value = self.value(f, &x.entries)?;
                Quantity::number(value, value.abs() + self.size_of_gradients(x) * x.size)
            }
            Formula::Gradient(f, x) => {
                let x = self.symbol(x)?;
                let gradient = Quantity::vector(self.gradient(f, &x.entries)?);
                Quantity { size: gradient.size + self.size_of_gradients(x), ..gradient }
            }
            Formula::Square(base) => self.evaluate(base).map(|base| base.combined(Operator::Times, &base))?,
            Formula::Binary(operator, a, b) => self.evaluate(a)?.combined(*operator, &self.evaluate(b)?),
        })
    }

    fn value(&self, f: &str, x: &[f64]) -> Outcome<f64> {
        Ok(match self.functions.get(f).ok_or_else(|| not_shown(f))? {
            Function::Loss(None) => self.problem.f().value(x)?,
            Function::Loss(Some(rows)) => Batch::unchecked(*self.problem.f(), rows).value(x)?,
            Function::Penalty => self.problem.psi().at(x),
            Function::Other(value) => value(x),
        })
    }

    fn gradient(&self, f: &str, x: &[f64]) -> Outcome<Vec<f64>> {
        let mut gradient = self.problem.zeros();
        match self.functions.get(f).ok_or_else(|| not_shown(f))? {
            Function::Loss(None) => self.problem.f().gradient(x, &mut gradient)?,
            Function::Loss(Some(rows)) => Batch::unchecked(*self.problem.f(), rows).gradient(x, &mut gradient)?,
            // Any subgradient will do. This one makes that of f + ψ least, as the checkers' does.
            Function::Penalty => {
                let downhill: Vec<f64> = self.gradient("f", x)?.iter().map(|entry| -entry).collect();
                gradient = nearest_subgradient(self.problem.psi(), x, &downhill);
            }
            Function::Other(_) => return Err(not_shown(&format!("d{f}"))),
        }
        Ok(gradient)
    }

    /// The size of the terms in a row's gradient at `x`. Near a minimiser their sum is far smaller.
    fn size_of_gradients(&self, x: &Quantity) -> f64 {
        let (sizes, terms) = (self.problem.sizes, self.problem.terms);
        let of_loss = sizes.largest_squared_norm.sqrt() * (1.0 + sizes.largest_target);
        of_loss + (sizes.largest_squared_norm + terms.l2) * x.size + terms.l1
    }
}

fn not_shown(name: &str) -> Halt {
    Halt::broken(format!("the run does not show {name}"))
}
