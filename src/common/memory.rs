//! Buffers whose size the caller controls: failing to get one is an error, not an abort.

use super::error::{Result, fail};

/// An empty vector with room for `len` elements.
pub(crate) fn reserved<T>(what: &str, len: usize) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    extend_room(what, &mut buffer, len)?;
    Ok(buffer)
}

/// Makes room for `more` elements, growing by doubling as `push` does.
pub(crate) fn extend_room<T>(what: &str, buffer: &mut Vec<T>, more: usize) -> Result<()> {
    if buffer.try_reserve(more).is_err() {
        let bytes = (buffer.len() as f64 + more as f64) * size_of::<T>() as f64;
        fail!(
            TooLarge,
            "out of memory: {bytes:.2e} bytes are needed for {what}"
        );
    }
    Ok(())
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
