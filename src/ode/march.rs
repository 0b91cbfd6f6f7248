//! The front doors: carries the solution and its error across the panels, judges every output, and
//! repeats the run with a tighter target if the equation amplified the panels' errors.

use super::basis::Transfer;
use super::bound::{Carried, Leg};
use super::coefficients::{Coefficients, Equation};
use super::crossing::Propagator;
use super::panel::Stop;
use super::riccati::Mixture;
use super::scalar::{Scalar, State};
use super::singular::{Opening, is_singular};
use super::stepper::{Halt, Stepper};
use super::trajectory::{Trajectory, direction};
use crate::common::{error::fail, memory};
use crate::{Options, Outcome, Result};

/// A run aims this far under the tolerance. Digits are cheap for a spectral method; reruns are not.
const MARGIN: f64 = 100.0;

/// Targets are kept in this range. A tighter one cannot be met, and under a looser one the
/// series' tails no longer show their errors.
const TIGHTEST_TARGET: f64 = f64::EPSILON;
const LOOSEST_TARGET: f64 = 1e-6;

/// The least positive double. No output can be nearer than this to the truth.
const LEAST_DOUBLE: f64 = f64::MIN_POSITIVE * f64::EPSILON;

struct Problem<'a, T> {
    /// Forward time is `sign` times the caller's. `start`, `end`, `state` and `breaks` are in
    /// forward time.
    sign: f64,
    start: f64,
    end: f64,
    state: State<T>,
    breaks: Vec<f64>,
    is_singular: bool,
    times: &'a [f64],
    options: &'a Options,
}

/// One run over the whole range.
struct Run<T> {
    trajectory: Trajectory<T>,
    reached: usize,
    /// The largest ratio of error to tolerance, and the output that has it.
    excess: f64,
    worst: usize,
    /// That output's error as a share of its amplitude.
    relative_error: f64,
    /// Whether a tighter target would lessen the error.
    is_reducible: bool,
    hurried: bool,
    halt: Option<(Halt, f64)>,
}

impl<T: Scalar> Problem<'_, T> {
    fn time(&self, j: usize) -> f64 {
        self.sign * self.times[j]
    }

    /// A run that has given the outputs which need no step.
    fn begin(&self) -> Result<Run<T>> {
        let mut trajectory = Trajectory::unknown(self.times.len(), T::from_complex(NAN))?;
        let is_known = |&j: &usize| self.state == [T::ZERO; 2] || self.time(j) == self.start;
        let reached = (0..self.times.len()).take_while(is_known).count();
        trajectory.y[..reached].fill(self.state[0]);
        trajectory.dy[..reached].fill(self.state[1].times(self.sign));
        trajectory.errors[..reached].fill(0.0);
        Ok(Run {
            trajectory,
            reached,
            excess: 0.0,
            worst: 0,
            relative_error: 0.0,
            is_reducible: false,
            hurried: false,
            halt: None,
        })
    }

    /// The state at its true size.
    fn unscaled(&self, state: State<T>, doublings: f64, time: f64) -> Result<State<T>> {
        let state = state.map(|part| part.doubled(doublings));
        if !state.iter().all(|part| part.is_finite()) {
            let time = self.sign * time;
            fail!(
                NotFinite,
                "y or its error overflows by t = {time:?}: scale the initial values down, or stop \
                 sooner"
            );
        }
        Ok(state)
    }

    /// Gives the next output, which `leg` leads to.
    fn record(
        &self,
        run: &mut Run<T>,
        carried: &Carried<T>,
        leg: &Leg<T>,
        wavenumber: f64,
    ) -> Result<()> {
        let (j, doublings) = (run.reached, carried.doublings + leg.doublings);
        let [y, dy] = self.unscaled(leg.state, doublings, self.time(j))?;
        run.trajectory.y[j] = y;
        run.trajectory.dy[j] = dy.times(self.sign);
        // NaN here comes from a bound that has overflowed.
        let [error, slope_error] = carried
            .errors_after(leg)
            .map(|error| error.min(f64::INFINITY));
        run.trajectory.errors[j] = error.doubled(doublings);
        let error = error.max(slope_error / wavenumber);
        let amplitude = leg.state[0].abs().hypot(leg.state[1].abs() / wavenumber);
        let absolute = self.options.abs_tol.max(LEAST_DOUBLE).doubled(-doublings);
        // The error may itself be most of the computed amplitude.
        let tolerance = absolute.max(self.options.rel_tol * (amplitude - error));
        let excess = error / tolerance.min(f64::MAX);
        if excess > run.excess {
            (run.excess, run.worst, run.relative_error) = (excess, j, error / amplitude);
        }
        run.reached += 1;
        Ok(())
    }

    /// Gives the outputs up to `end`, and carries the solution there.
    fn cross(
        &self,
        run: &mut Run<T>,
        carried: &mut Carried<T>,
        (end, wavenumber): (f64, f64),
        leg_to: impl Fn(f64) -> Leg<T>,
    ) -> Result<()> {
        while run.reached < self.times.len() && self.time(run.reached) <= end {
            let time = self.time(run.reached);
            let wavenumber = wavenumber.max((time - self.start).recip()).min(f64::MAX);
            self.record(run, carried, &leg_to(time), wavenumber)?;
        }
        carried.advance(&leg_to(end), wavenumber);
        self.unscaled(carried.state, carried.doublings, end)
            .map(drop)
    }

    fn run(&self, coefficients: &mut Coefficients<T>, target: f64) -> Result<Run<T>> {
        let length = self.end - self.start;
        let mut stops = memory::reserved("options.breaks", self.breaks.len() + 1)?;
        let times = [self.end]
            .into_iter()
            .chain(self.breaks.iter().rev().copied());
        stops.extend(times.map(|time| Stop {
            time,
            is_break: true,
        }));
        let mut run = self.begin()?;
        let mut carried = Carried::exact(self.state, length.recip());
        let mut opened = None;
        if self.is_singular {
            // The first step must hide no sample of the survey, and no break.
            let limit = coefficients.first_surveyed().unwrap_or(self.end);
            let range = [self.start, limit.min(stops[stops.len() - 1].time)];
            let Some(opening) = Opening::new(coefficients, range, carried.state, (length, target))?
            else {
                run.halt = Some((Halt::OutOfEvals, self.sign * self.start));
                return Ok(run);
            };
            self.cross(
                &mut run,
                &mut carried,
                (opening.end, length.recip()),
                |time| opening.to(time),
            )?;
            (opened, run.is_reducible) = (Some(opening.end), true);
        }
        let mut stepper = Stepper::new(coefficients, self.start, stops, target);
        if let Some(time) = opened {
            stepper.skip_to(time);
        }
        while run.reached < self.times.len() {
            let step = match stepper.step()? {
                Ok(step) => step,
                Err(halt) => {
                    run.halt = Some((halt, self.sign * stepper.time()));
                    break;
                }
            };
            let reach = (step.span.end, step.wavenumber);
            match &step.propagator {
                Propagator::Basis(basis) => {
                    let transfer = Transfer::new(basis, &step.span, step.defects, carried.state);
                    run.is_reducible |= transfer.is_reducible;
                    self.cross(&mut run, &mut carried, reach, |time| transfer.to(time))?;
                }
                Propagator::Modes(modes) => {
                    let mixture = Mixture::new(modes, &step.span, step.defects, carried.state);
                    run.is_reducible |= mixture.is_reducible;
                    self.cross(&mut run, &mut carried, reach, |time| mixture.to(time))?;
                }
            }
        }
        run.is_reducible |= stepper.chooser.has_drifted;
        run.hurried = stepper.hurried;
        Ok(run)
    }

    fn best_run(&self, coefficients: &mut Coefficients<T>) -> Result<Run<T>> {
        // A rerun that gains less than this has met noise or rounding, which another would too.
        const LEAST_GAIN: f64 = 2.0;
        let Options {
            abs_tol, rel_tol, ..
        } = *self.options;
        let size = self.state[0].size() + self.state[1].size() * (self.end - self.start);
        let mut target =
            (rel_tol.max(abs_tol / size) / MARGIN).clamp(TIGHTEST_TARGET, LOOSEST_TARGET);
        let mut best = self.run(coefficients, target)?;
        while best.excess > 1.0 && best.is_reducible && !best.hurried && target > TIGHTEST_TARGET {
            target = (target / (MARGIN * best.excess)).max(TIGHTEST_TARGET);
            let mut run = self.run(coefficients, target)?;
            if run.halt.is_some() || run.excess > best.excess {
                best.hurried = run.hurried;
                break;
            }
            run.is_reducible &= LEAST_GAIN * run.excess < best.excess;
            best = run;
        }
        Ok(best)
    }

    /// `subject` names the coefficients, as in "g" or "p or q".
    fn shortfall(&self, run: &Run<T>, subject: &str) -> Option<String> {
        let max_evals = self.options.max_evals;
        let spent = || {
            format!(
                "options.max_evals = {max_evals} is too few: raise it, or name the jumps and \
                 kinks of {subject} in options.breaks"
            )
        };
        if let Some((halt, time)) = run.halt {
            let cause = match halt {
                Halt::OutOfEvals => spent(),
                Halt::TooFine => {
                    format!("{subject} is singular there, or too large for the spacing of doubles")
                }
            };
            let j = run.reached;
            return Some(format!(
                "the run stopped at t = {time:?}, so y is NaN from t[{j}] on; {cause}"
            ));
        }
        (run.excess > 1.0).then(|| {
            let cause = if run.hurried {
                spent()
            } else {
                format!(
                    "rounding allows no better, since the phase is large, {subject} is noisy or \
                     singular, or another solution outgrows this one: loosen the tolerance, or \
                     integrate a decaying solution from its small end"
                )
            };
            let (j, share) = (run.worst, run.relative_error);
            let time = self.times[j];
            format!("the error at t[{j}] = {time:?} may be {share:.1e} of the amplitude; {cause}")
        })
    }
}

const NAN: crate::Complex64 = crate::Complex64::new(f64::NAN, f64::NAN);

/// The caller has checked `t0` and the initial values.
pub(super) fn solve<T: Scalar>(
    equation: Equation,
    t0: f64,
    [y0, dy0]: State<T>,
    t: &[f64],
    options: &Options,
) -> Result<Outcome<Trajectory<T>>> {
    options.validate()?;
    let sign = direction(t0, t)?;
    let (start, end) = (sign * t0, sign * t.last().unwrap_or(&t0));
    let breaks = options.breaks.iter().map(|time| sign * time);
    let mut breaks = memory::collected("options.breaks", breaks)?;
    breaks.retain(|&time| start < time && time < end);
    breaks.sort_unstable_by(f64::total_cmp);
    let mut problem = Problem {
        sign,
        start,
        end,
        state: [y0, dy0.times(sign)],
        breaks,
        is_singular: false,
        times: t,
        options,
    };
    if start == end || problem.state == [T::ZERO; 2] {
        return Ok(problem.begin()?.trajectory.into());
    }
    let subject = match (T::IS_REAL, &equation.p) {
        (true, _) => "g",
        (false, None) => "q",
        (false, Some(_)) => "p or q",
    };
    let mut coefficients =
        Coefficients::new(equation, sign, [start, end], &problem.breaks, options)?;
    problem.is_singular = is_singular(&mut coefficients, start, end - start)?;
    let mut run = problem.best_run(&mut coefficients)?;
    run.trajectory.evals = coefficients.evals();
    let shortfall = problem.shortfall(&run, subject);
    Ok(Outcome::new(run.trajectory, shortfall))
}
