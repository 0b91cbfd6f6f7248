//! The modified Magnus methods with Filon-Lobatto quadrature (Iserles, "On the numerical quadrature
//! of highly-oscillating integrals I", 2004, sections 2 and 5).
//!
//! A step is mapped to x in [−1, 1], where the equation is y″ + (z + f(x)) y = 0 with f(0) = 0. In
//! the frame of the solutions c = cos √z x and s = sin √z x / √z, it becomes the system with matrix
//! B = f [[s c, s²], [−c², −s c]], whose Magnus series is cut after one term or two. Filon's rule
//! replaces f by its interpolant. The paper's closed-form weights cancel as z → 0 and need z > 0,
//! so the same integrals are written here with Stumpff's functions, which are entire.

use crate::common::error::{fail, require};
use crate::common::{check, function::Sampler};
use crate::ode::scalar::{Matrix, State, apply};
use crate::ode::trajectory::{Trajectory, check_start};
use crate::{Function, Result};

pub(crate) const MAX_STEPS: usize = 100_000_000;

/// Steps for which g is sampled in one batch.
const BATCH: usize = 256;

/// The inner nodes of the five-point Lobatto rule are 0 and ± the root of this.
const INNER_NODE_SQUARED: f64 = 3.0 / 7.0;

/// Takes n steps of length h (of either sign) from y(t0) = y0, y′(t0) = dy0, by the modified Magnus
/// method of `order` 4 or 6. Element j of the result belongs to the time t0 + (j + 1) h.
///
/// A step may span many oscillations, and is exact where g is constant. g may have either sign. It
/// is evaluated 2n + 1 times for order 4 and 4n + 1 times for order 6. n is at most 10⁸. There is
/// no error estimate.
///
/// ```
/// let run = oscquad::ode::methods::magnus(|_| 1e4, 0.0, 1.0, 0.0, 0.5, 4, 10)?;
/// assert!((run.y()[9] - 500.0_f64.cos()).abs() < 1e-12);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or g is
///   complex.
/// - [`TooLarge`](crate::Error::TooLarge) if n is past its limit, or memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of g is NaN or infinite, or y overflows.
/// - Any error that g returns.
pub fn magnus(
    mut g: impl Function,
    t0: f64,
    y0: f64,
    dy0: f64,
    h: f64,
    order: usize,
    n: usize,
) -> Result<Trajectory> {
    integrate(Sampler::new("g", &mut g), t0, [y0, dy0], h, order, n)
}

fn integrate(
    mut g: Sampler,
    t0: f64,
    start: State<f64>,
    h: f64,
    order: usize,
    n: usize,
) -> Result<Trajectory> {
    check_start(t0, start)?;
    require!(order == 4 || order == 6, "order = {order} must be 4 or 6");
    check::count("n", n, 0, MAX_STEPS)?;
    let half = 0.5 * h;
    require!(
        half.is_normal() && (t0 + h * n as f64).is_finite(),
        "h = {h:?} must not be zero, and t0 + n h must be finite"
    );
    let inner = 0.5 * INNER_NODE_SQUARED.sqrt();
    let nodes: &[f64] = if order == 4 {
        &[0.5, 1.0]
    } else {
        &[0.5 - inner, 0.5, 0.5 + inner, 1.0]
    };
    let mut run = Trajectory::unknown(n, f64::NAN)?;
    let mut state = [start[0], half * start[1]];
    let mut left = g.real_values(&[t0])?[0];
    for first in (0..n).step_by(BATCH) {
        let steps = first..n.min(first + BATCH);
        let within = |j: usize| nodes.iter().map(move |node| t0 + h * (j as f64 + node));
        let values = g.real_values(&steps.clone().flat_map(within).collect::<Vec<_>>())?;
        for (j, samples) in steps.zip(values.chunks(nodes.len())) {
            state = step(state, left, samples, half);
            left = samples[samples.len() - 1];
            (run.y[j], run.dy[j]) = (state[0], state[1] / half);
            if !(run.y[j].is_finite() && run.dy[j].is_finite()) {
                let time = t0 + h * (j + 1) as f64;
                fail!(
                    NotFinite,
                    "y overflows by t = {time:?}, or h = {h:?} is too long for g"
                );
            }
        }
    }
    run.evals = g.evals();
    Ok(run)
}

/// One step, from g at its left end and at its other two or four nodes.
fn step(state: State<f64>, left: f64, samples: &[f64], half: f64) -> State<f64> {
    let centre = samples[samples.len() / 2 - 1];
    let z = centre * half * half;
    let parts = |before: f64, after: f64| {
        let (before, after) = (
            (before - centre) * half * half,
            (after - centre) * half * half,
        );
        (0.5 * (after - before), 0.5 * (after + before))
    };
    let (odd, even) = parts(left, samples[samples.len() - 1]);
    let moments = Stumpff::new(4.0 * z);
    let exponent = if let [before, _, after, _] = *samples {
        let (inner_odd, inner_even) = parts(before, after);
        let cubic = (odd - inner_odd / INNER_NODE_SQUARED.sqrt()) / (1.0 - INNER_NODE_SQUARED);
        let quartic = (even - inner_even / INNER_NODE_SQUARED) / (1.0 - INNER_NODE_SQUARED);
        let first = first_term([odd - cubic, even - quartic, cubic, quartic], z, &moments);
        let second = second_term(odd, even, z, &moments);
        [0, 1, 2].map(|j| first[j] + second[j])
    } else {
        first_term([odd, even, 0.0, 0.0], z, &moments)
    };
    let frame = exponential([0.0, 1.0, -z]);
    apply(&frame, apply(&exponential(exponent), apply(&frame, state)))
}

/// [a, b, c] stands for [[a, b], [c, −a]].
type Traceless = [f64; 3];

/// The integral of B, for f = f1 x + f2 x² + f3 x³ + f4 x⁴.
fn first_term([f1, f2, f3, f4]: [f64; 4], z: f64, moments: &Stumpff) -> Traceless {
    // s c = x C1(4 z x²), s² = 2 x² C2(4 z x²) and c² = 1 − z s².
    let sine_cosine = 2.0 * (f1 * moments.integral(1, 1) + f3 * moments.integral(3, 1));
    let sine_squared = 4.0 * (f2 * moments.integral(2, 2) + f4 * moments.integral(4, 2));
    let plain = 2.0 * (f2 / 3.0 + f4 / 5.0);
    [sine_cosine, sine_squared, z * sine_squared - plain]
}

/// Half the integral of [B(x), B(ξ)] over ξ < x, for f = a x + b x²: the paper's (5.2) and (5.3),
/// with the term in sin ω(x − ξ) that its commutator [W₋₁, W₁] drops.
fn second_term(a: f64, b: f64, z: f64, moments: &Stumpff) -> Traceless {
    // The integral of f(x) f(ξ) (u(x) − u(ξ)), for the odd u = x^j Cj(4 z x²).
    let against_one = |j| {
        let moment = |k| 2.0 * moments.integral(k, j);
        a * a * (moment(3) - moment(1)) + b * b * (2.0 / 3.0) * moment(5)
    };
    // The integral of f(x) f(ξ) u(x − ξ) for j = 3, from the autocorrelation of f at the lag 2 d.
    let doubled = Stumpff::new(16.0 * z);
    let lagged = |k| 16.0 * doubled.integral(k, 3);
    let convolved = a * a * (2.0 / 3.0 * lagged(0) - 2.0 * lagged(1) + 4.0 / 3.0 * lagged(3))
        + b * b
            * (0.4 * lagged(0) - 2.0 * lagged(1) + 8.0 / 3.0 * lagged(2) - 16.0 / 15.0 * lagged(5));
    let mixed = 2.0 * (convolved - against_one(3));
    let diagonal = 2.0 * a * b * (moments.integral(2, 2) - 5.0 / 3.0 * moments.integral(4, 2));
    [diagonal, mixed, against_one(1) - z * mixed]
}

/// cos √z and sin √z / √z, for z of either sign.
fn cos_sinc(z: f64) -> (f64, f64) {
    let root = z.abs().sqrt();
    if z > 0.0 {
        (root.cos(), root.sin() / root)
    } else if z == 0.0 {
        (1.0, 1.0)
    } else {
        (root.cosh(), root.sinh() / root)
    }
}

fn exponential([a, b, c]: Traceless) -> Matrix<f64> {
    let (cos, sinc) = cos_sinc(-(a * a + b * c));
    [[cos + sinc * a, sinc * b], [sinc * c, cos - sinc * a]]
}

/// Stumpff's functions Cj(z) = Σ (−z)^m / (2m + j)!, for j < 10.
struct Stumpff([f64; Self::COUNT]);

impl Stumpff {
    const COUNT: usize = 10;

    fn new(z: f64) -> Self {
        // Cj = 1/j! − z C(j+2) loses under two digits downward below this, and upward above it.
        const SERIES_LIMIT: f64 = 25.0;
        // Enough terms of the last two series at that limit.
        const TERMS: usize = 14;
        const INVERSE_FACTORIALS: [f64; Stumpff::COUNT + 2 * TERMS] = {
            let mut table = [1.0; Stumpff::COUNT + 2 * TERMS];
            let mut j = 1;
            while j < table.len() {
                table[j] = table[j - 1] / j as f64;
                j += 1;
            }
            table
        };
        let mut c = INVERSE_FACTORIALS;
        if z.abs() < SERIES_LIMIT {
            for j in (0..c.len() - 2).rev() {
                c[j] -= z * c[j + 2];
            }
        } else {
            (c[0], c[1]) = cos_sinc(z);
            for j in 2..Self::COUNT {
                c[j] = (INVERSE_FACTORIALS[j - 2] - c[j - 2]) / z;
            }
        }
        Self(std::array::from_fn(|j| c[j]))
    }

    /// The integral of x^(k+j) Cj(z x²) from 0 to 1, by parts.
    fn integral(&self, k: usize, j: usize) -> f64 {
        (0..=k).rfold(0.0, |sum, i| self.0[j + 1 + i] - (k - i) as f64 * sum)
    }
}
