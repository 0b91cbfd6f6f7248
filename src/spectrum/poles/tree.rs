//! Runs of pieces, paired again and again, each with the moments that stand for it from afar.

use super::piece::{Sums, Weights, masses, offset};
use crate::common::{error::Result, memory};
use crate::numerics::parallel;
use crate::numerics::polynomials::filon::Placement;
use crate::numerics::simd::Lanes;
use crate::spectrum::pieces::{Piece, Pieces};
use pulp::{Simd, WithSimd};
use std::ops::Range;
use twofloat::TwoFloat;

/// From this many half-widths off centre, so many moments reach rounding: 3^-32 is 5e-16.
const FAR: f64 = 3.0;
const MOMENTS: usize = 32;
/// Up to this many pieces, each has moments of its own. Past it, runs share them, to save memory.
const FEW: usize = 1 << 12;
const RUN: usize = 8;
/// Runs in a job, a millisecond or so.
const JOB: usize = 256;
/// Edges closer than this share of a half-width are one edge, rounded in two ways.
const SAME_EDGE: f64 = 1e-13;
/// The error of an interpolant vanishes at the samples, so between cells it gains no logarithm.
const MOST_LOG_BETWEEN_SAMPLES: f64 = 1.0;

#[derive(Clone, Copy)]
struct Node {
    placement: Placement,
    /// The integrals of f t^k dt, where t runs from -1 to 1 over the node.
    moments: [[f64; MOMENTS]; 2],
    weights: Weights,
}

pub(super) struct Tree {
    /// Of each piece. Those that meet agree to the last bit, so that their logarithms cancel.
    pub(super) edges: Vec<[TwoFloat; 2]>,
    /// The runs first. Node j of a level joins nodes 2j and 2j + 1 of the one before.
    levels: Vec<Vec<Node>>,
    run: usize,
    /// The size of f where it has its mass, and the largest mass of a run.
    pub(super) typical: f64,
    pub(super) largest_mass: f64,
}

impl Node {
    fn empty(low: TwoFloat, high: TwoFloat) -> Self {
        Self {
            placement: Placement {
                centre: low * 0.5 + high * 0.5,
                half_width: high * 0.5 - low * 0.5,
            },
            moments: [[0.0; MOMENTS]; 2],
            weights: Weights::default(),
        }
    }

    /// Takes in the weights of a stretch, and returns its centre and half-width in this node's t.
    fn enclose(&mut self, inner: Placement, weights: Weights) -> [f64; 2] {
        let half_width = self.placement.half_width.hi();
        let scale = inner.half_width.hi() / half_width;
        self.weights.error += scale * weights.error;
        self.weights.size += scale * weights.size;
        self.weights.noise = self.weights.noise.hypot(scale * weights.noise);
        [
            (inner.centre - self.placement.centre).hi() / half_width,
            scale,
        ]
    }

    fn add_piece(&mut self, piece: &Piece, parts: usize) {
        let [shift, scale] = self.enclose(piece.placement, Weights::of(piece));
        let (rule, masses) = masses(piece);
        for (moments, masses) in self.moments.iter_mut().zip(&masses).take(parts) {
            for (nodes, masses) in rule
                .nodes
                .as_chunks::<8>()
                .0
                .iter()
                .zip(masses.as_chunks::<8>().0)
            {
                let (t, mut terms) = (
                    nodes.map(|node| shift + scale * node),
                    masses.map(|mass| mass * scale),
                );
                for moment in &mut *moments {
                    let [a, b, c, d]: [f64; 4] = std::array::from_fn(|j| terms[j] + terms[j + 4]);
                    *moment += (a + c) + (b + d);
                    terms = std::array::from_fn(|j| terms[j] * t[j]);
                }
            }
        }
    }

    fn add_child(&mut self, child: &Self, parts: usize) {
        let [shift, scale] = self.enclose(child.placement, child.weights);
        for (moments, own) in self.moments.iter_mut().zip(&child.moments).take(parts) {
            // At step k, element j is the integral of (the child's t)^j times (this node's t)^k.
            let mut mixed = *own;
            for (k, moment) in moments.iter_mut().enumerate() {
                *moment += scale * mixed[0];
                for j in 0..MOMENTS - 1 - k {
                    mixed[j] = shift * mixed[j] + scale * mixed[j + 1];
                }
            }
        }
    }

    #[inline(always)]
    fn add_to<S: Simd>(&self, simd: S, sums: &mut Sums, far: Range<usize>) {
        let one = Lanes::splat(simd, 1.0);
        let half_width = one * self.placement.half_width.hi();
        for start in far.clone().step_by(Lanes::<S>::COUNT) {
            let pole = Lanes::load_some(simd, &sums.poles[start..far.end]);
            let ratio = half_width / offset(pole, self.placement.centre);
            let (square, mut values) = (ratio * ratio, [one * 0.0; 2]);
            for (value, moments) in values
                .iter_mut()
                .zip(&self.moments)
                .take(2 - usize::from(sums.is_real))
            {
                // Four short chains, which the processor runs side by side.
                let (mut chains, fourth) = ([one * 0.0; 4], square * square);
                for moments in moments.as_chunks::<4>().0.iter().rev() {
                    for j in 0..4 {
                        chains[j] = chains[j].mul_add(fourth, moments[j]);
                    }
                }
                let upper = chains[3].mul_add(ratio, chains[2]);
                *value = upper.mul_add(square, chains[1].mul_add(ratio, chains[0])) * -ratio;
            }
            // No part of the node is nearer than this says.
            let factor = ratio.abs() * (FAR / (FAR - 1.0));
            sums.add(start..far.end, values, self.weights, [factor; 2]);
        }
    }
}

impl Tree {
    pub(super) fn new(threads: usize, pieces: &dyn Pieces) -> Result<Self> {
        let (count, whole) = (pieces.count(), pieces.whole());
        let (run, parts) = (
            if count <= FEW { 1 } else { RUN },
            2 - usize::from(whole.is_real),
        );
        let zero = TwoFloat::from(0.0);
        let mut edges = memory::filled("the pieces' edges", count, [zero; 2])?;
        let mut runs = memory::filled(
            "the pieces' moments",
            count.div_ceil(run),
            Node::empty(zero, zero),
        )?;
        let jobs = runs
            .chunks_mut(JOB)
            .zip(edges.chunks_mut(JOB * run))
            .enumerate();
        parallel::for_each(threads, jobs, |(job, (runs, edges))| {
            let mut members = Vec::with_capacity(run);
            for (index, (node, edges)) in runs.iter_mut().zip(edges.chunks_mut(run)).enumerate() {
                members.clear();
                members
                    .extend((0..edges.len()).map(|j| pieces.piece((job * JOB + index) * run + j)));
                for (edges, Piece { placement, .. }) in edges.iter_mut().zip(&members) {
                    *edges = [
                        placement.centre - placement.half_width,
                        placement.centre + placement.half_width,
                    ];
                }
                *node = Node::empty(edges[0][0], edges[edges.len() - 1][1]);
                members
                    .iter()
                    .for_each(|piece| node.add_piece(piece, parts));
            }
        });
        for j in 0..count {
            let below = if j == 0 {
                whole.range[0].into()
            } else {
                edges[j - 1][1]
            };
            let above = if j + 1 == count {
                whole.range[1].into()
            } else {
                edges[j][1]
            };
            let slack = SAME_EDGE * (edges[j][1] - edges[j][0]).hi();
            for (edge, neighbour) in edges[j].iter_mut().zip([below, above]) {
                if neighbour.hi().is_finite() && (*edge - neighbour).hi().abs() <= slack {
                    *edge = neighbour;
                }
            }
        }
        let mass = |node: &Node| node.weights.size * node.placement.half_width.hi();
        let largest_mass = runs.iter().map(mass).fold(f64::MIN_POSITIVE, f64::max);
        let massive = runs.iter().filter(|node| mass(node) >= 1e-2 * largest_mass);
        let typical = massive
            .map(|node| node.weights.size / 2.0)
            .fold(f64::MIN_POSITIVE, f64::max);

        let mut levels = vec![runs];
        while let Some(below) = levels.last().filter(|level| level.len() > 1) {
            let joined = below.chunks(2).map(|pair| {
                let [first, last] = [pair[0].placement, pair[pair.len() - 1].placement];
                let mut node = Node::empty(
                    first.centre - first.half_width,
                    last.centre + last.half_width,
                );
                pair.iter().for_each(|child| node.add_child(child, parts));
                node
            });
            levels.push(memory::collected("the pieces' moments", joined)?);
        }
        Ok(Self {
            edges,
            levels,
            run,
            typical,
            largest_mass,
        })
    }
}

/// Adds every piece to the sums. What a pole gets does not depend on the other poles.
pub(super) struct Descent<'a> {
    pub(super) tree: &'a Tree,
    pub(super) pieces: &'a dyn Pieces,
    pub(super) are_samples: bool,
    pub(super) sums: &'a mut Sums,
}

impl WithSimd for Descent<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            tree,
            pieces,
            are_samples,
            sums,
        } = self;
        let count = tree.edges.len();
        let mut waiting = vec![(tree.levels.len() - 1, 0, 0..sums.poles.len())];
        while let Some((level, index, among)) = waiting.pop() {
            let Some(node) = tree.levels[level].get(index) else {
                continue;
            };
            let Placement { centre, half_width } = node.placement;
            let near = sums.within(among.clone(), centre, FAR * half_width.hi());
            node.add_to(simd, sums, among.start..near.start);
            node.add_to(simd, sums, near.end..among.end);
            if near.is_empty() {
                continue;
            } else if level > 0 {
                waiting.extend([1, 0].map(|child| (level - 1, 2 * index + child, near.clone())));
                continue;
            }
            for j in index * tree.run..count.min((index + 1) * tree.run) {
                let is_inner = are_samples && j > 0 && j + 1 < count;
                let most_log = if is_inner {
                    MOST_LOG_BETWEEN_SAMPLES
                } else {
                    f64::MAX
                };
                sums.add_piece(
                    simd,
                    near.clone(),
                    (&pieces.piece(j), tree.edges[j], most_log),
                );
            }
        }
    }
}
