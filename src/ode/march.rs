//! The front door: carries the solution and its error across the panels, judges every output, and
//! repeats the run with a tighter target if the equation amplified the panels' errors.

use super::bound::{ErrorBound, LocalError};
use super::coefficient::{Coefficient, Stop};
use super::propagator::{State, Transfer, apply};
use super::stepper::{Halt, Step, Stepper};
use super::{Trajectory, check_start, direction};
use crate::common::{error::fail, function::Sampler, memory};
use crate::{Options, Outcome, Result};

/// A run aims this far under the tolerance. Digits are cheap for a spectral method; reruns are not.
const MARGIN: f64 = 100.0;

/// Targets are kept in this range. A tighter one cannot be met, and under a looser one the
/// series' tails no longer show their errors.
const TIGHTEST_TARGET: f64 = f64::EPSILON;
const LOOSEST_TARGET: f64 = 1e-6;

/// The rounding of evaluating a panel's solutions and applying them to the state.
const STEP_BIAS: f64 = f64::EPSILON;
const STEP_SCATTER: f64 = 4.0 * f64::EPSILON;

struct Problem<'a> {
    /// Forward time is `sign` times the caller's. `start`, `state` and `breaks` are in forward time.
    sign: f64,
    start: f64,
    state: State,
    breaks: Vec<f64>,
    times: &'a [f64],
    options: &'a Options,
}

/// One run over the whole range.
struct Run {
    trajectory: Trajectory,
    reached: usize,
    /// The largest ratio of error to tolerance, and the output that has it.
    excess: f64,
    worst: usize,
    /// That output's error as a share of its amplitude.
    relative_error: f64,
    /// Whether a panel's error was more than rounding, so that a tighter target would help.
    truncated: bool,
    hurried: bool,
    halt: Option<(Halt, f64)>,
}

/// What a step adds to the error, for a solution of size 1 whose slope starts at `slope`.
fn local_error(step: &Step, slope: f64) -> LocalError {
    let Step {
        panel, propagator, ..
    } = step;
    let (width, defect) = (panel.end - panel.start, propagator.defect);
    let slope = slope.abs() + (panel.size() * width).min(panel.size().sqrt());
    // An error in g changes y′ by its integral against y.
    let effect =
        |kick: f64, rounding: f64| [kick * propagator.reach + rounding, kick + rounding * slope];
    let systematic = (defect.truncation + defect.bias) * width + step.slack;
    LocalError {
        systematic: effect(systematic, STEP_BIAS),
        random: effect(defect.scatter * width, STEP_SCATTER),
    }
}

impl Problem<'_> {
    fn time(&self, j: usize) -> f64 {
        self.sign * self.times[j]
    }

    /// A run that has given the outputs which need no step.
    fn begin(&self) -> Result<Run> {
        let mut run = Run {
            trajectory: Trajectory::unknown(self.times.len())?,
            reached: 0,
            excess: 0.0,
            worst: 0,
            relative_error: 0.0,
            truncated: false,
            hurried: false,
            halt: None,
        };
        let is_zero = self.state == [0.0; 2];
        while run.reached < self.times.len() && (is_zero || self.time(run.reached) == self.start) {
            self.record(&mut run, self.state, [0.0; 2], 1.0);
        }
        Ok(run)
    }

    fn record(&self, run: &mut Run, [y, dy]: State, errors: State, wavenumber: f64) {
        let j = run.reached;
        run.trajectory.y[j] = y;
        run.trajectory.dy[j] = self.sign * dy;
        // NaN here comes from a bound that has overflowed.
        let [error, slope_error] = errors.map(|error| error.min(f64::INFINITY));
        run.trajectory.errors[j] = error;
        let error = error.max(slope_error / wavenumber);
        let amplitude = y.hypot(dy / wavenumber).min(f64::MAX);
        // The error may itself be most of the computed amplitude.
        let excess = error / self.options.tolerance(amplitude - error).min(f64::MAX);
        if excess > run.excess {
            (run.excess, run.worst, run.relative_error) = (excess, j, error / amplitude);
        }
        run.reached += 1;
    }

    fn finite(&self, state: State, time: f64) -> Result<State> {
        if !state.iter().all(|part| part.is_finite()) {
            let time = self.sign * time;
            fail!(
                NotFinite,
                "y or its error overflows by t = {time:?}: scale y0 and dy0 down, or stop sooner"
            );
        }
        Ok(state)
    }

    fn run(&self, g: &mut Coefficient, target: f64) -> Result<Run> {
        let count = self.times.len();
        let mut stops = memory::reserved("options.breaks", self.breaks.len() + 1)?;
        let times = [self.time(count - 1)]
            .into_iter()
            .chain(self.breaks.iter().rev().copied());
        stops.extend(times.map(|time| Stop {
            time,
            is_break: true,
        }));
        let mut stepper = Stepper::new(g, self.start, stops, target);
        let mut run = self.begin()?;
        let (mut state, mut bound) = (self.state, ErrorBound::default());
        while run.reached < count {
            let step = match stepper.step()? {
                Ok(step) => step,
                Err(halt) => {
                    run.halt = Some((halt, self.sign * stepper.time()));
                    break;
                }
            };
            let (end, defect) = (step.panel.end, step.propagator.defect);
            run.truncated |= defect.truncation > defect.bias + defect.scatter;
            let transfer = Transfer::new(&step.propagator);
            let size = transfer.size(state).min(f64::MAX);
            let local = local_error(&step, state[1] / size);
            bound.set_unit(size);
            while run.reached < count && self.time(run.reached) <= end {
                let time = self.time(run.reached);
                let matrix = transfer.to(time);
                let output = self.finite(apply(&matrix, state), time)?;
                let wavenumber = step.wavenumber.max((time - self.start).recip());
                self.record(
                    &mut run,
                    output,
                    bound.within_panel(&matrix, &local),
                    wavenumber,
                );
            }
            let matrix = transfer.to(end);
            state = self.finite(apply(&matrix, state), end)?;
            bound.advance(&matrix, &local, step.wavenumber);
        }
        run.hurried = stepper.hurried;
        Ok(run)
    }

    fn best_run(&self, g: &mut Coefficient) -> Result<Run> {
        let Options {
            abs_tol, rel_tol, ..
        } = *self.options;
        let span = self.time(self.times.len() - 1) - self.start;
        let size = self.state[0].abs() + self.state[1].abs() * span;
        let mut target =
            (rel_tol.max(abs_tol / size) / MARGIN).clamp(TIGHTEST_TARGET, LOOSEST_TARGET);
        let mut best = self.run(g, target)?;
        while best.excess > 1.0 && best.truncated && !best.hurried && target > TIGHTEST_TARGET {
            target = (target / (MARGIN * best.excess)).max(TIGHTEST_TARGET);
            let run = self.run(g, target)?;
            if run.halt.is_some() || run.excess > best.excess {
                best.hurried = run.hurried;
                break;
            }
            best = run;
        }
        Ok(best)
    }

    fn shortfall(&self, run: &Run) -> Option<String> {
        let max_evals = self.options.max_evals;
        let spent = format!("options.max_evals = {max_evals} is too few");
        let advice = "raise it, or name the jumps and kinks of g in options.breaks";
        if let Some((halt, time)) = run.halt {
            let cause = match halt {
                Halt::OutOfEvals => format!("{spent}: {advice}"),
                Halt::TooFine => {
                    "g is singular there, or too large for the spacing of doubles".into()
                }
            };
            let j = run.reached;
            return Some(format!(
                "the run stopped at t = {time:?}, so y is NaN from t[{j}] on; {cause}"
            ));
        }
        (run.excess > 1.0).then(|| {
            let cause = if run.hurried {
                format!("{spent}: {advice}")
            } else {
                "rounding allows no better, since the phase is large, g is noisy or singular, or \
                 another solution outgrows this one: loosen the tolerance, or integrate a \
                 decaying solution from its small end"
                    .into()
            };
            let (j, share) = (run.worst, run.relative_error);
            let time = self.times[j];
            format!("the error at t[{j}] = {time:?} may be {share:.1e} of the amplitude; {cause}")
        })
    }
}

pub(super) fn solve(
    g: Sampler,
    t0: f64,
    [y0, dy0]: State,
    t: &[f64],
    options: &Options,
) -> Result<Outcome<Trajectory>> {
    check_start(t0, [y0, dy0])?;
    options.validate()?;
    let sign = direction(t0, t)?;
    let (start, end) = (sign * t0, sign * t.last().unwrap_or(&t0));
    let breaks = options.breaks.iter().map(|time| sign * time);
    let mut breaks = memory::collected("options.breaks", breaks)?;
    breaks.retain(|&time| start < time && time < end);
    breaks.sort_unstable_by(f64::total_cmp);
    let problem = Problem {
        sign,
        start,
        state: [y0, sign * dy0],
        breaks,
        times: t,
        options,
    };
    if start == end || problem.state == [0.0; 2] {
        return Ok(problem.begin()?.trajectory.into());
    }
    let mut g = Coefficient::new(g, sign, [start, end], &problem.breaks, options.max_evals)?;
    let mut run = problem.best_run(&mut g)?;
    run.trajectory.evals = g.evals();
    let shortfall = problem.shortfall(&run);
    Ok(Outcome::new(run.trajectory, shortfall))
}
