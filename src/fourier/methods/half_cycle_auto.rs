//! Hurwitz and Zweifel's rule, with as many points and half cycles as a tolerance needs.

use super::half_cycle::half_cycle_rule;
use super::refinement::refine;
use crate::common::error::Result;
use crate::common::function::Sampler;
use crate::{Function, Integral, Kernel, Options, Outcome};

/// The first rule: one point in each half cycle, two half cycles summed directly, and four averaged.
const FIRST: [usize; 3] = [1, 2, 4];

/// The arguments of a [`half_cycle_rule`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct HalfCycles {
    /// The nodes in each half cycle.
    pub points: usize,
    /// The number of half cycles.
    pub half_cycles: usize,
    /// How many times the partial sums are averaged.
    pub averagings: usize,
}

impl HalfCycles {
    fn new([points, direct, averagings]: [usize; 3]) -> Self {
        Self {
            points,
            half_cycles: direct + averagings,
            averagings,
        }
    }
}

/// The integral of f(x) K(ω x) from 0 to ∞, for ω ≠ 0, and the [`half_cycle_rule`] that gave it.
///
/// f should be as that rule asks, or the tolerance takes very many points. The error is measured as
/// by [`double_exponential_auto`](super::double_exponential_auto). The gain is the rule, which serves
/// for like integrands and higher frequencies. The options' `breaks` are not used.
///
/// ```
/// use oscquad::{Kernel, Options};
/// use oscquad::fourier::methods::half_cycle_auto;
/// use std::f64::consts::PI;
/// let f = |x: f64| 1.0 / (1.0 + x * x);
/// let (integral, size) = half_cycle_auto(f, 3.0, Kernel::Cos, &Options::default())?.converged()?;
/// assert!((integral.value.re - 0.5 * PI * (-3.0_f64).exp()).abs() < 1e-11 && size.points < 10);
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
pub fn half_cycle_auto(
    mut f: impl Function,
    omega: f64,
    kernel: Kernel,
    options: &Options,
) -> Result<Outcome<(Integral, HalfCycles)>> {
    let outcome = refine(
        &mut Sampler::new("f", &mut f),
        (omega, kernel),
        options,
        FIRST,
        &|parameters| {
            let size = HalfCycles::new(parameters);
            half_cycle_rule(
                omega,
                kernel,
                size.points,
                size.half_cycles,
                size.averagings,
            )
        },
        "f should be even for the cosine, and odd for the sine",
    )?;
    Ok(outcome.map(|(integral, parameters)| (integral, HalfCycles::new(parameters))))
}
