//! The statements that the errata refute do not pass with the certificates of their amended forms.

use ratecheck::proof::Given::{Argmin, Convex, Define, Modulus, NonNegative, Parameters, Positive};
use ratecheck::proof::Term::{Linear, Penalty};

use super::{NO_IDENTITY, assert_rejected, proof_of, replace};

#[test]
fn sage_with_the_modulus_of_phi_is_rejected() {
    for claim in ["lemma3", "prop1", "cor1", "lemma4", "prop2"] {
        let mut argument = proof_of(&format!("sage.{claim}.amended")).argument;
        let shared = [Parameters("mu_psi"), NonNegative("mu_psi"), Convex("psi"), Modulus("psi", "mu_psi")];
        replace(&mut argument, Convex("psi"), &[&shared[..], &[Modulus("f", "mu - mu_psi")]].concat());
        replace(&mut argument, Modulus("f", "mu"), &[]);
        assert_rejected(&argument, NO_IDENTITY);
    }
}

#[test]
fn asga_without_its_noise_terms_is_rejected_unless_the_gradient_is_exact() {
    let mut argument = proof_of("asga.cor1.amended").argument;
    argument.conclusion[1] = "(1 - alpha)*(f(ag0) - f(u)) + alpha**2/(2*lam)*(theta0 - u)**2 + M*beta_k**2*e**2";
    assert_rejected(&argument, NO_IDENTITY);

    replace(&mut argument, Define("z", "g/alpha"), &[Define("z", "df(md)/alpha")]);
    argument.squares[1].1 = "df(md)";
    assert!(argument.check().is_ok());
}

#[test]
fn rda_with_the_printed_threshold_is_rejected() {
    // With h = ½‖w‖² + ρ‖w‖₁, the printed step has √t·ρ‖w‖₁ where (6) has γ√t·ρ‖w‖₁.
    let mut argument = proof_of("rda.thm1").argument;
    let terms = vec![Linear("s"), Penalty("k", "psi"), Penalty("b0", "h")];
    let printed = [&terms[..], &[Penalty("b0*excess", "l1")]].concat();
    let step = [Parameters("excess"), Positive("excess"), Convex("l1"), Argmin("w", printed)];
    replace(&mut argument, Argmin("w", terms), &step);
    assert_rejected(&argument, NO_IDENTITY);
}

#[test]
fn sdca_with_the_printed_step_size_is_rejected() {
    let mut argument = proof_of("sdca.rate.amended").argument;
    replace(&mut argument, NonNegative("1 - eta*(L + lam*n)"), &[Positive("1 - eta*lam*n")]);
    assert_rejected(&argument, "is not shown to be non-negative");
}
