//! Gauss's rule on a panel that turns slowly or holds a stationary point.
//!
//! The polynomials for f and g are resampled on as many nodes as the oscillation needs, with no
//! more callbacks. The count comes from the bound for integrands analytic in a Bernstein ellipse
//! (Trefethen, Approximation Theory and Approximation Practice, theorem 19.3).

use crate::Complex64;
use crate::adaptive::Fit;
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use crate::numerics::polynomials::legendre::{Matrix, NODES, Row, TABLES, magnitude, polynomials};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::trig::{Turns, cis_product};
use crate::numerics::simd::{Lanes, dispatch};
use pulp::{Simd, WithSimd};
use std::array::from_fn;
use std::sync::{LazyLock, OnceLock};

/// The longest rule has this many blocks of 64 nodes. Past that, splitting the panel is cheaper.
const MOST_BLOCKS: usize = 5;

/// 32 positive nodes of a rule, which stand for their mirror images too.
struct Block {
    polynomials: Box<Matrix>,
    weights: Row,
}

fn rule(blocks: usize) -> &'static [Block] {
    static RULES: [OnceLock<Vec<Block>>; MOST_BLOCKS] = [const { OnceLock::new() }; MOST_BLOCKS];
    RULES[blocks - 1].get_or_init(|| {
        let (nodes, weights) = gauss_legendre(2 * NODES * blocks);
        let block = |first: usize| {
            let p: Vec<_> = (0..NODES).map(|j| polynomials(nodes[first + j])).collect();
            Block {
                polynomials: Matrix::boxed(|j, k| p[j][k].hi()),
                weights: from_fn(|j| weights[first + j]),
            }
        };
        (blocks..2 * blocks)
            .map(|index| block(index * NODES))
            .collect()
    })
}

/// Bounds on the Legendre polynomials, on 32 ellipses whose semi-axes sum to exp(η).
struct Ellipses {
    eta: Row,
    /// On |P_k|, times the constant of the error bound.
    modulus: Box<Matrix>,
    /// On |Im P_k|.
    imaginary: Box<Matrix>,
}

static ELLIPSES: LazyLock<Ellipses> = LazyLock::new(|| {
    let eta: Row = from_fn(|i| 0.06 * 1.125_f64.powi(i as i32));
    let constant = |i: usize| 64.0 / 15.0 / -(-2.0 * eta[i]).exp_m1();
    // P_k(cos φ) = Σ a_m a_(k-m) cos((k - 2m) φ), where a_m = (2m)! / (2^m m!)².
    let a = |m: usize| (1..=m).map(|n| 1.0 - 0.5 / n as f64).product::<f64>();
    let bound = |i: usize, k: usize, term: fn(f64) -> f64| -> f64 {
        (0..=k)
            .map(|m| a(m) * a(k - m) * term(k.abs_diff(2 * m) as f64 * eta[i]))
            .sum()
    };
    Ellipses {
        eta,
        modulus: Matrix::boxed(|i, k| constant(i) * bound(i, k, f64::cosh)),
        imaginary: Matrix::boxed(|i, k| bound(i, k, f64::sinh)),
    }
});

/// The integrals over [-1, 1] of the real and of the imaginary part of f, each times exp(iωg), to
/// within `accuracy`. `None` if that takes more than the longest rule.
pub(super) fn integrate(f: &Fit, g: &Fit, omega: f64, accuracy: f64) -> Option<[Complex64; 2]> {
    dispatch(GaussSum {
        f,
        g,
        omega,
        accuracy,
    })
}

struct GaussSum<'a> {
    f: &'a Fit,
    g: &'a Fit,
    omega: f64,
    accuracy: f64,
}

impl GaussSum<'_> {
    #[inline(always)]
    fn nodes_needed<S: Simd>(&self, simd: S) -> f64 {
        let ellipses = &*ELLIPSES;
        let (mut f, mut g) = ([0.0; NODES], [0.0; NODES]);
        for k in 0..NODES {
            (f[k], g[k]) = (
                magnitude(self.f.series.at(k)) / self.accuracy,
                (self.omega * self.g.series.re[k]).abs(),
            );
        }
        let (modulus, growth) = (
            ellipses.modulus.times_in(simd, &f),
            ellipses.imaginary.times_in(simd, &g),
        );
        let mut least = Lanes::splat(simd, f64::INFINITY);
        for i in (0..NODES).step_by(Lanes::<S>::COUNT) {
            let exponent =
                Lanes::load(simd, &modulus[i..]).max(1.0).ln() + Lanes::load(simd, &growth[i..]);
            least = least.min(exponent / (Lanes::load(simd, &ellipses.eta[i..]) * 2.0));
        }
        simd.reduce_min_f64s(least.raw)
    }
}

impl WithSimd for GaussSum<'_> {
    type Output = Option<[Complex64; 2]>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let needed = self.nodes_needed(simd);
        if !(needed <= (2 * NODES * MOST_BLOCKS) as f64) {
            return None;
        }
        let Self { f, g, omega, .. } = self;
        let (turns, zero) = (
            Turns::new(Lanes::splat(simd, omega)),
            Lanes::splat(simd, 0.0),
        );
        let parts = 1 + usize::from(f.series.is_complex);
        let mut sums = [ComplexLanes::new(zero, zero); 2];
        // The mean phase is taken out, so that what is left is small and is rounded less.
        let (mean, mut varying) = (g.series.re[0], g.series.re);
        varying[0] = 0.0;
        if needed <= NODES as f64 {
            for j in (0..NODES).step_by(Lanes::<S>::COUNT) {
                let (sin, cos) = turns.sin_cos(Lanes::load(simd, &g.values.re[j..]) - mean);
                let kernel =
                    ComplexLanes::new(cos, sin).scale(Lanes::load(simd, &TABLES.weights[j..]));
                sums[0] = kernel.scale_add(Lanes::load(simd, &f.values.re[j..]), sums[0]);
                sums[1] = kernel.scale_add(Lanes::load(simd, &f.values.im[j..]), sums[1]);
            }
        } else {
            for block in rule((needed / (2 * NODES) as f64).ceil() as usize) {
                let phase = block.polynomials.halves(simd, &varying);
                let mut amplitude = [block.polynomials.halves(simd, &f.series.re); 2];
                if parts == 2 {
                    amplitude[1] = block.polynomials.halves(simd, &f.series.im);
                }
                for j in (0..NODES).step_by(Lanes::<S>::COUNT) {
                    let weights = Lanes::load(simd, &block.weights[j..]);
                    for mirror in [1.0, -1.0] {
                        let (sin, cos) = turns.sin_cos(mirrored(simd, &phase, j, mirror));
                        for part in 0..parts {
                            let weighted = mirrored(simd, &amplitude[part], j, mirror) * weights;
                            sums[part] =
                                ComplexLanes::new(cos, sin).scale_add(weighted, sums[part]);
                        }
                    }
                }
            }
        }
        let shift = cis_product(omega, mean);
        let [re, im] = sums;
        Some([
            Complex64::new(re.re.sum(), re.im.sum()) * shift,
            Complex64::new(im.re.sum(), im.im.sum()) * shift,
        ])
    }
}

/// A polynomial at nodes (`mirror` 1) or at their images (-1), from its even and odd halves.
#[inline(always)]
fn mirrored<S: Simd>(simd: S, [even, odd]: &[Row; 2], j: usize, mirror: f64) -> Lanes<S> {
    Lanes::load(simd, &odd[j..]).mul_add(mirror, Lanes::load(simd, &even[j..]))
}
