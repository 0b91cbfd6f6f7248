//! The collocation equations for Helmholtz, factorised, and what a resonance makes of their error.

use super::system::ROUNDING;
use crate::boundary::geometry::outline::Outline;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::rule::{CHECKS, ORDER, combine};
use crate::boundary::mesh::samples::largest;
use crate::boundary::potential::field::{Field, Targets};
use crate::boundary::potential::influence::Green;
use crate::boundary::potential::mesh::{Mesh, fill_columns, for_each_reporting};
use crate::common::memory;
use crate::numerics::linear::lu::Lu;
use crate::{Complex64, Options, Result};
use std::f64::consts::FRAC_PI_2;

/// Covers the chance that the trial errors excite a mode less than the true ones do.
const SAFETY: f64 = 4.0;
/// Its multiples spread evenly between whole numbers.
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

#[derive(Debug)]
pub(super) struct Equations(Lu<Complex64>);

impl Equations {
    pub(super) fn new(green: &Green, mesh: &Mesh, options: &Options) -> Result<Self> {
        let (count, threads) = (mesh.unknowns(), mesh.threads(options));
        let nodes: Vec<_> = mesh.panels.iter().flat_map(Panel::nodes).collect();
        let mut matrix = memory::filled("the matrix", count * count, Complex64::ZERO)?;
        let jobs = mesh.panels.iter().zip(matrix.chunks_mut(ORDER * count));
        for_each_reporting(options, threads, "assembling", jobs, |(panel, columns)| {
            fill_columns(green, panel, &nodes, columns, |entry| entry);
        })?;
        let report = |fraction| options.report("factorising", fraction);
        Ok(Self(Lu::with_progress(matrix, count, threads, &report)?))
    }

    /// The charges that give these values at the nodes.
    pub(super) fn solve(&self, mut values: Vec<Complex64>) -> Vec<Complex64> {
        self.0.solve(&mut values);
        values
    }

    /// An estimate of how far the field errs away from the curves, beyond its residual on them.
    ///
    /// Helmholtz has no maximum principle: near a resonance of a region, a small residual excites
    /// a large mode. So this solves for the smooth part of the residual, with errors of the size
    /// `rounding` added, and measures the result at points off the curves.
    pub(super) fn resonant_error(
        &self,
        field: &Field,
        outlines: &[Outline],
        residuals: &[Complex64],
        rounding: f64,
        threads: usize,
    ) -> Result<f64> {
        // A moved curve has a moved resonance.
        let noise = outlines.iter().map(|outline| outline.noise / outline.size);
        let rounding = rounding * noise.fold(ROUNDING, f64::max) / ROUNDING;
        let (panels, k) = (&field.mesh.panels, field.green.wavenumber().norm());
        let mut values = memory::reserved("the residual", field.charges.len())?;
        for (panel, residuals) in panels.iter().zip(residuals.chunks(CHECKS)) {
            for weights in &panel.rule().from_checks {
                // Squares give phases that correlate with no mode.
                let phase = (values.len() as f64).powi(2);
                values.push(combine(weights, residuals) + Complex64::from_polar(rounding, phase));
            }
        }
        let charges = (self.solve(values), Complex64::ZERO);
        let error = Field::new(field.green.clone(), field.mesh.clone(), charges, 0.0);
        let quarter_wave = (FRAC_PI_2 / k).min(1.0);
        let mut probes = Vec::with_capacity(4 * panels.len());
        for (index, panel) in panels.iter().enumerate() {
            // A mode may come to a focus far from the curve, as J0 does.
            let depth = (index as f64 * GOLDEN_RATIO).fract() * outlines[panel.span.curve].size;
            let normal = Complex64::I * panel.powers[1] / panel.half_length();
            let distances = [quarter_wave, -quarter_wave, depth, -depth];
            probes.extend(distances.map(|distance| panel.centre.high + normal * distance));
        }
        let found = error.values(
            Targets {
                high: &probes,
                low: &[],
            },
            threads,
        )?;
        Ok(SAFETY * largest(&found))
    }
}
