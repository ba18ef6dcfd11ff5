//! Joins each proof to its claim's instances and checker.

use super::{Verdict, Verifier};
use crate::engine::checker::Checker;
use crate::engine::generator::Choices;
use crate::papers;
use crate::proof::kernel::Checked;
use crate::proof::{Proof, with_tie};

/// A proof is about one step, so a few steps of each run will do.
const MOST_STEPS: usize = 12;

/// Draws for each run wanted, since a proof may cover only some of its claim's instances.
const MOST_DRAWS: usize = 8;

/// Every proof, in the order of the claims.
pub fn proofs() -> Vec<Proof> {
    papers::proofs()
}

impl Verifier<f64> {
    /// Has the kernel check `proof`, and then holds it against as many runs as there are to be
    /// [instances](Self::instances). The error says why it is rejected.
    #[doc(hidden)]
    pub fn prove(&self, proof: &Proof) -> Checked<()> {
        let claim = self.checker(proof.claim, 1).map_err(|error| error.to_string())?;
        let checker = Checker { entry: &with_tie(claim.entry, proof, proof.argument.check()?), ..claim };
        let mut runs = 0;
        for index in 0..MOST_DRAWS.saturating_mul(self.instances) {
            let choices = &mut Choices::for_claim(self.seed, proof.claim, index);
            let Some(mut instance) = checker.generate(choices) else { continue };
            instance.run.steps = instance.run.steps.min(MOST_STEPS);
            let report = checker.report(instance).map_err(|error| error.to_string())?;
            if report.verdict == Verdict::Violated {
                let of_checker = report.first_violation.map(|violation| format!("the claim fails at {violation}"));
                return Err(format!("on a run, {}", of_checker.or(report.remark).unwrap_or_default()));
            }
            runs += usize::from(report.verdict == Verdict::Holds);
            if runs == self.instances {
                return Ok(());
            }
        }
        Err(format!("it fits only {runs} runs, and {} were wanted", self.instances))
    }
}
