//! What the proofs about finite sums share.
//!
//! A step draws the loss `fi`, whose mean is `f`, and goes from `w` to `w1`. The minimiser is `u`.

use crate::engine::{Check, Outcome, Run};
use crate::proof::Given::{Argmin, Convex, Define, Parameters, Positive, SampledConvex, Smooth, Vectors};
use crate::proof::Term::{Distance, Linear, Loss, Penalty};
use crate::proof::{Given, Shown, Tie};

pub(super) const SMOOTH_ROWS: [Given; 5] =
    [Parameters("L"), Positive("L"), SampledConvex("fi", "f"), Smooth("fi", "L"), Vectors("w")];

/// The step of SAGA and SVRG, whose `memory` gives the row's stored gradient `v` and the mean `vbar`
/// of those. Then come the `further` premises.
pub(super) fn corrected_step(memory: &[Given], further: &[Given]) -> Vec<Given> {
    let step = [
        Parameters("eta"),
        Positive("eta"),
        Convex("psi"),
        Argmin("u", vec![Loss("f"), Penalty("1", "psi")]),
        Define("g", "dfi(w) - v + vbar"),
        Argmin("w1", vec![Linear("g"), Distance("1/eta", "w"), Penalty("1", "psi")]),
        Define("fresh", "dfi(w) - dfi(u)"),
        Define("stale", "v - dfi(u)"),
        Define("bias", "vbar - df(u)"),
    ];
    [&SMOOTH_ROWS, memory, &step, further].concat()
}

/// Shows the tie every sample that each of the first steps could draw. `show` is given a fresh run, the
/// step at which that ends, and the problem's constants. It takes the steps and adds the method's own symbols.
pub(super) fn follow_each_sample<'a>(
    check: &mut Check<'a>,
    tie: &mut Tie<'_>,
    eta: f64,
    show: &dyn Fn(&mut Run<'a>, usize, Shown<'a>) -> Outcome<Shown<'a>>,
) -> Outcome {
    let problem = check.problem();
    let (l, mu, lambda) = (problem.row_smoothness()?, problem.strong_convexity(), problem.psi().strong_convexity());
    let numbers = [("L", l), ("mu", mu), ("lam", lambda), ("eta", eta), ("n", problem.rows() as f64)];
    for fork in check.forks()? {
        let mut samples = Vec::new();
        for run in check.runs_through(&fork) {
            let mut run = run?;
            let shown = show(&mut run, fork.step(), Shown::of(problem).numbers(&numbers))?
                .sampled_loss("fi", &run)
                .vectors(&[("u", problem.minimiser()?), ("w", run.previous()), ("w1", run.iterate())])
                .vectors(&[("g", run.vector("g")?)]);
            samples.push(shown);
        }
        tie.same_as_checker(fork.step(), samples)?;
    }
    Ok(())
}
