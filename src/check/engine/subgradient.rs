//! Optimality conditions, from the subdifferentials alone. No prox map is called here.

use super::Tally;
use crate::Real;
use crate::check::penalty::{Form, Penalty};
use crate::problem::norm::groups;
use crate::problem::{ElasticNet, KlDivergence, Shape};
use crate::vector::{self, clip, sign};

/// Checks that `w` is feasible and that `u` ∈ ∂ψ(w), which together make `w` the argmin of a step
/// whose smooth part has the gradient −u there. `size` bounds the terms of `u`.
pub(in crate::check) fn check_argmin<T: Real>(
    tally: &mut Tally,
    step: usize,
    psi: &Penalty<T>,
    w: &[T],
    u: &[T],
    size: T,
) {
    match &psi.0 {
        Form::Net(net) => match net.domain.0 {
            Shape::Unbounded => {}
            Shape::Box { lower, upper } => {
                tally.equal(step, "iterate = its nearest point in the box", w, &|j| clip(w[j], lower, upper), T::zero())
            }
            Shape::Ball { radius } => tally.at_most(step, "‖iterate‖ ≤ radius", vector::norm(w), radius, T::zero()),
        },
        Form::Kl(_) => {
            tally.equal(step, "sum of the weights = 1", &[vector::sum(w.iter().copied())], &|_| T::one(), T::zero())
        }
        Form::Groups { .. } | Form::Max(_) => {}
    }
    let nearest = nearest_subgradient(psi, w, u);
    tally.equal(step, "the argmin's implied subgradient = the nearest true one", u, &|j| nearest[j], size);
}

/// An element of ∂ψ(w) that is `u` itself if `u` is one, and otherwise close to it.
pub(in crate::check) fn nearest_subgradient<T: Real>(psi: &Penalty<T>, w: &[T], u: &[T]) -> Vec<T> {
    match &psi.0 {
        Form::Net(net) => of_elastic_net(net, w, u),
        Form::Groups { weight, sizes } => {
            groups(sizes, w.len()).flat_map(|group| of_l2_norm(*weight, &w[group.clone()], &u[group])).collect()
        }
        Form::Max(weight) => of_max_norm(*weight, w, u),
        Form::Kl(kl) => of_kl(kl, w, u),
    }
}

/// σ·ln(wⱼ/pⱼ) plus any constant, since the simplex's normal is (1, …, 1). A weight that has
/// underflowed stands for any smaller one.
fn of_kl<T: Real>(kl: &KlDivergence<T>, w: &[T], u: &[T]) -> Vec<T> {
    let smallest = T::min_positive_value() / T::rounding();
    let log = |j: usize| kl.sigma * (w[j].max(smallest) / kl.prior[j]).ln();
    let accurate = (0..w.len()).filter(|&j| w[j] > smallest);
    let shift = vector::sum(accurate.clone().map(|j| u[j] - log(j))) / T::count(accurate.count().max(1));
    (0..w.len())
        .map(|j| if w[j] > smallest || w[j] < T::zero() { log(j) + shift } else { u[j].min(log(j) + shift) })
        .collect()
}

/// Whether `a` has reached `b` but for rounding.
fn reaches<T: Real>(a: T, b: T) -> bool {
    a >= b - T::of(16.0) * T::rounding() * b.abs()
}

/// l2·w + l1·∂‖w‖₁, plus the domain's normal cone at `w`.
fn of_elastic_net<T: Real>(net: &ElasticNet<T>, w: &[T], u: &[T]) -> Vec<T> {
    let unconstrained = |j: usize| match () {
        () if j >= net.penalised(w.len()) => T::zero(),
        () if w[j].is_zero() => clip(u[j], -net.l1, net.l1),
        () => net.l2 * w[j] + net.l1 * sign(w[j]),
    };
    let mut nearest: Vec<T> = (0..w.len()).map(unconstrained).collect();
    match net.domain.0 {
        Shape::Box { lower, upper } => vector::update_from_two(&mut nearest, w, u, |s, w, u| {
            if (u > s && reaches(w, upper)) || (u < s && reaches(-w, -lower)) { u } else { s }
        }),
        Shape::Ball { radius } if reaches(vector::norm(w), radius) => {
            let outwards = (vector::dot(u, w) - vector::dot(&nearest, w)) / vector::squared_norm(w);
            vector::add_scaled(&mut nearest, outwards.max(T::zero()), w);
        }
        _ => {}
    }
    nearest
}

/// weight·w/‖w‖, or at 0 the ball of radius `weight`.
fn of_l2_norm<T: Real>(weight: T, w: &[T], u: &[T]) -> Vec<T> {
    let (direction, length) =
        if vector::norm_max(w).is_zero() { (u, vector::norm(u).max(weight)) } else { (w, vector::norm(w)) };
    direction.iter().map(|&entry| if length.is_zero() { entry } else { weight * entry / length }).collect()
}

/// Mass `weight` spread over the largest entries with their signs, or at 0 the ℓ₁ ball.
fn of_max_norm<T: Real>(weight: T, w: &[T], u: &[T]) -> Vec<T> {
    let level = vector::norm_max(w);
    if level.is_zero() {
        let mass = vector::norm_l1(u);
        return u.iter().map(|&u| if mass > weight { u * weight / mass } else { u }).collect();
    }
    // The smallest share keeps the total positive when `u` points the wrong way everywhere.
    let share =
        |j: usize| if reaches(w[j].abs(), level) { (sign(w[j]) * u[j]).max(T::rounding() * weight) } else { T::zero() };
    let total = vector::sum((0..w.len()).map(share));
    (0..w.len()).map(|j| if total.is_zero() { total } else { sign(w[j]) * weight * share(j) / total }).collect()
}
