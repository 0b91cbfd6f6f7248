//! One Fourier integral.

use super::callback::{function, oq_function};
use super::options::{oq_options, read_options};
use super::result::{guard_integral, oq_kernel, oq_result, read_kernel};
use super::status::oq_status;
use crate::fourier;

/// The integral of f(x) K(omega x) from a to b, with K chosen by `kernel`, into `result`.
///
/// Either limit may be infinite, `b` may lie below `a`, and `omega` is any finite number.
/// `f` may jump, kink, peak or have integrable singularities, and is never evaluated at
/// a limit or a break. An integral that does not exist gives OQ_DIVERGENT.
/// `options` may be NULL.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_fourier(
    f: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    options: *const oq_options,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `options` and `result` are each NULL or as the header describes.
    unsafe {
        guard_integral(result, || {
            fourier::integrate(
                function("f", f)?,
                a,
                b,
                omega,
                read_kernel(kernel)?,
                &read_options(options)?,
            )
        })
    }
}
