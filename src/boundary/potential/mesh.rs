//! The panels that bound one field, and the ways of finding those near a point.

use super::influence::{BATCH, Influence};
use crate::boundary::geometry::clusters::Clusters;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::point::Point;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::geometry::tree::{Disc, Tree};
use crate::numerics::multipole::cylinder::green::Green;
use crate::numerics::multipole::cylinder::points::MOST_PHASE;
use crate::numerics::parallel;
use crate::{Complex64, Options, Result};
use std::sync::{Arc, OnceLock};

/// The fast sum of charges sees rounded nodes. Within this fraction of their coordinates the
/// rounding would show, so panels count as near however short they are.
const ROUNDING_REACH: f64 = 1e-6;
/// With fewer panels, a solve is over too soon to gain from threads.
const THREADED_PANELS: usize = 64;

#[derive(Debug)]
pub(crate) struct Mesh {
    pub(crate) green: Arc<Green>,
    /// By edge, and along each edge.
    pub(crate) panels: Vec<Panel>,
    /// The half-length of the shortest.
    pub(crate) shortest: f64,
    nodes: OnceLock<Vec<Complex64>>,
    tree: OnceLock<Tree>,
    clusters: OnceLock<Clusters>,
}

impl Mesh {
    pub(crate) fn new(green: Arc<Green>, panels: Vec<Panel>) -> Self {
        Self {
            green,
            shortest: panels
                .iter()
                .map(Panel::half_length)
                .fold(f64::INFINITY, f64::min),
            panels,
            nodes: OnceLock::new(),
            tree: OnceLock::new(),
            clusters: OnceLock::new(),
        }
    }

    /// The nodes of all the panels, rounded.
    pub(crate) fn nodes(&self) -> &[Complex64] {
        let nodes = || {
            self.panels
                .iter()
                .flat_map(Panel::nodes)
                .map(|node| node.high)
        };
        self.nodes.get_or_init(|| nodes().collect())
    }

    /// Outside its disc, a panel acts as point charges at the rounded nodes.
    pub(crate) fn tree(&self) -> &Tree {
        let disc = |panel: &Panel| Disc {
            centre: panel.centre.high,
            radius: panel.reach + ROUNDING_REACH * panel.centre.high.l1_norm(),
        };
        self.tree
            .get_or_init(|| Tree::new(self.panels.iter().map(disc).collect()))
    }

    pub(crate) fn clusters(&self) -> &Clusters {
        // An expansion costs as much to sum as this many panels do.
        const LEAF: usize = 2;
        let k = self.green.wavenumber().norm();
        let is_leaf = |count, radius| count <= LEAF && k * radius <= MOST_PHASE;
        self.clusters
            .get_or_init(|| Clusters::new(&self.panels, is_leaf))
    }

    pub(crate) fn unknowns(&self) -> usize {
        ORDER * self.panels.len()
    }
}

/// The threads that work on this many panels may use.
pub(crate) fn threads_for(panels: usize, options: &Options) -> usize {
    if panels < THREADED_PANELS {
        1
    } else {
        options.threads
    }
}

/// A panel's own elements of an array that has one for each node.
pub(crate) fn of_panel<T>(all: &[T], index: usize) -> &[T] {
    &all[index * ORDER..][..ORDER]
}

/// Sets the columns of a panel's charges, laid end to end, at rows that start with the targets.
pub(crate) fn fill_columns<T>(
    green: &Green,
    panel: &Panel,
    targets: &[Point],
    columns: &mut [T],
    entry: impl Fn(Complex64) -> T,
) {
    let (mut influence, rows) = (Influence::new(green, false), columns.len() / ORDER);
    for (index, batch) in targets.chunks(BATCH).enumerate() {
        influence.compute(panel, batch);
        for (j, terms) in influence.parts[0].iter().enumerate() {
            let column = &mut columns[j * rows + index * BATCH..][..batch.len()];
            for (lane, slot) in column.iter_mut().enumerate() {
                *slot = entry(terms.at(lane));
            }
        }
    }
}

/// Does the jobs on several threads, and pauses now and then to report progress from this one.
pub(crate) fn for_each_reporting<J>(
    options: &Options,
    threads: usize,
    stage: &str,
    mut jobs: impl ExactSizeIterator<Item = J> + Send,
    work: impl Fn(J) + Sync,
) -> Result<()> {
    // Threads wait for each other at a pause, so each round has enough jobs to keep them level.
    const MOST_REPORTS: usize = 16;
    const FEWEST_JOBS: usize = 32;
    let total = jobs.len();
    let round = total.div_ceil(MOST_REPORTS).max(FEWEST_JOBS);
    while jobs.len() > 0 {
        options.report(stage, 1.0 - jobs.len() as f64 / total as f64)?;
        parallel::for_each(threads, jobs.by_ref().take(round), &work);
    }
    options.report(stage, 1.0)
}
