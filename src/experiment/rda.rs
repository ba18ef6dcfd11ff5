//! Section 5 of Xiao (2009): ℓ₁-regularised logistic regression on two digits.

use super::prepare::Data;
use super::race::{Solver, advance, boxed, checkpoints};
use super::report::{Figure, Report, Row, Table, Verdict, rounded};
use super::statistics::Summary;
use super::task::Task;
use super::{Settings, generate};
use crate::experiment::rivals::{AveragedSgd, TruncatedGradient};
use crate::papers::method::tuned;
use crate::papers::rda::RdaParameters;
use crate::plot::{Axis, Chart, Gallery, Scale, Series};
use crate::problem::constants::RowSizes;
use crate::problem::{Sampler, StandardLoss};
use crate::solver::finite_sum::StepSize;
use crate::{Result, parallel};

const LAMBDAS: [f64; 4] = [0.01, 0.1, 1.0, 10.0];
const GAMMA: f64 = 5000.0;
const STEPS: usize = 12_000;
/// A weight below this counts as 0 where a method makes no exact zeros.
const NEGLIGIBLE: f64 = 1e-5;
/// The root mean square length of MNIST's raw 6s and 7s, for which the paper set the numbers above.
const MNIST_LENGTH: f64 = 2300.0;
/// Wider data is no image: it gets no pictures, and fewer steps.
const MOST_PIXELS: usize = 48 * 48;

#[derive(Clone, Copy, PartialEq)]
enum Learner {
    Sgd,
    Truncated { period: usize },
    Rda { gamma_rho: f64 },
}

const LEARNERS: [(&str, Learner); 5] = [
    ("SGD", Learner::Sgd),
    ("TG, K = 1", Learner::Truncated { period: 1 }),
    ("TG, K = 10", Learner::Truncated { period: 10 }),
    ("RDA", Learner::Rda { gamma_rho: 0.0 }),
    ("RDA, γρ = 25", Learner::Rda { gamma_rho: 25.0 }),
];
/// The positions of RDA's rivals and of its two forms in [`LEARNERS`], and those of the paper's Figure 1.
const RIVALS: [usize; 3] = [0, 1, 2];
const RDA: usize = 3;
const PICTURED: [usize; 3] = [0, 2, 4];

/// One pass over a permutation. The weights are the last iterate and the average.
struct Pass {
    non_zeros_over_time: Vec<f64>,
    weights: [Vec<f64>; 2],
}

/// The passes of each learner at one λ, and the batch optimum.
struct Outcome {
    lambda: f64,
    passes: Vec<Vec<Pass>>,
    optimum: Vec<f64>,
}

fn non_zeros(w: &[f64]) -> f64 {
    w.iter().filter(|&&w| w != 0.0).count() as f64
}

fn without_negligible(w: &[f64]) -> Vec<f64> {
    w.iter().map(|&w| if w.abs() < NEGLIGIBLE { 0.0 } else { w }).collect()
}

impl Learner {
    fn solver<'a>(self, task: &Task<'a>, steps: usize) -> Result<Solver<'a>> {
        let Task { risk, penalty, .. } = *task;
        let alpha = (2.0 / steps as f64).sqrt() / GAMMA;
        Ok(match self {
            Self::Sgd => boxed(AveragedSgd::new(risk.including(penalty), StepSize::constant(alpha)?)),
            Self::Truncated { period } => boxed(TruncatedGradient::new(risk, alpha, penalty.l1(), period)?),
            Self::Rda { gamma_rho } => {
                tuned(&RdaParameters::Convex { gamma: GAMMA, rho: gamma_rho / GAMMA }, risk, penalty)?
            }
        })
    }

    fn pass(self, task: &Task<'_>, stops: &[usize], mut sampler: Sampler) -> Result<Pass> {
        let mut solver = self.solver(task, stops[stops.len() - 1])?;
        let exact_zeros = matches!(self, Self::Rda { .. } | Self::Truncated { period: 1 });
        let (mut taken, mut last, mut non_zeros_over_time) = (0, Vec::new(), Vec::new());
        for &stop in stops {
            advance(&mut solver, &mut sampler, stop - taken)?;
            taken = stop;
            last = if exact_zeros { solver.iterate().to_vec() } else { without_negligible(solver.iterate()) };
            non_zeros_over_time.push(non_zeros(&last));
        }
        Ok(Pass { non_zeros_over_time, weights: [last, without_negligible(solver.average())] })
    }
}

impl Outcome {
    /// The non-zeros and the test error of a learner's last (0) or averaged (1) iterate.
    fn score(&self, learner: usize, iterate: usize, data: &Data) -> (Summary, Summary) {
        let weights = || self.passes[learner].iter().map(|pass| &pass.weights[iterate]);
        (Summary::of(weights().map(|w| non_zeros(w))), Summary::of(weights().filter_map(|w| data.test_error(w))))
    }

    /// The non-zeros and the test error of the batch optimum.
    fn batch_score(&self, data: &Data) -> (Summary, Summary) {
        (Summary::exact(non_zeros(&self.optimum)), Summary::exact(data.test_error(&self.optimum).unwrap_or(f64::NAN)))
    }
}

fn prepare(settings: &Settings<'_>, report: &mut Report) -> Result<Data> {
    let mut data = match &settings.files {
        Some(files) => files.read(true, settings.seed, report)?,
        None => {
            let (train, test) = (settings.size(STEPS), settings.size(2000));
            let (all, order) = (generate::digits(train + test, settings.seed)?, Vec::from_iter(0..train + test));
            Data::own("generated 6s and 7s", all.select(&order[..train])?, Some(all.select(&order[train..])?), report)
        }
    };
    let (columns, side) = (data.train.columns(), Gallery::side(data.train.columns()));
    if columns > MOST_PIXELS {
        report.notes.push(format!("With over {MOST_PIXELS} columns the weights are not drawn."));
        data = data.compacted(report)?;
    } else if side * side != columns {
        report.notes.push(format!("The pictures show the weights in lines of {side}, with the last line padded."));
    }
    let length = RowSizes::of(&data.train).mean_squared_norm.sqrt();
    let factor = (MNIST_LENGTH / length).log2().round().exp2();
    if factor != 1.0 {
        report
            .notes
            .push(format!("Features are multiplied by {}, to the size of MNIST's raw pixels.", rounded(factor)));
    }
    report.weights = (columns <= MOST_PIXELS).then(Gallery::default);
    data.scaled(|_| factor)?.with_test(settings.seed, report)
}

pub(super) fn run(settings: &Settings<'_>, report: &mut Report) -> Result<()> {
    let data = prepare(settings, report)?;
    let steps = settings.size((STEPS * MOST_PIXELS / data.train.columns()).clamp(100, STEPS));
    // A prime count, so that the stops fall on every phase of the truncation's period.
    let (stops, runs) = (checkpoints(steps, 97, false), settings.runs(20));
    let sampler = Sampler::shuffled(data.train.rows(), 1, settings.seed)?;
    let mut outcomes = Vec::new();
    for lambda in LAMBDAS {
        settings.progress.begin(&format!("λ = {lambda}"), LEARNERS.len() * runs);
        let task = Task::new(&data.train, &StandardLoss::Logistic, lambda, 0.0)?;
        let passes = |&(_, learner): &(&str, Learner)| {
            let pass = |run| learner.pass(&task, &stops, sampler.clone().trial(run as u64));
            parallel::map(0..runs, |run| pass(run).inspect(|_| settings.progress.advance())).into_iter().collect()
        };
        let (optimum, passes) =
            rayon::join(|| task.solve(1e-4), || parallel::map(&LEARNERS, passes).into_iter().collect::<Result<_>>());
        outcomes.push(Outcome { lambda, passes: passes?, optimum: optimum?.noted(report).weights });
    }
    let title = format!("ℓ₁-logistic regression after {steps} steps");
    report.tables.push(Table { title, runs, rows: outcomes.iter().flat_map(|outcome| rows(outcome, &data)).collect() });
    conclude(&outcomes, &data, report);
    draw(&outcomes, &data, &stops, report);
    Ok(())
}

fn rows(outcome: &Outcome, data: &Data) -> Vec<Row> {
    let row = |name: &str, [last, average]: [(Summary, Summary); 2]| {
        let row = Row::default().cell("lambda", outcome.lambda, outcome.lambda.to_string()).text("method", name);
        let row = row.summary("non_zeros", last.0).summary("test_error_percent", last.1);
        row.summary("averaged_non_zeros", average.0).summary("averaged_error_percent", average.1)
    };
    let learners =
        LEARNERS.iter().enumerate().map(|(k, (name, _))| row(name, [0, 1].map(|i| outcome.score(k, i, data))));
    learners.chain([row("batch optimum", [outcome.batch_score(data); 2])]).collect()
}

/// The paper's conclusions, each at every λ, and the figures at λ = 1.
fn conclude(outcomes: &[Outcome], data: &Data, report: &mut Report) {
    type Test<'a> = &'a dyn Fn(&Outcome, usize) -> (Verdict, f64, f64);
    let mut find = |claim: &str, unit: &str, test: Test<'_>| {
        let verdict = |outcome: &Outcome| RIVALS.map(|rival| test(outcome, rival).0).into_iter().min();
        let verdicts: Vec<Verdict> = outcomes.iter().filter_map(verdict).collect();
        let held = verdicts.iter().filter(|&&verdict| verdict == Verdict::Reproduced).count();
        let (_, ours, theirs) = test(&outcomes[2], 1);
        let (ours, theirs, all) = (rounded(ours), rounded(theirs), verdicts.len());
        let measured = format!("at {held} of {all} λ; at λ = 1, {ours} against TG's {theirs} {unit}");
        report.find(claim, verdicts.into_iter().min().unwrap_or(Verdict::Unclear), measured);
    };
    find("RDA is sparser than SGD and TG", "non-zeros", &|outcome, rival| {
        let [ours, theirs] = [RDA, rival].map(|learner| outcome.score(learner, 0, data).0);
        (Verdict::lower(ours, theirs), ours.mean, theirs.mean)
    });
    find("RDA's pattern of zeros is nearest the batch optimum's", "differences", &|outcome, rival| {
        let differences = |pass: &Pass| {
            pass.weights[0].iter().zip(&outcome.optimum).filter(|&(&w, &best)| (w == 0.0) != (best == 0.0)).count()
                as f64
        };
        let [ours, theirs] = [RDA, rival].map(|learner| Summary::of(outcome.passes[learner].iter().map(differences)));
        (Verdict::lower(ours, theirs), ours.mean, theirs.mean)
    });
    find("RDA's test error varies less between permutations", "points", &|outcome, rival| {
        let [ours, theirs] = [RDA, rival].map(|learner| outcome.score(learner, 0, data).1);
        (Verdict::tested(ours.spread < theirs.spread, ours.spread_p_value(theirs)), ours.spread, theirs.spread)
    });
}

fn draw(outcomes: &[Outcome], data: &Data, stops: &[usize], report: &mut Report) {
    let mut add = |name: String, title: String, x: Axis, y: &str, points: &dyn Fn(usize) -> Vec<(f64, f64)>, batch| {
        let learner = |(k, (name, _)): (usize, &(&str, Learner))| Series {
            label: (*name).into(),
            points: points(k),
            dashed: false,
        };
        let batch = Series { label: "batch optimum".into(), points: batch, dashed: true };
        let series = LEARNERS.iter().enumerate().map(learner).chain([batch]).collect();
        let chart = Chart { title, x, y: Axis::new(y, Scale::Linear), series };
        report.charts.push(Figure { name, chart, ceiling: f64::INFINITY });
    };
    // Figure 2.
    for outcome in [&outcomes[1], &outcomes[3]] {
        let over_time = |counts: &[f64]| stops.iter().map(|&stop| stop as f64).zip(counts.iter().copied()).collect();
        add(
            format!("non-zeros-{}", outcome.lambda),
            format!("Non-zero weights along one permutation, λ = {}", outcome.lambda),
            Axis::new("step", Scale::Linear),
            "non-zeros",
            &|learner| over_time(&outcome.passes[learner][0].non_zeros_over_time),
            over_time(&vec![non_zeros(&outcome.optimum); stops.len()]),
        );
    }
    // Figure 3.
    for (iterate, name) in ["last", "averaged"].into_iter().enumerate() {
        let point = |(non_zeros, error): (Summary, Summary)| (non_zeros.mean, error.mean);
        add(
            format!("trade-off-{name}"),
            format!("Error against sparsity for λ from 10 to 0.01, {name} iterate"),
            Axis::new("non-zeros", Scale::Linear),
            "test error, %",
            &|learner| outcomes.iter().map(|outcome| point(outcome.score(learner, iterate, data))).collect(),
            outcomes.iter().map(|outcome| point(outcome.batch_score(data))).collect(),
        );
    }
    // Figure 1.
    if let Some(gallery) = &mut report.weights {
        let names = PICTURED.map(|learner| LEARNERS[learner].0);
        let averages = ["SGD, averaged", "TG, averaged", "RDA, averaged"];
        gallery.title = "Weights: grey is 0, light is positive, dark is negative".into();
        gallery.columns = [&names[..], &["batch optimum"], &averages].concat().into_iter().map(String::from).collect();
        for Outcome { lambda, passes, optimum } in outcomes {
            let [last, average] = [0, 1].map(|i| PICTURED.map(|learner| passes[learner][0].weights[i].clone()));
            gallery.rows.push((format!("λ = {lambda}"), [&last[..], std::slice::from_ref(optimum), &average].concat()));
        }
    }
}
