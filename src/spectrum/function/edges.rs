//! Panels that all turn fast, integrated by parts.
//!
//! The integral of a polynomial p times exp(iωx) is the change in exp(iωx) Σ (i/ω)^k p^(k) / (iω).
//! Neighbouring panels then share one sine and cosine, and the higher ω is, the fewer terms count.

use super::collect::Polynomial;
use crate::adaptive::DAMPED_FROM;
use crate::common::memory;
use crate::numerics::polynomials::filon::Frequencies;
use crate::numerics::polynomials::legendre::{Matrix, NODES, magnitude};
use crate::numerics::simd::Lanes;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::{Complex64, Result};
use pulp::Simd;
use std::sync::LazyLock;
use twofloat::TwoFloat;

/// In radians a half-width. Any slower, and the terms grow enough to cancel before they fall.
pub(super) const FAST_TURN: f64 = 64.0;

/// Row k of column n is the k-th derivative of P_n at 1: (n + k)! / (2^k k! (n - k)!).
static END_DERIVATIVES: LazyLock<Matrix> = LazyLock::new(|| {
    let factor = |n: f64, j: f64| (n - j) * (n + j + 1.0) / (2.0 * j + 2.0);
    Matrix::from_fn(|k, n| (0..k).map(|j| factor(n as f64, j as f64)).product())
});

struct Edge {
    x: TwoFloat,
    /// The factor of exp(iωx) / ω, as a series in 1 / θ, where θ is ω times the narrowest half-width.
    terms: [Complex64; NODES],
    /// The terms that are left out sum to no more than this.
    negligible: f64,
    /// For each k, the θ from which term k and all later ones are left out.
    needless_from: [f64; NODES],
}

pub(super) struct Edges {
    edges: Vec<Edge>,
    narrowest: f64,
    /// The error at any frequency, and the rounding error times |ω|.
    pub(super) error: f64,
    pub(super) falling_floor: f64,
}

impl Edges {
    /// `panels` are in increasing order, and `narrowest` is their least half-width.
    pub(super) fn new(panels: &[Polynomial], narrowest: f64) -> Result<Self> {
        let mut edges: Vec<Edge> = memory::reserved("the panels' edges", 2 * panels.len())?;
        let (mut error, mut falling_floor) = (0.0, 0.0);
        for panel in panels {
            error += panel.error;
            falling_floor += DAMPED_FROM * panel.damped_error / panel.placement.half_width.hi();
            for side in [-1.0, 1.0] {
                let edge = Edge::of(panel, side, narrowest);
                match edges.last_mut().filter(|met| met.x == edge.x) {
                    Some(met) => met.absorb(&edge),
                    None => edges.push(edge),
                }
            }
        }
        for edge in &mut edges {
            edge.find_needless_terms();
            falling_floor += edge.negligible;
        }
        Ok(Self {
            edges,
            narrowest,
            error,
            falling_floor,
        })
    }

    /// Adds the panels' integrals at `omega`, whole registers whose sizes lie within `bounds`.
    #[inline(always)]
    pub(super) fn add_to<S: Simd>(
        &self,
        simd: S,
        omega: &[f64],
        bounds: [f64; 2],
        inverse: &[f64],
        [re, im]: [&mut [f64]; 2],
    ) {
        let (slowest, per_width) = (bounds[0] * self.narrowest, 1.0 / self.narrowest);
        for edge in &self.edges {
            let length = edge.needless_from.partition_point(|&from| slowest < from);
            let Some((&last, earlier)) = edge.terms[..length].split_last() else {
                continue;
            };
            for j in (0..omega.len()).step_by(Lanes::<S>::COUNT) {
                let per_omega = Lanes::load(simd, &inverse[j..]);
                let (per_theta, mut factor) =
                    (per_omega * per_width, ComplexLanes::splat(simd, last));
                for &term in earlier.iter().rev() {
                    factor = factor.scale_add(per_theta, ComplexLanes::splat(simd, term));
                }
                if edge.x != 0.0 {
                    factor = factor
                        * Frequencies::within(Lanes::load(simd, &omega[j..]), bounds).cis(edge.x);
                }
                factor
                    .re
                    .mul_add(per_omega, Lanes::load(simd, &re[j..]))
                    .store(&mut re[j..]);
                factor
                    .im
                    .mul_add(per_omega, Lanes::load(simd, &im[j..]))
                    .store(&mut im[j..]);
            }
        }
    }
}

impl Edge {
    /// The lower (`side` -1) or the upper (1) edge of one panel.
    fn of(panel: &Polynomial, side: f64, narrowest: f64) -> Self {
        let derivatives = panel.series.map(|series| {
            let mirrored = |n: usize| {
                if n.is_multiple_of(2) {
                    series[n]
                } else {
                    side * series[n]
                }
            };
            END_DERIVATIVES.times(&std::array::from_fn(|n| {
                if n < panel.length { mirrored(n) } else { 0.0 }
            }))
        });
        let ratio = Complex64::new(0.0, side * narrowest / panel.placement.half_width.hi());
        let (mut terms, mut factor) = ([Complex64::ZERO; NODES], Complex64::new(0.0, -side));
        for k in 0..panel.length {
            terms[k] = derivatives.at(k) * factor;
            factor *= ratio;
        }
        let size: f64 = (0..panel.length)
            .map(|n| magnitude(panel.series.at(n)))
            .sum();
        Self {
            x: panel.placement.centre + panel.placement.half_width * side,
            terms,
            negligible: 2.0 * f64::EPSILON * size,
            needless_from: [0.0; NODES],
        }
    }

    fn absorb(&mut self, other: &Self) {
        self.negligible += other.negligible;
        for k in 0..NODES {
            self.terms[k] += other.terms[k];
        }
    }

    /// Term k may be left out where it is under 2^-(k + 1) of what is negligible.
    fn find_needless_terms(&mut self) {
        let mut from: f64 = 0.0;
        for k in (0..NODES).rev() {
            let excess = 2.0 * magnitude(self.terms[k]) / self.negligible;
            if k == 0 && excess > 1.0 {
                from = f64::INFINITY;
            } else if k > 0 && excess > 0.0 {
                from = from.max(2.0 * excess.powf(1.0 / k as f64));
            }
            self.needless_from[k] = from;
        }
    }
}
