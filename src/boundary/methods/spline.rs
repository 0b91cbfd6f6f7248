//! Periodic B-splines on a uniform mesh, and Gauss rules on one of its cells.
//!
//! A cell is [0, 1], in units of the step. B-spline k starts at the left end of cell k.

use crate::Complex64;
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;

/// Gauss points that reach rounding on a panel no longer than its distance from a singularity.
pub(super) const PANEL_POINTS: usize = 10;
/// A panel this short holds less of a logarithm's integral than rounding does.
const SHORTEST_PANEL: f64 = 1e-16;

/// The B-splines of an order at the point `x` of a cell: entry m is the one that starts m cells
/// earlier. Cox and de Boor's recurrence.
pub(super) fn b_splines(order: usize, x: f64) -> Vec<f64> {
    let mut values = vec![0.0; order];
    values[0] = 1.0;
    for degree in 1..order {
        for m in (0..=degree).rev() {
            let from_start = x + m as f64;
            let earlier = if m > 0 { values[m - 1] } else { 0.0 };
            let to_end = (degree + 1) as f64 - from_start;
            values[m] = (from_start * values[m] + to_end * earlier) / degree as f64;
        }
    }
    values
}

/// The index, among n, of the B-spline that starts m cells before `cell`.
#[inline]
pub(super) fn spline_index(cell: usize, m: usize, n: usize) -> usize {
    if m <= cell {
        cell - m
    } else {
        (cell + m * n - m) % n
    }
}

/// The spline's value at the point of `cell` where the B-splines have the values `basis`.
pub(super) fn spline_value(coefficients: &[Complex64], cell: usize, basis: &[f64]) -> Complex64 {
    let term = |(m, b): (usize, &f64)| coefficients[spline_index(cell, m, coefficients.len())] * b;
    basis.iter().enumerate().map(term).sum()
}

/// A quadrature rule on a cell.
pub(super) struct CellRule {
    pub(super) nodes: Vec<f64>,
    pub(super) weights: Vec<f64>,
}

impl CellRule {
    pub(super) fn gauss(points: usize) -> Self {
        let (nodes, weights) = gauss_legendre(points);
        Self {
            nodes: nodes.iter().map(|x| 0.5 + 0.5 * x).collect(),
            weights: weights.iter().map(|w| 0.5 * w).collect(),
        }
    }

    /// The rule on [0, `end`], copied onto panels that halve towards `singularity` until they are
    /// `shortest` long. Gives (node − singularity, weight): that difference has no rounding.
    pub(super) fn graded(&self, end: f64, singularity: f64, shortest: f64) -> Vec<(f64, f64)> {
        let mut rule = Vec::new();
        for (side, near, mut far) in [
            (-1.0, (singularity - end).max(0.0), singularity),
            (1.0, (-singularity).max(0.0), end - singularity),
        ] {
            while far > near {
                let start = if far > shortest {
                    near.max(0.5 * far)
                } else {
                    near
                };
                let place =
                    |(x, w): (&f64, &f64)| (side * (start + (far - start) * x), (far - start) * w);
                rule.extend(self.nodes.iter().zip(&self.weights).map(place));
                far = start;
            }
        }
        rule
    }

    /// The integrals over a cell of each B-spline times `kernel`(x − `singularity`), which may be
    /// logarithmic at 0. To rounding, if the rule is Gauss's with [`PANEL_POINTS`].
    pub(super) fn singular_moments(
        &self,
        order: usize,
        singularity: f64,
        kernel: impl Fn(f64) -> f64,
    ) -> Vec<f64> {
        let mut moments = vec![0.0; order];
        for (offset, weight) in self.graded(1.0, singularity, SHORTEST_PANEL) {
            let value = weight * kernel(offset);
            for (moment, b) in moments
                .iter_mut()
                .zip(b_splines(order, singularity + offset))
            {
                *moment += value * b;
            }
        }
        moments
    }
}
