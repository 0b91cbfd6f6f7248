//! What the calls that make a quadrature rule share: each applies it, or hands it out.

use super::callback::{complex_function, function, oq_complex_function, oq_function};
use super::oq_complex;
use super::pointers::{Blank, blank_on_failure, output, trusted};
use super::result::{guard_integral, oq_result};
use super::status::{guard, oq_status};
use crate::common::{check, error::require, rule::MAX_NODES};
use crate::{ComplexRule, Result, Rule};

/// Guards a call that makes a rule and applies it to `f`.
pub(super) unsafe fn guard_applied(
    f: *const oq_function,
    result: *mut oq_result,
    make: impl FnOnce() -> Result<Rule>,
) -> oq_status {
    // SAFETY: `f` and `result` are each NULL or as the header describes.
    unsafe {
        guard_integral(result, || {
            function("f", f).and_then(|f| make()?.integrate(f))
        })
    }
}

/// [`guard_applied`] for a rule with complex nodes.
pub(super) unsafe fn guard_complex_applied(
    f: *const oq_complex_function,
    result: *mut oq_result,
    make: impl FnOnce() -> Result<ComplexRule>,
) -> oq_status {
    // SAFETY: `f` and `result` are each NULL or as the header describes.
    unsafe {
        guard_integral(result, || {
            complex_function("f", f).and_then(|f| make()?.integrate(f))
        })
    }
}

/// A rule with real or with complex nodes.
pub(super) trait AnyRule {
    type Node: Blank;
    fn nodes_and_weights(&self) -> (&[Self::Node], &[oq_complex]);
}

impl AnyRule for Rule {
    type Node = f64;
    fn nodes_and_weights(&self) -> (&[f64], &[oq_complex]) {
        (self.nodes(), self.weights())
    }
}

impl AnyRule for ComplexRule {
    type Node = oq_complex;
    fn nodes_and_weights(&self) -> (&[oq_complex], &[oq_complex]) {
        (self.nodes(), self.weights())
    }
}

/// Guards a call that makes a rule, and writes its n nodes and weights.
pub(super) unsafe fn guard_rule<R: AnyRule>(
    n: usize,
    nodes: *mut R::Node,
    weights: *mut oq_complex,
    make: impl FnOnce() -> Result<R>,
) -> oq_status {
    // Some rules pair the nodes that they are asked for.
    const LONGEST: usize = 4 * MAX_NODES;
    let status = guard(|| {
        let rule = make()?;
        check::count("n", n, 0, LONGEST)?;
        let (x, w) = rule.nodes_and_weights();
        let (nodes, weights) =
            // SAFETY: `nodes` and `weights` are each NULL or as the header describes.
            unsafe { (output("nodes", nodes, n)?, output("weights", weights, n)?) };
        require!(n == x.len(), "n = {n}, but the rule has {} nodes", x.len());
        nodes.copy_from_slice(x);
        weights.copy_from_slice(w);
        Ok(())
    });
    // SAFETY: each output is NULL or as long as stated, and is no longer borrowed.
    unsafe {
        blank_on_failure(status, nodes, trusted(n, LONGEST));
        blank_on_failure(status, weights, trusted(n, LONGEST));
    }
    status
}
