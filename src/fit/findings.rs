//! What a fit learns about its data that explains its result. Features count from 0.

use crate::Real;
use crate::data::Dataset;
use crate::fit::certificate::separation::Separation;

/// The rows that are searched for the largest term, or fewer if they are long.
const SAMPLED_ROWS: usize = 400;
const SAMPLED_ENTRIES: usize = 1 << 14;

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    /// Why there is no minimiser, if that is so.
    pub(crate) separation: Option<Separation>,
    /// Features with the weight 0 because they are exact combinations of earlier ones and any intercept.
    pub(crate) redundant: Vec<usize>,
    /// A feature that is such a combination only to within rounding, which rules out a certificate.
    pub(crate) nearly_dependent: Option<usize>,
    /// Whether there is no regulariser, and there are too many columns to certify without one.
    pub(crate) is_too_wide: bool,
    pub(crate) largest_term: Option<Term>,
}

/// A term xⱼwⱼ of a score. A huge one must be cancelled by others, and magnifies the rounding of the weights.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command explains a fit"))]
pub(crate) struct Term {
    pub(crate) feature: usize,
    /// Its size over that of an ordinary score.
    pub(crate) excess: f64,
}

/// The feature and the size of the largest term in a sample of the rows.
pub(super) fn largest_term<T: Real>(data: &Dataset<T>, weights: &[f64]) -> Option<(usize, f64)> {
    let rows = (SAMPLED_ENTRIES / (1 + data.stored() / data.rows())).clamp(1, SAMPLED_ROWS);
    let rows = (0..data.rows()).step_by(data.rows().div_ceil(rows));
    let terms =
        rows.flat_map(|i| data.row(i).entries()).filter_map(|(j, x)| Some((j, (x.as_f64() * weights.get(j)?).abs())));
    terms.max_by(|a, b| a.1.total_cmp(&b.1))
}
