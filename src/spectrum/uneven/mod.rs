//! The spectrum of unevenly spaced samples.
//!
//! The frequencies are sorted into bands. Within a band each cell is either narrow, and is replaced
//! by Gauss nodes, or wide, and is replaced by terms at its ends. Either way the transform becomes a
//! sum of exponentials, for which there are non-uniform FFTs.

mod cells;
mod errors;
mod narrow;
mod wide;

use super::frequencies::Frequencies;
use super::samples::{Values, all_finite, overflow, reference_order};
use crate::common::error::{Result, require};
use crate::common::{check, memory};
use crate::numerics::nufft::{Group, ScatteredSum, Sources};
use crate::numerics::parallel;
use errors::ErrorModel;
use num_complex::Complex64;
use pulp::bytemuck;
use std::sync::OnceLock;

/// Cells whose points are made together, and stay in the cache until they are used.
const GROUP: usize = 128;
/// Cells or frequencies in a job, some hundreds of microseconds.
const JOB: usize = 256 * GROUP;
/// Grids may take this many bytes for each sample and each frequency, and this many in any case.
const GRID_BYTES: (usize, usize) = (48, 4 << 20);

pub(super) struct Uneven {
    values: Values,
    x: Vec<f64>,
    order: usize,
    /// The integral of |re| + |im| by the trapezoidal rule, and its mean over the range.
    mass: f64,
    mean: f64,
    error_model: OnceLock<ErrorModel>,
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

/// The frequencies in order of size. For complex samples, the negative ones come after the others.
struct Sorted {
    sizes: Vec<f64>,
    /// Where each came from.
    places: Vec<usize>,
    /// Where the negative ones start.
    negative: usize,
}

impl Sorted {
    fn new(threads: usize, omega: Frequencies, real: bool) -> Result<Self> {
        // The bits of doubles sort in just that order.
        let key = |j: usize| {
            if real {
                omega.get(j).abs()
            } else {
                omega.get(j)
            }
            .to_bits()
        };
        let mut keyed =
            memory::collected("the frequencies", (0..omega.len()).map(|j| (key(j), j)))?;
        if !keyed.is_sorted() {
            let half = keyed.len().div_ceil(2).max(JOB);
            if half < keyed.len() {
                keyed.select_nth_unstable_by_key(half, |pair| pair.0);
            }
            parallel::for_each(threads, keyed.chunks_mut(half), |half| {
                half.sort_unstable_by_key(|pair| pair.0)
            });
        }
        Ok(Self {
            sizes: memory::collected(
                "the frequencies",
                keyed.iter().map(|pair| f64::from_bits(pair.0).abs()),
            )?,
            places: memory::collected("the frequencies", keyed.iter().map(|pair| pair.1))?,
            negative: keyed.partition_point(|pair| f64::from_bits(pair.0).is_sign_positive()),
        })
    }
}

impl Uneven {
    pub(super) fn new(values: Values, x: &[f64], order: usize) -> Result<Self> {
        let samples = values.sequence();
        check::same_length("samples.x", x.len(), samples.len())?;
        check::increasing("samples.x", x)?;
        let span = x[x.len() - 1] - x[0];
        require!(span.is_finite(), "the range of samples.x overflows");
        let cell = |j: usize| (x[j] - x[j - 1]) * samples.size(j - 1).midpoint(samples.size(j));
        let mass: f64 = (1..x.len()).map(cell).sum();
        Ok(Self {
            values,
            x: memory::collected("samples.x", x.iter().copied())?,
            order,
            // These set what may be left out, so an overflow must not count as a size.
            mass: if mass.is_finite() { mass } else { 0.0 },
            mean: if (mass / span).is_finite() {
                mass / span
            } else {
                0.0
            },
            error_model: OnceLock::new(),
        })
    }

    /// The ends of the cells of group `id`.
    #[inline(always)]
    fn group(&self, id: usize) -> &[f64] {
        &self.x[id * GROUP..self.x.len().min((id + 1) * GROUP + 1)]
    }

    /// The transform of the interpolant of this order at the sorted frequencies; for the negative
    /// ones, its conjugate.
    fn transform(&self, threads: usize, order: usize, sorted: &Sorted) -> Result<Vec<Complex64>> {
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
                order,
                conjugate,
                lowest: rest[0],
                highest: rest[0],
            };
            let widths = self.x.windows(2).map(|ends| ends[1] - ends[0]);
            let widest = widths.fold(0.0, |widest, width| {
                if width > widest && !band.is_wide(width) {
                    width
                } else {
                    widest
                }
            });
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
        errors: Option<&mut [f64]>,
    ) -> Result<()> {
        let sorted = Sorted::new(threads, omega, self.values.sequence().is_real())?;
        let found = self.transform(threads, self.order, &sorted)?;
        for (&j, value) in sorted.places.iter().zip(&found) {
            values[j] = if omega.get(j).is_sign_negative() {
                value.conj()
            } else {
                *value
            };
        }
        if !all_finite(bytemuck::cast_slice(values)) {
            return overflow(values);
        }
        let Some(errors) = errors else {
            return Ok(());
        };
        let model = self
            .error_model
            .get_or_init(|| ErrorModel::new(threads, self));
        let better = reference_order(self.order, self.x.len())
            .map(|order| self.transform(threads, order, &sorted))
            .transpose()?;
        for (rank, (&j, better)) in sorted
            .places
            .iter()
            .zip(better.as_ref().unwrap_or(&found))
            .enumerate()
        {
            let error = (better - found[rank]).l1_norm() + model.bound(sorted.sizes[rank]);
            // Differences that overflow leave NaN.
            errors[j] = if error.is_nan() { f64::INFINITY } else { error };
        }
        Ok(())
    }
}
