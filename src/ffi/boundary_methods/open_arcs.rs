//! The named methods for open arcs.

use super::layer::{guard_method, oq_layer};
use crate::boundary::methods;
use crate::ffi::curve::{oq_curve, oq_data_fn, read_curve, read_wavenumber};
use crate::ffi::pointers::{blank_on_failure, mutable};
use crate::ffi::status::{guard, oq_status};
use std::ffi::c_void;

/// Atkinson and Sloan's discrete Galerkin method on the open arc `curve`, with cosine
/// polynomials of degree n (1 to 8192):
///     integral_0^pi rho(y) log|a(x) - a(y)| dy = h(x),    a(x) = z(cos x),
/// where h is `data`, called with `ctx`. If `bounded` is non-zero, the density has zero
/// total and a constant is added on the left, so the potential is bounded at infinity.
///
/// The new `layer` has the density rho(x). Its potential is the left side by the
/// trapezoidal rule with the q + 1 nodes 2 pi j / (2q + 1). q is at most 1048576, and
/// 0 stands for n; points near the arc need more.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_atkinson_sloan_solve(
    curve: *const oq_curve,
    data: oq_data_fn,
    ctx: *mut c_void,
    n: usize,
    q: usize,
    bounded: i32,
    layer: *mut *mut oq_layer,
) -> oq_status {
    // SAFETY: `curve`, `data` and `layer` are each NULL or as the header describes.
    unsafe {
        guard_method((curve, data, ctx), layer, |curve, data| match bounded {
            0 => methods::atkinson_sloan(curve, data, n, q),
            _ => methods::atkinson_sloan_bounded(curve, data, n, q),
        })
    }
}

/// Sets `capacity` to the logarithmic capacity of the open arc `curve`, by Atkinson and
/// Sloan's method of degree n (1 to 8192). The capacity may be 1.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_atkinson_sloan_capacity(
    curve: *const oq_curve,
    n: usize,
    capacity: *mut f64,
) -> oq_status {
    // SAFETY: `curve` and `capacity` are each NULL or as the header describes.
    let status = guard(|| unsafe {
        let capacity = mutable("capacity", capacity)?;
        *capacity = methods::atkinson_sloan_capacity(&mut read_curve("curve", curve)?, n)?;
        Ok(())
    });
    // SAFETY: the output is NULL or has room for one value, and is no longer borrowed.
    unsafe { blank_on_failure(status, capacity, 1) };
    status
}

/// Dominguez's methods on the open arc `curve`, with n steps (2 to 8192):
///     integral_0^1 G(|a(x) - a(y)|) psi(y) dy = f(x),    a(x) = z(cos 2 pi x),
/// where f is `data`, called with `ctx`. G(r) is (i/4) H0(kr), with k = k_re + i k_im
/// and k_im >= 0, or -log(r) / (2 pi) if k is zero.
///
/// `degree` -1 is the quadrature method, and 0 to 7 are collocation with splines of that
/// degree. The equation is met at x = (j + epsilon) / n, with `epsilon` in (-1/2, 1/2].
/// Unstable values are refused: 0 for an even degree, 1/2 for an odd one, both for -1.
///
/// The new `layer` has the density psi(x), and the integral above as its potential.
/// That is of order 3 for quadrature with epsilon = 1/6, and of orders 4 and 5 for
/// degrees 0 and 1 with epsilon = 0.230829650252138.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_dominguez_solve(
    curve: *const oq_curve,
    data: oq_data_fn,
    ctx: *mut c_void,
    k_re: f64,
    k_im: f64,
    n: usize,
    degree: i32,
    epsilon: f64,
    layer: *mut *mut oq_layer,
) -> oq_status {
    // SAFETY: `curve`, `data` and `layer` are each NULL or as the header describes.
    unsafe {
        guard_method((curve, data, ctx), layer, |curve, data| {
            let k = read_wavenumber(k_re, k_im)?;
            methods::dominguez(curve, data, k, n, degree, epsilon)
        })
    }
}
