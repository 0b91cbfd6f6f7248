//! Integrals with a general phase.

mod gauss_panel;
mod levin_panel;
pub mod methods;
mod rule;
mod stationary;

use crate::adaptive::{Functions, resolve};
use crate::numerics::wave::Wave;
use crate::{Function, Integral, Kernel, Options, Outcome, Result};
use rule::PhaseRule;

/// The integral of f(x) K(ω g(x)) from `a` to `b`, for a real phase `g`.
///
/// It needs neither g' nor the stationary points, and takes the same ranges and amplitudes as
/// [`fourier::integrate`](crate::fourier::integrate). Rounding in ω g limits the accuracy: the error
/// estimate includes it, and reaching that floor counts as converged.
///
/// ```
/// use oscquad::{Kernel, Options, phase::integrate};
///
/// let fresnel = integrate(|_: f64| 1.0, |x: f64| x * x, 0.0, f64::INFINITY, 1.0, Kernel::Cos, &Options::default())?;
/// assert!((fresnel.converged()?.value.re - (std::f64::consts::PI / 8.0).sqrt()).abs() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// As for [`fourier::integrate`](crate::fourier::integrate), with `g` held to the same terms as `f`;
/// and [`InvalidArgument`](crate::Error::InvalidArgument) if `g` is not real.
pub fn integrate(
    mut f: impl Function,
    mut g: impl Function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    options: &Options,
) -> Result<Outcome<Integral>> {
    let wave = Wave::new(omega, kernel)?;
    let mut source = Functions::new(&mut f, options).with_phase(&mut g);
    Ok(resolve(&mut source, &mut PhaseRule { wave }, [a, b], options)?.into_outcome())
}
