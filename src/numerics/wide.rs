//! Floating-point numbers of 512 bits, for building Gauss rules from moments.
//!
//! The map from moments to nodes loses about one decimal digit a node, so double-double stops near
//! 16 nodes. A fixed width needs no allocation, and the exponent cannot overflow in any use here.
//! Results are truncated, not rounded. There is no NaN or infinity: callers pass finite numbers.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

const LIMBS: usize = 8;

/// Newton's method doubles the 52 correct bits of a double this often to pass 512.
const NEWTON_STEPS: usize = 4;

/// ±0.limbs × 2^exponent. The limbs run from the most significant, whose top bit is set unless
/// the number is zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wide {
    limbs: [u64; LIMBS],
    exponent: i32,
    negative: bool,
}

/// The 64 bits that start `offset` bits into `high`, for an offset up to 64.
#[inline]
fn straddle(high: u64, low: u64, offset: u32) -> u64 {
    ((u128::from(high) << 64 | u128::from(low)) >> (64 - offset)) as u64
}

impl Wide {
    pub(crate) const ZERO: Self = Self {
        limbs: [0; LIMBS],
        exponent: i32::MIN / 4,
        negative: false,
    };

    /// ±0.digits × 2^exponent, for digits that may start with zeros.
    #[inline]
    fn normalised(digits: &[u64], exponent: i32, negative: bool) -> Self {
        let Some(first) = digits.iter().position(|&digit| digit != 0) else {
            return Self::ZERO;
        };
        let zeros = digits[first].leading_zeros();
        let digit = |j: usize| digits.get(first + j).copied().unwrap_or(0);
        Self {
            limbs: std::array::from_fn(|j| straddle(digit(j), digit(j + 1), zeros)),
            exponent: exponent - 64 * first as i32 - zeros as i32,
            negative,
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        self.limbs[0] == 0
    }

    pub(crate) fn is_positive(self) -> bool {
        !self.is_zero() && !self.negative
    }

    /// self × 2^power.
    pub(crate) fn scaled(mut self, power: i32) -> Self {
        if !self.is_zero() {
            self.exponent += power;
        }
        self
    }

    /// The nearest double, which may be zero or infinite.
    pub(crate) fn to_f64(self) -> f64 {
        let size = libm::scalbn(self.limbs[0] as f64, self.exponent - 64);
        if self.negative { -size } else { size }
    }

    pub(crate) fn compare_size(&self, other: &Self) -> Ordering {
        (self.exponent, &self.limbs).cmp(&(other.exponent, &other.limbs))
    }

    /// 1 / self, for a number that is not zero.
    pub(crate) fn recip(self) -> Self {
        let guess = self.scaled(-self.exponent).to_f64().recip();
        let start = Self::from(guess).scaled(-self.exponent);
        (0..NEWTON_STEPS).fold(start, |r, _| r * (-(self * r) + 2.0))
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        const LIMB_BASE: f64 = (1_u128 << 64) as f64;
        let (fraction, exponent) = libm::frexp(value.abs());
        Self::normalised(&[(fraction * LIMB_BASE) as u64], exponent, value < 0.0)
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(mut self) -> Self {
        self.negative = !self.negative;
        self
    }
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (large, small) = match self.compare_size(&other) {
            Ordering::Less => (other, self),
            _ => (self, other),
        };
        let gap = large.exponent.abs_diff(small.exponent);
        let (whole, bits) = ((gap / 64) as usize, gap % 64);
        if whole >= LIMBS || small.is_zero() {
            return large;
        }
        let mut padded = [0; 2 * LIMBS];
        padded[whole + 1..][..LIMBS].copy_from_slice(&small.limbs);
        // A difference is a sum with the two's complement.
        let subtract = large.negative != small.negative;
        let flip = if subtract { u64::MAX } else { 0 };
        let mut digits = [0; LIMBS + 1];
        let mut carry = u128::from(subtract);
        for j in (0..LIMBS).rev() {
            let aligned = straddle(padded[j], padded[j + 1], 64 - bits);
            carry += u128::from(large.limbs[j]) + u128::from(aligned ^ flip);
            digits[j + 1] = carry as u64;
            carry >>= 64;
        }
        digits[0] = if subtract { 0 } else { carry as u64 };
        Self::normalised(&digits, large.exponent + 64, large.negative)
    }
}

impl Sub for Wide {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        // Partial products that lie wholly under the last limb are left out.
        let mut digits = [0; LIMBS + 1];
        for i in (0..LIMBS).rev() {
            let mut carry = 0;
            for j in (0..LIMBS - i).rev() {
                carry += u128::from(self.limbs[i]) * u128::from(other.limbs[j])
                    + u128::from(digits[i + j + 1]);
                digits[i + j + 1] = carry as u64;
                carry >>= 64;
            }
            digits[i] = carry as u64;
        }
        let negative = self.negative != other.negative;
        Self::normalised(&digits, self.exponent + other.exponent, negative)
    }
}

impl Div for Wide {
    type Output = Self;
    #[allow(clippy::suspicious_arithmetic_impl)]
    fn div(self, other: Self) -> Self {
        self * other.recip()
    }
}

macro_rules! operators_with_doubles {
    ($($operator:ident $method:ident),+) => {$(
        impl $operator<f64> for Wide {
            type Output = Self;
            fn $method(self, other: f64) -> Self {
                self.$method(Self::from(other))
            }
        }
    )+};
}
operators_with_doubles!(Add add, Sub sub, Mul mul, Div div);

impl Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_pass_through_and_sums_are_exact() {
        for x in [0.0, 1.0, -0.1, 3e300, -5e-324, 1.0 - f64::EPSILON] {
            assert_eq!(Wide::from(x).to_f64(), x);
        }
        for power in 0..450 {
            let small = -0.3 * 0.5_f64.powi(power);
            assert_eq!((Wide::from(0.7) + small - 0.7).to_f64(), small);
            assert_eq!((Wide::from(-0.7) + small + 0.7).to_f64(), small);
        }
    }

    #[test]
    fn quotients_hold_150_digits() {
        for j in 1..200 {
            let x = Wide::from(-1.37_f64).scaled(j * 7 - 700) / f64::from(j);
            let y = Wide::from(f64::from(j)) / 97.0;
            assert!((y / x * x / y - 1.0).to_f64().abs() < 1e-150);
        }
    }
}
