//! The numbers of a run: real for y″ + g y = 0, so that it pays nothing for the complex equation.

use crate::Complex64;
use num_complex::ComplexFloat;
use std::ops::{AddAssign, SubAssign};

pub(super) trait Scalar:
    ComplexFloat<Real = f64> + From<f64> + Into<Complex64> + AddAssign + SubAssign
{
    const IS_REAL: bool;
    const ZERO: Self;

    /// A real number drops the imaginary part.
    fn from_complex(z: Complex64) -> Self;

    /// Applies a map to each part.
    fn each(self, map: impl Fn(f64) -> f64) -> Self;

    /// Applies a real linear map to each part.
    fn map_parts<const N: usize>(
        values: &[Self; N],
        linear: impl Fn(&[f64; N]) -> [f64; N],
    ) -> [Self; N];

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        self.each(|part| part * factor)
    }

    /// |re| + |im|: within √2 of the modulus, and far cheaper.
    #[inline(always)]
    fn size(self) -> f64 {
        self.l1_norm()
    }

    /// The square of the modulus.
    #[inline(always)]
    fn square(self) -> f64 {
        (self * self.conj()).re()
    }

    /// The number times 2 to a whole power of any size.
    #[inline]
    fn doubled(self, times: f64) -> Self {
        self.each(|part| libm::scalbn(part, times as i32))
    }
}

impl Scalar for f64 {
    const IS_REAL: bool = true;
    const ZERO: Self = 0.0;

    #[inline(always)]
    fn from_complex(z: Complex64) -> Self {
        z.re
    }

    #[inline(always)]
    fn each(self, map: impl Fn(f64) -> f64) -> Self {
        map(self)
    }

    #[inline(always)]
    fn map_parts<const N: usize>(
        values: &[Self; N],
        linear: impl Fn(&[f64; N]) -> [f64; N],
    ) -> [Self; N] {
        linear(values)
    }
}

impl Scalar for Complex64 {
    const IS_REAL: bool = false;
    const ZERO: Self = Complex64::new(0.0, 0.0);

    #[inline(always)]
    fn from_complex(z: Complex64) -> Self {
        z
    }

    #[inline(always)]
    fn each(self, map: impl Fn(f64) -> f64) -> Self {
        Self::new(map(self.re), map(self.im))
    }

    #[inline(always)]
    fn map_parts<const N: usize>(
        values: &[Self; N],
        linear: impl Fn(&[f64; N]) -> [f64; N],
    ) -> [Self; N] {
        let (mut re, mut im, mut is_complex) = ([0.0; N], [0.0; N], false);
        for j in 0..N {
            (re[j], im[j]) = (values[j].re, values[j].im);
            is_complex |= im[j] != 0.0;
        }
        re = linear(&re);
        if is_complex {
            im = linear(&im);
        }
        let mut mapped = [<Self as Scalar>::ZERO; N];
        for j in 0..N {
            mapped[j] = Self::new(re[j], im[j]);
        }
        mapped
    }
}

/// (y, y′).
pub(super) type State<T> = [T; 2];

/// By rows.
pub(super) type Matrix<T> = [State<T>; 2];

#[inline(always)]
pub(super) fn apply<T: Scalar>(matrix: &Matrix<T>, [y, dy]: State<T>) -> State<T> {
    matrix.map(|row| row[0] * y + row[1] * dy)
}

#[inline(always)]
pub(super) fn product<T: Scalar>(left: &Matrix<T>, [[a, b], [c, d]]: Matrix<T>) -> Matrix<T> {
    left.map(|row| apply(&[[a, c], [b, d]], row))
}
