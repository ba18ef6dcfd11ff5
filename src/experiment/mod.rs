//! The papers' experiments. Each turns [`Settings`] into a [`Report`], and `docs/experiments.md`
//! sets the results beside the papers' conclusions.

mod asga;
mod finite_sums;
mod generate;
mod prepare;
mod race;
mod rda;
mod report;
mod rivals;
mod sadagrad;
mod sage;
mod standings;
mod statistics;
mod task;

pub(crate) use prepare::Files;
pub(crate) use report::Report;

use crate::{Error, Result};

/// The most runs of one method. It stops a mistyped count before any memory is claimed.
const MOST_RUNS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Experiment {
    /// Sparse logistic regression on digits: RDA against SGD, truncated gradient and the batch optimum
    Rda,
    /// The lasso on text: SAGE against FOLOS, SMIDAS, SCD and AC-SA
    Sage,
    /// Smoothed hinge and SVM: SADAGRAD against AdaGrad, Adam, SC-AdaGrad, Epoch-GD and RASSG
    Sadagrad,
    /// Least squares and logistic regression: ASGA against SGD, averaged SGD, Adam and Katyusha
    Asga,
    /// Linear rates: SDCA, SVRG, SAG and SAGA against SGD and gradient descent
    FiniteSums,
}

/// Hears of runs as they are planned and as they end, from any thread.
pub(crate) trait Progress: Sync {
    /// `runs` runs on `problem` are about to start.
    fn begin(&self, problem: &str, runs: usize);

    /// One of them has ended.
    fn advance(&self);
}

pub(crate) struct Settings<'a> {
    /// The user's data, in place of the experiment's own.
    pub(crate) files: Option<Files<'a>>,
    pub(crate) seed: u64,
    /// The runs of each method, if not the experiment's usual number.
    pub(crate) runs: Option<usize>,
    /// Whether to cut the data, the steps and the runs down to a sketch.
    pub(crate) quick: bool,
    pub(crate) progress: &'a dyn Progress,
}

impl Settings<'_> {
    /// `full`, or a tenth of it in a quick run.
    fn size(&self, full: usize) -> usize {
        if self.quick { full.div_ceil(10) } else { full }
    }

    fn runs(&self, usual: usize) -> usize {
        self.runs.unwrap_or(if self.quick { 3 } else { usual })
    }
}

impl Experiment {
    pub(crate) fn run(self, settings: &Settings<'_>) -> Result<Report> {
        if let Some(runs) = settings.runs.filter(|runs| !(2..=MOST_RUNS).contains(runs)) {
            return Err(Error::parameter("--runs", runs, format!("from 2 to {MOST_RUNS}")));
        }
        let mut report = Report::default();
        let experiment = match self {
            Self::Rda => rda::run,
            Self::Sage => sage::run,
            Self::Sadagrad => sadagrad::run,
            Self::Asga => asga::run,
            Self::FiniteSums => finite_sums::run,
        };
        experiment(settings, &mut report).map(|()| report)
    }
}
