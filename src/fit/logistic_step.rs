//! The dual coordinate step of the logistic loss, which has no closed form.

use crate::vector::clip;

/// A step may be wrong by about this share of its length.
const ROUGHNESS: f64 = 0.3;

fn sigmoid(t: f64) -> f64 {
    1.0 / (1.0 + (-t).exp())
}

/// About the b in [0, 1] that maximises entropy(b) − (b − a)m − q(b − a)²/2, for the margin m and the stiffness q.
///
/// Its logit t is the root of t + m + q(σ(t) − a). That is convex up to 0 and concave beyond, so Newton's method
/// converges if it stops at 0 before it crosses.
#[inline]
pub(super) fn logistic_share(a: f64, m: f64, q: f64) -> f64 {
    let (goal, variance) = (sigmoid(-m), |b: f64| b * (1.0 - b));
    // The reference's step takes the largest variance between a and the goal. The least would be too bold.
    let (most, least) = (variance(clip(0.5, a.min(goal), a.max(goal))), variance(a).min(variance(goal)));
    let cautious = clip(a + (goal - a) / (1.0 + q * most), 0.0, 1.0);
    if q * (most - least) <= ROUGHNESS * (1.0 + q * least) || !(cautious > 0.0 && cautious < 1.0) {
        return cautious;
    }
    let (mut t, mut b) = ((cautious / (1.0 - cautious)).ln(), cautious);
    for _ in 0..50 {
        let next = t - (t + m + q * (b - a)) / (1.0 + q * variance(b));
        if (next - t).abs() < ROUGHNESS {
            return sigmoid(next);
        }
        t = if next * t < 0.0 { 0.0 } else { next };
        b = sigmoid(t);
    }
    cautious
}
