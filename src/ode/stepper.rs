//! Cutting a run into panels on which g is resolved and one of the two solvers succeeds.

use super::coefficient::{Coefficient, Panel, Stop};
use super::propagator::Propagator;
use super::series::POINTS;
use super::{collocation, phase_function};
use crate::Result;

/// Each panel may use its share of the target by length, and this much more, so that refinement
/// towards a kink or a singularity ends.
const LEAST_SHARE: f64 = 1e-3;

/// The next panel is sized to need this degree, which leaves a margin against rejection.
const AIMED_DEGREE: f64 = 26.0;
const MAX_STRETCH: f64 = 4.0;

/// A run may spend this share of its evaluations at once, and all but [`RESERVE`] as it advances.
/// If it spends faster  (g has many kinks, say), the target gives way, so that it still reaches the end.
const HEAD_START: f64 = 0.6;
const RESERVE: f64 = 0.05;

/// A small budget keeps a larger share: these evaluations, to climb out of a deep refinement.
const LEAST_RESERVE: f64 = (64 * POINTS) as f64;

/// A tail over this share of g is not searched for noise: it is almost always a panel too long.
const MAX_NOISE: f64 = 1e-3;

/// An accepted panel.
pub(super) struct Step {
    pub(super) panel: Panel,
    pub(super) propagator: Propagator,
    /// The uncertainty in the integral of g from a jump that is placed only to the nearest double.
    pub(super) slack: f64,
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

pub(super) struct Stepper<'a, 'g> {
    g: &'a mut Coefficient<'g>,
    here: Stop,
    /// The breaks, and the ends of panels that proved too long, the nearest last.
    stops: Vec<Stop>,
    end: f64,
    span: f64,
    /// The relative error that all the panels together should add.
    target: f64,
    budget: usize,
    width: f64,
    /// As in [`Step`], from the last panel that was long enough to show it.
    wavenumber: f64,
    slack: f64,
    /// The tail of g on the last panel tried.
    last_tail: f64,
    /// A tail that shorter panels would not reduce, since g is that noisy here.
    noise_floor: f64,
    /// Whether the target has given way to save evaluations.
    pub(super) hurried: bool,
}

impl<'a, 'g> Stepper<'a, 'g> {
    /// `stops` holds the end of the run and then the breaks, in decreasing order.
    pub(super) fn new(
        g: &'a mut Coefficient<'g>,
        start: f64,
        stops: Vec<Stop>,
        target: f64,
    ) -> Self {
        g.rewind();
        let end = stops[0].time;
        Self {
            budget: g.evals_left(),
            g,
            here: Stop {
                time: start,
                is_break: true,
            },
            stops,
            end,
            span: end - start,
            target,
            width: end - start,
            wavenumber: (end - start).recip(),
            slack: 0.0,
            last_tail: f64::INFINITY,
            noise_floor: 0.0,
            hurried: false,
        }
    }

    pub(super) fn time(&self) -> f64 {
        self.here.time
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

    fn wavenumber_on(&self, panel: &Panel) -> f64 {
        let (rate, width) = (panel.size().sqrt(), panel.end - panel.start);
        if rate * width >= 1.0 {
            rate
        } else {
            self.wavenumber.min(width.recip())
        }
    }

    /// The error in g that the panel may leave.
    fn allowance(&mut self, panel: &Panel) -> f64 {
        let spent = 1.0 - self.g.evals_left() as f64 / self.budget as f64;
        let remaining = (self.end - panel.start) / self.span;
        let reserve = (LEAST_RESERVE / self.budget as f64).clamp(RESERVE, 1.0 - HEAD_START);
        let due = 1.0 - reserve - (1.0 - reserve - HEAD_START) * remaining;
        let mut target = self.target;
        if spent > due {
            // The target reaches 1 a quarter of the way into the reserve.
            target = target.powf((1.0 - 4.0 * (spent - due) / reserve).max(0.0));
            self.hurried = true;
        }
        let share = self.span.recip() + LEAST_SHARE / (panel.end - panel.start);
        (target * share * self.wavenumber_on(panel)).max(self.noise_floor)
    }

    /// Raises the noise floor if halving has stopped helping and a sliver of the panel is as rough as
    /// the whole. Drops it once g is smoother. The noise still counts in full in the run's error.
    fn track_noise(&mut self, panel: &Panel) -> Result<()> {
        // Tails of the same noise differ by up to this factor.
        const SPREAD: f64 = 4.0;
        // Halving divides a kink's tail by two, and a smooth function's by far more.
        const STALLED: f64 = 0.7;
        let tail = panel.series.tail();
        let has_stalled = tail > STALLED * std::mem::replace(&mut self.last_tail, tail);
        if SPREAD * SPREAD * SPREAD * tail < self.noise_floor {
            self.noise_floor = 0.0;
        }
        if has_stalled
            && tail > self.allowance(panel).max(panel.noise)
            && tail < MAX_NOISE * panel.size()
            && panel.series.has_levelled()
            && SPREAD * self.g.sliver_tail(panel)? > tail
        {
            self.noise_floor = SPREAD * tail;
        }
        Ok(())
    }

    fn resolves_g(&self, panel: &Panel, allowed: f64) -> bool {
        let tail = panel.series.tail();
        let noise = panel.noise.max(self.g.cancellation_noise());
        let is_small = tail <= allowed || (tail <= noise && panel.series.has_levelled());
        is_small && !self.g.contradicts(panel)
    }

    /// Arranges to cross in parts a panel on which g is not resolved.
    fn divide(&mut self, panel: &Panel, to: Stop) -> Result<()> {
        self.g.remember(panel);
        if let Some((time, size)) = self.g.find_jump(panel)? {
            self.stops.push(Stop {
                time,
                is_break: true,
            });
            self.slack += size * (time - time.next_down());
            return Ok(());
        }
        if self.stops.last().is_some_and(|stop| to.time < stop.time) {
            self.stops.push(to);
        }
        self.width = panel.half;
        Ok(())
    }

    /// Solves across a panel on which g is resolved, or else shortens the next attempt.
    fn cross(&mut self, panel: &Panel, allowed: f64) -> Result<Option<Propagator>> {
        // A panel whose drift rounds by more than this many allowances is worth halving, unless g
        // varies so little on it that the noise in g matters more.
        const COSTLY_DRIFT: f64 = 16.0;
        const SMALL_VARIATION: f64 = 0.25;
        let width = panel.end - panel.start;
        let longest = collocation::longest_panel(panel);
        let is_costly = phase_function::drift_rounding(panel) > COSTLY_DRIFT * allowed
            && panel.most - panel.least > SMALL_VARIATION * panel.most;
        let stretch = |propagator: &Propagator| {
            let level = allowed.max(panel.rounding()).max(panel.series.tail());
            let degree = propagator.degree.max(panel.series.degree_above(level));
            (AIMED_DEGREE / degree as f64).min(MAX_STRETCH)
        };
        // A panel that a stop has cut short says nothing against a longer one.
        let planned = if width < 0.5 * self.width {
            self.width
        } else {
            0.0
        };
        if !is_costly && let Some(propagator) = phase_function::propagator(panel, allowed) {
            self.width = planned.max(width * stretch(&propagator));
            return Ok(Some(propagator));
        }
        if width <= longest
            && let Some(propagator) = collocation::propagator(panel, allowed)?
        {
            self.width = planned.max((width * stretch(&propagator)).min(0.9 * longest));
            return Ok(Some(propagator));
        }
        self.width = (0.9 * longest).clamp(0.5 * width, 0.7 * width);
        Ok(None)
    }

    /// The next panel of a run that has not reached its end.
    pub(super) fn step(&mut self) -> Result<std::result::Result<Step, Halt>> {
        loop {
            if self.g.evals_left() < POINTS {
                return Ok(Err(Halt::OutOfEvals));
            }
            let to = self.next_stop();
            let panel = self.g.panel(self.here, to)?;
            self.track_noise(&panel)?;
            let allowed = if panel.is_indivisible() {
                f64::MAX
            } else {
                self.allowance(&panel)
            };
            if !panel.is_indivisible() && !self.resolves_g(&panel, allowed) {
                self.divide(&panel, to)?;
                continue;
            }
            match self.cross(&panel, allowed)? {
                Some(propagator) => return Ok(Ok(self.accept(panel, to, propagator))),
                None if panel.is_indivisible() => return Ok(Err(Halt::TooFine)),
                None => {}
            }
        }
    }

    fn accept(&mut self, panel: Panel, to: Stop, mut propagator: Propagator) -> Step {
        if panel.is_indivisible() {
            propagator.defect.truncation += panel.most - panel.least;
        }
        propagator.defect.add_tail(panel.series.tail(), panel.noise);
        self.wavenumber = self.wavenumber_on(&panel);
        self.here = to;
        while let Some(stop) = self.stops.pop_if(|stop| stop.time <= to.time) {
            self.here.is_break |= stop.is_break;
        }
        self.g.pass(to.time);
        Step {
            slack: std::mem::take(&mut self.slack),
            wavenumber: self.wavenumber.max(panel.size().sqrt()),
            panel,
            propagator,
        }
    }
}
