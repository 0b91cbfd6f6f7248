//! Spherical Bessel functions, which are the moments of the Legendre polynomials:
//! the integral of P_k(x) exp(iθx) over [-1, 1] is 2 i^k j_k(θ).
//!
//! Their recurrence is stable upward as far as k = |θ|, and downward beyond. The sums over k run
//! inside it, a register of θ at a time, so that no moment is stored.

use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES};
use num_complex::Complex64;
use pulp::Simd;

/// The length of a series in [`sum_downward`].
const TERMS: usize = 32;

/// From this |θ| on, a sum runs upward. Past k = θ it amplifies rounding, by up to 4e10,
/// but the terms of a resolved series fall faster than that.
pub(crate) const UPWARD_FROM: f64 = 10.0;

/// Terms of the power series that starts the downward recurrence, enough up to [`UPWARD_FROM`].
const START_TERMS: usize = 17;

/// The series in θ² of J_k = j_k(θ) (2k + 1)!! / θ^k, which is 1 at θ = 0.
const fn scaled_bessel_series(k: usize) -> [f64; START_TERMS] {
    let mut terms = [1.0; START_TERMS];
    let mut n = 1;
    while n < START_TERMS {
        terms[n] = -terms[n - 1] / (2 * n * (2 * k + 2 * n + 1)) as f64;
        n += 1;
    }
    terms
}

/// For each k: the sign of i^k over (2k + 1)!!, and the factor in J_(k-1) = J_k + factor θ² J_(k+1).
const DOWNWARD: [(f64, f64); TERMS + 1] = {
    let mut table = [(1.0, 0.0); TERMS + 1];
    let (mut k, mut double_factorial) = (0, 1.0);
    while k <= TERMS {
        let odd = (2 * k + 1) as f64;
        double_factorial *= odd;
        table[k] = (
            if k % 4 < 2 { 1.0 } else { -1.0 } / double_factorial,
            -1.0 / (odd * (odd + 2.0)),
        );
        k += 1;
    }
    table
};

/// The recurrence upward, two orders at a step. Its values carry the sign of i^k.
struct Upward<S: Simd> {
    inverse_theta: Lanes<S>,
    /// 2k + 1, for the k of `even`.
    factor: Lanes<S>,
    /// Orders k - 1 and k.
    odd: Lanes<S>,
    even: Lanes<S>,
}

impl<S: Simd> Upward<S> {
    /// Starts from j_(-1) = cos θ / θ and j_0 = sin θ / θ.
    #[inline(always)]
    fn new(inverse_theta: Lanes<S>, below: Lanes<S>, first: Lanes<S>) -> Self {
        Self {
            inverse_theta,
            factor: first.constant(1.0),
            odd: -below,
            even: first,
        }
    }

    /// The next even order, and the odd one after it.
    #[inline(always)]
    fn next_pair(&mut self) -> [Lanes<S>; 2] {
        self.odd = (self.inverse_theta * self.factor).mul_add(self.even, self.odd);
        let pair = [self.even, self.odd];
        self.even = (-self.inverse_theta * (self.factor + 2.0)).mul_add(self.odd, self.even);
        self.factor += 4.0;
        pair
    }
}

/// Σ c_k i^k j_k(θ) for each series, from j_(-1) and j_0. Lengths are even.
#[inline(always)]
pub(crate) fn sum_upward<S: Simd, const P: usize>(
    series: [&[f64]; P],
    inverse_theta: Lanes<S>,
    below: Lanes<S>,
    first: Lanes<S>,
) -> [ComplexLanes<S>; P] {
    let zero = inverse_theta.constant(0.0);
    let mut sums = [ComplexLanes::new(zero, zero); P];
    let mut orders = Upward::new(inverse_theta, below, first);
    for pair in 0..series[0].len() / 2 {
        let [even, odd] = orders.next_pair();
        for p in 0..P {
            sums[p].re = even.mul_add(series[p][2 * pair], sums[p].re);
            sums[p].im = odd.mul_add(series[p][2 * pair + 1], sums[p].im);
        }
    }
    sums
}

/// Sets row k of `moments` to the part of i^k j_k(θ) that is not zero, given `turn` = exp(iθ).
#[inline(always)]
pub(crate) fn fill_upward<S: Simd>(
    theta: Lanes<S>,
    turn: ComplexLanes<S>,
    moments: &mut [[f64; MAX_LANES]],
) {
    let inverse = theta.constant(1.0) / theta;
    let mut orders = Upward::new(inverse, turn.re * inverse, turn.im * inverse);
    for pair in moments.chunks_exact_mut(2) {
        let [even, odd] = orders.next_pair();
        even.store(&mut pair[0]);
        odd.store(&mut pair[1]);
    }
}

/// The sums of [`sum_upward`] for small θ, zero included, with no division.
#[inline(always)]
pub(crate) fn sum_downward<S: Simd, const P: usize>(
    series: [&[f64; TERMS]; P],
    theta: Lanes<S>,
) -> [ComplexLanes<S>; P] {
    const STARTS: [[f64; START_TERMS]; 2] =
        [scaled_bessel_series(TERMS), scaled_bessel_series(TERMS + 1)];
    let (square, zero) = (theta * theta, theta.constant(0.0));
    let (mut even, mut odd) = (square.polynomial(&STARTS[0]), square.polynomial(&STARTS[1]));
    let mut sums = [ComplexLanes::new(zero, zero); P];
    for pair in (0..TERMS / 2).rev() {
        let k = 2 * pair;
        odd = (square * DOWNWARD[k + 2].1).mul_add(odd, even);
        even = (square * DOWNWARD[k + 1].1).mul_add(even, odd);
        for p in 0..P {
            sums[p].re = sums[p]
                .re
                .mul_add(square, even * DOWNWARD[k].0 * series[p][k]);
            sums[p].im = sums[p]
                .im
                .mul_add(square, odd * DOWNWARD[k + 1].0 * series[p][k + 1]);
        }
    }
    for sum in &mut sums {
        sum.im = sum.im * theta;
    }
    sums
}

/// Sets `values[k]` to j_k(θ), for any finite θ.
pub(crate) fn spherical_bessel(theta: f64, values: &mut [f64]) {
    spherical_bessel_with(theta, Complex64::cis(theta), values);
}

/// The same, given `turn` = exp(iθ), which may be known better than θ is.
pub(crate) fn spherical_bessel_with(theta: f64, turn: Complex64, values: &mut [f64]) {
    let Some(first) = values.first_mut() else {
        return;
    };
    *first = if theta == 0.0 { 1.0 } else { turn.im / theta };
    let upward = (theta.abs() as usize).min(values.len() - 1);
    if upward > 0 {
        let [inverse, below, first] =
            [1.0, turn.re, turn.im].map(|top| Lanes::splat(pulp::Scalar::new(), top / theta));
        let mut orders = Upward::new(inverse, below, first);
        for (pair, sign) in values[..=upward]
            .chunks_mut(2)
            .zip([1.0, -1.0].iter().cycle())
        {
            for (value, signed) in pair.iter_mut().zip(orders.next_pair()) {
                *value = sign * signed.raw;
            }
        }
    }
    if upward + 1 == values.len() {
        return;
    }
    // Far enough above the last order that the arbitrary starting ratio is forgotten.
    let start = values.len() + 16 + (8.0 * theta.abs().cbrt()) as usize;
    let mut ratio = 0.0;
    for k in (upward + 1..=start).rev() {
        ratio = theta / ((2 * k + 1) as f64 - theta * ratio);
        if let Some(value) = values.get_mut(k) {
            *value = ratio;
        }
    }
    for k in upward + 1..values.len() {
        values[k] *= values[k - 1];
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn expands_a_plane_wave() {
        // At x = 1, exp(iθx) = Σ (2k + 1) i^k j_k(θ) P_k(x).
        for theta in [
            0.0,
            1e-200,
            -0.3,
            1.0,
            std::f64::consts::PI,
            17.5,
            -60.0_f64,
        ] {
            let mut j = [0.0; 130];
            super::spherical_bessel(theta, &mut j);
            let term = |k: usize| crate::Complex64::I.powu(k as u32) * (2 * k + 1) as f64 * j[k];
            let sum: crate::Complex64 = (0..j.len()).map(term).sum();
            assert!(
                (sum - crate::Complex64::cis(theta)).norm() < 2e-14,
                "theta = {theta}"
            );
        }
    }
}
