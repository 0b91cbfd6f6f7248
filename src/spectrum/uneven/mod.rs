//! The spectrum of unevenly spaced samples.
//!
//! The frequencies are sorted into bands. Within a band each cell is either narrow, and is replaced
//! by Gauss nodes, or wide, and is replaced by terms at its ends. Either way the transform becomes a
//! sum of exponentials, for which there are non-uniform FFTs.
//!
//! `sorted` orders the frequencies, `cells` gives the polynomials, and `narrow` and `wide` replace them.

mod cells;
mod narrow;
mod sorted;
mod wide;

use super::frequencies::Frequencies;
use super::pieces::{Piece, Pieces, Whole};
use super::samples::{Values, WIDEST_STENCIL, all_finite, overflow};
use super::stencil::{interpolate, legendre_series};
use crate::common::error::{Result, require};
use crate::common::{check, memory};
use crate::numerics::fft::nufft::{Group, ScatteredSum, Sources};
use crate::numerics::fft::sequence::Sequence;
use crate::numerics::parallel;
use crate::numerics::polynomials::filon::Placement;
use num_complex::Complex64;
use pulp::bytemuck;
use sorted::Sorted;
use std::ops::Range;

/// Cells whose points are made together, and stay in the cache until they are used.
const GROUP: usize = 128;
/// Cells or frequencies in a job, some hundreds of microseconds.
const JOB: usize = 256 * GROUP;
/// Grids may take this many bytes for each sample and each frequency, and this many in any case.
const GRID_BYTES: (usize, usize) = (48, 4 << 20);

/// The terms of a polynomial that is given for a cell.
pub(super) const TERMS: usize = WIDEST_STENCIL;
/// Its factors of the powers of u, which runs from 0 to 1 over the cell.
pub(super) type Powers = [f64; TERMS];

pub(super) struct Uneven {
    values: Values,
    x: Vec<f64>,
    /// The narrowest and the widest cell of each group.
    widths: Vec<(f64, f64)>,
    order: usize,
    /// The integral of |re| + |im| by the trapezoidal rule, and its mean over the range.
    mass: f64,
    mean: f64,
    /// Each cell's real part and then any imaginary one, or none if the samples are to be interpolated.
    given: Vec<Powers>,
    /// Whether the last cell, once it is wide, stands for all that follows it too.
    runs_on: bool,
}

/// Frequencies, none negative, that agree on which cells are wide.
struct Band<'a> {
    data: &'a Uneven,
    order: usize,
    /// Whether the samples are conjugated, as they are for negative frequencies.
    conjugate: bool,
    lowest: f64,
    highest: f64,
}

impl Band<'_> {
    #[inline(always)]
    fn is_wide(&self, width: f64) -> bool {
        width * self.lowest >= wide::LEAST_THETA
    }

    /// The width of the widest narrow cell of group `id`, or 0 if it has none.
    fn widest_narrow(&self, id: usize) -> f64 {
        match self.data.widths[id] {
            (_, widest) if !self.is_wide(widest) => widest,
            (narrowest, _) if self.is_wide(narrowest) => 0.0,
            _ => {
                let widths = self.data.group(id).windows(2).map(|ends| ends[1] - ends[0]);
                widths
                    .filter(|&width| !self.is_wide(width))
                    .fold(0.0, f64::max)
            }
        }
    }

    /// The groups that `summary` finds to have points.
    fn groups(&self, threads: usize, summary: fn(&Self, usize) -> Option<Group>) -> Vec<Group> {
        let (count, per_job) = ((self.data.x.len() - 1).div_ceil(GROUP), JOB / GROUP);
        let by_job = parallel::results(threads, count.div_ceil(per_job), |job| {
            (job * per_job..count.min((job + 1) * per_job))
                .filter_map(|id| summary(self, id))
                .collect::<Vec<_>>()
        });
        by_job.concat()
    }

    fn add(
        &self,
        threads: usize,
        memory: usize,
        omega: &[f64],
        out: &mut [Complex64],
    ) -> Result<()> {
        let nodes = |id: usize, sources: &mut Sources| self.add_nodes(id, sources);
        let narrow = ScatteredSum {
            threads,
            memory,
            columns: 1,
            base: None,
            fill: &nodes,
        };
        narrow.add(&self.groups(threads, Self::narrow_group), omega, out)?;

        let jumps = |id: usize, sources: &mut Sources| {
            self.visit_jumps(id, &mut |x, weights| sources.push(x, weights));
        };
        let wide = ScatteredSum {
            columns: self.order,
            base: Some(self.lowest),
            fill: &jumps,
            ..narrow
        };
        wide.add(&self.groups(threads, Self::wide_group), omega, out)?;
        parallel::for_each(
            threads,
            omega.chunks(JOB).zip(out.chunks_mut(JOB)),
            |(omega, out)| self.add_ends(omega, out),
        );
        Ok(())
    }
}

/// Widens `range` to hold the widths of these cells, and returns their part of the mass.
fn survey(samples: Sequence, x: &[f64], cells: Range<usize>, range: &mut (f64, f64)) -> f64 {
    let (mut mass, mut left) = (0.0, samples.size(cells.start));
    for cell in cells {
        let (width, right) = (x[cell + 1] - x[cell], samples.size(cell + 1));
        *range = (range.0.min(width), range.1.max(width));
        (mass, left) = (mass + width * 0.5 * (left + right), right);
    }
    mass
}

impl Uneven {
    pub(super) fn new(threads: usize, values: Values, x: &[f64], order: usize) -> Result<Self> {
        let (samples, n) = (values.sequence(), x.len());
        check::same_length("samples.x", n, samples.len())?;
        let mut copy = memory::zeroed("samples.x", n)?;
        let mut widths =
            memory::filled("samples.x", (n - 1).div_ceil(GROUP), (f64::INFINITY, 0.0))?;
        let mut masses = vec![0.0; (n - 1).div_ceil(JOB)];
        let jobs = copy[1..]
            .chunks_mut(JOB)
            .zip(widths.chunks_mut(JOB / GROUP))
            .zip(&mut masses);
        parallel::for_each(
            threads,
            jobs.enumerate(),
            |(job, ((copy, widths), mass))| {
                for (group, (copy, range)) in copy.chunks_mut(GROUP).zip(widths).enumerate() {
                    let first = job * JOB + group * GROUP;
                    copy.copy_from_slice(&x[first + 1..][..copy.len()]);
                    *mass += survey(samples, x, first..first + copy.len(), range);
                }
            },
        );
        copy[0] = x[0];
        if !(all_finite(&copy) && widths.iter().all(|range| range.0 > 0.0)) {
            check::increasing("samples.x", x)?;
        }
        let (span, mass) = (x[n - 1] - x[0], masses.iter().sum::<f64>());
        require!(span.is_finite(), "the range of samples.x overflows");
        Ok(Self {
            values,
            x: copy,
            widths,
            order,
            // These set what may be left out, so an overflow must not count as a size.
            mass: if mass.is_finite() { mass } else { 0.0 },
            mean: if (mass / span).is_finite() {
                mass / span
            } else {
                0.0
            },
            given: Vec::new(),
            runs_on: false,
        })
    }

    /// Cells between the `x`, with polynomials that meet. `is_extended` says at which ends they
    /// run out towards 0 and infinity.
    pub(super) fn of_polynomials(
        threads: usize,
        x: &[f64],
        given: Vec<Powers>,
        is_extended: [bool; 2],
    ) -> Result<Self> {
        let parts = given.len() / (x.len() - 1);
        let mut doubles = memory::reserved("the table", given.len() + parts)?;
        doubles.extend(given.iter().map(|powers| powers[0]));
        doubles.extend(
            given[given.len() - parts..]
                .iter()
                .map(|powers| powers.iter().sum::<f64>()),
        );
        let mut cells = Self::new(threads, Values { doubles, parts }, x, TERMS)?;
        if is_extended.contains(&true) {
            // An extension's mass may dwarf the transform, so nothing is negligible beside it.
            (cells.mass, cells.mean) = (0.0, 0.0);
        }
        (cells.given, cells.runs_on) = (given, is_extended[1]);
        Ok(cells)
    }

    pub(super) fn rows(&self) -> (&[f64], Sequence<'_>) {
        (&self.x, self.values.sequence())
    }

    /// The largest |x|.
    pub(super) fn reach(&self) -> f64 {
        self.x[0].abs().max(self.x[self.x.len() - 1].abs())
    }

    /// Whether the transform at `omega` is sure to include all that follows the last cell.
    pub(super) fn runs_on_at(&self, omega: f64) -> bool {
        let width = self.x[self.x.len() - 1] - self.x[self.x.len() - 2];
        self.runs_on && width * omega.abs() > narrow::MOST_THETA
    }

    /// The factor of u^k in the polynomial that was given for a cell.
    #[inline(always)]
    fn given_term(&self, cell: usize, k: usize) -> Complex64 {
        match self.values.parts {
            1 => self.given[cell][k].into(),
            _ => Complex64::new(self.given[2 * cell][k], self.given[2 * cell + 1][k]),
        }
    }

    /// The ends of the cells of group `id`.
    #[inline(always)]
    fn group(&self, id: usize) -> &[f64] {
        &self.x[id * GROUP..self.x.len().min((id + 1) * GROUP + 1)]
    }

    /// The transform of the interpolant at the sorted frequencies; for the negative
    /// ones, its conjugate.
    fn transform(&self, threads: usize, sorted: &Sorted) -> Result<Vec<Complex64>> {
        let omega = &sorted.sizes;
        let memory = GRID_BYTES
            .0
            .saturating_mul(self.x.len() + omega.len())
            .max(GRID_BYTES.1);
        let mut out = memory::zeroed("the spectrum", omega.len())?;
        let mut start = 0;
        while start < omega.len() {
            let conjugate = start >= sorted.negative;
            let rest = &omega[start..if conjugate {
                omega.len()
            } else {
                sorted.negative
            }];
            let mut band = Band {
                data: self,
                order: self.order,
                conjugate,
                lowest: rest[0],
                highest: rest[0],
            };
            let widest = (0..self.widths.len())
                .map(|id| band.widest_narrow(id))
                .fold(0.0, f64::max);
            let len = rest.partition_point(|omega| omega * widest <= narrow::MOST_THETA);
            band.highest = rest[len - 1];
            band.add(threads, memory, &rest[..len], &mut out[start..][..len])?;
            start += len;
        }
        Ok(out)
    }

    pub(super) fn evaluate(
        &self,
        threads: usize,
        omega: Frequencies,
        values: &mut [Complex64],
    ) -> Result<()> {
        let sorted = Sorted::new(threads, omega, self.values.sequence().is_real())?;
        let found = self.transform(threads, &sorted)?;
        sorted.restore(values, |rank| found[rank]);
        parallel::for_each(
            threads,
            values.chunks_mut(4 * JOB).enumerate(),
            |(job, values)| {
                for (value, j) in values.iter_mut().zip(job * 4 * JOB..) {
                    value.im *= omega.get(j).signum();
                }
            },
        );
        if !all_finite(bytemuck::cast_slice(values)) {
            return overflow(values);
        }
        Ok(())
    }
}

impl Pieces for Uneven {
    fn count(&self) -> usize {
        self.x.len() - 1
    }

    fn piece(&self, cell: usize) -> Piece {
        let (x, samples) = (&self.x, self.values.sequence());
        let width = x[cell + 1] - x[cell];
        if !self.given.is_empty() {
            // u is (t + 1) / 2.
            let newton: [_; TERMS] =
                std::array::from_fn(|k| self.given_term(cell, k) / f64::from(1 << k));
            return Piece {
                placement: Placement::new(x[cell], x[cell + 1]),
                terms: legendre_series(&[-1.0; TERMS], &newton),
                length: TERMS,
                error: 0.0,
                noise: 0.0,
            };
        }
        interpolate(
            Placement::new(x[cell], x[cell + 1]),
            [cell, x.len(), self.order],
            |j| ((x[j] - x[cell]) / width * 2.0 - 1.0, samples.get(j)),
        )
    }

    fn whole(&self) -> Whole {
        Whole::of_samples(
            self.x[0],
            self.x[self.x.len() - 1],
            self.values.sequence().is_real(),
        )
    }
}
