//! The errors of all the cells together, at any frequency.
//!
//! A cell's error counts in full until the kernel turns across it. Then it falls as 1/ω, since it
//! may hold a jump; an extension's is smooth, and falls as 1/ω². Noise adds in squares.

use super::mesh::Doubt;
use std::ops::Range;

/// The radians across a cell from which each kind falls: error, an extension's error, and noise.
/// An extension's cells are a quarter of the length over which it changes.
const FALLS_FROM: [f64; 3] = [std::f64::consts::TAU, 0.7, 3.0];

/// The cells whose widths have one binary exponent, or all such classes on one side of a width.
#[derive(Clone, Copy, Default)]
struct Class {
    /// Each kind in full, and each as it falls, at ω = 1 / the least width of the class.
    full: [f64; 3],
    falling: [f64; 3],
}

pub(super) struct ErrorModel {
    /// The exponent of the first class.
    lowest: i32,
    /// `full` sums the classes before this one, and `falling` this one and those after.
    totals: Vec<Class>,
    /// Noise is squared in this unit.
    unit: f64,
}

const POWERS: [i32; 3] = [1, 2, 2];

impl ErrorModel {
    /// `measured` are the cells between the rows.
    pub(super) fn new(x: &[f64], doubts: &[Doubt], measured: Range<usize>) -> Self {
        let classes = || x.windows(2).map(|ends| libm::frexp(ends[1] - ends[0]));
        let lowest = classes().map(|class| class.1).min().unwrap_or(0);
        let count = (classes().map(|class| class.1).max().unwrap_or(0) - lowest + 1) as usize;
        let unit = doubts
            .iter()
            .map(|doubt| doubt.noise)
            .fold(f64::MIN_POSITIVE, f64::max);
        let mut own = vec![Class::default(); count];
        for (cell, ((fraction, exponent), doubt)) in classes().zip(doubts).enumerate() {
            let class = &mut own[(exponent - lowest) as usize];
            let kind = usize::from(!measured.contains(&cell));
            for (kind, size) in [(kind, doubt.error), (2, (doubt.noise / unit).powi(2))] {
                class.full[kind] += size;
                class.falling[kind] += size * (0.5 / fraction).powi(POWERS[kind]);
            }
        }
        let mut totals = vec![Class::default(); count + 1];
        for kind in 0..3 {
            for (up, down) in (0..count).zip((0..count).rev()) {
                totals[up + 1].full[kind] = totals[up].full[kind] + own[up].full[kind];
                let wider = totals[down + 1].falling[kind] * 0.5_f64.powi(POWERS[kind]);
                totals[down].falling[kind] = own[down].falling[kind] + wider;
            }
        }
        Self {
            lowest,
            totals,
            unit,
        }
    }

    pub(super) fn bound(&self, omega: f64) -> f64 {
        let [error, extension, noise] = std::array::from_fn(|kind| {
            let width = (FALLS_FROM[kind] / omega.abs()).min(f64::MAX);
            // The first class whose cells are all wider than that.
            let first =
                (libm::frexp(width).1 + 1 - self.lowest).clamp(0, self.totals.len() as i32 - 1);
            let fall = libm::ldexp(width, 1 - first - self.lowest).min(1.0);
            let class = &self.totals[first as usize];
            class.full[kind] + class.falling[kind] * fall.powi(POWERS[kind])
        });
        // Cells that overflowed leave NaN, which `min` replaces.
        (error + extension + self.unit * noise.sqrt()).min(f64::INFINITY)
    }
}
