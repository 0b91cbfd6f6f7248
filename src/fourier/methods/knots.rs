//! The knots of the rules that join values by piecewise polynomials.

use crate::common::error::{Result, require};
use crate::common::{check, memory, rule::MAX_NODES};
use crate::numerics::polynomials::interval::Interval;

/// n evenly spaced knots from a to b > a, both included, for the rules that take knots.
///
/// ```
/// use oscquad::fourier::methods::even_knots;
/// assert_eq!(even_knots(1.0, 2.0, 3)?, [1.0, 1.5, 2.0]);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or a and
///   b are too close for n distinct knots.
/// - [`TooLarge`](crate::Error::TooLarge) if n is over 2²², or memory runs out.
pub fn even_knots(a: f64, b: f64, n: usize) -> Result<Vec<f64>> {
    let range = Interval::checked(a, b)?;
    check::count("n", n, 2, MAX_NODES)?;
    let knot = |j: usize| range.at(2.0 * j as f64 / (n - 1) as f64 - 1.0);
    let knots = memory::collected("the knots", (0..n).map(knot))?;
    require!(
        knots.is_sorted_by(|left, right| left < right),
        "a = {a:?} and b = {b:?} are too close for n = {n} distinct knots"
    );
    Ok(knots)
}

/// Checks and copies the caller's knots.
pub(super) fn checked_knots(x: &[f64], least: usize) -> Result<Vec<f64>> {
    check::count("n", x.len(), least, MAX_NODES)?;
    check::increasing("x", x)?;
    memory::collected("the knots", x.iter().copied())
}
