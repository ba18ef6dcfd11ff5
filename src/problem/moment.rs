//! Weighted second moments of the rows, the Hessians of a linear model.

use std::ops::Range;

use super::wide::{Scalar, Wide, with_fused_products};
use crate::data::{Dataset, Selection};
use crate::{Real, parallel};

/// Rows enter this many at a time.
const BLOCK: usize = 128;
/// The dense product works on strips of this many columns.
const STRIP: usize = 8;
/// Each task fills this many columns of the lower triangle, so no entry depends on the thread count.
const STRIPE: usize = 12 * STRIP;
/// Sparse rows go through the dense product once they fill this share of the columns.
const DENSE_SHARE: f64 = 0.2;
/// [`Wide`] numbers are several times slower, so they serve up to this many columns, and this many products.
const WIDE_COLUMNS: usize = 256;
const WIDE_PRODUCTS: f64 = 4e9;

/// (1/n) Σ weight(i)·xᵢxᵢᵀ on `columns`, which must ascend. The entries come column by column.
pub(crate) fn second_moment<T: Real>(data: &Dataset<T>, columns: &[usize], weight: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut moment = vec![0.0; columns.len() * columns.len()];
    add_second_moment(&mut moment, data, columns, &weight);
    moment
}

/// Adds a [`second_moment`] to the symmetric matrix `moment`.
///
/// If `moment` has only the first few columns, then `columns` may come in any order, and only the entries from the
/// diagonal down are of use.
pub(crate) fn add_second_moment<T: Real>(
    moment: &mut [f64],
    data: &Dataset<T>,
    columns: &[usize],
    weight: &dyn Fn(usize) -> f64,
) {
    let (k, n) = (columns.len(), data.rows());
    let mut weighted = (0..n).map(|i| (i, weight(i) / n as f64)).filter(|row| row.1 != 0.0 && k > 0).peekable();
    let (mut strips, is_whole) = (Vec::new(), moment.len() == k * k);
    let mut selection = data.is_sparse().then(|| Selection::new(data.columns(), columns));
    let (mut entries, mut offsets) = (Vec::new(), Vec::new());
    while weighted.peek().is_some() {
        let mut block = (Vec::with_capacity(BLOCK), Vec::with_capacity(BLOCK));
        block.extend(weighted.by_ref().take(BLOCK));
        let (rows, weights): (&[usize], &[f64]) = (&block.0, &block.1);
        let length = rows.len();
        let place = |a: usize, r: usize| a / STRIP * length + r;
        if let Some(selection) = &mut selection {
            entries.clear();
            offsets.clear();
            for &i in rows {
                let start = entries.len();
                entries.extend(selection.of(data.row(i)).map(|(a, x)| (a, x.as_f64())));
                offsets.push(start..entries.len());
            }
            if (entries.len() as f64) < DENSE_SHARE * (k * length) as f64 {
                add_sparse(moment, k, &entries, &offsets, weights);
                continue;
            }
            strips.clear();
            strips.resize(k.div_ceil(STRIP) * length, [0.0; STRIP]);
            for (r, span) in offsets.iter().enumerate() {
                entries[span.clone()].iter().for_each(|&(a, x)| strips[place(a, r)][a % STRIP] = x);
            }
        } else {
            strips.resize(k.div_ceil(STRIP) * length, [0.0; STRIP]);
            for (r, &i) in rows.iter().enumerate() {
                let values = data.row(i).values;
                let (whole, rest) = columns.as_chunks::<STRIP>();
                for (s, columns) in whole.iter().enumerate() {
                    strips[s * length + r] = std::array::from_fn(|lane| values[columns[lane]].as_f64());
                }
                for (lane, &j) in rest.iter().enumerate() {
                    strips[whole.len() * length + r][lane] = values[j].as_f64();
                }
            }
        }
        add_dense(moment, k, &strips, weights);
    }
    // The other triangle is filled a strip at a time, so that each line is fetched once.
    for first in (0..k).step_by(STRIP).take_while(|_| is_whole) {
        for b in first..k {
            (first..b.min(first + STRIP)).for_each(|a| moment[b * k + a] = moment[a * k + b]);
        }
    }
}

/// Whether the moment of that many columns, and its factor, take at most seconds in [`Wide`] numbers.
pub(crate) fn is_wide_affordable<T: Real>(data: &Dataset<T>, columns: usize) -> bool {
    let entries = data.stored().min(data.rows().saturating_mul(columns));
    columns <= WIDE_COLUMNS && 0.5 * entries as f64 * columns as f64 <= WIDE_PRODUCTS
}

/// [`second_moment`] in [`Wide`] numbers, column by column.
pub(super) fn wide_second_moment<T: Real>(data: &Dataset<T>, columns: &[usize], weights: &[f64]) -> Vec<Wide> {
    let k = columns.len();
    let (mut moment, mut spread) = (vec![Wide::default(); k * k], vec![0.0; data.columns()]);
    for (i, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
        data.row(i).add_to_f64(1.0, &mut spread);
        let row: Vec<Wide> = columns.iter().map(|&j| spread[j].into()).collect();
        data.row(i).entries().for_each(|(j, _)| spread[j] = 0.0);
        with_fused_products(
            #[inline(always)]
            || {
                for (a, x) in row.iter().enumerate().filter(|(_, x)| x.rounded() != 0.0) {
                    Wide::add_scaled(&mut moment[a * k..][a..k], Wide::product(weight, x.rounded()), &row[a..]);
                }
            },
        );
    }
    for (a, b) in (0..k).flat_map(|a| (a..k).map(move |b| (a, b))) {
        moment[a * k + b] = moment[a * k + b] / Wide::from(data.rows() as f64);
        moment[b * k + a] = moment[a * k + b];
    }
    moment
}

/// Calls `fill` with the first column and the entries of each stripe of a matrix with k rows.
fn by_stripes(moment: &mut [f64], k: usize, fill: impl Fn(usize, &mut [f64]) + Sync) {
    match k {
        ..=STRIPE => fill(0, moment),
        _ => drop(parallel::map(moment.chunks_mut(k * STRIPE).enumerate(), |(s, part)| fill(s * STRIPE, part))),
    }
}

/// Adds the rows that take up `spans` of the `entries`, which are (column, value).
fn add_sparse(moment: &mut [f64], k: usize, entries: &[(usize, f64)], spans: &[Range<usize>], weights: &[f64]) {
    let width = moment.len() / k;
    for (span, weight) in spans.iter().zip(weights) {
        let row = &entries[span.clone()];
        for (position, &(a, x)) in row.iter().enumerate().filter(|(_, (a, _))| *a < width) {
            let (column, scale) = (&mut moment[a * k..][..k], weight * x);
            row[if width == k { position } else { 0 }..].iter().for_each(|&(b, other)| column[b] += scale * other);
        }
    }
}

/// Adds a block of rows, given as one strip of columns after another.
fn add_dense(moment: &mut [f64], k: usize, strips: &[[f64; STRIP]], weights: &[f64]) {
    by_stripes(moment, k, |first, stripe| {
        let mut weighted = [[0.0; STRIP]; BLOCK];
        for (s, columns) in (first / STRIP..).zip(stripe.chunks_mut(STRIP * k)) {
            let later = strips[s * weights.len()..].chunks(weights.len());
            for ((weighted, row), weight) in weighted.iter_mut().zip(&strips[s * weights.len()..]).zip(weights) {
                *weighted = row.map(|x| weight * x);
            }
            for (start, strip) in (s * STRIP..).step_by(STRIP).zip(later) {
                for (column, sums) in
                    columns.chunks_mut(k).zip(pulp::Arch::new().dispatch(Tile { left: &weighted, right: strip }))
                {
                    column[start..].iter_mut().zip(sums).for_each(|(entry, sum)| *entry += sum);
                }
            }
        }
    });
}

/// Σ leftᵣ·rightᵣᵀ, which stays in registers. With no fused operation, it is the same on every processor.
struct Tile<'a> {
    left: &'a [[f64; STRIP]],
    right: &'a [[f64; STRIP]],
}

impl pulp::WithSimd for Tile<'_> {
    type Output = [[f64; STRIP]; STRIP];

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, simd: S) -> Self::Output {
        let mut tile = [[0.0; STRIP]; STRIP];
        for part in 0..STRIP / S::F64_LANES {
            let mut sums = [simd.splat_f64s(0.0); STRIP];
            for (left, right) in self.left.iter().zip(self.right) {
                let right = S::as_simd_f64s(right).0[part];
                for a in 0..STRIP {
                    sums[a] = simd.add_f64s(sums[a], simd.mul_f64s(simd.splat_f64s(left[a]), right));
                }
            }
            for a in 0..STRIP {
                S::as_mut_simd_f64s(&mut tile[a]).0[part] = sums[a];
            }
        }
        tile
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn matches_its_definition_across_blocks_and_stripes() {
        let (n, d) = (BLOCK + 90, 2 * STRIPE + 20);
        let (columns, weight) = ((0..d).filter(|j| j % 20 != 3).collect::<Vec<_>>(), |i| (i % 7) as f64);
        // The first block of rows is full, and the second has few entries.
        let is_stored = |i: usize, j: usize| i < BLOCK || (i + j).is_multiple_of(11);
        let x = |i: usize, j: usize| f64::from(is_stored(i, j)) * (((i * i + 3 * j + i * j) % 5) as f64 - 1.0);
        let dense = Dataset::dense(d, (0..n * d).map(|at| x(at / d, at % d)).collect(), vec![0.0; n]).unwrap();
        let entry = |a, b| (0..n).map(|i| weight(i) * x(i, a) * x(i, b) / n as f64).sum::<f64>();
        let expected: Vec<f64> = columns.iter().flat_map(|&a| columns.iter().map(move |&b| entry(a, b))).collect();
        for data in [&dense, &dense.to_sparse()] {
            assert_relative_eq!(second_moment(data, &columns, weight).as_slice(), expected.as_slice(), epsilon = 1e-10);
            let (k, reversed) = (columns.len(), columns.iter().rev().copied().collect::<Vec<_>>());
            let mut border = vec![0.0; 11 * k];
            add_second_moment(&mut border, data, &reversed, &weight);
            for (a, b) in (0..11).flat_map(|a| (a..k).map(move |b| (a, b))) {
                assert_relative_eq!(border[a * k + b], entry(reversed[a], reversed[b]), epsilon = 1e-10);
            }
            let wide = wide_second_moment(data, &columns, &(0..n).map(weight).collect::<Vec<_>>());
            let wide: Vec<f64> = wide.into_iter().map(Wide::rounded).collect();
            assert_relative_eq!(wide[..], expected.as_slice(), epsilon = 1e-10);
        }
    }
}
