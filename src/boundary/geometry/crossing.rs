//! Refuses curves that cross or touch.
//!
//! A tree pairs the panels that are close. Each lies within a known distance of its chord, and a
//! pair is halved until the chords are farther apart than that, or the panels meet within noise.

use super::outline::Outline;
use super::panel::{Joint, Panel};
use super::point::Frame;
use super::tree::{Disc, Tree};
use crate::Complex64;
use crate::common::error::{Result, fail};

/// Curves closer than this many times their noise touch.
const TOUCH_NOISE: f64 = 8.0;
/// Points this close along their curve, relative to its size, may touch: so do the sides of a cusp.
const SAME_PLACE: f64 = 1e-5;
/// The most halvings for one pair of panels. Only curves that run together for a long way, under
/// 1e-10 of their size apart, need more.
const MOST_HALVINGS: usize = 1 << 18;

/// The parameters at which two panels meet, and the place.
type Contact = ([f64; 2], Complex64);

pub(crate) fn check(panels: &[Panel], outlines: &[Outline], frame: Frame) -> Result<()> {
    let discs = panels.iter().map(|panel| Disc {
        centre: panel.centre.high,
        radius: panel.reach + TOUCH_NOISE * outlines[panel.span.curve].noise,
    });
    let tree = Tree::new(discs.collect());
    let mut first = 0;
    for own in panels.chunk_by(|a, b| a.span.curve == b.span.curve) {
        let curve = own[0].span.curve;
        let outline = &outlines[curve];
        let mut along = vec![0.0];
        for panel in own {
            along.push(along[along.len() - 1] + 2.0 * panel.half_length());
        }
        for (i, panel) in own.iter().enumerate() {
            for index in tree.neighbours(first + i) {
                if index < first + i {
                    continue;
                }
                let (other, j) = (&panels[index], index - first);
                let gap = TOUCH_NOISE * outline.noise.max(outlines[other.span.curve].noise);
                let mut between = [f64::INFINITY; 2];
                if j < own.len() {
                    between[0] = along[j] - along[i + 1];
                    if outline.closed {
                        between[1] = along[i] + (along[own.len()] - along[j + 1]);
                    }
                }
                let least = SAME_PLACE * outline.size;
                let found = if between[0] < least {
                    consecutive_contact(panel, other, least, gap)
                } else if between[1] < least {
                    consecutive_contact(other, panel, least, gap).map(|([a, b], z)| ([b, a], z))
                } else {
                    contact(panel, other, gap)
                };
                if let Some(([t, s], z)) = found {
                    let z = frame.outward(z.into());
                    let whom = match other.span.curve {
                        index if index == curve => "itself".into(),
                        index => format!("curves[{index}]"),
                    };
                    fail!(
                        InvalidArgument,
                        "curves[{curve}] crosses or touches {whom} near ({:.6e}, {:.6e}), at t = {t:.6} and t = {s:.6}",
                        z.re,
                        z.im
                    );
                }
            }
        }
        first += own.len();
    }
    Ok(())
}

/// For a panel that ends about where the next starts: leaves out `least` of each, at that place.
fn consecutive_contact(before: &Panel, after: &Panel, least: f64, gap: f64) -> Option<Contact> {
    // Nearly straight panels with a common tangent lead away from each other.
    if before.span.ends[1] == after.span.ends[0] && after.span.joints[0] == Joint::Smooth {
        return None;
    }
    let trimmed = |panel: &Panel, kept: usize| {
        let x = 1.0 - least / panel.half_length();
        (x > -0.5).then(|| panel.split(if kept == 0 { x } else { -x })[kept].clone())
    };
    contact(&trimmed(before, 0)?, &trimmed(after, 1)?, gap)
}

fn contact(a: &Panel, b: &Panel, gap: f64) -> Option<Contact> {
    let mut pending = vec![[a.clone(), b.clone()]];
    let mut halvings = 0;
    while let Some(pair) = pending.pop() {
        let sags = [pair[0].sag(), pair[1].sag()];
        let (distance, x) = chord_distance(&pair);
        if distance > sags[0] + sags[1] + gap {
            continue;
        }
        halvings += 1;
        if sags[0] + sags[1] <= gap || halvings > MOST_HALVINGS {
            let [place] = pair[0].points_at(&[x[0]]);
            return Some((
                [pair[0].parameter(x[0]), pair[1].parameter(x[1])],
                place.high,
            ));
        }
        let bent = usize::from(sags[1] > sags[0]);
        for half in pair[bent].split(0.0) {
            let mut next = pair.clone();
            next[bent] = half;
            pending.push(next);
        }
    }
    None
}

/// The distance between two panels' chords, and the x on each at which it is reached.
fn chord_distance(pair: &[Panel; 2]) -> (f64, [f64; 2]) {
    let origin = pair[0].span.ends[0];
    let ends = [0, 1].map(|j| pair[j].span.ends.map(|end| end.minus(origin)));
    // Each chord's ends, in coordinates where the other runs from 0 to 1.
    let seen = [0, 1].map(|j| {
        let [start, end] = ends[1 - j];
        ends[j].map(|z| (z - start) / (end - start))
    });
    let mut nearest = (f64::INFINITY, [0.0; 2]);
    for j in 0..2 {
        let length = (ends[1 - j][1] - ends[1 - j][0]).norm();
        let [start, end] = seen[j];
        let crossing = (start.im / (start.im - end.im)).clamp(0.0, 1.0);
        for own in [0.0, 1.0, crossing] {
            let z = start + (end - start) * own;
            let other = z.re.clamp(0.0, 1.0);
            let distance = (z - other).norm_sqr().sqrt() * length;
            if distance < nearest.0 {
                nearest.0 = distance;
                (nearest.1[j], nearest.1[1 - j]) = (2.0 * own - 1.0, 2.0 * other - 1.0);
            }
        }
    }
    nearest
}
