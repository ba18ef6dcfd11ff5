//! Copies of single columns of the data, which is stored by rows.

use crate::data::{Dataset, Row, Selection};
use crate::problem::prefetch;
use crate::{Real, vector};

/// Dense rows are copied this many at a time, so that reading and writing both use whole cache lines.
const BLOCK: usize = 16;
/// Rows and columns are requested this many turns before they are read.
pub(super) const AHEAD: usize = 3;

pub(super) struct Column<T> {
    /// The row of each value, or `None` if every row has one.
    rows: Option<Vec<u32>>,
    values: Vec<T>,
}

/// The columns at `places`, each requested a little before its turn.
pub(super) fn in_turn<'a, T: Real>(copies: &'a [Column<T>], places: &'a [usize]) -> impl Iterator<Item = Row<'a, T>> {
    places.iter().enumerate().map(|(turn, &a)| {
        if let Some(&soon) = places.get(turn + AHEAD) {
            copies[soon].request();
        }
        copies[a].transposed()
    })
}

impl<T: Real> Column<T> {
    /// Copies `columns`, of which column j has `counts[j]` entries if the data is sparse.
    pub(super) fn copies(data: &Dataset<T>, columns: &[usize], counts: &[u32]) -> Vec<Self> {
        let n = data.rows();
        if !data.is_sparse() {
            let mut copies: Vec<Self> =
                columns.iter().map(|_| Self { rows: None, values: Vec::with_capacity(n) }).collect();
            for first in (0..n).step_by(BLOCK) {
                let block: Vec<&[T]> = (first..n.min(first + BLOCK)).map(|i| data.row(i).values).collect();
                for (copy, &j) in copies.iter_mut().zip(columns) {
                    copy.values.extend(block.iter().map(|row| row[j]));
                }
            }
            return copies;
        }
        let empty = |count: usize| match 2 * count >= n {
            true => Self { rows: None, values: vec![T::zero(); n] },
            false => Self { rows: Some(Vec::with_capacity(count)), values: Vec::with_capacity(count) },
        };
        let mut copies: Vec<Self> = columns.iter().map(|&j| empty(counts[j] as usize)).collect();
        let mut selection = Selection::new(data.columns(), columns);
        for i in 0..n {
            // Only some of the values are read, so the processor would not see that they come in order.
            let soon = data.row((i + AHEAD).min(n - 1)).values;
            prefetch::request(soon, (0..size_of_val(soon)).step_by(64));
            for (place, x) in selection.of(data.row(i)) {
                let Self { rows, values } = &mut copies[place];
                match rows {
                    None => values[i] = x,
                    Some(rows) => {
                        rows.push(i as u32);
                        values.push(x);
                    }
                }
            }
        }
        copies
    }

    /// The column as a row of the transposed matrix.
    #[inline(always)]
    pub(super) fn transposed(&self) -> Row<'_, T> {
        Row { indices: self.rows.as_deref(), values: &self.values }
    }

    /// Asks for the start of the column, ahead of its use.
    #[inline]
    pub(super) fn request(&self) {
        prefetch::request(&self.values, [0, 64, 128, 192]);
        prefetch::request(self.rows.as_deref().unwrap_or_default(), [0, 64]);
    }

    /// outᵢ ← outᵢ + scale·weightᵢ·xᵢ.
    #[inline]
    pub(super) fn add_weighted_to(&self, scale: f64, weights: &[f64], out: &mut [f64]) {
        let Some(rows) = &self.rows else {
            let add = |out: f64, x: T, weight: f64| out + scale * weight * x.as_f64();
            return vector::update_beside(out, &self.values, weights, add, |_| ());
        };
        let weights = &weights[..out.len()];
        rows.iter().zip(&self.values).for_each(|(&i, x)| out[i as usize] += scale * weights[i as usize] * x.as_f64());
    }
}
