//! The frequencies in order of size, and the way back to the caller's order.

use crate::common::{error::Result, memory};
use crate::numerics::parallel;
use crate::numerics::simd::prefetch;
use crate::spectrum::frequencies::Frequencies;

/// Frequencies in a job, some hundreds of microseconds.
const JOB: usize = 1 << 17;
const SIGN: u64 = 1 << 63;

/// For complex samples, the negative ones come after the others.
pub(super) struct Sorted {
    pub(super) sizes: Vec<f64>,
    /// The bits of each, with where it came from.
    keyed: Vec<[u64; 2]>,
    /// Where the negative ones start.
    pub(super) negative: usize,
}

impl Sorted {
    pub(super) fn new(threads: usize, omega: Frequencies, real: bool) -> Result<Self> {
        // The bits of doubles sort in just that order.
        let key = |j: usize| {
            if real {
                omega.get(j).abs()
            } else {
                omega.get(j)
            }
            .to_bits()
        };
        let mut keyed: Vec<[u64; 2]> = memory::zeroed("the frequencies", omega.len())?;
        parallel::for_each(
            threads,
            keyed.chunks_mut(JOB).enumerate(),
            |(job, keyed)| {
                for (pair, j) in keyed.iter_mut().zip(job * JOB..) {
                    *pair = [key(j), j as u64];
                }
            },
        );
        if !keyed.is_sorted_by_key(|pair| pair[0]) {
            let half = keyed.len().div_ceil(2).max(JOB / 4);
            if half < keyed.len() {
                keyed.select_nth_unstable_by_key(half, |pair| pair[0]);
            }
            parallel::for_each(threads, keyed.chunks_mut(half), |half| {
                half.sort_unstable_by_key(|pair| pair[0])
            });
        }
        let mut sizes = memory::zeroed("the frequencies", omega.len())?;
        parallel::for_each(
            threads,
            sizes.chunks_mut(JOB).zip(keyed.chunks(JOB)),
            |(sizes, keyed)| {
                for (size, pair) in sizes.iter_mut().zip(keyed) {
                    *size = f64::from_bits(pair[0] & !SIGN);
                }
            },
        );
        Ok(Self {
            sizes,
            negative: keyed.partition_point(|pair| pair[0] & SIGN == 0),
            keyed,
        })
    }

    /// Sets `out`, in the caller's order, to `value` of each rank.
    pub(super) fn restore<T>(&self, out: &mut [T], value: impl Fn(usize) -> T) {
        const AHEAD: usize = 16;
        for (rank, &[_, place]) in self.keyed.iter().enumerate() {
            if let Some(&[_, later]) = self.keyed.get(rank + AHEAD) {
                prefetch(out, later as usize, 1);
            }
            out[place as usize] = value(rank);
        }
    }
}
