//! `ratecheck verify`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{Precision, Status, output, verdicts};
use crate::check::{CurvePoint, Report, Verifier};
use crate::plot::{Axis, Chart, Scale, Series};
use crate::{Error, Real, Result};

/// Check the papers' claims on random instances and stored witnesses
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  ratecheck verify\n  ratecheck verify sage.thm rda --seed 7 --precision f32 --plot plots"
)]
pub(super) struct Args {
    /// Check only the claims whose id starts with one of these
    #[arg(value_name = "PREFIX")]
    prefixes: Vec<String>,
    /// Seed of the instances and their samples
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    seed: u64,
    /// Random instances a claim
    #[arg(long, value_name = "N", default_value_t = Verifier::<f64>::INSTANCES, allow_negative_numbers = true)]
    instances: usize,
    /// Float type of the solvers and the checkers
    #[arg(long, value_enum, default_value = "f64")]
    precision: Precision,
    /// Draw each claim's two sides as DIR/CLAIM.svg
    #[arg(long, value_name = "DIR")]
    plot: Option<PathBuf>,
    /// Print the full reports as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    match args.precision {
        Precision::F32 => verify::<f32>(args),
        Precision::F64 => verify::<f64>(args),
    }
}

fn verify<T: Real>(args: &Args) -> Result<Status> {
    let verifier = Verifier::<T>::new().claims(&args.prefixes).seed(args.seed).instances(args.instances);
    let claims = verifier.selected()?.len();
    if let Some(folder) = &args.plot {
        std::fs::create_dir_all(folder).map_err(|source| Error::io(folder.display(), source))?;
    }
    let bar = output::progress(if args.plot.is_some() { 2 * claims } else { claims }, "verifying");
    let reports = verifier.run_observed(&|| bar.inc(1))?;
    if let Some(folder) = &args.plot {
        for report in &reports {
            plot(report, &verifier.illustrate(report.claim.id)?, folder)?;
            bar.inc(1);
        }
    }
    drop(bar);

    let surprises: Vec<&Report> = reports.iter().filter(|report| !report.is_as_expected()).collect();
    if args.json {
        output::json(
            &json!({ "seed": args.seed, "precision": T::NAME, "as_expected": surprises.is_empty(), "claims": reports }),
        )?;
    } else {
        let summary =
            format!("{} of {claims} verdicts as expected (seed {}, {}).", claims - surprises.len(), args.seed, T::NAME);
        output::line(format_args!(
            "{}\n\n{summary} A ratio is left side over right side; `holds` means that no violation was found.",
            verdicts::table(&reports)
        ))?;
    }
    for report in &surprises {
        output::note(format_args!("\n{report}"));
        if let Some(witness) = &report.replay {
            output::note(format_args!(
                "  save this line as FILE and run `ratecheck replay FILE`:\n{}",
                witness.to_json()
            ));
        }
    }
    Ok(Status::expected_if(surprises.is_empty()))
}

fn plot(report: &Report, curve: &[CurvePoint], folder: &Path) -> Result<()> {
    let identities = curve.iter().filter(|point| point.identity).count();
    let identity = 2 * identities > curve.len();
    let curve: Vec<&CurvePoint> = curve.iter().filter(|point| point.identity == identity).collect();
    let series = |label: &str, side: fn(&CurvePoint) -> f64, dashed| Series {
        label: label.to_owned(),
        points: curve.iter().map(|point| (point.step as f64, side(point))).collect(),
        dashed,
    };
    let (left, right) = if identity { ("difference", "rounding slack") } else { ("observed", "bound") };
    let x_scale = if curve.last().is_some_and(|point| point.step > 40) { Scale::Log } else { Scale::Linear };
    // A regret can be negative, and a log axis would hide that.
    let positive = 2 * curve.iter().filter(|point| point.left > 0.0).count() > curve.len();
    let sides = || curve.iter().flat_map(|point| [point.left, point.right]);
    let spread = sides().fold(0.0, f64::max) > 5.0 * sides().fold(f64::MAX, f64::min);
    let y_scale = if identity || (positive && spread) { Scale::Log } else { Scale::Linear };
    let relation = curve
        .first()
        .map_or("nothing compared", |point| if identity { "both sides of the identities" } else { point.relation });
    let chart = Chart {
        title: format!("{}: {}", report.claim.id, report.verdict),
        x: Axis::new("step", x_scale),
        y: Axis::new(relation, y_scale),
        series: vec![series(left, |point| point.left, false), series(right, |point| point.right, true)],
    };
    chart.save(&folder.join(format!("{}.svg", report.claim.id)))
}
