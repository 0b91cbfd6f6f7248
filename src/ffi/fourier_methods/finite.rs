//! Filon's and Zamfirescu's rules.

use crate::common::error::fail;
use crate::ffi::callback::{optional_function, oq_function};
use crate::ffi::oq_complex;
use crate::ffi::pointers::input;
use crate::ffi::result::{oq_kernel, oq_result, read_kernel};
use crate::ffi::rule::{guard_applied, guard_rule};
use crate::ffi::status::oq_status;
use crate::fourier::methods::{self, FilonNodes};
use crate::{NodeSet, Result, Rule};

/// The nodes of a Filon or Zamfirescu rule: one of the OQ_NODES_ constants. The
/// error falls as 1/omega^2 if each end is a node or a zero of the weight
/// function, and otherwise as 1/omega.
pub type oq_node_set = i32;
/// Gauss nodes, which include neither end.
pub const OQ_NODES_GAUSS: oq_node_set = 0;
/// Radau nodes that include a.
pub const OQ_NODES_RADAU_LEFT: oq_node_set = 1;
/// Radau nodes that include b.
pub const OQ_NODES_RADAU_RIGHT: oq_node_set = 2;
/// Lobatto nodes, two or more, which include both ends.
pub const OQ_NODES_LOBATTO: oq_node_set = 3;
/// The caller's own nodes. For Filon rules only.
pub const OQ_NODES_GIVEN: oq_node_set = 4;

pub(in crate::ffi) fn read_node_set(node_set: oq_node_set) -> Result<NodeSet> {
    match node_set {
        OQ_NODES_GAUSS => Ok(NodeSet::Gauss),
        OQ_NODES_RADAU_LEFT => Ok(NodeSet::RadauLeft),
        OQ_NODES_RADAU_RIGHT => Ok(NodeSet::RadauRight),
        OQ_NODES_LOBATTO => Ok(NodeSet::Lobatto),
        _ => fail!(
            InvalidArgument,
            "node_set = {node_set} is not one of the OQ_NODES_ constants that this rule takes"
        ),
    }
}

unsafe fn filon(
    weight: *const oq_function,
    (a, b): (f64, f64),
    omega: f64,
    kernel: oq_kernel,
    node_set: oq_node_set,
    n: usize,
    x: *const f64,
) -> Result<Rule> {
    let kernel = read_kernel(kernel)?;
    let nodes = match node_set {
        // SAFETY: `x` is NULL or as the header describes.
        OQ_NODES_GIVEN => FilonNodes::Given(unsafe { input("x", x, n) }?),
        _ => FilonNodes::Set(read_node_set(node_set)?, n),
    };
    // SAFETY: `weight` is NULL or as the header describes.
    match unsafe { optional_function("weight", weight) }? {
        Some(weight) => methods::weighted_filon_rule(weight, a, b, omega, kernel, nodes),
        None => methods::filon_rule(a, b, omega, kernel, nodes),
    }
}

/// A Filon rule (Iserles) for the integral of f(x) weight(x) K(omega x) from `a`
/// to `b` > a, where K is `kernel`. It is exact, for every `omega`, if `f` is a
/// polynomial of degree less than `n`, the number of nodes, which is at most 64.
///
/// `weight` may be NULL, for 1. It is real, bounded, and smooth inside the range.
/// With `node_set` OQ_NODES_GIVEN, `x` holds n increasing nodes in [a, b].
/// Otherwise x is not read and may be NULL, weight must not be negative, and the
/// nodes are its own. The error in `result` is NaN.
/// codegen: arrays = x
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_filon(
    f: *const oq_function,
    weight: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    node_set: oq_node_set,
    n: usize,
    x: *const f64,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `weight`, `x` and `result` are each NULL or as the header describes.
    unsafe {
        guard_applied(f, result, || {
            filon(weight, (a, b), omega, kernel, node_set, n, x)
        })
    }
}

/// The `n` `nodes` and `weights` of oq_filon: its value is the sum of
/// weights[j] f(nodes[j]). `weight` and `x`, which may be NULL, and `a`, `b`,
/// `omega`, `kernel` and `node_set` are as there.
/// codegen: arrays = x, nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_filon_rule(
    weight: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    node_set: oq_node_set,
    n: usize,
    x: *const f64,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    // SAFETY: `weight`, `x`, `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            filon(weight, (a, b), omega, kernel, node_set, n, x)
        })
    }
}

fn zamfirescu(
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    node_set: oq_node_set,
    points: usize,
) -> Result<Rule> {
    methods::zamfirescu_rule(
        a,
        b,
        omega,
        read_kernel(kernel)?,
        read_node_set(node_set)?,
        points,
    )
}

/// Zamfirescu's rule for the integral of f(x) K(omega x) from `a` to `b` > a,
/// where K is `kernel`: the rule of the weight 1 + K(omega x) less that of the
/// weight 1, each on `points` <= 64 nodes of `node_set`. With Gauss nodes it is
/// exact, for every `omega`, if `f` is a polynomial of degree less than
/// 2 * points. The error in `result` is NaN.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_zamfirescu(
    f: *const oq_function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    node_set: oq_node_set,
    points: usize,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f` and `result` are each NULL or as the header describes.
    unsafe {
        guard_applied(f, result, || {
            zamfirescu(a, b, omega, kernel, node_set, points)
        })
    }
}

/// The `n` `nodes` and `weights` of oq_zamfirescu, with `a`, `b`, `omega`,
/// `kernel`, `node_set` and `points` as there. n must be 2 * points, or
/// 3 * points for OQ_EXP.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_zamfirescu_rule(
    a: f64,
    b: f64,
    omega: f64,
    kernel: oq_kernel,
    node_set: oq_node_set,
    points: usize,
    n: usize,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    // SAFETY: `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            zamfirescu(a, b, omega, kernel, node_set, points)
        })
    }
}
