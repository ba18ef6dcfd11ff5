//! Known variants of the solvers, which libraries follow on purpose.

mod adagrad;
mod adam;
mod finite_sums;
mod ftrl;
mod gradient_methods;
mod variant;

use serde::Serialize;

use self::variant::{Setting, Variant};
use crate::engine::instance::SolverSpec;
use crate::problem::{ElasticNet, Risk};
use crate::tuned::Stepper;
use crate::{Error, Real, Result};

/// One way in which a program may differ from the reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Convention {
    pub(super) name: &'static str,
    /// The part of the solver that it changes. Two conventions about one part exclude each other.
    #[serde(skip)]
    part: &'static str,
    pub(super) says: &'static str,
    /// Whether the solver's guarantee still applies, and why.
    #[serde(rename = "covered")]
    pub(super) is_covered: bool,
    pub(super) because: &'static str,
}

/// The conventions of the solver `form`.
fn known(form: &str) -> &'static [Convention] {
    match form {
        "saga" => finite_sums::OF_SAGA,
        "sag" => finite_sums::OF_SAG,
        "svrg" => finite_sums::OF_SVRG,
        "adagrad" | "adagrad-prox" => adagrad::OF_DUAL_AVERAGING,
        "adagrad-mirror" => adagrad::OF_MIRROR,
        "ftrl" => ftrl::OF_FTRL,
        "adam" => adam::OF_ADAM,
        "amsgrad" => adam::OF_AMSGRAD,
        "gd" | "fobos" | "fobos-root" => gradient_methods::OF_PROXIMAL,
        "fista" => gradient_methods::OF_FISTA,
        "momentum" | "momentum-nesterov" => gradient_methods::OF_MOMENTUM,
        _ => &[],
    }
}

/// Conventions that are followed together. With none, the solver is the reference.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Conventions(Vec<Convention>);

impl Conventions {
    pub(crate) fn named(form: &str, names: &[String]) -> Result<Self> {
        let known = known(form);
        if let Some(unknown) = names.iter().find(|name| known.iter().all(|convention| convention.name != *name)) {
            let choices: Vec<&str> = known.iter().map(|convention| convention.name).collect();
            let choices =
                if known.is_empty() { "it has none".into() } else { format!("choose from {}", choices.join(", ")) };
            return Err(Error::input("--convention", format!("{form} has no convention {unknown:?}; {choices}")));
        }
        let chosen =
            Self(known.iter().copied().filter(|convention| names.iter().any(|n| n == convention.name)).collect());
        match chosen.clash() {
            Some((first, second)) => {
                Err(Error::input("--convention", format!("{first} and {second} exclude each other")))
            }
            None => Ok(chosen),
        }
    }

    /// Every possible combination for the solver `form`, from the fewest conventions to the most.
    pub(super) fn combinations(form: &str) -> Vec<Self> {
        let mut all = vec![Self::default()];
        for &convention in known(form) {
            let extended = all.iter().map(|some| Self([&some.0[..], &[convention]].concat()));
            all.extend(extended.filter(|more| more.clash().is_none()).collect::<Vec<_>>());
        }
        all.sort_by_key(|conventions| conventions.0.len());
        all
    }

    fn clash(&self) -> Option<(&'static str, &'static str)> {
        let mut pairs = self.0.iter().enumerate().flat_map(|(k, a)| self.0[k + 1..].iter().map(move |b| (a, b)));
        pairs.find(|(a, b)| a.part == b.part).map(|(a, b)| (a.name, b.name))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Convention> {
        self.0.iter()
    }

    /// The value of `--convention` that selects them.
    pub(super) fn name(&self) -> Option<String> {
        let names: Vec<&str> = self.iter().map(|convention| convention.name).collect();
        (!names.is_empty()).then(|| names.join(","))
    }

    pub(super) fn are_covered(&self) -> bool {
        self.iter().all(|convention| convention.is_covered)
    }

    /// The solver under these conventions, if there are any. Its parameters must be valid.
    pub(super) fn variant<'a, T: Real>(
        &'a self,
        solver: &'a SolverSpec,
        risk: Risk<'a, T>,
        penalty: ElasticNet<T>,
    ) -> Option<Box<dyn Stepper<T> + 'a>> {
        if self.0.is_empty() {
            return None;
        }
        let setting = Setting { risk, l1: penalty.l1, l2: penalty.l2, solver, conventions: self };
        let update = match solver.name() {
            "saga" | "sag" | "svrg" => finite_sums::update(setting),
            "adagrad" | "adagrad-prox" | "adagrad-mirror" => adagrad::update(setting),
            "ftrl" => ftrl::update(setting),
            "adam" | "amsgrad" => adam::update(setting),
            "momentum" | "momentum-nesterov" => gradient_methods::with_momentum(setting),
            _ => gradient_methods::proximal(setting),
        };
        Some(Box::new(Variant::new(update, risk.dimension())))
    }
}
