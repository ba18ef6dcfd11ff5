//! The steps behind what `theory/errata.md` shows of SAGE's open statements.
//!
//! ψ has the modulus `nu`, and f the rest of μ. The prox step then has the curvature `K` = Lₜ + ν.

use ratecheck::proof::Argument;
use ratecheck::proof::Given::{Convex, Define, Modulus, NonNegative, Parameters};

use super::{proof_of, replace};

fn with_a_modulus_from_psi(claim: &str) -> Argument {
    let mut argument = proof_of(claim).argument;
    replace(&mut argument, Modulus("f", "mu"), &[]);
    let moduli = [Parameters("nu"), NonNegative("nu"), Convex("psi"), Modulus("psi", "nu"), Modulus("f", "mu - nu")];
    replace(&mut argument, Convex("psi"), &moduli);
    argument.givens.extend([Define("K", "L_t + nu"), Define("loss", "mu*nu**2/L_t**2")]);
    argument
}

#[test]
fn proposition_1_holds_with_a_loss_of_curvature_that_is_summable() {
    let mut argument = with_a_modulus_from_psi("sage.prop1.amended");
    argument.conclusion = [
        "f(y) + psi(y) - f(u) - psi(u) + alpha*(K*alpha + mu - loss)/2*(u - z)**2",
        "(1 - alpha)*(f(y0) + psi(y0) - f(u) - psi(u)) + K*alpha**2/2*(u - z0)**2 \
         + noise**2/(2*(L_t - L)) + alpha*noise*(u - z0)",
    ];
    argument.squares = vec![
        ("1/(2*(L_t - L))", "noise - (L_t - L)*(x - y)"),
        ("K/2", "alpha*(z - z0) + x - y"),
        ("alpha*mu/2", "z - x - nu/L_t*(u - z)"),
        ("(1 - alpha)*mu/2", "y0 - x"),
    ];
    assert_eq!(argument.check().err(), None);
}

#[test]
fn proposition_2_holds_with_that_loss_too() {
    let mut argument = with_a_modulus_from_psi("sage.prop2.amended");
    argument.givens.push(Define("W", "(1 - alpha)*(L_t - L) + mu"));
    argument.conclusion[1] = "q**2/(2*W) + K/(2*alpha)*(u - z0)**2 - (K/alpha + mu - loss)/2*(u - z)**2 \
         + ((1 - alpha**2)*K - alpha*(1 - alpha)*(L + nu))/2*(y0 - z0)**2 - K/2*(z - y)**2";
    argument.squares = vec![
        ("1/(2*W)", "q - W*(y0 - y)"),
        ("(1 - alpha)*K/(2*alpha)", "z - z0 + alpha*(y0 - z0)"),
        ("alpha*(L_t - L)/2", "z0 - y"),
        ("mu/2", "z - x - nu/L_t*(u - z)"),
    ];
    assert_eq!(argument.check().err(), None);
}
