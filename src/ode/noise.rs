//! Telling noise in a coefficient from detail that shorter panels would resolve.
//!
//! What is taken for noise still counts in full in the run's error.

use super::coefficients::Coefficients;
use super::panel::{Fit, Span, Stop};
use super::scalar::Scalar;
use super::series::{DEGREE, POINTS, sum_over_gaps};
use crate::Result;

/// A tail over this share of the coefficient is not searched for noise: it is a panel too long.
const MAX_NOISE: f64 = 0.1;

/// Tails of the same noise differ by up to this factor.
const SPREAD: f64 = 4.0;

/// Halving divides a kink's tail by two, and a smooth function's by far more.
const STALLED: f64 = 0.7;

/// A part of a panel so short that no run could afford to resolve what is rough there.
const SLIVER: f64 = 1.0 / 8192.0;

/// The evaluations that it takes to find and cross a jump: 130, less a margin since a low tail can
/// overcount the jumps twofold.
const EVALS_PER_JUMP: f64 = 80.0;

/// An error of this many allowances, all along a run, uses a quarter of the tolerance.
const HARMLESS: f64 = 25.0;

/// The watch on one coefficient.
#[derive(Clone, Copy)]
pub(super) struct NoiseWatch {
    which: usize,
    /// The tail on the last panel tried.
    last_tail: f64,
    /// A tail that shorter panels would not reduce, since the coefficient is that noisy here.
    pub(super) floor: f64,
    /// The least height of steps that the budget could locate all along the run, once it is needed.
    least_step: Option<f64>,
}

impl NoiseWatch {
    pub(super) fn new(which: usize) -> Self {
        Self {
            which,
            last_tail: f64::INFINITY,
            floor: 0.0,
            least_step: None,
        }
    }

    /// Raises the floor if halving has stopped helping and the tail proves to be noise. Drops it once
    /// the coefficient is smoother.
    pub(super) fn observe<T: Scalar>(
        &mut self,
        coefficients: &mut Coefficients<T>,
        (span, fit): (&Span, &Fit<T>),
        allowed: f64,
    ) -> Result<()> {
        let has_stalled = fit.tail > STALLED * std::mem::replace(&mut self.last_tail, fit.tail);
        if SPREAD * SPREAD * SPREAD * fit.tail < self.floor {
            self.floor = 0.0;
        }
        let is_suspect = has_stalled
            && fit.tail > allowed.max(self.floor).max(fit.noise)
            && fit.tail < MAX_NOISE * fit.size.max(coefficients.typical[self.which])
            && fit.series.has_levelled()
            && coefficients.evals_left() >= POINTS;
        if !is_suspect {
            return Ok(());
        }
        let start = span.times[DEGREE / 3];
        let [from, to] = [start, start + SLIVER * span.half].map(|time| Stop {
            time,
            is_break: false,
        });
        let sliver = coefficients.panel(from, to)?;
        let Some((_, part)) = sliver.fits().nth(self.which) else {
            return Ok(());
        };
        // One jump that happens to lie in the sliver is not noise.
        let rise = |j: usize| (part.values[j + 1] - part.values[j]).size();
        let is_spread = 4.0 * (0..DEGREE).map(rise).fold(0.0, f64::max) < sum_over_gaps(rise);
        let is_rough = is_spread && SPREAD * part.tail > fit.tail;
        if !sliver.span.is_indivisible()
            && (is_rough || self.is_rounded(coefficients, fit, part, allowed))
        {
            self.floor = SPREAD * fit.tail;
        }
        Ok(())
    }

    /// Whether the coefficient is rounded to a few digits: flat on a sliver, in steps that do no harm
    /// or are too many to locate.
    fn is_rounded<T: Scalar>(
        &mut self,
        coefficients: &Coefficients<T>,
        fit: &Fit<T>,
        sliver: &Fit<T>,
        allowed: f64,
    ) -> bool {
        // Steps of height 1 leave a tail of about a third. One step alone leaves less than this.
        const STEP_PER_TAIL: f64 = 3.0;
        const LEAST_STEPS: f64 = 8.0;
        let repeats = sliver.values.windows(2).filter(|pair| pair[0] == pair[1]);
        let step = STEP_PER_TAIL * fit.tail;
        if repeats.count() < DEGREE / 2 || fit.spread < LEAST_STEPS * step {
            return false;
        }
        let least_step = *self.least_step.get_or_insert_with(|| {
            EVALS_PER_JUMP * coefficients.variation(self.which) / coefficients.evals_left() as f64
        });
        fit.tail <= HARMLESS * allowed || step < least_step
    }
}
