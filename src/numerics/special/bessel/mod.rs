//! J of one real order, or j of one whole order, at a row of arguments at a time.
//!
//! Call either B(t). *Near* 0, which reaches past the turning point t = ν, it is computed as it is.
//! *Far* out it is the real part of `far_factor` t^-`decay` (P + iQ) exp(it), where P + iQ is smooth.
//! No crate gives that smooth part without the rounding of t, or many arguments at a time.
//!
//! | File | Job |
//! |---|---|
//! | `series` | The series at 0 and at infinity |
//! | `recurrence` | The recurrence in the order, between them |

mod recurrence;
mod series;
#[cfg(test)]
mod tests;

pub(crate) use series::{POWER_TERMS, PowerSeries};

use crate::common::bessel::Bessel;
use crate::numerics::simd::angle::cis_lanes;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::trig::cis_product;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};
use recurrence::Recurrence;
use series::{ASYMPTOTIC_FROM, AsymptoticSeries, REGISTERS, load, store};
use std::f64::consts::{FRAC_2_PI, FRAC_2_SQRT_PI, FRAC_PI_2, TAU};
use twofloat::TwoFloat;

/// The length of a row, which is whole blocks of registers on every instruction set.
const ROW: usize = REGISTERS * MAX_LANES;

#[derive(Clone)]
pub(crate) struct BesselFunction {
    /// The order of J. That of j is a half less.
    pub(crate) nu: f64,
    is_spherical: bool,
    pub(crate) series: PowerSeries,
    asymptotic: AsymptoticSeries,
    recurrence: Recurrence,
    /// Where far begins, past the turning point.
    pub(crate) far_from: f64,
    pub(crate) far_factor: Complex64,
    /// A bound on |J|, for an order that is not negative.
    peak: f64,
}

/// How to compute P + iQ from some t on.
#[derive(Clone, Copy)]
pub(crate) struct FarPlan {
    pairs: usize,
    is_direct: bool,
}

impl BesselFunction {
    /// `kind` has been checked.
    pub(crate) fn new(kind: Bessel) -> Self {
        let (nu, is_spherical, size) = match kind {
            Bessel::J(order) => (order, false, FRAC_2_PI.sqrt()),
            Bessel::Spherical(order) => (f64::from(order) + 0.5, true, 1.0),
        };
        // For half a whole number, Hankel's series ends, and so holds at any t.
        let least_far = if (nu + 0.5).fract() == 0.0 {
            1.0
        } else {
            ASYMPTOTIC_FROM
        };
        // exp(-i (ν + 1/2) π/2), with the whole quarter turns exact.
        let whole = (nu + 0.5).round();
        let quarters = Complex64::I.powu((-whole).rem_euclid(4.0) as u32);
        Self {
            nu,
            is_spherical,
            series: PowerSeries::new(nu, is_spherical),
            asymptotic: AsymptoticSeries::new(nu),
            recurrence: Recurrence::new(nu),
            far_from: (nu + 2.0 * nu.cbrt()).max(least_far),
            far_factor: quarters * Complex64::from_polar(size, (whole - 0.5 - nu) * FRAC_PI_2),
            // Landau's bound (DLMF 10.14.2 is weaker).
            peak: (0.675 / nu.abs().cbrt()).min(1.0),
        }
    }

    /// The error of a value, relative to the envelope. A rounding of t moves the phase by ν ulps.
    pub(crate) fn precision(&self) -> f64 {
        (16.0 + self.nu.abs()) * f64::EPSILON
    }

    /// t^-`decay` from 1/t, with `decay` a half for J and 1 for j.
    #[inline(always)]
    pub(crate) fn decayed<S: Simd>(&self, inverse: Lanes<S>) -> Lanes<S> {
        if self.is_spherical {
            inverse
        } else {
            inverse.sqrt()
        }
    }

    /// The phase of P + iQ, for far t, less a constant. It falls from about 0.57 ν to 0.
    pub(crate) fn far_phase(&self, t: f64) -> f64 {
        let sine = (self.nu / t).min(1.0);
        self.nu * (sine.asin() - sine / (1.0 + (1.0 - sine * sine).sqrt()))
    }

    /// A bound on |B(t)| that does not oscillate, and is within a small factor of its peaks.
    pub(crate) fn envelope(&self, t: f64) -> f64 {
        self.bound(t, t)
    }

    /// A bound on |B| from `low` to `high`.
    pub(crate) fn bound(&self, low: f64, high: f64) -> f64 {
        let nu = self.nu;
        // This bounds the modulus of H (Watson 13.74).
        let modulus = |t: f64| {
            let sine = if nu.abs() <= 0.5 { 0.0 } else { nu / t };
            (FRAC_2_PI / (t * (1.0 - sine * sine).max(0.0).sqrt())).sqrt()
        };
        if nu < 0.0 {
            // J[ν] = 2 (ν + 1) J[ν + 1] / t - J[ν + 2], and the last two orders are positive.
            return match low >= ASYMPTOTIC_FROM {
                true => modulus(low),
                false => (self.series.leading(low) + 0.6 * high.min(1.0)).min(modulus(low)),
            };
        }
        // B rises all the way to the turning point.
        let t = nu.max(low).min(high);
        let of_j = if t >= nu {
            modulus(t)
        } else if t <= self.series.limit && t * t <= 4.0 * nu {
            return self.series.leading(t).min(1.0);
        } else {
            // Watson 8.5 (9).
            let root = (1.0 - (t / nu).powi(2)).sqrt();
            (nu * ((t / (nu + nu * root)).ln() + root)).exp() / (TAU * nu * root).sqrt()
        };
        match self.is_spherical {
            true => (of_j.min(self.peak) * (FRAC_PI_2 / t).sqrt()).min(1.0),
            false => of_j.min(self.peak),
        }
    }

    /// B at near arguments, up to `most`. If that is past the power series' limit, none may be under
    /// a sixteenth of the limit.
    #[inline(always)]
    pub(crate) fn near_row<S: Simd>(&self, simd: S, t: &[f64], most: f64, values: &mut [f64]) {
        let (series, length) = (&self.series, REGISTERS * Lanes::<S>::COUNT);
        let blocks = t.chunks_exact(length).zip(values.chunks_exact_mut(length));
        if most <= series.limit {
            let leading = series.leading(most);
            for (t, values) in blocks {
                let mut block = load(simd, t);
                for r in 0..REGISTERS {
                    let mut value = (block[r] * block[r]).polynomial(&series.terms) * leading;
                    if series.power != 0.0 && most > 0.0 {
                        value = value * ((block[r] / most).ln() * series.power).exp();
                    }
                    block[r] = value;
                }
                store(block, values);
            }
            return;
        }
        let (start, fraction) = (self.recurrence.start_for(most), self.recurrence.fraction);
        for (t, values) in blocks {
            let t = load(simd, t);
            let mut block = self.recurrence.downward(start, t);
            for r in 0..REGISTERS {
                if self.is_spherical {
                    // sqrt(t / 2) times sqrt(π / 2t).
                    block[r] = block[r] * (1.0 / FRAC_2_SQRT_PI);
                } else if fraction != 0.0 {
                    block[r] = block[r] * ((t[r] * 0.5).ln_normal() * fraction).exp();
                }
            }
            store(block, values);
        }
    }

    pub(crate) fn far_plan(&self, least: f64) -> FarPlan {
        // The terms of Hankel's series first grow, to about exp(ν² / 2t).
        let is_direct = self.nu * self.nu <= 4.0 * least;
        FarPlan {
            pairs: match is_direct {
                true => self.asymptotic.pairs_from(least),
                false => self.recurrence.pairs_from(least),
            },
            is_direct,
        }
    }

    /// P and Q at far arguments, from their reciprocals: `inverse` times `scale`.
    #[inline(always)]
    pub(crate) fn far_row<S: Simd>(
        &self,
        simd: S,
        plan: FarPlan,
        inverse: &[f64],
        scale: f64,
    ) -> [[f64; ROW]; 2] {
        let mut parts = [[0.0; ROW]; 2];
        self.fill_far(simd, plan, inverse, scale, &mut parts);
        parts
    }

    /// The same, in place.
    #[inline(always)]
    pub(crate) fn fill_far<S: Simd>(
        &self,
        simd: S,
        plan: FarPlan,
        inverse: &[f64],
        scale: f64,
        parts: &mut [[f64; ROW]; 2],
    ) {
        let length = REGISTERS * Lanes::<S>::COUNT;
        for (index, inverse) in inverse.chunks_exact(length).enumerate() {
            let mut inverse = load(simd, inverse);
            for r in 0..REGISTERS {
                inverse[r] = inverse[r] * scale;
            }
            let [p, q] = match plan.is_direct {
                true => self.asymptotic.sum(plan.pairs, inverse),
                false => self.recurrence.amplitude(plan.pairs, inverse),
            };
            store(p, &mut parts[0][index * length..]);
            store(q, &mut parts[1][index * length..]);
        }
    }

    /// B(ω x), with its phase from the exact product.
    pub(crate) fn at(&self, omega: f64, x: impl Into<TwoFloat>) -> f64 {
        let (x, series) = (x.into(), &self.series);
        let t = omega * x.hi();
        if t <= series.limit {
            let horner = |sum: f64, term: &f64| sum * (t * t) + term;
            return series.leading(t) * series.terms.iter().rev().fold(0.0, horner);
        }
        dispatch(Values {
            bessel: self,
            omega,
            origin: x.lo(),
            x: &[x.hi(); ROW],
            is_one_block: true,
        })[0]
    }

    /// The same at `origin` plus each of `x`, which rise or fall.
    pub(crate) fn row(&self, omega: f64, origin: f64, x: &[f64; ROW]) -> [f64; ROW] {
        dispatch(Values {
            bessel: self,
            omega,
            origin,
            x,
            is_one_block: false,
        })
    }
}

/// B at any arguments. Each method runs if it is needed at all, with the others' arguments moved into its range.
struct Values<'a> {
    bessel: &'a BesselFunction,
    omega: f64,
    origin: f64,
    x: &'a [f64; ROW],
    /// Only the first value is wanted.
    is_one_block: bool,
}

impl WithSimd for Values<'_> {
    type Output = [f64; ROW];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> [f64; ROW] {
        let (bessel, omega, count) = (self.bessel, self.omega, Lanes::<S>::COUNT);
        let length = if self.is_one_block {
            REGISTERS * count
        } else {
            ROW
        };
        let t = self.x.map(|x| omega * (self.origin + x));
        let (limit, far_from) = (
            bessel.series.limit,
            bessel.far_from.max(bessel.series.limit),
        );
        let (least, most) = (t[0].min(t[ROW - 1]), t[0].max(t[ROW - 1]));
        let (mut values, mut found) = ([0.0; ROW], [0.0; ROW]);
        if most >= far_from && least.is_finite() {
            let inverse = t.map(|t| 1.0 / t.max(far_from));
            let plan = bessel.far_plan(least.max(far_from));
            let [p, q] = bessel.far_row(simd, plan, &inverse[..length], 1.0);
            let factor = match self.origin == 0.0 {
                true => bessel.far_factor,
                false => bessel.far_factor * cis_product(omega, self.origin),
            };
            let largest = self.x[0].abs().max(self.x[ROW - 1].abs());
            for j in (0..length).step_by(count) {
                let [x, p, q, inverse] = [&self.x[j..], &p[j..], &q[j..], &inverse[j..]];
                let turn = cis_lanes(Lanes::load(simd, x), omega, largest);
                let amplitude = ComplexLanes::new(Lanes::load(simd, p), Lanes::load(simd, q));
                let whole = amplitude * turn * ComplexLanes::splat(simd, factor);
                (whole.re * bessel.decayed(Lanes::load(simd, inverse))).store(&mut values[j..]);
            }
        }
        for [from, to] in [[limit, far_from], [0.0, limit]] {
            if least <= to && most >= from {
                let moved = t.map(|t| t.clamp(from, to));
                bessel.near_row(simd, &moved[..length], most.min(to), &mut found);
                for j in 0..length {
                    values[j] = if t[j] <= to { found[j] } else { values[j] };
                }
            }
        }
        values
    }
}
