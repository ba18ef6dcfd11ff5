//! Follows a run of SAGE, with the schedules and assumptions restated from the paper.

use super::{Modulus, SageSetup, SageVariant};
use crate::Real;
use crate::check::engine::{Draws, Outcome, Scene, assume, assume_at_most, shaped};
use crate::check::subject;
use crate::solver::sage::Step;

/// One step: what the solver showed, and what the paper says its coefficients were.
pub(super) struct Transition<'a, T> {
    /// Counted from 1. The paper's t is `step` − 1, or online `step` + 1.
    pub(super) step: usize,
    pub(super) alpha: T,
    pub(super) l_t: T,
    pub(super) rows: &'a [usize],
    pub(super) y_before: &'a [T],
    pub(super) z_before: &'a [T],
    pub(super) now: Step<'a, T>,
}

/// Runs `steps` steps and shows each to `visit`.
pub(super) fn walk<T: Real>(
    scene: &Scene<'_, T>,
    setup: &SageSetup<T>,
    draws: &mut Draws<'_, T>,
    steps: usize,
    visit: &mut dyn FnMut(&Transition<'_, T>) -> Outcome,
) -> Outcome {
    let mut solver = subject::start(scene.subjects.sage.as_ref(), setup, SageSetup::reference)?;
    let (mut y_before, mut z_before) = (setup.start.clone(), setup.start.clone());
    for (step, (alpha, l_t)) in (1..=steps).zip(coefficients(setup)) {
        let rows = draws.next(&y_before);
        let now = solver.step(&scene.f.batch(rows)?)?;
        shaped(step, &[now.x, now.g, now.y, now.z], scene.dimension())?;
        visit(&Transition { step, alpha, l_t, rows, y_before: &y_before, z_before: &z_before, now })?;
        y_before.copy_from_slice(now.y);
        z_before.copy_from_slice(now.z);
    }
    Ok(())
}

/// (αₜ, Lₜ) for each step in turn.
fn coefficients<T: Real>(setup: &SageSetup<T>) -> impl Iterator<Item = (T, T)> {
    let SageSetup { variant, l, mu, .. } = *setup;
    let (one, two, quarter) = (T::one(), T::of(2.0), T::of(0.25));
    // (16) gives λₜ = αₜ², so rₜ = 1/αₜ obeys rₜ = ½ + √(¼ + rₜ₋₁²). `excess` is rₜ − t/2.
    let mut excess = one;
    (0_usize..).map(move |count| {
        let t = T::count(count);
        match variant {
            SageVariant::Convex(b) => (two / (t + two), b * (t + one).powi(3).sqrt() + l),
            SageVariant::Strong if count == 0 => (one, l + mu),
            SageVariant::Strong => {
                let before = (t - one) / two + excess;
                excess += quarter / ((quarter + before * before).sqrt() + before);
                (one / (t / two + excess), l + mu * before * before)
            }
            SageVariant::Online(a) if mu.is_zero() => (a, l * (one + a * (t + one).sqrt())),
            SageVariant::Online(a) => (a, l + a * mu * (t + two) + if mu > l { (mu - l) / a } else { T::zero() }),
        }
    })
}

/// The setup, if it is of the asked algorithm and its L and μ are true of the problem.
pub(super) fn admissible<T: Real>(scene: &Scene<'_, T>, online: bool, source: Modulus) -> Outcome<SageSetup<T>> {
    let setup = SageSetup::of(scene)?;
    assume(setup.is_online() == online, if online { "Algorithm 2" } else { "Algorithm 1" })?;
    // Online, each fₜ must have the constants, and it may be any one row.
    let largest = if online { scene.sizes.largest_squared_norm } else { scene.spectrum().upper };
    assume_at_most(T::of(scene.loss_smoothness()? * largest + scene.terms.l2), setup.l, "∇f to be L-Lipschitz")?;
    let (of_f, of_psi) = (modulus_of_f(scene, online), scene.psi.modulus());
    match source {
        Modulus::OfF => assume_at_most(setup.mu, of_f, "f to be μ-strongly convex"),
        Modulus::OfPhi => assume_at_most(setup.mu, of_f + of_psi, "φ to be μ-strongly convex"),
        Modulus::OfPsi => assume_at_most(setup.mu, of_psi, "ψ to be μ-strongly convex"),
    }?;
    Ok(setup)
}

pub(super) fn modulus_of_f<T: Real>(scene: &Scene<'_, T>, online: bool) -> T {
    let smallest = if online && scene.rows() > 1 { 0.0 } else { scene.spectrum().lower };
    T::of(scene.loss_modulus(smallest) + scene.terms.l2_modulus())
}
