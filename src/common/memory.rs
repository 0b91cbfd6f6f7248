//! Buffers whose size the caller controls: failing to get one is an error, not an abort.

use super::error::{Result, fail};
use pulp::bytemuck::Pod;
use std::alloc::Layout;

/// An empty vector with room for `len` elements.
pub(crate) fn reserved<T>(what: &str, len: usize) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    extend_room(what, &mut buffer, len)?;
    Ok(buffer)
}

/// Makes room for `more` elements, growing by doubling as `push` does.
pub(crate) fn extend_room<T>(what: &str, buffer: &mut Vec<T>, more: usize) -> Result<()> {
    if buffer.try_reserve(more).is_err() {
        return exhausted::<T, _>(what, buffer.len().saturating_add(more));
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
