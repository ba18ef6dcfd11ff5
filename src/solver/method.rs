//! A solver and its parameters as plain data, in the form that case files store.

use serde::{Deserialize, Serialize};

use super::{asga, rda, sadagrad};
use crate::{Error, Real, Result};

/// The `solver` object of a case.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "name", rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Method {
    Sage {
        #[serde(rename = "L")]
        l: f64,
        b: f64,
    },
    SageStrong {
        #[serde(rename = "L")]
        l: f64,
        mu: f64,
    },
    SageOnline {
        #[serde(rename = "L")]
        l: f64,
        mu: f64,
        a: f64,
    },
    Asga(AsgaParameters),
    Rda {
        gamma: f64,
        rho: f64,
    },
    RdaStrong {
        beta: StrongBeta,
    },
    Adagrad {
        eta: f64,
        gamma: f64,
    },
    AdagradProx {
        eta: f64,
        gamma: f64,
    },
    Sadagrad(Stages),
    SadagradProx(Stages),
    Rsadagrad(Stages),
    RsadagradProx(Stages),
    Sdca {
        eta: f64,
    },
    Svrg {
        eta: f64,
        inner: usize,
    },
    Saga {
        eta: f64,
    },
    Sag {
        eta: f64,
    },
}

/// See [`asga::StandardSchedule`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AsgaParameters {
    #[serde(rename = "M")]
    pub(crate) m: f64,
    /// 1 if absent, as in (2.7).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) p: Option<f64>,
    /// 1 if absent, as in (2.7).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) c: Option<f64>,
}

/// RDA's sequences for a strongly convex Ψ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum StrongBeta {
    Zero,
    Constant,
    Log,
}

/// The parameters of the four forms of SADAGRAD.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stages {
    pub(crate) theta: f64,
    pub(crate) lambda: f64,
    pub(crate) eps0: f64,
    pub(crate) eps: f64,
    pub(crate) gamma: f64,
    /// The proximal forms only.
    #[serde(rename = "G", default, skip_serializing_if = "Option::is_none")]
    pub(crate) lipschitz: Option<f64>,
    /// The restarted forms only.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) calls: Option<usize>,
    /// The restarted forms only.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) tau: Option<f64>,
}

impl Method {
    /// The parameters of a form of SADAGRAD, if they are the ones that this form takes.
    pub(crate) fn stages(&self) -> Result<Option<Stages>> {
        let (stages, proximal, restarted) = match *self {
            Self::Sadagrad(stages) => (stages, false, false),
            Self::SadagradProx(stages) => (stages, true, false),
            Self::Rsadagrad(stages) => (stages, false, true),
            Self::RsadagradProx(stages) => (stages, true, true),
            _ => return Ok(None),
        };
        let given = [
            ("G", stages.lipschitz.is_some(), proximal, "the prox forms"),
            ("calls", stages.calls.is_some(), restarted, "the restarted forms"),
            ("tau", stages.tau.is_some(), restarted, "the restarted forms"),
        ];
        match given.into_iter().find(|(_, given, needed, _)| given != needed) {
            Some((name, true, _, owners)) => Err(Error::input("solver", format!("`{name}` belongs to {owners} only"))),
            Some((name, ..)) => Err(Error::input("solver", format!("missing field `{name}`"))),
            None => Ok(Some(stages)),
        }
    }
}

impl AsgaParameters {
    pub(crate) fn schedule<T: Real>(&self) -> Result<asga::StandardSchedule<T>> {
        asga::StandardSchedule::general(T::of(self.m), T::of(self.p.unwrap_or(1.0)), T::of(self.c.unwrap_or(1.0)))
    }
}

impl StrongBeta {
    pub(crate) fn schedule<T: Real>(self, sigma: T) -> Result<rda::Beta<T>> {
        match self {
            Self::Zero => Ok(rda::Beta::zero()),
            Self::Constant => rda::Beta::constant(sigma),
            Self::Log => rda::Beta::log(sigma),
        }
    }
}

impl Stages {
    pub(crate) fn schedule<T: Real>(&self) -> Result<sadagrad::Schedule<T>> {
        sadagrad::Schedule::new(T::of(self.theta), T::of(self.lambda), T::of(self.eps0), T::of(self.eps))?
            .restarted(self.calls.unwrap_or(1), T::of(self.tau.unwrap_or(1.0)))
    }
}
