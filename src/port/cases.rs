//! Random cases of many kinds, since some faults show only on long, wide, scaled or sparse problems.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::judge::Judge;
use super::offer::Offer;
use crate::case::{Case, Problem, SPARE_SAMPLES};
use crate::papers::method::{CaseDraw, one_of};
use crate::problem::{Loss, StandardLoss};
use crate::random::{self, Stream};
use crate::{Error, Result, vector};

/// The draws for one case. If none is certain for half its length, the best is taken.
const DRAWS: usize = 12;
/// A solver with stages gets this many steps to end them in.
const STAGED_STEPS: usize = 1500;
/// The largest prediction, as a multiple of the largest target. A plain exp(±y·p) is finite below it, in `f32` too.
const LARGEST_PREDICTION: f64 = 60.0;

/// A kind of case.
#[derive(Clone)]
pub(super) struct Kind {
    pub(super) name: &'static str,
    pub(super) rows: RangeInclusive<usize>,
    pub(super) columns: RangeInclusive<usize>,
    pub(super) steps: RangeInclusive<usize>,
    /// A row has one entry, and each other one with a probability from this list.
    pub(super) densities: &'static [f64],
    pub(super) twist: Twist,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Twist {
    None,
    /// l1 is near the value at which the minimiser is 0, so weights enter and leave.
    StrongL1,
    /// The rows, and real targets, have other units.
    Scaled,
    /// Some rows go unsampled for a long time.
    Sparse,
}

pub(super) const SMALL: Kind =
    Kind { name: "small", rows: 3..=8, columns: 2..=6, steps: 10..=40, densities: &[0.7, 1.0], twist: Twist::None };
/// A run that converges forgets its early mistakes, so a last point says most after a few steps.
const SHORT: Kind = Kind { name: "short", rows: 2..=4, columns: 1..=4, steps: 1..=8, ..SMALL };
const STRONG: Kind = Kind { name: "strong-l1", rows: 2..=6, columns: 1..=3, twist: Twist::StrongL1, ..SMALL };
const SCALED: Kind = Kind { name: "scaled", twist: Twist::Scaled, ..SMALL };
const WIDE: Kind = Kind { name: "wide", columns: 33..=140, ..SMALL };
const TALL: Kind = Kind { name: "tall", rows: 40..=150, steps: 100..=400, ..SMALL };
const LONG: Kind = Kind { name: "long", steps: 800..=2500, ..SMALL };
const SPARSE: Kind =
    Kind { name: "sparse", rows: 4..=12, columns: 3..=10, steps: 10..=100, densities: &[0.1], twist: Twist::Sparse };
/// A few rows pull on each of many weights, so one may cross 0 while a lazy update owes it steps.
const CROWDED: Kind = Kind { rows: 3..=6, columns: 6..=24, steps: 12..=50, densities: &[0.35], ..SPARSE };
const GAPS: Kind =
    Kind { name: "long-gaps", rows: 8..=30, columns: 8..=30, steps: 200..=800, densities: &[0.04], ..SPARSE };

/// The kinds take turns.
const TURNS: [Kind; 12] = [SHORT, SMALL, CROWDED, STRONG, SCALED, GAPS, WIDE, SPARSE, CROWDED, STRONG, TALL, LONG];

/// The case at `index`, with the name of its kind. It ends before rounding could decide a point.
pub(super) fn draw(offer: &Offer, judge: &Judge, seed: u64, index: usize) -> Result<(&'static str, Case)> {
    let (kind, rng) = (&TURNS[index % TURNS.len()], &mut random::stream(seed, index as u64));
    let mut best: Option<(usize, Case)> = None;
    for draw in 0.. {
        if best.is_some() && draw >= DRAWS || draw >= 100 * DRAWS {
            break;
        }
        let has_stages = offer.has_stages && kind.name != SHORT.name;
        let steps = if has_stages { STAGED_STEPS } else { rng.random_range(kind.steps.clone()) };
        let mut case = of_kind(kind, offer, steps, rng);
        let reference = judge.reference(&case)?;
        let certain = reference.points[..reference.certain_steps()].iter().take_while(|w| is_tame(&case, w)).count();
        let is_whole = reference.is_wholly_certain() && certain == reference.points.len();
        case.samples.truncate(if is_whole { certain + SPARE_SAMPLES } else { certain });
        if !reference.points[..certain].iter().flatten().any(|&w| w != 0.0) {
            continue;
        }
        let is_enough = is_whole || 2 * certain >= steps;
        if is_enough || best.as_ref().is_none_or(|(most, _)| certain > *most) {
            best = Some((certain, case));
        }
        if is_enough {
            break;
        }
    }
    let none =
        || Error::Unsupported(format!("no fair {} case for {} was found; try another seed", kind.name, offer.form));
    let (_, case) = best.ok_or_else(none)?;
    let is_plain = kind.twist == Twist::StrongL1 && case.problem.l1 == 0.0;
    Ok((if is_plain { SMALL.name } else { kind.name }, case))
}

/// Whether the run has not blown up at `w`.
fn is_tame(case: &Case, w: &[f64]) -> bool {
    let limit = LARGEST_PREDICTION * case.problem.largest_target();
    case.problem.rows.iter().all(|x| vector::dot(x, w).abs() <= limit)
}

/// One draw, whose parameters suit its data.
pub(super) fn of_kind(kind: &Kind, offer: &Offer, steps: usize, rng: &mut Stream) -> Case {
    let loss = one_of(rng, &offer.losses);
    let mut unit =
        || if kind.twist == Twist::Scaled { log_uniform(rng, 10.0, 1e4).powi(one_of(rng, &[1, -1])) } else { 1.0 };
    let (row_unit, target_unit) = (unit(), if loss == StandardLoss::Squared { unit() } else { 1.0 });
    let rows = draw_rows(kind, row_unit, rng);
    let mut target = |i: usize| match loss {
        StandardLoss::Squared => with_three_digits(target_unit * rng.random_range(-2.0..2.0)),
        _ if i < 2 => [1.0, -1.0][i],
        _ => one_of(rng, &[1.0, -1.0]),
    };
    let targets: Vec<f64> = (0..rows.len()).map(&mut target).collect();

    let with_l1: Vec<_> = offer.penalties.iter().copied().filter(|terms| terms.has_l1()).collect();
    let is_strong = kind.twist == Twist::StrongL1;
    let wants_l1 = !with_l1.is_empty() && (is_strong || kind.twist == Twist::Sparse && rng.random_bool(0.5));
    let terms = one_of(rng, if wants_l1 { &with_l1 } else { &offer.penalties });
    let share = if is_strong { rng.random_range(0.6..1.0) } else { log_uniform(rng, 0.01, 0.5) };
    let l1 = if terms.has_l1() { with_three_digits(share * largest_slope_at_zero(&rows, &targets, loss)) } else { 0.0 };
    let l2 = if terms.has_l2() { with_three_digits(row_unit * row_unit * log_uniform(rng, 0.005, 0.8)) } else { 0.0 };

    let pull = |i: usize| (loss.derivative(0.0, targets[i]) * vector::norm_max(&rows[i])).abs();
    let weakest = (0..rows.len()).min_by(|&i, &k| pull(i).total_cmp(&pull(k))).unwrap_or(0);

    let targets = targets.into_iter().map(Into::into).collect();
    let problem = Problem { rows, targets, loss: loss.to_string(), margin: None, l1, l2 };
    let solver = (offer.method.draw_case)(
        offer.form,
        &mut CaseDraw { is_hard: true, ..CaseDraw::new(rng, &problem.rows, loss, l2) },
    );
    let mut samples = draw_samples(kind, problem.rows.len(), steps, offer.largest_batch, rng);
    if is_strong && rng.random_bool(0.5) {
        // The weights stay at 0 for a while, which a test of convergence may mistake for the end.
        samples[..steps / 2].iter_mut().for_each(|batch| batch.fill(weakest));
    }
    Case::new(problem, solver, samples)
}

/// Rows of about the length `unit`. None is 0, since many programs divide by a row's norm.
fn draw_rows(kind: &Kind, unit: f64, rng: &mut Stream) -> Vec<Vec<f64>> {
    let (n, d) = (rng.random_range(kind.rows.clone()), rng.random_range(kind.columns.clone()));
    let density = one_of(rng, kind.densities);
    let size = unit * (4.0 / (density * d as f64)).sqrt().min(1.0);
    let mut row = || {
        let kept = rng.random_range(0..d);
        let mut entry = |j: usize| match j == kept || rng.random_bool(density) {
            true => with_three_digits(size * rng.random_range(0.05..1.0) * one_of(rng, &[1.0, -1.0])),
            false => 0.0,
        };
        (0..d).map(&mut entry).collect()
    };
    (0..n).map(|_| row()).collect()
}

fn draw_samples(kind: &Kind, rows: usize, steps: usize, largest_batch: usize, rng: &mut Stream) -> Vec<Vec<usize>> {
    let batch = if rng.random_bool(0.5) { 1 } else { rng.random_range(1..=largest_batch) };
    let mut order: Vec<usize> = (0..rows).collect();
    order.shuffle(rng);
    // In the gaps of a sparse run only a few rows are drawn, so a lazy update has much to catch up.
    let (gaps, few) = match kind.twist {
        Twist::Sparse if rng.random_bool(0.8) => (rng.random_range(1..=3), rng.random_range(1..=2)),
        _ => (0, rows),
    };
    let is_in_gap = |t: usize| t * gaps % steps * 3 >= steps && t + 1 < steps;
    let mut sample = |t: usize| {
        let among = if is_in_gap(t) { few } else { rows };
        (0..batch).map(|_| order[rng.random_range(0..among)]).collect()
    };
    (0..steps).map(&mut sample).collect()
}

/// ‖∇f(0)‖∞, the least l1 at which the minimiser is 0.
fn largest_slope_at_zero(rows: &[Vec<f64>], targets: &[f64], loss: StandardLoss) -> f64 {
    let mut gradient = vec![0.0; rows[0].len()];
    for (x, &y) in rows.iter().zip(targets) {
        vector::add_scaled(&mut gradient, loss.derivative(0.0, y) / rows.len() as f64, x);
    }
    // Gradients that cancel must not remove the term.
    vector::norm_max(&gradient).max(1e-3 * vector::norm_max(&rows[0]) * vector::norm_max(targets))
}

fn log_uniform(rng: &mut Stream, low: f64, high: f64) -> f64 {
    rng.random_range(low.ln()..high.ln()).exp()
}

fn with_three_digits(x: f64) -> f64 {
    format!("{x:.2e}").parse().unwrap_or(x)
}
