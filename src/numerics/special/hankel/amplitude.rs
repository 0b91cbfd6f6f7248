//! The slowly varying amplitudes of the Hankel functions, as polynomials in 1/x on octaves of x.
//!
//! They are fitted to Hankel's integral, whose small excess over 1 is summed without cancellation.

use super::SERIES_END;
use crate::numerics::simd::Lanes;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use num_complex::Complex64;
use pulp::Simd;
use std::f64::consts::{FRAC_2_SQRT_PI, PI};

/// The last piece, from x = 32, reaches to infinity.
const PIECES: usize = 6;
/// Enough Chebyshev nodes for the hardest piece.
const FIT_NODES: usize = 26;
/// Chebyshev coefficients of an amplitude of size 1 are dropped under this size.
const NEGLIGIBLE: f64 = 4e-17;

/// A polynomial for each of the orders 0 and 1, constant terms first.
pub(super) type Pair = Vec<[Complex64; 2]>;

#[inline(always)]
pub(super) fn evaluate<S: Simd, const N: usize>(pair: &Pair, x: Lanes<S>) -> [ComplexLanes<S>; N] {
    let mut sums = [ComplexLanes::splat(x.simd, Complex64::ZERO); N];
    for term in pair.iter().rev() {
        for n in 0..N {
            sums[n] = sums[n].scale_add(x, ComplexLanes::splat(x.simd, term[n]));
        }
    }
    sums
}

/// The amplitudes M_n(z) - 1, where M_n is the mean of (1 + is/2z)^(n - 1/2) under the weight
/// exp(-s) s^(n - 1/2), by the trapezoid rule in v along the ray s = v² exp(i `tilt`).
fn hankel_integral(tilt: f64) -> impl Fn(Complex64) -> [Complex64; 2] {
    // The branch point stays 0.54 from the real v axis, so the error is exp(-2π 0.54 / STEP).
    const STEP: f64 = 0.078_125;
    // The weight is under 1e-18 at the last node.
    const NODES: u32 = 104;
    let rule: Vec<_> = (1..=NODES)
        .map(|j| Complex64::from_polar((f64::from(j) * STEP).powi(2), tilt))
        .map(|s| {
            (
                s,
                (Complex64::new(0.0, 0.5 * tilt) - s).exp() * (FRAC_2_SQRT_PI * STEP),
            )
        })
        .collect();
    move |z| {
        let slope = Complex64::new(0.0, 0.5) / z;
        rule.iter()
            .rev()
            .fold([Complex64::ZERO; 2], |sums, &(s, weight)| {
                let root = square_root(1.0 + slope * s);
                let excess = weight * slope * s / (1.0 + root);
                [sums[0] - excess / root, sums[1] + 2.0 * s * excess]
            })
    }
}

/// The principal root away from the negative axis, without the trigonometry of `Complex64::sqrt`.
fn square_root(z: Complex64) -> Complex64 {
    let re = (0.5 * (z.norm_sqr().sqrt() + z.re)).sqrt();
    Complex64::new(re, 0.5 * z.im / re)
}

/// The polynomials that interpolate `f` on [-1, 1].
fn fit(f: impl Fn(f64) -> [Complex64; 2]) -> Pair {
    let cosine = |multiple: usize| {
        let turn = multiple % (4 * FIT_NODES);
        let from_zero = FIT_NODES as f64 - turn.min(4 * FIT_NODES - turn) as f64;
        (PI * from_zero / (2 * FIT_NODES) as f64).sin()
    };
    let values: [_; FIT_NODES] = std::array::from_fn(|j| f(cosine(2 * j + 1)));
    let coefficient = |degree: usize, n: usize| {
        let terms = (0..FIT_NODES).map(|j| values[j][n] * cosine(degree * (2 * j + 1)));
        terms.sum::<Complex64>() * if degree == 0 { 1.0 } else { 2.0 } / FIT_NODES as f64
    };
    let mut powers = Pair::new();
    // The monomial coefficients of T_(degree - 1) and T_degree.
    let (mut previous, mut current) = ([0.0; FIT_NODES], [0.0; FIT_NODES]);
    (previous[1], current[0]) = (1.0, 1.0);
    for degree in 0..FIT_NODES {
        let term = [coefficient(degree, 0), coefficient(degree, 1)];
        if term[0].norm().max(term[1].norm()) < NEGLIGIBLE {
            break;
        }
        powers.push([Complex64::ZERO; 2]);
        for (power, factor) in powers.iter_mut().zip(current) {
            *power = [power[0] + term[0] * factor, power[1] + term[1] * factor];
        }
        let doubled = |j: usize| j.checked_sub(1).map_or(0.0, |j| 2.0 * current[j]);
        (previous, current) = (current, std::array::from_fn(|j| doubled(j) - previous[j]));
    }
    powers
}

/// The amplitude of one kind of Hankel function along a ray, from x = `SERIES_END` on.
#[derive(Debug, Clone)]
pub(super) struct Amplitude([Pair; PIECES]);

impl Amplitude {
    /// Where a piece starts and ends, and the slope and offset that take 1/x on it to [-1, 1].
    #[inline(always)]
    fn piece(index: usize) -> (f64, f64, f64, f64) {
        let start = SERIES_END * f64::from(1 << index);
        match index + 1 {
            PIECES => (start, f64::INFINITY, 2.0 * start, -1.0),
            _ => (start, 2.0 * start, 4.0 * start, -3.0),
        }
    }

    /// `factors` times M_n(x `direction`).
    pub(super) fn new(direction: Complex64, tilt: f64, factors: [Complex64; 2]) -> Self {
        let excess = hankel_integral(tilt);
        Self(std::array::from_fn(|index| {
            let (_, _, slope, offset) = Self::piece(index);
            let mut pair = fit(|y| excess(direction * (slope / (y - offset))));
            pair[0] = pair[0].map(|constant| constant + 1.0);
            for term in &mut pair {
                *term = [term[0] * factors[0], term[1] * factors[1]];
            }
            pair
        }))
    }

    #[inline(always)]
    pub(super) fn at<S: Simd, const N: usize>(&self, x: &Argument<S>) -> [ComplexLanes<S>; N] {
        let mut all = [ComplexLanes::splat(x.size.simd, Complex64::ZERO); N];
        for (index, pair) in self.0.iter().enumerate() {
            let (start, end, slope, offset) = Self::piece(index);
            if !(x.most < start || x.least >= end) {
                let values = evaluate::<S, N>(pair, x.inverse.mul_add(slope, offset));
                for n in 0..N {
                    all[n] = ComplexLanes::if_less(x.size, start, all[n], values[n]);
                }
            }
        }
        all
    }
}

/// x = |k| r, with its range over the lanes, which says what formulas are needed.
pub(super) struct Argument<S: Simd> {
    pub(super) size: Lanes<S>,
    pub(super) inverse: Lanes<S>,
    pub(super) least: f64,
    pub(super) most: f64,
}
