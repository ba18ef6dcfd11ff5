//! Proofs about one step of SVRG, in the symbols of [`corrected_step`]. The snapshot is `s`.

use super::SvrgParameters;
use crate::engine::{Check, Outcome};
use crate::papers::finite_sums::common::assume_single_rows;
use crate::papers::finite_sums::proof_parts::{corrected_step, follow_each_sample};
use crate::proof::Fact::{Cocoercivity, Convexity, Optimality, ZeroMean};
use crate::proof::Given::{Define, Modulus, NonNegative, Parameters, Vectors};
use crate::proof::{Argument, Given, Proof, Tie};

pub(crate) fn proofs() -> Vec<Proof> {
    vec![
        Proof {
            claim: "svrg.rate",
            extent: "one step, single rows",
            left_to_the_page: Some("the bound on a round, and batches"),
            argument: rate(),
            follow: |check, tie| assume_single_rows(check).and_then(|()| follow(check, tie)),
        },
        Proof {
            claim: "svrg.thm1",
            extent: "one step",
            left_to_the_page: Some("the sum over a round"),
            argument: descent(),
            follow,
        },
    ]
}

const SNAPSHOT: [Given; 3] = [Vectors("s"), Define("v", "dfi(s)"), Define("vbar", "df(s)")];

fn rate() -> Argument {
    let further =
        [Parameters("mu lam"), NonNegative("lam"), NonNegative("1 - eta*L"), Modulus("f", "mu"), Modulus("psi", "lam")];
    Argument {
        givens: corrected_step(&SNAPSHOT, &further),
        conclusion: ["(1 + eta*lam)**2*(w1 - u)**2", "(1 - 2*eta*mu*(1 - eta*L))*(w - u)**2 + 2*eta**2*stale**2"],
        hypotheses: vec![
            ("2*eta*(1 + eta*lam)", Optimality("w1", "u")),
            ("2*eta*(1 + eta*lam)", Optimality("u", "w1")),
            ("2*eta**2*L", Cocoercivity("fi", "w", "u")),
            ("2*eta**2*L", Cocoercivity("fi", "u", "w")),
            ("2*eta*(1 - eta*L)", Convexity("f", "w", "u")),
            ("2*eta*(1 - eta*L)", Convexity("f", "u", "w")),
            ("2*eta*(1 - eta*L)", ZeroMean("fresh*(w - u)")),
            ("2*eta", ZeroMean("stale*(u - w + 2*eta*bias)")),
        ],
        squares: vec![
            ("1", "w - u - eta*(g - df(u)) - (1 + eta*lam)*(w1 - u)"),
            ("eta**2", "fresh + stale - bias"),
            ("2*eta**2", "bias"),
        ],
    }
}

/// `D_w` and `D_s` have the means D(w) and D(w̃).
fn descent() -> Argument {
    let further = [Define("D_w", "fi(w) - fi(u) - dfi(u)*(w - u)"), Define("D_s", "fi(s) - fi(u) - dfi(u)*(s - u)")];
    Argument {
        givens: corrected_step(&SNAPSHOT, &further),
        conclusion: ["(w1 - u)**2/(2*eta)", "(w - u)**2/(2*eta) - (1 - 2*eta*L)*D_w + 2*eta*L*D_s"],
        hypotheses: vec![
            ("1", Optimality("w1", "u")),
            ("1", Optimality("u", "w1")),
            ("1", Convexity("fi", "w", "u")),
            ("2*eta*L", Cocoercivity("fi", "u", "w")),
            ("2*eta*L", Cocoercivity("fi", "u", "s")),
            ("1", ZeroMean("stale*(u - w + 2*eta*bias)")),
        ],
        squares: vec![("1/(2*eta)", "w - w1 - eta*(g - df(u))"), ("eta/2", "fresh + stale - bias"), ("eta", "bias")],
    }
}

fn follow(check: &mut Check<'_>, tie: &mut Tie<'_>) -> Outcome {
    let SvrgParameters { eta, inner } = check.parameters()?;
    follow_each_sample(check, tie, eta, &|run, _, mut shown| {
        while run.step()? {
            if (run.steps() - 1).is_multiple_of(inner) {
                shown = shown.vectors(&[("s", run.previous())]);
            }
        }
        Ok(shown)
    })
}
