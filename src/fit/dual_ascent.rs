//! The tuned twin of [`ProxSdca`](crate::solver::finite_sum::ProxSdca), with an intercept and acceleration.
//!
//! A step costs O(non-zeros), and the state is in `f64` whatever the data's type. Each pass works on
//! φ(w) + (κ/2)‖w − c‖² + (κ_b/2)(b − c_b)², which is strongly convex even with a free intercept b
//! or l2 = 0. Between passes the centre c moves to the new point, or beyond it: the accelerated
//! proximal point method. With κ = 0 and no intercept this is Prox-SDCA itself, except that the logistic
//! loss takes a nearly exact step where the reference takes a cautious one, and that stiff rows get extra steps.

use rand::seq::SliceRandom;

use super::logistic_step::logistic_share;
use crate::Real;
use crate::fit::objective::Objective;
use crate::problem::{Loss, Regulariser, StandardLoss, prefetch};
use crate::random::{Stream, stream};
use crate::solver::finite_sum::ascend;
use crate::vector::{self, soft_threshold};

/// A pass estimates the logistic loss and its gap from one step in this many, which is a power of 2.
const ESTIMATE_EVERY: usize = 8;

/// The centre moves once the mean inner gap of a pass is within this many times (κ/2)‖w − c‖².
const INNER_ERROR: f64 = 5.0;

/// A row is stiff once q times the curvature of its loss exceeds this.
const STIFF: f64 = 2.0;
/// After a pass, the stiff rows get at most this many times n steps, in at most this many rounds.
const EXTRA_PASSES: usize = 4;
const MOST_REVISITS: usize = 100;
/// They need no more once their part of the gap is this share of the pass's whole gap.
const REVISITED_GAP: f64 = 0.12;
/// Once a round gains this share of the last one's gain, steps overshoot by this factor. Any below 2 still ascends.
const SLOW_DECAY: f64 = 0.3;
const OVER_RELAXATION: f64 = 1.7;

/// Rows with up to this many entries in all stay in the cache.
const CACHED_ENTRIES: usize = 1 << 19;
/// The most entries and rows in a block of neighbours, and the number of blocks whose rows are mixed.
const BLOCK_ENTRIES: usize = 2048;
const BLOCK_ROWS: usize = 32;
const MIXED_BLOCKS: usize = 64;

/// What a step needs of its row, side by side so that it is one cache miss.
#[derive(Clone, Copy)]
struct Cell {
    slope: f64,
    target: f64,
    /// q = ‖xᵢ‖²/(n(l2 + κ)) + 1/(nκ_b), or NaN until the row's first visit.
    stiffness: f64,
}

impl Cell {
    /// Whether the slope is held more by the other rows than by its own loss, and so needs many steps.
    fn is_stiff(&self, loss: StandardLoss) -> bool {
        let share = self.slope.abs();
        match loss {
            StandardLoss::Squared => false,
            StandardLoss::Logistic => self.stiffness * share * (1.0 - share) > STIFF,
            StandardLoss::SmoothedHinge => share > 0.0 && share < 1.0 && self.stiffness > STIFF,
            StandardLoss::Hinge(_) => share > 0.0 && share < 1.0,
        }
    }
}

/// Rough means over a pass. They say when a certificate is worth its cost, and certify nothing.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Estimate {
    pub(crate) value: f64,
    pub(crate) gap: f64,
    /// For the hinge, the part of the gap that was left on the margin after the extra steps.
    pub(crate) settled: Option<f64>,
}

/// Means over the rows of one visit.
#[derive(Clone, Copy, Default)]
struct Visit {
    loss: f64,
    gap: f64,
    /// Σ q(Δu)², about twice the gain of the dual.
    gain: f64,
}

pub(crate) struct DualAscent<'a, T> {
    objective: Objective<'a, T>,
    kappa: f64,
    /// 1/κ_b, or 0 without an intercept.
    intercept_step: f64,
    cells: Vec<Cell>,
    /// (κc − Xᵀu/n)/(l2 + κ), which soft-thresholds to w; then the intercept itself.
    z: Vec<f64>,
    centre: Vec<f64>,
    /// The weights after the last pass, and when the centre last moved.
    w: Vec<f64>,
    previous: Vec<f64>,
    /// Moves of the centre since the momentum was last dropped.
    run: usize,
    order: Vec<usize>,
    rng: Stream,
    /// ω, by which the extra steps overshoot.
    relaxation: f64,
    /// ψ(w).
    penalty: f64,
    work: f64,
}

impl<'a, T: Real> DualAscent<'a, T> {
    /// Starts at u = 0 with the centre at `start`. Needs l2 + κ > 0.
    pub(crate) fn new(objective: Objective<'a, T>, kappa: f64, start: &[f64], seed: u64) -> Self {
        let (n, sigma) = (objective.data.rows(), objective.penalty.l2 + kappa);
        // Zeros that are never written cost no memory, and with κ = 0 only the intercept has a centre.
        let scaled = |factor: f64| {
            let (mut scaled, features) = (vec![0.0; start.len()], objective.features());
            for (j, &w) in start.iter().enumerate().skip(if kappa > 0.0 { 0 } else { features }) {
                scaled[j] = if j < features { factor * w } else { w };
            }
            scaled
        };
        // The intercept acts as a feature a quarter as heavy as a typical row, or one that makes q = ¼.
        let heaviness = || 0.25 * (objective.typical_squared_norm() / sigma).max(n as f64);
        Self {
            objective,
            kappa,
            intercept_step: if objective.penalty.intercept { heaviness() } else { 0.0 },
            cells: (0..n).map(|i| Cell { slope: 0.0, target: objective.target(i), stiffness: f64::NAN }).collect(),
            z: scaled(kappa / sigma),
            centre: scaled(1.0),
            w: start.to_vec(),
            previous: scaled(1.0),
            run: 0,
            order: (0..n).collect(),
            rng: stream(seed, 0),
            relaxation: 1.0,
            penalty: 0.0,
            work: 0.0,
        }
    }

    /// The κ at which one pass cuts the inner error by a constant factor, or 0 if l2 does that alone.
    pub(crate) fn suitable_kappa(objective: &Objective<'_, T>) -> f64 {
        let needed = objective.curvature() * objective.typical_squared_norm() / objective.data.rows() as f64;
        match objective.penalty.l2 {
            l2 if l2 > 0.0 && needed <= 8.0 * l2 => 0.0,
            _ if needed.is_normal() => needed * 0.5,
            _ => 1.0,
        }
    }

    /// Whether the rows that hold the weights are about as few as the columns, as in wide or nearly separable data. The
    /// dual is then well conditioned however small l2 is. It tries a pass, and stops as soon as it finds too many.
    pub(crate) fn has_few_stiff_rows(objective: Objective<'a, T>, seed: u64) -> bool {
        let (n, most) = (objective.data.rows(), 2 * objective.data.columns());
        if n <= most || objective.loss == StandardLoss::Squared {
            return n <= most;
        }
        let mut trial = Self::new(objective, 0.0, &vec![0.0; objective.data.columns()], seed);
        let (mut order, mut stiff) = (std::mem::take(&mut trial.order), 0);
        trial.shuffle(&mut order);
        order.chunks(256).all(|rows| {
            trial.visit(rows, 1.0);
            stiff += rows.iter().filter(|&&i| trial.cells[i].is_stiff(objective.loss)).count();
            stiff <= most
        })
    }

    /// One pass in a new random order, and then extra steps, which stop short of what `tolerance` does not need.
    pub(crate) fn pass(&mut self, tolerance: f64) -> Estimate {
        let mut order = std::mem::take(&mut self.order);
        self.shuffle(&mut order);
        let Visit { loss, gap, .. } = self.visit(&order, 1.0);
        let enough = 0.2 * tolerance * (loss + self.penalty);
        let settled = self.revisit(&order, enough.max(REVISITED_GAP * gap));
        self.order = order;
        self.finish_pass(gap);
        self.penalty = self.objective.penalty.value(&self.w);
        let tells_the_end = self.kappa == 0.0 && !self.objective.is_smooth();
        Estimate { value: loss + self.penalty, gap, settled: settled.filter(|_| tells_the_end) }
    }

    /// The steps so far, over n.
    pub(crate) fn work(&self) -> f64 {
        self.work
    }

    pub(crate) fn weights(&self) -> &[f64] {
        &self.w
    }

    pub(crate) fn slopes(&self) -> Vec<f64> {
        self.cells.iter().map(|cell| cell.slope).collect()
    }

    /// Puts the rows in a new random order. On large data it deals out blocks of neighbours and then mixes the rows of
    /// each few blocks, since a jump to another page of memory costs as much as a short row's step.
    fn shuffle(&mut self, order: &mut Vec<usize>) {
        let (n, stored) = (order.len(), self.objective.data.stored());
        let block = if stored > CACHED_ENTRIES { (BLOCK_ENTRIES / stored.div_ceil(n)).min(BLOCK_ROWS) } else { 1 };
        if block <= 1 {
            return order.shuffle(&mut self.rng);
        }
        let mut starts: Vec<usize> = (0..n).step_by(block).collect();
        starts.shuffle(&mut self.rng);
        order.clear();
        order.extend(starts.into_iter().flat_map(|start| start..n.min(start + block)));
        order.chunks_mut(MIXED_BLOCKS * block).for_each(|rows| rows.shuffle(&mut self.rng));
    }

    /// Most slopes settle at once, where the loss is flat or straight. Those of the stiff rows get more steps, until
    /// their part of the gap is small `enough`. Returns that part, if there were any such steps.
    fn revisit(&mut self, order: &[usize], enough: f64) -> Option<f64> {
        let loss = self.objective.loss;
        let mut stiff: Vec<usize> = order.iter().copied().filter(|&i| self.cells[i].is_stiff(loss)).collect();
        let (mut steps, mut last_gain, mut left) = (EXTRA_PASSES * order.len(), f64::INFINITY, None);
        for _ in 0..MOST_REVISITS {
            if stiff.is_empty() || stiff.len() > steps || left.is_some_and(|gap| gap <= enough) {
                break;
            }
            steps -= stiff.len();
            stiff.shuffle(&mut self.rng);
            let Visit { gap, gain, .. } = self.visit(&stiff, self.relaxation);
            if gain > SLOW_DECAY * last_gain {
                self.relaxation = OVER_RELAXATION;
            }
            (last_gain, left) = (gain, Some(gap * stiff.len() as f64 / order.len() as f64));
            stiff.retain(|&i| self.cells[i].is_stiff(loss));
        }
        left
    }

    /// One ascent step on each of `rows`, as if their stiffness were less by the factor `relaxation`.
    fn visit(&mut self, rows: &[usize], relaxation: f64) -> Visit {
        self.work += rows.len() as f64 / self.cells.len() as f64;
        let Self { objective, cells, z, .. } = self;
        let (loss, n, sigma) = (objective.loss, cells.len() as f64, objective.penalty.l2 + self.kappa);
        let (threshold, step, intercept_step) =
            (objective.penalty.l1 / sigma, 1.0 / (n * sigma), self.intercept_step / n);
        let (z, last) = z.split_at_mut(objective.features());
        let mut intercept = last.first().copied().unwrap_or(0.0);
        let mut sums = Visit::default();
        // Only the logistic loss is dear to evaluate.
        let skipped = if loss == StandardLoss::Logistic { ESTIMATE_EVERY - 1 } else { 0 };
        let is_far = rows.len() as f64 * objective.data.stored() as f64 / n > 0.5 * CACHED_ENTRIES as f64;
        for (t, &i) in rows.iter().enumerate() {
            if is_far {
                prefetch::upcoming(objective.data, cells, &rows[t..], t);
            }
            let (x, cell) = (objective.features_of(i), &mut cells[i]);
            let next = objective.data.row(*rows.get(t + 1).unwrap_or(&i));
            let p = if threshold > 0.0 {
                x.reduce_fetching(z, |x, z| x * soft_threshold(z, threshold), next)
            } else {
                x.reduce_fetching(z, |x, z| x * z, next)
            };
            let (p, u, y) = (p + intercept, cell.slope, cell.target);
            if cell.stiffness.is_nan() {
                cell.stiffness = x.squared_norm_f64() * step + intercept_step;
            }
            let q = cell.stiffness / relaxation;
            cell.slope = match loss {
                StandardLoss::Logistic => -y * logistic_share(-y * u, y * p, q),
                _ => ascend(loss, u, p, y, q),
            };
            x.add_fetching((u - cell.slope) * step, z, next);
            intercept += (u - cell.slope) * intercept_step;
            sums.gain += cell.stiffness * (u - cell.slope).powi(2);
            if t & skipped == 0 {
                let value = loss.value(p, y);
                sums.loss += value;
                sums.gap += value + loss.conjugate(u, y) - u * p;
            }
        }
        last.fill(intercept);
        let count = rows.len().div_ceil(skipped + 1) as f64;
        Visit { loss: sums.loss / count, gap: sums.gap / count, ..sums }
    }

    /// Reads w from z, and moves the centre.
    fn finish_pass(&mut self, inner_gap: f64) {
        let Self { objective, w, previous, centre, z, .. } = self;
        let (features, sigma) = (objective.features(), objective.penalty.l2 + self.kappa);
        w.copy_from_slice(z);
        w[..features].iter_mut().for_each(|w| *w = soft_threshold(*w, objective.penalty.l1 / sigma));

        // Momentum magnifies the inner error, so the weights' centre waits until that is small beside the move.
        let moved = || 0.5 * self.kappa * vector::squared_distance(&w[..features], &centre[..features]);
        let mut momentum = 0.0;
        let is_ready = self.kappa > 0.0 && inner_gap <= INNER_ERROR * moved();
        if is_ready {
            let uphill = (0..features).map(|j| (centre[j] - w[j]) * (w[j] - previous[j])).sum::<f64>() > 0.0;
            self.run = if uphill { 0 } else { self.run + 1 };
            let (run, root) = (self.run as f64, (objective.penalty.l2 / sigma).sqrt());
            momentum = ((run - 1.0) / (run + 2.0)).clamp(0.0, (1.0 - root) / (1.0 + root));
        }
        for j in if is_ready { 0 } else { features }..w.len() {
            let next = w[j] + momentum * (w[j] - std::mem::replace(&mut previous[j], w[j]));
            z[j] += (next - centre[j]) * if j < features { self.kappa / sigma } else { 1.0 };
            centre[j] = next;
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use rand::RngExt;

    use super::*;
    use crate::data::Dataset;
    use crate::problem::ElasticNet;
    use crate::solver::finite_sum::ProxSdca;

    #[test]
    fn follows_the_reference_on_the_same_rows() {
        for (seed, loss) in (0..80).zip(StandardLoss::ALL.into_iter().cycle()) {
            let mut rng = stream(seed, 0);
            let (n, d) = (rng.random_range(1..12), rng.random_range(1..70));
            let values = (0..n * d).map(|_| f64::from(rng.random_bool(0.3)) * rng.random_range(-2.0..2.0)).collect();
            let dense = Dataset::dense(d, values, (0..n).map(|i| [1.0, -1.0][i % 2]).collect()).unwrap();
            // The two logistic steps are the same where no row is stiff.
            let least = if loss == StandardLoss::Logistic { 4.0 * d as f64 } else { 0.0 };
            let penalty =
                ElasticNet::new([0.0, 0.05][rng.random_range(0..2)], least + rng.random_range(0.01..2.0)).unwrap();
            let rows: Vec<usize> = (0..50).map(|_| rng.random_range(0..n)).collect();
            let mut reference = ProxSdca::new(&dense, loss, penalty).unwrap();
            reference.step(&rows).unwrap();
            for data in [&dense, &dense.to_sparse()] {
                let mut twin = DualAscent::new(Objective { data, loss, penalty }, 0.0, &vec![0.0; d], 0);
                twin.visit(&rows, 1.0);
                twin.finish_pass(0.0);
                assert_relative_eq!(twin.weights(), reference.output(), epsilon = 1e-9);
                assert_relative_eq!(twin.slopes()[..], reference.duals(), epsilon = 1e-9);
            }
        }
    }
}
