//! Chebyshev series of one fixed length on [−1, 1], kept on the stack, for one panel of a run.

use super::scalar::Scalar;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use pulp::{Simd, WithSimd};
use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// High enough for two oscillations at full precision, low enough for a cheap linear solve.
pub(super) const DEGREE: usize = 32;
pub(super) const POINTS: usize = DEGREE + 1;

/// How many of the last coefficients measure what a series leaves out. Several, since parity or
/// chance can make any one vanish.
const TAIL: usize = 6;

/// Values at the increasing Chebyshev points, both ends included.
pub(super) type Values<T = f64> = [T; POINTS];

/// [`Values`], and then enough to fill whole registers.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row(pub(super) [f64; POINTS.next_multiple_of(MAX_LANES)]);

impl Row {
    pub(super) const ZERO: Self = Self([0.0; POINTS.next_multiple_of(MAX_LANES)]);

    pub(super) fn from_fn(value: impl Fn(usize) -> f64) -> Self {
        Self(from_fn(|j| if j < POINTS { value(j) } else { 0.0 }))
    }
}

pub(super) static NODES: LazyLock<Values> =
    LazyLock::new(|| from_fn(|j| (PI * (j as f64 / DEGREE as f64 - 0.5)).sin()));

/// T_k at node j.
fn chebyshev(k: usize, j: usize) -> f64 {
    NODES[(k * (DEGREE - j) % (2 * DEGREE)).abs_diff(DEGREE)]
}

/// Term k in the series of node j's Lagrange polynomial.
pub(super) fn cardinal(j: usize, k: usize) -> f64 {
    let share = |j: usize| if j.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
    chebyshev(k, j) * share(j) * share(k) * 2.0 / DEGREE as f64
}

/// A table on the heap, so that making it takes little stack.
pub(super) fn table(entry: impl Fn(usize, usize) -> f64) -> Vec<Row> {
    (0..POINTS).map(|i| Row::from_fn(|j| entry(i, j))).collect()
}

static CARDINALS: LazyLock<Vec<Row>> = LazyLock::new(|| table(cardinal));
static POLYNOMIALS: LazyLock<Vec<Row>> = LazyLock::new(|| table(chebyshev));

/// The sum of the rows times their weights, last row first: a series then starts from its
/// smallest terms.
fn combine(rows: &[Row], weights: &Values) -> Values {
    struct Sum<'a>(&'a [Row], &'a Values);
    impl WithSimd for Sum<'_> {
        type Output = Values;
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> Values {
            let lanes = Lanes::<S>::COUNT;
            let mut sums = [Lanes::splat(simd, 0.0); POINTS];
            for (row, &weight) in self.0.iter().zip(self.1).rev() {
                for r in 0..POINTS.div_ceil(lanes) {
                    sums[r] = Lanes::load(simd, &row.0[r * lanes..]).mul_add(weight, sums[r]);
                }
            }
            let mut values = [0.0; POINTS];
            for r in 0..DEGREE / lanes {
                sums[r].store(&mut values[r * lanes..]);
            }
            values[DEGREE] = sums[DEGREE / lanes].as_slice()[0];
            values
        }
    }
    dispatch(Sum(rows, weights))
}

/// The greatest of `value(j)` over the nodes. It passes over NaN.
#[inline(always)]
pub(super) fn greatest(value: impl Fn(usize) -> f64) -> f64 {
    let larger = |most: f64, next: f64| if next > most { next } else { most };
    // Independent chains, which the compiler puts in registers' lanes.
    let mut most = [f64::NEG_INFINITY; 4];
    for first in (0..DEGREE).step_by(4) {
        for lane in 0..4 {
            most[lane] = larger(most[lane], value(first + lane));
        }
    }
    let most = larger(larger(most[0], most[1]), larger(most[2], most[3]));
    larger(most, value(DEGREE))
}

#[inline(always)]
pub(super) fn largest<T: Scalar>(values: &Values<T>) -> f64 {
    greatest(|j| values[j].size())
}

/// The sum of `value(j)` over the gaps between nodes.
#[inline(always)]
pub(super) fn sum_over_gaps(value: impl Fn(usize) -> f64) -> f64 {
    let mut sums = [0.0; 4];
    for first in (0..DEGREE).step_by(4) {
        for lane in 0..4 {
            sums[lane] += value(first + lane);
        }
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

/// The mean of |values| over the panel.
#[inline(always)]
pub(super) fn mean_size<T: Scalar>(values: &Values<T>) -> f64 {
    let nodes = &*NODES;
    0.25 * sum_over_gaps(|j| (nodes[j + 1] - nodes[j]) * (values[j].size() + values[j + 1].size()))
}

/// Room for an interpolant that has been integrated twice.
pub(super) const TERMS: usize = POINTS + 2;

#[derive(Clone, Copy)]
pub(super) struct Series<T = f64>(pub(super) [T; TERMS]);

impl<T: Scalar> Series<T> {
    pub(super) const ZERO: Self = Self([T::ZERO; TERMS]);

    #[inline]
    pub(super) fn interpolating(values: &Values<T>) -> Self {
        let mut series = Self::ZERO;
        series.0[..POINTS].copy_from_slice(&T::map_parts(values, |part| combine(&CARDINALS, part)));
        series
    }

    #[inline]
    pub(super) fn values(&self) -> Values<T> {
        // At the points, T[DEGREE + k] equals T[DEGREE − k].
        let mut folded: Values<T> = from_fn(|k| self.0[k]);
        for k in POINTS..TERMS {
            folded[2 * DEGREE - k] += self.0[k];
        }
        let terms = POINTS.min(self.degree_above(0.0) + 1);
        T::map_parts(&folded, |part| combine(&POLYNOMIALS[..terms], part))
    }

    pub(super) fn at(&self, x: f64) -> T {
        clenshaw(TERMS - 1, |k| [self.0[k]], [x])[0]
    }

    /// The last degree whose coefficient exceeds `level`.
    #[inline]
    pub(super) fn degree_above(&self, level: f64) -> usize {
        self.0.iter().rposition(|c| c.size() > level).unwrap_or(0)
    }

    #[inline]
    pub(super) fn truncated(mut self, degree: usize) -> Self {
        self.0[degree + 1..].fill(T::ZERO);
        self
    }

    #[inline]
    fn band(&self, end: usize) -> f64 {
        self.0[end - TAIL..end].iter().map(|c| c.size()).sum()
    }

    /// An estimate of an interpolant's error.
    #[inline]
    pub(super) fn tail(&self) -> f64 {
        self.band(POINTS)
    }

    /// Whether an interpolant's coefficients have stopped falling, as they do on reaching noise.
    pub(super) fn has_levelled(&self) -> bool {
        self.band(POINTS - TAIL) <= 4.0 * self.tail()
    }

    /// `scale` times the derivative.
    #[inline]
    pub(super) fn derivative(&self, scale: f64) -> Self {
        let mut slope = [T::ZERO; TERMS];
        let (mut above, mut current) = (T::ZERO, T::ZERO);
        for k in (1..TERMS).rev() {
            (above, current) = (current, above + self.0[k].times(2.0 * k as f64));
            slope[k - 1] = current.times(scale);
        }
        slope[0] = slope[0].times(0.5);
        Self(slope)
    }

    /// `scale` times the integral from 0, plus `constant`.
    #[inline]
    pub(super) fn integral(&self, scale: f64, constant: T) -> Self {
        let term = |k: usize| self.0.get(k).copied().unwrap_or(T::ZERO);
        let mut area = [T::ZERO; TERMS];
        for k in 2..TERMS {
            area[k] = (term(k - 1) - term(k + 1)).each(|part| scale * part / (2 * k) as f64);
        }
        area[1] = (term(0) - term(2).times(0.5)).times(scale);
        let mut at_zero = T::ZERO;
        for half_degree in (1..=(TERMS - 1) / 2).rev() {
            at_zero = -area[2 * half_degree] - at_zero;
        }
        area[0] = constant - at_zero;
        Self(area)
    }
}

/// Clenshaw's sum, in each of N lanes, of the series with the coefficients `term(0..=degree)`.
#[inline(always)]
pub(super) fn clenshaw<T: Scalar, const N: usize>(
    degree: usize,
    term: impl Fn(usize) -> [T; N],
    x: [f64; N],
) -> [T; N] {
    let (mut above, mut current) = ([T::ZERO; N], [T::ZERO; N]);
    for k in (1..=degree).rev() {
        let c = term(k);
        for j in 0..N {
            (above[j], current[j]) = (current[j], current[j].times(2.0 * x[j]) + (c[j] - above[j]));
        }
    }
    let c = term(0);
    for j in 0..N {
        current[j] = current[j].times(x[j]) + (c[j] - above[j]);
    }
    current
}
