//! The two ways to sum a bracket, each with a bound on its error.

use std::ops::Add;

use crate::data::Row;
use crate::problem::passes::{self, LONG_ROW};
use crate::problem::wide::{BoundedSum, Scalar};
use crate::{Real, vector};

/// A dense row is added this many entries at a time.
const PIECE: usize = 1024;

/// What is known of one entry of Xᵀu.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// It is within `error`, and its own rounding, of the truth.
    pub(super) nearest: f64,
    pub(super) error: f64,
    /// A bound on Σ |uᵢxᵢⱼ|.
    pub(super) size: f64,
}

/// A score summed in `f64`, with the sum of its terms' sizes.
#[derive(Clone, Copy, Default)]
pub(super) struct PlainScore {
    sum: f64,
    size: f64,
}

impl PlainScore {
    #[inline(always)]
    fn plus(self, term: f64) -> Self {
        Self { sum: self.sum + term, size: self.size + term.abs() }
    }

    /// As [`Sum::score`], after at most that many terms other than 0. A term's product and each of its additions err by
    /// at most ε/2, and the other half covers the higher orders.
    #[inline]
    pub(super) fn bounded(self, terms: usize) -> (BoundedSum, f64) {
        (self.sum.into(), terms as f64 * f64::EPSILON * self.size)
    }
}

/// The scores of n rows from copies of some `columns`, unless w has a weight elsewhere.
pub(super) fn scores<T: Real>(columns: &[(usize, Row<'_, T>)], w: &[f64], n: usize) -> Option<Vec<PlainScore>> {
    let used = || columns.iter().filter(|(j, _)| w[*j] != 0.0);
    (!columns.is_empty() && used().count() == w.iter().filter(|&&w| w != 0.0).count()).then(|| {
        let mut scores = vec![PlainScore::default(); n];
        for &(j, column) in used() {
            column.entries().for_each(|(i, x)| scores[i] = scores[i].plus(x.as_f64() * w[j]));
        }
        scores
    })
}

/// One of the sums that a pass over n rows keeps for Xᵀu.
pub(super) trait Sum: Copy + Default + Send + Add<Output = Self> {
    /// ⟨xᵢ, w⟩, and a bound on any error that it does not know of.
    fn score<T: Real>(row: Row<'_, T>, w: &[f64]) -> (BoundedSum, f64);

    /// out ← out + scale·xᵢ. Returns the largest size that an entry has reached, if `entry` needs that.
    fn add_row<T: Real>(row: Row<'_, T>, scale: f64, out: &mut [Self]) -> f64;

    /// The result, where `peak` is the most that `add_row` returned.
    fn entry(self, n: usize, peak: f64) -> Entry;
}

impl Sum for BoundedSum {
    #[inline]
    fn score<T: Real>(row: Row<'_, T>, w: &[f64]) -> (Self, f64) {
        (row.sum_with_error(w), 0.0)
    }

    #[inline]
    fn add_row<T: Real>(row: Row<'_, T>, scale: f64, out: &mut [Self]) -> f64 {
        row.add_to_bounded_sums(scale, out);
        0.0
    }

    #[inline]
    fn entry(self, n: usize, _peak: f64) -> Entry {
        Entry { nearest: self.total().rounded(), error: self.error(n), size: self.size() }
    }
}

/// Plain sums take a third of the cache that compensated ones do, which on many columns is most of the cost.
impl Sum for f64 {
    #[inline]
    fn score<T: Real>(row: Row<'_, T>, w: &[f64]) -> (BoundedSum, f64) {
        let (values, zero) = (row.values.iter().map(|x| x.as_f64()), PlainScore::default());
        let score = match row.indices {
            Some(indices) => values.zip(indices).fold(zero, |score, (x, &j)| score.plus(x * w[j as usize])),
            None if row.values.len() < LONG_ROW => {
                PlainScore { sum: row.dot_f64(w), size: row.reduce(w, |x, w| (x * w).abs()) }
            }
            // In vector registers, a long dense row is compensated at little cost.
            None => return BoundedSum::score(row, w),
        };
        score.bounded(row.values.len())
    }

    #[inline]
    fn add_row<T: Real>(row: Row<'_, T>, scale: f64, out: &mut [Self]) -> f64 {
        match row.indices {
            _ if scale == 0.0 => 0.0,
            None if row.values.len() < LONG_ROW => {
                row.add_to_f64(scale, out);
                vector::short_norm_max(out)
            }
            None => {
                // Each piece is still in the first-level cache when it is searched.
                let add = |(out, values): (&mut [f64], &[T])| {
                    Row { indices: None, values }.add_to_f64(scale, out);
                    vector::norm_max(out)
                };
                out.chunks_mut(PIECE).zip(row.values.chunks(PIECE)).map(add).fold(0.0, f64::max)
            }
            Some(indices) => indices.iter().zip(row.values).fold(0.0, |peak, (&j, x)| {
                let sum = &mut out[j as usize];
                *sum += scale * x.as_f64();
                if sum.abs() > peak { sum.abs() } else { peak }
            }),
        }
    }

    /// A term is the difference of two partial sums, so it is at most 2·peak, and a row errs by at most 3·peak·ε/2.
    /// Joining c chunks errs by at most c²·peak·ε/2.
    #[inline]
    fn entry(self, n: usize, peak: f64) -> Entry {
        let roundings = 2 * n + passes::MOST_CHUNKS.pow(2);
        Entry { nearest: self, error: roundings as f64 * Self::EPSILON * peak, size: 2.125 * n as f64 * peak }
    }
}
