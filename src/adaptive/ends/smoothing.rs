//! Local averages of the whole integrand under a Gaussian window.
//!
//! A window of width s leaves exp(-(Ω s / 2)²) of a part that turns at the rate Ω. So a wide enough
//! one removes all that oscillates, and leaves the density of what resonates.

use crate::Complex64;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::panel::span::{Ray, power_of_two_below};
use crate::adaptive::sampling::{Source, Step, Stop};
use crate::numerics::polynomials::legendre::magnitude;
use std::f64::consts::{PI, TAU};

/// A window is cut off this many widths from its centre, where it has fallen to 7e-14.
pub(super) const REACH: f64 = 5.5;
/// The product Ω s at which 7e-14 of an oscillation is left.
const REJECTED: f64 = 11.0;
/// What is left of the oscillation may be this share of it.
const LEAK: f64 = 2e-12;
/// What rounding and a tuned window leave of it.
const ROUNDING: f64 = 1e-14;
/// The most samples in one window.
pub(super) const MOST_SAMPLES: f64 = 20_000.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub(super) width: f64,
    /// A bound on the rate at which any part of the integrand turns.
    pub(super) fastest: f64,
}

/// Averages about `N` centres, and how large they could be if nothing resonated.
pub(super) struct Averages<const N: usize> {
    pub(super) values: [Complex64; N],
    pub(super) leak: f64,
    /// The part of that which no wider window would remove.
    noise: f64,
}

/// The next power of 2^(1/4). Amplitudes that ring alike then share their samples.
pub(super) fn rounded_up(x: f64) -> f64 {
    (0.25 * (4.0 * x.log2()).floor() + 0.25).exp2()
}

impl Window {
    pub(super) fn narrowest(fastest: f64) -> Self {
        let fastest = rounded_up(fastest);
        Self {
            width: REJECTED / fastest,
            fastest,
        }
    }

    /// At this step, the trapezoid rule aliases nothing into the band that the window passes.
    fn step(&self) -> f64 {
        TAU / (1.2 * self.fastest + REJECTED / self.width)
    }

    pub(super) fn samples(&self) -> f64 {
        2.0 * REACH * self.width / self.step()
    }

    /// Whether doubles are dense enough at `x` for the rounding of a phase to stay under 1e-3.
    pub(super) fn fits_at(&self, x: f64) -> bool {
        self.fastest * x.abs() * f64::EPSILON < 1e-3
    }

    /// The averages about `centre` and further points, half a width apart.
    pub(super) fn averages<const N: usize>(
        &self,
        integrand: &mut Integrand,
        centre: f64,
    ) -> Step<Averages<N>> {
        const BATCH: usize = 64;
        // The step varies from place to place, so that an alias would show as noise, not as a resonance.
        let jitter = (centre.to_bits().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as f64
            / f64::from(1 << 24);
        let (low, length) = (
            centre - REACH * self.width,
            (2.0 * REACH + 0.5 * (N - 1) as f64) * self.width,
        );
        // Whole multiples of this are exact, so that the samples are evenly spaced.
        let quantum = 2.0 * f64::EPSILON * power_of_two_below(low.abs() + length);
        let [low, step] =
            [low, self.step() * (1.0 - 0.1 * jitter)].map(|x| (x / quantum).round() * quantum);
        let count = (length / step) as usize + 1;
        let (mut values, mut size, mut change) = ([Complex64::ZERO; N], 0.0_f64, 0.0_f64);
        for first in (0..count).step_by(BATCH) {
            let x: [f64; BATCH] = std::array::from_fn(|j| low + (first + j) as f64 * step);
            let some = BATCH.min(count - first);
            let points = integrand.some_points::<BATCH>(&x[..some])?;
            for (j, point) in points[..some].iter().enumerate() {
                let (whole, offset) = (integrand.whole(point), (point.x - centre) / self.width);
                for (k, value) in values.iter_mut().enumerate() {
                    *value += whole * (-(offset - 0.5 * k as f64).powi(2)).exp();
                }
                size = size.max(integrand.envelope(point));
                change = change.max(
                    magnitude(point.f - points[j.saturating_sub(1)].f)
                        * integrand.kernel.envelope(point.g),
                );
            }
        }
        // The caller's own phases are rounded: the amplitude's, and g if there is one.
        let slope = change / step
            + if integrand.has_phase {
                size * self.fastest
            } else {
                0.0
            };
        let precision = integrand.precision;
        let share = precision.stated.max(precision.loudest_share.min(1e-5));
        let noise = (ROUNDING + 4.0 * share) * size + 2.0 * f64::EPSILON * centre.abs() * slope;
        Ok(Averages {
            values: values.map(|sum| sum * (step / (PI.sqrt() * self.width))),
            leak: LEAK * size + noise,
            noise,
        })
    }

    /// Makes the samples denser until that changes nothing: a faint part may be faster than was measured.
    pub(super) fn without_aliases(
        mut self,
        integrand: &mut Integrand,
        centre: f64,
    ) -> Step<Option<Self>> {
        const MOST_DOUBLINGS: usize = 3;
        let mut before = self.averages::<2>(integrand, centre)?;
        for _ in 0..=MOST_DOUBLINGS {
            let denser = Self {
                fastest: 2.0 * self.fastest,
                ..self
            };
            let now = denser.averages::<2>(integrand, centre)?;
            if (0..2).all(|k| magnitude(now.values[k] - before.values[k]) <= now.leak) {
                return Ok(Some(self));
            }
            (self, before) = (denser, now);
        }
        Ok(None)
    }

    /// Widens the window until averages about neighbouring centres are smooth. `centre` gives the
    /// place to try for a width.
    pub(super) fn tuned(
        mut self,
        integrand: &mut Integrand,
        centre: impl Fn(f64) -> f64,
        most_samples: f64,
    ) -> Step<Option<Self>> {
        const SIXTH: [f64; 7] = [1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0];
        while self.samples() < most_samples && self.fits_at(centre(self.width)) {
            let Averages {
                values,
                leak,
                noise,
            } = self.averages::<8>(integrand, centre(self.width))?;
            let sixth = |from: usize| magnitude((0..7).map(|j| values[from + j] * SIXTH[j]).sum());
            let left = sixth(0).max(sixth(1)) / 2.0;
            if left <= leak {
                // Far out the noise is louder, and hides what is left nearer in.
                let seen = (LEAK * leak / (leak - noise)).min(1e-3);
                self.width *= rounded_up((LEAK.ln() / seen.ln()).sqrt());
                return Ok(Some(self));
            } else if !left.is_finite() {
                break;
            }
            // What is left falls as exp(-width²), unless something slower lies under it.
            let depth = (leak / LEAK / left).ln().max(1.0);
            self.width *= rounded_up((-LEAK.ln() / depth).sqrt().min(2.5));
        }
        Ok(None)
    }
}

/// The local average as an amplitude of its own, with 0 for what is only noise.
pub(super) struct Density<'a, 'i> {
    pub(super) integrand: &'a mut Integrand<'i>,
    pub(super) window: Window,
    /// The most averages that it may still give.
    pub(super) budget: usize,
    /// If not set, what may be only noise is given as it is, for the engine to judge.
    pub(super) zeroes_noise: bool,
    /// The caller's own function has failed.
    pub(super) has_failed: bool,
    /// The farthest |x| at which it stood above the noise, and the mass that noise could hide past it.
    pub(super) farthest: (f64, f64),
    /// The farthest |x| at which it did not.
    pub(super) drowned: f64,
}

impl Density<'_, '_> {
    /// What the zeros may have left out.
    pub(super) fn lost(&self) -> f64 {
        if self.drowned > self.farthest.0 {
            self.farthest.1
        } else {
            0.0
        }
    }

    fn at(&mut self, x: f64) -> Step<Complex64> {
        let Averages {
            values: [value],
            noise,
            ..
        } = self.window.averages(self.integrand, x)?;
        if self.zeroes_noise && magnitude(value) <= noise {
            self.drowned = self.drowned.max(x.abs());
            return Ok(Complex64::ZERO);
        } else if x.abs() > self.farthest.0 {
            self.farthest = (x.abs(), 4.0 * noise * x.abs());
        }
        Ok(value)
    }
}

impl Source for Density<'_, '_> {
    fn fetch(&mut self, x: &[f64], f: &mut [Complex64], _: &mut [f64]) -> Step<()> {
        if x.len() > self.room() {
            return Err(Stop::Spent);
        }
        self.budget -= x.len();
        for (&x, f) in x.iter().zip(f) {
            *f = match self.window.fits_at(x) {
                true => self
                    .at(x)
                    .inspect_err(|stop| self.has_failed |= matches!(stop, Stop::Failed(_)))?,
                false => f64::NAN.into(),
            };
        }
        Ok(())
    }

    fn evals(&self) -> usize {
        (self.integrand.source.evals() as f64 / self.window.samples()) as usize
    }

    fn room(&self) -> usize {
        let affordable = self.integrand.room() as f64 / (1.15 * self.window.samples() + 2.0);
        self.budget.min(affordable as usize)
    }
}

/// The amplitude times what the windows about all centres past `centre` leave of it.
pub(super) struct Faded<'a> {
    pub(super) source: &'a mut dyn Source,
    pub(super) room: usize,
    pub(super) ray: Ray,
    pub(super) centre: f64,
    pub(super) width: f64,
}

impl Source for Faded<'_> {
    fn has_phase(&self) -> bool {
        self.source.has_phase()
    }

    fn name(&self) -> &str {
        self.source.name()
    }

    fn fetch(&mut self, x: &[f64], f: &mut [Complex64], g: &mut [f64]) -> Step<()> {
        self.room = self.room.checked_sub(x.len()).ok_or(Stop::Spent)?;
        self.source.fetch(x, f, g)?;
        for (x, f) in x.iter().zip(f) {
            *f *= 0.5 * libm::erfc(self.ray.direction * (x - self.centre) / self.width);
        }
        Ok(())
    }

    fn evals(&self) -> usize {
        self.source.evals()
    }

    fn room(&self) -> usize {
        self.room
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::with_integrand;

    #[test]
    fn a_tuned_window_leaves_only_what_does_not_oscillate() {
        with_integrand(
            |x| 0.25 + (5.0 * x).cos() + (0.7 * x).sin(),
            |integrand| {
                let window = Window::narrowest(5.0)
                    .tuned(integrand, |_| 300.0, MOST_SAMPLES)
                    .unwrap()
                    .unwrap();
                assert!((10.0..25.0).contains(&(0.7 * window.width)), "{window:?}");
                let [average] = window.averages(integrand, 123.4).unwrap().values;
                assert!((average - 0.25).norm() < 1e-12);
            },
        );
    }
}
