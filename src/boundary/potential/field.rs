//! The field in one region: layers on its mesh, a constant, and the free field.
//!
//! Laplace's single layer alone goes through the fast sum of charges, which is several times faster
//! than `tree_sum`, with the terms of near panels replaced by their integrals.

use super::free::Free;
use super::influence::{BATCH, Influence, Row};
use super::layers::{Layers, Outputs, Targets};
use super::mesh::of_panel;
use super::tree_sum::TreeSum;
use crate::common::memory;
use crate::numerics::linear::matrix::Pace;
use crate::numerics::multipole::cylinder::green::LOG_FACTOR;
use crate::numerics::multipole::{Charged, Plan};
use crate::numerics::parallel;
use crate::{Complex64, Result};
use std::sync::OnceLock;

/// A target closer to a node than this fraction of the panel has a gradient term so large that
/// adding it and taking it away again would cost digits. It is summed panel by panel.
const ON_A_NODE: f64 = 1e-4;
/// With this many targets for each node, a finer tree for the fast sum pays.
const MANY_TARGETS: usize = 30;

#[derive(Debug)]
pub(crate) struct Field {
    pub(crate) layers: Layers,
    pub(crate) constant: Complex64,
    pub(crate) free: Free,
    /// The error that a fast sum may make.
    accuracy: f64,
    /// For few targets and for many. These and the next are made on first need.
    fast_sums: [OnceLock<Charged<Complex64>>; 2],
    tree_sum: OnceLock<TreeSum>,
}

impl Field {
    pub(crate) fn new(layers: Layers, constant: Complex64, free: Free, accuracy: f64) -> Self {
        Self {
            layers,
            constant,
            free,
            accuracy,
            fast_sums: Default::default(),
            tree_sum: OnceLock::new(),
        }
    }

    /// The values, and the derivatives in x and y or two empty vectors.
    pub(crate) fn at(
        &self,
        targets: Targets<'_>,
        gradient: bool,
        pace: Pace<'_>,
    ) -> Result<[Vec<Complex64>; 3]> {
        let zeros = |is_wanted: bool| {
            memory::filled(
                "the field",
                if is_wanted { targets.high.len() } else { 0 },
                Complex64::ZERO,
            )
        };
        let mut outputs = [zeros(true)?, zeros(gradient)?, zeros(gradient)?];
        self.evaluate(
            targets,
            outputs.each_mut().map(|output| &mut output[..]),
            pace,
        )?;
        Ok(outputs)
    }

    pub(crate) fn evaluate(
        &self,
        targets: Targets<'_>,
        mut outputs: Outputs<'_>,
        pace: Pace<'_>,
    ) -> Result<()> {
        if self.layers.is_zero() || targets.high.is_empty() {
            outputs
                .iter_mut()
                .for_each(|output| output.fill(Complex64::ZERO));
        } else if self.suits_charges(targets, !outputs[1].is_empty()) {
            self.sum_charges(
                targets,
                outputs.each_mut().map(|output| &mut **output),
                pace.threads,
            )?;
        } else {
            if self.tree_sum.get().is_none() {
                let made = TreeSum::new(&self.layers, self.accuracy, pace)?;
                self.tree_sum.get_or_init(|| made);
            }
            if let Some(sum) = self.tree_sum.get() {
                sum.evaluate(&self.layers, targets, &mut outputs, pace)?;
            }
        }
        outputs[0]
            .iter_mut()
            .for_each(|value| *value += self.constant);
        self.free
            .add(&self.layers.mesh.green, targets, &mut outputs, pace)
    }

    /// Whether the fast sum of charges can serve, and is the faster.
    fn suits_charges(&self, targets: Targets<'_>, gradient: bool) -> bool {
        // Shorter panels are all near each other for it, which tells unless the targets are many.
        const SHORT: f64 = 1e-7;
        const SHORTEST: f64 = 1e-25;
        let mesh = &self.layers.mesh;
        let least = if targets.on.is_empty() {
            SHORTEST
        } else {
            SHORT
        };
        mesh.green.is_laplace()
            && self.layers.dipoles.is_empty()
            && (targets.on.is_empty() || !gradient)
            && mesh.shortest > least
    }

    fn sum_charges(
        &self,
        targets: Targets<'_>,
        outputs: Outputs<'_>,
        threads: usize,
    ) -> Result<()> {
        // Larger jobs bring more targets to each panel at once, but no longer fit in cache.
        const NEAR_JOB: (usize, usize) = (1 << 11, 1 << 16);
        let [values, across, up] = outputs;
        let (count, gradient) = (values.len(), !across.is_empty());
        let slopes = gradient.then_some([&mut *across, &mut *up]);
        self.fast_sum(count, threads)?
            .at(targets.high, threads, values, slopes);
        let size = (count / 16).clamp(NEAR_JOB.0, NEAR_JOB.1);
        let (mut across, mut up) = (across.chunks_mut(size), up.chunks_mut(size));
        let jobs = values.chunks_mut(size).enumerate().map(|(index, values)| {
            let targets = targets.part(index * size..index * size + values.len());
            let slopes = (
                across.next().unwrap_or_default(),
                up.next().unwrap_or_default(),
            );
            (targets, [values, slopes.0, slopes.1])
        });
        parallel::for_each(threads, jobs, |(targets, mut outputs)| {
            let mut influence = Influence::new(&self.layers.mesh.green, gradient);
            let direct = self.correct(&mut influence, targets, &mut outputs);
            self.sum_directly(&mut influence, targets, &direct, &mut outputs);
        });
        Ok(())
    }

    fn fast_sum(&self, targets: usize, threads: usize) -> Result<&Charged<Complex64>> {
        let nodes = self.layers.mesh.nodes();
        let many = targets >= MANY_TARGETS * nodes.len();
        let slot = &self.fast_sums[usize::from(many)];
        if let Some(sum) = slot.get() {
            return Ok(sum);
        }
        let charges = memory::collected(
            "the charges",
            self.layers.charges.iter().map(|q| q * LOG_FACTOR),
        )?;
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
        let (mesh, mut on_nodes) = (&*self.layers.mesh, Vec::new());
        mesh.tree().distribute(targets.high, &mut |index, near| {
            let panel = &mesh.panels[index];
            let too_close = ON_A_NODE * panel.half_length();
            for batch in near.chunks(BATCH) {
                let points = &targets.gather(batch)[..batch.len()];
                let mut sums = [Row::default(); 3];
                influence.compute(panel, points);
                let closest = influence.discount(of_panel(mesh.nodes(), index), points);
                influence.apply(of_panel(&self.layers.charges, index), &mut sums);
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
            let points = &targets.gather(batch)[..batch.len()];
            let mut sums = [Row::default(); 3];
            for (index, panel) in self.layers.mesh.panels.iter().enumerate() {
                influence.compute(panel, points);
                influence.apply(of_panel(&self.layers.charges, index), &mut sums);
            }
            for (lane, &target) in batch.iter().enumerate() {
                for part in 0..influence.count() {
                    outputs[part][target as usize] = sums[part].at(lane);
                }
            }
        }
    }
}
