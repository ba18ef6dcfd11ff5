//! Reads a formula. The syntax is a part of Python's: integers, names, `f(x)`, `df(x)`, brackets,
//! `+`, `-`, `*`, `/` and `**2`.

use super::kernel::Checked;
use super::kernel::formula::Formula;

pub(super) fn parse(text: &str) -> Checked<Formula> {
    let mut parser = Parser { rest: text };
    let formula = parser.sum().filter(|_| parser.rest.trim().is_empty());
    formula.ok_or_else(|| format!("cannot read {text:?} at {:?}", parser.rest))
}

/// The text, if it is one name.
pub(super) fn name(text: &str) -> Checked<&str> {
    if parse(text) == Ok(Formula::Symbol(text.to_owned())) { Ok(text) } else { Err(format!("{text:?} is no name")) }
}

struct Parser<'t> {
    rest: &'t str,
}

impl<'t> Parser<'t> {
    fn sum(&mut self) -> Option<Formula> {
        let mut sum = self.product()?;
        loop {
            if self.takes("+") {
                sum = sum + self.product()?;
            } else if self.takes("-") {
                sum = sum - self.product()?;
            } else {
                return Some(sum);
            }
        }
    }

    fn product(&mut self) -> Option<Formula> {
        let mut product = self.power()?;
        loop {
            if self.takes("*") {
                product = product * self.power()?;
            } else if self.takes("/") {
                product = product / self.power()?;
            } else {
                return Some(product);
            }
        }
    }

    fn power(&mut self) -> Option<Formula> {
        let base = self.atom()?;
        if self.takes("**") { (self.word()? == "2").then(|| base.squared()) } else { Some(base) }
    }

    fn atom(&mut self) -> Option<Formula> {
        if self.takes("(") {
            return self.sum().filter(|_| self.takes(")"));
        }
        let word = self.word()?;
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            return word.parse().ok().map(Formula::Integer);
        }
        if !self.takes("(") {
            return Some(Formula::Symbol(word.to_owned()));
        }
        let point = self.word().filter(|_| self.takes(")"))?.to_owned();
        Some(match word.strip_prefix('d') {
            Some(function) => Formula::Gradient(function.to_owned(), point),
            None => Formula::Value(word.to_owned(), point),
        })
    }

    /// A name or an integer.
    fn word(&mut self) -> Option<&'t str> {
        let text = self.rest.trim_start();
        let (word, rest) =
            text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len()));
        self.rest = rest;
        (!word.is_empty()).then_some(word)
    }

    fn takes(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }
}
