//! Exact Fourier integrals of a Legendre series over a panel, a register of frequencies at a time.
//!
//! The integral of P_k(s) exp(iθs) over [-1, 1] is 2 i^k j_k(θ).

use crate::numerics::polynomials::legendre::{NODES, Parts, Row};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::trig::{Turns, VECTOR_PHASE_LIMIT, cis_product};
use crate::numerics::simd::{Lanes, MAX_LANES};
use crate::numerics::special::spherical_bessel::{UPWARD_FROM, sum_downward, sum_upward};
use num_complex::Complex64;
use pulp::Simd;
use twofloat::TwoFloat;

/// From this |θ| on, a series can stand for the amplitude beyond its panel: see [`Placement::beyond`].
pub(crate) const BEYOND_FROM: f64 = 48.0;

/// A register of frequencies.
#[derive(Clone, Copy)]
pub(crate) struct Frequencies<S: Simd> {
    pub(crate) omega: Lanes<S>,
    turns: Turns<S>,
    /// Bounds on |ω|.
    pub(crate) least: f64,
    pub(crate) most: f64,
}

impl<S: Simd> Frequencies<S> {
    #[inline(always)]
    pub(crate) fn new(omega: Lanes<S>) -> Self {
        let (simd, sizes) = (omega.simd, omega.abs().raw);
        Self::within(
            omega,
            [simd.reduce_min_f64s(sizes), simd.reduce_max_f64s(sizes)],
        )
    }

    /// Frequencies whose sizes are known to lie between two bounds.
    #[inline(always)]
    pub(crate) fn within(omega: Lanes<S>, [least, most]: [f64; 2]) -> Self {
        Self {
            omega,
            turns: Turns::new(omega),
            least,
            most,
        }
    }

    /// exp(iωx), from the exact product.
    #[inline(always)]
    pub(crate) fn cis(&self, x: TwoFloat) -> ComplexLanes<S> {
        if self.most * x.hi().abs() <= VECTOR_PHASE_LIMIT && self.most > f64::MIN_POSITIVE {
            let (sin, cos) = self.turns.sin_cos_of_sum(x.hi(), x.lo());
            return ComplexLanes::new(cos, sin);
        }
        let [re, im] = cis_one_by_one(self.omega.as_slice(), x);
        ComplexLanes::new(
            Lanes::load(self.omega.simd, &re),
            Lanes::load(self.omega.simd, &im),
        )
    }
}

#[inline(never)]
fn cis_one_by_one(omega: &[f64], x: TwoFloat) -> [[f64; MAX_LANES]; 2] {
    let mut parts = [[0.0; MAX_LANES]; 2];
    for (lane, &omega) in omega.iter().enumerate() {
        let value = cis_product(omega, x.hi()) * cis_product(omega, x.lo());
        (parts[0][lane], parts[1][lane]) = (value.re, value.im);
    }
    parts
}

/// Where a panel lies. It is held exactly, since at ω = 1e15 an ulp is a whole phase.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub(crate) centre: TwoFloat,
    pub(crate) half_width: TwoFloat,
}

impl Placement {
    #[inline(always)]
    pub(crate) fn new(low: f64, high: f64) -> Self {
        Self {
            centre: TwoFloat::new_add(0.5 * high, 0.5 * low),
            half_width: TwoFloat::new_sub(0.5 * high, 0.5 * low),
        }
    }

    /// [`integrals`](Self::integrals) of the real and the imaginary part of a series, or given a
    /// direction, [`beyond`](Self::beyond).
    #[inline(always)]
    pub(crate) fn of_parts<S: Simd>(
        &self,
        series: &Parts,
        length: usize,
        beyond: Option<f64>,
        at: &Frequencies<S>,
    ) -> [ComplexLanes<S>; 2] {
        let zero = ComplexLanes::splat(at.omega.simd, Complex64::ZERO);
        match (beyond, series.is_complex) {
            (None, false) => [self.integrals([&series.re], length, at)[0], zero],
            (None, true) => self.integrals([&series.re, &series.im], length, at),
            (Some(direction), false) => [self.beyond([&series.re], direction, at)[0], zero],
            (Some(direction), true) => self.beyond([&series.re, &series.im], direction, at),
        }
    }

    /// The integral of each real series times exp(iωx) over the panel. Terms from `length` on,
    /// which is even, are negligible.
    #[inline(always)]
    fn integrals<S: Simd, const P: usize>(
        &self,
        series: [&Row; P],
        length: usize,
        at: &Frequencies<S>,
    ) -> [ComplexLanes<S>; P] {
        let half_width = self.half_width.hi();
        let theta = at.omega * half_width;
        let mut sums = [ComplexLanes::new(theta, theta); P];
        let (any_small, any_large) = (
            at.least * half_width < UPWARD_FROM,
            at.most * half_width >= UPWARD_FROM,
        );
        if any_large {
            let (turn, inverse) = (at.cis(self.half_width), theta.constant(1.0) / theta);
            sums = sum_upward(
                leading(series, length),
                inverse,
                turn.re * inverse,
                turn.im * inverse,
            );
        }
        if any_small {
            let small = sum_downward(series, theta);
            for p in 0..P {
                sums[p] = ComplexLanes::if_less(theta.abs(), UPWARD_FROM, small[p], sums[p]);
            }
        }
        let shift = at.cis(self.centre).scale(2.0 * half_width);
        for sum in &mut sums {
            *sum = *sum * shift;
        }
        sums
    }

    /// The integrals over the panel and on to infinity, upward (`direction` 1) or downward (-1), of
    /// amplitudes that go on smoothly and decay. Integration by parts leaves only terms at the end
    /// where the range starts, and the series supplies every derivative there.
    #[inline(always)]
    fn beyond<S: Simd, const P: usize>(
        &self,
        series: [&Row; P],
        direction: f64,
        at: &Frequencies<S>,
    ) -> [ComplexLanes<S>; P] {
        let half_width = self.half_width.hi();
        let zero = at.omega.constant(0.0);
        let inverse = zero.constant(1.0) / (at.omega * half_width);
        // The integral is linear in cos θ and sin θ: keep their parts in exp(-i direction θ).
        let mut sums = sum_upward(leading(series, NODES), inverse, inverse, zero);
        let with_sine = sum_upward(leading(series, NODES), inverse, zero, inverse * direction);
        let shift = at
            .cis(self.centre - self.half_width * direction)
            .scale(half_width);
        for (sum, sine) in sums.iter_mut().zip(with_sine) {
            *sum = ComplexLanes::new(sum.re - sine.im, sum.im + sine.re) * shift;
        }
        sums
    }
}

#[inline(always)]
fn leading<const P: usize>(series: [&Row; P], length: usize) -> [&[f64]; P] {
    let mut slices: [&[f64]; P] = [&[]; P];
    for p in 0..P {
        slices[p] = &series[p][..length];
    }
    slices
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::numerics::polynomials::legendre::{TABLES, series_through};
    use crate::numerics::simd::dispatch;

    /// exp(-x) on [1, 4], and on to infinity.
    struct Decay(f64);

    impl pulp::WithSimd for Decay {
        type Output = [Complex64; 2];
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
            let series = series_through(simd, &TABLES.nodes.map(|s| (-2.5 - 1.5 * s).exp()));
            let (panel, at) = (
                Placement::new(1.0, 4.0),
                Frequencies::new(Lanes::splat(simd, self.0)),
            );
            [
                panel.integrals([&series], NODES, &at),
                panel.beyond([&series], 1.0, &at),
            ]
            .map(|[z]| Complex64::new(z.re.as_slice()[0], z.im.as_slice()[0]))
        }
    }

    #[test]
    fn every_path_matches_the_closed_form() {
        for omega in [0.0, 1e-300, 0.3, -6.66, 6.67, 12.0, -33.0, 1e5, 1e15, 1e40] {
            let tail = |x: f64| cis_product(omega, x) * (-x).exp() / Complex64::new(1.0, -omega);
            let scalar = Simd::vectorize(pulp::Scalar::new(), Decay(omega));
            for [panel, beyond] in [scalar, dispatch(Decay(omega))] {
                let tolerance = 1e-14 * tail(1.0).norm();
                assert!(
                    (panel - tail(1.0) + tail(4.0)).norm() < tolerance,
                    "omega = {omega}"
                );
                assert!(omega.abs() * 1.5 < BEYOND_FROM || (beyond - tail(1.0)).norm() < tolerance);
            }
        }
    }
}
