//! The rational witnesses in exact arithmetic, straight from the papers, and the checkers' agreement.

use approx::assert_relative_eq;
use num_rational::Rational64 as Q;
use ratecheck::check::{Comparison, Verifier, Witness};

fn q(numerator: i64, denominator: i64) -> Q {
    Q::new(numerator, denominator)
}

fn stored(id: &str) -> Comparison {
    let witness = Witness::load(format!("{}/fixtures/witnesses/{id}.json", env!("CARGO_MANIFEST_DIR"))).unwrap();
    Verifier::<f64>::new().replay(&witness).unwrap().worst.unwrap()
}

#[track_caller]
fn assert_sides(found: &Comparison, left: Q, right: Q) {
    assert!(left > right);
    let float = |exact: Q| *exact.numer() as f64 / *exact.denom() as f64;
    assert_relative_eq!(found.left, float(left), max_relative = 1e-13);
    assert_relative_eq!(found.right, float(right), max_relative = 1e-13);
}

#[test]
fn asga_corollary_1_fails_on_four_paths() {
    // x = 1, y = ±1, θ₀ = θ* = 0 and M = 1, so the error is θ²/2.
    let (mut error, mut squared_residuals) = (q(0, 1), [q(0, 1); 2]);
    for path in [[1, 1], [1, -1], [-1, 1], [-1, -1]] {
        let [mut theta, mut ag, mut residuals] = [q(0, 1); 3];
        for (k, y) in (1..).zip(path) {
            let (alpha, beta, lambda) = (q(2, k + 1), q(1, k + 1), q(k, 2 * (k + 1)));
            let md = (q(1, 1) - alpha) * ag + alpha * theta;
            let z = (md - y) / alpha;
            theta -= lambda * z;
            residuals += q(y, 1) - theta;
            squared_residuals[k as usize - 1] += (theta - y).pow(2) / 4;
            ag = md - beta * (z + residuals / (k * k));
        }
        error += ag * ag / 8;
    }
    let m1 = squared_residuals[0].max(squared_residuals[1]);
    assert_eq!((error, m1, m1 / 6), (q(70657, 663552), q(9, 16), q(3, 32)));
    assert_sides(&stored("asga.cor1"), error, m1 / 6);
}

/// f = ½(x − 1)² and ψ = x², so L = 1, μ = 3, L₀ = 4 and x* = 1/3. Gives φ, y₀ and δ₀.
fn sage_first_step() -> (impl Fn(Q) -> Q, Q, Q) {
    // y₀ = argmin −x + 2x² + x².
    let y = q(1, 4 + 2);
    (|x: Q| (x - 1).pow(2) / 2 + x * x, y, -y * 4)
}

#[test]
fn sage_lemma_3_fails_at_the_first_step() {
    let (phi, y, delta) = sage_first_step();
    let model = |x: Q| phi(y) + delta * x + q(3, 2) * x * x + q(2 * 4 - 1, 2 * 16) * delta * delta;
    assert_eq!((model(y), phi(y)), (q(29, 72), q(3, 8)));
    // The checker also probes x*, where the failure is wider.
    assert_sides(&stored("sage.lemma3"), model(q(1, 3)), phi(q(1, 3)));
}

#[test]
fn sage_proposition_1_fails_at_the_first_step() {
    let ((phi, y, delta), best) = (sage_first_step(), q(1, 3));
    let z = -delta / (4 + 3);
    let (left, right) = (phi(y) - phi(best) + q(4 + 3, 2) * (best - z).pow(2), q(4, 2) * best * best);
    assert_eq!((left, right), (q(121, 504), q(112, 504)));
    assert_sides(&stored("sage.prop1"), left, right);
}

#[test]
fn sadagrad_theorem_1_fails_when_a_stage_sees_no_gradient() {
    // x = 1 and y = 0, 0 or 1, so F(w) − F* = ½(w − ⅓)². From w₀ = 0, two samples in three have g₁ = 0.
    let (theta, gamma, lambda, epsilon, error) = (q(36, 1), q(1, 1), q(1, 1), q(1, 32), q(1, 3).pow(2) / 2);
    assert!(error <= epsilon * 2);
    // With s = 0 the condition t ≥ (2/√(λε))·2γ/θ holds at t = 1. Here it is squared.
    assert!((gamma * 4 / theta).pow(2) <= lambda * epsilon);
    assert_sides(&stored("sadagrad.thm1"), error * q(2, 3), epsilon);
}
