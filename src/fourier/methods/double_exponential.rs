//! Ooura and Mori's double exponential rules, whose nodes close in on the zeros of the kernel.
//!
//! Denich and Novati, "Some notes on the trapezoidal rule for Fourier type integrals": the rules
//! (1) and (2) with τ = π/h, and the a priori grids (27), (36) and (37).

use super::grid::Grid;
use super::half_line::{alternating, on_half_line};
use crate::common::check;
use crate::common::error::{Result, require};
use crate::common::rule::MAX_NODES;
use crate::{Kernel, Rule};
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
