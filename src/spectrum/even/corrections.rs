//! The attenuation factor W and the end corrections of the interpolant of even order p.
//!
//! In units of one cell, with θ = ωD, the interpolant of h_0 .. h_M has the transform
//! W(θ) Σ h_j exp(ijθ) + C(θ) + exp(iMθ) C'(-θ), where C' is C for the reversed samples.
//! Integrating by parts on each cell leaves only the jumps of the derivatives, which gives
//!
//!   W = (2 sin(θ/2))^p Q(θ) / θ^p,
//!   C = Σ_k P^(k)(0) (i/θ)^(k+1) - Q(θ) / θ^p Σ_m b_m exp(imθ).
//!
//! Q is the series of ((θ/2) / sin(θ/2))^p up to θ^(p-2), and P is the first cell's polynomial.
//! b_m, for -p/2 <= m < p/2, is (-1)^(p/2) times the p-th central difference of the samples, with
//! zeros before them. The negative powers of θ cancel, so small θ takes the series of the rest.

use crate::numerics::fft::sequence::Sequence;
use crate::numerics::simd::Lanes;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::spectrum::samples::WIDEST_STENCIL;
use pulp::Simd;

const MOST_HALF: usize = WIDEST_STENCIL / 2;

/// For each p/2: the |θ| at which the closed form and the series lose as little as each other, and
/// how many pairs of terms bring (pθ/2)^k / k! under rounding there.
const SERIES: [(f64, usize); MOST_HALF] = [(1.0, 9), (1.0, 10), (1.5, 14), (1.5, 16), (1.5, 17)];
const MOST_PAIRS: usize = SERIES[MOST_HALF - 1].1;

/// Under this |θ|, W is 1 to rounding.
const NEGLIGIBLE_THETA: f64 = 1e-9;

/// A function whose real part is even and whose imaginary part is odd, by its two sets of terms.
#[derive(Clone, Copy)]
struct Split<const N: usize> {
    re: [f64; N],
    im: [f64; N],
}

impl<const N: usize> Split<N> {
    const ZERO: Self = Self {
        re: [0.0; N],
        im: [0.0; N],
    };

    /// The sum with `other`, whose two sets of terms take these signs.
    fn add(&self, other: &Self, signs: [f64; 2]) -> Self {
        Self {
            re: std::array::from_fn(|k| self.re[k] + signs[0] * other.re[k]),
            im: std::array::from_fn(|k| self.im[k] + signs[1] * other.im[k]),
        }
    }

    /// Adds `coefficient` × (ix)^power, to a polynomial in x.
    fn add_power(&mut self, power: usize, coefficient: f64) {
        let terms = if power.is_multiple_of(2) {
            &mut self.re
        } else {
            &mut self.im
        };
        terms[power / 2] += if power % 4 < 2 {
            coefficient
        } else {
            -coefficient
        };
    }

    #[inline(always)]
    fn polynomial<S: Simd>(&self, pairs: usize, x: Lanes<S>) -> ComplexLanes<S> {
        let square = x * x;
        let (mut re, mut im) = (
            x.constant(self.re[pairs - 1]),
            x.constant(self.im[pairs - 1]),
        );
        for k in (0..pairs - 1).rev() {
            (re, im) = (
                re.mul_add(square, self.re[k]),
                im.mul_add(square, self.im[k]),
            );
        }
        ComplexLanes::new(re, im * x)
    }
}

/// C for one end of one real sequence.
#[derive(Clone, Copy)]
struct End {
    /// C, in powers of θ.
    series: Split<MOST_PAIRS>,
    /// Σ P^(k)(0) (i/θ)^k, in powers of 1/θ.
    derivatives: Split<MOST_HALF>,
    /// Σ b_m exp(imθ), in cosines and sines of mθ.
    differences: Split<{ MOST_HALF + 1 }>,
}

impl End {
    const ZERO: Self = Self {
        series: Split::ZERO,
        derivatives: Split::ZERO,
        differences: Split::ZERO,
    };

    /// The one end whose C(θ) is the sum of this end's C(θ) and the last end's C(-θ).
    fn join(&self, last: &Self) -> Self {
        Self {
            series: self.series.add(&last.series, [1.0, -1.0]),
            // A further factor i/θ makes the even terms odd.
            derivatives: self.derivatives.add(&last.derivatives, [-1.0, 1.0]),
            differences: self.differences.add(&last.differences, [1.0, -1.0]),
        }
    }

    /// From the p samples that lead inward from the end.
    fn new(h: &[f64], q: &[f64]) -> Self {
        let (order, half) = (h.len(), h.len() / 2);
        let mut end = Self::ZERO;

        // Newton's forward differences, then powers of x, then derivatives.
        let mut c = [0.0; WIDEST_STENCIL];
        c[..order].copy_from_slice(h);
        for k in 1..order {
            (k..order)
                .rev()
                .for_each(|j| c[j] = (c[j] - c[j - 1]) / k as f64);
        }
        for k in (1..order - 1).rev() {
            (k..order - 1).for_each(|j| c[j] -= k as f64 * c[j + 1]);
        }
        let mut factorial = 1.0;
        for k in 0..order {
            end.derivatives.add_power(k, c[k] * factorial);
            factorial *= (k + 1) as f64;
        }

        let mut b = [0.0; WIDEST_STENCIL];
        b[..order].copy_from_slice(h);
        for _ in 0..order {
            (1..order).rev().for_each(|j| b[j] -= b[j - 1]);
        }
        let sign = if half.is_multiple_of(2) { 1.0 } else { -1.0 };
        let node = |j: usize| j as f64 - half as f64;
        for j in 0..order {
            end.differences.re[j.abs_diff(half)] += sign * b[j];
            end.differences.im[j.abs_diff(half)] += sign * b[j] * node(j).signum();
        }

        // Σ b_m m^r / r! multiplies (iθ)^r, and Q's term in θ^(2k) takes it to θ^(r + 2k - p).
        let terms = 2 * SERIES[half - 1].1;
        let mut reciprocal_factorial = 1.0;
        for r in 1..terms + order {
            reciprocal_factorial /= r as f64;
            (0..order).for_each(|j| b[j] *= node(j));
            let moment = b.iter().sum::<f64>() * reciprocal_factorial;
            for (k, q) in q.iter().enumerate() {
                if let Some(power) = (r + 2 * k)
                    .checked_sub(order)
                    .filter(|&power| power < terms)
                {
                    end.series
                        .add_power(power, if k % 2 == 0 { -q * moment } else { q * moment });
                }
            }
        }
        end
    }
}

/// The coefficients of Q in θ², by J. C. P. Miller's rule for the power of a series.
fn attenuation_polynomial(order: usize) -> [f64; MOST_HALF] {
    let (mut sinc, mut q) = ([1.0; MOST_HALF], [1.0; MOST_HALF]);
    for n in 1..MOST_HALF {
        sinc[n] = -sinc[n - 1] / (8 * n * (2 * n + 1)) as f64;
        let term = |k: usize| -(((order - 1) * k + n) as f64) * sinc[k] * q[n - k];
        q[n] = (1..=n).map(term).sum::<f64>() / n as f64;
    }
    q
}

/// θ in each lane, with what every order needs of it.
#[derive(Clone, Copy)]
pub(super) struct Theta<S: Simd> {
    pub(super) value: Lanes<S>,
    /// ±exp(iθ/2).
    pub(super) half_turn: ComplexLanes<S>,
    /// Bounds on |θ| in these lanes.
    pub(super) range: (f64, f64),
}

/// W and the corrections of one order, for one set of samples.
pub(super) struct Corrections {
    pub(super) half: usize,
    q: [f64; MOST_HALF],
    /// The first and last ends of the real part, then those of the imaginary part.
    ends: [[End; 2]; 2],
    /// Both ends of each part as one, for frequencies at which exp(iMθ) is 1.
    joined: [End; 2],
    real: bool,
}

impl Corrections {
    pub(super) fn new(samples: Sequence, order: usize) -> Self {
        let (half, last, q) = (order / 2, samples.len() - 1, attenuation_polynomial(order));
        let mut ends = [[End::ZERO; 2]; 2];
        for part in 0..samples.parts {
            for (side, end) in ends[part].iter_mut().enumerate() {
                let mut h = [0.0; WIDEST_STENCIL];
                (0..order).for_each(|j| h[j] = samples.part([j, last - j][side], part));
                *end = End::new(&h[..order], &q[..half]);
            }
        }
        Self {
            half,
            q,
            joined: ends.each_ref().map(|[first, last]| first.join(last)),
            ends,
            real: samples.is_real(),
        }
    }

    /// W × sum + C(θ), and C'(-θ). `HALF` is p/2, known in advance so that the loops unroll.
    /// If `ENDS` is 1 and not 2, the second is included in the first.
    #[inline(always)]
    pub(super) fn apply<S: Simd, const HALF: usize, const ENDS: usize>(
        &self,
        theta: Theta<S>,
        sum: ComplexLanes<S>,
    ) -> [ComplexLanes<S>; 2] {
        let (limit, pairs) = SERIES[HALF - 1];
        let (size, inverse) = (theta.value.abs(), theta.value.constant(1.0) / theta.value);
        let inverse_square = inverse * inverse;
        let (small, large) = (theta.range.0 < limit, theta.range.1 >= limit);

        // Q / θ^p, in powers of 1/θ so that no θ overflows it.
        let mut falling = inverse_square;
        for &q in &self.q[1..HALF] {
            falling = (falling + q) * inverse_square;
        }
        let chord_square = theta.half_turn.im * theta.half_turn.im * 4.0;
        let mut attenuation = falling;
        for _ in 0..HALF {
            attenuation = attenuation * chord_square;
        }
        let attenuation = size.if_less(NEGLIGIBLE_THETA, 1.0, attenuation);

        let turn = theta.half_turn * theta.half_turn;
        let zero = ComplexLanes::new(size.constant(0.0), size.constant(0.0));
        let mut total = [sum.scale(attenuation), zero];
        for part in 0..if self.real { 1 } else { 2 } {
            let ends = if ENDS == 1 {
                &self.joined[part..=part]
            } else {
                &self.ends[part]
            };
            let mut found = [zero; 2];
            if large {
                let mut power = turn;
                for side in 0..ENDS {
                    found[side].re = size.constant(ends[side].differences.re[0]);
                }
                for m in 1..=HALF {
                    for side in 0..ENDS {
                        let b = &ends[side].differences;
                        found[side] = ComplexLanes::new(
                            power.re.mul_add(b.re[m], found[side].re),
                            power.im.mul_add(b.im[m], found[side].im),
                        );
                    }
                    power = power * turn;
                }
                for side in 0..ENDS {
                    let leading = ends[side]
                        .derivatives
                        .polynomial(HALF, inverse)
                        .scale(inverse);
                    found[side] =
                        found[side].scale_add(-falling, ComplexLanes::new(-leading.im, leading.re));
                }
            }
            if small {
                for side in 0..ENDS {
                    let series = ends[side].series.polynomial(pairs, theta.value);
                    found[side] = ComplexLanes::if_less(size, limit, series, found[side]);
                }
            }
            found[1] = found[1].conj();
            for side in 0..ENDS {
                let c = found[side];
                total[side] = total[side]
                    + if part == 0 {
                        c
                    } else {
                        ComplexLanes::new(-c.im, c.re)
                    };
            }
        }
        total
    }
}
