//! The kernel: all that a reader must trust of a proof's algebra.
//!
//! It checks that right − left = Σ multiplier·fact + Σ multiplier·‖vector‖² with every parameter a
//! symbol, and that no multiplier is negative. Each fact has a mean over the sample of at least 0, and
//! the multipliers do not depend on the sample. So the mean of left is at most that of right.

mod facts;
pub(super) mod formula;
mod fraction;
pub(super) mod setting;

use self::formula::Formula;
use self::setting::{Kind, Setting, Sign};
use super::parse::parse;

/// A formula as a proof writes it, such as `"(u - x)**2/(2*eta)"`.
pub type Text = &'static str;

/// The name of a parameter, a vector or a function.
pub type Name = &'static str;

/// The error says why an argument is rejected.
pub type Checked<V> = Result<V, String>;

/// A premise. It may use only the names that earlier ones have introduced.
#[derive(Clone, Debug)]
pub enum Given {
    /// Any real numbers, with spaces between their names.
    Parameters(&'static str),
    /// This formula in the parameters is above 0.
    Positive(Text),
    /// This formula in the parameters is at least 0.
    NonNegative(Text),
    /// Any vectors that do not depend on the sample, with spaces between their names.
    Vectors(&'static str),
    /// Any vector that depends on the sample, and its mean.
    Sampled(Name, Text),
    /// A name for a formula. This is how an update equation is written.
    Define(Name, Text),
    /// A convex function.
    Convex(Name),
    /// A convex function that depends on the sample, and its mean.
    SampledConvex(Name, Name),
    /// The function is strongly convex with this modulus.
    Modulus(Name, Text),
    /// The function has a gradient that is Lipschitz with this constant.
    Smooth(Name, Text),
    /// A point w that minimises the sum of the terms, over the common domain of the functions.
    Argmin(Name, Vec<Term>),
}

/// A convex term in the objective of an [`Argmin`](Given::Argmin). No weight may be negative.
#[derive(Clone, Debug)]
pub enum Term {
    /// ⟨vector, w⟩.
    Linear(Text),
    /// (weight/2)‖w − centre‖².
    Distance(Text, Text),
    /// (weight/2)‖w‖².
    Ridge(Text),
    /// A smooth function of w.
    Loss(Name),
    /// A weight times any function of w.
    Penalty(Text, Name),
}

/// The only inequalities that an argument may use. The kernel writes each one out itself.
#[derive(Clone, Copy, Debug)]
pub enum Fact {
    /// For (f, x, y): f(y) ≥ f(x) + ⟨∇f(x), y − x⟩ + (μ/2)‖y − x‖², with any modulus μ that f is given.
    Convexity(Name, Name, Name),
    /// For (f, x, y): f(y) ≤ f(x) + ⟨∇f(x), y − x⟩ + (L/2)‖y − x‖².
    Smoothness(Name, Name, Name),
    /// For (f, x, y): f(y) ≥ f(x) + ⟨∇f(x), y − x⟩ + ‖∇f(y) − ∇f(x)‖²/(2L).
    Cocoercivity(Name, Name, Name),
    /// For (w, y): the objective of the argmin w does not fall from w towards y.
    Optimality(Name, Name),
    /// The formula minus its mean has the mean 0.
    ZeroMean(Text),
}

/// A statement with its certificate.
#[derive(Clone, Debug)]
pub struct Argument {
    /// The premises.
    pub givens: Vec<Given>,
    /// The left and the right side of "left ≤ right".
    pub conclusion: [Text; 2],
    /// Each fact, after its multiplier.
    pub hypotheses: Vec<(Text, Fact)>,
    /// Each vector whose squared norm is added, after its multiplier.
    pub squares: Vec<(Text, Text)>,
}

/// An argument that the kernel has accepted. Only [`Argument::check`] makes one.
pub struct Identity {
    pub(super) setting: Setting,
    pub(super) conclusion: [Formula; 2],
    /// Each multiplier and fact, with the formula that the fact says is at least 0.
    pub(super) hypotheses: Vec<(Formula, Fact, Formula)>,
    /// Each multiplier and squared norm.
    pub(super) squares: Vec<(Formula, Formula)>,
    pub(super) is_in_the_mean: bool,
}

impl Argument {
    /// Accepts the argument only if its premises imply its conclusion.
    pub fn check(&self) -> Checked<Identity> {
        let mut setting = Setting::default();
        self.givens.iter().try_for_each(|given| setting.add(given))?;
        let multiplier = |text| setting.with_sign(parse(text)?, Sign::NonNegative);

        let [left, right] = [parse(self.conclusion[0])?, parse(self.conclusion[1])?];
        let mut remainder = right.clone() - left.clone();
        let (mut hypotheses, mut squares) = (Vec::new(), Vec::new());
        for &(text, fact) in &self.hypotheses {
            let (multiplier, formula) = (multiplier(text)?, setting.state(fact)?);
            remainder = remainder - multiplier.clone() * formula.clone();
            hypotheses.push((multiplier, fact, formula));
        }
        for &(text, vector) in &self.squares {
            let (multiplier, square) = (multiplier(text)?, setting.of_kind(parse(vector)?, Kind::Vector)?.squared());
            remainder = remainder - multiplier.clone() * square.clone();
            squares.push((multiplier, square));
        }

        let remainder = setting.read(&remainder)?;
        if remainder.kind != Kind::Value {
            return Err("the conclusion does not compare two values".to_owned());
        }
        if !remainder.fraction.is_zero() {
            return Err("the conclusion is not the sum of the hypotheses and the squares".to_owned());
        }
        Ok(Identity { setting, conclusion: [left, right], hypotheses, squares, is_in_the_mean: remainder.varies })
    }
}
