//! The experiments' main conclusions, on quick runs.

use serde_json::Value;

use crate::folder::Folder;

struct Report(Value);

fn quick(experiment: &str) -> Report {
    Report(Folder::new().run(&format!("reproduce {experiment} --quick --json")).json(0))
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

impl Report {
    fn verdict(&self, claim: &str) -> &Value {
        &items(&self.0["findings"]).find(|finding| finding["claim"].as_str().unwrap().starts_with(claim)).unwrap()["verdict"]
    }

    /// The `key` of each row of `method` in a table.
    fn column(&self, table: usize, method: &str, key: &str) -> Vec<f64> {
        let rows = items(&self.0["tables"][table]["rows"]).filter(|row| row["method"] == method);
        rows.map(|row| row[key].as_f64().unwrap_or(f64::INFINITY)).collect()
    }

    fn value(&self, table: usize, method: &str, key: &str) -> f64 {
        self.column(table, method, key)[0]
    }
}

#[test]
fn rda_is_sparser_than_its_rivals_and_still_classifies() {
    let report = quick("rda");
    let non_zeros = |method| report.column(0, method, "non_zeros");
    assert!(non_zeros("RDA").is_sorted_by(|a, b| a > b), "a larger λ leaves fewer weights");
    for rival in ["SGD", "TG, K = 1", "TG, K = 10"] {
        assert!(2.0 * non_zeros("RDA")[2] < non_zeros(rival)[2], "{rival}");
    }
    assert!(non_zeros("RDA, γρ = 25")[0] < 0.5 * non_zeros("RDA")[0]);
    assert!(report.column(0, "RDA", "test_error_percent")[2] < 5.0);
}

#[test]
fn sage_beats_the_papers_rivals_but_not_exact_coordinate_steps() {
    let report = quick("sage");
    assert_eq!(report.verdict("SAGE ends below FOLOS"), "reproduced");
    assert_eq!(report.verdict("At the larger λ, SAGE is sparser than AC-SA"), "reproduced");
    assert!(report.value(1, "SCD, β by column", "objective") < report.value(1, "SAGE", "objective"));
}

#[test]
fn sadagrad_and_its_rivals_converge_and_the_proximal_form_is_ahead() {
    let report = quick("sadagrad");
    assert_eq!(report.verdict("The proximal form"), "reproduced");
    for row in items(&report.0["tables"]).flat_map(|table| items(&table["rows"])) {
        assert!(row["error"].as_f64().is_some_and(|error| (0.0..0.05).contains(&error)), "{row:?}");
    }
}

#[test]
fn asga_wins_without_noise_and_its_printed_m_diverges_on_single_samples() {
    let report = quick("asga");
    assert_eq!(report.verdict("Least squares, σ = 0:"), "reproduced");
    assert_eq!(report.verdict("Least squares, σ = 0.1, single samples"), "not-reproduced");
    assert_eq!(report.value(3, "ASGA, paper's M", "diverged"), 3.0);
    assert!(report.value(3, "ASGA", "error") < 0.25, "a tuned M at least halves the error of ½ at the start");
}

#[test]
fn reduced_variance_gives_linear_rates() {
    let report = quick("finite-sums");
    assert_eq!(items(&report.0["findings"]).map(|finding| &finding["verdict"]).collect::<Vec<_>>(), ["reproduced"; 3]);
    assert!(report.value(0, "SAGA", "error") < 1e-5 * report.value(0, "SGD", "error"));
}
