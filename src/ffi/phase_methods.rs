//! The named rules for general phases that stay on the real line.

use super::callback::{function, oq_function};
use super::fourier_methods::finite::{oq_node_set, read_node_set};
use super::oq_complex;
use super::result::{oq_kernel, oq_result, read_kernel};
use super::rule::{guard_applied, guard_rule};
use super::status::oq_status;
use crate::Result;
use crate::common::error::fail;
use crate::phase::methods::{EvansFormula, evans_rule, levin_rule};

/// What oq_evans fits on each panel: one of the OQ_EVANS_ constants.
pub type oq_evans_formula = i32;
/// Lines through f and g, at two nodes. Order 2.
pub const OQ_EVANS_LINEAR: oq_evans_formula = 0;
/// Parabolas through f and g, at three nodes. Order 4.
pub const OQ_EVANS_QUADRATIC: oq_evans_formula = 1;
/// Ehrenmark's rule: 1, cos kx and sin kx through the whole integrand, at three
/// nodes. Order 4, but it needs several nodes to a period. A panel of more than two
/// thirds of a period takes OQ_EVANS_QUADRATIC.
pub const OQ_EVANS_EHRENMARK: oq_evans_formula = 2;
/// The same with cos 2kx and sin 2kx too, at five Chebyshev nodes. Order 6.
pub const OQ_EVANS_EHRENMARK_FIVE: oq_evans_formula = 3;

fn read_formula(formula: oq_evans_formula) -> Result<EvansFormula> {
    match formula {
        OQ_EVANS_LINEAR => Ok(EvansFormula::Linear),
        OQ_EVANS_QUADRATIC => Ok(EvansFormula::Quadratic),
        OQ_EVANS_EHRENMARK => Ok(EvansFormula::Ehrenmark),
        OQ_EVANS_EHRENMARK_FIVE => Ok(EvansFormula::EhrenmarkFive),
        _ => fail!(
            InvalidArgument,
            "formula = {formula} is not one of the OQ_EVANS_ constants"
        ),
    }
}

/// Evans's or Ehrenmark's rule, as `formula` selects, for the integral of
/// f(x) K(omega g(x)) from `a` to `b` > a, where K is `kernel`. The range is cut into
/// `panels` equal panels (1 to 2097152). The real phase `g` may have stationary points,
/// and `f` may be complex. `omega` is finite. The error in `result` is NaN.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_evans(
    f: *const oq_function,
    g: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    formula: oq_evans_formula,
    panels: usize,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `g` and `result` are each NULL or as the header describes.
    unsafe {
        guard_applied(f, result, || {
            let (kernel, formula) = (read_kernel(kernel)?, read_formula(formula)?);
            evans_rule(function("g", g)?, a, b, omega, kernel, formula, panels)
        })
    }
}

/// The `n` `nodes` and `weights` of oq_evans: its value is the sum of
/// weights[j] f(nodes[j]). n must be `panels` + 1 if `formula` is OQ_EVANS_LINEAR,
/// 4 * panels + 1 if it is OQ_EVANS_EHRENMARK_FIVE, and 2 * panels + 1 otherwise.
/// `g`, `a`, `b`, `omega` and `kernel` are as there.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_evans_rule(
    g: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    formula: oq_evans_formula,
    panels: usize,
    n: usize,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    // SAFETY: `g`, `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            let (kernel, formula) = (read_kernel(kernel)?, read_formula(formula)?);
            evans_rule(function("g", g)?, a, b, omega, kernel, formula, panels)
        })
    }
}

/// Levin's collocation rule for the integral of f(x) K(omega g(x)) from `a` to
/// `b` > a, where K is `kernel` and `dg` is the derivative of the real phase `g`. `f` is
/// evaluated at `n` nodes (at most 64) of `node_set`, which is not OQ_NODES_GIVEN.
/// If dg has no zero in the range, the error falls as 1/`omega`^2 with
/// OQ_NODES_LOBATTO, and otherwise as 1/omega. The error in `result` is NaN.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_levin(
    f: *const oq_function,
    g: *const oq_function,
    dg: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    node_set: oq_node_set,
    n: usize,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `g`, `dg` and `result` are each NULL or as the header describes.
    unsafe {
        guard_applied(f, result, || {
            let (g, dg) = (function("g", g)?, function("dg", dg)?);
            levin_rule(
                g,
                dg,
                a,
                b,
                omega,
                read_kernel(kernel)?,
                read_node_set(node_set)?,
                n,
            )
        })
    }
}

/// The `n` `nodes` and `weights` of oq_levin: its value is the sum of
/// weights[j] f(nodes[j]). `g`, `dg`, `a`, `b`, `omega`, `kernel` and `node_set` are as there.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_levin_rule(
    g: *const oq_function,
    dg: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    node_set: oq_node_set,
    n: usize,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    // SAFETY: `g`, `dg`, `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            let (g, dg) = (function("g", g)?, function("dg", dg)?);
            levin_rule(
                g,
                dg,
                a,
                b,
                omega,
                read_kernel(kernel)?,
                read_node_set(node_set)?,
                n,
            )
        })
    }
}
