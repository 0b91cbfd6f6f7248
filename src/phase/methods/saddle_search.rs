//! The search of the range for saddle points that the caller of steepest descent has left out.

use super::descent_map::Phase;
use crate::Complex64;
use crate::common::error::{Result, require};
use crate::common::{check, function::complex_values};
use crate::numerics::polynomials::interval::Interval;

const MAX_SADDLES: usize = 1024;

/// The range is searched in this many cells.
const SEARCH_POINTS: usize = 128;

/// An imaginary part under this share of its scale is rounding.
const REAL: f64 = 1e-6;

/// A dip in |g′| is followed to its bottom if that is under this many times its second difference.
const SHARP_DIP: f64 = 64.0;

/// A complex saddle may be left out if exp(iωg) has fallen there by this many e-foldings, to 1%.
const NEGLIGIBLE_DECAY: f64 = 4.6;

/// Refuses real saddles outside the range, and a list that leaves out a saddle on or near it.
pub(super) fn check_saddles(
    phase: &mut Phase,
    range: Interval,
    saddles: &[Complex64],
) -> Result<()> {
    check::count("the length of saddles", saddles.len(), 0, MAX_SADDLES)?;
    check::all_finite("saddles", saddles)?;
    let is_inside = |z: &Complex64| range.a < z.re && z.re < range.b;
    require!(
        saddles.iter().all(|z| z.im != 0.0 || is_inside(z)),
        "real saddles must lie between a and b"
    );
    let point = |j: usize| range.at(2.0 * j as f64 / SEARCH_POINTS as f64 - 1.0).into();
    let slopes = complex_values(
        "dg",
        phase.dg,
        &(0..=SEARCH_POINTS).map(point).collect::<Vec<_>>(),
    )?;
    let largest = slopes
        .iter()
        .fold(0.0, |most, slope| slope.norm().max(most));
    require!(
        slopes.iter().all(|slope| slope.im.abs() <= REAL * largest),
        "dg must be real between a and b"
    );
    let slopes: Vec<f64> = slopes.iter().map(|slope| slope.re).collect();
    let cell = 2.0 * range.half_width() / SEARCH_POINTS as f64;
    let mut signs = slopes.clone();
    signs.retain(|&slope| slope != 0.0);
    let turns = signs
        .windows(2)
        .filter(|s| (s[0] < 0.0) != (s[1] < 0.0))
        .count();
    let is_real = |z: &&Complex64| is_inside(z) && z.im.abs() <= REAL * cell;
    let listed = saddles.iter().filter(is_real).count();
    require!(
        turns <= listed,
        "g has at least {turns} stationary points between a and b, but saddles holds {listed}"
    );

    // Where |g′| dips and keeps its sign, two saddles are close: real, double or conjugate.
    for (j, three) in slopes.windows(3).enumerate() {
        let sign = (three[0] + three[2]).signum();
        let [left, middle, right] = [0, 1, 2].map(|k| sign * three[k]);
        if !(0.0 <= middle && middle < left && middle <= right) {
            continue;
        }
        let mut x = range.a + cell * (j + 1) as f64;
        let bend = 0.5 * (left - 2.0 * middle + right);
        let mut least = middle;
        if middle < SHARP_DIP * bend {
            (x, least) = bottom(phase, sign, (x, middle), cell)?;
        }
        // g′ ≈ least + bend ((z − x) / cell)² has its zeros this far from x.
        let distance = cell * (least.abs() / bend).sqrt();
        let decay = phase.omega * (2.0 / 3.0) * least * distance;
        let is_near = |z: &Complex64| (z - x).norm() <= 2.0 * (distance + cell);
        let needed = if least < 0.0 { 2 } else { 1 };
        require!(
            decay >= NEGLIGIBLE_DECAY || saddles.iter().filter(|z| is_near(z)).count() >= needed,
            "g has a double saddle or a close pair within about {:.1e} of x = {x:?}, which saddles \
             leaves out: list both for the uniform rule",
            distance.max(f64::EPSILON * x.abs())
        );
    }
    Ok(())
}

/// The place and the value of the least `sign` g′ within `reach` of a first guess.
fn bottom(
    phase: &mut Phase,
    sign: f64,
    mut best: (f64, f64),
    mut reach: f64,
) -> Result<(f64, f64)> {
    // The place is then right to 1e-9 of a cell, and the value to rounding.
    const HALVINGS: usize = 30;
    for _ in 0..HALVINGS {
        reach *= 0.5;
        let x = [best.0 - reach, best.0 + reach];
        for (x, slope) in x
            .into_iter()
            .zip(complex_values("dg", phase.dg, &x.map(Into::into))?)
        {
            if sign * slope.re < best.1 {
                best = (x, sign * slope.re);
            }
        }
    }
    Ok(best)
}
