//! The entry point: choose claims and implementations, then run.

use super::claim::{Entry, catalogue};
use super::examiner::Examiner;
use super::instance::{Genome, stored};
use super::report::Trial;
use super::subject::{CustomLoss, Subjects};
use super::{
    AsgaSetup, AsgaSolver, BoundInputs, Claim, Expectation, Kind, RdaSetup, RdaSolver, Report, SadagradSetup,
    SadagradSolver, SageSetup, SageSolver, Witness, bound, search,
};
use crate::problem::Loss;
use crate::{Error, Real, Result, parallel};

/// Far more than a run needs, and few enough to hold in memory.
const MOST_INSTANCES: usize = 1_000_000;

/// Draws for each instance wanted, when an implementation declines most of them.
const MOST_DRAWS: usize = 32;

/// Checks claims on random instances, in the float type `T`.
///
/// It runs the library's own solvers unless it is given yours. The same settings give the same
/// reports on any number of threads.
///
/// ```
/// use ratecheck::check::{Verdict, Verifier};
///
/// let reports = Verifier::<f64>::new().claims(&["asga.cor1"]).instances(8).run()?;
/// assert_eq!((reports[0].claim.id, reports[0].verdict), ("asga.cor1", Verdict::Violated));
/// assert_eq!((reports[1].claim.id, reports[1].verdict), ("asga.cor1.exact", Verdict::Holds));
/// # Ok::<(), ratecheck::Error>(())
/// ```
#[must_use = "a verifier does nothing until it is run"]
pub struct Verifier<T: Real> {
    seed: u64,
    instances: usize,
    prefixes: Vec<String>,
    entries: Vec<Entry<T>>,
    /// The ids of the user's own bounds, each with the claim whose instances it borrows.
    bounds: Vec<(&'static str, String)>,
    subjects: Subjects<T>,
}

impl<T: Real> Default for Verifier<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Real> Verifier<T> {
    /// The number of random instances a claim gets unless [`Verifier::instances`] says otherwise.
    pub(crate) const INSTANCES: usize = 200;

    /// Every claim, on 200 instances each, with seed 0.
    pub fn new() -> Self {
        Self {
            seed: 0,
            instances: Self::INSTANCES,
            prefixes: Vec::new(),
            entries: catalogue(),
            bounds: Vec::new(),
            subjects: Subjects::reference(),
        }
    }

    /// The seed of the instances and of their samples.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The number of random instances a claim.
    pub fn instances(self, instances: usize) -> Self {
        Self { instances, ..self }
    }

    /// Checks only the claims whose id starts with one of `prefixes`.
    ///
    /// Without it, a verifier that was given something of yours checks the true claims about that.
    pub fn claims(self, prefixes: &[impl AsRef<str>]) -> Self {
        Self { prefixes: prefixes.iter().map(|prefix| prefix.as_ref().to_owned()).collect(), ..self }
    }

    /// Checks your SAGE. `start` builds it, or returns `None` for a setup that it does not offer.
    pub fn sage<S: SageSolver<T> + 'static>(
        mut self,
        start: impl Fn(&SageSetup<T>) -> Option<S> + Send + Sync + 'static,
    ) -> Self {
        self.subjects.sage = Some(Box::new(move |setup| Some(Box::new(start(setup)?))));
        self
    }

    /// Checks your ASGA. `start` builds it, or returns `None` for a setup that it does not offer.
    pub fn asga<S: AsgaSolver<T> + 'static>(
        mut self,
        start: impl Fn(&AsgaSetup<T>) -> Option<S> + Send + Sync + 'static,
    ) -> Self {
        self.subjects.asga = Some(Box::new(move |setup| Some(Box::new(start(setup)?))));
        self
    }

    /// Checks your RDA. `start` builds it, or returns `None` for a setup that it does not offer.
    pub fn rda<S: RdaSolver<T> + 'static>(
        mut self,
        start: impl Fn(&RdaSetup<T>) -> Option<S> + Send + Sync + 'static,
    ) -> Self {
        self.subjects.rda = Some(Box::new(move |setup| Some(Box::new(start(setup)?))));
        self
    }

    /// Checks your AdaGrad or SADAGRAD. `start` builds it, or returns `None` for a setup that it does not offer.
    pub fn sadagrad<S: SadagradSolver<T> + 'static>(
        mut self,
        start: impl Fn(&SadagradSetup<T>) -> Option<S> + Send + Sync + 'static,
    ) -> Self {
        self.subjects.sadagrad = Some(Box::new(move |setup| Some(Box::new(start(setup)?))));
        self
    }

    /// Checks your sampler, and uses it wherever an instance asks for independent draws.
    /// `start(rows, seed)` gives a closure that fills a batch with numbers in `0..rows`.
    pub fn sampler<D: FnMut(&mut [usize]) + 'static>(
        mut self,
        start: impl Fn(usize, u64) -> D + Send + Sync + 'static,
    ) -> Self {
        self.subjects.sampler = Some(Box::new(move |rows, seed| Box::new(start(rows, seed))));
        self
    }

    /// Builds every instance on your loss. Claims that do not cover it decline.
    pub fn loss(mut self, loss: impl Loss<T> + Loss<f64> + Clone + 'static) -> Self {
        self.subjects.loss = Some(CustomLoss { checked: Box::new(loss.clone()), wide: Box::new(loss) });
        self
    }

    /// Adds the claim `id`, that the expected error is at most `bound` at every step where that is
    /// not `None`. It gets the solver and the instances of the claim `like`, such as `"sage.thm1"`.
    pub fn bound(
        mut self,
        id: &'static str,
        like: &str,
        bound: impl Fn(&BoundInputs) -> Option<f64> + Send + Sync + 'static,
    ) -> Self {
        if let Ok(generate) = self.entry(like).map(|entry| entry.generate) {
            self.entries.push(Entry {
                claim: Claim { id, kind: Kind::Mean, expected: Expectation::Holds },
                generate,
                check: bound::checker(bound),
            });
        }
        self.bounds.push((id, like.to_owned()));
        self
    }

    /// One report for each selected claim.
    pub fn run(&self) -> Result<Vec<Report>> {
        self.run_observed(&|| ())
    }

    /// Runs, for use in a `#[test]`.
    ///
    /// # Panics
    /// With the claim, the step, both sides and a replay, unless every verdict is as expected. A
    /// claim whose instances were all declined is passed over, but not every claim may be.
    #[track_caller]
    pub fn assert(&self) {
        let reports = self.run().unwrap_or_else(|error| panic!("{error}"));
        let checked: Vec<&Report> = reports.iter().filter(|report| report.instances > 0).collect();
        assert!(!checked.is_empty(), "every instance of every claim was declined");
        let failures: Vec<String> =
            checked.iter().filter(|report| !report.is_as_expected()).map(|report| with_replay(report)).collect();
        assert!(
            failures.is_empty(),
            "{} of {} claims failed\n\n{}",
            failures.len(),
            checked.len(),
            failures.join("\n\n")
        );
    }

    /// Checks the witness's claim on its one instance.
    pub fn replay(&self, witness: &Witness) -> Result<Report> {
        let examiner = self.examiner(self.entry(witness.claim())?, 1);
        Ok(Report::new(examiner.entry.claim, examiner.trial(witness.instance.clone())?.into_iter().collect(), None))
    }

    /// Hunts for the instance of the claim `id` with the highest ratio, and shrinks it. An `effort`
    /// of 1 takes a few seconds. The report is that of the shrunk instance on fresh samples.
    pub fn search(&self, id: &str, effort: f64) -> Result<Report> {
        self.search_for(id, effort, search::Aim::HighestRatio, &|| ())
    }

    pub(crate) fn search_for(
        &self,
        id: &str,
        effort: f64,
        aim: search::Aim,
        tick: &(dyn Fn() + Sync),
    ) -> Result<Report> {
        crate::error::require("the effort", effort, effort > 0.0 && effort <= 1e6, "above 0 and at most 1e6")?;
        search::search(&self.examiner(self.entry(id)?, search::CONFIRMATIONS), self.seed, effort, aim, tick)
    }

    /// Calls `tick` after each claim.
    pub(crate) fn run_observed(&self, tick: &(dyn Fn() + Sync)) -> Result<Vec<Report>> {
        if !(1..=MOST_INSTANCES).contains(&self.instances) {
            return Err(Error::parameter(
                "the number of instances",
                self.instances,
                format!("from 1 to {MOST_INSTANCES}"),
            ));
        }
        let report = |claim: Claim| {
            let entry = self.entry(claim.id)?;
            let witness = stored(claim.id)?.filter(|_| self.subjects.loss.is_none());
            let witnessed = witness.map(|witness| self.examiner(entry, 1).trial(witness.instance)).transpose()?;
            let report = Report::new(claim, self.trials(entry)?, witnessed.flatten());
            tick();
            Ok(report)
        };
        self.selected()?.into_iter().map(report).collect()
    }

    /// The claims that a run will check.
    pub(crate) fn selected(&self) -> Result<Vec<Claim>> {
        for (id, like) in &self.bounds {
            self.entry(like)?;
            if self.entries.iter().filter(|entry| entry.claim.id == *id).count() > 1 {
                return Err(Error::parameter("a new claim's id", id, "one that is not taken"));
            }
        }
        let all = self.entries.iter().map(|entry| entry.claim);
        if let Some(unknown) =
            self.prefixes.iter().find(|prefix| !all.clone().any(|claim| claim.id.starts_with(*prefix)))
        {
            return Err(self.unknown(unknown));
        }
        let mut supplied = self.subjects.supplied();
        supplied.extend(self.bounds.iter().map(|(id, _)| id));
        let wanted = |claim: &Claim| match () {
            () if !self.prefixes.is_empty() => self.prefixes.iter().any(|prefix| claim.id.starts_with(prefix)),
            () if supplied.is_empty() => true,
            () => claim.expected == Expectation::Holds && supplied.iter().any(|prefix| claim.id.starts_with(prefix)),
        };
        Ok(all.filter(wanted).collect())
    }

    /// The first instances that the implementation accepts.
    pub(super) fn trials(&self, entry: &Entry<T>) -> Result<Vec<Trial>> {
        let (examiner, mut trials, mut drawn) = (self.examiner(entry, self.instances), Vec::new(), 0);
        let trial = |index| match examiner.generate(&mut Genome::for_claim(self.seed, entry.claim.id, index)) {
            Some(instance) => examiner.trial(instance),
            None => Ok(None),
        };
        while trials.len() < self.instances && drawn < MOST_DRAWS * self.instances {
            let indices = drawn..drawn + self.instances - trials.len();
            drawn = indices.end;
            for result in parallel::map(indices, trial) {
                trials.extend(result?);
            }
        }
        Ok(trials)
    }

    pub(super) fn examiner<'a>(&'a self, entry: &'a Entry<T>, instances: usize) -> Examiner<'a, T> {
        Examiner { entry, subjects: &self.subjects, instances }
    }

    pub(super) fn entry(&self, id: &str) -> Result<&Entry<T>> {
        self.entries.iter().find(|entry| entry.claim.id == id).ok_or_else(|| self.unknown(id))
    }

    /// Names the claims of the same source, or all if there is no such source.
    fn unknown(&self, id: &str) -> Error {
        let ids = self.entries.iter().map(|entry| entry.claim.id);
        let related: Vec<&str> = ids.clone().filter(|known| known.split('.').next() == id.split('.').next()).collect();
        let choices = if related.is_empty() { ids.collect() } else { related };
        Error::Unsupported(format!("there is no claim {id:?}; choose from {}", choices.join(", ")))
    }
}

/// The report, and the Rust expression that checks its instance again.
fn with_replay(report: &Report) -> String {
    match &report.replay {
        Some(witness) => {
            format!("{report}\n  replay: verifier.replay(&Witness::from_json(r#\"{}\"#)?)", witness.to_json())
        }
        None => report.to_string(),
    }
}
