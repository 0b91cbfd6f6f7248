//! The two series of a Bessel function: in powers of t near 0, and of 1/t far out (DLMF 10.2.2, 10.17.5).

use crate::numerics::simd::Lanes;
use pulp::Simd;
use std::f64::consts::{FRAC_PI_2, PI};

/// Enough for rounding accuracy up to [`PowerSeries::limit`].
pub(crate) const POWER_TERMS: usize = 20;
/// From here on, Hankel's series of a low order has a term under rounding.
pub(super) const ASYMPTOTIC_FROM: f64 = 18.0;
/// The least term at [`ASYMPTOTIC_FROM`] comes before this one.
const ASYMPTOTIC_TERMS: usize = 40;

/// Independent registers that a loop carries, to keep both multipliers busy.
pub(super) const REGISTERS: usize = 4;
pub(super) type Block<S> = [Lanes<S>; REGISTERS];

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, from: &[f64]) -> Block<S> {
    let mut block = [Lanes::splat(simd, 0.0); REGISTERS];
    for r in 0..REGISTERS {
        block[r] = Lanes::load(simd, &from[r * Lanes::<S>::COUNT..]);
    }
    block
}

#[inline(always)]
pub(super) fn store<S: Simd>(block: Block<S>, to: &mut [f64]) {
    for r in 0..REGISTERS {
        block[r].store(&mut to[r * Lanes::<S>::COUNT..]);
    }
}

/// B(t) = leading(t) × Σ terms[m] t^2m.
#[derive(Clone)]
pub(crate) struct PowerSeries {
    /// The leading term is a multiple of this power of t.
    pub(crate) power: f64,
    pub(crate) terms: [f64; POWER_TERMS],
    /// Up to this t, cancellation costs little more than a digit.
    pub(crate) limit: f64,
    /// The leading term at t = 2, and its logarithm, which cannot underflow.
    at_two: f64,
    log_at_two: f64,
}

impl PowerSeries {
    /// For J of order `nu`, or for that times sqrt(π / 2t).
    pub(super) fn new(nu: f64, is_spherical: bool) -> Self {
        let mut terms = [1.0; POWER_TERMS];
        for m in 1..POWER_TERMS {
            terms[m] = terms[m - 1] * (-0.25 / (m as f64 * (m as f64 + nu)));
        }
        let (power, factor) = match is_spherical {
            true => (nu - 0.5, FRAC_PI_2 / PI.sqrt()),
            false => (nu, 1.0),
        };
        Self {
            power,
            terms,
            limit: (4.5 * 4.5 + 4.0 * nu.max(0.0)).sqrt(),
            at_two: match power == 0.0 {
                true => 1.0,
                false => factor / libm::tgamma(nu + 1.0),
            },
            log_at_two: factor.ln() - libm::lgamma(nu + 1.0),
        }
    }

    pub(crate) fn leading(&self, t: f64) -> f64 {
        // Above this order the factorial or the power may overflow, though their ratio does not.
        const LOGARITHMS_FROM: f64 = 150.0;
        if self.power == 0.0 {
            1.0
        } else if self.power < LOGARITHMS_FROM {
            (0.5 * t).powf(self.power) * self.at_two
        } else {
            (self.power * (0.5 * t).ln() + self.log_at_two).exp()
        }
    }
}

/// P + iQ = H(t) / (sqrt(2 / πt) exp(i (t - νπ/2 - π/4))), as a series in 1/t.
#[derive(Clone)]
pub(super) struct AsymptoticSeries {
    /// Even terms belong to P and odd ones to Q. Each carries the sign of i^k.
    terms: [f64; ASYMPTOTIC_TERMS],
}

impl AsymptoticSeries {
    pub(super) fn new(nu: f64) -> Self {
        let mut terms = [1.0; ASYMPTOTIC_TERMS];
        for k in 1..ASYMPTOTIC_TERMS {
            let (half, sign) = (k as f64 - 0.5, if k % 2 == 0 { -0.5 } else { 0.5 });
            terms[k] = terms[k - 1] * ((nu - half) * (nu + half) * sign / k as f64);
        }
        Self { terms }
    }

    /// How many pairs of terms count from `least` on.
    pub(super) fn pairs_from(&self, least: f64) -> usize {
        let (per_square, mut power) = (1.0 / (least * least), 1.0);
        for pair in 1..ASYMPTOTIC_TERMS / 2 {
            power *= per_square;
            if self.terms[2 * pair].abs() * power < f64::EPSILON / 4.0 {
                return pair;
            }
        }
        ASYMPTOTIC_TERMS / 2
    }

    #[inline(always)]
    pub(super) fn sum<S: Simd>(&self, pairs: usize, inverse: Block<S>) -> [Block<S>; 2] {
        let mut square = inverse;
        let mut p = [inverse[0].constant(self.terms[2 * pairs - 2]); REGISTERS];
        let mut q = [inverse[0].constant(self.terms[2 * pairs - 1]); REGISTERS];
        for r in 0..REGISTERS {
            square[r] = inverse[r] * inverse[r];
        }
        for pair in self.terms[..2 * pairs - 2].chunks_exact(2).rev() {
            for r in 0..REGISTERS {
                p[r] = p[r].mul_add(square[r], pair[0]);
                q[r] = q[r].mul_add(square[r], pair[1]);
            }
        }
        for r in 0..REGISTERS {
            q[r] = q[r] * inverse[r];
        }
        [p, q]
    }
}
