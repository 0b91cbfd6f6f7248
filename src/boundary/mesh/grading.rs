//! Where to cut panels: into wavelengths, towards corners, and wherever the residual is large.
//!
//! At a corner that turns through θ the field has a term in r^λ, with λ = π / (π + θ). Panels
//! shrink geometrically towards it, and faster as that term fades and fewer digits of it matter.

use crate::Complex64;
use crate::boundary::geometry::panel::{Joint, Panel};
use crate::boundary::geometry::rule::ORDER;
use std::f64::consts::PI;

/// No panel is cut below this half-length, in the frame. A square root is then resolved to 1e-12.
const SHORTEST: f64 = 1e-21;
/// Ratios of the outer to the inner radius of a panel near a corner.
const RATIOS: [f64; 6] = [16.0, 10.0, 6.0, 4.0, 3.0, 2.0];
/// The residual on such a panel, for a unit term r^λ, is about this times the usual ρ^-16.
const RING_RESIDUAL: f64 = 0.05;
/// The residual at the corner itself is about this times that term at the first node.
const CORNER_RESIDUAL: f64 = 0.5;
/// The first node's distance from the end of its panel, as a fraction of the panel.
const FIRST_NODE: f64 = 0.0053;
/// The most by which neighbours on a smooth stretch differ in length, just over the largest ratio.
const MOST_JUMP: f64 = 20.0;

/// Panels for data of unit size, before more is known: they interpolate waves to `wave_goal`, and
/// leave a residual of about `goal` at corners.
pub(crate) fn initial(
    panels: Vec<Panel>,
    curve_size: impl Fn(usize) -> f64,
    (k, wave_goal): (Complex64, f64),
    goal: f64,
) -> Vec<Panel> {
    let mut graded = Vec::new();
    for panel in panels {
        let mut parts = Vec::new();
        let scale = curve_size(panel.span.curve).min(k.norm().recip());
        let count = wave_parts(&panel, k, wave_goal) as usize;
        let both_ends = panel
            .span
            .joints
            .iter()
            .all(|&joint| joint != Joint::Smooth);
        panel.divide(count.max(if both_ends { 2 } else { 1 }), &mut parts);
        for part in parts {
            match corner(&part) {
                Some((side, power)) => {
                    let term = (PI * power).sin() * (2.0 * part.half_length() / scale).powf(power);
                    grade(part, side, power, term / goal, &mut graded);
                }
                None => graded.push(part),
            }
        }
    }
    graded
}

/// Into how many parts a panel must be cut to hold waves to the error `goal`.
pub(crate) fn wave_parts(panel: &Panel, k: Complex64, goal: f64) -> f64 {
    // Past this phase in half a panel, the Gauss rule fails for targets just off the near ellipse.
    const MOST_PHASE: f64 = 4.0;
    // J0 grows across the near ellipse like exp(2.6 times this), and cancels to that extent.
    const MOST_DECAY: f64 = 2.0;
    // The first Legendre coefficient of exp(i κ x) that a panel drops is κ^16 / 31!!.
    let double_factorial: f64 = (0..ORDER).map(|j| (2 * j + 1) as f64).product();
    let phase = (goal * double_factorial)
        .powf(1.0 / ORDER as f64)
        .min(MOST_PHASE);
    let speeds = panel.slopes_at(&[-0.7, 0.0, 0.7]).map(|slope| slope.norm());
    let speed = speeds.into_iter().fold(0.0, f64::max);
    (speed * (k.norm() / phase).max(k.im / MOST_DECAY))
        .ceil()
        .max(1.0)
}

/// The end of the panel that is a corner, and the corner's power λ.
fn corner(panel: &Panel) -> Option<(usize, f64)> {
    (0..2).find_map(|side| match panel.span.joints[side] {
        Joint::Corner(turn) => Some((side, PI / (PI + turn))),
        _ => None,
    })
}

fn corner_residual(power: f64) -> f64 {
    CORNER_RESIDUAL * FIRST_NODE.powf(power)
}

/// Appends the panel, graded for a term r^`power` that is `excess` times the goal at its far end.
fn grade(mut panel: Panel, side: usize, power: f64, mut excess: f64, graded: &mut Vec<Panel>) {
    let first = graded.len();
    while excess * corner_residual(power) > 1.0 && panel.half_length() > SHORTEST {
        let suffices = |ratio: &f64| {
            let ellipse = (ratio.sqrt() + 1.0) / (ratio.sqrt() - 1.0);
            excess * RING_RESIDUAL < ellipse.powi(ORDER as i32)
        };
        let ratio = RATIOS.into_iter().find(suffices).unwrap_or(2.0);
        let [before, after] = panel.split((2.0 / ratio - 1.0) * if side == 0 { 1.0 } else { -1.0 });
        let (inner, outer) = if side == 0 {
            (before, after)
        } else {
            (after, before)
        };
        graded.push(outer);
        panel = inner;
        excess /= ratio.powf(power);
    }
    graded.push(panel);
    if side == 0 {
        graded[first..].reverse();
    }
}

/// Cuts each panel whose `excess`, its residual over the goal, is more than 1.
pub(crate) fn refined(panels: &[Panel], excess: &[f64]) -> Vec<Panel> {
    // Halving gains 2^16 at best, and far less until the panel is nearly resolved.
    const HALVING_GAIN: f64 = 2e4;
    // Aims this far past the goal at a corner, since another round costs more than another panel.
    const OVERSHOOT: f64 = 4.0;
    let mut parts = Vec::new();
    for (panel, &excess) in panels.iter().zip(excess) {
        let panel = panel.clone();
        if !(excess > 1.0) || panel.half_length() <= SHORTEST {
            parts.push(panel);
        } else if let Some((side, power)) = corner(&panel) {
            let term = OVERSHOOT * excess / corner_residual(power);
            grade(panel, side, power, term, &mut parts);
        } else {
            panel.divide(if excess > HALVING_GAIN { 3 } else { 2 }, &mut parts);
        }
    }
    parts
}

/// Halves the panels that are marked.
pub(crate) fn halved(panels: &[Panel], marked: &[bool]) -> Vec<Panel> {
    let mut parts = Vec::new();
    for (panel, &marked) in panels.iter().zip(marked) {
        panel.clone().divide(if marked { 2 } else { 1 }, &mut parts);
    }
    parts
}

/// Marks the panels that are far longer than a neighbour: what made that one short is felt here.
pub(crate) fn mark_jumps(panels: &[Panel], marked: &mut [bool]) {
    let mut first = 0;
    for curve in panels.chunk_by(|a, b| a.span.curve == b.span.curve) {
        for (after, panel) in curve.iter().enumerate() {
            if panel.span.joints[0] == Joint::Smooth {
                let before = (after + curve.len() - 1) % curve.len();
                let ratio = panel.half_length() / curve[before].half_length();
                marked[first + after] |= ratio > MOST_JUMP;
                marked[first + before] |= ratio * MOST_JUMP < 1.0;
            }
        }
        first += curve.len();
    }
}
