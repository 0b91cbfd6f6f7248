//! What is known, at every frequency at once, of the error in a spectrum of even samples.
//!
//! The error of order p is at most its distance from order p + 2, which is computed at each
//! frequency, plus the integral of |f - the interpolant of order p + 2|, which is estimated here
//! from differences. The second sees kinks, jumps and noise, on which all orders agree and are wrong.

use super::corrections::Corrections;
use crate::numerics::fft::sequence::Sequence;
use crate::numerics::parallel;
use crate::spectrum::samples::{ROUNDING, WIDEST_STENCIL, difference_order, reference_order};
use std::f64::consts::TAU;

/// A unit jump has q-th differences of total size 2^(q-1), and costs under one cell's width.
/// This many times 2^-q of the total covers that, and a kink.
const PER_DIFFERENCE: f64 = 3.0;
/// |W(θ) θ / (2 sin(θ/2))| is under this for every order.
const ATTENUATION_BOUND: f64 = 1.5;
/// Doubles in a job, some hundreds of microseconds, and in a run that stays in the cache.
const JOB: usize = 1 << 17;
const RUN: usize = 1 << 10;

/// Sizes are in units of one cell's width.
pub(super) struct ErrorModel {
    pub(super) reference: Option<Corrections>,
    /// The integral of the reference's error, with rounding.
    unresolved: f64,
    /// Σ |h_j|.
    mass: f64,
    /// Σ |h_j - h_(j-1)|, with zeros beyond the ends.
    variation: f64,
}

fn total_size(doubles: &[f64]) -> f64 {
    let (rows, rest) = doubles.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for row in rows {
        sums.iter_mut()
            .zip(row)
            .for_each(|(sum, x)| *sum += x.abs());
    }
    sums.iter().chain(rest).map(|x| x.abs()).sum()
}

/// The total sizes of the differences of orders 0, 1 and `order` that start in the first `count`
/// doubles, at most a run.
fn difference_sizes(doubles: &[f64], parts: usize, order: usize, count: usize) -> [f64; 3] {
    let mut work = [0.0; RUN + 2 * WIDEST_STENCIL];
    let mut len = doubles.len().min(count + order * parts);
    work[..len].copy_from_slice(&doubles[..len]);
    let mut sizes = [total_size(&work[..len.min(count)]), 0.0, 0.0];
    for pass in 1..=order {
        len = len.saturating_sub(parts);
        match parts {
            1 => (0..len.min(work.len() - 1)).for_each(|j| work[j] -= work[j + 1]),
            _ => (0..len.min(work.len() - 2)).for_each(|j| work[j] -= work[j + 2]),
        }
        if pass == 1 {
            sizes[1] = total_size(&work[..len.min(count)]);
        }
    }
    sizes[2] = total_size(&work[..len.min(count)]);
    sizes
}

impl ErrorModel {
    pub(super) fn new(threads: usize, samples: Sequence, order: usize) -> Self {
        let (Sequence { doubles, parts }, n) = (samples, samples.len());
        let q = difference_order(order, n);
        let add = |a: [f64; 3], b: [f64; 3]| std::array::from_fn(|k| a[k] + b[k]);
        let by_job = parallel::results(threads, doubles.len().div_ceil(JOB), |job| {
            let starts = (job * JOB..doubles.len().min((job + 1) * JOB)).step_by(RUN);
            starts
                .map(|start| difference_sizes(&doubles[start..], parts, q, RUN))
                .fold([0.0; 3], add)
        });
        let [mass, variation, inside] = by_job.into_iter().fold([0.0; 3], add);
        // Few differences see the outermost samples, so the two at each end count in full.
        let outer =
            |start: usize| difference_sizes(&doubles[start * parts..], parts, q, 2 * parts)[2];
        let ends = outer(0) + outer((n - q).saturating_sub(2));
        Self {
            reference: reference_order(order, n).map(|order| Corrections::new(samples, order)),
            unresolved: PER_DIFFERENCE * 0.5_f64.powi(q as i32) * inside + ends + ROUNDING * mass,
            mass,
            variation: variation + samples.size(0) + samples.size(n - 1) + mass / (n - 1) as f64,
        }
    }

    /// The error beyond the distance from the reference, where the sum's last term is turned by up
    /// to `slip` radians from where it should be.
    #[inline]
    pub(super) fn bound(&self, theta: f64, slip: f64) -> f64 {
        let reciprocal = theta.abs().max(f64::MIN_POSITIVE).recip();
        // Once a cell holds a whole period, the transform of an error that varies by cell falls.
        let fall = (reciprocal * TAU).min(1.0);
        fall * self.unresolved
            + slip * (reciprocal * self.variation * ATTENUATION_BOUND).min(self.mass)
    }
}
