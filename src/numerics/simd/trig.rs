//! Sine and cosine of a product ω x, taken from the exact product rather than its rounding.

use crate::numerics::simd::{Lanes, Operand};
use num_complex::Complex64;
use pulp::Simd;
use std::f64::consts::TAU;

/// 1 / (2π) as an unevaluated sum.
pub(super) const PER_TURN: (f64, f64) = (0.159_154_943_091_895_35, -9.839_338_337_591_243e-18);

/// The largest |ω x| for which [`Turns`] is accurate to rounding. Past it, use [`cis_product`].
pub(crate) const VECTOR_PHASE_LIMIT: f64 = 1.0e16;

/// exp(i ω x), accurate to rounding for any finite product.
#[inline]
pub(crate) fn cis_product(omega: f64, x: f64) -> Complex64 {
    // Under this size, exp(i r) is 1 + i r to rounding.
    const LINEAR: f64 = 1e-8;
    let product = omega * x;
    let residue = omega.mul_add(x, -product);
    let turn = if residue.abs() < LINEAR {
        Complex64::new(1.0, residue)
    } else {
        Complex64::cis(residue)
    };
    Complex64::cis(product) * turn
}

/// Taylor coefficients in r², of cos r from power 0 and of sin r / r from power 1.
const fn taylor<const N: usize>(first_power: usize) -> [f64; N] {
    let mut terms = [1.0; N];
    let mut k = 1;
    while k < N {
        let power = (2 * k + first_power) as f64;
        terms[k] = -terms[k - 1] / (power * (power - 1.0));
        k += 1;
    }
    terms
}

/// Sine and cosine of 2π (high + low), for |high| < 2^51 and |low| <= 1.
#[inline(always)]
pub(crate) fn sin_cos_turns<S: Simd>(high: Lanes<S>, low: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    // Enough terms for |r| <= π/4.
    const SINE: [f64; 8] = taylor(1);
    const COSINE: [f64; 9] = taylor(0);
    let fraction = high - (high + low).round();
    let quarters = ((fraction + low) * 4.0).round();
    let r = (quarters.mul_add(-0.25, fraction) + low) * TAU;
    let square = r * r;
    let sin = (r * square).mul_add(square.polynomial(&SINE[1..]), r);
    let cos = square.polynomial(&COSINE);
    // The cosine and sine of -2 to 3 quarter turns, exactly.
    let turn_cos = (quarters.abs() - 2.0).abs() - 1.0;
    let turn_sin = quarters.min(-quarters + 2.0).max(-quarters - 2.0);
    (
        sin.mul_add(turn_cos, cos * turn_sin),
        cos.mul_add(turn_cos, -(sin * turn_sin)),
    )
}

/// Frequencies in turns per unit, to twice the working precision.
#[derive(Clone, Copy)]
pub(crate) struct Turns<S: Simd> {
    high: Lanes<S>,
    low: Lanes<S>,
}

impl<S: Simd> Turns<S> {
    #[inline(always)]
    pub(crate) fn new(omega: Lanes<S>) -> Self {
        let high = omega * PER_TURN.0;
        Self {
            high,
            low: omega.mul_add(PER_TURN.1, omega.mul_add(PER_TURN.0, -high)),
        }
    }

    /// Sine and cosine of ω x, for |ω x| up to [`VECTOR_PHASE_LIMIT`].
    #[inline(always)]
    pub(crate) fn sin_cos(self, x: impl Operand<S>) -> (Lanes<S>, Lanes<S>) {
        let product = self.high * x;
        sin_cos_turns(product, self.low.mul_add(x, self.high.mul_add(x, -product)))
    }

    /// The same for x = high + low, where `low` is under an ulp of `high`.
    #[inline(always)]
    pub(crate) fn sin_cos_of_sum(self, high: f64, low: f64) -> (Lanes<S>, Lanes<S>) {
        let product = self.high * high;
        let residue = self.low.mul_add(high, self.high.mul_add(high, -product));
        sin_cos_turns(product, self.high.mul_add(low, residue))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct SinCos(f64, f64);

    impl pulp::WithSimd for SinCos {
        type Output = Complex64;
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> Complex64 {
            let (sin, cos) = Turns::new(Lanes::splat(simd, self.0)).sin_cos(self.1);
            Complex64::new(cos.as_slice()[0], sin.as_slice()[0])
        }
    }

    #[test]
    fn vector_and_scalar_paths_match_the_system_library() {
        for j in 0..20_000 {
            let omega = 1.0019_f64.powi(j) * if j % 2 == 0 { 0.37 } else { -0.37 };
            let x = 0.1 + f64::from(j % 97) / 120.0;
            let expected = cis_product(omega, x);
            let scalar = Simd::vectorize(pulp::Scalar::new(), SinCos(omega, x));
            for found in [scalar, crate::numerics::simd::dispatch(SinCos(omega, x))] {
                assert!(
                    (found - expected).norm() < 1e-15,
                    "omega = {omega}, x = {x}"
                );
            }
        }
    }

    #[test]
    fn the_product_is_not_rounded() {
        // (2^40 + 1)² = 2^80 + 2^41 + 1, and a double drops the 1.
        let factor = 2.0_f64.powi(40) + 1.0;
        let expected = Complex64::cis(2.0_f64.powi(80)) * Complex64::cis(2.0_f64.powi(41) + 1.0);
        assert!((cis_product(factor, factor) - expected).norm() < 1e-15);
    }
}
