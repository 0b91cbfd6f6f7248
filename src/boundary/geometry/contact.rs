//! Cuts panels where they meet, cross or start to overlap, and makes each such place one point.

use super::panel::{Joint, Panel};
use super::partition::Partition;
use super::point::Point;
use super::tree::{Disc, Tree};
use crate::common::memory;
use crate::{Complex64, Options, Result};

/// Where a place came from. Of those that are one vertex, the first kind gives its position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Corner,
    Contact,
    SmoothJoint,
}

/// A place on a panel.
struct Mark {
    panel: usize,
    x: f64,
    place: Complex64,
    origin: Origin,
}

/// The same edges, with a corner on both wherever two come within `gap`.
pub(crate) fn join(panels: &[Panel], gap: f64, options: &Options) -> Result<Vec<Panel>> {
    const PANELS_IN_A_REPORT: usize = 256;
    let discs = panels.iter().map(|panel| Disc {
        centre: panel.centre.high,
        radius: panel.radius() + gap,
    });
    let (tree, mut marks) = (Tree::new(discs.collect()), Vec::new());
    for (index, panel) in panels.iter().enumerate() {
        if index % PANELS_IN_A_REPORT == 0 {
            options.report("tracing", index as f64 / panels.len() as f64)?;
        }
        let mut own: Vec<Mark> = (0..2)
            .map(|end| Mark {
                panel: index,
                x: [-1.0, 1.0][end],
                place: panel.span.ends[end].high,
                origin: match panel.span.joints[end] {
                    Joint::Smooth => Origin::SmoothJoint,
                    _ => Origin::Corner,
                },
            })
            .collect();
        for other in tree
            .neighbours(index)
            .into_iter()
            .filter(|&other| other > index)
        {
            let is_shorter = panel.half_length() <= panels[other].half_length();
            let pair = if is_shorter {
                [index, other]
            } else {
                [other, index]
            };
            for (x, place) in contacts(pair.map(|j| &panels[j]), gap) {
                let origin = Origin::Contact;
                own.extend((0..2).map(|j| Mark {
                    panel: pair[j],
                    x: x[j],
                    place,
                    origin,
                }));
            }
        }
        memory::extend_room("the vertices", &mut marks, own.len())?;
        marks.extend(own);
    }
    marks.sort_by(|a, b| a.panel.cmp(&b.panel).then(a.x.total_cmp(&b.x)));
    let vertices = vertices(&marks, gap);
    let (mut joined, mut first) = (memory::reserved("the panels", marks.len())?, 0);
    for own in marks.chunk_by(|a, b| a.panel == b.panel) {
        let stops = own.iter().map(|mark| mark.x).zip(&vertices[first..]);
        cut(
            &panels[own[0].panel],
            stops.map(|(x, vertex)| (x, *vertex)).collect(),
            &mut joined,
        );
        first += own.len();
    }
    Ok(joined)
}

/// The vertex at each mark, or none at a smooth joint that nothing else meets.
fn vertices(marks: &[Mark], gap: f64) -> Vec<Option<Complex64>> {
    // Sorted along a slant, few places that are apart have close keys.
    let key = |j: usize| 0.8 * marks[j].place.re + 0.577 * marks[j].place.im;
    let mut order: Vec<usize> = (0..marks.len()).collect();
    order.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    let mut sets = Partition::new(marks.len());
    for (rank, &a) in order.iter().enumerate() {
        for &b in order[rank + 1..]
            .iter()
            .take_while(|&&b| key(b) - key(a) <= 2.0 * gap)
        {
            if (marks[a].place - marks[b].place).norm() <= 2.0 * gap {
                sets.join(a, b);
                if marks[a].place == marks[b].place {
                    break;
                }
            }
        }
    }
    let (sets, mut best): (_, Vec<usize>) = (sets.firsts(), (0..marks.len()).collect());
    for (j, &set) in sets.iter().enumerate() {
        if marks[j].origin < marks[best[set]].origin {
            best[set] = j;
        }
    }
    let chosen = sets.iter().map(|&set| &marks[best[set]]);
    chosen
        .map(|mark| (mark.origin != Origin::SmoothJoint).then_some(mark.place))
        .collect()
}

/// Appends the parts of a panel between its stops, which are in order and include its ends.
fn cut(panel: &Panel, mut stops: Vec<(f64, Option<Complex64>)>, parts: &mut Vec<Panel>) {
    stops.dedup_by(|a, b| a.1.is_some() && a.1 == b.1);
    let (mut rest, mut reached) = (panel.clone(), -1.0);
    for j in 1..stops.len() {
        let mut part = rest.clone();
        if j + 1 < stops.len() {
            [part, rest] = rest.split(2.0 * (stops[j].0 - reached) / (1.0 - reached) - 1.0);
            reached = stops[j].0;
        }
        for (end, (_, vertex)) in stops[j - 1..=j].iter().enumerate() {
            if let Some(vertex) = vertex {
                (part.span.ends[end], part.span.joints[end]) =
                    ((*vertex).into(), Joint::Corner(1.0));
            }
        }
        parts.push(Panel::new(part.span, part.powers));
    }
}

/// The x on each panel, and the place, of each point that they share. The first is the shorter.
fn contacts(pair: [&Panel; 2], gap: f64) -> Vec<([f64; 2], Complex64)> {
    let [a, b] = pair;
    let continues = |before: &Panel, after: &Panel| {
        before.span.curve == after.span.curve
            && before.span.ends[1] == after.span.ends[0]
            && after.span.joints[0] == Joint::Smooth
            && (before.span.t[1] == after.span.t[0] || after.span.t[0] == 0.0)
    };
    // Nearly straight panels with a common tangent lead away from each other.
    if continues(a, b) || continues(b, a) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for own in 0..2 {
        for (end, x) in pair[own].span.ends.into_iter().zip([-1.0, 1.0]) {
            if let Some(other) = pair[1 - own].holds(end, gap) {
                found.push((if own == 0 { [x, other] } else { [other, x] }, end.high));
            }
        }
    }
    let on_a = |x: f64| a.points_at(&[x])[0];
    let run_together = |x: f64, y: f64| b.holds(on_a(0.5 * (x + y)), 2.0 * gap).is_some();
    let overlap = found.iter().any(|(x, here)| {
        let is_far_end = |(y, there): &([f64; 2], Complex64)| {
            (here - there).norm() > 4.0 * gap && run_together(x[0], y[0])
        };
        found.iter().any(is_far_end)
    });
    if overlap {
        return found;
    }
    for x in closest_approaches(a, b) {
        if let Some(other) = b.holds(on_a(x), gap)
            && !found.iter().any(|(known, _)| run_together(known[0], x))
        {
            found.push(([x, other], on_a(x).high));
        }
    }
    found
}

/// The x on `a` at which it comes nearest to `b` or its extension, and then those where it crosses.
fn closest_approaches(a: &Panel, b: &Panel) -> Vec<f64> {
    const STEPS: usize = 16;
    const HALVINGS: usize = 56;
    let preimage = |point: Point| b.preimage(point);
    if a.powers.len() == 2 && b.powers.len() == 2 {
        let [start, end] = a
            .span
            .ends
            .map(|end| (end.minus(b.centre) / b.powers[1]).im);
        return Vec::from_iter((start * end < 0.0).then(|| (start + end) / (start - end)));
    }
    let height = |x: f64| preimage(a.points_at(&[x])[0]).im;
    let climb = |x: f64| {
        let root = preimage(a.points_at(&[x])[0]);
        (a.slopes_at(&[x])[0] / b.slopes_at(&[root])[0]).im
    };
    let roots = |f: &dyn Fn(f64) -> f64, stops: &[f64]| -> Vec<f64> {
        let signs: Vec<bool> = stops.iter().map(|&x| f(x) > 0.0).collect();
        let changes = (1..stops.len()).filter(|&j| signs[j - 1] != signs[j]);
        let bisect = |j: usize| {
            let mut range = [stops[j - 1], stops[j]];
            for _ in 0..HALVINGS {
                let middle = 0.5 * (range[0] + range[1]);
                range[usize::from((f(middle) > 0.0) == signs[j])] = middle;
            }
            range[0]
        };
        changes.map(bisect).collect()
    };
    let mut stops: Vec<f64> = (0..=STEPS)
        .map(|j| 2.0 * j as f64 / STEPS as f64 - 1.0)
        .collect();
    let mut found = roots(&climb, &stops);
    stops.extend(&found);
    stops.sort_by(f64::total_cmp);
    found.extend(roots(&height, &stops));
    found
}
