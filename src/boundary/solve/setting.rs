//! The caller's curves and wavenumber, checked and brought into the solver's frame.

use crate::boundary::geometry::crossing;
use crate::boundary::geometry::curve::Curve;
use crate::boundary::geometry::outline::{Outline, Tracer, survey};
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::point::{Bounds, Frame};
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::mesh::grading;
use crate::boundary::potential::influence::Green;
use crate::common::check;
use crate::common::error::{Result, fail, require};
use crate::{Complex64, Options};
use std::sync::Arc;

/// The most curves. The preconditioner has a dense row for each.
pub(crate) const MAX_CURVES: usize = 8192;
/// The most unknowns for Laplace, which takes about 2.5 kB for each.
const MAX_UNKNOWNS: usize = 1 << 20;
/// The most for Helmholtz, whose matrix then takes 2.4 GB.
const MAX_HELMHOLTZ_UNKNOWNS: usize = 12_288;
/// The sizes of the whole for which the frame's scale and its inverse are safe.
const SIZES: std::ops::RangeInclusive<f64> = 1e-280..=1e280;
/// The least size of a curve, relative to the whole.
const LEAST_SIZE: f64 = 1e-12;
/// The least |k| times the size of the whole. Under it, k r could underflow on a short panel.
const LEAST_WAVENUMBER: f64 = 1e-100;

/// The residual is tens of times smaller than the error of interpolating smooth data. Laplace
/// keeps that margin, for its gradients. Helmholtz, whose cost is cubic, spends this much of it.
const HELMHOLTZ_SLACK: f64 = 32.0;

/// Helmholtz's starting panels are fitted to trial data with this fraction of the tolerance.
pub(super) const TRIAL: f64 = 0.2;

#[derive(Debug)]
pub(super) struct Geometry {
    pub(super) frame: Frame,
    pub(super) green: Arc<Green>,
    pub(super) outlines: Vec<Outline>,
}

impl Geometry {
    /// With the panels on which solves start, chosen for the relative error `goal`.
    pub(super) fn new(
        curves: &mut [Curve<'_>],
        k: Complex64,
        goal: f64,
        options: &Options,
    ) -> Result<(Self, Vec<Panel>)> {
        check::count("n_curves", curves.len(), 1, MAX_CURVES)?;
        check::finite("k_re", k.re)?;
        check::finite("k_im", k.im)?;
        require!(k.im >= 0.0, "k_im = {:?} must not be negative", k.im);
        let mut bounds = Vec::new();
        for (index, curve) in curves.iter_mut().enumerate() {
            bounds.push(survey(curve, &format!("curves[{index}]"))?);
        }
        let whole = bounds.iter().copied().fold(bounds[0], Bounds::join);
        let size = whole.size();
        require!(
            SIZES.contains(&size),
            "curves span {size:.1e}, which is outside {SIZES:?}: rescale them"
        );
        require!(
            k == Complex64::ZERO || k.norm() * size >= LEAST_WAVENUMBER,
            "k_re = {:?} and k_im = {:?} are too small for curves of size {size:.1e}: 0 selects Laplace",
            k.re,
            k.im
        );
        let frame = Frame::new(whole);
        let most = most_unknowns(k == Complex64::ZERO) / ORDER;

        let (mut outlines, mut panels) = (Vec::new(), Vec::new());
        for (index, (curve, &own)) in curves.iter_mut().zip(&bounds).enumerate() {
            options.report("tracing", index as f64 / bounds.len() as f64)?;
            require!(
                own.size() >= LEAST_SIZE * size,
                "curves[{index}] has no length beside the others: it spans {:.1e} of {size:.1e}",
                own.size()
            );
            let tracer = Tracer::new(curve, index, own, frame, options.max_evals);
            let (outline, traced) = tracer.trace(most - panels.len())?;
            outlines.push(outline);
            panels.extend(traced);
        }
        crossing::check(&panels, &outlines, frame)?;

        let k = k * frame.scale;
        // A quarter of the slack, so that a plane wave seldom needs more panels.
        let wave_goal = 0.25 * HELMHOLTZ_SLACK * goal;
        let goal = if k == Complex64::ZERO {
            goal
        } else {
            TRIAL * goal
        };
        let fits = |count: f64| {
            if !(count <= most as f64) {
                fail!(
                    TooLarge,
                    "the curves, with their corners and the wavenumber k_re + i k_im, need {:.2e} unknowns, past the limit of {}",
                    count * ORDER as f64,
                    most * ORDER
                );
            }
            Ok(())
        };
        fits(
            panels
                .iter()
                .map(|panel| grading::wave_parts(panel, k, wave_goal))
                .sum(),
        )?;
        let panels = grading::initial(panels, |curve| outlines[curve].size, (k, wave_goal), goal);
        fits(panels.len() as f64)?;
        let green = Arc::new(Green::new(k));
        Ok((
            Self {
                frame,
                green,
                outlines,
            },
            panels,
        ))
    }

    /// How much worse than the residual wanted the data may be interpolated: at first, and once
    /// that has changed the panels.
    pub(super) fn data_slacks(&self) -> &'static [f64] {
        // Factors that exist already cost little to try, even on data that they may not resolve.
        const HELMHOLTZ: [f64; 2] = [HELMHOLTZ_SLACK * HELMHOLTZ_SLACK, HELMHOLTZ_SLACK];
        if self.green.is_laplace() {
            &[1.0]
        } else {
            &HELMHOLTZ
        }
    }

    pub(super) fn most_panels(&self) -> usize {
        most_unknowns(self.green.is_laplace()) / ORDER
    }
}

fn most_unknowns(laplace: bool) -> usize {
    if laplace {
        MAX_UNKNOWNS
    } else {
        MAX_HELMHOLTZ_UNKNOWNS
    }
}
