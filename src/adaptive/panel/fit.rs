//! How well a polynomial through a panel's samples stands for the function.
//!
//! The evidence is the tail of the Legendre series, and a further sample at each edge. The edge
//! samples cover the gaps outside the outermost nodes, where a jump or a boundary layer could hide.

use crate::Complex64;
use crate::numerics::polynomials::legendre::{
    NODES, Parts, Row, TABLES, magnitude, series_through,
};
use crate::numerics::simd::{Lanes, dispatch};
use pulp::{Simd, WithSimd};
use std::sync::LazyLock;

/// Rounding in the samples and in the transform stays under this many ulps of the peak.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// A flat tail this far under the peak is taken for rounding inside the caller's function.
const NOISY_ROUNDING: f64 = 256.0 * f64::EPSILON;
/// A tail above this share of the peak is never put down to rounding.
const MOST_NOISE: f64 = 1e-6;
/// A tail under this share of the peak cannot hide anything that rounding would not.
const FAINT: f64 = 1024.0 * f64::EPSILON;
/// Four terms on, a geometric series has fallen at least this much. An algebraic one has not.
const GEOMETRIC_FALL: f64 = 8.0;
/// An edge sample this many tails away from the polynomial shows something that the nodes missed.
const EDGE_SURPRISE: f64 = 16.0;
/// Several times the gap between an edge and its nearest node, in half-widths.
const EDGE_GAP: f64 = 0.02;

/// Noise leaves terms of 1.3 standard deviations in the tail. The largest of four stays under this many.
pub(crate) const NOISE_IN_TAIL: f64 = 5.0;

/// Past this many radians a half-width, oscillation damps errors in the samples. What remains is
/// the error at the edges, where the errors of many nodes add up.
pub(crate) const DAMPED_FROM: f64 = 48.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quality {
    /// The tail is rounding noise: a finer panel would do no better.
    Settled,
    /// The series falls geometrically, and the edges agree.
    Converging,
    Rough,
}

pub(crate) struct Fit {
    pub(crate) values: Parts,
    pub(crate) series: Parts,
    pub(crate) quality: Quality,
    /// The largest and the mean magnitude at the nodes. The mean is not finite if a sample is not.
    pub(crate) peak: f64,
    pub(crate) mean: f64,
    /// Times the half-width, this estimates the error in an integral with any kernel bounded by 1.
    pub(crate) deviation: f64,
    /// The polynomial at the two edges.
    pub(crate) edges: [Complex64; 2],
    /// How far each edge sample is from the polynomial, where that is a surprise; otherwise 0.
    pub(crate) surprise: [f64; 2],
    /// The standard deviation of noise in the samples that was stated or measured, or 0.
    pub(crate) noise: f64,
    /// A sample further than this from the polynomial is a surprise.
    bar: f64,
    /// The largest of the last four terms, and of the two fours before them.
    tails: [f64; 3],
    /// About the largest slope on [-1, 1].
    slope: f64,
}

struct Transform<'a>(&'a mut Fit);

impl WithSimd for Transform<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        const ORDERS_AND_SIGNS: [Row; 2] = {
            let (mut rows, mut k) = ([[1.0; NODES]; 2], 0);
            while k < NODES {
                (rows[0][k], rows[1][k]) = (k as f64, if k % 2 == 0 { 1.0 } else { -1.0 });
                k += 1;
            }
            rows
        };
        let (fit, tables, zero) = (self.0, &*TABLES, Lanes::splat(simd, 0.0));
        let registers = (0..NODES).step_by(Lanes::<S>::COUNT);
        let (mut peak, mut mean) = (zero, zero);
        for j in registers.clone() {
            let size = Lanes::load(simd, &fit.values.re[j..]).abs()
                + Lanes::load(simd, &fit.values.im[j..]).abs();
            peak = peak.max(size);
            mean = size.mul_add(Lanes::load(simd, &tables.weights[j..]), mean);
        }
        (fit.peak, fit.mean) = (simd.reduce_max_f64s(peak.raw), 0.5 * mean.sum());

        let (mut slope, mut edges) = (zero, [[0.0; 2]; 2]);
        for part in 0..1 + usize::from(fit.values.is_complex) {
            let (values, series) = match part {
                0 => (&fit.values.re, &mut fit.series.re),
                _ => (&fit.values.im, &mut fit.series.im),
            };
            // Subnormal numbers, as in a Gaussian's wings, would slow every product they meet.
            let mut flushed = [0.0; NODES];
            for j in registers.clone() {
                let value = Lanes::load(simd, &values[j..]);
                value
                    .abs()
                    .if_less(1e-30 * fit.peak, 0.0, value)
                    .store(&mut flushed[j..]);
            }
            *series = series_through(simd, &flushed);
            let (mut low, mut high) = (zero, zero);
            for k in registers.clone() {
                let term = Lanes::load(simd, &series[k..]);
                slope = term
                    .abs()
                    .mul_add(Lanes::load(simd, &ORDERS_AND_SIGNS[0][k..]), slope);
                low = term.mul_add(Lanes::load(simd, &ORDERS_AND_SIGNS[1][k..]), low);
                high += term;
            }
            edges[part] = [low.sum(), high.sum()];
        }
        fit.slope = slope.sum();
        fit.series.is_complex = fit.values.is_complex;
        fit.edges = [
            Complex64::new(edges[0][0], edges[1][0]),
            Complex64::new(edges[0][1], edges[1][1]),
        ];
        for block in 0..3 {
            let size = |k: usize| magnitude(fit.series.at(NODES - 4 * block - k));
            fit.tails[block] = larger(larger(size(1), size(2)), larger(size(3), size(4)));
        }
    }
}

/// `f64::max` without its care for NaN, which costs time here.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Fit {
    pub(crate) const BLANK: Self = Self {
        values: Parts::real([0.0; NODES]),
        series: Parts::real([0.0; NODES]),
        quality: Quality::Settled,
        peak: 0.0,
        mean: 0.0,
        deviation: 0.0,
        edges: [Complex64::ZERO; 2],
        surprise: [0.0; 2],
        noise: 0.0,
        bar: 0.0,
        tails: [0.0; 3],
        slope: 0.0,
    };

    /// Finds the polynomial through the values. It is then to be judged.
    #[inline]
    pub(crate) fn interpolate(&mut self) {
        if self.series.is_complex {
            self.series.im = [0.0; NODES];
        }
        (self.surprise, self.noise) = ([0.0; 2], 0.0);
        dispatch(Transform(self));
    }

    /// Corrects for abscissae that were rounded by up to `most` half-widths, if that shows.
    /// `shifts` gives the amounts.
    #[inline]
    pub(crate) fn undo_rounding(&mut self, most: f64, shifts: impl FnOnce() -> Row) {
        // Past this, the corrections below no longer converge.
        const LARGEST_SHIFT: f64 = 1e-3;
        let effect = most * self.slope;
        if effect < ROUNDING * self.peak || self.tails[0] > 4.0 * effect || !(most < LARGEST_SHIFT)
        {
            return;
        }
        let shifts = shifts();
        let terms = (f64::EPSILON.ln() / (16.0 * most).min(0.5).ln()).min(8.0) as usize;
        // Solves sample = Σ shift^k (d/ds)^k value / k! for the values, by fixed-point iteration.
        self.values = self.values.map(|samples| {
            let mut values = *samples;
            for _ in 0..terms {
                let (mut derivative, mut factor) = (values, [1.0; NODES]);
                values = *samples;
                for k in 1..=terms {
                    derivative = TABLES.derivative.times(&derivative);
                    let inverse = 1.0 / k as f64;
                    for j in 0..NODES {
                        factor[j] *= shifts[j] * inverse;
                        values[j] -= factor[j] * derivative[j];
                    }
                }
            }
            values
        });
        self.interpolate();
    }

    /// Sets the quality and the deviation. An abscissa is uncertain by `blur` half-widths, and the
    /// samples may carry `extra_noise` beyond their own rounding.
    #[inline]
    pub(crate) fn judge(&mut self, edge_samples: [Complex64; 2], blur: f64, extra_noise: f64) {
        let [last, middle, first] = self.tails;
        // The second term is a few of the smallest subnormal numbers.
        let rounding = larger(ROUNDING * self.peak, 1e-320);
        let noise = (NOISY_ROUNDING * self.peak + 8.0 * blur * self.slope)
            .min(MOST_NOISE * self.peak)
            + rounding
            + extra_noise;
        self.bar = EDGE_SURPRISE * last + 4.0 * noise;
        self.surprise = [0.0; 2];
        let mut mismatch = 0.0;
        for side in 0..2 {
            let distance = magnitude(edge_samples[side] - self.edges[side]);
            if distance.is_finite() {
                self.surprise[side] = if distance > self.bar { distance } else { 0.0 };
                mismatch = larger(mismatch, distance - 2.0 * blur * self.slope);
            }
        }
        let surprise = self.surprise[0] + self.surprise[1];
        let falls = last * GEOMETRIC_FALL <= middle && middle * GEOMETRIC_FALL <= first;
        (self.quality, self.deviation) = if surprise > 0.0 {
            (
                Quality::Rough,
                2.0 * larger(last, middle) + EDGE_GAP * surprise,
            )
        } else if last <= rounding {
            (Quality::Settled, last)
        } else if last <= noise && self.is_flat() {
            // Four terms of noise may all be small by chance.
            (Quality::Settled, self.tail())
        } else if falls || last * GEOMETRIC_FALL.powi(2) <= larger(middle, first) && last <= noise {
            let final_terms = larger(
                magnitude(self.series.at(NODES - 1)),
                magnitude(self.series.at(NODES - 2)),
            );
            (
                Quality::Converging,
                0.5 * larger(final_terms, 0.25 * mismatch),
            )
        } else {
            (Quality::Rough, 2.0 * larger(last, middle))
        };
    }

    /// Whether a sample this far from the polynomial shows something that the nodes missed.
    #[inline]
    pub(crate) fn is_surprise(&self, distance: f64) -> bool {
        distance > self.bar
    }

    /// Counts a further sample near an edge, which lies this far from the polynomial.
    #[inline]
    pub(crate) fn check_against(&mut self, side: usize, distance: f64) {
        if distance.is_finite() && distance > larger(self.bar, self.surprise[side]) {
            self.surprise[side] = distance;
            self.quality = Quality::Rough;
            self.deviation = larger(self.deviation, 2.0 * self.tail() + EDGE_GAP * distance);
        }
    }

    /// Records noise of this standard deviation, under which the series has no more to tell.
    pub(crate) fn allow_for(&mut self, noise: f64) {
        self.noise = noise;
        if self.surprise == [0.0; 2] && self.tails[0] <= NOISE_IN_TAIL * noise {
            (self.deviation, self.noise) = (
                self.tails[0],
                larger(noise, 2.0 * self.tails[0] / NOISE_IN_TAIL),
            );
            self.quality = Quality::Settled;
        }
    }

    /// The noise from a function whose abscissae and values are rounded to `epsilon`, where the
    /// abscissae lie `reach` half-widths from 0.
    #[inline]
    pub(crate) fn rounding_noise(&self, epsilon: f64, reach: f64) -> f64 {
        epsilon * (4.0 * self.peak + reach * self.slope)
    }

    /// The polynomial at some points of [-1, 1], by the barycentric formula. It is NaN at a node.
    pub(crate) fn values_at(&self, s: &[f64], values: &mut [Complex64]) {
        dispatch(Barycentric(&self.values, s, values));
    }

    /// The largest of the last four terms.
    pub(crate) fn last_terms(&self) -> f64 {
        self.tails[0]
    }

    /// Whether the series has stopped falling, as with noise, a kink or a barely seen peak.
    pub(crate) fn is_flat(&self) -> bool {
        4.0 * self.tails[0] >= self.tails[1]
    }

    /// Whether the series converges, to within a few hundred ulps.
    pub(crate) fn is_faint(&self) -> bool {
        self.quality == Quality::Converging && self.deviation <= FAINT * self.peak
    }

    /// The size of what the polynomial leaves out, at the nodes.
    pub(crate) fn tail(&self) -> f64 {
        larger(self.tails[0], self.tails[1])
    }

    /// The error of an integral over a panel on which the kernel turns by `theta` a half-width, split
    /// into what refinement can remove and what it cannot.
    ///
    /// Oscillation shrinks a smooth error, but not one that resonates with the kernel. So that is
    /// counted only where the deviation is too faint to hide such a part.
    #[inline]
    pub(crate) fn errors(&self, half_width: f64, theta: f64) -> (f64, f64) {
        let (error, damping) = (half_width * self.deviation, damping(theta));
        let mut floor = 6.0 * f64::EPSILON * half_width * self.mean.min(self.peak * damping);
        if self.noise > 0.0 {
            // Independent errors move the integral by min(0.38, 7 / θ) of their size a half-width. This is
            // four times that, and a bias from digits that are cut off, not rounded.
            let theta = theta.abs().max(1.0);
            floor += self.noise * half_width * ((28.0 / theta).min(1.5) + 2.0 / theta);
        }
        match self.quality {
            Quality::Settled if self.noise > 0.0 => (0.0, floor),
            Quality::Settled => (0.0, floor + error * damping),
            _ if self.is_faint() => (error * damping, floor),
            _ => (error, floor),
        }
    }
}

struct Barycentric<'a>(&'a Parts, &'a [f64], &'a mut [Complex64]);

impl WithSimd for Barycentric<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        static WEIGHTS: LazyLock<Row> = LazyLock::new(|| {
            std::array::from_fn(|j| {
                let sign = if j % 2 == 0 { 1.0 } else { -1.0 };
                sign * ((1.0 - TABLES.nodes[j].powi(2)) * TABLES.weights[j]).sqrt()
            })
        });
        let (Self(parts, places, values), weights, nodes) = (self, &*WEIGHTS, &TABLES.nodes);
        for (&s, value) in places.iter().zip(values) {
            let [mut total, mut re, mut im] = [Lanes::splat(simd, 0.0); 3];
            for j in (0..NODES).step_by(Lanes::<S>::COUNT) {
                let weight =
                    Lanes::load(simd, &weights[j..]) / (Lanes::load(simd, &nodes[j..]) - s);
                total += weight;
                re = weight.mul_add(Lanes::load(simd, &parts.re[j..]), re);
                im = weight.mul_add(Lanes::load(simd, &parts.im[j..]), im);
            }
            *value = Complex64::new(re.sum(), im.sum()) * total.sum().recip();
        }
    }
}

/// How much oscillation at θ radians a half-width shrinks the effect of an error in the samples.
#[inline]
pub(crate) fn damping(theta: f64) -> f64 {
    (DAMPED_FROM / theta.abs()).min(1.0)
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// The judged fit of a function on [-1, 1].
    pub(crate) fn fit_of(f: impl Fn(f64) -> f64) -> Fit {
        let mut fit = Fit::BLANK;
        fit.values.re = TABLES.nodes.map(&f);
        fit.interpolate();
        fit.judge([f(-1.0).into(), f(1.0).into()], 0.0, 0.0);
        fit
    }

    #[test]
    fn each_quality_has_its_kind_of_function() {
        assert_eq!(fit_of(f64::exp).quality, Quality::Settled);
        assert_eq!(fit_of(|s| 1.0 / (1.3 - s)).quality, Quality::Converging);
        assert_eq!(fit_of(f64::abs).quality, Quality::Rough);
        let jump_past_the_nodes = fit_of(|s| f64::from(s > 0.999));
        assert_eq!(jump_past_the_nodes.surprise, [0.0, 1.0]);
    }

    #[test]
    fn the_polynomial_is_evaluated_between_and_past_its_nodes() {
        let (s, mut values) = ([-0.999_999, 0.3, 1.0], [Complex64::ZERO; 3]);
        fit_of(f64::exp).values_at(&s, &mut values);
        for (s, value) in s.into_iter().zip(values) {
            assert!((value - s.exp()).norm() < 1e-14);
        }
    }
}
