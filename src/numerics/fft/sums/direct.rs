//! The sums term by term, as dot products with a table of the first few hundred powers.

use super::add_pieces;
use crate::numerics::fft::sequence::Sequence;
use crate::numerics::simd::angle::{Angles, fill_cis};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};
use twofloat::TwoFloat;

/// Doubles under one table of powers, which stays in the first-level cache.
const BLOCK: usize = 512;
/// Blocks in a piece, which stays in the second-level cache while the frequencies go by.
const BLOCKS: usize = 64;
/// Independent sums, to hide the latency of each. It is even, so a lane meets only one part.
const CHAINS: usize = 4;

pub(crate) fn cost(sequence: Sequence, count: usize) -> f64 {
    let doubles = sequence.doubles.len();
    count as f64 * (150.0 + 1.5 * doubles.min(BLOCK) as f64 + 0.17 * doubles as f64)
}

/// Sets `out[k]` to the sum at `turns[k]`.
pub(crate) fn sums(threads: usize, sequence: Sequence, turns: &[TwoFloat], out: &mut [Complex64]) {
    let Sequence { doubles, parts } = sequence;
    let piece_len = BLOCK * BLOCKS;
    out.fill(Complex64::ZERO);
    add_pieces(
        threads,
        doubles.len().div_ceil(piece_len),
        cost(sequence, out.len()),
        out,
        &|pieces, out| {
            for start in pieces.map(|piece| piece * piece_len) {
                let doubles = &doubles[start..doubles.len().min(start + piece_len)];
                dispatch(Piece {
                    sequence: Sequence { doubles, parts },
                    first: start / parts,
                    turns,
                    out,
                });
            }
        },
    );
}

struct Piece<'a> {
    sequence: Sequence<'a>,
    first: usize,
    turns: &'a [TwoFloat],
    out: &'a mut [Complex64],
}

impl WithSimd for Piece<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Sequence { doubles, parts } = self.sequence;
        let (count, shift) = (Lanes::<S>::COUNT, parts - 1);
        let (whole, rest) = doubles.as_chunks::<BLOCK>();
        let mut padded = [0.0; BLOCK];
        padded[..rest.len()].copy_from_slice(rest);
        let padded = &padded[..rest.len().next_multiple_of(CHAINS * MAX_LANES)];
        let steps = Lanes::from_fn(
            simd,
            #[inline(always)]
            |j| (j >> shift) as f64,
        );
        let zero = ComplexLanes::splat(simd, Complex64::ZERO);
        let (mut cos, mut sin) = ([0.0; BLOCK], [0.0; BLOCK]);
        let mut heads = [Complex64::ZERO; BLOCKS];
        let heads = &mut heads[..doubles.len().div_ceil(BLOCK)];
        for (&turns, out) in self.turns.iter().zip(self.out) {
            for at in (0..doubles.len().min(BLOCK)).step_by(count) {
                let power = Angles::product(steps + (at >> shift) as f64, 0.0, turns).cis();
                power.re.store(&mut cos[at..]);
                power.im.store(&mut sin[at..]);
            }
            fill_cis(
                turns,
                [self.first as f64, (BLOCK / parts) as f64, 0.0],
                heads,
            );
            let mut totals = [zero; CHAINS];
            for (index, &head) in heads.iter().enumerate() {
                let block = whole.get(index).map_or(padded, |block| block);
                let mut sums = [zero; CHAINS];
                let stride = CHAINS * count;
                for ((h, cos), sin) in block
                    .chunks_exact(stride)
                    .zip(cos.chunks_exact(stride))
                    .zip(sin.chunks_exact(stride))
                {
                    for (chain, sum) in sums.iter_mut().enumerate() {
                        let at = chain * count;
                        let power = ComplexLanes::new(
                            Lanes::load(simd, &cos[at..]),
                            Lanes::load(simd, &sin[at..]),
                        );
                        *sum = power.scale_add(Lanes::load(simd, &h[at..]), *sum);
                    }
                }
                for (total, sum) in totals.iter_mut().zip(sums) {
                    *total = sum.mul_add(ComplexLanes::splat(simd, head), *total);
                }
            }
            let mut by_part = [Complex64::ZERO; 2];
            for (chain, total) in totals.iter().enumerate() {
                for lane in 0..count {
                    by_part[(chain * count + lane) & shift] +=
                        Complex64::new(total.re.as_slice()[lane], total.im.as_slice()[lane]);
                }
            }
            *out += by_part[0] + Complex64::I * by_part[1];
        }
    }
}
