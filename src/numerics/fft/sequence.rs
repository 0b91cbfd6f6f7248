//! A sequence of real or complex numbers, seen as doubles so that one kernel serves both.

use num_complex::Complex64;
use pulp::bytemuck;

#[derive(Clone, Copy)]
pub(crate) struct Sequence<'a> {
    /// The elements, with real and imaginary parts alternating if they are complex.
    pub(crate) doubles: &'a [f64],
    /// Doubles in an element: 1 or 2.
    pub(crate) parts: usize,
}

impl<'a> Sequence<'a> {
    pub(crate) fn real(doubles: &'a [f64]) -> Self {
        Self { doubles, parts: 1 }
    }

    pub(crate) fn complex(values: &'a [Complex64]) -> Self {
        Self {
            doubles: bytemuck::cast_slice(values),
            parts: 2,
        }
    }

    #[inline(always)]
    pub(crate) fn is_real(self) -> bool {
        self.parts == 1
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        if self.is_real() {
            self.doubles.len()
        } else {
            self.doubles.len() / 2
        }
    }

    /// The real (0) or imaginary (1) part of an element.
    #[inline(always)]
    pub(crate) fn part(self, index: usize, part: usize) -> f64 {
        self.doubles[index * self.parts + part]
    }

    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> Complex64 {
        Complex64::new(
            self.part(index, 0),
            if self.is_real() {
                0.0
            } else {
                self.part(index, 1)
            },
        )
    }

    /// |re| + |im| of an element, which cannot underflow as the modulus can.
    #[inline(always)]
    pub(crate) fn size(self, index: usize) -> f64 {
        (0..self.parts)
            .map(|part| self.part(index, part).abs())
            .sum()
    }

    /// Fills `out` with the elements from `start` on, and with zeros past the last.
    pub(crate) fn copy_to(self, start: usize, out: &mut [Complex64]) {
        let (out, rest) = out.split_at_mut(out.len().min(self.len() - start));
        let from = &self.doubles[start * self.parts..][..out.len() * self.parts];
        if self.is_real() {
            out.iter_mut()
                .zip(from)
                .for_each(|(out, &re)| *out = re.into());
        } else {
            out.copy_from_slice(bytemuck::cast_slice(from));
        }
        rest.fill(Complex64::ZERO);
    }
}
