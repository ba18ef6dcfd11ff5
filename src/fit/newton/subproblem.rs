//! Chooses the working set of a step, and how to minimise the model on it.

use super::pool::Pool;
use super::quadratic::Quadratic;
use super::standing::StandingHessian;
use super::{EXPLICIT_COLUMNS, cost, explicit, implicit};
use crate::Real;
use crate::fit::objective::Objective;
use crate::problem::moment::is_wide_affordable;
use crate::problem::wide::{Scalar, Wide};

/// The fewest columns that may join the working set in one step. Otherwise it may double.
const NEWCOMERS: usize = 32;
/// If this share of the last newcomers stayed, it may gain this many times its size.
const LOYAL_SHARE: f64 = 0.75;
const FAST_GROWTH: usize = 8;
/// A Hessian is formed for a quarter more columns than are wanted, and at least this many more.
const FEWEST_SPARES: usize = 16;
/// At this much care, no Hessian is used twice and iteration gets no finer.
const MOST_CARE: f64 = 1024.0;

/// Where Newton's method stands before a step.
pub(super) struct State<'a, T> {
    pub(super) objective: Objective<'a, T>,
    pub(super) pool: &'a Pool<'a, T>,
    pub(super) w: &'a [f64],
    /// Xᵀu/n on the pool, for the slopes u at `w`.
    pub(super) correlations: &'a [Wide],
    pub(super) curvatures: Vec<f64>,
    pub(super) damping: f64,
    /// The factor by which the step must shrink the model's squared residual.
    pub(super) reduction: f64,
    pub(super) is_wide: bool,
}

/// Where a step heads.
pub(super) struct Proposal {
    /// The working set, as places of the pool in ascending order.
    pub(super) places: Vec<usize>,
    pub(super) minimiser: Vec<f64>,
    /// False if a more thorough solution of the model is still to be tried.
    pub(super) is_final: bool,
}

/// What is remembered from one model to the next.
pub(super) struct Subproblems {
    /// The products with the Hessian that solving a model without its factor is thought to take.
    products: f64,
    /// A factor that distrusts rough solutions.
    care: f64,
    standing: Option<StandingHessian>,
    /// The columns that were let into the last working set, if others had to wait.
    rationed: Vec<usize>,
    /// Whether the last Hessian had nearly dependent columns, and few enough of them for [`Wide`] numbers.
    would_gain_by_width: bool,
}

impl Subproblems {
    pub(super) fn new() -> Self {
        Self { products: 4.0, care: 1.0, standing: None, rationed: Vec::new(), would_gain_by_width: false }
    }

    /// Whether columns of the pool are waiting to join the working set.
    pub(super) fn is_rationing(&self) -> bool {
        !self.rationed.is_empty()
    }

    pub(super) fn would_gain_by_width(&self) -> bool {
        self.would_gain_by_width
    }

    /// Solves the models more thoroughly from now on.
    pub(super) fn grow_careful(&mut self) {
        self.care *= 2.0;
    }

    /// Takes no more short cuts.
    pub(super) fn exhaust_care(&mut self) {
        self.care = f64::INFINITY;
    }

    /// Takes note that every curvature has grown by `factor`.
    pub(super) fn sharpen(&mut self, factor: f64) {
        self.standing.iter_mut().for_each(|standing| standing.scale(factor));
    }

    /// Minimises the model. Iteration goes first if it promises to be quicker than a factor of the Hessian, but only
    /// for as long as that would take.
    pub(super) fn solve<T: Real>(&mut self, state: State<'_, T>) -> Proposal {
        let State { objective, pool, ref curvatures, .. } = state;
        let is_narrow = cost::is_narrow(&objective);
        let places = if is_narrow { (0..pool.columns().len()).collect() } else { self.working_set(&state) };
        let curved = curvatures.iter().filter(|&&curvature| curvature > 0.0).count();
        let factoring = |rows| cost::factoring(objective.data, places.len(), pool.entries(&places), rows);
        // With no regulariser the conditioning has no bound, and only a fresh factor will do.
        let may_save = objective.is_regularised() && !state.is_wide && factoring(curved) > cost::NEGLIGIBLE;
        let standing = self.standing.as_ref().filter(|_| may_save && self.care < MOST_CARE);
        let outdated = standing.map(|standing| standing.work(&state.columns(&places), curvatures));
        let outdated = outdated.filter(|&rows| rows < curved);
        if outdated.is_none() {
            self.standing = None;
        }
        let (cost, is_too_large) = (factoring(outdated.unwrap_or(curved)), places.len() > EXPLICIT_COLUMNS);
        let budget = if is_too_large { f64::INFINITY } else { 0.5 * cost / pool.reading_cost(&places) };
        if is_too_large || may_save && !is_narrow && budget > self.care * self.products {
            let (mut model, ridge) = (state.model(&places), state.ridge(&places));
            let mut hessian = implicit::Hessian::new(pool, &places, curvatures, &ridge, budget);
            let is_solved = hessian.minimise(&mut model, state.reduction / self.care.min(MOST_CARE));
            self.products = if is_solved || is_too_large { 1.2 * hessian.products() } else { 2.0 * budget };
            return Proposal { places, minimiser: model.point, is_final: is_too_large };
        }
        pool.charge(cost);
        self.solve_by_factor(state, places)
    }

    fn solve_by_factor<T: Real>(&mut self, state: State<'_, T>, places: Vec<usize>) -> Proposal {
        let data = state.objective.data;
        let has = |a: &usize| self.standing.as_ref().is_some_and(|standing| standing.has(state.pool.columns()[*a]));
        let places = match self.standing.is_some() && places.iter().all(has) {
            true => (0..state.correlations.len()).filter(has).collect(),
            false => state.with_spares(places),
        };
        let columns = state.columns(&places);
        let (ridge, is_affordable) = (state.ridge(&places), is_wide_affordable(data, places.len()));
        if state.is_wide && is_affordable {
            let mut model = state.model::<Wide>(&places);
            explicit::Hessian::new(&Wide::second_moment(data, &columns, &state.curvatures), &ridge)
                .minimise(&mut model, state.reduction);
            return Proposal { places, minimiser: model.point, is_final: true };
        }
        let (mut model, is_final) = (state.model(&places), self.standing.is_none());
        self.standing.iter_mut().for_each(|standing| standing.update(data, &columns, &state.curvatures));
        let fresh = || StandingHessian::new(data, &columns, state.curvatures);
        let mut hessian = explicit::Hessian::new(&self.standing.get_or_insert_with(fresh).matrix, &ridge);
        hessian.minimise(&mut model, state.reduction);
        self.would_gain_by_width = is_affordable && hessian.has_weak_pivot();
        Proposal { places, minimiser: model.point, is_final }
    }

    /// The places of the columns in use, and of those that break their optimality condition most, in ascending order.
    fn working_set<T: Real>(&mut self, state: &State<'_, T>) -> Vec<usize> {
        let columns = state.pool.columns();
        let is_free = |a: usize| state.w[columns[a]] != 0.0 || state.penalties(a).0 == 0.0;
        let (mut places, mut newcomers): (Vec<usize>, Vec<usize>) =
            (0..columns.len()).filter(|&a| is_free(a) || state.pull(a) > 0.0).partition(|&a| is_free(a));
        let stayed = self.rationed.iter().filter(|&&j| state.w[j] != 0.0).count();
        let growth = if stayed as f64 > LOYAL_SHARE * self.rationed.len() as f64 { FAST_GROWTH } else { 1 };
        let mut room = (growth * places.len()).max(NEWCOMERS);
        if places.len() + NEWCOMERS <= EXPLICIT_COLUMNS {
            room = room.min(EXPLICIT_COLUMNS - places.len());
        }
        // Without l2, some minimiser has no more weights than there are rows, so twice as many are plenty.
        if state.objective.penalty.l2 == 0.0 {
            room = room.min((2 * state.objective.data.rows()).saturating_sub(places.len()).max(NEWCOMERS));
        }
        self.rationed.clear();
        if newcomers.len() > room {
            newcomers.select_nth_unstable_by(room, |&a, &b| state.pull(b).total_cmp(&state.pull(a)));
            newcomers.truncate(room);
            self.rationed.extend(newcomers.iter().map(|&a| columns[a]));
        }
        places.append(&mut newcomers);
        places.sort_unstable();
        places
    }
}

impl<T: Real> State<'_, T> {
    fn columns(&self, places: &[usize]) -> Vec<usize> {
        places.iter().map(|&a| self.pool.columns()[a]).collect()
    }

    /// The l1 and l2 of the column at a place of the pool.
    fn penalties(&self, place: usize) -> (f64, f64) {
        let penalty = self.objective.penalty;
        if self.pool.columns()[place] < self.objective.features() { (penalty.l1, penalty.l2) } else { (0.0, 0.0) }
    }

    /// How far a column with the weight 0 breaks its optimality condition, whatever its units.
    fn pull(&self, place: usize) -> f64 {
        (self.correlations[place].rounded().abs() - self.objective.penalty.l1) / self.pool.sizes()[place].sqrt()
    }

    /// `places` and the columns that are likeliest to join them, so that a Hessian serves for longer.
    fn with_spares(&self, mut places: Vec<usize>) -> Vec<usize> {
        let room = (places.len() / 4).max(FEWEST_SPARES).min(EXPLICIT_COLUMNS - places.len());
        let mut others: Vec<usize> =
            (0..self.correlations.len()).filter(|a| places.binary_search(a).is_err()).collect();
        others.sort_by(|&a, &b| self.pull(b).total_cmp(&self.pull(a)));
        places.extend(others.into_iter().take(room));
        places.sort_unstable();
        places
    }

    /// The model on the columns at `places`.
    fn model<S: Scalar>(&self, places: &[usize]) -> Quadratic<S> {
        let w = |a: usize| self.w[self.pool.columns()[a]];
        let gradient = |a: usize| S::of_wide(self.correlations[a] + Wide::from(self.penalties(a).1 * w(a)));
        Quadratic {
            point: places.iter().map(|&a| w(a)).collect(),
            gradient: places.iter().map(|&a| gradient(a)).collect(),
            l1: places.iter().map(|&a| self.penalties(a).0).collect(),
        }
    }

    /// What the Hessian gains on its diagonal.
    fn ridge(&self, places: &[usize]) -> Vec<f64> {
        places.iter().map(|&a| self.penalties(a).1 + self.damping * self.pool.sizes()[a]).collect()
    }
}
