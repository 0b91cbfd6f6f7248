//! Dense LU factorisation, through faer.
//!
//! faer runs on one thread, since its threaded results depend on the thread count.

use crate::common::{error::Result, memory};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::{factor, solve};
use faer::{Conj, MatMut, MatRef, Par, perm::PermRef, traits::ComplexField};

/// The factors, with partial pivoting, of a square matrix of `f64` or `Complex64`.
#[derive(Debug)]
pub(crate) struct Lu<T> {
    factors: Vec<T>,
    rows: Vec<usize>,
    inverse_rows: Vec<usize>,
}

impl<T: ComplexField<Real = f64>> Lu<T> {
    /// Factorises the n by n matrix whose entry (i, j) is `columns[i + j * n]`.
    pub(crate) fn new(mut columns: Vec<T>, n: usize) -> Result<Self> {
        let mut rows = memory::filled("a permutation", n, 0)?;
        let mut inverse_rows = memory::filled("a permutation", n, 0)?;
        let mut scratch = MemBuffer::new(factor::lu_in_place_scratch::<usize, T>(
            n,
            n,
            Par::Seq,
            Default::default(),
        ));
        let matrix = MatMut::from_column_major_slice_mut(&mut columns, n, n);
        factor::lu_in_place(
            matrix,
            &mut rows,
            &mut inverse_rows,
            Par::Seq,
            MemStack::new(&mut scratch),
            Default::default(),
        );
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
