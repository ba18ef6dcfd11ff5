//! The Kullback–Leibler divergence, and RDA's step under it.

use ratecheck::problem::KlDivergence;
use ratecheck::solver::rda::Subproblem;

use super::*;

laws! {
    it_is_zero_at_the_prior_and_strongly_convex_in_l1(Number, Point, Point, Point, Number);
    no_distribution_beats_the_step(Number, Number, Point, Point, Point);
}

fn distribution<T: Real>(masses: [T; D]) -> [T; D] {
    let total = sum(|j| masses[j]);
    masses.map(|mass| if total.is_zero() { T::count(D).recip() } else { mass / total })
}

fn divergence<T: Real>(sigma: Number, prior: Point) -> KlDivergence<T> {
    KlDivergence::new(sigma.positive(), &distribution(prior.0.map(Number::positive))).unwrap()
}

fn mix<T: Real>(a: [T; D], b: [T; D], t: T) -> [T; D] {
    std::array::from_fn(|j| (T::one() - t) * a[j] + t * b[j])
}

fn it_is_zero_at_the_prior_and_strongly_convex_in_l1<T: Real>(
    sigma: Number,
    prior: Point,
    a: Point,
    b: Point,
    t: Number,
) {
    let (kl, t) = (divergence::<T>(sigma, prior), t.share::<T>());
    let [a, b] = [a, b].map(|point| distribution(point.0.map(Number::size::<T>)));
    assert_eq!(kl.value(kl.prior()), T::zero());
    assert_at_most(T::zero(), kl.value(&a), kl.sigma());
    let dip = T::of(0.5) * kl.sigma() * t * (T::one() - t) * sum(|j| (a[j] - b[j]).abs()).powi(2);
    assert_at_most(kl.value(&mix(a, b, t)) + dip, (T::one() - t) * kl.value(&a) + t * kl.value(&b), kl.sigma());
}

fn no_distribution_beats_the_step<T: Real>(sigma: Number, weight: Number, prior: Point, g: Point, far: Point) {
    let (kl, weight, g) = (divergence::<T>(sigma, prior), weight.size::<T>(), g.get::<T>());
    let mut w = g;
    kl.solve(weight, &mut w);
    assert!(w.iter().all(|&w| w >= T::zero()));
    assert_equal(sum(|j| w[j]), T::one(), T::zero());

    let objective = |w: [T; D]| sum(|j| g[j] * w[j]) + (T::one() + weight / kl.sigma()) * kl.value(&w);
    let (far, size) = (distribution(far.0.map(Number::size)), sum(|j| g[j].abs()) + kl.sigma() + weight);
    for k in 0..10 {
        assert_at_most(objective(w), objective(mix(w, far, T::of(0.25).powi(k))), size);
    }
}
