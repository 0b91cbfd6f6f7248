//! The logarithm, the exponential and the argument of a point, in every lane of a register.
//!
//! Each reduces its argument to a short interval and sums a Taylor series there.

use crate::numerics::simd::Lanes;
use pulp::{Simd, bytemuck};
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LOG2_E, PI};

const FRACTION_BITS: u32 = 52;
const EXPONENT_BIAS: f64 = 1023.0;

/// From here up a double has no fraction, and its low bits hold the excess as a whole number.
const WHOLE: f64 = (1_u64 << FRACTION_BITS) as f64;

/// ln 2 as an unevaluated sum, whose first part times any exponent is exact.
const LN_2: (f64, f64) = (0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10);

/// `scale` times 1/3, `sign`/5, 1/7, `sign`/9, ...
const fn odd_reciprocals<const N: usize>(mut scale: f64, sign: f64) -> [f64; N] {
    let mut terms = [0.0; N];
    let mut k = 0;
    while k < N {
        terms[k] = scale / (2 * k + 3) as f64;
        scale *= sign;
        k += 1;
    }
    terms
}

/// 1/1!, 1/2!, 1/3!, ...
const fn factorial_reciprocals<const N: usize>() -> [f64; N] {
    let mut terms = [1.0; N];
    let mut k = 1;
    while k < N {
        terms[k] = terms[k - 1] / (k + 1) as f64;
        k += 1;
    }
    terms
}

/// Changes the bits of each lane. Simple changes compile to vector instructions.
#[inline(always)]
fn map_bits<S: Simd>(mut x: Lanes<S>, change: impl Fn(u64) -> u64) -> Lanes<S> {
    for bits in bytemuck::cast_slice_mut::<_, u64>(std::slice::from_mut(&mut x.raw)) {
        *bits = change(*bits);
    }
    x
}

impl<S: Simd> Lanes<S> {
    /// The natural logarithm, to about an ulp, with the usual answers at 0, infinity and below 0.
    #[inline(always)]
    pub(crate) fn ln(self) -> Self {
        let normal = self.if_less(f64::MIN_POSITIVE, self * WHOLE, self);
        let shift = self.if_less(f64::MIN_POSITIVE, f64::from(FRACTION_BITS), 0.0);
        let positive = self.if_less(f64::INFINITY, normal.ln_halved(shift), self);
        let not_positive = self.if_less(0.0, f64::NAN, f64::NEG_INFINITY);
        self.if_less(f64::from_bits(1), not_positive, positive)
    }

    /// A faster [`ln`](Self::ln) for positive normal numbers. Others give some finite number.
    #[inline(always)]
    pub(crate) fn ln_normal(self) -> Self {
        self.ln_halved(self.constant(0.0))
    }

    /// The logarithm of self halved `times` times, for positive normal self and whole `times`.
    #[inline(always)]
    pub(crate) fn ln_halved(self, times: Self) -> Self {
        // Enough terms of 2 atanh s for |s| <= 3 - 2 sqrt 2.
        const SERIES: [f64; 10] = odd_reciprocals(2.0, 1.0);
        const LEAST: u64 = FRAC_1_SQRT_2.to_bits();
        let simd = self.simd;
        // self = 2^exponent (1 + f), with 1 + f between sqrt(1/2) and sqrt 2.
        let moved = simd.add_u64s(
            simd.transmute_u64s_f64s(self.raw),
            simd.splat_u64s(1.0_f64.to_bits() - LEAST),
        );
        let fraction = simd.and_u64s(moved, simd.splat_u64s((1 << FRACTION_BITS) - 1));
        let f = self
            .with(simd.transmute_f64s_u64s(simd.add_u64s(fraction, simd.splat_u64s(LEAST))))
            - 1.0;
        let exponent = map_bits(self.with(simd.transmute_f64s_u64s(moved)), |bits| {
            (bits >> FRACTION_BITS) | WHOLE.to_bits()
        }) - (times + (WHOLE + EXPONENT_BIAS));
        // ln(1 + f) = 2 atanh s, and 2 s = f - s f keeps the rounding of s out of the leading term.
        let s = f / (f + 2.0);
        let square = s * s;
        // Estrin's scheme, since loops over logarithms wait on this chain of operations.
        let fourth = square * square;
        let eighth = fourth * fourth;
        let first = fourth.mul_add(
            square.polynomial(&SERIES[1..3]),
            square.mul_add(SERIES[0], -f),
        );
        let second = fourth.mul_add(
            square.polynomial(&SERIES[5..7]),
            square.polynomial(&SERIES[3..5]),
        );
        let third = square.polynomial(&SERIES[7..]);
        let correction = eighth.mul_add(eighth.mul_add(third, second), first);
        exponent.mul_add(LN_2.0, s.mul_add(correction, exponent * LN_2.1) + f)
    }

    /// The exponential, to about an ulp. It underflows to 0 and overflows to infinity.
    #[inline(always)]
    pub(crate) fn exp(self) -> Self {
        // Enough terms for |r| <= ln 2 / 2.
        const SERIES: [f64; 13] = factorial_reciprocals();
        // Past this size the answer is 0 or infinite.
        const SATURATED: f64 = 750.0;
        let x = self.if_less(-SATURATED, -SATURATED, self);
        let x = (-x).if_less(-SATURATED, SATURATED, x);
        let exponent = (x * LOG2_E).round();
        let r = exponent.mul_add(-LN_2.1, exponent.mul_add(-LN_2.0, x));
        // Two factors, since 2^exponent may be out of range when the answer is not.
        let half = (exponent * 0.5).round();
        r.mul_add(r.polynomial(&SERIES), 1.0)
            * half.power_of_two()
            * (exponent - half).power_of_two()
    }

    /// 2^self, for whole numbers from -1022 to 1023.
    #[inline(always)]
    fn power_of_two(self) -> Self {
        map_bits(self + (WHOLE + EXPONENT_BIAS), |bits| bits << FRACTION_BITS)
    }

    /// The argument of x + i self in [-π, π], to two ulps, for coordinates under 1e307 in size.
    ///
    /// The sign of a zero `self` chooses the side of the cut. The origin gives zero.
    #[inline(always)]
    pub(crate) fn atan2(self, x: Self) -> Self {
        // Enough terms of atan t for |t| <= 1/4.
        const SERIES: [f64; 12] = odd_reciprocals(-1.0, -1.0);
        const ATAN_HALF: f64 = 0.463_647_609_000_806_1;
        // Subnormal numbers would lose digits below.
        let scale = (x.abs() + self.abs()).if_less(1.0, WHOLE, 1.0);
        let (across, up) = (x.abs() * scale, self.abs() * scale);
        let (small, large) = (
            up.if_less(across, up, across),
            up.if_less(across, across, up),
        );
        // Turn back by the angle of slope 0, 1/2 or 1, whichever is near. The numerator is exact.
        let (low, high) = (large * 0.25, large * 0.75);
        let slope = low.if_less(small, high.if_less(small, 1.0, 0.5), 0.0);
        let turned = low.if_less(small, high.if_less(small, FRAC_PI_4, ATAN_HALF), 0.0);
        let run = slope.mul_add(small, large);
        let t = (-slope).mul_add(large, small) / run.if_less(f64::from_bits(1), 1.0, run);
        let square = t * t;
        let octant = turned + (t * square).mul_add(square.polynomial(&SERIES), t);
        let quadrant = across.if_less(up, -octant + FRAC_PI_2, octant);
        let upper = x.if_less(0.0, -quadrant + PI, quadrant);
        let sign = self.simd.and_f64s(self.raw, self.simd.splat_f64s(-0.0));
        self.with(self.simd.or_f64s(upper.raw, sign))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// ln x, exp x and atan2(y, x).
    #[derive(Clone, Copy)]
    struct All(f64, f64);

    impl pulp::WithSimd for All {
        type Output = [f64; 3];
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> [f64; 3] {
            let (x, y) = (Lanes::splat(simd, self.0), Lanes::splat(simd, self.1));
            [x.ln(), x.exp(), y.atan2(x)].map(|found| found.as_slice()[S::F64_LANES - 1])
        }
    }

    fn assert_close(x: f64, y: f64, functions: usize) {
        let expected = [(x.ln(), 1), (x.exp(), 1), (y.atan2(x), 2)];
        let scalar = Simd::vectorize(pulp::Scalar::new(), All(x, y));
        for all in [scalar, crate::numerics::simd::dispatch(All(x, y))] {
            for (found, (expected, ulps)) in all.into_iter().zip(expected).take(functions) {
                assert!(
                    found.to_bits().abs_diff(expected.to_bits()) <= ulps
                        || found.is_nan() && expected.is_nan(),
                    "x = {x:?}, y = {y:?}: {found:?} is not {expected:?}"
                );
            }
        }
    }

    #[test]
    fn all_match_the_system_library() {
        for j in -50_000..50_000 {
            let (sin, cos) = f64::from(j).sin_cos();
            for size in [1.0, 2.5, 750.0, (f64::from(j) * 0.0145 - 20.0).exp()] {
                assert_close(
                    size * cos,
                    size * sin,
                    if size > 1e-322 && size < 1e307 { 3 } else { 2 },
                );
            }
        }
    }

    #[test]
    fn special_arguments_give_the_usual_answers() {
        for x in [0.0, 1.0, 5e-324, f64::MAX, f64::INFINITY, f64::NAN] {
            assert_close(x, 0.0, 2);
            assert_close(-x, 0.0, 2);
        }
        for x in [0.0, 1.0, -1.0, f64::NAN] {
            for y in [0.0, -0.0, 1.0, -1.0, 1e-300, f64::NAN] {
                assert_close(x, y, 3);
            }
        }
    }
}
