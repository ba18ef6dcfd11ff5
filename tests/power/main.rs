//! How many plausible mistakes the checkers catch, through the public interface alone.
//!
//! Each solver is written again here with a switch for each mistake in `faults.rs`. The snapshot
//! records which of three defences notices a textbook mistake in one of the four papers' methods.
//! `update_rules.rs` tries the subtle mistakes, and those in the finite-sum methods.

mod adaptive;
mod asga;
mod dual;
mod faults;
mod finite_sums;
mod gradient_methods;
mod rda;
mod replay;
mod sadagrad;
mod sage;
mod sampler;
mod slips;
mod statements;
mod update_rules;
mod variance_reduction;

use std::fmt::Write;

use ratecheck::check::{Expectation, Kind, Verdict, Verifier, claims};
use rayon::prelude::*;

const INSTANCES: usize = 32;

/// Which defences noticed a mistake.
#[derive(Debug, Default, PartialEq)]
struct Caught {
    rate: bool,
    step: bool,
    replay: bool,
}

/// Runs the true claims under `prefixes`. Claims that look one step ahead count as per-step checks.
fn defences(prefixes: &[&str], verifier: impl Fn() -> Verifier<f64>, replay_matches: bool) -> Caught {
    let caught_by = |per_step: bool| {
        let is_per_step = |id, kind| kind == Kind::Step || ["sage.cor1.amended", "sampler.uniform"].contains(&id);
        let mut chosen = claims().into_iter().filter(|claim| {
            claim.expected == Expectation::Holds
                && is_per_step(claim.id, claim.kind) == per_step
                && prefixes.iter().any(|prefix| claim.id.starts_with(prefix))
        });
        chosen.any(|claim| {
            verifier().claims(&[claim.id]).instances(INSTANCES).fail_fast().run().unwrap()[0].verdict
                == Verdict::Violated
        })
    };
    Caught { rate: caught_by(false), step: caught_by(true), replay: !replay_matches }
}

fn with_sage(fault: Option<faults::Sage>) -> Caught {
    defences(
        &["sage."],
        || Verifier::new().sage(move |setup| Some(sage::Sage::from_setup(fault, setup))),
        replay::sage(fault),
    )
}

fn with_asga(fault: Option<faults::Asga>) -> Caught {
    let verifier =
        || Verifier::new().asga(move |setup| Some(asga::Asga::new(fault, [setup.m, setup.p, setup.c], &setup.start)));
    defences(&["asga."], verifier, replay::asga(fault))
}

fn with_rda(fault: Option<faults::Rda>) -> Caught {
    defences(
        &["rda."],
        || Verifier::new().rda(move |setup| Some(rda::Rda::from_setup(fault, setup))),
        replay::rda(fault),
    )
}

fn with_sadagrad(fault: Option<faults::Sadagrad>) -> Caught {
    defences(
        &["sadagrad."],
        || Verifier::new().sadagrad(move |setup| Some(sadagrad::Sadagrad::from_setup(fault, setup))),
        replay::sadagrad(fault),
    )
}

/// A case brings its own samples, so no replay can see a sampler.
fn with_sampler(fault: Option<faults::Sampler>) -> Caught {
    let verifier = || Verifier::new().sampler(move |rows, seed| sampler::sampler(fault, rows, seed));
    defences(&["sampler.", "sage.thm1", "rda.thm2"], verifier, true)
}

fn measure<F: Copy + Sync>(family: &str, faults: &[(F, &str)], run: fn(Option<F>) -> Caught) -> Vec<(String, Caught)> {
    assert_eq!(run(None), Caught::default(), "the correct {family} must pass all three");
    faults.par_iter().map(|&(fault, description)| (format!("{family}: {description}"), run(Some(fault)))).collect()
}

#[test]
fn the_checkers_alone_catch_nineteen_in_twenty_mistakes_and_none_survives() {
    let results = [
        measure("sage", faults::Sage::TEXTBOOK, with_sage),
        measure("asga", faults::Asga::TEXTBOOK, with_asga),
        measure("rda", faults::Rda::TEXTBOOK, with_rda),
        measure("sadagrad", faults::Sadagrad::TEXTBOOK, with_sadagrad),
        measure("sampler", faults::Sampler::TEXTBOOK, with_sampler),
    ];
    let results: Vec<_> = results.into_iter().flatten().collect();
    let count = |noticed: fn(&Caught) -> bool| results.iter().filter(|(_, caught)| noticed(caught)).count();

    let mut table = "rate  step  replay  mistake\n".to_owned();
    for (mistake, caught) in &results {
        let [rate, step, replay] =
            [caught.rate, caught.step, caught.replay].map(|caught| if caught { "yes" } else { "-" });
        writeln!(table, "{rate:6}{step:6}{replay:8}{mistake}").unwrap();
    }
    write!(table, "{:<6}{:<6}{:<8}of {}", count(|c| c.rate), count(|c| c.step), count(|c| c.replay), results.len())
        .unwrap();

    assert!(results.len() >= 40);
    assert!(20 * count(|caught| caught.rate || caught.step) >= 19 * results.len(), "{table}");
    assert_eq!(count(|caught| *caught == Caught::default()), 0, "{table}");
    insta::assert_snapshot!("power", table);
}
