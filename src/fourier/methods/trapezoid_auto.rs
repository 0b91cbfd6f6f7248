//! The trapezoidal rule with a halving step.
//!
//! Temme, "The numerical computation of special functions by use of quadrature rules for saddle
//! point integrals I", section 1.3.3. His test compares the sums on the nodes and on the midpoints.
//! Both can be wrong alike, on a jump or on an oscillation whose period divides the step, so a sum
//! with an unrelated step must agree too.

use super::trapezoid::{Range, TrapezoidGrid, remainder};
use super::verdict::strict_shortfall;
use crate::common::error::{Result, fail};
use crate::common::function::Sampler;
use crate::common::sum::{ROUNDING, Sum};
use crate::{Complex64, Function, Integral, Options, Outcome};

/// The confirming sum's step, over that of the last two sums. Far from any simple fraction.
const CONFIRMING_STEP: f64 = 0.854_101_966_249_684_5;
/// No answer is believed on fewer nodes.
const LEAST_NODES: f64 = 24.0;
/// Where convergence is erratic, two differences in a row can be this much under the error.
const SAFETY: f64 = 4.0;
/// Differences within this many times the rounding floor may be f's own rounding, and show no trend.
const NOISE: f64 = 256.0;
/// The part of the tolerance that each infinite end's truncation may take.
const TAIL_SHARE: f64 = 1.0 / 32.0;
/// The first sum goes at most 1/this of `max_evals` steps out, which leaves enough for halving.
const REACH_DIVISOR: usize = 128;

/// The integral of f from a to b > a, either of which may be infinite, by halving the grid's step.
///
/// On a finite range the first step is shortened to divide it. Convergence is exponential if f is
/// analytic and either is periodic or vanishes with all its derivatives at both ends. On an infinite
/// range f must decay quickly, and must not rise again once it is negligible. The first step should
/// be no wider than f's narrowest peak. The options' `breaks` are not used.
///
/// ```
/// use oscquad::Options;
/// use oscquad::fourier::methods::{TrapezoidGrid, trapezoid_auto};
/// use std::f64::consts::PI;
/// let (f, line) = (|x: f64| (-x * x).exp(), f64::INFINITY);
/// let outcome = trapezoid_auto(f, -line, line, TrapezoidGrid::new(1.0), &Options::default())?;
/// assert!((outcome.converged()?.value.re - PI.sqrt()).abs() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range.
/// - [`TooLarge`](crate::Error::TooLarge) if the first sum needs more than `max_evals` nodes.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of f is NaN or infinite.
/// - Any error that f returns.
pub fn trapezoid_auto(
    mut f: impl Function,
    a: f64,
    b: f64,
    grid: TrapezoidGrid,
    options: &Options,
) -> Result<Outcome<Integral>> {
    halve(Sampler::new("f", &mut f), a, b, grid, options)
}

/// The longest step up to h that divides a finite range.
fn fitted(range: &Range, h: f64) -> f64 {
    // A step that divides the range but for rounding is kept.
    const SLACK: f64 = 1.0 - 8.0 * f64::EPSILON;
    range
        .length()
        .map_or(h, |length| length / (SLACK * length / h).ceil().max(1.0))
}

/// A step a little shorter than h. On a finite range its grid and that of h/2 have no inner node
/// in common, so the two sums of a step function cannot be the same fraction.
fn unrelated_step(range: &Range, h: f64) -> f64 {
    let Some(length) = range.length() else {
        return CONFIRMING_STEP * h;
    };
    let fine = 2 * (length / h).round() as u64;
    let mut steps = (length / (CONFIRMING_STEP * h)).ceil() as u64;
    while common_divisor(fine, steps) > 1 {
        steps += 1;
    }
    length / steps as f64
}

fn common_divisor(m: u64, n: u64) -> u64 {
    if n == 0 { m } else { common_divisor(n, m % n) }
}

fn halve(
    mut f: Sampler,
    a: f64,
    b: f64,
    grid: TrapezoidGrid,
    options: &Options,
) -> Result<Outcome<Integral>> {
    options.validate()?;
    let max_evals = options.max_evals;
    let mut range = Range::new(a, b, grid, max_evals, max_evals / REACH_DIVISOR)?;
    let (mut h, mut shift) = (fitted(&range, grid.h), grid.shift);
    let affordable = |range: &Range, h: f64| range.cost(h) <= range.nodes_left as f64;
    if !affordable(&range, h) {
        fail!(
            TooLarge,
            "h = {:?} gives {:?} nodes, past options.max_evals = {max_evals}",
            grid.h,
            range.cost(h)
        );
    }
    let mut integrand = |x: &[f64], y: &mut [Complex64]| f.sample(x, y);
    let negligible =
        |sum: &Sum| TAIL_SHARE * options.tolerance(sum.value.norm()).max(ROUNDING * sum.mass);

    let mut sum = range.sum(&mut integrand, h, shift, &negligible)?;
    let (mut error, mut last_gap) = (f64::INFINITY, 0.0);
    let shortfall = loop {
        if !affordable(&range, h) || !range.resolves(0.5 * h) {
            break Some(if sum.mass == 0.0 {
                "f is zero at every node: take a range and an h that find it"
            } else {
                "options.max_evals or rounding forbids a finer step: f may not be smooth"
            });
        }
        let midpoints = range.sum(&mut integrand, h, (shift + 0.5).fract(), &negligible)?;
        let gap = (sum.value - midpoints.value).norm();
        sum.value = 0.5 * sum.value + 0.5 * midpoints.value;
        sum.mass = 0.5 * sum.mass + 0.5 * midpoints.mass;
        sum.tail = 0.5 * sum.tail + 0.5 * midpoints.tail;
        let confirming_step = unrelated_step(&range, h);
        (h, shift) = (0.5 * h, (2.0 * shift).fract());

        let floor = ROUNDING * sum.mass;
        let target = options.tolerance(sum.value.norm()).max(floor);
        let above_floor = |gap: f64, bound: f64| if gap <= floor { 0.0 } else { SAFETY * bound };
        let mut step_error = above_floor(gap, remainder(gap, last_gap));
        last_gap = gap;
        let passed =
            step_error <= target.max(sum.tail) && sum.mass > 0.0 && range.cost(h) > LEAST_NODES;
        let confirmed = passed && affordable(&range, confirming_step);
        if confirmed {
            let other = range.sum(&mut integrand, confirming_step, grid.shift, &negligible)?;
            // A finer step that disagrees more than the last two did shows that they agreed by chance.
            let difference = (other.value - sum.value).norm() - other.tail - sum.tail;
            let bound = remainder(difference, gap.max(NOISE * floor));
            step_error = step_error.max(above_floor(difference, bound));
        }
        // An unconfirmed agreement does not lower the estimate.
        if confirmed || !passed {
            error = (step_error + sum.tail).max(floor);
        }
        if confirmed && error <= target && error.is_finite() {
            break None;
        }
        if confirmed && step_error <= sum.tail && midpoints.tail > target {
            break Some("f decays too slowly for options.max_evals: substitute x = sinh t");
        }
    };
    let answer = Integral {
        value: sum.value,
        error,
        evals: f.evals(),
    };
    let reason = shortfall.map(|reason| format!("the error is about {error:.1e}, and {reason}"));
    let reason = reason.or_else(|| strict_shortfall(&answer, options));
    Ok(Outcome::new(answer, reason))
}
