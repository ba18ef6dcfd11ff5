//! A proximal Newton method on a working set, for few columns, bad conditioning or an ℓ₁ term.
//!
//! Each step minimises a quadratic model of the smooth part plus the ℓ₁ term, over the weights of a [`Pool`]
//! that are non-zero or want to be, then searches along the result. The state is in `f64`.
//! For nearly dependent columns, the gradient and the Hessian can be widened to twice as many digits.

pub(crate) mod cholesky;
mod column;
pub(super) mod cost;
mod explicit;
mod implicit;
mod pool;
mod quadratic;
mod search;
mod standing;
mod subproblem;
mod surrogate;

use self::column::Column;
use self::pool::Pool;
use self::subproblem::{Proposal, State, Subproblems};
use self::surrogate::Surrogate;
use crate::Real;
use crate::data::Row;
use crate::fit::objective::Objective;
use crate::problem::wide::{Scalar, Wide};
use crate::problem::{StandardLoss, passes};
use crate::vector;

/// The largest working set whose Hessian is formed. It and its factor then take 27 MB.
pub(crate) const EXPLICIT_COLUMNS: usize = 1500;
/// The range of the factor by which iteration shrinks the squared residual of a model.
const FINEST_REDUCTION: f64 = 1e-4;
const ROUGHEST_REDUCTION: f64 = 0.02;
/// The most steps from one certificate to the next.
const MOST_UNMEASURED: usize = 20;

pub(crate) struct Newton<'a, T> {
    objective: Objective<'a, T>,
    loss: Surrogate<'a, T>,
    pool: Pool<'a, T>,
    subproblems: Subproblems,
    tolerance: f64,
    /// τ: the Hessian gains τ·E xⱼ² on its diagonal, since flat stretches of the loss leave it singular.
    damping: f64,
    w: Vec<f64>,
    predictions: Vec<f64>,
    /// The slopes at `w` when the last step ended.
    slopes: Vec<f64>,
    /// Xᵀu/n for those slopes, on the pool.
    correlations: Vec<Wide>,
    /// Whether the surrogate or the pool has changed since those were computed.
    is_stale: bool,
    /// An estimate of the duality gap over the objective, as if the pool were all the columns.
    gap: f64,
    /// The steps since the last certificate.
    unmeasured: usize,
    /// What the last step promised.
    decrease: f64,
    is_wide: bool,
}

impl<'a, T: Real> Newton<'a, T> {
    /// Starts at `start`. For the hinge, `slopes` are a first guess of the dual solution. The weights of the
    /// `redundant` columns, which ascend, stay as they are.
    pub(crate) fn new(
        objective: Objective<'a, T>,
        start: &[f64],
        slopes: Option<Vec<f64>>,
        redundant: &[usize],
        tolerance: f64,
    ) -> Self {
        let (data, loss) = (objective.data, Surrogate::new(objective, slopes));
        let is_origin = start.iter().all(|&w| w == 0.0);
        let predictions = if is_origin { vec![0.0; data.rows()] } else { passes::predictions(data, start) };
        let mut slopes = predictions.clone();
        loss.turn_to_slopes(&mut slopes);
        let pool = match objective.penalty.l1 > 0.0 && !cost::is_narrow(&objective) {
            true => Pool::copied(objective, start, &slopes),
            false => Pool::whole(objective, redundant),
        };
        Self {
            objective,
            loss,
            pool,
            subproblems: Subproblems::new(),
            tolerance,
            damping: if objective.loss == StandardLoss::Squared { 0.0 } else { 1e-6 },
            w: start.to_vec(),
            predictions,
            slopes,
            correlations: Vec::new(),
            is_stale: true,
            gap: 1.0,
            unmeasured: 0,
            decrease: f64::INFINITY,
            is_wide: false,
        }
    }

    pub(crate) fn weights(&self) -> &[f64] {
        &self.w
    }

    /// A dual candidate, after the first step.
    pub(crate) fn slopes(&self) -> &[f64] {
        &self.slopes
    }

    /// The columns of which it has a copy, each with its number.
    pub(crate) fn copied_columns(&self) -> Vec<(usize, Row<'_, T>)> {
        let copies = self.pool.copies().unwrap_or_default().iter().map(Column::transposed);
        self.pool.columns().iter().copied().zip(copies).collect()
    }

    /// Whether a certificate is worth its cost: it may succeed, or much work has been done since the last.
    pub(crate) fn wants_certificate(&self) -> bool {
        !self.objective.is_regularised()
            || self.gap <= 0.8 * self.tolerance
            || self.unmeasured >= MOST_UNMEASURED
            || cost::pass(self.objective.data) <= cost::NEGLIGIBLE
    }

    /// Takes in the `correlations` Xᵀu/n that a certificate found. Returns whether the pool changed.
    pub(crate) fn review(&mut self, correlations: &[f64]) -> bool {
        self.unmeasured = 0;
        self.renew_pool(correlations)
    }

    fn renew_pool(&mut self, correlations: &[f64]) -> bool {
        let has_changed = self.pool.renew(&self.w, correlations);
        self.is_stale |= has_changed;
        has_changed
    }

    /// Solves its models more thoroughly from now on, since progress is slow.
    pub(crate) fn grow_careful(&mut self) {
        self.subproblems.grow_careful();
    }

    /// Goes on in [`Wide`] numbers, if that may help. Returns whether anything changed.
    pub(crate) fn widen(&mut self) -> bool {
        let changes = self.subproblems.would_gain_by_width() && !self.is_wide;
        if changes {
            (self.is_wide, self.is_stale) = (true, true);
            self.predictions = passes::accurate_predictions(self.objective.data, &self.w, 0.0);
        }
        changes
    }

    /// One step. Returns false if it could change nothing.
    pub(crate) fn step(&mut self) -> bool {
        if !self.subproblems.is_rationing() && self.pool.is_due_for_renewal() {
            self.renew_pool(&passes::mean_row(self.objective.data, |i, _| self.slopes[i]));
        }
        let is_same_problem = !self.is_stale && !self.subproblems.is_rationing() && self.objective.is_smooth();
        if self.is_stale {
            self.update_slopes();
            self.correlate();
        }
        let Proposal { places, minimiser, is_final } = self.subproblems.solve(State {
            objective: self.objective,
            pool: &self.pool,
            w: &self.w,
            correlations: &self.correlations,
            curvatures: self.loss.curvatures(&self.predictions, &self.slopes),
            damping: self.damping,
            reduction: self.reduction(),
            is_wide: self.is_wide,
        });
        let start: Vec<f64> = places.iter().map(|&a| self.w[self.pool.columns()[a]]).collect();
        let decrease = self.advance(&places, &start, &vector::difference(&minimiser, &start));
        self.correlate();
        self.unmeasured += 1;
        self.pool.charge(cost::step(self.objective.data));
        // Each step should at least halve the decrease. If not, the models were solved too roughly.
        if decrease > 0.5 * std::mem::replace(&mut self.decrease, decrease) && is_same_problem {
            self.grow_careful();
        }
        let sharpening = self.loss.tighten(&self.slopes, decrease);
        self.is_stale = sharpening.is_some();
        sharpening.into_iter().for_each(|factor| self.subproblems.sharpen(factor));
        if self.is_stale || places.iter().zip(start).any(|(&a, w)| self.w[self.pool.columns()[a]] != w) {
            return true;
        }
        if !is_final {
            self.subproblems.exhaust_care();
        }
        // Where the loss has all but flattened out, the damping alone can hold the step to nothing.
        self.damping *= 1e-12;
        !is_final || self.damping > 1e-100
    }

    fn update_slopes(&mut self) {
        self.slopes.copy_from_slice(&self.predictions);
        self.loss.turn_to_slopes(&mut self.slopes);
    }

    /// Brings the correlations and the estimate of the gap up to the slopes.
    fn correlate(&mut self) {
        let (data, columns) = (self.objective.data, self.pool.columns());
        self.correlations = if self.is_wide {
            let sums = passes::bounded_column_sums(data, &self.slopes);
            columns.iter().map(|&j| sums[j].total() / Wide::from(data.rows() as f64)).collect()
        } else {
            let everywhere: Vec<usize> = (0..columns.len()).collect();
            self.pool.correlations(&everywhere, &self.slopes).into_iter().map(Wide::from).collect()
        };
        let of_pool = columns.iter().zip(&self.correlations).map(|(&j, g)| (j, self.w[j], g.rounded()));
        self.gap = self.objective.estimated_gap(of_pool, &self.predictions, &self.slopes);
    }

    /// The factor by which a step must shrink the model's squared residual. It is rough while far from the optimum,
    /// and in the end no finer than the tolerance needs.
    fn reduction(&self) -> f64 {
        let enough = 0.3 * self.tolerance / self.gap;
        // Without l2 the gap is of first order in the residual.
        let enough = if self.objective.penalty.l2 > 0.0 { enough } else { enough * enough };
        // Such a model is the whole problem, so one step can finish.
        let is_exact = self.objective.loss == StandardLoss::Squared && cost::is_narrow(&self.objective);
        match self.objective.is_regularised() {
            true if is_exact => enough.clamp(f64::EPSILON, ROUGHEST_REDUCTION),
            true => (0.1 * self.gap).max(enough).clamp(FINEST_REDUCTION, ROUGHEST_REDUCTION),
            false => 1e-3,
        }
    }

    /// Searches along `direction` from `start`, both at `places`, and moves the weights, predictions and slopes.
    /// Returns the decrease that the slope at the start promises for a whole step.
    fn advance(&mut self, places: &[usize], start: &[f64], direction: &[f64]) -> f64 {
        let Self { objective, pool, loss, predictions, slopes, .. } = self;
        let change = match self.is_wide {
            true => passes::accurate_predictions(objective.data, &pool.spread(places, direction), 0.0),
            false => pool.scores(places, direction),
        };
        let penalised = places.partition_point(|&a| pool.columns()[a] < objective.features());
        let derivative = |t: f64, slopes: &[f64]| {
            search::penalty_derivative(objective.penalty, &start[..penalised], &direction[..penalised], t)
                + vector::dot(&change, slopes) / slopes.len() as f64
        };
        let first = derivative(0.0, slopes);
        if !(first < 0.0 && first.is_finite()) {
            return 0.0;
        }
        let mut last_tried = 0.0;
        let length = search::length(first, |t| {
            vector::assign(slopes, predictions, &change, |p, change| p + t * change);
            loss.turn_to_slopes(slopes);
            last_tried = t;
            derivative(t, slopes)
        });
        places.iter().zip(direction).for_each(|(&a, d)| self.w[pool.columns()[a]] += length * d);
        if self.is_wide {
            *predictions = passes::accurate_predictions(objective.data, &self.w, 0.0);
        } else {
            vector::add_scaled(predictions, length, &change);
        }
        if self.is_wide || length != last_tried {
            self.update_slopes();
        }
        if length > 0.0 {
            self.damping = if length >= 0.5 { self.damping / 10.0 } else { (self.damping / length).min(1.0) };
        }
        -first
    }
}
