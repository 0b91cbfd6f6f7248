//! Finds the leaf of each target, and brings together the targets that share one.

use super::tree::{Cell, Tree, quadrant};
use crate::Result;
use crate::common::memory;
use crate::numerics::simd::dispatch;
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

/// A target's place in its array, and its leaf. A leaf one past the last cell is the outside.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Visit {
    pub(super) leaf: u32,
    pub(super) target: u32,
}

/// Marks a cell in the grid as a leaf, which saves fetching the cell to find that out.
const LEAF: u32 = 1 << 31;

/// A uniform grid over the root, which saves most of the descent to a leaf.
#[derive(Debug)]
pub(super) struct Grid {
    /// The deepest cell that covers each square, by rows.
    cells: Vec<u32>,
    side: usize,
    squares_per_unit: f64,
    /// The root's lower left corner, in squares. Its parts are whole numbers.
    corner: Complex64,
}

impl Grid {
    pub(super) fn new(cells: &[Cell], half_side: f64) -> Result<Self> {
        // From 16 squares a side the root's corner is on the grid, and past 512 the cache is lost.
        let side = 1 << (cells.len().ilog2() / 2 + 3).clamp(4, 9);
        let squares_per_unit = (side / 2) as f64 / half_side;
        let mut grid = Self {
            cells: memory::filled("the tree of sources", side * side, 0)?,
            side,
            squares_per_unit,
            corner: (cells[0].centre - Complex64::new(half_side, half_side)) * squares_per_unit,
        };
        grid.paint(cells, 0, 0, side);
        Ok(grid)
    }

    fn paint(&mut self, cells: &[Cell], index: u32, corner: usize, width: usize) {
        let cell = &cells[index as usize];
        if cell.refined && width > 1 {
            for child in 0..4 {
                let corner = corner + (child / 2 * self.side + child % 2) * (width / 2);
                self.paint(cells, cell.children + child as u32, corner, width / 2);
            }
        } else {
            let entry = if cell.refined { index } else { index | LEAF };
            for row in 0..width {
                self.cells[corner + row * self.side..][..width].fill(entry);
            }
        }
    }

    /// Scaling and rounding down before subtracting is exact, as the smallest cells need.
    #[inline(always)]
    fn cell_at(&self, z: Complex64) -> Option<u32> {
        let column = (z.re * self.squares_per_unit).floor() - self.corner.re;
        let row = (z.im * self.squares_per_unit).floor() - self.corner.im;
        let inside = 0.0..self.side as f64;
        if inside.contains(&column) && inside.contains(&row) {
            Some(self.cells[(row * self.side as f64 + column) as u32 as usize])
        } else {
            None
        }
    }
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
