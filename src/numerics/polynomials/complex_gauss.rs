//! The Gauss rule of a real functional that is not positive, so that its nodes are complex.
//!
//! The orthogonal polynomials of lower degree need not exist, which rules out a recurrence. The
//! last one comes from a linear system with pivoting, in wide arithmetic, and its roots from the
//! iteration of Ehrlich and Aberth.
//!
//! The nodes of an oscillatory weight gather around two points ±√d. The basis is therefore
//! 1, x, u, x u, u², x u², ..., with u = x² − d, which stays well conditioned as they gather.

use crate::numerics::wide::Wide;
use crate::numerics::wide_complex::WideComplex;
use num_complex::Complex64;
use std::ops::{Add, Mul, Sub};

/// Aberth's iteration takes about 10 + n sweeps; the bound only rules out a hang.
const MAX_SWEEPS: usize = 200;

/// A root whose step is under this share of the gap to its neighbour is left to Newton's method.
const SEPARATED: f64 = 1e-6;

/// Enough from there, or from a double's rounding when the gaps are 1e-13, to fix the weights.
const POLISHING_STEPS: usize = 4;

pub(crate) struct Functional {
    /// Its values on the first 2n polynomials of the basis.
    pub(crate) moments: Vec<Wide>,
    pub(crate) d: f64,
    /// Roughly |u| at the nodes.
    pub(crate) spread: f64,
}

/// P(x) and P′(x), for P with these coefficients in the basis. `quotient(k, b)` hears the
/// coefficients of (P(y) − P(x)) / (y − x), which Clenshaw's recurrence gives on the way.
fn evaluate<T>(coefficients: &[T], d: T, x: T, mut quotient: impl FnMut(usize, T)) -> (T, T)
where
    T: Copy + From<Complex64> + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    let zero = T::from(Complex64::ZERO);
    let (mut current, mut above) = ((zero, zero), (zero, zero));
    for (k, &coefficient) in coefficients.iter().enumerate().rev() {
        let mut next = (coefficient + x * current.0, current.0 + x * current.1);
        if k % 2 == 0 {
            next = (next.0 - d * above.0, next.1 - d * above.1);
        }
        (above, current) = (current, next);
        if k > 0 {
            quotient(k - 1, current.0);
        }
    }
    current
}

/// Moves the roots until each is near its own limit. `newton_step` gives P / P′.
fn aberth(
    roots: &mut [Complex64],
    sweeps: usize,
    newton_step: &dyn Fn(Complex64) -> Complex64,
) -> bool {
    (0..sweeps).any(|_| {
        let mut settled = true;
        for j in 0..roots.len() {
            let (mut repulsion, mut gap) = (Complex64::ZERO, 1.0 + roots[j].l1_norm());
            for other in (0..roots.len()).filter(|&other| other != j) {
                let difference = roots[j] - roots[other];
                repulsion += difference.inv();
                gap = gap.min(difference.l1_norm());
            }
            let newton = newton_step(roots[j]);
            let step = newton / (1.0 - newton * repulsion);
            if step.is_finite() {
                roots[j] -= step;
            }
            settled &= step.l1_norm() <= SEPARATED * gap + f64::EPSILON * roots[j].l1_norm();
        }
        settled
    })
}

impl Functional {
    /// The coefficients of the monic orthogonal polynomial of degree n, if there is just one.
    fn orthogonal_polynomial(&self) -> Option<Vec<Wide>> {
        let n = self.moments.len() / 2;
        let product = |i: usize, j: usize| match (i % 2, j % 2) {
            (1, 1) => self.moments[i + j] + self.moments[i + j - 2] * self.d,
            _ => self.moments[i + j],
        };
        // Rows of like size make the choice of pivots meaningful.
        let row = |i: usize| {
            let power = -(0.5 * self.spread.log2() * i as f64) as i32;
            (0..=n).map(|j| product(i, j).scaled(power)).collect()
        };
        let mut rows: Vec<Vec<Wide>> = (0..n).map(row).collect();
        for k in 0..n {
            let pivot = (k..n).max_by(|&i, &j| rows[i][k].compare_size(&rows[j][k]))?;
            rows.swap(k, pivot);
            if rows[k][k].is_zero() {
                return None;
            }
            let inverse = rows[k][k].recip();
            for j in k + 1..=n {
                rows[k][j] = rows[k][j] * inverse;
                for i in k + 1..n {
                    rows[i][j] = rows[i][j] - rows[i][k] * rows[k][j];
                }
            }
        }
        let mut coefficients = vec![Wide::from(1.0); n + 1];
        for k in (0..n).rev() {
            coefficients[k] = -(k + 1..=n)
                .map(|j| rows[k][j] * coefficients[j])
                .sum::<Wide>();
        }
        Some(coefficients)
    }

    /// The nodes, in no order, each with its weight. `None` if there is no rule.
    pub(crate) fn gauss(&self) -> Option<Vec<(Complex64, Complex64)>> {
        let n = self.moments.len() / 2;
        let real = self.orthogonal_polynomial()?;
        let wide: Vec<_> = real.iter().map(|&c| WideComplex::new(c, 0.0)).collect();
        let d = Complex64::from(self.d);
        let wide_step = |x: WideComplex| {
            let (value, slope) = evaluate(&wide, d.into(), x, |_, _| ());
            value.over(slope)
        };

        // Starting points with no symmetry, which the iteration could not break.
        let start = |j: usize| {
            let angle = 0.4 + std::f64::consts::TAU * j as f64 / n as f64;
            let root = (d + Complex64::from_polar(self.spread, angle)).sqrt();
            if j.is_multiple_of(2) { root } else { -root }
        };
        let mut roots: Vec<_> = (0..n).map(start).collect();
        // Doubles do most of the travelling, at a hundredth of the cost.
        let rounded: Vec<_> = wide.iter().map(|c| c.to_complex()).collect();
        aberth(&mut roots, MAX_SWEEPS / 2, &|x| {
            let (value, slope) = evaluate(&rounded, d, x, |_, _| ());
            value.fdiv(slope)
        });
        if !aberth(&mut roots, MAX_SWEEPS, &|x| {
            wide_step(x.into()).to_complex()
        }) {
            return None;
        }
        let finish = |root: Complex64| {
            let mut x = WideComplex::from(root);
            for _ in 0..POLISHING_STEPS {
                x = x - wide_step(x);
            }
            let mut numerator = WideComplex::new(0.0, 0.0);
            let add = |k: usize, b: WideComplex| numerator = numerator + b.times(self.moments[k]);
            let (_, slope) = evaluate(&wide, d.into(), x, add);
            let (node, weight) = (x.to_complex(), numerator.over(slope).to_complex());
            (node.is_finite() && weight.is_finite()).then_some((node, weight))
        };
        roots.into_iter().map(finish).collect()
    }
}
