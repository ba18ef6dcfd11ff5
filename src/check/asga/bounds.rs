//! ASGA's bounds: as printed, with exact gradients, and with the lost terms put back.

use super::walk::{Coefficients, coefficients, walk};
use super::{AsgaSetup, Statement};
use crate::Real;
use crate::check::engine::{
    Checkpoints, Draws, Interval, Origin, Outcome, Recorder, Scene, Tally, assume, assume_at_most, check_rate,
    with_exact_gradients,
};
use crate::problem::Loss;
use crate::vector::{difference, dot, norm, squared_distance, squared_norm};

/// The setup, if the problem and the schedule meet the statement's assumptions.
fn admissible<T: Real>(scene: &Scene<'_, T>, statement: Statement) -> Outcome<AsgaSetup<T>> {
    let setup = AsgaSetup::of(scene)?;
    // Not equality: the compiler may work out one side with another exponential than the run's.
    let agrees = |p: f64| (scene.f.loss.value(T::of(p), T::one()).as_f64() - statement.loss.value(p, 1.0)).abs() < 1e-5;
    assume([-2.0, 0.5, 3.0].into_iter().all(agrees), &format!("the {} loss", statement.loss))?;
    assume(scene.terms.l1 == 0.0 && scene.terms.l2 == 0.0 && scene.terms.domain.is_none(), "no regulariser")?;
    // On separable classes the logistic loss falls to 0 and never attains it.
    assume(!scene.f.loss.is_classifier() || scene.optimum()?.value > T::of(1e-9), "a minimiser")?;
    assume_at_most(T::of(scene.sizes.mean_squared_norm), setup.m, "E‖x‖² ≤ M")?;
    assume(setup.is_printed_schedule() || !statement.corollary, "schedule (2.7)")?;
    if !statement.corollary {
        // The third condition, 2βₖ²M = βₖαₖ, is how βₖ is defined.
        let mut last_weight = T::max_value();
        for Coefficients { alpha, beta, lambda, gamma, .. } in coefficients(&setup).take(scene.run.steps) {
            assume_at_most(lambda * alpha / (beta + beta) + beta * setup.m / alpha, T::one(), "λα/(2β) + βM/α ≤ 1")?;
            let weight = alpha * alpha / (lambda * gamma);
            assume_at_most(weight, last_weight.min(weight + weight), "α²/(λΓ) never to rise")?;
            last_weight = weight;
        }
    }
    Ok(setup)
}

/// The weights of ‖θ₀ − θ\*‖² and of M₁ in the printed bound after n steps.
fn printed_weights<T: Real>(setup: &AsgaSetup<T>, corollary: bool, n: usize) -> [T; 2] {
    if corollary {
        // 4M/(n(n + 1)) and 1/(Mn(n + 1)).
        let pairs = T::count(n) * T::count(n + 1);
        return [T::of(4.0) * setup.m / pairs, T::one() / (setup.m * pairs)];
    }
    // Γₙ/(2λ₁) and MΓₙ Σ βₖ²/(k²Γₖ).
    let (mut first, mut sum, mut gamma_n) = (T::zero(), T::zero(), T::one());
    for Coefficients { k, beta, lambda, gamma, .. } in coefficients(setup).take(n) {
        first = if k == 1 { T::of(0.5) / lambda } else { first };
        (sum, gamma_n) = (sum + (beta / T::count(k)).powi(2) / gamma, gamma);
    }
    [gamma_n * first, gamma_n * setup.m * sum]
}

/// The statement as printed. M₁ is the largest E‖ξₖ‖² for k ≤ n, which is all that the proof uses.
pub(super) fn printed<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, statement: Statement) -> Outcome {
    let setup = admissible(scene, statement)?;
    let distance = squared_distance(&setup.start, &scene.optimum()?.point);
    let run = |draws: &mut Draws<'_, T>, recorder: &mut Recorder<'_, T>| {
        walk(scene, &setup, draws, scene.run.steps, &mut |on| {
            recorder.observe(on.at.k, on.now.ag, [squared_norm(on.residual), T::zero()])
        })
    };
    check_rate(scene, tally, true, run, |n, [residual, _], tally| {
        let [of_distance, of_residual] = printed_weights(&setup, statement.corollary, n);
        tally.constant("M₁", residual.point, Origin::Measured);
        Some(Interval::exact(distance * of_distance) + residual * of_residual)
    })
}

/// The printed bound where the proof is sound: every step sees all rows.
pub(super) fn exact<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, statement: Statement) -> Outcome {
    with_exact_gradients(scene, tally, |tally| printed(scene, tally, statement))
}

/// With δₖ the sampled minus the true gradient at θᵐᵈ, and eₖ = ξ̄ₖ/k, on every path:
/// error ≤ Γₙ(‖θ₀ − θ\*‖²/(2λ₁) + Σ τₖ/Γₖ), τₖ = Mβₖ²‖eₖ‖² + βₖ⟨δₖ, zₖ + eₖ⟩ − αₖ⟨δₖ, θₖ₋₁ − θ\*⟩.
pub(super) fn amended<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, statement: Statement) -> Outcome {
    let (setup, optimum, checkpoints) = (admissible(scene, statement)?, scene.optimum()?, Checkpoints::of(scene));
    let (mut bound, mut size) = (T::zero(), T::zero());
    walk(scene, &setup, &mut Draws::trial(scene, 0)?, scene.steps_with_full_passes(), &mut |on| {
        let Coefficients { k, alpha, beta, lambda, .. } = on.at;
        let (noise, offset) =
            (difference(on.now.g, &scene.full_gradient(on.now.md)?), difference(on.theta_before, &optimum.point));
        let terms = [
            if k == 1 { squared_norm(&offset) / (lambda + lambda) } else { T::zero() },
            setup.m * beta * beta * squared_norm(on.shift),
            beta * (dot(&noise, on.now.g) / alpha + dot(&noise, on.shift)),
            -alpha * dot(&noise, &offset),
        ];
        // Lemma 1 of the paper: Γₙ Σ τₖ/Γₖ obeys this recursion.
        bound = terms.iter().fold((T::one() - alpha) * bound, |sum, &term| sum + term);
        size = terms.iter().fold((T::one() - alpha) * size, |sum, term| sum + term.abs());
        if checkpoints.contains(k) {
            let error = Interval::exact(scene.objective(on.now.ag)? - optimum.value).widened_upwards(optimum.gap);
            tally.at_most(
                k,
                "error ≤ the amended bound",
                error,
                bound,
                size + optimum.value + norm(on.now.g) * norm(on.now.md),
            );
        }
        Ok(())
    })
}

/// Shows the outputs θₖᵃᵍ of one run to `recorder`.
pub(in crate::check) fn outputs<T: Real>(
    scene: &Scene<'_, T>,
    draws: &mut Draws<'_, T>,
    recorder: &mut Recorder<'_, T>,
) -> Outcome {
    walk(scene, &AsgaSetup::of(scene)?, draws, scene.run.steps, &mut |on| {
        recorder.observe(on.at.k, on.now.ag, [T::zero(); 2])
    })
}
