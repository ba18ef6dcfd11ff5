//! Loading sampled rows before their step. It changes no result.
//!
//! A random row costs three waits: for its place, for the translation of its pages, and for its
//! entries. The first two are taken for a block of rows at once, so that they overlap.

use crate::Real;
use crate::data::{Dataset, Row};

/// How many rows ahead of the step the entries are loaded.
pub(super) const LOOKAHEAD: usize = 3;
const BLOCK: usize = 16;
/// Data with fewer entries stays in the cache.
const FEWEST_ENTRIES: usize = 1 << 16;
/// The processor follows a longer row by itself.
const MOST_BYTES: usize = 1 << 14;
const LINE: usize = 64;

/// Starts loading `rows[position]`, and now and then the next block with its entries in `state`.
#[inline]
pub(super) fn fetch<T: Real>(data: &Dataset<T>, state: &[T], rows: &[usize], position: usize) {
    if data.stored() < FEWEST_ENTRIES {
        return;
    }
    let valid = |&&i: &&usize| i < data.rows();
    if position.is_multiple_of(BLOCK) {
        for &i in rows.iter().skip(position + BLOCK).take(BLOCK).filter(valid) {
            let row = data.row(i);
            request_pages(row.values);
            request_pages(row.indices.unwrap_or_default());
            request(data.targets().as_ptr(), i * size_of::<T>());
            if i < state.len() {
                request(state.as_ptr(), i * size_of::<T>());
            }
        }
    }
    if let Some(&i) = rows.get(position).filter(valid) {
        let row = data.row(i);
        request_lines(row.values);
        request_lines(row.indices.unwrap_or_default());
    }
}

/// Starts loading the state of a sparse row's columns. A loop that does much with each would wait
/// for them a few at a time.
#[inline(always)]
pub(super) fn fetch_columns<T, V>(columns: &[V], row: Row<'_, T>) {
    row.indices.unwrap_or_default().iter().for_each(|&j| request(columns.as_ptr(), j as usize * size_of::<V>()));
}

/// Asks for the start, middle and end of `items`. A loop over its pages would wait for its length.
#[inline(always)]
fn request_pages<V>(items: &[V]) {
    if !items.is_empty() {
        [0, size_of_val(items) / 2, size_of_val(items) - 1]
            .into_iter()
            .for_each(|offset| request(items.as_ptr(), offset));
    }
}

#[inline(always)]
fn request_lines<V>(items: &[V]) {
    for line in 1..size_of_val(items).min(MOST_BYTES).div_ceil(LINE) {
        request(items.as_ptr(), line * LINE);
    }
}

/// Asks for the line `offset` bytes past `start`. It goes to the second-level cache, which takes
/// many more requests at once than the first.
#[inline(always)]
fn request<V>(start: *const V, offset: usize) {
    let _line = start.cast::<i8>().wrapping_add(offset);
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_line);
    }
}
