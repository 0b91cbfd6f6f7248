//! The C entry points of `classic`.
//!
//! codegen/cbindgen.toml declares `dftcor` and `dftint`, under OQ_CLASSIC_NAMES. Fortran needs no
//! declaration of the two with an underscore.

use super::pointers::{Blank, blank_on_failure, reference};
use super::status::{guard, oq_status};
use crate::common::error::{fail, require};
use crate::spectrum::classic;
use crate::{Outcome, Result};

/// The end corrections for the FFT of samples h[0..M], `delta` apart from `a` to `b`.
/// With S the sum of h[j] exp(i j w delta), the integral of their cubic interpolant
/// times exp(i w x) is delta exp(i w a) (corfac S + corre + i corim). `w` is any
/// finite number, and `delta` has the sign of b - a. endpts[0..7] holds the first four
/// and the last four samples. Sets `*corre`, `*corim` and `*corfac`.
#[unsafe(no_mangle)]
#[allow(clippy::too_many_arguments)]
pub unsafe extern "C" fn oq_dftcor(
    w: f64,
    delta: f64,
    a: f64,
    b: f64,
    endpts: *const f64,
    corre: *mut f64,
    corim: *mut f64,
    corfac: *mut f64,
) -> oq_status {
    let outputs = [("corre", corre), ("corim", corim), ("corfac", corfac)];
    unsafe {
        answer(outputs, || {
            let found = classic::dftcor(w, delta, a, b, reference("endpts", endpts.cast())?)?;
            Ok([found.term.re, found.term.im, found.factor].into())
        })
    }
}

/// Sets the named outputs to what `call` gives, or to NaN if it fails.
unsafe fn answer<T: Blank, const N: usize>(
    outputs: [(&str, *mut T); N],
    call: impl FnOnce() -> Result<Outcome<[T; N]>>,
) -> oq_status {
    let status = guard(|| {
        for (name, pointer) in outputs {
            require!(!pointer.is_null(), "{name} is NULL");
        }
        Ok(call()?.map(|values| {
            for ((_, pointer), value) in outputs.into_iter().zip(values) {
                unsafe { pointer.write(value) };
            }
        }))
    });
    for (_, pointer) in outputs {
        unsafe { blank_on_failure(status, pointer, 1) };
    }
    status
}

/// Rounds results to single precision, which they must not overflow.
fn single<const N: usize>(values: [f64; N]) -> Result<[f32; N]> {
    let rounded = values.map(|value| value as f32);
    if !rounded.iter().all(|value| value.is_finite()) {
        fail!(NotFinite, "the results {values:?} overflow a float");
    }
    Ok(rounded)
}

/// The arguments that Fortran passes by reference.
unsafe fn by_value<const N: usize>(arguments: [(&str, *const f32); N]) -> Result<[f32; N]> {
    let mut values = [0.0; N];
    for (value, (name, pointer)) in values.iter_mut().zip(arguments) {
        *value = *unsafe { reference(name, pointer) }?;
    }
    Ok(values)
}

unsafe fn single_dftcor(arguments: [f32; 4], endpts: *const f32) -> Result<Outcome<[f32; 3]>> {
    let [w, delta, a, b] = arguments.map(f64::from);
    let endpts: &[f32; 8] = unsafe { reference("endpts", endpts.cast()) }?;
    let found = classic::dftcor(w, delta, a, b, &endpts.map(f64::from))?;
    Ok(single([found.term.re, found.term.im, found.factor])?.into())
}

#[unsafe(no_mangle)]
#[allow(clippy::too_many_arguments)]
unsafe extern "C" fn dftcor(
    w: f32,
    delta: f32,
    a: f32,
    b: f32,
    endpts: *const f32,
    corre: *mut f32,
    corim: *mut f32,
    corfac: *mut f32,
) {
    // The caller counts from 1, and element 0 may not exist.
    let first = endpts.wrapping_add(usize::from(!endpts.is_null()));
    let outputs = [("corre", corre), ("corim", corim), ("corfac", corfac)];
    unsafe { answer(outputs, || single_dftcor([w, delta, a, b], first)) };
}

#[unsafe(no_mangle)]
#[allow(clippy::too_many_arguments)]
unsafe extern "C" fn dftcor_(
    w: *const f32,
    delta: *const f32,
    a: *const f32,
    b: *const f32,
    endpts: *const f32,
    corre: *mut f32,
    corim: *mut f32,
    corfac: *mut f32,
) {
    let arguments = [("w", w), ("delta", delta), ("a", a), ("b", b)];
    let outputs = [("corre", corre), ("corim", corim), ("corfac", corfac)];
    unsafe { answer(outputs, || single_dftcor(by_value(arguments)?, endpts)) };
}
