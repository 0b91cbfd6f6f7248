//! Romanov's rule, and Adam and Adam's Simpson sums and derivatives.

use crate::common::error::fail;
use crate::ffi::callback::{function, oq_function};
use crate::ffi::options::{oq_options, read_options};
use crate::ffi::oq_complex;
use crate::ffi::pointers::{blank_on_failure, input, mutable};
use crate::ffi::result::{guard_integral, oq_kernel, oq_result, read_kernel};
use crate::ffi::rule::{guard_applied, guard_rule};
use crate::ffi::status::{guard, oq_status};
use crate::fourier::methods::{self, LeibnizFormula, Wave};
use crate::{Result, Rule};
use std::borrow::Cow;

/// The caller's knots, or even ones if `x` is NULL.
unsafe fn knots<'a>(a: f64, b: f64, n: usize, x: *const f64) -> Result<Cow<'a, [f64]>> {
    Ok(if x.is_null() {
        methods::even_knots(a, b, n)?.into()
    } else {
        // SAFETY: `x` is NULL or as the header describes.
        unsafe { input("x", x, n) }?.into()
    })
}

/// Romanov's rule for the integral of f(x) exp(-damping x) K(omega x), where K
/// is `kernel`: a smooth piecewise cubic through the values at the knots, times
/// the damping and the kernel, exactly. For the Laplace integral of `f`(x) exp(-s x), take
/// `damping` = Re s, `omega` = -Im s and OQ_EXP.
///
/// There are `n` knots, from 2 to 2^22. If `x` is NULL they are evenly spaced from
/// `a` to `b` > a. Otherwise x holds them, increasing, and a and b are not read.
/// The order is 4 if their spacing varies smoothly. The error in `result` is NaN.
/// codegen: arrays = x
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_blended_parabola(
    f: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    damping: f64,
    n: usize,
    x: *const f64,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `x` and `result` are each NULL or as the header describes.
    unsafe {
        guard_applied(f, result, || {
            methods::blended_parabola_rule(
                &knots(a, b, n, x)?,
                omega,
                read_kernel(kernel)?,
                damping,
            )
        })
    }
}

/// The `n` `nodes` and `weights` of oq_blended_parabola, for values at hand. `x`,
/// which may be NULL, and `a`, `b`, `omega`, `kernel` and `damping` are as there.
/// codegen: arrays = x, nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_blended_parabola_rule(
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    damping: f64,
    n: usize,
    x: *const f64,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    // SAFETY: `x`, `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            methods::blended_parabola_rule(
                &knots(a, b, n, x)?,
                omega,
                read_kernel(kernel)?,
                damping,
            )
        })
    }
}

/// oq_blended_parabola from `a` to `b` > a, with `omega`, `kernel` and `damping`
/// as there, on knots that it halves until `result` meets the tolerance of
/// `options`, which may be NULL. `f` must be bounded. Name a peak narrower than a
/// hundredth of the range in options.breaks.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_blended_parabola_auto(
    f: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    damping: f64,
    options: *const oq_options,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `options` and `result` are each NULL or as the header describes.
    unsafe {
        guard_integral(result, || {
            let (f, kernel, options) = (
                function("f", f)?,
                read_kernel(kernel)?,
                read_options(options)?,
            );
            methods::blended_parabola_auto(f, a, b, omega, kernel, damping, &options)
        })
    }
}

fn read_wave(omega: f64, kernel: oq_kernel, phase: f64, hyperbolic: i32) -> Result<Wave> {
    Ok(Wave::new(omega, read_kernel(kernel)?)
        .phase(phase)
        .hyperbolic(hyperbolic != 0))
}

fn simpson(x: &[f64], omega: f64, kernel: oq_kernel, phase: f64, hyperbolic: i32) -> Result<Rule> {
    methods::simpson_rule(x, read_wave(omega, kernel, phase, hyperbolic)?)
}

/// Adam and Adam's Simpson sum for the integral of f(x) K(`omega` x + `phase`),
/// where K is `kernel`: a parabola through each three values of `f`, times the
/// kernel, exactly. If `hyperbolic` is non-zero, then OQ_COS, OQ_SIN and OQ_EXP
/// stand for cosh t, sinh t and exp t.
///
/// The number of knots, `n`, is odd, at least 3 and less than 2^22. If `x` is NULL
/// they are evenly spaced from `a` to `b` > a. Otherwise x holds them, increasing,
/// and a and b are not read. The error in `result` is NaN.
/// codegen: arrays = x
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_simpson(
    f: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    phase: f64,
    hyperbolic: i32,
    n: usize,
    x: *const f64,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `x` and `result` are each NULL or as the header describes.
    unsafe {
        guard_applied(f, result, || {
            simpson(&knots(a, b, n, x)?, omega, kernel, phase, hyperbolic)
        })
    }
}

/// The `n` `nodes` and `weights` of oq_simpson, for values at hand. `x`, which may
/// be NULL, and `a`, `b`, `omega`, `kernel`, `phase` and `hyperbolic` are as there.
/// codegen: arrays = x, nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_simpson_rule(
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    phase: f64,
    hyperbolic: i32,
    n: usize,
    x: *const f64,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    // SAFETY: `x`, `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            simpson(&knots(a, b, n, x)?, omega, kernel, phase, hyperbolic)
        })
    }
}

/// A formula of oq_leibniz_derivative: one of the OQ_LEIBNIZ_ constants.
pub type oq_leibniz_formula = i32;
/// The first derivative, from f at x, x - h and x + h. The error is O(h^2).
pub const OQ_LEIBNIZ_TWO_POINT: oq_leibniz_formula = 0;
/// The first derivative, from f at x - 2h and x + 2h too. The error is O(h^4).
pub const OQ_LEIBNIZ_FOUR_POINT: oq_leibniz_formula = 1;
/// The second derivative, from f at x, x - h and x + h. The error is O(omega h^2).
pub const OQ_LEIBNIZ_SECOND: oq_leibniz_formula = 2;

/// Sets `value` to a derivative at `x` of f(x) K(`omega` x + `phase`), by Adam and
/// Adam's `formula`: `f` is differenced with the step `h` > 0, and K exactly, so h
/// need not resolve K. `kernel` and `hyperbolic` give K, as in oq_simpson.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_leibniz_derivative(
    f: *const oq_function,
    x: f64,
    omega: f64,
    kernel: oq_kernel,
    phase: f64,
    hyperbolic: i32,
    formula: oq_leibniz_formula,
    h: f64,
    value: *mut oq_complex,
) -> oq_status {
    let status = guard(|| {
        // SAFETY: `f` and `value` are each NULL or as the header describes.
        let (f, value) = unsafe { (function("f", f)?, mutable("value", value)?) };
        let formula = match formula {
            OQ_LEIBNIZ_TWO_POINT => LeibnizFormula::TwoPoint,
            OQ_LEIBNIZ_FOUR_POINT => LeibnizFormula::FourPoint,
            OQ_LEIBNIZ_SECOND => LeibnizFormula::Second,
            _ => fail!(
                InvalidArgument,
                "formula = {formula} is none of the OQ_LEIBNIZ_ constants"
            ),
        };
        let wave = read_wave(omega, kernel, phase, hyperbolic)?;
        *value = methods::leibniz_derivative(f, x, wave, formula, h)?;
        Ok(())
    });
    // SAFETY: the output is NULL or has room for one value, and is no longer borrowed.
    unsafe { blank_on_failure(status, value, 1) };
    status
}

/// oq_leibniz_derivative for a derivative of any `order`, from 0 to 20, with `f`, `x`,
/// `omega`, `kernel`, `phase`, `hyperbolic`, `h` and `value` as there. f is evaluated at
/// `points` points centred on x: an odd number, greater than order and at most 21.
/// The error is O(h^p), where p is points - order, rounded up to an even number.
/// Rounding in f is amplified by h^-order.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_leibniz_nth_derivative(
    f: *const oq_function,
    x: f64,
    omega: f64,
    kernel: oq_kernel,
    phase: f64,
    hyperbolic: i32,
    order: usize,
    points: usize,
    h: f64,
    value: *mut oq_complex,
) -> oq_status {
    let status = guard(|| {
        // SAFETY: `f` and `value` are each NULL or as the header describes.
        let (f, value) = unsafe { (function("f", f)?, mutable("value", value)?) };
        let wave = read_wave(omega, kernel, phase, hyperbolic)?;
        *value = methods::leibniz_nth_derivative(f, x, wave, order, points, h)?;
        Ok(())
    });
    // SAFETY: `value` is NULL or as the header describes.
    unsafe { blank_on_failure(status, value, 1) };
    status
}
