//! One integral of f(x) against a Bessel function, over any range of x ≥ 0.
//!
//! | File | Job |
//! |---|---|
//! | `rule` | The Bessel function as the adaptive engine's kernel |

mod rule;

use crate::adaptive::{Functions, resolve};
use crate::common::check;
use crate::common::error::{fail, require};
use crate::numerics::special::bessel::BesselFunction;
use crate::{Bessel, Function, Integral, Options, Outcome, Result};
use rule::BesselRule;

/// The integral of f(x) B(ω x) from `a` to `b`.
///
/// No factor x is implied: the usual Hankel transform of h takes f(x) = x h(x). Either limit may be
/// infinite, and `b` may lie below `a`. It takes the amplitudes that
/// [`fourier::integrate`](crate::fourier::integrate) does, and f may grow where B makes up for it.
/// For many frequencies, see [`Spectrum::hankel`](crate::spectrum::Spectrum::hankel).
///
/// ```
/// use oscquad::{Bessel, Options, hankel::integrate};
///
/// let decay = |x: f64| (-4.0 * x).exp();
/// let integral = integrate(decay, 0.0, f64::INFINITY, 3.0, Bessel::J(0.0), &Options::default())?;
/// assert!((integral.converged()?.value.re - 0.2).abs() < 1e-11);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// [`InvalidArgument`](crate::Error::InvalidArgument) for a negative limit or `omega`, or an order
/// out of range. [`Divergent`](crate::Error::Divergent) if the integral does not exist, and
/// [`NotFinite`](crate::Error::NotFinite) if f is NaN or infinite over a stretch of x.
pub fn integrate(
    mut f: impl Function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Bessel,
    options: &Options,
) -> Result<Outcome<Integral>> {
    let bessel = BesselFunction::new(kernel.checked()?);
    check::finite("omega", omega)?;
    for (name, value) in [("a", a), ("b", b), ("omega", omega)] {
        require!(!value.is_nan(), "{name} is NaN");
        require!(value >= 0.0, "{name} = {value:?} must not be negative");
    }
    if omega == 0.0 && bessel.nu < 0.0 && a != b {
        fail!(
            Divergent,
            "the integral diverges: at omega = 0, J of order {:?} is infinite",
            bessel.nu
        );
    }
    // The absolute values turn -0 into 0.
    let (mut rule, range) = (BesselRule::new(&bessel, omega.abs()), [a.abs(), b.abs()]);
    let mut source = Functions::new(&mut f, options);
    Ok(resolve(&mut source, &mut rule, range, options)?.into_outcome())
}
