//! The caller's pointers, checked and turned into references.

use super::oq_complex;
use super::status::oq_status;
use crate::Result;
use crate::common::error::{fail, require};

/// No array is longer, so a larger length is a mistake and its array is never touched.
const MAX_LENGTH: u64 = 1 << 32;

pub(super) unsafe fn reference<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    require!(!pointer.is_null(), "{name} is NULL");
    Ok(unsafe { &*pointer })
}

pub(super) unsafe fn mutable<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T> {
    require!(!pointer.is_null(), "{name} is NULL");
    Ok(unsafe { &mut *pointer })
}

fn check_array<T>(name: &str, pointer: *const T, length: usize) -> Result<()> {
    if length as u64 > MAX_LENGTH || length > isize::MAX as usize / size_of::<T>() {
        fail!(
            TooLarge,
            "the length of {name}, {length}, is past the limit of {MAX_LENGTH}"
        );
    }
    require!(
        !pointer.is_null(),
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
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// An array to write. It may be NULL if it is empty.
pub(super) unsafe fn output<'a, T>(
    name: &str,
    pointer: *mut T,
    length: usize,
) -> Result<&'a mut [T]> {
    if length == 0 {
        return Ok(&mut []);
    }
    check_array(name, pointer, length)?;
    Ok(unsafe { std::slice::from_raw_parts_mut(pointer, length) })
}

/// An array to write, unless it is NULL.
pub(super) unsafe fn optional_output<'a, T>(
    name: &str,
    pointer: *mut T,
    length: usize,
) -> Result<Option<&'a mut [T]>> {
    (!pointer.is_null())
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
    if status < 0
        && let Ok(elements) = unsafe { output("", pointer, length) }
    {
        elements.fill(T::BLANK);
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
        unsafe { pointer.write(value) };
    }
}

/// Frees a handle made by `Box::into_raw`, unless it is NULL.
pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
}
