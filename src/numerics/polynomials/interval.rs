//! Finite ranges, and the integrals of Legendre polynomials against exp(i ω x) over them.

use crate::Complex64;
use crate::common::check;
use crate::common::error::{Result, require};
use crate::numerics::simd::trig::cis_product;
use crate::numerics::special::spherical_bessel::spherical_bessel;

/// The most moments that [`Interval::moments`] gives.
const MAX_MOMENTS: usize = 192;

/// A range [a, b], with the local variable t that runs over [−1, 1].
#[derive(Clone, Copy)]
pub(crate) struct Interval {
    pub(crate) a: f64,
    pub(crate) b: f64,
}

impl Interval {
    pub(crate) fn checked(a: f64, b: f64) -> Result<Self> {
        check::finite("a", a)?;
        check::finite("b", b)?;
        require!(
            a < b && (b - a).is_normal(),
            "a = {a:?} must be less than b = {b:?}, and b - a must not overflow or underflow"
        );
        Ok(Self { a, b })
    }

    pub(crate) fn half_width(self) -> f64 {
        0.5 * (self.b - self.a)
    }

    /// x at the local t. The ends are exact.
    pub(crate) fn at(self, t: f64) -> f64 {
        if t < 0.0 {
            self.a + self.half_width() * (1.0 + t)
        } else {
            self.b - self.half_width() * (1.0 - t)
        }
    }

    /// The local t at x.
    pub(crate) fn local(self, x: f64) -> f64 {
        (x - self.a) / self.half_width() - 1.0
    }

    /// Sets `moments[k]`, two or more, to the integral of P_k(t) exp(i ω x) over the range.
    pub(crate) fn moments(self, omega: f64, moments: &mut [Complex64]) {
        let theta = omega * self.half_width();
        let at_a = cis_product(omega, self.a);
        if theta.abs() > moments.len() as f64 {
            // The recurrence is stable here. Starting it from the phases at the ends keeps the
            // rounding of theta, which grows with omega, out of every phase.
            let at_b = cis_product(omega, self.b);
            moments[0] = (at_a - at_b) * Complex64::I / omega;
            moments[1] = (moments[0] / theta - (at_a + at_b) / omega) * Complex64::I;
            for k in 2..moments.len() {
                let factor = Complex64::new(0.0, (2 * k - 1) as f64 / theta);
                moments[k] = moments[k - 2] + factor * moments[k - 1];
            }
        } else {
            let bessel = &mut [0.0; MAX_MOMENTS][..moments.len()];
            spherical_bessel(theta, bessel);
            let mut factor = at_a * Complex64::cis(theta) * (self.b - self.a);
            for (moment, &bessel) in moments.iter_mut().zip(&*bessel) {
                *moment = factor * bessel;
                factor *= Complex64::I;
            }
        }
    }
}
