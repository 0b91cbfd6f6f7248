//! The principal value where f is not smooth at the pole.
//!
//! A window about the pole is folded over, which leaves an ordinary integral of the difference
//! between the two sides. That diverges at a jump, and exists at a cusp.

use super::pole_rule::PoleRule;
use super::probe::power_of_two_below;
use crate::adaptive::{Functions, Resolution, resolve};
use crate::common::error::fail;
use crate::common::memory;
use crate::numerics::wave::Wave;
use crate::{Batch, Complex64, Error, Function, Integral, Kernel, Options, Outcome, Result};

/// The three parts may cancel, so each is first found this much more closely than the whole.
const MARGIN: f64 = 16.0;

struct Folding<'a> {
    f: &'a mut dyn Function,
    wave: Wave,
    pole: f64,
    /// The range, in increasing order, and the window's half-width.
    range: [f64; 2],
    reach: f64,
    /// The calls of f so far.
    evals: usize,
}

impl Folding<'_> {
    fn outside(&mut self, range: [f64; 2], options: &Options) -> Result<Resolution> {
        let mut rule = PoleRule::new(self.wave, Some(self.pole), None, self.reach);
        let mut source = Functions::new(self.f, options).after(self.evals);
        let found = resolve(&mut source, &mut rule, range, options)?;
        self.evals += found.integral.evals;
        Ok(found)
    }

    fn window(&mut self, options: &Options) -> Result<Resolution> {
        let (pole, wave, f) = (self.pole, self.wave, &mut *self.f);
        // On the side away from 0, the mirror image of a double is a double.
        let side = if pole < 0.0 { -1.0 } else { 1.0 };
        let mirror = |x: f64| pole - (x - pole);
        let mut difference = Batch(|x: &[f64], y: &mut [Complex64]| {
            let mirrored = memory::collected("the abscissae", x.iter().map(|&x| mirror(x)))?;
            let mut others = memory::filled("the function's values", x.len(), Complex64::ZERO)?;
            f.eval(x, y)?;
            f.eval(&mirrored, &mut others)?;
            for j in 0..x.len() {
                y[j] = (y[j] * wave.value(x[j]) - others[j] * wave.value(mirrored[j]))
                    / (x[j] - pole)
                    * side;
            }
            Ok(())
        });
        let breaks = options.breaks.iter().map(|&x| {
            if (x - pole) * side < 0.0 {
                mirror(x)
            } else {
                x
            }
        });
        let options = options
            .clone()
            .breaks(memory::collected("options.breaks", breaks)?);
        // Each point costs two calls.
        let barred = options.max_evals - options.max_evals.saturating_sub(self.evals) / 2;
        let mut rule = PoleRule::new(Wave::new(0.0, Kernel::Cos)?, None, None, 0.0);
        let range = [pole, pole + side * self.reach];
        let found = match resolve(
            &mut Functions::new(&mut difference, &options).after(barred),
            &mut rule,
            range,
            &options,
        ) {
            Err(Error::Divergent(_)) => fail!(
                Divergent,
                "the principal value does not exist: f differs too much on the two sides of pole = {pole:?}, \
                 or is too singular near it"
            ),
            found => found?,
        };
        self.evals += 2 * found.integral.evals;
        Ok(found)
    }

    fn parts(&mut self, options: &Options) -> Result<[Resolution; 3]> {
        Ok([
            self.window(options)?,
            self.outside([self.range[0], self.pole - self.reach], options)?,
            self.outside([self.pole + self.reach, self.range[1]], options)?,
        ])
    }
}

/// The principal value over `range`, which increases and holds the pole. `spent` evaluations are gone.
pub(super) fn integrate(
    f: &mut dyn Function,
    (wave, pole, range): (Wave, f64, [f64; 2]),
    spent: usize,
    options: &Options,
) -> Result<Outcome<Integral>> {
    let room = (pole - range[0]).min(range[1] - pole);
    let scale = if pole == 0.0 { 1.0 } else { pole.abs() };
    let reach = power_of_two_below(0.5 * room.min(scale).min(wave.omega.abs().recip()));
    let reach = reach.max(pole.abs().next_up() - pole.abs()).min(room);
    let mut folding = Folding {
        f,
        wave,
        pole,
        range,
        reach,
        evals: spent,
    };
    let each = options.clone().strict(false).abs_tol(options.abs_tol / 3.0);
    let mut parts = folding.parts(&each.clone().rel_tol(options.rel_tol / MARGIN))?;
    let total = |parts: &[Resolution; 3]| {
        let value: Complex64 = parts.iter().map(|part| part.integral.value).sum();
        let error: f64 = parts.iter().map(|part| part.integral.error).sum();
        let floor: f64 = parts.iter().map(|part| part.floor).sum();
        let allowed = options.tolerance(value.norm());
        (
            value,
            error,
            if options.strict {
                allowed
            } else {
                allowed.max(2.0 * floor)
            },
        )
    };
    let (_, error, allowed) = total(&parts);
    if error > allowed && parts.iter().all(|part| part.shortfall.is_none()) {
        parts = folding.parts(&each.abs_tol(allowed / 6.0).rel_tol(0.0))?;
    }
    let (value, error, allowed) = total(&parts);
    let is_met = error <= options.tolerance(value.norm());
    let shortfall = parts
        .into_iter()
        .find_map(|part| part.shortfall)
        .filter(|_| !is_met)
        .or_else(|| {
            (!(error <= allowed))
                .then(|| format!("the error is {error:.1e}, against a tolerance of {allowed:.1e}"))
        });
    Ok(Outcome::new(
        Integral {
            value,
            error,
            evals: folding.evals,
        },
        shortfall,
    ))
}
