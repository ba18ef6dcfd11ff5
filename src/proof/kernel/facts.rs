//! Each fact, written as a formula whose mean over the sample is at least 0.

use super::formula::{Formula, Operator};
use super::setting::{Kind, Meaning, Setting};
use super::{Checked, Fact, Term};
use crate::proof::parse::parse;

impl Setting {
    pub(super) fn state(&self, fact: Fact) -> Checked<Formula> {
        let smoothness = |f| self.function(f)?.smoothness.clone().ok_or_else(|| format!("{f} is not given as smooth"));
        let formula = match fact {
            Fact::Convexity(f, x, y) => self.less_curvature(above_tangent(f, x, y), f, x, y)?,
            Fact::Smoothness(f, x, y) => half_squared_distance(smoothness(f)?, x, y) - above_tangent(f, x, y),
            Fact::Cocoercivity(f, x, y) => {
                let change = gradient(f, y) - gradient(f, x);
                above_tangent(f, x, y) - change.squared() / (Formula::Integer(2) * smoothness(f)?)
            }
            Fact::Optimality(w, y) => self.optimality(w, y)?,
            Fact::ZeroMean(text) => {
                let formula = self.of_kind(parse(text)?, Kind::Value)?;
                formula.clone() - self.mean(&formula)?
            }
        };
        self.of_kind(formula, Kind::Value)
    }

    /// At the argmin w, minus the gradient of the smooth terms is a subgradient of the penalties. So
    /// ⟨that gradient, y − w⟩ + Σ weight·(ψ(y) − ψ(w) − (μ/2)‖y − w‖²) ≥ 0, where each ψ has its modulus μ.
    pub(crate) fn optimality(&self, w: &str, y: &str) -> Checked<Formula> {
        let Meaning::Argmin(terms) = &self.symbol(w)?.meaning else { return Err(format!("{w} is no argmin")) };
        let mut rises = Vec::new();
        for term in terms {
            rises.push(match *term {
                Term::Linear(vector) => parse(vector)? * from_to(w, y),
                Term::Distance(weight, centre) => parse(weight)? * (symbol(w) - parse(centre)?) * from_to(w, y),
                Term::Ridge(weight) => parse(weight)? * symbol(w) * from_to(w, y),
                Term::Loss(f) => gradient(f, w) * from_to(w, y),
                Term::Penalty(weight, f) => parse(weight)? * self.less_curvature(value(f, y) - value(f, w), f, w, y)?,
            });
        }
        rises.into_iter().reduce(|sum, rise| sum + rise).ok_or_else(|| format!("{w} minimises nothing"))
    }

    /// `rise` − (μ/2)‖y − x‖², if `f` is given a modulus μ.
    fn less_curvature(&self, rise: Formula, f: &str, x: &str, y: &str) -> Checked<Formula> {
        Ok(match self.function(f)?.modulus.clone() {
            Some(modulus) => rise - half_squared_distance(modulus, x, y),
            None => rise,
        })
    }

    /// The mean over the sample, where linearity alone gives it.
    fn mean(&self, formula: &Formula) -> Checked<Formula> {
        let is_fixed = |formula: &Formula| self.read(formula).map(|exact| !exact.varies);
        if is_fixed(formula)? {
            return Ok(formula.clone());
        }
        let unknown = || format!("the mean of {formula} is not known");
        let mean_of = |f: &str| self.function(f)?.mean.ok_or_else(unknown);
        match formula {
            Formula::Symbol(name) => match &self.symbol(name)?.meaning {
                Meaning::Sampled { mean } => Ok(mean.clone()),
                Meaning::Defined(definition) => self.mean(definition),
                Meaning::Free | Meaning::Argmin(_) => Err(unknown()),
            },
            Formula::Value(f, x) if is_fixed(&symbol(x))? => Ok(value(mean_of(f)?, x)),
            Formula::Gradient(f, x) if is_fixed(&symbol(x))? => Ok(gradient(mean_of(f)?, x)),
            // A denominator is a number, and so is fixed.
            Formula::Binary(operator, a, b) if *operator != Operator::Times || is_fixed(a)? || is_fixed(b)? => {
                Ok(Formula::Binary(*operator, Box::new(self.mean(a)?), Box::new(self.mean(b)?)))
            }
            _ => Err(unknown()),
        }
    }
}

/// f(y) − f(x) − ⟨∇f(x), y − x⟩.
fn above_tangent(f: &str, x: &str, y: &str) -> Formula {
    value(f, y) - value(f, x) - gradient(f, x) * from_to(x, y)
}

/// (weight/2)‖y − x‖².
fn half_squared_distance(weight: Formula, x: &str, y: &str) -> Formula {
    weight / Formula::Integer(2) * from_to(x, y).squared()
}

fn from_to(x: &str, y: &str) -> Formula {
    symbol(y) - symbol(x)
}

fn symbol(name: &str) -> Formula {
    Formula::Symbol(name.to_owned())
}

fn value(f: &str, x: &str) -> Formula {
    Formula::Value(f.to_owned(), x.to_owned())
}

fn gradient(f: &str, x: &str) -> Formula {
    Formula::Gradient(f.to_owned(), x.to_owned())
}
