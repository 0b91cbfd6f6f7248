//! What the rules on [0, ∞) share: nodes that follow the kernel, and Euler's transformation.

use crate::common::error::{Result, require};
use crate::common::{check, memory};
use crate::{Kernel, Rule};

/// A rule on [0, ∞) whose nodes follow the zeros of the kernel. `at_unit_frequency` gives the
/// nodes and weights, at most `most` of them, for cos x or for sin x.
pub(super) fn on_half_line<I: Iterator<Item = (f64, f64)>>(
    omega: f64,
    kernel: Kernel,
    most: usize,
    at_unit_frequency: impl Fn(Kernel) -> I,
) -> Result<Rule> {
    oscillating(omega)?;
    let parts = kernel.parts();
    let mut nodes = memory::reserved("the nodes", most * parts.len())?;
    let mut weights = memory::reserved("the weights", most * parts.len())?;
    for &(part, factor) in parts {
        let scale = if part == Kernel::Sin {
            omega
        } else {
            omega.abs()
        };
        for (node, weight) in at_unit_frequency(part) {
            nodes.push(node / omega.abs());
            weights.push(factor * (weight / scale));
        }
    }
    Rule::new(nodes, weights, "omega and the step")
}

pub(super) fn oscillating(omega: f64) -> Result<()> {
    require!(
        omega.is_finite() && omega != 0.0,
        "omega = {omega:?} must be finite and not zero"
    );
    Ok(())
}

/// (−1)^k.
pub(super) fn alternating(k: usize) -> f64 {
    if k.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// Averaging neighbouring partial sums `times` times, which is Euler's transformation, scales the
/// last `times` terms of a series. Returns the factors, from the last term backwards.
pub(super) fn averaging_factors(name: &str, times: usize) -> Result<Vec<f64>> {
    // Each averaging gains a bit at least, and 2^-times must not underflow.
    const MAX_TIMES: usize = 1000;
    check::count(name, times, 0, MAX_TIMES)?;
    let (mut binomial, mut total) = (0.5_f64.powi(times as i32), 0.0);
    let next = |k: usize| {
        total += binomial;
        binomial *= (times - k) as f64 / (k + 1) as f64;
        total
    };
    Ok((0..times).map(next).collect())
}
