//! From the plain sums of a block of frequencies to the spectrum and its errors.

use super::corrections::{Corrections, Theta};
use super::errors::ErrorModel;
use super::{BLOCK, Even};
use crate::numerics::angle::{Angles, cis_lanes};
use crate::numerics::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

/// A block of complex numbers, the real parts and then the imaginary ones.
#[repr(align(64))]
struct Block([[f64; BLOCK]; 2]);

impl Block {
    const ZERO: Self = Self([[0.0; BLOCK]; 2]);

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

/// The sines and cosines that a block of frequencies needs.
pub(super) struct Phases {
    /// ±exp(iθ/2).
    half_turns: Block,
    /// D exp(iωa) and D exp(iωb).
    at_ends: [Block; 2],
    /// Bounds on |θ|.
    range: (f64, f64),
}

impl Phases {
    pub(super) const EMPTY: Self = Self {
        half_turns: Block::ZERO,
        at_ends: [Block::ZERO; 2],
        range: (0.0, 0.0),
    };
}

impl Even {
    /// Turns the sums in `values` into the spectrum. The sums' phases may be off by
    /// `slip(ω)` radians.
    pub(super) fn finish(
        &self,
        phases: &mut Phases,
        omega: &[f64],
        values: &mut [Complex64],
        errors: Option<(&ErrorModel, &mut [f64])>,
        slip: impl Fn(f64) -> f64,
    ) {
        dispatch(Turn {
            even: self,
            omega,
            phases,
        });
        let correct = |corrections: &Corrections, values: &mut [Complex64]| {
            let job = Correct {
                corrections,
                width: self.width,
                phases,
                omega,
                values,
            };
            match corrections.half {
                1 => dispatch(OfOrder::<1>(job)),
                2 => dispatch(OfOrder::<2>(job)),
                3 => dispatch(OfOrder::<3>(job)),
                4 => dispatch(OfOrder::<4>(job)),
                _ => dispatch(OfOrder::<5>(job)),
            }
        };
        let Some((model, errors)) = errors else {
            return correct(&self.corrections, values);
        };
        let mut better = [Complex64::ZERO; BLOCK];
        let better = &mut better[..values.len()];
        better.copy_from_slice(values);
        correct(&self.corrections, values);
        correct(
            model.reference.as_ref().unwrap_or(&self.corrections),
            better,
        );
        for (((error, &omega), value), better) in
            errors.iter_mut().zip(omega).zip(&*values).zip(&*better)
        {
            let rest = model.bound(omega * self.width, slip(omega)) * self.width.abs();
            // Differences that overflow leave NaN, which `min` replaces.
            *error = ((better - value).l1_norm() + rest).min(f64::INFINITY);
        }
    }
}

struct Turn<'a> {
    even: &'a Even,
    omega: &'a [f64],
    phases: &'a mut Phases,
}

impl WithSimd for Turn<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            even,
            omega,
            phases,
        } = self;
        let (count, width) = (Lanes::<S>::COUNT, even.width);
        let (least, most) = size_range(simd, omega);
        phases.range = (least * width.abs(), most * width.abs());

        // Short loops of their own let the processor overlap the sines of several registers.
        let half_turn = even.turns * 0.5;
        for at in (0..omega.len()).step_by(count) {
            let angles = Angles::product(Lanes::load_some(simd, &omega[at..]), 0.0, half_turn);
            phases.half_turns.set(at, angles.cis());
        }
        for (x, block) in [even.a, even.b].into_iter().zip(&mut phases.at_ends) {
            for at in (0..omega.len()).step_by(count) {
                block.set(
                    at,
                    cis_lanes(Lanes::load_some(simd, &omega[at..]), x, most).scale(width),
                );
            }
        }
    }
}

struct Correct<'a> {
    corrections: &'a Corrections,
    width: f64,
    phases: &'a Phases,
    omega: &'a [f64],
    values: &'a mut [Complex64],
}

struct OfOrder<'a, const HALF: usize>(Correct<'a>);

impl<const HALF: usize> WithSimd for OfOrder<'_, HALF> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Correct {
            corrections,
            width,
            phases,
            omega,
            values,
        } = self.0;
        for at in (0..omega.len()).step_by(Lanes::<S>::COUNT) {
            let theta = Theta {
                value: Lanes::load_some(simd, &omega[at..]) * width,
                half_turn: phases.half_turns.get(simd, at),
                range: phases.range,
            };
            let [from_a, from_b] =
                corrections.apply::<S, HALF>(theta, ComplexLanes::load(simd, &values[at..]));
            let [at_a, at_b] = &phases.at_ends;
            from_a
                .mul_add(at_a.get(simd, at), from_b * at_b.get(simd, at))
                .store(&mut values[at..]);
        }
    }
}
