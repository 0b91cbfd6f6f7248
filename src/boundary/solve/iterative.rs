//! The equations of smooth conductors in one Laplace field, solved by iteration on the fast sum.
//!
//! The unknowns are the charges and a constant, and the last equation fixes the total charge.
//! Unlike the plain first-kind equation, this system is regular at every capacity.

use super::preconditioner::Preconditioner;
use crate::boundary::geometry::panel::{Panel, parents};
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::potential::field::Field;
use crate::boundary::potential::influence::{BATCH, Influence};
use crate::boundary::potential::layers::Targets;
use crate::boundary::potential::mesh::{Mesh, for_each_reporting, of_panel, threads_for};
use crate::common::memory;
use crate::numerics::linear::gmres::{Preconditioned, dot, gmres};
use crate::numerics::multipole::Plan;
use crate::numerics::multipole::cylinder::green::{Green, LOG_FACTOR};
use crate::numerics::parallel;
use crate::{Complex64, Options, Result};

/// Panels whose rows are corrected in one job.
const BAND: usize = 32;

/// What the fast sum misses of one panel's field at one node.
#[derive(Debug)]
struct Correction {
    /// Within the band.
    row: u32,
    panel: u32,
    weights: [f64; ORDER],
}

#[derive(Debug)]
pub(super) struct Iteration {
    bands: Vec<Vec<Correction>>,
    preconditioner: Preconditioner,
}

impl Iteration {
    pub(super) fn new(mesh: &Mesh, options: &Options) -> Result<Self> {
        let bands = mesh.panels.chunks(BAND);
        let mut made: Vec<_> = bands.clone().map(|_| Ok(Vec::new())).collect();
        let (threads, jobs) = (
            threads_for(mesh.panels.len(), options),
            bands.zip(&mut made),
        );
        for_each_reporting(options, threads, "assembling", jobs, |(band, slot)| {
            *slot = corrections(mesh, band);
        })?;
        Ok(Self {
            bands: made.into_iter().collect::<Result<_>>()?,
            preconditioner: Preconditioner::new(mesh, options)?,
        })
    }

    /// Overwrites the values at the nodes and the total charge with the charges and the constant
    /// that give them, to about `accuracy`. Returns the iterations taken.
    pub(super) fn solve(
        &self,
        mesh: &Mesh,
        sides: &mut [Complex64],
        coarser: Option<&Field>,
        accuracy: f64,
        options: &Options,
    ) -> Result<usize> {
        // Data of unit size put about this much charge on a stretch of curve, and the errors of
        // the fast sum from different stretches add at random.
        const CHARGE: f64 = 10.0;
        // What rounding leaves in a residual, for each row.
        const ROUNDING: f64 = 4.0 * f64::EPSILON;
        let (count, threads) = (mesh.unknowns(), threads_for(mesh.panels.len(), options));
        let mut unknowns = guess(mesh, coarser)?;
        let known: f64 = unknowns[..count].iter().map(|q| q.l1_norm()).sum();
        let charge = known.max(CHARGE * (mesh.panels.len() as f64).sqrt());
        let tolerance = accuracy / charge;
        let operator = Operator {
            tolerance,
            equations: self,
            plan: Plan::new(mesh.nodes(), count, tolerance, threads)?,
            threads,
        };
        let goal = accuracy.max(ROUNDING * (count as f64).sqrt());
        let mut iterations = 0;
        for unit in [Complex64::ONE, Complex64::I] {
            let part = |z: &Complex64| (z * unit.conj()).re;
            let vector =
                |all: &[Complex64]| memory::collected("the unknowns", all.iter().map(part));
            let (side, mut x) = (vector(sides)?, vector(&unknowns)?);
            let report = |fraction| options.report("iterating", fraction);
            iterations += gmres(&operator, &side, &mut x, goal, &report)?;
            for (z, x) in unknowns.iter_mut().zip(x) {
                *z = *z - unit * part(z) + unit * x;
            }
        }
        sides.copy_from_slice(&unknowns);
        Ok(iterations)
    }
}

/// The charges and the constant of a coarser field, on this mesh.
fn guess(mesh: &Mesh, coarser: Option<&Field>) -> Result<Vec<Complex64>> {
    let mut unknowns = memory::filled("the charges", mesh.unknowns() + 1, Complex64::ZERO)?;
    let Some(coarser) = coarser else {
        return Ok(unknowns);
    };
    unknowns[mesh.unknowns()] = coarser.constant;
    let (old, new) = (&coarser.layers.mesh.panels, &mesh.panels);
    for ((panel, index), charges) in new
        .iter()
        .zip(parents(old, new))
        .zip(unknowns.chunks_mut(ORDER))
    {
        let (parent, known) = (&old[index], of_panel(&coarser.layers.charges, index));
        if parent.span == panel.span {
            charges.copy_from_slice(known);
            continue;
        }
        for (j, length) in panel.lengths().into_iter().enumerate() {
            let (before, after) = parent.fractions(panel.parameter(panel.rule().nodes.x[j]));
            // A node whose t rounds to that of a tip has no density.
            charges[j] = Some(parent.density(known, before, after) * length)
                .filter(|charge| charge.is_finite())
                .unwrap_or_default();
        }
    }
    Ok(unknowns)
}

fn corrections(mesh: &Mesh, band: &[Panel]) -> Result<Vec<Correction>> {
    let (high, low): (Vec<_>, Vec<_>) = band
        .iter()
        .flat_map(Panel::nodes)
        .map(|point| (point.high, point.low))
        .unzip();
    let targets = Targets {
        high: &high,
        low: &low,
        on: &[],
        tape: None,
    };
    let mut count = 0;
    mesh.tree()
        .distribute(&high, &mut |_, near| count += near.len());
    let mut found = memory::reserved("the near corrections", count)?;
    let mut influence = Influence::new(&Green::Laplace, false);
    mesh.tree().distribute(&high, &mut |index, near| {
        for batch in near.chunks(BATCH) {
            let points = &targets.gather(batch)[..batch.len()];
            influence.compute(&mesh.panels[index], points);
            influence.discount(of_panel(mesh.nodes(), index), points);
            found.extend(batch.iter().enumerate().map(|(lane, &row)| Correction {
                row,
                panel: index as u32,
                weights: std::array::from_fn(|j| influence.parts[0][j].re[lane]),
            }));
        }
    });
    Ok(found)
}

struct Operator<'a> {
    equations: &'a Iteration,
    plan: Plan,
    tolerance: f64,
    threads: usize,
}

impl Preconditioned for Operator<'_> {
    fn multiply(&self, x: &[f64], y: &mut [f64], slack: f64) -> Result<()> {
        // Fewer digits than this would save no more time.
        const LOOSEST: f64 = 1e-3;
        let count = x.len() - 1;
        let (charges, constant) = (&x[..count], x[count]);
        y[count] = charges.iter().sum();
        let values = &mut y[..count];
        let plan = self
            .plan
            .with_tolerance((self.tolerance * slack).min(LOOSEST));
        plan.at_sources(charges, self.threads, values, None)?;
        let jobs = values.chunks_mut(BAND * ORDER).zip(&self.equations.bands);
        parallel::for_each(self.threads, jobs, |(values, band)| {
            values
                .iter_mut()
                .for_each(|value| *value = *value * LOG_FACTOR + constant);
            for Correction {
                row,
                panel,
                weights,
            } in band
            {
                values[*row as usize] += dot(weights, of_panel(charges, *panel as usize));
            }
        });
        Ok(())
    }

    fn precondition(&self, y: &[f64], x: &mut [f64]) -> Result<()> {
        self.equations.preconditioner.apply(y, x, self.threads)
    }
}
