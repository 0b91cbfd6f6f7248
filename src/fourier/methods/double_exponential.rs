//! Ooura and Mori's double exponential rules, whose nodes close in on the zeros of the kernel.
//!
//! Denich and Novati, "Some notes on the trapezoidal rule for Fourier type integrals": the rules
//! (1) and (2) with τ = π/h, the a priori grids (27), (36) and (37), and the estimates (28) and (38).

use super::grid::Grid;
use super::half_line::{alternating, on_half_line, oscillating};
use crate::common::check;
use crate::common::error::{Result, require};
use crate::common::rule::MAX_NODES;
use crate::{Complex64, Kernel, Rule};
use std::f64::consts::PI;

/// The β of the robust map.
const BETA: f64 = 0.25;

/// The map φ(ξ) = ξ / (1 − exp(−u(ξ))) of a double exponential rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DoubleExponentialMap {
    /// The paper's φ₁, with u = 2π sinh ξ.
    Sinh,
    /// The paper's φ₂, with u = 2ξ + α (1 − exp(−ξ)) + β (exp ξ − 1). It converges faster when f
    /// has poles, above all at low frequencies.
    Robust,
}

/// u(ξ) = linear ξ + α (1 − exp(−ξ)) + β (exp ξ − 1), which covers both maps.
#[derive(Clone, Copy)]
struct Exponent {
    linear: f64,
    alpha: f64,
    beta: f64,
}

/// exp x − 1 − x, without cancellation.
fn exp_remainder(x: f64) -> f64 {
    // The series reaches rounding for |x| < 1.
    const LAST_POWER: u8 = 19;
    if x.abs() >= 1.0 {
        return x.exp_m1() - x;
    }
    x * (2..=LAST_POWER).rfold(0.0, |tail, k| (1.0 + tail) * x / f64::from(k))
}

impl Exponent {
    fn new(map: DoubleExponentialMap, h: f64) -> Self {
        let (linear, alpha, beta) = match map {
            DoubleExponentialMap::Sinh => (0.0, PI, PI),
            DoubleExponentialMap::Robust => (
                2.0,
                BETA / (1.0 + (PI / h).ln_1p() / (4.0 * h)).sqrt(),
                BETA,
            ),
        };
        Self {
            linear,
            alpha,
            beta,
        }
    }

    /// φ(ξ) − max(ξ, 0) and φ'(ξ). Both are 0 once the first has underflowed.
    fn offset_and_slope(self, xi: f64) -> (f64, f64) {
        // Short of the overflow of exp u.
        const MAX_EXPONENT: f64 = 690.0;
        let Self {
            linear,
            alpha,
            beta,
        } = self;
        if xi == 0.0 {
            let rate = linear + alpha + beta;
            return (rate.recip(), 0.5 - 0.5 * (beta - alpha) / (rate * rate));
        }
        let u = linear * xi - alpha * (-xi).exp_m1() + beta * xi.exp_m1();
        if !(u.abs() < MAX_EXPONENT) {
            return (0.0, 0.0);
        }
        // u − ξ u', in a form that is accurate near 0.
        let bend = alpha * (-xi).exp() * exp_remainder(xi) - beta * xi.exp() * exp_remainder(-xi);
        let slope = (exp_remainder(u) + bend) / (2.0 * (0.5 * u).sinh()).powi(2);
        (xi.abs() / u.abs().exp_m1(), slope)
    }

    /// A ξ at which φ(ξ) is `target`, by Newton's method on ln φ from `xi`.
    fn preimage(self, target: Complex64, mut xi: Complex64) -> Option<Complex64> {
        const MAX_STEPS: usize = 60;
        const SETTLED: f64 = 1e-10;
        for _ in 0..MAX_STEPS {
            let (rise, fall) = (self.beta * xi.exp(), self.alpha * (-xi).exp());
            let u = self.linear * xi + (self.alpha - fall) + (rise - self.beta);
            // Far to the right φ is ξ itself, and u may overflow.
            let (mut divisor, mut rate) = (Complex64::ONE, xi.finv());
            if u.re < -f64::EPSILON.ln() {
                divisor -= (-u).exp();
                rate -= (self.linear + rise + fall).fdiv(u.exp() - 1.0);
            }
            let step = xi.fdiv(divisor).fdiv(target).ln().fdiv(rate);
            let reach = 0.25 * (1.0 + xi.norm());
            xi -= step * (reach / step.norm()).min(1.0);
            if step.norm() <= SETTLED * xi.norm() {
                return Some(xi);
            }
        }
        None
    }

    /// The paper's d: how far from the real axis φ first takes the value `target`.
    fn strip(self, target: Complex64) -> f64 {
        let lattice = (-16..=8)
            .flat_map(|re| [0.05, 0.3, 0.8].map(|im| Complex64::new(0.5 * f64::from(re), im)));
        let starts = lattice.flat_map(|xi| [xi, xi.conj()]).chain([target]);
        let roots = starts.filter_map(|start| self.preimage(target, start));
        // Neither map is of use beyond this strip.
        roots.fold(0.5 * PI, |least, xi| xi.im.abs().min(least))
    }

    /// Node j and its weight, for cos x or sin x.
    fn node_and_weight(self, part: Kernel, h: f64, j: i32) -> (f64, f64) {
        let steps = f64::from(j) - if part == Kernel::Cos { 0.5 } else { 0.0 };
        let (offset, slope) = self.offset_and_slope(steps * h);
        let offset = offset * PI / h;
        if steps > 0.0 {
            // The node is a zero of the kernel plus the offset, which alone fixes the kernel's value.
            (
                PI * steps + offset,
                PI * slope * alternating(j as usize) * offset.sin(),
            )
        } else {
            (
                offset,
                PI * slope * part.combine(offset.cos(), offset.sin()).re,
            )
        }
    }
}

/// The double exponential rule for the integral of f(x) K(ω x) from 0 to ∞, for ω ≠ 0.
///
/// f is analytic on (0, ∞), may be singular at 0, and may decay slowly. [`Kernel::Exp`] has the
/// cosine's nodes and then the sine's.
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::{DoubleExponentialMap::Robust, Grid, double_exponential_rule};
/// use std::f64::consts::PI;
/// let rule = double_exponential_rule(3.0, Kernel::Cos, Robust, Grid::new(0.1, 70, 50))?;
/// let integral = rule.integrate(|x: f64| 1.0 / (1.0 + x * x))?;
/// assert!((integral.value.re - 0.5 * PI * (-3.0_f64).exp()).abs() < 1e-12);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or the
///   nodes overflow.
/// - [`TooLarge`](crate::Error::TooLarge) if a count is past its limit, or memory runs out.
pub fn double_exponential_rule(
    omega: f64,
    kernel: Kernel,
    map: DoubleExponentialMap,
    grid: Grid,
) -> Result<Rule> {
    let count = grid.count()?;
    let exponent = Exponent::new(map, grid.h);
    on_half_line(omega, kernel, count, |part| {
        grid.indices()
            .map(move |j| exponent.node_and_weight(part, grid.h, j))
    })
}

/// The w > 0 for which w exp w = x.
fn lambert_w(x: f64) -> f64 {
    // Newton's method on w + ln w = ln x, from a first guess that is within 40 percent.
    const STEPS: usize = 6;
    (0..STEPS).fold(x.ln_1p(), |w, _| w * (1.0 + (x / w).ln()) / (1.0 + w))
}

/// The a priori grid with `above` positive points, which balances the errors of step and truncation.
///
/// `angle`, in (0, π], is |arg z| for the pole z of f that is nearest to the positive real axis.
///
/// ```
/// use oscquad::fourier::methods::{DoubleExponentialMap::Robust, double_exponential_grid};
/// // For poles on the imaginary axis.
/// let grid = double_exponential_grid(Robust, std::f64::consts::FRAC_PI_2, 50)?;
/// assert!(grid.above == 50 && grid.below > 50);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range.
/// - [`TooLarge`](crate::Error::TooLarge) if the grid would have more than 2²¹ points on a side.
pub fn double_exponential_grid(
    map: DoubleExponentialMap,
    angle: f64,
    above: usize,
) -> Result<Grid> {
    require!(
        angle > 0.0 && angle <= PI,
        "angle = {angle:?} must lie in (0, pi]"
    );
    check::count("above", above, 1, MAX_NODES / 2)?;
    let n = above as f64;
    let (h, below) = match map {
        DoubleExponentialMap::Sinh => (2.0 / n * lambert_w((0.5 * n * angle).sqrt()), n),
        DoubleExponentialMap::Robust => {
            let h = lambert_w(n * PI * angle / BETA) / n;
            (
                h,
                (n - (Exponent::new(map, h).alpha / BETA).ln() / h).ceil(),
            )
        }
    };
    Grid::chosen(h, below, n, "angle and above")
}

/// Denich and Novati's a priori estimate of the error of [`double_exponential_rule`], with the cosine
/// or the sine: (28) for the first map, and (38) for the robust one.
///
/// |f| is at most `bound` on the positive axis. Its nearest singularities are a simple `pole` and its
/// conjugate, where its residue has the modulus `residue`. The pole's distance from the real axis in
/// the mapped variable is solved for, where the paper approximates it.
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::fourier::methods::{DoubleExponentialMap::Robust, Grid, double_exponential_estimate};
/// // 1 / (1 + x²) is at most 1, and has a residue of modulus 1/2 at i.
/// let grid = Grid::new(0.1, 70, 50);
/// assert!(double_exponential_estimate(3.0, Robust, grid, 1.0, Complex64::I, 0.5)? < 1e-12);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, `pole`
///   is on the range, or the estimate overflows.
/// - [`TooLarge`](crate::Error::TooLarge) if the grid is past its limit.
pub fn double_exponential_estimate(
    omega: f64,
    map: DoubleExponentialMap,
    grid: Grid,
    bound: f64,
    pole: Complex64,
    residue: f64,
) -> Result<f64> {
    oscillating(omega)?;
    grid.count()?;
    check::positive("bound", bound)?;
    check::positive("residue", residue)?;
    require!(
        pole.is_finite() && (pole.im != 0.0 || pole.re < 0.0),
        "pole = {:?}{:+?}i must be finite, and not on the range of integration",
        pole.re,
        pole.im
    );
    let (h, omega) = (grid.h, omega.abs());
    let (below, above) = (grid.below as f64, grid.above as f64);
    let exponent = Exponent::new(map, h);
    let left = match map {
        DoubleExponentialMap::Sinh => 2.0 * PI * (below * h).sinh(),
        DoubleExponentialMap::Robust => exponent.alpha * (below * h).exp(),
    };
    let right =
        PI / (2.0 * exponent.beta * h * h) * (-2.0 * exponent.beta * (above * h).sinh()).exp();
    let truncation = PI * bound / omega * (right + below.max(1.0) * (-left).exp());
    // The residue of the whole integrand has the kernel's size at the pole, up to cosh(ω Im pole).
    let (growth, decay) = (
        omega * pole.im.abs(),
        2.0 * PI * exponent.strip(pole * (omega * h / PI)) / h,
    );
    // A pole outside the strip adds less than it would without the map.
    let growth = growth.min(0.5 * decay);
    let estimate =
        truncation + 2.0 * PI * residue * ((growth - decay).exp() + (-growth - decay).exp());
    require!(
        estimate.is_finite(),
        "the estimate overflows: check omega, h, bound and residue"
    );
    Ok(estimate)
}
