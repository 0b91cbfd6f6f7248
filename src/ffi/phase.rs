//! One integral with a general phase.

use super::callback::{function, oq_function};
use super::options::{oq_options, read_options};
use super::result::{guard_integral, oq_kernel, oq_result, read_kernel};
use super::status::oq_status;
use crate::phase;

/// The integral of f(x) K(omega g(x)) from a to b, with K chosen by `kernel`, into `result`.
///
/// The phase `g` is real. Neither its derivative nor its stationary points are needed,
/// and it may be singular or blow up at a limit. `f`, `a`, `b` and `omega` are as for
/// oq_fourier. Rounding in omega g(x) limits the accuracy: the error estimate includes
/// it, and reaching that floor is success. `options` may be NULL.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_oscillatory(
    f: *const oq_function,
    g: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    options: *const oq_options,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `g`, `options` and `result` are each NULL or as the header describes.
    unsafe {
        guard_integral(result, || {
            let (f, g) = (function("f", f)?, function("g", g)?);
            phase::integrate(
                f,
                g,
                a,
                b,
                omega,
                read_kernel(kernel)?,
                &read_options(options)?,
            )
        })
    }
}
