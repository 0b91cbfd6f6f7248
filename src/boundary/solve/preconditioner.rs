//! An approximate inverse of the Laplace equations, in two levels.
//!
//! Each curve is a block, and a long curve is cut into several. A block solves its own equations
//! exactly, for charges that total zero, whose field dies quickly. It takes in the panels of
//! earlier blocks that lie against it, and then takes away what those would have found alone, so
//! that nothing is counted twice. The coarse level gives each block its net charge. With it the
//! iterations grow neither with the length of a curve nor with the number of curves.

use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::rule::{ORDER, combine};
use crate::boundary::potential::mesh::{
    Mesh, fill_columns, for_each_reporting, of_panel, threads_for,
};
use crate::common::memory;
use crate::numerics::linear::gmres::{add_multiple, dot};
use crate::numerics::linear::lu::Lu;
use crate::numerics::multipole::cylinder::green::{Green, LOG_FACTOR};
use crate::numerics::parallel;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use crate::{Options, Result};
use pulp::{Simd, WithSimd};
use std::ops::Range;

/// Up to this many panels in all are one block: their factors cost less than the iterations would.
const ONE_BLOCK: usize = 32;
/// A longer curve is cut.
const WHOLE_CURVE: usize = 16;
/// The most panels in a block of a curve that is cut.
const STRETCH: usize = 8;
/// The most panels that a block takes in. Both sides of a graded corner need this many.
const MOST_OVERLAP: usize = 24;
/// Blocks in a job when the preconditioner is applied: about 100 microseconds.
const BLOCKS_IN_A_JOB: usize = 4;

#[derive(Debug)]
struct Block {
    own: Range<usize>,
    overlap: Vec<usize>,
    /// The equations of the overlap and the block's own panels, in that order.
    whole: Lu<f64>,
    /// Those of the overlap alone.
    shared: Option<Lu<f64>>,
    /// How a unit net charge spreads over the block's own nodes.
    spread: Vec<f64>,
}

#[derive(Debug)]
pub(super) struct Preconditioner {
    blocks: Vec<Block>,
    coarse: Lu<f64>,
}

impl Preconditioner {
    pub(super) fn new(mesh: &Mesh, options: &Options) -> Result<Self> {
        let (ranges, threads) = (
            partition(&mesh.panels),
            threads_for(mesh.panels.len(), options),
        );
        let mut made: Vec<_> = ranges.iter().map(|_| None).collect();
        let jobs = ranges.into_iter().zip(&mut made);
        for_each_reporting(options, threads, "factorising", jobs, |(own, slot)| {
            *slot = Some(Block::new(mesh, own));
        })?;
        let blocks: Vec<Block> = made.into_iter().flatten().collect::<Result<_>>()?;
        let coarse = coarse_equations(mesh, &blocks, threads)?;
        let report = |fraction| options.report("factorising", fraction);
        let coarse = Lu::with_progress(coarse, blocks.len() + 1, threads, &report)?;
        Ok(Self { blocks, coarse })
    }

    /// From values and a total charge, to charges and a constant.
    pub(super) fn apply(&self, y: &[f64], x: &mut [f64], threads: usize) -> Result<()> {
        let last = y.len() - 1;
        let mut net = memory::reserved("the coarse unknowns", self.blocks.len() + 1)?;
        net.extend(
            self.blocks
                .iter()
                .map(|block| dot(&block.spread, &y[block.nodes()])),
        );
        net.push(y[last]);

        let mut local = vec![Vec::new(); self.blocks.len()];
        let groups = self
            .blocks
            .chunks(BLOCKS_IN_A_JOB)
            .zip(local.chunks_mut(BLOCKS_IN_A_JOB));
        parallel::for_each(threads, groups, |(blocks, slots)| {
            blocks
                .iter()
                .zip(slots)
                .for_each(|(block, slot)| *slot = block.solve(y));
        });
        self.coarse.solve(&mut net);

        x.fill(0.0);
        x[last] = net[self.blocks.len()];
        for ((block, charges), net) in self.blocks.iter().zip(local).zip(net) {
            for (panel, charges) in block.panels().zip(charges.chunks(ORDER)) {
                add_multiple(&mut x[panel * ORDER..], 1.0, charges);
            }
            add_multiple(&mut x[block.nodes()], net, &block.spread);
        }
        Ok(())
    }
}

fn partition(panels: &[Panel]) -> Vec<Range<usize>> {
    let (mut ranges, mut first) = (Vec::new(), 0);
    let small = panels.len() <= ONE_BLOCK;
    for curve in panels.chunk_by(|a, b| small || a.span.curve == b.span.curve) {
        let length = curve.len();
        let count = if small || length <= WHOLE_CURVE {
            1
        } else {
            length.div_ceil(STRETCH)
        };
        ranges.extend(
            (0..count).map(|j| first + j * length / count..first + (j + 1) * length / count),
        );
        first += length;
    }
    ranges
}

impl Block {
    fn new(mesh: &Mesh, own: Range<usize>) -> Result<Self> {
        let overlap = overlap(mesh, &own);
        let panels = overlap.iter().copied().chain(own.clone());
        let panels: Vec<&Panel> = panels.map(|index| &mesh.panels[index]).collect();
        let nodes: Vec<_> = panels.iter().flat_map(|panel| panel.nodes()).collect();
        let (count, borrowed) = (nodes.len(), ORDER * overlap.len());
        let mut whole = bordered(count)?;
        for (panel, columns) in panels.iter().zip(whole.chunks_mut(ORDER * (count + 1))) {
            fill_columns(&Green::Laplace, panel, &nodes, columns, |entry| entry.re);
        }
        let mut shared = bordered(borrowed)?;
        for j in 0..borrowed {
            shared[j * (borrowed + 1)..][..borrowed]
                .copy_from_slice(&whole[j * (count + 1)..][..borrowed]);
        }
        let whole = Lu::new(whole, count + 1)?;
        let shared = (borrowed > 0)
            .then(|| Lu::new(shared, borrowed + 1))
            .transpose()?;

        // The equilibrium charge. Where the overlap shields the block, only rounding gives it signs.
        let mut equilibrium = vec![0.0; count + 1];
        equilibrium[count] = 1.0;
        whole.solve(&mut equilibrium);
        let spread = equilibrium[borrowed..count]
            .iter()
            .map(|q| q.abs().max(f64::MIN_POSITIVE));
        let total: f64 = spread.clone().sum();
        Ok(Self {
            own,
            overlap,
            whole,
            shared,
            spread: spread.map(|q| q / total).collect(),
        })
    }

    fn nodes(&self) -> Range<usize> {
        self.own.start * ORDER..self.own.end * ORDER
    }

    fn panels(&self) -> impl Iterator<Item = usize> {
        self.overlap.iter().copied().chain(self.own.clone())
    }

    /// The block's share of the charges that give these values, at the nodes of its `panels`.
    fn solve(&self, values: &[f64]) -> Vec<f64> {
        let mut charges = Vec::with_capacity(ORDER * (self.overlap.len() + self.own.len()) + 1);
        self.panels()
            .for_each(|panel| charges.extend_from_slice(of_panel(values, panel)));
        let borrowed = ORDER * self.overlap.len();
        let mut twice = [&charges[..borrowed], &[0.0]].concat();
        charges.push(0.0);
        self.whole.solve(&mut charges);
        if let Some(shared) = &self.shared {
            shared.solve(&mut twice);
            add_multiple(&mut charges[..borrowed], -1.0, &twice);
        }
        charges
    }
}

/// The earlier panels that are closest to these, for their size.
fn overlap(mesh: &Mesh, own: &Range<usize>) -> Vec<usize> {
    let mut found = Vec::new();
    for index in own.clone() {
        let panel = &mesh.panels[index];
        for other in mesh
            .tree()
            .neighbours(index)
            .into_iter()
            .filter(|&j| j < own.start)
        {
            let distance = mesh.panels[other].centre.minus(panel.centre).norm();
            let remoteness = distance / (panel.reach * mesh.panels[other].reach).sqrt();
            found.push((other, remoteness));
        }
    }
    found.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    found.dedup_by_key(|pair| pair.0);
    found.sort_by(|a, b| a.1.total_cmp(&b.1));
    found.iter().take(MOST_OVERLAP).map(|pair| pair.0).collect()
}

/// A matrix for `count` charges and a constant, with its last row and column filled in.
fn bordered(count: usize) -> Result<Vec<f64>> {
    let mut matrix = memory::filled("the preconditioner", (count + 1) * (count + 1), 1.0)?;
    matrix[count * (count + 2)] = 0.0;
    Ok(matrix)
}

/// Each panel's part of its block's net charge, as a blurred point.
#[derive(Default)]
struct Lumps {
    x: Vec<f64>,
    y: Vec<f64>,
    blur: Vec<f64>,
    charge: Vec<f64>,
}

/// The mutual energies of the blocks' net charges, to about a tenth.
fn coarse_equations(mesh: &Mesh, blocks: &[Block], threads: usize) -> Result<Vec<f64>> {
    // Gives a straight panel its true energy: 2 exp(-3), times the square of half its length.
    const BLUR: f64 = 0.1;
    let mut lumps = Lumps::default();
    for block in blocks {
        for (panel, spread) in mesh.panels[block.own.clone()]
            .iter()
            .zip(block.spread.chunks(ORDER))
        {
            let charge: f64 = spread.iter().sum();
            let centre = panel.centre.high + combine(spread, &panel.offsets) / charge;
            lumps.x.push(centre.re);
            lumps.y.push(centre.im);
            lumps.blur.push(BLUR * panel.half_length().powi(2));
            lumps.charge.push(charge);
        }
    }
    let padded = mesh.panels.len().next_multiple_of(MAX_LANES);
    for all in [&mut lumps.x, &mut lumps.y, &mut lumps.blur] {
        all.resize(padded, 1.0);
    }
    let rows = blocks.len() + 1;
    let mut matrix = bordered(blocks.len())?;
    let jobs = matrix.chunks_mut(rows).zip(blocks).enumerate();
    let scratch = || vec![0.0; padded];
    parallel::for_each_with(threads, jobs, scratch, |logs, (j, (column, source))| {
        let reached = source.own.end.next_multiple_of(MAX_LANES);
        dispatch(LumpLogarithms(
            &lumps,
            source.own.clone(),
            &mut logs[..reached],
        ));
        for (entry, Block { own, .. }) in column.iter_mut().zip(&blocks[..=j]) {
            *entry = 0.5 * LOG_FACTOR * dot(&logs[own.clone()], &lumps.charge[own.clone()]);
        }
    });
    for j in 0..blocks.len() {
        for i in 0..j {
            matrix[j + i * rows] = matrix[i + j * rows];
        }
    }
    Ok(matrix)
}

/// At each of the first lumps, the sum over a range of lumps of charge times log distance squared.
struct LumpLogarithms<'a>(&'a Lumps, Range<usize>, &'a mut [f64]);

impl WithSimd for LumpLogarithms<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(lumps, sources, sums) = self;
        for i in (0..sums.len()).step_by(S::F64_LANES) {
            let (x, y) = (
                Lanes::load(simd, &lumps.x[i..]),
                Lanes::load(simd, &lumps.y[i..]),
            );
            let (blur, mut sum) = (Lanes::load(simd, &lumps.blur[i..]), Lanes::splat(simd, 0.0));
            for j in sources.clone() {
                let (across, up) = (x - lumps.x[j], y - lumps.y[j]);
                let square = across.mul_add(across, up.mul_add(up, blur + lumps.blur[j]));
                sum = square.ln_normal().mul_add(lumps.charge[j], sum);
            }
            sum.store(&mut sums[i..]);
        }
    }
}
