//! Gauss rules on the half cycles of the kernel, summed with repeated averaging.
//!
//! Hurwitz and Zweifel, "Numerical quadrature of Fourier transform integrals", (21) to (26). The
//! weights that solve their (14) are W_j = cos²(π y_j) / (2N + 1). So their 2N-point rule and their
//! one-point rule (15) are one formula: p nodes, evenly spaced between neighbouring zeros, each
//! weighted by the kernel's value over p + 1.

use super::half_line::{alternating, averaging_factors, on_half_line};
use crate::common::check;
use crate::common::error::{Result, require};
use crate::common::rule::MAX_NODES;
use crate::{Kernel, Rule};
use std::f64::consts::PI;

/// The Hurwitz-Zweifel rule for the integral of f(x) K(ω x) from 0 to ∞, for ω ≠ 0.
///
/// Each of `half_cycles` half cycles has `points` nodes: 2N for the paper's Gauss rule, or 1. The
/// partial sums are then averaged `averagings` times, which must be fewer than `half_cycles`.
///
/// The error falls exponentially with `points` if f is analytic and is even (for the cosine) or odd
/// (for the sine). The cosine's first half cycle is centred on 0, and its negative nodes are left
/// out. [`Kernel::Exp`] has the cosine's nodes and then the sine's, so it asks f to be both even and
/// odd: to vanish at 0 with all its derivatives. Otherwise the error falls only as 1 / `points`².
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::half_cycle_rule;
/// use std::f64::consts::PI;
/// let rule = half_cycle_rule(3.0, Kernel::Cos, 6, 30, 20)?;
/// let integral = rule.integrate(|x: f64| 1.0 / (1.0 + x * x))?;
/// assert!((integral.value.re - 0.5 * PI * (-3.0_f64).exp()).abs() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or the
///   nodes overflow.
/// - [`TooLarge`](crate::Error::TooLarge) if a count is past its limit, or memory runs out.
pub fn half_cycle_rule(
    omega: f64,
    kernel: Kernel,
    points: usize,
    half_cycles: usize,
    averagings: usize,
) -> Result<Rule> {
    check::count("points", points, 1, MAX_NODES)?;
    check::count("half_cycles", half_cycles, 1, MAX_NODES / points)?;
    let factors = &averaging_factors("averagings", averagings)?;
    require!(
        averagings < half_cycles,
        "averagings = {averagings} must be less than half_cycles = {half_cycles}"
    );
    let (count, spacing) = (points * half_cycles, PI / (points + 1) as f64);
    on_half_line(omega, kernel, count, |part| {
        let start = if part == Kernel::Cos {
            -0.5 * (points + 1) as f64
        } else {
            0.0
        };
        (0..count).filter_map(move |j| {
            let (cycle, place) = (j / points, j % points + 1);
            let steps = start + (cycle * (points + 1) + place) as f64;
            let kernel =
                alternating(cycle) * (spacing * place.min(points + 1 - place) as f64).sin();
            let averaged = factors.get(half_cycles - 1 - cycle).unwrap_or(&1.0);
            let share = if steps == 0.0 { 0.5 } else { 1.0 };
            (steps >= 0.0).then_some((spacing * steps, spacing * kernel * averaged * share))
        })
    })
}
