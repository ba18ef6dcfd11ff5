//! Every claim on instances that proptest draws and shrinks.

use std::cell::Cell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::Real;
use crate::check::claim::catalogue;
use crate::check::examiner::Examiner;
use crate::check::instance::{Genome, Instance, Sampling, stored};
use crate::check::subject::Subjects;
use crate::check::{Expectation, Verdict, Witness};

/// The genes that proptest sets, and shrinks towards their simplest value. The seed gives the rest.
const KNOBS: [&str; 16] = [
    "dimension",
    "rows",
    "conditioning",
    "noise",
    "sparsity",
    "storage",
    "loss",
    "regulariser",
    "norm weight",
    "batch",
    "horizon",
    "sampling",
    "start scale",
    "b",
    "gamma",
    "theta",
];

fn genomes() -> impl Strategy<Value = Genome> {
    (any::<u64>().no_shrink(), [const { 0.0..1.0_f64 }; KNOBS.len()]).prop_map(|(seed, genes)| {
        let mut genome = Genome::new(seed);
        KNOBS.into_iter().zip(genes).for_each(|(name, gene)| genome.set((name, 0), gene));
        genome
    })
}

/// A true claim is never violated, a refuted one is violated on its witness, and nine instances in
/// ten are decided.
fn hold<T: Real>(prefix: &str, cases: u32) {
    let subjects = Subjects::<T>::reference();
    let entries: Vec<_> = catalogue::<T>().into_iter().filter(|entry| entry.claim.id.starts_with(prefix)).collect();
    assert!(!entries.is_empty());
    for entry in &entries {
        let (id, refuted) = (entry.claim.id, entry.claim.expected == Expectation::Violated);
        let examiner = Examiner { entry, subjects: &subjects, instances: cases as usize };
        let examine = |instance: &Instance| examiner.examine(instance, false).unwrap().finding.unwrap();
        let witness = stored(id).unwrap();
        assert_eq!(witness.is_some(), refuted, "{id}: exactly the refuted claims have a witness");
        if let Some(witness) = witness {
            assert_eq!((witness.claim(), examine(&witness.instance).verdict), (id, Verdict::Violated));
        }

        let undecided = Cell::new(0);
        let config = Config {
            cases,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            max_shrink_iters: 400,
            ..Config::default()
        };
        let outcome = TestRunner::new(config).run(&genomes(), |mut genome| {
            let instance = examiner.generate(&mut genome).unwrap();
            let finding = examine(&instance);
            undecided.set(undecided.get() + u32::from(!matches!(finding.verdict, Verdict::Holds | Verdict::Violated)));
            // SADAGRAD's printed guarantees fail only on the runs of a few steps that are made for it.
            let may_fail = refuted && (!id.starts_with("sadagrad") || instance.run.steps <= 3);
            prop_assert!(
                may_fail || finding.verdict != Verdict::Violated,
                "{:?}\n{}",
                finding,
                Witness::new(id, T::NAME, instance).to_json()
            );
            Ok(())
        });
        outcome.unwrap_or_else(|failure| panic!("{id} in {}: {failure}", T::NAME));
        assert!(
            10 * undecided.get() <= cases,
            "{id} in {}: {} of {cases} instances undecided",
            T::NAME,
            undecided.get()
        );
    }
}

macro_rules! properties {
    ($($source:ident),*) => {$(
        mod $source {
            #[test]
            fn in_f64() {
                super::hold::<f64>(stringify!($source), 100);
            }

            #[test]
            fn in_f32() {
                super::hold::<f32>(stringify!($source), 100);
            }
        }
    )*};
}

properties!(sage, asga, rda, sadagrad, sdca, svrg, sampler, loss);

/// The names in the JSON of 400 instances of the claim, and the sizes that they take.
fn variety(id: &str) -> BTreeSet<String> {
    let entry = catalogue::<f64>().into_iter().find(|entry| entry.claim.id == id).unwrap();
    let mut seen = BTreeSet::new();
    for index in 0..400 {
        let instance = (entry.generate)(&mut Genome::for_claim(0, id, index), None).unwrap();
        seen.extend(serde_json::to_string(&instance).unwrap().split('"').skip(1).step_by(2).map(str::to_owned));
        seen.extend([format!("d={}", instance.problem.rows[0].len()), format!("n={}", instance.problem.rows.len())]);
        seen.extend(instance.problem.rows.concat().contains(&0.0).then(|| "zeros".to_owned()));
        if let Sampling::Independent { batch, .. } = instance.run.sampling {
            seen.insert(format!("b={batch}"));
        }
    }
    seen
}

#[test]
fn the_generators_reach_every_configuration() {
    let expectations = [
        (
            "sage.step",
            "sage sage-strong sage-online l1 l2 ridge l2-norm max-norm group-lasso start adversary recorded shuffled full",
        ),
        ("sage.thm1", "squared logistic smoothed-hinge sparse zeros d=1 d=6 n=1 n=8 b=1 b=2 b=4 full"),
        ("asga.step", "squared logistic p c start"),
        ("rda.thm1", "rda zero constant log hinge margin l1 l2 box ball kl start adversary"),
        ("sadagrad.step", "adagrad adagrad-prox box ball l1 l2 start"),
        ("sadagrad.stage", "sadagrad sadagrad-prox rsadagrad rsadagrad-prox box ball tau"),
    ];
    for (id, expected) in expectations {
        let seen = variety(id);
        expected.split(' ').for_each(|feature| assert!(seen.contains(feature), "{id} never has {feature}"));
    }
}

#[test]
fn the_false_alarm_rate_is_divided_among_enough_claims() {
    let in_expectation = crate::check::claims().iter().filter(|claim| claim.kind == crate::check::Kind::Mean).count();
    assert!(in_expectation as f64 <= crate::check::examiner::MEAN_CLAIMS);
}
