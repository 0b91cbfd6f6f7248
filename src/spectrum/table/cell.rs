//! The polynomial between two neighbouring rows.
//!
//! It always passes through both. Its other rows, its variable and its order are those with the
//! least sum of two costs: the terms that it leaves out, and the noise that it adds to the rows' own.

use super::axes::{Axes, Axis, Lagrange, MOST_ROWS, PerRow, dot, spread};
use super::rows::Column;
use crate::spectrum::uneven::{Powers, TERMS};
use std::ops::Range;

/// Errors cover this many standard errors of noise.
pub(super) const COVERAGE: f64 = 3.0;
/// The least distances between a stencil's rows that are tried, in widths of the cell. The first
/// cannot amplify noise much; the last suits exact rows on both sides of a gap.
const SPACINGS: [f64; 4] = [0.45, 0.12, 0.02, 0.0];
/// A stencil takes rows from each side in turn, unless one is this many times as far as the other.
const LOPSIDED: f64 = 4.0;
/// A term under this many of its standard errors is noise. Of a million, some tens pass by chance.
const SIGNIFICANT: f64 = 4.0;
/// Noise up to this many times that of the cell's own rows is not held against an order.
const FREE_GAIN: f64 = 1.1;
/// The first two terms left out, times this, cover a series that falls fast.
const PER_TERM: f64 = 2.0;
/// A jump or a kink in the cell makes the other rows miss one of its own. Two such misses, times
/// this, cover what it costs.
const PER_MISS: f64 = 0.8;
/// There, each pair of misses is over this share of the one before. Where they fall faster, they
/// count for less by this power of the difference.
const SLOW_FALL: f64 = 0.85;
const FAST_FALL_POWER: i32 = 6;
/// At a kink near an end, some later misses are over this share of the first.
const STALLED: f64 = 0.3;
const LATER_ROWS: Range<usize> = 6..11;
/// A miss whose noise is over this many times the rows' own could hide a break.
const MOST_MISS_NOISE: f64 = 5.0;

#[derive(Clone, Copy, PartialEq)]
enum Sides {
    Both,
    Below,
    Above,
}

/// Rows in the order in which they join, and where they lie if the cell runs from 0 to 1.
#[derive(Clone, Copy)]
struct Stencil {
    rows: [usize; MOST_ROWS],
    nodes: PerRow,
    len: usize,
    sides: Sides,
    is_logarithmic: bool,
    /// Whether it passed over any row as too close to another.
    is_thinned: bool,
}

/// One number for each row of a stencil, and zeros after them.
type ByRow = [f64; MOST_ROWS + 3];

/// What each row does at the middle of the cell, as it joins.
#[derive(Default)]
struct Series {
    /// The standard error of the polynomial so far.
    noise: ByRow,
    /// The row's term, if it stands out of the noise, and the most that it may be.
    clear: ByRow,
    possible: ByRow,
    /// How far the others then miss one of the cell's own rows, and the most that they may.
    miss: ByRow,
    possible_miss: ByRow,
}

#[derive(Clone, Copy)]
struct Choice {
    stencil: Stencil,
    order: usize,
    cost: f64,
    error: f64,
    sigma: f64,
    is_rough: bool,
}

/// A polynomial in Newton's form, in a variable that runs from 0 to 1 over the cell.
pub(super) struct Newton {
    nodes: Powers,
    terms: Powers,
    order: usize,
}

pub(super) struct Fit {
    pub(super) polynomial: Newton,
    /// Whether its variable is linear in ln |x|, and not in x.
    pub(super) is_logarithmic: bool,
    /// Its mean distance from f, noise aside, and the standard error of its values.
    pub(super) error: f64,
    pub(super) sigma: f64,
}

impl Newton {
    fn through(nodes: Powers, mut terms: Powers, order: usize) -> Self {
        for step in 1..order {
            for k in (step..order).rev() {
                terms[k] = (terms[k] - terms[k - 1]) / (nodes[k] - nodes[k - step]);
            }
        }
        Self {
            nodes,
            terms,
            order,
        }
    }

    /// The polynomial that agrees with `f` at Chebyshev's points, 0 and 1 among them.
    pub(super) fn resembling(f: impl Fn(f64) -> f64) -> Self {
        let angle = std::f64::consts::FRAC_PI_2 / (TERMS - 1) as f64;
        let nodes = std::array::from_fn(|k| (angle * k as f64).sin().powi(2));
        Self::through(nodes, nodes.map(f), TERMS)
    }

    pub(super) fn at(&self, u: f64) -> f64 {
        (0..self.order).rfold(0.0, |sum, k| sum * (u - self.nodes[k]) + self.terms[k])
    }

    pub(super) fn powers(&self) -> Powers {
        let mut powers = [0.0; TERMS];
        powers[..self.order].copy_from_slice(&self.terms[..self.order]);
        for rank in (0..self.order - 1).rev() {
            for k in rank..self.order - 1 {
                powers[k] -= self.nodes[rank] * powers[k + 1];
            }
        }
        powers
    }
}

impl Stencil {
    fn new(axis: &Axis, cell: usize, spacing: f64, sides: Sides) -> Self {
        let (at, origin) = (axis.at, axis.at[cell]);
        let (width, middle) = (at[cell + 1] - origin, origin.midpoint(at[cell + 1]));
        let mut stencil = Self {
            rows: [cell; MOST_ROWS],
            nodes: [0.0; MOST_ROWS],
            len: 2,
            sides,
            is_logarithmic: axis.is_logarithmic,
            is_thinned: false,
        };
        (stencil.rows[1], stencil.nodes[1]) = (cell + 1, 1.0);
        let gap = spacing * width;
        let next_below = |row: usize| {
            let (rest, is_clear) = (&at[axis.rows.start..row], |&v: &f64| at[row] - v > gap);
            match is_clear(rest.last()?) {
                true => Some(row - 1),
                false => Some(axis.rows.start + rest.partition_point(is_clear).checked_sub(1)?),
            }
        };
        let next_above = |row: usize| {
            let (rest, is_close) = (&at[row + 1..axis.rows.end], |&v: &f64| v - at[row] <= gap);
            match is_close(rest.first()?) {
                true => {
                    Some(row + 1 + rest.partition_point(is_close)).filter(|&j| j < axis.rows.end)
                }
                false => Some(row + 1),
            }
        };
        let mut below = next_below(cell).filter(|_| sides != Sides::Above);
        let mut above = next_above(cell + 1).filter(|_| sides != Sides::Below);
        let (mut lowest, mut highest, mut went_below) = (cell, cell + 1, false);
        while stencil.len < MOST_ROWS {
            let distance =
                |row: Option<usize>| row.map_or(f64::INFINITY, |j| (at[j] - middle).abs());
            went_below = match went_below {
                true => distance(below) < distance(above) / LOPSIDED,
                false => distance(below) / LOPSIDED <= distance(above),
            };
            let Some(row) = (if went_below { below } else { above }) else {
                break;
            };
            match went_below {
                true => (lowest, below) = (row, next_below(row)),
                false => (highest, above) = (row, next_above(row)),
            }
            (stencil.rows[stencil.len], stencil.nodes[stencil.len]) =
                (row, (at[row] - origin) / width);
            stencil.len += 1;
        }
        stencil.is_thinned = highest - lowest + 1 > stencil.len
            || (below.is_none() && sides != Sides::Above && lowest > axis.rows.start)
            || (above.is_none() && sides != Sides::Below && highest + 1 < axis.rows.end);
        stencil
    }

    /// For each order, what a jump or a kink would cost, as far as the misses look like one.
    fn costs_of_a_break(&self, series: &Series) -> [f64; TERMS + 1] {
        let pair = |terms: &ByRow, k: usize| terms[k] + terms[k + 1];
        let is_one_sided = (self.nodes[2] < 0.0) == (self.nodes[3] < 0.0);
        // Near an end, the misses of a smooth f may fall slowly, and those at a kink may pass through
        // zero. So there it counts how far the later ones have come down from the first.
        let below = self.nodes.iter().filter(|&&node| node < 0.0).count();
        let largest = |rows: Range<usize>| {
            rows.filter(|&k| series.clear[k] > 0.0)
                .map(|k| series.miss[k])
                .fold(0.0, f64::max)
        };
        let to_the_end = below.min(self.len - 2 - below);
        let is_near_an_end = to_the_end < 3;
        let stall = largest(LATER_ROWS) / (STALLED * largest(2..4).max(series.miss[2]));
        // With rows on both sides, the misses at a kink fall as the square of the order.
        let fading = |order: usize| {
            if is_one_sided {
                1.0
            } else {
                0.5 * order as f64
            }
        };
        let (mut costs, mut roughness) = ([0.0; TERMS + 1], 0.0);
        for order in 2..=TERMS.min(self.len) {
            if order + 4 > self.len || self.sides != Sides::Both {
                roughness = 1.0;
            } else if pair(&series.clear, order) > 0.0 {
                // Otherwise the misses have sunk into the noise, and keep the look that they last had.
                let fall = pair(&series.miss, order + 2) / pair(&series.miss, order);
                let fall = fall * (fading(order + 2) / fading(order)).powi(2);
                roughness = (fall / SLOW_FALL).min(1.0).powi(FAST_FALL_POWER);
                if is_near_an_end && series.clear[LATER_ROWS.start] > 0.0 {
                    // Rows on the short side make the misses at a kink come down too.
                    roughness *=
                        stall
                            .min(1.0)
                            .powi(if to_the_end == 0 { FAST_FALL_POWER } else { 1 });
                }
            }
            let misses = pair(&series.possible_miss, order.min(self.len - 1));
            costs[order] = PER_MISS * fading(order) * roughness * misses;
            if is_near_an_end && stall > 1.0 {
                let about = pair(&series.miss, order.max(4) - 2).max(pair(&series.miss, order + 2));
                costs[order] = costs[order].max(PER_MISS * misses.max(about));
            }
        }
        costs
    }

    /// The best order on these rows, judged at the middle of the cell.
    fn judge(self, column: &Column) -> Choice {
        let (cell, len) = (self.rows[0], self.len);
        let (mut rises, mut sigma) = ([0.0; MOST_ROWS], [0.0; MOST_ROWS]);
        for (k, &row) in self.rows[..len].iter().enumerate() {
            rises[k] = column.y[row] - column.y[cell];
            sigma[k] = column.sigma[row].max(f64::EPSILON * column.y[row].abs());
        }
        let own = sigma[0].max(sigma[1]);
        // Squares of the standard errors themselves could overflow or vanish.
        let unit = sigma.into_iter().fold(f64::MIN_POSITIVE, f64::max);
        sigma = sigma.map(|sigma| sigma * (1.0 / unit));
        let mask = if column.is_noise[cell] {
            SIGNIFICANT
        } else {
            0.0
        };

        let mut series = Series::default();
        let mut lagrange = Lagrange::new();
        lagrange.join(-0.5);
        for k in 1..len {
            let before = lagrange.weights;
            lagrange.join(self.nodes[k] - 0.5);
            let change = std::array::from_fn(|j| lagrange.weights[j] - before[j]);
            let (term, doubt) = (dot(&change, &rises).abs(), unit * spread(&change, &sigma));
            let lever = change[0]
                .abs()
                .min(change[1].abs())
                .max(f64::EPSILON)
                .recip();
            let clear = if term <= mask * doubt { 0.0 } else { term };
            // Noise that is larger than the rows' own could hide a term that matters.
            let possible = |most_doubt: f64| {
                if doubt <= most_doubt {
                    clear
                } else {
                    term + doubt
                }
            };
            series.noise[k] = unit * spread(&lagrange.weights, &sigma);
            (series.clear[k], series.possible[k]) = (clear, possible(own));
            series.miss[k] = lever * term;
            series.possible_miss[k] = lever * possible(MOST_MISS_NOISE * own / lever);
        }
        let at_a_break = self.costs_of_a_break(&series);
        let Series {
            noise,
            clear,
            possible,
            ..
        } = series;
        let with_order = |order: usize| {
            // With no rows left to check it, the last term stands for the next.
            let first = order.min(len - 1);
            let missed = possible[first] + possible[first + 1];
            let later = clear[first + 2] + clear[first + 3];
            let at_a_break = at_a_break[order];
            let error = PER_TERM * missed.max(later) + at_a_break;
            let sigma = noise[order - 1].max(own / FREE_GAIN) * FREE_GAIN;
            let cost = error + COVERAGE * (noise[order - 1] - FREE_GAIN * own).max(0.0);
            Choice {
                stencil: self,
                order,
                // Terms that overflow leave NaN.
                cost: cost.min(f64::INFINITY),
                error: error.min(f64::INFINITY),
                sigma,
                is_rough: at_a_break > PER_TERM * missed
                    || later > missed
                    || order + 4 < len.min(TERMS),
            }
        };
        // Of equal costs the highest order wins, since a bias too small to see adds up over the cells.
        let highest = if len > 4 { TERMS.min(len - 1) } else { len };
        let costs = (2..=highest)
            .rev()
            .map(|order| (order, with_order(order).cost));
        let best = costs.reduce(|best, next| if next.1 < best.1 { next } else { best });
        with_order(
            best.filter(|best| best.1.is_finite())
                .map_or(2, |best| best.0),
        )
    }
}

/// The polynomial from row `cell` to the next.
pub(super) fn fit(axes: &Axes, column: &Column, cell: usize) -> Fit {
    let mut best: Option<Choice> = None;
    for sides in [Sides::Both, Sides::Below, Sides::Above] {
        // Rows from one side alone can stay clear of a jump or a kink nearby.
        if best.is_some_and(|best| !best.is_rough || best.cost == 0.0) {
            break;
        }
        for axis in axes.between(cell, cell + 1) {
            for spacing in SPACINGS {
                let stencil = Stencil::new(&axis, cell, spacing, sides);
                // A stencil that chose to have too few rows cannot check itself.
                let is_checked = stencil.len >= 6
                    || (sides == Sides::Both && stencil.len >= 4)
                    || stencil.len == column.y.len()
                    || (best.is_none() && (spacing == 0.0 || !stencil.is_thinned));
                if is_checked {
                    let mut choice = stencil.judge(column);
                    choice.is_rough |= sides == Sides::Below;
                    let rank = |choice: &Choice| (choice.cost, TERMS - choice.order);
                    if best.is_none_or(|best| rank(&choice) < rank(&best)) {
                        best = Some(choice);
                    }
                }
                if !stencil.is_thinned || best.is_some_and(|best| best.cost == 0.0) {
                    break;
                }
            }
        }
    }
    let best = best.expect("the plain axis always gives a stencil");
    let Stencil { rows, nodes, .. } = best.stencil;
    Fit {
        polynomial: Newton::through(
            std::array::from_fn(|k| nodes[k]),
            std::array::from_fn(|k| column.y[rows[k]]),
            best.order,
        ),
        is_logarithmic: best.stencil.is_logarithmic,
        error: best.error,
        sigma: best.sigma,
    }
}
