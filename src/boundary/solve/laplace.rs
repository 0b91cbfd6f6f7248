//! The collocation equations for Laplace, solved by iteration on the fast sum.
//!
//! The unknowns are the charges and a constant, and the last equation fixes the total charge.
//! Unlike the plain first-kind equation, this system is regular at every capacity.

use super::preconditioner::Preconditioner;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::potential::field::{Targets, gather, unzip};
use crate::boundary::potential::influence::{BATCH, Green, Influence, LOG_FACTOR};
use crate::boundary::potential::mesh::{Mesh, for_each_reporting, of_panel};
use crate::common::memory;
use crate::numerics::linear::gmres::{Preconditioned, dot, gmres};
use crate::numerics::multipole::Plan;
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
pub(super) struct Equations {
    bands: Vec<Vec<Correction>>,
    preconditioner: Preconditioner,
}

impl Equations {
    pub(super) fn new(mesh: &Mesh, options: &Options) -> Result<Self> {
        let bands = mesh.panels.chunks(BAND);
        let mut made: Vec<_> = bands.clone().map(|_| Ok(Vec::new())).collect();
        let (threads, jobs) = (mesh.threads(options), bands.zip(&mut made));
        for_each_reporting(options, threads, "assembling", jobs, |(band, slot)| {
            *slot = corrections(mesh, band);
        })?;
        Ok(Self {
            bands: made.into_iter().collect::<Result<_>>()?,
            preconditioner: Preconditioner::new(mesh, options)?,
        })
    }

    /// Improves the charges and the constant until they give `values` at the nodes, to about
    /// `accuracy`, and the total charge. Returns the iterations taken.
    pub(super) fn solve(
        &self,
        mesh: &Mesh,
        (values, total): (&[Complex64], f64),
        (charges, constant): &mut (Vec<Complex64>, Complex64),
        accuracy: f64,
        options: &Options,
    ) -> Result<usize> {
        // Data of unit size put about this much charge on a stretch of curve, and the errors of
        // the fast sum from different stretches add at random.
        const CHARGE: f64 = 10.0;
        // What rounding leaves in a residual, for each row.
        const ROUNDING: f64 = 4.0 * f64::EPSILON;
        let (count, threads) = (mesh.unknowns(), mesh.threads(options));
        let known: f64 = charges.iter().map(|q| q.l1_norm()).sum();
        let charge = known.max(CHARGE * (mesh.panels.len() as f64).sqrt());
        let tolerance = accuracy / charge;
        let operator = Operator {
            tolerance,
            equations: self,
            plan: Plan::new(&mesh.nodes, count, tolerance, threads)?,
            threads,
        };
        let goal = accuracy.max(ROUNDING * (count as f64).sqrt());
        let mut iterations = 0;
        for unit in [Complex64::ONE, Complex64::I] {
            let part = |z: &Complex64| (z * unit.conj()).re;
            let vector = |all: &[Complex64], last: Complex64| -> Result<Vec<f64>> {
                let mut vector = memory::reserved("the unknowns", count + 1)?;
                vector.extend(all.iter().chain([&last]).map(part));
                Ok(vector)
            };
            let (side, mut x) = (vector(values, total.into())?, vector(charges, *constant)?);
            let report = |fraction| options.report("iterating", fraction);
            iterations += gmres(&operator, &side, &mut x, goal, &report)?;
            for (z, x) in charges.iter_mut().chain([&mut *constant]).zip(x) {
                *z = *z - unit * part(z) + unit * x;
            }
        }
        Ok(iterations)
    }
}

fn corrections(mesh: &Mesh, band: &[Panel]) -> Result<Vec<Correction>> {
    let (high, low) = unzip(band.iter().flat_map(Panel::nodes));
    let targets = Targets {
        high: &high,
        low: &low,
    };
    let mut count = 0;
    mesh.tree
        .distribute(&high, &mut |_, near| count += near.len());
    let mut found = memory::reserved("the near corrections", count)?;
    let mut influence = Influence::new(&Green::Laplace, false);
    mesh.tree.distribute(&high, &mut |index, near| {
        for batch in near.chunks(BATCH) {
            let points = &gather(targets, batch)[..batch.len()];
            influence.compute(&mesh.panels[index], points);
            influence.discount(of_panel(&mesh.nodes, index), points);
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
    equations: &'a Equations,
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
