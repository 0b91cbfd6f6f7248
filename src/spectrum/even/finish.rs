//! From the plain sums of a block of frequencies to the spectrum and its errors.

use super::corrections::Theta;
use super::errors::ErrorModel;
use super::{BLOCK, Even};
use crate::numerics::angle::{Angles, cis_lanes};
use crate::numerics::complex_lanes::ComplexLanes;
use crate::numerics::simd::Lanes;
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

pub(super) struct Finish<'a> {
    pub(super) even: &'a Even,
    pub(super) omega: &'a [f64],
    /// The sums on entry, and the spectrum on return.
    pub(super) values: &'a mut [Complex64],
    pub(super) errors: Option<(&'a ErrorModel, &'a mut [f64])>,
    /// The sums' phases may be off by slip × (|origin| + |ω - origin|).
    pub(super) slip: f64,
    pub(super) origin: f64,
}

/// A block of complex numbers, the real parts and then the imaginary ones.
struct Block([[f64; BLOCK]; 2]);

impl Block {
    #[inline(always)]
    fn set<S: Simd>(&mut self, at: usize, value: ComplexLanes<S>) {
        value.re.store(&mut self.0[0][at..]);
        value.im.store(&mut self.0[1][at..]);
    }

    #[inline(always)]
    fn get<S: Simd>(&self, simd: S, at: usize) -> ComplexLanes<S> {
        ComplexLanes::new(
            Lanes::load(simd, &self.0[0][at..]),
            Lanes::load(simd, &self.0[1][at..]),
        )
    }
}

/// The least and the greatest size of these numbers.
#[inline(always)]
fn size_range<S: Simd>(simd: S, omega: &[f64]) -> (f64, f64) {
    let mut range = [Lanes::splat(simd, omega[0].abs()); 2];
    let whole = omega.chunks_exact(Lanes::<S>::COUNT);
    let rest = whole.remainder();
    for omega in whole {
        let size = Lanes::load(simd, omega).abs();
        range = [range[0].min(size), range[1].max(size)];
    }
    let sizes = range.iter().flat_map(Lanes::as_slice).chain(rest);
    sizes.fold((f64::INFINITY, 0.0), |(least, most), x| {
        (least.min(x.abs()), most.max(x.abs()))
    })
}

impl WithSimd for Finish<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            even,
            omega,
            values,
            mut errors,
            slip,
            origin,
        } = self;
        let (count, width) = (Lanes::<S>::COUNT, even.width);
        let (least, most) = size_range(simd, omega);

        // Short loops of their own let the processor overlap the sines of several registers.
        let [mut half_turns, mut at_a, mut at_b] = [const { Block([[0.0; BLOCK]; 2]) }; 3];
        let half_turn = even.turns * 0.5;
        for at in (0..omega.len()).step_by(count) {
            half_turns.set(
                at,
                Angles::product(Lanes::load_some(simd, &omega[at..]), 0.0, half_turn).cis(),
            );
        }
        for (x, phases) in [(even.a, &mut at_a), (even.b, &mut at_b)] {
            for at in (0..omega.len()).step_by(count) {
                phases.set(
                    at,
                    cis_lanes(Lanes::load_some(simd, &omega[at..]), x, most).scale(width),
                );
            }
        }

        for at in (0..omega.len()).step_by(count) {
            let omega = Lanes::load_some(simd, &omega[at..]);
            let theta = Theta {
                value: omega * width,
                reciprocal: omega.constant(1.0) / (omega * width),
                half_turn: half_turns.get(simd, at),
                range: (least * width.abs(), most * width.abs()),
            };
            let (at_a, at_b) = (at_a.get(simd, at), at_b.get(simd, at));
            let sum = ComplexLanes::load(simd, &values[at..]);
            let [from_a, from_b] = even.corrections.apply(theta, sum);
            from_a.mul_add(at_a, from_b * at_b).store(&mut values[at..]);

            if let Some((model, errors)) = &mut errors {
                let slip = ((omega - origin).abs() + origin.abs()) * slip;
                let mut error = model.bound(theta.reciprocal, slip) * width.abs();
                if let Some(reference) = &model.reference {
                    let [better_a, better_b] = reference.apply(theta, sum);
                    let gap = (better_a - from_a).mul_add(at_a, (better_b - from_b) * at_b);
                    error += gap.re.abs() + gap.im.abs();
                }
                // Differences that overflow leave NaN.
                error
                    .if_less(f64::INFINITY, error, f64::INFINITY)
                    .store_some(&mut errors[at..]);
            }
        }
    }
}
