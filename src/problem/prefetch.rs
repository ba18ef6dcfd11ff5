//! Loads rows that come in a known random order before their steps. It changes no result.
//!
//! Short sparse rows are requested a block at a time, so that their misses overlap. A short dense row is
//! requested whole. A long one is too much for that: its requests are spread through the arithmetic on the row before it.

use super::passes::LONG_ROW;
use crate::Real;
use crate::data::{Dataset, Row};
use crate::vector::{self, LANES};

const BLOCK: usize = 8;
const LINE: usize = 64;
/// The processor follows a longer row by itself.
const MOST_BYTES: usize = 1 << 12;
/// Data with fewer entries stays in the cache.
pub(crate) const FEWEST_ENTRIES: usize = 1 << 16;

/// Asks for the lines at `offsets` bytes past the start of `items`, which need not lie inside it.
/// They go to the second-level cache, which takes many more requests at once than the first.
#[inline(always)]
pub(crate) fn request<V>(items: &[V], offsets: impl IntoIterator<Item = usize>) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        for offset in offsets {
            sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(items.as_ptr().cast::<i8>().wrapping_add(offset));
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, offsets);
}

/// Asks for the start, middle and end, which has their pages translated.
#[inline(always)]
pub(crate) fn request_pages<V>(items: &[V]) {
    request(items, [0, size_of_val(items) / 2, size_of_val(items).saturating_sub(1)]);
}

/// Asks for the lines after the first, up to `most_bytes`.
#[inline(always)]
pub(crate) fn request_lines<V>(items: &[V], most_bytes: usize) {
    request(items, (1..size_of_val(items).min(most_bytes).div_ceil(LINE)).map(|line| line * LINE));
}

/// Call it before step `t`, whose row is `rows[0]`. `state` has one item for each row of the data.
#[inline(always)]
pub(crate) fn upcoming<T: Real, V>(data: &Dataset<T>, state: &[V], rows: &[usize], t: usize) {
    if !t.is_multiple_of(BLOCK) || data.stored() < FEWEST_ENTRIES {
        return;
    }
    for &i in rows.iter().skip(BLOCK).take(BLOCK) {
        let row = data.row(i);
        request_pages(row.values);
        row.indices.into_iter().for_each(request_pages);
        request(state, [i * size_of::<V>(), (i + 1) * size_of::<V>() - 1]);
    }
    for &i in rows.iter().take(if data.is_sparse() { BLOCK } else { 0 }) {
        let row = data.row(i);
        request_lines(row.values, MOST_BYTES);
        request_lines(row.indices.unwrap_or_default(), MOST_BYTES);
    }
}

impl<T: Real> Row<'_, T> {
    /// Asks for a half block of values, the `part`th.
    #[inline(always)]
    fn request_part(self, part: usize) {
        let bytes = LANES / 2 * size_of::<T>();
        request(self.values, (0..bytes / LINE).map(|line| part * bytes + line * LINE));
    }

    /// [`Row::reduce`], while a dense `next` loads: all of a short one, or the first half.
    #[inline(always)]
    pub(crate) fn reduce_fetching(self, w: &[f64], term: impl Fn(f64, f64) -> f64, next: Self) -> f64 {
        match self.indices {
            Some(_) => self.reduce(w, term),
            None if self.values.len() < LONG_ROW => {
                request(next.values, (0..size_of_val(next.values)).step_by(LINE));
                self.reduce(w, term)
            }
            None => vector::reduce_beside(
                self.values,
                w,
                |x, w| term(x.as_f64(), w),
                #[inline(always)]
                |block| next.request_part(block),
            ),
        }
    }

    /// [`Row::add_to_f64`], while the second half of a long dense `next` loads.
    #[inline(always)]
    pub(crate) fn add_fetching(self, scale: f64, out: &mut [f64], next: Self) {
        if self.indices.is_some() || self.values.len() < LONG_ROW || scale == 0.0 {
            return self.add_to_f64(scale, out);
        }
        let (x, half) = (self.values, self.values.len() / LANES);
        vector::update_beside(
            out,
            x,
            x,
            |out, x, _| out + scale * x.as_f64(),
            #[inline(always)]
            |block| next.request_part(half + block),
        );
    }
}
