//! Exponential sums over points and frequencies of any spread, cut into tiles by cost.
//!
//! A transform of type 3 needs a grid in proportion to the range of the points times that of the
//! frequencies. Where either thins out, as on a logarithmic scale, the dense part is worth a grid
//! and the rest is cheaper term by term.

use super::groups::{Group, ScatteredSum};
use super::type2::Oversampled;
use super::type3::Grid;
use crate::common::error::Result;
use crate::numerics::fft::sums::add_pieces;
use crate::numerics::parallel;
use crate::numerics::simd::MAX_LANES;
use num_complex::Complex64;

// Rough nanoseconds. They are fixed, so that the tiles are the same on every run.
/// To make a point, and to spread it, for each column.
const PER_POINT: f64 = 15.0;
/// To interpolate and correct at a frequency, for each column.
const PER_FREQUENCY: f64 = Oversampled::COST_PER_FREQUENCY + 4.0;
/// For one term of a direct sum.
const PER_TERM: f64 = 1.8;

/// Frequencies in a job of a direct sum: enough that making the points again costs little.
const DIRECT_JOB: usize = 512;
/// Halving a range of doubles can go on for thousands of levels, but gains nothing past this.
const DEEPEST: usize = 100;

enum Plan {
    Direct,
    Gridded(Grid),
    /// The groups before and from an index on, each with its plan.
    SplitPoints(usize, Box<[Plan; 2]>),
    SplitFrequencies(usize, Box<[Plan; 2]>),
}

impl ScatteredSum<'_> {
    /// Adds the sum at each frequency to `out`. The groups and the frequencies both increase.
    pub(crate) fn add(&self, groups: &[Group], omega: &[f64], out: &mut [Complex64]) -> Result<()> {
        if groups.is_empty() {
            return Ok(());
        }
        self.follow(&self.plan(groups, omega, 0).1, groups, omega, out)
    }

    fn direct_cost(&self, groups: &[Group], frequencies: usize) -> f64 {
        let points = groups
            .iter()
            .map(|group| group.count + MAX_LANES)
            .sum::<usize>() as f64;
        points * (PER_TERM * frequencies as f64 + PER_POINT * self.columns as f64 / 2.0)
    }

    /// The cheapest plan found, and its cost.
    fn plan(&self, groups: &[Group], omega: &[f64], depth: usize) -> (f64, Plan) {
        let columns = self.columns as f64;
        let points = groups.iter().map(|group| group.count).sum::<usize>() as f64;
        let (for_points, for_frequencies) = (
            columns * points * PER_POINT,
            columns * omega.len() as f64 * PER_FREQUENCY,
        );
        let linear = for_points + for_frequencies;

        let mut best = (self.direct_cost(groups, omega.len()), Plan::Direct);
        let grid = Grid::new(groups, omega);
        // Every column's patches, one column's grid, and that grid oversampled.
        if grid.size * (columns + 3.5) * size_of::<Complex64>() as f64 <= self.memory as f64 {
            let cost = linear + columns * grid.cost();
            if cost < best.0 {
                best = (cost, Plan::Gridded(grid));
            }
        }
        // No split can beat the linear cost, and one that gains less than this is not worth seeking.
        if best.0 <= 3.0 * linear || depth == DEEPEST {
            return best;
        }

        // Each half repeats the work on whatever is not split, so the costlier side is split.
        let (at, halves);
        let split: fn(usize, Box<[Plan; 2]>) -> Plan;
        if groups.len() > 1 && (for_points > for_frequencies || omega.len() == 1) {
            let middle = groups[0].first.midpoint(groups[groups.len() - 1].last);
            at = groups
                .partition_point(|group| group.last <= middle)
                .clamp(1, groups.len() - 1);
            halves =
                [&groups[..at], &groups[at..]].map(|groups| self.plan(groups, omega, depth + 1));
            split = Plan::SplitPoints;
        } else if omega.len() > 1 {
            let middle = omega[0].midpoint(omega[omega.len() - 1]);
            at = omega
                .partition_point(|&omega| omega <= middle)
                .clamp(1, omega.len() - 1);
            halves = [&omega[..at], &omega[at..]].map(|omega| self.plan(groups, omega, depth + 1));
            split = Plan::SplitFrequencies;
        } else {
            return best;
        }
        let cost = halves[0].0 + halves[1].0;
        if cost < best.0 {
            (cost, split(at, Box::new(halves.map(|half| half.1))))
        } else {
            best
        }
    }

    fn follow(
        &self,
        plan: &Plan,
        groups: &[Group],
        omega: &[f64],
        out: &mut [Complex64],
    ) -> Result<()> {
        match plan {
            Plan::Direct => self.add_directly(groups, omega, out),
            Plan::Gridded(grid) => grid.add(self, groups, omega, out)?,
            Plan::SplitPoints(at, halves) => {
                self.follow(&halves[0], &groups[..*at], omega, out)?;
                self.follow(&halves[1], &groups[*at..], omega, out)?;
            }
            Plan::SplitFrequencies(at, halves) => {
                self.follow(&halves[0], groups, &omega[..*at], &mut out[..*at])?;
                self.follow(&halves[1], groups, &omega[*at..], &mut out[*at..])?;
            }
        }
        Ok(())
    }

    fn add_directly(&self, groups: &[Group], omega: &[f64], out: &mut [Complex64]) {
        let add = |groups: &[Group], omega: &[f64], out: &mut [Complex64]| {
            self.visit(groups, &mut |sources| {
                sources.add_directly(self.base, omega, out)
            });
        };
        if omega.len() <= 8 * DIRECT_JOB {
            let cost = self.direct_cost(groups, omega.len());
            add_pieces(self.threads, groups.len(), cost, out, &|pieces, out| {
                add(&groups[pieces], omega, out)
            });
        } else {
            let jobs = omega.chunks(DIRECT_JOB).zip(out.chunks_mut(DIRECT_JOB));
            parallel::for_each(self.threads, jobs, |(omega, out)| add(groups, omega, out));
        }
    }
}
