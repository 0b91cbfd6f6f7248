//! The noise in a table that states none.
//!
//! Each row is predicted from 2, 4, ... 12 of its neighbours. The signal's share of the miss falls
//! as they grow in number, and the noise's does not. Medians keep jumps and spikes out of it.

use super::axes::{Axes, Axis, Lagrange, MOST_ROWS, PerRow, dot, spread};
use super::rows::Rows;
use crate::common::{error::Result, memory};
use crate::numerics::parallel;
use std::ops::Range;

/// Predictions use up to this many rows on each side.
const ORDERS: usize = 6;
/// Rows that share an estimate, and the rows about them from which it is made.
const BLOCK: usize = 48;
const WINDOW: usize = 72;
/// Rows in a job, some milliseconds.
const JOB: usize = 64 * BLOCK;
/// Noise may be constant, or go as the root of the modulus (counts), the modulus, or the part itself.
const PROFILES: usize = 4;
/// The median of |z| for a standard normal z.
const NORMAL_MEDIAN: f64 = 0.6745;
/// Misses of more standard errors than this are features, not noise.
const OUTLIER: f64 = 4.0;
/// Low orders give steadier levels, so the lowest within this factor of the least level is taken.
const PLATEAU: f64 = 1.5;
/// A level that falls below this share at the next order is a signal of three or more rows a period.
const STILL_FALLING: f64 = 0.75;
/// The rows on each side whose misses may correct a row's estimate, and the most that they may raise it.
const NEARBY: usize = 6;
const MOST_RAISE: f64 = 3.0;

/// How far a row is from its prediction, and what noise of unit level would make that, by profile.
#[derive(Clone, Copy)]
struct Miss {
    row: usize,
    size: f64,
    unit: [f64; PROFILES],
}

impl Miss {
    fn level(&self, profile: usize) -> f64 {
        self.size / self.unit[profile].max(f64::MIN_POSITIVE)
    }
}

/// The misses of a window's rows, by order.
type Misses = [Vec<Miss>; ORDERS];

/// One account of the noise in a window.
#[derive(Clone, Copy)]
struct Account<'a> {
    misses: &'a Misses,
    profile: usize,
    order: usize,
    level: f64,
    is_noise: bool,
}

/// Raises each row's standard error to the noise that is seen about it.
pub(super) fn estimate(threads: usize, rows: &mut Rows) -> Result<()> {
    let n = rows.x.len();
    for part in 0..rows.columns.len() {
        let mut found = memory::filled("the table", n, (0.0, false))?;
        let axes = Axes::new(&rows.x)?;
        parallel::for_each(
            threads,
            found.chunks_mut(JOB).enumerate(),
            |(job, found)| {
                for (block, found) in found.chunks_mut(BLOCK).enumerate() {
                    estimate_block(rows, &axes, part, job * JOB + block * BLOCK, found);
                }
            },
        );
        let column = &mut rows.columns[part];
        for (j, (sigma, is_noise)) in found.into_iter().enumerate() {
            column.is_noise[j] = is_noise || column.sigma[j] > sigma;
            column.sigma[j] = column.sigma[j].max(sigma);
        }
    }
    Ok(())
}

fn estimate_block(rows: &Rows, axes: &Axes, part: usize, first: usize, found: &mut [(f64, bool)]) {
    let (n, y) = (rows.x.len(), &rows.columns[part].y);
    let start = first
        .saturating_sub((WINDOW - BLOCK) / 2)
        .min(n.saturating_sub(WINDOW));
    let window = start..n.min(start + WINDOW);
    let seen = start.saturating_sub(ORDERS)..n.min(window.end + ORDERS);
    let largest = seen
        .clone()
        .map(|j| rows.size(j))
        .fold(f64::MIN_POSITIVE, f64::max);
    let shape = |j: usize| {
        let size = rows.size(j) / largest;
        [1.0, size.sqrt(), size, y[j].abs() / largest]
    };
    let shapes: Vec<_> = seen.clone().map(shape).collect();
    let shape = |j: usize| shapes[j - seen.start];
    let profiles = PROFILES + rows.columns.len() - 2;
    let by_axis: Vec<Misses> = axes
        .between(window.start, window.end - 1)
        .map(|axis| misses(&axis, y, window.clone(), profiles, shape))
        .collect();
    let for_profile = |profile: usize| {
        let accounts = by_axis
            .iter()
            .filter_map(|misses| Account::new(misses, profile));
        accounts.min_by(|a, b| a.level.total_cmp(&b.level))
    };
    let accounts = (0..profiles).filter_map(for_profile);
    let best = accounts.map(|account| (account.surprise(), account));
    if let Some((_, best)) = best.min_by(|a, b| a.0.total_cmp(&b.0)) {
        for (found, j) in found.iter_mut().zip(first..) {
            *found = (best.sigma_at(j, shape(j)), best.is_noise);
        }
    }
}

fn misses(
    axis: &Axis,
    y: &[f64],
    window: Range<usize>,
    profiles: usize,
    shape: impl Fn(usize) -> [f64; PROFILES],
) -> Misses {
    let mut misses: Misses = std::array::from_fn(|_| Vec::with_capacity(window.len()));
    for row in window.filter(|row| axis.rows.contains(row)) {
        let room = (row - axis.rows.start).min(axis.rows.end - 1 - row);
        let (mut lagrange, mut rises) = (Lagrange::new(), [0.0; MOST_ROWS]);
        let mut shapes: [PerRow; PROFILES] = [[0.0; MOST_ROWS]; PROFILES];
        for order in 0..room.min(ORDERS) {
            for (slot, j) in [
                (2 * order, row - order - 1),
                (2 * order + 1, row + order + 1),
            ] {
                lagrange.join(axis.at[j] - axis.at[row]);
                rises[slot] = y[j] - y[row];
                for (shapes, shape) in shapes.iter_mut().zip(shape(j)) {
                    shapes[slot] = shape;
                }
            }
            let mut unit = shape(row);
            for (unit, shapes) in unit.iter_mut().zip(&shapes).take(profiles) {
                *unit = (unit.powi(2) + spread(&lagrange.weights, shapes).powi(2)).sqrt();
            }
            let size = dot(&lagrange.weights, &rises).abs();
            if size.is_finite() && unit[0].is_finite() {
                misses[order].push(Miss { row, size, unit });
            }
        }
    }
    misses
}

/// The root mean square of the misses, outliers aside.
fn level(misses: &[Miss], profile: usize) -> f64 {
    let mut levels = [0.0; WINDOW];
    let levels = &mut levels[..misses.len()];
    for (level, miss) in levels.iter_mut().zip(misses) {
        *level = miss.level(profile);
    }
    let median = *levels
        .select_nth_unstable_by_key(misses.len() / 2, |level| level.to_bits())
        .1;
    if median == 0.0 {
        return 0.0;
    }
    let ratios = levels.iter().map(|level| level / median);
    let kept = ratios.filter(|&ratio| ratio <= OUTLIER / NORMAL_MEDIAN);
    let (count, sum) = kept.fold((0.0, 0.0), |(count, sum), ratio| {
        (count + 1.0, sum + ratio * ratio)
    });
    median * f64::sqrt(sum / count)
}

impl<'a> Account<'a> {
    fn new(misses: &'a Misses, profile: usize) -> Option<Self> {
        // An order needs as many misses as it has rows on one side, or chance makes its level small.
        let orders = (0..ORDERS)
            .take_while(|&order| misses[order].len() > order)
            .count();
        let mut levels = [f64::INFINITY; ORDERS];
        for order in 0..orders {
            levels[order] = level(&misses[order], profile);
        }
        let least = levels.into_iter().fold(f64::INFINITY, f64::min);
        let order = (0..orders).find(|&order| levels[order] <= PLATEAU * least)?;
        Some(Self {
            misses,
            profile,
            order,
            level: levels[order],
            is_noise: order + 1 < orders && levels[order + 1] >= STILL_FALLING * levels[order],
        })
    }

    /// Minus the mean log-likelihood of the misses, by Cauchy's law, which forgives outliers.
    /// Each is taken for a row whose neighbours were exact, so that orders can be compared.
    fn surprise(&self) -> f64 {
        let misses = &self.misses[self.order];
        let of = |miss: &Miss| {
            let expected = (self.level * miss.unit[self.profile]).max(f64::MIN_POSITIVE);
            ((expected + miss.size * (miss.size / expected)).min(f64::MAX) / miss.unit[0]).ln()
        };
        misses.iter().map(of).sum::<f64>() / misses.len() as f64
    }

    /// The standard error of one row, raised for the doubt in it.
    fn sigma_at(&self, row: usize, shape: [f64; PROFILES]) -> f64 {
        let misses = &self.misses[self.order];
        let nearby = |misses: &'a [Miss]| {
            let start = misses.partition_point(|miss| miss.row + NEARBY < row);
            let start = start.min(misses.len().saturating_sub(2 * NEARBY + 1));
            &misses[start..misses.len().min(start + 2 * NEARBY + 1)]
        };
        let (nearby, finest) = (nearby(misses), nearby(&self.misses[ORDERS - 1]));
        let ratios = nearby
            .iter()
            .map(|miss| miss.level(self.profile) / self.level);
        let local = (ratios.map(|ratio| ratio * ratio).sum::<f64>() / nearby.len() as f64).sqrt();
        if local.is_nan() {
            return 0.0;
        }
        // Neighbouring misses share rows, so about a third of them are independent. This is near
        // what Student's t adds to three standard errors.
        let doubt = 1.0 + 8.0 / misses.len() as f64;
        // So few misses can lower it only if they are far below it.
        let sigma =
            self.level * shape[self.profile] * local.clamp(1.0, MOST_RAISE).min(OUTLIER * local);
        let is_among_them =
            finest.len() > 2 * NEARBY && (finest[0].row..=finest[2 * NEARBY].row).contains(&row);
        let largest = finest.iter().map(|miss| miss.level(0)).fold(0.0, f64::max);
        doubt
            * if is_among_them {
                sigma.min(OUTLIER * largest)
            } else {
                sigma
            }
    }
}
