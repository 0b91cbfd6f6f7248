//! Many amplitudes from one computation.

use super::callback::{fill_by_callback, oq_batch_fn};
use super::options::{oq_options, read_options};
use super::oq_complex;
use super::pointers::{blank_on_failure, output, reference, trusted};
use super::result::{oq_kernel, oq_result, read_kernel};
use super::spectrum::oq_spectrum;
use super::status::{guard, oq_status};
use crate::adaptive::MAX_COMPONENTS;
use crate::common::check;
use crate::common::error::require;
use crate::spectrum::Spectrum;
use crate::{Result, VectorFunction, fourier};
use std::ffi::c_void;

/// A function of one real variable with `m` real or complex components:
///     oq_vector_function f = {.m = 16, .batch = my_function};
#[repr(C)]
#[derive(Clone, Copy)]
pub struct oq_vector_function {
    /// The number of components, from 1 to 2^20.
    pub m: usize,
    /// Sets y[j * m + k] to component k at x[j]. Never NULL.
    pub batch: oq_batch_fn,
    /// Passed to the callback untouched.
    pub ctx: *mut c_void,
}

/// An `oq_vector_function` that has been checked.
struct VectorCallback(oq_vector_function);

impl VectorFunction for VectorCallback {
    fn eval(&mut self, x: &[f64], y: &mut [oq_complex]) -> Result<()> {
        let oq_vector_function { m, batch, ctx } = self.0;
        batch.map_or(Ok(()), |batch| {
            // SAFETY: the callback is as the header describes, and `y` has room for m values a point.
            fill_by_callback("f", &mut y[..x.len() * m], |y| unsafe {
                batch(x.len(), x.as_ptr(), y, ctx)
            })
        })
    }
}

/// Checks `f`, and sets `count` to the length of the outputs as soon as that is known.
unsafe fn vector_function(
    f: *const oq_vector_function,
    count: &mut usize,
) -> Result<VectorCallback> {
    // SAFETY: `f` is NULL or as the header describes.
    let function = *unsafe { reference("f", f) }?;
    *count = trusted(function.m, MAX_COMPONENTS);
    check::count("f.m", function.m, 1, MAX_COMPONENTS)?;
    require!(function.batch.is_some(), "f.batch is NULL");
    Ok(VectorCallback(function))
}

/// oq_fourier for each of the f->m components of `f`, into results[0] to results[f->m - 1].
///
/// Each meets the tolerance as a call of its own would, and no point is computed twice. The status
/// is the worst, and the message names its component, counted from 0. `evals` and max_evals count
/// points, whatever m is. `a`, `b`, `omega`, `kernel` and `options` are as for oq_fourier.
/// codegen: arrays = results
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_fourier_vector(
    f: *const oq_vector_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    options: *const oq_options,
    results: *mut oq_result,
) -> oq_status {
    let mut m = 0;
    // SAFETY: each pointer is NULL or as the header describes, so `results` has room for m values.
    let status = guard(|| unsafe {
        let f = vector_function(f, &mut m)?;
        let results = output("results", results, m)?;
        let found = fourier::integrate_vector(
            m,
            f,
            a,
            b,
            omega,
            read_kernel(kernel)?,
            &read_options(options)?,
        )?;
        Ok(found.map(|found| {
            results
                .iter_mut()
                .zip(found)
                .for_each(|(result, found)| *result = found.into())
        }))
    });
    // SAFETY: the output is NULL or has room for m values, and is no longer borrowed.
    unsafe { blank_on_failure(status, results, m) };
    status
}

/// oq_spectrum_from_function for each of the f->m components of `f`, into spectra[0] to
/// spectra[f->m - 1]. On failure all are NULL. Otherwise release each with oq_spectrum_free.
///
/// The status and the message are as for oq_fourier_vector, and so are `a`, `b` and `options`.
/// codegen: arrays = spectra
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_spectrum_from_vector(
    f: *const oq_vector_function,
    a: f64,
    b: f64,
    options: *const oq_options,
    spectra: *mut *mut oq_spectrum,
) -> oq_status {
    let mut m = 0;
    // SAFETY: each pointer is NULL or as the header describes, so `spectra` has room for m handles.
    let status = guard(|| unsafe {
        let f = vector_function(f, &mut m)?;
        let handles = output("spectra", spectra, m)?;
        let built = Spectrum::from_vector(m, f, a, b, &read_options(options)?)?;
        Ok(built.map(|built| {
            for (handle, spectrum) in handles.iter_mut().zip(built) {
                *handle = Box::into_raw(Box::new(oq_spectrum(spectrum)));
            }
        }))
    });
    // SAFETY: the output is NULL or has room for m handles, and is no longer borrowed.
    unsafe { blank_on_failure(status, spectra, m) };
    status
}
