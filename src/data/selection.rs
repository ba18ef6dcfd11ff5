//! The entries of sparse rows that lie in some of the columns.

use super::Row;
use crate::Real;

pub(crate) struct Selection {
    /// For each column of the data. Most are not, and this table stays in the cache.
    is_chosen: Vec<bool>,
    /// The place of each chosen column among them.
    places: Vec<u32>,
    positions: Vec<u32>,
}

impl Selection {
    /// Chooses `chosen` among that many `columns`.
    pub(crate) fn new(columns: usize, chosen: &[usize]) -> Self {
        let (mut is_chosen, mut places) = (vec![false; columns], vec![0; columns]);
        (0..).zip(chosen).for_each(|(place, &j)| (is_chosen[j], places[j]) = (true, place));
        Self { is_chosen, places, positions: vec![0; chosen.len() + 1] }
    }

    /// The chosen entries of a sparse `row`, as (place, value).
    #[inline]
    pub(crate) fn of<T: Real>(&mut self, row: Row<'_, T>) -> impl Iterator<Item = (usize, T)> {
        let (indices, is_chosen, places) = (row.indices.unwrap_or_default(), &self.is_chosen[..], &self.places[..]);
        let (positions, mut count) = (&mut self.positions[..], 0);
        // Each position is written and only then kept or not, since a branch here could not be predicted.
        for (position, &j) in indices.iter().enumerate() {
            positions[count] = position as u32;
            count += usize::from(is_chosen[j as usize]);
        }
        positions[..count]
            .iter()
            .map(move |&at| (places[indices[at as usize] as usize] as usize, row.values[at as usize]))
    }
}
