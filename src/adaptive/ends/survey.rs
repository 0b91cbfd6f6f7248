//! Looking far along an infinite range before the rest of it is dropped or summed by parts.

use crate::adaptive::features::locate as probe;
use crate::adaptive::integrand::{Channel, Integrand, Point};
use crate::adaptive::panel::fit::Quality;
use crate::adaptive::panel::span::{SMALLEST, exponential_row};
use crate::numerics::polynomials::legendre::{NODES, Row, TABLES, magnitude};
use crate::{Complex64, Result};
use std::sync::LazyLock;

/// The first look covers this much of ln t: a factor of 3000, with no gap over 50%.
const FIRST_LOOK: f64 = 8.0;
/// A second look, for jumps and kinks in a slow tail, covers twelve more decades.
const SECOND_LOOK: f64 = 28.0;

/// A half-line, with distances t measured from its start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub(crate) origin: f64,
    pub(crate) direction: f64,
}

pub(crate) enum Outlook {
    /// Nothing ahead changes the integral by more than this.
    Clear { error: f64, floor: f64 },
    /// The same, provided that the amplitude decays in the end.
    Smooth { error: f64, floor: f64 },
    /// Panels must go at least to this distance, and have an edge there.
    Obstacle(f64),
    /// Up to about this distance, the amplitude is nothing like a falling power.
    Unsuited(f64),
}

/// How the amplitude behaves over dozens of decades.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trend {
    Persists,
    /// It decays, but the integral of its magnitude diverges, or nearly so.
    Lingers,
    Vanishes,
}

impl Ray {
    pub(crate) fn at(&self, t: f64) -> f64 {
        self.origin + self.direction * t
    }

    pub(crate) fn distance(&self, x: f64) -> f64 {
        (x - self.origin).abs()
    }

    /// Samples a row at the distances `scale` times `factors`.
    fn sample(&self, integrand: &mut Integrand, scale: f64, factors: &Row) -> Result<()> {
        integrand
            .x
            .iter_mut()
            .zip(factors)
            .for_each(|(x, factor)| *x = self.at(scale * factor));
        integrand.sample_row()
    }

    /// Whether the integrand is dead past `start`, where it is already under `negligible` a unit of ln t.
    pub(crate) fn look_for_mass(
        &self,
        integrand: &mut Integrand,
        start: &Point,
        negligible: f64,
    ) -> Result<Outlook> {
        const RISE: f64 = 16.0;
        /// ln t past the start, and its exponential. The samples are closest where what is left of
        /// the amplitude could best hide the wing of a peak.
        static STEPS: LazyLock<[Row; 2]> = LazyLock::new(|| {
            let logs: Row =
                std::array::from_fn(|j| FIRST_LOOK * ((j + 1) as f64 / NODES as f64).powf(1.5));
            [logs, logs.map(f64::exp)]
        });
        let ([logs, factors], from) = (&*STEPS, self.distance(start.x));
        self.sample(integrand, from, factors)?;
        let mut recent = [integrand.envelope(start) * from; 4];
        let (mut mass, mut halves) = (0.0, [0.0_f64; 2]);
        for j in 0..NODES {
            let t = from * factors[j];
            let size = integrand.envelope(&integrand.node(j)) * t;
            if !size.is_finite() {
                // Formulas such as exp(x) / (1 + exp(x))² give NaN long after they have died.
                break;
            } else if size > 0.0 {
                // The wing of a peak shows as a rise, or as a steep fall that suddenly eases.
                let [a, b, c, last] = recent;
                let eases = || {
                    a > 3.0 * b && b > 3.0 * c && c > RISE * last && last / size < (c / last).sqrt()
                };
                if size > negligible
                    || (j > 1 && recent.iter().all(|before| size > RISE * before))
                    || eases()
                {
                    return Ok(Outlook::Obstacle(t));
                }
                halves[2 * j / NODES] = halves[2 * j / NODES].max(size);
            }
            mass += 0.5 * (size + recent[3]) * (logs[j] - if j == 0 { 0.0 } else { logs[j - 1] });
            recent = [recent[1], recent[2], recent[3], size];
        }
        if halves[1] > 0.0 {
            let decay = (halves[0] / halves[1]).ln() / logs[NODES / 2];
            if !(decay > 0.0) {
                return Ok(Outlook::Obstacle(from * factors[NODES / 2]));
            }
            mass += halves[1] / decay;
        }
        // An amplitude that starts again much further out, and lasts, shows in any sample there.
        for point in
            integrand.points([1.1e5, 1.1e8, 1.1e12].map(|factor| self.at(from * factor)))?
        {
            let t = self.distance(point.x);
            if point.is_finite() && integrand.envelope(&point) * t > negligible {
                return Ok(Outlook::Obstacle(t));
            }
        }
        // The samples of an amplitude that oscillates may all have been on the low side.
        Ok(Outlook::Clear {
            error: 2.0 * mass,
            floor: 0.0,
        })
    }

    /// Whether the amplitude is smooth past `start`, in which case integration by parts holds.
    /// An error of `negligible` would not matter.
    pub(crate) fn look_for_roughness(
        &self,
        integrand: &mut Integrand,
        start: &Point,
        negligible: f64,
    ) -> Result<Outlook> {
        let outlook = self.look_until(integrand, start, negligible, f64::INFINITY)?;
        if !matches!(outlook, Outlook::Obstacle(_) | Outlook::Unsuited(_)) {
            return Ok(outlook);
        }
        // A formula that cancels, such as π/2 - atan x, drowns in rounding. Only the part before counts.
        match probe::cancellation(
            integrand,
            Channel::Amplitude,
            self.origin,
            start.x - self.origin,
            8.0,
        )? {
            Some(noisy_from) => self.look_until(integrand, start, negligible, noisy_from),
            None => Ok(outlook),
        }
    }

    fn look_until(
        &self,
        integrand: &mut Integrand,
        start: &Point,
        negligible: f64,
        noisy_from: f64,
    ) -> Result<Outlook> {
        // The most noise that there can be a little past where it is first seen.
        const NOISE: f64 = 1e-6;
        static LOOKS: LazyLock<[(f64, Row); 2]> = LazyLock::new(|| {
            [FIRST_LOOK, SECOND_LOOK].map(|stretch| (stretch, exponential_row(1.0, 0.5 * stretch)))
        });
        let per_jump = 1.0 / integrand.omega.abs();
        let (mut start, mut error, mut floor) = (*start, 0.0, 0.0);
        for &(longest, ref factors) in &*LOOKS {
            let from = self.distance(start.x);
            let is_last = noisy_from.is_finite() && noisy_from < from * longest.exp();
            let (stretch, t) = if is_last {
                let stretch = (noisy_from / from).ln().max(2.0);
                (stretch, exponential_row(from, 0.5 * stretch))
            } else {
                (longest, factors.map(|factor| from * factor))
            };
            self.sample(integrand, 1.0, &t)?;
            let end = integrand.node(NODES - 1);
            // Dividing out the overall power leaves a function that changes little.
            let fit = &mut integrand.f;
            let fall_from = |j: usize| {
                (magnitude(fit.values.at(j)) / magnitude(end.f)).ln()
                    / (TABLES.nodes[NODES - 1] - TABLES.nodes[j])
            };
            let (fall, power) = (fall_from(0), fall_from(3 * NODES / 4) / (0.5 * stretch));
            let leveller = exponential_row(1.0, fall);
            for j in 0..NODES {
                fit.values.re[j] *= leveller[j];
                fit.values.im[j] *= leveller[j];
            }
            fit.interpolate();
            if !(-1e-9..150.0).contains(&fall) || !fit.mean.is_finite() {
                return Ok(Outlook::Unsuited(t[NODES / 2]));
            }
            let blur = f64::EPSILON * (1.0 + self.origin.abs() / from);
            let noise =
                8.0 * (blur + fall * f64::EPSILON) * fall + if is_last { NOISE } else { 0.0 };
            fit.judge([start.f, Complex64::from(f64::NAN)], blur, noise * fit.peak);
            match fit.quality {
                Quality::Rough => return Ok(Outlook::Obstacle(t[fit.roughest_node().0])),
                _ if is_last => {}
                Quality::Converging => error += 8.0 * fit.deviation * per_jump,
                Quality::Settled => floor += fit.deviation * per_jump,
            }
            start = end;
            let jump = magnitude(end.f) * per_jump;
            let is_finished = is_last || longest == SECOND_LOOK;
            if is_finished && power < 0.005 {
                return Ok(Outlook::Unsuited(t[NODES - 1]));
            } else if is_last {
                return Ok(Outlook::Clear { error, floor });
            } else if power > 0.1
                && jump <= negligible
                && (is_finished || magnitude(start.f) * t[NODES - 1] <= negligible)
            {
                return Ok(Outlook::Clear {
                    error: error + jump,
                    floor,
                });
            }
        }
        Ok(Outlook::Smooth { error, floor })
    }

    /// Compares the amplitude 19 and 38 decades past the distance `t`.
    pub(crate) fn trend(&self, integrand: &mut Integrand, t: f64) -> Result<Trend> {
        const LEAP: f64 = (1_u128 << 64) as f64;
        if t * LEAP * LEAP > 1.0 / SMALLEST {
            return Ok(Trend::Vanishes);
        }
        let mut sizes = |t: f64| -> Result<[f64; 3]> {
            Ok(integrand
                .points([1.0, 1.000_000_13, 1.000_000_71].map(|factor| self.at(t * factor)))?
                .map(|point| magnitude(point.f)))
        };
        let (near, far) = (sizes(t * LEAP)?, sizes(t * LEAP * LEAP)?);
        let envelope = |sizes: [f64; 3]| sizes.into_iter().fold(0.0, f64::max);
        let oscillates = near.iter().any(|size| *size < 0.99 * envelope(near));
        let (near, far) = (envelope(near), envelope(far));
        Ok(
            if far > 0.0 && far >= near * if oscillates { 0.2 } else { 1.0 - 1e-6 } {
                Trend::Persists
            } else if far * LEAP > near / 16.0 {
                Trend::Lingers
            } else {
                Trend::Vanishes
            },
        )
    }
}
