//! Angles in turns, to twice the working precision, so that high multiples of them stay accurate.

use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::trig::{
    PER_TURN, Turns, VECTOR_PHASE_LIMIT, cis_product, sin_cos_turns,
};
use crate::numerics::simd::{Lanes, Operand, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd, bytemuck};
use twofloat::TwoFloat;

pub(crate) fn in_turns(radians: impl Into<TwoFloat>) -> TwoFloat {
    radians.into() * TwoFloat::new_add(PER_TURN.0, PER_TURN.1)
}

/// The same direction, within half a turn of zero.
pub(crate) fn reduced(turns: TwoFloat) -> TwoFloat {
    let fraction = |x: f64| x - x.round_ties_even();
    let sum = TwoFloat::new_add(fraction(turns.hi()), fraction(turns.lo()));
    TwoFloat::new_add(fraction(sum.hi()), sum.lo())
}

/// The rounded sum, and what rounding took from it (Knuth's two-sum).
#[inline(always)]
pub(crate) fn exact_sum<S: Simd>(a: Lanes<S>, b: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// (high + low) × factor, as an unevaluated sum.
#[inline(always)]
pub(crate) fn exact_product<S: Simd>(
    high: Lanes<S>,
    low: impl Operand<S>,
    factor: TwoFloat,
) -> (Lanes<S>, Lanes<S>) {
    let product = high * factor.hi();
    let rest = high.mul_add(factor.lo(), high.mul_add(factor.hi(), -product));
    (product, high.constant(factor.hi()).mul_add(low, rest))
}

/// The distance from the nearest whole number, for any magnitude.
#[inline(always)]
fn fraction<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    x - Lanes::from_fn(
        x.simd,
        #[inline(always)]
        |j| x.as_slice()[j].round_ties_even(),
    )
}

/// An angle in each lane: high + low turns, each part at most a half.
#[derive(Clone, Copy)]
pub(crate) struct Angles<S: Simd> {
    pub(crate) high: Lanes<S>,
    pub(crate) low: Lanes<S>,
}

impl<S: Simd> Angles<S> {
    /// (high + low) × turns, less whole turns. It is off by 1e-31 of the whole product.
    #[inline(always)]
    pub(crate) fn product(high: Lanes<S>, low: impl Operand<S>, turns: TwoFloat) -> Self {
        let (high, low) = exact_product(high, low, turns);
        Self {
            high: fraction(high),
            low: fraction(low),
        }
    }

    /// The same angles, with `low` no more than a rounding error.
    #[inline(always)]
    pub(crate) fn normalised(self) -> Self {
        let (high, low) = exact_sum(self.high, self.low);
        Self {
            high: fraction(high),
            low,
        }
    }

    /// exp(2πi angle).
    #[inline(always)]
    pub(crate) fn cis(self) -> ComplexLanes<S> {
        let (sin, cos) = sin_cos_turns(self.high, self.low);
        ComplexLanes::new(cos, sin)
    }

    /// exp(2πi angle × factor), for normalised angles and a factor under 2^51.
    #[inline(always)]
    pub(crate) fn cis_times(self, factor: f64) -> ComplexLanes<S> {
        let high = self.high * factor;
        let low = self.low.mul_add(factor, self.high.mul_add(factor, -high));
        Self { high, low }.cis()
    }
}

/// exp(i ω x) for any finite product. `largest` bounds |ω|.
#[inline(always)]
pub(crate) fn cis_lanes<S: Simd>(omega: Lanes<S>, x: f64, largest: f64) -> ComplexLanes<S> {
    #[cold]
    fn one_by_one(omega: &[f64], x: f64) -> [Complex64; crate::numerics::simd::MAX_LANES] {
        std::array::from_fn(|j| {
            omega
                .get(j)
                .map_or(Complex64::ONE, |&omega| cis_product(omega, x))
        })
    }
    if x == 0.0 {
        ComplexLanes::splat(omega.simd, Complex64::ONE)
    } else if largest * x.abs() <= VECTOR_PHASE_LIMIT {
        let (sin, cos) = Turns::new(omega).sin_cos(x);
        ComplexLanes::new(cos, sin)
    } else {
        ComplexLanes::load(omega.simd, &one_by_one(omega.as_slice(), x))
    }
}

/// 0, 1, 2, ... along the lanes.
#[inline(always)]
pub(crate) fn lane_numbers<S: Simd>(simd: S) -> Lanes<S> {
    Lanes::from_fn(
        simd,
        #[inline(always)]
        |j| j as f64,
    )
}

/// Sets `out[k]` to exp(2πi turns × m(k)), where the polynomial m, constant term first, has whole
/// values under 2^53.
pub(crate) fn fill_cis(turns: TwoFloat, multiple: [f64; 3], out: &mut [Complex64]) {
    struct Fill<'a>(TwoFloat, [f64; 3], &'a mut [Complex64]);
    impl WithSimd for Fill<'_> {
        type Output = ();
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) {
            let Self(turns, multiple, out) = self;
            let mut k = lane_numbers(simd);
            for out in out.chunks_mut(Lanes::<S>::COUNT) {
                Angles::product(k.polynomial(&multiple), 0.0, turns)
                    .cis()
                    .store(out);
                k += Lanes::<S>::COUNT as f64;
            }
        }
    }
    dispatch(Fill(turns, multiple, out));
}

/// Multiplies `data` by `heads[0] × table`, then the next stretch by `heads[1] × table`, and so on.
pub(crate) fn multiply(data: &mut [Complex64], table: &[Complex64], heads: &[Complex64]) {
    struct Multiply<'a>(&'a mut [Complex64], &'a [Complex64], &'a [Complex64]);
    impl WithSimd for Multiply<'_> {
        type Output = ();
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) {
            let Self(data, table, heads) = self;
            for (data, &head) in data.chunks_mut(table.len()).zip(heads) {
                let table = &table[..data.len()];
                let whole = data.len() / S::C64_LANES * S::C64_LANES;
                let (data, rest) = data.split_at_mut(whole);
                let heads = simd.splat_c64s(head);
                for (data, table) in data
                    .chunks_exact_mut(S::C64_LANES)
                    .zip(table.chunks_exact(S::C64_LANES))
                {
                    let factor = simd.mul_e_c64s(
                        heads,
                        bytemuck::pod_read_unaligned(bytemuck::cast_slice(table)),
                    );
                    let product = simd.mul_e_c64s(
                        bytemuck::pod_read_unaligned(bytemuck::cast_slice(data)),
                        factor,
                    );
                    data.copy_from_slice(bytemuck::cast_slice(&[product]));
                }
                for (value, factor) in rest.iter_mut().zip(&table[whole..]) {
                    *value *= head * factor;
                }
            }
        }
    }
    dispatch(Multiply(data, table, heads));
}

/// Multiplies `data[k]` by exp(2πi turns × (first + k)), with a sine and cosine for few of them.
pub(crate) fn rotate(data: &mut [Complex64], turns: TwoFloat, first: usize) {
    const SIDE: usize = 32;
    let (mut table, mut heads) = ([Complex64::ZERO; SIDE], [Complex64::ZERO; SIDE]);
    fill_cis(turns, [0.0, 1.0, 0.0], &mut table);
    for (square, data) in data.chunks_mut(SIDE * SIDE).enumerate() {
        let heads = &mut heads[..data.len().div_ceil(SIDE)];
        fill_cis(
            turns,
            [(first + square * SIDE * SIDE) as f64, SIDE as f64, 0.0],
            heads,
        );
        multiply(data, &table, heads);
    }
}
