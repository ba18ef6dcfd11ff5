//! Adam and AMSGrad as libraries have them.

use super::Convention;
use super::variant::{Setting, Update};
use crate::Real;

pub(super) const OF_ADAM: &[Convention] = &[EPS_BEFORE_CORRECTION, EPS_UNDER_ROOT, NO_CORRECTION, DECOUPLED_DECAY];
pub(super) const OF_AMSGRAD: &[Convention] =
    &[EPS_BEFORE_CORRECTION, EPS_UNDER_ROOT, NO_CORRECTION, DECOUPLED_DECAY, MAX_AFTER_CORRECTION];

const EPS_BEFORE_CORRECTION: Convention = Convention {
    name: "eps-before-correction",
    part: "eps",
    says: "ε is added to √v, and the bias correction then divides both",
    is_covered: false,
    because: "the bounds are stated with no ε",
};

const EPS_UNDER_ROOT: Convention =
    Convention { name: "eps-under-root", says: "the divisor is √(v̂ + ε)", ..EPS_BEFORE_CORRECTION };

const NO_CORRECTION: Convention = Convention {
    name: "no-bias-correction",
    part: "correction",
    says: "m and v are used as they are",
    is_covered: false,
    because: "AMSGrad's bound is for this form, but it also needs falling steps and a box",
};

const DECOUPLED_DECAY: Convention = Convention {
    name: "decoupled-decay",
    part: "l2",
    says: "l2 multiplies w by 1 − η·l2 and stays out of the moments, as in AdamW",
    is_covered: false,
    because: "its fixed points are not the minimisers of the case's objective",
};

const MAX_AFTER_CORRECTION: Convention = Convention {
    name: "max-after-correction",
    part: "correction",
    says: "the running maximum is taken of v̂, and not of v",
    is_covered: false,
    because: "the bound is for the form with no bias correction, falling steps and a box",
};

pub(super) fn update<'a, T: Real>(setting: Setting<'a, T>) -> Update<'a, T> {
    let [eta, beta1, beta2, eps] = ["eta", "beta1", "beta2", "eps"].map(|name| setting.parameter(name));
    let (gradient_l2, decay_l2) = setting.split_l2(!setting.follows(DECOUPLED_DECAY));
    let (mut m, mut v, mut largest) = (setting.zeros(), setting.zeros(), setting.zeros());

    Box::new(move |t, rows, w| {
        let one = T::one();
        let correction = |beta: T| if setting.follows(NO_CORRECTION) { one } else { one - beta.powf(T::count(t)) };
        let (first, second) = (correction(beta1), correction(beta2));
        let (before_max, after_max) = if setting.follows(MAX_AFTER_CORRECTION) { (second, one) } else { (one, second) };
        let g = setting.gradient(rows, gradient_l2, w);
        for (j, w) in w.iter_mut().enumerate() {
            m[j] = beta1 * m[j] + (one - beta1) * g[j];
            v[j] = beta2 * v[j] + (one - beta2) * g[j] * g[j];
            largest[j] = largest[j].max(v[j] / before_max);
            let corrected = if setting.solver.name() == "amsgrad" { largest[j] / after_max } else { v[j] / second };
            let divisor = if setting.follows(EPS_UNDER_ROOT) {
                (corrected + eps).sqrt()
            } else if setting.follows(EPS_BEFORE_CORRECTION) {
                corrected.sqrt() + eps / second.sqrt()
            } else {
                corrected.sqrt() + eps
            };
            *w -= eta * decay_l2 * *w;
            if divisor > T::zero() {
                *w -= eta * m[j] / first / divisor;
            }
        }
    })
}
