//! Reference values, each with a bound on its own rounding.

use oscquad::Complex64;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub struct Exact {
    pub value: Complex64,
    pub slack: f64,
}

impl Exact {
    /// A value computed to within `ulps`.
    pub fn new(value: Complex64, ulps: f64) -> Self {
        Self {
            value,
            slack: ulps * f64::EPSILON * value.norm(),
        }
    }
}

impl Add for Exact {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slack: self.slack + other.slack,
        }
    }
}

impl Sub for Exact {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl<T: Into<Complex64>> Mul<T> for Exact {
    type Output = Self;
    fn mul(self, factor: T) -> Self {
        let factor = factor.into();
        Self {
            value: self.value * factor,
            slack: self.slack * factor.norm(),
        }
    }
}

/// exp(iωx), from the exact product.
pub fn cis(omega: f64, x: f64) -> Complex64 {
    let product = omega * x;
    Complex64::cis(product) * Complex64::cis(omega.mul_add(x, -product))
}

/// The integral of t^p exp(-zt) over (0, ∞), continued analytically in p.
pub fn whole_power(p: f64, z: Complex64) -> Exact {
    let power = Complex64::from_polar(z.norm().powf(-p) / z.norm(), -(p + 1.0) * z.arg());
    Exact::new(power * libm::tgamma(p + 1.0), 16.0)
}

/// The same with a factor ln t.
pub fn whole_logarithm(p: f64, z: Complex64) -> Exact {
    let x = p + 21.0;
    let series = [
        1.0 / 132.0,
        -1.0 / 240.0,
        1.0 / 252.0,
        -1.0 / 120.0,
        1.0 / 12.0,
    ];
    let asymptotic = x.ln() - 0.5 / x - series.iter().fold(0.0, |sum, term| (sum + term) / (x * x));
    let shifts: f64 = (1..=20).rev().map(|k| 1.0 / (p + f64::from(k))).sum();
    let whole = whole_power(p, z);
    whole * asymptotic - whole * shifts - whole * z.ln()
}

/// The integral of t^p exp(-z(t - from)) over (from, ∞), for |z| from >= 2, by Legendre's continued fraction.
fn far_power(p: f64, z: Complex64, from: f64) -> Exact {
    let w = z * from;
    let depth = 20 + (600.0 / w.norm()) as i32;
    let fraction = (1..=depth)
        .rev()
        .map(f64::from)
        .fold(Complex64::ZERO, |rest, n| {
            n * (n - p - 1.0) / (w + 2.0 * n - p - rest)
        });
    Exact::new(from.powf(p) * from / (w - p - fraction), 16.0)
}

/// The integral of t^p exp(-zt) over (0, to), for |z| to <= 2, continued analytically in p.
fn near_power(p: f64, z: Complex64, to: f64) -> Exact {
    let (mut term, mut sum) = (Complex64::from(to.powf(p) * to), Exact::default());
    for n in (0..40).map(f64::from) {
        sum = sum + Exact::new(term / (p + n + 1.0), 6.0);
        term *= -z * to / (n + 1.0);
    }
    sum
}

/// The integral of (t + offset)^p exp(-zt) over (0, length). `at_end` is exp(-z length), whose phase
/// the caller knows more exactly.
pub fn power(p: f64, z: Complex64, offset: f64, length: f64, at_end: Complex64) -> Exact {
    let (end, shift) = (length + offset, (z * offset).exp());
    let is_near = |t: f64| z.norm() * t <= 2.0 || (z == Complex64::ZERO && t.is_finite());
    let start = if offset == 0.0 {
        Exact::default()
    } else {
        near_power(p, z, offset.min(2.0 / z.norm()))
    };
    // The continued fraction is poor where the power is still rising.
    if is_near(end) || (offset == 0.0 && z.norm() * end <= (0.6 * p).min(6.0)) {
        return (near_power(p, z, end) - start) * shift;
    } else if z == Complex64::ZERO {
        return start * -1.0;
    }
    let onward = if is_near(offset) {
        (whole_power(p, z) - start) * shift
    } else {
        far_power(p, z, offset)
    };
    if length.is_finite() {
        onward - far_power(p, z, end) * at_end
    } else {
        onward
    }
}
