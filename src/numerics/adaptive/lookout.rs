//! Looking far along an infinite range before the rest of it is dropped or summed by parts.

use super::fit::{Fit, Quality};
use super::integrand::{Integrand, Point, Samples};
use super::span::{SMALLEST, exponential_row};
use crate::numerics::legendre::{NODES, Parts, Row, TABLES, magnitude};
use crate::{Complex64, Result};

/// The first look covers this much of ln t: a factor of 3000, with no gap over 40%.
const FIRST_LOOK: f64 = 8.0;
/// A second look, for jumps and kinks in a slow tail, covers twelve more decades.
const SECOND_LOOK: f64 = 28.0;

/// A half-line, with distances t measured from its start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ray {
    pub(super) origin: f64,
    pub(super) direction: f64,
}

pub(super) enum Outlook {
    /// Nothing ahead changes the integral by more than this.
    Clear { error: f64, floor: f64 },
    /// Panels must go at least to this distance, and have an edge there.
    Obstacle(f64),
}

/// How the amplitude behaves over dozens of decades.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trend {
    Persists,
    /// It decays, but the integral of its magnitude diverges, or nearly so.
    Lingers,
    Vanishes,
}

impl Ray {
    pub(super) fn at(&self, t: f64) -> f64 {
        self.origin + self.direction * t
    }

    pub(super) fn distance(&self, x: f64) -> f64 {
        (x - self.origin).abs()
    }

    fn look(&self, integrand: &mut Integrand, from: f64, stretch: f64) -> Result<(Row, Samples)> {
        let t = exponential_row(from * (0.5 * stretch).exp(), 0.5 * stretch);
        Ok((t, integrand.samples(t.map(|t| self.at(t)))?))
    }

    /// Whether the amplitude is dead past `start`, where it is already under `negligible` a unit of ln t.
    pub(super) fn look_for_mass(
        &self,
        integrand: &mut Integrand,
        start: &Point,
        negligible: f64,
    ) -> Result<Outlook> {
        const RISE: f64 = 16.0;
        let from = self.distance(start.x);
        let (t, samples) = self.look(integrand, from, FIRST_LOOK)?;
        let mut recent = [magnitude(start.f) * from; 4];
        let (mut mass, mut halves) = (0.0, [0.0_f64; 2]);
        for j in 0..NODES {
            let size = magnitude(samples.f.at(j)) * t[j];
            if !size.is_finite() {
                // Formulas such as exp(x) / (1 + exp(x))² give NaN long after they have died.
                break;
            }
            if size > negligible || (j > 1 && recent.iter().all(|before| size > RISE * before)) {
                return Ok(Outlook::Obstacle(t[j]));
            }
            recent[j % recent.len()] = size;
            mass += 0.5 * FIRST_LOOK * TABLES.weights[j] * size;
            halves[2 * j / NODES] = halves[2 * j / NODES].max(size);
        }
        if halves[1] > 0.0 {
            let decay = (halves[0] / halves[1]).ln() / (0.5 * FIRST_LOOK);
            if !(decay > 0.0) {
                return Ok(Outlook::Obstacle(t[NODES / 2]));
            }
            mass += halves[1] / decay;
        }
        // The samples of an amplitude that oscillates may all have been on the low side.
        Ok(Outlook::Clear {
            error: 2.0 * mass,
            floor: 0.0,
        })
    }

    /// Whether the amplitude is smooth past `start`, in which case integration by parts holds.
    /// A jump of `negligible` times ω would not matter.
    pub(super) fn look_for_roughness(
        &self,
        integrand: &mut Integrand,
        start: &Point,
        negligible: f64,
    ) -> Result<Outlook> {
        let per_jump = 1.0 / integrand.omega.abs();
        let (mut start, mut error, mut floor) = (*start, 0.0, 0.0);
        for stretch in [FIRST_LOOK, SECOND_LOOK] {
            let from = self.distance(start.x);
            let (t, samples) = self.look(integrand, from, stretch)?;
            let end = samples.point(NODES - 1);
            // Dividing out the overall power leaves a function that changes little.
            let fall = (magnitude(samples.f.at(0)) / magnitude(end.f)).ln()
                / (2.0 * TABLES.nodes[NODES - 1]);
            if !(-1e-9..150.0).contains(&fall) {
                return Ok(Outlook::Obstacle(t[NODES / 2]));
            }
            let leveller = exponential_row(fall.exp(), fall);
            let mut fit = Fit::new(Parts::from_fn(|j| samples.f.at(j) * leveller[j]));
            let blur = f64::EPSILON * (1.0 + self.origin.abs() / from);
            fit.judge(
                [start.f, Complex64::from(f64::NAN)],
                blur,
                8.0 * (blur + fall * f64::EPSILON) * fall * fit.peak,
            );
            match fit.quality {
                _ if !fit.mean.is_finite() => return Ok(Outlook::Obstacle(t[NODES / 2])),
                Quality::Rough => return Ok(Outlook::Obstacle(t[fit.roughest_node().0])),
                Quality::Converging => error += 8.0 * fit.deviation * per_jump,
                Quality::Settled => floor += fit.deviation * per_jump,
            }
            start = end;
            if magnitude(start.f) * per_jump <= negligible {
                error += magnitude(start.f) * per_jump;
                break;
            }
        }
        Ok(Outlook::Clear { error, floor })
    }

    /// Compares the amplitude 19 and 38 decades past the distance `t`.
    pub(super) fn trend(&self, integrand: &mut Integrand, t: f64) -> Result<Trend> {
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

    /// A good length for the first panel: about where the amplitude's mass lies.
    pub(super) fn first_length(&self, integrand: &mut Integrand) -> Result<f64> {
        const STEP: f64 = 8.0;
        const MOST_STEPS: i32 = 24;
        let is_tuned = integrand.omega != 0.0 && !integrand.has_phase();
        let wavelength = if is_tuned {
            (8.0 / integrand.omega.abs()).clamp(1e-200, 1e200)
        } else {
            1.0
        };
        let shortest = 1e-9 * self.origin.abs();
        // An irrational factor keeps the samples off the zeros of sin(πx) and the like.
        let distance = |k: i32| {
            (wavelength / 1024.0).max(shortest) * std::f64::consts::FRAC_2_SQRT_PI * STEP.powi(k)
        };
        let mut size = |k: i32| -> Result<f64> {
            let size = magnitude(integrand.point(self.at(distance(k)))?.f) * distance(k);
            Ok(if size.is_finite() { size } else { 0.0 })
        };
        let rises = |from: f64, to: f64| to > 1.5 * from;
        let length = |k: i32, [before, knee, after]: [f64; 3]| {
            distance(k)
                * match after / knee {
                    // The sample has hit a peak, and as an edge it stays in evidence.
                    _ if knee > 1e4 * before => 1.0,
                    ..1e-6 => 4.0,
                    ..0.1 => 8.0,
                    _ => 4.0,
                }
        };

        let start = [size(0)?, size(1)?];
        let [mut knee, mut after] = start;
        for k in (-MOST_STEPS..0)
            .rev()
            .take_while(|&k| distance(k) > shortest && !rises(start[0], start[1]))
        {
            let before = size(k)?;
            if rises(before, knee) {
                return Ok(length(k + 1, [before, knee, after]));
            } else if before > 0.0 && before < 4.0 * knee && k < -1 {
                // A power law, which has no length of its own.
                break;
            }
            (knee, after) = (before, knee);
        }
        let [mut before, mut knee] = start;
        for k in 1..MOST_STEPS {
            let after = size(k + 1)?;
            if rises(before, knee) && !rises(knee, after) {
                return Ok(length(k, [before, knee, after]));
            } else if distance(k) > 16.0 * wavelength && after > 0.0 && after < 7.0 * knee {
                break;
            }
            (before, knee) = (knee, after);
        }
        Ok(wavelength.max(shortest))
    }
}
