//! Refuses a curve whose logarithmic capacity makes the first-kind equation singular.
//!
//! A method's own matrix cannot tell: it is singular only to within the method's error. So the
//! capacity is found apart, on meshes refined until they settle the matter. The rule is Bialecki
//! and Yan's (1.15), with a chord for the derivative and cosine grading at corners and ends.

use super::contour::{Contour, log_distance, path_length};
use super::dense::{Factors, Matrix};
use crate::Complex64;
use crate::common::error::{Result, fail};
use std::f64::consts::PI;

/// A capacity this near, relatively, is refused: it magnifies a method's error a millionfold.
const NEAREST: f64 = 1e-6;
/// A capacity this far away is accepted, however rough the curve that leaves it in doubt.
const FARTHEST: f64 = 0.02;
/// The error of an estimate over its last change. Undeclared corners make the changes erratic.
const SAFETY: f64 = 4.0;
/// The nodes of the first mesh. Each later one has twice as many.
const FIRST_NODES: f64 = 24.0;
/// The most nodes in a mesh, whose solve takes some hundredths of a second.
const MOST_NODES: usize = 1024;
/// With more smooth pieces than this, three graded meshes do not fit, and corners are ignored.
const MOST_PIECES: usize = 64;
/// A mesh whose polygon is shorter than this share of the curve has stepped over its detail.
const RESOLVED_LENGTH: f64 = 0.9;

/// Refuses a curve of capacity 1.
pub(super) fn refuse_unit_capacity(contour: &mut Contour) -> Result<()> {
    if let Some(doubt) = capacity_matches(contour, 1.0)? {
        fail!(
            Singular,
            "curve has logarithmic capacity 1 (to within {doubt:.0e}), where this equation has no \
             unique solution: rescale by doubling the curve and the points of evaluation, with \
             the same boundary values, or use the automatic solver"
        );
    }
    Ok(())
}

/// The relative doubt within which the capacity is `value`, or `None` if it is not.
pub(super) fn capacity_matches(contour: &mut Contour, value: f64) -> Result<Option<f64>> {
    // The capacity of a connected set lies between a quarter and a half of its diameter.
    let extent = contour.extent;
    let (least, most) = (0.25 * extent.re.max(extent.im), 0.5 * extent.norm());
    if value < least * (1.0 - FARTHEST) || value > most * (1.0 + FARTHEST) {
        return Ok(None);
    }
    let (mut gap, mut change, mut doubt) = (f64::INFINITY, f64::INFINITY, f64::INFINITY);
    for doublings in 0.. {
        let cells = graded_cells(contour, doublings)?;
        if cells.len() > MOST_NODES {
            break;
        }
        let Some((log_capacity, resolved)) = estimate(contour, &cells)? else {
            continue;
        };
        let (last_gap, last_change) = (gap, change);
        gap = log_capacity - value.ln();
        change = (gap - last_gap).abs();
        doubt = NEAREST + SAFETY * change.max(0.25 * last_change);
        if resolved && (gap.abs() > doubt || doubt < 2.0 * NEAREST) {
            break;
        }
    }
    doubt = doubt.min(FARTHEST);
    Ok((gap.abs() <= doubt).then_some(doubt))
}

/// For each node, its parameter between those of the ends of a chord 1 / (2π) of a step long.
fn graded_cells(contour: &Contour, doublings: u32) -> Result<Vec<[f64; 3]>> {
    const HALF_CHORD: f64 = 0.25 / PI;
    let ends = [contour.breaks[0], contour.breaks[contour.breaks.len() - 1]];
    let few = contour.breaks.len() <= MOST_PIECES + 1;
    let breaks = if few { &contour.breaks[..] } else { &ends };
    let periodic = contour.is_periodic()?;
    let grade = |x: f64| {
        if periodic {
            x
        } else {
            (0.5 * PI * x).sin().powi(2)
        }
    };
    let mut cells = Vec::new();
    for piece in breaks.windows(2) {
        let width = piece[1] - piece[0];
        let first = (FIRST_NODES * width / (ends[1] - ends[0])).ceil().max(2.0);
        let count = (first as usize) << doublings;
        cells.extend((0..count).map(|j| {
            [-HALF_CHORD, 0.0, HALF_CHORD]
                .map(|side| piece[0] + width * grade((j as f64 + 0.5 + side) / count as f64))
        }));
    }
    Ok(cells)
}

/// The logarithm of the capacity, and whether the mesh follows the curve. `None` if nodes merge.
fn estimate(contour: &mut Contour, cells: &[[f64; 3]]) -> Result<Option<(f64, bool)>> {
    let n = cells.len();
    let z = contour.points(cells.as_flattened())?;
    let node = |j: usize| z[3 * j + 1];
    // In this unit the capacity is at most a half, so the matrix is far from singular.
    let log_unit = contour.extent.norm().ln();
    let matrix = Matrix::symmetric(
        n,
        |j| log_unit - log_distance(z[3 * j], z[3 * j + 2]),
        |i, j| log_unit - log_distance(node(i), node(j)),
    )?;
    let Some(factors) = Factors::of_real(matrix)? else {
        return Ok(None);
    };
    let charge: Complex64 = factors.solve(&vec![Complex64::ONE; n])?.iter().sum();
    let resolved = path_length(&z) >= RESOLVED_LENGTH * contour.length;
    Ok(Some((log_unit - 1.0 / charge.re, resolved)))
}
