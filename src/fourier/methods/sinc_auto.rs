//! Lund's sinc rule, on a grid that is chosen for a tolerance.

use super::grid::Grid;
use super::half_line::oscillating;
use super::refinement::refine;
use super::sinc::{above_for, sinc_rule};
use crate::common::error::Result;
use crate::common::function::Sampler;
use crate::{Function, Integral, Kernel, Options, Outcome};
use std::f64::consts::PI;

/// The first rule's step is at most 1. It runs from t = −4 to x = 2, and then has four Euler terms.
const FIRST_REACH: usize = 4;
const FIRST_CUTOFF: usize = 2;
const FIRST_TERMS: usize = 4;

/// Nodes further below t = 0 than this would underflow.
const MAX_REACH: usize = 700;

/// The integral of f(x) K(ω x) from 0 to ∞, for ω ≠ 0, with the grid and the number of Euler terms of
/// the [`sinc_rule`] that gave it.
///
/// The error is measured as by [`double_exponential_auto`](super::double_exponential_auto). The gain
/// is the grid, which serves for like integrands. The options' `breaks` are not used.
///
/// ```
/// use oscquad::{Kernel, Options};
/// use oscquad::fourier::methods::sinc_auto;
/// let outcome = sinc_auto(|x: f64| 1.0 / x, 6.0, Kernel::Sin, &Options::default())?;
/// let (integral, _grid, _euler_terms) = outcome.converged()?;
/// assert!((integral.value.re - std::f64::consts::FRAC_PI_2).abs() < 1e-9);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or
///   `max_evals` is too few to measure an error.
/// - [`TooLarge`](crate::Error::TooLarge) if a count is past its limit, or memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of f is NaN or infinite.
/// - Any error that f returns.
pub fn sinc_auto(
    mut f: impl Function,
    omega: f64,
    kernel: Kernel,
    options: &Options,
) -> Result<Outcome<(Integral, Grid, usize)>> {
    choose(Sampler::new("f", &mut f), omega, kernel, options)
}

fn choose(
    mut f: Sampler,
    omega: f64,
    kernel: Kernel,
    options: &Options,
) -> Result<Outcome<(Integral, Grid, usize)>> {
    oscillating(omega)?;
    let half_cycle = PI / omega.abs();
    let grid = |[steps, reach, cutoff, terms]: [usize; 4]| {
        let h = half_cycle / steps as f64;
        // At a high frequency the integral comes from within a few half cycles of 0.
        let below = (reach as f64 + (-half_cycle.ln()).max(0.0)).min(MAX_REACH as f64) / h;
        let above = above_for(cutoff as f64, h, steps as f64, terms);
        Grid::chosen(h, below.floor(), above, "omega and the tolerance")
    };
    let steps = half_cycle.ceil().min(f64::from(u32::MAX)) as usize;
    let outcome = refine(
        &mut f,
        (omega, kernel),
        options,
        [steps, FIRST_REACH, FIRST_CUTOFF, FIRST_TERMS],
        &|parameters| sinc_rule(omega, kernel, grid(parameters)?, parameters[3]),
        "the nodes must resolve the kernel, so a high omega needs many",
    )?;
    let chosen = grid(outcome.clone().best().1)?;
    Ok(outcome.map(|(integral, parameters)| (integral, chosen, parameters[3])))
}
