//! The field of charges on a mesh, at any points.
//!
//! For Laplace it is the fast sum over the nodes, with the terms of near panels replaced by their
//! integrals. For Helmholtz every panel is summed in turn.

use super::influence::{BATCH, Green, Influence, LOG_FACTOR, Row};
use super::mesh::{Mesh, of_panel};
use crate::boundary::geometry::point::Point;
use crate::common::memory;
use crate::numerics::multipole::{Charged, Plan};
use crate::numerics::parallel;
use crate::{Complex64, Result};
use std::sync::{Arc, OnceLock};

/// A target closer to a node than this fraction of the panel has a gradient term so large that
/// adding it and taking it away again would cost digits. It is summed panel by panel.
const ON_A_NODE: f64 = 1e-4;
/// With this many targets for each node, a finer tree for the fast sum pays.
const MANY_TARGETS: usize = 30;

/// Points as their leading parts, and their trailing parts or an empty slice.
#[derive(Clone, Copy)]
pub(crate) struct Targets<'a> {
    pub(crate) high: &'a [Complex64],
    pub(crate) low: &'a [Complex64],
}

impl Targets<'_> {
    fn get(&self, index: usize) -> Point {
        Point {
            high: self.high[index],
            low: self.low.get(index).copied().unwrap_or_default(),
        }
    }
}

/// The value at each target, then the x and y derivatives or two empty slices.
pub(crate) type Outputs<'a> = [&'a mut [Complex64]; 3];

#[derive(Debug)]
pub(crate) struct Field {
    pub(crate) green: Arc<Green>,
    pub(crate) mesh: Arc<Mesh>,
    pub(crate) charges: Vec<Complex64>,
    pub(crate) constant: Complex64,
    /// The error that the fast sum may make.
    accuracy: f64,
    /// For few targets and for many, each made on first need.
    fast_sums: [OnceLock<Charged<Complex64>>; 2],
}

impl Field {
    pub(crate) fn new(
        green: Arc<Green>,
        mesh: Arc<Mesh>,
        (charges, constant): (Vec<Complex64>, Complex64),
        accuracy: f64,
    ) -> Self {
        Self {
            green,
            mesh,
            charges,
            constant,
            accuracy,
            fast_sums: Default::default(),
        }
    }

    pub(crate) fn values(&self, targets: Targets<'_>, threads: usize) -> Result<Vec<Complex64>> {
        let mut values = memory::filled("the field", targets.high.len(), Complex64::ZERO)?;
        self.evaluate(targets, threads, [&mut values, &mut [], &mut []])?;
        Ok(values)
    }

    pub(crate) fn evaluate(
        &self,
        targets: Targets<'_>,
        threads: usize,
        outputs: Outputs<'_>,
    ) -> Result<()> {
        // Kernel evaluations in a job of the direct sum: some hundreds of microseconds.
        const DIRECT_JOB: usize = 1 << 16;
        // Larger jobs bring more targets to each panel at once, but no longer fit in cache.
        const NEAR_JOB: (usize, usize) = (1 << 11, 1 << 16);
        let [values, across, up] = outputs;
        let (count, gradient) = (values.len(), !across.is_empty());
        let size = if self.green.is_laplace() {
            let slopes = gradient.then_some([&mut *across, &mut *up]);
            self.fast_sum(count, threads)?
                .at(targets.high, threads, values, slopes);
            (count / 16).clamp(NEAR_JOB.0, NEAR_JOB.1)
        } else {
            (DIRECT_JOB / self.mesh.unknowns() + 1).next_multiple_of(BATCH)
        };
        let (mut across, mut up) = (across.chunks_mut(size), up.chunks_mut(size));
        let jobs = values.chunks_mut(size).enumerate().map(|(index, values)| {
            let range = index * size..index * size + values.len();
            let targets = Targets {
                high: &targets.high[range.clone()],
                low: targets.low.get(range).unwrap_or_default(),
            };
            let slopes = (
                across.next().unwrap_or_default(),
                up.next().unwrap_or_default(),
            );
            (targets, [values, slopes.0, slopes.1])
        });
        parallel::for_each(threads, jobs, |(targets, mut outputs)| {
            let mut influence = Influence::new(&self.green, gradient);
            let direct = if self.green.is_laplace() {
                self.correct(&mut influence, targets, &mut outputs)
            } else {
                (0..targets.high.len() as u32).collect()
            };
            self.sum_directly(&mut influence, targets, &direct, &mut outputs);
            outputs[0]
                .iter_mut()
                .for_each(|value| *value += self.constant);
        });
        Ok(())
    }

    fn fast_sum(&self, targets: usize, threads: usize) -> Result<&Charged<Complex64>> {
        let nodes = &self.mesh.nodes;
        let many = targets >= MANY_TARGETS * nodes.len();
        let slot = &self.fast_sums[usize::from(many)];
        if let Some(sum) = slot.get() {
            return Ok(sum);
        }
        let charges =
            memory::collected("the charges", self.charges.iter().map(|q| q * LOG_FACTOR))?;
        let total: f64 = charges.iter().map(|q| q.l1_norm()).sum();
        let expected = nodes.len() * if many { MANY_TARGETS * MANY_TARGETS } else { 1 };
        let tolerance = self.accuracy / total.max(self.accuracy);
        let sum = Plan::new(nodes, expected, tolerance, threads)?.charge(&charges, threads)?;
        Ok(slot.get_or_init(|| sum))
    }

    /// Corrects the fast sum near the panels. Returns the targets for which that is not enough.
    fn correct(
        &self,
        influence: &mut Influence<'_>,
        targets: Targets<'_>,
        outputs: &mut Outputs<'_>,
    ) -> Vec<u32> {
        let (mesh, mut on_nodes) = (&*self.mesh, Vec::new());
        mesh.tree.distribute(targets.high, &mut |index, near| {
            let panel = &mesh.panels[index];
            let too_close = ON_A_NODE * panel.half_length();
            for batch in near.chunks(BATCH) {
                let points = &gather(targets, batch)[..batch.len()];
                let mut sums = [Row::default(); 3];
                influence.compute(panel, points);
                let closest = influence.discount(of_panel(&mesh.nodes, index), points);
                influence.apply(of_panel(&self.charges, index), &mut sums);
                for (lane, &target) in batch.iter().enumerate() {
                    for part in 0..influence.count() {
                        outputs[part][target as usize] += sums[part].at(lane);
                    }
                    if influence.count() > 1 && closest[lane] < too_close {
                        on_nodes.push(target);
                    }
                }
            }
        });
        on_nodes
    }

    fn sum_directly(
        &self,
        influence: &mut Influence<'_>,
        targets: Targets<'_>,
        chosen: &[u32],
        outputs: &mut Outputs<'_>,
    ) {
        for batch in chosen.chunks(BATCH) {
            let points = &gather(targets, batch)[..batch.len()];
            let mut sums = [Row::default(); 3];
            for (index, panel) in self.mesh.panels.iter().enumerate() {
                influence.compute(panel, points);
                influence.apply(of_panel(&self.charges, index), &mut sums);
            }
            for (lane, &target) in batch.iter().enumerate() {
                for part in 0..influence.count() {
                    outputs[part][target as usize] = sums[part].at(lane);
                }
            }
        }
    }
}

/// The targets with these indices, of which there are at most [`BATCH`].
pub(crate) fn gather(targets: Targets<'_>, indices: &[u32]) -> [Point; BATCH] {
    let mut points = [Point::default(); BATCH];
    for (point, &index) in points.iter_mut().zip(indices) {
        *point = targets.get(index as usize);
    }
    points
}

/// The leading and the trailing parts of the points.
pub(crate) fn unzip(points: impl Iterator<Item = Point>) -> (Vec<Complex64>, Vec<Complex64>) {
    points.map(|point| (point.high, point.low)).unzip()
}
