//! The transform of an interpolant the slow way, from Lagrange's form cell by cell, and test data.

use oscquad::spectrum::{Samples, Spectrum};
use oscquad::{Complex64, Options};
use twofloat::TwoFloat;

pub const ORDERS: [usize; 4] = [2, 4, 6, 8];

/// Numbers in [-1, 1), by Vigna's SplitMix64.
pub fn random(mut state: u64, count: usize) -> Vec<f64> {
    let next = |_| {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    };
    (0..count).map(next).collect()
}

pub fn noise(count: usize, real: bool) -> Vec<Complex64> {
    let parts = random(1, count).into_iter().zip(random(2, count));
    parts
        .map(|(re, im)| Complex64::new(re, if real { 0.0 } else { im }))
        .collect()
}

/// exp(iωx), from the product to 32 digits.
pub fn cis(omega: f64, x: impl Into<TwoFloat>) -> Complex64 {
    let phase = x.into() * omega;
    Complex64::cis(phase.hi()) * Complex64::cis(phase.lo())
}

/// Samples, with their abscissae to 32 digits.
pub struct Data {
    x: Vec<TwoFloat>,
    h: Vec<Complex64>,
    even: bool,
}

impl Data {
    pub fn even(a: f64, b: f64, h: Vec<Complex64>) -> Self {
        let cells = h.len() - 1;
        let mut x: Vec<_> = (0..cells)
            .map(|j| TwoFloat::new_sub(b, a) * j as f64 / cells as f64 + a)
            .collect();
        x.push(b.into());
        Self { x, h, even: true }
    }

    pub fn uneven(x: &[f64], h: Vec<Complex64>) -> Self {
        Self {
            x: x.iter().map(|&x| x.into()).collect(),
            h,
            even: false,
        }
    }

    /// The library's spectrum. Samples with no imaginary part go in as real.
    pub fn spectrum(&self, order: usize, threads: usize) -> Spectrum {
        let re: Vec<f64> = self.h.iter().map(|h| h.re).collect();
        let samples = if self.h.iter().all(|h| h.im == 0.0) {
            Samples::Real(&re)
        } else {
            Samples::Complex(&self.h)
        };
        let x: Vec<f64> = self.x.iter().map(TwoFloat::hi).collect();
        let options = Options::default().threads(threads);
        if self.even {
            Spectrum::from_even_samples(samples, x[0], x[x.len() - 1], order, &options).unwrap()
        } else {
            Spectrum::from_uneven_samples(samples, &x, order, &options).unwrap()
        }
    }

    pub fn interpolant(&self, order: usize) -> Interpolant<'_> {
        let n = self.x.len();
        let cell = |cell: usize| {
            let first = cell.saturating_sub(order / 2 - 1).min(n - order);
            let stencil = first..first + order;
            let distance = |to: usize, from: usize| {
                (self.x[to] - self.x[from]).hi() / (self.x[cell + 1] - self.x[cell]).hi()
            };
            let mut sum = [Complex64::ZERO; 8];
            for j in stencil.clone() {
                let mut basis = [0.0; 8];
                basis[0] = 1.0;
                for other in stencil.clone().filter(|&other| other != j) {
                    let (root, gap) = (distance(other, cell), distance(j, other));
                    basis = std::array::from_fn(|k| {
                        (k.checked_sub(1).map_or(0.0, |k| basis[k]) - root * basis[k]) / gap
                    });
                }
                sum = std::array::from_fn(|k| sum[k] + self.h[j] * basis[k]);
            }
            sum
        };
        Interpolant {
            x: &self.x,
            order,
            cells: (0..n - 1).map(cell).collect(),
        }
    }
}

pub struct Interpolant<'a> {
    x: &'a [TwoFloat],
    order: usize,
    /// Coefficients in the variable that runs from 0 to 1 across the cell.
    cells: Vec<[Complex64; 8]>,
}

impl Interpolant<'_> {
    /// The transform, and the total size of its terms.
    fn transform(&self, omega: f64) -> (Complex64, f64) {
        let (mut sum, mut size, mut right) = ([TwoFloat::from(0.0); 2], 0.0, cis(omega, self.x[0]));
        for (terms, ends) in self.cells.iter().zip(self.x.windows(2)) {
            let left = std::mem::replace(&mut right, cis(omega, ends[1]));
            let width = (ends[1] - ends[0]).hi();
            let theta = omega * width;
            // Integration by parts links the moments, stably upward for large θ and downward for small.
            let mut moments = [Complex64::ZERO; 8];
            if theta.abs() > 3.0 {
                for k in 0..self.order {
                    let lower = if k == 0 {
                        left
                    } else {
                        moments[k - 1] * k as f64
                    };
                    moments[k] = (lower - right) * Complex64::I / theta;
                }
            } else {
                for k in (0..32_usize).rev() {
                    moments[k.min(7)] = (right - Complex64::I * theta * moments[(k + 1).min(7)])
                        * (1.0 / (k + 1) as f64);
                }
            }
            for (term, moment) in terms.iter().zip(moments) {
                let part = term * moment * width;
                sum = [sum[0] + part.re, sum[1] + part.im];
                size += term.l1_norm() * width.abs() / theta.abs().max(1.0);
            }
        }
        (Complex64::new(sum[0].hi(), sum[1].hi()), size)
    }

    /// Checks about `count` of the values, both ends among them, relative to the size of the terms.
    #[track_caller]
    pub fn check(&self, omega: &[f64], values: &[Complex64], count: usize, tolerance: f64) {
        for j in (0..omega.len())
            .step_by(omega.len().div_ceil(count))
            .chain([omega.len() - 1])
        {
            let (expected, size) = self.transform(omega[j]);
            let error = (values[j] - expected).norm() / size;
            assert!(
                error <= tolerance,
                "{} samples, order {}, omega[{j}] = {:?} of {}: off by {error:.1e}",
                self.x.len(),
                self.order,
                omega[j],
                omega.len()
            );
        }
    }
}

/// The values at these frequencies.
pub fn at(spectrum: &Spectrum, omega: &[f64]) -> Vec<Complex64> {
    let mut values = vec![Complex64::ZERO; omega.len()];
    spectrum
        .at(omega, &mut values, None)
        .unwrap()
        .converged()
        .unwrap();
    values
}

/// The frequencies of a grid, and the values and errors there.
pub fn grid(
    spectrum: &Spectrum,
    first: f64,
    step: f64,
    count: usize,
) -> (Vec<f64>, Vec<Complex64>, Vec<f64>) {
    // What the outputs hold beforehand must not matter.
    let (mut values, mut errors) = (
        vec![Complex64::from(f64::NAN); count],
        vec![f64::NAN; count],
    );
    spectrum
        .grid(first, step, &mut values, Some(&mut errors))
        .unwrap()
        .converged()
        .unwrap();
    (
        (0..count).map(|j| first + j as f64 * step).collect(),
        values,
        errors,
    )
}

/// Frequencies of both signs whose sizes are spread evenly on a logarithmic scale.
pub fn decades(lowest: f64, highest: f64, count: usize) -> Vec<f64> {
    random(3, count)
        .iter()
        .map(|u| (lowest * (highest / lowest).powf(u.abs())).copysign(*u))
        .collect()
}
