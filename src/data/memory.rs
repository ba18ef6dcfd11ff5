//! Allocations that grow with a file, and so must fail with an error rather than abort.

use std::io;

/// The system refused the memory.
#[derive(Debug, thiserror::Error)]
#[error("the data does not fit in memory")]
pub(crate) struct OutOfMemory;

impl From<OutOfMemory> for io::Error {
    fn from(cause: OutOfMemory) -> Self {
        Self::new(io::ErrorKind::OutOfMemory, cause)
    }
}

/// Buffers and messages are allocated without asking, so this much must stay free for them.
const HEADROOM: usize = 8 << 20;

/// Asks whether `bytes` could be had now, ahead of work that cannot ask for itself.
pub(crate) fn expect(bytes: usize) -> Result<(), OutOfMemory> {
    // Once glibc has freed a large block, it puts all smaller ones in its heap. There each doubling of a growing
    // matrix would leave a dead copy resident, so the block is shrunk before it is freed.
    let mut block = trial(bytes)?;
    block.shrink_to(1);
    std::hint::black_box(&block);
    Ok(())
}

/// [`expect`] for vectors that come and go. In the heap, they reuse pages that are already resident.
pub(crate) fn expect_temporaries(bytes: usize) -> Result<(), OutOfMemory> {
    trial(bytes).map(drop)
}

fn trial(bytes: usize) -> Result<Vec<u8>, OutOfMemory> {
    let mut block = Vec::new();
    block.try_reserve_exact(bytes.saturating_add(HEADROOM)).map_err(|_| OutOfMemory)?;
    // The optimiser would remove an allocation that nothing uses.
    Ok(std::hint::black_box(block))
}

/// Makes room for `more` items.
#[inline]
pub(super) fn reserve<V>(items: &mut Vec<V>, more: usize) -> Result<(), OutOfMemory> {
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

/// Doubles the capacity, or near the limit adds a sixteenth, so that data which fits is not refused.
#[cold]
fn grow<V>(items: &mut Vec<V>, more: usize) -> Result<(), OutOfMemory> {
    let steps = [items.len(), items.len() / 16].map(|step| step.max(more));
    let is_affordable = |step: usize| {
        let bytes = step.saturating_mul(size_of::<V>());
        bytes < HEADROOM / 64 || expect(bytes).is_ok()
    };
    let has_grown = steps.into_iter().any(|step| is_affordable(step) && items.try_reserve_exact(step).is_ok());
    if has_grown { Ok(()) } else { Err(OutOfMemory) }
}

/// Appends `item`.
#[inline]
pub(super) fn push<V>(items: &mut Vec<V>, item: V) -> Result<(), OutOfMemory> {
    reserve(items, 1).map(|()| items.push(item))
}

/// `count` copies of `item`.
pub(super) fn filled<V: Clone>(item: V, count: usize) -> Result<Vec<V>, OutOfMemory> {
    let mut items = Vec::new();
    reserve(&mut items, count)?;
    items.resize(count, item);
    Ok(items)
}
