//! Mistakes in SDCA's start, in Prox-SDCA and in its accelerated form, and the claims that each one trips.

mod accelerated;
mod prox;
mod start;

use std::fmt::Write;

use ratecheck::algorithm::{Setup, Solver};
use ratecheck::check::{Verdict, Verifier};

use crate::INSTANCES;

type Start<F> = for<'a> fn(Option<F>, &Setup<'a>) -> Option<Box<dyn Solver + 'a>>;

/// A line for each fault, with those of the claims `ids` that it violates. The correct solver must
/// pass them all, each fault must trip one, and each must be tripped by a fault.
fn table<F: Copy + Send + Sync + 'static>(name: &str, ids: &[&str], faults: &[(F, &str)], start: Start<F>) -> String {
    let verdicts = |fault: Option<F>| {
        let verifier = Verifier::<f64>::new().solver(name, move |setup| start(fault, setup));
        verifier.claims(ids).instances(INSTANCES).fail_fast().run().unwrap()
    };
    verdicts(None).iter().for_each(|report| assert_eq!(report.verdict, Verdict::Holds, "{report}"));
    let (mut table, mut untripped) = (String::new(), ids.to_vec());
    for &(fault, description) in faults {
        let violated = verdicts(Some(fault)).into_iter().filter(|report| report.verdict == Verdict::Violated);
        let tripped: Vec<&str> = violated.map(|report| report.claim.id).collect();
        assert!(!tripped.is_empty(), "{name}: nothing notices that {description}");
        untripped.retain(|id| !tripped.contains(id));
        let short: Vec<&str> = tripped.iter().map(|id| &id[name.len() + 1..]).collect();
        writeln!(table, "{name}: {description}: {}", short.join(", ")).unwrap();
    }
    assert!(untripped.is_empty(), "no fault trips {untripped:?}\n{table}");
    table
}

#[test]
fn every_mistake_in_a_dual_method_is_caught_and_every_claim_catches_one() {
    let of_start =
        ["sdca.complexity", "sdca.start.update", "sdca.start.rate", "sdca.start.invariant", "sdca.start.variance"];
    let of_prox = ["prox-sdca.step", "prox-sdca.rate", "prox-sdca.lemma19", "prox-sdca.thm2", "prox-sdca.thm5"];
    let of_accelerated = ["accelerated-sdca.step", "accelerated-sdca.rate"];
    let tables = [
        table("sdca", &of_start, start::FAULTS, start::start),
        table("prox-sdca", &of_prox, prox::FAULTS, prox::start),
        table("accelerated-sdca", &of_accelerated, accelerated::FAULTS, accelerated::start),
    ];
    insta::assert_snapshot!("dual", tables.concat());
}
