//! Dense matrices of real or complex numbers, stored by columns.

use super::lu::claim_product_buffer;
use crate::common::{error::Result, memory};
use crate::numerics::parallel;
use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par, traits::ComplexField};
use num_complex::Complex64;
use pulp::Simd;
use pulp::bytemuck::{self, Pod};
use std::ops::{AddAssign, MulAssign, Neg};
use std::sync::OnceLock;

/// Columns of a product in one job: enough for it to run at full speed.
const TILE: usize = 192;
/// Tiles between two reports of progress.
const TILES_IN_A_ROUND: usize = 4;

/// `f64` or `Complex64`.
pub(crate) trait Scalar:
    ComplexField<Real = f64> + Pod + AddAssign + MulAssign + Neg<Output = Self>
{
    /// A real type drops the imaginary part.
    fn of(z: Complex64) -> Self;
    fn square(self) -> f64;
    fn inverse(self) -> Self;
    fn scaled(self, factor: f64) -> Self;
    fn times(self, z: Complex64) -> Complex64;
    /// Adds `factor` times `x` to `y`, which is as long.
    fn add_multiple<S: Simd>(simd: S, y: &mut [Self], factor: Self, x: &[Self]);
    /// The same, where only `x` is of this type.
    fn add_to_complex<S: Simd>(simd: S, y: &mut [Complex64], factor: Complex64, x: &[Self]);
}

impl Scalar for f64 {
    #[inline(always)]
    fn of(z: Complex64) -> Self {
        z.re
    }
    #[inline(always)]
    fn square(self) -> f64 {
        self * self
    }
    #[inline(always)]
    fn inverse(self) -> Self {
        1.0 / self
    }
    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
    #[inline(always)]
    fn times(self, z: Complex64) -> Complex64 {
        z * self
    }
    #[inline(always)]
    fn add_multiple<S: Simd>(simd: S, y: &mut [Self], factor: Self, x: &[Self]) {
        let ((y, y_rest), (x, x_rest)) = (S::as_mut_simd_f64s(y), S::as_simd_f64s(x));
        let factors = simd.splat_f64s(factor);
        for (y, x) in y.iter_mut().zip(x) {
            *y = simd.mul_add_e_f64s(factors, *x, *y);
        }
        for (y, x) in y_rest.iter_mut().zip(x_rest) {
            *y += factor * x;
        }
    }
    #[inline(always)]
    fn add_to_complex<S: Simd>(_: S, y: &mut [Complex64], factor: Complex64, x: &[Self]) {
        for (y, x) in y.iter_mut().zip(x) {
            *y += factor * x;
        }
    }
}

impl Scalar for Complex64 {
    #[inline(always)]
    fn of(z: Complex64) -> Self {
        z
    }
    #[inline(always)]
    fn square(self) -> f64 {
        self.norm_sqr()
    }
    #[inline(always)]
    fn inverse(self) -> Self {
        self.inv()
    }
    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
    #[inline(always)]
    fn times(self, z: Complex64) -> Complex64 {
        z * self
    }
    #[inline(always)]
    fn add_multiple<S: Simd>(simd: S, y: &mut [Self], factor: Self, x: &[Self]) {
        let ((y, y_rest), (x, x_rest)) = (S::as_mut_simd_c64s(y), S::as_simd_c64s(x));
        let factors = simd.splat_c64s(factor);
        for (y, x) in y.iter_mut().zip(x) {
            *y = simd.mul_add_e_c64s(factors, *x, *y);
        }
        for (y, x) in y_rest.iter_mut().zip(x_rest) {
            *y += factor * x;
        }
    }
    #[inline(always)]
    fn add_to_complex<S: Simd>(simd: S, y: &mut [Complex64], factor: Complex64, x: &[Self]) {
        Self::add_multiple(simd, y, factor, x);
    }
}

/// The sum of the squares of the moduli.
#[inline(always)]
pub(crate) fn sum_of_squares<S: Simd, T: Scalar>(simd: S, x: &[T]) -> f64 {
    let (x, rest) = S::as_simd_f64s(bytemuck::cast_slice(x));
    let mut sums = [simd.splat_f64s(0.0); 2];
    let (pairs, odd) = x.as_chunks::<2>();
    for pair in pairs {
        sums[0] = simd.mul_add_e_f64s(pair[0], pair[0], sums[0]);
        sums[1] = simd.mul_add_e_f64s(pair[1], pair[1], sums[1]);
    }
    for &x in odd {
        sums[0] = simd.mul_add_e_f64s(x, x, sums[0]);
    }
    let mut sum = simd.reduce_sum_f64s(simd.add_f64s(sums[0], sums[1]));
    for x in rest {
        sum += x * x;
    }
    sum
}

/// How long work proceeds: on how many threads, and what it calls between its steps.
#[derive(Clone, Copy)]
pub(crate) struct Pace<'a> {
    pub(crate) threads: usize,
    /// An error cancels the work.
    pub(crate) pause: &'a dyn Fn() -> Result<()>,
}

impl Pace<'_> {
    /// For work that is itself a job on some thread.
    pub(crate) const ALONE: Pace<'static> = Pace {
        threads: 1,
        pause: &|| Ok(()),
    };
}

#[derive(Debug, Clone)]
pub(crate) struct Matrix<T> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) entries: Vec<T>,
}

impl<T: Scalar> Matrix<T> {
    pub(crate) fn zeros(rows: usize, columns: usize) -> Result<Self> {
        Ok(Self {
            rows,
            columns,
            entries: memory::filled("a matrix", rows * columns, T::zeroed())?,
        })
    }

    #[inline(always)]
    pub(crate) fn column(&self, j: usize) -> &[T] {
        &self.entries[j * self.rows..][..self.rows]
    }

    #[inline(always)]
    pub(crate) fn column_mut(&mut self, j: usize) -> &mut [T] {
        &mut self.entries[j * self.rows..][..self.rows]
    }

    pub(crate) fn view(&self) -> MatRef<'_, T> {
        MatRef::from_column_major_slice(&self.entries, self.rows, self.columns)
    }

    pub(crate) fn view_mut(&mut self) -> MatMut<'_, T> {
        MatMut::from_column_major_slice_mut(&mut self.entries, self.rows, self.columns)
    }

    /// A copy of a rectangle of entries.
    pub(crate) fn part(
        &self,
        rows: std::ops::Range<usize>,
        columns: std::ops::Range<usize>,
    ) -> Result<Self> {
        let mut entries = memory::reserved("a matrix", rows.len() * columns.len())?;
        for j in columns.clone() {
            entries.extend_from_slice(&self.column(j)[rows.clone()]);
        }
        Ok(Self {
            rows: rows.len(),
            columns: columns.len(),
            entries,
        })
    }

    /// Drops the other columns.
    pub(crate) fn first_columns(mut self, columns: usize) -> Self {
        self.entries.truncate(self.rows * columns);
        self.entries.shrink_to_fit();
        Self { columns, ..self }
    }

    pub(crate) fn transposed(&self) -> Result<Self> {
        let mut other = Self::zeros(self.columns, self.rows)?;
        other.view_mut().copy_from(self.view().transpose());
        Ok(other)
    }

    /// A copy of these rows and columns, in this order.
    pub(crate) fn gathered(&self, rows: &[usize], columns: &[usize]) -> Result<Self> {
        let mut entries = memory::reserved("a matrix", rows.len() * columns.len())?;
        for &j in columns {
            let column = self.column(j);
            entries.extend(rows.iter().map(|&i| column[i]));
        }
        Ok(Self {
            rows: rows.len(),
            columns: columns.len(),
            entries,
        })
    }
}

/// Takes `left` times `right` from `from`, in tiles that do not depend on the number of threads.
pub(crate) fn subtract_product<T: Scalar>(
    from: MatMut<'_, T>,
    left: MatRef<'_, T>,
    right: MatRef<'_, T>,
    pace: Pace<'_>,
) -> Result<()> {
    let (mut rest, mut tiles) = (from, Vec::new());
    for start in (0..right.ncols()).step_by(TILE) {
        let width = TILE.min(right.ncols() - start);
        let (tile, after) = rest.split_at_col_mut(width);
        tiles.push((tile, right.subcols(start, width)));
        rest = after;
    }
    let (mut tiles, failure) = (tiles.into_iter(), OnceLock::new());
    while tiles.len() > 0 {
        let round = tiles.by_ref().take(TILES_IN_A_ROUND);
        parallel::for_each(pace.threads, round, |(tile, right)| {
            let minus = T::of(-Complex64::ONE);
            match claim_product_buffer() {
                Ok(()) => matmul(tile, Accum::Add, left, right, minus, Par::Seq),
                Err(error) => drop(failure.set(error)),
            }
        });
        (pace.pause)()?;
    }
    failure.into_inner().map_or(Ok(()), Err)
}
