//! Solves, measures the error, refines, and solves again.

use super::drive::{self, Drive, Jumps};
use super::refinement::{GOAL, Refinement, is_at_rounding};
use super::setting::Setting;
use super::start::{HELMHOLTZ_SLACK, Start, TRIAL};
use super::system::{Fit, Problem, System};
use super::tracing::Door;
use crate::boundary::geometry::edge::Condition;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::mesh::grading;
use crate::boundary::mesh::load::Load;
use crate::boundary::mesh::samples::Samples;
use crate::common::error::{Result, fail};
use crate::{Complex64, Options};
use std::sync::Arc;

/// No relative error is aimed at that is smaller.
const FINEST: f64 = 2e-14;
/// Nor any that is larger: a mesh that coarse says too little about its own error.
const COARSEST: f64 = 1e-3;
/// Systems are kept for later solves while they hold fewer bytes than the first of these in all.
/// The latest is always kept, and so is the one on the starting panels if it is under the second.
const KEPT_BYTES: (usize, usize) = (1 << 27, 1 << 30);
/// A problem that magnifies its residual by more than this has no unique solution, to rounding.
const SINGULAR: f64 = 1e11;

/// The last fit of a refinement.
#[derive(Debug)]
pub(super) struct Adapted {
    pub(super) fit: Fit,
    pub(super) jumps: Jumps,
    /// What the load was divided by.
    pub(super) unit: f64,
    pub(super) iterations: usize,
    /// The error that the stated noise of the data makes.
    noise: f64,
}

impl Adapted {
    pub(super) fn error(&self) -> f64 {
        self.fit.estimate.error() * self.unit + self.noise
    }

    /// What the relative tolerance refers to.
    pub(super) fn size(&self) -> f64 {
        self.fit.size * self.unit
    }
}

/// A setting, and the systems made for it so far.
#[derive(Debug)]
pub(super) struct Adapter {
    pub(super) setting: Arc<Setting>,
    pub(super) options: Options,
    /// Every solve starts from it, so that its result does not depend on earlier solves.
    start: Start,
    systems: Vec<System>,
}

/// The residual to aim at, for a field of this size.
fn goal(options: &Options, size: f64) -> f64 {
    (GOAL * options.tolerance(size)).clamp(FINEST * size, COARSEST * size)
}

impl Adapter {
    pub(super) fn new(setting: Setting, options: &Options) -> Result<Self> {
        Ok(Self {
            start: Start::new(&setting, goal(options, 1.0), options)?,
            setting: Arc::new(setting),
            options: options.clone(),
            systems: Vec::new(),
        })
    }

    /// Solves to the tolerance of `options`, which may differ from the boundary's own.
    pub(super) fn solve(
        &mut self,
        load: &mut Load<'_>,
        drive: Drive,
        options: &Options,
    ) -> Result<Adapted> {
        if self.start.needs_trial {
            self.try_a_load()?;
        }
        self.adapt(load, drive, options, true)
    }

    /// Fits the starting panels to a load with a bit of everything. Most others then need no
    /// factorisation of their own.
    fn try_a_load(&mut self) -> Result<()> {
        let setting = self.setting.clone();
        // Among short waves, constants would only stir up resonances.
        let is_lit = setting.outer.is_some_and(|outer| {
            setting.domains[outer].green.wavenumber().re.abs() * setting.size > 5.0
        });
        let constant = |(edge, condition): (usize, &Condition)| {
            let level = (2.4 * setting.conductors[edge] as f64).cos();
            Complex64::from(if *condition == Condition::Dirichlet && !is_lit {
                level
            } else {
                0.0
            })
        };
        let mut load =
            Load::default().constants(setting.conditions.iter().enumerate().map(constant));
        let mut drive = Drive::new(&setting, &load)?;
        drive.add_trial_waves(&setting);
        let relative = TRIAL * self.options.tolerance(1.0);
        let options = self.options.clone().abs_tol(0.0).rel_tol(relative);
        let equations = self.adapt(&mut load, drive, &options, false)?.fit.equations;
        self.systems
            .retain(|system| Arc::ptr_eq(&system.equations, &equations));
        (self.start.panels, self.start.needs_trial) = (equations.panels().to_vec(), false);
        Ok(())
    }

    /// The starting panels, cut to hold the load's values, its jumps and its sources.
    fn sample<'a, 'b>(
        &self,
        setting: &'a Setting,
        load: &'a mut Load<'b>,
        drive: &Drive,
        options: &Options,
    ) -> Result<(Samples<'a, 'b>, Jumps)> {
        // Factors that exist already cost little to try, even on data that they may not resolve.
        let slacks: &[f64] = match setting.door == Door::Curves && !setting.is_laplace() {
            true => &[HELMHOLTZ_SLACK * HELMHOLTZ_SLACK, HELMHOLTZ_SLACK],
            false => &[1.0],
        };
        let (most, goal) = (self.start.most_panels, |size: f64| {
            goal(options, size.max(drive.size))
        });
        let mut samples = Samples::new(
            drive::source(setting, load),
            &self.start.panels,
            &goal,
            options,
        )?;
        if !samples.size.max(drive.size).is_finite() {
            fail!(
                NotFinite,
                "the modulus of data or of the incident field overflows"
            );
        }
        for &slack in slacks {
            samples.resolve(&|size| slack * goal(size), most, options)?;
            if samples.panels.len() == self.start.panels.len() {
                break;
            }
        }
        let (goal, mut panels) = (goal(samples.size), Vec::new());
        let (jumps, features) = (Jumps::find(setting, &samples, goal), drive.features(goal));
        if !jumps.is_empty() || !features.is_empty() {
            for panel in grading::around(samples.panels.clone(), &features, most) {
                match jumps.beside(setting, &panel) {
                    Some((jump, _)) => jump.grade(panel, goal, &mut panels),
                    None => panels.push(panel),
                }
            }
            if panels.len() > most || !samples.refine(panels)? {
                fail!(
                    TooLarge,
                    "the load's jumps and sources need more unknowns than the limit, or than options.max_evals allows"
                );
            }
        }
        Ok((samples, jumps))
    }

    /// A load that is not the caller's own may be out of balance, or resonate.
    fn adapt(
        &mut self,
        load: &mut Load<'_>,
        drive: Drive,
        options: &Options,
        is_callers: bool,
    ) -> Result<Adapted> {
        let (setting, has_data) = (self.setting.clone(), load.data.is_some());
        let (mut samples, jumps) = self.sample(&setting, load, &drive, options)?;
        let size = samples.size.max(drive.size);
        let unit = if size > 0.0 {
            libm::scalbn(1.0, libm::ilogb(size.max(f64::MIN_POSITIVE)))
        } else {
            1.0
        };
        if is_callers {
            drive.check_balance(&setting, &samples, goal(options, unit) / (GOAL * unit))?;
        }
        let drive = drive.scaled(unit.recip());
        let goal = |size: f64| {
            goal(
                options,
                unit * if size > 0.0 && size.is_finite() {
                    size
                } else {
                    1.0
                },
            ) / unit
        };
        let (mut last, mut iterations, mut refinement) = (None::<Fit>, 0, Refinement::default());
        loop {
            let problem = Problem {
                samples: &samples,
                jumps: &jumps,
                unit,
                drive: &drive,
                goal: &goal,
            };
            let fit = self
                .system(&samples.panels)?
                .fit(&problem, last.as_ref(), options)?;
            iterations += fit.iterations;
            if !fit.estimate.error().is_finite() {
                break;
            }
            let next = refinement
                .next_panels(&problem, &fit)
                .filter(|_| !is_singular(&fit));
            last = Some(fit);
            let Some(panels) = next.filter(|panels| panels.len() <= self.start.most_panels) else {
                break;
            };
            if !samples.refine(panels)? {
                break;
            }
        }
        let Some(fit) = last.filter(|fit| !(is_callers && is_singular(fit))) else {
            fail!(
                Singular,
                "the problem has no unique solution: k is a resonance of a region that holds a field, an alpha or an epsilon has a sign that allows one, or the {} nearly coincide somewhere",
                setting.door.noun()
            );
        };
        // Noise is magnified as the residual is.
        let gain = fit.estimate.error() / fit.estimate.boundary_error().max(f64::MIN_POSITIVE);
        let noise = if has_data {
            options.noise * samples.size * gain.max(1.0)
        } else {
            0.0
        };
        Ok(Adapted {
            fit,
            jumps,
            unit,
            iterations,
            noise,
        })
    }

    /// The equations on these panels, from an earlier solve if they are still kept.
    fn system(&mut self, panels: &[Panel]) -> Result<&System> {
        if let Some(index) = self
            .systems
            .iter()
            .position(|system| system.is_made_of(panels))
        {
            return Ok(&self.systems[index]);
        }
        let (start, mut total) = (&self.start, 0);
        self.systems.reverse();
        self.systems.retain(|system| {
            total += system.bytes();
            !start.needs_trial
                && (total <= KEPT_BYTES.0
                    || (system.bytes() <= KEPT_BYTES.1 && system.is_made_of(&start.panels)))
        });
        self.systems.reverse();
        let goal = TRIAL * goal(&self.options, 1.0);
        self.systems.push(System::new(
            self.setting.clone(),
            panels,
            start.iterates,
            goal,
            &self.options,
        )?);
        Ok(&self.systems[self.systems.len() - 1])
    }

    /// Why the answer is not within `tolerance`, if it is not.
    pub(super) fn shortfall(&self, found: &Adapted, tolerance: f64) -> Option<String> {
        // A residual cannot be told from noise in the data under this many times that noise.
        const NOISE_MARGIN: f64 = 12.0;
        let (
            Adapted {
                fit, unit, noise, ..
            },
            error,
            setting,
        ) = (found, found.error(), &*self.setting);
        let (estimate, noun) = (&fit.estimate, setting.door.noun());
        let mut outlines = setting.outlines.iter().enumerate();
        if let Some((curve, t)) =
            outlines.find_map(|(j, outline)| Some((j, outline.undeclared_corner?)))
        {
            return Some(format!(
                "{noun}[{curve}] has a corner at t = {t:.12} that is not among its corners: declare it. The error is about {error:.1e}"
            ));
        }
        if error <= tolerance || (!self.options.strict && error <= NOISE_MARGIN * noise) {
            return None;
        }
        let panel = &fit.equations.panels()[estimate.worst().0];
        let reason = if estimate.magnified > 4.0 * estimate.boundary_error()
            && setting.door == Door::Curves
        {
            format!(
                "k is at or near a resonance of a region that the curves enclose. Outside it the error is about {:.1e}",
                estimate.boundary_error() * unit
            )
        } else if estimate.magnified > 30.0 * estimate.boundary_error() {
            format!(
                "the problem magnifies errors {:.0e} times, as near a resonance, in a thin region or at a high contrast: loosen the tolerance",
                estimate.magnified / estimate.boundary_error()
            )
        } else if error <= NOISE_MARGIN * noise {
            "options.noise allows no less".into()
        } else if is_at_rounding(estimate) {
            "rounding, or noise in the positions, allows no less: loosen the tolerance".into()
        } else {
            format!(
                "it is largest on {noun}[{}] near t = {:.12}, with {} unknowns. The data or the curve may be rough or noisy there, or options.max_evals too small",
                panel.span.curve,
                panel.parameter(0.0),
                fit.equations.unknowns()
            )
        };
        Some(format!(
            "the error is about {error:.1e}, over the tolerance {tolerance:.1e}: {reason}"
        ))
    }
}

/// Curves keep their answer at a resonance, since the field outside them is still good.
fn is_singular(fit: &Fit) -> bool {
    fit.equations.setting.door == Door::Edges
        && fit.estimate.magnified > SINGULAR * fit.estimate.boundary_error()
}
