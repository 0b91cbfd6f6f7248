//! The integrals of 1, t and t² against exp(i (β t + α t²)) over [−1, 1], for any α and β.
//!
//! Completing the square, as Evans does in his (27), fails as α → 0. Here a slow phase is
//! integrated directly, and a fast one is split into the parts from each end and from the
//! stationary point, which stay accurate down to α = 0.

use crate::Complex64;
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use errorfunctions::ComplexErrorFunctions;
use std::f64::consts::{FRAC_PI_4, PI};
use std::sync::OnceLock;

/// The steepest phase that a Gauss-Legendre rule of each size integrates to rounding.
const DIRECT: [(f64, usize); 3] = [(0.5, 10), (4.0, 16), (40.0, 44)];

/// From this slope² / α on, the smallest term of the series at an end, exp(−slope² / 4α), is
/// under rounding.
const SERIES_FROM: f64 = 180.0;

pub(super) type Moments = [Complex64; 3];

/// `ends` holds exp(i (β t + α t²)) at t = −1 and 1, which the caller knows without the rounding
/// of α and β.
pub(super) fn moments(alpha: f64, beta: f64, ends: [Complex64; 2]) -> Moments {
    static RULES: OnceLock<[(Vec<f64>, Vec<f64>); 3]> = OnceLock::new();
    let steepest = beta.abs() + 2.0 * alpha.abs();
    if let Some(tier) = DIRECT.iter().position(|&(limit, _)| steepest <= limit) {
        let (nodes, weights) = &RULES.get_or_init(|| DIRECT.map(|(_, n)| gauss_legendre(n)))[tier];
        let mut sums = [Complex64::ZERO; 3];
        for (&t, &w) in nodes.iter().zip(weights).take(nodes.len() / 2) {
            let (pair, (sin, cos)) = (
                Complex64::cis(alpha * t * t) * (2.0 * w),
                (beta * t).sin_cos(),
            );
            sums[0] += pair * cos;
            sums[1] += pair * Complex64::new(0.0, t * sin);
            sums[2] += pair * (t * t * cos);
        }
        return sums;
    }
    if alpha < 0.0 {
        return moments(-alpha, -beta, ends.map(|end| end.conj())).map(|moment| moment.conj());
    }
    let slopes = [beta - 2.0 * alpha, beta + 2.0 * alpha];
    // From an end to infinity, away from the stationary point.
    let outward = |t: f64, slope: f64, phase: Complex64| {
        let sign = if slope < 0.0 { -1.0 } else { 1.0 };
        let [m0, m1, m2] = half_line(alpha, slope.abs());
        [m0, t * m0 + sign * m1, m0 + 2.0 * sign * t * m1 + m2].map(|moment| sign * phase * moment)
    };
    let (left, right) = (
        outward(-1.0, slopes[0], ends[0]),
        outward(1.0, slopes[1], ends[1]),
    );
    let mut sums = [0, 1, 2].map(|k| left[k] - right[k]);
    if slopes[0] < 0.0 && slopes[1] >= 0.0 {
        let t = -0.5 * beta / alpha;
        // The phase is taken from the nearer end, whose part this one may cancel.
        let (end, distance) = if t < 0.0 {
            (ends[0], 1.0 + t)
        } else {
            (ends[1], 1.0 - t)
        };
        let whole = end
            * Complex64::from_polar((PI / alpha).sqrt(), FRAC_PI_4 - alpha * distance * distance);
        sums[0] += whole;
        sums[1] += whole * t;
        sums[2] += whole * Complex64::new(t * t, 0.5 / alpha);
    }
    sums
}

/// The integrals of 1, s and s² against exp(i (slope s + α s²)) over [0, ∞), for α, slope >= 0.
fn half_line(alpha: f64, slope: f64) -> Moments {
    let i = Complex64::I;
    let ratio = alpha / slope / slope;
    if ratio * SERIES_FROM > 1.0 {
        let eighth_turn = Complex64::cis(FRAC_PI_4);
        let faddeeva = (eighth_turn * (0.5 * slope / alpha.sqrt())).w();
        let m0 = 0.5 * (PI / alpha).sqrt() * eighth_turn * faddeeva;
        let m1 = (i - slope * m0) / (2.0 * alpha);
        return [m0, m1, (i * m0 - slope * m1) / (2.0 * alpha)];
    }
    // Σ (iα)^m (k + 2m)! / m! × (i / slope)^(k + 2m + 1), up to its smallest term.
    [0, 1, 2].map(|k| {
        let first = (i / slope).powi(k + 1) * f64::from(k.max(1));
        let (mut term, mut sum) = (Complex64::ONE, Complex64::ONE);
        for m in 1..(SERIES_FROM / 4.0) as i32 {
            term *= -i * (ratio * f64::from((k + 2 * m) * (k + 2 * m - 1)) / f64::from(m));
            sum += term;
            if term.l1_norm() < 0.25 * f64::EPSILON {
                break;
            }
        }
        first * sum
    })
}
