//! The automatic choice of a double exponential grid.
//!
//! Denich and Novati, "Some notes on the trapezoidal rule for Fourier type integrals", Algorithm 5.
//! Its choice is a prediction, which on the paper's own examples misses the tolerance by up to 51
//! times. So the chosen rule's error is measured here, against a finer value.

use super::double_exponential::{DoubleExponentialMap::Sinh, double_exponential_rule};
use super::double_exponential_check::Reference;
use super::grid::Grid;
use super::half_line::oscillating;
use super::verdict::strict_shortfall;
use crate::common::error::{Result, require};
use crate::common::rule::MAX_NODES;
use crate::common::{check, function::Sampler};
use crate::{Function, Integral, Kernel, Options, Outcome};
use std::f64::consts::TAU;

/// The parameters of Denich and Novati's Algorithm 5.
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Pilot {
    points: usize,
    stretch: f64,
    retries: usize,
}

impl Pilot {
    /// The two pilot rules have `points` and twice `points` positive nodes. This is the paper's
    /// N₁, which is 10 to 20 there and at most 1000 here.
    ///
    /// ```
    /// # use oscquad::fourier::methods::Pilot;
    /// let pilot = Pilot::new(10);
    /// ```
    pub fn new(points: usize) -> Self {
        Self {
            points,
            stretch: 1.2,
            retries: 8,
        }
    }

    /// Sets how many times wider the pilot grids are than the final one: the paper's γ, from 1
    /// to 2. The default is 1.2.
    ///
    /// ```
    /// # use oscquad::fourier::methods::Pilot;
    /// let wider = Pilot::new(10).stretch(1.5);
    /// ```
    pub fn stretch(self, stretch: f64) -> Self {
        Self { stretch, ..self }
    }

    /// Sets how many times, at most 32, a grid that misses the tolerance is made finer and wider.
    /// The default is 8, and 0 keeps the paper's choice.
    ///
    /// ```
    /// # use oscquad::fourier::methods::Pilot;
    /// let the_papers_choice = Pilot::new(10).retries(0);
    /// ```
    pub fn retries(self, retries: usize) -> Self {
        Self { retries, ..self }
    }

    fn validate(self) -> Result<()> {
        check::count("pilot", self.points, 1, 1000)?;
        check::count("retries", self.retries, 0, 32)?;
        require!(
            (1.0..=2.0).contains(&self.stretch),
            "stretch = {:?} must lie between 1 and 2",
            self.stretch
        );
        Ok(())
    }
}

/// The integral of f(x) K(ω x) from 0 to ∞, for ω ≠ 0, and the grid of the [`Sinh`] rule that gave it.
///
/// The error is measured against finer rules and a scan of f beyond their nodes, which take one or
/// two thousand evaluations. The gain is the grid, which serves for like integrands and higher
/// frequencies. The paper's η is the options' `abs_tol` when `rel_tol` is 0; `breaks` are not used.
///
/// ```
/// use oscquad::{Kernel, Options};
/// use oscquad::fourier::methods::{Pilot, double_exponential_auto};
/// use std::f64::consts::PI;
/// let (f, options) = (|x: f64| 1.0 / (1.0 + x * x), Options::default());
/// let outcome = double_exponential_auto(f, 3.0, Kernel::Cos, Pilot::new(10), &options)?;
/// let (integral, _grid) = outcome.converged()?;
/// assert!((integral.value.re - 0.5 * PI * (-3.0_f64).exp()).abs() < 1e-11);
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
pub fn double_exponential_auto(
    mut f: impl Function,
    omega: f64,
    kernel: Kernel,
    pilot: Pilot,
    options: &Options,
) -> Result<Outcome<(Integral, Grid)>> {
    choose(
        &mut Sampler::new("f", &mut f),
        omega,
        kernel,
        pilot,
        options,
    )
}

fn choose(
    f: &mut Sampler,
    omega: f64,
    kernel: Kernel,
    pilot: Pilot,
    options: &Options,
) -> Result<Outcome<(Integral, Grid)>> {
    // The algorithm takes f to be of size 1. These bounds keep its formulas defined for any other.
    const LEAST_ERROR: f64 = 1e-100;
    const GREATEST_ERROR: f64 = 0.1;
    // A retry gains about half as many digits again from the step, and a third from the width.
    const MORE_POINTS: f64 = 1.5;
    const MORE_WIDTH: f64 = 0.3;
    // The first node is then near 1e-120, and so well inside the reference's.
    const MAX_WIDTH: f64 = 4.5;

    oscillating(omega)?;
    pilot.validate()?;
    options.validate()?;
    let per_point = kernel.parts().len();
    let reserve = per_point * (8 * pilot.points + 3);
    let reference = Reference::new(f, omega, kernel, options, reserve)?;
    let size = reference.value.norm();
    let target = options.tolerance(size).max(reference.floor);
    let apply = |f: &mut Sampler, width: f64, n: usize| {
        let grid = Grid::new(width / n as f64, n, n);
        let sum = double_exponential_rule(omega, kernel, Sinh, grid)?.apply(f)?;
        Ok((sum.value, grid))
    };
    let affordable = |f: &Sampler| {
        let nodes = (options.max_evals - f.evals()) / per_point;
        (nodes.saturating_sub(1) / 2).min(MAX_NODES / 2)
    };

    // (42), (43) and (45): the width from the tolerance, and the strip of analyticity from the pilots.
    let eta = options
        .tolerance(size.min(1.0))
        .clamp(LEAST_ERROR, GREATEST_ERROR);
    let mut width = (-(eta / 3.0).ln() / TAU).asinh();
    let (coarse, pilot_grid) = apply(f, pilot.stretch * width, pilot.points)?;
    let (fine, _) = apply(f, pilot.stretch * width, 2 * pilot.points)?;
    let delta = (coarse - fine).norm().clamp(LEAST_ERROR, GREATEST_ERROR);
    let strip = -pilot_grid.h / TAU * delta.ln();
    let mut n = ((width * width.exp() / (2.0 * strip)).ceil() as usize).min(affordable(f));

    let mut retries = pilot.retries;
    loop {
        let (value, grid) = apply(f, width, n)?;
        let miss = (value - reference.value).norm();
        let error = miss + reference.error;
        let answer = (
            Integral {
                value,
                error,
                evals: f.evals(),
            },
            grid,
        );
        n = (MORE_POINTS * n as f64).ceil() as usize;
        width = (width + MORE_WIDTH).min(MAX_WIDTH);
        let obstacle = match reference.doubt {
            _ if error <= target && error.is_finite() => {
                return Ok(Outcome::new(answer, strict_shortfall(&answer.0, options)));
            }
            Some(doubt) if retries == 0 || miss <= reference.error => doubt,
            _ if retries == 0 => "the grid is too coarse: allow more retries",
            _ if n > affordable(f) => "options.max_evals allows no finer grid",
            _ => {
                retries -= 1;
                continue;
            }
        };
        let reason =
            format!("the error is about {error:.1e}, against {target:.1e}, and {obstacle}");
        return Ok(Outcome::new(answer, Some(reason)));
    }
}
