//! SVRG: its estimate is unbiased, and its variance falls with the error.

use super::{each_fork, row_smoothness};
use crate::Real;
use crate::check::Evidence;
use crate::check::engine::{Halt, Interval, Origin, Outcome, Scene, Tally};
use crate::solver::finite_sum::Svrg;
use crate::solver::method::Method;
use crate::vector::{self, norm_max, squared_distance, squared_norm};

/// E gₜ = ∇f(w), and E‖gₜ − ∇f(w\*)‖² ≤ 4L(F(w) − F\* + F(w̃) − F\*).
///
/// With no regulariser ∇f(w\*) = 0, and this is the lecture's bound.
pub(super) fn variance<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let Method::Svrg { eta, inner } = scene.run.solver else { return Err(Halt::NotApplicable("needs SVRG".into())) };
    let (l, optimum) = (row_smoothness(scene)?, scene.sharp_optimum()?);
    let at_optimum = scene.full_gradient(&optimum.point)?;
    let after = |path: &[Vec<usize>]| -> Outcome<Svrg<'_, T>> {
        let mut solver = Svrg::new(scene.f, T::of(eta), inner, scene.psi.clone(), &scene.start)?;
        path.iter().try_for_each(|rows| solver.step(rows).map(drop))?;
        Ok(solver)
    };
    tally.evidence(Evidence::ExactMean);
    tally.constant("L", l, Origin::Derived);
    each_fork(scene, |path, batches| {
        let (step, solver, snapshot) = (path.len() + 1, after(path)?, after(&path[..path.len() / inner * inner])?);
        let (mut mean, mut squares, share) = (scene.zeros(), T::zero(), T::one() / T::count(batches.len()));
        for rows in batches {
            let mut fork = after(path)?;
            let g = fork.step(rows)?.g;
            vector::add_scaled(&mut mean, share, g);
            squares += share * squared_distance(g, &at_optimum);
        }
        let values = scene.objective(solver.output())? + scene.objective(snapshot.output())?;
        let (gradient, four_l) = (scene.full_gradient(solver.output())?, T::of(4.0) * l);
        // A non-negative L-smooth loss has ‖∇fᵢ‖² ≤ 2L·fᵢ.
        let row_gradient = (four_l * values * T::count(scene.rows())).sqrt();
        tally.equal(step, "the mean g = ∇f(w)", &mean, &|j| gradient[j], row_gradient + l * norm_max(solver.output()));

        let bound =
            Interval::exact(values - optimum.value - optimum.value).widened_upwards(optimum.gap + optimum.gap) * four_l;
        // The point that stands in for w* moves ∇f(w*) by at most √(2L·gap).
        let doubt = (four_l * optimum.gap * squares).sqrt() * T::of(2.0) + four_l * optimum.gap;
        tally.at_most(
            step,
            "mean ‖g − ∇f(w*)‖² ≤ bound",
            squares - doubt,
            bound,
            four_l * values + squared_norm(&at_optimum),
        );
        Ok(())
    })
}
