//! The graph of panels that share their ends, and the regions into which it divides the plane.
//!
//! Round a node, the sector between two neighbouring panels joins a face of each. Faces so joined
//! make cycles. Each connected part of the drawing has one cycle outside it, which belongs to
//! whatever region holds that part, and each of its other cycles bounds a region of its own.

use super::locate::{Locator, Place};
use super::panel::Panel;
use super::partition::Partition;
use super::point::Bounds;
use crate::Complex64;
use std::collections::HashMap;
use std::f64::consts::TAU;

/// A panel that leaves a node.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ray {
    pub(crate) panel: usize,
    /// Which end of it is there. This is also its side that faces anticlockwise, with 0 for left.
    pub(crate) end: usize,
    /// The angle from it to the next ray, anticlockwise.
    pub(crate) sector: f64,
}

#[derive(Debug)]
pub(crate) struct Graph {
    /// The nodes at the ends of each panel.
    pub(crate) ends: Vec<[usize; 2]>,
    /// The rays of each node, anticlockwise.
    pub(crate) rays: Vec<Vec<Ray>>,
    /// For a panel that lies on another, that one. Only it has rays and sides.
    pub(crate) twins: Vec<Option<usize>>,
}

/// The regions, numbered from 0 for the unbounded one.
#[derive(Debug)]
pub(crate) struct Regions {
    pub(crate) count: usize,
    /// The region to the left and to the right of each panel.
    pub(crate) sides: Vec<[usize; 2]>,
    /// For each face that lines a hole in its region, the size of the hole. Otherwise 0.
    pub(crate) holes: Vec<[f64; 2]>,
}

impl Graph {
    /// Of panels within `gap` of each other from end to end, one that `yields` becomes the twin.
    pub(crate) fn new(panels: &[Panel], gap: f64, yields: impl Fn(&Panel) -> bool) -> Self {
        let mut nodes = HashMap::new();
        let ends: Vec<[usize; 2]> = panels
            .iter()
            .map(|panel| {
                panel.span.ends.map(|end| {
                    let next = nodes.len();
                    *nodes.entry(end.bits()).or_insert(next)
                })
            })
            .collect();
        let (mut twins, mut between) = (vec![None; panels.len()], HashMap::new());
        let mut order: Vec<usize> = (0..panels.len()).collect();
        order.sort_by_key(|&index| yields(&panels[index]));
        let mut rays = vec![Vec::new(); nodes.len()];
        for index in order {
            let [a, b] = ends[index];
            let others: &mut Vec<usize> = between.entry((a.min(b), a.max(b))).or_default();
            let is_under = |other: &usize| {
                panels[*other]
                    .holds(panels[index].centre, 4.0 * gap)
                    .is_some()
            };
            twins[index] = others.iter().copied().find(is_under);
            if twins[index].is_none() {
                others.push(index);
                for end in 0..2 {
                    rays[ends[index][end]].push(Ray {
                        panel: index,
                        end,
                        sector: TAU,
                    });
                }
            }
        }
        rays.iter_mut().for_each(|rays| sort_round(panels, rays));
        Self { ends, rays, twins }
    }

    pub(crate) fn regions(&self, panels: &[Panel], locator: &Locator) -> Regions {
        let (mut cycles, mut parts) = (
            Partition::new(2 * panels.len()),
            Partition::new(panels.len()),
        );
        for rays in &self.rays {
            for (j, ray) in rays.iter().enumerate() {
                let next = rays[(j + 1) % rays.len()];
                cycles.join(2 * ray.panel + ray.end, 2 * next.panel + 1 - next.end);
                parts.join(ray.panel, next.panel);
            }
        }
        let (cycles, parts) = (cycles.firsts(), parts.firsts());
        let mut members = vec![Vec::new(); panels.len()];
        let mut areas = vec![0.0; cycles.len()];
        for (index, panel) in panels
            .iter()
            .enumerate()
            .filter(|(j, _)| self.twins[*j].is_none())
        {
            let centre = panel.centre.minus(panels[parts[index]].centre);
            let terms = panel.offsets.iter().zip(&panel.steps);
            let area: f64 = terms
                .map(|(offset, step)| 0.5 * ((centre + offset).conj() * step).im)
                .sum();
            areas[cycles[2 * index]] += area;
            areas[cycles[2 * index + 1]] -= area;
            members[parts[index]].push(index);
        }
        let faces = |own: &[usize]| {
            own.iter()
                .flat_map(|&j| [2 * j, 2 * j + 1])
                .collect::<Vec<_>>()
        };
        let mut outsides: Vec<(usize, &[usize])> = members
            .iter()
            .filter_map(|own| {
                let around = faces(own).into_iter().map(|face| cycles[face]);
                Some((
                    around.min_by(|&a, &b| areas[a].total_cmp(&areas[b]))?,
                    &own[..],
                ))
            })
            .collect();
        // Only a part that encloses more can hold another, so those go first.
        outsides.sort_by(|a, b| areas[a.0].total_cmp(&areas[b.0]));
        let mut found = Regions {
            count: 1,
            sides: vec![[0; 2]; panels.len()],
            holes: vec![[0.0; 2]; panels.len()],
        };
        let mut numbers = vec![None; cycles.len()];
        for (outside, own) in outsides {
            let inside = panels[own[0]].centre.high;
            if let Place::Region(holder) = locator.place(panels, &found.sides, |_| false, inside) {
                numbers[outside] = Some(holder);
            }
            let size = Bounds::of(
                own.iter()
                    .flat_map(|&j| panels[j].span.ends.map(|end| end.high)),
            )
            .size();
            for face in faces(own) {
                found.sides[face / 2][face % 2] = *numbers[cycles[face]].get_or_insert_with(|| {
                    found.count += 1;
                    found.count - 1
                });
                found.holes[face / 2][face % 2] = if cycles[face] == outside { size } else { 0.0 };
            }
        }
        found
    }
}

/// Puts the rays of a node in order, and measures their sectors.
fn sort_round(panels: &[Panel], rays: &mut [Ray]) {
    // Rays with one tangent are told apart by their chords, over this part of the shortest.
    const CHORD: f64 = 0.05;
    if rays.len() < 2 {
        return;
    }
    let lengths = rays.iter().map(|ray| panels[ray.panel].half_length());
    let distance = CHORD * lengths.fold(f64::INFINITY, f64::min);
    let directions = |ray: &Ray| -> [Complex64; 2] {
        let (panel, x) = (&panels[ray.panel], [-1.0, 1.0][ray.end]);
        let tangent = panel.slopes_at(&[x])[0] * -x;
        // The tangent half-way along a chord is parallel to it, and does not cancel.
        [
            panel.slopes_at(&[x - x * 0.5 * distance / tangent.norm()])[0] * -x,
            tangent,
        ]
    };
    let mut sorted: Vec<(f64, f64, Ray)> = rays
        .iter()
        .map(|ray| {
            let [chord, tangent] = directions(ray);
            (
                chord.arg(),
                chord.arg() + (tangent * chord.conj()).arg(),
                *ray,
            )
        })
        .collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (j, &(_, angle, ray)) in sorted.iter().enumerate() {
        let next = sorted.get(j + 1).map_or(sorted[0].1 + TAU, |next| next.1);
        rays[j] = Ray {
            sector: (next - angle).max(0.0),
            ..ray
        };
    }
}
