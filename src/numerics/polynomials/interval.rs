//! Finite ranges, and the integrals of Legendre polynomials against exp(i ω x) over them.

use crate::Complex64;
use crate::common::check;
use crate::common::error::{Result, require};
use crate::numerics::simd::trig::cis_product;
use crate::numerics::special::spherical_bessel::spherical_bessel_with;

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
        let [at_a, at_b] = [self.a, self.b].map(|x| cis_product(omega, 0.5 * x));
        // The ends' phases keep the rounding of theta, which grows with omega, out of the turn.
        // Under a radian they would cost its sine the relative accuracy.
        let turn = if theta.abs() > 1.0 {
            at_b * at_a.conj()
        } else {
            Complex64::cis(theta)
        };
        let bessel = &mut [0.0; MAX_MOMENTS][..moments.len()];
        spherical_bessel_with(theta, turn, bessel);
        let mut factor = at_a * at_b * (self.b - self.a);
        for (moment, &bessel) in moments.iter_mut().zip(&*bessel) {
            *moment = factor * bessel;
            factor *= Complex64::I;
        }
    }
}
