//! RDA's claims. `theory/rda.md` states each one.

mod bounds;
mod proofs;
mod setting;
mod update;

pub(crate) use self::proofs::proofs;
use super::{GeneralRdaParameters, RdaParameters, StrongBeta, instances};
use crate::Real;
use crate::engine::Kind::{Mean, Path, Step};
use crate::engine::Theorem;
use crate::papers::witness;

pub(super) fn theorems<T: Real>() -> Vec<Theorem<RdaParameters, T>> {
    use instances::enhanced_l1;
    let closed_form = |id, sequence: Option<StrongBeta>| {
        Theorem::new(id, Path, move |rda, check| bounds::closed_form(rda, check, sequence))
            .instances(move |generator| instances::with_sequence(generator, sequence))
    };
    vec![
        Theorem::update_rule("rda.step", update::update_rule),
        Theorem::new("rda.eq9", Step, update::equation9)
            .summary("the threshold λ + ρ/√t solves the step")
            .instances(enhanced_l1)
            .refuted_by(witness!("rda.eq9")),
        Theorem::new("rda.eq9.regret", Path, bounds::theorem1_with_printed_threshold)
            .summary("that threshold keeps the regret bound")
            .instances(enhanced_l1)
            .refuted_by(witness!("rda.eq9.regret")),
        Theorem::update_rule("rda.eq9.amended", update::equation9_amended)
            .summary("the threshold λ + γρ/√t solves the step")
            .instances(enhanced_l1),
        Theorem::new("rda.thm1", Path, bounds::theorem1).summary("regret is at most Δ"),
        closed_form("rda.eq12", None).summary("Δ is of order √t for β = γ√t"),
        closed_form("rda.delta.constant", Some(StrongBeta::Constant)).summary("Δ is of order log t for a constant β"),
        closed_form("rda.delta.log", Some(StrongBeta::Log)).summary("Δ is of order log t for a logarithmic β"),
        closed_form("rda.delta.zero", Some(StrongBeta::Zero)).summary("Δ is of order log t for β = 0"),
        Theorem::new("rda.thm2", Mean, bounds::theorem2)
            .summary("the mean error is at most Δ/t")
            .instances(instances::without_bias),
    ]
}

pub(super) fn for_any_sequence<T: Real>() -> Vec<Theorem<GeneralRdaParameters, T>> {
    vec![
        Theorem::update_rule("rda-general.step", update::update_rule),
        Theorem::new("rda-general.thm1", Path, bounds::theorem1_for_any_sequence)
            .summary("regret is at most Δ, for any sequence β"),
        Theorem::new("rda-general.thm2", Mean, bounds::theorem2)
            .summary("the mean error is at most Δ/t, for any β")
            .instances(|generator| instances::any_sequence(generator, |generator| generator.sample_without_bias(96))),
    ]
}
