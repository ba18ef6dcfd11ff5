//! RDA's claims about single steps.

use super::walk::{Transition, beta, walk};
use super::{RdaSetup, RdaVariant};
use crate::Real;
use crate::check::Penalty;
use crate::check::engine::{Draws, Halt, Outcome, Scene, Tally, check_argmin};
use crate::check::penalty::Form;
use crate::problem::ElasticNet;
use crate::vector::{RunningSum, norm_max, sign};

/// ḡₜ, and the largest entry of any gradient so far, which bounds its rounding.
struct DualAverage<T> {
    sum: RunningSum<T>,
    mean: Vec<T>,
    largest: T,
}

/// Runs the scene and shows each step to `visit` with its dual average.
fn with_dual_average<T: Real>(
    scene: &Scene<'_, T>,
    setup: &RdaSetup<T>,
    mut visit: impl FnMut(&Transition<'_, T>, &DualAverage<T>),
) -> Outcome {
    let mut dual = DualAverage { sum: RunningSum::zero(scene.dimension()), mean: scene.zeros(), largest: T::zero() };
    walk(scene, setup, &mut Draws::trial(scene, 0)?, &mut |on| {
        dual.sum.add(on.g);
        dual.sum.write_mean(on.t, &mut dual.mean);
        dual.largest = dual.largest.max(norm_max(on.g));
        visit(on, &dual);
        Ok(())
    })
}

/// gₜ is taken at wₜ, wₜ₊₁ minimises (6), and w̄ₜ is the mean of w₁ … wₜ.
pub(super) fn update<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let setup = RdaSetup::of(scene)?;
    let (mut iterates, mut largest) = (RunningSum::zero(scene.dimension()), T::zero());
    with_dual_average(scene, &setup, |on, dual| {
        tally.equal(on.t, "g = the sample's subgradient at w", on.now.g, &|j| on.g[j], norm_max(on.g));
        minimises_eq6(tally, &setup, on.t, dual, on.now.next);
        iterates.add(on.w);
        largest = largest.max(norm_max(on.w));
        tally.equal(
            on.t,
            "average = the mean of the iterates",
            on.now.average,
            &|j| iterates.total()[j] / T::count(on.t),
            largest,
        );
    })
}

/// The optimality condition of (6): −ḡₜ ∈ ∂(Ψ + (βₜ/t)h)(w).
fn minimises_eq6<T: Real>(tally: &mut Tally, setup: &RdaSetup<T>, t: usize, dual: &DualAverage<T>, w: &[T]) {
    let weight = beta(setup, t) / T::count(t);
    match setup.psi.as_elastic_net().filter(|_| setup.is_euclidean()) {
        Some(net) => {
            let kinked = Penalty(Form::Net(ElasticNet { l1: net.l1 + weight * setup.rho, ..net }));
            let u: Vec<T> = (0..w.len()).map(|j| -dual.mean[j] - weight * (w[j] - setup.centre[j])).collect();
            check_argmin(tally, t, &kinked, w, &u, dual.largest + weight * (norm_max(w) + norm_max(&setup.centre)));
        }
        None => {
            let u: Vec<T> = dual.mean.iter().map(|&g| -g / (T::one() + weight / setup.sigma)).collect();
            // On the simplex a rounding of w moves σ·ln w by σ roundings.
            check_argmin(tally, t, &setup.psi, w, &u, dual.largest + setup.sigma * norm_max(w));
        }
    }
}

/// (9) as printed, with the threshold λ + ρ/√t, evaluated on the run's ḡₜ.
pub(super) fn eq9_printed<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let (setup, lambda, gamma) = enhanced_l1(scene)?;
    with_dual_average(scene, &setup, |on, dual| {
        minimises_eq6(tally, &setup, on.t, dual, &eq9(on.t, gamma, lambda, setup.rho, &dual.mean));
    })
}

/// (9) with the threshold λ + γρ/√t minimises (6), and is what the solver computes.
pub(super) fn eq9_amended<T: Real>(scene: &Scene<'_, T>, tally: &mut Tally) -> Outcome {
    let (setup, lambda, gamma) = enhanced_l1(scene)?;
    with_dual_average(scene, &setup, |on, dual| {
        let w = eq9(on.t, gamma, lambda, gamma * setup.rho, &dual.mean);
        minimises_eq6(tally, &setup, on.t, dual, &w);
        tally.equal(on.t, "w = the amended (9)", on.now.next, &|j| w[j], dual.largest * T::count(on.t).sqrt() / gamma);
    })
}

/// The closed form (9) with the threshold λ + `boost`/√t.
fn eq9<T: Real>(t: usize, gamma: T, lambda: T, boost: T, mean: &[T]) -> Vec<T> {
    let root = T::count(t).sqrt();
    let threshold = lambda + boost / root;
    mean.iter()
        .map(|&g| if g.abs() <= threshold { T::zero() } else { -root / gamma * (g - threshold * sign(g)) })
        .collect()
}

/// The setup with its λ and γ, if it is the one that (9) is about.
pub(super) fn enhanced_l1<T: Real>(scene: &Scene<'_, T>) -> Outcome<(RdaSetup<T>, T, T)> {
    let setup = RdaSetup::of(scene)?;
    match (setup.variant, setup.psi.as_elastic_net()) {
        (RdaVariant::Sqrt(gamma), Some(net))
            if net == ElasticNet::new(net.l1, T::zero())? && scene.run.start.is_none() =>
        {
            Ok((setup, net.l1, gamma))
        }
        _ => Err(Halt::NotApplicable("needs Ψ = λ‖w‖₁ and β = γ√t".into())),
    }
}
