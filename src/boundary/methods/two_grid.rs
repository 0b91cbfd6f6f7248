//! Reichel and Yan's Algorithm 1: Richardson's iteration for (D + B) ψ = f on Fourier
//! coefficients, preconditioned by (4.2), which keeps B on the 2d lowest frequencies alone.
//!
//! Step III solves with that preconditioner, where the paper prints the whole of B. The paper
//! needs d to be large enough and does not say how large, so d is doubled when progress stops.

use super::dense::{Factors, Matrix, refuse_overflow};
use super::interpolant::{fourier_coefficients, fourier_values, frequency, frequency_index};
use crate::common::error::{Result, fail};
use crate::numerics::fft::Fft;
use crate::{Complex64, Options, Outcome};

/// A step must shrink the residual by this factor, which also bounds the steps at one d by 160.
const SLOWEST_RATE: f64 = 0.8;
/// The safeguard's largest block, whose factorisation takes about a second.
const LARGEST_BLOCK: usize = 2048;
/// The residual that rounding leaves, over the size of the terms that make it up.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The answer of Reichel and Yan's iteration, and what it took.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Iterated<T> {
    /// The solution.
    pub answer: T,
    /// The number of corrections after the first approximation.
    pub iterations: usize,
    /// The last d, which is larger than the first if the safeguard acted.
    pub last_d: usize,
}

/// The matrix B, in real and imaginary parts: a real kernel takes half the memory.
pub(super) struct SmoothPart {
    pub(super) re: Matrix<f64>,
    pub(super) im: Option<Matrix<f64>>,
}

impl SmoothPart {
    fn parts(&self) -> impl Iterator<Item = (&Matrix<f64>, Complex64)> {
        let im = self.im.iter().map(|im| (im, Complex64::I));
        [(&self.re, Complex64::ONE)].into_iter().chain(im)
    }

    fn apply(&self, w: &[Complex64]) -> Vec<Complex64> {
        // Sums over a few columns at a time keep rounding from growing with n.
        const GROUP: usize = 64;
        let n = w.len();
        let (mut product, mut partial) = (vec![Complex64::ZERO; n], vec![Complex64::ZERO; n]);
        for (matrix, unit) in self.parts() {
            for (columns, w) in matrix.entries.chunks(GROUP * n).zip(w.chunks(GROUP)) {
                partial.fill(Complex64::ZERO);
                for (column, w) in columns.chunks(n).zip(w) {
                    partial
                        .iter_mut()
                        .zip(column)
                        .for_each(|(sum, b)| *sum += w * b);
                }
                product
                    .iter_mut()
                    .zip(&partial)
                    .for_each(|(sum, part)| *sum += unit * part);
            }
        }
        product
    }

    /// F* B F.
    fn transformed(&self) -> Result<Matrix<Complex64>> {
        let n = self.re.n;
        let mut result = Matrix::zeros(n)?;
        for (matrix, unit) in self.parts() {
            let entries = result.entries.iter_mut().zip(&matrix.entries);
            entries.for_each(|(entry, b)| *entry += unit * (b / n as f64));
        }
        for transform in [Fft::forward(n)?, Fft::backward(n)?] {
            transform.apply(&mut result.entries)?;
            result.transpose();
        }
        Ok(result)
    }
}

struct Preconditioner<'a> {
    symbol: &'a [Complex64],
    /// For each row of the block, its index among all frequencies and the size it is divided by.
    rows: Vec<(usize, f64)>,
    factors: Factors,
}

impl<'a> Preconditioner<'a> {
    /// `None` if the block is singular.
    fn new(symbol: &'a [Complex64], coarse: &SmoothPart) -> Result<Option<Self>> {
        let size = coarse.re.n;
        // Scaled by the symbol, the block's condition does not depend on the operator's order.
        let row = |j| match frequency_index(frequency(j, size), symbol.len()) {
            0 => (0, symbol[0].norm().max(symbol[1].norm())),
            index => (index, symbol[index].norm()),
        };
        let rows: Vec<(usize, f64)> = (0..size).map(row).collect();
        let mut block = coarse.transformed()?;
        for k in 0..size {
            block[(k, k)] += symbol[rows[k].0];
            block
                .column(k)
                .iter_mut()
                .zip(&rows)
                .for_each(|(entry, row)| *entry /= row.1);
        }
        Ok(Factors::of_complex(block)?.map(|factors| Self {
            symbol,
            rows,
            factors,
        }))
    }

    /// ψ + (D + B̃)⁻¹ r.
    fn corrected(&self, last: &Iterate) -> Vec<Complex64> {
        let scaled = |&(j, size): &(usize, f64)| last.residual[j] / size;
        let mut low: Vec<Complex64> = self.rows.iter().map(scaled).collect();
        self.factors.solve_in_place(&mut low);
        let high = |(r, symbol): (&Complex64, &Complex64)| r.fdiv(*symbol);
        let mut psi: Vec<Complex64> = last.residual.iter().zip(self.symbol).map(high).collect();
        self.rows
            .iter()
            .zip(low)
            .for_each(|(row, low)| psi[row.0] = low);
        psi.iter_mut()
            .zip(&last.psi)
            .for_each(|(step, psi)| *step += psi);
        psi
    }
}

/// Fourier coefficients of an approximation and of its residual.
struct Iterate {
    psi: Vec<Complex64>,
    residual: Vec<Complex64>,
    size: f64,
}

/// The root mean square of the function with these coefficients.
fn norm(coefficients: &[Complex64]) -> f64 {
    coefficients
        .iter()
        .fold(0.0, |norm, c| norm.hypot(c.norm()))
}

struct System<'a> {
    symbol: &'a [Complex64],
    smooth: SmoothPart,
    smooth_norm: f64,
    f: Vec<Complex64>,
    tolerance: f64,
}

impl System<'_> {
    fn iterate(&self, psi: Vec<Complex64>) -> Result<Iterate> {
        let w = fourier_values(&psi, psi.len())?;
        let mut residual = fourier_coefficients(&self.smooth.apply(&w))?;
        for (j, r) in residual.iter_mut().enumerate() {
            *r = self.f[j] - self.symbol[j] * psi[j] - *r;
        }
        let size = norm(&residual);
        Ok(Iterate {
            psi,
            residual,
            size,
        })
    }

    /// Improves `best` until it meets the tolerance or stalls. Returns the number of steps.
    fn improve(&self, best: &mut Iterate, preconditioner: &Preconditioner) -> Result<usize> {
        let mut trial = self.iterate(preconditioner.corrected(best))?;
        refuse_overflow(&trial.psi)?;
        // The first step may raise the residual of an iteration that then converges well.
        let (mut steps, mut previous) = (1, f64::INFINITY);
        loop {
            let go_on = trial.size > self.tolerance && trial.size < SLOWEST_RATE * previous;
            let next = go_on.then(|| preconditioner.corrected(&trial));
            previous = trial.size;
            if trial.size <= best.size {
                *best = trial;
            }
            let Some(psi) = next else {
                return Ok(steps);
            };
            (trial, steps) = (self.iterate(psi)?, steps + 1);
        }
    }
}

/// Solves (A + B) w = f at the nodes. `symbol` is A's, and `smooth` gives B on any number of nodes.
pub(super) fn solve(
    symbol: &[Complex64],
    smooth: &mut dyn FnMut(usize) -> Result<SmoothPart>,
    values: &[Complex64],
    d: usize,
    options: &Options,
) -> Result<Outcome<Iterated<Vec<Complex64>>>> {
    let n = symbol.len();
    let (whole, f) = (smooth(n)?, fourier_coefficients(values)?);
    let scale = norm(&f);
    refuse_overflow(&[scale.into()])?;
    let system = System {
        symbol,
        smooth_norm: whole
            .parts()
            .map(|(matrix, _)| matrix.checked_norm())
            .sum::<Result<f64>>()?,
        smooth: whole,
        f,
        tolerance: options.tolerance(scale).max(ROUNDING * scale),
    };
    let mut best = Iterate {
        psi: vec![Complex64::ZERO; n],
        residual: system.f.clone(),
        size: scale,
    };
    // Section 4 balances the block's factorisation against one product with B.
    let mut d = if d > 0 {
        d
    } else {
        (0.5 * ((n * n) as f64).cbrt()).ceil() as usize
    };
    let mut steps = 0;
    let shortfall = loop {
        let size = n.min(2 * d);
        let last = size == n || size >= LARGEST_BLOCK;
        let coarse = (size < n).then(|| smooth(size)).transpose()?;
        match Preconditioner::new(symbol, coarse.as_ref().unwrap_or(&system.smooth))? {
            Some(preconditioner) => steps += system.improve(&mut best, &preconditioner)?,
            None if last => fail!(
                Singular,
                "the equation has no unique solution: with d = {d}, A + B is singular to rounding"
            ),
            None => {}
        }
        if best.size <= system.tolerance && steps > 0 {
            break None;
        }
        let floor = ROUNDING * (scale + system.smooth_norm * norm(&best.psi));
        if best.size <= floor && steps > 0 {
            break Some("rounding allows no less");
        }
        if last {
            break Some("the kernel is too rough, or the equation nearly singular; try a larger d");
        }
        d = (2 * d).min(n.div_ceil(2)).min(LARGEST_BLOCK / 2);
    };
    let shortfall = shortfall.map(|reason| {
        let residual = best.size / scale;
        format!("the relative residual stays at {residual:.1e}, with d = {d}: {reason}")
    });
    let answer = fourier_values(&best.psi, n)?;
    refuse_overflow(&answer)?;
    Ok(Outcome::new(
        Iterated {
            answer,
            iterations: steps - 1,
            last_d: d,
        },
        shortfall,
    ))
}
