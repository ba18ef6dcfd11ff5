//! SAGE's claims about single steps.

use super::walk::{Transition, admissible, walk};
use super::{Modulus, SageSetup};
use crate::Real;
use crate::check::Evidence;
use crate::check::engine::{
    Checkpoints, Draws, Halt, Outcome, Scene, Tally, all_batches, check_argmin, nearest_subgradient,
};
use crate::check::instance::Sampling;
use crate::problem::Oracle;
use crate::vector::{self, difference, dot, norm, norm_max, squared_distance, squared_norm};

/// Each line of the loop: xₜ is the stated mixture, and yₜ and zₜ are the argmins.
pub(super) fn update<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = SageSetup::of(scene)?;
    let (mu, mut g) = (setup.mu, scene.zeros());
    walk(scene, &setup, &mut Draws::trial(scene, 0)?, scene.run.steps, &mut |on| {
        let Transition { step, alpha, l_t, y_before, z_before, now, .. } = *on;
        let size = norm_max(y_before) + norm_max(z_before);
        tally.equal(
            step,
            "x = (1 − α)y + αz",
            now.x,
            &|j| (T::one() - alpha) * y_before[j] + alpha * z_before[j],
            size,
        );

        scene.f.batch(on.rows)?.gradient(now.x, &mut g)?;
        tally.equal(step, "g = the sample's gradient at x", now.g, &|j| g[j], norm_max(&g));

        // yₜ minimises its model if δₜ − G ∈ ∂ψ(yₜ), with δₜ = Lₜ(xₜ − yₜ).
        let (delta, reach) = (gradient_mapping(on), norm_max(now.x) + norm_max(now.y));
        check_argmin(tally, step, &scene.psi, now.y, &difference(&delta, &g), l_t * reach + norm_max(&g));

        // zₜ minimises Vₜ(x) = ⟨δₜ, x − xₜ⟩ + (μ/2)‖x − xₜ‖² + (τ/2)‖x − zₜ₋₁‖².
        let tau = if setup.is_online() { l_t / alpha } else { l_t * alpha };
        let argmin = |j: usize| (tau * z_before[j] + mu * now.x[j] - delta[j]) / (tau + mu);
        tally.equal(step, "z = argmin V", now.z, &argmin, size + (l_t + mu) * reach / (tau + mu));
        Ok(())
    })
}

pub(super) fn lemma3<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, source: Modulus) -> Outcome {
    let setup = admissible(scene, false, source)?;
    at_probes(scene, &setup, |on, x| {
        let noise = difference(on.now.g, &scene.full_gradient(on.now.x)?);
        let values = [scene.objective(on.now.y)?, scene.objective(x)?];
        lower_bound(tally, &setup, on, x, values, dot(&noise, &difference(on.now.y, x)));
        Ok(())
    })
}

pub(super) fn lemma4<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, source: Modulus) -> Outcome {
    let setup = admissible(scene, true, source)?;
    at_probes(scene, &setup, |on, x| {
        lower_bound(tally, &setup, on, x, [round_cost(scene, on, on.now.y)?, round_cost(scene, on, x)?], T::zero());
        Ok(())
    })
}

/// φ(yₜ) + ⟨δₜ, x − xₜ⟩ + (μ/2)‖x − xₜ‖² + noise + (2Lₜ − L)‖δₜ‖²/(2Lₜ²) ≤ φ(x).
fn lower_bound<T: Real>(
    tally: &mut Tally,
    setup: &SageSetup<T>,
    on: &Transition<'_, T>,
    x: &[T],
    [at_y, at_x]: [T; 2],
    noise: T,
) {
    let (delta, offset, half) = (gradient_mapping(on), difference(x, on.now.x), T::of(0.5));
    let descent = (on.l_t - half * setup.l) * squared_norm(&delta) / (on.l_t * on.l_t);
    let model = at_y + dot(&delta, &offset) + half * setup.mu * squared_norm(&offset) + noise + descent;
    tally.at_most(on.step, "the quadratic model at x ≤ φ(x)", model, at_x, at_y + rounding_size(setup, on, x));
}

/// Inequality (8), with σ the realised ‖Δₜ‖.
pub(super) fn prop1<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, source: Modulus) -> Outcome {
    let setup = admissible(scene, false, source)?;
    at_probes(scene, &setup, |on, x| {
        let (left, right, size) = recursion(scene, &setup, on, x)?;
        tally.terms_at_most(on.step, "the potential of (8) ≤ its bound", &left, &right, size);
        Ok(())
    })
}

/// The terms on the two sides of (8), and their size. The last on the right has mean 0.
fn recursion<T: Real>(
    scene: &Scene<'_, T>,
    setup: &SageSetup<T>,
    on: &Transition<'_, T>,
    x: &[T],
) -> Outcome<([T; 2], [T; 4], T)> {
    let Transition { alpha, l_t, y_before, z_before, now, .. } = *on;
    let (half, noise) = (T::of(0.5), difference(now.g, &scene.full_gradient(now.x)?));
    let (at_x, at_y, at_y_before) = (scene.objective(x)?, scene.objective(now.y)?, scene.objective(y_before)?);
    let left = [at_y - at_x, half * alpha * (l_t * alpha + setup.mu) * squared_distance(x, now.z)];
    let right = [
        (T::one() - alpha) * (at_y_before - at_x),
        half * l_t * alpha * alpha * squared_distance(x, z_before),
        half * squared_norm(&noise) / (l_t - setup.l),
        alpha * dot(&noise, &difference(x, z_before)),
    ];
    Ok((left, right, at_x + at_y + at_y_before + rounding_size(setup, on, x)))
}

/// Corollary 1 one step ahead: along one path, each step is repeated on every possible sample.
pub(super) fn cor1<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = admissible(scene, false, Modulus::OfF)?;
    let samples = match scene.run.sampling {
        Sampling::Independent { batch, .. } => all_batches(scene.rows(), batch, 256),
        _ => None,
    };
    let samples = samples.ok_or_else(|| Halt::NotApplicable("needs independent draws from few samples".into()))?;
    let (x, mut draws, mut path) = (&scene.optimum()?.point, Draws::trial(scene, 0)?, Vec::new());
    tally.evidence(Evidence::ExactMean);
    for step in 1..=scene.run.steps.min(64) {
        let (mut left, mut right, mut size) = (T::zero(), T::zero(), T::zero());
        for sample in samples.clone() {
            path.push(sample);
            walk(scene, &setup, &mut Draws::scripted(scene, &path), step, &mut |on| {
                if on.step == step {
                    let (l, r, s) = recursion(scene, &setup, on, x)?;
                    (left, right, size) = (left + l[0] + l[1], right + r[0] + r[1] + r[2], size + s);
                }
                Ok(())
            })?;
            path.pop();
        }
        let count = T::count(samples.len());
        tally.at_most(step, "the mean potential ≤ its bound", left / count, right / count, size / count);
        path.push(draws.next(x).to_vec());
    }
    Ok(())
}

/// Inequality (18), with Q taken at yₜ₋₁, the one place where the proof uses it.
pub(super) fn prop2<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally, source: Modulus) -> Outcome {
    let setup = admissible(scene, true, source)?;
    let (one, half, SageSetup { l, mu, .. }) = (T::one(), T::of(0.5), &setup);
    at_probes(scene, &setup, |on, x| {
        let Transition { alpha, l_t, y_before, z_before, now, .. } = *on;
        let (at_y_before, at_x) = (round_cost(scene, on, y_before)?, round_cost(scene, on, x)?);
        let right = [
            half * squared_subgradient(scene, on)? / ((one - alpha) * (l_t - *l)),
            half * l_t / alpha * squared_distance(x, z_before),
            -half * (l_t / alpha + *mu) * squared_distance(x, now.z),
            half * (one - alpha) * ((one + alpha) * l_t - alpha * *l) * squared_distance(y_before, z_before),
            -half * l_t * squared_distance(now.z, now.y),
        ];
        let size = at_y_before + at_x + rounding_size(&setup, on, x) / alpha;
        tally.terms_at_most(on.step, "the round's regret ≤ the bound of (18)", &[at_y_before - at_x], &right, size);
        Ok(())
    })
}

/// The least ‖∇fₜ(y) + ĝ‖² over ĝ ∈ ∂ψ(y), at the point y that was played in this round.
pub(super) fn squared_subgradient<T: Real>(scene: &Scene<'_, T>, on: &Transition<'_, T>) -> Outcome<T> {
    let mut downhill = scene.zeros();
    scene.f.batch(on.rows)?.gradient(on.y_before, &mut downhill)?;
    downhill.iter_mut().for_each(|entry| *entry = -*entry);
    Ok(squared_distance(&downhill, &nearest_subgradient(&scene.psi, on.y_before, &downhill)))
}

/// Tests a statement "for any x" at the optimum, well beyond it, and at the points of the step.
fn at_probes<T: Real>(
    scene: &Scene<'_, T>,
    setup: &SageSetup<T>,
    mut test: impl FnMut(&Transition<'_, T>, &[T]) -> Outcome,
) -> Outcome {
    let (optimum, checkpoints, domain) = (&scene.optimum()?.point, Checkpoints::of(scene), scene.terms.domain()?);
    walk(scene, setup, &mut Draws::trial(scene, 0)?, scene.run.steps, &mut |on| {
        if !checkpoints.contains(on.step) {
            return Ok(());
        }
        let beyond: Vec<T> = on.now.x.iter().zip(optimum).map(|(&x, &best)| x + T::of(4.0) * (best - x)).collect();
        let probes = [optimum, &beyond, on.now.y, on.now.x, on.now.z, on.y_before];
        probes.into_iter().filter(|x| domain.contains(x)).try_for_each(|x| test(on, x))
    })
}

/// δₜ = Lₜ(xₜ − yₜ).
fn gradient_mapping<T: Real>(on: &Transition<'_, T>) -> Vec<T> {
    on.now.x.iter().zip(on.now.y).map(|(&x, &y)| on.l_t * (x - y)).collect()
}

/// φₜ(w) on this step's rows.
fn round_cost<T: Real>(scene: &Scene<'_, T>, on: &Transition<'_, T>, w: &[T]) -> Outcome<T> {
    Ok(scene.f.batch(on.rows)?.value(w)? + scene.psi.at(w))
}

/// Rounding moves each point in proportion to its norm, and the inequalities multiply that by
/// the gradient, or by Lₜ + μ times a distance between the points.
fn rounding_size<T: Real>(setup: &SageSetup<T>, on: &Transition<'_, T>, x: &[T]) -> T {
    let points = [x, on.now.y, on.now.z, on.y_before, on.z_before];
    let spread = vector::sum(points.map(|point| squared_distance(point, on.now.x).sqrt()));
    (norm(on.now.x) + spread) * ((on.l_t + setup.mu) * spread + norm(on.now.g)) / T::of(4.0)
}
