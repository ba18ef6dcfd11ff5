//! Random instances for RDA's claims.

use super::{GeneralRdaParameters, RdaParameters, StrongBeta};
use crate::engine::Generator;
use crate::engine::generator::{Hardship, power_of_two_above};
use crate::engine::instance::Special;

/// `None` is γ√t.
const SEQUENCES: [Option<StrongBeta>; 5] =
    [None, None, Some(StrongBeta::Zero), Some(StrongBeta::Constant), Some(StrongBeta::Log)];

/// γ or σ. With an unbounded gradient, a value below the rows' curvature makes the first steps
/// blow up, and a measured L would mean nothing.
fn step_weight(generator: &mut Generator<'_>, name: &'static str) -> f64 {
    let lowest = if generator.loss().lipschitz().is_some() { -6.0 } else { -1.5 };
    generator.ridge(name, lowest, 4.0)
}

/// A KL term whose prior is in small binary fractions.
fn add_kl(generator: &mut Generator<'_>) {
    let (d, sizes) = (generator.dimension(), generator.sizes);
    let whole = power_of_two_above(3.0 * (d - 1) as f64 + 1.0).max(16.0);
    let mut prior: Vec<f64> = (1..d).map(|j| (1 + generator.choices.index("prior", j, 3)) as f64 / whole).collect();
    prior.push(1.0 - prior.iter().sum::<f64>());
    let sigma = if generator.hardship == Hardship::None {
        // A smaller σ would take weights below the range of an `f32`.
        let gradient = sizes.largest_entry * (1.0 + sizes.largest_target + sizes.largest_entry);
        generator.power_of_two("sigma", -4.0, 3.0) * power_of_two_above(gradient)
    } else {
        // The exponents ḡ/σ reach the thousands, so they must be shifted and most weights underflow.
        let slope = generator.loss().lipschitz().unwrap_or(sizes.largest_target + sizes.largest_entry);
        generator.power_of_two("sigma", -20.0, 2.0) * power_of_two_above(slope * sizes.largest_entry)
    };
    generator.terms.psi = Some(Special::Kl { sigma, prior });
}

/// Ψ, the start and the parameters.
fn admissible(generator: &mut Generator<'_>, sequence: Option<StrongBeta>) -> RdaParameters {
    generator.allow_batches();
    let mut rho = 0.0;
    if generator.loss().smoothness().is_some() && generator.choices.chance("kl", 0.25) {
        add_kl(generator);
    } else {
        generator.maybe_add_l1();
        if sequence.is_some() || generator.choices.chance("ridge", 0.4) {
            generator.terms.l2 = step_weight(generator, "sigma");
        }
        let is_unpenalised = generator.terms.l1 == 0.0 && generator.terms.l2 == 0.0;
        // With neither a penalty nor a constraint, the optimum might not exist.
        if is_unpenalised || generator.choices.chance("constraint", 0.3) {
            generator.constrain();
        }
        if is_unpenalised {
            generator.maybe_move_start_up_to(2.0);
        } else if sequence.is_none() && generator.choices.chance("enhanced", 0.5) {
            rho = generator.power_of_two("rho", -8.0, 2.0) * generator.weight_unit;
        }
    }
    match sequence {
        Some(beta) => RdaParameters::Strong { beta },
        None => RdaParameters::Convex { gamma: step_weight(generator, "gamma"), rho },
    }
}

pub(super) fn with_sequence(generator: &mut Generator<'_>, sequence: Option<StrongBeta>) -> Option<RdaParameters> {
    let rda = admissible(generator, sequence);
    generator.sample_in_any_order(128);
    Some(rda)
}

pub(super) fn any_run(generator: &mut Generator<'_>) -> Option<RdaParameters> {
    let sequence = generator.pick("form", SEQUENCES);
    with_sequence(generator, sequence)
}

pub(in crate::papers) fn without_bias(generator: &mut Generator<'_>) -> Option<RdaParameters> {
    let sequence = generator.pick("sequence", SEQUENCES);
    let rda = admissible(generator, sequence);
    generator.sample_without_bias(96);
    Some(rda)
}

/// The setting of (9): Ψ = λ‖w‖₁ with λ > 0, β = γ√t and ρ > 0.
pub(in crate::papers) fn enhanced_l1(generator: &mut Generator<'_>) -> Option<RdaParameters> {
    generator.allow_batches();
    generator.terms.l1 = generator.norm_weight();
    generator.sample_in_any_order(256);
    let gamma = step_weight(generator, "gamma");
    Some(RdaParameters::Convex { gamma, rho: generator.power_of_two("rho", -6.0, 6.0) * generator.weight_unit })
}

/// A sequence {βₜ} that stands still and jumps at random. Beside a strongly convex Ψ it may start at 0.
pub(super) fn any_sequence(
    generator: &mut Generator<'_>,
    sample: fn(&mut Generator<'_>),
) -> Option<GeneralRdaParameters> {
    let RdaParameters::Convex { gamma, rho } = admissible(generator, None) else { return None };
    // This keeps h centred at 0.
    generator.start = None;
    sample(generator);
    let is_strong = generator.terms.l2 > 0.0 || generator.terms.psi.is_some();
    // A sequence that stops rising must cover half of the curvature, which 2γ does.
    let mut beta = vec![if is_strong && generator.choices.chance("from zero", 0.4) { 0.0 } else { 2.0 * gamma }];
    for t in 1..generator.count("sequence length", 48) {
        let rise = [0.0, 0.0, 0.0, 0.125, 0.5, 1.0, 4.0, 16.0][generator.choices.index("rise", t, 8)];
        beta.push(beta[t - 1] + rise * gamma);
    }
    Some(GeneralRdaParameters { beta, rho })
}
