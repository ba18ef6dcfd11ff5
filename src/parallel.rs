//! Work spread over all cores, with results in a fixed order whatever their number.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// `task` of each item, in the items' order.
pub(crate) fn map<I: Send, R: Send>(items: impl IntoIterator<Item = I>, task: impl Fn(I) -> R + Sync) -> Vec<R> {
    // Handing the work to a single other thread would only lose time and the cache.
    if rayon::current_num_threads() == 1 {
        return items.into_iter().map(task).collect();
    }
    let slots: Vec<Mutex<(Option<I>, Option<R>)>> =
        items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    for_each(slots.len(), &|index| {
        let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        slot.1 = slot.0.take().map(&task);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().unwrap_or_else(PoisonError::into_inner).1).collect()
}

/// Not generic, so that rayon's machinery is compiled once and not at every call.
fn for_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}
