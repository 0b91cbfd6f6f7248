//! The upward and downward passes, which turn charges into a local expansion in every leaf.

use super::Plan;
use super::translate::{MAX_TERMS, Translator};
use super::tree::{Cell, NONE};
use crate::Result;
use crate::common::memory;
use crate::numerics::parallel;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};
use std::ops::Range;

const WHAT: &str = "the expansions";

/// The cells in one job, and in one allocation.
const BLOCK: usize = u64::BITS as usize;
/// A tree with fewer cells is not worth a thread.
const THREADED_CELLS: usize = 1024;
/// Long sums are taken in runs of this many terms, which keeps their rounding small.
pub(super) const RUN: usize = 512;

/// Where the sums will be wanted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Coverage {
    Sources,
    Plane,
}

/// The expansions of those among consecutive cells that need any.
#[derive(Debug, Clone, Default)]
struct Block {
    present: u64,
    coefficients: Vec<f64>,
}

/// For each level, cell and part of the charges, an expansion.
#[derive(Debug)]
pub(super) struct Expansions {
    /// Each level's first cell and its blocks.
    levels: Vec<(usize, Vec<Block>)>,
    /// The length of all the expansions of one cell.
    stride: usize,
}

impl Expansions {
    #[inline(always)]
    pub(super) fn of(&self, level: usize, cell: usize) -> &[f64] {
        let (first, blocks) = &self.levels[level];
        let (block, place) = (&blocks[(cell - first) / BLOCK], (cell - first) % BLOCK);
        let before = (block.present & ((1 << place) - 1)).count_ones() as usize;
        &block.coefficients[before * self.stride..][..self.stride]
    }
}

/// Charges on the sorted sources of a plan: their real parts, and imaginary parts if they have any.
#[derive(Clone, Copy)]
pub(super) struct Sources<'a> {
    pub(super) plan: &'a Plan,
    pub(super) parts: &'a [Vec<f64>],
}

impl Sources<'_> {
    fn stride(&self) -> usize {
        self.parts.len() * self.plan.orders.length()
    }

    /// The root's multipole expansions. Translated ones would cancel so close to the root.
    pub(super) fn outer(self) -> Vec<f64> {
        let mut coefficients = vec![0.0; self.stride()];
        dispatch(Outer(self, &mut coefficients));
        coefficients
    }

    pub(super) fn locals(self, coverage: Coverage, threads: usize) -> Result<Expansions> {
        let tree = &*self.plan.tree;
        let threads = if tree.cells.len() < THREADED_CELLS {
            1
        } else {
            threads
        };
        let [mut multipoles, mut locals] = [(); 2].map(|()| Expansions {
            levels: tree
                .levels
                .iter()
                .map(|level| (level.cells.start, Vec::new()))
                .collect(),
            stride: self.stride(),
        });
        // Above level 2 all cells are neighbours.
        for level in (2..tree.levels.len()).rev() {
            let pass = Pass {
                sources: self,
                level,
                multipoles: &multipoles,
                locals: None,
            };
            multipoles.levels[level].1 = pass.run(threads, &|cell| !cell.sources().is_empty())?;
        }
        let wanted = |cell: &Cell| {
            cell.level == 0
                || (coverage == Coverage::Plane || !cell.sources().is_empty())
                    && tree.cells[cell.parent as usize].refined
        };
        for level in 0..tree.levels.len() {
            let pass = Pass {
                sources: self,
                level,
                multipoles: &multipoles,
                locals: Some(&locals),
            };
            locals.levels[level].1 = pass.run(threads, &wanted)?;
        }
        Ok(locals)
    }

    /// Adds the multipole expansions of a cell's sources.
    #[inline(always)]
    fn expand<S: Simd>(&self, simd: S, cell: &Cell, to: &mut [f64]) {
        let (tree, orders) = (&*self.plan.tree, &self.plan.orders);
        let per_unit = 1.0 / tree.levels[usize::from(cell.level)].half_side;
        let end = cell.sources().end;
        for (charges, to) in self.parts.iter().zip(to.chunks_exact_mut(orders.length())) {
            for run in cell.sources().step_by(RUN) {
                let run = run..end.min(run + RUN);
                let mut moments = [ComplexLanes::splat(simd, Complex64::ZERO); MAX_TERMS];
                let moments = &mut moments[..orders.terms];
                for (points, charges) in tree.points[run.clone()]
                    .chunks(S::F64_LANES)
                    .zip(charges[run].chunks(S::F64_LANES))
                {
                    let [mut x, mut y, mut q] = [[0.0; MAX_LANES]; 3];
                    for (lane, (z, &charge)) in points.iter().zip(charges).enumerate() {
                        (x[lane], y[lane], q[lane]) =
                            (z.re - cell.centre.re, z.im - cell.centre.im, charge);
                    }
                    let w = ComplexLanes::new(Lanes::load(simd, &x), Lanes::load(simd, &y))
                        .scale(per_unit);
                    let (q, square) = (Lanes::load(simd, &q), w * w);
                    let (mut even, mut odd) = (ComplexLanes::new(q, q.constant(0.0)), w.scale(q));
                    for pair in moments.chunks_exact_mut(2) {
                        (pair[0], pair[1]) = (pair[0] + even, pair[1] + odd);
                        (even, odd) = (even * square, odd * square);
                    }
                }
                let (re, im) = to.split_at_mut(orders.length() / 2);
                for (k, moment) in moments.iter().enumerate() {
                    let factor = if k == 0 { 1.0 } else { -1.0 / k as f64 };
                    re[k] += factor * moment.re.sum();
                    im[k] += factor * moment.im.sum();
                }
            }
        }
    }
}

struct Outer<'a>(Sources<'a>, &'a mut [f64]);

impl WithSimd for Outer<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        self.0.expand(simd, &self.0.plan.tree.cells[0], self.1);
    }
}

/// One level of the upward pass, or of the downward pass if it has `locals`.
struct Pass<'a> {
    sources: Sources<'a>,
    level: usize,
    multipoles: &'a Expansions,
    locals: Option<&'a Expansions>,
}

impl Pass<'_> {
    fn run(&self, threads: usize, wanted: &(dyn Fn(&Cell) -> bool + Sync)) -> Result<Vec<Block>> {
        let tree = &*self.sources.plan.tree;
        let Range { start, end } = tree.levels[self.level].cells;
        let mut blocks = memory::filled(WHAT, (end - start).div_ceil(BLOCK), Ok(Block::default()))?;
        let jobs = blocks.iter_mut().zip(tree.cells[start..end].chunks(BLOCK));
        parallel::for_each(threads, jobs, |(block, cells)| {
            let present = cells
                .iter()
                .rfold(0, |bits, cell| bits << 1 | u64::from(wanted(cell)));
            let length = present.count_ones() as usize * self.sources.stride();
            *block = memory::filled(WHAT, length, 0.0).map(|coefficients| {
                let mut block = Block {
                    present,
                    coefficients,
                };
                dispatch(Job(self, cells, &mut block));
                block
            });
        });
        blocks.into_iter().collect()
    }

    #[inline(always)]
    fn gather_children<S: Simd>(
        &self,
        translator: &mut Translator<S>,
        cell: &Cell,
        to: &mut [f64],
    ) {
        let Plan { tree, orders } = self.sources.plan;
        for child in 0..4 {
            let index = cell.children as usize + child;
            if !tree.cells[index].sources().is_empty() {
                let from = self.multipoles.of(self.level + 1, index);
                for (from, to) in by_part(orders.length(), from, to) {
                    translator.up(child, from, to);
                }
            }
        }
    }

    /// Adds the parent's field, and that of the sources which are near the parent but not the cell.
    #[inline(always)]
    fn gather_far<S: Simd>(
        &self,
        translator: &mut Translator<S>,
        cell: &Cell,
        inherited: &[f64],
        log_size: f64,
        to: &mut [f64],
    ) {
        let Plan { tree, orders } = self.sources.plan;
        let parent = &tree.cells[cell.parent as usize];
        let own = super::tree::quadrant(parent.centre, cell.centre);
        for (from, to) in by_part(orders.length(), inherited, to) {
            translator.down(own, from, to);
        }
        for (place, &uncle) in parent.near.iter().enumerate() {
            if uncle == NONE {
                continue;
            }
            for child in 0..4 {
                let index = tree.cells[uncle as usize].children as usize + child;
                let column = place % 3 * 2 + child % 2 + 1 - own % 2;
                let row = place / 3 * 2 + child / 2 + 1 - own / 2;
                if column.abs_diff(3).max(row.abs_diff(3)) > 1
                    && !tree.cells[index].sources().is_empty()
                {
                    for (from, to) in
                        by_part(orders.length(), self.multipoles.of(self.level, index), to)
                    {
                        translator.across(7 * row + column, log_size, from, to);
                    }
                }
            }
        }
    }
}

/// The matching expansions of two cells, for one part of the charges or for two.
#[inline(always)]
fn by_part<'a>(
    length: usize,
    from: &'a [f64],
    to: &'a mut [f64],
) -> impl Iterator<Item = (&'a [f64], &'a mut [f64])> {
    let (from, to) = (from.split_at(length), to.split_at_mut(length));
    std::iter::once((from.0, to.0)).chain((!from.1.is_empty()).then_some((from.1, to.1)))
}

struct Job<'a>(&'a Pass<'a>, &'a [Cell], &'a mut Block);

impl WithSimd for Job<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(pass, cells, block) = self;
        let mut translator = Translator::new(simd, &pass.sources.plan.orders);
        let log_size = pass.sources.plan.tree.levels[pass.level].half_side.ln();
        let mut remaining = block.present;
        for to in block.coefficients.chunks_exact_mut(pass.sources.stride()) {
            let cell = &cells[remaining.trailing_zeros() as usize];
            remaining &= remaining - 1;
            match pass.locals {
                None if cell.children == NONE => pass.sources.expand(simd, cell, to),
                None => pass.gather_children(&mut translator, cell, to),
                Some(_) if pass.level == 0 => {}
                Some(locals) => {
                    let inherited = locals.of(pass.level - 1, cell.parent as usize);
                    pass.gather_far(&mut translator, cell, inherited, log_size, to);
                }
            }
        }
    }
}
