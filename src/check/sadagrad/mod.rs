//! The claims of Chen, Xu, Chen and Yang (2018). `theory/sadagrad.md` states each one.

mod guarantees;
mod instances;
mod regret;
mod steps;
mod subject;
mod walk;

pub use subject::{SadagradSetup, SadagradSolver, SadagradStages, SadagradVariant};

use super::Kind::{Mean, Path, Step};
use super::claim::Entry;
use crate::Real;

pub(super) fn claims<T: Real>() -> Vec<Entry<T>> {
    use guarantees::each_stage;
    use instances::one_call;
    vec![
        Entry::new("sadagrad.step", Step, instances::any_adagrad, steps::update),
        Entry::new("sadagrad.stage", Step, instances::any_stages, steps::stages),
        Entry::new("sadagrad.prop1", Mean, instances::stopped_adagrad, guarantees::prop1),
        Entry::new("sadagrad.thm1", Mean, |g, l| one_call(g, l, false), |s, t| each_stage(s, t, false)),
        Entry::new("sadagrad.prop2", Path, instances::proximal_adagrad, regret::prop2),
        Entry::new("sadagrad.eq7", Path, instances::proximal_adagrad, regret::eq7),
        Entry::new("sadagrad.thm2", Mean, |g, l| one_call(g, l, true), |s, t| each_stage(s, t, true)),
        Entry::new("sadagrad.thm3", Mean, instances::restarted, guarantees::thm3).open(),
    ]
}
