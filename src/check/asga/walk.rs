//! Follows a run of ASGA, with the schedule and the residuals restated from the paper.

use super::AsgaSetup;
use crate::Real;
use crate::check::engine::{Draws, Outcome, Scene, Tally, shaped};
use crate::check::subject;
use crate::problem::Oracle;
use crate::solver::asga::Step;
use crate::vector::{self, RunningSum, norm_max};

/// The schedule at step k, with Γₖ of (2.1).
#[derive(Clone, Copy, Debug)]
pub(super) struct Coefficients<T> {
    pub(super) k: usize,
    pub(super) alpha: T,
    pub(super) beta: T,
    pub(super) lambda: T,
    pub(super) gamma: T,
}

pub(super) fn coefficients<T: Real>(setup: &AsgaSetup<T>) -> impl Iterator<Item = Coefficients<T>> {
    let AsgaSetup { m, p, c, .. } = *setup;
    let (one, half, mut gamma) = (T::one(), T::of(0.5), T::one());
    (1..).map(move |k| {
        let alpha = (one + p) / (T::count(k) + p);
        if k > 1 {
            gamma *= T::count(k - 1) / (T::count(k) + p); // 1 − αₖ
        }
        Coefficients { k, alpha, beta: half * alpha / m, lambda: half * c / m * T::count(k) / T::count(k + 1), gamma }
    })
}

/// One step: what the solver showed, and what the paper derives from it.
pub(super) struct Transition<'a, T> {
    pub(super) at: Coefficients<T>,
    pub(super) rows: &'a [usize],
    pub(super) theta_before: &'a [T],
    pub(super) ag_before: &'a [T],
    pub(super) now: Step<'a, T>,
    /// ξₖ.
    pub(super) residual: &'a [T],
    /// eₖ = ξ̄ₖ/k.
    pub(super) shift: &'a [T],
}

/// Runs `steps` steps and shows each to `visit`.
pub(super) fn walk<T: Real>(
    scene: &Scene<'_, T>,
    setup: &AsgaSetup<T>,
    draws: &mut Draws<'_, T>,
    steps: usize,
    visit: &mut dyn FnMut(&Transition<'_, T>) -> Outcome,
) -> Outcome {
    let mut solver = subject::start(scene.subjects.asga.as_ref(), setup, AsgaSetup::reference)?;
    let (mut theta_before, mut ag_before) = (setup.start.clone(), setup.start.clone());
    let (mut residual, mut shift, mut residuals) = (scene.zeros(), scene.zeros(), RunningSum::zero(scene.dimension()));
    for at in coefficients(setup).take(steps) {
        let rows = draws.next(&ag_before);
        let now = solver.step(&scene.f.batch(rows)?)?;
        shaped(at.k, &[now.md, now.g, now.theta, now.ag], scene.dimension())?;

        residual.fill(T::zero());
        for &i in rows {
            let row = scene.f.data.row(i);
            row.add_to((scene.f.data.targets()[i] - row.dot(now.theta)) / T::count(rows.len()), &mut residual);
        }
        residuals.add(&residual);
        vector::update(&mut shift, residuals.total(), |_, total| total / T::count(at.k) / T::count(at.k));

        visit(&Transition {
            at,
            rows,
            theta_before: &theta_before,
            ag_before: &ag_before,
            now,
            residual: &residual,
            shift: &shift,
        })?;
        theta_before.copy_from_slice(now.theta);
        ag_before.copy_from_slice(now.ag);
    }
    Ok(())
}

/// Each of lines 2 to 6.
pub(super) fn update<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let (mut g, mut largest_residual) = (scene.zeros(), T::zero());
    walk(scene, &AsgaSetup::of(scene)?, &mut Draws::trial(scene, 0)?, scene.run.steps, &mut |on| {
        let Transition { at: Coefficients { k, alpha, beta, lambda, .. }, theta_before, ag_before, now, shift, .. } =
            *on;
        let size = norm_max(ag_before) + norm_max(theta_before);
        tally.equal(
            k,
            "θ_md = (1 − α)θ_ag + αθ",
            now.md,
            &|j| (T::one() - alpha) * ag_before[j] + alpha * theta_before[j],
            size,
        );

        scene.f.batch(on.rows)?.gradient(now.md, &mut g)?;
        tally.equal(k, "g = the sample's gradient at θ_md", now.g, &|j| g[j], norm_max(&g));

        let z = |j: usize| g[j] / alpha;
        tally.equal(
            k,
            "θ = the last θ − λz",
            now.theta,
            &|j| theta_before[j] - lambda * z(j),
            size + lambda * norm_max(&g) / alpha,
        );

        largest_residual = largest_residual.max(norm_max(on.residual));
        let size = size + beta * (norm_max(&g) / alpha + largest_residual);
        tally.equal(k, "θ_ag = θ_md − β(z + ξ̄/k)", now.ag, &|j| now.md[j] - beta * (z(j) + shift[j]), size);
        Ok(())
    })
}
