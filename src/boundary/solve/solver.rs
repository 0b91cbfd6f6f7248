//! The front door: solves, measures the residual between the nodes, refines, and solves again.

use super::refinement::{GOAL, Refinement, is_at_rounding};
use super::setting::{Geometry, TRIAL};
use super::solution::Solution;
use super::system::{Fit, Problem, System};
use crate::boundary::geometry::curve::Curve;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::mesh::data::BoundaryData;
use crate::boundary::mesh::samples::Samples;
use crate::common::error::{Result, fail, require};
use crate::{Complex64, Options, Outcome};
use std::f64::consts::TAU;
use std::sync::Arc;

/// The fraction of the goal that is left to the iteration and the fast sum.
const ALGEBRA: f64 = 0.2;
/// No relative error is aimed at that is smaller.
const FINEST: f64 = 2e-14;
/// Nor any that is larger: a mesh that coarse says too little about its own error.
const COARSEST: f64 = 1e-3;
/// Systems are kept for later solves while they hold fewer real numbers than this in all. The one
/// on the starting panels and the latest are always kept.
const KEPT_NUMBERS: usize = 1 << 24;

/// Curves in the plane, on which Dirichlet problems for Laplace or Helmholtz can be solved.
///
/// ```
/// use oscquad::boundary::{Boundary, Curve};
/// use oscquad::{Complex64, Options};
/// let circle = Curve::closed(Complex64::cis);
/// let mut boundary = Boundary::laplace([circle], &Options::default())?;
/// let solution = boundary.solve(|_, _, z: Complex64| z.re)?.converged()?;
/// // The field is x inside, and x / r² outside.
/// let u = solution.at(&[Complex64::new(0.5, 0.2), Complex64::new(4.0, 0.0)])?;
/// assert!((u[0] - 0.5).norm() < 1e-10 && (u[1] - 0.25).norm() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
#[derive(Debug)]
pub struct Boundary {
    geometry: Arc<Geometry>,
    options: Options,
    /// Every solve starts from these, so that its result does not depend on earlier solves.
    panels: Vec<Panel>,
    /// Whether a trial solve has yet to adapt them to the geometry.
    needs_trial: bool,
    systems: Vec<System>,
}

impl Boundary {
    /// For fields that are harmonic off the curves and bounded at infinity.
    ///
    /// The curves may not cross or touch. The options hold for all that is done with the boundary.
    pub fn laplace<'a>(curves: impl Into<Vec<Curve<'a>>>, options: &Options) -> Result<Self> {
        Self::new(&mut curves.into(), Complex64::ZERO, options)
    }

    /// For radiating fields with the wavenumber `k`, which is not 0 and has Im k ≥ 0.
    pub fn helmholtz<'a>(
        curves: impl Into<Vec<Curve<'a>>>,
        k: impl Into<Complex64>,
        options: &Options,
    ) -> Result<Self> {
        let k = k.into();
        require!(k != Complex64::ZERO, "k is 0: use Boundary::laplace");
        Self::new(&mut curves.into(), k, options)
    }

    pub(crate) fn new(curves: &mut [Curve<'_>], k: Complex64, options: &Options) -> Result<Self> {
        options.validate()?;
        let (geometry, panels) = Geometry::new(curves, k, goal(options, 1.0), options)?;
        Ok(Self {
            needs_trial: !geometry.green.is_laplace(),
            geometry: Arc::new(geometry),
            options: options.clone(),
            panels,
            systems: Vec::new(),
        })
    }

    /// The field with these boundary values, on both sides of every curve.
    ///
    /// The relative tolerance refers to the largest modulus of the data.
    pub fn solve(&mut self, mut data: impl BoundaryData) -> Result<Outcome<Solution>> {
        self.solve_for(&mut data)
    }

    fn solve_for(&mut self, data: &mut dyn BoundaryData) -> Result<Outcome<Solution>> {
        if self.needs_trial {
            self.adapt_to_waves()?;
        }
        let options = self.options.clone();
        let found = self.adapt(data, 0.0, &options)?;
        let shortfall = self.shortfall(&found, options.tolerance(found.size));
        let Adapted {
            fit,
            unit,
            iterations,
            ..
        } = found;
        let (geometry, error) = (self.geometry.clone(), fit.error() * unit);
        let solution = Solution::new(
            geometry,
            fit.field,
            unit,
            error,
            iterations,
            options.threads,
        );
        Ok(Outcome::new(solution, shortfall))
    }

    /// The logarithmic capacity, or transfinite diameter, of all the curves together.
    ///
    /// The boundary must be one for Laplace.
    pub fn capacity(&mut self) -> Result<Outcome<f64>> {
        require!(
            self.geometry.green.is_laplace(),
            "boundary was made with a wavenumber, but a capacity needs k_re = k_im = 0"
        );
        // A total charge of 2π makes the field, which is 0 on the curves, log(capacity / r) at
        // infinity. Its error is then the capacity's relative error.
        let size = self.geometry.frame.scale;
        let relative = self.options.tolerance(size) / size;
        let options = self.options.clone().abs_tol(relative).rel_tol(0.0);
        let found = self.adapt(&mut |_, _, _| 0.0, TAU, &options)?;
        let capacity = size * found.fit.field.constant.re.exp();
        let shortfall = self.shortfall(&found, self.options.tolerance(capacity) / capacity);
        Ok(Outcome::new(capacity, shortfall))
    }

    /// Fits the starting panels to plane waves. Most data then need no factorisation of their own.
    fn adapt_to_waves(&mut self) -> Result<()> {
        let frame = self.geometry.frame;
        let k = self.geometry.green.wavenumber().re;
        let mut waves = |_, _, z: Complex64| {
            let z = frame.inward(z);
            let wave = |angle: f64| Complex64::cis(k * (z * Complex64::cis(angle)).re);
            // Long waves are nearly constant, and would miss what a slope does to the density.
            wave(0.4) + wave(2.3) * Complex64::I - wave(4.5) + z.re.sin() + z.im.cos()
        };
        let relative = self.options.tolerance(1.0);
        let options = self
            .options
            .clone()
            .abs_tol(0.0)
            .rel_tol(TRIAL * relative)
            .max_evals(usize::MAX);
        let mesh = self.adapt(&mut waves, 0.0, &options)?.fit.field.mesh;
        self.systems
            .retain(|system| Arc::ptr_eq(&system.mesh, &mesh));
        (self.panels, self.needs_trial) = (mesh.panels.clone(), false);
        Ok(())
    }

    fn adapt(
        &mut self,
        data: &mut dyn BoundaryData,
        total_charge: f64,
        options: &Options,
    ) -> Result<Adapted> {
        let (geometry, most) = (self.geometry.clone(), self.geometry.most_panels());
        let mut samples = Samples::new(data, geometry.frame, &self.panels, options.max_evals)?;
        for &slack in geometry.data_slacks() {
            samples.resolve(&|size| slack * goal(options, size), most, options)?;
            if samples.panels.len() == self.panels.len() {
                break;
            }
        }
        let unit = match samples.size {
            0.0 => 1.0,
            f64::INFINITY => fail!(NotFinite, "the modulus of data overflows"),
            size => libm::scalbn(1.0, libm::ilogb(size.max(f64::MIN_POSITIVE))),
        };
        let (mut last, mut iterations) = (None::<Fit>, 0);
        let mut refinement = Refinement::default();
        loop {
            let size = if samples.size > 0.0 {
                samples.size
            } else {
                unit
            };
            let goal = goal(options, size) / unit;
            let problem = Problem {
                samples: &samples,
                unit,
                total_charge,
                accuracy: ALGEBRA * goal,
            };
            let coarser = last.as_ref().map(|fit| &fit.field);
            let fit = self
                .system(&samples.panels)?
                .fit(&geometry, &problem, coarser, options)?;
            iterations += fit.iterations;
            if !fit.error().is_finite() {
                break;
            }
            let next = refinement.next_panels(&geometry, &problem, &fit, goal);
            last = Some(fit);
            let Some(panels) = next.filter(|panels| panels.len() <= most) else {
                break;
            };
            if !samples.refine(panels)? {
                break;
            }
        }
        let Some(fit) = last else {
            fail!(
                Singular,
                "the equations are singular: the curves nearly coincide somewhere, or k is a resonance"
            );
        };
        Ok(Adapted {
            fit,
            unit,
            size: samples.size,
            iterations,
        })
    }

    /// The equations on these panels, from an earlier solve if they are still kept.
    fn system(&mut self, panels: &[Panel]) -> Result<&System> {
        if let Some(index) = self
            .systems
            .iter()
            .position(|system| system.mesh.is_made_of(panels))
        {
            return Ok(&self.systems[index]);
        }
        let laplace = self.geometry.green.is_laplace();
        // Laplace's corrections and blocks have about 256 for each unknown.
        let numbers = |unknowns: usize| unknowns * if laplace { 256 } else { 2 * unknowns };
        let (start, needs_trial) = (&self.panels, self.needs_trial);
        let mut total = numbers(ORDER * panels.len());
        self.systems.reverse();
        self.systems.retain(|system| {
            total += numbers(system.mesh.unknowns());
            total <= KEPT_NUMBERS || (!needs_trial && system.mesh.is_made_of(start))
        });
        self.systems.reverse();
        self.systems
            .push(System::new(&self.geometry, panels, &self.options)?);
        Ok(&self.systems[self.systems.len() - 1])
    }

    /// Why the answer is not within `tolerance`, if it is not.
    fn shortfall(&self, Adapted { fit, unit, .. }: &Adapted, tolerance: f64) -> Option<String> {
        let (error, (panel, _)) = (fit.error() * unit, fit.worst());
        let mut outlines = self.geometry.outlines.iter().enumerate();
        if let Some((curve, t)) =
            outlines.find_map(|(j, outline)| Some((j, outline.undeclared_corner?)))
        {
            return Some(format!(
                "curves[{curve}] has a corner at t = {t:.12} that is not among its corners: declare it. The error is about {error:.1e}"
            ));
        }
        if error <= tolerance {
            return None;
        }
        let (curve, t) = (panel.span.curve, panel.parameter(0.0));
        let unknowns = fit.field.charges.len();
        let reason = if fit.resonance > 4.0 * fit.boundary_error() {
            format!(
                "k is at or near a resonance of a region that the curves enclose. Outside it the error is about {:.1e}",
                fit.boundary_error() * unit
            )
        } else if is_at_rounding(fit) {
            "rounding, or noise in the positions, allows no less: loosen the tolerance".into()
        } else {
            format!(
                "it is largest on curves[{curve}] near t = {t:.12}, with {unknowns} unknowns of at most {}. The data or the curve may be rough or noisy there, or options.max_evals too small",
                ORDER * self.geometry.most_panels()
            )
        };
        Some(format!(
            "the error is about {error:.1e}, over the tolerance {tolerance:.1e}: {reason}"
        ))
    }
}

/// The last fit of a refinement.
struct Adapted {
    fit: Fit,
    /// What the data were divided by.
    unit: f64,
    /// Their largest modulus.
    size: f64,
    iterations: usize,
}

/// The residual to aim at, for data of this size.
fn goal(options: &Options, size: f64) -> f64 {
    (GOAL * options.tolerance(size)).clamp(FINEST * size, COARSEST * size)
}
