//! A solved Dirichlet problem, in the caller's coordinates and units.

use super::setting::Geometry;
use crate::Complex64;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::potential::field::{Field, Targets};
use crate::boundary::potential::mesh::of_panel;
use crate::common::error::{Result, fail, require};
use crate::common::{check, memory};
use crate::numerics::parallel;
use std::f64::consts::{FRAC_PI_4, PI, SQRT_2};
use std::ops::Range;
use std::sync::Arc;

/// Coordinates in the frame are cut off here, where a Laplace field has long been constant, so
/// that their squares stay finite.
const FARTHEST: f64 = 1e140;
/// The most radians of phase between the curves and a point. Rounding of a distance spoils more.
const MAX_PHASE: f64 = 1e11;

/// A field, as the potential of a density σ on the curves: u(z) = ∫ G(|z − w|) σ(w) |dw| + c.
///
/// For Laplace G(r) = −ln(r) / 2π and σ totals zero. For Helmholtz G(r) = (i/4) H₀(k r) and c = 0.
/// So σ is the sum of the derivatives of u towards the curve on its two sides.
#[derive(Debug)]
pub struct Solution {
    geometry: Arc<Geometry>,
    field: Field,
    /// What the field must be multiplied by.
    unit: f64,
    error: f64,
    iterations: usize,
    threads: usize,
}

impl Solution {
    pub(super) fn new(
        geometry: Arc<Geometry>,
        field: Field,
        unit: f64,
        error: f64,
        iterations: usize,
        threads: usize,
    ) -> Self {
        Self {
            geometry,
            field,
            unit,
            error,
            iterations,
            threads,
        }
    }

    /// The field at any points, however close to a curve or on it.
    pub fn at(&self, z: &[Complex64]) -> Result<Vec<Complex64>> {
        let mut u = memory::filled("u", z.len(), Complex64::ZERO)?;
        self.evaluate(z, &mut u, None, None)?;
        Ok(u)
    }

    /// Sets `u` to the field at the points `z`, and `ux` and `uy` to its derivatives in x and in y.
    ///
    /// Every slice has the same length. On a curve the gradient is that of one side or the other.
    pub fn evaluate(
        &self,
        z: &[Complex64],
        u: &mut [Complex64],
        ux: Option<&mut [Complex64]>,
        uy: Option<&mut [Complex64]>,
    ) -> Result<()> {
        let spare = || memory::filled("the other derivative", z.len(), Complex64::ZERO);
        match (ux, uy) {
            (None, None) => self.fill(z, u, None),
            (Some(ux), Some(uy)) => self.fill(z, u, Some([ux, uy])),
            (Some(ux), None) => self.fill(z, u, Some([ux, &mut spare()?])),
            (None, Some(uy)) => self.fill(z, u, Some([&mut spare()?, uy])),
        }
    }

    fn fill(
        &self,
        z: &[Complex64],
        u: &mut [Complex64],
        gradient: Option<[&mut [Complex64]; 2]>,
    ) -> Result<()> {
        check::same_length("u", u.len(), z.len())?;
        for (name, slopes) in ["ux", "uy"].into_iter().zip(gradient.iter().flatten()) {
            check::same_length(name, slopes.len(), z.len())?;
        }
        check::all_finite("z", z)?;
        let (frame, k) = (self.geometry.frame, self.field.green.wavenumber());
        let inward = z.iter().map(|&z| {
            let z = frame.inward(z);
            Complex64::new(
                z.re.clamp(-FARTHEST, FARTHEST),
                z.im.clamp(-FARTHEST, FARTHEST),
            )
        });
        let high = memory::collected("the points", inward)?;
        if !self.field.green.is_laplace() {
            let farthest = MAX_PHASE / k.norm();
            if let Some(j) = high.iter().position(|z| z.l1_norm() > farthest) {
                fail!(
                    TooLarge,
                    "z[{j}] is more than {MAX_PHASE:e} radians of phase from the curves: use the far field"
                );
            }
        }
        let [ux, uy] = gradient.unwrap_or_default();
        let targets = Targets {
            high: &high,
            low: &[],
        };
        self.field
            .evaluate(targets, self.threads, [&mut *u, &mut *ux, &mut *uy])?;
        self.convert("u", u, 1.0)?;
        self.convert("ux", ux, frame.scale.recip())?;
        self.convert("uy", uy, frame.scale.recip())
    }

    /// An estimate of the largest error of the field, anywhere in the plane.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// The number of unknowns that the density has.
    pub fn unknowns(&self) -> usize {
        self.field.charges.len()
    }

    /// The Krylov iterations taken, on all meshes. Helmholtz problems take none.
    pub fn iterations(&self) -> usize {
        self.iterations
    }

    /// The limit of the field at infinity, which is the constant c.
    pub fn at_infinity(&self) -> Complex64 {
        self.field.constant * self.unit
    }

    /// The density σ, per unit length, at the parameters `t` of curve number `curve`.
    ///
    /// On an arc each t lies strictly between −1 and 1, and on a closed curve from 0 to 2π.
    pub fn density(&self, curve: usize, t: &[f64]) -> Result<Vec<Complex64>> {
        let range = self.panels_of(curve)?;
        let panels = &self.field.mesh.panels[range.clone()];
        let closed = self.geometry.outlines[curve].closed;
        check::all_finite("t", t)?;
        let mut densities = memory::reserved("density", t.len())?;
        for (j, &t) in t.iter().enumerate() {
            require!(
                if closed {
                    (0.0..=2.0 * PI).contains(&t)
                } else {
                    t.abs() < 1.0
                },
                "t[{j}] = {t:?} must lie {}",
                if closed {
                    "from 0 to 2 pi"
                } else {
                    "strictly between -1 and 1, where the density is finite"
                }
            );
            let index = panels
                .partition_point(|panel| panel.span.t[1] < t)
                .min(panels.len() - 1);
            let (before, after) = panels[index].fractions(t);
            let charges = of_panel(&self.field.charges, range.start + index);
            densities.push(panels[index].density(
                charges,
                before.clamp(0.0, 1.0),
                after.clamp(0.0, 1.0),
            ));
        }
        self.convert("density", &mut densities, self.geometry.frame.scale.recip())?;
        Ok(densities)
    }

    /// The integral of σ over curve number `curve`: its charge, for unit permittivity.
    pub fn charge(&self, curve: usize) -> Result<Complex64> {
        let range = self.panels_of(curve)?;
        let mut total = [self.field.charges[range.start * ORDER..range.end * ORDER]
            .iter()
            .sum()];
        self.convert("charge", &mut total, 1.0)?;
        Ok(total[0])
    }

    /// The limits of σ √r at the ends t = −1 and t = 1 of an arc, with r the distance from the end.
    pub fn end_coefficients(&self, curve: usize) -> Result<[Complex64; 2]> {
        let range = self.panels_of(curve)?;
        require!(
            !self.geometry.outlines[curve].closed,
            "curve = {curve} is closed, and has no ends"
        );
        let mut limits = [(range.start, -1.0), (range.end - 1, 1.0)].map(|(index, x)| {
            // Near the tip r = 2 |z'| s², and σ = f / (4 |z'| s).
            let panel = &self.field.mesh.panels[index];
            let [slope] = panel.slopes_at(&[x]);
            let f = panel
                .rule()
                .density(of_panel(&self.field.charges, index), 0.0);
            f * (0.25 * SQRT_2 / slope.norm().sqrt())
        });
        self.convert(
            "coefficients",
            &mut limits,
            self.geometry.frame.scale.sqrt().recip(),
        )?;
        Ok(limits)
    }

    /// The far field F of a Helmholtz solution, for which u(r e^iθ) ≈ F(θ) e^ikr / √r at large r.
    pub fn far_field(&self, angles: &[f64]) -> Result<Vec<Complex64>> {
        // Terms in a job: some hundreds of microseconds.
        const JOB: usize = 1 << 14;
        require!(
            !self.field.green.is_laplace(),
            "solution is one of Laplace's equation, which has no far field"
        );
        check::all_finite("angles", angles)?;
        let (frame, k) = (self.geometry.frame, self.field.green.wavenumber());
        let factor =
            Complex64::cis(FRAC_PI_4) / (8.0 * PI * Complex64::new(k.re, k.im.abs())).sqrt();
        let mut values = memory::filled("values", angles.len(), Complex64::ZERO)?;
        let size = JOB.div_ceil(self.unknowns());
        let jobs = angles.chunks(size).zip(values.chunks_mut(size));
        parallel::for_each(self.threads, jobs, |(angles, values)| {
            for (&angle, value) in angles.iter().zip(values) {
                let back = Complex64::cis(-angle);
                let wave = |z: Complex64| (-Complex64::I * k * (z * back).re).exp();
                let terms = self.field.mesh.nodes.iter().zip(&self.field.charges);
                let sum: Complex64 = terms.map(|(&z, q)| q * wave(z)).sum();
                *value = factor * sum * wave(frame.origin / frame.scale);
            }
        });
        self.convert("values", &mut values, frame.scale.sqrt())?;
        Ok(values)
    }

    fn panels_of(&self, curve: usize) -> Result<Range<usize>> {
        let (count, panels) = (self.geometry.outlines.len(), &self.field.mesh.panels);
        require!(
            curve < count,
            "curve = {curve} must be less than the number of curves, {count}"
        );
        let first = |curve: usize| panels.partition_point(|panel| panel.span.curve < curve);
        Ok(first(curve)..first(curve + 1))
    }

    /// Brings results to the caller's units, given the factor that the frame's scale makes.
    fn convert(&self, name: &str, values: &mut [Complex64], factor: f64) -> Result<()> {
        if factor != 1.0 || self.unit != 1.0 {
            values
                .iter_mut()
                .for_each(|value| *value = *value * factor * self.unit);
        }
        check::all_finite(name, values)
    }
}
