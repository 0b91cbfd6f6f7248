//! The sums over j of x[j] exp(+2πi jk / len), for long real or complex sequences.
//!
//! Bailey's four steps ("FFTs in external or hierarchical memory", 1990) over short rustfft plans.
//! One long plan would take longer to make than to run, and would run on one thread.

use crate::common::error::Result;
use crate::numerics::fft::Fft;
use crate::numerics::parallel;
use crate::numerics::simd::angle::{Angles, fill_cis, rotate};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch, prefetch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd, bytemuck};
use twofloat::TwoFloat;

/// Fills a run with the doubles of the input, from an offset on. The second argument says how much
/// further on a run will soon be wanted, or is 0.
pub(crate) type Source<'a> = &'a (dyn Fn(usize, usize, &mut [f64]) + Sync);

/// Up to this length one plan does the whole transform, within the cache.
const LONGEST_WHOLE: usize = 1 << 13;
/// A length that has no two factors under this is left to other methods.
const LONGEST_SIDE: usize = 1 << 17;
/// Columns transformed together: enough that each visit to a row uses several cache lines.
pub(crate) const STRIP: usize = 16;
/// How many rows ahead they are fetched.
const AHEAD: usize = 8;
/// Elements in a job: some hundreds of microseconds.
const JOB: usize = 1 << 16;

/// The two factors of `len` that are nearest each other, the lesser first.
fn sides(len: usize) -> (usize, usize) {
    let lesser = (1..=len.isqrt())
        .rev()
        .find(|&side| len.is_multiple_of(side))
        .unwrap_or(1);
    (lesser, len / lesser)
}

/// About how many nanoseconds a complex transform takes: infinity if the length does not suit.
pub(crate) fn cost(len: usize) -> f64 {
    /// rustfft takes a larger prime factor through a convolution, at several times the cost.
    const SMALL_PRIMES: [usize; 5] = [2, 3, 5, 7, 11];
    let mut rest = len;
    for prime in SMALL_PRIMES {
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
    }
    if rest > 1 && sides(len).1 > LONGEST_SIDE {
        return f64::INFINITY;
    }
    let per_point = if len > LONGEST_WHOLE { 10.0 } else { 4.0 };
    len as f64 * per_point * if rest > 1 { 2.5 } else { 1.0 }
}

/// Copies a run. One of the usual length `N` is worth doing without a call.
#[inline(always)]
pub(crate) fn copy_run<T: Copy, const N: usize>(to: &mut [T], from: &[T]) {
    match (<&mut [T; N]>::try_from(&mut *to), from.first_chunk()) {
        (Ok(to), Some(from)) => *to = *from,
        _ => to.copy_from_slice(&from[..to.len()]),
    }
}

/// Sets `strip[c * height + r]` to element c of what `read(r, ..)` gives, for every row r.
#[inline(always)]
fn gather(strip: &mut [Complex64], height: usize, read: impl Fn(usize, &mut [Complex64])) {
    // Going through a square keeps the far-apart columns from evicting each other.
    let mut square = [[Complex64::ZERO; STRIP]; STRIP];
    let width = strip.len() / height;
    for top in (0..height).step_by(STRIP) {
        let rows = &mut square[..STRIP.min(height - top)];
        for (r, row) in rows.iter_mut().enumerate() {
            read(top + r, &mut row[..width]);
        }
        for (c, column) in strip.chunks_exact_mut(height).enumerate().take(STRIP) {
            for (to, row) in column[top..].iter_mut().zip(&*rows) {
                *to = row[c];
            }
        }
    }
}

/// The inverse of [`gather`], into the rows from `left` on.
fn scatter(strip: &[Complex64], rows: &mut [&mut [Complex64]], left: usize) {
    let mut square = [[Complex64::ZERO; STRIP]; STRIP];
    let (height, width) = (rows.len(), strip.len() / rows.len());
    for (band, rows) in rows.chunks_mut(STRIP).enumerate() {
        for (c, column) in strip.chunks_exact(height).enumerate().take(STRIP) {
            for (from, row) in column[band * STRIP..].iter().zip(&mut square) {
                row[c] = *from;
            }
        }
        for (to, row) in rows.iter_mut().zip(&square) {
            copy_run::<_, STRIP>(&mut to[left..][..width], row);
        }
    }
}

/// The transform of `out.len()` complex numbers, a length whose [`cost`] is finite.
pub(crate) fn complex(threads: usize, source: Source, out: &mut [Complex64]) -> Result<()> {
    let len = out.len();
    let (height, width) = sides(len);
    if len <= LONGEST_WHOLE || height == 1 {
        source(0, 0, bytemuck::cast_slice_mut(out));
        return Fft::backward(len)?.apply(out);
    }
    let threads = if len > JOB { threads } else { 1 };
    let zeros = |len: usize| vec![Complex64::ZERO; len];

    // Row r becomes the transform of every height-th element from r on, with its twiddles.
    let fft = Fft::backward(width)?;
    let strips = out.chunks_mut(STRIP * width).enumerate();
    parallel::for_each_with(
        threads,
        strips,
        || zeros(fft.scratch_len()),
        |scratch, (index, strip)| {
            let top = index * STRIP;
            gather(strip, width, |j, run| {
                source(
                    2 * (j * height + top),
                    2 * AHEAD * height,
                    bytemuck::cast_slice_mut(run),
                )
            });
            for (r, row) in strip.chunks_exact_mut(width).enumerate() {
                fft.apply_with(row, scratch);
                rotate(row, TwoFloat::new_div((top + r) as f64, len as f64), 0);
            }
        },
    );

    // Transforming the columns in place then leaves the natural order.
    let fft = Fft::backward(height)?;
    let job_width = (JOB / height).max(4 * STRIP).next_multiple_of(STRIP);
    let mut jobs: Vec<Vec<&mut [Complex64]>> = (0..width.div_ceil(job_width))
        .map(|_| Vec::with_capacity(height))
        .collect();
    for row in out.chunks_exact_mut(width) {
        jobs.iter_mut()
            .zip(row.chunks_mut(job_width))
            .for_each(|(job, piece)| job.push(piece));
    }
    let buffers = || (zeros(STRIP * height), zeros(fft.scratch_len()));
    parallel::for_each_with(
        threads,
        jobs.into_iter(),
        buffers,
        |(strip, scratch), mut rows| {
            let columns = rows[0].len();
            for left in (0..columns).step_by(STRIP) {
                let strip = &mut strip[..STRIP.min(columns - left) * height];
                gather(strip, height, |r, run| {
                    if let Some(later) = rows.get(r + AHEAD) {
                        prefetch(later, left, STRIP + 1);
                    }
                    copy_run::<_, STRIP>(run, &rows[r][left..])
                });
                fft.apply_with(strip, scratch);
                scatter(strip, &mut rows, left);
            }
        },
    );
    Ok(())
}

/// Sums 0 to n - 1 of the transform of 2n real numbers, where `out.len()` is n. Returns sum n.
///
/// Pairs of them are transformed as complex numbers, and the two halves then told apart
/// (Cooley, Lewis and Welch, 1970).
pub(crate) fn real(threads: usize, source: Source, out: &mut [Complex64]) -> Result<f64> {
    let half = out.len();
    complex(threads, source, out)?;
    let Complex64 { re: even, im: odd } = out[0];
    out[0] = (even + odd).into();
    // The middle sum, if there is one, is already right.
    let pairs = (half - 1) / 2;
    let (low, rest) = out[1..].split_at_mut(pairs);
    let middle = rest.len() - pairs;
    let jobs = low
        .chunks_mut(JOB)
        .zip(rest[middle..].rchunks_mut(JOB))
        .enumerate();
    let turns = TwoFloat::new_div(0.5, half as f64);
    parallel::for_each(threads, jobs, |(job, (low, high))| {
        dispatch(Separate {
            low,
            high,
            first: 1 + job * JOB,
            turns,
        });
    });
    Ok(even - odd)
}

/// Turns sums k and n - k of the paired sequence into those of the real one.
struct Separate<'a> {
    low: &'a mut [Complex64],
    /// The partners of `low`, in the opposite order.
    high: &'a mut [Complex64],
    first: usize,
    turns: TwoFloat,
}

impl WithSimd for Separate<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        const RUN: usize = 256;
        let count = Lanes::<S>::COUNT;
        let mut table = [Complex64::ZERO; RUN];
        fill_cis(
            self.turns,
            [0.0, 1.0, 0.0],
            &mut table[..RUN.min(self.low.len())],
        );
        for (run, (low, high)) in self
            .low
            .chunks_mut(RUN)
            .zip(self.high.rchunks_mut(RUN))
            .enumerate()
        {
            let first = Lanes::splat(simd, (self.first + run * RUN) as f64);
            let head = Angles::product(first, 0.0, self.turns).cis().scale(0.5);
            let pairs = low
                .chunks_exact_mut(count)
                .zip(high.rchunks_exact_mut(count));
            for ((low, high), table) in pairs.zip(table.chunks_exact(count)) {
                separate(low, high, head * ComplexLanes::load_shuffled(simd, table));
            }
            let whole = low.len() / count * count;
            let rest = low.len() - whole;
            if rest > 0 {
                let [mut some_low, mut some_high] = [[Complex64::ZERO; MAX_LANES]; 2];
                some_low[..rest].copy_from_slice(&low[whole..]);
                some_high[count - rest..count].copy_from_slice(&high[..rest]);
                let twiddles = head * ComplexLanes::load_shuffled(simd, &table[whole..]);
                separate(&mut some_low, &mut some_high, twiddles);
                low[whole..].copy_from_slice(&some_low[..rest]);
                high[..rest].copy_from_slice(&some_high[count - rest..count]);
            }
        }
    }
}

/// [`Separate`] for one register of each side, given half their twiddles in shuffled order.
#[inline(always)]
fn separate<S: Simd>(low: &mut [Complex64], high: &mut [Complex64], twiddles: ComplexLanes<S>) {
    let simd = twiddles.re.simd;
    let z = ComplexLanes::load_shuffled(simd, low);
    let partner = ComplexLanes::load_shuffled(simd, high).reversed().conj();
    let even = (z + partner).scale(0.5);
    let turned = (z - partner) * twiddles;
    let odd = ComplexLanes::new(turned.im, -turned.re);
    (even + odd).store_shuffled(low);
    (even - odd).conj().reversed().store_shuffled(high);
}
