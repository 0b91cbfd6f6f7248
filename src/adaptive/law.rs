//! Sums of at most two powers of the distance t from an end, fitted to samples at t₀ 4^(∓k).
//!
//! In k such a sum obeys a linear recurrence, which Prony's method finds from four samples. Equal
//! powers give t^α log t, and need no special case.

use crate::Complex64;
use crate::numerics::polynomials::legendre::magnitude;

/// The logarithm of the factor between neighbouring samples.
pub(crate) const LOG_STEP: f64 = 2.0 * std::f64::consts::LN_2;

/// y(k) = first z₁^k + excess (z₂^k - z₁^k) / (z₂ - z₁), where y is t times the function.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PowerLaw {
    first: Complex64,
    excess: Complex64,
    /// z₁ and z₂, the larger first.
    roots: [Complex64; 2],
    /// Their logarithms.
    rates: [Complex64; 2],
    /// The samples are real, though the roots may be a conjugate pair.
    is_real: bool,
}

/// Most laws are real, and need no sine or cosine.
fn exp(z: Complex64) -> Complex64 {
    if z.im == 0.0 {
        z.re.exp().into()
    } else {
        z.exp()
    }
}

/// (exp z - 1) / z.
fn relative_exp(z: Complex64) -> Complex64 {
    if magnitude(z) > 0.5 {
        return (exp(z) - 1.0) / z;
    }
    // A logarithm gives two rates that differ by rounding alone.
    let terms = if magnitude(z) < 1e-4 { 4 } else { 16 };
    (2..=terms).rev().fold(Complex64::ONE, |sum, n| {
        sum * (z * f64::from(n).recip()) + 1.0
    })
}

/// The principal logarithm of a number of moderate size, without the cost of `hypot`.
fn ln(z: Complex64) -> Complex64 {
    let is_positive = z.im == 0.0 && z.re > 0.0;
    Complex64::new(
        0.5 * z.norm_sqr().ln(),
        if is_positive { 0.0 } else { z.arg() },
    )
}

impl PowerLaw {
    /// Fits `powers` (1 or 2) powers to the first 2 `powers` samples, which are of moderate size.
    /// `None` if that gives no law with a finite integral.
    pub(crate) fn fit(y: &[Complex64], powers: usize) -> Option<Self> {
        // A faster turn from sample to sample could be an alias of any other.
        const FASTEST_TURN: f64 = 1.5;
        let is_real = y[..2 * powers].iter().all(|y| y.im == 0.0);
        let law = if powers == 1 {
            let root = y[1] / y[0];
            Self {
                first: y[0],
                excess: Complex64::ZERO,
                roots: [root; 2],
                rates: [ln(root); 2],
                is_real,
            }
        } else {
            let determinant = y[0] * y[2] - y[1] * y[1];
            let half_sum = (y[0] * y[3] - y[1] * y[2]) / determinant * 0.5;
            let product = (y[1] * y[3] - y[2] * y[2]) / determinant;
            let gap = (half_sum * half_sum - product).sqrt();
            let larger = if (half_sum.conj() * gap).re >= 0.0 {
                half_sum + gap
            } else {
                half_sum - gap
            };
            let roots = [larger, product / larger];
            Self {
                first: y[0],
                excess: y[1] - larger * y[0],
                roots,
                rates: roots.map(ln),
                is_real,
            }
        };
        let decays =
            |rate: &Complex64| rate.re < 0.0 && rate.is_finite() && rate.im.abs() < FASTEST_TURN;
        law.rates.iter().all(decays).then_some(law)
    }

    /// The same law, with k counted from one sample earlier.
    pub(crate) fn extended_back(self) -> Self {
        let excess = self.excess / self.roots[1];
        Self {
            first: (self.first - excess) / self.roots[0],
            excess,
            ..self
        }
    }

    /// The same law, with k counted from some samples later.
    pub(crate) fn advanced(self, samples: usize) -> Self {
        (0..samples).fold(self, |law, _| Self {
            first: law.first * law.roots[0] + law.excess,
            excess: law.excess * law.roots[1],
            ..law
        })
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self {
            first: self.first * factor,
            excess: self.excess * factor,
            ..self
        }
    }

    /// The fall of ln |y| from sample to sample, in the long run.
    pub(crate) fn decay(&self) -> f64 {
        -self.rates[0].re
    }

    /// y(0), y(1) and so on.
    pub(crate) fn samples(self) -> impl Iterator<Item = Complex64> {
        let next = move |&(y, excess): &(Complex64, Complex64)| {
            Some((y * self.roots[0] + excess, excess * self.roots[1]))
        };
        std::iter::successors(Some((self.first, self.excess)), next).map(|(y, _)| y)
    }

    fn tidy(&self, value: Complex64) -> Complex64 {
        if self.is_real { value.re.into() } else { value }
    }

    pub(crate) fn at(&self, k: f64) -> Complex64 {
        if self.excess == Complex64::ZERO {
            return exp(self.rates[0] * k) * self.first;
        }
        let gap = self.rates[1] - self.rates[0];
        let mixing = relative_exp(gap * k) * k / (relative_exp(gap) * self.roots[0]);
        self.tidy(exp(self.rates[0] * k) * (self.first + self.excess * mixing))
    }

    /// The integral of the function from t₀ to the end.
    pub(crate) fn integral(&self) -> Complex64 {
        let [slow, fast] = self.rates;
        let mut sum = -self.first / slow;
        if self.excess != Complex64::ZERO {
            sum += self.excess / (relative_exp(fast - slow) * self.roots[0] * slow * fast);
        }
        self.tidy(sum * LOG_STEP)
    }
}

/// The amplitude between a singular end and the signed `extent` from it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EndModel {
    pub(crate) origin: f64,
    pub(crate) extent: f64,
    pub(crate) law: PowerLaw,
}

impl EndModel {
    /// The amplitude at `origin + offset`, for offsets far under the spacing of doubles too.
    pub(crate) fn amplitude(&self, offset: f64) -> Complex64 {
        self.law.at((self.extent / offset).ln() / LOG_STEP) / offset.abs()
    }

    /// The offsets covered, in increasing order.
    pub(crate) fn offsets(&self) -> [f64; 2] {
        [self.extent.min(0.0), self.extent.max(0.0)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_times_a_logarithm_is_integrated_and_interpolated() {
        let f = |t: f64| t.powf(-0.75) * t.ln();
        let y = [1, 2, 3, 4]
            .map(|k| 0.25_f64.powi(k))
            .map(|t| Complex64::from(t * f(t)));
        let law = PowerLaw::fit(&y, 2).unwrap().extended_back();
        assert!((law.integral() + 16.0).norm() < 1e-11);
        let model = EndModel {
            origin: 0.0,
            extent: 1.0,
            law,
        };
        assert!((model.amplitude(0.3) - f(0.3)).norm() < 1e-12);
    }
}
