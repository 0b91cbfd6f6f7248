//! The kernel K(ωx) / (x - pole), against which a panel's polynomial is integrated exactly.

use super::probe::Limit;
use super::quotient::{NEAR, Quotient};
use crate::adaptive::{
    DAMPED_FROM, EndModel, Functions, Oscillator, Panel, Quality, Share, Verdict, damping, resolve,
};
use crate::common::error::fail;
use crate::numerics::polynomials::filon::{Frequencies, Placement};
use crate::numerics::polynomials::legendre::{NODES, Parts, Row, magnitude};
use crate::numerics::simd::trig::cis_product;
use crate::numerics::simd::{Lanes, dispatch};
use crate::numerics::special::exponential_integral::pole_integral;
use crate::numerics::wave::Wave;
use crate::{Complex64, Options, Result};
use pulp::{Simd, WithSimd};

/// A fit's deviation, times this and a logarithm, is its error at a pole in the panel. A rough
/// fit's terms fall slowly, so they add up to several times more at one point.
const AT_THE_POLE: f64 = 3.0;
const IF_ROUGH: f64 = 8.0;
/// A polynomial that misses f at the pole by this many of its last terms has missed a feature.
const SURPRISE: f64 = 100.0;
/// A pole within this many lengths of the start of a stretch is on it, or beside its far end.
const BESIDE: f64 = 1.03;

pub(super) struct PoleRule {
    wave: Wave,
    /// With none, the kernel is K(ωx) alone.
    pole: Option<f64>,
    /// f at the pole, if it was seen there, and the least distance from it that counts.
    limit: Option<Limit>,
    nearest: f64,
    /// For the model of an end, the x from which the abscissae are measured.
    origin: Option<f64>,
    /// Set when the rule gives up, because f is not smooth at the pole after all.
    pub(super) has_met_a_break: bool,
}

/// The integrals over t of the real and the imaginary part of a series, each times exp(iωx).
struct Transform<'a>(Placement, &'a Parts, f64, Option<f64>);

impl WithSimd for Transform<'_> {
    type Output = [Complex64; 2];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self(placement, series, omega, beyond) = self;
        let at = Frequencies::new(Lanes::splat(simd, omega));
        let [re, im] = placement.of_parts(series, NODES, beyond, &at);
        [re.lane(0), im.lane(0)].map(|part| part / placement.half_width.hi())
    }
}

impl PoleRule {
    pub(super) fn new(wave: Wave, pole: Option<f64>, limit: Option<Limit>, nearest: f64) -> Self {
        Self {
            wave,
            pole,
            limit,
            nearest,
            origin: None,
            has_met_a_break: false,
        }
    }

    fn give_up<T>(&mut self) -> Result<T> {
        self.has_met_a_break = true;
        fail!(Aborted, "f is not smooth at the pole")
    }

    fn bound(&self, reach: f64) -> f64 {
        self.wave
            .bound(reach.abs() + self.origin.unwrap_or(0.0).abs())
    }

    /// The integrals over t of the two parts of a series, each times exp(iωx).
    fn transform(&self, panel: &Panel, series: &Parts, beyond: Option<f64>) -> [Complex64; 2] {
        if self.wave.omega == 0.0 {
            return [series.re[0], series.im[0]].map(|mean| (2.0 * mean).into());
        }
        let placement = Placement::new(panel.span.edges[0].x, panel.span.edges[1].x);
        dispatch(Transform(placement, series, self.wave.omega, beyond))
    }

    /// The share with these two transforms, where the kernel is about `size` across the panel.
    fn share(&self, panel: &Panel, parts: [Complex64; 2], size: f64, theta: f64) -> Share {
        let shift = self.origin.map_or(Complex64::ONE, |origin| {
            cis_product(self.wave.omega, origin)
        });
        let size = size * self.bound(panel.span.reach());
        let (error, floor) = panel.amplitude.errors(size, theta);
        Share {
            value: self.wave.kernel.of_parts(parts.map(|part| part * shift)),
            error,
            floor,
            mass: 2.0 * size * panel.amplitude.mean,
            slot: None,
        }
    }

    fn plain_share(&self, panel: &Panel, beyond: Option<f64>) -> Share {
        let half_width = panel.span.half_width();
        let parts = self.transform(panel, &panel.amplitude.series, beyond);
        self.share(
            panel,
            parts.map(|part| part * half_width),
            half_width,
            self.wave.omega * half_width,
        )
    }

    fn share_with_pole(&mut self, panel: &Panel, pole: f64) -> Result<(Share, f64)> {
        let (fit, half_width, omega) = (panel.amplitude, panel.span.half_width(), self.wave.omega);
        let (edges, z) = (panel.span.edges.map(|edge| edge.x), place(panel, pole));
        let quotient = Quotient::new(fit, z, omega * half_width);
        let mut parts = self.transform(panel, &quotient.series, None);
        let mut add = |factor: Complex64, integral: Complex64| {
            let integral = if omega == 0.0 {
                integral
            } else {
                integral * cis_product(omega, pole)
            };
            parts = [
                parts[0] + integral * factor.re,
                parts[1] + integral * factor.im,
            ];
        };
        if quotient.at_pole != Complex64::ZERO {
            add(
                quotient.at_pole,
                pole_integral(omega, pole, edges, half_width),
            );
        }
        if let Some(side) = edges.iter().position(|&edge| edge == pole) {
            // The panels on the two sides must agree on f there, for their logarithms to cancel.
            let Some(limit) = self.limit else {
                return self.give_up();
            };
            add(
                limit.value,
                ([1.0, -1.0][side] * (half_width / self.nearest).ln()).into(),
            );
        }
        let is_inside = edges[0] <= pole && pole <= edges[1];
        if let Some(limit) = self
            .limit
            .filter(|_| is_inside && fit.quality != Quality::Rough)
        {
            let allowed = fit.last_terms() + fit.noise + 4.0 * f64::EPSILON * fit.peak;
            if magnitude(quotient.at_pole - limit.value) > SURPRISE * allowed + 4.0 * limit.error {
                return self.give_up();
            }
        }

        // No oscillation damps an error at the pole itself.
        let (size, theta) = if z.abs() < NEAR {
            let [low, high] = edges.map(|edge| {
                if edge == pole {
                    half_width
                } else {
                    (edge - pole).abs()
                }
            });
            let roughness = if fit.quality == Quality::Rough {
                IF_ROUGH
            } else {
                1.0
            };
            (
                (AT_THE_POLE + (high.ln() - low.ln()).abs()) * roughness,
                0.0,
            )
        } else {
            ((z.abs() - 0.8).recip(), omega * half_width)
        };
        let share = self.share(panel, parts, size, theta);
        Ok((
            self.with_error(share, panel, quotient.error),
            damping(theta),
        ))
    }

    /// Adds the error of the division: to the floor if it is no more than rounding would be anyway.
    fn with_error(&self, mut share: Share, panel: &Panel, error: f64) -> Share {
        let error = error * self.bound(panel.span.reach());
        match error <= 32.0 * f64::EPSILON * share.mass {
            true => share.floor += error,
            false => share.error += error,
        }
        share
    }
}

/// The pole's place on a panel that runs from -1 to 1.
fn place(panel: &Panel, pole: f64) -> f64 {
    let [low, high] = panel.span.edges.map(|edge| 0.5 * pole - 0.5 * edge.x);
    ((low + high) / panel.span.half_width()).clamp(-f64::MAX, f64::MAX)
}

impl Oscillator for PoleRule {
    fn rate(&self) -> f64 {
        self.wave.omega.abs()
    }

    fn turn(&self, from: f64, to: f64) -> f64 {
        // A pole that is left behind only fades, however long the stretch.
        let is_ahead = |pole: f64| (0.0..=BESIDE).contains(&((pole - from) / (to - from)));
        match self.pole.is_some_and(is_ahead) {
            true => f64::INFINITY,
            false if self.rate() == 0.0 => 0.0,
            false => self.rate() * (to - from).abs(),
        }
    }

    fn envelope(&self, g: f64) -> f64 {
        self.bound(g)
            / self
                .pole
                .map_or(1.0, |pole| (g - pole).abs().max(self.nearest))
    }

    fn value(&self, g: f64) -> Complex64 {
        let shift = self.origin.map_or(Complex64::ONE, |origin| {
            cis_product(self.wave.omega, origin)
        });
        let turn = cis_product(self.wave.omega, g) * shift;
        self.wave.kernel.combine(turn.re, turn.im) / self.pole.map_or(1.0, |pole| g - pole)
    }

    fn multiply(&self, g: &Row, scale: &Row, values: &mut Parts) {
        if self.origin.is_some() {
            return values.set(&std::array::from_fn(|j| {
                values.at(j) * self.value(g[j]) * scale[j]
            }));
        }
        let scale = self.pole.map_or(*scale, |pole| {
            std::array::from_fn(|j| scale[j] / (g[j] - pole))
        });
        self.wave.multiply(g, &scale, values);
    }

    fn landmark(&self) -> Option<f64> {
        self.pole
    }

    fn is_zero(&self) -> bool {
        self.wave.is_zero()
    }

    fn weigh(&mut self, panel: &Panel) -> Result<Verdict> {
        let (share, damping) = match self.pole {
            Some(pole) => self.share_with_pole(panel, pole)?,
            None => (
                self.plain_share(panel, None),
                damping(self.wave.omega * panel.span.half_width()),
            ),
        };
        Ok(Verdict::of_amplitude(share, damping))
    }

    fn beyond(&mut self, panel: &Panel, direction: f64) -> Option<Share> {
        let Some(pole) = self.pole else {
            return Some(self.plain_share(panel, Some(direction)));
        };
        let (z, theta) = (
            place(panel, pole),
            self.wave.omega * panel.span.half_width(),
        );
        // Only a pole that is well behind leaves the rest smooth.
        (-direction * z > NEAR).then(|| {
            let quotient = Quotient::for_derivatives(panel.amplitude, z);
            let parts = self.transform(panel, &quotient.series, Some(direction));
            let share = self.share(panel, parts, (z.abs() - 1.0).recip(), theta);
            self.with_error(share, panel, quotient.error * DAMPED_FROM * damping(theta))
        })
    }

    fn modelled_end(&mut self, model: &EndModel, tolerance: f64) -> Result<Option<Share>> {
        if self.origin.is_some() {
            return Ok(None);
        }
        let pole = self.pole.map(|pole| pole - model.origin);
        if pole == Some(0.0) {
            return self.give_up();
        }
        // With the end moved to 0, doubles are dense enough to follow the model.
        let mut amplitude = |offset: f64| model.amplitude(offset);
        let inside = |pole: &f64| (0.0..=1.0).contains(&(pole / model.extent));
        let limit = pole.filter(inside).map(&amplitude).map(|value| Limit {
            value,
            error: 1e-12 * magnitude(value),
        });
        let nearest = f64::EPSILON * pole.unwrap_or(0.0).abs();
        let mut rule = Self {
            origin: Some(model.origin),
            ..Self::new(self.wave, pole, limit, nearest)
        };
        let options = Options::default().abs_tol(tolerance).rel_tol(0.0);
        let mut source = Functions::new(&mut amplitude, &options);
        match resolve(&mut source, &mut rule, model.offsets(), &options) {
            Err(_) if rule.has_met_a_break => Ok(None),
            found => Ok(Some(found?.share())),
        }
    }
}
