//! The oscillating factor of an integrand.

use num_complex::Complex64;

/// The kernel K in an integral of f(x) K(ω x) or f(x) K(ω g(x)).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// K(t) = exp(it).
    Exp,
    /// K(t) = cos t.
    Cos,
    /// K(t) = sin t.
    Sin,
}

impl Kernel {
    /// A bound on |K(t)| for |t| up to `reach`. A sine that stays small makes errors small too,
    /// which is what lets sin(ωx) / x converge.
    #[inline]
    pub(crate) fn bound(self, reach: f64) -> f64 {
        if self == Self::Sin {
            reach.abs().min(1.0)
        } else {
            1.0
        }
    }

    /// The real kernels that make up this one, each with its factor.
    pub(crate) fn parts(self) -> &'static [(Self, Complex64)] {
        match self {
            Self::Exp => &[(Self::Cos, Complex64::ONE), (Self::Sin, Complex64::I)],
            Self::Cos => &[(Self::Cos, Complex64::ONE)],
            Self::Sin => &[(Self::Sin, Complex64::ONE)],
        }
    }

    /// The integral with this kernel, from those of the amplitude's real and imaginary parts with exp.
    #[inline]
    pub(crate) fn of_parts(self, [re, im]: [Complex64; 2]) -> Complex64 {
        self.combine(Complex64::new(re.re, im.re), Complex64::new(re.im, im.im))
    }

    /// Combines the integrals (or the values) with cos and with sin into the one with this kernel.
    #[inline]
    pub(crate) fn combine<T: Into<Complex64>>(self, cos: T, sin: T) -> Complex64 {
        let (cos, sin) = (cos.into(), sin.into());
        match self {
            Self::Exp => Complex64::new(cos.re - sin.im, cos.im + sin.re),
            Self::Cos => cos,
            Self::Sin => sin,
        }
    }
}
