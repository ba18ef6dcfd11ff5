//! The claims of Xiao (2009). `theory/rda.md` states each one.

mod bounds;
mod instances;
mod steps;
mod subject;
mod walk;

pub(super) use bounds::outputs;
pub use subject::{RdaSetup, RdaSolver, RdaVariant};

use super::Kind::{Mean, Path, Step};
use super::claim::Entry;
use crate::Real;
use crate::solver::method::StrongBeta::{Constant, Log, Zero};

pub(super) fn claims<T: Real>() -> Vec<Entry<T>> {
    use bounds::closed_form;
    use instances::{any_run, enhanced_l1, sequence};
    vec![
        Entry::new("rda.step", Step, any_run, steps::update),
        Entry::new("rda.eq9", Step, enhanced_l1, steps::eq9_printed).refuted(),
        Entry::new("rda.eq9.regret", Path, enhanced_l1, bounds::thm1_with_printed_threshold).refuted(),
        Entry::new("rda.eq9.amended", Step, enhanced_l1, steps::eq9_amended),
        Entry::new("rda.thm1", Path, any_run, bounds::thm1),
        Entry::new("rda.eq12", Path, |g, l| sequence(g, l, None), |s, t| closed_form(s, t, None)),
        Entry::new(
            "rda.delta.constant",
            Path,
            |g, l| sequence(g, l, Some(Constant)),
            |s, t| closed_form(s, t, Some(Constant)),
        ),
        Entry::new("rda.delta.log", Path, |g, l| sequence(g, l, Some(Log)), |s, t| closed_form(s, t, Some(Log))),
        Entry::new("rda.delta.zero", Path, |g, l| sequence(g, l, Some(Zero)), |s, t| closed_form(s, t, Some(Zero))),
        Entry::new("rda.thm2", Mean, instances::unbiased, bounds::thm2),
    ]
}
