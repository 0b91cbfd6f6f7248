//! Buffers whose size the caller controls: failing to get one is an error, not an abort.
//!
//! Rust aborts when an ordinary allocation fails, so these buffers leave a margin for the small
//! ones that follow them.

use super::error::{Result, fail};
use pulp::bytemuck::Pod;
use std::alloc::Layout;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Bytes left for ordinary allocations. Asking for less would retune glibc's `malloc`.
const MARGIN: usize = 32 << 20;
/// The margin is checked, in a few microseconds, each time that buffers have taken this much.
const BETWEEN_CHECKS: usize = 4 << 20;
/// Smaller buffers are not counted, so that small calls share nothing between threads.
const LEAST_COUNTED: usize = 4 << 10;

/// Fails unless `bytes` and the margin are free now. It goes before code that allocates that much
/// and cannot fail.
pub(crate) fn require_room(what: &str, bytes: usize) -> Result<()> {
    static TAKEN: AtomicUsize = AtomicUsize::new(0);
    let is_due = bytes >= BETWEEN_CHECKS
        || (bytes >= LEAST_COUNTED && TAKEN.fetch_add(bytes, Relaxed) + bytes >= BETWEEN_CHECKS);
    if is_due {
        let (mut trial, needed) = (Vec::<u8>::new(), bytes.saturating_add(MARGIN));
        if trial.try_reserve_exact(needed).is_err() {
            return exhausted::<u8, _>(what, needed);
        }
        // The optimiser would remove an allocation that nothing uses.
        std::hint::black_box(trial);
        TAKEN.store(0, Relaxed);
    }
    Ok(())
}

/// An empty vector with room for `len` elements.
pub(crate) fn reserved<T>(what: &str, len: usize) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    extend_room(what, &mut buffer, len)?;
    Ok(buffer)
}

/// Makes room for `more` elements, growing by doubling as `push` does.
pub(crate) fn extend_room<T>(what: &str, buffer: &mut Vec<T>, more: usize) -> Result<()> {
    let len = buffer.len().saturating_add(more);
    if len > buffer.capacity() {
        let growth = (len - buffer.capacity()).max(buffer.capacity());
        require_room(what, growth.saturating_mul(size_of::<T>()))?;
        if buffer.try_reserve(more).is_err() {
            return exhausted::<T, _>(what, len);
        }
    }
    Ok(())
}

fn exhausted<T, R>(what: &str, len: usize) -> Result<R> {
    let bytes = len as f64 * size_of::<T>() as f64;
    fail!(
        TooLarge,
        "out of memory: {bytes:.2e} bytes are needed for {what}"
    )
}

/// Zeros whose pages are first touched by the threads that use them, and are huge if they can be.
///
/// Measured on 8 MB: [`filled`] takes 4.4 ms, all on one thread, which is over half of an FFT of
/// that size. Huge pages halve it. Safe Rust has neither them nor a fallible `calloc`.
#[allow(unsafe_code)]
pub(crate) fn zeroed<T: Pod>(what: &str, len: usize) -> Result<Vec<T>> {
    const HUGE_PAGE: usize = 2 << 20;
    let layout = match Layout::array::<T>(len) {
        Ok(layout) if layout.size() >= HUGE_PAGE => layout,
        _ => return filled(what, len, T::zeroed()),
    };
    require_room(what, layout.size())?;
    // SAFETY: the layout is not empty.
    let start = unsafe { std::alloc::alloc_zeroed(layout) };
    if start.is_null() {
        return exhausted::<T, _>(what, len);
    }
    #[cfg(target_os = "linux")]
    {
        let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
        let whole = (layout.size() - skipped) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies inside the allocation, and the advice changes no contents.
        unsafe { libc::madvise(start.add(skipped).cast(), whole, libc::MADV_HUGEPAGE) };
    }
    // SAFETY: the global allocator gave this layout, and zero bytes are a value of any `Pod`.
    Ok(unsafe { Vec::from_raw_parts(start.cast(), len, len) })
}

pub(crate) fn filled<T: Clone>(what: &str, len: usize, value: T) -> Result<Vec<T>> {
    let mut buffer = reserved(what, len)?;
    buffer.resize(len, value);
    Ok(buffer)
}

pub(crate) fn collected<T>(what: &str, items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut buffer = reserved(what, items.len())?;
    buffer.extend(items);
    Ok(buffer)
}
