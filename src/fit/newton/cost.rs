//! Rough costs, in units of one sparse entry read, by which Newton's method chooses among its means.
//!
//! They depend on sizes alone and never on a clock, so a fit repeats exactly.

use super::EXPLICIT_COLUMNS;
use crate::Real;
use crate::data::{Dataset, Row};
use crate::fit::objective::Objective;
use crate::problem::StandardLoss;

/// Of an entry of a dense vector, which is read in vector registers.
const DENSE_ENTRY: f64 = 0.3;
/// Of a multiplication in a blocked matrix product.
const BLOCKED_PRODUCT: f64 = 0.06;
/// Of starting on a row or a column.
const START: f64 = 10.0;
/// Work below this is not worth saving.
pub(super) const NEGLIGIBLE: f64 = 3e4;

/// Choosing and copying columns takes about this many passes, with the steps that it adds.
const NARROW_PASSES: f64 = 14.0;
/// One Hessian solves a lasso outright, so on dense rows, whose copies are dearest, it may cost this many.
const NARROW_LASSO_PASSES: f64 = 28.0;
/// The usual products of a step by conjugate gradients.
const PRODUCTS: f64 = 40.0;

fn entry(is_sparse: bool) -> f64 {
    if is_sparse { 1.0 } else { DENSE_ENTRY }
}

pub(super) fn reading<T: Real>(vector: Row<'_, T>) -> f64 {
    START + entry(vector.indices.is_some()) * vector.values.len() as f64
}

pub(crate) fn pass<T: Real>(data: &Dataset<T>) -> f64 {
    START * data.rows() as f64 + entry(data.is_sparse()) * data.stored() as f64
}

/// Whether the Hessian of all columns costs no more than choosing and copying a few would.
pub(super) fn is_narrow<T: Real>(objective: &Objective<'_, T>) -> bool {
    let data = objective.data;
    let is_dense_lasso = objective.loss == StandardLoss::Squared && !data.is_sparse();
    let passes = if is_dense_lasso { NARROW_LASSO_PASSES } else { NARROW_PASSES };
    data.columns() <= EXPLICIT_COLUMNS
        && factoring(data, data.columns(), data.stored(), data.rows()) <= passes * pass(data)
}

/// Of what a step does beside its products.
pub(super) fn step<T: Real>(data: &Dataset<T>) -> f64 {
    NEGLIGIBLE + 2.0 * START * data.rows() as f64
}

/// Of forming and factoring the Hessian of k columns with that many `entries`, from that many `rows`.
pub(crate) fn factoring<T: Real>(data: &Dataset<T>, k: usize, entries: usize, rows: usize) -> f64 {
    let (n, k, entries) = (data.rows() as f64, k as f64, entries as f64);
    let blocked = n * k * (1.0 + 0.5 * k * BLOCKED_PRODUCT);
    let forming = match data.is_sparse() {
        true => 1.5 * pass(data) + blocked.min(entries * entries / n),
        false => blocked,
    };
    rows as f64 / n * forming + k * k * (START + k * DENSE_ENTRY / 12.0)
}

/// Of a whole fit on all columns, in passes of dual ascent.
pub(crate) fn in_dual_passes<T: Real>(objective: &Objective<'_, T>) -> f64 {
    let data = objective.data;
    // The steps that it usually takes, and the Hessians that their corrections add up to.
    let (steps, hessians) = match objective.loss {
        StandardLoss::Squared => (2.0, 1.0),
        StandardLoss::Hinge(_) => (40.0, 3.0),
        _ => (7.0, 3.0),
    };
    if data.columns() > EXPLICIT_COLUMNS {
        // An ℓ₁ term leaves far fewer columns in use, but how many is not known.
        return PRODUCTS * if objective.penalty.l1 > 0.0 { 8.0 } else { f64::max(steps, 4.0) };
    }
    let factoring = |rows| factoring(data, data.columns(), data.stored(), rows);
    let total = hessians * factoring(data.rows()) + steps * (factoring(0) + 2.0 * pass(data) + step(data));
    total / (2.0 * pass(data) + 5.0 * START * data.rows() as f64)
}
