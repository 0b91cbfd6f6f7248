//! The steps of a fast factorisation, and the solution of equations by them.

use crate::Complex64;
use crate::Result;
use crate::numerics::linear::matrix::{Matrix, Pace, Scalar};
use crate::numerics::simd::dispatch;
use pulp::{Simd, WithSimd};

/// Some rows or columns, by number: a skeleton, and then those that it gives by `weights`.
#[derive(Debug)]
pub(super) struct Interpolation<T> {
    pub(super) ids: Vec<u32>,
    pub(super) weights: Matrix<T>,
}

/// What is done to one cluster.
#[derive(Debug)]
pub(super) struct Step<T> {
    pub(super) rows: Interpolation<T>,
    pub(super) columns: Interpolation<T>,
    /// What the scale of each column of the skeleton is then multiplied by.
    pub(super) growth: Vec<f64>,
    /// The cluster's equations and unknowns, with those that are eliminated first.
    pub(super) equations: Vec<u32>,
    pub(super) unknowns: Vec<u32>,
    /// The columns, and the rest of the rows, that hold L and U.
    pub(super) lower: Matrix<T>,
    pub(super) upper: Matrix<T>,
}

#[derive(Debug)]
pub(super) struct Factors<T> {
    pub(super) steps: Vec<Step<T>>,
    /// The first scale of each unknown.
    pub(super) scales: Vec<f64>,
    /// Whether every unknown found a pivot.
    pub(super) is_regular: bool,
}

impl<T: Scalar> Step<T> {
    fn len(&self) -> usize {
        [
            &self.rows.weights,
            &self.columns.weights,
            &self.lower,
            &self.upper,
        ]
        .iter()
        .map(|matrix| matrix.entries.len())
        .sum()
    }
}

impl<T: Scalar> Factors<T> {
    pub(super) fn bytes(&self) -> usize {
        self.steps.iter().map(Step::len).sum::<usize>() * size_of::<T>()
    }

    /// Overwrites a right-hand side with the solution, which is NaN if there is none.
    pub(super) fn solve(&self, side: &mut Vec<Complex64>, pace: Pace<'_>) -> Result<()> {
        const STEPS_IN_A_ROUND: usize = 1024;
        let blank = if self.is_regular { 0.0 } else { f64::NAN };
        let mut x =
            crate::common::memory::filled("the unknowns", side.len(), Complex64::from(blank))?;
        if self.is_regular {
            for round in self.steps.chunks(STEPS_IN_A_ROUND) {
                dispatch(Forward(round, side));
                (pace.pause)()?;
            }
            for round in self.steps.rchunks(STEPS_IN_A_ROUND) {
                dispatch(Backward(round, side, &mut x));
                (pace.pause)()?;
            }
            x.iter_mut()
                .zip(&self.scales)
                .for_each(|(x, scale)| *x *= scale);
        }
        *side = x;
        Ok(())
    }
}

#[inline(always)]
fn gather(to: &mut Vec<Complex64>, from: &[Complex64], ids: &[u32]) {
    to.clear();
    to.extend(ids.iter().map(|&id| from[id as usize]));
}

#[inline(always)]
fn scatter(from: &[Complex64], to: &mut [Complex64], ids: &[u32]) {
    ids.iter()
        .zip(from)
        .for_each(|(&id, &value)| to[id as usize] = value);
}

struct Forward<'a, T>(&'a [Step<T>], &'a mut [Complex64]);

impl<T: Scalar> WithSimd for Forward<'_, T> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (Self(steps, side), mut own) = (self, Vec::new());
        for Step {
            rows,
            equations,
            lower,
            ..
        } in steps
        {
            gather(&mut own, side, &rows.ids);
            let (skeleton, rest) = own.split_at_mut(rows.weights.columns);
            for (j, value) in skeleton.iter().enumerate() {
                T::add_to_complex(simd, rest, -value, rows.weights.column(j));
            }
            scatter(&own, side, &rows.ids);
            gather(&mut own, side, equations);
            for j in 0..lower.columns {
                let value = -own[j];
                T::add_to_complex(simd, &mut own[j + 1..], value, &lower.column(j)[j + 1..]);
            }
            scatter(&own, side, equations);
        }
    }
}

struct Backward<'a, T>(&'a [Step<T>], &'a [Complex64], &'a mut [Complex64]);

impl<T: Scalar> WithSimd for Backward<'_, T> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (Self(steps, side, x), mut own) = (self, Vec::new());
        for Step {
            columns,
            growth,
            equations,
            unknowns,
            lower,
            upper,
            ..
        } in steps.iter().rev()
        {
            let count = lower.columns;
            gather(&mut own, side, &equations[..count]);
            for (j, &id) in unknowns[count..].iter().enumerate() {
                T::add_to_complex(simd, &mut own, -x[id as usize], upper.column(j));
            }
            for j in (0..count).rev() {
                let value = lower.column(j)[j].inverse().times(own[j]);
                own[j] = value;
                T::add_to_complex(simd, &mut own[..j], -value, &lower.column(j)[..j]);
            }
            scatter(&own, x, unknowns);
            // These weights are stored with a column for each unknown outside the skeleton.
            let (skeleton, rest) = columns.ids.split_at(growth.len());
            gather(&mut own, x, skeleton);
            own.iter_mut()
                .zip(growth)
                .for_each(|(value, growth)| *value *= growth);
            for (j, &id) in rest.iter().enumerate() {
                T::add_to_complex(simd, &mut own, -x[id as usize], columns.weights.column(j));
            }
            scatter(&own, x, skeleton);
        }
    }
}
