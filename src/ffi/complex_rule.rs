//! What the calls that make a rule with complex nodes share.

use super::callback::{complex_function, oq_complex_function};
use super::oq_complex;
use super::pointers::{blank_on_failure, output};
use super::result::{guard_integral, oq_result};
use super::status::{guard, oq_status};
use crate::common::error::require;
use crate::{ComplexRule, Result};

/// Guards a call that makes a rule and applies it to `f`.
pub(super) unsafe fn guard_complex_applied(
    f: *const oq_complex_function,
    result: *mut oq_result,
    make: impl FnOnce() -> Result<ComplexRule>,
) -> oq_status {
    unsafe {
        guard_integral(result, || {
            complex_function("f", f).and_then(|f| make()?.integrate(f))
        })
    }
}

/// Guards a call that makes a rule, and writes its n nodes and weights.
pub(super) unsafe fn guard_complex_rule(
    n: usize,
    nodes: *mut oq_complex,
    weights: *mut oq_complex,
    make: impl FnOnce() -> Result<ComplexRule>,
) -> oq_status {
    let status = guard(|| {
        let rule = make()?;
        let count = rule.nodes().len();
        unsafe { output("nodes", nodes, n).and(output("weights", weights, n)) }?;
        require!(n == count, "n = {n}, but the rule has {count} nodes");
        unsafe {
            nodes.copy_from_nonoverlapping(rule.nodes().as_ptr(), n);
            weights.copy_from_nonoverlapping(rule.weights().as_ptr(), n);
        }
        Ok(())
    });
    for array in [nodes, weights] {
        unsafe { blank_on_failure(status, array, n) };
    }
    status
}
