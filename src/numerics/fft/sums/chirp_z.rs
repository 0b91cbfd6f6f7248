//! The sums at t = first + k × step, as convolutions: jk = (j² + k² - (k - j)²) / 2 (Rabiner,
//! Schafer and Rader, "The chirp z-transform algorithm", 1969).
//!
//! The longer of the sequence and the grid is cut into blocks, so each FFT stays in the cache.

use super::add_pieces;
use crate::common::error::Result;
use crate::numerics::fft::Fft;
use crate::numerics::fft::sequence::Sequence;
use crate::numerics::parallel;
use crate::numerics::simd::angle::{fill_cis, multiply, reduced, rotate};
use num_complex::Complex64;
use twofloat::TwoFloat;

/// Past this length the FFTs leave the cache, and a non-uniform FFT is cheaper.
const LONGEST_FFT: usize = 1 << 15;
/// Shorter blocks spend more on their phases than on their FFTs.
const SHORTEST_BLOCK: usize = 1 << 10;
/// Frequencies in a job, at least: some hundreds of microseconds.
const JOB: usize = 1 << 15;

/// How many terms and how many frequencies share a convolution, and its length.
#[derive(Clone, Copy)]
struct Blocks {
    terms: usize,
    frequencies: usize,
    fft_len: usize,
}

impl Blocks {
    fn new(len: usize, count: usize) -> Self {
        let (short, long) = (len.min(count), len.max(count));
        let fft_len = (short + long.min((2 * short).max(SHORTEST_BLOCK / 2))).next_power_of_two();
        let block = long.min(fft_len - short);
        let (terms, frequencies) = if len >= count {
            (block, count)
        } else {
            (len, block)
        };
        Self {
            terms,
            frequencies,
            fft_len,
        }
    }
}

pub(crate) fn cost(len: usize, count: usize) -> f64 {
    let Blocks {
        terms,
        frequencies,
        fft_len,
    } = Blocks::new(len, count);
    if fft_len > LONGEST_FFT {
        return f64::INFINITY;
    }
    let convolutions = len.div_ceil(terms) * count.div_ceil(frequencies);
    (convolutions + 1) as f64 * (500.0 + 8.0 * fft_len as f64)
}

struct Plan<'a> {
    sequence: Sequence<'a>,
    first: TwoFloat,
    step: TwoFloat,
    blocks: Blocks,
    /// exp(πi step k²).
    chirp: Vec<Complex64>,
    /// The transform of the chirp's conjugate.
    filter: Vec<Complex64>,
    forward: Fft,
    backward: Fft,
}

impl Plan<'_> {
    fn buffer(&self) -> Vec<Complex64> {
        let scratch = self.forward.scratch_len().max(self.backward.scratch_len());
        vec![Complex64::ZERO; self.blocks.fft_len + scratch]
    }

    /// Adds the block of terms from `term` on to the block of sums from `frequency` on.
    fn add(&self, term: usize, frequency: usize, buffer: &mut [Complex64], out: &mut [Complex64]) {
        let (work, scratch) = buffer.split_at_mut(self.blocks.fft_len);
        let turns = reduced(self.first + self.step * frequency as f64);
        let (terms, padding) = work.split_at_mut(self.blocks.terms);
        padding.fill(Complex64::ZERO);
        self.sequence.copy_to(term, terms);
        rotate(terms, turns, term);
        multiply(terms, &self.chirp, &[Complex64::ONE]);
        self.forward.apply_with(work, scratch);
        multiply(
            work,
            &self.filter,
            &[(self.blocks.fft_len as f64).recip().into()],
        );
        self.backward.apply_with(work, scratch);
        let sums = &mut work[..out.len()];
        multiply(sums, &self.chirp, &[Complex64::ONE]);
        if term > 0 {
            rotate(sums, reduced(self.step * term as f64), 0);
        }
        out.iter_mut().zip(sums).for_each(|(out, sum)| *out += *sum);
    }
}

/// Sets `out[k]` to the sum at first + k × step, for sizes whose [`cost`] is finite.
pub(crate) fn sums(
    threads: usize,
    sequence: Sequence,
    first: TwoFloat,
    step: TwoFloat,
    out: &mut [Complex64],
) -> Result<()> {
    let (len, count, step) = (sequence.len(), out.len(), reduced(step));
    let blocks = Blocks::new(len, count);
    let Blocks {
        terms,
        frequencies,
        fft_len,
    } = blocks;
    let mut chirp = vec![Complex64::ZERO; terms.max(frequencies)];
    fill_cis(step * 0.5, [0.0, 0.0, 1.0], &mut chirp);
    let mut filter = vec![Complex64::ZERO; fft_len];
    (0..frequencies).for_each(|k| filter[k] = chirp[k].conj());
    (1..terms).for_each(|j| filter[fft_len - j] = chirp[j].conj());
    let (forward, backward) = (Fft::forward(fft_len)?, Fft::backward(fft_len)?);
    forward.apply(&mut filter)?;
    let plan = Plan {
        sequence,
        first: reduced(first),
        step,
        blocks,
        chirp,
        filter,
        forward,
        backward,
    };

    if len >= count {
        out.fill(Complex64::ZERO);
        add_pieces(
            threads,
            len.div_ceil(terms),
            cost(len, count),
            out,
            &|pieces, out| {
                let mut buffer = plan.buffer();
                pieces.for_each(|piece| plan.add(piece * terms, 0, &mut buffer, out));
            },
        );
    } else {
        let job_len = JOB.next_multiple_of(frequencies);
        parallel::for_each_with(
            threads,
            out.chunks_mut(job_len).enumerate(),
            || plan.buffer(),
            |buffer, (job, out)| {
                for (block, out) in out.chunks_mut(frequencies).enumerate() {
                    out.fill(Complex64::ZERO);
                    plan.add(0, job * job_len + block * frequencies, buffer, out);
                }
            },
        );
    }
    Ok(())
}
