//! Tunes and runs several methods on one problem, each with the same budget.

use super::Settings;
use super::task::Task;
use crate::problem::Sampler;
use crate::tuned::Stepper;
use crate::{Error, Result, parallel};

pub(super) type Solver<'a> = Box<dyn Stepper<f64> + 'a>;
pub(super) type Measure<'a> = &'a (dyn Fn(&[f64]) -> Result<f64> + Sync);

/// Every tuned method tries this many values on its grid, and two more beside the best.
const GRID: usize = 7;
/// Each value gets one pilot run for so many measured runs, on random streams that those never use.
const RUNS_PER_PILOT: usize = 8;
const MOST_PILOTS: usize = 5;
/// A run has diverged if its error ends above this many times the objective at w = 0.
const RUNAWAY: f64 = 10.0;

/// How a method's one free parameter gets its value.
pub(super) enum Choice {
    /// It has none.
    Nothing,
    Fixed(f64),
    /// The best of the paper's own list.
    Among(&'static [f64]),
    /// The best of a geometric grid around `centre`.
    Tuned {
        centre: f64,
        ratio: f64,
    },
}

impl Choice {
    /// Three powers of ten to either side of `centre`.
    pub(super) fn around(centre: f64) -> Self {
        Self::Tuned { centre, ratio: 10.0 }
    }

    fn candidates(&self) -> usize {
        match self {
            Self::Nothing | Self::Fixed(_) => 0,
            Self::Among(values) => values.len(),
            Self::Tuned { .. } => GRID + 2,
        }
    }
}

/// What a method's steps draw, and how many it gets for each step of the race.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    pub(super) population: usize,
    pub(super) batch: usize,
    pub(super) rate: f64,
}

pub(super) struct Entrant<'a> {
    name: &'static str,
    symbol: &'static str,
    choice: Choice,
    /// `None` for one step on the race's batch.
    pace: Option<Pace>,
    averaged: bool,
    build: Box<dyn Fn(f64) -> Result<Solver<'a>> + Sync + 'a>,
}

impl<'a> Entrant<'a> {
    /// `build` makes the solver from a value of the parameter called `symbol`.
    pub(super) fn new(
        name: &'static str,
        symbol: &'static str,
        choice: Choice,
        build: impl Fn(f64) -> Result<Solver<'a>> + Sync + 'a,
    ) -> Self {
        Self { name, symbol, choice, pace: None, averaged: false, build: Box::new(build) }
    }

    /// Judged by its averaged iterate.
    pub(super) fn averaged(self) -> Self {
        Self { averaged: true, ..self }
    }

    pub(super) fn paced(self, pace: Pace) -> Self {
        Self { pace: Some(pace), ..self }
    }
}

pub(super) fn boxed<'a>(solver: impl Stepper<f64> + 'a) -> Solver<'a> {
    Box::new(solver)
}

pub(super) struct Race<'a> {
    pub(super) title: String,
    /// The shape of the data.
    rows: usize,
    columns: usize,
    batch: usize,
    /// The steps after which the error is measured, rising to the budget.
    pub(super) checkpoints: Vec<usize>,
    pub(super) runs: usize,
    /// The error of a point. Tuning minimises its last value.
    error: Measure<'a>,
    pub(super) start_error: f64,
    runaway: f64,
}

/// One run at the checkpoints. From an overflow on, its error is infinite.
pub(super) struct Run {
    pub(super) errors: Vec<f64>,
    pub(super) non_zeros: Vec<usize>,
    /// The output, unless it overflowed.
    pub(super) weights: Option<Vec<f64>>,
    pub(super) diverged: bool,
}

impl Run {
    pub(super) fn final_error(&self) -> f64 {
        self.errors.last().copied().unwrap_or(f64::INFINITY)
    }
}

/// An entrant's measured runs.
pub(super) struct Standing {
    pub(super) name: &'static str,
    pub(super) symbol: &'static str,
    pub(super) value: f64,
    /// Whether the value is the paper's, or the best of the paper's list.
    pub(super) as_printed: bool,
    /// Whether tuning chose the least or the greatest value that it tried.
    pub(super) at_edge: bool,
    pub(super) runs: Vec<Run>,
}

/// `count` steps up to `budget`, evenly spaced, or evenly on a log axis.
pub(super) fn checkpoints(budget: usize, count: usize, logarithmic: bool) -> Vec<usize> {
    let place = |share: f64| if logarithmic { (budget as f64).powf(share) } else { budget as f64 * share };
    let mut steps: Vec<usize> = (1..=count).map(|k| (place(k as f64 / count as f64).round() as usize).max(1)).collect();
    steps.dedup();
    steps
}

/// Takes `steps` steps, handing over many batches at once so that a tuned solver can fetch rows early.
pub(super) fn advance(solver: &mut Solver<'_>, sampler: &mut Sampler, steps: usize) -> Result<()> {
    const AT_ONCE: usize = 1024;
    let mut rows = Vec::new();
    for first in (0..steps).step_by(AT_ONCE) {
        let batches = AT_ONCE.min(steps - first);
        rows.clear();
        (0..batches).for_each(|_| rows.extend(sampler.draw()));
        solver.steps(&rows, rows.len() / batches)?;
    }
    Ok(())
}

impl<'a> Race<'a> {
    pub(super) fn new(
        title: String,
        task: &Task<'_>,
        batch: usize,
        checkpoints: Vec<usize>,
        runs: usize,
        error: Measure<'a>,
    ) -> Result<Self> {
        let (rows, columns) = (task.risk.data.rows(), task.risk.dimension());
        let start = &vec![0.0; columns];
        let (start_error, runaway) = (error(start)?, RUNAWAY * task.value(start)?);
        Ok(Self { title, rows, columns, batch, checkpoints, runs, error, start_error, runaway })
    }

    pub(super) fn run(&self, entrants: &[Entrant<'_>], settings: &Settings<'_>) -> Result<Vec<Standing>> {
        settings.progress.begin(
            &self.title,
            entrants.iter().map(|entrant| entrant.choice.candidates() * self.pilots() + self.runs).sum(),
        );
        let standing = |entrant: &Entrant<'_>| {
            let (value, at_edge) = self.tune(entrant, settings)?;
            let run = |index| self.once(entrant, value, index, &self.checkpoints, settings);
            let runs = parallel::map(0..self.runs, run).into_iter().collect::<Result<_>>()?;
            let as_printed = matches!(entrant.choice, Choice::Fixed(_) | Choice::Among(_));
            Ok(Standing { name: entrant.name, symbol: entrant.symbol, value, as_printed, at_edge, runs })
        };
        parallel::map(entrants, standing).into_iter().collect()
    }

    fn pilots(&self) -> usize {
        self.runs.div_ceil(RUNS_PER_PILOT).min(MOST_PILOTS)
    }

    /// The best value of the entrant's parameter, and whether it lies at the edge of those tried.
    fn tune(&self, entrant: &Entrant<'_>, settings: &Settings<'_>) -> Result<(f64, bool)> {
        let stops = checkpoints(self.checkpoints.last().copied().unwrap_or(1), 4, false);
        // Earlier errors settle a tie between runs that reach the optimum.
        let pilot = |&value: &f64| {
            let mut score = (0.0, 0.0);
            for stream in self.runs..self.runs + self.pilots() {
                let run = self.once(entrant, value, stream, &stops, settings)?;
                score.0 += run.final_error();
                score.1 += run.errors.iter().map(|error| error.ln()).sum::<f64>();
            }
            Ok((score, value))
        };
        let pilots = |values: &[f64]| parallel::map(values, pilot).into_iter().collect::<Result<Vec<_>>>();
        let best = |tried: &[((f64, f64), f64)]| {
            let order = |a: &(f64, f64), b: &(f64, f64)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1));
            tried.iter().min_by(|a, b| order(&a.0, &b.0)).map_or(f64::NAN, |&(_, value)| value)
        };
        let tried = match entrant.choice {
            Choice::Nothing => return Ok((f64::NAN, false)),
            Choice::Fixed(value) => return Ok((value, false)),
            Choice::Among(values) => pilots(values)?,
            Choice::Tuned { centre, ratio } => {
                let grid: [f64; GRID] = std::array::from_fn(|k| centre * ratio.powi(k as i32 - GRID as i32 / 2));
                let coarse = pilots(&grid)?;
                let fine = pilots(&[best(&coarse) / ratio.sqrt(), best(&coarse) * ratio.sqrt()])?;
                [coarse, fine].concat()
            }
        };
        let value = best(&tried);
        Ok((value, tried.iter().all(|other| other.1 <= value) || tried.iter().all(|other| other.1 >= value)))
    }

    fn once(
        &self,
        entrant: &Entrant<'_>,
        value: f64,
        stream: usize,
        stops: &[usize],
        settings: &Settings<'_>,
    ) -> Result<Run> {
        let pace = entrant.pace.unwrap_or(Pace { population: self.rows, batch: self.batch, rate: 1.0 });
        let mut sampler = Sampler::independent(pace.population, pace.batch, settings.seed)?.trial(stream as u64);
        let mut solver = (entrant.build)(value)?;
        let mut run = Run { errors: Vec::new(), non_zeros: Vec::new(), weights: None, diverged: false };
        let (mut taken, mut output) = (0, Vec::new());
        for &stop in stops {
            let due = (stop as f64 * pace.rate).round() as usize;
            match advance(&mut solver, &mut sampler, due - taken) {
                Err(Error::Diverged { .. }) => break,
                other => other?,
            }
            taken = due;
            if entrant.averaged { solver.average() } else { solver.iterate() }.clone_into(&mut output);
            let error = (self.error)(&output)?;
            if !error.is_finite() {
                break;
            }
            run.errors.push(error);
            run.non_zeros.push(output.iter().filter(|&&w| w != 0.0).count());
        }
        run.errors.resize(stops.len(), f64::INFINITY);
        run.non_zeros.resize(stops.len(), self.columns);
        run.weights = run.final_error().is_finite().then_some(output);
        run.diverged = run.final_error() > self.runaway;
        settings.progress.advance();
        Ok(run)
    }
}
