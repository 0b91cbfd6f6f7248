//! The Green's function of the plane: -log r / 2π, or (i/4) H0(k r).

use crate::numerics::simd::Lanes;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::special::hankel::Hankel;
use num_complex::Complex64;
use pulp::Simd;
use std::f64::consts::TAU;

/// The factor of log r in both Green's functions.
pub(crate) const LOG_FACTOR: f64 = -1.0 / TAU;
pub(crate) const QUARTER_I: Complex64 = Complex64::new(0.0, 0.25);

#[derive(Debug)]
pub(crate) enum Green {
    Laplace,
    Helmholtz(Complex64, Box<Hankel>),
}

impl Green {
    pub(crate) fn new(k: Complex64) -> Self {
        if k == Complex64::ZERO {
            Self::Laplace
        } else {
            Self::Helmholtz(k, Box::new(Hankel::new(k)))
        }
    }

    #[inline(always)]
    pub(crate) fn wavenumber(&self) -> Complex64 {
        match self {
            Self::Laplace => Complex64::ZERO,
            Self::Helmholtz(k, _) => *k,
        }
    }

    #[inline(always)]
    pub(crate) fn is_laplace(&self) -> bool {
        matches!(self, Self::Laplace)
    }

    /// Whether it is under rounding at this distance and beyond.
    pub(crate) fn has_died(&self, distance: f64) -> bool {
        const DECAY: f64 = 38.0;
        self.wavenumber().im * distance > DECAY
    }

    /// G(r), and G'(r) / r if `slope` is set, from r², which is a normal number.
    #[inline(always)]
    pub(crate) fn lanes<S: Simd>(&self, square: Lanes<S>, slope: bool) -> [ComplexLanes<S>; 2] {
        let (simd, zero) = (square.simd, square.constant(0.0));
        match self {
            Self::Laplace => {
                let value = ComplexLanes::new(square.ln_normal() * (0.5 * LOG_FACTOR), zero);
                let radial = if slope {
                    square.constant(LOG_FACTOR) / square
                } else {
                    zero
                };
                [value, ComplexLanes::new(radial, zero)]
            }
            Self::Helmholtz(k, hankel) if slope => {
                let r = square.sqrt();
                let [h0, h1] = hankel.lanes::<S, 2>(r);
                let radial = h1 * ComplexLanes::splat(simd, -QUARTER_I * k);
                [quarter_i(h0), radial.scale(r.constant(1.0) / r)]
            }
            Self::Helmholtz(_, hankel) => [
                quarter_i(hankel.lanes::<S, 1>(square.sqrt())[0]),
                ComplexLanes::new(zero, zero),
            ],
        }
    }

    /// G(r) and G'(r), for r > 0.
    pub(crate) fn at(&self, r: f64) -> [Complex64; 2] {
        let Self::Helmholtz(k, hankel) = self else {
            return [LOG_FACTOR * r.ln(), LOG_FACTOR / r].map(Complex64::from);
        };
        let (mut h0, mut h1) = ([Complex64::ZERO], [Complex64::ZERO]);
        hankel.fill(&[r], [&mut h0, &mut h1]);
        [QUARTER_I * h0[0], -QUARTER_I * k * h1[0]]
    }

    /// The highest order that matters in a disc of this radius, to `digits` natural digits, when
    /// the other points are 1 / `ratio` radii from its centre.
    pub(crate) fn order(&self, radius: f64, ratio: f64, digits: f64) -> usize {
        // Both bounds were checked against Debye's forms of J_n and H_n.
        let phase = self.wavenumber().norm_sqr().sqrt() * radius;
        let geometric = digits / -ratio.ln() + 0.75 * phase;
        if phase == 0.0 {
            return geometric as usize + 2;
        }
        let transition = phase + 1.04 * (digits * digits * phase).cbrt() + 2.0;
        geometric.max(transition) as usize + 2
    }
}

#[inline(always)]
pub(crate) fn quarter_i<S: Simd>(z: ComplexLanes<S>) -> ComplexLanes<S> {
    ComplexLanes::new(z.im * -0.25, z.re * 0.25)
}
