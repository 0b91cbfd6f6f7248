//! The linear system of one collocation panel, for two right-hand sides.
//!
//! At this one small size, elimination in place takes under half the time of faer's factorisation,
//! which was most of a run on Mathieu's equation (`benches/ode.c`).

use super::scalar::Scalar;
use super::series::{POINTS, Row, Series, Values, table};
use crate::Complex64;
use crate::numerics::simd::{Lanes, dispatch};
use pulp::{Simd, WithSimd};
use std::array::from_fn;
use std::sync::LazyLock;

/// The right-hand sides follow the matrix in each row.
const COLUMNS: usize = POINTS + 2;

const ZERO: Complex64 = Complex64::new(0.0, 0.0);

/// Row i gives, from the values of a function, its integral from the centre to node i, and the
/// integral of that.
pub(super) static INTEGRALS: LazyLock<[Vec<Row>; 2]> = LazyLock::new(|| {
    let column = |j: usize| {
        let once = Series::interpolating(&from_fn(|i| f64::from(i == j))).integral(1.0, 0.0);
        [once.values(), once.integral(1.0, 0.0).values()]
    };
    let columns: Vec<[Values; 2]> = (0..POINTS).map(column).collect();
    [0, 1].map(|times| table(|i, j| columns[j][times][i]))
});

/// Equation i is (`factors[0][i]` `rows[0][i]` + `factors[1][i]` `rows[1][i]`) · x + x_i = side_i.
pub(super) struct System<'a, T> {
    pub(super) rows: &'a [Vec<Row>; 2],
    pub(super) factors: [&'a Values<T>; 2],
    pub(super) sides: [Values<T>; 2],
}

impl<T: Scalar> System<'_, T> {
    /// The solutions. They are not finite if the matrix is singular.
    pub(super) fn solve(&self) -> [Values<T>; 2] {
        let mut numbers = self.factors.into_iter().chain(&self.sides).flatten();
        if T::IS_REAL || numbers.all(|number| number.im() == 0.0) {
            dispatch(InParts::<T, 1>(self))
        } else {
            dispatch(InParts::<T, 2>(self))
        }
    }
}

/// The system, with each row held as its real part, or as both parts.
struct InParts<'a, T, const PARTS: usize>(&'a System<'a, T>);

#[inline(always)]
fn entry<const PARTS: usize>(row: &[Row; PARTS], j: usize) -> Complex64 {
    let im = if PARTS == 2 { row[PARTS - 1].0[j] } else { 0.0 };
    Complex64::new(row[0].0[j], im)
}

#[inline(always)]
fn multiply<const PARTS: usize>(a: Complex64, b: Complex64) -> Complex64 {
    if PARTS == 2 {
        a * b
    } else {
        (a.re * b.re).into()
    }
}

/// Adds multiples of pivot rows to a row, from column `FIRST` on.
#[inline(always)]
fn add_multiples<S: Simd, const PARTS: usize, const FIRST: usize, const N: usize>(
    simd: S,
    row: &mut [Row; PARTS],
    pivots: [&[Row; PARTS]; N],
    factors: [Complex64; N],
) {
    let lanes = Lanes::<S>::COUNT;
    for r in FIRST / lanes..COLUMNS.div_ceil(lanes) {
        let at = r * lanes;
        let mut sum = Lanes::load(simd, &row[0].0[at..]);
        let mut cross = Lanes::load(simd, &row[PARTS - 1].0[at..]);
        for j in 0..N {
            let re = Lanes::load(simd, &pivots[j][0].0[at..]);
            sum = re.mul_add(factors[j].re, sum);
            if PARTS == 2 {
                let im = Lanes::load(simd, &pivots[j][PARTS - 1].0[at..]);
                cross = re.mul_add(factors[j].im, im.mul_add(factors[j].re, cross));
                sum = im.mul_add(-factors[j].im, sum);
            }
        }
        sum.store(&mut row[0].0[at..]);
        if PARTS == 2 {
            cross.store(&mut row[PARTS - 1].0[at..]);
        }
    }
}

/// The row from k down that should be the pivot, given each row's entry. Row k stays unless another's
/// is much larger, which is rare.
#[inline(always)]
fn pivot_row(k: usize, entries: &[Complex64; POINTS]) -> usize {
    let enough = 2.0 * entries[k].l1_norm();
    if entries[k + 1..]
        .iter()
        .all(|entry| entry.l1_norm() <= enough)
    {
        return k;
    }
    let by_size = |&i: &usize, &j: &usize| entries[i].l1_norm().total_cmp(&entries[j].l1_norm());
    (k..POINTS).max_by(by_size).unwrap_or(k)
}

#[inline(always)]
fn reciprocal<const PARTS: usize>(z: Complex64) -> Complex64 {
    if PARTS == 2 {
        z.inv()
    } else {
        z.re.recip().into()
    }
}

/// Eliminates, with partial pivoting, the eight columns from `FIRST`, and keeps the pivots'
/// reciprocals. It takes two columns a pass, which halves the stores. What it leaves to the left of
/// the diagonal is never read again.
#[inline(always)]
fn eliminate<S: Simd, const PARTS: usize, const FIRST: usize>(
    simd: S,
    rows: &mut [[Row; PARTS]; POINTS],
    inverses: &mut [Complex64; POINTS],
) {
    // Each row's entries in the two columns, and then its multiples of the two pivot rows.
    let (mut left, mut right) = ([ZERO; POINTS], [ZERO; POINTS]);
    for k in (FIRST..FIRST + 8).step_by(2) {
        for i in k..POINTS {
            (left[i], right[i]) = (entry(&rows[i], k), entry(&rows[i], k + 1));
        }
        for step in [k, k + 1] {
            let best = pivot_row(step, if step == k { &left } else { &right });
            if best != step {
                rows.swap(step, best);
                left.swap(step, best);
                right.swap(step, best);
            }
            if step == k {
                inverses[k] = reciprocal::<PARTS>(left[k]);
                let (scale, beside) = (-inverses[k], right[k]);
                for i in k + 1..POINTS {
                    left[i] = multiply::<PARTS>(left[i], scale);
                    right[i] += multiply::<PARTS>(left[i], beside);
                }
            }
        }
        inverses[k + 1] = reciprocal::<PARTS>(right[k + 1]);
        let ([.., first, second], below) = rows.split_at_mut(k + 2) else {
            return;
        };
        add_multiples::<S, PARTS, FIRST, 1>(simd, second, [first], [left[k + 1]]);
        let scale = -inverses[k + 1];
        for (row, i) in below.iter_mut().zip(k + 2..POINTS) {
            let factors = [left[i], multiply::<PARTS>(right[i], scale)];
            add_multiples::<S, PARTS, FIRST, 2>(simd, row, [first, second], factors);
        }
    }
}

impl<T: Scalar, const PARTS: usize> WithSimd for InParts<'_, T, PARTS> {
    type Output = [Values<T>; 2];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let (system, lanes) = (self.0, Lanes::<S>::COUNT);
        let registers = COLUMNS.div_ceil(lanes);
        let mut rows = [[Row::ZERO; PARTS]; POINTS];
        for i in 0..POINTS {
            for part in 0..PARTS {
                let of = |z: T| if part == 0 { z.re() } else { z.im() };
                let (first, second) = (of(system.factors[0][i]), of(system.factors[1][i]));
                let row = &mut rows[i][part].0;
                for at in (0..registers).map(|r| r * lanes) {
                    let term = Lanes::load(simd, &system.rows[0][i].0[at..]) * first;
                    let sum = Lanes::load(simd, &system.rows[1][i].0[at..]).mul_add(second, term);
                    sum.store(&mut row[at..]);
                }
                (row[POINTS], row[POINTS + 1]) = (of(system.sides[0][i]), of(system.sides[1][i]));
            }
            rows[i][0].0[i] += 1.0;
        }

        let mut inverses = [ZERO; POINTS];
        // Each block of columns has its own loop, which leaves out the registers to its left.
        eliminate::<S, PARTS, 0>(simd, &mut rows, &mut inverses);
        eliminate::<S, PARTS, 8>(simd, &mut rows, &mut inverses);
        eliminate::<S, PARTS, 16>(simd, &mut rows, &mut inverses);
        eliminate::<S, PARTS, 24>(simd, &mut rows, &mut inverses);
        inverses[POINTS - 1] = reciprocal::<PARTS>(entry(&rows[POINTS - 1], POINTS - 1));

        let mut sides = [[ZERO; 2]; POINTS];
        for i in 0..POINTS {
            sides[i] = [entry(&rows[i], POINTS), entry(&rows[i], POINTS + 1)];
        }
        let mut solutions = [[T::ZERO; POINTS]; 2];
        for k in (0..POINTS).rev() {
            let known = [0, 1].map(|side| multiply::<PARTS>(sides[k][side], inverses[k]));
            for side in 0..2 {
                solutions[side][k] = T::from_complex(known[side]);
            }
            for i in 0..k {
                for side in 0..2 {
                    let term = multiply::<PARTS>(entry(&rows[i], k), known[side]);
                    sides[i][side].re -= term.re;
                    if PARTS == 2 {
                        sides[i][side].im -= term.im;
                    }
                }
            }
        }
        solutions
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_system_that_needs_its_pivots_is_solved() {
        let scattered = |i: usize, j: usize| ((i * i * 37 + j * j * j * 11 + i * j) as f64).sin();
        // With these, the diagonal is zero.
        let rows = [
            table(|i, j| if i == j { -1.0 } else { scattered(i, j) }),
            table(|i, j| f64::from(i != j) * scattered(j, i)),
        ];
        for turn in [ZERO, Complex64::I] {
            let exact: Values<Complex64> = from_fn(|j| 1.0 + turn * j as f64);
            let term = |i: usize, j: usize| (rows[0][i].0[j] + turn * rows[1][i].0[j]) * exact[j];
            let side = from_fn(|i| exact[i] + (0..POINTS).map(|j| term(i, j)).sum::<Complex64>());
            let system = System {
                rows: &rows,
                factors: [&[Complex64::ONE; POINTS], &[turn; POINTS]],
                sides: [side, side.map(|z| -z)],
            };
            let [first, second] = system.solve();
            for j in 0..POINTS {
                assert!((first[j] - exact[j]).norm() + (second[j] + exact[j]).norm() < 1e-10);
            }
        }
    }
}
