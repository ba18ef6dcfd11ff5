//! `ratecheck test`: tests another program's solver on many cases.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::PossibleValuesParser;

use super::{Precision, Status, output, overwrite};
use crate::case::Case;
use crate::error::require;
use crate::papers::method::forms;
use crate::port::conventions::Conventions;
use crate::port::{Attached, Cases, Offer, Penalties, Process, Program, Test, Verdict};
use crate::problem::StandardLoss;
use crate::{Error, Result, file};

/// Test a solver written in any language against the reference, on hundreds of cases
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The solver that the program implements
    #[arg(value_parser = PossibleValuesParser::new(forms()))]
    solver: String,
    /// The program and its arguments
    #[arg(last = true, required_unless_present = "attached")]
    command: Vec<OsString>,
    /// The losses that the program offers: squared, logistic, hinge, smoothed-hinge
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    loss: Vec<StandardLoss>,
    /// The penalties that the program offers
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    penalty: Vec<Penalties>,
    /// Sample one row a step, and never a batch
    #[arg(long)]
    single_rows: bool,
    /// Hold the program to these known variants of the solver
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    convention: Vec<String>,
    /// The float type that the program computes in
    #[arg(long, default_value = "f64")]
    precision: Precision,
    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    seed: u64,
    /// The number of cases
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..=20_000))]
    cases: u32,
    /// Test this case alone
    #[arg(long, value_name = "FILE", conflicts_with_all = ["cases", "loss", "penalty", "single_rows"])]
    case: Option<PathBuf>,
    /// Where to save a failing case [default: a new file SOLVER-failure-N.json]
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// The time that the program has for each reply
    #[arg(long, value_name = "SECONDS", default_value_t = 30.0, allow_negative_numbers = true)]
    timeout: f64,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// For the Python package: cases go to standard output, and replies come from standard input
    #[arg(long, hide = true, conflicts_with = "command")]
    attached: bool,
}

const EXAMPLES: &str = r#"The program reads one case a line, as JSON, and answers each with one line, which it flushes:
  {"iterates": [[…], …]}    the point after every step
  {"at": {"20": […]}}       the points after some steps, counted from 1
  {"last": […]}             the last point alone
  {"decline": "why"}        it does not offer this case
It adds "samples" if it drew its own rows. `ratecheck case SOLVER` shows a case.

Examples:
  ratecheck test saga -- python3 saga.py
  ratecheck test adam --loss squared,logistic --precision f32 -- ./my-adam"#;

pub(super) fn run(args: &Args) -> Result<Status> {
    let test = args.test()?;
    overwrite::check(&Vec::from_iter(args.case.as_deref()), args.save.as_deref())?;
    let is_usable = args.timeout > 0.0 && args.timeout <= 1e6;
    let timeout = require("--timeout", args.timeout, is_usable, "above 0 and at most 1e6 seconds")?;
    let mut program: Box<dyn Program> = match args.command.split_first() {
        Some((name, arguments)) => Box::new(Process::start(name, arguments, Duration::from_secs_f64(timeout))?),
        None => Box::new(Attached::default()),
    };

    let progress = output::progress(test.count(), "testing");
    let outcome = test.run(&mut *program, &|| progress.inc(1));
    let unanswered = program.unanswered().take();
    drop((progress, program));
    let mut report = outcome.map_err(|error| match unanswered.and_then(|case| args.save(&case.to_line()).ok()?) {
        Some(file) => Error::Unsupported(format!("{error}\nThe case is saved as {}", file.display())),
        None => error,
    })?;
    if let Some(failure) = &mut report.failure {
        match args.save(&failure.case.to_string()) {
            Ok(file) => failure.file = file,
            Err(error) => report.notes.push(format!("the case could not be saved: {error}")),
        }
    }

    if args.attached {
        output::json(&serde_json::json!({ "report": report, "text": report.to_string() }))?;
    } else if args.json {
        output::json(&report)?;
    } else {
        output::line(report.to_string().trim_end())?;
    }
    Ok(Status::expected_if(report.verdict == Verdict::Match))
}

impl Args {
    fn test(&self) -> Result<Test> {
        let offer = Offer::whole(&self.solver)?.narrowed(&self.loss, &self.penalty, self.single_rows)?;
        let cases = match &self.case {
            Some(path) => Cases::Given(Box::new(self.read_case(path)?)),
            None => Cases::Random(self.cases as usize),
        };
        let accepted = Conventions::named(offer.form, &self.convention)?;
        Ok(Test { offer, accepted, precision: self.precision, seed: self.seed, cases })
    }

    fn read_case(&self, path: &Path) -> Result<Case> {
        let mut case = Case::read(path)?;
        if case.solver.name() != self.solver {
            let cause = format!("is a case for {}, not for {}", case.solver.name(), self.solver);
            return Err(Error::input(path.display(), cause));
        }
        case.run::<f64>()?;
        // A program always gets a classifier's targets as −1 and +1.
        case.problem.targets = case.problem.numeric_targets()?.into_iter().map(Into::into).collect();
        Ok(case)
    }

    /// Saves a case, and says where. Unless told to, it writes over no file, and a function under test leaves none.
    fn save(&self, case: &str) -> Result<Option<PathBuf>> {
        let contents = format!("{case}\n").into_bytes();
        let is_free = |path: &PathBuf| {
            path.symlink_metadata().is_err() || path.is_file() && std::fs::read(path).is_ok_and(|old| old == contents)
        };
        let mut names = (1..).map(|n: u64| PathBuf::from(format!("{}-failure-{n}.json", self.solver)));
        let path = self.save.clone().or_else(|| if self.attached { None } else { names.find(is_free) });
        path.map(|path| file::write_atomically(&path, &contents).map(|()| path)).transpose()
    }
}
