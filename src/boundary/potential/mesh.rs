//! The panels of one discretisation, and blocks of its collocation matrix.

use super::influence::{BATCH, Green, Influence};
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::point::Point;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::geometry::tree::{Disc, Tree};
use crate::common::memory;
use crate::numerics::parallel;
use crate::{Complex64, Options, Result};

/// The fast sum sees rounded nodes. Within this fraction of their coordinates the rounding would
/// show, so panels count as near however short they are.
const ROUNDING_REACH: f64 = 1e-6;
/// With fewer unknowns, a solve is over too soon to gain from threads.
const THREADED_UNKNOWNS: usize = 1000;

#[derive(Debug)]
pub(crate) struct Mesh {
    /// By curve, and along each curve.
    pub(crate) panels: Vec<Panel>,
    /// The nodes of all the panels, rounded.
    pub(crate) nodes: Vec<Complex64>,
    /// Outside its disc, a panel acts as point charges at those nodes.
    pub(crate) tree: Tree,
}

impl Mesh {
    pub(crate) fn new(panels: Vec<Panel>) -> Result<Self> {
        let mut nodes = memory::reserved("the nodes", ORDER * panels.len())?;
        nodes.extend(panels.iter().flat_map(Panel::nodes).map(|node| node.high));
        let discs = panels.iter().map(|panel| Disc {
            centre: panel.centre.high,
            radius: panel.reach + ROUNDING_REACH * panel.centre.high.l1_norm(),
        });
        let tree = Tree::new(discs.collect());
        Ok(Self {
            panels,
            nodes,
            tree,
        })
    }

    pub(crate) fn unknowns(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn is_made_of(&self, panels: &[Panel]) -> bool {
        let spans = panels.iter().map(|panel| panel.span);
        spans.eq(self.panels.iter().map(|panel| panel.span))
    }

    /// The threads that work on this mesh may use.
    pub(crate) fn threads(&self, options: &Options) -> usize {
        if self.unknowns() < THREADED_UNKNOWNS {
            1
        } else {
            options.threads
        }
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
