//! AdaGrad's stopping rule and its rule for θ, against values worked out from the paper.

use approx::assert_relative_eq;
use ratecheck::problem::Domain;
use ratecheck::solver::adagrad::Adagrad;

/// With η = 3 and γ = 5, after four gradients (1.5, 2): s = (3, 4), so γ + max s = 9 and Σ s = 7.
fn after_four_steps() -> Adagrad<f64> {
    let mut solver = Adagrad::new(3.0, 5.0, Domain::unbounded(), &[0.0; 2]).unwrap();
    assert_eq!(solver.balanced_theta(), None);
    for _ in 0..4 {
        solver.step(&|_: &[f64], g: &mut [f64]| g.copy_from_slice(&[1.5, 2.0])).unwrap();
    }
    solver
}

#[test]
fn it_may_stop_just_when_both_terms_of_proposition_1_allow() {
    let solver = after_four_steps();
    // 4 ≥ (2/ε)·ηΣs needs ε ≥ 10.5.
    assert!(solver.may_stop(100.0, 10.51, 20.0) && !solver.may_stop(100.0, 10.49, 20.0));
    // 4 ≥ (2/ε)·9ε₀/(ηλ) needs ε ≥ 60 at ε₀ = 20 and λ = ½.
    assert!(solver.may_stop(0.5, 60.01, 20.0) && !solver.may_stop(0.5, 59.99, 20.0));
}

#[test]
fn theta_balances_the_two_terms_of_a_stage() {
    assert_relative_eq!(after_four_steps().balanced_theta().unwrap(), (18.0_f64 / 7.0).sqrt());
}
