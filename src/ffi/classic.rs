//! The C entry points of `classic`.
//!
//! codegen/cbindgen.toml declares `dftcor` and `dftint`, under OQ_CLASSIC_NAMES. Fortran needs no
//! declaration of the two with an underscore.

use super::callback::oq_real_fn;
use super::pointers::{Blank, blank_on_failure, reference};
use super::status::{guard, oq_status};
use crate::common::check;
use crate::common::error::{fail, require};
use crate::spectrum::classic;
use crate::{Error, Kernel, Outcome, Result, fourier};
use std::ffi::c_void;

/// The end corrections for the FFT of samples h[0..M], `delta` apart from `a` to `b`.
/// With S the sum of h[j] exp(i j w delta), the integral of their cubic interpolant
/// times exp(i w x) is delta exp(i w a) (corfac S + corre + i corim). `w` is any
/// finite number, and `delta` has the sign of b - a. endpts[0..7] holds the first four
/// and the last four samples. Sets `*corre`, `*corim` and `*corfac`.
/// codegen: arrays = endpts
#[unsafe(no_mangle)]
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
    // SAFETY: `endpts` is NULL or as the header describes.
    unsafe {
        answer(outputs, || {
            let found = classic::dftcor(w, delta, a, b, reference("endpts", endpts.cast())?)?;
            Ok([found.term.re, found.term.im, found.factor].into())
        })
    }
}

/// Sets `*cosint` and `*sinint` to the integrals of func(x) cos(w x) and func(x) sin(w x)
/// from `a` to `b`: oq_fourier with OQ_EXP and the default options. `ctx` is passed to
/// `func`. Nothing is kept, so for many `w` use oq_spectrum_from_function.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_dftint(
    func: oq_real_fn,
    ctx: *mut c_void,
    a: f64,
    b: f64,
    w: f64,
    cosint: *mut f64,
    sinint: *mut f64,
) -> oq_status {
    let call = || {
        let func = given(func)?;
        check::finite("w", w)?;
        let found = fourier::integrate(
            // SAFETY: the callback has its declared type, and gets its own `ctx`.
            |x: f64| unsafe { func(x, ctx) },
            a,
            b,
            w,
            Kernel::Exp,
            &classic::options(),
        )?;
        Ok(found.map(|found| [found.value.re, found.value.im]))
    };
    // SAFETY: `cosint` and `sinint` are each NULL or as the header describes.
    unsafe { answer([("cosint", cosint), ("sinint", sinint)], call) }
}

/// Makes dftint and dftint_ forget the functions that they have sampled on this thread.
/// Call it after changing a function in a way that four probes could miss.
#[unsafe(no_mangle)]
pub extern "C" fn oq_dftint_reset() {
    classic::reset();
}

fn given<F>(func: Option<F>) -> Result<F> {
    func.ok_or_else(|| Error::InvalidArgument("func is NULL".into()))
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
                // SAFETY: it was found not to be NULL above, so it has room for one value.
                unsafe { pointer.write(value) };
            }
        }))
    });
    for (_, pointer) in outputs {
        // SAFETY: the output is NULL or has room for one value, and is no longer borrowed.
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
        // SAFETY: the caller's pointer is NULL or points to an initialised value.
        *value = *unsafe { reference(name, pointer) }?;
    }
    Ok(values)
}

unsafe fn single_dftcor(arguments: [f32; 4], endpts: *const f32) -> Result<Outcome<[f32; 3]>> {
    let [w, delta, a, b] = arguments.map(f64::from);
    // SAFETY: `endpts` is NULL or holds eight numbers.
    let endpts: &[f32; 8] = unsafe { reference("endpts", endpts.cast()) }?;
    let found = classic::dftcor(w, delta, a, b, &endpts.map(f64::from))?;
    Ok(single([found.term.re, found.term.im, found.factor])?.into())
}

#[unsafe(no_mangle)]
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
    // SAFETY: each pointer is the caller's, NULL or as the header describes it.
    unsafe { answer(outputs, || single_dftcor([w, delta, a, b], first)) };
}

#[unsafe(no_mangle)]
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
    // SAFETY: `endpts` is NULL or as the header describes.
    unsafe { answer(outputs, || single_dftcor(by_value(arguments)?, endpts)) };
}

fn single_dftint(
    address: usize,
    func: &dyn Fn(f32) -> f32,
    [a, b, w]: [f32; 3],
) -> Result<Outcome<[f32; 2]>> {
    let found = classic::dftint(address, func, a, b, w)?;
    let value = found.clone().best();
    let rounded = single([value.re, value.im])?;
    Ok(found.map(|_| rounded))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dftint(
    func: Option<unsafe extern "C" fn(f32) -> f32>,
    a: f32,
    b: f32,
    w: f32,
    cosint: *mut f32,
    sinint: *mut f32,
) {
    let call = || {
        let func = given(func)?;
        // SAFETY: the callback has its declared type.
        single_dftint(func as usize, &|x| unsafe { func(x) }, [a, b, w])
    };
    // SAFETY: `cosint` and `sinint` are each NULL or as the header describes.
    unsafe { answer([("cosint", cosint), ("sinint", sinint)], call) };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dftint_(
    func: Option<unsafe extern "C" fn(*mut f32) -> f32>,
    a: *const f32,
    b: *const f32,
    w: *const f32,
    cosint: *mut f32,
    sinint: *mut f32,
) {
    let call = || {
        let func = given(func)?;
        // SAFETY: `a`, `b` and `w` are each NULL or as the header describes.
        let arguments = unsafe { by_value([("a", a), ("b", b), ("w", w)]) }?;
        // A Fortran function may write to its argument, so it gets a copy.
        single_dftint(
            func as usize,
            // SAFETY: the callback has its declared type, and `x` outlives its call.
            &|mut x| unsafe { func(&raw mut x) },
            arguments,
        )
    };
    // SAFETY: `cosint` and `sinint` are each NULL or as the header describes.
    unsafe { answer([("cosint", cosint), ("sinint", sinint)], call) };
}
