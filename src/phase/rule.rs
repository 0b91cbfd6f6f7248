//! The integral over one panel for a general phase: Levin's rule or Gauss's, and their errors.

use super::stationary::Phase;
use super::{gauss_panel, levin_panel};
use crate::Complex64;
use crate::adaptive::{Channel, Fit, Oscillator, Panel, Quality, Share, Verdict, damping};
use crate::numerics::polynomials::legendre::{NODES, Parts, Row, TABLES};
use crate::numerics::simd::trig::cis_product;
use crate::numerics::wave::Wave;

/// Levin's iteration has a chance from this many radians a half-width, at the slowest node,
const LEVIN_FROM: f64 = 40.0;
/// and is the cheaper rule from this many.
const LEVIN_PREFERRED: f64 = 150.0;

pub(super) struct PhaseRule {
    pub(super) wave: Wave,
}

/// How fast the kernel turns on a panel, in radians a half-width.
struct Rates {
    /// The phase's series, with the terms that are only noise set to 0.
    series: Row,
    length: usize,
    theta: Row,
    /// The least |θ|, or 0 if θ changes sign.
    slowest: f64,
}

impl Rates {
    fn new(g: &Fit, omega: f64) -> Self {
        let noise = if g.quality == Quality::Settled {
            2.0 * g.deviation.max(f64::EPSILON * g.peak)
        } else {
            0.0
        };
        let mut series = g.series.re;
        // Differentiation would amplify the noise in the last terms a thousandfold.
        let length = series
            .iter()
            .rposition(|term| term.abs() > noise)
            .map_or(0, |last| last + 1)
            .max(2);
        series[length..].fill(0.0);
        let theta = TABLES.slopes.times(&series).map(|slope| omega * slope);
        let sign = theta[0].signum();
        let slowest = theta.iter().fold(f64::INFINITY, |least, theta| {
            if sign * theta < least {
                sign * theta
            } else {
                least
            }
        });
        let mut rates = Self {
            series,
            length,
            theta,
            slowest: slowest.max(0.0),
        };
        if rates.slowest >= LEVIN_FROM && rates.hides_stationary_point() {
            rates.slowest = 0.0;
        }
        rates
    }

    /// Whether θ vanishes between the nodes or just past them. An amplitude that vanishes there too
    /// would hide that from Levin's rule, as in x² exp(iωx²).
    fn hides_stationary_point(&self) -> bool {
        if self
            .theta
            .iter()
            .fold(true, |all, theta| all & (theta.abs() < 4.0 * self.slowest))
        {
            return false;
        }
        let mut inverse = Fit::BLANK;
        inverse.values.re = self.theta.map(f64::recip);
        inverse.interpolate();
        inverse.judge([Complex64::from(f64::NAN); 2], 0.0, 0.0);
        inverse.quality == Quality::Rough && inverse.tail() > 1e-6 * inverse.peak
    }
}

/// A share with the amplitude's own error left out, and how much of its error the phase's fit causes.
struct Attempt {
    share: Share,
    from_phase: f64,
}

impl PhaseRule {
    /// A phase that is off by δ acts as an amplitude that is off by ω δ of itself.
    fn phase_error(&self, g: &Fit, mass: f64) -> f64 {
        mass * (self.wave.omega.abs() * g.deviation).min(2.0)
    }

    fn gauss(&self, panel: &Panel, g: &Fit, mass: f64) -> Option<Attempt> {
        let (f, half_width) = (panel.amplitude, panel.span.half_width());
        let accuracy = (f64::EPSILON * f.mean)
            .max(0.01 * f.deviation)
            .max(f64::MIN_POSITIVE);
        let value =
            self.wave
                .kernel
                .of_parts(gauss_panel::integrate(f, g, self.wave.omega, accuracy)?)
                * half_width;
        // The samples of g are rounded, and so is the mean that is taken out of them.
        let rounding = 3.0 * f64::EPSILON * (self.wave.omega * g.peak).abs() * mass;
        let (error, floor) = match g.quality {
            Quality::Settled => (0.0, rounding.max(0.5 * self.phase_error(g, mass))),
            _ => (self.phase_error(g, mass), rounding),
        };
        Some(Attempt {
            share: Share {
                value,
                error,
                floor,
                ..Share::default()
            },
            from_phase: error,
        })
    }

    /// Levin's rule, with the terms at the two edges weighted by `sides`.
    fn levin(&self, panel: &Panel, g: &Fit, mass: f64, rates: &Rates, sides: [f64; 2]) -> Attempt {
        let (f, span, omega) = (panel.amplitude, panel.span, self.wave.omega);
        let (half_width, rounding) = (span.half_width(), f64::EPSILON * g.peak);
        // What an error in a term of the phase's series does to θ, at worst.
        let sensitivity = 0.5 * (rates.length * rates.length) as f64 * omega.abs() / rates.slowest;
        let noise = sensitivity
            * if g.quality == Quality::Settled {
                g.deviation.max(rounding)
            } else {
                rounding
            };
        let solutions = [
            Some(levin_panel::solve(&f.values.re, &rates.theta, noise)),
            f.values
                .is_complex
                .then(|| levin_panel::solve(&f.values.im, &rates.theta, noise)),
        ];
        let (mut parts, mut share, mut peak) = ([Complex64::ZERO; 2], Share::default(), 0.0);
        for solution in solutions.iter().flatten() {
            share.error += 2.0 * half_width * solution.error;
            share.floor += 2.0 * half_width * solution.floor;
            peak += half_width * solution.peak;
        }
        for (side, edge) in span
            .edges
            .iter()
            .enumerate()
            .filter(|(side, _)| sides[*side] != 0.0)
        {
            // Neighbours use the same sample of the phase, so its rounding cancels at an inner edge.
            let sample = edge.sample(Channel::Phase).re;
            let (phase, uncertainty) = match sample.is_finite() {
                true if edge.is_anchor() => (sample, f64::EPSILON * sample.abs() + g.deviation),
                true => (sample, 0.0),
                false => (g.edges[side].re, 8.0 * (rounding + g.deviation)),
            };
            let mut kernel = cis_product(omega, phase) * (sides[side] * half_width);
            if edge.is_anchor() && sample.is_finite() {
                kernel *= Complex64::cis(
                    rates.theta[side * (NODES - 1)] * (edge.x - edge.point.x) / half_width,
                );
            }
            for (part, solution) in parts.iter_mut().zip(solutions.iter().flatten()) {
                *part += solution.edges[side] * kernel;
                share.floor += (omega.abs() * uncertainty).min(2.0)
                    * half_width
                    * solution.edges[side].l1_norm();
            }
        }
        let from_phase = match g.quality {
            Quality::Settled => 0.0,
            _ if g.is_faint() => peak * sensitivity * g.deviation,
            _ => self.phase_error(g, mass),
        };
        Attempt {
            share: Share {
                value: self.wave.kernel.of_parts(parts),
                error: share.error + from_phase,
                ..share
            },
            from_phase,
        }
    }

    fn with_amplitude_error(
        &self,
        share: Share,
        panel: &Panel,
        g: &Fit,
        theta: f64,
    ) -> (Share, f64) {
        let (f, half_width) = (panel.amplitude, panel.span.half_width());
        let kernel_size = self.wave.kernel.bound(self.wave.omega * g.peak);
        let (error, floor) = f.errors(half_width, theta);
        let (error, floor, mass) = (
            error * kernel_size,
            floor * kernel_size,
            2.0 * half_width * f.mean * kernel_size,
        );
        (
            Share {
                error: share.error + error,
                floor: share.floor + floor,
                mass,
                ..share
            },
            error,
        )
    }
}

impl Oscillator for PhaseRule {
    fn rate(&self) -> f64 {
        self.wave.omega.abs()
    }

    fn envelope(&self, g: f64) -> f64 {
        self.wave.bound(g)
    }

    fn value(&self, g: f64) -> Complex64 {
        self.wave.value(g)
    }

    fn multiply(&self, g: &Row, scale: &Row, values: &mut Parts) {
        self.wave.multiply(g, scale, values);
    }

    fn is_zero(&self) -> bool {
        self.wave.is_zero()
    }

    fn weigh(&mut self, panel: &Panel) -> crate::Result<Verdict> {
        let (f, g, span) = (
            panel.amplitude,
            panel.phase.unwrap_or(panel.amplitude),
            panel.span,
        );
        let mass = 2.0 * span.half_width() * f.mean;
        let rates = Rates::new(g, self.wave.omega);
        let levin = || self.levin(panel, g, mass, &rates, [-1.0, 1.0]);
        let falls_short =
            |attempt: &Attempt| attempt.share.error - attempt.from_phase > attempt.share.floor;

        let is_hopeless = g.quality == Quality::Rough && self.phase_error(g, mass) > 0.1 * mass;
        let attempt = if is_hopeless {
            None
        } else if rates.slowest >= LEVIN_PREFERRED {
            let first = levin();
            if falls_short(&first) {
                self.gauss(panel, g, mass).or(Some(first))
            } else {
                Some(first)
            }
        } else {
            self.gauss(panel, g, mass)
                .or_else(|| (rates.slowest >= LEVIN_FROM).then(levin))
        };
        let left_out = || Attempt {
            share: Share {
                error: mass,
                ..Share::default()
            },
            from_phase: if is_hopeless { mass } else { 0.0 },
        };
        let Attempt { share, from_phase } = attempt
            .filter(|attempt| attempt.share.error.is_finite())
            .unwrap_or_else(left_out);

        let from_rule = share.error - from_phase;
        let damping = damping(rates.slowest);
        let (share, from_amplitude) = self.with_amplitude_error(share, panel, g, rates.slowest);
        let blame = if from_phase > from_amplitude
            || (g.quality == Quality::Rough && f.quality != Quality::Rough)
        {
            Channel::Phase
        } else {
            Channel::Amplitude
        };
        let mut cuts = Vec::new();
        if from_rule > 0.0 && g.quality != Quality::Rough && f.quality != Quality::Rough {
            cuts = Phase {
                series: &rates.series[..rates.length],
                omega: self.wave.omega,
                theta: &rates.theta,
            }
            .cuts();
            cuts.iter_mut()
                .for_each(|s| *s = span.centre() + span.half_width() * *s);
        }
        Ok(Verdict {
            share,
            damping,
            blame,
            cuts,
        })
    }

    fn beyond(&mut self, panel: &Panel, direction: f64) -> Option<Share> {
        let g = panel
            .phase
            .filter(|g| g.quality != Quality::Rough && panel.amplitude.quality != Quality::Rough)?;
        let rates = Rates::new(g, self.wave.omega);
        let sides = if direction > 0.0 {
            [-1.0, 0.0]
        } else {
            [0.0, 1.0]
        };
        let mass = 2.0 * panel.span.half_width() * panel.amplitude.mean;
        (rates.slowest >= LEVIN_FROM).then(|| {
            let share = self.levin(panel, g, mass, &rates, sides).share;
            self.with_amplitude_error(share, panel, g, rates.slowest).0
        })
    }
}
