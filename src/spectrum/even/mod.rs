//! The spectrum of evenly spaced samples: their plain Fourier sum, by the cheapest method that
//! suits the frequencies, and then the corrections that make it the interpolant's transform.

mod corrections;
mod errors;
mod finish;
mod phases;

use super::frequencies::Frequencies;
use super::pieces::{Piece, Pieces, Whole};
use super::samples::{Values, all_finite, overflow};
use super::stencil::interpolate;
use crate::common::check;
use crate::common::error::{Result, require};
use crate::numerics::fft::nufft::Oversampled;
use crate::numerics::fft::sums::periodic::{self, Bins, Layout};
use crate::numerics::fft::sums::{chirp_z, direct};
use crate::numerics::parallel;
use crate::numerics::polynomials::filon::Placement;
use crate::numerics::simd::angle::{in_turns, reduced};
use corrections::Corrections;
use errors::ErrorModel;
use num_complex::Complex64;
use phases::Phases;
use pulp::bytemuck;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use twofloat::TwoFloat;

/// Frequencies in a job, some hundreds of microseconds, and in a block that stays in the cache.
const JOB: usize = 1 << 14;
const BLOCK: usize = 256;

/// How far a grid method's frequency may lie from the rounded omega0 + j × step, relative to
/// |omega0| + |j × step|: the fit to an FFT, and two roundings.
const GRID_SLIP: f64 = periodic::FIT + f64::EPSILON;

pub(super) struct Even {
    values: Values,
    a: f64,
    b: f64,
    order: usize,
    /// The width of a cell, and the turns that a unit of frequency makes across it.
    width: f64,
    turns: TwoFloat,
    corrections: Corrections,
    // These two depend on the samples alone, so keeping them changes no result.
    error_model: OnceLock<ErrorModel>,
    oversampled: OnceLock<Oversampled>,
}

#[derive(Clone, Copy)]
enum Method {
    Direct,
    Nufft,
    ChirpZ { first: TwoFloat, step: TwoFloat },
    Fft(Layout),
}

/// Where the plain sums are to be had.
enum Sums<'a> {
    InOutput,
    Bins(Bins),
    Oversampled(&'a Oversampled),
}

impl Even {
    pub(super) fn new(values: Values, a: f64, b: f64, order: usize) -> Result<Self> {
        check::finite("samples.a", a)?;
        check::finite("samples.b", b)?;
        let width = TwoFloat::new_sub(b, a) / (values.sequence().len() - 1) as f64;
        require!(
            width.hi().is_normal(),
            "samples.a = {a:?} and samples.b = {b:?} must differ, \
             and by a spacing that neither overflows nor underflows"
        );
        Ok(Self {
            corrections: Corrections::new(values.sequence(), order),
            values,
            a,
            b,
            order,
            width: width.hi(),
            turns: in_turns(width),
            error_model: OnceLock::new(),
            oversampled: OnceLock::new(),
        })
    }

    fn cheapest(&self, omega: Frequencies) -> Method {
        let (samples, count) = (self.values.sequence(), omega.len());
        let n = samples.len();
        let mut best = (direct::cost(samples, count), Method::Direct);
        let mut consider = |cost: f64, method: Method| {
            if cost < best.0 {
                best = (cost, method);
            }
        };
        consider(
            Oversampled::cost(n, samples.parts) + Oversampled::COST_PER_FREQUENCY * count as f64,
            Method::Nufft,
        );
        if let Frequencies::Grid { first, step, .. } = omega {
            let (first, step) = (self.turns * first, self.turns * step);
            // Far from zero, rounding makes a narrow grid visibly uneven, and it counts as a list.
            if first.hi().abs() <= 2.0 * (step.hi().abs() * count as f64).max(1.0) {
                consider(chirp_z::cost(n, count), Method::ChirpZ { first, step });
                if let Some(layout) = Layout::find(samples, first, step, count) {
                    consider(layout.cost(n, count), Method::Fft(layout));
                }
            }
        }
        best.1
    }

    fn sums(
        &self,
        threads: usize,
        method: Method,
        omega: Frequencies,
        values: &mut [Complex64],
    ) -> Result<Sums<'_>> {
        let samples = self.values.sequence();
        Ok(match method {
            Method::Direct => {
                let turns: Vec<_> = (0..omega.len())
                    .map(|j| reduced(self.turns * omega.get(j)))
                    .collect();
                direct::sums(threads, samples, &turns, values);
                Sums::InOutput
            }
            Method::ChirpZ { first, step } => {
                chirp_z::sums(threads, samples, first, step, values)?;
                Sums::InOutput
            }
            Method::Fft(layout) => layout
                .sums(threads, samples, values)?
                .map_or(Sums::InOutput, Sums::Bins),
            Method::Nufft => Sums::Oversampled(match self.oversampled.get() {
                Some(kept) => kept,
                None => {
                    let fresh = Oversampled::new(threads, samples, 1.0)?;
                    self.oversampled.get_or_init(|| fresh)
                }
            }),
        })
    }

    pub(super) fn evaluate(
        &self,
        threads: usize,
        omega: Frequencies,
        values: &mut [Complex64],
        errors: Option<&mut [f64]>,
    ) -> Result<()> {
        let method = self.cheapest(omega);
        let sums = self.sums(threads, method, omega, values)?;
        let model = errors.is_some().then(|| {
            self.error_model
                .get_or_init(|| ErrorModel::new(threads, self.values.sequence(), self.order))
        });
        let slip_rate = match method {
            Method::Direct | Method::Nufft => 0.0,
            Method::ChirpZ { .. } | Method::Fft(_) => GRID_SLIP * (self.b - self.a).abs(),
        };
        let ends_agree =
            matches!(method, Method::Fft(layout) if layout.repeats_after(self.count()));
        let origin = omega.get(0);
        let slip = move |omega: f64| slip_rate * origin.abs() + slip_rate * (omega - origin).abs();
        let finite = AtomicBool::new(true);
        let mut error_jobs = errors.unwrap_or_default().chunks_mut(JOB);
        let jobs = values
            .chunks_mut(JOB)
            .map(|values| (values, error_jobs.next().unwrap_or_default()));
        parallel::for_each(threads, jobs.enumerate(), |(job, (values, errors))| {
            let (mut buffer, mut errors) = ([0.0; BLOCK], errors.chunks_mut(BLOCK));
            let mut phases = Phases::new(self, omega, ends_agree);
            for (block, values) in values.chunks_mut(BLOCK).enumerate() {
                let (start, buffer) = (job * JOB + block * BLOCK, &mut buffer[..values.len()]);
                omega.fill(start, buffer);
                match &sums {
                    Sums::InOutput => {}
                    Sums::Bins(bins) => bins.sums(start, values),
                    Sums::Oversampled(grid) => grid.sums(buffer, 0.0, self.turns, values),
                }
                let errors = model.zip(errors.next());
                self.finish(&mut phases, buffer, values, errors, slip);
                if !all_finite(bytemuck::cast_slice(values)) {
                    finite.store(false, Relaxed);
                }
            }
        });
        if finite.into_inner() {
            Ok(())
        } else {
            overflow(values)
        }
    }
}

impl Pieces for Even {
    fn count(&self) -> usize {
        self.values.sequence().len() - 1
    }

    fn piece(&self, index: usize) -> Piece {
        let (samples, cells) = (self.values.sequence(), self.count());
        let half_width = TwoFloat::new_sub(self.b, self.a).abs() / (2 * cells) as f64;
        let placement = Placement {
            centre: half_width * (2 * index + 1) as f64 + self.a.min(self.b),
            half_width,
        };
        interpolate(placement, [index, cells + 1, self.order], |j| {
            let stored = if self.b < self.a { cells - j } else { j };
            (2.0 * (j as f64 - index as f64) - 1.0, samples.get(stored))
        })
    }

    fn whole(&self) -> Whole {
        Whole::of_samples(self.a, self.b, self.values.sequence().is_real())
    }
}
