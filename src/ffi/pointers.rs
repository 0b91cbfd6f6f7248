//! The caller's pointers, checked and turned into references.
//!
//! Each `unsafe` function here relies on the header's contract: a pointer that is not NULL is
//! aligned, and good for the stated number of elements until the call returns. An input is
//! initialised. An output need not be, so it is blanked before any reference to it is formed.

use super::oq_complex;
use super::status::oq_status;
use crate::Result;
use crate::common::error::{fail, require};
use crate::common::memory;
use std::borrow::Cow;

/// No array is longer, so a larger length is a mistake and its array is never touched.
const MAX_LENGTH: u64 = 1 << 32;

pub(super) unsafe fn reference<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    require!(!pointer.is_null(), "{name} is NULL");
    // SAFETY: it is not NULL, so it points to an initialised `T`.
    Ok(unsafe { &*pointer })
}

/// One output, blanked.
pub(super) unsafe fn mutable<'a, T: Blank>(name: &str, pointer: *mut T) -> Result<&'a mut T> {
    require!(!pointer.is_null(), "{name} is NULL");
    // SAFETY: it is not NULL, so it has room for a `T`, which the write initialises.
    unsafe {
        pointer.write(T::BLANK);
        Ok(&mut *pointer)
    }
}

/// Checks an array without touching it, as for an output that may be one of the inputs.
pub(super) fn check_array<T>(name: &str, pointer: *const T, length: usize) -> Result<()> {
    if length as u64 > MAX_LENGTH || length > isize::MAX as usize / size_of::<T>() {
        fail!(
            TooLarge,
            "the length of {name}, {length}, is past the limit of {MAX_LENGTH}"
        );
    }
    require!(
        length == 0 || !pointer.is_null(),
        "{name} is NULL, but its length is {length}"
    );
    Ok(())
}

/// An array to read. It may be NULL if it is empty.
pub(super) unsafe fn input<'a, T>(name: &str, pointer: *const T, length: usize) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    check_array(name, pointer, length)?;
    // SAFETY: it is not NULL, so it holds `length` initialised elements, whose size was checked.
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// [`input`], but copied if it overlaps one of `outputs`, each of which is NULL or `n` long.
pub(super) unsafe fn input_apart<'a, T: Copy, U>(
    name: &str,
    pointer: *const T,
    length: usize,
    (outputs, n): (&[*mut U], usize),
) -> Result<Cow<'a, [T]>> {
    // SAFETY: the contract is that of `input`.
    let values = unsafe { input(name, pointer, length) }?;
    let (start, end) = (pointer.addr(), pointer.addr() + size_of_val(values));
    let bytes = n.saturating_mul(size_of::<U>());
    let overlaps = |output: &*mut U| {
        !output.is_null() && output.addr() < end && start < output.addr().saturating_add(bytes)
    };
    Ok(match outputs.iter().any(overlaps) {
        true => Cow::Owned(memory::collected(name, values.iter().copied())?),
        false => Cow::Borrowed(values),
    })
}

/// An array to write, blanked. It may be NULL if it is empty.
pub(super) unsafe fn output<'a, T: Blank>(
    name: &str,
    pointer: *mut T,
    length: usize,
) -> Result<&'a mut [T]> {
    if length == 0 {
        return Ok(&mut []);
    }
    check_array(name, pointer, length)?;
    // SAFETY: it is not NULL, so it has room for `length` elements, which the loop initialises.
    unsafe {
        (0..length).for_each(|j| pointer.add(j).write(T::BLANK));
        Ok(std::slice::from_raw_parts_mut(pointer, length))
    }
}

/// [`output`], unless it is NULL.
pub(super) unsafe fn optional_output<'a, T: Blank>(
    name: &str,
    pointer: *mut T,
    length: usize,
) -> Result<Option<&'a mut [T]>> {
    (!pointer.is_null())
        // SAFETY: the contract is that of `output`.
        .then(|| unsafe { output(name, pointer, length) })
        .transpose()
}

/// What an output holds when there is no answer.
pub(super) trait Blank: Copy {
    const BLANK: Self;
}

impl Blank for f64 {
    const BLANK: Self = f64::NAN;
}

impl Blank for f32 {
    const BLANK: Self = f32::NAN;
}

impl Blank for oq_complex {
    const BLANK: Self = oq_complex::new(f64::NAN, f64::NAN);
}

impl Blank for usize {
    const BLANK: Self = 0;
}

impl<T> Blank for *mut T {
    const BLANK: Self = std::ptr::null_mut();
}

/// After a negative status, sets an output of `length` elements to NaN or NULL, if it can be written.
pub(super) unsafe fn blank_on_failure<T: Blank>(status: oq_status, pointer: *mut T, length: usize) {
    if status < 0 {
        // SAFETY: the contract is that of `output`. An array that it refuses stays untouched.
        let _ = unsafe { output("", pointer, length) };
    }
}

/// The length to blank. A huge count that is past its `limit` says nothing of the array.
pub(super) fn trusted(length: usize, limit: usize) -> usize {
    const PLAUSIBLE: usize = 1 << 24;
    if length <= limit.max(PLAUSIBLE) {
        length
    } else {
        0
    }
}

/// Writes an output that the caller may decline with NULL.
pub(super) unsafe fn report<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        // SAFETY: it is not NULL, so it has room for a `T`.
        unsafe { pointer.write(value) };
    }
}

/// Frees a handle made by `Box::into_raw`, unless it is NULL.
pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: the library made the handle, and the caller frees it only once.
        drop(unsafe { Box::from_raw(handle) });
    }
}
