//! One Cauchy principal value, over any range and at any frequency.
//!
//! | File | Job |
//! |---|---|
//! | `probe` | Looks at f on both sides of the pole |
//! | `quotient` | Divides a panel's polynomial by the distance from the pole |
//! | `pole_rule` | The kernel, for the adaptive engine |
//! | `fold` | The way round for an f that is not smooth at the pole |

mod fold;
mod pole_rule;
mod probe;
mod quotient;

use crate::adaptive::{Functions, resolve};
use crate::common::error::{fail, require};
use crate::common::{check, memory};
use crate::numerics::wave::Wave;
use crate::{Batch, Complex64, Error, Function, Integral, Kernel, Options, Outcome, Result};
use pole_rule::PoleRule;
use probe::Shape;

/// The caller's function, which is sampled beside the pole instead of at it.
struct Guarded<'a> {
    f: &'a mut dyn Function,
    pole: f64,
    beside: f64,
    evals: usize,
}

impl Function for Guarded<'_> {
    fn eval(&mut self, x: &[f64], y: &mut [Complex64]) -> Result<()> {
        self.evals += x.len();
        if !x.iter().fold(false, |any, &x| any | (x == self.pole)) {
            return self.f.eval(x, y);
        }
        let moved = x
            .iter()
            .map(|&x| if x == self.pole { self.beside } else { x });
        self.f.eval(&memory::collected("the abscissae", moved)?, y)
    }
}

/// The principal value of the integral of f(x) K(ω x) / (x - `pole`) from `a` to `b`.
///
/// The ranges and amplitudes are those of [`fourier::integrate`](crate::fourier::integrate). A pole
/// outside the range, or at an end, gives the ordinary integral. `f` is never evaluated at the pole.
///
/// ```
/// use oscquad::{Kernel, Options, principal::integrate};
///
/// let semicircle = |x: f64| ((1.0 - x) * (1.0 + x)).sqrt();
/// let found = integrate(semicircle, -1.0, 1.0, 0.25, 0.0, Kernel::Exp, &Options::default())?;
/// assert!((found.converged()?.value.re + 0.25 * std::f64::consts::PI).abs() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Divergent`] if the principal value does not exist, as when f jumps at the pole, or the
/// pole is an end at which f does not vanish. [`Error::InvalidArgument`] if `pole` or `omega` is not
/// finite, or a limit is NaN. [`Error::NotFinite`] if f is NaN or infinite inside the range.
pub fn integrate(
    mut f: impl Function,
    a: f64,
    b: f64,
    pole: f64,
    omega: f64,
    kernel: Kernel,
    options: &Options,
) -> Result<Outcome<Integral>> {
    principal_value(&mut f, [a, b], pole, Wave::new(omega, kernel)?, options)
}

fn principal_value(
    f: &mut dyn Function,
    [a, b]: [f64; 2],
    pole: f64,
    wave: Wave,
    options: &Options,
) -> Result<Outcome<Integral>> {
    options.validate()?;
    check::finite("pole", pole)?;
    require!(!a.is_nan(), "a is NaN");
    require!(!b.is_nan(), "b is NaN");
    for (name, x) in [("a", a), ("b", b), ("pole", pole)] {
        let overflows = x.is_finite()
            && !((wave.omega * x).is_finite() && (wave.omega * (x - pole)).is_finite());
        require!(
            !overflows,
            "{name} = {x:?} overflows, times omega = {:?} or less the pole",
            wave.omega
        );
    }
    let range = [a.min(b), a.max(b)];
    let room = (pole - range[0]).min(range[1] - pole);
    if room == 0.0 {
        return at_an_end(f, [a, b], pole, wave, options);
    }
    let nearest = probe::nearest(pole, room.abs());
    if room < 0.0 || wave.is_zero() {
        let mut rule = PoleRule::new(wave, Some(pole), None, room.abs());
        return Ok(
            resolve(&mut Functions::new(f, options), &mut rule, [a, b], options)?.into_outcome(),
        );
    }

    let step = (pole.abs().next_up() - pole.abs()).max(1e-100 * nearest);
    let beside = if pole - range[0] < range[1] - pole {
        pole + step
    } else {
        pole - step
    };
    let mut f = Guarded {
        f,
        pole,
        beside,
        evals: 0,
    };
    let shape = match options.max_evals > probe::SAMPLES {
        true => probe::shape(&mut f, pole, room, options.noise)?,
        false => Shape::Unseen,
    };
    let limit = match shape {
        Shape::Jump(jump) if wave.value(pole) != Complex64::ZERO => fail!(
            Divergent,
            "the principal value does not exist: f jumps by {:.1e} at pole = {pole:?}",
            jump.norm()
        ),
        Shape::Jump(_) | Shape::Rough => None,
        Shape::Smooth(limit) => Some(Some(limit)),
        Shape::Unseen => Some(None),
    };
    if let Some(limit) = limit {
        let (mut rule, spent) = (
            PoleRule::new(wave, Some(pole), limit, nearest.min(room)),
            f.evals,
        );
        let found = resolve(
            &mut Functions::new(&mut f, options).after(spent),
            &mut rule,
            [a, b],
            options,
        );
        if !rule.has_met_a_break {
            let evals = f.evals;
            return Ok(found?
                .into_outcome()
                .map(|found| Integral { evals, ..found }));
        }
    }
    let (spent, sign) = (f.evals, if b < a { -1.0 } else { 1.0 });
    let folded = fold::integrate(&mut f, (wave, pole, range), spent, options)?;
    Ok(folded.map(|found| Integral {
        value: found.value * sign,
        ..found
    }))
}

/// The ordinary integral of f / (x - pole), for which the pole is one more singular end.
fn at_an_end(
    f: &mut dyn Function,
    range: [f64; 2],
    pole: f64,
    wave: Wave,
    options: &Options,
) -> Result<Outcome<Integral>> {
    let mut quotient = Batch(|x: &[f64], y: &mut [Complex64]| {
        f.eval(x, y)?;
        y.iter_mut().zip(x).for_each(|(y, x)| *y /= x - pole);
        Ok(())
    });
    let mut rule = PoleRule::new(wave, None, None, 0.0);
    match resolve(
        &mut Functions::new(&mut quotient, options),
        &mut rule,
        range,
        options,
    ) {
        Err(Error::Divergent(cause)) => fail!(
            Divergent,
            "pole = {pole:?} is an end of the range, and {cause}"
        ),
        found => Ok(found?.into_outcome()),
    }
}
