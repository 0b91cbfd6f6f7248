//! Samples at geometric distances toward an end, and what they say of the rest of the integral.
//!
//! A power law is fitted to the first rungs and checked against rungs up to 38 decades further on.
//! So 1 / sqrt(x + 1e-12), which extrapolation alone takes for 1 / sqrt(x), fails the check.

use crate::adaptive::integrand::{Integrand, Point};
use crate::adaptive::law::{LOG_STEP, PowerLaw};
use crate::adaptive::oscillator::Share;
use crate::adaptive::panel::span::SMALLEST;
use crate::numerics::polynomials::legendre::magnitude;
use crate::{Complex64, Result};

/// The exponents k of the rungs, at distances t₀ 4^(∓k).
const RUNGS: [i32; 13] = [0, 1, 2, 3, 4, 5, 6, 8, 11, 15, 22, 32, 64];
/// Two staggered fits take five rungs, and one more checks both.
const FEWEST_RUNGS: usize = 6;
/// Within this many radians of an end, oscillation does not shrink an error in the amplitude.
pub(crate) const UNDAMPED_TURN: f64 = 16.0;

pub(crate) struct Ladder {
    origin: f64,
    points: [Point; RUNGS.len()],
    /// The envelope of the integrand times the distance, on each rung.
    sizes: [f64; RUNGS.len()],
    /// A sample between the first two rungs.
    between: Point,
    len: usize,
    /// The integrand overflowed on the next rung.
    overflowed: bool,
}

/// A law for the rest of the range, and the error in its integral.
pub(crate) struct Extrapolation {
    pub(crate) law: PowerLaw,
    pub(crate) error: f64,
    /// The part of the error from so near to the end that oscillation does not shrink it.
    pub(crate) undamped: f64,
    pub(crate) floor: f64,
}

impl Extrapolation {
    pub(crate) fn share(&self) -> Share {
        let value = self.law.integral();
        Share {
            value,
            mass: magnitude(value),
            ..Share::dropped(self.error, self.floor)
        }
    }
}

impl Ladder {
    /// The factor from the first rung to the last.
    pub(crate) const REACH: f64 = 3.4e38;

    /// Climbs from `start` by `factor` (4 or 1/4) a rung, no nearer to `origin` than `nearest`.
    pub(crate) fn new(
        integrand: &mut Integrand,
        origin: f64,
        start: Point,
        factor: f64,
        nearest: f64,
    ) -> Result<Self> {
        let mut ladder = Self {
            origin,
            points: [start; RUNGS.len()],
            sizes: [0.0; RUNGS.len()],
            between: start,
            len: 1,
            overflowed: false,
        };
        let nearest = nearest
            .max(0.5 * f64::EPSILON * origin.abs())
            .max(1e-10 * SMALLEST);
        for &k in &RUNGS[1..] {
            let offset = (start.x - origin) * factor.powi(k);
            if offset.abs() <= nearest || offset.abs() > 1e10 / SMALLEST {
                break;
            }
            let point = integrand.point(origin + offset)?;
            if !point.is_finite() {
                ladder.overflowed = point.f.is_infinite();
                break;
            }
            ladder.points[ladder.len] = point;
            ladder.len += 1;
        }
        ladder.between = integrand
            .point(origin + (start.x - origin) * if factor < 1.0 { 0.6875 } else { 1.4375 })?;
        for rung in 0..ladder.len {
            ladder.sizes[rung] = integrand.envelope(&ladder.points[rung]) * ladder.distance(rung);
        }
        Ok(ladder)
    }

    fn distance(&self, rung: usize) -> f64 {
        (self.points[rung].x - self.origin).abs()
    }

    /// The stretch of ln t between a rung and the one before.
    fn gap(rung: usize) -> f64 {
        f64::from(RUNGS[rung] - RUNGS[rung - 1]) * LOG_STEP
    }

    /// Whether a rung is well above the one before, so that a hump of any height may lie between them.
    fn rises(&self, size: impl Fn(usize) -> f64) -> bool {
        (1..self.len).any(|rung| size(rung) > 4.0 * size(rung - 1))
    }

    /// A generous estimate of the integral of |f| over the rest of the range.
    pub(crate) fn mass(&self) -> f64 {
        let last = self.len - 1;
        if last == 0 || self.rises(|rung| self.sizes[rung]) {
            return f64::INFINITY;
        }
        let between: f64 = (1..=last)
            .map(|rung| self.sizes[rung].max(self.sizes[rung - 1]) * Self::gap(rung))
            .sum();
        if self.sizes[last] == 0.0 {
            return between;
        }
        let largest = (0..last).map(|rung| self.sizes[rung]).fold(0.0, f64::max);
        let decay = (largest / self.sizes[last]).ln() / (f64::from(RUNGS[last]) * LOG_STEP);
        if decay > 0.0 {
            between + 4.0 * self.sizes[last] / decay
        } else {
            f64::INFINITY
        }
    }

    /// Whether the kernel stays put all along the ladder.
    fn is_still(&self, integrand: &Integrand) -> bool {
        self.points[..self.len]
            .iter()
            .all(|point| integrand.turn(&self.points[0], point) <= 8.0)
    }

    /// Whether each decade adds as much as the one before, to the very end.
    pub(crate) fn diverges(&self, integrand: &Integrand) -> bool {
        // Within a few ulps of the end, even the place of the pole is in doubt.
        let is_sharp =
            |rung: &usize| self.distance(*rung) > 256.0 * f64::EPSILON * self.origin.abs();
        let sharp = (0..self.len).take_while(is_sharp).count();
        let holds_up = |size: &dyn Fn(usize) -> f64| {
            let growth = |rung: usize| size(rung) / size(rung - 1);
            let (last, before) = (growth(sharp - 1), growth(sharp - 2));
            // A logarithm that passes through zero makes a convergent law rise for a while, unsteadily.
            let is_steady = || {
                (last.ln() / Self::gap(sharp - 1) - before.ln() / Self::gap(sharp - 2)).abs() < 0.02
            };
            last >= 0.995 && before >= 0.995 && (self.overflowed || is_steady())
        };
        sharp >= 3
            && (self.len >= FEWEST_RUNGS || self.overflowed)
            && holds_up(&|rung| self.sizes[rung])
            && self.is_still(integrand)
            && holds_up(&|rung| {
                magnitude(integrand.whole(&self.points[rung])) * self.distance(rung)
            })
    }

    /// The best law for the whole integrand, or for the amplitude alone. The search stops at an
    /// error of `enough`.
    pub(crate) fn extrapolate(
        &self,
        integrand: &Integrand,
        amplitude_only: bool,
        enough: f64,
    ) -> Option<Extrapolation> {
        if self.len < FEWEST_RUNGS {
            return None;
        }
        let mut y = [Complex64::ZERO; RUNGS.len()];
        let weighted = |point: &Point| {
            let value = if amplitude_only {
                point.f
            } else {
                integrand.whole(point)
            };
            value * (point.x - self.origin).abs()
        };
        for (rung, point) in self.points[..self.len].iter().enumerate() {
            y[rung] = weighted(point);
        }
        if self.rises(|rung| magnitude(y[rung])) {
            return None;
        }
        let scale = magnitude(y[0]).max(magnitude(y[1]));
        y.iter_mut().for_each(|y| *y /= scale);

        let mut best: Option<Extrapolation> = None;
        for powers in [1, 2] {
            let (Some(law), Some(staggered)) =
                (PowerLaw::fit(&y, powers), PowerLaw::fit(&y[1..], powers))
            else {
                continue;
            };
            let integral = law.integral();
            let disagreement = magnitude(integral - staggered.extended_back().integral());
            // On the rungs alone, x^(ik) cannot be told from its aliases.
            let k = ((self.between.x - self.origin).abs() / self.distance(0))
                .ln()
                .abs()
                / LOG_STEP;
            let alias = magnitude(law.at(k) - weighted(&self.between) / scale)
                * (1.0 + LOG_STEP / law.decay());
            let [misfit, near_misfit] = self.misfit(integrand, amplitude_only, &law, &y);
            let error = scale * (8.0 * disagreement + alias + 2.0 * misfit);
            // Rounding in the samples grows as the law is carried further.
            let rounding =
                32.0 * f64::EPSILON * scale * magnitude(integral) * (1.0 + 1.0 / law.decay());
            if error.is_finite()
                && best
                    .as_ref()
                    .is_none_or(|best| error < best.error + best.floor)
            {
                let floor = error.min(rounding * (powers * powers) as f64);
                best = Some(Extrapolation {
                    law: law.scaled(scale),
                    error: error - floor,
                    undamped: (scale * near_misfit - floor).max(0.0),
                    floor,
                });
                if error <= enough {
                    break;
                }
            }
        }
        best
    }

    /// What the law's distance from the rungs could add to the integral: in all, and within a
    /// few turns of the end.
    fn misfit(
        &self,
        integrand: &Integrand,
        amplitude_only: bool,
        law: &PowerLaw,
        y: &[Complex64],
    ) -> [f64; 2] {
        let mut near = 0.0;
        let (mut predictions, mut total, mut relative) = (law.samples().skip(1), 0.0, 0.0);
        for rung in 1..self.len {
            let predicted = predictions
                .nth((RUNGS[rung] - RUNGS[rung - 1] - 1) as usize)
                .unwrap_or_default();
            relative = magnitude(y[rung] - predicted)
                / magnitude(y[rung])
                    .max(magnitude(predicted))
                    .max(f64::MIN_POSITIVE);
            if rung >= FEWEST_RUNGS {
                // Forgive what an ulp in the abscissa explains, as in 1 / sqrt(a² - x²).
                relative = (relative
                    - 4.0 * f64::EPSILON * self.origin.abs() / self.distance(rung))
                .max(0.0);
            }
            if !amplitude_only
                && !(integrand.turn(&self.points[rung - 1], &self.points[rung]) <= 4.0)
            {
                relative = 2.0;
            }
            // The law may have failed anywhere since the rung before.
            let at_stake = magnitude(y[rung]).max(magnitude(y[rung - 1]));
            let stretch = Self::gap(rung)
                .min(2.0 * LOG_STEP / law.decay())
                .max(LOG_STEP);
            total += relative * at_stake * stretch;
            if (integrand.omega * self.distance(rung)).abs() <= UNDAMPED_TURN {
                near += relative * magnitude(y[rung]) * stretch;
            }
        }
        // Past the last rung, a misfit keeps growing for as long as the law takes to die away. A very
        // slow law may be standing in for a power of the logarithm, whose misfit grows fastest.
        let (last, lifetime) = (self.len - 1, 1.0 / law.decay());
        let growth = (1.0 + 2.0 * lifetime / f64::from(RUNGS[last])).powi(if lifetime > 30.0 {
            4
        } else {
            3
        });
        [
            total + relative * growth * magnitude(y[last]) * lifetime * LOG_STEP,
            near,
        ]
    }
}
