//! Each loss against its own derivative, conjugate and constants.

use ratecheck::problem::{Loss, StandardLoss};

use super::*;

laws! {
    it_is_convex_and_not_negative(Number, Number, Number, Number);
    the_derivative_is_a_subgradient_with_the_stated_modulus(Number, Number, Number);
    the_smoothness_and_lipschitz_constants_hold(Number, Number, Number);
    fenchel_young_holds_with_equality_at_the_derivative(Number, Number, Number);
}

/// Every loss with a target that it accepts.
fn losses<T: Real>(target: Number) -> impl Iterator<Item = (&'static dyn Loss<T>, T)> {
    use StandardLoss::{Hinge, Logistic, SmoothedHinge, Squared};
    [Squared, Logistic, StandardLoss::HINGE, Hinge(0.0), Hinge(2.5), SmoothedHinge].iter().map(move |loss| {
        let (loss, y): (&dyn Loss<T>, T) = (loss, target.get());
        (loss, if loss.is_classifier() { y.signum() } else { y })
    })
}

fn it_is_convex_and_not_negative<T: Real>(p: Number, q: Number, share: Number, target: Number) {
    let (p, q, t) = (p.get::<T>(), q.get::<T>(), share.share::<T>());
    for (loss, y) in losses(target) {
        let (at_p, at_q) = (loss.value(p, y), loss.value(q, y));
        assert!(at_p >= T::zero());
        let size = (p.abs() + q.abs()) * (loss.derivative(p, y).abs() + loss.derivative(q, y).abs());
        assert_at_most(loss.value(p + t * (q - p), y), (T::one() - t) * at_p + t * at_q, size);
    }
}

fn the_derivative_is_a_subgradient_with_the_stated_modulus<T: Real>(p: Number, q: Number, target: Number) {
    let (p, q) = (p.get::<T>(), q.get::<T>());
    for (loss, y) in losses(target) {
        let (linear, quadratic) = (loss.derivative(p, y) * (q - p), T::of(0.5) * loss.modulus() * (q - p).powi(2));
        assert_at_most(loss.value(p, y) + linear + quadratic, loss.value(q, y), linear);
    }
}

fn the_smoothness_and_lipschitz_constants_hold<T: Real>(p: Number, q: Number, target: Number) {
    let (p, q) = (p.get::<T>(), q.get::<T>());
    for (loss, y) in losses(target) {
        let (slope, rise, size) = (loss.derivative(p, y), loss.value(q, y) - loss.value(p, y), loss.value(p, y));
        assert!(loss.smoothness().or(loss.lipschitz()).is_some());
        if let Some(l) = loss.smoothness() {
            assert_at_most((loss.derivative(q, y) - slope).abs(), l * (q - p).abs(), slope.abs() + T::one());
            let linear = slope * (q - p);
            assert_at_most(rise, linear + T::of(0.5) * l * (q - p).powi(2), size + linear.abs());
        }
        if let Some(g) = loss.lipschitz() {
            assert_at_most(slope.abs(), g, g);
            assert_at_most(rise.abs(), g * (q - p).abs(), size);
        }
    }
}

fn fenchel_young_holds_with_equality_at_the_derivative<T: Real>(p: Number, u: Number, target: Number) {
    let (p, u) = (p.get::<T>(), u.get::<T>());
    for (loss, y) in losses(target) {
        let (value, slope) = (loss.value(p, y), loss.derivative(p, y));
        assert_equal(value + loss.conjugate(slope, y), slope * p, value + (slope * y).abs());
        // The conjugate is finite exactly on the closure of the derivative's range.
        let in_range = !loss.is_classifier() || (T::zero()..=T::one()).contains(&(-u * y));
        if in_range {
            assert_at_most(u * p, value + loss.conjugate(u, y), value + (u * y).abs());
        }
        assert_eq!(loss.conjugate(u, y).is_finite(), in_range);
    }
}

#[test]
fn the_constants_are_the_least_possible() {
    for (loss, y) in losses::<f64>(Number(1.0)) {
        let slopes: Vec<f64> = (-4000..4000).map(|k| loss.derivative(f64::from(k) / 100.0, y)).collect();
        let steepest = slopes.windows(2).map(|pair| 100.0 * (pair[1] - pair[0])).fold(0.0, f64::max);
        assert!(loss.smoothness().map_or(steepest >= 100.0, |l| (steepest - l).abs() < 1e-4), "{steepest}");
        assert!(loss.lipschitz().map_or(slopes[0] < -40.0, |g| (slopes[0] + g).abs() < 1e-12), "{}", slopes[0]);
    }
}

#[test]
fn classifiers_stay_finite_at_extreme_predictions() {
    for (loss, y) in losses::<f32>(Number(1.0)).filter(|(loss, _)| loss.is_classifier()) {
        assert_eq!((loss.value(1e38, y), loss.derivative(1e38, y)), (0.0, 0.0));
        assert_eq!((loss.value(-1e38, y), loss.derivative(-1e38, y)), (1e38, -1.0));
    }
}
