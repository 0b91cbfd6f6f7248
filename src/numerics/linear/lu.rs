//! Dense LU factorisation, through faer.
//!
//! faer runs on one thread, since its threaded results depend on the thread count. Large
//! matrices are cut here into tiles of a fixed size, which threads share.

use crate::common::{error::Result, memory};
use crate::numerics::parallel;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::{factor, solve};
use faer::linalg::{matmul::matmul, triangular_solve::solve_unit_lower_triangular_in_place};
use faer::{Accum, Conj, Mat, MatMut, MatRef, Par, perm::PermRef, traits::ComplexField};
use std::cell::Cell;
use std::sync::OnceLock;

/// Columns in a tile: enough for a product to run at full speed.
const TILE: usize = 256;
/// faer multiplies matrices up to this size without a buffer.
const UNBUFFERED: usize = 16;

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
        if n > UNBUFFERED {
            claim_product_buffer()?;
        }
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
            let failure = OnceLock::new();
            parallel::for_each_with(threads, ahead.chain(behind), Vec::new, |spare, job| {
                if let Err(error) = claim_product_buffer() {
                    return drop(failure.set(error));
                }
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
            failure.into_inner().map_or(Ok(()), Err)?;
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

/// At a thread's first product faer reserves twice the machine's level 3 cache, or aborts.
/// This brings that moment forward, to when the room is known to be there.
pub(super) fn claim_product_buffer() -> Result<()> {
    thread_local!(static IS_CLAIMED: Cell<bool> = const { Cell::new(false) });
    if !IS_CLAIMED.get() {
        const USUAL_CACHE: usize = 64 << 20;
        let cache = level_3_cache().unwrap_or(USUAL_CACHE);
        memory::require_room("products of matrices", 2 * cache)?;
        let n = 2 * UNBUFFERED;
        let (zeros, mut product) = (Mat::<f64>::zeros(n, n), Mat::zeros(n, n));
        matmul(&mut product, Accum::Replace, &zeros, &zeros, 1.0, Par::Seq);
        IS_CLAIMED.set(true);
    }
    Ok(())
}

/// Its bytes on all processors together, as Linux gives them.
fn level_3_cache() -> Option<usize> {
    let read = |path| std::fs::read_to_string(format!("/sys/devices/system/cpu/{path}")).ok();
    // A list of processors reads like "0-7,16".
    let count = |list: String| -> Option<usize> {
        let length = |range: &str| {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            (last.parse::<usize>().ok()? + 1).checked_sub(first.parse().ok()?)
        };
        list.trim().split(',').map(length).sum()
    };
    let size = read("cpu0/cache/index3/size")?;
    let kilobytes: usize = size.trim().strip_suffix('K')?.parse().ok()?;
    let sharing = count(read("cpu0/cache/index3/shared_cpu_list")?)?;
    Some((kilobytes << 10) * count(read("online")?)?.div_ceil(sharing.max(1)))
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
