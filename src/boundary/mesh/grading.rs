//! Where to cut panels: into wavelengths, towards corners, and wherever the residual is large.
//!
//! At a vertex the field has a term in r^λ. Panels shrink geometrically towards it, and faster as
//! that term fades and fewer digits of it matter.

use crate::Complex64;
use crate::boundary::geometry::panel::{Joint, Panel};
use crate::boundary::geometry::point::Point;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::geometry::tree::{Disc, Tree};
use std::f64::consts::PI;

/// No panel at a vertex is cut below this half-length, in the frame, so that squares stay normal.
/// A power of 1/8 is then resolved to 1e-12.
const SHORTEST_AT_A_VERTEX: f64 = 1e-100;
/// Nor any other below this fraction of its distance from the ends of its drawn panel.
const SHORTEST: f64 = 1e-19;
/// Ratios of the outer to the inner radius of a panel near a corner.
const RATIOS: [f64; 9] = [16.0, 10.0, 7.0, 5.0, 4.0, 3.4, 2.9, 2.4, 2.0];
/// The residual on such a panel, for a unit term r^λ, is about this times the usual ρ^-16.
const RING_RESIDUAL: f64 = 0.05;
/// The residual at the corner itself is about this times that term at the first node.
const CORNER_RESIDUAL: f64 = 0.5;
/// The first node's distance from the end of its panel, as a fraction of the panel.
const FIRST_NODE: f64 = 0.0053;
/// The most by which neighbours on a smooth stretch differ in length, just over the largest ratio.
const MOST_JUMP: f64 = 20.0;

/// Cuts a panel into `count` parts, or into two if it has a vertex at each end.
pub(crate) fn divide(panel: Panel, count: usize, parts: &mut Vec<Panel>) {
    let is_bare = |joint: &Joint| match *joint {
        Joint::Corner(power) => strength(power) == 0.0,
        _ => false,
    };
    let joints = panel.span.joints;
    let both_ends =
        joints.iter().all(|&joint| joint != Joint::Smooth) && !joints.iter().all(is_bare);
    panel.divide(count.max(if both_ends { 2 } else { 1 }), parts);
}

/// How far a term r^`power` of unit size is from a polynomial.
pub(crate) fn strength(power: f64) -> f64 {
    const WHOLE: f64 = 1e-11;
    Some((PI * power).sin().abs())
        .filter(|&strength| strength > WHOLE)
        .unwrap_or(0.0)
}

/// Grades into the corners, to leave a residual of about `goal` from a field of unit size that
/// varies over the length `scale`.
pub(crate) fn into_corners(
    panels: Vec<Panel>,
    scale: impl Fn(&Panel) -> f64,
    goal: f64,
) -> Vec<Panel> {
    let mut graded = Vec::new();
    for panel in panels {
        match corner(&panel) {
            Some((side, power)) => {
                let (scale, term) = (scale(&panel), strength(power) / goal);
                grade(
                    panel,
                    side,
                    power,
                    &|r| term * (r / scale).powf(power),
                    &mut graded,
                );
            }
            None => graded.push(panel),
        }
    }
    graded
}

/// A place near which the field varies quickly.
pub(crate) struct Feature {
    pub(crate) place: Complex64,
    /// The size of the variation, over the goal.
    pub(crate) excess: f64,
    /// Panels no longer than this, in half, need not shrink for it.
    pub(crate) extent: f64,
}

/// Halves panels until they are short enough for the features near them, or more than `most`.
pub(crate) fn around(mut panels: Vec<Panel>, features: &[Feature], most: usize) -> Vec<Panel> {
    // No feature further than this many half-lengths matters, at any tolerance.
    const REACH: f64 = 3.2;
    let places: Vec<Complex64> = features.iter().map(|feature| feature.place).collect();
    while !features.is_empty() && panels.len() <= most {
        let discs = panels.iter().map(|panel| Disc {
            centre: panel.centre.high,
            radius: REACH * panel.half_length(),
        });
        let mut marked = vec![false; panels.len()];
        Tree::new(discs.collect()).distribute(&places, &mut |index, near| {
            let panel = &panels[index];
            marked[index] = near.iter().map(|&j| &features[j as usize]).any(|feature| {
                let x = Point::from(feature.place).minus(panel.centre) / panel.powers[1];
                let axis = 0.5 * ((x - 1.0).norm() + (x + 1.0).norm());
                let ellipse = axis + (axis * axis - 1.0).max(0.0).sqrt();
                panel.half_length() > feature.extent
                    && !panel.span.ends.contains(&feature.place.into())
                    && feature.excess * RING_RESIDUAL > ellipse.powi(ORDER as i32)
            });
        });
        if !marked.contains(&true) {
            break;
        }
        panels = halved(&panels, &marked);
    }
    panels
}

/// A vertex at which the data jump. No mesh is right at the vertex itself.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Jump {
    pub(crate) place: Point,
    /// The tolerance holds beyond this distance.
    pub(crate) radius: f64,
    /// An error at a distance r is felt at that distance as their ratio to this power.
    pub(crate) power: f64,
    pub(crate) height: f64,
}

impl Jump {
    /// How much an error at this distance from the vertex counts.
    pub(crate) fn weight(&self, distance: f64) -> f64 {
        (distance / self.radius).min(1.0).powf(self.power)
    }

    /// Appends the panel, graded to leave an error of about `goal`.
    pub(crate) fn grade(&self, mut panel: Panel, goal: f64, graded: &mut Vec<Panel>) {
        let distances = panel.span.ends.map(|end| end.minus(self.place).norm());
        let side = usize::from(distances[1] < distances[0]);
        let (inner, outer) = (distances[side], distances[1 - side]);
        let excess = |r: f64| self.height / goal * self.weight(r);
        if inner == 0.0 {
            panel.span.joints[side] = Joint::Corner(self.power);
            grade(
                Panel::new(panel.span, panel.powers),
                side,
                0.0,
                &excess,
                graded,
            );
        } else if outer > 1.01 * inner * ratio_for(excess(outer)) {
            for part in split_ring(&panel, side, outer / inner) {
                self.grade(part, goal, graded);
            }
        } else {
            graded.push(panel);
        }
    }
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
        Joint::Corner(power) => Some((side, power)),
        _ => None,
    })
}

fn corner_residual(power: f64) -> f64 {
    CORNER_RESIDUAL * FIRST_NODE.powf(power)
}

/// The widest ring on which a singular term, `excess` times the goal, is resolved.
fn ratio_for(excess: f64) -> f64 {
    let suffices = |ratio: &f64| {
        let ellipse = (ratio.sqrt() + 1.0) / (ratio.sqrt() - 1.0);
        excess * RING_RESIDUAL < ellipse.powi(ORDER as i32)
    };
    RATIOS.into_iter().find(suffices).unwrap_or(2.0)
}

/// Cuts a panel in two rings of equal ratio, about a vertex beyond the end `side`.
fn split_ring(panel: &Panel, side: usize, ratio: f64) -> [Panel; 2] {
    let x = 2.0 / (ratio.sqrt() + 1.0) - 1.0;
    panel.split(if side == 0 { x } else { -x })
}

/// Appends the panel, graded for a term r^`power` that is `excess(r)` times the goal.
fn grade(
    mut panel: Panel,
    side: usize,
    power: f64,
    excess: &dyn Fn(f64) -> f64,
    graded: &mut Vec<Panel>,
) {
    let first = graded.len();
    while panel.half_length() > SHORTEST_AT_A_VERTEX {
        let excess = excess(2.0 * panel.half_length());
        if !(excess * corner_residual(power) > 1.0) {
            break;
        }
        let x = 2.0 / ratio_for(excess) - 1.0;
        let [before, after] = panel.split(if side == 0 { x } else { -x });
        let (inner, outer) = if side == 0 {
            (before, after)
        } else {
            (after, before)
        };
        graded.push(outer);
        panel = inner;
    }
    graded.push(panel);
    if side == 0 {
        graded[first..].reverse();
    }
}

/// Cuts each panel whose `excess`, its residual over the goal, is more than 1.
pub(crate) fn refined(panels: &[Panel], drawn: &[Panel], excess: &[f64]) -> Vec<Panel> {
    // Halving gains 2^16 at best, and far less until the panel is nearly resolved.
    const HALVING_GAIN: f64 = 2e4;
    // Aims this far past the goal at a corner, since another round costs more than another panel.
    const OVERSHOOT: f64 = 4.0;
    // A panel whose ends are further apart than this, in distance from a vertex, is a ring.
    const RING: f64 = 2.2;
    let mut parts = Vec::new();
    for (panel, &excess) in panels.iter().zip(excess) {
        let (panel, base) = (panel.clone(), &drawn[panel.span.base].span);
        let gaps = [0, 1].map(|end| panel.span.ends[end].minus(base.ends[end]).norm());
        let (side, length) = (usize::from(gaps[1] < gaps[0]), 2.0 * panel.half_length());
        let ratio = 1.0 + length / gaps[side];
        if !(excess > 1.0) || length <= (SHORTEST * gaps[side]).max(SHORTEST_AT_A_VERTEX) {
            parts.push(panel);
        } else if panel
            .span
            .joints
            .iter()
            .all(|&joint| joint != Joint::Smooth)
        {
            panel.divide(2, &mut parts);
        } else if let Some((side, power)) = corner(&panel) {
            // Data that do not suit a corner add terms such as r log r.
            let power = power.min(1.0);
            let term = OVERSHOOT * excess / corner_residual(power);
            grade(
                panel,
                side,
                power,
                &|r| term * (r / length).powf(power),
                &mut parts,
            );
        } else if matches!(base.joints[side], Joint::Corner(_)) && ratio > RING && ratio.is_finite()
        {
            for half in split_ring(&panel, side, ratio) {
                match excess > HALVING_GAIN && ratio > RING * RING {
                    true => parts.extend(split_ring(&half, side, ratio.sqrt())),
                    false => parts.push(half),
                }
            }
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

/// Each pair of panels that follow one another with no vertex between.
pub(crate) fn smooth_joints(panels: &[Panel]) -> impl Iterator<Item = [usize; 2]> {
    let mut end = 0;
    panels
        .chunk_by(|a, b| a.span.curve == b.span.curve)
        .flat_map(move |curve| {
            let (first, count) = (end, curve.len());
            end += count;
            let after = (0..count).filter(|&after| curve[after].span.joints[0] == Joint::Smooth);
            after.map(move |after| [first + (after + count - 1) % count, first + after])
        })
}

/// Marks the panels that are far longer than a neighbour: what made that one short is felt here.
pub(crate) fn mark_jumps(panels: &[Panel], marked: &mut [bool]) {
    for [before, after] in smooth_joints(panels) {
        let ratio = panels[after].half_length() / panels[before].half_length();
        marked[after] |= ratio > MOST_JUMP;
        marked[before] |= ratio * MOST_JUMP < 1.0;
    }
}
