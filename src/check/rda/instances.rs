//! Random instances for RDA's claims.

use crate::check::instance::{Custom, Draft, Genome, Instance, Needs, Sampling, Special};
use crate::solver::method::{Method, StrongBeta};

const SEQUENCES: [Option<StrongBeta>; 5] =
    [None, None, Some(StrongBeta::Zero), Some(StrongBeta::Constant), Some(StrongBeta::Log)];

/// γ or σ. With an unbounded gradient, a value below the rows' curvature makes the first steps
/// blow up, and a measured L would mean nothing.
fn step_weight(draft: &mut Draft<'_>, name: &'static str) -> f64 {
    let lowest = if draft.loss().lipschitz().is_some() { -6.0 } else { -1.5 };
    draft.ridge(name, lowest, 4.0)
}

/// A KL term whose prior is in sixteenths.
fn add_kl(draft: &mut Draft<'_>) {
    let mut prior: Vec<f64> =
        (1..draft.dimension()).map(|j| (1 + draft.genome.index("prior", j, 3)) as f64 / 16.0).collect();
    prior.push(1.0 - prior.iter().sum::<f64>());
    // A smaller σ would take weights below the range of an `f32`.
    let gradient = draft.sizes.largest_entry * (1.0 + draft.sizes.largest_target + draft.sizes.largest_entry);
    let sigma = draft.genome.scale("sigma", -4.0, 3.0) * gradient.log2().ceil().exp2();
    draft.terms.psi = Some(Special::Kl { sigma, prior });
}

/// With β = γ√t if `sequence` is `None`.
fn instance(
    genome: &mut Genome,
    custom: Custom<'_>,
    sequence: Option<StrongBeta>,
    plan: fn(&mut Draft<'_>) -> (Sampling, usize),
) -> Option<Instance> {
    let mut draft = Draft::new(genome, custom, Needs::Any)?;
    let mut rho = 0.0;
    if draft.loss().smoothness().is_some() && draft.genome.chance("kl", 0.25) {
        add_kl(&mut draft);
    } else {
        draft.maybe_l1();
        if sequence.is_some() || draft.genome.chance("ridge", 0.4) {
            draft.terms.l2 = step_weight(&mut draft, "sigma");
        }
        let unpenalised = draft.terms.l1 == 0.0 && draft.terms.l2 == 0.0;
        // With neither a penalty nor a constraint, the optimum might not exist.
        if unpenalised || draft.genome.chance("constraint", 0.3) {
            draft.constrain();
        }
        if unpenalised {
            draft.scatter_start(2.0);
        } else if sequence.is_none() && draft.genome.chance("enhanced", 0.5) {
            rho = draft.genome.scale("rho", -8.0, 2.0);
        }
    }
    let solver = sequence.map_or_else(
        || Method::Rda { gamma: step_weight(&mut draft, "gamma"), rho },
        |beta| Method::RdaStrong { beta },
    );
    let plan = plan(&mut draft);
    Some(draft.finish(solver, plan))
}

pub(super) fn sequence(genome: &mut Genome, custom: Custom<'_>, sequence: Option<StrongBeta>) -> Option<Instance> {
    instance(genome, custom, sequence, |draft| draft.arbitrary(128))
}

pub(super) fn any_run(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let chosen = genome.pick("sequence", &SEQUENCES);
    sequence(genome, custom, chosen)
}

pub(super) fn unbiased(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let chosen = genome.pick("sequence", &SEQUENCES);
    instance(genome, custom, chosen, |draft| draft.unbiased(96))
}

/// The setting of (9): Ψ = λ‖w‖₁, β = γ√t and ρ > 0.
pub(super) fn enhanced_l1(genome: &mut Genome, custom: Custom<'_>) -> Option<Instance> {
    let mut draft = Draft::new(genome, custom, Needs::Any)?;
    draft.maybe_l1();
    let solver = Method::Rda { gamma: step_weight(&mut draft, "gamma"), rho: draft.genome.scale("rho", -6.0, 6.0) };
    let plan = draft.arbitrary(256);
    Some(draft.finish(solver, plan))
}
