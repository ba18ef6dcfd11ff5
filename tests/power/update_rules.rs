//! The update rules alone, on the instances of a default verifier, catch every mistake here.

use ratecheck::check::{Verdict, Verifier};

use crate::{asga, faults, finite_sums, rda, sadagrad, sage};

fn assert_all_caught<F: Copy>(claims: &[&str], lists: &[&[(F, &str)]], verifier: impl Fn(Option<F>) -> Verifier<f64>) {
    verifier(None).claims(claims).instances(25).assert_strict();
    let is_caught = |fault| {
        // Most mistakes show among the first few instances of one claim or another.
        [7, 25, 200].into_iter().flat_map(|instances| claims.iter().map(move |claim| (instances, claim))).any(
            |(instances, claim)| {
                let reports = verifier(Some(fault)).claims(&[claim]).instances(instances).fail_fast().run().unwrap();
                reports[0].verdict == Verdict::Violated
            },
        )
    };
    let survivors: Vec<&str> =
        lists.concat().into_iter().filter(|&(fault, _)| !is_caught(fault)).map(|(_, mistake)| mistake).collect();
    assert!(survivors.is_empty(), "{claims:?} missed {survivors:#?}");
}

#[test]
fn sage_mistakes_are_caught() {
    assert_all_caught(&["sage.step"], &[faults::Sage::SUBTLE], |fault| {
        Verifier::new().sage(move |setup| Some(sage::Sage::from_setup(fault, setup)))
    });
}

#[test]
fn asga_mistakes_are_caught() {
    assert_all_caught(&["asga.step"], &[faults::Asga::SUBTLE], |fault| {
        Verifier::new().asga(move |setup| Some(asga::Asga::new(fault, [setup.m, setup.p, setup.c], &setup.start)))
    });
}

#[test]
fn rda_mistakes_are_caught() {
    assert_all_caught(&["rda.step"], &[faults::Rda::SUBTLE], |fault| {
        Verifier::new().rda(move |setup| Some(rda::Rda::from_setup(fault, setup)))
    });
}

#[test]
fn sadagrad_mistakes_are_caught() {
    assert_all_caught(&["sadagrad.step", "sadagrad.stage"], &[faults::Sadagrad::SUBTLE], |fault| {
        Verifier::new().sadagrad(move |setup| Some(sadagrad::Sadagrad::from_setup(fault, setup)))
    });
}

#[test]
fn saga_mistakes_are_caught() {
    assert_all_caught(&["saga.step"], &[faults::Saga::TEXTBOOK, faults::Saga::SUBTLE], |fault| {
        Verifier::new().solver("saga", move |setup| finite_sums::saga::start(fault, setup))
    });
}

#[test]
fn sag_mistakes_are_caught() {
    assert_all_caught(&["sag.step"], &[faults::Sag::TEXTBOOK, faults::Sag::SUBTLE], |fault| {
        Verifier::new().solver("sag", move |setup| finite_sums::sag::start(fault, setup))
    });
}

#[test]
fn svrg_mistakes_are_caught() {
    assert_all_caught(&["svrg.step"], &[faults::Svrg::TEXTBOOK, faults::Svrg::SUBTLE], |fault| {
        Verifier::new().solver("svrg", move |setup| finite_sums::svrg::start(fault, setup))
    });
}

#[test]
fn sdca_mistakes_are_caught() {
    assert_all_caught(&["sdca.step"], &[faults::Sdca::TEXTBOOK, faults::Sdca::SUBTLE], |fault| {
        Verifier::new().solver("sdca", move |setup| finite_sums::sdca::start(fault, setup))
    });
}
