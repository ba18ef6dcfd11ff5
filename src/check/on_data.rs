//! A solver's claims on a user's own data, with the parameters and samples of a fit.

use super::Report;
use super::claim::catalogue;
use super::engine::{Optimum, Scene, Tally};
use super::examiner::{FALSE_ALARM, MEAN_CLAIMS};
use super::instance::{Run, Terms};
use super::subject::Subjects;
use crate::data::Dataset;
use crate::problem::{Risk, StandardLoss};
use crate::solver::method::{Method, StrongBeta};
use crate::{Real, Result};

/// The claims that are about `solver`. A printed claim is left out where it has an amended form
/// that says the same on a fit's problem.
pub(crate) fn claims_about(solver: &Method, loss: StandardLoss) -> Vec<&'static str> {
    let with = |common: &[&'static str], own: &[&'static str]| [common, own].concat();
    let (sage, online) = (
        ["sage.step", "sage.lemma3.amended", "sage.prop1.amended"],
        ["sage.step", "sage.lemma4.amended", "sage.prop2.amended"],
    );
    let (rda, proximal) = (["rda.step", "rda.thm1", "rda.thm2"], ["sadagrad.prop2", "sadagrad.eq7"]);
    match *solver {
        Method::Sage { .. } => with(&sage, &["sage.thm1"]),
        Method::SageStrong { .. } => with(&sage, &["sage.thm2"]),
        Method::SageOnline { mu, .. } => with(&online, &[if mu > 0.0 { "sage.thm4" } else { "sage.thm3" }]),
        Method::Asga(_) if loss == StandardLoss::Squared => vec!["asga.step", "asga.cor1", "asga.cor1.amended"],
        Method::Asga(_) if loss == StandardLoss::Logistic => vec!["asga.step", "asga.cor2", "asga.cor2.amended"],
        Method::Asga(_) => vec!["asga.step"],
        Method::Rda { .. } => with(&rda, &["rda.eq12"]),
        Method::RdaStrong { beta: StrongBeta::Zero } => with(&rda, &["rda.delta.zero"]),
        Method::RdaStrong { beta: StrongBeta::Constant } => with(&rda, &["rda.delta.constant"]),
        Method::RdaStrong { beta: StrongBeta::Log } => with(&rda, &["rda.delta.log"]),
        Method::Adagrad { .. } => vec!["sadagrad.step"],
        Method::AdagradProx { .. } => with(&proximal, &["sadagrad.step"]),
        Method::Sadagrad(_) => vec!["sadagrad.stage", "sadagrad.thm1", "sadagrad.thm1.amended"],
        Method::SadagradProx(_) => with(&proximal, &["sadagrad.stage", "sadagrad.thm2", "sadagrad.thm2.amended"]),
        Method::Rsadagrad(_) => vec!["sadagrad.stage", "sadagrad.thm3"],
        Method::RsadagradProx(_) => with(&proximal, &["sadagrad.stage", "sadagrad.thm3"]),
        Method::Sdca { .. } => vec!["sdca.rate", "sdca.rate.amended", "sdca.invariant", "sdca.variance"],
        Method::Svrg { .. } => vec!["svrg.variance"],
        Method::Saga { .. } | Method::Sag { .. } => Vec::new(),
    }
}

/// Checks those claims on `run`, and calls `tick` after each. A `known` optimum saves finding one.
pub(crate) fn check_on_data<T: Real>(
    (data, wide): (&Dataset<T>, &Dataset<f64>),
    loss: StandardLoss,
    terms: &Terms,
    run: &Run,
    known: Option<&Optimum<f64>>,
    tick: &dyn Fn(),
) -> Result<Vec<Report>> {
    let (subjects, wanted) = (Subjects::reference(), claims_about(&run.solver, loss));
    let mut scene = Scene::new(
        (Risk::new(data, &loss)?, Risk::new(wide, &loss)?),
        terms,
        run,
        &subjects,
        FALSE_ALARM / MEAN_CLAIMS,
    )?;
    if let Some(known) = known {
        scene = scene.with_optimum(known)?;
    }
    let mut reports = Vec::new();
    for entry in catalogue::<T>().iter().filter(|entry| wanted.contains(&entry.claim.id)) {
        let mut tally = Tally::new(false);
        let outcome = (entry.check)(&scene, &mut tally);
        reports.push(Report::new(
            entry.claim,
            tally.finish(outcome)?.into_iter().map(|finding| (finding, None)).collect(),
            None,
        ));
        tick();
    }
    Ok(reports)
}
