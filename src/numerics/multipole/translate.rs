//! Moves expansions between cells, and chooses how many terms they need.
//!
//! In a cell of centre c and half side h, with w = (z - c) / h, a multipole expansion is the real
//! part of a_0 ln(z - c) + Σ a_k w^(-k), and a local one that of Σ b_k w^k. An expansion is stored
//! as its real parts and then its imaginary parts. Each translation is a real matrix of binomial
//! coefficients between two diagonal matrices of powers, at half the cost of a complex matrix.

use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES};
use pulp::Simd;
use std::f64::consts::SQRT_2;

/// Enough for rounding, and a whole number of registers.
pub(super) const MAX_TERMS: usize = 56;

/// Cells that interact are up to 3 apart each way, and offset 7 (row + 3) + column + 3 names that.
pub(super) const OFFSETS: usize = 49;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([f64; MAX_TERMS]);

const ZEROS: Row = Row([0.0; MAX_TERMS]);

/// Element [k][l] takes term k to term l.
type Matrix = [Row; MAX_TERMS];

/// The real and imaginary parts of the powers of a number.
type Powers = [Row; 2];

const fn powers(re: f64, im: f64) -> Powers {
    let mut rows = [ZEROS; 2];
    let (mut x, mut y, mut k) = (1.0, 0.0, 0);
    while k < MAX_TERMS {
        (rows[0].0[k], rows[1].0[k]) = (x, y);
        (x, y, k) = (x * re - y * im, x * im + y * re, k + 1);
    }
    rows
}

#[derive(Clone, Copy)]
enum Direction {
    Up,
    Across,
    Down,
}

/// By Pascal's rule: C(l - 1, k - 1) up, C(l + k - 1, l) across, and C(k, l) down. The first row
/// of the former two is the series of the logarithm.
const fn matrix(direction: Direction) -> Matrix {
    let mut rows = [ZEROS; MAX_TERMS];
    let mut index = 0;
    while index < MAX_TERMS * MAX_TERMS {
        let (k, l) = (index / MAX_TERMS, index % MAX_TERMS);
        rows[k].0[l] = match (direction, k, l) {
            (Direction::Across, 0, 0) | (Direction::Up, 1.., 0) | (Direction::Down, 0, 1..) => 0.0,
            (_, _, 0) | (Direction::Up | Direction::Across, 1, _) => 1.0,
            (_, 0, _) => -1.0 / l as f64,
            (Direction::Up, ..) => rows[k - 1].0[l - 1] + rows[k].0[l - 1],
            (Direction::Across, ..) => rows[k - 1].0[l] + rows[k].0[l - 1],
            (Direction::Down, ..) => rows[k - 1].0[l - 1] + rows[k - 1].0[l],
        };
        index += 1;
    }
    rows
}

static UP: Matrix = matrix(Direction::Up);
static ACROSS: Matrix = matrix(Direction::Across);
static DOWN: Matrix = matrix(Direction::Down);

/// The powers of δ / 2h, where δ leads from a parent's centre to that of a child of half side h.
/// Those of h / δ are their conjugates, which belong to the child mirrored in y.
static CHILD: [Powers; 4] = [
    powers(-0.5, -0.5),
    powers(0.5, -0.5),
    powers(-0.5, 0.5),
    powers(0.5, 0.5),
];

/// The way d from a cell's centre to that of the cell at this offset, in half sides.
const fn separation(offset: usize) -> (f64, f64) {
    (
        2.0 * (offset % 7) as f64 - 6.0,
        2.0 * (offset / 7) as f64 - 6.0,
    )
}

/// The powers of 1 / d. Those of -1 / d belong to the opposite offset.
static SEPARATED: [Powers; OFFSETS] = {
    let mut all = [[ZEROS; 2]; OFFSETS];
    let mut offset = 0;
    while offset < OFFSETS {
        let (x, y) = separation(offset);
        if offset != OFFSETS / 2 {
            all[offset] = powers(x / (x * x + y * y), -y / (x * x + y * y));
        }
        offset += 1;
    }
    all
};

/// How many terms the tolerance asks for.
#[derive(Debug, Clone)]
pub(super) struct Orders {
    /// In a stored expansion. It is even.
    pub(super) terms: usize,
    /// For each offset: the terms in a translation across it, and ln |d|.
    across: [(usize, f64); OFFSETS],
}

impl Orders {
    pub(super) fn new(tolerance: f64) -> Self {
        // With a source and a target at the worst places, a gradient errs by under this times
        // ratio^(terms - 1) of its size, and a value by less.
        const WORST: f64 = 1.5;
        let log_tolerance = (tolerance.clamp(0.5 * f64::EPSILON, 0.1) / WORST).ln();
        let across: [_; OFFSETS] = std::array::from_fn(|offset| {
            let (x, y) = separation(offset);
            let gap = |centre: f64| (centre.abs() - 1.0).max(0.0).powi(2);
            // Both series converge as a cell's radius over the way from its centre to the other cell.
            let ratio = (SQRT_2 / (gap(x) + gap(y)).sqrt()).min(SQRT_2 / 3.0);
            let terms = 1.0 + log_tolerance / ratio.ln();
            (terms.ceil() as usize, 0.5 * (x * x + y * y).ln())
        });
        let most = across.iter().fold(0, |most, offset| offset.0.max(most));
        Self {
            terms: most.next_multiple_of(2),
            across,
        }
    }

    /// The length of a stored expansion.
    #[inline(always)]
    pub(super) fn length(&self) -> usize {
        2 * self.terms.next_multiple_of(MAX_LANES)
    }
}

/// Adds translated expansions to others.
pub(super) struct Translator<'a, S: Simd> {
    simd: S,
    orders: &'a Orders,
    scaled: [Row; 2],
}

impl<'a, S: Simd> Translator<'a, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, orders: &'a Orders) -> Self {
        Self {
            simd,
            orders,
            scaled: [ZEROS; 2],
        }
    }

    /// From the multipole expansion of a child to its parent's.
    #[inline(always)]
    pub(super) fn up(&mut self, child: usize, from: &[f64], to: &mut [f64]) {
        self.apply(
            &CHILD[child ^ 2],
            &UP,
            &CHILD[child],
            self.orders.terms,
            from,
            to,
        );
    }

    /// From the multipole expansion of the cell at `offset` to a local one. Both have ln h = `log_size`.
    #[inline(always)]
    pub(super) fn across(&mut self, offset: usize, log_size: f64, from: &[f64], to: &mut [f64]) {
        let (terms, log_distance) = self.orders.across[offset];
        self.apply(
            &SEPARATED[OFFSETS - 1 - offset],
            &ACROSS,
            &SEPARATED[offset],
            terms,
            from,
            to,
        );
        to[0] += from[0] * (log_size + log_distance);
    }

    /// From the local expansion of a parent to its child's.
    #[inline(always)]
    pub(super) fn down(&mut self, child: usize, from: &[f64], to: &mut [f64]) {
        self.apply(
            &CHILD[child],
            &DOWN,
            &CHILD[child ^ 2],
            self.orders.terms,
            from,
            to,
        );
    }

    #[inline(always)]
    fn load(&self, re: &[f64], im: &[f64], start: usize) -> ComplexLanes<S> {
        ComplexLanes::new(
            Lanes::load(self.simd, &re[start..]),
            Lanes::load(self.simd, &im[start..]),
        )
    }

    #[inline(always)]
    fn apply(
        &mut self,
        before: &Powers,
        matrix: &Matrix,
        after: &Powers,
        terms: usize,
        from: &[f64],
        to: &mut [f64],
    ) {
        let (re, im) = from.split_at(from.len() / 2);
        let registers = terms.div_ceil(S::F64_LANES);
        for register in 0..registers {
            let start = register * S::F64_LANES;
            let scaled = self.load(re, im, start) * self.load(&before[0].0, &before[1].0, start);
            scaled.re.store(&mut self.scaled[0].0[start..]);
            scaled.im.store(&mut self.scaled[1].0[start..]);
        }
        let (rows, mut done) = (&matrix[..terms], 0);
        while done < registers {
            let start = done * S::F64_LANES;
            done += match registers - done {
                1 => self.multiply::<1>(rows, after, start, to),
                2 => self.multiply::<2>(rows, after, start, to),
                3 => self.multiply::<3>(rows, after, start, to),
                4 => self.multiply::<4>(rows, after, start, to),
                _ => self.multiply::<5>(rows, after, start, to),
            };
        }
    }

    /// Adds N registers of terms from `start` on, whose sums run side by side, and returns N.
    #[inline(always)]
    fn multiply<const N: usize>(
        &self,
        rows: &[Row],
        after: &Powers,
        start: usize,
        to: &mut [f64],
    ) -> usize {
        let zero = Lanes::splat(self.simd, 0.0);
        let mut sums = [ComplexLanes::new(zero, zero); N];
        for ((row, &re), &im) in rows.iter().zip(&self.scaled[0].0).zip(&self.scaled[1].0) {
            let term = ComplexLanes::new(zero.constant(re), zero.constant(im));
            let row = &row.0[start..][..N * S::F64_LANES];
            for n in 0..N {
                sums[n] = term.scale_add(Lanes::load(self.simd, &row[n * S::F64_LANES..]), sums[n]);
            }
        }
        let (re, im) = to.split_at_mut(to.len() / 2);
        for n in 0..N {
            let start = start + n * S::F64_LANES;
            let total = sums[n].mul_add(
                self.load(&after[0].0, &after[1].0, start),
                self.load(re, im, start),
            );
            total.re.store(&mut re[start..]);
            total.im.store(&mut im[start..]);
        }
        N
    }
}
