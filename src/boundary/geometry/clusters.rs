//! A binary tree of groups of panels, for the fast sum and the fast factorisation.
//!
//! A group is cut where the line passes through the fewest panels' neighbourhoods: between bodies
//! rather than through them, and never through the graded panels of a corner.

use super::panel::Panel;
use super::point::{Bounds, Point};
use crate::Complex64;
use std::ops::Range;

#[derive(Debug)]
pub(crate) struct Cluster {
    /// Its panels, as a range of [`Clusters::order`].
    pub(crate) members: Range<usize>,
    /// They come after it.
    pub(crate) children: Option<[usize; 2]>,
    pub(crate) centre: Point,
    /// Holds the panels.
    pub(crate) radius: f64,
    /// Beyond this radius, every panel acts as point sources at its nodes.
    pub(crate) reach: f64,
}

#[derive(Debug)]
pub(crate) struct Clusters {
    pub(crate) order: Vec<usize>,
    /// The place of each panel in that order.
    ranks: Vec<usize>,
    /// The root is the first.
    pub(crate) nodes: Vec<Cluster>,
}

impl Clusters {
    /// For at least one panel. A group `is_leaf` by its number of panels and its radius.
    pub(crate) fn new(panels: &[Panel], is_leaf: impl Fn(usize, f64) -> bool) -> Self {
        let mut order: Vec<usize> = (0..panels.len()).collect();
        let mut nodes = vec![enclose(panels, &order, 0..panels.len())];
        let mut next = 0;
        while let Some(node) = nodes.get(next) {
            let (members, centre) = (node.members.clone(), node.centre);
            if members.len() > 1 && !is_leaf(members.len(), node.radius) {
                let middle = members.start + cut(panels, &mut order[members.clone()], centre);
                nodes[next].children = Some([nodes.len(), nodes.len() + 1]);
                nodes.push(enclose(panels, &order, members.start..middle));
                nodes.push(enclose(panels, &order, middle..members.end));
            }
            next += 1;
        }
        let mut ranks = vec![0; order.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(rank, &panel)| ranks[panel] = rank);
        Self {
            order,
            ranks,
            nodes,
        }
    }

    pub(crate) fn holds(&self, node: usize, panel: usize) -> bool {
        self.nodes[node].members.contains(&self.ranks[panel])
    }

    pub(crate) fn panels(&self, node: usize) -> &[usize] {
        &self.order[self.nodes[node].members.clone()]
    }
}

fn enclose(panels: &[Panel], order: &[usize], members: Range<usize>) -> Cluster {
    let own = || order[members.clone()].iter().map(|&index| &panels[index]);
    let origin = panels[order[members.start]].centre;
    let bounds = Bounds::of(own().flat_map(|panel| panel.span.ends.map(|end| end.minus(origin))));
    let centre = origin.plus((bounds.least + bounds.most) * 0.5);
    let (mut radius, mut reach) = (0.0_f64, 0.0_f64);
    for panel in own() {
        let [start, end] = panel.span.ends.map(|end| end.minus(centre).norm_sqr());
        radius = radius.max(start.max(end).sqrt() + panel.sag());
        reach = reach.max(panel.centre.minus(centre).norm_sqr().sqrt() + panel.reach);
    }
    Cluster {
        members,
        children: None,
        centre,
        radius,
        reach,
    }
}

/// Moves the panels on one side of the best line to the front, and counts them.
fn cut(panels: &[Panel], members: &mut [usize], origin: Point) -> usize {
    // Where the line is tried, as fractions of the width. The first wins a tie.
    const PLACES: [f64; 7] = [0.5, 0.46, 0.54, 0.41, 0.59, 0.35, 0.65];
    let discs: Vec<(Complex64, f64)> = members
        .iter()
        .map(|&index| (panels[index].centre.minus(origin), panels[index].reach))
        .collect();
    let bounds = Bounds::of(discs.iter().map(|disc| disc.0));
    let extent = bounds.most - bounds.least;
    let along = |z: Complex64| if extent.re > extent.im { z.re } else { z.im };
    let lines = PLACES.map(|place| along(bounds.least) + place * along(extent));
    let mut crossed = [0_u32; PLACES.len()];
    for &(centre, reach) in &discs {
        for (count, line) in crossed.iter_mut().zip(lines) {
            *count += u32::from((along(centre) - line).abs() < reach);
        }
    }
    // An uneven cut must save a tenth for each step from the middle.
    let cost = |j: usize| (f64::from(crossed[j]) + 1.0) * (1.0 + 0.1 * j.div_ceil(2) as f64);
    let best = (0..PLACES.len()).fold(0, |a, b| if cost(b) < cost(a) { b } else { a });
    let mut count = 0;
    for (j, disc) in discs.iter().enumerate() {
        if along(disc.0) < lines[best] {
            members.swap(count, j);
            count += 1;
        }
    }
    count.clamp(1, members.len() - 1)
}
