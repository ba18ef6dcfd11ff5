//! One row of a data set.

use crate::{Real, vector};

/// A borrowed row xᵢ, dense or sparse.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a, T> {
    /// The column of each value, ascending; `None` for a dense row.
    pub(crate) indices: Option<&'a [u32]>,
    pub(crate) values: &'a [T],
}

impl<'a, T: Real> Row<'a, T> {
    /// The stored entries as (column, value), in ascending order of column.
    pub fn entries(self) -> impl Iterator<Item = (usize, T)> + 'a {
        let column = move |position| self.indices.map_or(position, |indices: &[u32]| indices[position] as usize);
        self.values.iter().enumerate().map(move |(position, &value)| (column(position), value))
    }

    /// ⟨xᵢ, w⟩.
    #[inline]
    pub(crate) fn dot(self, w: &[T]) -> T {
        match self.indices {
            None => vector::dot(self.values, w),
            Some(indices) => vector::sum(indices.iter().zip(self.values).map(|(&j, &x)| x * w[j as usize])),
        }
    }

    /// out ← out + scale·xᵢ.
    #[inline]
    pub(crate) fn add_to(self, scale: T, out: &mut [T]) {
        match self.indices {
            None => vector::add_scaled(out, scale, self.values),
            Some(indices) => indices.iter().zip(self.values).for_each(|(&j, &x)| out[j as usize] += scale * x),
        }
    }

    /// ‖xᵢ‖².
    pub(crate) fn squared_norm(self) -> T {
        vector::squared_norm(self.values)
    }
}
