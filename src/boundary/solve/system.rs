//! The equations on one mesh: solves them, and measures the error of what they give.

use super::setting::Geometry;
use super::{helmholtz, laplace};
use crate::boundary::geometry::panel::{Panel, parents};
use crate::boundary::geometry::rule::{CHECKS, ORDER};
use crate::boundary::mesh::samples::{Samples, largest};
use crate::boundary::potential::field::{Field, Targets, unzip};
use crate::boundary::potential::mesh::{Mesh, of_panel};
use crate::common::memory;
use crate::{Complex64, Options, Result};
use std::sync::Arc;

/// The rounding error of a field, for each unit of the charges and values that make it.
pub(super) const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// Between the check points the residual may be this much larger than on them.
const BETWEEN_CHECKS: f64 = 1.5;

#[derive(Debug)]
enum Equations {
    Laplace(laplace::Equations),
    Helmholtz(helmholtz::Equations),
}

#[derive(Debug)]
pub(super) struct System {
    pub(super) mesh: Arc<Mesh>,
    equations: Equations,
}

/// What is asked of a system. Its errors are in units of `unit`.
pub(super) struct Problem<'a, 'b> {
    pub(super) samples: &'a Samples<'b>,
    /// A power of two near the size of the data, which are divided by it.
    pub(super) unit: f64,
    /// For Laplace.
    pub(super) total_charge: f64,
    /// The error that the iteration and the fast sum may make.
    pub(super) accuracy: f64,
}

/// A field, and how well it meets the boundary values.
pub(super) struct Fit {
    pub(super) field: Field,
    pub(super) iterations: usize,
    /// The largest residual on each panel.
    pub(super) residuals: Vec<f64>,
    /// What rounding leaves in the residual.
    pub(super) rounding: f64,
    /// The error that noise in the positions makes, which the residual does not show.
    pub(super) displacement: f64,
    /// The error that a resonance makes of the residual.
    pub(super) resonance: f64,
}

impl Fit {
    /// The panel with the largest residual, and that residual.
    pub(super) fn worst(&self) -> (&Panel, f64) {
        let all = self
            .field
            .mesh
            .panels
            .iter()
            .zip(self.residuals.iter().copied());
        all.fold((&self.field.mesh.panels[0], 0.0), |a, b| {
            if b.1 > a.1 { b } else { a }
        })
    }

    /// The error on the curves. For Laplace, by the maximum principle, it is nowhere larger.
    pub(super) fn boundary_error(&self) -> f64 {
        BETWEEN_CHECKS * self.worst().1 + self.rounding + self.displacement
    }

    pub(super) fn error(&self) -> f64 {
        self.boundary_error() + self.resonance
    }
}

impl System {
    pub(super) fn new(geometry: &Geometry, panels: &[Panel], options: &Options) -> Result<Self> {
        let mesh = Arc::new(Mesh::new(panels.to_vec())?);
        let equations = if geometry.green.is_laplace() {
            Equations::Laplace(laplace::Equations::new(&mesh, options)?)
        } else {
            Equations::Helmholtz(helmholtz::Equations::new(&geometry.green, &mesh, options)?)
        };
        Ok(Self { mesh, equations })
    }

    /// Solves, starting from a field on a coarser mesh if there is one.
    pub(super) fn fit(
        &self,
        geometry: &Geometry,
        problem: &Problem<'_, '_>,
        coarser: Option<&Field>,
        options: &Options,
    ) -> Result<Fit> {
        let (mesh, threads) = (&self.mesh, self.mesh.threads(options));
        let values = problem.samples.at_nodes(problem.unit.recip())?;
        let (unknowns, iterations) = match &self.equations {
            Equations::Helmholtz(equations) => ((equations.solve(values), Complex64::ZERO), 0),
            Equations::Laplace(equations) => {
                let (side, mut unknowns) = ((&*values, problem.total_charge), self.guess(coarser)?);
                let iterations =
                    equations.solve(mesh, side, &mut unknowns, problem.accuracy, options)?;
                (unknowns, iterations)
            }
        };
        let field = Field::new(
            geometry.green.clone(),
            mesh.clone(),
            unknowns,
            problem.accuracy,
        );

        options.report("checking", 0.0)?;
        let (high, low) = unzip(
            mesh.panels
                .iter()
                .flat_map(|panel| panel.points_at(&panel.rule().checks)),
        );
        let mut residuals = field.values(
            Targets {
                high: &high,
                low: &low,
            },
            threads,
        )?;
        for (residual, value) in residuals.iter_mut().zip(problem.samples.at_checks()) {
            *residual -= value * problem.unit.recip();
        }
        let (charge, displacement) = charge_and_displacement(geometry, &field);
        let rounding = ROUNDING * (problem.samples.size / problem.unit + charge);
        let resonance = match &self.equations {
            Equations::Laplace(_) => 0.0,
            Equations::Helmholtz(equations) => equations.resonant_error(
                &field,
                &geometry.outlines,
                &residuals,
                rounding,
                threads,
            )?,
        };
        options.report("checking", 1.0)?;
        Ok(Fit {
            field,
            iterations,
            residuals: residuals.chunks(CHECKS).map(largest).collect(),
            rounding,
            displacement,
            resonance,
        })
    }

    /// The charges and the constant of a coarser field, on this mesh.
    fn guess(&self, coarser: Option<&Field>) -> Result<(Vec<Complex64>, Complex64)> {
        let mut charges = memory::filled("the charges", self.mesh.unknowns(), Complex64::ZERO)?;
        let Some(coarser) = coarser else {
            return Ok((charges, Complex64::ZERO));
        };
        let (old, new) = (&coarser.mesh.panels, &self.mesh.panels);
        for ((panel, index), charges) in new
            .iter()
            .zip(parents(old, new))
            .zip(charges.chunks_mut(ORDER))
        {
            let (parent, known, rule) =
                (&old[index], of_panel(&coarser.charges, index), panel.rule());
            if parent.span == panel.span {
                charges.copy_from_slice(known);
                continue;
            }
            let slopes = panel.slopes_at(&rule.nodes.x);
            for (j, &x) in rule.nodes.x.iter().enumerate() {
                let (before, after) = parent.fractions(panel.parameter(x));
                let (_, measure) = rule.shape.argument(0.5 * (1.0 + x), 0.5 * (1.0 - x));
                let length = rule.nodes.weights[j] * slopes[j].norm() / measure;
                // A node whose t rounds to that of a tip has no density.
                let charge = parent.density(known, before, after) * length;
                charges[j] = if charge.is_finite() {
                    charge
                } else {
                    Complex64::ZERO
                };
            }
        }
        Ok((charges, coarser.constant))
    }
}

/// The size of the charges, as it counts for rounding, and the error from noise in the positions.
fn charge_and_displacement(geometry: &Geometry, field: &Field) -> (f64, f64) {
    // Densities are averaged over at least this fraction of a curve, since at a corner they have
    // no bound.
    const STRETCH: f64 = 1e-3;
    let (mut squares, mut displacement) = (0.0_f64, 0.0_f64);
    for (panel, charges) in field.mesh.panels.iter().zip(field.charges.chunks(ORDER)) {
        let charge: f64 = charges.iter().map(|q| q.l1_norm()).sum();
        squares += charge * charge;
        // Moving a curve changes the field by the distance times the density.
        let outline = &geometry.outlines[panel.span.curve];
        let length = (2.0 * panel.half_length()).max(STRETCH * outline.size);
        displacement = displacement.max(outline.noise * charge / length);
    }
    (squares.sqrt(), displacement)
}
