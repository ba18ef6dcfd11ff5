//! Proximal gradient steps, FISTA and momentum as libraries have them.

use super::Convention;
use super::variant::{Setting, Update};
use crate::Real;
use crate::vector::{sign, soft_threshold};

pub(super) const OF_PROXIMAL: &[Convention] = &[L2_IN_GRADIENT];
pub(super) const OF_FISTA: &[Convention] = &[L2_IN_GRADIENT, LINEAR_T];
pub(super) const OF_MOMENTUM: &[Convention] = &[DAMPENED, DECOUPLED_DECAY];

const L2_IN_GRADIENT: Convention = Convention {
    name: "l2-in-gradient",
    part: "l2",
    says: "the gradient includes l2·w, and the prox map has only the ℓ₁ term",
    is_covered: true,
    because: "it counts l2 in f, and so in the constants of f",
};

const LINEAR_T: Convention = Convention {
    name: "linear-t",
    part: "momentum",
    says: "tₖ = (k + 1)/2, so the momentum after step k is (k − 1)/(k + 2)",
    is_covered: true,
    because: "the proof needs only tₖ₊₁² − tₖ₊₁ ≤ tₖ² and tₖ ≥ (k + 1)/2",
};

const DAMPENED: Convention = Convention {
    name: "dampened",
    part: "momentum",
    says: "each gradient is scaled by 1 − β, so b is a mean of gradients",
    is_covered: false,
    because: "we check no bound for momentum in any form",
};

const DECOUPLED_DECAY: Convention = Convention {
    name: "decoupled-decay",
    part: "l2",
    says: "l2 multiplies w by 1 − η·l2 and stays out of b",
    ..DAMPENED
};

/// GD, FOBOS and FISTA.
pub(super) fn proximal<'a, T: Real>(setting: Setting<'a, T>) -> Update<'a, T> {
    let (form, eta) = (setting.solver.name(), setting.parameter("eta"));
    let (gradient_l2, prox_l2) = setting.split_l2(setting.follows(L2_IN_GRADIENT));
    let all_rows: Vec<usize> = (0..setting.risk.data.rows()).collect();
    let (mut ahead, mut t, half) = (setting.zeros(), T::one(), T::of(0.5));

    Box::new(move |step, rows, w| {
        let eta = if form == "fobos-root" { eta / T::count(step).sqrt() } else { eta };
        let g = setting.gradient(if form.starts_with("fobos") { rows } else { &all_rows }, gradient_l2, &ahead);
        let next = if setting.follows(LINEAR_T) { t + half } else { half + (half * half + t * t).sqrt() };
        let momentum = if form == "fista" { (t - T::one()) / next } else { T::zero() };
        for (j, w) in w.iter_mut().enumerate() {
            let moved = soft_threshold(ahead[j] - eta * g[j], eta * setting.l1) / (T::one() + eta * prox_l2);
            (ahead[j], *w) = (moved + momentum * (moved - *w), moved);
        }
        t = next;
    })
}

pub(super) fn with_momentum<'a, T: Real>(setting: Setting<'a, T>) -> Update<'a, T> {
    let (eta, beta) = (setting.parameter("eta"), setting.parameter("beta"));
    let (gradient_l2, decay_l2) = setting.split_l2(!setting.follows(DECOUPLED_DECAY));
    let share = if setting.follows(DAMPENED) { T::one() - beta } else { T::one() };
    let mut b = setting.zeros();

    Box::new(move |_, rows, w| {
        let gradient = setting.gradient(rows, gradient_l2, w);
        for (j, w) in w.iter_mut().enumerate() {
            let g = share * (gradient[j] + setting.l1 * sign(*w));
            b[j] = beta * b[j] + g;
            let direction = if setting.solver.name() == "momentum" { b[j] } else { g + beta * b[j] };
            *w -= eta * (direction + decay_l2 * *w);
        }
    })
}
