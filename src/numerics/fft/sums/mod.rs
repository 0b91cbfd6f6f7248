//! The sums over j of h[j] exp(2πi j t), for a few t or for evenly spaced t.
//!
//! Each method gives its cost in rough nanoseconds, from the sizes alone. The figures only rank the
//! methods, and are fixed so that the choice is the same on every run.

pub(crate) mod chirp_z;
pub(crate) mod direct;
pub(crate) mod periodic;

use crate::numerics::parallel;
use num_complex::Complex64;
use std::ops::Range;

/// Adds to `out` the contributions of `count` pieces, which take `cost` nanoseconds in all.
///
/// Jobs of several pieces each sum into their own copy of `out`, and the copies are added in order.
pub(crate) fn add_pieces(
    threads: usize,
    count: usize,
    cost: f64,
    out: &mut [Complex64],
    add: &(dyn Fn(Range<usize>, &mut [Complex64]) + Sync),
) {
    /// Enough to balance the threads, and few enough that the copies stay small.
    const MOST_JOBS: usize = 32;
    /// Nanoseconds that repay the waking of a thread.
    const LEAST_JOB: f64 = 2e5;
    let jobs = ((cost / LEAST_JOB) as usize).min(MOST_JOBS).min(count);
    if jobs <= 1 {
        return add(0..count, out);
    }
    let len = out.len();
    let copies = parallel::results(threads, jobs, |job| {
        let mut copy = vec![Complex64::ZERO; len];
        add(job * count / jobs..(job + 1) * count / jobs, &mut copy);
        copy
    });
    for copy in copies {
        out.iter_mut()
            .zip(copy)
            .for_each(|(out, term)| *out += term);
    }
}
