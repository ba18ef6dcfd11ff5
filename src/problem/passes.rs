//! Passes over all rows, in `f64` whatever the data's type, and on all cores.
//!
//! The rows are cut into chunks by the size of the data alone, and the chunks' sums are added in
//! order, so no result depends on the number of threads.

use std::ops::Add;

use super::wide::{BoundedSum, Scalar, Wide};
use crate::data::{Dataset, Row};
use crate::vector::CompensatedSum;
use crate::{Real, parallel, vector};

/// The fewest stored entries that are worth a task.
const CHUNK_ENTRIES: usize = 1 << 17;
/// The rows of a task that does O(1) work on each.
const CHUNK_ROWS: usize = 1 << 14;
/// Each chunk has a vector of d partial sums to clear and add, so their number is limited.
pub(crate) const MOST_CHUNKS: usize = 64;
/// Partial sums of up to this many entries take no memory to speak of.
const SMALL_WIDTH: usize = 1 << 10;
/// A shorter dense row is over before the widest kernels have repaid their start.
pub(crate) const LONG_ROW: usize = 128;

impl<T: Real> Row<'_, T> {
    /// Σⱼ term(xⱼ, wⱼ) over the stored entries.
    #[inline(always)]
    pub(crate) fn reduce(self, w: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
        let Some(indices) = self.indices else {
            let term = |x: T, w| term(x.as_f64(), w);
            return match self.values.len() {
                ..LONG_ROW => vector::short_reduce(self.values, w, term),
                _ => vector::reduce(self.values, w, term),
            };
        };
        let term = |j: u32, x: T| term(x.as_f64(), w[j as usize]);
        // Four partial sums, so that each addition need not wait for the last.
        let ((index_blocks, index_rest), (blocks, rest)) = (indices.as_chunks::<4>(), self.values.as_chunks::<4>());
        let mut sums = [0.0; 4];
        for (j, x) in index_blocks.iter().zip(blocks) {
            (0..4).for_each(|lane| sums[lane] += term(j[lane], x[lane]));
        }
        index_rest.iter().zip(rest).fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, (&j, &x)| sum + term(j, x))
    }

    /// ⟨xᵢ, w⟩ in `f64`.
    #[inline]
    pub(crate) fn dot_f64(self, w: &[f64]) -> f64 {
        self.reduce(w, |x, w| x * w)
    }

    /// outⱼ ← outⱼ + term(xⱼ) for each stored entry.
    #[inline(always)]
    pub(crate) fn add_mapped_to(self, out: &mut [f64], term: impl Fn(f64) -> f64) {
        match self.indices {
            None if out.len() < LONG_ROW => {
                out.iter_mut().zip(self.values).for_each(|(sum, x)| *sum += term(x.as_f64()))
            }
            None => vector::update(out, self.values, |sum, x| sum + term(x.as_f64())),
            Some(indices) => indices.iter().zip(self.values).for_each(|(&j, x)| out[j as usize] += term(x.as_f64())),
        }
    }

    /// out ← out + scale·xᵢ in `f64`.
    #[inline]
    pub(crate) fn add_to_f64(self, scale: f64, out: &mut [f64]) {
        if scale != 0.0 {
            self.add_mapped_to(out, |x| scale * x);
        }
    }

    /// ‖xᵢ‖² in `f64`, where the square of an `f32` neither overflows nor underflows.
    #[inline]
    pub(crate) fn squared_norm_f64(self) -> f64 {
        vector::reduce(self.values, self.values, |x, _| x.as_f64() * x.as_f64())
    }
}

/// Calls `visit(i, xᵢ, sums)` on every row, where `sums` has `width` entries. Returns what it gave
/// for each row, and the totals of the sums.
pub(crate) fn sweep<T: Real, V: Copy + Default + Send>(
    data: &Dataset<T>,
    width: usize,
    visit: impl Fn(usize, Row<'_, T>, &mut [f64]) -> V + Sync,
) -> (Vec<V>, Vec<f64>) {
    sweep_into(data, width, visit)
}

/// [`sweep`], with sums of any kind.
pub(crate) fn sweep_into<T: Real, V: Copy + Default + Send, S: Copy + Default + Send + Add<Output = S>>(
    data: &Dataset<T>,
    width: usize,
    visit: impl Fn(usize, Row<'_, T>, &mut [S]) -> V + Sync,
) -> (Vec<V>, Vec<S>) {
    let length = data.rows().div_ceil((data.stored() / CHUNK_ENTRIES.max(16 * width)).clamp(1, MOST_CHUNKS));
    let run = |((chunk, results), sums): ((usize, &mut [V]), &mut Vec<S>)| {
        sums.resize(width, S::default());
        (chunk * length..).zip(results).for_each(|(i, result)| *result = visit(i, data.row(i), sums));
    };
    let (mut results, mut totals) = (vec![V::default(); data.rows()], Vec::new());
    if length == data.rows() {
        run(((0, &mut results), &mut totals));
        return (results, totals);
    }
    totals.resize(width, S::default());
    // Only as many partial sums exist as there are threads to fill them, unless they are small.
    let mut parts = vec![Vec::new(); if width <= SMALL_WIDTH { MOST_CHUNKS } else { rayon::current_num_threads() }];
    let mut chunks = results.chunks_mut(length).enumerate();
    while chunks.len() > 0 {
        parallel::map(chunks.by_ref().take(parts.len()).zip(&mut parts), run);
        for part in &mut parts {
            totals.iter_mut().zip(part.drain(..)).for_each(|(total, sum)| *total = *total + sum);
        }
    }
    (results, totals)
}

/// Xw.
pub(crate) fn predictions<T: Real>(data: &Dataset<T>, w: &[f64]) -> Vec<f64> {
    sweep(data, 0, |_, row, _| row.dot_f64(w)).0
}

/// Xw + b, each entry rounded only once, however much of it cancels.
pub(crate) fn accurate_predictions<T: Real>(data: &Dataset<T>, w: &[f64], b: f64) -> Vec<f64> {
    sweep(data, 0, |_, row, _| (row.sum_with_error(w).total() + Wide::from(b)).rounded()).0
}

/// Xᵀu, with n terms to each entry.
pub(crate) fn bounded_column_sums<T: Real>(data: &Dataset<T>, u: &[f64]) -> Vec<BoundedSum> {
    sweep_into(data, data.columns(), |i, row, sums| row.add_to_bounded_sums(u[i], sums)).1
}

/// (1/n) Σ weight(i, xᵢ)·xᵢ.
pub(crate) fn mean_row<T: Real>(data: &Dataset<T>, weight: impl Fn(usize, Row<'_, T>) -> f64 + Sync) -> Vec<f64> {
    let share = 1.0 / data.rows() as f64;
    sweep(data, data.columns(), |i, row, sums| row.add_to_f64(share * weight(i, row), sums)).1
}

/// For each column j, (1/n) Σ weight(i)·xᵢⱼ².
pub(crate) fn mean_squares<T: Real>(data: &Dataset<T>, weight: impl Fn(usize) -> f64 + Sync) -> Vec<f64> {
    let share = 1.0 / data.rows() as f64;
    let visit = |i, row: Row<'_, T>, sums: &mut [f64]| {
        let weight = share * weight(i);
        row.add_mapped_to(sums, |x| weight * x * x);
    };
    sweep(data, data.columns(), visit).1
}

/// The mean of term(0) … term(n − 1), by compensated sums.
pub(crate) fn mean(n: usize, term: impl Fn(usize) -> f64 + Sync) -> f64 {
    let total = |terms: &[f64]| {
        let mut sum = CompensatedSum::zero();
        terms.iter().for_each(|&term| sum.add(term));
        sum.total()
    };
    // Four partial sums, so that each addition need not wait for the last.
    let part = |chunk: usize| {
        let (first, end) = (chunk * CHUNK_ROWS, n.min((chunk + 1) * CHUNK_ROWS));
        let (mut sums, rest) = ([CompensatedSum::zero(); 4], end - (end - first) % 4);
        for i in (first..rest).step_by(4) {
            (0..4).for_each(|lane| sums[lane].add(term(i + lane)));
        }
        (rest..end).for_each(|i| sums[0].add(term(i)));
        total(&sums.map(CompensatedSum::total))
    };
    let sum = match n.div_ceil(CHUNK_ROWS) {
        1 => part(0),
        chunks => total(&parallel::map(0..chunks, part)),
    };
    sum / n as f64
}
