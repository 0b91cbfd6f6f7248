//! Finds the leaf of each target, and brings together the targets that share one.

use super::tree::{LEAF, Tree, quadrant};
use crate::numerics::simd::dispatch;
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

/// A target's place in its array, and its leaf. A leaf one past the last cell is the outside.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Visit {
    pub(super) leaf: u32,
    pub(super) target: u32,
}

/// Fills in a visit for each target. It is dispatched for the sake of a rounding instruction.
struct Locate<'a>(&'a Tree, &'a [Complex64], &'a mut [Visit]);

impl WithSimd for Locate<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self(tree, targets, visits) = self;
        for (target, (&z, visit)) in targets.iter().zip(visits).enumerate() {
            let entry = tree
                .grid
                .cell_at(z)
                .unwrap_or(tree.cells.len() as u32 | LEAF);
            let mut leaf = entry & !LEAF;
            while entry < LEAF && tree.cells[leaf as usize].refined {
                let cell = &tree.cells[leaf as usize];
                leaf = cell.children + quadrant(cell.centre, z) as u32;
            }
            *visit = Visit {
                leaf,
                target: target as u32,
            };
        }
    }
}

/// Buffers that one thread reuses. None is more than a few times as long as a job's targets.
#[derive(Default)]
pub(super) struct Sorter {
    located: Vec<Visit>,
    sorted: Vec<Visit>,
    starts: Vec<u32>,
}

impl Sorter {
    /// A visit for each target, in the order of their leaves.
    pub(super) fn sort(&mut self, tree: &Tree, targets: &[Complex64]) -> &[Visit] {
        // With more cells than this for each target, comparing beats counting.
        const SPARSE: usize = 16;
        self.located.resize(targets.len(), Visit::default());
        dispatch(Locate(tree, targets, &mut self.located));
        if tree.cells.len() > SPARSE * targets.len() {
            self.located.sort_unstable_by_key(|visit| visit.leaf);
            return &self.located;
        }
        self.starts.clear();
        self.starts.resize(tree.cells.len() + 1, 0);
        for visit in &self.located {
            self.starts[visit.leaf as usize] += 1;
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += std::mem::replace(start, total);
        }
        self.sorted.resize(targets.len(), Visit::default());
        for &visit in &self.located {
            let start = &mut self.starts[visit.leaf as usize];
            self.sorted[*start as usize] = visit;
            *start += 1;
        }
        &self.sorted
    }
}
