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
    use guarantees::Statement::{Prop1, Thm1, Thm2, Thm3};
    use guarantees::{amended, exact, printed};
    use instances::{any_noise, full_gradients, to_the_end};
    vec![
        Entry::new("sadagrad.step", Step, instances::any_adagrad, steps::update),
        Entry::new("sadagrad.stage", Step, instances::any_stages, steps::stages),
        Entry::new("sadagrad.prop1", Mean, |g, l| any_noise(g, l, Prop1), |s, t| printed(s, t, Prop1)).refuted(),
        Entry::new("sadagrad.prop1.amended", Path, |g, l| to_the_end(g, l, Prop1), |s, t| amended(s, t, Prop1)),
        Entry::new("sadagrad.thm1", Mean, |g, l| any_noise(g, l, Thm1), |s, t| printed(s, t, Thm1)).refuted(),
        Entry::new("sadagrad.thm1.exact", Path, |g, l| full_gradients(g, l, Thm1), |s, t| exact(s, t, Thm1)),
        Entry::new("sadagrad.thm1.amended", Path, |g, l| to_the_end(g, l, Thm1), |s, t| amended(s, t, Thm1)),
        Entry::new("sadagrad.prop2", Path, instances::proximal_adagrad, regret::prop2),
        Entry::new("sadagrad.eq7", Path, instances::proximal_adagrad, regret::eq7),
        Entry::new("sadagrad.thm2", Mean, |g, l| any_noise(g, l, Thm2), |s, t| printed(s, t, Thm2)).refuted(),
        Entry::new("sadagrad.thm2.exact", Path, |g, l| full_gradients(g, l, Thm2), |s, t| exact(s, t, Thm2)),
        Entry::new("sadagrad.thm2.amended", Path, |g, l| to_the_end(g, l, Thm2), |s, t| amended(s, t, Thm2)),
        Entry::new("sadagrad.thm3", Mean, |g, l| any_noise(g, l, Thm3), |s, t| printed(s, t, Thm3)).refuted(),
        Entry::new("sadagrad.thm3.exact", Path, |g, l| full_gradients(g, l, Thm3), |s, t| exact(s, t, Thm3)).open(),
    ]
}
