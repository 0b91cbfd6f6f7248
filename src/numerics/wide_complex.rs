//! Complex numbers with [`Wide`] parts.

use crate::numerics::wide::Wide;
use num_complex::Complex64;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug)]
pub(crate) struct WideComplex {
    pub(crate) re: Wide,
    pub(crate) im: Wide,
}

impl WideComplex {
    pub(crate) fn new(re: impl Into<Wide>, im: impl Into<Wide>) -> Self {
        Self {
            re: re.into(),
            im: im.into(),
        }
    }

    pub(crate) fn to_complex(self) -> Complex64 {
        Complex64::new(self.re.to_f64(), self.im.to_f64())
    }

    pub(crate) fn times(self, factor: Wide) -> Self {
        Self::new(self.re * factor, self.im * factor)
    }

    /// self / divisor, for a divisor that is not zero.
    pub(crate) fn over(self, divisor: Self) -> Self {
        let Self { re, im } = divisor;
        (self * Self::new(re, -im)).times((re * re + im * im).recip())
    }

    /// exp(i angle), with an error of about |angle| 2^−490: Taylor's series at a small part of the
    /// angle, squared repeatedly.
    pub(crate) fn cis(angle: Wide) -> Self {
        // Under 2^−16, the series needs this degree.
        const SMALL_EXPONENT: i32 = -16;
        const DEGREE: u32 = 26;
        let halvings = (libm::frexp(angle.to_f64()).1 - SMALL_EXPONENT).max(0);
        let small = angle.scaled(-halvings);
        let (mut sum, mut factorial) = (Self::new(1.0, 0.0), Wide::from(1.0));
        for k in (1..=DEGREE).rev() {
            factorial = factorial * f64::from(k);
            sum = Self::new(factorial - sum.im * small, sum.re * small);
        }
        (0..halvings).fold(sum.times(factorial.recip()), |turn, _| turn * turn)
    }
}

impl From<Complex64> for WideComplex {
    fn from(z: Complex64) -> Self {
        Self::new(z.re, z.im)
    }
}

impl Add for WideComplex {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.re + other.re, self.im + other.im)
    }
}

impl Sub for WideComplex {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.re - other.re, self.im - other.im)
    }
}

impl Mul for WideComplex {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::new(
            self.re * other.re - self.im * other.im,
            self.re * other.im + self.im * other.re,
        )
    }
}
