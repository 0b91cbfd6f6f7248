//! Vectors of complex numbers, as a register of real parts and one of imaginary parts.

use super::simd::{Lanes, Operand};
use num_complex::Complex64;
use pulp::Simd;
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

    /// Writes as many lanes as `to` has room for.
    #[inline(always)]
    pub(crate) fn store(self, to: &mut [Complex64]) {
        for ((to, &re), &im) in to
            .iter_mut()
            .zip(self.re.as_slice())
            .zip(self.im.as_slice())
        {
            *to = Complex64::new(re, im);
        }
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
