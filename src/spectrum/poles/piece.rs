//! The integral of one piece against 1 / (x - pole), for many poles.

use crate::Complex64;
use crate::numerics::polynomials::gauss_legendre::{gauss_legendre, legendre_polynomials};
use crate::numerics::polynomials::legendre::{NODES, magnitude};
use crate::numerics::simd::Lanes;
use crate::spectrum::pieces::Piece;
use pulp::Simd;
use std::ops::Range;
use std::sync::LazyLock;
use twofloat::TwoFloat;

/// An error's mean size on a piece, times these, is what it adds at a pole there: error and noise.
const AT_THE_POLE: [f64; 2] = [3.0, 2.0];

/// A Gauss rule, and the Legendre polynomials at its nodes.
pub(super) struct Rule {
    pub(super) nodes: Vec<f64>,
    /// By degree, each times the weights.
    weighted: Vec<[f64; NODES]>,
    /// From this many half-widths off centre, it integrates 1 / (x - pole) to rounding. Nearer, the
    /// recurrence for a term of degree k amplifies rounding by no more than ε^(-k / 2n).
    reach: f64,
}

static RULES: LazyLock<[Rule; 2]> = LazyLock::new(|| {
    [NODES / 2, NODES].map(|n| {
        let (nodes, weights) = gauss_legendre(n);
        let mut weighted = vec![[0.0; NODES]; n];
        for j in 0..n {
            for (row, value) in weighted.iter_mut().zip(legendre_polynomials(nodes[j])) {
                row[j] = value * weights[j];
            }
        }
        let reach = (-f64::EPSILON.ln() / (2 * n) as f64).cosh();
        Rule {
            nodes,
            weighted,
            reach,
        }
    })
});

/// A piece as point masses at the nodes of a rule, over its half-width: real and imaginary parts.
#[inline(always)]
pub(super) fn masses(piece: &Piece) -> (&'static Rule, [[f64; NODES]; 2]) {
    let rule = &RULES[usize::from(piece.length > NODES / 3)];
    let mut masses = [[0.0; NODES]; 2];
    for (term, row) in piece.terms[..piece.length].iter().zip(&rule.weighted) {
        for j in 0..NODES {
            masses[0][j] += term.re * row[j];
            masses[1][j] += term.im * row[j];
        }
    }
    (rule, masses)
}

/// What a stretch adds at a distant pole, but for the factor half-width / distance.
#[derive(Clone, Copy, Default)]
pub(super) struct Weights {
    /// The integrals of the error, of the noise and of |f|, over the half-width.
    pub(super) error: f64,
    pub(super) noise: f64,
    pub(super) size: f64,
}

impl Weights {
    pub(super) fn of(piece: &Piece) -> Self {
        let half_width = piece.placement.half_width.hi();
        let sizes = piece.terms[..piece.length].iter().zip(1..);
        let size: f64 = sizes
            .map(|(&term, k)| 2.0 * magnitude(term) / f64::from(k))
            .sum();
        Self {
            error: piece.error / half_width + 4.0 * f64::EPSILON * size,
            noise: piece.noise / half_width,
            size,
        }
    }
}

/// The poles of one job, in increasing order, and what has been summed for each.
pub(super) struct Sums {
    pub(super) poles: Vec<f64>,
    /// What stands for a pole's distance from an edge that it lies on. It cancels between the two sides.
    pub(super) stand_in: Vec<f64>,
    pub(super) parts: [Vec<f64>; 2],
    pub(super) error: Vec<f64>,
    /// In squares, and in the unit `typical`.
    pub(super) noise: Vec<f64>,
    /// The sum with no cancellation.
    pub(super) size: Vec<f64>,
    pub(super) typical: f64,
    pub(super) is_real: bool,
}

/// Adds the first lanes to as many sums as there are.
#[inline(always)]
fn add<S: Simd>(sums: &mut [f64], terms: Lanes<S>) {
    (Lanes::load_some(terms.simd, sums) + terms).store_some(sums);
}

/// x - `from`, which may be known to more than the working precision.
#[inline(always)]
pub(super) fn offset<S: Simd>(x: Lanes<S>, from: TwoFloat) -> Lanes<S> {
    (x - from.hi()) - from.lo()
}

impl Sums {
    /// The poles of `among` that lie within `reach` of `centre`.
    #[inline(always)]
    pub(super) fn within(&self, among: Range<usize>, centre: TwoFloat, reach: f64) -> Range<usize> {
        let poles = &self.poles[among.clone()];
        let offset = |pole: f64| (pole - centre.hi()) - centre.lo();
        let start = poles.partition_point(|&pole| offset(pole) <= -reach);
        among.start + start
            ..among.start
                + poles
                    .partition_point(|&pole| offset(pole) < reach)
                    .max(start)
    }

    /// Adds a register's values, and `weights` times `factors`: that of the error, and that of the rest.
    #[inline(always)]
    pub(super) fn add<S: Simd>(
        &mut self,
        at: Range<usize>,
        values: [Lanes<S>; 2],
        weights: Weights,
        factors: [Lanes<S>; 2],
    ) {
        add(&mut self.parts[0][at.clone()], values[0]);
        if !self.is_real {
            add(&mut self.parts[1][at.clone()], values[1]);
        }
        add(&mut self.error[at.clone()], factors[0] * weights.error);
        add(&mut self.size[at.clone()], factors[1] * weights.size);
        if weights.noise > 0.0 {
            let noise = factors[1] * (weights.noise / self.typical);
            add(&mut self.noise[at], noise * noise);
        }
    }

    /// Adds the piece between `edges` for the poles of `among`. Beside an edge, its error is
    /// multiplied by a logarithm, of which up to `most_log` counts.
    #[inline(always)]
    pub(super) fn add_piece<S: Simd>(
        &mut self,
        simd: S,
        among: Range<usize>,
        (piece, edges, most_log): (&Piece, [TwoFloat; 2], f64),
    ) {
        let ((rule, masses), weights) = (masses(piece), Weights::of(piece));
        let (centre, half_width) = (piece.placement.centre, piece.placement.half_width.hi());
        let near = self.within(among.clone(), centre, rule.reach * half_width);
        let zero = Lanes::splat(simd, 0.0);
        for far in [among.start..near.start, near.end..among.end] {
            for start in far.clone().step_by(Lanes::<S>::COUNT) {
                let z = offset(Lanes::load_some(simd, &self.poles[start..far.end]), centre)
                    / half_width;
                let mut values = [zero; 2];
                // Each node shares one division with its mirror image.
                let (last, scale) = (rule.nodes.len() - 1, zero.constant(1.0) / z);
                for (j, &node) in rule.nodes[..=last / 2].iter().enumerate() {
                    let ratio = scale * node;
                    let common = scale / ratio.mul_add(ratio, -1.0);
                    for part in 0..2 {
                        let [here, mirrored] = [masses[part][j], masses[part][last - j]];
                        values[part] = ratio
                            .mul_add(here - mirrored, here + mirrored)
                            .mul_add(common, values[part]);
                    }
                }
                let factor = zero.constant(1.0) / (z.abs() - 0.5);
                self.add(start..far.end, values, weights, [factor; 2]);
            }
        }
        for start in near.clone().step_by(Lanes::<S>::COUNT) {
            let pole = Lanes::load_some(simd, &self.poles[start..near.end]);
            let stand_in = Lanes::load_some(simd, &self.stand_in[start..near.end]);
            let (below, above) = (offset(pole, edges[0]).abs(), offset(pole, edges[1]).abs());
            let least = f64::from_bits(1);
            let log = above.if_less(least, stand_in, above).ln()
                - below.if_less(least, stand_in, below).ln();
            let (values, rounding) = by_recurrence(
                &piece.terms[..piece.length],
                offset(pole, centre) / half_width,
                log,
            );
            let factor = (log.abs().min(most_log) + AT_THE_POLE[0]) * 0.5;
            let spread = (log.abs().min(most_log) + AT_THE_POLE[1]) * 0.5;
            self.add(start..near.end, values, weights, [factor, spread]);
            add(&mut self.error[start..near.end], rounding);
        }
    }
}

/// The principal value of a Legendre series over [-1, 1] against 1 / (t - z), and its rounding.
/// `log` is that of 1, and those of the other polynomials follow by their own recurrence.
#[inline(always)]
fn by_recurrence<S: Simd>(
    terms: &[Complex64],
    z: Lanes<S>,
    log: Lanes<S>,
) -> ([Lanes<S>; 2], Lanes<S>) {
    const RATIOS: [f64; NODES] = {
        let (mut ratios, mut k) = ([0.0; NODES], 0);
        while k < NODES {
            ratios[k] = k as f64 / (k + 1) as f64;
            k += 1;
        }
        ratios
    };
    let mut values = [log * terms[0].re, log * terms[0].im];
    let (mut before, mut here) = (log, z.mul_add(log, 2.0));
    // Outside the piece, rounding grows by this factor at each step.
    let growth = z.abs().max(1.0) + z.mul_add(z, -1.0).max(0.0).sqrt();
    let (mut power, mut rounding) = (growth, z.constant(magnitude(terms[0])));
    for (term, &ratio) in terms.iter().zip(&RATIOS).skip(1) {
        values = [
            here.mul_add(term.re, values[0]),
            here.mul_add(term.im, values[1]),
        ];
        (before, here) = (here, (z * (1.0 + ratio)).mul_add(here, before * -ratio));
        (rounding, power) = (power.mul_add(magnitude(*term), rounding), power * growth);
    }
    (values, rounding * (log.abs() + 1.0) * (4.0 * f64::EPSILON))
}
