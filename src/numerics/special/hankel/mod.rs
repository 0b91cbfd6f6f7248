//! The Hankel functions H0 and H1 of the first kind at k r, for one wavenumber k and many r.
//!
//! They come whole, or split into a logarithm and functions that are entire in r:
//!
//! ```text
//! H0(k r) = (2i/π) J0(k r) ln r + R0(r)
//! H1(k r) = (2i/π) J1(k r) ln r + R1(r) - 2i / (π k r)
//! ```
//!
//! Small x = |k| r takes the ascending series. Elsewhere Hn(z) = exp(iz) x^(-1/2) times a slowly
//! varying amplitude, which is fitted in 1/x, an octave at a time, to values of Hankel's integral.
//! This is tens of times faster than complex-bessel, which takes one argument and order a call.
//!
//! H is right to about 1e-15 of its size, and J to 1e-15 of its envelope, for x from 1e-300 to
//! 1e15. J and R grow like exp(r Im k), and overflow with it.

mod amplitude;

use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::trig::Turns;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use amplitude::{Amplitude, Argument, Pair, evaluate};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};
use std::f64::consts::{FRAC_2_PI, FRAC_PI_4, LN_2};

const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;

/// The series serves x under this. Beyond, it would cancel for imaginary k.
const SERIES_END: f64 = 1.0;
/// The last term is then under 1e-19.
const SERIES_TERMS: usize = 11;

/// Hankel and Bessel functions of k r. Making one takes about a millisecond.
///
/// Methods with a parameter `N` give order 0 alone if it is 1, and orders 0 and 1 if it is 2.
#[derive(Debug, Clone)]
pub(crate) struct Hankel {
    k: Complex64,
    modulus: f64,
    log_modulus: f64,
    /// The residue of H1 in x.
    pole: Complex64,
    /// J_n / x^n, in powers of x².
    bessel: Pair,
    /// What is left of H_n / x^n without its pole and (2i/π) J_n ln x, in powers of x².
    regular: Pair,
    outgoing: Amplitude,
    /// 2 J_n - H_n is exp(-iz) x^(-1/2) times this. Where Re k < 0, -2 J_n - H_n is.
    incoming: Amplitude,
}

impl Hankel {
    /// For a finite k other than 0, with Im k >= 0.
    pub(crate) fn new(k: Complex64) -> Self {
        // A negative real k lies on the upper side of the cut.
        let k = Complex64::new(k.re, k.im.abs());
        let (modulus, angle) = k.to_polar();
        let direction = k.unscale(modulus);
        let log_factor = Complex64::new(0.0, FRAC_2_PI);
        let constant = 1.0 + log_factor * Complex64::new(EULER_GAMMA - LN_2, angle);
        let (mut bessel, mut regular) = (Pair::new(), Pair::new());
        let (mut term, mut harmonic) = (Complex64::ONE, 0.0);
        for m in 1..=SERIES_TERMS {
            let step = 1.0 / m as f64;
            let odd = term * direction * (0.5 * step);
            bessel.push([term, odd]);
            regular.push([
                term * (constant - log_factor * harmonic),
                odd * (constant - log_factor * (harmonic + 0.5 * step)),
            ]);
            term = -odd * direction * (0.5 * step);
            harmonic += step;
        }
        let factors = |phase: f64, next: Complex64| {
            let first = Complex64::from_polar(FRAC_2_PI.sqrt(), phase - 0.5 * angle);
            [first, first * next]
        };
        // On the left, -z is reached by turning the other way, and the path tilts the other way.
        let side = if k.re < 0.0 { -1.0 } else { 1.0 };
        let incoming = factors(FRAC_PI_4, Complex64::I).map(|factor| factor * side);
        Self {
            k,
            modulus,
            log_modulus: modulus.ln(),
            pole: -log_factor * direction.conj(),
            bessel,
            regular,
            outgoing: Amplitude::new(direction, 0.0, factors(-FRAC_PI_4, -Complex64::I)),
            incoming: Amplitude::new(-direction, side * FRAC_PI_4, incoming),
        }
    }

    /// Sets `h[n][j]` to H_n(k `r[j]`), for r > 0. It is fastest where r varies slowly.
    pub(crate) fn fill<const N: usize>(&self, r: &[f64], h: [&mut [Complex64]; N]) {
        dispatch(Fill(self, r, h));
    }

    /// H_n(k r) in each lane, for r > 0.
    #[inline(always)]
    pub(crate) fn lanes<S: Simd, const N: usize>(&self, r: Lanes<S>) -> [ComplexLanes<S>; N] {
        let x = self.argument(r);
        let mut h = self.outgoing.at::<S, N>(&x);
        if !(x.most < SERIES_END) {
            let (turn, decay) = self.wave(r);
            let wave = turn.scale(x.inverse.sqrt() * decay);
            for n in 0..N {
                h[n] = h[n] * wave;
            }
        }
        if !(x.least >= SERIES_END) {
            let (_, mut near) = self.series::<S, N>(x.size, x.size.ln());
            for n in 0..N {
                if n == 1 {
                    near[n] = ComplexLanes::splat(r.simd, self.pole).scale_add(x.inverse, near[n]);
                }
                h[n] = ComplexLanes::if_less(x.size, SERIES_END, near[n], h[n]);
            }
        }
        h
    }

    /// J_n(k r) and R_n(r) in each lane, for r >= 0.
    #[inline(always)]
    pub(crate) fn split_lanes<S: Simd, const N: usize>(
        &self,
        r: Lanes<S>,
    ) -> ([ComplexLanes<S>; N], [ComplexLanes<S>; N]) {
        let x = self.argument(r);
        let (mut bessel, mut rest) = (self.incoming.at::<S, N>(&x), self.outgoing.at::<S, N>(&x));
        if !(x.most < SERIES_END) {
            let ((turn, decay), root, log) = (self.wave(r), x.inverse.sqrt(), r.ln());
            let half = if self.k.re < 0.0 { -0.5 } else { 0.5 };
            for n in 0..N {
                let mut h = rest[n] * turn.scale(root * decay);
                bessel[n] = (h + bessel[n] * turn.conj().scale(root / decay)).scale(half);
                if n == 1 {
                    h = h - ComplexLanes::splat(r.simd, self.pole).scale(x.inverse);
                }
                rest[n] = add_logarithm(h, bessel[n], -log);
            }
        }
        if !(x.least >= SERIES_END) {
            let near = self.series::<S, N>(x.size, r.constant(self.log_modulus));
            for n in 0..N {
                bessel[n] = ComplexLanes::if_less(x.size, SERIES_END, near.0[n], bessel[n]);
                rest[n] = ComplexLanes::if_less(x.size, SERIES_END, near.1[n], rest[n]);
            }
        }
        (bessel, rest)
    }

    #[inline(always)]
    fn argument<S: Simd>(&self, r: Lanes<S>) -> Argument<S> {
        let size = r * self.modulus;
        Argument {
            size,
            inverse: r.constant(1.0) / size,
            least: r.simd.reduce_min_f64s(size.raw),
            most: r.simd.reduce_max_f64s(size.raw),
        }
    }

    /// The direction and the size of exp(i k r), from the exact product.
    #[inline(always)]
    fn wave<S: Simd>(&self, r: Lanes<S>) -> (ComplexLanes<S>, Lanes<S>) {
        let (sin, cos) = Turns::new(r.constant(self.k.re)).sin_cos(r);
        let mut decay = r.constant(1.0);
        if self.k.im > 0.0 {
            let exponent = r * -self.k.im;
            decay = exponent.exp();
            decay = decay.mul_add(r.mul_add(-self.k.im, -exponent), decay);
        }
        (ComplexLanes::new(cos, sin), decay)
    }

    /// J_n, and H_n without its pole and with `log` in place of ln x.
    #[inline(always)]
    fn series<S: Simd, const N: usize>(
        &self,
        x: Lanes<S>,
        log: Lanes<S>,
    ) -> ([ComplexLanes<S>; N], [ComplexLanes<S>; N]) {
        let mut bessel = evaluate::<S, N>(&self.bessel, x * x);
        let mut rest = evaluate::<S, N>(&self.regular, x * x);
        for n in 0..N {
            if n == 1 {
                (bessel[n], rest[n]) = (bessel[n].scale(x), rest[n].scale(x));
            }
            rest[n] = add_logarithm(rest[n], bessel[n], log);
        }
        (bessel, rest)
    }
}

/// `to` + (2i/π) `bessel` `log`.
#[inline(always)]
fn add_logarithm<S: Simd>(
    to: ComplexLanes<S>,
    bessel: ComplexLanes<S>,
    log: Lanes<S>,
) -> ComplexLanes<S> {
    ComplexLanes::new(-bessel.im, bessel.re).scale_add(log * FRAC_2_PI, to)
}

/// The start of `r`, with its first element in the lanes past its end.
#[inline(always)]
fn load_padded<S: Simd>(simd: S, r: &[f64]) -> Lanes<S> {
    if r.len() >= S::F64_LANES {
        return Lanes::load(simd, r);
    }
    let mut padded = [r[0]; MAX_LANES];
    padded[..r.len()].copy_from_slice(r);
    Lanes::load(simd, &padded)
}

struct Fill<'a, 'b, const N: usize>(&'a Hankel, &'a [f64], [&'b mut [Complex64]; N]);

impl<const N: usize> WithSimd for Fill<'_, '_, N> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(hankel, r, h) = self;
        for start in (0..r.len()).step_by(S::F64_LANES) {
            let values = hankel.lanes::<S, N>(load_padded(simd, &r[start..]));
            for n in 0..N {
                values[n].store(&mut h[n][start..r.len()]);
            }
        }
    }
}

#[cfg(test)]
mod tests;
