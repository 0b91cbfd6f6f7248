//! The trapezoidal rule in t, where x = asinh(exp t), with Euler's transformation for slow decay.
//!
//! Lund, "Sinc function quadrature rules for the Fourier integral": (2.13), (3.10) and (3.17).

use super::grid::Grid;
use super::half_line::{averaging_factors, oscillating};
use crate::common::error::{Result, fail, require};
use crate::common::rule::{BLOCK, MAX_NODES};
use crate::common::{check, function::Sampler, memory};
use crate::numerics::simd::trig::cis_product;
use crate::{Function, Kernel, Rule};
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
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::{Grid, sinc_rule};
/// let rule = sinc_rule(2.0, Kernel::Sin, Grid::new(0.3, 50, 80), 0)?;
/// assert!((rule.integrate(|x: f64| (-x).exp())?.value.re - 0.4).abs() < 1e-9);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or the
///   Euler terms do not fit the grid in whole steps.
/// - [`TooLarge`](crate::Error::TooLarge) if a count is past its limit, or memory runs out.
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
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::{sinc_grid, sinc_rule};
/// let rule = sinc_rule(2.0, Kernel::Sin, sinc_grid(2.0, 10.0, 1.5, 1.0, 1.0)?, 0)?;
/// assert!((rule.integrate(|x: f64| (-x).exp())?.value.re - 0.4).abs() < 1e-9);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range.
/// - [`TooLarge`](crate::Error::TooLarge) if the grid would have more than 2²¹ points on a side.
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
/// The arguments are those of [`sinc_grid`]. The step is short enough for the bound (3.10), which is
/// often one more to a half cycle than (3.11) gives. Nothing checks the error.
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::{sinc_euler_grid, sinc_rule};
/// use std::f64::consts::PI;
/// let (grid, euler_terms) = sinc_euler_grid(6.0, 9.0, 1.5, 1.0)?;
/// let rule = sinc_rule(6.0, Kernel::Sin, grid, euler_terms)?;
/// assert!((rule.integrate(|x: f64| 1.0 / x)?.value.re - 0.5 * PI).abs() < 1e-7);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range.
/// - [`TooLarge`](crate::Error::TooLarge) if the grid would have more than 2²¹ points on a side.
pub fn sinc_euler_grid(omega: f64, digits: f64, strip: f64, power: f64) -> Result<(Grid, usize)> {
    oscillating(omega)?;
    let exponent = exponent(digits, strip, power)?;
    // The least γ for which exp(−(2γ − 1) ω strip) is small enough.
    let per_half_cycle = (exponent / (2.0 * omega.abs() * strip) + 0.5).ceil();
    let h = PI / (per_half_cycle * omega.abs());
    let below = (exponent / (power * h)).floor();
    let terms = (exponent + digits).floor();
    let above = (exponent / (2.0 * h)).floor() + terms * per_half_cycle;
    Ok((
        Grid::chosen(h, below, above, "omega, strip and power")?,
        terms as usize,
    ))
}

/// The `above` at which Euler's transformation, of `euler_terms` half cycles, takes over at `x`.
pub(super) fn above_for(x: f64, h: f64, per_half_cycle: f64, euler_terms: usize) -> f64 {
    // ln sinh x, which is the t of x.
    let t = x + (-0.5 * (-2.0 * x).exp_m1()).ln();
    (t / h).floor().max(0.0) + euler_terms as f64 * per_half_cycle
}

/// Lund's practical cut-off (3.17): the `above` for [`sinc_rule`] with this step and `euler_terms`.
///
/// Euler's transformation starts at the first zero of sin ωx past x = 1 at which |f| is at most
/// `share` / γ, where γ = π / (|ω| h) is a whole number. `share` is in (0, 1], for an f of size 1.
/// The grid is far shorter than that of [`sinc_euler_grid`], and nothing checks its error.
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::{Grid, sinc_cutoff, sinc_rule};
/// use std::f64::consts::PI;
/// let above = sinc_cutoff(|x: f64| 1.0 / x, 10.0, PI / 20.0, 10, 0.5)?;
/// let rule = sinc_rule(10.0, Kernel::Sin, Grid::new(PI / 20.0, 130, above), 10)?;
/// assert!((rule.integrate(|x: f64| 1.0 / x)?.value.re - 0.5 * PI).abs() < 1e-7);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or a
///   half cycle is not a whole number of steps.
/// - [`TooLarge`](crate::Error::TooLarge) if f does not fall far enough within 2²¹ steps.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of f is NaN or infinite.
/// - Any error that f returns.
pub fn sinc_cutoff(
    mut f: impl Function,
    omega: f64,
    h: f64,
    euler_terms: usize,
    share: f64,
) -> Result<usize> {
    let mut f = Sampler::new("f", &mut f);
    check::positive("h", h)?;
    averaging_factors("euler_terms", euler_terms)?;
    require!(
        share > 0.0 && share <= 1.0,
        "share = {share:?} must lie in (0, 1]"
    );
    let per_half_cycle = steps_per_half_cycle(omega, Grid::new(h, 0, 0), 0)? as f64;
    let half_cycle = PI / omega.abs();
    let above = |x: f64| above_for(x, h, per_half_cycle, euler_terms);
    let limit = (MAX_NODES / 2) as f64;
    // Before x = 1 the nodes are too uneven for the transformation, and f may yet rise.
    let (mut first, mut count) = (half_cycle.recip().ceil(), 1);
    while above(first * half_cycle) <= limit {
        let x: Vec<f64> = (0..count)
            .map(|k| (first + k as f64) * half_cycle)
            .collect();
        let values = f.values(&x)?;
        let cut = values
            .iter()
            .position(|y| y.norm() <= share / per_half_cycle);
        if let Some(above) = cut.map(|k| above(x[k])).filter(|&above| above <= limit) {
            return Ok(above as usize);
        }
        (first, count) = (first + count as f64, BLOCK.min(2 * count));
    }
    fail!(
        TooLarge,
        "with omega = {omega:?} and h = {h:?}, f does not fall to share / {per_half_cycle} within \
         the limit of {limit} steps"
    )
}
