//! `ratecheck prove`.

use serde::Serialize;
use serde_json::json;

use super::{Status, output};
use crate::check::{Verifier, proofs};
use crate::proof::{Printed, Proof, Summand};
use crate::{Error, Result, parallel};

/// The runs that each proof is held against.
const RUNS: usize = 16;

const NOTATION: &str = "\
A product of two vectors is their inner product, and df(x) is a subgradient of f at x. In each proof,
the statement's right side minus its left side is exactly the sum of the terms that are listed under it.";

/// Check the exact proofs, hold them against runs of the solvers, and print them
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ratecheck prove\n  ratecheck prove sage.prop1 gd --json")]
pub(super) struct Args {
    /// Check only the proofs of the claims whose id starts with one of these
    #[arg(value_name = "PREFIX")]
    prefixes: Vec<String>,
    /// Print the proofs as JSON, in formulas that sympy reads
    #[arg(long)]
    json: bool,
}

/// How the check of one proof came out.
#[derive(Serialize)]
pub(super) struct Attempt {
    pub(super) id: &'static str,
    pub(super) proved: bool,
    pub(super) extent: &'static str,
    pub(super) left_to_the_page: Option<&'static str>,
    /// Why it is not proved.
    pub(super) remark: Option<String>,
    /// It is missing if the kernel rejects the proof.
    #[serde(flatten)]
    printed: Option<Printed>,
}

/// Checks the proof of each claim whose id `is_wanted`.
pub(super) fn attempts(is_wanted: &dyn Fn(&str) -> bool) -> Vec<Attempt> {
    let wanted: Vec<Proof> = proofs().into_iter().filter(|proof| is_wanted(proof.claim)).collect();
    let verifier = Verifier::new().instances(RUNS);
    parallel::map(&wanted, |proof| {
        let (&Proof { claim: id, extent, left_to_the_page, .. }, remark) = (proof, verifier.prove(proof).err());
        let printed = proof.argument.check().ok().map(|identity| identity.printed());
        Attempt { id, proved: remark.is_none(), extent, left_to_the_page, remark, printed }
    })
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let ids: Vec<&str> = proofs().iter().map(|proof| proof.claim).collect();
    if let Some(prefix) = args.prefixes.iter().find(|&prefix| !ids.iter().any(|id| id.starts_with(prefix))) {
        let choices = ids.join(", ");
        return Err(Error::Unsupported(format!("there is no proof of a claim {prefix:?}; choose from {choices}")));
    }
    let attempts =
        attempts(&|id| args.prefixes.is_empty() || args.prefixes.iter().any(|prefix| id.starts_with(prefix)));
    let proved = attempts.iter().filter(|attempt| attempt.proved).count();
    if args.json {
        output::json(&json!({ "as_expected": proved == attempts.len(), "claims": attempts }))?;
    } else {
        let proofs: Vec<String> = attempts.iter().map(describe).collect();
        let summary = format!("{proved} of {} proofs are exact, and fit {RUNS} runs each.", attempts.len());
        output::line(format_args!("{}\n\n{summary}\n{NOTATION}", proofs.join("\n\n")))?;
    }
    Ok(Status::expected_if(proved == attempts.len()))
}

fn describe(attempt: &Attempt) -> String {
    let mut lines = vec![match &attempt.remark {
        None => format!("{}: proved ({})", attempt.id, attempt.extent),
        Some(remark) => format!("{}: NOT PROVED: {remark}", attempt.id),
    }];
    if let Some(Printed { given, statement, in_the_mean, hypotheses, squares, .. }) = &attempt.printed {
        lines.push("  Given".to_owned());
        lines.extend(given.iter().map(|premise| format!("    {premise}")));
        lines.push(if *in_the_mean { "  then, in the mean over the sample," } else { "  then" }.to_owned());
        lines.push(format!("    {statement}\n  by"));
        let term = |Summand { name, written, .. }: &Summand| format!("    {name}: {written}");
        lines.extend(hypotheses.iter().chain(squares).map(term));
    }
    lines.extend(attempt.left_to_the_page.map(|rest| format!("  Left to the page: {rest}.")));
    lines.join("\n")
}
