//! Integrals over a stretch on which Gauss's rule resolves the Bessel function itself.

use super::stretch::{Ends, Stretch};
use crate::numerics::polynomials::legendre::{NODES, Parts, Row, TABLES, series_through};
use crate::numerics::simd::{Lanes, dispatch};
use crate::numerics::special::bessel::{BesselFunction, POWER_TERMS};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

/// The values times the weights of Gauss's rule.
#[inline(always)]
fn weighted(stretch: &Stretch) -> Parts {
    let (mut parts, half_width) = (stretch.values, 0.5 * stretch.ends.width());
    for (j, weight) in TABLES.weights.iter().enumerate() {
        parts.re[j] *= weight * half_width;
        parts.im[j] *= weight * half_width;
    }
    parts
}

#[inline(always)]
fn dot<S: Simd>(simd: S, parts: &Parts, row: &Row) -> Complex64 {
    let [mut re, mut im] = [Lanes::splat(simd, 0.0); 2];
    for j in (0..NODES).step_by(Lanes::<S>::COUNT) {
        let factor = Lanes::load(simd, &row[j..]);
        re = factor.mul_add(Lanes::load(simd, &parts.re[j..]), re);
        im = factor.mul_add(Lanes::load(simd, &parts.im[j..]), im);
    }
    Complex64::new(re.sum(), im.sum())
}

/// Gives `take` the index of each frequency, and the integral there.
pub(crate) fn near_integrals(
    bessel: &BesselFunction,
    stretch: &Stretch,
    omega: &[f64],
    take: &mut dyn FnMut(usize, Complex64),
) {
    struct Near<'a>(
        &'a BesselFunction,
        &'a Stretch,
        &'a [f64],
        &'a mut dyn FnMut(usize, Complex64),
    );
    impl WithSimd for Near<'_> {
        type Output = ();
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) {
            let Self(bessel, stretch, omega, take) = self;
            let (x, weighted) = (stretch.ends.nodes(), weighted(stretch));
            let (mut t, mut kernel) = ([0.0; NODES], [0.0; NODES]);
            for (index, &omega) in omega.iter().enumerate() {
                for j in 0..NODES {
                    t[j] = omega * x[j];
                }
                bessel.near_row(simd, &t, t[NODES - 1], &mut kernel);
                take(index, dot(simd, &weighted, &kernel));
            }
        }
    }
    dispatch(Near(bessel, stretch, omega, take));
}

/// The integrals of f times each term of B's power series, at one frequency. At r times that
/// frequency, term m is multiplied by r^(power + 2m).
pub(crate) type Moments = [Complex64; POWER_TERMS];

pub(crate) fn moments(bessel: &BesselFunction, stretch: &Stretch, omega: f64) -> Moments {
    struct Powers<'a>(&'a Stretch, f64);
    impl WithSimd for Powers<'_> {
        /// The integrals of f (x / high)^(power + 2m).
        type Output = Moments;
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> Moments {
            let Self(stretch, power) = self;
            if stretch.ends.low() == 0.0 {
                let values = &stretch.values;
                let series = [
                    series_through(simd, &values.re),
                    series_through(simd, &values.im),
                ];
                return from_zero(&series, stretch.ends, power);
            }
            let (weighted, high) = (weighted(stretch), stretch.ends.high());
            let (mut square, mut row) = (stretch.ends.nodes(), [1.0; NODES]);
            for j in (0..NODES).step_by(Lanes::<S>::COUNT) {
                let share = Lanes::load(simd, &square[j..]) / high;
                (share * share).store(&mut square[j..]);
                if power != 0.0 {
                    (share.ln_normal() * power).exp().store(&mut row[j..]);
                }
            }
            let mut moments = [Complex64::ZERO; POWER_TERMS];
            for moment in &mut moments {
                *moment = dot(simd, &weighted, &row);
                for j in 0..NODES {
                    row[j] *= square[j];
                }
            }
            moments
        }
    }
    let (series, t) = (&bessel.series, omega * stretch.ends.high());
    let mut moments = dispatch(Powers(stretch, series.power));
    let mut factor = series.leading(t);
    for (moment, term) in moments.iter_mut().zip(series.terms) {
        *moment *= factor * term;
        factor *= t * t;
    }
    moments
}

/// The integral of P_k(2s - 1) s^μ over [0, 1] is μ (μ - 1) ... (μ - k + 1) / ((μ + 1) ... (μ + k + 1)).
#[inline(always)]
fn from_zero([re, im]: &[Row; 2], ends: Ends, power: f64) -> Moments {
    let mut sums = [[0.0; POWER_TERMS]; 2];
    let mut integrals = [ends.high(); POWER_TERMS];
    for k in 0..NODES {
        for m in 0..POWER_TERMS {
            let mu = power + (2 * m) as f64;
            integrals[m] /= mu + (k + 1) as f64;
            sums[0][m] += integrals[m] * re[k];
            sums[1][m] += integrals[m] * im[k];
            integrals[m] *= mu - k as f64;
        }
    }
    std::array::from_fn(|m| Complex64::new(sums[0][m], sums[1][m]))
}
