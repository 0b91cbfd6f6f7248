//! Bessel kernels.

use super::callback::{function, oq_function};
use super::options::{oq_options, read_options};
use super::oq_complex;
use super::pointers::input;
use super::result::{guard_integral, oq_result};
use super::spectrum::{evaluate, oq_spectrum};
use super::status::oq_status;
use crate::common::error::fail;
use crate::{Bessel, Result, hankel};

/// The kernel B of a Hankel transform: OQ_BESSEL_J or OQ_BESSEL_SPHERICAL.
pub type oq_bessel = i32;
/// B(t) = J_order(t), for a real order from above -1 to 1000.
pub const OQ_BESSEL_J: oq_bessel = 0;
/// B(t) = j_order(t), for a whole order from 0 to 1000.
pub const OQ_BESSEL_SPHERICAL: oq_bessel = 1;

fn read_bessel(kind: oq_bessel, order: f64) -> Result<Bessel> {
    match kind {
        OQ_BESSEL_J => Ok(Bessel::J(order)),
        OQ_BESSEL_SPHERICAL => Bessel::spherical(order),
        _ => fail!(
            InvalidArgument,
            "kind = {kind} is neither OQ_BESSEL_J nor OQ_BESSEL_SPHERICAL"
        ),
    }
}

/// The integral of f(x) B(omega x) from a to b, with B chosen by `kind` and `order`, into `result`.
///
/// `a`, `b` and `omega` must not be negative. Either limit may be infinite. No factor x is
/// implied: the usual Hankel transform of h takes f(x) = x h(x). `f` is as for oq_fourier,
/// but only the product must be integrable, so it may grow where B makes up for it.
/// `options` may be NULL.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_hankel(
    f: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kind: oq_bessel,
    order: f64,
    options: *const oq_options,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: the caller vouches for each pointer that is not NULL, and the readers check the rest.
    unsafe {
        guard_integral(result, || {
            let (f, kernel) = (function("f", f)?, read_bessel(kind, order)?);
            hankel::integrate(f, a, b, omega, kernel, &read_options(options)?)
        })
    }
}

/// Sets values[j] to the integral of f(x) B(omega[j] x), for j < `n`, where f is
/// what `spectrum` holds and B is chosen by `kind` and `order`. No factor x is implied.
/// Neither the spectrum's range nor `omega` may reach below 0. `values` and `errors`
/// are as for oq_spectrum_at, and so is a value that does not exist.
/// codegen: arrays = omega, values, errors
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_spectrum_hankel(
    spectrum: *const oq_spectrum,
    kind: oq_bessel,
    order: f64,
    n: usize,
    omega: *const f64,
    values: *mut oq_complex,
    errors: *mut f64,
) -> oq_status {
    // SAFETY: the caller vouches for the handle, and for `n` elements in each array.
    unsafe {
        evaluate(spectrum, n, values, errors, |spectrum, values, errors| {
            let omega = input("omega", omega, n)?;
            spectrum.hankel(read_bessel(kind, order)?, omega, values, errors)
        })
    }
}
