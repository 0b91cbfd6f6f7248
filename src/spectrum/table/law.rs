//! The law by which one part of a table goes on past its last row.
//!
//! Each family of laws is a series, fitted by least squares to the last 5, 7, 10, ... rows. A fit's
//! doubt is what its next two terms would change, its standard error, and its miss at the last row.
//! The least doubt wins.

use super::rows::Column;
use super::series::{End, Family, HORIZON, LEAST_SIGNAL, Series};
use crate::Complex64;
use std::f64::consts::PI;

/// The most rows in a fit. Longer runs are thinned to this.
const MOST_ROWS: usize = 512;
/// A law whose logarithm is more doubtful than this there is no law.
const MOST_DOUBT: f64 = 1.0;
/// The same for rows that ripple: a law sees only their last slope, so it must fit all but exactly.
const MOST_DOUBT_IN_RIPPLES: f64 = 1e-5;
/// A fit of another family with up to this many times the doubt adds its disagreement to it.
const NEARLY_AS_GOOD: f64 = 8.0;

pub(super) enum Law {
    /// The best fit, and any of another family that is nearly as good.
    Fitted(Box<Series>, Option<Box<Series>>),
    /// f has sunk into its noise, and is continued by zero. It may really be as large as `level`.
    Faint { level: f64, end: End },
}

impl Law {
    /// The value at s = ln(x / last x), and how far off it may be.
    pub(super) fn at(&self, s: f64) -> [f64; 2] {
        match self {
            Self::Faint {
                level,
                end: End::Zero,
            } => [0.0, *level],
            // Nothing is known of how it falls, so it gets a slow fall that still has an integral.
            Self::Faint { level, .. } => [0.0, level * (-1.5 * s).exp()],
            Self::Fitted(series, rival) => {
                let [value, doubt] = series.value_at(s);
                let other = rival.as_ref().map_or(value, |rival| rival.value_at(s)[0]);
                [value, doubt + (other - value).abs()]
            }
        }
    }

    /// `row` gives the index and the s of each of `count` rows, from the last inward.
    /// `peak` is the largest |f| in the table.
    pub(super) fn find(
        end: End,
        column: &Column,
        peak: f64,
        (count, row): (usize, impl Fn(usize) -> (usize, f64)),
    ) -> Option<Self> {
        let point = |rank: usize| {
            let (j, s) = row(rank);
            let rounding = (2.0 * f64::EPSILON * column.y[j].abs()).max(f64::MIN_POSITIVE);
            [s, column.y[j], column.sigma[j].max(rounding)]
        };
        let recent = (0..count)
            .map(point)
            .take_while(|point| point[0].abs() <= HORIZON);
        let most_doubt = if ripples(recent) {
            MOST_DOUBT_IN_RIPPLES
        } else {
            MOST_DOUBT
        };
        let mut ranked =
            best_fits(Family::towards(end), end, most_doubt, (count, point)).into_iter();
        let Some((doubt, series)) = ranked.next() else {
            let ringing = (end == End::Infinity)
                .then(|| ringing(count, point))
                .flatten();
            let ringing = ringing.map(|series| Self::Fitted(Box::new(series), None));
            return ringing
                .or_else(|| Self::faint(end, peak, (0..count.min(5)).map(point).collect()));
        };
        let rival = ranked
            .next()
            .filter(|rival| rival.0 <= NEARLY_AS_GOOD * doubt);
        Some(Self::Fitted(
            Box::new(series),
            rival.map(|rival| Box::new(rival.1)),
        ))
    }

    /// The law of last rows that are lost in their noise, or are nothing beside the peak.
    fn faint(end: End, peak: f64, points: Vec<[f64; 3]>) -> Option<Self> {
        /// Beside the peak, this much may be noise, and this much is nothing even if it is not.
        const SHARES: [f64; 2] = [0.2, 1e-7];
        let largest = points
            .iter()
            .map(|point| point[1].abs())
            .fold(0.0, f64::max);
        let is_noise = |point: &[f64; 3]| point[1].abs() <= 2.0 * LEAST_SIGNAL * point[2];
        let is_quiet = points.len() >= 4 && points.iter().take(2).all(is_noise);
        let share = SHARES[usize::from(!is_quiet)];
        (largest <= share * peak).then_some(Self::Faint {
            level: largest,
            end,
        })
    }
}

/// The least doubtful fit of each family, over ever longer runs of `count` rows, and its doubt. The best is first.
fn best_fits(
    families: &[Family],
    end: End,
    most_doubt: f64,
    (count, point): (usize, impl Fn(usize) -> [f64; 3]),
) -> Vec<(f64, Series)> {
    let (mut best, mut length): (Vec<Option<(f64, Series)>>, usize) =
        (vec![None; families.len()], 5);
    while length <= count {
        let points = thinned(length, &point);
        for (&family, best) in families.iter().zip(&mut best) {
            for series in Series::fit(family, end, &points) {
                let doubt = series.relative_doubt(&points);
                if doubt < best.as_ref().map_or(most_doubt, |best| best.0) {
                    *best = Some((doubt, series));
                }
            }
        }
        length = if length == count {
            count + 1
        } else {
            count.min(length * 3 / 2)
        };
    }
    let mut ranked: Vec<_> = best.into_iter().flatten().collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    ranked
}

/// Whether the phase of f goes on turning with ln x, as that of a complex power does. Each part then
/// changes sign for ever, which no law of one part does. `point` gives s, the phase and its standard error.
pub(super) fn winds(end: End, count: usize, point: impl Fn(usize) -> [f64; 3]) -> bool {
    /// A phase that settles has done so by this s.
    const FAR: f64 = 4.0 * HORIZON;
    /// The turn from there to twice as far must be this many times its doubt, and this many radians.
    const CLEARLY: f64 = 4.0;
    const LEAST_TURN: f64 = 0.1;
    // A power's logarithm is linear in s, so the phase is fitted as one.
    let as_power = |rank: usize| {
        let [s, phase, sigma] = point(rank);
        [s, phase.exp(), sigma * phase.exp()]
    };
    let far = if end == End::Zero { -FAR } else { FAR };
    let fits = best_fits(&[Family::Power(1.0)], end, MOST_DOUBT, (count, as_power));
    fits.first().is_some_and(|(_, series)| {
        let ([near, _], [farther, doubt]) = (series.value_at(far), series.value_at(2.0 * far));
        (farther / near).ln().abs() > (CLEARLY * (doubt / farther).ln_1p()).max(LEAST_TURN)
    })
}

/// A damped wave through the last rows, if that is what they are. `point` gives s, f and its standard error.
fn ringing(count: usize, point: impl Fn(usize) -> [f64; 3]) -> Option<Series> {
    /// The fewest and the most whole arches that are fitted.
    const ARCHES: [usize; 2] = [2, 24];
    /// A wave that turns by more radians than this as it falls by e would need too many cells.
    const MOST_RADIANS: f64 = 300.0;
    const NEWTON_STEPS: usize = 8;
    // Where each arch starts, from the last inward, and its height.
    let (mut arches, mut length): (Vec<[f64; 2]>, usize) = (Vec::new(), 0);
    while length < count && arches.len() < ARCHES[1] + 2 {
        let [s, y, sigma] = point(length);
        match arches.last_mut() {
            _ if y.abs() < LEAST_SIGNAL * sigma => {}
            Some([_, height]) if (*height > 0.0) == (y > 0.0) => {
                *height = y.abs().max(height.abs()).copysign(y)
            }
            _ => arches.push([s.exp_m1(), y]),
        }
        length += 1;
    }
    let whole = arches
        .len()
        .checked_sub(2)
        .filter(|&whole| whole >= ARCHES[0])?;
    let frequency = PI * whole as f64 / (arches[1][0] - arches[whole + 1][0]);
    let decay = (arches[1][1] / arches[whole][1]).abs().ln() / (arches[1][0] - arches[whole][0]);
    let (points, mut rate) = (thinned(length, point), Complex64::new(decay, frequency));
    let fit = |rate| {
        Series::fit(Family::Ringing(rate), End::Infinity, &points)
            .into_iter()
            .next()
    };
    for _ in 0..NEWTON_STEPS {
        let [amplitude, drift] = fit(rate)?.amplitudes();
        rate += drift.fdiv(amplitude);
    }
    let is_damped = -rate.re * MOST_RADIANS > rate.im.abs();
    fit(rate).filter(|series| is_damped && series.relative_doubt(&points) < MOST_DOUBT)
}

/// The last `length` rows, or an even choice of them if they are many.
fn thinned(length: usize, point: impl Fn(usize) -> [f64; 3]) -> Vec<[f64; 3]> {
    let taken = length.min(MOST_ROWS);
    (0..taken)
        .map(|k| point(k * (length - 1) / (taken - 1)))
        .collect()
}

/// Whether |f| keeps rising and falling to the end. `points` hold s, f and its standard error.
fn ripples(points: impl Iterator<Item = [f64; 3]>) -> bool {
    /// A turn is a swing of this many standard errors, which the noise of a million rows does not reach.
    const SWING: f64 = 12.0;
    let (mut turns, mut extreme, mut direction) = (Vec::new(), None, 0.0);
    for [s, y, sigma] in points {
        let [at, size, its_sigma] = *extreme.get_or_insert([s, y.abs(), sigma]);
        let change = y.abs() - size;
        let is_swing = change.abs() > SWING * sigma.max(its_sigma);
        if is_swing && change * direction < 0.0 {
            turns.push(at.abs());
        }
        if is_swing || change * direction > 0.0 {
            (extreme, direction) = (Some([s, y.abs(), sigma]), change.signum());
        }
        if let [first, _, _, fourth] = turns[..] {
            return first < fourth - first;
        }
    }
    false
}
