//! Complex discrete Fourier transforms of any length, through rustfft. None is normalised.
//!
//! | File | Job |
//! |---|---|
//! | `sequence` | Real or complex data, seen as doubles |
//! | `long_fft` | Transforms too long for the cache |
//! | `sums` | Exponential sums at a few frequencies, or at evenly spaced ones |
//! | `nufft` | Exponential sums at scattered points and frequencies |

pub(crate) mod long_fft;
pub(crate) mod nufft;
pub(crate) mod sequence;
pub(crate) mod sums;

use crate::common::{error::Result, memory};
use crate::numerics::simd;
use num_complex::Complex64;
use rustfft::{FftDirection, FftPlanner, FftPlannerScalar};
use std::sync::{Arc, Mutex};

/// Plans up to this length are kept: they take at most a few hundred kilobytes each.
const LONGEST_KEPT: usize = 1 << 13;
/// How many plans are kept. The oldest goes first.
const MOST_KEPT: usize = 32;
/// A bound on a plan's tables, reached by Bluestein's method.
const BYTES_PER_POINT: usize = 16 * size_of::<Complex64>();

static KEPT: Mutex<Vec<Fft>> = Mutex::new(Vec::new());

/// A planned transform of one length and direction.
#[derive(Clone)]
pub(crate) struct Fft(Arc<dyn rustfft::Fft<f64>>);

impl Fft {
    /// The sums over j of x[j] exp(-2πi jk / len).
    pub(crate) fn forward(len: usize) -> Result<Self> {
        Self::plan(len, FftDirection::Forward)
    }

    /// The sums over j of x[j] exp(+2πi jk / len).
    pub(crate) fn backward(len: usize) -> Result<Self> {
        Self::plan(len, FftDirection::Inverse)
    }

    fn plan(len: usize, direction: FftDirection) -> Result<Self> {
        // A planner builds on its earlier plans, so a shared one would let history change bits.
        let fresh = || match simd::is_scalar() {
            true => Self(FftPlannerScalar::new().plan_fft(len, direction)),
            false => Self(FftPlanner::new().plan_fft(len, direction)),
        };
        if len > LONGEST_KEPT {
            // rustfft aborts when memory runs out, so see first that there is enough.
            memory::require_room("an FFT's tables", len.saturating_mul(BYTES_PER_POINT))?;
            return Ok(fresh());
        }
        // Never wait: after a fork, the thread that holds the lock may not exist.
        let Ok(mut kept) = KEPT.try_lock() else {
            return Ok(fresh());
        };
        let suits = |plan: &&Self| plan.0.len() == len && plan.0.fft_direction() == direction;
        if let Some(plan) = kept.iter().find(suits) {
            return Ok(plan.clone());
        }
        if kept.len() == MOST_KEPT {
            kept.remove(0);
        }
        let plan = fresh();
        kept.push(plan.clone());
        Ok(plan)
    }

    /// Transforms in place one sequence, or several laid end to end.
    pub(crate) fn apply(&self, data: &mut [Complex64]) -> Result<()> {
        let mut scratch = memory::filled("an FFT", self.scratch_len(), Complex64::ZERO)?;
        self.apply_with(data, &mut scratch);
        Ok(())
    }

    pub(crate) fn scratch_len(&self) -> usize {
        self.0.get_inplace_scratch_len()
    }

    /// [`apply`](Self::apply), with at least [`scratch_len`](Self::scratch_len) elements of scratch.
    pub(crate) fn apply_with(&self, data: &mut [Complex64], scratch: &mut [Complex64]) {
        if !data.is_empty() {
            self.0.process_with_scratch(data, scratch);
        }
    }
}

/// The first length from `least` on with no prime factor above 5.
pub(crate) fn fast_len(least: usize) -> usize {
    let mut best = least.next_power_of_two();
    let mut fives = 1;
    while fives < best {
        let mut odd = fives;
        while odd < best {
            best = best.min(odd * least.div_ceil(odd).next_power_of_two());
            odd *= 3;
        }
        fives *= 5;
    }
    best
}
