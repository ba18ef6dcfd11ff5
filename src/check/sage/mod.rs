//! The claims of Hu, Kwok and Pan (2009). `theory/sage.md` states each one.

mod instances;
mod rates;
mod regret;
mod steps;
mod subject;
mod walk;

pub(super) use rates::outputs;
pub use subject::{SageSetup, SageSolver, SageVariant};

use super::Kind::{Mean, Path, Step};
use super::claim::Entry;
use crate::Real;

/// Where the μ that a run uses may come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Modulus {
    /// From f alone, as the proofs need.
    OfF,
    /// From φ = f + ψ, as the paper prints.
    OfPhi,
    /// From ψ alone: the case that the proofs miss.
    OfPsi,
}

pub(super) fn claims<T: Real>() -> Vec<Entry<T>> {
    use Modulus::{OfF, OfPhi, OfPsi};
    use instances::{
        any_run, convex_rate, one_step_ahead, online, online_half, online_strong, stochastic, strong_rate,
    };
    vec![
        Entry::new("sage.step", Step, any_run, steps::update),
        Entry::new("sage.lemma3", Step, |g, l| stochastic(g, l, OfPhi), |s, t| steps::lemma3(s, t, OfPhi)).refuted(),
        Entry::new("sage.lemma3.amended", Step, |g, l| stochastic(g, l, OfF), |s, t| steps::lemma3(s, t, OfF)),
        Entry::new("sage.prop1", Step, |g, l| stochastic(g, l, OfPhi), |s, t| steps::prop1(s, t, OfPhi)).refuted(),
        Entry::new("sage.prop1.amended", Step, |g, l| stochastic(g, l, OfF), |s, t| steps::prop1(s, t, OfF)),
        Entry::new("sage.cor1.amended", Mean, one_step_ahead, steps::cor1),
        Entry::new("sage.thm1", Mean, convex_rate, rates::thm1),
        Entry::new("sage.thm2", Mean, |g, l| strong_rate(g, l, OfPhi), |s, t| rates::thm2(s, t, OfPhi)),
        Entry::new("sage.thm2.psi", Mean, |g, l| strong_rate(g, l, OfPsi), |s, t| rates::thm2(s, t, OfPsi)).open(),
        Entry::new("sage.lemma4", Step, |g, l| online(g, l, OfPhi), |s, t| steps::lemma4(s, t, OfPhi)).refuted(),
        Entry::new("sage.lemma4.amended", Step, |g, l| online(g, l, OfF), |s, t| steps::lemma4(s, t, OfF)),
        Entry::new("sage.prop2", Step, |g, l| online(g, l, OfPhi), |s, t| steps::prop2(s, t, OfPhi)).refuted(),
        Entry::new("sage.prop2.amended", Step, |g, l| online(g, l, OfF), |s, t| steps::prop2(s, t, OfF)),
        Entry::new("sage.thm3", Path, instances::online_convex, regret::thm3),
        Entry::new("sage.thm4", Path, |g, l| online_strong(g, l, OfPhi), |s, t| regret::thm4(s, t, OfPhi)),
        Entry::new("sage.thm4.psi", Path, |g, l| online_strong(g, l, OfPsi), |s, t| regret::thm4(s, t, OfPsi)).open(),
        Entry::new("sage.thm4.half", Path, online_half, regret::thm4_half).open(),
    ]
}
