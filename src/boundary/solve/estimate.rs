//! How far a solution is from the true field.
//!
//! Each region's field meets its differential equation exactly, so all of the error comes from
//! what the equations leave over between the nodes. With u given everywhere, Laplace's maximum
//! principle carries that residual to the whole plane. Nothing else has such a principle: a thin
//! layer, a high contrast or a resonance may magnify it. So the equations are solved once more, with
//! the residual and the rounding as their right-hand side, and the size of that field is added.

use super::drive::Jumps;
use super::equations::{Equations, Traces};
use crate::boundary::geometry::edge::Condition;
use crate::boundary::geometry::panel::Joint;
use crate::boundary::geometry::rule::{CHECKS, INSET, ORDER, Rule, Shape, combine};
use crate::boundary::mesh::samples::{Samples, largest};
use crate::boundary::potential::field::Field;
use crate::boundary::potential::layers::{OnPanels, Targets};
use crate::boundary::potential::tape::Tape;
use crate::common::memory;
use crate::numerics::linear::matrix::Pace;
use crate::{Complex64, Result};
use std::array::from_fn;
use std::f64::consts::FRAC_PI_2;

/// The rounding error of a field, for each unit of the charges and values that make it.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// Between the check points the residual may be this much larger than on them.
const BETWEEN_CHECKS: f64 = 1.5;
/// Covers the chance that the trial errors excite a mode less than the true ones do: for the field
/// at some probes, and for u on the faces, all of which are seen.
const SAFETY: (f64, f64) = (4.0, 2.0);

const PANELS_IN_A_PAUSE: usize = 8192;

/// The errors of a fit, in the units of its traces.
#[derive(Debug, Default)]
pub(super) struct Estimate {
    /// The largest residual on each panel.
    pub(super) residuals: Vec<f64>,
    /// The largest part of a residual that the nodes see too, and that the algebra has left.
    pub(super) smooth: f64,
    /// What rounding leaves in the residual.
    pub(super) rounding: f64,
    /// The error that noise in the positions makes, which the residual does not show.
    pub(super) displacement: f64,
    /// The error that the problem makes of all that.
    pub(super) magnified: f64,
}

impl Estimate {
    /// The panel with the largest residual, and that residual.
    pub(super) fn worst(&self) -> (usize, f64) {
        let all = self.residuals.iter().copied().enumerate();
        all.fold((0, 0.0), |a, b| if b.1 > a.1 { b } else { a })
    }

    /// The error before anything magnifies it.
    pub(super) fn boundary_error(&self) -> f64 {
        BETWEEN_CHECKS * self.worst().1 + self.rounding + self.displacement
    }

    pub(super) fn error(&self) -> f64 {
        self.boundary_error() + self.magnified
    }
}

/// A solution on one mesh, and what it should meet.
pub(super) struct Check<'a, 'b, 'c> {
    pub(super) equations: &'a Equations,
    pub(super) traces: &'a Traces,
    pub(super) fields: &'a [Field],
    pub(super) samples: &'a Samples<'b, 'c>,
    pub(super) jumps: &'a Jumps,
    /// What the samples are divided by.
    pub(super) unit: f64,
    /// The size of the field.
    pub(super) size: f64,
    pub(super) pace: Pace<'a>,
    /// For each region: of its check points, and of its probes.
    pub(super) tapes: &'a [[Tape; 2]],
}

impl Check<'_, '_, '_> {
    /// `solve` overwrites a right-hand side with the solution.
    pub(super) fn estimate(
        &self,
        solve: &dyn Fn(&mut Vec<Complex64>) -> Result<()>,
    ) -> Result<Estimate> {
        let (equations, setting) = (self.equations, &*self.equations.setting);
        let mut estimate = Estimate {
            residuals: vec![0.0; equations.panels().len()],
            ..Estimate::default()
        };
        let mut errors = memory::filled("the residual", equations.len(), Complex64::ZERO)?;
        for domain in 0..self.fields.len() {
            self.measure(domain, &mut estimate.residuals, &mut errors)?;
        }
        estimate.smooth = largest(&errors);
        let (charge, displacement) = self.charge_and_displacement();
        (estimate.rounding, estimate.displacement) =
            (ROUNDING * (self.size + charge), displacement);
        if !(setting.is_laplace() && setting.is_dirichlet()) {
            self.add_roughness(&estimate, &mut errors);
            solve(&mut errors)?;
            estimate.magnified = self.size_of(&errors)?;
        }
        Ok(estimate)
    }

    /// Raises `residuals` to those of one region's equations, and sets `smooth` to their smooth part.
    fn measure(
        &self,
        domain: usize,
        residuals: &mut [f64],
        smooth: &mut [Complex64],
    ) -> Result<()> {
        let (equations, (mesh, members)) = (self.equations, &self.equations.meshes[domain]);
        let own = |panel: usize| {
            equations
                .slots_of(panel)
                .filter(|&slot| equations.slots[slot].1.domain == Some(domain))
        };
        let has_cracks = members
            .iter()
            .flat_map(|&panel| own(panel))
            .any(|slot| equations.slots[slot].1.value == 0.0);
        let mut checks = OnPanels::default();
        for (local, panel) in mesh.panels.iter().enumerate() {
            checks.extend(local, &panel.points_at(&panel.rule().checks))?;
        }
        let targets = Targets {
            tape: Some(&self.tapes[domain][0]),
            ..checks.targets()
        };
        let [u, ux, uy] = self.fields[domain].at(targets, has_cracks, self.pace)?;
        for (local, (panel, &index)) in mesh.panels.iter().zip(members).enumerate() {
            if local % PANELS_IN_A_PAUSE == 0 {
                (self.pace.pause)()?;
            }
            let (rule, faces, first) = (panel.rule(), &self.traces.faces[index], local * CHECKS);
            let sides = equations
                .domains_of(index)
                .map(|own| f64::from(own == Some(domain)));
            let mut weight = self.jumps.weight(&equations.setting, panel);
            for joint in panel.span.joints {
                // The residual grows on from the last check point to the vertex.
                if let Joint::Corner(power) = joint {
                    weight /= 1.0 - INSET.powf(power);
                }
            }
            let is_dirichlet = equations.condition_of(index) == Condition::Dirichlet;
            let mean: [_; ORDER] =
                from_fn(|j| (faces[0].u[j] * sides[0] + faces[1].u[j] * sides[1]) * 0.5);
            let has_jump = faces[0].u != faces[1].u || sides[0] != sides[1];
            // Data that the layers do not hold exactly are an error beside the residual.
            let misfit = if is_dirichlet && !has_jump {
                0.0
            } else {
                self.samples.misfit(index) / self.unit
            };
            for slot in own(index) {
                let mut left: [_; CHECKS] = if equations.slots[slot].1.value == 0.0 {
                    let normals = panel.normals_at(&rule.checks);
                    let slope: [_; ORDER] = from_fn(|j| (faces[1].q[j] - faces[0].q[j]) * 0.5);
                    let flux = |i: usize| {
                        ux[first + i] * normals[i].re + uy[first + i] * normals[i].im
                            - combine(&rule.to_checks[i], &slope)
                    };
                    // Beside the ends, the small steps of u from panel to panel would swamp it.
                    from_fn(|i| {
                        flux(i) * equations.slots[slot].1.flux * f64::from(0 < i && i < ORDER)
                    })
                } else if is_dirichlet && !has_jump {
                    from_fn(|i| u[first + i] - self.samples.values[index][0][ORDER + i] / self.unit)
                } else {
                    from_fn(|i| u[first + i] - combine(&rule.to_checks[i], &mean))
                };
                left.iter_mut().for_each(|residual| *residual *= weight);
                residuals[index] = residuals[index].max(largest(&left) + misfit * weight);
                for (j, weights) in rule.from_checks.iter().enumerate() {
                    smooth[slot * ORDER + j] = combine(weights, &left);
                }
            }
        }
        Ok(())
    }

    /// Adds rounding errors, and where u is unknown the fastest wave that the nodes can hold, to
    /// stand for the part of the residual that is too fast for them.
    fn add_roughness(&self, estimate: &Estimate, errors: &mut [Complex64]) {
        let (equations, outlines) = (self.equations, &self.equations.setting.outlines);
        // A moved curve has a moved resonance.
        let noise = outlines.iter().map(|outline| outline.noise / outline.size);
        let rounding = estimate.rounding * noise.fold(ROUNDING, f64::max) / ROUNDING;
        let nodes = &Rule::of(Shape::Plain).nodes;
        let wave = nodes
            .x
            .map(|x| Shape::Plain.polynomials::<ORDER>(x)[ORDER - 1]);
        let height = wave
            .iter()
            .fold(0.0, |most: f64, value| most.max(value.abs()));
        // Squares give phases that correlate with no mode.
        let (mut turn, mut phase) = (Complex64::cis(1.0), Complex64::ONE);
        for (slot, errors) in errors
            .chunks_exact_mut(ORDER)
            .take(equations.slots.len())
            .enumerate()
        {
            let index = equations.slots[slot].0;
            let is_given = equations.condition_of(index) == Condition::Dirichlet
                || equations.slots[slot].1.domain.is_none();
            let rough = phase
                * if is_given {
                    0.0
                } else {
                    estimate.residuals[index]
                };
            for (error, wave) in errors.iter_mut().zip(wave) {
                *error += phase * rounding + rough * (wave / height);
                (phase, turn) = (
                    phase * turn,
                    turn * Complex64::new(-0.416_146_836_547_142_4, 0.909_297_426_825_681_7),
                );
            }
            for (joint, node) in equations.panels()[index]
                .span
                .joints
                .into_iter()
                .zip([0, ORDER - 1])
            {
                errors[node] += rough * f64::from(joint != Joint::Smooth) * wave[node].signum();
            }
        }
    }

    /// The largest modulus of the field of these unknowns, with its margin.
    fn size_of(&self, unknowns: &[Complex64]) -> Result<f64> {
        // Its multiples spread evenly between whole numbers.
        const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
        const ROUGHLY: f64 = 1e-3;
        let (equations, setting) = (self.equations, &*self.equations.setting);
        let mut traces = equations.no_traces()?;
        equations.add(unknowns, &mut traces);
        let faces = traces.faces.iter().flatten();
        let mut size = SAFETY.1 * faces.map(|face| largest(&face.u)).fold(0.0, f64::max);
        if setting.is_laplace() {
            return Ok(size);
        }
        for (field, [_, tape]) in equations
            .fields(&traces, None, ROUGHLY)?
            .into_iter()
            .zip(self.tapes)
        {
            let quarter_wave = (FRAC_PI_2 / field.layers.mesh.green.wavenumber().norm()).min(1.0);
            let (mut probes, mut since, mut edge) = (Vec::new(), 0.0, usize::MAX);
            for panel in &field.layers.mesh.panels {
                let extent = setting.outlines[panel.span.curve].size;
                since += 2.0 * panel.half_length();
                if std::mem::replace(&mut edge, panel.span.curve) != edge
                    || since > (3.0 * quarter_wave).min(0.2 * extent)
                {
                    // A mode may come to a focus far from the curve, as J0 does.
                    let depth = ((probes.len() / 4) as f64 * GOLDEN_RATIO + 0.5).fract() * extent;
                    let normal = Complex64::I * panel.powers[1] / panel.half_length();
                    probes.extend(
                        [quarter_wave, -quarter_wave, depth, -depth]
                            .map(|distance| panel.centre.high + normal * distance),
                    );
                    since = 0.0;
                }
            }
            size = size.max(
                SAFETY.0
                    * largest(
                        &field.at(
                            Targets {
                                tape: Some(tape),
                                ..Targets::anywhere(&probes)
                            },
                            false,
                            self.pace,
                        )?[0],
                    ),
            );
        }
        Ok(size)
    }

    /// The size of the layers, as it counts for rounding, and the error from noise in the positions.
    fn charge_and_displacement(&self) -> (f64, f64) {
        // Densities are averaged over at least this fraction of a curve, since at a corner they have
        // no bound.
        const STRETCH: f64 = 1e-3;
        let (mut most, mut displacement) = (0.0_f64, 0.0_f64);
        for layers in self.fields.iter().map(|field| &field.layers) {
            let mut squares = 0.0;
            for (index, (panel, charges)) in layers
                .mesh
                .panels
                .iter()
                .zip(layers.charges.chunks(ORDER))
                .enumerate()
            {
                let charge: f64 = charges.iter().map(|q| q.l1_norm()).sum();
                squares += charge * charge;
                // Moving a curve changes the field by the distance times the gradient.
                let mu = layers
                    .dipoles
                    .get(index * ORDER..(index + 1) * ORDER)
                    .unwrap_or_default();
                let change: f64 = mu
                    .windows(2)
                    .map(|pair| (pair[1] - pair[0]).l1_norm())
                    .sum();
                let outline = &self.equations.setting.outlines[panel.span.curve];
                let length = (2.0 * panel.half_length()).max(STRETCH * outline.size);
                displacement = displacement.max(outline.noise * charge.max(change) / length);
            }
            most = most.max(squares);
        }
        (most.sqrt(), displacement)
    }
}
