//! Follows a run of RDA, with {βₜ} and h restated from the paper.

use super::{RdaSetup, RdaVariant};
use crate::Real;
use crate::check::engine::{Draws, Outcome, Scene, shaped};
use crate::check::subject;
use crate::problem::Oracle;
use crate::solver::rda::Step;
use crate::vector::{norm_l1, squared_distance};

/// One step: what the solver showed, and the subgradient that it should have taken.
pub(super) struct Transition<'a, T> {
    pub(super) t: usize,
    pub(super) rows: &'a [usize],
    /// wₜ.
    pub(super) w: &'a [T],
    /// gₜ, computed here.
    pub(super) g: &'a [T],
    pub(super) now: Step<'a, T>,
}

/// Runs the scene's horizon and shows each step to `visit`.
pub(super) fn walk<T: Real>(
    scene: &Scene<'_, T>,
    setup: &RdaSetup<T>,
    draws: &mut Draws<'_, T>,
    visit: &mut dyn FnMut(&Transition<'_, T>) -> Outcome,
) -> Outcome {
    let mut solver = subject::start(scene.subjects.rda.as_ref(), setup, RdaSetup::reference)?;
    let (mut w, mut g) = (setup.start.clone(), scene.zeros());
    for t in 1..=scene.run.steps {
        let rows = draws.next(&w);
        let batch = scene.f.batch(rows)?;
        let now = solver.step(&batch)?;
        shaped(t, &[now.g, now.next, now.average], scene.dimension())?;
        batch.gradient(&w, &mut g)?;
        visit(&Transition { t, rows, w: &w, g: &g, now })?;
        w.copy_from_slice(now.next);
    }
    Ok(())
}

/// βₜ, with the β₀ that the analysis adds: β₁ if that is positive, and else σ.
pub(super) fn beta<T: Real>(setup: &RdaSetup<T>, t: usize) -> T {
    let from_one = T::count(t.max(1));
    match setup.variant {
        RdaVariant::Sqrt(gamma) => gamma * from_one.sqrt(),
        RdaVariant::Log => setup.sigma + setup.sigma * from_one.ln(),
        RdaVariant::Zero if t > 0 => T::zero(),
        RdaVariant::Zero | RdaVariant::Constant => setup.sigma,
    }
}

/// h(w), shifted so that its minimum is 0.
pub(super) fn auxiliary<T: Real>(setup: &RdaSetup<T>, w: &[T]) -> T {
    let h = |w: &[T]| match setup.psi.as_elastic_net() {
        Some(net) if setup.is_euclidean() => {
            T::of(0.5) * squared_distance(w, &setup.centre) + setup.rho * norm_l1(&w[..net.penalised(w.len())])
        }
        _ => setup.psi.at(w) / setup.sigma,
    };
    (h(w) - h(&setup.start)).max(T::zero())
}
