//! Fewer frequencies in place of many.
//!
//! The integral over a stretch of half-width h about c is exp(iωc) times a function of ω that turns
//! no faster than exp(iωh). So 32 values of it serve an interval of ω that is inversely as wide as
//! the stretch. Done at every level of a tree, that is the butterfly algorithm.

use crate::common::memory;
use crate::numerics::polynomials::bessel::{Analytic, GENTLE};
use crate::numerics::polynomials::filon::Frequencies;
use crate::numerics::polynomials::legendre::{NODES, Row, TABLES, series_through};
use crate::numerics::polynomials::projection::evaluate;
use crate::numerics::simd::{Lanes, dispatch};
use crate::{Complex64, Result};
use pulp::{Simd, WithSimd};
use std::array::from_fn;
use twofloat::TwoFloat;

/// Interpolation pays for more frequencies than this in one interval.
pub(super) const DENSE: usize = NODES * 3 / 2;
/// Frequencies that are interpolated together.
const BLOCK: usize = 64;

/// Increasing frequencies, and at each a sum of integrals times exp(-iω `origin`).
pub(super) struct Sums<'a> {
    pub(super) omega: &'a [f64],
    pub(super) origin: TwoFloat,
    pub(super) values: &'a mut [Analytic],
}

/// How a stretch's integral varies with ω: as exp(iω `centre`), times what turns at up to `rate`.
#[derive(Clone, Copy)]
pub(super) struct Variation {
    pub(super) centre: TwoFloat,
    pub(super) rate: f64,
    /// The width of the band, which is a power of 2 and divides its ends.
    pub(super) widest: f64,
}

/// The frequencies of each interval that has any, with its centre. Intervals start at multiples of `width`.
fn intervals(mut omega: &[f64], width: f64) -> impl Iterator<Item = (&[f64], f64)> {
    std::iter::from_fn(move || {
        let start = (omega.first()? / width).floor() * width;
        let count = omega
            .iter()
            .take_while(|&&omega| omega < start + width)
            .count();
        let run;
        (run, omega) = omega.split_at(count.max(1));
        Some((run, start + 0.5 * width))
    })
}

impl Sums<'_> {
    /// Has `add` add its integrals, at these frequencies or at fewer.
    pub(super) fn add_resampled(
        &mut self,
        variation: Variation,
        add: &mut dyn FnMut(&mut Sums) -> Result<()>,
    ) -> Result<()> {
        // In a narrower interval, rounding would move the nodes too far to correct for.
        const LEAST_WIDTH: f64 = 1e-8;
        const EXPONENT: u64 = f64::INFINITY.to_bits();
        let omega = self.omega;
        // A rate that is exactly at the limit must not lose half its width to rounding.
        let width = (2.001 * GENTLE / variation.rate).min(variation.widest);
        let width = f64::from_bits(width.to_bits() & EXPONENT);
        let has_dense_run = || {
            omega
                .windows(DENSE + 1)
                .any(|run| run[DENSE] - run[0] < width)
        };
        if omega.len() <= DENSE || !(width > LEAST_WIDTH * omega[0]) || !has_dense_run() {
            return add(self);
        }
        let kept = |run: &[f64]| if run.len() > DENSE { NODES } else { run.len() };
        let count: usize = intervals(omega, width).map(|(run, _)| kept(run)).sum();
        if 5 * count > 4 * omega.len() {
            return add(self);
        }
        let mut fewer = memory::reserved("the frequencies", count)?;
        for (run, centre) in intervals(omega, width) {
            match run.len() > DENSE {
                true => fewer.extend(TABLES.nodes.map(|node| centre + 0.5 * width * node)),
                false => fewer.extend_from_slice(run),
            }
        }
        let mut found = memory::filled("the transform", count, [Complex64::ZERO; 2])?;
        add(&mut Sums {
            omega: &fewer,
            origin: variation.centre,
            values: &mut found,
        })?;
        let (mut from, mut to) = (0, 0);
        for (run, centre) in intervals(omega, width) {
            dispatch(Restore {
                omega: run,
                interval: [centre, 0.5 * width],
                nodes: &fewer[from..][..kept(run)],
                found: &found[from..][..kept(run)],
                shift: variation.centre - self.origin,
                sums: &mut self.values[to..][..run.len()],
            });
            (from, to) = (from + kept(run), to + run.len());
        }
        Ok(())
    }
}

/// Adds what was `found` at `nodes` to the sums at `omega`, times exp(iω `shift`).
struct Restore<'a> {
    omega: &'a [f64],
    interval: [f64; 2],
    nodes: &'a [f64],
    found: &'a [Analytic],
    shift: TwoFloat,
    sums: &'a mut [Analytic],
}

fn real_numbers([re, im]: Analytic) -> [f64; 4] {
    [re.re, re.im, im.re, im.im]
}

impl WithSimd for Restore<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let ([centre, half_width], count) = (self.interval, Lanes::<S>::COUNT);
        let (is_dense, per_width) = (self.omega.len() > DENSE, 1.0 / half_width);
        let mut series: [Option<Row>; 4] = [None; 4];
        for part in 0..if is_dense { 4 } else { 0 } {
            let mut values: Row = from_fn(|j| real_numbers(self.found[j])[part]);
            if values.iter().all(|&value| value == 0.0) {
                continue;
            }
            // The nodes were rounded, which matters in proportion to ωh.
            let slopes = TABLES.derivative.times_in(simd, &values);
            for j in 0..NODES {
                values[j] -= slopes[j] * ((self.nodes[j] - centre) * per_width - TABLES.nodes[j]);
            }
            series[part] = Some(series_through(simd, &values));
        }
        let (mut points, mut parts) = ([0.0; BLOCK], [[0.0; BLOCK]; 4]);
        for (omega, sums) in self.omega.chunks(BLOCK).zip(self.sums.chunks_mut(BLOCK)) {
            for (j, omega) in omega.iter().enumerate() {
                points[j] = (omega - centre) * per_width;
            }
            for part in 0..4 {
                if let Some(series) = &series[part] {
                    evaluate(series, &points[..omega.len()], &mut parts[part]);
                } else if !is_dense {
                    for (j, &found) in self.found.iter().enumerate() {
                        parts[part][j] = real_numbers(found)[part];
                    }
                }
            }
            let bounds = [omega[0], omega[omega.len() - 1]];
            for start in (0..omega.len()).step_by(count) {
                let at = Frequencies::within(Lanes::load_some(simd, &omega[start..]), bounds);
                let turn = at.cis(self.shift);
                for j in start..omega.len().min(start + count) {
                    let turn = turn.lane(j - start);
                    sums[j][0] += turn * Complex64::new(parts[0][j], parts[1][j]);
                    sums[j][1] += turn * Complex64::new(parts[2][j], parts[3][j]);
                }
            }
        }
    }
}
