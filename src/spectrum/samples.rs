//! The caller's samples, and what spectra of even and of uneven samples have in common.

use crate::common::error::{Result, fail, require};
use crate::common::{check, memory};
use crate::numerics::fft::sequence::Sequence;
use crate::numerics::parallel;
use num_complex::Complex64;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The highest order on offer.
const HIGHEST_ORDER: usize = 8;
/// The most samples in a stencil: errors are estimated against an interpolant two orders higher.
pub(super) const WIDEST_STENCIL: usize = HIGHEST_ORDER + 2;
/// The most samples: 8 GB of real ones.
pub(crate) const MOST_SAMPLES: usize = 1 << 30;
/// A bound on the rounding in a transform, relative to the integral of |f|.
pub(super) const ROUNDING: f64 = 2e-14;

/// The values of a function at some abscissae. They are copied, not kept.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Samples<'a> {
    /// Of a real function.
    Real(&'a [f64]),
    /// Of a complex function.
    Complex(&'a [Complex64]),
}

/// A checked copy of the samples.
pub(super) struct Values {
    pub(super) doubles: Vec<f64>,
    pub(super) parts: usize,
}

impl Values {
    #[inline(always)]
    pub(super) fn sequence(&self) -> Sequence<'_> {
        Sequence {
            doubles: &self.doubles,
            parts: self.parts,
        }
    }
}

impl<'a> Samples<'a> {
    pub(super) fn sequence(self) -> Sequence<'a> {
        match self {
            Self::Real(values) => Sequence::real(values),
            Self::Complex(values) => Sequence::complex(values),
        }
    }

    /// Checks the samples, and that they suit the order.
    pub(super) fn copy(self, order: usize, threads: usize) -> Result<Values> {
        /// Doubles in a job, some hundreds of microseconds, and in a run that stays in the cache.
        const JOB: usize = 1 << 18;
        const RUN: usize = 1 << 10;
        let sequence = self.sequence();
        let n = sequence.len();
        require!(
            (2..=HIGHEST_ORDER).contains(&order) && order.is_multiple_of(2),
            "order = {order} must be 2, 4, 6 or 8"
        );
        require!(
            n >= order,
            "samples.n = {n} is too few: order {order} needs the samples with indices 0 to {}",
            order - 1
        );
        check::count("samples.n", n, order, MOST_SAMPLES)?;

        let mut doubles = memory::zeroed("the samples", sequence.doubles.len())?;
        let finite = AtomicBool::new(true);
        parallel::for_each(
            threads,
            doubles.chunks_mut(JOB).zip(sequence.doubles.chunks(JOB)),
            |(to, from)| {
                for (to, from) in to.chunks_mut(RUN).zip(from.chunks(RUN)) {
                    to.copy_from_slice(from);
                    if !all_finite(to) {
                        finite.store(false, Relaxed);
                    }
                }
            },
        );
        if !finite.into_inner() {
            match self {
                Self::Real(values) => check::all_finite("samples.real", values)?,
                Self::Complex(values) => check::all_finite("samples.values", values)?,
            }
        }
        Ok(Values {
            doubles,
            parts: sequence.parts,
        })
    }
}

/// Whether all are finite. Zero times anything else is NaN, and these sums vectorise.
#[inline]
pub(super) fn all_finite(doubles: &[f64]) -> bool {
    let (rows, rest) = doubles.as_chunks::<16>();
    let mut sums = [0.0; 16];
    for row in rows {
        sums.iter_mut()
            .zip(row)
            .for_each(|(sum, x)| *sum += x * 0.0);
    }
    sums.iter().chain(rest).all(|x| x.is_finite())
}

/// Fails, naming the first value that overflowed.
pub(super) fn overflow(values: &[Complex64]) -> Result<()> {
    let j = values.iter().take_while(|value| value.is_finite()).count();
    fail!(NotFinite, "values[{j}] overflows: scale the samples down")
}

/// The order against which errors are estimated: two higher, if there are samples enough.
pub(super) fn reference_order(order: usize, n: usize) -> Option<usize> {
    (n >= order + 2).then_some(order + 2)
}

/// The order of the differences that measure what even the reference order leaves out.
pub(super) fn difference_order(order: usize, n: usize) -> usize {
    (order + 2).min(n - 1)
}
