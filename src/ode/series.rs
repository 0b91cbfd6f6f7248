//! Chebyshev series of one fixed length on [−1, 1], kept on the stack, for one panel of a run.

use std::f64::consts::PI;
use std::sync::OnceLock;

/// High enough for two oscillations at full precision, low enough for a cheap linear solve.
pub(super) const DEGREE: usize = 32;
pub(super) const POINTS: usize = DEGREE + 1;

/// How many of the last coefficients measure what a series leaves out. Several, since parity or
/// chance can make any one vanish.
const TAIL: usize = 6;

/// Values at the increasing Chebyshev points, both ends included.
pub(super) type Values = [f64; POINTS];

pub(super) struct Tables {
    pub(super) nodes: Values,
    /// The series of each point's Lagrange polynomial.
    cardinal: [Values; POINTS],
    /// The values of each Chebyshev polynomial.
    polynomials: [Values; POINTS],
}

pub(super) fn tables() -> &'static Tables {
    static TABLES: OnceLock<Tables> = OnceLock::new();
    TABLES.get_or_init(|| {
        let angle = |j: usize| PI * (j as f64 / DEGREE as f64 - 0.5);
        let nodes: Values = std::array::from_fn(|j| angle(j).sin());
        let chebyshev = |k: usize, j: usize| {
            let turn = k * (DEGREE - j) % (2 * DEGREE);
            nodes[turn.abs_diff(DEGREE)]
        };
        let share = |j: usize| if j.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
        let cardinal = |j, k| chebyshev(k, j) * share(j) * share(k) * 2.0 / DEGREE as f64;
        Tables {
            nodes,
            cardinal: std::array::from_fn(|j| std::array::from_fn(|k| cardinal(j, k))),
            polynomials: std::array::from_fn(|k| std::array::from_fn(|j| chebyshev(k, j))),
        }
    })
}

/// The sum of the rows times their weights, last row first: a series then starts from its
/// smallest terms.
fn combine(rows: &[Values], weights: &[f64]) -> Values {
    let mut sum = [0.0; POINTS];
    for (row, weight) in rows.iter().zip(weights).rev() {
        for j in 0..POINTS {
            sum[j] += weight * row[j];
        }
    }
    sum
}

pub(super) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// Room for an interpolant that has been integrated twice.
pub(super) const TERMS: usize = POINTS + 2;

#[derive(Clone, Copy)]
pub(super) struct Series(pub(super) [f64; TERMS]);

impl Series {
    pub(super) const ZERO: Self = Self([0.0; TERMS]);

    pub(super) fn interpolating(values: &Values) -> Self {
        let mut series = Self::ZERO;
        series.0[..POINTS].copy_from_slice(&combine(&tables().cardinal, values));
        series
    }

    pub(super) fn values(&self) -> Values {
        // At the points, T[DEGREE + k] equals T[DEGREE − k].
        let mut folded = self.0;
        for k in POINTS..TERMS {
            folded[2 * DEGREE - k] += folded[k];
        }
        let terms = POINTS.min(self.degree_above(0.0) + 1);
        combine(&tables().polynomials[..terms], &folded)
    }

    /// The last degree whose coefficient exceeds `level`.
    pub(super) fn degree_above(&self, level: f64) -> usize {
        self.0.iter().rposition(|c| c.abs() > level).unwrap_or(0)
    }

    pub(super) fn truncated(mut self, degree: usize) -> Self {
        self.0[degree + 1..].fill(0.0);
        self
    }

    fn band(&self, end: usize) -> f64 {
        self.0[end - TAIL..end].iter().map(|c| c.abs()).sum()
    }

    /// An estimate of an interpolant's error.
    pub(super) fn tail(&self) -> f64 {
        self.band(POINTS)
    }

    /// Whether an interpolant's coefficients have stopped falling, as they do on reaching noise.
    pub(super) fn has_levelled(&self) -> bool {
        self.band(POINTS - TAIL) <= 4.0 * self.tail()
    }

    pub(super) fn derivative(&self) -> Self {
        let mut slope = [0.0; TERMS];
        let (mut above, mut current) = (0.0, 0.0);
        for k in (1..TERMS).rev() {
            (above, current) = (current, above + 2.0 * k as f64 * self.0[k]);
            slope[k - 1] = current;
        }
        slope[0] *= 0.5;
        Self(slope)
    }

    /// `scale` times the integral from 0, plus `constant`.
    pub(super) fn integral(&self, scale: f64, constant: f64) -> Self {
        let term = |k: usize| self.0.get(k).copied().unwrap_or(0.0);
        let mut area = [0.0; TERMS];
        for k in 2..TERMS {
            area[k] = scale * (term(k - 1) - term(k + 1)) / (2 * k) as f64;
        }
        area[1] = scale * (term(0) - 0.5 * term(2));
        let at_zero = (2..TERMS).step_by(2).rfold(0.0, |sum, k| -area[k] - sum);
        area[0] = constant - at_zero;
        Self(area)
    }
}

/// Clenshaw's sum, in each of N lanes, of the series with the coefficients `term(0..=degree)`.
#[inline]
pub(super) fn clenshaw<const N: usize>(
    degree: usize,
    term: impl Fn(usize) -> [f64; N],
    x: [f64; N],
) -> [f64; N] {
    let (mut above, mut current) = ([0.0; N], [0.0; N]);
    for k in (1..=degree).rev() {
        let c = term(k);
        let next = std::array::from_fn(|j| 2.0 * x[j] * current[j] + (c[j] - above[j]));
        (above, current) = (current, next);
    }
    let c = term(0);
    std::array::from_fn(|j| x[j] * current[j] + (c[j] - above[j]))
}
