//! The coefficients of an expansion, and the two sums of products that translate them.

use super::green::Green;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch_wide};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

/// Zeros before and after the terms, so that a register may overhang either end.
const PAD: usize = MAX_LANES;

/// Complex terms: the real parts, then the imaginary ones.
#[derive(Debug, Clone)]
pub(crate) struct Terms {
    len: usize,
    parts: Vec<f64>,
}

impl Terms {
    pub(crate) fn zeros(len: usize) -> Self {
        let parts = vec![0.0; 2 * len + 3 * PAD];
        Self { len, parts }
    }

    #[inline(always)]
    pub(crate) fn from_fn(len: usize, mut term: impl FnMut(usize) -> Complex64) -> Self {
        let mut terms = Self::zeros(len);
        for n in 0..len {
            terms.set(n, term(n));
        }
        terms
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// It is 0 just past the end.
    #[inline(always)]
    pub(crate) fn get(&self, n: usize) -> Complex64 {
        Complex64::new(self.parts[PAD + n], self.parts[2 * PAD + self.len + n])
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, n: usize, term: Complex64) {
        (self.parts[PAD + n], self.parts[2 * PAD + self.len + n]) = (term.re, term.im);
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, n: usize, term: Complex64) {
        self.set(n, self.get(n) + term);
    }

    /// The first `len` terms, each times its factor.
    pub(crate) fn times<F: Copy>(&self, factors: &[F], len: usize) -> Self
    where
        Complex64: std::ops::Mul<F, Output = Complex64>,
    {
        Self::from_fn(len.min(self.len), |n| self.get(n) * factors[n])
    }

    /// Adds to term n the sum over i, from `first` on, of a[i] b[n + i].
    pub(crate) fn add_correlation(&mut self, a: &Self, first: usize, b: &Self) {
        dispatch_wide(Products::<false>(self, a, first, b));
    }

    /// Adds to term n the sum over i, from `first` on, of a[i] b[n - i].
    pub(crate) fn add_convolution(&mut self, a: &Self, first: usize, b: &Self) {
        dispatch_wide(Products::<true>(self, a, first, b));
    }
}

struct Products<'a, const BACKWARD: bool>(&'a mut Terms, &'a Terms, usize, &'a Terms);

impl<const BACKWARD: bool> WithSimd for Products<'_, BACKWARD> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (Self(out, a, first, b), lanes) = (self, S::F64_LANES);
        let (a_re, a_im) = (
            &a.parts[PAD..][..a.len],
            &a.parts[2 * PAD + a.len..][..a.len],
        );
        let (b_re, b_im) = (&b.parts[..], &b.parts[PAD + b.len..]);
        for n in (0..out.len).step_by(lanes) {
            let range = if BACKWARD {
                first.max((n + 1).saturating_sub(b.len))..a.len.min(n + lanes)
            } else {
                first..a.len.min(b.len.saturating_sub(n))
            };
            let mut sums = [Lanes::splat(simd, 0.0); 4];
            for i in range {
                let at = if BACKWARD { PAD + n - i } else { PAD + n + i };
                let (re, im) = (
                    Lanes::load(simd, &b_re[at..]),
                    Lanes::load(simd, &b_im[at..]),
                );
                sums[0] = re.mul_add(a_re[i], sums[0]);
                sums[1] = im.mul_add(a_im[i], sums[1]);
                sums[2] = re.mul_add(a_im[i], sums[2]);
                sums[3] = im.mul_add(a_re[i], sums[3]);
            }
            let (re, im) = (sums[0] - sums[1], sums[2] + sums[3]);
            for lane in 0..lanes.min(out.len - n) {
                out.add(
                    n + lane,
                    Complex64::new(re.as_slice()[lane], im.as_slice()[lane]),
                );
            }
        }
    }
}

/// An expansion about a centre that its owner knows.
#[derive(Debug, Clone)]
pub(crate) struct Expansion {
    /// The length that scales it.
    pub(crate) length: f64,
    /// The coefficients of the orders 0, 1, 2, ... and of 0, -1, -2, ...
    pub(crate) halves: [Terms; 2],
}

impl Expansion {
    pub(crate) fn zero(green: &Green, radius: f64, order: usize) -> Self {
        Self {
            length: length(green, radius),
            halves: [Terms::zeros(order + 1), Terms::zeros(order + 1)],
        }
    }

    pub(crate) fn order(&self) -> usize {
        self.halves[0].len() - 1
    }

    #[inline(always)]
    pub(crate) fn get(&self, n: isize) -> Complex64 {
        self.halves[usize::from(n < 0)].get(n.unsigned_abs())
    }
}

/// The length that scales an expansion in a disc of this radius.
pub(super) fn length(green: &Green, radius: f64) -> f64 {
    radius.min(green.wavenumber().norm_sqr().sqrt().recip())
}
