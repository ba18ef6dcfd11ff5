//! The flags that override a solver's derived parameters.

use crate::fit::{Fit, Setting};

#[derive(clap::Args)]
#[command(next_help_heading = "Solver parameters (derived from the data unless given)")]
pub(super) struct Overrides {
    /// The step size [gd, fista, sgd, fobos, adagrad, sdca, svrg, saga, sag]
    #[arg(long, visible_alias = "step", value_name = "X")]
    eta: Option<f64>,
    /// How the step falls with t: not at all, as 1/√t, or as 1/t [sgd, fobos]
    #[arg(long, value_parser = ["none", "root", "inverse"])]
    decay: Option<String>,
    /// The rows of one step
    #[arg(long, value_name = "N", value_parser = count)]
    batch: Option<usize>,
    /// Draws with replacement, as the theorems assume, or shuffled passes
    #[arg(long, value_parser = ["independent", "shuffled"])]
    sampling: Option<String>,
    /// The iterate to return [rda, adagrad, sadagrad]
    #[arg(long, value_parser = ["last", "average"])]
    iterate: Option<String>,
    /// The Lipschitz constant of the gradient [sage]
    #[arg(long = "L", value_name = "X")]
    l: Option<f64>,
    /// The modulus of strong convexity [sage-strong, sage-online]
    #[arg(long, value_name = "X")]
    mu: Option<f64>,
    /// The growth of Lₜ [sage]
    #[arg(long, value_name = "X")]
    b: Option<f64>,
    /// The constant αₜ [sage-online]
    #[arg(long, value_name = "X")]
    a: Option<f64>,
    /// The inverse scale of the steps, at least E‖x‖² [asga]
    #[arg(long = "M", value_name = "X")]
    m: Option<f64>,
    /// βₜ = γ√t [rda], or H₀ = γI [adagrad, sadagrad]
    #[arg(long, value_name = "X")]
    gamma: Option<f64>,
    /// The extra ℓ₁ weight in h [rda]
    #[arg(long, value_name = "X")]
    rho: Option<f64>,
    /// The sequence βₜ [rda-strong]
    #[arg(long, value_parser = ["zero", "constant", "log"])]
    beta: Option<String>,
    /// The scale of the steps [sadagrad]
    #[arg(long, value_name = "X")]
    theta: Option<f64>,
    /// The growth constant; λ₁ in the restarted forms [sadagrad]
    #[arg(long, value_name = "X")]
    lambda: Option<f64>,
    /// A bound on the initial error [sadagrad]
    #[arg(long, value_name = "X")]
    eps0: Option<f64>,
    /// The error that a call aims at [sadagrad]
    #[arg(long, value_name = "X")]
    eps: Option<f64>,
    /// A bound on the norm of the loss's gradient [sadagrad-prox, rsadagrad-prox]
    #[arg(long = "G", value_name = "X")]
    g: Option<f64>,
    /// The number of calls [rsadagrad]
    #[arg(long, value_name = "N", value_parser = count)]
    calls: Option<usize>,
    /// The factor on eps0 between calls [rsadagrad]
    #[arg(long, value_name = "X")]
    tau: Option<f64>,
    /// The steps between snapshots [svrg]
    #[arg(long, value_name = "N", value_parser = count)]
    inner: Option<usize>,
    /// The weight of the proximal term [accelerated-sdca]
    #[arg(long, value_name = "X")]
    kappa: Option<f64>,
}

pub(super) fn count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("it must be a whole number, at least 1")
}

impl Overrides {
    pub(super) fn apply(&self, fit: Fit) -> Fit {
        let numbers = [
            ("eta", self.eta),
            ("L", self.l),
            ("mu", self.mu),
            ("b", self.b),
            ("a", self.a),
            ("M", self.m),
            ("gamma", self.gamma),
            ("rho", self.rho),
            ("theta", self.theta),
            ("lambda", self.lambda),
            ("eps0", self.eps0),
            ("eps", self.eps),
            ("G", self.g),
            ("tau", self.tau),
            ("kappa", self.kappa),
        ];
        let counts = [("batch", self.batch), ("calls", self.calls), ("inner", self.inner)];
        let words =
            [("decay", &self.decay), ("sampling", &self.sampling), ("iterate", &self.iterate), ("beta", &self.beta)];
        (numbers.into_iter().filter_map(|(name, number)| Some((name, Setting::Number(number?)))))
            .chain(counts.into_iter().filter_map(|(name, count)| Some((name, Setting::Count(count?)))))
            .chain(words.into_iter().filter_map(|(name, word)| Some((name, Setting::Word(word.clone()?)))))
            .fold(fit, |fit, (name, value)| fit.parameter(name, value))
    }
}
