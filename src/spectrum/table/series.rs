//! The families of laws, and the least-squares fit of one to some rows.

use super::cell::COVERAGE;
use crate::Complex64;

/// The most terms in a fit: five for the law and two for its doubt.
const MOST_TERMS: usize = 7;
/// The next terms, times this, cover a series that converges slowly so far from its rows.
const PER_TERM: f64 = 4.0;
/// A law is judged where x, or else the law, has changed by e to this power.
pub(super) const HORIZON: f64 = 2.0;
/// Rows under this many standard errors have no useful logarithm.
pub(super) const LEAST_SIGNAL: f64 = 3.0;
/// The outermost rows may together stray from a fit by this many standard errors.
const MOST_STRAY: f64 = 4.0;
/// A table is followed for this factor in x. Beyond it, the law's leading power stands alone.
pub(super) const REACH: f64 = 1e24;

/// A series in this power of v follows an exponent that drifts over decades, as that of two close powers does.
const SLOW: f64 = 0.125;
/// A stretched exponential also mimics a sum of plain ones, so it must fit this many times better.
const STRETCHED_HANDICAP: f64 = 16.0;

type Terms = [f64; MOST_TERMS];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Zero,
    Infinity,
}

/// With s = ln(x / last x), and v the lesser of x / last x and its reciprocal:
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    /// ln |f| is a + b s, and a series in this power of v.
    Power(f64),
    /// ln |f| is a polynomial of this degree in x, then b s, and a series in v.
    Exponential(usize),
    /// ln |f| is a + b √x + c s, and a series in √v.
    Stretched,
    /// f is a series in this power of v.
    Regular(f64),
    /// f is a + b s, and a series in v.
    Logarithm,
    /// f is the real part of a series in d = x / last x - 1, times the exponential of d times this.
    Ringing(Complex64),
}

impl Family {
    pub(super) fn towards(end: End) -> &'static [Self] {
        use Family::{Exponential, Logarithm, Power, Regular, Stretched};
        match end {
            End::Zero => &[
                Power(1.0),
                Power(2.0),
                Power(0.5),
                Power(SLOW),
                Regular(1.0),
                Regular(2.0),
                Regular(0.5),
                Logarithm,
            ],
            End::Infinity => &[
                Power(1.0),
                Power(2.0),
                Power(0.5),
                Power(SLOW),
                Exponential(1),
                Exponential(2),
                Stretched,
            ],
        }
    }

    fn takes_logarithms(self) -> bool {
        matches!(
            self,
            Self::Power(_) | Self::Exponential(_) | Self::Stretched
        )
    }

    fn fewest_terms(self) -> usize {
        match self {
            Self::Exponential(degree) => degree + 1,
            Self::Ringing(_) => 4,
            Self::Power(SLOW) => 3,
            _ => 2,
        }
    }

    /// The functions of the series. Most vanish at s = 0, which keeps them apart from the first.
    fn basis(self, end: End, s: f64) -> Terms {
        let small = |power: f64| {
            (if end == End::Zero {
                s * power
            } else {
                -s * power
            })
            .exp_m1()
        };
        let (leading, count, variable) = match self {
            Self::Power(power) => ([s, 0.0, 0.0], 1, small(power)),
            Self::Stretched => ([(s / 2.0).exp_m1(), s, 0.0], 2, small(0.5)),
            Self::Exponential(1) => ([s.exp_m1(), s, 0.0], 2, small(1.0)),
            Self::Exponential(_) => ([s.exp_m1(), s.exp_m1().powi(2), s], 3, small(1.0)),
            Self::Regular(power) => ([0.0; 3], 0, small(power)),
            Self::Ringing(rate) => {
                let wave = (rate * s.exp_m1()).exp();
                return std::array::from_fn(|k| {
                    [wave.re, wave.im][k % 2] * s.exp_m1().powi(k as i32 / 2)
                });
            }
            Self::Logarithm => ([s, 0.0, 0.0], 1, small(1.0)),
        };
        std::array::from_fn(|k| match k {
            0 => 1.0,
            _ if k <= count => leading[k - 1],
            _ => variable.powi((k - count) as i32),
        })
    }
}

/// A least-squares fit, in the functions that are orthonormal on its rows.
#[derive(Clone)]
pub(super) struct Series {
    family: Family,
    end: End,
    /// The last row's value. The fit is to ln(f / it), or to f less it.
    last: f64,
    /// Row k holds the basis function k in terms of the orthonormal ones.
    triangle: [Terms; MOST_TERMS],
    factors: Terms,
    /// The terms in the law, and the standard error of each factor.
    count: usize,
    scatter: f64,
    /// How far the law misses the last row, beyond what that row's noise explains.
    miss: f64,
}

impl Series {
    pub(super) fn takes_logarithms(&self) -> bool {
        self.family.takes_logarithms()
    }

    /// The fits of each length to `points`, which hold s, f and its standard error.
    pub(super) fn fit(family: Family, end: End, points: &[[f64; 3]]) -> Vec<Self> {
        let rings = matches!(family, Family::Ringing(_));
        let last = if rings { 0.0 } else { points[0][1] };
        let is_clear = |&[_, y, sigma]: &[f64; 3]| y * last.signum() > LEAST_SIGNAL * sigma;
        if family.takes_logarithms() && !points.iter().all(is_clear) {
            return Vec::new();
        }
        // Each row is divided by its standard error, and they all by the last row's, against overflow.
        let error = |&[_, y, sigma]: &[f64; 3]| {
            if family.takes_logarithms() {
                sigma / y.abs()
            } else {
                sigma
            }
        };
        let unit = error(&points[0]);
        let (mut basis, mut residuals): (Vec<Terms>, Vec<f64>) = points
            .iter()
            .map(|point @ &[s, y, _]| {
                let target = if family.takes_logarithms() {
                    (y / last).ln()
                } else {
                    y - last
                };
                let weight = unit / error(point);
                (
                    family.basis(end, s).map(|term| term * weight),
                    target / error(point),
                )
            })
            .unzip();
        let mut series = Self {
            family,
            end,
            last,
            triangle: [[0.0; MOST_TERMS]; MOST_TERMS],
            factors: [0.0; MOST_TERMS],
            count: 0,
            scatter: 0.0,
            miss: 0.0,
        };
        let mut fits = Vec::new();
        for k in 0..MOST_TERMS.min(points.len() - 1) {
            // Gram-Schmidt, twice over since the functions are nearly dependent.
            for j in (0..k).chain(0..k) {
                let overlap: f64 = basis.iter().map(|row| row[j] * row[k]).sum();
                basis.iter_mut().for_each(|row| row[k] -= overlap * row[j]);
                series.triangle[k][j] += overlap;
            }
            let norm = basis.iter().map(|row| row[k] * row[k]).sum::<f64>().sqrt();
            if !(norm > 1e-13 * series.triangle[k].iter().map(|v| v.abs()).sum::<f64>()) {
                break;
            }
            basis.iter_mut().for_each(|row| row[k] /= norm);
            let factor: f64 = basis
                .iter()
                .zip(&residuals)
                .map(|(row, r)| row[k] * r)
                .sum();
            residuals
                .iter_mut()
                .zip(&basis)
                .for_each(|(r, row)| *r -= factor * row[k]);
            (series.triangle[k][k], series.factors[k]) = (norm, factor * unit);

            let squares: f64 = residuals.iter().map(|r| r * r).sum();
            let misfit = (squares / (points.len() - k - 1) as f64).sqrt().max(1.0);
            // A bend in the last few rows would be lost in the misfit of many.
            let sums = residuals
                .iter()
                .scan(0.0, |sum, r| Some(std::mem::replace(sum, *sum + r) + r));
            let strays =
                |(j, sum): (usize, f64)| sum.abs() > MOST_STRAY * misfit * ((j + 1) as f64).sqrt();
            if k > family.fewest_terms() && (rings || !sums.enumerate().any(strays)) {
                (series.count, series.scatter) = (k - 1, misfit * unit);
                let mut fit = series.clone();
                if !rings {
                    // Far rows with tiny errors can decide a fit and its scatter, whatever the last row is.
                    fit.miss = (fit.at(0.0)[0].abs() - MOST_STRAY * unit).max(0.0);
                }
                fits.push(fit);
            }
        }
        fits
    }

    /// The rate at which f rings, if it does.
    pub(super) fn rate(&self) -> Option<Complex64> {
        match self.family {
            Family::Ringing(rate) => Some(rate),
            _ => None,
        }
    }

    /// A and B, where f rings as the real part of (A + B d) exp(rate × d).
    pub(super) fn amplitudes(&self) -> [Complex64; 2] {
        let mut own = self.factors;
        for j in (0..4).rev() {
            let later: f64 = (j + 1..4).map(|k| own[k] * self.triangle[k][j]).sum();
            own[j] = (own[j] - later) / self.triangle[j][j];
        }
        [
            Complex64::new(own[0], -own[1]),
            Complex64::new(own[2], -own[3]),
        ]
    }

    /// f, and its doubt.
    pub(super) fn value_at(&self, s: f64) -> [f64; 2] {
        let [fitted, doubt] = self.at(s);
        match self.takes_logarithms() {
            true => [
                self.last * fitted.exp(),
                -self.last.abs() * (fitted + doubt).exp() * (-doubt).exp_m1(),
            ],
            false => [self.last + fitted, doubt],
        }
    }

    /// The fitted quantity, and its doubt.
    fn at(&self, s: f64) -> [f64; 2] {
        let (mut terms, count) = (self.family.basis(self.end, s), self.count);
        for k in 0..count + 2 {
            let earlier: f64 = (0..k).map(|j| self.triangle[k][j] * terms[j]).sum();
            terms[k] = (terms[k] - earlier) / self.triangle[k][k];
        }
        let value = (0..count).map(|k| self.factors[k] * terms[k]).sum();
        let clear =
            |k: usize| (self.factors[k].abs() - 2.0 * self.scatter).max(0.0) * terms[k].abs();
        // A next term could hide in the noise, so its standard error counts with the others. Towards
        // 0, where a fractional power makes a series slowest, so does the one after.
        let hidden = count + usize::from(self.end == End::Zero);
        let norm = terms[..=hidden]
            .iter()
            .map(|term| term * term)
            .sum::<f64>()
            .sqrt();
        let noise = (COVERAGE + 2.0) * self.scatter * norm;
        [
            value,
            PER_TERM * (clear(count) + clear(count + 1) + self.miss) + noise,
        ]
    }

    /// The doubt at the horizon, relative to the size of f. It is NaN for a fit that is of no use.
    pub(super) fn relative_doubt(&self, points: &[[f64; 3]]) -> f64 {
        let horizon = if self.end == End::Zero {
            -HORIZON
        } else {
            HORIZON
        };
        if let Some(rate) = self.rate() {
            // At two points a quarter of a turn apart, the doubt cannot vanish twice.
            let doubts =
                [0.0, 1.5 / rate.im].map(|more| self.at((more - HORIZON / rate.re).ln_1p())[1]);
            return (doubts[0] + doubts[1]) / self.amplitudes()[0].norm() * HORIZON.exp();
        } else if !self.family.takes_logarithms() {
            let [rise, doubt] = self.at(horizon);
            let size = points[..5]
                .iter()
                .map(|point| point[1].abs())
                .fold(0.0, f64::max);
            return doubt / size.max((self.last + rise).abs().min(2.0 * size));
        }
        // Bisects on the logarithm of the distance, since an exponential may fall within 1e-9 of x.
        let (mut near, mut far) = (-30.0, 0.0);
        for _ in 0..10 {
            let middle = f64::midpoint(near, far);
            match self.at(horizon * middle.exp())[0] < -HORIZON {
                true => far = middle,
                false => near = middle,
            }
        }
        let doubt = self.at(horizon * far.exp())[1];
        match (self.family, self.at(REACH.ln())) {
            // An exponential that may not fall is none. On a tie a power wins, since it claims less.
            (Family::Exponential(_) | Family::Stretched, [log, far_doubt])
                if !(log + far_doubt < -REACH.ln()) =>
            {
                f64::NAN
            }
            (Family::Exponential(_), _) => 2.0 * doubt,
            (Family::Stretched, _) => STRETCHED_HANDICAP * doubt,
            _ => doubt,
        }
    }
}
