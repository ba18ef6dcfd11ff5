//! Our run of a case, and how far rounding alone could take a correct port from it.
//!
//! A kink, the end of a stage or an unstable step can turn one rounding into any error. So the case
//! is run again with its numbers moved by far more than rounding would move them, in opposite
//! pairs. Where those probes stay together, a correct port stays with them.

use rand::RngExt;
use serde::Serialize;

use super::conventions::Conventions;
use crate::case::{Case, Iterates};
use crate::papers::method;
use crate::problem::{ElasticNet, Loss, Risk, StandardLoss};
use crate::vector::{dot, norm_l1, norm_max};
use crate::{Error, Real, Result, parallel, random};

/// A port's error may be this many times that of the probes.
const SAFETY: f64 = 4.0;
/// Parameters are moved this much less than data, because 1 − β magnifies a change of β.
const PARAMETER_SHARE: f64 = 1.0 / 64.0;
/// A run has blown up once a prediction is this many times the largest target. A plain exp(±y·p) is finite below it.
const LARGEST_PREDICTION: f64 = 60.0;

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
        let (Limits { nudge, tolerance, uncertain }, ours) = (precision.limits(), run::<f64>(case, conventions, 0.0)?);
        let probe = |index: usize| {
            let nudge = if index.is_multiple_of(2) { nudge } else { -nudge };
            let (case, shift) = (nudged(case, index / 2, nudge), nudge * PARAMETER_SHARE);
            match precision {
                Precision::F32 => run::<f32>(&case, conventions, shift),
                Precision::F64 => run::<f64>(&case, conventions, shift),
            }
        };
        let probes = parallel::map(0..2 * pairs, probe).into_iter().collect::<Result<Vec<_>>>()?;

        let (rows, largest_target) = (&case.problem.rows, case.problem.largest_target());
        let is_tame = |w: &[f64]| rows.iter().all(|x| dot(x, w).abs() <= LARGEST_PREDICTION * largest_target);
        let sizes = sizes(case, &ours.points);
        let (mut tolerances, mut spread) = (Vec::new(), 0.0_f64);
        for (t, (w, size)) in ours.points.iter().zip(&sizes).enumerate() {
            let distance = |probe: &Run| probe.points.get(t).map_or(f64::INFINITY, |moved| furthest(w, moved).1);
            spread = probes.iter().map(distance).fold(spread, f64::max);
            if spread > uncertain * size || !is_tame(w) {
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

/// The `case` with each number moved by up to the share `nudge`, in the given random `direction`. Zeros stay.
fn nudged(case: &Case, direction: usize, nudge: f64) -> Case {
    let (mut case, mut rng) = (case.clone(), random::stream(0, direction as u64));
    let mut moved = |x: f64, share: f64| x * (1.0 + share * nudge * rng.random_range(-1.0..1.0));
    let problem = &mut case.problem;
    problem.rows.iter_mut().flatten().chain([&mut problem.l1, &mut problem.l2]).for_each(|x| *x = moved(*x, 1.0));
    problem.map_real_targets(|y| moved(y, 1.0));
    // Counts and limits such as τ = 1 are exact in every type.
    case.solver.map_numbers(|x| if f64::from(x as f32) == x { x } else { moved(x, PARAMETER_SHARE) });
    case
}

struct Run {
    points: Iterates,
    has_diverged: bool,
}

/// The run under the `conventions`, with `shift` added to the slope of a logistic loss.
fn run<T: Real>(case: &Case, conventions: &Conventions, shift: f64) -> Result<Run> {
    let loss = case.problem.loss()?;
    let data = case.problem.data::<T>(loss)?;
    let loss = ShiftedSlope { loss, shift: if loss == StandardLoss::Logistic { shift } else { 0.0 } };
    let (risk, penalty) = (Risk::new(&data, &loss)?, ElasticNet::new(T::of(case.problem.l1), T::of(case.problem.l2))?);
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

/// A port that computes the logistic slope as σ(p) − 1 rounds it in proportion to 1, however small it is.
struct ShiftedSlope {
    loss: StandardLoss,
    shift: f64,
}

impl<T: Real> Loss<T> for ShiftedSlope {
    fn value(&self, p: T, y: T) -> T {
        self.loss.value(p, y)
    }

    fn derivative(&self, p: T, y: T) -> T {
        self.loss.derivative(p, y) + T::of(self.shift)
    }

    fn conjugate(&self, u: T, y: T) -> T {
        self.loss.conjugate(u, y)
    }

    fn smoothness(&self) -> Option<T> {
        self.loss.smoothness()
    }

    fn lipschitz(&self) -> Option<T> {
        self.loss.lipschitz()
    }

    fn as_standard(&self) -> Option<StandardLoss> {
        Some(self.loss)
    }
}
