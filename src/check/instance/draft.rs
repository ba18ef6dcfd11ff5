//! The parts of a random instance that all papers share: data, loss, domain, start and sampling.

use super::genome::rounded;
use super::{CUSTOM_LOSS, Genome, Instance, Problem, Region, Run, Sampling, Terms, round_down};
use crate::data::Dataset;
use crate::problem::constants::{RowSizes, Spectrum};
use crate::problem::{Loss, StandardLoss};
use crate::solver::method::Method;
use crate::vector;

const MOST_COLUMNS: usize = 6;
const MOST_ROWS: usize = 8;

/// A user's own loss, to stand in for the standard ones.
pub(in crate::check) type Custom<'a> = Option<&'a dyn Loss<f64>>;

/// What a claim asks of the loss.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::check) enum Needs {
    Any,
    Smooth,
    Exactly(StandardLoss),
}

/// An instance in the making, with the constants that its parameters are chosen from.
pub(in crate::check) struct Draft<'a> {
    pub(in crate::check) genome: &'a mut Genome,
    pub(in crate::check) data: Dataset<f64>,
    pub(in crate::check) sizes: RowSizes,
    pub(in crate::check) spectrum: Spectrum,
    pub(in crate::check) terms: Terms,
    pub(in crate::check) start: Option<Vec<f64>>,
    problem: Problem,
    standard: StandardLoss,
    custom: Custom<'a>,
}

impl<'a> Draft<'a> {
    /// Draws the data and the loss. `None` if the user's `custom` loss does not meet the `needs`.
    pub(in crate::check) fn new(genome: &'a mut Genome, custom: Custom<'a>, needs: Needs) -> Option<Self> {
        let standard = match (needs, custom) {
            (Needs::Exactly(_), Some(_)) => return None,
            (Needs::Smooth, Some(custom)) if custom.smoothness().is_none() => return None,
            (Needs::Exactly(loss), None) => loss,
            (Needs::Smooth, _) => {
                genome.pick("loss", &[StandardLoss::Squared, StandardLoss::Logistic, StandardLoss::SmoothedHinge])
            }
            (Needs::Any, _) => genome.pick("loss", &StandardLoss::ALL),
        };
        let margin = (custom.is_none() && standard == StandardLoss::HINGE).then(|| genome.scale("margin", -3.0, 5.0));
        let mut rows = random_rows(genome);
        let mut targets = random_targets(genome, &rows, custom.unwrap_or(&standard).is_classifier());
        if needs == Needs::Exactly(StandardLoss::Logistic) {
            // With no penalty the optimum exists only if no direction separates the classes.
            rows.truncate(MOST_ROWS / 2);
            targets.truncate(rows.len());
            let copies = (0..rows.len())
                .flat_map(|i| std::iter::repeat_n(i, 1 + genome.index("copies", i, 3)))
                .collect::<Vec<_>>();
            for i in copies {
                rows.push(rows[i].clone());
                targets.push(-targets[i]);
            }
        }
        let loss = if custom.is_some() { CUSTOM_LOSS.to_owned() } else { standard.to_string() };
        let problem = Problem { rows, targets, sparse: genome.chance("storage", 0.5), loss, margin };
        let data = problem.dataset().ok()?;
        let (sizes, spectrum) = (RowSizes::of(&data), Spectrum::of(&data));
        let standard = margin.map_or(standard, StandardLoss::Hinge);
        Some(Self { genome, data, sizes, spectrum, terms: Terms::default(), start: None, problem, standard, custom })
    }

    pub(in crate::check) fn loss(&self) -> &dyn Loss<f64> {
        self.custom.unwrap_or(&self.standard)
    }

    pub(in crate::check) fn dimension(&self) -> usize {
        self.data.columns()
    }

    /// The largest curvature of one row's loss; for a kink, that of a loss with smoothness 1.
    pub(in crate::check) fn row_curvature(&self) -> f64 {
        self.loss().smoothness().unwrap_or(1.0) * self.sizes.largest_squared_norm
    }

    /// A weight for a norm, on the scale of the gradients.
    pub(in crate::check) fn norm_weight(&mut self) -> f64 {
        self.genome.scale("norm weight", -8.0, 2.0) * self.sizes.largest_entry.log2().round().exp2()
    }

    /// A weight for an ℓ₂² term, from 2^`low` to 2^`high` times the rows' curvature.
    pub(in crate::check) fn ridge(&mut self, name: &'static str, low: f64, high: f64) -> f64 {
        self.genome.scale(name, low, high) * self.row_curvature().log2().ceil().exp2()
    }

    /// 1 half of the time, and otherwise up to 4: how far a constant is from its tightest value.
    pub(in crate::check) fn looseness(&mut self, name: &'static str) -> f64 {
        self.genome.scale(name, -2.0, 2.0).max(1.0)
    }

    /// Adds an ℓ₁ term half of the time.
    pub(in crate::check) fn maybe_l1(&mut self) {
        if self.genome.chance("regulariser", 0.5) {
            self.terms.l1 = self.norm_weight();
        }
    }

    /// Constrains the weights to a ball, or to a box that need not contain 0.
    pub(in crate::check) fn constrain(&mut self) {
        let size = self.genome.scale("domain size", -3.0, 3.0);
        self.terms.domain = Some(match self.genome.index("domain shape", 0, 4) {
            0 => Region::Box { lower: -size, upper: size },
            1 => Region::Box { lower: size * self.genome.signed("box", 0) / 2.0, upper: size },
            _ => Region::Ball { radius: size },
        });
    }

    /// Draws a starting point in the domain, with entries up to 2^`reach`. A quarter stay unset.
    pub(in crate::check) fn scatter_start(&mut self, reach: f64) {
        if !self.genome.chance("start", 0.75) {
            return;
        }
        let scale = self.genome.scale("start scale", -2.0, reach);
        let mut start: Vec<f64> = (0..self.dimension()).map(|j| scale * self.genome.entry("start entry", j)).collect();
        match self.terms.domain {
            Some(Region::Box { lower, upper }) => start.iter_mut().for_each(|x| *x = x.clamp(lower, upper)),
            Some(Region::Ball { radius }) if vector::norm(&start) > radius => {
                let shrink = round_down(radius / vector::norm(&start));
                start.iter_mut().for_each(|x| *x = rounded(*x * shrink, 12, f64::trunc));
            }
            _ => {}
        }
        self.start = Some(start);
    }

    pub(in crate::check) fn independent(&mut self) -> Sampling {
        Sampling::Independent { batch: self.genome.pick("batch", &[1, 1, 2, 4]), seed: self.genome.sampling_seed() }
    }

    /// Sampling and a horizon for a claim in expectation: exact gradients, paths few enough to
    /// enumerate, or long runs for trials.
    pub(in crate::check) fn unbiased(&mut self, most_steps: usize) -> (Sampling, usize) {
        match self.genome.index("sampling", 0, 4) {
            0 => (Sampling::Full, self.genome.count("horizon", 2 * most_steps)),
            1 => self.enumerable(256),
            _ => (self.independent(), 12 + self.genome.count("horizon", most_steps - 12)),
        }
    }

    /// Single samples, for as many steps as keep the number of paths within `most_paths`.
    pub(in crate::check) fn enumerable(&mut self, most_paths: usize) -> (Sampling, usize) {
        let most_steps = most_paths.ilog(self.data.rows().max(2)) as usize;
        (Sampling::Independent { batch: 1, seed: 0 }, 1 + self.genome.index("horizon", 0, most_steps))
    }

    /// Batches small enough that a checker can try every one that could come next.
    pub(in crate::check) fn forkable(&mut self, most_steps: usize) -> (Sampling, usize) {
        let batch = self.genome.pick("batch", &[1, 1, 2]);
        (Sampling::Independent { batch, seed: self.genome.sampling_seed() }, self.genome.count("horizon", most_steps))
    }

    /// Any sequence of rows, for a claim about every run.
    pub(in crate::check) fn arbitrary(&mut self, most_steps: usize) -> (Sampling, usize) {
        let (steps, n) = (self.genome.count("horizon", most_steps), self.data.rows());
        let sampling = match self.genome.index("sampling", 0, 6) {
            0 => Sampling::Full,
            1 => Sampling::Adversary,
            2 => {
                let period = self.genome.count("period", 32).min(steps);
                Sampling::Recorded((0..period).map(|t| vec![self.genome.index("sample", t, n)]).collect())
            }
            3 => Sampling::Shuffled { batch: self.genome.pick("batch", &[1, 2]), seed: self.genome.sampling_seed() },
            _ => self.independent(),
        };
        (sampling, steps)
    }

    pub(in crate::check) fn finish(self, solver: Method, (sampling, steps): (Sampling, usize)) -> Instance {
        Instance {
            problem: self.problem,
            penalty: self.terms,
            run: Run { solver, start: self.start, sampling, steps, goal: None },
        }
    }
}

/// Columns shrink geometrically to set the conditioning, and entries drop out to set the sparsity.
fn random_rows(genome: &mut Genome) -> Vec<Vec<f64>> {
    let (d, n) = (1 + genome.index("dimension", 0, MOST_COLUMNS), 1 + genome.index("rows", 0, MOST_ROWS));
    let scale = genome.pick("scale", &[1.0, 0.5, 2.0, 0.25]);
    let (octaves, sparsity) = (6.0 * genome.gene("conditioning", 0), 0.7 * genome.gene("sparsity", 0));
    let mut entry = |i: usize, j: usize| {
        let (cell, column) = (i * MOST_COLUMNS + j, (-octaves * j as f64 / d as f64).round().exp2());
        let value = genome.entry("entry", cell) * scale * column;
        match cell {
            // One sizeable entry keeps every constant above 0.
            0 => scale * (1.0 + value.abs() / scale) / 2.0,
            _ if genome.gene("mask", cell) >= 1.0 - sparsity => 0.0,
            _ => value,
        }
    };
    (0..n).map(|i| (0..d).map(|j| entry(i, j)).collect()).collect()
}

/// A linear signal plus noise, or its sign.
fn random_targets(genome: &mut Genome, rows: &[Vec<f64>], classes: bool) -> Vec<f64> {
    let truth: Vec<f64> = (0..rows[0].len()).map(|j| genome.signed("truth", j)).collect();
    let noise = genome.pick("noise", &[1.0, 0.0, 0.125, 4.0]);
    let mut target = |i: usize| {
        let value = vector::dot(&rows[i], &truth) + noise * genome.entry("disturbance", i);
        if classes { 1_f64.copysign(value) } else { rounded(value, 12, f64::round) }
    };
    (0..rows.len()).map(&mut target).collect()
}
