//! The named rules for Fourier integrals.

pub(super) mod finite;

mod knots;

mod half_line;

mod trapezoid;

use super::callback::{Callback, function, oq_function};
use super::oq_complex;
use super::pointers::{blank_on_failure, output};
use super::result::{guard_integral, oq_result};
use super::status::{guard, oq_status};
use crate::Result;
use crate::common::error::require;
use crate::fourier::methods::Rule;

/// Guards a call that makes a rule and applies it to `f`.
pub(super) unsafe fn guard_applied(
    f: *const oq_function,
    result: *mut oq_result,
    make: impl FnOnce() -> Result<Rule>,
) -> oq_status {
    unsafe {
        guard_integral(result, || {
            let f = function("f", f)?;
            make()?.integrate(f)
        })
    }
}

/// Guards a call that makes a rule, and writes its n nodes and weights.
pub(super) unsafe fn guard_rule(
    n: usize,
    nodes: *mut f64,
    weights: *mut oq_complex,
    make: impl FnOnce() -> Result<Rule>,
) -> oq_status {
    let status = guard(|| {
        let rule = make()?;
        let (nodes, weights) =
            unsafe { (output("nodes", nodes, n)?, output("weights", weights, n)?) };
        let count = rule.nodes().len();
        require!(n == count, "n = {n}, but the rule has {count} nodes");
        nodes.copy_from_slice(rule.nodes());
        weights.copy_from_slice(rule.weights());
        Ok(())
    });
    unsafe {
        blank_on_failure(status, nodes, n);
        blank_on_failure(status, weights, n);
    }
    status
}

unsafe fn optional_function(
    name: &str,
    pointer: *const oq_function,
) -> Result<Option<Callback<'_>>> {
    (!pointer.is_null())
        .then(|| unsafe { function(name, pointer) })
        .transpose()
}

fn read_flag(name: &str, value: i32) -> Result<bool> {
    require!(value == 0 || value == 1, "{name} = {value} must be 0 or 1");
    Ok(value == 1)
}
