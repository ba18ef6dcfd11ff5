//! Checks one claim on its instances, for one set of implementations.

use std::any::Any;
use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::check::Implementation;
use super::claim::Entry;
use super::comparisons::{Comparisons, Examined};
use super::finding::Finding;
use super::generator::Choices;
use super::halt::Reason;
use super::instance::{Instance, Plan, Terms};
use super::report::Trial;
use super::subjects::Subjects;
use super::{Check, Generator, Halt, Outcome, Problem, Report, Setup, Split, Verdict, Witness};
use crate::problem::{Loss, Risk};
use crate::{Error, Real, Result, parallel};

/// The probability that a whole run gives any wrong statistical verdict.
const FALSE_ALARM: f64 = 1e-6;

/// At least the number of claims in expectation. The rate is divided among this many whichever are
/// selected, so that a claim's report does not depend on the others. A test of the generators restates it.
const MEAN_CLAIMS: f64 = 64.0;

/// Draws for each instance wanted, when most are rejected or declined.
const MOST_DRAWS: usize = 32;

pub(crate) struct Checker<'a, T: Real> {
    pub(crate) entry: &'a Entry<T>,
    pub(crate) subjects: &'a Subjects<T>,
    /// The instances that share this claim's part of the false-alarm rate.
    pub(crate) instances: usize,
}

/// A claim's random instances.
#[derive(Default)]
pub(crate) struct Trials {
    /// Each with the choices that it was drawn from.
    pub(crate) checked: Vec<(Trial, Choices)>,
    pub(crate) declined: BTreeMap<String, usize>,
}

impl<T: Real> Checker<'_, T> {
    /// The instance that `choices` describe, unless the claim rejects it.
    pub(crate) fn generate(&self, choices: &mut Choices) -> Option<Instance> {
        let custom = self.subjects.loss.as_ref().map(|loss| &*loss.wide);
        let mut generator = Generator::new::<T>(choices, custom, self.entry.losses, self.entry.hard_instances)?;
        let solver = (self.entry.draw)(&mut generator)?;
        Some(generator.finish(solver, self.entry.claim.kind))
    }

    /// The numbers of the draws that may be tried.
    pub(crate) fn draws(&self) -> Range<usize> {
        0..MOST_DRAWS.saturating_mul(self.instances)
    }

    /// The first instances of `seed` that the implementation accepts. If it `stops_early`, few follow a violation.
    pub(crate) fn trials(&self, seed: u64, stops_early: bool) -> Result<Trials> {
        let trial = |index: usize| {
            let mut choices = Choices::for_claim(seed, self.entry.claim.id, index);
            let instance = self.generate(&mut choices)?;
            Some((self.examine(&instance, false), self.witness(instance), choices))
        };
        let (mut trials, mut drawn, mut is_over) = (Trials::default(), 0, false);
        while trials.checked.len() < self.instances && self.draws().contains(&drawn) && !is_over {
            let most = if stops_early {
                1 + drawn / 8
            } else if self.subjects.has_user_code {
                // Each panic prints its message, so a user's code gets a few instances before it gets many.
                1 + 3 * drawn
            } else {
                usize::MAX
            };
            let indices = drawn..self.draws().end.min(drawn + (self.instances - trials.checked.len()).min(most));
            drawn = indices.end;
            for (examined, witness, choices) in parallel::map(indices, trial).into_iter().flatten() {
                let id = self.entry.claim.id;
                match examined.map_err(|error| Error::input(id, format!("{error}, on {}", witness.to_json())))?.0 {
                    Ok(finding) => {
                        is_over |= finding.panicked || stops_early && finding.verdict == Verdict::Violated;
                        trials.checked.push(((finding, Some(witness)), choices));
                    }
                    Err(reason) => *trials.declined.entry(reason).or_default() += 1,
                }
            }
        }
        Ok(trials)
    }

    /// The report on one instance.
    pub(crate) fn report(&self, instance: Instance) -> Result<Report> {
        Ok(match self.examine(&instance, false)?.0 {
            Ok(finding) => Report::new(self.entry.claim, vec![(finding, Some(self.witness(instance)))], None),
            Err(reason) => Report { declined: [(reason, 1)].into(), ..Report::new(self.entry.claim, Vec::new(), None) },
        })
    }

    /// The finding with its witness, unless the implementation declined.
    pub(crate) fn trial(&self, instance: Instance) -> Result<Option<Trial>> {
        Ok(self.examine(&instance, false)?.0.ok().map(|finding| (finding, Some(self.witness(instance)))))
    }

    pub(crate) fn witness(&self, instance: Instance) -> Witness {
        Witness::new(self.entry.claim.id, T::NAME, instance)
    }

    /// The claim's counterexample, if it has one.
    pub(crate) fn stored_witness(&self) -> Result<Option<Witness>> {
        self.entry.witness.map(|text| Witness::parse(text, self.entry.claim.id)).transpose()
    }

    /// What `instance` shows, and the work that it took.
    pub(crate) fn examine(&self, instance: &Instance, keep_curve: bool) -> Result<(Examined, usize)> {
        let (wide, standard) = (instance.problem.dataset()?, instance.problem.standard_loss()?);
        let (checked_loss, wide_loss): (&dyn Loss<T>, &dyn Loss<f64>) = match (&standard, &self.subjects.loss) {
            (Some(standard), _) => (standard, standard),
            (None, Some(custom)) => (&*custom.checked, &*custom.wide),
            (None, None) => {
                let advice = "this instance is for a user's own loss: give that to Verifier::loss";
                return Err(Error::Unsupported(advice.into()));
            }
        };
        let data = wide.convert()?;
        let risks = (Risk::new(&data, checked_loss)?, Risk::new(&wide, wide_loss)?);
        let problem = self.problem(risks, &instance.penalty, &instance.run)?;
        Ok((self.examine_problem(&problem, keep_curve)?, problem.work()))
    }

    /// The problem on a caller's own data, with its optimum if that is `known`.
    #[cfg(feature = "cli")]
    pub(crate) fn problem_on_data<'p>(
        &'p self,
        risks: (Risk<'p, T>, Risk<'p, f64>),
        terms: &'p Terms,
        plan: &'p Plan,
        known: Option<&super::Optimum<f64>>,
    ) -> Result<Problem<'p, T>> {
        let problem = self.problem(risks, terms, plan)?;
        match known {
            Some(known) => problem.with_optimum(known),
            None => Ok(problem),
        }
    }

    fn problem<'p>(
        &'p self,
        risks: (Risk<'p, T>, Risk<'p, f64>),
        terms: &'p Terms,
        plan: &'p Plan,
    ) -> Result<Problem<'p, T>> {
        let split = match self.entry.algorithm {
            Some(_) => (self.subjects.algorithm(&plan.solver)?.parameters)(&plan.solver)?.split(),
            None => Split::AllInPsi,
        };
        Problem::new(risks, (terms, split), plan, self.subjects, FALSE_ALARM / MEAN_CLAIMS / self.instances as f64)
    }

    pub(crate) fn examine_problem(&self, problem: &Problem<'_, T>, keep_curve: bool) -> Result<Examined> {
        let (own, stand_in) = match self.entry.algorithm {
            Some(_) => {
                let algorithm = self.subjects.algorithm(&problem.plan.solver)?;
                (Implementation::Own(algorithm), self.subjects.stand_in(algorithm.name))
            }
            None => (Implementation::None, None),
        };
        let mut check = new_check(problem, stand_in.map_or(own, Implementation::StandIn), keep_curve);
        let outcome = match self.state(&mut check) {
            Err(panic) => return panic_finding(problem.latest_step(), &*panic),
            // An overflow is the instance's fault if the reference overflows too, and else the solver's.
            Ok(Err(Halt(Reason::Overflow { step, .. }))) if stand_in.is_some() => {
                let reference = self.state(&mut new_check(problem, own, false));
                let is_shared = matches!(reference, Ok(Err(Halt(Reason::Overflow { .. }))));
                Err(Halt(Reason::Overflow { step, reported: is_shared }))
            }
            Ok(outcome) => outcome,
        };
        check.comparisons.finish(outcome)
    }

    /// Runs the theorem's function. A panic is caught only if a user's code may have raised it.
    fn state(&self, check: &mut Check<'_, T>) -> std::thread::Result<Outcome> {
        let mut state = || (self.entry.statement)(check);
        if self.subjects.has_user_code { catch_unwind(AssertUnwindSafe(state)) } else { Ok(state()) }
    }
}

fn new_check<'a, T: Real>(
    problem: &'a Problem<'a, T>,
    implementation: Implementation<'a, T>,
    keep_curve: bool,
) -> Check<'a, T> {
    let setup = Setup {
        f: problem.f,
        psi: problem.psi.clone(),
        start: problem.start.clone(),
        start_is_chosen: problem.plan.start.is_some(),
        solver: problem.plan.solver.clone(),
    };
    Check { problem, setup, implementation, comparisons: Comparisons::new(keep_curve) }
}

fn panic_finding(step: usize, payload: &(dyn Any + Send)) -> Result<Examined> {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    let place = if step == 0 { "before the first step".to_owned() } else { format!("at step {step}") };
    let remark = format!("panicked {place}: {}", text.unwrap_or("no message"));
    let examined = Comparisons::new(false).finish(Err(Halt::broken(remark)))?;
    Ok(examined.map(|finding| Finding { panicked: true, ..finding }))
}
