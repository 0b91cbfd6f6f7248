//! Cutting a run into panels on which the coefficients are resolved and a solver succeeds.

use super::coefficients::Coefficients;
use super::crossing::{Chooser, Propagator};
use super::noise::NoiseWatch;
use super::panel::{Allowance, Defect, P, Panel, Q, Span, Stop};
use super::scalar::Scalar;
use super::series::POINTS;
use crate::Result;
use crate::common::memory;

/// Each panel may use its share of the target by length, and this much more, so that refinement
/// towards a kink or a singularity ends.
const LEAST_SHARE: f64 = 1e-3;

/// A run may spend this share of its evaluations at once, and all but [`RESERVE`] as it advances.
/// If it spends faster (on many kinks, say), the target gives way, so that it still reaches the end.
const HEAD_START: f64 = 0.6;
const RESERVE: f64 = 0.05;

/// A small budget keeps a larger share: these evaluations, to climb out of a deep refinement.
const LEAST_RESERVE: f64 = (64 * POINTS) as f64;

/// An accepted panel.
pub(super) struct Step<T> {
    pub(super) span: Span,
    pub(super) propagator: Propagator<T>,
    /// How far the panel's q and p may be from the true ones.
    pub(super) defects: [Defect; 2],
    /// The inverse of the time over which the solution changes.
    pub(super) wavenumber: f64,
}

/// Why a run ends early.
#[derive(Clone, Copy)]
pub(super) enum Halt {
    OutOfEvals,
    /// The solution changes too much between neighbouring doubles.
    TooFine,
}

pub(super) struct Stepper<'a, 'f, T> {
    coefficients: &'a mut Coefficients<'f, T>,
    here: Stop,
    /// The breaks, and the ends of panels that proved too long, the nearest last.
    stops: Vec<Stop>,
    end: f64,
    length: f64,
    /// The relative error that all the panels together should add.
    target: f64,
    budget: usize,
    width: f64,
    /// As in [`Step`], from the last panel that was long enough to show it.
    wavenumber: f64,
    /// The uncertainty in the integrals of q and p from a jump that is placed only to a double.
    slack: [f64; 2],
    noise: [NoiseWatch; 2],
    pub(super) chooser: Chooser,
    /// Whether the target has given way to save evaluations.
    pub(super) hurried: bool,
}

impl<'a, 'f, T: Scalar> Stepper<'a, 'f, T> {
    /// `stops` holds the end of the run and then the breaks, in decreasing order.
    pub(super) fn new(
        coefficients: &'a mut Coefficients<'f, T>,
        start: f64,
        stops: Vec<Stop>,
        target: f64,
    ) -> Self {
        coefficients.rewind();
        let end = stops[0].time;
        Self {
            budget: coefficients.evals_left(),
            coefficients,
            here: Stop {
                time: start,
                is_break: true,
            },
            stops,
            end,
            length: end - start,
            target,
            width: end - start,
            wavenumber: (end - start).recip(),
            slack: [0.0; 2],
            noise: [Q, P].map(NoiseWatch::new),
            chooser: Chooser::default(),
            hurried: false,
        }
    }

    pub(super) fn time(&self) -> f64 {
        self.here.time
    }

    /// Goes on from the end of a first step that was taken otherwise.
    pub(super) fn skip_to(&mut self, time: f64) {
        self.width = 2.0 * (time - self.here.time);
        self.move_to(Stop {
            time,
            is_break: false,
        });
    }

    fn move_to(&mut self, to: Stop) {
        self.here = to;
        while let Some(stop) = self.stops.pop_if(|stop| stop.time <= to.time) {
            self.here.is_break |= stop.is_break;
        }
        self.chooser.is_settled &= !self.here.is_break;
        self.coefficients.pass(to.time);
    }

    fn next_stop(&self) -> Stop {
        let nearest = self.stops[self.stops.len() - 1];
        let distance = nearest.time - self.here.time;
        if distance <= self.width {
            return nearest;
        }
        // Two equal panels are better than a long one and a sliver.
        let time = self.here.time + self.width.min(0.5 * distance);
        Stop {
            time: time.max(self.here.time.next_up()),
            is_break: false,
        }
    }

    fn wavenumber_on(&self, panel: &Panel<T>) -> f64 {
        let (rate, width) = (panel.q.size.sqrt(), panel.span.width());
        if rate * width >= 1.0 {
            rate
        } else {
            self.wavenumber.min(width.recip())
        }
    }

    /// The target, or a looser one if the evaluations are running short.
    fn paced_target(&mut self) -> f64 {
        let spent = 1.0 - self.coefficients.evals_left() as f64 / self.budget as f64;
        let remaining = (self.end - self.here.time) / self.length;
        let reserve = (LEAST_RESERVE / self.budget as f64).clamp(RESERVE, 1.0 - HEAD_START);
        let due = 1.0 - reserve - (1.0 - reserve - HEAD_START) * remaining;
        if spent <= due {
            return self.target;
        }
        self.hurried = true;
        // The target reaches 1 a quarter of the way into the reserve.
        self.target
            .powf((1.0 - 4.0 * (spent - due) / reserve).max(0.0))
    }

    /// The errors that the panel may leave. They are never under the noise, stated or found.
    fn allowance(&mut self, panel: &Panel<T>, target: f64) -> Result<Allowance> {
        // Anything will do on a panel that cannot be cut. This much cannot overflow when weighed.
        const ANYTHING: f64 = 1e300;
        let rate = target * (self.length.recip() + LEAST_SHARE / panel.span.width());
        let mut coefficients = [0.0; 2];
        for (which, fit) in panel.fits() {
            let per_rate = if which == Q {
                self.wavenumber_on(panel)
            } else {
                1.0
            };
            let allowed = (rate * per_rate).max(fit.stated_floor());
            self.noise[which].observe(self.coefficients, (&panel.span, fit), allowed)?;
            coefficients[which] = allowed.max(self.noise[which].floor);
        }
        if panel.span.is_indivisible() {
            coefficients[Q] = ANYTHING;
        }
        Ok(Allowance { rate, coefficients })
    }

    /// A coefficient that its polynomial does not match, if there is one.
    fn unresolved(&self, panel: &Panel<T>, allowance: &Allowance) -> Option<usize> {
        let is_rough = panel.fits().find(|&(which, fit)| {
            let noise = fit.noise.max(self.coefficients.cancellation_noise(which));
            let is_noise = fit.tail <= noise && fit.series.has_levelled();
            !(fit.tail <= allowance.coefficients[which] || is_noise)
        });
        let is_contradicted = || {
            let mut fits = panel.fits();
            fits.find(|&(which, fit)| self.coefficients.contradicts(&panel.span, which, fit))
        };
        is_rough.or_else(is_contradicted).map(|(which, _)| which)
    }

    /// Arranges to cross in parts a panel on which this coefficient is not resolved.
    fn divide(&mut self, panel: &Panel<T>, which: usize, to: Stop) -> Result<()> {
        self.coefficients.remember(panel)?;
        memory::extend_room("the ends of the panels", &mut self.stops, 1)?;
        if let Some(jump) = self.coefficients.find_jump(panel, which)? {
            self.stops.push(Stop {
                time: jump.time,
                is_break: true,
            });
            for which in [Q, P] {
                self.slack[which] += jump.sizes[which] * (jump.time - jump.time.next_down());
            }
            return Ok(());
        }
        if self.stops.last().is_some_and(|stop| to.time < stop.time) {
            self.stops.push(to);
        }
        self.width = panel.span.half;
        Ok(())
    }

    /// The next panel of a run that has not reached its end.
    pub(super) fn step(&mut self) -> Result<std::result::Result<Step<T>, Halt>> {
        loop {
            if self.coefficients.evals_left() < POINTS {
                return Ok(Err(Halt::OutOfEvals));
            }
            let to = self.next_stop();
            let panel = self.coefficients.panel(self.here, to)?;
            let (target, is_indivisible) = (self.paced_target(), panel.span.is_indivisible());
            let allowance = self.allowance(&panel, target)?;
            if !is_indivisible && let Some(which) = self.unresolved(&panel, &allowance) {
                self.divide(&panel, which, to)?;
                continue;
            }
            // A panel that cannot be cut has no use for a shorter one's smaller rounding.
            let target = if is_indivisible {
                f64::INFINITY
            } else {
                target
            };
            match self.chooser.cross(&panel, &allowance, target) {
                (Some(propagator), next) => {
                    // A panel that a stop has cut short says nothing against a longer one.
                    let was_cut = panel.span.width() < 0.5 * self.width;
                    self.width = if was_cut { next.max(self.width) } else { next };
                    return Ok(Ok(self.accept(panel, to, propagator)));
                }
                (None, _) if is_indivisible => return Ok(Err(Halt::TooFine)),
                (None, next) => self.width = next,
            }
        }
    }

    fn accept(&mut self, panel: Panel<T>, to: Stop, propagator: Propagator<T>) -> Step<T> {
        let mut defects = [Defect::default(); 2];
        for (which, fit) in panel.fits() {
            defects[which] = fit.defect();
            defects[which].bias += std::mem::take(&mut self.slack[which]) / panel.span.width();
            if panel.span.is_indivisible() {
                defects[which].truncation += fit.spread;
            }
        }
        self.wavenumber = self.wavenumber_on(&panel);
        self.move_to(to);
        Step {
            wavenumber: self.wavenumber.max(panel.q.size.sqrt()),
            span: panel.span,
            propagator,
            defects,
        }
    }
}
