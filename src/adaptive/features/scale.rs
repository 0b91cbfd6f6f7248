//! Finding the length on which an amplitude changes, where the range gives none.

use crate::Result;
use crate::adaptive::ends::survey::Ray;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::panel::span::power_of_two;
use crate::numerics::polynomials::legendre::magnitude;

/// The first panel's length, in units of the distance t at which t |f| stops rising. The sizes
/// are t |f| at t / 8, t and 8 t, and `far` finds the next.
fn knees([before, knee, after]: [f64; 3], far: impl FnOnce() -> Result<f64>) -> Result<f64> {
    Ok(match after / knee {
        // The sample has hit a peak, and as an edge it stays in evidence.
        _ if knee > 1e4 * before => 1.0,
        ..1e-6 => 4.0,
        ..0.1 => 8.0,
        fall => match far()? / after {
            // A Gaussian, and an exponential. Any longer, and a promised peak could lie between nodes.
            ..1e-30 => 16.0,
            ..1e-3 => 24.0,
            // The sooner a power law sets in, the nearer to the start are the amplitude's poles.
            further => (4.0 * (fall / further).ln().abs()).clamp(0.5, 4.0),
        },
    })
}

impl Ray {
    /// A good length for the first panel: about where the amplitude's mass lies.
    pub(crate) fn first_length(&self, integrand: &mut Integrand) -> Result<f64> {
        const MOST_STEPS: i32 = 24;
        let is_tuned = integrand.omega != 0.0 && !integrand.has_phase();
        let wavelength = if is_tuned {
            (8.0 / integrand.omega.abs()).clamp(1e-200, 1e200)
        } else {
            1.0
        };
        // However low the frequency, features on the scale that formulas are mostly written for count.
        let unit = self.origin.abs().max(1.0);
        let shortest = 1e-9 * self.origin.abs();
        // An irrational factor keeps the samples off the zeros of sin(πx) and the like.
        let first = (wavelength / 1024.0).max(shortest) * std::f64::consts::FRAC_2_SQRT_PI;
        let distance = |k: i32| first * power_of_two(3 * k);
        let mut size = |k: i32| -> Result<f64> {
            let size = magnitude(integrand.point(self.at(distance(k)))?.f) * distance(k);
            Ok(if size.is_finite() { size } else { 0.0 })
        };
        // A power law has no length of its own.
        let is_power_law =
            |[before, knee, after]: [f64; 3]| (before / knee * (after / knee) - 1.0).abs() < 0.01;
        let rises = |from: f64, to: f64| to > 1.5 * from;

        let start = [size(0)?, size(1)?];
        let [mut knee, mut after] = start;
        for k in (-MOST_STEPS..0)
            .rev()
            .take_while(|&k| distance(k) > shortest && !rises(start[0], start[1]))
        {
            let before = size(k)?;
            if rises(before, knee) {
                return Ok(distance(k + 1) * knees([before, knee, after], || size(k + 3))?);
            } else if distance(k) < unit
                && before < 4.0 * knee
                && is_power_law([before, knee, after])
            {
                break;
            }
            (knee, after) = (before, knee);
        }
        let ([mut before, mut knee], mut fallback) =
            (start, wavelength.min(16.0 * unit).max(shortest));
        for k in 1..MOST_STEPS {
            let after = size(k + 1)?;
            if before == 0.0 && knee > 0.0 {
                fallback = fallback.max(distance(k));
            }
            if rises(before, knee) && !rises(knee, after) {
                return Ok(distance(k) * knees([before, knee, after], || size(k + 2))?);
            } else if distance(k) > wavelength
                && after < 7.0 * knee
                && is_power_law([before, knee, after])
            {
                break;
            }
            (before, knee) = (knee, after);
        }
        Ok(fallback)
    }
}
