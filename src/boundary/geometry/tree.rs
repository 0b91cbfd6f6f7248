//! A hierarchy of boxes round discs, to find what lies near each panel in O(log n) steps.

use super::point::Bounds;
use crate::Complex64;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Disc {
    pub(crate) centre: Complex64,
    pub(crate) radius: f64,
}

#[derive(Debug)]
enum Node {
    Leaf(usize),
    /// The first child follows its parent. This is the index of the second.
    Branch(usize),
}

#[derive(Debug)]
pub(crate) struct Tree {
    discs: Vec<Disc>,
    nodes: Vec<(Bounds, Node)>,
}

impl Tree {
    /// For at least one disc.
    pub(crate) fn new(discs: Vec<Disc>) -> Self {
        let mut order: Vec<usize> = (0..discs.len()).collect();
        let nodes = Vec::with_capacity(2 * discs.len());
        let mut tree = Self { discs, nodes };
        tree.build(&mut order);
        tree
    }

    fn build(&mut self, members: &mut [usize]) -> Bounds {
        let (index, first) = (self.nodes.len(), self.discs[members[0]]);
        let bounds = Bounds::around(first.centre, first.radius);
        self.nodes.push((bounds, Node::Leaf(members[0])));
        if members.len() > 1 {
            let centres = Bounds::of(members.iter().map(|&j| self.discs[j].centre));
            let extent = centres.most - centres.least;
            let key = |j: usize| match self.discs[j].centre {
                centre if extent.re > extent.im => centre.re,
                centre => centre.im,
            };
            let half = members.len() / 2;
            members.select_nth_unstable_by(half, |&a, &b| key(a).total_cmp(&key(b)));
            let (lower, upper) = members.split_at_mut(half);
            let bounds = self.build(lower);
            let second = Node::Branch(self.nodes.len());
            self.nodes[index] = (bounds.join(self.build(upper)), second);
        }
        self.nodes[index].0
    }

    /// The other discs that meet disc number `index`.
    pub(crate) fn neighbours(&self, index: usize) -> Vec<usize> {
        let disc = self.discs[index];
        let bounds = Bounds::around(disc.centre, disc.radius);
        let (mut found, mut pending) = (Vec::new(), vec![0]);
        while let Some(node) = pending.pop() {
            match self.nodes[node] {
                (around, _) if !around.meets(bounds) => {}
                (_, Node::Branch(second)) => pending.extend([second, node + 1]),
                (_, Node::Leaf(other)) => {
                    let Disc { centre, radius } = self.discs[other];
                    let square = (centre - disc.centre).norm_sqr();
                    if other != index && square <= (radius + disc.radius).powi(2) {
                        found.push(other);
                    }
                }
            }
        }
        found
    }

    /// Calls `visit` with each disc that holds any of the points, and the indices of those points.
    pub(crate) fn distribute(&self, points: &[Complex64], visit: &mut dyn FnMut(usize, &[u32])) {
        let mut lists: Vec<u32> = (0..points.len() as u32).collect();
        self.descend(0, points, &mut lists, 0..points.len(), visit);
    }

    /// Sifts the points listed in `lists[given]`, with the rest of `lists` as a stack.
    fn descend(
        &self,
        node: usize,
        points: &[Complex64],
        lists: &mut Vec<u32>,
        given: std::ops::Range<usize>,
        visit: &mut dyn FnMut(usize, &[u32]),
    ) {
        if lists.len() < given.end + given.len() {
            lists.resize(given.end + given.len(), 0);
        }
        let (listed, kept) = lists[given.start..].split_at_mut(given.len());
        match self.nodes[node] {
            (_, Node::Leaf(index)) => {
                let Disc { centre, radius } = self.discs[index];
                let inside = |z: Complex64| (z - centre).norm_sqr() <= radius * radius;
                let count = sift(points, listed, kept, inside);
                if count > 0 {
                    visit(index, &kept[..count]);
                }
            }
            (bounds, Node::Branch(second)) => {
                let inside = |z| bounds.meets(Bounds { least: z, most: z });
                let kept = given.end..given.end + sift(points, listed, kept, inside);
                if !kept.is_empty() {
                    self.descend(node + 1, points, lists, kept.clone(), visit);
                    self.descend(second, points, lists, kept, visit);
                }
            }
        }
    }
}

/// Copies the indices of the points that are inside, with no branch to mispredict, and counts them.
fn sift(
    points: &[Complex64],
    listed: &[u32],
    kept: &mut [u32],
    inside: impl Fn(Complex64) -> bool,
) -> usize {
    let mut count = 0;
    for &j in listed {
        kept[count] = j;
        count += usize::from(inside(points[j as usize]));
    }
    count
}
