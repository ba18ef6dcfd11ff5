//! The proof of SGD's progress in one step, from `w` to `w1`. The sample has the loss `fi`.

use super::claims::eta;
use crate::engine::{Check, Outcome};
use crate::proof::Fact::{Convexity, Optimality, ZeroMean};
use crate::proof::Given::{Argmin, Convex, Modulus, Parameters, Positive, SampledConvex, Vectors};
use crate::proof::Term::{Distance, Linear, Penalty};
use crate::proof::{Argument, Proof, Shown, Tie};

pub(crate) fn proofs() -> Vec<Proof> {
    vec![Proof::in_full("sgd.progress", progress(), follow)]
}

/// For SGD, ψ is a constraint, and so is 0 at every point here.
fn progress() -> Argument {
    Argument {
        givens: vec![
            Parameters("mu eta"),
            Positive("eta"),
            SampledConvex("fi", "f"),
            Modulus("f", "mu"),
            Convex("psi"),
            Vectors("u w"),
            Argmin("w1", vec![Linear("dfi(w)"), Distance("1/eta", "w"), Penalty("1", "psi")]),
        ],
        conclusion: [
            "(w1 - u)**2 + 2*eta*(f(w) + psi(w1) - f(u) - psi(u))",
            "(1 - eta*mu)*(w - u)**2 + eta**2*dfi(w)**2",
        ],
        hypotheses: vec![
            ("2*eta", Optimality("w1", "u")),
            ("2*eta", Convexity("f", "w", "u")),
            ("2*eta", ZeroMean("dfi(w)*(w - u)")),
        ],
        squares: vec![("1", "w1 - w + eta*dfi(w)")],
    }
}

fn follow(check: &mut Check<'_>, tie: &mut Tie<'_>) -> Outcome {
    let (sgd, problem) = (check.parameters()?, check.problem());
    for fork in check.forks()? {
        let mut samples = Vec::new();
        for run in check.runs_through(&fork) {
            let run = run?.completed()?;
            let shown = Shown::of(problem)
                .sampled_loss("fi", &run)
                .numbers(&[("mu", problem.strong_convexity()), ("eta", eta(&sgd, fork.step()))])
                .vectors(&[("u", problem.minimiser()?), ("w", run.previous()), ("w1", run.iterate())]);
            samples.push(shown);
        }
        tie.same_as_checker(fork.step(), samples)?;
    }
    Ok(())
}
