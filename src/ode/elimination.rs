//! The linear system of one collocation panel, for two right-hand sides.
//!
//! At this one small size, elimination in place takes a third of the time of faer's factorisation,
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

/// Eliminates, with partial pivoting, the eight columns from `FIRST`, and keeps the pivots'
/// reciprocals. What this leaves to the left of the diagonal is never read again.
#[inline(always)]
fn eliminate<S: Simd, const PARTS: usize, const FIRST: usize>(
    simd: S,
    rows: &mut [[Row; PARTS]; POINTS],
    inverses: &mut [Complex64; POINTS],
) {
    let lanes = Lanes::<S>::COUNT;
    for k in FIRST..POINTS.min(FIRST + 8) {
        // The diagonal is kept unless another entry is much larger, which is rare.
        let (mut best, mut most) = (k, 2.0 * entry(&rows[k], k).l1_norm());
        for i in k + 1..POINTS {
            let size = entry(&rows[i], k).l1_norm();
            if size > most {
                // This keeps a branch, which is predicted, in the place of a chain of selections.
                std::hint::black_box(());
                (best, most) = (i, size);
            }
        }
        if best != k {
            rows.swap(k, best);
        }
        let (above, below) = rows.split_at_mut(k + 1);
        let pivot = above[k];
        inverses[k] = match PARTS {
            2 => entry(&pivot, k).inv(),
            _ => pivot[0].0[k].recip().into(),
        };
        let scale = -inverses[k];
        for row in below {
            let factor = multiply::<PARTS>(entry(row, k), scale);
            for r in FIRST / lanes..COLUMNS.div_ceil(lanes) {
                let at = r * lanes;
                let re = Lanes::load(simd, &pivot[0].0[at..]);
                let mut sum = re.mul_add(factor.re, Lanes::load(simd, &row[0].0[at..]));
                if PARTS == 2 {
                    let im = Lanes::load(simd, &pivot[PARTS - 1].0[at..]);
                    let other = &mut row[PARTS - 1].0[at..];
                    let cross = im.mul_add(factor.re, Lanes::load(simd, other));
                    re.mul_add(factor.im, cross).store(other);
                    sum = im.mul_add(-factor.im, sum);
                }
                sum.store(&mut row[0].0[at..]);
            }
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

        let mut inverses = [Complex64::new(0.0, 0.0); POINTS];
        // Each block of columns has its own loop, which leaves out the registers to its left.
        eliminate::<S, PARTS, 0>(simd, &mut rows, &mut inverses);
        eliminate::<S, PARTS, 8>(simd, &mut rows, &mut inverses);
        eliminate::<S, PARTS, 16>(simd, &mut rows, &mut inverses);
        eliminate::<S, PARTS, 24>(simd, &mut rows, &mut inverses);
        eliminate::<S, PARTS, 32>(simd, &mut rows, &mut inverses);

        let mut sides = [[Complex64::new(0.0, 0.0); 2]; POINTS];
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
