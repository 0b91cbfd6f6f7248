//! The moments of exp(i (z³/3 − δz)) on the contour of Airy's integral (Huybrechs, Kuijlaars and
//! Lejon, "A numerical method for oscillatory integrals with coalescing saddle points", 2019).
//!
//! With z = ix the weight is exp(x³/3 + δx), and all moments in x are real. They follow from
//! Ai(−δ) and Ai′(−δ), but only if those are known to one more digit for every node, so each range
//! of δ has its own way in.

use crate::Complex64;
use crate::numerics::polynomials::complex_gauss::Functional;
use crate::numerics::wide::Wide;
use crate::numerics::wide_complex::WideComplex;
use std::f64::consts::{FRAC_PI_4, PI, TAU};

/// The range of Taylor's series. Below it the rule needs more digits of the starting values than
/// are kept. Above it the series cancels, and the rule hardly depends on their last digits.
const TAYLOR_RANGE: std::ops::RangeInclusive<f64> = -4.0..=36.0;

/// −Ai′(0) / Ai(0) = 3^(1/3) Γ(2/3) / Γ(1/3), as a sum: each term rounds what the others leave.
const SLOPE_AT_ZERO: [f64; 5] = [
    0.729_011_132_947_227,
    1.174_920_650_110_533_6e-17,
    -6.251_328_747_551_01e-35,
    5.639_435_403_989_894_6e-52,
    -9.887_295_268_061_704e-69,
];

/// 2π Ai(0).
const MASS_AT_ZERO: f64 = 2.230_707_051_824_495_6;

/// The moments for a rule of n nodes, in the variable x − `origin` and divided by `scale`.
pub(super) struct AiryMoments {
    pub(super) functional: Functional,
    pub(super) origin: f64,
    pub(super) scale: f64,
}

impl AiryMoments {
    pub(super) fn new(delta: f64, n: usize) -> Self {
        if delta < *TAYLOR_RANGE.start() {
            return Self::around_one_saddle(delta, n);
        }
        let (start, scale) = if TAYLOR_RANGE.contains(&delta) {
            (taylor(delta), MASS_AT_ZERO)
        } else {
            (oscillating(delta), 2.0 * PI.sqrt())
        };
        // The exponent's derivative is u = x² + δ, so by parts u h(x) integrates as −h′(x) does.
        let mut moments = vec![start[0], start[1], Wide::ZERO, -start[0]];
        for j in 1..n - 1 {
            let (below, odd, even) = (moments[2 * j - 2], moments[2 * j - 1], moments[2 * j]);
            let twice = (2 * j) as f64;
            moments.extend([-odd * twice, (below * delta - even) * twice - even]);
        }
        moments.truncate(2 * n);
        let spread = (n as f64 * delta.max(1.0).sqrt()).sqrt();
        Self {
            functional: Functional {
                moments,
                d: -delta,
                spread,
            },
            origin: 0.0,
            scale,
        }
    }

    /// From the string equations (6.9) and (6.10). With α = ib they are b[k]² = β[k] + β[k+1] − δ
    /// and β[k] (b[k] + b[k−1]) = k. As a recurrence they are unstable, but for δ < 0 they are a
    /// contraction, by a half at worst.
    fn around_one_saddle(delta: f64, n: usize) -> Self {
        const SWEEPS: usize = 60;
        let (origin, length) = ((-delta).sqrt(), n + SWEEPS);
        let (mut b, mut beta) = (vec![origin; length], vec![0.0; length + 1]);
        for _ in 0..SWEEPS {
            for k in 1..length {
                beta[k] = k as f64 / (b[k] + b[k - 1]);
            }
            for k in 0..length {
                b[k] = (beta[k] + beta[k + 1] - delta).sqrt();
            }
        }
        // A power of x − origin, as a sum of the orthogonal polynomials: its moment is the first term.
        let mut power = vec![Wide::ZERO; n + 1];
        power[0] = 1.0.into();
        let next_moment = |_| {
            let (moment, mut below) = (power[0], Wide::ZERO);
            for k in 0..n {
                let centre = (beta[k] + beta[k + 1]) / (b[k] + origin);
                let next = below + power[k] * centre - power[k + 1] * beta[k + 1];
                below = std::mem::replace(&mut power[k], next);
            }
            moment
        };
        Self {
            functional: Functional {
                moments: (0..2 * n).map(next_moment).collect(),
                d: 0.0,
                spread: beta[n],
            },
            origin,
            // Ai fails only far past the point where it underflows.
            scale: complex_bessel::airy(Complex64::from(-delta)).map_or(0.0, |ai| TAU * ai.re),
        }
    }
}

/// Ai(−δ) and −Ai′(−δ), over Ai(0).
fn taylor(delta: f64) -> [Wide; 2] {
    // The terms of y(δ) = Ai(−δ), which solves y″ + δy = 0, are added until they fall under this.
    const NEGLIGIBLE: f64 = 1e-90;
    let slope_at_zero: Wide = SLOPE_AT_ZERO.into_iter().map(Wide::from).sum();
    let delta = Wide::from(delta);
    let (mut value, mut slope) = (slope_at_zero * delta + 1.0, slope_at_zero);
    for (mut term, mut power) in [(Wide::from(1.0), 0.0), (slope_at_zero * delta, 1.0)] {
        while term.to_f64().abs() > NEGLIGIBLE {
            let slope_term = -term * delta * delta / (power + 2.0);
            power += 3.0;
            term = slope_term * delta / power;
            (value, slope) = (value + term, slope + slope_term);
        }
    }
    [value, slope]
}

/// Ai(−δ) and −Ai′(−δ), times √π, from their asymptotic series (DLMF 9.7.9 and 9.7.10).
fn oscillating(delta: f64) -> [Wide; 2] {
    // Enough from the end of Taylor's range, where ζ = 144.
    const TERMS: u32 = 12;
    let root = delta.sqrt();
    // ζ = (2/3) δ^(3/2) must be right modulo 2π, which takes up to 45 digits.
    let improve = |r: Wide| (r + Wide::from(delta) / r).scaled(-1);
    let zeta = improve(improve(root.into())) * (2.0 * delta) / 3.0;
    let wave = WideComplex::cis(zeta).to_complex() * Complex64::cis(-FRAC_PI_4);
    let (mut term, mut value, mut slope) = (Complex64::ONE, Complex64::ONE, Complex64::ONE);
    for k in (1..TERMS).map(f64::from) {
        term *= Complex64::new(
            0.0,
            -(6.0 * k - 5.0) * (6.0 * k - 1.0) / (72.0 * k * zeta.to_f64()),
        );
        value += term;
        slope -= term * ((6.0 * k + 1.0) / (6.0 * k - 1.0));
    }
    [
        (wave * value).re / root.sqrt(),
        -(wave * slope).im * root.sqrt(),
    ]
    .map(Wide::from)
}
