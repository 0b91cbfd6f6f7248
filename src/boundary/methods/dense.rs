//! The methods' square matrices, and direct solves that notice a singular one.

use crate::Complex64;
use crate::common::error::{Result, fail, require};
use crate::common::memory;
use crate::numerics::linear::lu::Lu;
use num_complex::ComplexFloat;
use std::ops::{Index, IndexMut};

/// Past this condition number a solution has hardly a digit that is not rounding.
const WORST_CONDITION: f64 = 1e12;

/// Stored by columns, and indexed by (row, column).
pub(super) struct Matrix<T> {
    pub(super) entries: Vec<T>,
    pub(super) n: usize,
}

impl<T: ComplexFloat<Real = f64>> Matrix<T> {
    pub(super) fn zeros(n: usize) -> Result<Self> {
        let entries = memory::filled("the matrix", n * n, T::zero())?;
        Ok(Self { entries, n })
    }

    pub(super) fn column(&mut self, j: usize) -> &mut [T] {
        &mut self.entries[j * self.n..][..self.n]
    }

    /// Calls `visit` with each (i, j) below the diagonal, in tiles that stay in the cache along
    /// with their mirror images.
    fn below_diagonal(n: usize, mut visit: impl FnMut(usize, usize)) {
        const TILE: usize = 16;
        for left in (0..n).step_by(TILE) {
            for top in (left..n).step_by(TILE) {
                for j in left..n.min(left + TILE) {
                    (top.max(j + 1)..n.min(top + TILE)).for_each(|i| visit(i, j));
                }
            }
        }
    }

    /// From its diagonal and its entries (i, j) with i > j.
    pub(super) fn symmetric(
        n: usize,
        diagonal: impl Fn(usize) -> T,
        below: impl Fn(usize, usize) -> T,
    ) -> Result<Self> {
        let mut matrix = Self::zeros(n)?;
        (0..n).for_each(|j| matrix[(j, j)] = diagonal(j));
        Self::below_diagonal(n, |i, j| {
            let entry = below(i, j);
            (matrix[(i, j)], matrix[(j, i)]) = (entry, entry);
        });
        Ok(matrix)
    }

    pub(super) fn transpose(&mut self) {
        let n = self.n;
        Self::below_diagonal(n, |i, j| self.entries.swap(i + j * n, j + i * n));
    }

    /// The largest sum down a column, or infinity if an entry is not finite.
    pub(super) fn norm(&self) -> f64 {
        let sum = |column: &[T]| column.iter().map(|entry| entry.l1_norm()).sum::<f64>();
        let larger = |most: f64, sum: f64| {
            if sum.is_nan() {
                f64::INFINITY
            } else {
                most.max(sum)
            }
        };
        self.entries.chunks(self.n).map(sum).fold(0.0, larger)
    }

    /// The norm, if it is finite.
    pub(super) fn checked_norm(&self) -> Result<f64> {
        let norm = self.norm();
        require!(
            norm.is_finite(),
            "the matrix is not finite: two of the method's points on curve coincide, or the kernel \
             overflows"
        );
        Ok(norm)
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.entries[i + j * self.n]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.entries[i + j * self.n]
    }
}

impl Matrix<f64> {
    pub(super) fn factorise(self) -> Result<Factors> {
        self.checked_norm()?;
        regular(Factors::of_real(self)?)
    }
}

impl Matrix<Complex64> {
    pub(super) fn factorise(self) -> Result<Factors> {
        self.checked_norm()?;
        regular(Factors::of_complex(self)?)
    }
}

fn regular(factors: Option<Factors>) -> Result<Factors> {
    match factors {
        Some(factors) => Ok(factors),
        None => fail!(
            Singular,
            "the method's matrix is singular to rounding: change n, or rescale the curve"
        ),
    }
}

/// The LU factors of a matrix that is not singular to rounding.
pub(super) enum Factors {
    Real(Lu<f64>),
    Complex(Lu<Complex64>),
}

impl Factors {
    /// `None` if the matrix is singular to rounding, or not finite.
    pub(super) fn of_real(matrix: Matrix<f64>) -> Result<Option<Self>> {
        let (norm, n) = (matrix.norm(), matrix.n);
        Ok(Self::Real(Lu::new(matrix.entries, n)?).unless_singular(norm, n))
    }

    /// As [`of_real`](Self::of_real), to which a real matrix goes for a quarter of the work.
    pub(super) fn of_complex(matrix: Matrix<Complex64>) -> Result<Option<Self>> {
        let n = matrix.n;
        if matrix.entries.iter().all(|entry| entry.im == 0.0) {
            let entries = memory::collected("the matrix", matrix.entries.iter().map(|z| z.re))?;
            drop(matrix);
            return Self::of_real(Matrix { entries, n });
        }
        let norm = matrix.norm();
        Ok(Self::Complex(Lu::new(matrix.entries, n)?).unless_singular(norm, n))
    }

    /// Inverse iteration: the first step turns a vector with no pattern towards the null space,
    /// and the second measures how much the inverse stretches it.
    fn unless_singular(self, norm: f64, n: usize) -> Option<Self> {
        let mut probe: Vec<Complex64> = (0..n).map(|j| Complex64::cis((j * j) as f64)).collect();
        let size = |vector: &[Complex64]| vector.iter().map(|z| z.l1_norm()).sum::<f64>();
        for _ in 0..2 {
            let before = size(&probe);
            probe.iter_mut().for_each(|z| *z /= before);
            self.solve_in_place(&mut probe);
            if !(size(&probe) * norm <= WORST_CONDITION) {
                return None;
            }
        }
        Some(self)
    }

    pub(super) fn solve_in_place(&self, side: &mut [Complex64]) {
        match self {
            Self::Complex(factors) => factors.solve(side),
            Self::Real(factors) => {
                let (re, im) = (side.iter().map(|z| z.re), side.iter().map(|z| z.im));
                let mut parts: Vec<f64> = re.chain(im).collect();
                factors.solve(&mut parts);
                let (re, im) = parts.split_at(side.len());
                for (j, z) in side.iter_mut().enumerate() {
                    *z = Complex64::new(re[j], im[j]);
                }
            }
        }
    }

    pub(super) fn solve(&self, side: &[Complex64]) -> Result<Vec<Complex64>> {
        let mut solution = side.to_vec();
        self.solve_in_place(&mut solution);
        refuse_overflow(&solution)?;
        Ok(solution)
    }
}

pub(super) fn refuse_overflow(solution: &[Complex64]) -> Result<()> {
    if !solution.iter().all(|z| z.is_finite()) {
        fail!(NotFinite, "the solution overflows: scale the data down");
    }
    Ok(())
}
