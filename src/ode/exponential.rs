//! exp(rate × time + drift), where a double would round the product by more than the tolerance.

use crate::Complex64;
use twofloat::TwoFloat;

/// A complex number to twice the working precision.
#[derive(Clone, Copy)]
pub(super) struct Rate {
    re: TwoFloat,
    im: TwoFloat,
}

/// x² + p x + q, without cancellation.
pub(super) fn quadratic(x: Complex64, p: Complex64, q: Complex64) -> Complex64 {
    let (re, im) = (TwoFloat::new_add(x.re, p.re), TwoFloat::new_add(x.im, p.im));
    Complex64::new(
        (re * x.re - im * x.im + q.re).hi(),
        (re * x.im + im * x.re + q.im).hi(),
    )
}

/// exp(i phase).
#[inline]
pub(super) fn turn(phase: TwoFloat) -> Complex64 {
    // The square of a smaller angle is lost in rounding.
    const SMALL: f64 = 1e-9;
    let rest = if phase.lo().abs() < SMALL {
        Complex64::new(1.0, phase.lo())
    } else {
        Complex64::cis(phase.lo())
    };
    Complex64::cis(phase.hi()) * rest
}

impl Rate {
    pub(super) fn new(high: Complex64, low: Complex64) -> Self {
        Self {
            re: TwoFloat::new_add(high.re, low.re),
            im: TwoFloat::new_add(high.im, low.im),
        }
    }

    pub(super) fn conj(self) -> Self {
        Self {
            im: -self.im,
            ..self
        }
    }

    /// The logarithm of the exponential's modulus, and its direction.
    pub(super) fn after(self, elapsed: TwoFloat, drift: Complex64) -> (TwoFloat, Complex64) {
        (
            self.re * elapsed + drift.re,
            turn(self.im * elapsed + drift.im),
        )
    }
}

/// exp(`logarithm`), as a factor near 1 and a power of 2.
pub(super) fn split_exp(logarithm: TwoFloat) -> (f64, f64) {
    // Past this the power is not a whole number to rounding. No run comes back from there.
    const LIMIT: f64 = 1e15;
    if logarithm.hi().abs() > LIMIT {
        return (1.0, LIMIT.copysign(logarithm.hi()));
    }
    let doublings = (logarithm.hi() * std::f64::consts::LOG2_E).round();
    let rest = logarithm - twofloat::consts::LN_2 * doublings;
    (rest.hi().exp(), doublings)
}
