//! Dual-free SDCA: its invariant, its variance and its rate.

use super::{each_fork, row_smoothness};
use crate::Real;
use crate::check::Evidence;
use crate::check::engine::{
    Checkpoints, Draws, Halt, Interval, Origin, Outcome, Scene, Tally, assume, assume_at_most, expectation,
};
use crate::solver::finite_sum::Sdca;
use crate::solver::method::Method;
use crate::vector::{self, norm, norm_max, squared_distance, squared_norm};

/// The problem's constants, and the optimal w\* with the scalars of αᵢ\* = −∇fᵢ(w\*).
struct Setting<'s, T: Real> {
    scene: &'s Scene<'s, T>,
    eta: T,
    lambda: T,
    l: T,
    best: &'s [T],
    best_duals: Vec<T>,
}

impl<'s, T: Real> Setting<'s, T> {
    fn of(scene: &'s Scene<'s, T>) -> Outcome<Self> {
        let Method::Sdca { eta } = scene.run.solver else { return Err(Halt::NotApplicable("needs SDCA".into())) };
        let terms = scene.terms;
        assume(terms.l2_modulus() > 0.0 && terms.l1 == 0.0 && terms.domain.is_none(), "an ℓ₂² term and no other")?;
        assume(scene.run.start.is_none(), "a start at α = 0")?;
        let best = scene.sharp_optimum()?.point.as_slice();
        let best_duals = (0..scene.rows()).map(|i| -scene.f.slope(i, best)).collect();
        Ok(Self { scene, eta: T::of(eta), lambda: T::of(terms.l2), l: row_smoothness(scene)?, best, best_duals })
    }

    fn after(&self, path: &[Vec<usize>]) -> Outcome<Sdca<'s, T>> {
        let mut solver = Sdca::new(self.scene.f, self.eta, self.lambda)?;
        path.iter().try_for_each(|rows| solver.step(rows).map(drop))?;
        Ok(solver)
    }

    /// The mean over `batches` of what `observe` sees after one more step, and in that step's gₜ.
    fn mean_after(
        &self,
        path: &[Vec<usize>],
        batches: &[Vec<usize>],
        mut observe: impl FnMut(&Sdca<'s, T>, &[T]) -> T,
    ) -> Outcome<T> {
        let mut total = T::zero();
        for rows in batches {
            let mut solver = self.after(path)?;
            let g = solver.step(rows)?.g.to_vec();
            total += observe(&solver, &g);
        }
        Ok(total / T::count(batches.len()))
    }

    /// (1/n) Σ ‖αᵢ − αᵢ\*‖².
    fn dual_distance(&self, solver: &Sdca<'_, T>) -> T {
        let rows = self.scene.f.data.iter().zip(solver.duals()).zip(&self.best_duals);
        vector::sum(rows.map(|(((row, _), &a), &best)| (a - best).powi(2) * row.squared_norm()))
            / T::count(self.scene.rows())
    }

    /// (λ/2)‖w − w\*‖² + (1/(2Ln)) Σ ‖αᵢ − αᵢ\*‖².
    fn potential(&self, solver: &Sdca<'_, T>) -> T {
        T::of(0.5) * (self.lambda * squared_distance(solver.output(), self.best) + self.dual_distance(solver) / self.l)
    }

    /// The size of the potential's terms. It includes that w\* is off by up to ‖∇F(w\*)‖/λ, which
    /// matters here because the potential falls to 0.
    fn potential_size(&self, potential: T) -> Outcome<T> {
        let mut gradient = self.scene.full_gradient(self.best)?;
        vector::add_scaled(&mut gradient, self.lambda, self.best);
        let (curvature, off) = (self.lambda + self.l, norm(&gradient) / self.lambda);
        let doubt = (curvature * potential).sqrt() * off + curvature * off * off;
        Ok(self.potential(&self.after(&[])?)
            + curvature * squared_norm(self.best)
            + doubt / (T::of(32.0) * T::rounding()))
    }
}

/// The lecture's theorem: for η < 1/(λn), the mean potential is at most exp(−ηλt) times the first.
pub(super) fn printed_rate<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setting = Setting::of(scene)?;
    let Setting { eta, lambda, .. } = setting;
    assume(eta * lambda * T::count(scene.rows()) < T::one(), "η < 1/(λn)")?;
    let (first, checkpoints) = (setting.potential(&setting.after(&[])?), Checkpoints::of(scene));
    let steps = checkpoints.steps();
    let run = |draws: &mut Draws<'_, T>, slots: &mut [T]| {
        let (mut solver, mut taken) = (setting.after(&[])?, 0);
        for (slot, &t) in slots.iter_mut().zip(steps) {
            (taken..t).try_for_each(|_| solver.step(draws.next(&scene.start)).map(drop))?;
            (*slot, taken) = (setting.potential(&solver), t);
        }
        Ok(())
    };
    let size = setting.potential_size(first)?;
    expectation(scene, tally, steps.len(), &run, &|means: &[Interval<T>], tally| {
        for (&mean, &t) in means.iter().zip(steps) {
            tally.at_most(t, "mean potential ≤ bound", mean, first * (-eta * lambda * T::count(t)).exp(), size);
        }
        Ok(())
    })
}

/// For η ≤ 1/(L + λn), one step shrinks the mean potential by the factor 1 − ηλ.
pub(super) fn amended_rate<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setting = Setting::of(scene)?;
    let Setting { eta, lambda, l, .. } = setting;
    assume_at_most(eta * (l + lambda * T::count(scene.rows())), T::one(), "η(L + λn) ≤ 1")?;
    tally.evidence(Evidence::ExactMean);
    tally.constant("L", l, Origin::Derived);
    each_fork(scene, |path, batches| {
        let (before, after) = (
            setting.potential(&setting.after(path)?),
            setting.mean_after(path, batches, |solver, _| setting.potential(solver))?,
        );
        tally.at_most(
            path.len() + 1,
            "mean potential ≤ (1 − ηλ) times the last",
            after,
            (T::one() - eta * lambda) * before,
            setting.potential_size(before)?,
        );
        Ok(())
    })
}

/// w = Σ αᵢ/(λn), and the mean step is −η∇F(w).
pub(super) fn invariant<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setting = Setting::of(scene)?;
    let (Setting { eta, lambda, .. }, n) = (&setting, T::count(scene.rows()));
    let mut size = T::zero();
    tally.evidence(Evidence::ExactMean);
    each_fork(scene, |path, batches| {
        let (solver, step) = (setting.after(path)?, path.len() + 1);
        let (w, mut combination) = (solver.output(), scene.zeros());
        scene
            .f
            .data
            .iter()
            .zip(solver.duals())
            .for_each(|((row, _), &a)| row.add_to(a / (*lambda * n), &mut combination));
        size = size.max(norm_max(solver.duals()) * T::of(scene.sizes.largest_entry) / *lambda + norm_max(w));
        tally.equal(step, "w = Σα/(λn)", w, &|j| combination[j], size);

        let (mut mean, gradient) = (scene.zeros(), scene.full_gradient(w)?);
        let typical_g = setting.mean_after(path, batches, |next, g| {
            vector::add_scaled(&mut mean, T::one() / T::count(batches.len()), next.output());
            norm_max(g)
        })?;
        tally.equal(
            step,
            "the mean next w = w − η∇F(w)",
            &mean,
            &|j| w[j] - *eta * (gradient[j] + *lambda * w[j]),
            size + *eta * typical_g,
        );
        Ok(())
    })
}

/// E‖gₜ‖² ≤ 2L²‖w − w\*‖² + (2/n) Σ ‖αᵢ − αᵢ\*‖².
pub(super) fn variance<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setting = Setting::of(scene)?;
    let first = setting.dual_distance(&setting.after(&[])?) + setting.l.powi(2) * squared_norm(setting.best);
    tally.evidence(Evidence::ExactMean);
    tally.constant("L", setting.l, Origin::Derived);
    each_fork(scene, |path, batches| {
        let solver = setting.after(path)?;
        let bound = T::of(2.0)
            * (setting.l.powi(2) * squared_distance(solver.output(), setting.best) + setting.dual_distance(&solver));
        tally.at_most(
            path.len() + 1,
            "mean ‖g‖² ≤ bound",
            setting.mean_after(path, batches, |_, g| squared_norm(g))?,
            bound,
            first,
        );
        Ok(())
    })
}
