//! Gauss rules whose weight oscillates: Denich and Novati's, and Wu and Wang's.

use super::callback::{function, oq_complex_function, oq_function};
use super::oq_complex;
use super::result::{guard_integral, oq_kernel, oq_result, read_kernel};
use super::rule::{guard_applied, guard_complex_applied, guard_rule};
use super::status::oq_status;
use crate::fourier::methods::{
    composite_asymptotic_rule, composite_gauss_rule, coupled_gauss, coupled_gauss_rule,
};

/// Denich and Novati's coupled Gauss rule for the integral of
/// f(x) x^(alpha - 1) exp(-beta x) K(omega x) from 0 to infinity, where K is
/// `kernel`. `alpha` is in (0, 100], `beta` is positive and `omega` is finite. It is
/// exact if `f` is a polynomial of degree under 2 * `points`; points is 1 to 100.
///
/// The error in `result` is estimated by the averaged Gauss rule. That doubles the
/// evaluations and may need f a little below 0; if f is not finite at one of those
/// nodes, the error is NaN.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_coupled_gauss(
    f: *const oq_function,
    omega: f64,
    kernel: oq_kernel,
    alpha: f64,
    beta: f64,
    points: usize,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f` and `result` are each NULL or as the header describes.
    unsafe {
        guard_integral(result, || {
            coupled_gauss(
                function("f", f)?,
                omega,
                read_kernel(kernel)?,
                alpha,
                beta,
                points,
            )
        })
    }
}

/// The `n` `nodes` and `weights` of oq_coupled_gauss: its value is the sum of
/// weights[j] f(nodes[j]). n must be 2 * `points`, or 3 * points if `kernel` is
/// OQ_EXP. `alpha`, `beta` and `omega` are as there.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_coupled_gauss_rule(
    omega: f64,
    kernel: oq_kernel,
    alpha: f64,
    beta: f64,
    points: usize,
    n: usize,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    let make = || coupled_gauss_rule(omega, read_kernel(kernel)?, alpha, beta, points);
    // SAFETY: `nodes` and `weights` are each NULL or as the header describes.
    unsafe { guard_rule(n, nodes, weights, make) }
}

/// Wu and Wang's first rule, for the integral of f(x) g(K(omega x)) from `a` to
/// `b` > a. K is `kernel`, OQ_COS or OQ_SIN, and `g` is real, smooth and not negative
/// on [-1, 1]. It is the Gauss rule of that weight, with `n` nodes (1 to 96), so it is
/// exact if `f` is a polynomial of degree under 2 n. Its cost does not grow with
/// `omega`. The error in `result` is NaN.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_composite_gauss(
    f: *const oq_function,
    g: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    n: usize,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `g` and `result` are each NULL or as the header describes.
    unsafe {
        guard_applied(f, result, || {
            composite_gauss_rule(function("g", g)?, a, b, omega, read_kernel(kernel)?, n)
        })
    }
}

/// The `n` `nodes` and `weights` of oq_composite_gauss: its value is the sum of
/// weights[j] f(nodes[j]). `g`, `a`, `b`, `omega` and `kernel` are as there.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_composite_gauss_rule(
    g: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    n: usize,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    // SAFETY: `g`, `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            composite_gauss_rule(function("g", g)?, a, b, omega, read_kernel(kernel)?, n)
        })
    }
}

/// Wu and Wang's second rule, for the integral of f(x) g(K(omega x)) from `a` to
/// `b` > a. K is `kernel`, OQ_COS or OQ_SIN; `g` is real and smooth on [-1, 1]; `f` is
/// analytic near the range; |`omega`| (b - a) is at most 1e12.
///
/// g(K(omega x)) less its mean gets a Gauss rule of `points` complex nodes (1 to 24),
/// whose error falls as omega^-(points + 1) if points is even. The mean gets a
/// Gauss-Legendre rule of `mean_points` nodes (at most 1024; with 0 that part is
/// left out). The rule does not exist for every omega, and then the status is
/// OQ_SINGULAR; multiples of 4 are the safest points. The error in `result` is NaN.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_composite_asymptotic(
    f: *const oq_complex_function,
    g: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    points: usize,
    mean_points: usize,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `g` and `result` are each NULL or as the header describes.
    unsafe {
        guard_complex_applied(f, result, || {
            composite_asymptotic_rule(
                function("g", g)?,
                a,
                b,
                omega,
                read_kernel(kernel)?,
                points,
                mean_points,
            )
        })
    }
}

/// The `n` `nodes` and `weights` of oq_composite_asymptotic: its value is the sum of
/// weights[j] f(nodes[j]). n must be `points` + `mean_points`, and the nodes for the
/// mean come last. `g`, `a`, `b`, `omega` and `kernel` are as there.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_composite_asymptotic_rule(
    g: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    points: usize,
    mean_points: usize,
    n: usize,
    nodes: *mut oq_complex,
    weights: *mut oq_complex,
) -> oq_status {
    // SAFETY: `g`, `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            composite_asymptotic_rule(
                function("g", g)?,
                a,
                b,
                omega,
                read_kernel(kernel)?,
                points,
                mean_points,
            )
        })
    }
}
