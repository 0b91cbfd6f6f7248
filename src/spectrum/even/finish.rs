//! From the plain sums of a block of frequencies to the spectrum and its errors.

use super::corrections::{Corrections, Theta};
use super::errors::ErrorModel;
use super::phases::Phases;
use super::{BLOCK, Even};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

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
        phases.set(omega);
        let correct = |corrections: &Corrections, values: &mut [Complex64]| {
            let job = Correct {
                corrections,
                width: self.width,
                phases,
                omega,
                values,
            };
            if phases.ends_agree {
                job.run::<1>();
            } else {
                job.run::<2>();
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

struct Correct<'a> {
    corrections: &'a Corrections,
    width: f64,
    phases: &'a Phases,
    omega: &'a [f64],
    values: &'a mut [Complex64],
}

impl Correct<'_> {
    fn run<const ENDS: usize>(self) {
        match self.corrections.half {
            1 => dispatch(OfOrder::<1, ENDS>(self)),
            2 => dispatch(OfOrder::<2, ENDS>(self)),
            3 => dispatch(OfOrder::<3, ENDS>(self)),
            4 => dispatch(OfOrder::<4, ENDS>(self)),
            _ => dispatch(OfOrder::<5, ENDS>(self)),
        }
    }
}

struct OfOrder<'a, const HALF: usize, const ENDS: usize>(Correct<'a>);

impl<const HALF: usize, const ENDS: usize> WithSimd for OfOrder<'_, HALF, ENDS> {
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
        let [half_turns, at_a, at_b] = &phases.factors;
        for at in (0..omega.len()).step_by(Lanes::<S>::COUNT) {
            let theta = Theta {
                value: Lanes::load_some(simd, &omega[at..]) * width,
                half_turn: half_turns.get(simd, at),
                range: phases.range,
            };
            let [from_a, from_b] =
                corrections.apply::<S, HALF, ENDS>(theta, ComplexLanes::load(simd, &values[at..]));
            let total = if ENDS == 1 {
                from_a * at_a.get(simd, at)
            } else {
                from_a.mul_add(at_a.get(simd, at), from_b * at_b.get(simd, at))
            };
            total.store(&mut values[at..]);
        }
    }
}
