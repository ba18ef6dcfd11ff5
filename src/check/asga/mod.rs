//! The claims of Cheng, Zhang, Zha and Wang (2022). `theory/asga.md` states each one.

mod bounds;
mod instances;
mod subject;
mod walk;

pub(super) use bounds::outputs;
pub use subject::{AsgaSetup, AsgaSolver};

use super::Kind::{Mean, Path, Step};
use super::claim::Entry;
use crate::Real;
use crate::problem::StandardLoss;

/// Which of the four printed statements is meant.
#[derive(Clone, Copy, Debug)]
struct Statement {
    /// Least squares is section 2, and logistic regression section 3.
    loss: StandardLoss,
    /// A corollary takes schedule (2.7), and a theorem any admissible one.
    corollary: bool,
}

const THM1: Statement = Statement { loss: StandardLoss::Squared, corollary: false };
const COR1: Statement = Statement { loss: StandardLoss::Squared, corollary: true };
const THM2: Statement = Statement { loss: StandardLoss::Logistic, corollary: false };
const COR2: Statement = Statement { loss: StandardLoss::Logistic, corollary: true };

pub(super) fn claims<T: Real>() -> Vec<Entry<T>> {
    use bounds::{amended, exact, printed};
    use instances::{any_samples, full_gradients, noisy};
    vec![
        Entry::new("asga.step", Step, instances::any_run, walk::update),
        Entry::new("asga.thm1", Mean, |g, l| noisy(g, l, THM1), |s, t| printed(s, t, THM1)).refuted(),
        Entry::new("asga.thm1.exact", Path, |g, l| full_gradients(g, l, THM1), |s, t| exact(s, t, THM1)),
        Entry::new("asga.cor1", Mean, |g, l| noisy(g, l, COR1), |s, t| printed(s, t, COR1)).refuted(),
        Entry::new("asga.cor1.exact", Path, |g, l| full_gradients(g, l, COR1), |s, t| exact(s, t, COR1)),
        Entry::new("asga.cor1.amended", Path, |g, l| any_samples(g, l, COR1), |s, t| amended(s, t, COR1)),
        Entry::new("asga.thm2", Mean, |g, l| noisy(g, l, THM2), |s, t| printed(s, t, THM2)).refuted(),
        Entry::new("asga.thm2.exact", Path, |g, l| full_gradients(g, l, THM2), |s, t| exact(s, t, THM2)),
        Entry::new("asga.cor2", Mean, |g, l| noisy(g, l, COR2), |s, t| printed(s, t, COR2)).refuted(),
        Entry::new("asga.cor2.exact", Path, |g, l| full_gradients(g, l, COR2), |s, t| exact(s, t, COR2)),
        Entry::new("asga.cor2.amended", Path, |g, l| any_samples(g, l, COR2), |s, t| amended(s, t, COR2)),
    ]
}
