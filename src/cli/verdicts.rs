//! Reports as a person reads them.

use super::output;
use crate::check::{Expectation, Report, Verdict};

/// One line a claim.
pub(super) fn table(reports: &[Report]) -> String {
    let header = ["claim", "verdict", "worst ratio", "instances", "evidence"].map(String::from).to_vec();
    let row = |report: &Report| {
        vec![report.claim.id.to_owned(), verdict(report), ratio(report), instances(report), evidence(report)]
    };
    output::table(&std::iter::once(header).chain(reports.iter().map(row)).collect::<Vec<_>>())
}

fn verdict(report: &Report) -> String {
    let gloss = match (report.claim.expected, report.verdict) {
        (Expectation::Violated, Verdict::Violated) => " (as expected)",
        (Expectation::Violated, Verdict::Holds) => " (here; false in general)",
        (Expectation::Open, Verdict::Holds) => " (open)",
        (_, Verdict::Violated) => " (UNEXPECTED)",
        _ => "",
    };
    format!("{}{gloss}", report.verdict)
}

pub(super) fn ratio(report: &Report) -> String {
    match report.worst_ratio {
        None => "-".to_owned(),
        Some(ratio) if ratio == 0.0 || (1e-3..1e4).contains(&ratio) => format!("{ratio:.4}"),
        Some(ratio) => format!("{ratio:.2e}"),
    }
}

/// The instances, or "decided/all" if some were not.
fn instances(report: &Report) -> String {
    match report.counts.holds + report.counts.violated {
        decided if decided == report.instances => decided.to_string(),
        decided => format!("{decided}/{}", report.instances),
    }
}

fn evidence(report: &Report) -> String {
    let kinds = report.evidence.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    match &report.remark {
        Some(remark) if kinds.is_empty() => remark.clone(),
        Some(remark) if report.instances == 1 => format!("{kinds}; {remark}"),
        _ => kinds,
    }
}
