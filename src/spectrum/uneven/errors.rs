//! What even the reference interpolant leaves out, estimated cell by cell from the next term of
//! Newton's form. On even samples it comes to much the same as the estimate made for them.

use super::cells::Cells;
use super::{GROUP, Uneven};
use crate::numerics::parallel;
use crate::numerics::simd::{Lanes, dispatch};
use crate::spectrum::samples::{ROUNDING, difference_order};
use pulp::{Simd, WithSimd};
use std::f64::consts::TAU;

/// The next term at the middle of each cell, times this, covers the cost of a jump or a kink.
const PER_TERM: f64 = 20.0;
/// The same for the amount by which the other samples would miss an end one.
const PER_END: f64 = 2.0;
/// Cells in a job, a millisecond or so.
const JOB: usize = 512 * GROUP;
/// Cells are classed by the binary exponent of their width.
const CLASSES: usize = 1 << 11;

fn class(width: f64) -> usize {
    (width.to_bits() >> (f64::MANTISSA_DIGITS - 1)) as usize
}

/// A cell's error counts in full until it holds a whole period, and then falls as 1/ω.
pub(super) struct ErrorModel {
    /// For each class: the error of it and those below, and Σ error / width of those above.
    totals: Vec<(f64, f64)>,
}

impl ErrorModel {
    pub(super) fn new(threads: usize, data: &Uneven) -> Self {
        let cells = data.x.len() - 1;
        let by_job = parallel::results(threads, cells.div_ceil(JOB), |job| {
            dispatch(Misfits {
                data,
                first: job * JOB,
                end: cells.min((job + 1) * JOB),
            })
        });
        let total =
            |class: usize, which: usize| by_job.iter().map(|job| job[class][which]).sum::<f64>();
        let mut totals = vec![(0.0, 0.0); CLASSES];
        totals[0].0 = total(0, 0);
        for below in 1..CLASSES {
            let above = CLASSES - below;
            totals[below].0 = totals[below - 1].0 + total(below, 0);
            totals[above - 1].1 = totals[above].1 + total(above, 1);
        }
        Self { totals }
    }

    pub(super) fn bound(&self, omega: f64) -> f64 {
        let period = (TAU / omega.abs()).min(f64::MAX);
        let (narrow, wide) = self.totals[class(period)];
        narrow + wide * period
    }
}

/// For each class, the total error of these cells, and the total of error / width.
struct Misfits<'a> {
    data: &'a Uneven,
    first: usize,
    end: usize,
}

impl WithSimd for Misfits<'_> {
    type Output = Vec<[f64; 2]>;
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { data, first, end } = self;
        let (count, last_cell) = (Lanes::<S>::COUNT, data.x.len() - 2);
        let q = difference_order(data.order, data.x.len());
        let mut totals = vec![[0.0; 2]; CLASSES];
        for start in (first..end).step_by(count) {
            let cells = Cells::newton(simd, data, start, data.x.len().min(q + 2));
            // One difference can vanish by chance. This bounds the one a sample further along too.
            let next = cells.terms[q + 1]
                .l1_norm()
                .mul_add(cells.nodes[q + 1].abs(), cells.terms[q].l1_norm());
            let mut misfit = next * PER_TERM;
            for &node in &cells.nodes[..q] {
                misfit = misfit * (node - 0.5).abs();
            }
            let mut size = next.constant(data.mean);
            for term in &cells.terms[..2] {
                size += term.l1_norm();
            }
            let errors = size.mul_add(ROUNDING, misfit);
            for lane in 0..count.min(end - start) {
                let (mut error, width) = (errors.as_slice()[lane], cells.width.as_slice()[lane]);
                // Only one stencil sees an end sample, so it counts by itself too.
                for (side, cell) in [0, last_cell].into_iter().enumerate() {
                    if start + lane == cell {
                        let others = (0..=q).filter(|&rank| rank != side);
                        let distances = others
                            .map(|rank| (cells.nodes[rank].as_slice()[lane] - side as f64).abs());
                        error += distances
                            .fold(PER_END * next.as_slice()[lane], |product, distance| {
                                product * distance
                            });
                    }
                }
                let total = &mut totals[class(width)];
                *total = [total[0] + error * width, total[1] + error];
            }
        }
        totals
    }
}
