//! A proximal Newton method on a working set, for few columns, bad conditioning or an ℓ₁ term.
//!
//! Each step minimises a quadratic model of the smooth part plus the ℓ₁ term, over the weights
//! that are non-zero or want to be, then searches along the result. The state is in `f64`.

mod cholesky;
mod explicit;
mod implicit;
mod quadratic;
mod surrogate;

use self::quadratic::Quadratic;
use self::surrogate::Surrogate;
use crate::Real;
use crate::problem::objective::Objective;
use crate::problem::{StandardLoss, passes};
use crate::vector::{self, sign, soft_threshold};

/// The largest working set whose Hessian is formed. It and its factor then take 27 MB.
pub(crate) const EXPLICIT_COLUMNS: usize = 1500;
/// The fewest columns that may join the working set in one step.
const NEWCOMERS: usize = 32;

pub(crate) struct Newton<'a, T> {
    objective: Objective<'a, T>,
    loss: Surrogate<'a, T>,
    /// With an intercept on dense rows, the features' means μ. The model then works on x − μ and
    /// b + ⟨μ, w⟩, or a column such as a date would be the intercept's twin to within rounding.
    centre: Option<Vec<f64>>,
    /// E (xⱼ − μⱼ)² for each column.
    column_sizes: Vec<f64>,
    /// τ: the Hessian gains τ times those on its diagonal, since flat stretches of the loss leave it singular.
    damping: f64,
    w: Vec<f64>,
    predictions: Vec<f64>,
    /// The slopes at `w` when the last step ended.
    slopes: Vec<f64>,
}

impl<'a, T: Real> Newton<'a, T> {
    /// Starts at `start`. For the hinge, `slopes` are a first guess of the dual solution.
    pub(crate) fn new(objective: Objective<'a, T>, start: &[f64], slopes: Option<Vec<f64>>) -> Self {
        let (data, share) = (objective.data, 1.0 / objective.data.rows() as f64);
        let centre =
            (objective.penalty.intercept && !data.is_sparse() && data.columns() <= EXPLICIT_COLUMNS).then(|| {
                let mut means = passes::mean_row(data, |_, _| 1.0);
                means[objective.features()] = 0.0;
                means
            });
        let column_sizes = match &centre {
            None => passes::mean_squares(data, |_| 1.0),
            Some(means) => {
                let add = |sum, x: T, mean| sum + share * f64::powi(x.as_f64() - mean, 2);
                passes::sweep(data, means.len(), |_, row, sums| {
                    vector::update_beside(sums, row.values, means, add, |_| ())
                })
                .1
            }
        };
        Self {
            objective,
            centre,
            loss: Surrogate::new(objective, slopes),
            column_sizes,
            damping: if objective.loss == StandardLoss::Squared { 0.0 } else { 1e-6 },
            w: start.to_vec(),
            predictions: passes::predictions(objective.data, start),
            slopes: Vec::new(),
        }
    }

    /// One step. Returns false if it could change nothing.
    pub(crate) fn step(&mut self) -> bool {
        let (data, penalty, features) = (self.objective.data, self.objective.penalty, self.objective.features());
        let mut gradient = passes::mean_row(data, |i, _| self.loss.slope(i, self.predictions[i]));
        vector::add_scaled(&mut gradient[..features], penalty.l2, &self.w);
        if let Some(means) = &self.centre {
            let of_intercept = gradient[features];
            vector::add_scaled(&mut gradient, -of_intercept, means);
        }

        let columns = self.working_set(&gradient);
        let gather = |entry: &dyn Fn(usize) -> f64| columns.iter().map(|&j| entry(j)).collect::<Vec<_>>();
        let penalised = |j, weight| if j < features { weight } else { 0.0 };
        let mut model = Quadratic {
            point: gather(&|j| self.w[j]),
            gradient: gather(&|j| gradient[j]),
            l1: gather(&|j| penalised(j, penalty.l1)),
        };
        let ridge = gather(&|j| penalised(j, penalty.l2) + self.damping * self.column_sizes[j]);
        let curvatures: Vec<f64> = (0..data.rows()).map(|i| self.loss.curvature(i, self.predictions[i])).collect();
        if columns.len() <= EXPLICIT_COLUMNS {
            explicit::Hessian::new(data, &columns, self.centre.as_deref(), &curvatures, &ridge).minimise(&mut model);
        } else {
            implicit::Hessian::new(data, &columns, &curvatures, &ridge).minimise(&mut model);
        }

        let mut direction = vec![0.0; self.w.len()];
        columns.iter().zip(&model.point).for_each(|(&j, point)| direction[j] = point - self.w[j]);
        if let Some(means) = &self.centre {
            direction[features] -= vector::dot(means, &direction);
        }
        let (length, decrease) = self.search(&direction);
        let before = self.w.clone();
        if length > 0.0 {
            vector::add_scaled(&mut self.w, length, &direction);
            self.predictions = passes::predictions(data, &self.w);
            self.damping = if length >= 0.5 { self.damping / 10.0 } else { (self.damping / length).min(1.0) };
        }
        self.slopes = (0..data.rows()).map(|i| self.loss.slope(i, self.predictions[i])).collect();
        let has_moved = self.loss.tighten(&self.slopes, decrease) || self.w != before;
        // Where the loss has all but flattened out, the damping alone can hold the step to nothing.
        self.damping *= if has_moved { 1.0 } else { 1e-12 };
        has_moved || self.damping > 1e-100
    }

    pub(crate) fn weights(&self) -> &[f64] {
        &self.w
    }

    /// A dual candidate, after the first step.
    pub(crate) fn slopes(&self) -> Vec<f64> {
        self.slopes.clone()
    }

    /// The columns in use, and those that break their optimality condition most, in ascending order.
    fn working_set(&self, gradient: &[f64]) -> Vec<usize> {
        let (l1, features) = (self.objective.penalty.l1, self.objective.features());
        let pull = |j: usize| soft_threshold(gradient[j], l1).abs() / self.column_sizes[j].sqrt();
        let (mut columns, mut newcomers): (Vec<usize>, Vec<usize>) = (0..self.w.len())
            .filter(|&j| self.w[j] != 0.0 || j >= features || pull(j) > 0.0 || l1 == 0.0 && self.column_sizes[j] > 0.0)
            .partition(|&j| self.w[j] != 0.0 || j >= features || l1 == 0.0);
        let mut room = columns.len().max(NEWCOMERS);
        if columns.len() + NEWCOMERS <= EXPLICIT_COLUMNS {
            room = room.min(EXPLICIT_COLUMNS - columns.len());
        }
        if newcomers.len() > room {
            newcomers.select_nth_unstable_by(room, |&a, &b| pull(b).total_cmp(&pull(a)));
            newcomers.truncate(room);
        }
        columns.append(&mut newcomers);
        columns.sort_unstable();
        columns
    }

    /// A step length along `direction`, and the decrease that the slope at 0 promises for a whole step.
    ///
    /// It reads derivatives, which stay accurate after differences of values have sunk into rounding.
    fn search(&self, direction: &[f64]) -> (f64, f64) {
        let (penalty, features) = (self.objective.penalty, self.objective.features());
        let change = passes::predictions(self.objective.data, direction);
        // The derivative from the left, or at 0 from the right.
        let derivative = |t: f64| {
            let of_penalty = vector::reduce(&self.w[..features], &direction[..features], |w, d| {
                let moved = w + t * d;
                let side = if moved != 0.0 {
                    moved
                } else if t == 0.0 {
                    d
                } else {
                    -d
                };
                (penalty.l2 * moved + penalty.l1 * sign(side)) * d
            });
            let of_row = |i: usize| change[i] * self.loss.slope(i, self.predictions[i] + t * change[i]);
            passes::mean(change.len(), of_row) + of_penalty
        };
        let first = derivative(0.0);
        if !(first < 0.0 && first.is_finite()) {
            return (0.0, 0.0);
        }
        // The whole step lands on exact zeros, so take it unless it clearly overshoots.
        let (mut low, mut high) = ((0.0, first), (1.0, derivative(1.0)));
        if high.1 <= 0.0 || high.1 <= -0.1 * first && derivative(0.5) <= 0.25 * first {
            return (1.0, -first);
        }
        for round in 0..200 {
            // The secant and the middle take turns. Until `low` moves, the middle is a tenth.
            let middle = if low.0 == 0.0 { 0.1 } else { 0.5 };
            let secant = low.1 / (low.1 - high.1);
            let t = low.0 + (high.0 - low.0) * if round % 2 == 0 && secant > 0.0 { secant } else { middle };
            let slope = derivative(t);
            *(if slope <= 0.0 { &mut low } else { &mut high }) = (t, slope);
            if slope.abs() <= -1e-3 * first || high.0 - low.0 <= 1e-4 * low.0 {
                return (t, -first);
            }
        }
        (low.0, -first)
    }
}
