//! Our run of a case, and how far rounding alone could take a correct port from it.
//!
//! A kink, the end of a stage or an unstable step can turn one rounding into any error. So the case
//! is run again with its numbers moved by far more than rounding would move them, in opposite
//! pairs. Where those probes stay together, a correct port stays with them.

use serde::Serialize;

use super::conventions::Conventions;
use super::probe::Probe;
use crate::case::{Case, Iterates};
use crate::papers::method;
use crate::problem::{ElasticNet, Loss, Risk};
use crate::vector::{norm_l1, norm_max};
use crate::{Error, Real, Result, parallel};

/// A port's error may be this many times that of the probes.
const SAFETY: f64 = 4.0;

/// The float type to compute in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Precision {
    F32,
    F64,
}

/// Shares of a number's size.
struct Limits {
    /// How far a probe moves each number.
    nudge: f64,
    /// The error that is always allowed.
    tolerance: f64,
    /// The distance between probes from which a point is uncertain.
    uncertain: f64,
}

impl Precision {
    fn limits(self) -> Limits {
        match self {
            Self::F32 => Limits { nudge: 1.5e-5, tolerance: 1e-4, uncertain: 2e-3 },
            Self::F64 => Limits { nudge: 1e-12, tolerance: 1e-9, uncertain: 1e-7 },
        }
    }

    pub(super) fn tolerance(self) -> f64 {
        self.limits().tolerance
    }
}

pub(super) struct Reference {
    /// The point after each step, in `f64`.
    pub(super) points: Iterates,
    /// For each point, the size that an error is measured against.
    pub(super) sizes: Vec<f64>,
    /// For each point that is certain, the share of its size by which a correct port may differ.
    pub(super) tolerances: Vec<f64>,
    /// Whether a correct port ends after the same step.
    is_end_certain: bool,
}

impl Reference {
    /// Runs the `case` with that many `pairs` of probes.
    pub(super) fn of(case: &Case, conventions: &Conventions, precision: Precision, pairs: usize) -> Result<Self> {
        let (Limits { nudge, tolerance, uncertain }, ours) = (precision.limits(), run::<f64>(case, conventions, None)?);
        let probe = |index: usize| {
            let probe = Probe::new(index, nudge);
            let case = probe.moved(case);
            match precision {
                Precision::F32 => run::<f32>(&case, conventions, Some(&probe)),
                Precision::F64 => run::<f64>(&case, conventions, Some(&probe)),
            }
        };
        let probes = parallel::map(0..2 * pairs, probe).into_iter().collect::<Result<Vec<_>>>()?;

        let sizes = sizes(case, &ours.points);
        let (mut tolerances, mut spread) = (Vec::new(), 0.0_f64);
        for (t, (w, size)) in ours.points.iter().zip(&sizes).enumerate() {
            let distance = |probe: &Run| probe.points.get(t).map_or(f64::INFINITY, |moved| furthest(w, moved).1);
            spread = probes.iter().map(distance).fold(spread, f64::max);
            if spread > uncertain * size {
                break;
            }
            tolerances.push(tolerance + SAFETY * spread / size);
        }
        let is_end_certain = !ours.has_diverged && probes.iter().all(|probe| probe.points.len() == ours.points.len());
        Ok(Self { points: ours.points, sizes, tolerances, is_end_certain })
    }

    pub(super) fn certain_steps(&self) -> usize {
        self.tolerances.len()
    }

    pub(super) fn is_wholly_certain(&self) -> bool {
        self.is_end_certain && self.certain_steps() == self.points.len()
    }
}

/// The coordinate in which two points differ most, and by how much. NaN differs infinitely.
pub(super) fn furthest(ours: &[f64], theirs: &[f64]) -> (usize, f64) {
    let errors = ours.iter().zip(theirs).map(|(a, b)| if (a - b).is_nan() { f64::INFINITY } else { (a - b).abs() });
    errors.enumerate().fold((0, 0.0), |worst, error| if error.1 > worst.1 { error } else { worst })
}

/// The largest weight so far. Near 0 it is a hundredth of the weight at which a prediction could reach a target.
fn sizes(case: &Case, points: &Iterates) -> Vec<f64> {
    let longest_row = case.problem.rows.iter().map(|x| norm_l1(x)).fold(0.0, f64::max);
    let least = 0.01 * case.problem.largest_target() / longest_row;
    let mut largest = if least.is_normal() { least } else { f64::MIN_POSITIVE };
    let grow = |w: &Vec<f64>| {
        largest = largest.max(norm_max(w));
        largest
    };
    points.iter().map(grow).collect()
}

struct Run {
    points: Iterates,
    has_diverged: bool,
}

/// The run under the `conventions`, with the noise of any `probe`.
fn run<T: Real>(case: &Case, conventions: &Conventions, probe: Option<&Probe>) -> Result<Run> {
    let exact = case.problem.loss()?;
    let (data, noisy) = (case.problem.data::<T>(exact)?, probe.map(|probe| probe.noisy(exact)));
    let loss: &dyn Loss<T> = if let Some(noisy) = &noisy { noisy } else { &exact };
    let (risk, penalty) = (Risk::new(&data, loss)?, ElasticNet::new(T::of(case.problem.l1), T::of(case.problem.l2))?);
    let mut solver = match conventions.variant(&case.solver, risk, penalty) {
        Some(variant) => variant,
        None => method::reference(&*method::parse(&case.solver)?, risk, penalty)?,
    };
    let mut points = Vec::new();
    for rows in &case.samples {
        match solver.step(rows) {
            Ok(true) => points.push(crate::vector::convert(solver.iterate())),
            Ok(false) => break,
            Err(Error::Diverged { .. }) => return Ok(Run { points, has_diverged: true }),
            Err(error) => return Err(error),
        }
    }
    Ok(Run { points, has_diverged: false })
}
