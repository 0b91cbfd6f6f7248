//! The sums over j of h[j] exp(2πi j t) at scattered t: a transform of type 2 (Barnett et al.,
//! section 3.2).

use super::window::{BEFORE, HALF, WIDTH, WINDOW, locate};
use crate::common::{error::Result, memory};
use crate::numerics::fft;
use crate::numerics::fft::long_fft;
use crate::numerics::fft::sequence::Sequence;
use crate::numerics::simd::angle::{Angles, exact_sum};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, dispatch, prefetch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};
use twofloat::TwoFloat;

/// Grid points repeated past each end, so that no window wraps round.
const MARGIN: usize = WIDTH;
/// Short sequences get a finer grid than they need, which is cheap and more accurate.
const SHORTEST_GRID: usize = 128;
/// Frequencies located before any is interpolated, so that their cache misses overlap.
const BATCH: usize = 256;
/// How many frequencies ahead the grid is fetched.
const AHEAD: usize = 12;

/// A sequence's transform on a fine grid, ready to be interpolated.
pub(crate) struct Oversampled {
    /// One period, or half of one if the sequence is real, between margins.
    grid: Vec<Complex64>,
    period: usize,
    /// The element that the grid takes as number 0.
    centre: usize,
    real: bool,
}

fn period(len: usize) -> usize {
    // A multiple of 16 keeps both sides of a long FFT on rustfft's vector paths.
    16 * fft::fast_len((2 * len).max(SHORTEST_GRID).div_ceil(16))
}

impl Oversampled {
    /// About how many nanoseconds each frequency takes.
    pub(crate) const COST_PER_FREQUENCY: f64 = 15.0;

    /// About how many nanoseconds [`new`](Self::new) takes.
    pub(crate) fn cost(len: usize, parts: usize) -> f64 {
        1000.0 + 1.3 * long_fft::cost(period(len) * parts / 2)
    }

    /// The grid is at least 2 × `slack` times as fine as the sequence needs.
    pub(crate) fn new(threads: usize, sequence: Sequence, slack: f64) -> Result<Self> {
        let (period, centre, real) = (
            period((sequence.len() as f64 * slack) as usize),
            sequence.len() / 2,
            sequence.is_real(),
        );
        let held = if real { period / 2 + 1 } else { period };
        let mut grid = memory::zeroed("a non-uniform FFT", held + 2 * MARGIN)?;
        let source = |offset: usize, ahead: usize, run: &mut [f64]| {
            // Element 0 of the input is the middle of the sequence.
            let later = offset + ahead + centre * sequence.parts;
            let wrap = period * sequence.parts;
            prefetch(
                sequence.doubles,
                later
                    .checked_sub(wrap)
                    .unwrap_or(later)
                    .min(sequence.doubles.len()),
                run.len().min(ahead),
            );
            dispatch(Deconvolve {
                sequence,
                period,
                centre,
                offset,
                run,
            })
        };
        if real {
            grid[MARGIN + held - 1] =
                long_fft::real(threads, &source, &mut grid[MARGIN..][..held - 1])?.into();
        } else {
            long_fft::complex(threads, &source, &mut grid[MARGIN..][..held])?;
        }
        let (first, last) = (MARGIN, MARGIN + held - 1);
        for j in 1..=MARGIN {
            (grid[first - j], grid[last + j]) = if real {
                (grid[first + j].conj(), grid[last - j].conj())
            } else {
                (grid[last + 1 - j], grid[first + j - 1])
            };
        }
        Ok(Self {
            grid,
            period,
            centre,
            real,
        })
    }

    /// The sums at t = (ω - origin) × turns.
    pub(crate) fn sums(&self, omega: &[f64], origin: f64, turns: TwoFloat, out: &mut [Complex64]) {
        dispatch(Interpolate {
            from: self,
            omega,
            origin,
            turns,
            out,
        });
    }
}

/// A run of the FFT's input: the sequence, centred on 0, padded, and divided by φ̂.
struct Deconvolve<'a> {
    sequence: Sequence<'a>,
    period: usize,
    centre: usize,
    offset: usize,
    run: &'a mut [f64],
}

impl WithSimd for Deconvolve<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            sequence: Sequence { doubles, parts },
            period,
            centre,
            offset,
            run,
        } = self;
        let (window, count) = (&*WINDOW, Lanes::<S>::COUNT);
        let (early, late) = doubles.split_at(centre * parts);
        let shift = parts - 1;
        let steps = Lanes::from_fn(
            simd,
            #[inline(always)]
            |j| (j >> shift) as f64,
        );
        run.fill(0.0);
        for (half, start, origin) in [(late, 0, 0), (early, (period - centre) * parts, period)] {
            let (from, to) = (
                offset.max(start),
                (offset + run.len()).min(start + half.len()),
            );
            for at in (from..to).step_by(count) {
                let t = (steps + ((at >> shift) as f64 - origin as f64)) * (period as f64).recip();
                let values = Lanes::load_some(simd, &half[at - start..to - start]);
                (values * window.inverse_transform(t))
                    .store_some(&mut run[at - offset..to - offset]);
            }
        }
    }
}

struct Interpolate<'a> {
    from: &'a Oversampled,
    omega: &'a [f64],
    origin: f64,
    turns: TwoFloat,
    out: &'a mut [Complex64],
}

impl WithSimd for Interpolate<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Oversampled {
            ref grid,
            period,
            centre,
            real,
        } = *self.from;
        let (window, count, period) = (&*WINDOW, Lanes::<S>::COUNT, period as f64);
        let [mut highs, mut lows, mut cells, mut places] = [[0.0; BATCH]; 4];
        for (omega, out) in self.omega.chunks(BATCH).zip(self.out.chunks_mut(BATCH)) {
            for at in (0..omega.len()).step_by(count) {
                let omega = Lanes::load_some(simd, &omega[at..]);
                let (high, low) = exact_sum(omega, omega.constant(-self.origin));
                let t = Angles::product(high, low, self.turns).normalised();
                t.high.store(&mut highs[at..]);
                t.low.store(&mut lows[at..]);
                // A real sequence's sum at -t is the conjugate of that at t.
                let scale = t
                    .high
                    .if_less(0.0, if real { -period } else { period }, period);
                let position = t.high * scale;
                let (cell, z) = locate(
                    position,
                    t.low.mul_add(scale, t.high.mul_add(scale, -position)),
                );
                let cell = if real {
                    cell
                } else {
                    cell.if_less(0.0, cell + period, cell)
                };
                (cell + (MARGIN - BEFORE) as f64).store(&mut cells[at..]);
                z.store(&mut places[at..]);
            }
            let cells = &cells[..omega.len()];
            let fetch = |cell: &f64| prefetch(grid, *cell as usize, WIDTH + 1);
            cells.iter().take(AHEAD).for_each(fetch);
            for (j, (out, &z)) in out.iter_mut().zip(&places).enumerate() {
                cells.get(j + AHEAD).into_iter().for_each(fetch);
                let near = &grid[cells[j] as usize..][..WIDTH];
                let mut sum = ComplexLanes::splat(simd, Complex64::ZERO);
                for register in 0..HALF / count {
                    let first = register * count;
                    let [early, late] = window.shuffled.weights(Lanes::splat(simd, z), first);
                    sum = ComplexLanes::load_shuffled(simd, &near[first..]).scale_add(early, sum);
                    sum = ComplexLanes::load_shuffled(simd, &near[WIDTH - count - first..])
                        .scale_add(late, sum);
                }
                *out = Complex64::new(sum.re.sum(), sum.im.sum());
            }
            for at in (0..omega.len()).step_by(count) {
                let t = Angles {
                    high: Lanes::load(simd, &highs[at..]),
                    low: Lanes::load(simd, &lows[at..]),
                };
                let mut sum = ComplexLanes::load(simd, &out[at..]);
                if real {
                    sum.im = t.high.if_less(0.0, -sum.im, sum.im);
                }
                (sum * t.cis_times(centre as f64)).store(&mut out[at..]);
            }
        }
    }
}
