//! Polynomials on [-1, 1], held as values at the Gauss-Legendre nodes or as Legendre series.

use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use crate::numerics::simd::{Lanes, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};
use std::array::from_fn;
use std::sync::LazyLock;
use twofloat::TwoFloat;

/// The nodes of a panel, and the terms of its series. With 32, a panel that is three times as
/// long as its distance from a singularity is resolved to about 1e-14.
pub(crate) const NODES: usize = 32;

/// One number for each node, or for each term.
pub(crate) type Row = [f64; NODES];

/// A complex [`Row`]. `im` is all zeros unless `is_complex`, so that real work is not doubled.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Parts {
    pub(crate) re: Row,
    pub(crate) im: Row,
    pub(crate) is_complex: bool,
}

impl Parts {
    #[inline(always)]
    pub(crate) const fn real(re: Row) -> Self {
        Self {
            re,
            im: [0.0; NODES],
            is_complex: false,
        }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, values: &[Complex64; NODES]) {
        let mut imaginary_bits = 0;
        for j in 0..NODES {
            (self.re[j], self.im[j]) = (values[j].re, values[j].im);
            imaginary_bits |= values[j].im.to_bits();
        }
        // The shift drops the sign of a zero.
        self.is_complex = imaginary_bits << 1 != 0;
    }

    #[inline(always)]
    pub(crate) fn at(&self, j: usize) -> Complex64 {
        Complex64::new(self.re[j], self.im[j])
    }

    /// Applies a real linear map.
    pub(crate) fn map(&self, linear: impl Fn(&Row) -> Row) -> Self {
        let im = if self.is_complex {
            linear(&self.im)
        } else {
            self.im
        };
        Self {
            re: linear(&self.re),
            im,
            is_complex: self.is_complex,
        }
    }
}

/// |re| + |im|: within √2 of the modulus, cheaper, and safe from overflow and underflow.
#[inline(always)]
pub(crate) fn magnitude(z: Complex64) -> f64 {
    z.re.abs() + z.im.abs()
}

/// A square matrix, by columns.
#[repr(align(64))]
pub(crate) struct Matrix(pub(crate) [Row; NODES]);

impl Matrix {
    pub(crate) fn from_fn(entry: impl Fn(usize, usize) -> f64) -> Self {
        Self(from_fn(|column| from_fn(|row| entry(row, column))))
    }

    /// [`Matrix::from_fn`] for tables. A builder that held several matrices would overflow a small stack.
    #[inline(never)]
    pub(crate) fn boxed(entry: impl Fn(usize, usize) -> f64) -> Box<Self> {
        let mut matrix = Box::new(Self([[0.0; NODES]; NODES]));
        for (column, entries) in matrix.0.iter_mut().enumerate() {
            *entries = from_fn(|row| entry(row, column));
        }
        matrix
    }

    /// The products with the even and with the odd elements of `v`.
    #[inline(always)]
    pub(crate) fn halves<S: Simd>(&self, simd: S, v: &Row) -> [Row; 2] {
        // Eight independent sums keep both multipliers busy.
        const REGISTERS: usize = 4;
        let lanes = Lanes::<S>::COUNT;
        let mut products = [[0.0; NODES]; 2];
        for top in (0..NODES).step_by(REGISTERS * lanes) {
            let mut sums = [[Lanes::splat(simd, 0.0); REGISTERS]; 2];
            for pair in 0..NODES / 2 {
                for parity in 0..2 {
                    let (column, factor) = (&self.0[2 * pair + parity], v[2 * pair + parity]);
                    for r in 0..REGISTERS {
                        let entries = Lanes::load(simd, &column[top + r * lanes..]);
                        sums[parity][r] = entries.mul_add(factor, sums[parity][r]);
                    }
                }
            }
            for parity in 0..2 {
                for r in 0..REGISTERS {
                    sums[parity][r].store(&mut products[parity][top + r * lanes..]);
                }
            }
        }
        products
    }

    #[inline(always)]
    pub(crate) fn times_in<S: Simd>(&self, simd: S, v: &Row) -> Row {
        let [mut sum, odd] = self.halves(simd, v);
        for j in 0..NODES {
            sum[j] += odd[j];
        }
        sum
    }

    pub(crate) fn times(&self, v: &Row) -> Row {
        struct Product<'a>(&'a Matrix, &'a Row);
        impl WithSimd for Product<'_> {
            type Output = Row;
            #[inline(always)]
            fn with_simd<S: Simd>(self, simd: S) -> Row {
                self.0.times_in(simd, self.1)
            }
        }
        dispatch(Product(self, v))
    }
}

/// The series of the polynomial through `values`.
#[inline(always)]
pub(crate) fn series_through<S: Simd>(simd: S, values: &Row) -> Row {
    // Even terms see only the sum of two mirrored values, and odd terms their difference.
    const HALF: usize = NODES / 2;
    let (columns, lanes) = (&TABLES.folded_analysis.0, Lanes::<S>::COUNT);
    let mut folded = [[0.0; HALF]; 2];
    for j in 0..HALF {
        folded[0][j] = values[j] + values[NODES - 1 - j];
        folded[1][j] = values[j] - values[NODES - 1 - j];
    }
    let mut sums = [[Lanes::splat(simd, 0.0); HALF]; 2];
    for j in 0..HALF {
        for parity in 0..2 {
            for r in 0..HALF / lanes {
                let entries = Lanes::load(simd, &columns[j][parity * HALF + r * lanes..]);
                sums[parity][r] = entries.mul_add(folded[parity][j], sums[parity][r]);
            }
        }
    }
    let mut series = [0.0; NODES];
    for k in 0..NODES {
        series[k] = sums[k % 2][k / 2 / lanes].as_slice()[k / 2 % lanes];
    }
    series
}

/// P_0(x) to P_31(x), to twice the working precision.
pub(crate) fn polynomials(x: f64) -> [TwoFloat; NODES] {
    let mut p = [TwoFloat::from(1.0); NODES];
    p[1] = x.into();
    for k in 1..NODES - 1 {
        let order = k as f64;
        p[k + 1] = (p[k] * x * (2.0 * order + 1.0) - p[k - 1] * order) / (order + 1.0);
    }
    p
}

/// The value and the slope of a series at one point.
pub(crate) fn series_at(series: &[f64], x: f64) -> [f64; 2] {
    let (mut before, mut p, mut slope) = (0.0, 1.0, 0.0);
    let mut sums = [0.0; 2];
    for (k, term) in series.iter().enumerate() {
        sums = [sums[0] + term * p, sums[1] + term * slope];
        let next = (k + 1) as f64;
        slope = x * slope + next * p;
        let share = 1.0 - 1.0 / next;
        (before, p) = (p, (1.0 + share) * x * p - share * before);
    }
    sums
}

pub(crate) struct Tables {
    pub(crate) nodes: Row,
    pub(crate) weights: Row,
    /// From values to the even terms of the series, and then the odd ones.
    folded_analysis: Box<Matrix>,
    /// From a series to its values.
    pub(crate) synthesis: Box<Matrix>,
    /// From values to the values of the derivative.
    pub(crate) derivative: Box<Matrix>,
    /// From a series to the values of its derivative.
    pub(crate) slopes: Box<Matrix>,
    /// From a series to the values of its last quarter, scaled so that noise looks alike at every node.
    pub(crate) detail: Box<Matrix>,
}

pub(crate) static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let (nodes, weights) = gauss_legendre(NODES);
    let p: Vec<_> = nodes.iter().map(|&x| polynomials(x)).collect();
    let zero = TwoFloat::from(0.0);

    // Orthogonality inverts P_k(x_j) only at the exact nodes. A Newton step adapts the inverse to
    // the rounded ones, which lowers the noise in a series tenfold.
    let guess = Matrix::boxed(|k, j| (k as f64 + 0.5) * weights[j] * p[j][k].hi());
    let residual = Matrix::boxed(|k, l| {
        let product = (0..NODES).fold(zero, |sum, j| sum + p[j][l] * guess.0[j][k]);
        (-product + f64::from(k == l)).hi()
    });
    let analysis = Matrix::boxed(|k, j| {
        guess.0[j][k]
            + (0..NODES)
                .map(|l| residual.0[l][k] * guess.0[j][l])
                .sum::<f64>()
    });

    // The barycentric formula. Rows sum to zero, so that a constant has no derivative.
    let product = |j: usize| {
        (0..NODES)
            .filter(|&k| k != j)
            .map(|k| nodes[j] - nodes[k])
            .product()
    };
    let products: Row = from_fn(product);
    let off_diagonal = |i: usize, j: usize| products[i] / (products[j] * (nodes[i] - nodes[j]));
    let derivative = Matrix::boxed(|i, j| match i == j {
        true => -(0..NODES)
            .filter(|&k| k != i)
            .map(|k| off_diagonal(i, k))
            .sum::<f64>(),
        false => off_diagonal(i, j),
    });

    // P_k' is the sum of (2l + 1) P_l over l = k - 1, k - 3 and so on.
    let slopes = Matrix::boxed(|j, k| {
        (0..k)
            .rev()
            .step_by(2)
            .fold(zero, |sum, l| sum + p[j][l] * (2 * l + 1) as f64)
            .hi()
    });

    let detail = Matrix::boxed(|j, k| {
        // A gradual start keeps the response to a spike close to the spike.
        let taper = (k + 1).saturating_sub(3 * NODES / 4).min(4) as f64;
        taper * p[j][k].hi() * (1.0 - nodes[j] * nodes[j]).powf(0.25)
    });
    Tables {
        nodes: from_fn(|j| nodes[j]),
        weights: from_fn(|j| weights[j]),
        folded_analysis: Matrix::boxed(|row, j| analysis.0[j][2 * row % NODES + 2 * row / NODES]),
        synthesis: Matrix::boxed(|j, k| p[j][k].hi()),
        derivative,
        slopes,
        detail,
    }
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cubic_has_its_series_and_its_derivative() {
        let values = TABLES.nodes.map(|x| x * x * x);
        let series = series_through(pulp::Scalar::new(), &values);
        for (k, term) in series.into_iter().enumerate() {
            let expected = [0.0, 0.6, 0.0, 0.4].get(k).copied().unwrap_or(0.0);
            assert!((term - expected).abs() < 3e-16, "term {k} is {term}");
        }
        for (slope, x) in TABLES
            .derivative
            .times(&values)
            .into_iter()
            .zip(TABLES.nodes)
        {
            assert!((slope - 3.0 * x * x).abs() < 2e-13);
        }
    }
}
