//! Levin's collocation on a panel that turns fast throughout (Iserles, section 4.2).
//!
//! If p' + iθp = f at the nodes, where θ = ω g', then p exp(iωg) is an antiderivative of
//! f exp(iωg). The matrix of that system is dominated by its diagonal iθ, so the iteration
//! p = (f - p') / (iθ) solves it in about ten real products, a twentieth of the cost of a QR
//! factorisation. Where θ is too small for that, Gauss's rule is cheap instead.

use crate::Complex64;
use crate::adaptive::{Fit, Quality};
use crate::numerics::polynomials::legendre::{NODES, Parts, Row, TABLES};
use crate::numerics::simd::{Lanes, dispatch};
use pulp::{Simd, WithSimd};

/// The slowly varying solution p, for a real amplitude on [-1, 1].
pub(super) struct Solution {
    pub(super) edges: [Complex64; 2],
    /// The largest magnitude at the nodes.
    pub(super) peak: f64,
    /// The error at an edge that a finer panel would remove, and the rest.
    pub(super) error: f64,
    pub(super) floor: f64,
}

/// `noise` is the relative error in `theta`, under which there is no point in iterating.
pub(super) fn solve(f: &Row, theta: &Row, noise: f64) -> Solution {
    let mut fit = Fit::BLANK;
    let remainder = dispatch(Iteration {
        p: &mut fit.values,
        f,
        theta,
        enough: (0.1 * noise).max(4.0 * f64::EPSILON),
    });
    fit.interpolate();
    fit.judge([Complex64::from(f64::NAN); 2], 0.0, noise * fit.peak);
    let unresolved = 4.0 * fit.deviation;
    let (mut error, mut floor) = if fit.quality == Quality::Settled {
        (0.0, unresolved)
    } else {
        (unresolved, 0.0)
    };
    let rounding = (4.0 * f64::EPSILON + noise) * fit.peak;
    *(if remainder <= 4.0 * rounding {
        &mut floor
    } else {
        &mut error
    }) += remainder;
    Solution {
        edges: fit.edges,
        peak: fit.peak,
        error,
        floor: floor + 2.0 * rounding,
    }
}

struct Iteration<'a> {
    /// Zero on entry.
    p: &'a mut Parts,
    f: &'a Row,
    theta: &'a Row,
    /// The iteration stops at a correction this small, relative to the first term.
    enough: f64,
}

impl WithSimd for Iteration<'_> {
    /// The size of the first term left out.
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        const MOST_TERMS: usize = 24;
        let registers = (0..NODES).step_by(Lanes::<S>::COUNT);
        let mut inverse = [0.0; NODES];
        for j in registers.clone() {
            (Lanes::splat(simd, 1.0) / Lanes::load(simd, &self.theta[j..]))
                .store(&mut inverse[j..]);
        }
        // p = -i Σ iⁿ q_n, where q_0 = f / θ and q_(n+1) = q_n' / θ.
        let p = self.p;
        p.is_complex = true;
        let (mut term, mut first, mut previous) = (*self.f, 0.0, f64::INFINITY);
        for n in 0..MOST_TERMS {
            let mut largest = Lanes::splat(simd, 0.0);
            for j in registers.clone() {
                let q = Lanes::load(simd, &term[j..]) * Lanes::load(simd, &inverse[j..]);
                largest = largest.max(q.abs());
                q.store(&mut term[j..]);
            }
            let size = simd.reduce_max_f64s(largest.raw);
            if n == 0 {
                first = size;
            }
            // The series is asymptotic: past its smallest term it only gets worse.
            if size <= self.enough * first || !(size < previous) {
                return size;
            }
            let (part, sign) = (
                if n % 2 == 0 { &mut p.im } else { &mut p.re },
                if n % 4 == 1 || n % 4 == 2 { 1.0 } else { -1.0 },
            );
            for j in registers.clone() {
                Lanes::load(simd, &term[j..])
                    .mul_add(sign, Lanes::load(simd, &part[j..]))
                    .store(&mut part[j..]);
            }
            (term, previous) = (TABLES.derivative.times_in(simd, &term), size);
        }
        previous
    }
}
