//! The C entry points of `spectrum`.

use super::callback::{function, oq_function};
use super::options::{oq_options, read_options};
use super::oq_complex;
use super::pointers::{blank_on_failure, free, input, mutable, optional_output, output, reference};
use super::status::{guard, oq_status};
use crate::common::error::{fail, require};
use crate::spectrum::{Samples, Spectrum};
use crate::{Outcome, Result};

/// F(omega), the integral of f(x) exp(i omega x). Built once, immutable afterwards,
/// and safe to evaluate from many threads.
pub struct oq_spectrum(pub(super) Spectrum);

/// Samples of a function. Set exactly one of `real` and `values`. With `x` NULL the
/// samples are evenly spaced from `a` to `b`, both ends included; otherwise `x`
/// increases, unless they are a table, and `a` and `b` are not read. The arrays are not kept.
#[repr(C)]
pub struct oq_samples {
    /// The number of samples: at least the order, and at most 2^30.
    pub n: usize,
    /// The n samples of a real function, or NULL.
    pub real: *const f64,
    /// The n samples of a complex function, or NULL.
    pub values: *const oq_complex,
    /// The n abscissae, or NULL.
    pub x: *const f64,
    /// The abscissa of the first of even samples.
    pub a: f64,
    /// The abscissa of the last of even samples. It may lie below `a`.
    pub b: f64,
}

impl oq_samples {
    /// Whichever array is set. It must hold `n` elements.
    pub(super) unsafe fn values(&self) -> Result<Samples<'_>> {
        let Self {
            n, real, values, ..
        } = *self;
        require!(
            real.is_null() != values.is_null(),
            "set exactly one of samples.real and samples.values"
        );
        // SAFETY: the caller vouches for the length, and `input` checks the rest.
        Ok(if values.is_null() {
            // SAFETY: each pointer is the caller's, NULL or as the header describes it.
            Samples::Real(unsafe { input("samples.real (samples.n)", real, n) }?)
        } else {
            // SAFETY: each pointer is the caller's, NULL or as the header describes it.
            Samples::Complex(unsafe { input("samples.values (samples.n)", values, n) }?)
        })
    }
}

/// Sets `*spectrum` to the transform of `f` from `a` to `b`, or to NULL on failure.
/// It takes the same ranges and amplitudes as oq_fourier, and `f` is not called
/// afterwards. The tolerance holds at every frequency; rel_tol is relative to the
/// largest |F|. `options` may be NULL. Release the spectrum with oq_spectrum_free,
/// after OQ_NOT_CONVERGED too.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_spectrum_from_function(
    f: *const oq_function,
    a: f64,
    b: f64,
    options: *const oq_options,
    spectrum: *mut *mut oq_spectrum,
) -> oq_status {
    // SAFETY: `f`, `options` and `spectrum` are each NULL or as the header describes.
    let status = guard(|| unsafe {
        let handle = mutable("spectrum", spectrum)?;
        let built = Spectrum::from_function(function("f", f)?, a, b, &read_options(options)?)?;
        Ok(built.map(|built| *handle = Box::into_raw(Box::new(oq_spectrum(built)))))
    });
    // SAFETY: the output is NULL or has room for one value, and is no longer borrowed.
    unsafe { blank_on_failure(status, spectrum, 1) };
    status
}

/// Sets `*spectrum` to the exact transform of the piecewise-polynomial interpolant
/// of `samples`, or to NULL on failure. `order` is 2 (linear), 4 (cubic), 6 or 8;
/// 0 stands for 4. `options` may be NULL; only its `threads` has an effect, here and
/// when the spectrum is evaluated. Release the spectrum with oq_spectrum_free.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_spectrum_from_samples(
    samples: *const oq_samples,
    order: i32,
    options: *const oq_options,
    spectrum: *mut *mut oq_spectrum,
) -> oq_status {
    let status = guard(|| {
        // SAFETY: `spectrum` is NULL or as the header describes.
        let handle = unsafe { mutable("spectrum", spectrum) }?;
        // SAFETY: `samples` is NULL or as the header describes.
        let samples = unsafe { reference("samples", samples) }?;
        let (n, x) = (samples.n, samples.x);
        // SAFETY: `options` is NULL or as the header describes.
        let options = unsafe { read_options(options) }?;
        let order = match usize::try_from(order) {
            Ok(0) => 4,
            Ok(order) => order,
            Err(_) => fail!(InvalidArgument, "order = {order} must be 2, 4, 6 or 8"),
        };
        // SAFETY: the caller vouches for the arrays in `samples`.
        let values = unsafe { samples.values() }?;
        let built = if x.is_null() {
            Spectrum::from_even_samples(values, samples.a, samples.b, order, &options)?
        } else {
            Spectrum::from_uneven_samples(
                values,
                // SAFETY: `samples` is NULL or as the header describes.
                unsafe { input("samples.x", x, n) }?,
                order,
                &options,
            )?
        };
        *handle = Box::into_raw(Box::new(oq_spectrum(built)));
        Ok(())
    });
    // SAFETY: the output is NULL or has room for one value, and is no longer borrowed.
    unsafe { blank_on_failure(status, spectrum, 1) };
    status
}

/// Checks the handle and the outputs, and blanks the outputs if `call` fails.
pub(super) unsafe fn evaluate(
    spectrum: *const oq_spectrum,
    n: usize,
    values: *mut oq_complex,
    errors: *mut f64,
    call: impl FnOnce(&Spectrum, &mut [oq_complex], Option<&mut [f64]>) -> Result<Outcome<()>>,
) -> oq_status {
    // SAFETY: `spectrum`, `values` and `errors` are each NULL or as the header describes.
    let status = guard(|| unsafe {
        let spectrum = reference("spectrum", spectrum)?;
        call(
            &spectrum.0,
            output("values (n)", values, n)?,
            optional_output("errors", errors, n)?,
        )
    });
    // SAFETY: each output is NULL or as long as stated, and is no longer borrowed.
    unsafe {
        blank_on_failure(status, values, n);
        blank_on_failure(status, errors, n);
    }
    status
}

/// Sets values[j] to `spectrum` at omega[j], and errors[j] to an estimate of its
/// error, for j < `n`. For samples, that is the distance to the transform of the
/// function that was sampled. `omega` holds finite numbers of either sign, in any
/// order. `errors` may be NULL. `values` and `errors` must not overlap `omega`.
/// At a frequency where the integral diverges, the value is NaN and the error
/// infinite; the call returns OQ_NOT_CONVERGED, and the other values hold.
/// codegen: arrays = omega, values, errors
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_spectrum_at(
    spectrum: *const oq_spectrum,
    n: usize,
    omega: *const f64,
    values: *mut oq_complex,
    errors: *mut f64,
) -> oq_status {
    // SAFETY: `spectrum`, `omega`, `values` and `errors` are each NULL or as the header describes.
    unsafe {
        evaluate(spectrum, n, values, errors, |spectrum, values, errors| {
            spectrum.at(input("omega", omega, n)?, values, errors)
        })
    }
}

/// As oq_spectrum_at, for `spectrum` at the `n` frequencies `omega0` + j * `step`,
/// j = 0 .. n - 1. `values` has n elements, and so has `errors` unless it is NULL.
/// Even samples may be summed at frequencies a few roundings from these, so that an
/// FFT can do it; `errors` covers the difference.
/// codegen: arrays = values, errors
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_spectrum_grid(
    spectrum: *const oq_spectrum,
    omega0: f64,
    step: f64,
    n: usize,
    values: *mut oq_complex,
    errors: *mut f64,
) -> oq_status {
    // SAFETY: `spectrum`, `values` and `errors` are each NULL or as the header describes.
    unsafe {
        evaluate(spectrum, n, values, errors, |spectrum, values, errors| {
            spectrum.grid(omega0, step, values, errors)
        })
    }
}

/// Sets values[j] to the principal value of the integral of f(x) / (x - poles[j]),
/// for j < `n` and the f and the range that `spectrum` holds, with no more callbacks.
/// `poles` holds finite numbers in any order, and a pole may be a sample's own x.
/// `errors` may be NULL. `values` and `errors` must not overlap `poles`. Where f
/// jumps at a pole, or ends there without vanishing, the value is NaN and the error
/// infinite; the call returns OQ_NOT_CONVERGED, and the other values hold.
/// codegen: arrays = poles, values, errors
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_spectrum_principal_value(
    spectrum: *const oq_spectrum,
    n: usize,
    poles: *const f64,
    values: *mut oq_complex,
    errors: *mut f64,
) -> oq_status {
    // SAFETY: each pointer is checked, and the caller vouches for its n elements.
    unsafe {
        evaluate(spectrum, n, values, errors, |spectrum, values, errors| {
            spectrum.principal_values(input("poles", poles, n)?, values, errors)
        })
    }
}

/// Frees `spectrum`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_spectrum_free(spectrum: *mut oq_spectrum) {
    // SAFETY: the handle is NULL or was made by this library, and the caller frees it once.
    unsafe { free(spectrum) }
}
