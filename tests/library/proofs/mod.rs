//! The exact proofs: each is accepted, and the kernel and the tie both reject what they should.

mod changes;
mod kernel;
mod open;
mod printed;
mod tie;

use ratecheck::check::{Expectation, Verifier, claims, proofs};
use ratecheck::proof::{Argument, Given, Proof};

const NO_IDENTITY: &str = "the conclusion is not the sum";

fn proof_of(claim: &str) -> Proof {
    proofs().into_iter().find(|proof| proof.claim == claim).unwrap()
}

/// Puts `new` in the place of the one premise that prints like `old`.
fn replace(argument: &mut Argument, old: Given, new: &[Given]) {
    let place = argument.givens.iter().position(|given| format!("{given:?}") == format!("{old:?}")).unwrap();
    argument.givens.splice(place..=place, new.iter().cloned());
}

#[track_caller]
fn assert_rejected(argument: &Argument, cause: &str) {
    let error = argument.check().err().expect("the kernel accepted it");
    assert!(error.contains(cause), "{error}");
}

#[test]
fn every_proof_is_exact_and_fits_fresh_runs() {
    let verifier = Verifier::new().seed(1).instances(24);
    for proof in proofs() {
        assert_eq!(verifier.prove(&proof), Ok(()), "{}", proof.claim);
    }
}

#[test]
fn only_true_claims_have_proofs_and_the_page_gives_the_extent_of_each() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/theory/proofs.md")).unwrap();
    for Proof { claim: id, extent, left_to_the_page, .. } in proofs() {
        assert!(claims().iter().any(|claim| claim.id == id && claim.expected == Expectation::Holds), "{id}");
        assert!(page.contains(&format!("| [`{id}`](../src/papers/")), "the page lacks {id}");
        assert!(page.lines().any(|row| row.contains(&format!("[`{id}`]")) && row.contains(&format!("| {extent} |"))));
        assert_eq!(extent == "in full", left_to_the_page.is_none(), "{id}");
    }
}
