//! A panel's polynomial divided by t - z, where t runs from -1 to 1 and z is the pole.

use crate::Complex64;
use crate::adaptive::Fit;
use crate::numerics::polynomials::legendre::{
    NODES, Parts, Row, TABLES, magnitude, series_through,
};
use crate::numerics::simd::dispatch;
use pulp::{Simd, WithSimd};

/// Up to this |z| the value at the pole is always split off. From it on, Gauss's rule alone would
/// integrate 1 / (t - z) to rounding.
pub(super) const NEAR: f64 = 1.17;
/// From this |z| on, the quotient is itself a polynomial to rounding.
const FAR: f64 = 6.0;

/// p(t) / (t - z) = series(t) + at_pole / (t - z).
pub(super) struct Quotient {
    pub(super) series: Parts,
    pub(super) at_pole: Complex64,
    /// What that may be off by, in an integral over t.
    pub(super) error: f64,
}

/// Exact, but rounding grows as the polynomial does on the way to z.
fn by_subtraction(series: &Row, z: f64) -> (Row, f64) {
    /// Factors of the recurrence, from (2k + 1) t P_k = (k + 1) P_(k+1) + k P_(k-1).
    const FACTORS: [[f64; 2]; NODES] = {
        let (mut factors, mut k) = ([[0.0; 2]; NODES], 1);
        while k < NODES {
            let n = k as f64;
            factors[k] = [(n + 1.0) / (2.0 * n + 3.0), (2.0 * n - 1.0) / n];
            k += 1;
        }
        factors
    };
    let (mut quotient, mut here, mut above) = ([0.0; NODES], 0.0, 0.0);
    for k in (1..NODES).rev() {
        let [from_above, scale] = FACTORS[k];
        (here, above) = (
            z * scale * here + (series[k] - from_above * above) * scale,
            here,
        );
        quotient[k - 1] = here;
    }
    (quotient, series[0] + z * here - above / 3.0)
}

/// The series through the quotient's values at the nodes.
struct AtNodes<'a>(&'a Parts, f64);

impl WithSimd for AtNodes<'_> {
    type Output = Parts;
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Parts {
        let (Self(values, z), nodes) = (self, &TABLES.nodes);
        let mut series = *values;
        for part in [&mut series.re, &mut series.im]
            .into_iter()
            .take(1 + usize::from(values.is_complex))
        {
            for j in 0..NODES {
                part[j] /= nodes[j] - z;
            }
            *part = series_through(simd, part);
        }
        series
    }
}

/// The errors of splitting off the value at the pole, and of not doing so, where the kernel turns
/// by `theta` a half-width.
fn errors(fit: &Fit, z: f64, theta: f64) -> [f64; 2] {
    if z.abs() >= FAR {
        let last_terms = magnitude(fit.series.at(NODES - 1)) + magnitude(fit.series.at(NODES - 2));
        return [
            f64::INFINITY,
            if theta.abs() < 8.0 {
                0.0
            } else {
                last_terms / (z * z)
            },
        ];
    }
    // P_k(z) grows as ρ^k.
    let rho = z.abs().max(1.0) + (z * z - 1.0).max(0.0).sqrt();
    let growth = (0..NODES).rfold(0.0, |sum, k| sum * rho + magnitude(fit.series.at(k)));
    // The nodes miss a multiple of P_32(t) / (t - z), which a slow kernel hardly sees.
    let contour = rho.min(2.0 * NODES as f64 / theta.abs()).max(1.0);
    let seen = (0.5 * theta.abs() * (contour - contour.recip())).exp() / contour.powi(NODES as i32);
    let missed = 4.0 * growth / rho.powi(NODES as i32) * seen.min(1.0);
    [
        2.0 * f64::EPSILON * growth,
        if z.abs() < NEAR {
            f64::INFINITY
        } else {
            missed
        },
    ]
}

impl Quotient {
    pub(super) fn new(fit: &Fit, z: f64, theta: f64) -> Self {
        let [subtracting, dividing] = errors(fit, z, theta);
        if dividing <= subtracting {
            return Self::whole(fit, z, dividing);
        }
        let mut series = fit.series;
        let mut at_pole = Complex64::ZERO;
        (series.re, at_pole.re) = by_subtraction(&fit.series.re, z);
        if series.is_complex {
            (series.im, at_pole.im) = by_subtraction(&fit.series.im, z);
        }
        Self {
            series,
            at_pole,
            error: subtracting,
        }
    }

    /// With nothing split off, for a series that must hold at the panel's edges too.
    pub(super) fn for_derivatives(fit: &Fit, z: f64) -> Self {
        Self::whole(fit, z, errors(fit, z, f64::MAX)[1])
    }

    fn whole(fit: &Fit, z: f64, error: f64) -> Self {
        Self {
            series: dispatch(AtNodes(&fit.values, z)),
            at_pole: Complex64::ZERO,
            error,
        }
    }
}
