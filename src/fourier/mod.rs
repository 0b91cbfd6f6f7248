//! One Fourier integral, over any range.

mod filon_rule;
pub mod methods;

use crate::adaptive::{Functions, resolve};
use crate::numerics::wave::Wave;
use crate::{Function, Integral, Kernel, Options, Outcome, Result};
use filon_rule::FilonRule;

/// The integral of f(x) K(ω x) from `a` to `b`.
///
/// Either limit may be infinite, `b` may lie below `a`, and `omega` is any finite number. The
/// amplitude may jump, kink, peak, or have integrable singularities, and is never evaluated at a
/// limit or a break. An integral that does not exist is [`Error::Divergent`](crate::Error::Divergent).
///
/// ```
/// use oscquad::{Kernel, Options, fourier::integrate};
///
/// let sinc = integrate(|x: f64| 1.0 / x, 0.0, f64::INFINITY, 3.0, Kernel::Sin, &Options::default())?;
/// assert!((sinc.converged()?.value.re - std::f64::consts::FRAC_PI_2).abs() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
pub fn integrate(
    mut f: impl Function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    options: &Options,
) -> Result<Outcome<Integral>> {
    let mut rule = FilonRule::new(Wave::new(omega, kernel)?);
    Ok(resolve(
        &mut Functions::new(&mut f, options),
        &mut rule,
        [a, b],
        options,
    )?
    .into_outcome())
}
