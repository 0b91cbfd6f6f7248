//! Dense LU factorisation, through faer.
//!
//! faer runs on one thread, since its threaded results depend on the thread count. Large
//! matrices are cut here into tiles of a fixed size, which threads share.

use super::parallel;
use crate::common::{error::Result, memory};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::{factor, solve};
use faer::linalg::{matmul::matmul, triangular_solve::solve_unit_lower_triangular_in_place};
use faer::{Accum, Conj, MatMut, MatRef, Par, perm::PermRef, traits::ComplexField};

/// Columns in a tile: enough for a product to run at full speed.
const TILE: usize = 256;

/// The factors, with partial pivoting, of a square matrix of `f64` or `Complex64`.
#[derive(Debug)]
pub(crate) struct Lu<T> {
    factors: Vec<T>,
    rows: Vec<usize>,
    inverse_rows: Vec<usize>,
}

impl<T: ComplexField<Real = f64>> Lu<T> {
    /// Factorises the n by n matrix whose entry (i, j) is `columns[i + j * n]`.
    pub(crate) fn new(columns: Vec<T>, n: usize) -> Result<Self> {
        Self::with_progress(columns, n, 1, &|_| Ok(()))
    }

    /// The same on up to `threads` threads. `report` hears the fraction done, and may cancel.
    pub(crate) fn with_progress(
        mut columns: Vec<T>,
        n: usize,
        threads: usize,
        report: &dyn Fn(f64) -> Result<()>,
    ) -> Result<Self> {
        let mut rows = memory::collected("a permutation", 0..n)?;
        let mut inverse_rows = memory::filled("a permutation", n, 0)?;
        let width = if n < 2 * TILE { n.max(1) } else { TILE };
        // The first tile's pivots. Each later tile is factorised while the others are updated.
        let mut order = factorise_tile(&mut columns[..width.min(n) * n], n, 0);
        for done in (0..n).step_by(width) {
            report(1.0 - (1.0 - done as f64 / n as f64).powi(3))?;
            permute(&mut rows[done..], &order, &mut Vec::new());
            let (left, rest) = columns.split_at_mut(done * n);
            let (current, right) = rest.split_at_mut(width.min(n - done) * n);
            let (current, mut next_order) = (&*current, Vec::new());
            let mut first = Some(&mut next_order);
            let ahead = right
                .chunks_mut(width * n)
                .map(|tile| (tile, true, first.take()));
            let behind = left.chunks_mut(width * n).map(|tile| (tile, false, None));
            parallel::for_each_with(threads, ahead.chain(behind), Vec::new, |spare, job| {
                let (tile, is_ahead, next_order) = job;
                for column in tile.chunks_mut(n) {
                    permute(&mut column[done..], &order, spare);
                }
                if is_ahead {
                    eliminate(current, tile, n, done);
                }
                if let Some(next_order) = next_order {
                    *next_order = factorise_tile(tile, n, done + width);
                }
            });
            order = next_order;
        }
        for (position, &row) in rows.iter().enumerate() {
            inverse_rows[row] = position;
        }
        Ok(Self {
            factors: columns,
            rows,
            inverse_rows,
        })
    }

    /// Overwrites a right-hand side, or several laid end to end, with the solution.
    pub(crate) fn solve(&self, sides: &mut [T]) {
        let n = self.rows.len();
        let count = sides.len() / n.max(1);
        let factors = MatRef::from_column_major_slice(&self.factors, n, n);
        let mut scratch = MemBuffer::new(solve::solve_in_place_scratch::<usize, T>(
            n,
            count,
            Par::Seq,
        ));
        solve::solve_in_place_with_conj(
            factors,
            factors,
            PermRef::new_checked(&self.rows, &self.inverse_rows, n),
            Conj::No,
            MatMut::from_column_major_slice_mut(sides, n, count),
            Par::Seq,
            MemStack::new(&mut scratch),
        );
    }
}

/// Factorises whole columns of length n from row `first` down. Returns the moves of those rows.
fn factorise_tile<T: ComplexField>(tile: &mut [T], n: usize, first: usize) -> Vec<(usize, usize)> {
    let (height, width) = (n - first, tile.len() / n.max(1));
    let (mut rows, mut inverse_rows) = (vec![0; height], vec![0; height]);
    let needs =
        factor::lu_in_place_scratch::<usize, T>(height, width, Par::Seq, Default::default());
    factor::lu_in_place(
        MatMut::from_column_major_slice_mut(tile, n, width).subrows_mut(first, height),
        &mut rows,
        &mut inverse_rows,
        Par::Seq,
        MemStack::new(&mut MemBuffer::new(needs)),
        Default::default(),
    );
    rows.into_iter()
        .enumerate()
        .filter(|(to, from)| to != from)
        .collect()
}

/// Makes each move, which is a place and the place that its element comes from.
fn permute<T: Clone>(elements: &mut [T], moves: &[(usize, usize)], spare: &mut Vec<T>) {
    spare.extend(moves.iter().map(|&(_, from)| elements[from].clone()));
    for (&(to, _), element) in moves.iter().zip(spare.drain(..)) {
        elements[to] = element;
    }
}

/// Applies a factorised tile, whose diagonal starts at row `first`, to a later one.
fn eliminate<T: ComplexField>(factors: &[T], tile: &mut [T], n: usize, first: usize) {
    let (depth, width) = (factors.len() / n, tile.len() / n);
    let factors = MatRef::from_column_major_slice(factors, n, depth).subrows(first, n - first);
    let tile = MatMut::from_column_major_slice_mut(tile, n, width).subrows_mut(first, n - first);
    let (diagonal, below) = factors.split_at_row(depth);
    let (mut upper, lower) = tile.split_at_row_mut(depth);
    solve_unit_lower_triangular_in_place(diagonal, upper.as_mut(), Par::Seq);
    matmul(
        lower,
        Accum::Add,
        below,
        upper.as_ref(),
        T::from_f64_impl(-1.0),
        Par::Seq,
    );
}
