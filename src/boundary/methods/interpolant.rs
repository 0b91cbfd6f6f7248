//! A density between its nodes: a trigonometric polynomial or a periodic spline.

use super::spline::{b_splines, spline_value};
use crate::Complex64;
use crate::common::{error::Result, memory};
use crate::numerics::fft::Fft;
use std::f64::consts::TAU;

/// The frequency in (−n/2, n/2] at index j of a transform of length n.
pub(super) fn frequency(j: usize, n: usize) -> isize {
    if 2 * j <= n {
        j as isize
    } else {
        j as isize - n as isize
    }
}

/// The index of a frequency, or of its alias, in a transform of length n.
pub(super) fn frequency_index(frequency: isize, n: usize) -> usize {
    frequency.rem_euclid(n as isize) as usize
}

/// The discrete Fourier coefficients of values at equally spaced points of a period.
pub(super) fn fourier_coefficients(values: &[Complex64]) -> Result<Vec<Complex64>> {
    let mut coefficients: Vec<_> = values.iter().map(|v| v / values.len() as f64).collect();
    Fft::forward(values.len())?.apply(&mut coefficients)?;
    Ok(coefficients)
}

/// A Fourier series at `count` equally spaced points. It must have an odd number of terms, or be
/// wanted at as many points as it has terms.
pub(super) fn fourier_values(coefficients: &[Complex64], count: usize) -> Result<Vec<Complex64>> {
    let mut values = memory::filled("the density's values", count, Complex64::ZERO)?;
    for (j, coefficient) in coefficients.iter().enumerate() {
        values[frequency_index(frequency(j, coefficients.len()), count)] += coefficient;
    }
    Fft::backward(count)?.apply(&mut values)?;
    Ok(values)
}

/// A function of period 1.
#[derive(Debug, Clone)]
pub(super) enum Interpolant {
    /// Discrete Fourier coefficients.
    Fourier(Vec<Complex64>),
    /// The order of the B-splines, and their coefficients.
    Spline(usize, Vec<Complex64>),
}

impl Interpolant {
    pub(super) fn trigonometric(values: &[Complex64]) -> Result<Self> {
        fourier_coefficients(values).map(Self::Fourier)
    }

    /// The value at x in [0, 1].
    pub(super) fn at(&self, x: f64) -> Complex64 {
        match self {
            Self::Fourier(coefficients) => {
                let n = coefficients.len();
                let turn = Complex64::cis(TAU * x);
                let (mut rising, mut falling) = (Complex64::ZERO, Complex64::ZERO);
                for m in (1..=n / 2).rev() {
                    // Frequencies ±n/2 share their coefficient, so that real values stay real.
                    let share = if 2 * m == n { 0.5 } else { 1.0 };
                    rising = (rising + coefficients[m] * share) * turn;
                    falling = (falling + coefficients[n - m] * share) * turn.conj();
                }
                coefficients[0] + rising + falling
            }
            Self::Spline(order, coefficients) => {
                let place = x * coefficients.len() as f64;
                let cell = (place as usize).min(coefficients.len() - 1);
                spline_value(coefficients, cell, &b_splines(*order, place - cell as f64))
            }
        }
    }
}
