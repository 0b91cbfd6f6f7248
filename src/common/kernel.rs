//! The oscillating factor of an integrand.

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
    /// Combines the integrals (or the values) with cos and with sin into the one with this kernel.
    #[inline]
    pub(crate) fn combine<T: Into<crate::Complex64>>(self, cos: T, sin: T) -> crate::Complex64 {
        let (cos, sin) = (cos.into(), sin.into());
        match self {
            Self::Exp => crate::Complex64::new(cos.re - sin.im, cos.im + sin.re),
            Self::Cos => cos,
            Self::Sin => sin,
        }
    }
}
