//! `ratecheck replay`.

use std::path::PathBuf;

use super::{Precision, Status, output, verdicts};
use crate::check::{Verifier, Witness};
use crate::{Error, Result};

/// Check a claim again on one saved instance
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ratecheck search sage.prop1 --save witness.json\n  ratecheck replay witness.json")]
pub(super) struct Args {
    /// A file that `search --save` wrote
    witness: PathBuf,
    /// Float type of the solvers and the checkers [default: the one in the file]
    #[arg(long, value_enum)]
    precision: Option<Precision>,
    /// Print the full report as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let witness = Witness::load(&args.witness)?;
    let report = match (args.precision, witness.precision()) {
        (Some(Precision::F32), _) | (None, "f32") => Verifier::<f32>::new().replay(&witness),
        (Some(Precision::F64), _) | (None, "f64") => Verifier::<f64>::new().replay(&witness),
        (None, other) => {
            Err(Error::Unsupported(format!("it was found in {other:?}, which the command lacks; choose a --precision")))
        }
    };
    let report = report.map_err(|cause| Error::input(args.witness.display(), cause))?;
    if args.json {
        output::json(&report)?;
    } else {
        output::line(format_args!("{report}\n  ratio {}", verdicts::ratio(&report)))?;
    }
    Ok(Status::expected_if(report.is_as_expected()))
}
