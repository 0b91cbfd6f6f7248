//! The trapezoidal rule in t, where x = asinh(exp t), with Euler's transformation for slow decay.
//!
//! Lund, "Sinc function quadrature rules for the Fourier integral": (2.13) and (3.10).

use super::grid::Grid;
use super::half_line::{averaging_factors, oscillating};
use crate::common::error::{Result, require};
use crate::common::{check, memory};
use crate::numerics::simd::trig::cis_product;
use crate::{Kernel, Rule};
use std::f64::consts::{FRAC_PI_2, LN_10, PI};

/// x and dx/dt: (2.8) and (2.9), in forms that neither cancel nor overflow.
fn map(t: f64) -> (f64, f64) {
    let small = (-t.abs()).exp();
    let root = small.hypot(1.0);
    if t < 0.0 {
        (libm::asinh(small), small / root)
    } else {
        (t + root.ln_1p(), root.recip())
    }
}

/// Lund's sinc rule for the integral of f(x) K(ω x) from 0 to ∞. f may be singular at 0.
///
/// With `euler_terms` > 0, Euler's transformation sums the last so many half cycles and stands for
/// all that follow. A half cycle, π / |ω|, must then be a whole number of steps.
pub fn sinc_rule(omega: f64, kernel: Kernel, grid: Grid, euler_terms: usize) -> Result<Rule> {
    check::finite("omega", omega)?;
    let count = grid.count()?;
    let factors = averaging_factors("euler_terms", euler_terms)?;
    let per_term = if euler_terms == 0 {
        1
    } else {
        steps_per_half_cycle(omega, grid, euler_terms)?
    };
    let mut nodes = memory::reserved("the nodes", count)?;
    let mut weights = memory::reserved("the weights", count)?;
    for (j, from_last) in grid.indices().zip((0..count).rev()) {
        let (x, slope) = map(f64::from(j) * grid.h);
        let averaged = factors.get(from_last / per_term).unwrap_or(&1.0);
        let turn = cis_product(omega, x);
        nodes.push(x);
        weights.push(kernel.combine(turn.re, turn.im) * (grid.h * slope * averaged));
    }
    Rule::new(nodes, weights, "omega and h")
}

/// The γ of (3.9).
fn steps_per_half_cycle(omega: f64, grid: Grid, euler_terms: usize) -> Result<usize> {
    // Loose enough for a step that was printed and read back.
    const MISMATCH: f64 = 1e-9;
    oscillating(omega)?;
    let Grid { h, above, .. } = grid;
    let steps = PI / (omega.abs() * h);
    require!(
        steps > 0.5 && (steps - steps.round()).abs() <= MISMATCH * steps,
        "with euler_terms, pi / (|omega| h) must be a whole number, but h = {h:?} gives {steps:?}"
    );
    require!(
        steps.round() * euler_terms as f64 <= above as f64,
        "euler_terms = {euler_terms} half cycles of {steps:.0} steps do not fit in above = {above}"
    );
    Ok(steps.round() as usize)
}

/// Checks what both a priori choices take, and returns β ln 10.
fn exponent(digits: f64, strip: f64, power: f64) -> Result<f64> {
    // Twice what double precision holds, since the choice may fall short of the digits asked.
    const MAX_DIGITS: f64 = 32.0;
    require!(
        (1.0..=MAX_DIGITS).contains(&digits),
        "digits = {digits:?} must lie between 1 and {MAX_DIGITS}"
    );
    require!(
        strip > 0.0 && strip <= FRAC_PI_2,
        "strip = {strip:?} must lie in (0, pi/2]"
    );
    check::positive("power", power)?;
    Ok(digits * LN_10)
}

/// Lund's a priori grid for an error of about 10^−`digits`: (2.23), (2.24) and (2.26).
///
/// f is of size 1, behaves as x^(`power` − 1) near 0 and as exp(−`decay` x) far out, and is analytic
/// where |arg sinh x| < `strip`. The paper's tables take `strip` = π/2. Nothing checks the error.
pub fn sinc_grid(omega: f64, digits: f64, strip: f64, power: f64, decay: f64) -> Result<Grid> {
    check::finite("omega", omega)?;
    let exponent = exponent(digits, strip, power)?;
    check::positive("decay", decay)?;
    let h = 2.0 * PI * strip / (omega.abs() * strip + exponent);
    let above = (exponent / (decay * h) + 1.0).floor();
    let below = (decay * above / power).floor();
    Grid::chosen(h, below, above, "omega, strip, power and decay")
}

/// Lund's a priori grid and number of Euler terms for an f that decays slowly: (3.9) to (3.15).
///
/// The arguments are those of [`sinc_grid`]. The choice does not guarantee `digits`: for
/// √x sin(2πx) / (1 + x) and 8 digits, the error is 2e-5.
pub fn sinc_euler_grid(omega: f64, digits: f64, strip: f64, power: f64) -> Result<(Grid, usize)> {
    oscillating(omega)?;
    let exponent = exponent(digits, strip, power)?;
    let per_half_cycle = (exponent / (2.0 * omega.abs() * strip) + 1.0).floor();
    let h = PI / (per_half_cycle * omega.abs());
    let below = (exponent / (power * h)).floor();
    let terms = (exponent + digits).floor();
    let above = (exponent / (2.0 * h)).floor() + terms * per_half_cycle;
    Ok((
        Grid::chosen(h, below, above, "omega, strip and power")?,
        terms as usize,
    ))
}
