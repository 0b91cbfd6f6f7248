//! The sums at t = first + k × step from one FFT, when the step is a fraction stride / period.
//!
//! A shorter sequence is padded to the period and a longer one is folded onto it. The sums repeat,
//! so the grid may run past the Nyquist frequency.

use crate::common::{error::Result, memory};
use crate::numerics::fft::long_fft;
use crate::numerics::fft::sequence::Sequence;
use crate::numerics::parallel;
use crate::numerics::simd::angle::{reduced, rotate};
use crate::numerics::simd::prefetch;
use num_complex::Complex64;
use twofloat::TwoFloat;

/// How far, relatively, a step may lie from its fraction: the roundings of 2π / (N (b - a) / M).
pub(crate) const FIT: f64 = 2.0 * f64::EPSILON;
/// Folding adds terms one by one, so more folds than this would lose digits.
const MOST_FOLDS: usize = 32;
/// The period is at most this many times the terms and sums together, which bounds the memory.
const MOST_PADDING: usize = 2;
/// Elements in a job of turning the sequence: some hundreds of microseconds.
const JOB: usize = 1 << 16;

/// Where the points of a grid lie among the bins of an FFT.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    period: usize,
    stride: usize,
    first_bin: usize,
    /// The turn that brings the first point to bin 0, if it lies on no bin.
    offset: Option<TwoFloat>,
    /// Whether the FFT is a real one, which holds half the bins.
    halved: bool,
}

/// The bin that `turns` falls on, if it falls on one.
fn bin(turns: TwoFloat, period: usize) -> Option<usize> {
    let position = reduced(turns) * period as f64;
    let nearest = position.hi().round();
    let fits = (position - nearest).hi().abs() <= FIT * turns.hi().abs() * period as f64;
    fits.then(|| (nearest as i64).rem_euclid(period as i64) as usize)
}

impl Layout {
    /// Tries as the period each denominator of the step's continued fraction.
    pub(crate) fn find(
        sequence: Sequence,
        first: TwoFloat,
        step: TwoFloat,
        count: usize,
    ) -> Option<Self> {
        // Euclid's algorithm, on the step in units of 2^-120 turn.
        const TURN: i128 = 1 << 120;
        let fraction = reduced(step).abs();
        let units = |part: f64| (part * TURN as f64) as i128;
        let (mut earlier_miss, mut miss) = (TURN, units(fraction.hi()) + units(fraction.lo()));
        let (mut earlier, mut period) = (0, 1);
        let stride = loop {
            if let Some(stride) = bin(step, period) {
                break stride;
            }
            let quotient = usize::try_from(earlier_miss.checked_div(miss)?).ok()?;
            (earlier, period) = (period, quotient.checked_mul(period)?.checked_add(earlier)?);
            (earlier_miss, miss) = (miss, earlier_miss % miss);
            if period > MOST_PADDING * (sequence.len() + count) {
                return None;
            }
        };
        let first_bin = bin(first, period);
        (sequence.len() <= MOST_FOLDS * period).then(|| Self {
            period,
            stride,
            first_bin: first_bin.unwrap_or(0),
            offset: first_bin.is_none().then(|| reduced(first)),
            halved: first_bin.is_some() && sequence.is_real() && period.is_multiple_of(2),
        })
    }

    /// Whether every point of the grid makes whole turns in this many steps of the sequence.
    pub(crate) fn repeats_after(&self, steps: usize) -> bool {
        self.offset.is_none() && steps.is_multiple_of(self.period)
    }

    fn fft_len(&self) -> usize {
        if self.halved {
            self.period / 2
        } else {
            self.period
        }
    }

    pub(crate) fn cost(&self, len: usize, count: usize) -> f64 {
        let per_term = if self.offset.is_some() { 4.0 } else { 0.5 };
        300.0 + long_fft::cost(self.fft_len()) + per_term * len as f64 + count as f64
    }
}

/// The FFT of a sequence, to be read along a grid.
pub(crate) struct Bins {
    layout: Layout,
    bins: Vec<Complex64>,
}

/// A run of the doubles, wrapped onto one period of them.
#[inline]
fn fold(doubles: &[f64], period: usize, offset: usize, run: &mut [f64]) {
    match doubles.get(offset..offset + run.len()) {
        Some(whole) => long_fft::copy_run::<_, { 2 * long_fft::STRIP }>(run, whole),
        None => {
            let some = doubles.get(offset..).unwrap_or_default();
            run[..some.len()].copy_from_slice(some);
            return run[some.len()..].fill(0.0);
        }
    }
    let mut start = offset + period;
    while start < doubles.len() {
        run.iter_mut()
            .zip(&doubles[start..])
            .for_each(|(sum, term)| *sum += term);
        start += period;
    }
}

impl Layout {
    /// Fills `bins` with the FFT, and returns the bin after them.
    fn transform(
        self,
        threads: usize,
        sequence: Sequence,
        bins: &mut [Complex64],
    ) -> Result<Complex64> {
        let Self {
            period,
            offset,
            halved,
            ..
        } = self;
        let mut turned;
        let mut sequence = sequence;
        if offset.is_some() || (sequence.is_real() && !halved) {
            turned = memory::zeroed("an FFT", sequence.len())?;
            parallel::for_each(threads, turned.chunks_mut(JOB).enumerate(), |(job, out)| {
                sequence.copy_to(job * JOB, out);
                if let Some(turns) = offset {
                    rotate(out, turns, job * JOB);
                }
            });
            sequence = Sequence::complex(&turned);
        }
        let source = |offset: usize, ahead: usize, run: &mut [f64]| {
            prefetch(
                sequence.doubles,
                (offset + ahead).min(sequence.doubles.len()),
                run.len().min(ahead),
            );
            fold(sequence.doubles, period * sequence.parts, offset, run);
        };
        if halved {
            return Ok(long_fft::real(threads, &source, bins)?.into());
        }
        long_fft::complex(threads, &source, bins)?;
        Ok(bins[0])
    }

    /// Sets `out` to the sums if the FFT can be done there, and otherwise returns the bins.
    pub(crate) fn sums(
        self,
        threads: usize,
        sequence: Sequence,
        out: &mut [Complex64],
    ) -> Result<Option<Bins>> {
        let len = self.fft_len();
        // Copying a long run of repeats here would use only one thread.
        if (self.first_bin, self.stride) == (0, 1) && (len..=len + 1).contains(&out.len()) {
            let (bins, rest) = out.split_at_mut(len);
            rest.fill(self.transform(threads, sequence, bins)?);
            return Ok(None);
        }
        let mut bins = memory::zeroed("an FFT", len + 1)?;
        bins[len] = self.transform(threads, sequence, &mut bins[..len])?;
        Ok(Some(Bins { layout: self, bins }))
    }
}

impl Bins {
    /// The sums at the grid's points from number `start` on.
    pub(crate) fn sums(&self, start: usize, out: &mut [Complex64]) {
        let Layout {
            period,
            stride,
            first_bin,
            ..
        } = self.layout;
        let mut bin =
            ((first_bin as u128 + start as u128 * stride as u128) % period as u128) as usize;
        if let (1, Some(run)) = (stride, self.bins.get(bin..bin + out.len())) {
            return out.copy_from_slice(run);
        }
        for out in out {
            *out = self
                .bins
                .get(bin)
                .copied()
                .unwrap_or_else(|| self.bins[period - bin].conj());
            bin += stride;
            if bin >= period {
                bin -= period;
            }
        }
    }
}
