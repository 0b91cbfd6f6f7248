//! A Legendre series fitted to a stretch of the caller's curve, and whether it resolves it.

use super::rule::{FINE_ORDER, Rule, Shape};
use crate::Complex64;

/// A piece is resolved if its series has sunk into the noise by this degree.
pub(crate) const MOST_DEGREE: usize = 25;
/// Coefficients under this multiple of the noise are dropped.
const COEFFICIENT_NOISE: f64 = 2.0;
/// Those past the highest degree may be this much larger, so that chance seldom fails a piece.
const OUTLIER: f64 = 3.0;
/// The series must meet the piece's ends, which it was not fitted to, within this many noises.
pub(crate) const END_NOISE: f64 = 16.0;

/// A series fitted to the curve between two parameters.
pub(crate) struct Piece {
    pub(crate) t: [f64; 2],
    pub(crate) ends: [Complex64; 2],
    /// Of z less the first end.
    pub(crate) series: [Complex64; FINE_ORDER],
    pub(crate) degree: usize,
    pub(crate) noise: f64,
    /// How far the series misses the ends.
    pub(crate) miss: f64,
}

impl Piece {
    /// From the points `z` at `t`, which are the fine nodes and then the far end. `noise` is that of
    /// a position at an exact parameter.
    pub(crate) fn new(from: (f64, Complex64), t: &[f64], z: &mut [Complex64], noise: f64) -> Self {
        let to = t[FINE_ORDER];
        let ends = [from.1, z[FINE_ORDER]];
        z.iter_mut().for_each(|z| *z -= from.1);
        // The rounding of t moves a point too. The median speed is blind to a jump.
        let speed = median(
            [4, 12, 20]
                .map(|j| (z[j + 7] - z[j]).norm() / (t[j + 7] - t[j]).max(f64::MIN_POSITIVE)),
        );
        let noise = noise + f64::EPSILON * 0.5 * to.max(2.0) * speed;
        let series = Rule::of(Shape::Plain).fine.interpolate(z);
        let significant = |k: &usize| {
            let allowance = if *k > MOST_DEGREE { OUTLIER } else { 1.0 };
            series[*k].norm_sqr() > (allowance * COEFFICIENT_NOISE * noise).powi(2)
        };
        let degree = (0..FINE_ORDER).rfind(significant).unwrap_or(0);
        let alternate = |first| {
            series[..=degree]
                .iter()
                .skip(first)
                .step_by(2)
                .sum::<Complex64>()
        };
        let (even, odd) = (alternate(0), alternate(1));
        Self {
            t: [from.0, to],
            ends,
            series,
            degree,
            noise,
            miss: (even - odd).norm().max((even + odd - z[FINE_ORDER]).norm()),
        }
    }

    pub(crate) fn is_resolved(&self) -> bool {
        self.degree <= MOST_DEGREE && self.miss <= END_NOISE * self.noise
    }

    /// Whether it is straight, and so short that the noise in its series could turn it back.
    fn is_chord(&self) -> bool {
        let (chord, most) = (self.ends[1] - self.ends[0], END_NOISE * self.noise);
        let along = Complex64::cis(-chord.arg());
        let bulge: f64 = self.series[2..].iter().map(|c| (c * along).im.abs()).sum();
        // A polynomial's slope is at most its degree squared times its size (Markov's inequality).
        bulge < most && chord.norm() < most * (MOST_DEGREE * MOST_DEGREE) as f64
    }

    /// The series in powers of x, or none for a chord.
    pub(crate) fn powers(&self) -> Vec<Complex64> {
        if self.is_chord() {
            return Vec::new();
        }
        let mut powers = vec![Complex64::ZERO; self.degree + 1];
        let mut leading = 1.0;
        for n in 0..=self.degree {
            let mut term = leading;
            for k in (n % 2..=n).rev().step_by(2) {
                powers[k] += self.series[n] * term;
                term *=
                    -((k * k - k) as f64) / ((n - k + 2) * (n + k).saturating_sub(1).max(1)) as f64;
            }
            leading *= (2 * n + 1) as f64 / (n + 1) as f64;
        }
        powers
    }
}

pub(crate) fn median([a, b, c]: [f64; 3]) -> f64 {
    a.min(b).max(a.max(b).min(c))
}
