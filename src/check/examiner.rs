//! Checks one claim on one instance, for one set of implementations.

use super::Witness;
use super::claim::Entry;
use super::engine::{Finding, Scene, Tally};
use super::instance::{Genome, Instance};
use super::report::Trial;
use super::subject::Subjects;
use crate::problem::{Loss, Risk};
use crate::{Error, Real, Result};

/// The probability that a whole run gives any wrong statistical verdict.
pub(super) const FALSE_ALARM: f64 = 1e-6;

/// At least the number of claims in expectation. The rate is divided among this many whichever are
/// selected, so that a claim's report does not depend on the others.
pub(super) const MEAN_CLAIMS: f64 = 32.0;

pub(super) struct Examiner<'a, T: Real> {
    pub(super) entry: &'a Entry<T>,
    pub(super) subjects: &'a Subjects<T>,
    /// The instances that share this claim's part of the false-alarm rate.
    pub(super) instances: usize,
}

/// A finding, unless the implementation declined, and the work that it took.
pub(super) struct Examined {
    pub(super) finding: Option<Finding>,
    pub(super) work: usize,
}

impl<T: Real> Examiner<'_, T> {
    pub(super) fn generate(&self, genome: &mut Genome) -> Option<Instance> {
        (self.entry.generate)(genome, self.subjects.loss.as_ref().map(|loss| &*loss.wide))
    }

    pub(super) fn examine(&self, instance: &Instance, keep_curve: bool) -> Result<Examined> {
        let (wide, standard) = (instance.problem.dataset()?, instance.problem.standard_loss()?);
        let (checked_loss, wide_loss): (&dyn Loss<T>, &dyn Loss<f64>) = match (&standard, &self.subjects.loss) {
            (Some(standard), _) => (standard, standard),
            (None, Some(custom)) => (&*custom.checked, &*custom.wide),
            (None, None) => {
                return Err(Error::Unsupported(
                    "this instance is for a user's own loss: give that to Verifier::loss".into(),
                ));
            }
        };
        let data = wide.convert()?;
        let risks = (Risk::new(&data, checked_loss)?, Risk::new(&wide, wide_loss)?);
        let false_alarm = FALSE_ALARM / MEAN_CLAIMS / self.instances as f64;
        let scene = Scene::new(risks, &instance.penalty, &instance.run, self.subjects, false_alarm)?;
        let mut tally = Tally::new(keep_curve);
        let outcome = (self.entry.check)(&scene, &mut tally);
        Ok(Examined { finding: tally.finish(outcome)?, work: scene.work() })
    }

    /// The finding with its witness, unless the implementation declined.
    pub(super) fn trial(&self, instance: Instance) -> Result<Option<Trial>> {
        let finding = self.examine(&instance, false)?.finding;
        Ok(finding.map(|finding| (finding, Some(Witness::new(self.entry.claim.id, T::NAME, instance)))))
    }
}
