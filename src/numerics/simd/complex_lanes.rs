//! Vectors of complex numbers, as a register of real parts and one of imaginary parts.

use crate::numerics::simd::{Lanes, MAX_LANES, Operand};
use num_complex::Complex64;
use pulp::{Simd, bytemuck};
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug)]
pub(crate) struct ComplexLanes<S: Simd> {
    pub(crate) re: Lanes<S>,
    pub(crate) im: Lanes<S>,
}

impl<S: Simd> ComplexLanes<S> {
    #[inline(always)]
    pub(crate) fn new(re: Lanes<S>, im: Lanes<S>) -> Self {
        Self { re, im }
    }

    #[inline(always)]
    pub(crate) fn splat(simd: S, value: Complex64) -> Self {
        Self::new(Lanes::splat(simd, value.re), Lanes::splat(simd, value.im))
    }

    /// As many elements as there are lanes, or all of `from` and zeros after it.
    #[inline(always)]
    pub(crate) fn load(simd: S, from: &[Complex64]) -> Self {
        let (count, parts) = (Lanes::<S>::COUNT, bytemuck::cast_slice(from));
        let mut both = [0.0; 2 * MAX_LANES];
        Lanes::load_some(simd, parts).store(&mut both);
        Lanes::load_some(simd, &parts[count.min(parts.len())..]).store(&mut both[count..]);
        Self::new(
            Lanes::from_fn(
                simd,
                #[inline(always)]
                |j| both[2 * j],
            ),
            Lanes::from_fn(
                simd,
                #[inline(always)]
                |j| both[2 * j + 1],
            ),
        )
    }

    /// As many elements as there are lanes, in whatever order the instruction set finds cheapest.
    /// Reversing the lanes always reverses the elements.
    #[inline(always)]
    pub(crate) fn load_shuffled(simd: S, from: &[Complex64]) -> Self {
        let parts = bytemuck::cast_slice(from);
        let halves = [
            Lanes::load(simd, parts).raw,
            Lanes::load(simd, &parts[Lanes::<S>::COUNT..]).raw,
        ];
        let [re, im] = simd.deinterleave_shfl_f64s(halves);
        Self::new(Lanes { simd, raw: re }, Lanes { simd, raw: im })
    }

    /// The inverse of [`load_shuffled`](Self::load_shuffled).
    #[inline(always)]
    pub(crate) fn store_shuffled(self, to: &mut [Complex64]) {
        let parts: &mut [f64] = bytemuck::cast_slice_mut(to);
        let [first, second] = self
            .re
            .simd
            .interleave_shfl_f64s([self.re.raw, self.im.raw]);
        self.re.with(first).store(parts);
        self.re.with(second).store(&mut parts[Lanes::<S>::COUNT..]);
    }

    #[inline(always)]
    pub(crate) fn reversed(self) -> Self {
        Self::new(self.re.reversed(), self.im.reversed())
    }

    /// Writes as many lanes as `to` has room for.
    #[inline(always)]
    pub(crate) fn store(self, to: &mut [Complex64]) {
        let (simd, count) = (self.re.simd, Lanes::<S>::COUNT);
        let mut both = [0.0; 2 * MAX_LANES];
        for j in 0..count {
            (both[2 * j], both[2 * j + 1]) = (self.re.as_slice()[j], self.im.as_slice()[j]);
        }
        let parts: &mut [f64] = bytemuck::cast_slice_mut(to);
        let (first, second) = parts.split_at_mut(count.min(parts.len()));
        Lanes::load(simd, &both).store_some(first);
        Lanes::load(simd, &both[count..]).store_some(second);
    }

    #[inline(always)]
    pub(crate) fn lane(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re.as_slice()[lane], self.im.as_slice()[lane])
    }

    /// |re| + |im|.
    #[inline(always)]
    pub(crate) fn l1_norm(self) -> Lanes<S> {
        self.re.abs() + self.im.abs()
    }

    #[inline(always)]
    pub(crate) fn conj(self) -> Self {
        Self::new(self.re, -self.im)
    }

    #[inline(always)]
    pub(crate) fn norm_sqr(self) -> Lanes<S> {
        self.re.mul_add(self.re, self.im * self.im)
    }

    #[inline(always)]
    pub(crate) fn scale(self, factor: impl Operand<S>) -> Self {
        Self::new(self.re * factor, self.im * factor)
    }

    /// 1 / self, where the square of its size is in range.
    #[inline(always)]
    pub(crate) fn recip(self) -> Self {
        self.conj().scale(self.re.constant(1.0) / self.norm_sqr())
    }

    /// The principal square root, where the square of the size is in range and not zero.
    #[inline(always)]
    pub(crate) fn sqrt(self) -> Self {
        let large = ((self.norm_sqr().sqrt() + self.re.abs()) * 0.5).sqrt();
        let small = self.im * 0.5 / large;
        let left = Self::new(small.abs(), self.im.if_less(0.0, -large, large));
        Self::if_less(self.re, 0.0, left, Self::new(large, small))
    }

    /// self * factor + term.
    #[inline(always)]
    pub(crate) fn mul_add(self, factor: Self, term: Self) -> Self {
        Self::new(
            self.re
                .mul_add(factor.re, self.im.mul_add(-factor.im, term.re)),
            self.im
                .mul_add(factor.re, self.re.mul_add(factor.im, term.im)),
        )
    }

    /// self * factor + term, for a real factor.
    #[inline(always)]
    pub(crate) fn scale_add(self, factor: impl Operand<S>, term: Self) -> Self {
        Self::new(
            self.re.mul_add(factor, term.re),
            self.im.mul_add(factor, term.im),
        )
    }

    /// In each lane, `then` if x < bound and `otherwise` if not.
    #[inline(always)]
    pub(crate) fn if_less(x: Lanes<S>, bound: f64, then: Self, otherwise: Self) -> Self {
        Self::new(
            x.if_less(bound, then.re, otherwise.re),
            x.if_less(bound, then.im, otherwise.im),
        )
    }
}

impl<S: Simd> Add for ComplexLanes<S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.re + other.re, self.im + other.im)
    }
}

impl<S: Simd> Sub for ComplexLanes<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.re - other.re, self.im - other.im)
    }
}

impl<S: Simd> Mul for ComplexLanes<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::new(
            self.re.mul_add(other.re, -(self.im * other.im)),
            self.re.mul_add(other.im, self.im * other.re),
        )
    }
}
