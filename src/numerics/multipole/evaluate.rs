//! Sums at targets, a register of them at a time: their leaf's expansion and its near sources.

use super::Plan;
use super::expansions::{Coverage, Expansions, RUN, Sources};
use super::locate::{Sorter, Visit};
use super::tree::{Cell, NONE, power_of_two_above};
use crate::Result;
use crate::common::memory;
use crate::numerics::parallel;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

/// The fewest targets that are worth a job of their own.
const LEAST_JOB: usize = 4096;
/// Under this, a squared distance in half sides is close to underflow.
const TINY_SQUARE: f64 = 1e-280;

/// The caller's arrays, with `width` numbers for each target.
pub(super) struct Outputs<'a> {
    pub(super) width: usize,
    pub(super) values: &'a mut [f64],
    pub(super) gradient: Option<[&'a mut [f64]; 2]>,
}

impl<'a> Outputs<'a> {
    /// Takes away the part that belongs to the first `targets`.
    fn split_off(&mut self, targets: usize) -> Self {
        let length = targets * self.width;
        let front = |array: &mut &'a mut [f64]| array.split_off_mut(..length).unwrap_or_default();
        Self {
            width: self.width,
            values: front(&mut self.values),
            gradient: self
                .gradient
                .as_mut()
                .map(|both| both.each_mut().map(front)),
        }
    }
}

#[derive(Debug)]
pub(super) struct Field {
    plan: Plan,
    /// As in [`Sources`], but divided by `scale`, so that no expansion overflows or underflows.
    parts: Vec<Vec<f64>>,
    scale: f64,
    locals: Expansions,
    /// The root's multipole expansions, if they are wanted.
    outer: Vec<f64>,
}

impl Field {
    /// `charges` has `width` numbers for each source.
    pub(super) fn new(
        plan: &Plan,
        charges: &[f64],
        width: usize,
        coverage: Coverage,
        threads: usize,
    ) -> Result<Self> {
        let tree = &*plan.tree;
        assert_eq!(charges.len(), width * tree.ranks.len());
        let largest = charges.iter().fold(0.0, |largest, q| q.abs().max(largest));
        let scale = power_of_two_above(0.5 * largest);
        let mut parts = Vec::new();
        for part in 0..width {
            let given = charges.iter().skip(part).step_by(width);
            if part == 0 || given.clone().any(|&q| q != 0.0) {
                let mut sorted = memory::filled("the charges", tree.points.len(), 0.0)?;
                for (q, &rank) in given.zip(&tree.ranks) {
                    sorted[rank as usize] += q * scale.recip();
                }
                parts.push(sorted);
            }
        }
        let sources = Sources {
            plan,
            parts: &parts,
        };
        let locals = sources.locals(coverage, threads)?;
        let outer = if coverage == Coverage::Plane {
            sources.outer()
        } else {
            Vec::new()
        };
        Ok(Self {
            plan: plan.clone(),
            parts,
            scale,
            locals,
            outer,
        })
    }

    pub(super) fn at(&self, targets: &[Complex64], threads: usize, mut outputs: Outputs) {
        // A job should fill the registers in most leaves, yet stay in the cache if it can.
        const TARGETS_PER_CELL: usize = 8;
        const JOB_RANGE: (usize, usize) = (1 << 14, 1 << 18);
        const LEAST_JOBS: usize = 8;
        let tree = &*self.plan.tree;
        assert_eq!(outputs.values.len(), outputs.width * targets.len());
        let best = (TARGETS_PER_CELL * tree.cells.len()).clamp(JOB_RANGE.0, JOB_RANGE.1);
        let size = targets.len().div_ceil(LEAST_JOBS).clamp(LEAST_JOB, best);
        let jobs = targets
            .chunks(size)
            .map(|targets| (targets, outputs.split_off(targets.len())));
        parallel::for_each_with(
            threads,
            jobs,
            Sorter::default,
            |sorter, (targets, outputs)| {
                self.visit(targets, sorter.sort(tree, targets), outputs);
            },
        );
    }

    /// At the tree's own sorted points.
    pub(super) fn at_sources(&self, threads: usize, mut outputs: Outputs) {
        let tree = &*self.plan.tree;
        let jobs = tree
            .points
            .chunks(LEAST_JOB)
            .zip(tree.leaves.chunks(LEAST_JOB));
        let jobs =
            jobs.map(|(targets, leaves)| (targets, leaves, outputs.split_off(targets.len())));
        parallel::for_each(threads, jobs, |(targets, leaves, outputs)| {
            let visits: Vec<_> = leaves
                .iter()
                .zip(0..)
                .map(|(&leaf, target)| Visit { leaf, target })
                .collect();
            self.visit(targets, &visits, outputs);
        });
    }

    fn visit(&self, targets: &[Complex64], visits: &[Visit], outputs: Outputs) {
        match (self.parts.len(), outputs.gradient.is_some()) {
            (1, false) => dispatch(Visits::<1, false>(self, targets, visits, outputs)),
            (1, true) => dispatch(Visits::<1, true>(self, targets, visits, outputs)),
            (_, false) => dispatch(Visits::<2, false>(self, targets, visits, outputs)),
            (_, true) => dispatch(Visits::<2, true>(self, targets, visits, outputs)),
        }
    }
}

/// A sum and its gradient, for one part of the charges.
#[derive(Clone, Copy)]
struct Sum<S: Simd> {
    value: Lanes<S>,
    gradient: ComplexLanes<S>,
}

impl<S: Simd> Sum<S> {
    /// Adds `factor` times another.
    #[inline(always)]
    fn add(&mut self, factor: f64, other: Self) {
        self.value = other.value.mul_add(factor, self.value);
        self.gradient = other.gradient.scale_add(factor, self.gradient);
    }

    /// ln |d| and its gradient, for d of any size, or zeros where `used` is 0.
    #[inline(always)]
    fn of_unit_charge(d: ComplexLanes<S>, used: Lanes<S>) -> Self {
        let one = ComplexLanes::splat(used.simd, Complex64::ONE);
        let d = ComplexLanes::if_less(used, 0.5, one, d);
        let size = d.re.abs().max(d.im.abs());
        let direction = ComplexLanes::new(d.re / size, d.im / size);
        let square = direction.norm_sqr();
        Self {
            value: square.ln_normal().mul_add(0.5, size.ln()),
            gradient: direction.scale(used / (square * size)),
        }
    }
}

/// The sum of terms 1 and up of a series in w, and its derivative if `GRADIENT`.
#[inline(always)]
fn series<S: Simd, const GRADIENT: bool>(
    expansion: &[f64],
    terms: usize,
    w: ComplexLanes<S>,
) -> (ComplexLanes<S>, ComplexLanes<S>) {
    let (re, im) = expansion.split_at(expansion.len() / 2);
    let (simd, square) = (w.re.simd, w * w);
    // Horner's rule in w², for the even and the odd terms side by side.
    let zero = ComplexLanes::splat(simd, Complex64::ZERO);
    let (mut sums, mut slopes) = ([zero; 2], [zero; 2]);
    for (re, im) in re[2..terms]
        .chunks_exact(2)
        .zip(im[2..terms].chunks_exact(2))
        .rev()
    {
        for parity in 0..2 {
            if GRADIENT {
                slopes[parity] = slopes[parity].mul_add(square, sums[parity]);
            }
            let term = ComplexLanes::splat(simd, Complex64::new(re[parity], im[parity]));
            sums[parity] = sums[parity].mul_add(square, term);
        }
    }
    // The series is w (b_1 + w tail).
    let tail = sums[1].mul_add(w, sums[0]);
    let tail_slope = slopes[1].mul_add(w, slopes[0]).mul_add(w + w, sums[1]);
    let quotient = tail.mul_add(w, ComplexLanes::splat(simd, Complex64::new(re[1], im[1])));
    (
        quotient * w,
        tail_slope.mul_add(w, tail).mul_add(w, quotient),
    )
}

/// Targets in the order of their leaves, for charges of `PARTS` parts.
struct Visits<'a, 'b, const PARTS: usize, const GRADIENT: bool>(
    &'a Field,
    &'a [Complex64],
    &'a [Visit],
    Outputs<'b>,
);

impl<const PARTS: usize, const GRADIENT: bool> Visits<'_, '_, PARTS, GRADIENT> {
    #[inline(always)]
    fn zeros<S: Simd>(simd: S) -> [Sum<S>; PARTS] {
        let gradient = ComplexLanes::splat(simd, Complex64::ZERO);
        [Sum {
            value: gradient.re,
            gradient,
        }; PARTS]
    }

    #[inline(always)]
    fn outside<S: Simd>(field: &Field, z: ComplexLanes<S>) -> [Sum<S>; PARTS] {
        let (Plan { tree, orders }, simd) = (&field.plan, z.re.simd);
        let d = z - ComplexLanes::splat(simd, tree.cells[0].centre);
        let unit = Sum::of_unit_charge(d, Lanes::splat(simd, 1.0));
        let w = unit.gradient.conj().scale(tree.levels[0].half_side);
        let mut sums = Self::zeros(simd);
        for part in 0..PARTS {
            let expansion = &field.outer[part * orders.length()..][..orders.length()];
            let (value, slope) = series::<S, GRADIENT>(expansion, orders.terms, w);
            sums[part] = Sum {
                value: value.re,
                gradient: (slope * w.scale(-1.0)).conj() * unit.gradient,
            };
            sums[part].add(expansion[0], unit);
        }
        sums
    }

    #[inline(always)]
    fn inside<S: Simd>(field: &Field, leaf: usize, z: ComplexLanes<S>) -> [Sum<S>; PARTS] {
        let (Plan { tree, orders }, simd) = (&field.plan, z.re.simd);
        let cell = &tree.cells[leaf];
        let per_unit = 1.0 / tree.levels[usize::from(cell.level)].half_side;
        let w = (z - ComplexLanes::splat(simd, cell.centre)).scale(per_unit);
        let expansions = field.locals.of(usize::from(cell.level), leaf);
        let mut sums = Self::zeros(simd);
        for part in 0..PARTS {
            let expansion = &expansions[part * orders.length()..][..orders.length()];
            let (value, slope) = series::<S, GRADIENT>(expansion, orders.terms, w);
            sums[part] = Sum {
                value: value.re + expansion[0],
                gradient: slope.conj().scale(per_unit),
            };
        }
        for near in cell.near {
            if near != NONE {
                Self::add_near(field, &tree.cells[near as usize], per_unit, z, &mut sums);
            }
        }
        sums
    }

    /// Adds a cell's sources one by one. Distances are squared in half sides, to stay in range.
    #[inline(always)]
    fn add_near<S: Simd>(
        field: &Field,
        cell: &Cell,
        per_unit: f64,
        z: ComplexLanes<S>,
        sums: &mut [Sum<S>; PARTS],
    ) {
        let (simd, zero) = (z.re.simd, z.re.constant(0.0));
        let doublings = zero.constant(f64::from(2 * libm::ilogb(per_unit)));
        for start in cell.sources().step_by(RUN) {
            let run = start..cell.sources().end.min(start + RUN);
            let points = &field.plan.tree.points[run.clone()];
            let mut charges: [&[f64]; PARTS] = [&[]; PARTS];
            for part in 0..PARTS {
                charges[part] = &field.parts[part][run.clone()];
            }
            let (mut partial, mut skipped) = (Self::zeros(simd), zero);
            for (j, &point) in points.iter().enumerate() {
                let d = z - ComplexLanes::splat(simd, point);
                let scaled = d.scale(per_unit);
                let square = scaled.norm_sqr();
                skipped = square.if_less(TINY_SQUARE, skipped + d.re.abs() + d.im.abs(), skipped);
                let term = Sum {
                    value: square.if_less(TINY_SQUARE, 0.0, square.ln_halved(doublings)),
                    gradient: scaled.scale(square.if_less(
                        TINY_SQUARE,
                        0.0,
                        zero.constant(1.0) / square,
                    )),
                };
                for part in 0..PARTS {
                    partial[part].add(charges[part][j], term);
                }
            }
            for part in 0..PARTS {
                sums[part].value = partial[part].value.mul_add(0.5, sums[part].value);
                sums[part].gradient = partial[part]
                    .gradient
                    .scale_add(per_unit, sums[part].gradient);
            }
            // Rarely, a source was skipped that is very close to a target but not on it.
            if skipped.sum() > 0.0 {
                for (j, &point) in points.iter().enumerate() {
                    let d = z - ComplexLanes::splat(simd, point);
                    let apart = zero.if_less(d.re.abs() + d.im.abs(), 1.0, 0.0);
                    let term = Sum::of_unit_charge(
                        d,
                        d.scale(per_unit)
                            .norm_sqr()
                            .if_less(TINY_SQUARE, apart, 0.0),
                    );
                    for part in 0..PARTS {
                        sums[part].add(charges[part][j], term);
                    }
                }
            }
        }
    }
}

/// Writes the lanes of each part to their targets, with zeros for a part that the charges lack.
#[inline(always)]
fn scatter<S: Simd>(parts: [Lanes<S>; 2], visits: &[Visit], width: usize, to: &mut [f64]) {
    let lanes = visits
        .iter()
        .zip(parts[0].as_slice())
        .zip(parts[1].as_slice());
    for ((visit, &re), &im) in lanes {
        let target = visit.target as usize;
        match width {
            1 => to[target] = re,
            _ => to[2 * target..][..2].copy_from_slice(&[re, im]),
        }
    }
}

impl<const PARTS: usize, const GRADIENT: bool> WithSimd for Visits<'_, '_, PARTS, GRADIENT> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(field, targets, mut visits, mut outputs) = self;
        while let Some(&Visit { leaf, target }) = visits.first() {
            // Spare lanes repeat the first target.
            let first = targets[target as usize];
            let (mut x, mut y, mut count) = ([first.re; MAX_LANES], [first.im; MAX_LANES], 1);
            while count < S::F64_LANES.min(visits.len()) && visits[count].leaf == leaf {
                Complex64 {
                    re: x[count],
                    im: y[count],
                } = targets[visits[count].target as usize];
                count += 1;
            }
            let z = ComplexLanes::new(Lanes::load(simd, &x), Lanes::load(simd, &y));
            let sums = if leaf as usize == field.plan.tree.cells.len() {
                Self::outside(field, z)
            } else {
                Self::inside(field, leaf as usize, z)
            };
            let [mut values, mut along_x, mut along_y] = [[Lanes::splat(simd, 0.0); 2]; 3];
            for (part, sum) in sums.iter().enumerate() {
                values[part] = sum.value * field.scale;
                ComplexLanes {
                    re: along_x[part],
                    im: along_y[part],
                } = sum.gradient.scale(field.scale);
            }
            let done;
            (done, visits) = visits.split_at(count);
            scatter(values, done, outputs.width, outputs.values);
            if GRADIENT && let Some([to_x, to_y]) = &mut outputs.gradient {
                scatter(along_x, done, outputs.width, to_x);
                scatter(along_y, done, outputs.width, to_y);
            }
        }
    }
}
