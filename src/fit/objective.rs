//! The objective that `fit` minimises, evaluated in `f64` whatever the data's type.

use super::certificate::shortfall::Shortfall;
use crate::Real;
use crate::data::{Dataset, Row};
use crate::problem::wide::{BoundedSum, Scalar};
use crate::problem::{ElasticNet, Loss, StandardLoss, passes};
use crate::vector::soft_threshold;

/// An estimate reads about this many rows, and this many entries.
const SAMPLED_ROWS: usize = 400;
const SAMPLED_ENTRIES: usize = 1 << 16;

/// φ(w) = (1/n) Σ ℓ(⟨xᵢ, w⟩, yᵢ) + l1‖w‖₁ + (l2/2)‖w‖² on all of ℝᵈ.
///
/// With an intercept, the last column of the data is all ones and its weight is not penalised.
#[derive(Clone, Copy)]
pub(crate) struct Objective<'a, T> {
    pub(crate) data: &'a Dataset<T>,
    pub(crate) loss: StandardLoss,
    pub(crate) penalty: ElasticNet<f64>,
}

impl<T: Real> Objective<'_, T> {
    #[inline]
    pub(crate) fn target(&self, i: usize) -> f64 {
        self.data.targets()[i].as_f64()
    }

    /// ℓ′(p, yᵢ).
    #[inline]
    pub(crate) fn slope(&self, i: usize, p: f64) -> f64 {
        self.loss.derivative(p, self.target(i))
    }

    /// The number of weights other than the intercept.
    pub(crate) fn features(&self) -> usize {
        self.penalty.penalised(self.data.columns())
    }

    pub(crate) fn is_regularised(&self) -> bool {
        self.penalty.l1 > 0.0 || self.penalty.l2 > 0.0
    }

    pub(crate) fn is_smooth(&self) -> bool {
        Loss::<f64>::smoothness(&self.loss).is_some()
    }

    /// The loss's bound on ℓ″, with 1 standing in for the hinge's.
    pub(crate) fn curvature(&self) -> f64 {
        self.loss.smoothness().unwrap_or(1.0)
    }

    /// ψ(w), to a few units in the last place however many weights there are.
    pub(super) fn accurate_penalty(&self, w: &[f64]) -> f64 {
        let (w, ElasticNet { l1, l2, .. }) = (&w[..self.features()], self.penalty);
        BoundedSum::of_products(w, w, |w, _| (w.abs(), l1 + 0.5 * l2 * w.abs())).total().rounded()
    }

    /// Where each row stands at w.
    pub(super) fn shortfalls(&self, w: &[f64]) -> Vec<Shortfall> {
        passes::sweep(self.data, 0, |i, row, _| {
            Shortfall::new(self.loss, row.sum_with_error(w), row.values.len(), self.target(i))
        })
        .0
    }

    /// φ(0).
    pub(crate) fn value_at_zero(&self) -> f64 {
        match self.loss {
            StandardLoss::Squared => passes::mean(self.data.rows(), |i| self.loss.value(0.0, self.target(i))),
            classifier => classifier.value(0.0, 1.0),
        }
    }

    /// The mean of `term` over about that many evenly spaced `rows`, for estimates that only steer a method.
    fn sample_mean(&self, rows: usize, term: impl Fn(usize) -> f64) -> f64 {
        let sample = (0..self.data.rows()).step_by(self.data.rows().div_ceil(rows) | 1);
        sample.clone().map(term).sum::<f64>() / sample.len() as f64
    }

    /// An estimate of E‖x‖² without the intercept's column. Long rows are sampled more thinly.
    pub(crate) fn typical_squared_norm(&self) -> f64 {
        let rows = (SAMPLED_ENTRIES / (1 + self.data.stored() / self.data.rows())).clamp(16, SAMPLED_ROWS);
        self.sample_mean(rows, |i| self.features_of(i).squared_norm_f64())
    }

    /// An estimate of the duality gap over φ, at weights with these `scores` and for these `slopes` u. The `columns`
    /// are those that count, each as (j, wⱼ, gⱼ) with g = Xᵀu/n.
    pub(super) fn estimated_gap(
        &self,
        columns: impl Iterator<Item = (usize, f64, f64)>,
        scores: &[f64],
        slopes: &[f64],
    ) -> f64 {
        let ElasticNet { l1, l2, .. } = self.penalty;
        let (mut penalty, mut paired, mut largest, mut excess, mut of_intercept) = (0.0, 0.0, l1, 0.0, 0.0);
        for (j, w, g) in columns {
            if j < self.features() {
                penalty += w.abs() * (l1 + 0.5 * l2 * w.abs());
                paired += w * g;
                largest = largest.max(g.abs());
                excess += soft_threshold(g, l1).powi(2);
            } else {
                of_intercept = (w * g).abs();
            }
        }
        let loss = |i: usize| self.loss.value(scores[i], self.target(i));
        let risk = self.sample_mean(SAMPLED_ROWS, loss);
        // A smooth loss has no gap at its own slopes.
        let of_rows = match self.loss {
            StandardLoss::Hinge(_) => passes::mean(scores.len(), |i| {
                loss(i) + self.loss.conjugate(slopes[i], self.target(i)) - slopes[i] * scores[i]
            }),
            _ => 0.0,
        };
        // As in the certificate, the slopes serve as they are, or shrunk until ‖g‖∞ ≤ l1.
        let scale = l1 / largest;
        let plain = if l2 > 0.0 { paired + 0.5 * excess / l2 } else { f64::INFINITY };
        let shrunk = if l1 > 0.0 { scale * paired + (1.0 - scale).powi(2) * risk } else { f64::INFINITY };
        ((penalty + plain.min(shrunk) + of_rows + of_intercept) / (risk + penalty)).min(1.0)
    }

    /// Row i without the intercept's entry, which is its last.
    #[inline(always)]
    pub(crate) fn features_of(&self, i: usize) -> Row<'_, T> {
        let row = self.data.row(i);
        let length = row.values.len() - usize::from(self.penalty.intercept);
        Row { indices: row.indices.map(|indices| &indices[..length]), values: &row.values[..length] }
    }
}
