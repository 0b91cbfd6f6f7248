//! The circular and hyperbolic factors of Adam and Adam, "Reliable operations on oscillatory
//! functions", equation (2).

use crate::common::{check, error::Result};
use crate::numerics::simd::trig::cis_product;
use crate::{Complex64, Kernel};

/// The factor g(ω x + δ) of a product f(x) g(ω x + δ).
///
/// ```
/// use oscquad::{Kernel, fourier::methods::Wave};
/// let sinh_of_2x_plus_1 = Wave::new(2.0, Kernel::Sin).phase(1.0).hyperbolic(true);
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Wave {
    pub(super) omega: f64,
    pub(super) kernel: Kernel,
    pub(super) phase: f64,
    pub(super) hyperbolic: bool,
}

impl Wave {
    /// K(ω x).
    ///
    /// ```
    /// # use oscquad::{Kernel, fourier::methods::Wave};
    /// let cos_of_2x = Wave::new(2.0, Kernel::Cos);
    /// ```
    pub fn new(omega: f64, kernel: Kernel) -> Self {
        Self {
            omega,
            kernel,
            phase: 0.0,
            hyperbolic: false,
        }
    }

    /// Sets the phase δ. The default is 0.
    ///
    /// ```
    /// # use oscquad::{Kernel, fourier::methods::Wave};
    /// let cos_of_2x_plus_1 = Wave::new(2.0, Kernel::Cos).phase(1.0);
    /// ```
    pub fn phase(self, phase: f64) -> Self {
        Self { phase, ..self }
    }

    /// If true, cos t, sin t and exp(it) become cosh t, sinh t and exp t.
    ///
    /// ```
    /// # use oscquad::{Kernel, fourier::methods::Wave};
    /// let cosh_of_2x = Wave::new(2.0, Kernel::Cos).hyperbolic(true);
    /// ```
    pub fn hyperbolic(self, hyperbolic: bool) -> Self {
        Self { hyperbolic, ..self }
    }

    pub(super) fn validate(self) -> Result<()> {
        check::finite("omega", self.omega)?;
        check::finite("phase", self.phase)
    }

    /// ω x + δ.
    pub(super) fn argument(self, x: f64) -> f64 {
        self.omega.mul_add(x, self.phase)
    }

    /// Turns a value, or an integral, of exp(i ω x) into that of the circular wave.
    pub(super) fn circular(self, of_exp: Complex64) -> Complex64 {
        let shifted = of_exp * Complex64::cis(self.phase);
        self.kernel.combine(shifted.re, shifted.im)
    }

    /// The hyperbolic g(t) and g'(t).
    pub(super) fn hyperbolic_at(self, t: f64) -> [f64; 2] {
        match self.kernel {
            Kernel::Exp => [t.exp(); 2],
            Kernel::Cos => [t.cosh(), t.sinh()],
            Kernel::Sin => [t.sinh(), t.cosh()],
        }
    }

    /// A derivative of the wave, in x.
    pub(super) fn derivative(self, x: f64, order: usize) -> Complex64 {
        let in_its_argument = if self.hyperbolic {
            self.hyperbolic_at(self.argument(x))[order % 2].into()
        } else {
            self.circular(cis_product(self.omega, x) * Complex64::I.powu(order as u32))
        };
        in_its_argument * self.omega.powi(order as i32)
    }
}
