//! The main conclusions, on quick runs.

use super::report::Verdict::{self, NotReproduced, Reproduced};
use super::{Experiment, Progress, Report, Settings, generate};
use crate::Result;
use crate::data::Reader;

impl Progress for () {
    fn begin(&self, _: &str, _: usize) {}

    fn advance(&self) {}
}

fn quick(experiment: Experiment) -> Result<Report> {
    experiment.run(&Settings { files: None, seed: 0, runs: None, quick: true, progress: &() })
}

impl Report {
    fn verdict(&self, claim: &str) -> Option<Verdict> {
        self.findings.iter().find(|finding| finding.claim.starts_with(claim)).map(|finding| finding.verdict)
    }

    /// The `key` of each row of `method` in a table.
    fn column(&self, table: usize, method: &str, key: &str) -> Vec<f64> {
        let rows = self.tables[table].rows.iter().filter(|row| row.values["method"] == method);
        rows.map(|row| row.values[key].as_f64().unwrap_or(f64::INFINITY)).collect()
    }

    fn value(&self, table: usize, method: &str, key: &str) -> f64 {
        self.column(table, method, key)[0]
    }
}

#[test]
fn rda_is_sparser_than_its_rivals_and_still_classifies() -> Result<()> {
    let report = quick(Experiment::Rda)?;
    let non_zeros = |method| report.column(0, method, "non_zeros");
    assert!(non_zeros("RDA").is_sorted_by(|a, b| a > b), "a larger λ leaves fewer weights");
    for rival in ["SGD", "TG, K = 1", "TG, K = 10"] {
        assert!(2.0 * non_zeros("RDA")[2] < non_zeros(rival)[2], "{rival}");
    }
    assert!(non_zeros("RDA, γρ = 25")[0] < 0.5 * non_zeros("RDA")[0]);
    assert!(report.column(0, "RDA", "test_error_percent")[2] < 5.0);
    Ok(())
}

#[test]
fn sage_beats_the_papers_rivals_but_not_exact_coordinate_steps() -> Result<()> {
    let report = quick(Experiment::Sage)?;
    assert_eq!(report.verdict("SAGE ends below FOLOS"), Some(Reproduced));
    assert_eq!(report.verdict("At the larger λ, SAGE is sparser than AC-SA"), Some(Reproduced));
    assert!(report.value(1, "SCD, β by column", "objective") < report.value(1, "SAGE", "objective"));
    Ok(())
}

#[test]
fn sadagrad_and_its_rivals_converge_and_the_proximal_form_is_ahead() -> Result<()> {
    let report = quick(Experiment::Sadagrad)?;
    assert_eq!(report.verdict("The proximal form"), Some(Reproduced));
    for row in report.tables.iter().flat_map(|table| &table.rows) {
        assert!(row.values["error"].as_f64().is_some_and(|error| (0.0..0.05).contains(&error)), "{row:?}");
    }
    Ok(())
}

#[test]
fn asga_wins_without_noise_and_its_printed_m_diverges_on_single_samples() -> Result<()> {
    let report = quick(Experiment::Asga)?;
    assert_eq!(report.verdict("Least squares, σ = 0:"), Some(Reproduced));
    assert_eq!(report.verdict("Least squares, σ = 0.1, single samples"), Some(NotReproduced));
    assert_eq!(report.value(3, "ASGA, paper's M", "diverged"), 3.0);
    assert!(report.value(3, "ASGA", "error") < 0.25, "a tuned M at least halves the error of ½ at the start");
    Ok(())
}

#[test]
fn reduced_variance_gives_linear_rates() -> Result<()> {
    let report = quick(Experiment::FiniteSums)?;
    assert_eq!(report.findings.iter().map(|finding| finding.verdict).collect::<Vec<_>>(), [Reproduced; 3]);
    assert!(report.value(0, "SAGA", "error") < 1e-5 * report.value(0, "SGD", "error"));
    Ok(())
}

#[test]
fn the_built_in_heart_data_is_the_fixture() -> Result<()> {
    let (file, _) = Reader::new().classes(true).read::<f64>("fixtures/data/heart_scale")?;
    assert_eq!(generate::heart()?.to_sparse(), file.to_sparse());
    Ok(())
}
