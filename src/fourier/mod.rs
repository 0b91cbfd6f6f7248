//! One Fourier integral, over any range.

mod filon_rule;
pub mod methods;

use crate::adaptive::{Components, Functions, resolve};
use crate::numerics::wave::Wave;
use crate::{Function, Integral, Kernel, Options, Outcome, Result, VectorFunction};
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
///
/// # Errors
///
/// `InvalidArgument` for a NaN limit, an `omega` that is not finite, or bad options; `NotFinite` if `f`
/// is NaN or infinite on a stretch; `Divergent` if the integral does not exist; `TooLarge` if memory
/// runs out; and whatever `f` itself returns.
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

/// [`integrate`] for each of the `m` components of `f`, with no point computed twice.
///
/// Each meets the tolerance as a call of its own would. The evaluations and their limit count
/// points, whatever `m` is, and a shortfall names the first component that has one.
///
/// ```
/// use oscquad::{Complex64, Kernel, Options, fourier::integrate_vector};
///
/// let moments = |x: f64, y: &mut [Complex64]| {
///     let weight = (-x).exp();
///     y.copy_from_slice(&[weight.into(), (x * weight).into()]);
/// };
/// let found = integrate_vector(2, moments, 0.0, f64::INFINITY, 2.0, Kernel::Cos, &Options::default())?.converged()?;
/// assert!((found[0].value.re - 0.2).abs() < 1e-10 && (found[1].value.re + 0.12).abs() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// As for [`integrate`], with the index of the component at fault. `m` must be from 1 to 2^20.
pub fn integrate_vector(
    m: usize,
    mut f: impl VectorFunction,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    options: &Options,
) -> Result<Outcome<Vec<Integral>>> {
    let mut rule = FilonRule::new(Wave::new(omega, kernel)?);
    let mut components = Components::new(&mut f, m, options)?;
    let (mut integrals, shortfall) = components.map(|component| {
        let found = component.resolve(&mut rule, [a, b], options)?;
        Ok((found.integral, found.shortfall))
    })?;
    integrals
        .iter_mut()
        .for_each(|integral| integral.evals = components.evals());
    Ok(Outcome::new(integrals, shortfall))
}
