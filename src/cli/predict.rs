//! `ratecheck predict`.

use std::path::PathBuf;

use super::{Status, input, output};
use crate::Result;
use crate::fit::Model;

const EXAMPLES: &str = "\
Example:
  ratecheck predict model.json test.svm > predictions.txt

If the data has targets, the accuracy or the error goes to standard error.";

/// Print one prediction a row, in the training data's own labels
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A file that `fit --model` saved
    model: PathBuf,
    /// A LIBSVM or CSV file, which may be gzipped, or - for standard input
    data: PathBuf,
    /// Print a classifier's score ⟨x, w⟩ + b instead of its label
    #[arg(long)]
    scores: bool,
    #[command(flatten)]
    input: input::Args,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let model = Model::load(&args.model)?;
    let (data, has_targets) = model.schema().read::<f64>(&args.data, &args.input.reader())?;
    let scores = model.scores(&data)?;
    output::write(|out| {
        scores.iter().try_for_each(|&score| match model.schema().label(score > 0.0).filter(|_| !args.scores) {
            // A line break in a label would shift every later prediction, so it is escaped.
            Some(label) if label.contains(['\n', '\r']) => writeln!(out, "{label:?}"),
            Some(label) => writeln!(out, "{label}"),
            None => writeln!(out, "{score:?}"),
        })
    })?;

    let (rows, pairs) = (data.rows(), scores.iter().zip(data.targets()));
    if has_targets && model.schema().label(true).is_some() {
        let right = pairs.filter(|&(&score, &y)| (score > 0.0) == (y > 0.0)).count();
        output::note(format_args!("accuracy {:.4}% ({right} of {rows})", 100.0 * right as f64 / rows as f64));
    } else if has_targets {
        let error = pairs.map(|(score, y)| (score - y).powi(2)).sum::<f64>() / rows as f64;
        output::note(format_args!("mean squared error {error:.6e} (root {:.6e}) over {rows} rows", error.sqrt()));
    }
    Ok(Status::AsExpected)
}
