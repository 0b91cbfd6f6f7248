//! Polygons and splines through the caller's points, as panels.
//!
//! A spline is cubic in the length along its chords, which keeps it from looping where the points
//! are unevenly spaced. It is periodic, or has no knot at its second and its last but one point.

use super::outline::Outline;
use super::panel::{Joint, Panel, Span};
use super::point::{Bounds, Point};
use crate::Complex64;
use crate::common::error::{Result, require};
use crate::common::memory;
use std::f64::consts::TAU;

/// The panels of edge number `index`, from its points in the frame. Those within `gap` are one.
pub(crate) fn trace(
    mut points: Vec<Complex64>,
    (closed, smooth): (bool, bool),
    index: usize,
    gap: f64,
) -> Result<(Outline, Vec<Panel>)> {
    points.dedup_by(|a, b| (*a - *b).norm() <= gap);
    while closed && points.len() > 1 && (points[0] - points[points.len() - 1]).norm() <= gap {
        points.pop();
    }
    let least = if closed { 3 } else { 2 };
    require!(
        points.len() >= least,
        "edges[{index}].points has {} distinct points, but needs {least}",
        points.len()
    );
    let size = Bounds::of(points.iter().copied()).size();
    if closed {
        points.push(points[0]);
    }
    let count = points.len() - 1;
    let chords: Vec<_> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let bends = smooth.then(|| second_derivatives(&chords, closed));
    let parameter = |j: usize| match closed {
        true if j == count => TAU,
        true => TAU * j as f64 / count as f64,
        false => (2.0 * j as f64 - count as f64) / count as f64,
    };
    let joint = |j: usize| match smooth && (closed || (0 < j && j < count)) {
        true => Joint::Smooth,
        false => Joint::Corner(1.0),
    };
    let mut panels = memory::reserved("the panels", count)?;
    for j in 0..count {
        let span = Span {
            curve: index,
            base: 0,
            t: [parameter(j), parameter(j + 1)],
            ends: [points[j], points[j + 1]].map(Point::from),
            joints: [joint(j), joint(j + 1)],
        };
        let powers = bends.as_ref().map_or(Vec::new(), |bends| {
            let (square, zero) = (chords[j].norm_sqr(), Complex64::ZERO);
            let (sum, difference) = (bends[j + 1] + bends[j], bends[j + 1] - bends[j]);
            vec![
                zero,
                zero,
                sum * (square / 16.0),
                difference * (square / 48.0),
            ]
        });
        Panel::new(span, powers).straighten(gap, &mut panels);
    }
    // The points are exact, so only the arithmetic on them is uncertain.
    let outline = Outline {
        closed,
        size,
        noise: f64::EPSILON * size,
        undeclared_corner: None,
    };
    Ok((outline, panels))
}

/// The spline's second derivative at the start of each chord, and at the end of the last.
fn second_derivatives(chords: &[Complex64], closed: bool) -> Vec<Complex64> {
    // Each row is twice its neighbours together, so a sweep at least halves the error.
    const SWEEPS: usize = 60;
    let count = chords.len();
    let h: Vec<f64> = chords.iter().map(|chord| chord.norm()).collect();
    let turn =
        |before: usize, after: usize| 6.0 * (chords[after] / h[after] - chords[before] / h[before]);
    let mut bends = vec![Complex64::ZERO; count + 1];
    if closed {
        for _ in 0..SWEEPS {
            for j in 0..count {
                let before = (j + count - 1) % count;
                let others = bends[before] * h[before] + bends[(j + 1) % count] * h[j];
                bends[j] = (turn(before, j) - others) / (2.0 * (h[before] + h[j]));
            }
        }
        bends[count] = bends[0];
    } else if count == 2 {
        bends.fill(turn(0, 1) / (3.0 * (h[0] + h[1])));
    } else if count > 2 {
        // The rows of the inner points, with the two ends put in terms of those.
        let mut rows: Vec<[f64; 3]> = (1..count)
            .map(|j| [h[j - 1], 2.0 * (h[j - 1] + h[j]), h[j]])
            .collect();
        let (first, last) = (h[0] / h[1], h[count - 1] / h[count - 2]);
        rows[0][1] += h[0] * (1.0 + first);
        rows[0][2] -= h[0] * first;
        rows[count - 2][1] += h[count - 1] * (1.0 + last);
        rows[count - 2][0] -= h[count - 1] * last;
        bends[1] = turn(0, 1);
        for j in 2..count {
            let factor = rows[j - 1][0] / rows[j - 2][1];
            rows[j - 1][1] -= factor * rows[j - 2][2];
            bends[j] = turn(j - 1, j) - bends[j - 1] * factor;
        }
        for j in (1..count).rev() {
            bends[j] = (bends[j] - bends[j + 1] * rows[j - 1][2]) / rows[j - 1][1];
        }
        bends[0] = bends[1] + (bends[1] - bends[2]) * first;
        bends[count] = bends[count - 1] + (bends[count - 1] - bends[count - 2]) * last;
    }
    bends
}
