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
fn larger(a: f64, b: f64) -> f64 {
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
        tails: [0.0; 3],
        slope: 0.0,
    };

    /// Finds the polynomial through the values. It is then to be judged.
    #[inline]
    pub(crate) fn interpolate(&mut self) {
        if self.series.is_complex {
            self.series.im = [0.0; NODES];
        }
        self.surprise = [0.0; 2];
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
        let mut mismatch = 0.0;
        for side in 0..2 {
            let distance = magnitude(edge_samples[side] - self.edges[side]);
            if distance.is_finite() {
                let is_surprise = distance > EDGE_SURPRISE * last + 4.0 * noise;
                self.surprise[side] = if is_surprise { distance } else { 0.0 };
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
        } else if last <= rounding || (last <= noise && self.is_flat()) {
            (Quality::Settled, last)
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

    /// The noise from a function whose abscissae and values are rounded to `epsilon`, where the
    /// abscissae lie `reach` half-widths from 0.
    #[inline]
    pub(crate) fn coarse_noise(&self, epsilon: f64, reach: f64) -> f64 {
        if epsilon == 0.0 {
            return 0.0;
        }
        epsilon * (4.0 * self.peak + reach * self.slope)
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

    /// The error of an integral over a panel, split into what refinement can remove and what it cannot.
    ///
    /// Oscillation shrinks a smooth error by `damping`, but not one that resonates with the kernel.
    /// So it is counted only where the deviation is too faint to hide such a part.
    #[inline]
    pub(crate) fn errors(&self, half_width: f64, damping: f64) -> (f64, f64) {
        let error = half_width * self.deviation;
        let floor = 6.0 * f64::EPSILON * half_width * self.mean.min(self.peak * damping);
        match self.quality {
            Quality::Settled => (0.0, floor + error * damping),
            _ if self.is_faint() => (error * damping, floor),
            _ => (error, floor),
        }
    }

    /// The node at which the end of the series is largest, and whether it is concentrated there.
    pub(crate) fn roughest_node(&self) -> (usize, bool) {
        let detail = self.series.map(|series| TABLES.detail.times(series));
        let sizes: Row = std::array::from_fn(|j| magnitude(detail.at(j)));
        let node = (1..NODES).fold(0, |best, j| if sizes[j] > sizes[best] { j } else { best });
        let far = (0..NODES)
            .filter(|j| j.abs_diff(node) > 6)
            .fold(0.0, |far, j| larger(far, sizes[j]));
        (node, 3.0 * far < sizes[node])
    }

    /// A node whose sample towers over those a little way off on both sides: the trace of a peak,
    /// however small the sample.
    pub(crate) fn spike(&self, edge_samples: [Complex64; 2]) -> Option<usize> {
        const TOWERS: f64 = 16.0;
        const REACH: usize = 4;
        let mut sizes = [0.0; NODES + 2 * REACH];
        sizes[..REACH].fill(magnitude(edge_samples[0]));
        sizes[NODES + REACH..].fill(magnitude(edge_samples[1]));
        for j in 0..NODES {
            sizes[REACH + j] = magnitude(self.values.at(j));
        }
        sizes.windows(2 * REACH + 1).position(|near| {
            let around = larger(
                larger(near[0], near[1]),
                larger(near[2 * REACH - 1], near[2 * REACH]),
            );
            near[REACH] > TOWERS * around && near[REACH] >= larger(near[REACH - 1], near[REACH + 1])
        })
    }
}

/// How much oscillation at θ radians a half-width shrinks the effect of an error in the samples.
#[inline]
pub(crate) fn damping(theta: f64) -> f64 {
    (DAMPED_FROM / theta.abs()).min(1.0)
}
