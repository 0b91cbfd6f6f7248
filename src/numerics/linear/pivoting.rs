//! Gaussian elimination that takes only the pivots worth having, and then stops.
//!
//! It finds the rank of a matrix, with rows that span the others, and it eliminates what can
//! safely be eliminated of some unknowns. faer has neither: its rank-revealing factorisations run
//! to the end, and not at the speed of its products.

use super::lu::claim_product_buffer;
use super::matrix::{Matrix, Pace, Scalar, subtract_product, sum_of_squares};
use crate::common::error::Result;
use crate::numerics::simd::dispatch;
use faer::Par;
use faer::linalg::triangular_solve::{
    solve_unit_lower_triangular_in_place, solve_unit_upper_triangular_in_place,
};
use faer::reborrow::{Reborrow, ReborrowMut};
use pulp::{Simd, WithSimd};

/// A pivot is at least this fraction of every entry in its column, which bounds the growth of
/// rounding errors (the threshold of sparse direct solvers).
const THRESHOLD: f64 = 0.02;

/// What an elimination did. The first `count` rows and columns hold L and U.
pub(crate) struct Pivots {
    pub(crate) count: usize,
    /// Where each row, and each column, came from.
    pub(crate) rows: Vec<usize>,
    pub(crate) columns: Vec<usize>,
}

/// Eliminates with stable pivots among the first `eligible` rows and columns. The rest of the
/// matrix becomes the Schur complement.
pub(crate) fn eliminate<T: Scalar>(
    matrix: &mut Matrix<T>,
    eligible: (usize, usize),
    pace: Pace<'_>,
) -> Result<Pivots> {
    factorise(matrix, eligible, None, pace)
}

/// An order of the rows, and the matrix that gives the later ones from the first few, with an
/// error of under `tolerance` in the length of each column.
pub(crate) fn spanning_rows<T: Scalar>(
    mut matrix: Matrix<T>,
    tolerance: f64,
    pace: Pace<'_>,
) -> Result<(Vec<usize>, Matrix<T>)> {
    // Rows whose interpolation is solved for between two pauses.
    const BAND: usize = 256;
    let all = (matrix.rows, matrix.columns);
    let Pivots { count, rows, .. } = factorise(&mut matrix, all, Some(tolerance), pace)?;
    let mut weights = matrix.part(count..matrix.rows, 0..count)?;
    let lower = matrix.view().submatrix(0, 0, count, count);
    for start in (0..weights.rows).step_by(BAND) {
        let height = BAND.min(weights.rows - start);
        let band = weights.view_mut().subrows_mut(start, height);
        solve_unit_upper_triangular_in_place(lower.transpose(), band.transpose_mut(), Par::Seq);
        (pace.pause)()?;
    }
    Ok((rows, weights))
}

/// With a `tolerance`, columns go in order of length, and those under it are abandoned.
fn factorise<T: Scalar>(
    matrix: &mut Matrix<T>,
    (rows, mut columns): (usize, usize),
    tolerance: Option<f64>,
    pace: Pace<'_>,
) -> Result<Pivots> {
    // What rounding leaves in a column, relative to the longest at the start.
    const ROUNDING: f64 = 2.0 * f64::EPSILON;
    claim_product_buffer()?;
    // Wider blocks make faster products, and slower searches for pivots.
    let width = (matrix.rows / 16).clamp(12, 64);
    let mut pivots = Pivots {
        count: 0,
        rows: (0..matrix.rows).collect(),
        columns: (0..matrix.columns).collect(),
    };
    let mut floor = tolerance.map_or(0.0, |tolerance| tolerance * tolerance);
    while pivots.count < rows.min(columns) {
        let start = pivots.count;
        if tolerance.is_some() {
            let mut squares = dispatch(Squares(matrix, start, columns));
            if start == 0 {
                floor = squares
                    .iter()
                    .fold(floor, |a, b| a.max(b * ROUNDING * ROUNDING));
            }
            for j in (start..columns).rev() {
                if !(squares[j] > floor) {
                    columns -= 1;
                    swap_columns(matrix, &mut pivots, j, columns);
                    squares.swap(j, columns);
                }
            }
            for j in start..columns.min(start + width) {
                let longest =
                    (j..columns).fold(j, |a, b| if squares[b] > squares[a] { b } else { a });
                swap_columns(matrix, &mut pivots, j, longest);
                squares.swap(j, longest);
            }
        }
        let end = columns.min(start + width);
        dispatch(Block {
            matrix,
            pivots: &mut pivots,
            rows,
            end,
            floor,
        });
        let taken = pivots.count - start;
        let last = if tolerance.is_some() {
            columns
        } else {
            matrix.columns
        };
        let height = matrix.rows - start;
        let active = matrix
            .view_mut()
            .submatrix_mut(start, start, height, last - start);
        let (block, right) = active.split_at_col_mut(end - start);
        let (diagonal, below) = block.rb().subcols(0, taken).split_at_row(taken);
        let (mut upper, lower) = right.split_at_row_mut(taken);
        solve_unit_lower_triangular_in_place(diagonal, upper.rb_mut(), Par::Seq);
        subtract_product(lower, below, upper.rb(), pace)?;
        for refused in (pivots.count..end).rev() {
            columns -= 1;
            swap_columns(matrix, &mut pivots, refused, columns);
        }
    }
    Ok(pivots)
}

#[inline(always)]
fn swap_columns<T>(matrix: &mut Matrix<T>, pivots: &mut Pivots, a: usize, b: usize) {
    if a != b {
        let (before, after) = matrix.entries.split_at_mut(a.max(b) * matrix.rows);
        before[a.min(b) * matrix.rows..][..matrix.rows].swap_with_slice(&mut after[..matrix.rows]);
        pivots.columns.swap(a, b);
    }
}

/// The squared lengths of the columns between two places, from the row of the first down.
struct Squares<'a, T>(&'a Matrix<T>, usize, usize);

impl<T: Scalar> WithSimd for Squares<'_, T> {
    type Output = Vec<f64>;
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<f64> {
        let Self(matrix, start, end) = self;
        let mut squares = vec![0.0; end];
        for j in start..end {
            squares[j] = sum_of_squares(simd, &matrix.column(j)[start..]);
        }
        squares
    }
}

/// Takes what pivots it can from the columns before `end`, and the rows before `rows`.
struct Block<'a, T> {
    matrix: &'a mut Matrix<T>,
    pivots: &'a mut Pivots,
    rows: usize,
    end: usize,
    /// The squared length under which a column is refused.
    floor: f64,
}

impl<T: Scalar> WithSimd for Block<'_, T> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            matrix,
            pivots,
            rows,
            end,
            floor,
        } = self;
        let (start, height, mut open) = (pivots.count, matrix.rows, end);
        let mut swaps = Vec::with_capacity(end - start);
        while pivots.count < open.min(rows) {
            let next = pivots.count;
            let mut longest = (next, floor);
            for j in next..open {
                let square = sum_of_squares(simd, &matrix.column(j)[next..rows]);
                if square > longest.1 {
                    longest = (j, square);
                }
            }
            if longest.1 == floor {
                break;
            }
            let column = matrix.column(longest.0);
            let (row, square) = largest(&column[next..rows]);
            if square < THRESHOLD * THRESHOLD * largest(&column[rows..]).1 {
                open -= 1;
                swap_columns(matrix, pivots, longest.0, open);
                continue;
            }
            swap_columns(matrix, pivots, longest.0, next);
            for j in start..end {
                matrix.column_mut(j).swap(next, next + row);
            }
            pivots.rows.swap(next, next + row);
            swaps.push((next, next + row));
            let (before, after) = matrix.entries[..end * height].split_at_mut((next + 1) * height);
            let column = &mut before[next * height + next..];
            let inverse = column[0].inverse();
            for entry in &mut column[1..] {
                *entry *= inverse;
            }
            for other in after.chunks_exact_mut(height) {
                let factor = -other[next];
                T::add_multiple(simd, &mut other[next + 1..], factor, &column[1..]);
            }
            pivots.count += 1;
        }
        for j in (0..start).chain(end..matrix.columns) {
            let column = matrix.column_mut(j);
            for &(a, b) in &swaps {
                column.swap(a, b);
            }
        }
    }
}

/// The place and the square of the largest entry.
#[inline(always)]
fn largest<T: Scalar>(entries: &[T]) -> (usize, f64) {
    let mut best = (0, 0.0);
    for (i, entry) in entries.iter().enumerate() {
        if entry.square() > best.1 {
            best = (i, entry.square());
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix(rows: usize, columns: usize, entry: impl Fn(f64, f64) -> f64) -> Matrix<f64> {
        let entries = (0..rows * columns).map(|n| entry((n % rows) as f64, (n / rows) as f64));
        Matrix {
            rows,
            columns,
            entries: entries.collect(),
        }
    }

    #[test]
    fn a_few_rows_of_a_cauchy_matrix_give_the_rest() {
        let given = matrix(90, 70, |i, j| 1.0 / (i + j + 40.0));
        let (order, weights) = spanning_rows(given.clone(), 1e-13, Pace::ALONE).unwrap();
        let rank = weights.columns;
        assert!(rank < 12);
        for (i, &row) in order[rank..].iter().enumerate() {
            for column in (0..70).map(|j| given.column(j)) {
                let sum: f64 = (0..rank)
                    .map(|s| weights.column(s)[i] * column[order[s]])
                    .sum();
                assert!((sum - column[row]).abs() < 1e-13);
            }
        }
    }

    #[test]
    fn a_pivot_that_is_small_for_its_column_is_left() {
        let entries = vec![1e-9, 0.0, 1.0, 0.0, 2.0, 1.0, 1.0, 4.0, 5.0];
        let mut given = Matrix {
            rows: 3,
            columns: 3,
            entries,
        };
        let pivots = eliminate(&mut given, (2, 2), Pace::ALONE).unwrap();
        assert_eq!((pivots.count, pivots.rows[0], pivots.columns[0]), (1, 1, 1));
        assert_eq!(given.column(2)[2], 3.0);
    }
}
