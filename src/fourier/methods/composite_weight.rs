//! The weight g(cos ωx) or g(sin ωx) of Wu and Wang's rules, as a sum of harmonics.
//!
//! If g = Σ ρ_m T_m, then g(cos t) = Σ ρ_m cos m t. Each harmonic has moments in closed form, so
//! their cost does not grow with ω, and no derivative of g is needed as in the paper's (2.8).

use crate::common::error::{Result, fail, require};
use crate::common::{check, function::Sampler};
use crate::numerics::fft::Fft;
use crate::numerics::polynomials::interval::Interval;
use crate::numerics::simd::trig::cis_product;
use crate::{Complex64, Kernel};
use std::f64::consts::PI;

const FIRST_DEGREE: usize = 64;

/// Enough for a pole of g at 2e-4 from ±1, or at 0.02 from the middle.
const MAX_DEGREE: usize = 2048;

/// Coefficients under this share of the largest |g| are rounding.
const NEGLIGIBLE: f64 = 2.0 * f64::EPSILON;

pub(super) struct CompositeWeight {
    pub(super) range: Interval,
    pub(super) omega: f64,
    /// ρ_0 (here the mean of the weight, which the paper calls ρ_0 / 2), ρ_1, and so on.
    pub(super) harmonics: Vec<f64>,
    /// The inner function is the real part of `shift` exp(iωx).
    pub(super) shift: Complex64,
    /// The least sample of g.
    pub(super) least: f64,
}

impl CompositeWeight {
    pub(super) fn new(g: &mut Sampler, a: f64, b: f64, omega: f64, kernel: Kernel) -> Result<Self> {
        let range = Interval::checked(a, b)?;
        check::finite("omega", omega)?;
        require!(
            (omega * a.abs().max(b.abs()) * (2 * MAX_DEGREE) as f64).is_finite(),
            "omega = {omega:?} times a or b overflows"
        );
        let shift = match kernel {
            Kernel::Cos => Complex64::ONE,
            Kernel::Sin => -Complex64::I,
            Kernel::Exp => fail!(InvalidArgument, "kernel must be the cosine or the sine"),
        };
        let (harmonics, least) = chebyshev_series(g)?;
        Ok(Self {
            range,
            omega,
            harmonics,
            shift,
            least,
        })
    }

    /// `shift` exp(iωx) at the centre of the range.
    pub(super) fn at_centre(&self) -> Complex64 {
        let at = |end: f64| cis_product(self.omega, 0.5 * end);
        self.shift * (at(self.range.a) * at(self.range.b))
    }
}

/// The Chebyshev coefficients of g, to rounding, and its least sample.
fn chebyshev_series(g: &mut Sampler) -> Result<(Vec<f64>, f64)> {
    let mut degree = FIRST_DEGREE;
    while degree <= MAX_DEGREE {
        let point = |j: usize| (PI * (0.5 - j as f64 / degree as f64)).sin();
        let values = g.real_values(&(0..=degree).map(point).collect::<Vec<_>>())?;
        let around = values.iter().chain(values[1..degree].iter().rev());
        let mut spectrum: Vec<_> = around
            .map(|&y| Complex64::from(y / degree as f64))
            .collect();
        Fft::forward(2 * degree)?.apply(&mut spectrum)?;
        spectrum[0] *= 0.5;
        let noise = NEGLIGIBLE * values.iter().fold(0.0, |most, y| y.abs().max(most));
        let significant = |c: &Complex64| if c.re.abs() <= noise { 0.0 } else { c.re };
        let mut series: Vec<f64> = spectrum[..=degree].iter().map(significant).collect();
        check::all_finite("the series of g", &series)?;
        series.truncate(1 + series.iter().rposition(|&c| c != 0.0).unwrap_or(0));
        if series.len() <= degree - degree / 8 {
            return Ok((series, values.into_iter().fold(f64::MAX, f64::min)));
        }
        degree *= 2;
    }
    fail!(
        InvalidArgument,
        "g must be smooth on [-1, 1], but a polynomial of degree {MAX_DEGREE} \
         does not match it to rounding"
    )
}
