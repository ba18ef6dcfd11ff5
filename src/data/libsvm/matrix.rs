//! Rows as they arrive, stored at the end in the smaller of the dense and sparse forms.

use std::collections::TryReserveError;

use crate::data::Dataset;
use crate::{Real, Result};

/// In `Indices::Gaps`, a move of this many columns with no entry.
const LONG_GAP: u8 = u8::MAX;

pub(super) struct Matrix<T> {
    offsets: Vec<usize>,
    indices: Indices,
    values: Vec<T>,
    /// One more than the largest index.
    end: usize,
}

enum Indices {
    /// Each index as its distance from the last in its row. While the rows may yet be stored densely,
    /// four bytes an entry would lift the peak memory to twice that of an `f32` matrix.
    Gaps(Vec<u8>),
    Plain(Vec<u32>),
}

/// Calls `visit(row, index)` for each entry.
fn for_each_entry(gaps: &[u8], offsets: &[usize], mut visit: impl FnMut(usize, u32)) {
    let mut gaps = gaps.iter();
    for (row, span) in offsets.windows(2).enumerate() {
        let (mut index, mut left) = (0, span[1] - span[0]);
        while left > 0
            && let Some(&gap) = gaps.next()
        {
            index += u32::from(gap);
            if gap != LONG_GAP {
                visit(row, index);
                left -= 1;
            }
        }
    }
}

fn plain(gaps: &[u8], offsets: &[usize]) -> Vec<u32> {
    let mut indices = Vec::with_capacity(gaps.len());
    for_each_entry(gaps, offsets, |_, index| indices.push(index));
    indices
}

impl<T: Real> Matrix<T> {
    pub(super) fn new() -> Self {
        Self { offsets: vec![0], indices: Indices::Gaps(Vec::new()), values: Vec::new(), end: 0 }
    }

    pub(super) fn rows(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(super) fn end(&self) -> usize {
        self.end
    }

    /// The size of the dense form over that of the sparse form.
    fn dense_cost(rows: usize, columns: usize, entries: usize) -> f64 {
        let sparse = entries * (size_of::<T>() + size_of::<u32>()) + rows * size_of::<usize>();
        rows as f64 * columns as f64 * size_of::<T>() as f64 / sparse as f64
    }

    /// Appends a row, whose indices ascend.
    pub(super) fn push(&mut self, indices: &[u32], values: &[T]) -> std::result::Result<(), TryReserveError> {
        self.end = self.end.max(indices.last().map_or(0, |&last| last as usize + 1));
        if let Indices::Gaps(gaps) = &self.indices {
            // The first few rows may be unlike the rest, so they are credited with more entries.
            let (rows, entries) = (self.rows() + 1, self.values.len() + values.len());
            if Self::dense_cost(rows, self.end, entries + (1 << 16)) > 1.25 {
                self.indices = Indices::Plain(plain(gaps, &self.offsets));
            }
        }
        match &mut self.indices {
            Indices::Plain(all) => {
                all.try_reserve(indices.len())?;
                all.extend_from_slice(indices);
            }
            Indices::Gaps(gaps) => {
                gaps.try_reserve(indices.len())?;
                let mut last = 0;
                for &index in indices {
                    while index - last >= u32::from(LONG_GAP) {
                        gaps.push(LONG_GAP);
                        last += u32::from(LONG_GAP);
                    }
                    gaps.push((index - last) as u8);
                    last = index;
                }
            }
        }
        self.values.try_reserve(values.len())?;
        self.values.extend_from_slice(values);
        self.offsets.push(self.values.len());
        Ok(())
    }

    /// The data set of `columns` columns, the first of which has the index `base`.
    pub(super) fn finish(self, base: u32, columns: usize, targets: Vec<T>) -> Result<Dataset<T>> {
        let (rows, entries) = (self.rows(), self.values.len());
        let Self { offsets, indices, mut values, .. } = self;
        let mut indices = match indices {
            Indices::Gaps(gaps) if Self::dense_cost(rows, columns, entries) <= 1.0 => {
                // Move the values to the far end, then deal them out: none lands beyond where it lay.
                let mut from = rows * columns - entries;
                values.reserve_exact(from);
                values.resize(rows * columns, T::zero());
                if from > 0 {
                    values.copy_within(..entries, from);
                    values[..from].fill(T::zero());
                    for_each_entry(&gaps, &offsets, |row, index| {
                        let value = std::mem::replace(&mut values[from], T::zero());
                        values[row * columns + (index - base) as usize] = value;
                        from += 1;
                    });
                }
                values.shrink_to_fit();
                return Dataset::dense(columns, values, targets);
            }
            Indices::Gaps(gaps) => plain(&gaps, &offsets),
            Indices::Plain(indices) => indices,
        };
        indices.iter_mut().for_each(|index| *index -= base);
        indices.shrink_to_fit();
        values.shrink_to_fit();
        Dataset::sparse(columns, offsets, indices, values, targets)
    }
}
