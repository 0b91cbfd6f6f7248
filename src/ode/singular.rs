//! The first step away from a singular point, such as t = 0 for g = 2/t − 1 or for p = 1/t.
//!
//! The other solution is unbounded there, or has an unbounded slope, so no pair of solutions will
//! serve. The wanted one is found alone, by collocation for y″ at every node but the first. It is a
//! polynomial to rounding at a regular singular point. Otherwise the step is cut until what y″ leaves
//! unresolved is too little to matter, which never happens if no solution has the initial values.

use super::bound::{Ellipse, Errors, Leg, STEP_BIAS, STEP_SCATTER};
use super::coefficients::Coefficients;
use super::elimination::{INTEGRALS, System};
use super::panel::{P, Q, Span, Stop};
use super::scalar::{Scalar, State};
use super::series::{DEGREE, NODES, POINTS, Row, Series, Values, cardinal, table};
use crate::common::error::fail;
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use crate::{Complex64, Result};
use std::array::from_fn;
use std::sync::LazyLock;

/// The nearer probe is this share of the run from its start, or as near as doubles allow.
const NEAR: f64 = 1e-30;
const LEAST_ULPS: f64 = 16.0;

/// The other probe is this many times as far. A coefficient that falls by `FALL` between them grows
/// towards the start as t^(−1/4) does, or faster.
const FAR: f64 = 256.0;
const FALL: f64 = 4.0;

/// Each attempt is this many times shorter than the last, down to this share of the run, which is
/// near the end of the range of doubles.
const CUT: f64 = 32.0;
const SHORTEST: f64 = 1e-280;

/// The error in y′ is at most this times the step and the tail of y″, even for y″ = t^−0.99.
const ERROR_PER_TAIL: f64 = 4.0;

/// The relative error that is left where singular terms cancel, as in Bessel's equation of order 1.
const CANCELLATION: f64 = 2e-13;

/// With a larger relative error at every length of step, the solution is taken not to exist.
const HOPELESS: f64 = 1e-3;

/// By more than this must an exponent exceed 1 to count: the coefficients may be noisy.
const EXPONENT_MARGIN: f64 = 1e-3;

/// The integrals from the start to each node. Row 0 instead makes the last Chebyshev term vanish,
/// once the system has added 1 to its diagonal.
static FROM_START: LazyLock<[Vec<Row>; 2]> = LazyLock::new(|| {
    let [once, twice] = &*INTEGRALS;
    [
        table(|i, j| match i {
            0 if j == 0 => 0.0,
            0 => cardinal(j, DEGREE) / cardinal(0, DEGREE),
            _ => once[i].0[j] - once[0].0[j],
        }),
        table(|i, j| twice[i].0[j] - twice[0].0[j] - (1.0 + NODES[i]) * once[0].0[j]),
    ]
});

/// Exact for the degree of y′.
static GAUSS: LazyLock<(Vec<f64>, Vec<f64>)> = LazyLock::new(|| gauss_legendre(DEGREE / 2 + 1));

/// Whether a coefficient is unbounded at the start of a run of this length.
pub(super) fn is_singular<T: Scalar>(
    coefficients: &mut Coefficients<T>,
    start: f64,
    length: f64,
) -> Result<bool> {
    let near = (NEAR * length).max(LEAST_ULPS * f64::EPSILON * start.abs());
    let times = [start + near, start + FAR * near];
    let has_room = start < times[0] && FAR * FAR * near < length;
    if !has_room || coefficients.evals_left() < times.len() + POINTS {
        return Ok(false);
    }
    let values = coefficients.sample(&times, times.len(), false)?;
    // What is small beside the coefficient elsewhere may be the rounding of a zero.
    let falls = |which: usize| {
        let [near, far] = values[which].map(T::size);
        !near.is_finite() || near > FALL * far.max(coefficients.typical[which])
    };
    Ok(falls(Q) || falls(P))
}

/// The solution from the start to `end`.
pub(super) struct Opening<T> {
    start: f64,
    pub(super) end: f64,
    /// y′ less its value at the start.
    slope_gain: Series<T>,
    state: State<T>,
    /// The error in y′, and the same as a share of the size that y′ may matter at.
    error: f64,
    share: f64,
    /// The greater real part of the r for which (t − start)^r solves the equation at the start.
    exponent: f64,
}

/// The value at the first node of the polynomial through the others.
fn extrapolated<T: Scalar>(values: &Values<T>) -> Complex64 {
    (1..POINTS)
        .map(|j| -values[j].times(FROM_START[0][0].0[j]))
        .map(Into::<Complex64>::into)
        .sum()
}

impl<T: Scalar> Opening<T> {
    /// `None` if the coefficients or the solution are not finite.
    fn attempt(
        coefficients: &mut Coefficients<T>,
        span: &Span,
        [y, dy]: State<T>,
        length: f64,
    ) -> Result<Option<Self>> {
        let (half, start) = (span.half, span.start);
        let inner: [f64; DEGREE] = from_fn(|j| span.times[j + 1]);
        let [q, p] = coefficients.sample(&inner, DEGREE, false)?;
        // s p and s² q, where s = t − start, are smooth, so the rounding of the nodes does not show.
        let smooth = |values: &[T; DEGREE], power: i32| -> Values<T> {
            from_fn(|j| match j {
                0 => T::ZERO,
                _ => (0..power).fold(values[j - 1], |value, _| value.times(inner[j - 1] - start)),
            })
        };
        let (sp, sq, ssq) = (smooth(&p, 1), smooth(&q, 1), smooth(&q, 2));
        // The equation in units of `half`, for y″ times `half`. Row 0 is the condition on the degree.
        let (mut p, mut q, mut side) = ([T::one(); POINTS], [T::ZERO; POINTS], [T::ZERO; POINTS]);
        for j in 1..POINTS {
            let s = 1.0 + NODES[j];
            // On a very short step s² q itself underflows.
            let per_half = sq[j].times((inner[j - 1] - start) / half / (s * s));
            (p[j], q[j]) = (sp[j].times(s.recip()), per_half.times(half));
            side[j] = -(p[j] * dy + per_half * (y + dy.times(s * half)));
        }
        let system = System {
            rows: &FROM_START,
            factors: [&p, &q],
            sides: [side, [T::ZERO; POINTS]],
        };
        let curvature = Series::interpolating(&system.solve()[0]);
        let from_start = |series: &Series<T>, scale: f64| {
            let mut integral = series.integral(scale, T::ZERO);
            integral.0[0] -= integral.at(-1.0);
            integral
        };
        let slope_gain = from_start(&curvature, 1.0);
        let gain = from_start(&slope_gain, half);

        let slope = dy.size() + slope_gain.at(1.0).size();
        let error = ERROR_PER_TAIL * 2.0 * curvature.tail() + STEP_SCATTER * slope;
        // Where y grows much, its early values would carry the rounding of its late ones.
        let is_gentle = gain.at(1.0).size() <= y.size() + dy.size() * span.width();
        let sum = 1.0 - extrapolated(&sp);
        let gap = (sum * sum - 4.0 * extrapolated(&ssq)).sqrt();
        Ok(error.is_finite().then(|| Self {
            start,
            end: span.end,
            slope_gain,
            state: [y, dy],
            error,
            share: if is_gentle {
                error / (slope + y.size() / length)
            } else {
                1.0
            },
            exponent: 0.5 * (sum.re + gap.re),
        }))
    }

    /// A step from `start` to no further than `limit`, in a run of this length. `None` if the
    /// evaluations run out.
    pub(super) fn new(
        coefficients: &mut Coefficients<T>,
        [start, limit]: [f64; 2],
        state: State<T>,
        (length, target): (f64, f64),
    ) -> Result<Option<Self>> {
        let mut best: Option<Self> = None;
        let mut end = limit;
        while best
            .as_ref()
            .is_none_or(|best| best.share > target.max(CANCELLATION))
        {
            let [from, to] = [start, end].map(|time| Stop {
                time,
                is_break: true,
            });
            let span = Span::new(from, to);
            if span.times[1] <= span.times[0] || span.width() < SHORTEST * length {
                break;
            }
            if coefficients.evals_left() < POINTS {
                return Ok(best.filter(|best| best.share <= HOPELESS));
            }
            // A shorter step must be clearly better, since the run has to climb out of it.
            let attempt = Self::attempt(coefficients, &span, state, length)?;
            let to_beat = best.as_ref().map_or(f64::INFINITY, |best| 0.5 * best.share);
            best = attempt.filter(|attempt| attempt.share < to_beat).or(best);
            end = start + span.width() / CUT;
        }
        match best {
            None => fail!(NotFinite, "a coefficient is NaN or infinite next to t0"),
            Some(best) if best.share > HOPELESS => fail!(
                Singular,
                "the equation is singular at t0, and no solution has these initial values there: \
                 p y' + q y must be integrable, as for g = 2/t only if y(0) = 0"
            ),
            Some(best) if best.exponent > 1.0 + EXPONENT_MARGIN => fail!(
                Singular,
                "the equation is singular at t0, where the initial values leave a multiple of \
                 |t - t0|^{:.3} free: start a little way from t0",
                best.exponent
            ),
            best => Ok(best),
        }
    }

    pub(super) fn to(&self, time: f64) -> Leg<T> {
        let ([y, dy], elapsed) = (self.state, time - self.start);
        let x = 2.0 * elapsed / (self.end - self.start) - 1.0;
        // The mean gain in slope, by Gauss's rule: its rounding vanishes at the start, as y may.
        let (nodes, weights) = &*GAUSS;
        let term = |(node, weight): (&f64, &f64)| {
            let at = self.slope_gain.at(0.5 * (x + 1.0) * (1.0 + node) - 1.0);
            at.times(0.5 * weight * elapsed)
        };
        let gain = nodes
            .iter()
            .zip(weights)
            .map(term)
            .fold(T::ZERO, |sum, term| sum + term);
        let y = y + dy.times(elapsed) + gain;
        // An ellipse with no width in y would swell in y′ when the next panel's is added.
        let bias = STEP_BIAS * y.size();
        let rounding = STEP_SCATTER * (y.size() + gain.size());
        Leg {
            state: [y, dy + self.slope_gain.at(x)],
            // The state at the start is exact, so there is no error to carry.
            matrix: [[T::ZERO; 2]; 2],
            doublings: 0.0,
            added: Errors {
                systematic: Ellipse::with_axes([bias + self.error * elapsed, self.error]),
                random: Ellipse::with_axes([rounding, 0.0]),
            },
        }
    }
}
