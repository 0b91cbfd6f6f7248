//! Finding the length on which an amplitude changes, where the range gives none.

use crate::Complex64;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::panel::span::{Ray, SMALLEST, power_of_two};
use crate::adaptive::sampling::Step;
use crate::numerics::polynomials::legendre::magnitude;

/// The scan takes steps of a factor of 8. This many cover the lengths that most formulas have,
const NEAR_STEPS: i32 = 24;
/// and this many cover 1e-120 to 1e120.
const MOST_STEPS: i32 = 136;
/// A phase of the caller's gives a length too: where it has turned by this,
const STILL: f64 = 1e-12;
/// and none is looked for far out once it has turned by this.
const RUNAWAY: f64 = 1e20;
/// A rise that eases by this factor and steepens again is not that of one smooth amplitude.
const BUMP: f64 = 1.3;
/// A steeper one is the flank of a peak.
const STEEPEST_BUMP: f64 = 512.0;
/// A function that is this large at one step, and not finite at the next, has overflowed.
const OVERFLOWING: f64 = 1e150;
/// The samples in one call.
const BATCH: usize = 6;

/// t |f| at the distances t = `first` 8^k, sampled as they are needed.
struct Scan<'a, 'i> {
    integrand: &'a mut Integrand<'i>,
    ray: Ray,
    first: f64,
    /// From k = 0 upward, and from k = -1 downward.
    known: [Vec<f64>; 2],
    /// With a phase of the caller's: its first sample, and how far the kernel has turned at each k from 0.
    first_phase: f64,
    turns: Vec<f64>,
    /// For each k from 0, whether f has changed its sign since the step before; and its latest value.
    flips: Vec<bool>,
    latest: Complex64,
}

impl Scan<'_, '_> {
    fn distance(&self, k: i32) -> f64 {
        self.first * power_of_two(3 * k)
    }

    fn size(&mut self, k: i32) -> Step<f64> {
        let (side, index) = if k < 0 {
            (1, (-1 - k) as usize)
        } else {
            (0, k as usize)
        };
        while self.known[side].len() <= index {
            let from = self.known[side].len() as i32;
            let step = |j: usize| {
                if k < 0 {
                    -1 - from - j as i32
                } else {
                    from + j as i32
                }
            };
            // No sample may fall on the origin.
            let nearest = (4.0 * f64::EPSILON * self.ray.origin.abs()).max(SMALLEST);
            let t: [f64; BATCH] =
                std::array::from_fn(|j| self.distance(step(j)).clamp(nearest, 1e300));
            let points = self.integrand.points(t.map(|t| self.ray.at(t)))?;
            self.known[side].extend((0..BATCH).map(|j| match magnitude(points[j].f) * t[j] {
                value if value.is_finite() => value,
                _ => 0.0,
            }));
            if k >= 0 {
                let latest = &mut self.latest;
                self.flips.extend(
                    points.map(|point| {
                        (point.f * std::mem::replace(latest, point.f).conj()).re < 0.0
                    }),
                );
            }
            if self.integrand.has_phase && k >= 0 {
                self.first_phase = if from == 0 {
                    points[0].g
                } else {
                    self.first_phase
                };
                self.turns.extend(
                    points.map(|point| self.integrand.kernel.turn(self.first_phase, point.g)),
                );
            }
        }
        Ok(self.known[side][index])
    }

    /// The first panel's length, if t |f| stops rising at step k.
    fn length_from_knee(&mut self, k: i32) -> Step<f64> {
        let [before, knee, after] = [self.size(k - 1)?, self.size(k)?, self.size(k + 1)?];
        let knees = match after / knee {
            // The sample has hit a peak, and as an edge it stays in evidence.
            _ if knee > 1e4 * before => 1.0,
            ..1e-6 => 4.0,
            ..0.1 => 8.0,
            fall => match self.size(k + 2)? / after {
                // A Gaussian, and an exponential. Any longer, and a promised peak could lie between nodes.
                ..1e-30 => 16.0,
                ..1e-3 => 24.0,
                // The sooner a power law sets in, the nearer to the start are the amplitude's poles.
                further => (4.0 * (fall / further).ln().abs()).clamp(0.5, 4.0),
            },
        };
        Ok(knees * self.distance(k))
    }

    /// Whether a few samples far outside the usual lengths show anything.
    fn sees_anything_far(&mut self, shortest: f64) -> Step<bool> {
        const STEPS: [i32; 10] = [-136, -108, -80, -56, -36, 36, 56, 80, 108, 136];
        let x = STEPS.map(|k| {
            self.ray
                .at(self.distance(k).clamp(shortest, 1.0 / SMALLEST))
        });
        Ok(self
            .integrand
            .points(x)?
            .iter()
            .any(|point| magnitude(point.f) > 0.0))
    }

    /// Searches toward the origin. Zeros are followed for `patience` steps.
    fn downward(&mut self, shortest: f64, patience: i32) -> Step<Option<f64>> {
        // However low the frequency, features on the scale that formulas are mostly written for count.
        let unit = self.ray.origin.abs().max(1.0);
        let (mut knee, mut after) = (self.size(0)?, self.size(1)?);
        if rises(knee, after) {
            return Ok(None);
        }
        for k in (-MOST_STEPS..0).rev() {
            if self.distance(k) <= shortest || (knee == 0.0 && k < -patience) {
                break;
            }
            let before = self.size(k)?;
            // A steep power has no knee: either the kernel makes up for it, or it overflows.
            let [nearer, further] = [k, k + 1].map(|k| match self.integrand.has_phase {
                true => 1.0,
                false => self
                    .integrand
                    .kernel
                    .envelope(self.ray.at(self.distance(k))),
            });
            if before == 0.0 && knee > OVERFLOWING {
                break;
            } else if rises(before, knee) {
                return self.length_from_knee(k + 1).map(Some);
            } else if self.distance(k) < unit
                && before * nearer <= 4.0 * knee * further
                && is_power_law([before, knee, after])
            {
                break;
            }
            (knee, after) = (before, knee);
        }
        Ok(None)
    }

    /// Searches outward. It raises `fallback` to where the amplitude starts, if it starts late.
    fn upward(&mut self, wavelength: f64, patience: i32, fallback: &mut f64) -> Step<Option<f64>> {
        let (mut before, mut knee) = (self.size(0)?, self.size(1)?);
        let mut first_bump = None;
        for k in 1..MOST_STEPS {
            if self.distance(k + 2) > 1.0 / SMALLEST || (knee == 0.0 && k > patience) {
                break;
            }
            let after = self.size(k + 1)?;
            if before == 0.0 && knee > 0.0 {
                *fallback = fallback.max(self.distance(k));
            }
            // An amplitude that rings is sampled at random phases, and has no knee to find.
            let has_eased = k > 1 && BUMP * knee / before < before / self.size(k - 2)?;
            if before > 0.0
                && knee > 0.0
                && (has_eased && (BUMP * knee / before..STEEPEST_BUMP).contains(&(after / knee))
                    || self.flips[k as usize + 1])
            {
                first_bump = first_bump.or(Some(k));
            }
            if let Some(first) = first_bump.filter(|first| k >= first + 2) {
                return Ok(Some(self.distance(first)));
            }
            let turn = self.turns.get(k as usize).copied();
            if turn.is_some_and(|turn| turn < STILL)
                && self
                    .turns
                    .get(k as usize + 1)
                    .is_some_and(|&turn| turn >= STILL)
            {
                *fallback = fallback.max(self.distance(k));
            }
            // Far out, a power law that stops short has overflowed.
            let overflows =
                k >= NEAR_STEPS && after == 0.0 && is_power_law([self.size(k - 2)?, before, knee]);
            if overflows || (k >= NEAR_STEPS && turn.is_some_and(|turn| !(turn < RUNAWAY))) {
                break;
            } else if rises(before, knee) && !rises(knee, after) {
                return self.length_from_knee(k).map(Some);
            } else if self.distance(k) > wavelength
                && after < 7.0 * knee
                && is_power_law([before, knee, after])
            {
                break;
            }
            (before, knee) = (knee, after);
        }
        Ok(None)
    }
}

fn rises(from: f64, to: f64) -> bool {
    to > 1.5 * from
}

/// A power law has no length of its own.
fn is_power_law([before, knee, after]: [f64; 3]) -> bool {
    (before / knee * (after / knee) - 1.0).abs() < 0.01
}

/// The length of a ray's first panel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Length {
    pub(crate) value: f64,
    /// The amplitude was 0 at every sample, so the value is a mere default.
    pub(crate) is_blind: bool,
}

/// A good length for the first panel on a ray: about where the amplitude's mass lies.
pub(crate) fn first_length(integrand: &mut Integrand, ray: Ray) -> Step<Length> {
    let wavelength = match integrand.kernel.rate() {
        rate if rate > 0.0 && !integrand.has_phase => (8.0 / rate).clamp(1e-200, 1e200),
        _ => 1.0,
    };
    let shortest = (1e-9 * ray.origin.abs()).max(1e10 * SMALLEST);
    let mut scan = Scan {
        integrand,
        ray,
        // An irrational factor keeps the samples off the zeros of sin(πx) and the like.
        first: (wavelength / 1024.0).max(shortest) * std::f64::consts::FRAC_2_SQRT_PI,
        known: [Vec::with_capacity(2 * BATCH), Vec::new()],
        first_phase: 0.0,
        turns: Vec::new(),
        flips: Vec::with_capacity(2 * BATCH),
        latest: Complex64::ZERO,
    };
    let mut fallback = wavelength
        .min(16.0 * ray.origin.abs().max(1.0))
        .max(shortest);
    for patience in [NEAR_STEPS, MOST_STEPS] {
        if let Some(length) = scan.downward(shortest, patience)? {
            return Ok(Length {
                value: length,
                is_blind: false,
            });
        } else if let Some(length) = scan.upward(wavelength, patience, &mut fallback)? {
            return Ok(Length {
                value: length,
                is_blind: false,
            });
        } else if scan.known.iter().flatten().any(|size| *size > 0.0)
            || !scan.sees_anything_far(shortest)?
        {
            break;
        }
    }
    Ok(Length {
        value: fallback,
        is_blind: scan.known.iter().flatten().all(|size| *size == 0.0),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::{FROM_ZERO, with_integrand};

    #[test]
    fn the_first_panel_follows_the_length_of_the_amplitude() {
        for length in [1e-100, 1e-27, 1.0, 1e44, 1e100] {
            let f = |x: f64| (-x / length).exp();
            let found = with_integrand(f, |integrand| first_length(integrand, FROM_ZERO))
                .unwrap()
                .value;
            assert!(
                (2.0..40.0).contains(&(found / length)),
                "{found} for {length}"
            );
        }
    }
}
