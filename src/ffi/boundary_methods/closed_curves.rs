//! The named methods for closed curves and periodic equations.

use super::layer::{guard_method, oq_layer};
use crate::boundary::methods::{self, Iterated, PrincipalPart, SloanBurnRule, SmoothKernel};
use crate::common::check::not_negative;
use crate::ffi::callback::{fill_by_callback, function, oq_function};
use crate::ffi::curve::{oq_curve, oq_data_fn};
use crate::ffi::options::{oq_options, read_options};
use crate::ffi::oq_complex;
use crate::ffi::pointers::{blank_on_failure, input, output, reference, report, trusted};
use crate::ffi::status::{guard, oq_status};
use crate::{Batch, Result};
use std::ffi::c_void;

/// A smooth kernel of period 2 pi in each variable, of which `t` is the one
/// integrated over. Sets b[j] to its value at (s[j], t), for j < n, and returns 0.
/// Any other return value stops the call with OQ_ABORTED. `ctx` is the caller's own.
/// codegen: arrays = s, b
pub type oq_smooth_kernel_fn = Option<
    unsafe extern "C" fn(
        n: usize,
        s: *const f64,
        t: f64,
        b: *mut oq_complex,
        ctx: *mut c_void,
    ) -> i32,
>;

/// The caller's kernel, which is zero if it is NULL.
unsafe fn read_smooth_kernel(
    smooth_kernel: oq_smooth_kernel_fn,
    ctx: *mut c_void,
) -> impl SmoothKernel {
    Batch(
        move |s: &[f64], t: f64, b: &mut [oq_complex]| match smooth_kernel {
            Some(smooth_kernel) => {
                // SAFETY: the callback gets its own `ctx`, and arrays of the length that it is told.
                fill_by_callback("smooth_kernel", &mut b[..s.len()], |b| unsafe {
                    smooth_kernel(s.len(), s.as_ptr(), t, b, ctx)
                })
            }
            None => {
                b.fill(oq_complex::ZERO);
                Ok(())
            }
        },
    )
}

/// Sloan and Burn's quadrature method on the closed `curve`, with n steps (2 to 8192):
///     -2 integral_0^1 log|v(x) - v(y)| u(y) dy = f(x),    v(x) = z(2 pi x),
/// where f is `data`. A `smooth_kernel` m, which may be NULL, adds on the left
/// 2 pi integral_0^1 m(2 pi x, 2 pi y) u(y) dy. `ctx` goes to both callbacks.
///
/// The test splines have an even `order` from 2 to 32; 0 stands for 2. The outer rule
/// has n_points (up to 64) increasing `points` in (0, 1), and as many positive `weights`
/// that sum to 1. With n_points = 0 both may be NULL, and the rule is the paper's, of
/// order 3: the points 1/6 and 5/6. A single point, not 1/2, gives plain collocation.
///
/// The new `layer` has the density u(x), with nodes k/n, and the potential
/// -(2/n) sum log|z - v(k/n)| u(k/n).
/// codegen: arrays = points, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_sloan_burn_solve(
    curve: *const oq_curve,
    data: oq_data_fn,
    smooth_kernel: oq_smooth_kernel_fn,
    ctx: *mut c_void,
    n: usize,
    order: i32,
    n_points: usize,
    points: *const f64,
    weights: *const f64,
    layer: *mut *mut oq_layer,
) -> oq_status {
    let read_rule = || -> Result<SloanBurnRule> {
        let order = if order == 0 {
            2
        } else {
            not_negative("order", order)?
        };
        if n_points == 0 {
            return SloanBurnRule::default().with_order(order);
        }
        SloanBurnRule::check_length("n_points", n_points)?;
        // SAFETY: `points` is NULL or as the header describes.
        let points = unsafe { input("points", points, n_points) }?;
        // SAFETY: `points` and `weights` are each NULL or as the header describes.
        SloanBurnRule::new(order, points, unsafe {
            input("weights", weights, n_points)
        }?)
    };
    // SAFETY: `curve`, `data`, `smooth_kernel` and `layer` are each NULL or as the header describes.
    unsafe {
        guard_method((curve, data, ctx), layer, |curve, data| {
            let rule = read_rule()?;
            if smooth_kernel.is_none() {
                return methods::sloan_burn(curve, data, n, &rule);
            }
            methods::sloan_burn_with_kernel(
                curve,
                data,
                read_smooth_kernel(smooth_kernel, ctx),
                n,
                &rule,
            )
        })
    }
}

/// Bialecki and Yan's rectangular rule on the closed `curve`, with n steps (2 to 8192):
///     -integral_0^2pi log|z(t) - z(s)| w(s) ds = g(t),
/// where g is `data`, called with `ctx`.
///
/// The new `layer` has the density w(t), with nodes kh and h = 2 pi / n, and the
/// potential -h sum log|z - z(kh)| w(kh). Both are of order 3, and of order 5 after
/// oq_layer_extrapolate with order 3.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_bialecki_yan_solve(
    curve: *const oq_curve,
    data: oq_data_fn,
    ctx: *mut c_void,
    n: usize,
    layer: *mut *mut oq_layer,
) -> oq_status {
    // SAFETY: `curve`, `data` and `layer` are each NULL or as the header describes.
    unsafe {
        guard_method((curve, data, ctx), layer, |curve, data| {
            methods::bialecki_yan(curve, data, n)
        })
    }
}

/// McLean's spline collocation on the closed `curve`, with n steps (2 to 8192):
///     integral_0^1 log(omega / |v(x) - v(y)|) u(y) dy = f(x),    v(x) = z(2 pi x),
/// where f is `data`, called with `ctx`. `omega` is positive, and not the curve's
/// capacity. `method`, from 1 to 6, numbers the rows of the paper's Table 1: constant,
/// linear, quadratic (3 and 4) and cubic (5 and 6) splines.
///
/// The new `layer` has the spline u(x) as its density. Its potential is the same
/// integral by the method's own rule, of order 3 for methods 1 and 2, and else 5.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_mclean_solve(
    curve: *const oq_curve,
    data: oq_data_fn,
    ctx: *mut c_void,
    omega: f64,
    n: usize,
    method: i32,
    layer: *mut *mut oq_layer,
) -> oq_status {
    // SAFETY: `curve`, `data` and `layer` are each NULL or as the header describes.
    unsafe {
        guard_method((curve, data, ctx), layer, |curve, data| {
            methods::mclean(curve, data, omega, n, not_negative("method", method)?)
        })
    }
}

/// McLean's modified method: `curve`, `data`, `ctx`, `omega`, n, `method` and `layer` are
/// as in oq_mclean_solve, but no correction term is added. Instead the cells that
/// touch a collocation point, and `reach` more on either side, are integrated exactly.
/// Any `reach` from n/2 on gives collocation with exact integration. The potential
/// takes six Gauss points a cell.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_mclean_solve_modified(
    curve: *const oq_curve,
    data: oq_data_fn,
    ctx: *mut c_void,
    omega: f64,
    n: usize,
    method: i32,
    reach: usize,
    layer: *mut *mut oq_layer,
) -> oq_status {
    // SAFETY: `curve`, `data` and `layer` are each NULL or as the header describes.
    unsafe {
        guard_method((curve, data, ctx), layer, |curve, data| {
            methods::mclean_modified(
                curve,
                data,
                omega,
                n,
                not_negative("method", method)?,
                reach,
            )
        })
    }
}

/// The optional outputs `iterations` and `last_d`.
#[derive(Clone, Copy)]
struct Counts(*mut usize, *mut usize);

impl Counts {
    unsafe fn record<T>(self, found: Iterated<T>) -> T {
        // SAFETY: each pointer is the caller's, NULL or as the header describes it.
        unsafe {
            report(self.0, found.iterations);
            report(self.1, found.last_d);
        }
        found.answer
    }

    unsafe fn blank_on_failure(self, status: oq_status) -> oq_status {
        for pointer in [self.0, self.1] {
            // SAFETY: the output is NULL or has room for one value, and is no longer borrowed.
            unsafe { blank_on_failure(status, pointer, 1) };
        }
        status
    }
}

/// Reichel and Yan's method for a periodic pseudodifferential equation, in O(n^2) time:
///     (A w)(s) + integral_0^2pi b(s, t) w(t) dt = f(s),
/// where b is `smooth_kernel`, called with `ctx`; NULL stands for 0. A multiplies exp(imt) by
/// a_plus m^beta if m > 0, by a_minus |m|^beta if m < 0, and by a_zero if m = 0.
/// Each of the three points to one number; only `a_zero` may point to 0.
///
/// Sets w[k] to the solution at 2 pi k / n, for k < n, with n from 2 to 8192. The
/// iteration is preconditioned on the 2d lowest frequencies: `d` is at most n/2, and 0
/// stands for n^(2/3) / 2. Where it stalls or diverges, d is doubled. It ends when the
/// residual's root mean square meets the tolerances of `options` (which may be NULL),
/// relative to that of `f`; they say nothing of the error that n leaves. `iterations`
/// and `last_d`, which may be NULL, get the number of corrections and the last d.
/// codegen: arrays = w
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_reichel_yan_solve(
    f: *const oq_function,
    smooth_kernel: oq_smooth_kernel_fn,
    ctx: *mut c_void,
    beta: f64,
    a_plus: *const oq_complex,
    a_minus: *const oq_complex,
    a_zero: *const oq_complex,
    n: usize,
    d: usize,
    options: *const oq_options,
    iterations: *mut usize,
    last_d: *mut usize,
    w: *mut oq_complex,
) -> oq_status {
    let counts = Counts(iterations, last_d);
    // SAFETY: each pointer is the caller's, NULL or as the header describes it.
    let status = guard(|| unsafe {
        let (f, smooth_kernel) = (function("f", f)?, read_smooth_kernel(smooth_kernel, ctx));
        let principal = PrincipalPart::new(
            beta,
            *reference("a_plus", a_plus)?,
            *reference("a_minus", a_minus)?,
            *reference("a_zero", a_zero)?,
        );
        methods::check_mesh(n)?;
        let w = output("w", w, n)?;
        let outcome =
            methods::reichel_yan(f, smooth_kernel, &principal, n, d, &read_options(options)?)?;
        Ok(outcome.map(|found| w.copy_from_slice(&counts.record(found))))
    });
    // SAFETY: each output is NULL or as long as stated, and is no longer borrowed.
    unsafe {
        blank_on_failure(status, w, trusted(n, methods::MAX_N));
        counts.blank_on_failure(status)
    }
}

/// Reichel and Yan's method on the closed `curve`:
///     -(1/pi) integral_0^2pi log|z(s) - z(t)| w(t) dt = f(s),
/// where f is `data`, called with `ctx`. n, `d`, `options`, `iterations` and `last_d`
/// are as in oq_reichel_yan_solve, and the last three of these may be NULL.
///
/// The new `layer` has the density w(t), with nodes kh and h = 2 pi / n, and the
/// potential -(2/n) sum log|z - z(kh)| w(kh). Free it after OQ_NOT_CONVERGED too.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_reichel_yan_solve_laplace(
    curve: *const oq_curve,
    data: oq_data_fn,
    ctx: *mut c_void,
    n: usize,
    d: usize,
    options: *const oq_options,
    iterations: *mut usize,
    last_d: *mut usize,
    layer: *mut *mut oq_layer,
) -> oq_status {
    let counts = Counts(iterations, last_d);
    // SAFETY: `curve`, `data`, `options` and `layer` are each NULL or as the header describes.
    unsafe {
        counts.blank_on_failure(guard_method((curve, data, ctx), layer, |curve, data| {
            let outcome = methods::reichel_yan_laplace(curve, data, n, d, &read_options(options)?)?;
            Ok(outcome.map(|found| counts.record(found)))
        }))
    }
}
