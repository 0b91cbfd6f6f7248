//! Numerical steepest descent, and the uniform rule for coalescing saddles.

use super::callback::{complex_function, oq_complex_function};
use super::oq_complex;
use super::pointers::input;
use super::result::{oq_kernel, oq_result, read_kernel};
use super::rule::{guard_complex_applied, guard_rule};
use super::status::oq_status;
use crate::common::error::fail;
use crate::phase::methods::{
    SaddleFormula, cubic_phase_rule, steepest_descent_rule, uniform_saddle_rule,
};
use crate::{ComplexRule, Result};

/// How oq_steepest_descent treats the saddle points: an OQ_SADDLE_ constant.
pub type oq_saddle_formula = i32;
/// Each by itself, with a Gauss-Hermite rule. This fails as two saddles approach.
pub const OQ_SADDLE_HERMITE: oq_saddle_formula = 0;
/// In pairs, first with second and so on, with the uniform rule. The two of a pair
/// are both real or are conjugates, and may coincide.
pub const OQ_SADDLE_UNIFORM: oq_saddle_formula = 1;

unsafe fn descent(
    [g, dg]: [*const oq_complex_function; 2],
    (a, b): (f64, f64),
    omega: f64,
    kernel: oq_kernel,
    (n_saddles, saddles): (usize, *const oq_complex),
    formula: oq_saddle_formula,
    points: usize,
) -> Result<ComplexRule> {
    let formula = match formula {
        OQ_SADDLE_HERMITE => SaddleFormula::Hermite,
        OQ_SADDLE_UNIFORM => SaddleFormula::Uniform,
        _ => fail!(
            InvalidArgument,
            "formula = {formula} is not one of the OQ_SADDLE_ constants"
        ),
    };
    // SAFETY: each pointer is the caller's, NULL or as the header describes it.
    let (g, dg) = unsafe { (complex_function("g", g)?, complex_function("dg", dg)?) };
    // SAFETY: each pointer is the caller's, NULL or as the header describes it.
    let saddles = unsafe { input("saddles", saddles, n_saddles) }?;
    steepest_descent_rule(
        g,
        dg,
        a,
        b,
        omega,
        read_kernel(kernel)?,
        saddles,
        formula,
        points,
    )
}

/// Numerical steepest descent for the integral of f(x) K(omega g(x)) from `a` to
/// `b` > a, where K is `kernel` and `omega` is not zero. `f` and `g` are analytic, g is
/// real on the real line, and `dg` is its derivative.
///
/// `saddles` holds the `n_saddles` (at most 1024) zeros of dg that the deformed path
/// crosses: all between a and b, and any complex ones near enough to matter (for
/// OQ_SADDLE_HERMITE, those where |exp(i |omega| g)| < 1). It may be NULL if there
/// are none. Each end and each saddle gets `points` nodes: at most 64, or 20 if
/// `formula` is OQ_SADDLE_UNIFORM.
///
/// The rule improves as |omega| grows. It is wrong if a singularity of f or g lies
/// between the range and the paths, and poor if a saddle is within a few
/// oscillations of an end. A path that cannot be followed gives OQ_SINGULAR. A saddle
/// that is listed twice, or is found on or near the range and is not listed, gives
/// OQ_INVALID_ARGUMENT. The error in `result` is NaN.
/// codegen: arrays = saddles
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_steepest_descent(
    f: *const oq_complex_function,
    g: *const oq_complex_function,
    dg: *const oq_complex_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    n_saddles: usize,
    saddles: *const oq_complex,
    formula: oq_saddle_formula,
    points: usize,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `g`, `dg`, `saddles` and `result` are each NULL or as the header describes.
    unsafe {
        guard_complex_applied(f, result, || {
            descent(
                [g, dg],
                (a, b),
                omega,
                kernel,
                (n_saddles, saddles),
                formula,
                points,
            )
        })
    }
}

/// The `n` `nodes` and `weights` of oq_steepest_descent: its value is the sum of
/// weights[j] f(nodes[j]). n must be (2 + `n_saddles`) * `points` if `kernel` is OQ_EXP,
/// and twice that otherwise. The nodes of `a` come first, then those of `b`, then those
/// of the `saddles`, which may be NULL if there are none. `g`, `dg`, `omega` and
/// `formula` are as there.
/// codegen: arrays = saddles, nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_steepest_descent_rule(
    g: *const oq_complex_function,
    dg: *const oq_complex_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    n_saddles: usize,
    saddles: *const oq_complex,
    formula: oq_saddle_formula,
    points: usize,
    n: usize,
    nodes: *mut oq_complex,
    weights: *mut oq_complex,
) -> oq_status {
    // SAFETY: `g`, `dg`, `saddles`, `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            descent(
                [g, dg],
                (a, b),
                omega,
                kernel,
                (n_saddles, saddles),
                formula,
                points,
            )
        })
    }
}

/// The integral of f(x) K(omega (x^3/3 - c x)) from -1 to 1, by the rule of Huybrechs,
/// Kuijlaars and Lejon, whose accuracy is uniform in `c` as the saddles +-sqrt(c)
/// coalesce. K is `kernel`, `f` is analytic and `omega` is not zero. c is under 1, where
/// the saddles meet the ends and the rule fails. Each end gets `points` nodes, and the
/// saddles together as many; points is even, from 2 to 40. The error in `result` is NaN.
///
/// The rule is asymptotic, and needs a high frequency: |omega| (1 - c)^2 should be over
/// about 20. Below that it loses its digits, and nothing says so: use oq_oscillatory.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_cubic_phase(
    f: *const oq_complex_function,
    omega: f64,
    kernel: oq_kernel,
    c: f64,
    points: usize,
    result: *mut oq_result,
) -> oq_status {
    let make = || cubic_phase_rule(omega, read_kernel(kernel)?, c, points);
    // SAFETY: `f` and `result` are each NULL or as the header describes.
    unsafe { guard_complex_applied(f, result, make) }
}

/// The `n` `nodes` and `weights` of oq_cubic_phase: its value is the sum of
/// weights[j] f(nodes[j]). n must be 3 * `points` if `kernel` is OQ_EXP, and 6 * points
/// otherwise. `c` and `omega` are as there.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_cubic_phase_rule(
    omega: f64,
    kernel: oq_kernel,
    c: f64,
    points: usize,
    n: usize,
    nodes: *mut oq_complex,
    weights: *mut oq_complex,
) -> oq_status {
    let make = || cubic_phase_rule(omega, read_kernel(kernel)?, c, points);
    // SAFETY: `nodes` and `weights` are each NULL or as the header describes.
    unsafe { guard_rule(n, nodes, weights, make) }
}

/// The `n` `nodes` and `weights` of the Gauss rule for the integral of
/// f(z) exp(i (z^3/3 - delta z)) along a contour from infinity at the angle 5 pi/6 to
/// infinity at pi/6. It is exact if f is a polynomial of degree under 2 n. n is from 1
/// to 40, and |`delta`| is at most 1e16. For an odd n the rule does not exist at isolated
/// values of delta from 2.338 up, which give OQ_SINGULAR, and it is poor near them.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_uniform_saddle_rule(
    delta: f64,
    n: usize,
    nodes: *mut oq_complex,
    weights: *mut oq_complex,
) -> oq_status {
    // SAFETY: `nodes` and `weights` are each NULL or as the header describes.
    unsafe { guard_rule(n, nodes, weights, || uniform_saddle_rule(delta, n)) }
}
