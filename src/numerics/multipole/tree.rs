//! The quadtree: a cell is refined while it and its eight neighbours hold too many sources.
//!
//! The usual rule counts the cell's own sources. This one bounds the direct work at any target,
//! even in an empty cell, and lets only cells of one size interact. Sizes are powers of two and
//! centres are exact, so no digits are lost however far the sources are from the origin.

use crate::Result;
use crate::common::{check, memory};
use crate::numerics::parallel;
use num_complex::Complex64;
use std::ops::Range;

/// Stands for no cell.
pub(super) const NONE: u32 = u32::MAX;

/// Keeps indices within 31 bits.
const MAX_COUNT: usize = 1 << 30;
/// Cells stay this large, and this shallow, so that their scales neither overflow nor underflow.
const LEAST_HALF_SIDE: f64 = 1e-290;
const MAX_LEVELS: usize = 1000;
/// Sorting fewer sources than this is not worth a thread.
const THREADED_SOURCES: usize = 16_384;

const WHAT: &str = "the tree of sources";

#[derive(Debug, Clone)]
pub(super) struct Cell {
    pub(super) centre: Complex64,
    start: u32,
    end: u32,
    /// The first of four, in the order of [`quadrant`], or `NONE`.
    pub(super) children: u32,
    pub(super) parent: u32,
    /// The 3 by 3 block of cells around it, by rows, with `NONE` for those without sources.
    pub(super) near: [u32; 9],
    pub(super) level: u16,
    /// Whether targets go on to the children. If not, those serve only as a neighbour's sources.
    pub(super) refined: bool,
}

impl Cell {
    /// Its sources, in [`Tree::points`].
    #[inline(always)]
    pub(super) fn sources(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Which child of a cell with this centre holds z: 1 for right, plus 2 for up.
#[inline(always)]
pub(super) fn quadrant(centre: Complex64, z: Complex64) -> usize {
    usize::from(z.re >= centre.re) + 2 * usize::from(z.im >= centre.im)
}

#[derive(Debug)]
pub(super) struct Level {
    pub(super) cells: Range<usize>,
    pub(super) half_side: f64,
}

#[derive(Debug)]
pub(super) struct Tree {
    /// Level by level, from the root.
    pub(super) cells: Vec<Cell>,
    pub(super) levels: Vec<Level>,
    /// The sources, sorted so that each cell's are together. Those that coincide may be merged.
    pub(super) points: Vec<Complex64>,
    /// The leaf that holds each of `points`.
    pub(super) leaves: Vec<u32>,
    /// Where each of the caller's sources is in `points`.
    pub(super) ranks: Vec<u32>,
    pub(super) grid: Grid,
}

/// A source and its place before sorting.
type Numbered = (Complex64, u32);

impl Tree {
    /// Leaves have at most `most_near` sources near them, unless doubles are too coarse for that.
    pub(super) fn new(sources: &[Complex64], most_near: usize, threads: usize) -> Result<Self> {
        check::count("the number of sources", sources.len(), 0, MAX_COUNT)?;
        let (centre, half_side) = root_square(sources);
        let mut near = [NONE; 9];
        near[4] = 0;
        let end = sources.len() as u32;
        let mut cells = vec![Cell {
            centre,
            start: 0,
            end,
            children: NONE,
            parent: NONE,
            near,
            level: 0,
            refined: false,
        }];
        let mut levels = vec![Level {
            cells: 0..1,
            half_side,
        }];
        let (points, ranks) = if sources.len() > most_near {
            grow(&mut cells, &mut levels, sources, most_near, threads)?
        } else {
            (
                memory::collected(WHAT, sources.iter().copied())?,
                memory::collected(WHAT, 0..end)?,
            )
        };
        let mut leaves = memory::filled(WHAT, points.len(), 0)?;
        for (index, cell) in cells.iter().enumerate().skip(1) {
            if !cell.refined && cells[cell.parent as usize].refined {
                leaves[cell.sources()].fill(index as u32);
            }
        }
        let grid = Grid::new(&cells, half_side)?;
        Ok(Self {
            cells,
            levels,
            points,
            leaves,
            ranks,
            grid,
        })
    }
}

/// Adds the levels under the root, and gives [`Tree::points`] and [`Tree::ranks`].
fn grow(
    cells: &mut Vec<Cell>,
    levels: &mut Vec<Level>,
    sources: &[Complex64],
    most_near: usize,
    threads: usize,
) -> Result<(Vec<Complex64>, Vec<u32>)> {
    let threads = if sources.len() < THREADED_SOURCES {
        1
    } else {
        threads
    };
    let (mut numbered, mut ranks) = distinct(sources)?;
    cells[0].end = numbered.len() as u32;
    while levels.len() < MAX_LEVELS {
        let level = &levels[levels.len() - 1];
        let divided = choose_divided(cells, level, most_near)?;
        if divided.is_empty() {
            break;
        }
        let cuts = sort_into_quadrants(cells, &divided, &mut numbered, threads)?;
        levels.push(add_children(cells, &divided, &cuts, 0.5 * level.half_side)?);
    }
    let mut places = memory::filled(WHAT, numbered.len(), 0)?;
    for (place, &(_, number)) in numbered.iter().enumerate() {
        places[number as usize] = place as u32;
    }
    ranks
        .iter_mut()
        .for_each(|rank| *rank = places[*rank as usize]);
    Ok((
        memory::collected(WHAT, numbered.iter().map(|source| source.0))?,
        ranks,
    ))
}

/// The distinct sources and each source's number among them. No division could part the rest.
fn distinct(sources: &[Complex64]) -> Result<(Vec<Numbered>, Vec<u32>)> {
    // Fibonacci hashing, into a table that is at most half full.
    const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
    let bits = sources.len().ilog2() + 2;
    let mut table = memory::filled(WHAT, 1 << bits, NONE)?;
    let mut found: Vec<Numbered> = memory::reserved(WHAT, sources.len())?;
    let numbers = sources.iter().map(|&z| {
        // Adding zero drops the sign of a zero.
        let hash = [z.re + 0.0, z.im + 0.0].iter().fold(0, |hash: u64, part| {
            let mixed = (hash ^ part.to_bits()).wrapping_mul(MIXER);
            (mixed ^ (mixed >> 32)).wrapping_mul(MIXER)
        });
        let mut slot = (hash >> (64 - bits)) as usize;
        while table[slot] != NONE && found[table[slot] as usize].0 != z {
            slot = (slot + 1) & (table.len() - 1);
        }
        if table[slot] == NONE {
            table[slot] = found.len() as u32;
            found.push((z, table[slot]));
        }
        table[slot]
    });
    let numbers = memory::collected(WHAT, numbers)?;
    Ok((found, numbers))
}

/// The root's centre and half side H. The centre is a multiple of H/8, and the sources are
/// within 0.45 H of it, so that one multipole expansion serves all that is outside.
fn root_square(sources: &[Complex64]) -> (Complex64, f64) {
    // Keeps the corners exact when the sources are close together and far from the origin.
    const LEAST_RELATIVE_SIZE: f64 = 256.0 * f64::EPSILON;
    let first = sources.first().copied().unwrap_or_default();
    let (low, high) = sources.iter().fold((first, first), |(low, high), z| {
        (
            Complex64::new(low.re.min(z.re), low.im.min(z.im)),
            Complex64::new(high.re.max(z.re), high.im.max(z.im)),
        )
    });
    let (middle, extent) = (0.5 * (low + high), high - low);
    let least = (2.0 * extent.re.max(extent.im))
        .max(LEAST_RELATIVE_SIZE * middle.l1_norm())
        .max(LEAST_HALF_SIDE);
    let half_side = power_of_two_above(least);
    let rounded = |x: f64| (8.0 * x / half_side).round() * (half_side / 8.0);
    (
        Complex64::new(rounded(middle.re), rounded(middle.im)),
        half_side,
    )
}

/// The least normal power of two that is greater than x >= 0.
pub(super) fn power_of_two_above(x: f64) -> f64 {
    let unit = f64::MIN_POSITIVE.to_bits();
    f64::from_bits((x.to_bits() / unit + 1) * unit)
}

/// Marks the crowded cells of a level as refined, numbers the children of those and of their
/// neighbours, and lists the cells that so get children.
fn choose_divided(cells: &mut [Cell], level: &Level, most_near: usize) -> Result<Vec<u32>> {
    const CHOSEN: u32 = 0;
    let half_side = level.half_side;
    for index in level.cells.clone() {
        let Cell { centre, near, .. } = cells[index];
        let near = near
            .into_iter()
            .filter(|&other| other != NONE)
            .map(|other| other as usize);
        let crowd: usize = near.clone().map(|other| cells[other].sources().len()).sum();
        // The centres of its neighbours' children must be exact too.
        let reach = centre.re.abs().max(centre.im.abs()) + 3.0 * half_side;
        if crowd > most_near && half_side > (reach * f64::EPSILON).max(LEAST_HALF_SIDE) {
            cells[index].refined = true;
            near.chain([index])
                .for_each(|other| cells[other].children = CHOSEN);
        }
    }
    let mut divided = memory::reserved(WHAT, level.cells.len())?;
    for index in level.cells.clone() {
        if cells[index].children == CHOSEN {
            let first = cells.len() + 4 * divided.len();
            check::count(
                "the number of cells around the sources",
                first,
                0,
                MAX_COUNT,
            )?;
            cells[index].children = first as u32;
            divided.push(index as u32);
        }
    }
    Ok(divided)
}

/// Moves the sources that pass the test to the front, without branching, and counts them.
fn partition(sources: &mut [Numbered], passes: impl Fn(Complex64) -> bool) -> usize {
    let mut count = 0;
    for index in 0..sources.len() {
        let passed = passes(sources[index].0);
        sources.swap(index, count);
        count += usize::from(passed);
    }
    count
}

/// Sorts the sources of each divided cell by quadrant, and gives the bounds of the quadrants.
fn sort_into_quadrants(
    cells: &[Cell],
    divided: &[u32],
    sources: &mut [Numbered],
    threads: usize,
) -> Result<Vec<[u32; 5]>> {
    const JOBS: usize = 16;
    let mut cuts = memory::filled(WHAT, divided.len(), [0; 5])?;
    let per_job = divided.len().div_ceil(JOBS);
    let (mut rest, mut taken) = (sources, 0);
    let jobs = divided
        .chunks(per_job)
        .zip(cuts.chunks_mut(per_job))
        .map(|(group, cuts)| {
            let end = cells[group[group.len() - 1] as usize].sources().end;
            let offset = std::mem::replace(&mut taken, end);
            (
                group,
                cuts,
                offset,
                rest.split_off_mut(..end - offset).unwrap_or_default(),
            )
        });
    parallel::for_each(threads, jobs, |(group, cuts, offset, sources)| {
        for (&index, cuts) in group.iter().zip(cuts) {
            let cell = &cells[index as usize];
            let own = &mut sources[cell.sources().start - offset..cell.sources().end - offset];
            let (count, below) = (own.len(), partition(own, |z| z.im < cell.centre.im));
            let is_left = |z: Complex64| z.re < cell.centre.re;
            let lower_left = partition(&mut own[..below], is_left);
            let upper_left = partition(&mut own[below..], is_left);
            *cuts = [0, lower_left, below, below + upper_left, count]
                .map(|cut| cell.start + cut as u32);
        }
    });
    Ok(cuts)
}

/// Appends the next level.
fn add_children(
    cells: &mut Vec<Cell>,
    divided: &[u32],
    cuts: &[[u32; 5]],
    half_side: f64,
) -> Result<Level> {
    let first = cells.len();
    memory::extend_room(WHAT, cells, 4 * divided.len())?;
    for (&parent, own_cuts) in divided.iter().zip(cuts) {
        let Cell {
            centre,
            near,
            level,
            refined,
            ..
        } = cells[parent as usize];
        // The 6 by 6 block of cells with sources around the four children.
        let mut block = [[NONE; 6]; 6];
        for place in (0..9).filter(|&place| refined && near[place] != NONE) {
            let children = cells[near[place] as usize].children;
            let cuts = cuts[(children as usize - first) / 4];
            for child in 0..4 {
                let index = if cuts[child] < cuts[child + 1] {
                    children + child as u32
                } else {
                    NONE
                };
                block[place / 3 * 2 + child / 2][place % 3 * 2 + child % 2] = index;
            }
        }
        for child in 0..4 {
            let (column, row) = (child % 2, child / 2);
            let step = [-half_side, half_side];
            cells.push(Cell {
                centre: centre + Complex64::new(step[column], step[row]),
                start: own_cuts[child],
                end: own_cuts[child + 1],
                children: NONE,
                parent,
                near: std::array::from_fn(|place| {
                    block[row + 1 + place / 3][column + 1 + place % 3]
                }),
                level: level + 1,
                refined: false,
            });
        }
    }
    Ok(Level {
        cells: first..cells.len(),
        half_side,
    })
}

/// Marks a cell in the grid as a leaf, which saves fetching the cell to find that out.
pub(super) const LEAF: u32 = 1 << 31;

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
    fn new(cells: &[Cell], half_side: f64) -> Result<Self> {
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
    pub(super) fn cell_at(&self, z: Complex64) -> Option<u32> {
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
