//! The search, which never looks at a stored witness.

use ratecheck::check::{Evidence, Expectation, Verdict, Verifier, claims};

const EFFORT: f64 = 0.03;

#[test]
fn it_finds_every_refutation_and_each_replays() {
    let verifier = Verifier::<f64>::new();
    for claim in claims().iter().filter(|claim| claim.expected == Expectation::Violated) {
        // These need long runs, so the same effort tries far fewer instances.
        let is_long = ["sadagrad", "adam"].iter().any(|method| claim.id.starts_with(method));
        let most = if is_long { 8.0 * EFFORT } else { EFFORT };
        let mut searches = [0.002, 0.006, most / 4.0, most].into_iter().map(|effort| verifier.search(claim.id, effort));
        let found = searches.find_map(|found| Some(found.unwrap()).filter(|found| found.verdict == Verdict::Violated));
        let found = found.unwrap_or_else(|| panic!("no search refutes {}", claim.id));
        assert_eq!(verifier.replay(found.replay.as_ref().unwrap()).unwrap().worst, found.worst);
    }
}

#[test]
fn it_climbs_above_random_instances() {
    let verifier = Verifier::<f64>::new().claims(&["sage.thm3"]);
    let (found, drawn) = (verifier.search("sage.thm3", 4.0 * EFFORT).unwrap(), verifier.run().unwrap().remove(0));
    assert_eq!(found.verdict, Verdict::Holds);
    assert!(found.worst_ratio.unwrap() > drawn.worst_ratio.unwrap() + 0.03, "{found}");
}

#[test]
fn a_statistical_violation_is_reported_from_samples_that_the_search_never_saw() {
    // The bound speaks only where there is noise, and only of runs too long to enumerate.
    let verifier = Verifier::<f64>::new()
        .bound("lucky", "sage.thm1", |at| (at.step >= 14 && at.variance_at_optimum > 1e-9).then_some(1e-9));
    let found = verifier.search("lucky", EFFORT).unwrap();
    assert_eq!((found.verdict, found.evidence.as_slice()), (Verdict::Violated, &[Evidence::StudentT][..]));
    // Generated seeds have 24 bits, and fresh ones 32 with the top bit set.
    let witness = serde_json::to_value(found.replay).unwrap();
    assert!(witness["instance"]["run"]["sampling"]["independent"]["seed"].as_u64().unwrap() >= 1 << 31);
}
