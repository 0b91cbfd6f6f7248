//! The window φ(x) = exp(β (sqrt(1 - (x/8)²) - 1)) on |x| <= 8, and its Fourier transform.
//!
//! Both are replaced by polynomials, fitted on first use (Barnett et al., sections 1 and 5.3).

use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;
use twofloat::TwoFloat;

/// Grid points under the window: enough for double precision on a grid twice as fine as needed.
pub(super) const WIDTH: usize = 16;
/// The window is even, so the weights of this many grid points give those of the rest.
pub(super) const HALF: usize = WIDTH / 2;
/// The grid points under the window that lie before the cell which holds its centre.
pub(super) const BEFORE: usize = HALF - 1;
/// Their best shape for that grid.
const BETA: f64 = 2.32 * WIDTH as f64;
/// Coefficients in each piece of the window, and in its inverse transform. More gain nothing.
pub(super) const TERMS: usize = 13;
const INVERSE_TERMS: usize = 17;

/// Element [k][i] multiplies z^k in the weight of grid point i, for z in [-1, 1] across a cell.
/// Grid point `WIDTH` - 1 - i has the same weight at -z.
#[repr(align(64))]
pub(super) struct Pieces([[f64; HALF]; TERMS]);

pub(super) struct Window {
    pub(super) pieces: Pieces,
    /// The same, in the order of [`ComplexLanes::load_shuffled`].
    pub(super) shuffled: Pieces,
    /// 1 / φ̂(t), as a polynomial in 32 t² - 1, for |t| <= 1/4 cycle per grid point.
    inverse: [f64; INVERSE_TERMS],
}

pub(super) static WINDOW: LazyLock<Window> = LazyLock::new(|| {
    let columns: [[f64; TERMS]; HALF] =
        std::array::from_fn(|i| fit(|z| window((z + 1.0) / 2.0 + BEFORE as f64 - i as f64)));
    let pieces = std::array::from_fn(|k| columns.map(|column| column[k]));
    Window {
        pieces: Pieces(pieces),
        shuffled: Pieces(pieces.map(|row| dispatch(Shuffle(row)))),
        inverse: fit(|z| transform(((z + 1.0) / 32.0).sqrt()).recip()),
    }
});

struct Shuffle([f64; HALF]);

impl WithSimd for Shuffle {
    type Output = [f64; HALF];
    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> Self::Output {
        let row = self.0.map(Complex64::from);
        for at in (0..HALF).step_by(Lanes::<S>::COUNT) {
            ComplexLanes::load_shuffled(simd, &row[at..])
                .re
                .store(&mut self.0[at..]);
        }
        self.0
    }
}

fn window(x: f64) -> f64 {
    let square = (2.0 * x / WIDTH as f64).powi(2);
    (-BETA * square / (1.0 + (1.0 - square).sqrt())).exp()
}

/// φ̂(t) by the trapezoidal rule at half steps, whose aliases are under rounding.
fn transform(t: f64) -> f64 {
    let term = |j: usize| window(j as f64 / 2.0) * (TAU * t * j as f64 / 2.0).cos();
    (1..WIDTH).rev().map(term).sum::<f64>() + 0.5
}

/// The polynomial, constant term first, that matches `f` at Chebyshev's points of [-1, 1]
/// (Björck and Pereyra, 1970).
fn fit<const N: usize>(f: impl Fn(f64) -> f64) -> [f64; N] {
    let z: [f64; N] = std::array::from_fn(|j| (PI * (j as f64 + 0.5) / N as f64).cos());
    let mut c = z.map(|z| TwoFloat::from(f(z)));
    for k in 1..N {
        for j in (k..N).rev() {
            c[j] = (c[j] - c[j - 1]) / (z[j] - z[j - k]);
        }
    }
    for k in (0..N - 1).rev() {
        for j in k..N - 1 {
            c[j] -= c[j + 1] * z[k];
        }
    }
    c.map(|c| c.hi())
}

impl Pieces {
    /// The weights of one register of grid points from number `first` on, for a centre at `z`,
    /// and those of the register that mirrors it in the second half.
    #[inline(always)]
    pub(super) fn weights<S: Simd>(&self, z: Lanes<S>, first: usize) -> [Lanes<S>; 2] {
        let square = z * z;
        let mut parts = [z; 2];
        for k in (0..TERMS).rev() {
            let piece = Lanes::load(z.simd, &self.0[k][first..]);
            parts[k % 2] = if k + 2 < TERMS {
                parts[k % 2].mul_add(square, piece)
            } else {
                piece
            };
        }
        let [even, odd] = parts;
        [odd.mul_add(z, even), odd.mul_add(-z, even).reversed()]
    }

    /// The sum over several centres of c × [`weights`](Self::weights), from the real and the
    /// imaginary parts of their moments Σ c z^k.
    #[inline(always)]
    pub(super) fn weighted_sums<S: Simd>(
        &self,
        simd: S,
        [re, im]: &[[f64; WIDTH]; 2],
        first: usize,
    ) -> [ComplexLanes<S>; 2] {
        let mut parts = [ComplexLanes::splat(simd, Complex64::ZERO); 2];
        for k in (0..TERMS).rev() {
            parts[k % 2] = ComplexLanes::splat(simd, Complex64::new(re[k], im[k]))
                .scale_add(Lanes::load(simd, &self.0[k][first..]), parts[k % 2]);
        }
        let [even, odd] = parts;
        [even + odd, (even - odd).reversed()]
    }
}

impl Window {
    /// 1 / φ̂(t).
    #[inline(always)]
    pub(super) fn inverse_transform<S: Simd>(&self, t: Lanes<S>) -> Lanes<S> {
        (t * 32.0).mul_add(t, -1.0).polynomial(&self.inverse)
    }
}

/// The cell that holds the grid position high + low, and the place z in [-1, 1] across it.
#[inline(always)]
pub(super) fn locate<S: Simd>(high: Lanes<S>, low: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let cell = (high - 0.5).round();
    (cell, ((high - cell - 0.5) + low) * 2.0)
}
