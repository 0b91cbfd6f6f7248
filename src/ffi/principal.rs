//! One principal value.

use super::callback::{function, oq_function};
use super::options::{oq_options, read_options};
use super::result::{guard_integral, oq_kernel, oq_result, read_kernel};
use super::status::oq_status;
use crate::principal;

/// The principal value of the integral of f(x) K(omega x) / (x - pole) from a to b,
/// with K chosen by `kernel`, into `result`.
///
/// `a`, `b`, `omega` and `f` are as for oq_fourier. A `pole` outside the range gives the
/// ordinary integral. f is not evaluated at the pole. A jump of f at the pole, or a pole
/// at an end where f does not vanish, gives OQ_DIVERGENT. `options` may be NULL.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_principal_value(
    f: *const oq_function,
    a: f64,
    b: f64,
    pole: f64,
    omega: f64,
    kernel: oq_kernel,
    options: *const oq_options,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: each pointer is checked, and the caller vouches for what it points to.
    unsafe {
        guard_integral(result, || {
            let (f, kernel) = (function("f", f)?, read_kernel(kernel)?);
            principal::integrate(f, a, b, pole, omega, kernel, &read_options(options)?)
        })
    }
}
