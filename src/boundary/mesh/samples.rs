//! The boundary values on a mesh, and a mesh that resolves them.

use super::data::{BoundaryData, sample_data};
use super::grading;
use crate::boundary::geometry::outline::wrapped;
use crate::boundary::geometry::panel::{Panel, parents};
use crate::boundary::geometry::piece::median;
use crate::boundary::geometry::point::Frame;
use crate::boundary::geometry::rule::{CHECKS, ORDER, combine};
use crate::common::error::{Result, fail};
use crate::common::memory;
use crate::{Complex64, Options};

/// A panel is sampled at its nodes, and then at its check points.
const SAMPLES: usize = ORDER + CHECKS;
type Values = [Complex64; SAMPLES];

/// Data that are unresolved on a panel this narrow in t have a jump there.
const LEAST_WIDTH: f64 = 1e-13;
/// The misfit there, over the one allowed, that rules out meeting the tolerance.
const JUMP: f64 = 10.0;

/// The largest modulus, or infinity if any is NaN.
pub(crate) fn largest(values: &[Complex64]) -> f64 {
    let modulus = |z: &Complex64| if z.is_nan() { f64::INFINITY } else { z.norm() };
    values.iter().map(modulus).fold(0.0, f64::max)
}

/// Panels, with the caller's values on each.
pub(crate) struct Samples<'a> {
    data: &'a mut dyn BoundaryData,
    frame: Frame,
    /// For each curve.
    evals_left: Vec<usize>,
    pub(crate) panels: Vec<Panel>,
    values: Vec<Values>,
    /// The largest modulus seen.
    pub(crate) size: f64,
    /// The error of interpolation that noise in the values makes, if it has been noticed.
    pub(crate) noise: f64,
    /// Whether the values jump somewhere, so that no mesh resolves them.
    pub(crate) jumps: bool,
}

impl<'a> Samples<'a> {
    pub(crate) fn new(
        data: &'a mut dyn BoundaryData,
        frame: Frame,
        panels: &[Panel],
        max_evals: usize,
    ) -> Result<Self> {
        let mut samples = Self {
            data,
            frame,
            evals_left: vec![max_evals; panels[panels.len() - 1].span.curve + 1],
            panels: panels.to_vec(),
            values: Vec::new(),
            size: 0.0,
            noise: 0.0,
            jumps: false,
        };
        match samples.sample(&panels.iter().collect::<Vec<_>>())? {
            Some(values) => samples.values = values,
            None => fail!(
                TooLarge,
                "options.max_evals = {max_evals} is too few to sample the data on a curve once"
            ),
        }
        Ok(samples)
    }

    /// The values on each panel, unless that would overrun `max_evals`.
    fn sample(&mut self, panels: &[&Panel]) -> Result<Option<Vec<Values>>> {
        let mut values = memory::reserved("the boundary values", panels.len())?;
        for own in panels.chunk_by(|a, b| a.span.curve == b.span.curve) {
            let curve = own[0].span.curve;
            match self.evals_left[curve].checked_sub(SAMPLES * own.len()) {
                Some(left) => self.evals_left[curve] = left,
                None => return Ok(None),
            }
            let (mut t, mut z) = (Vec::new(), Vec::new());
            for panel in own {
                let rule = panel.rule();
                let x = rule.nodes.x.iter().chain(&rule.checks);
                t.extend(x.map(|&x| wrapped(panel.parameter(x))));
                let points = panel
                    .nodes()
                    .into_iter()
                    .chain(panel.points_at(&rule.checks));
                z.extend(points.map(|point| self.frame.outward(point)));
            }
            let u = sample_data(self.data, curve, &t, &z)?;
            self.size = self.size.max(largest(&u));
            values.extend_from_slice(u.as_chunks().0);
        }
        Ok(Some(values))
    }

    /// Moves to a refinement of the panels, unless `max_evals` runs out.
    pub(crate) fn refine(&mut self, panels: Vec<Panel>) -> Result<bool> {
        let kept = |(panel, parent): (&Panel, usize)| {
            (panel.span == self.panels[parent].span).then_some(parent)
        };
        let kept: Vec<_> = panels
            .iter()
            .zip(parents(&self.panels, &panels))
            .map(kept)
            .collect();
        let fresh = panels.iter().zip(&kept).filter(|(_, kept)| kept.is_none());
        let Some(fresh) = self.sample(&fresh.map(|(panel, _)| panel).collect::<Vec<_>>())? else {
            return Ok(false);
        };
        let mut taken = 0;
        let values = kept.into_iter().map(|kept| {
            taken += usize::from(kept.is_none());
            kept.map_or_else(|| fresh[taken - 1], |parent| self.values[parent])
        });
        self.values = memory::collected("the boundary values", values)?;
        self.panels = panels;
        Ok(true)
    }

    /// Halves panels until each interpolates its values to `goal` of their size, or to their
    /// noise, or there would be more than `most`. That is far cheaper than solving on each mesh.
    pub(crate) fn resolve(
        &mut self,
        goal: &dyn Fn(f64) -> f64,
        most: usize,
        options: &Options,
    ) -> Result<()> {
        for pass in 0.. {
            options.report("sampling", 0.0)?;
            let misfits: Vec<f64> = self.panels.iter().zip(&self.values).map(misfit).collect();
            let worst = (0..misfits.len()).max_by(|&a, &b| misfits[a].total_cmp(&misfits[b]));
            if let Some(worst) = worst.filter(|&worst| pass > 0 && misfits[worst] > goal(self.size))
            {
                self.listen_for_noise(worst)?;
            }
            let allowed = goal(self.size).max(self.noise);
            let mut marked = Vec::with_capacity(misfits.len());
            for (panel, misfit) in self.panels.iter().zip(misfits) {
                let narrow = panel.span.t[1] - panel.span.t[0] <= LEAST_WIDTH;
                marked.push(misfit > allowed && !narrow);
                self.jumps |= misfit > JUMP * allowed && narrow;
            }
            if pass > 0 {
                grading::mark_jumps(&self.panels, &mut marked);
            }
            let added = marked.iter().filter(|&&marked| marked).count();
            if added == 0
                || self.panels.len() + added > most
                || !self.refine(grading::halved(&self.panels, &marked))?
            {
                break;
            }
        }
        Ok(())
    }

    /// On a small part of a panel, whatever still fails to interpolate is noise.
    fn listen_for_noise(&mut self, index: usize) -> Result<()> {
        const FRACTION: f64 = 1e-3;
        // Other panels will show more of the same noise than the median of three does.
        const SPREAD: f64 = 4.0;
        let parts = [-0.618, 0.141, 0.718].map(|x| {
            let [_, rest] = self.panels[index].split(x);
            let [part, _] = rest.split(2.0 * FRACTION - 1.0);
            part
        });
        if let Some(values) = self.sample(&parts.each_ref())? {
            let misfits = [0, 1, 2].map(|j| misfit((&parts[j], &values[j])));
            self.noise = self.noise.max(SPREAD * median(misfits));
        }
        Ok(())
    }

    /// The values at all the nodes, times `factor`.
    pub(crate) fn at_nodes(&self, factor: f64) -> Result<Vec<Complex64>> {
        let mut all = memory::reserved("the boundary values", ORDER * self.values.len())?;
        all.extend(
            self.values
                .iter()
                .flat_map(|values| &values[..ORDER])
                .map(|u| u * factor),
        );
        Ok(all)
    }

    /// The values at all the check points.
    pub(crate) fn at_checks(&self) -> impl Iterator<Item = &Complex64> {
        self.values.iter().flat_map(|values| &values[ORDER..])
    }
}

/// The error of interpolation from the nodes to the check points.
fn misfit((panel, values): (&Panel, &Values)) -> f64 {
    let errors = panel.rule().to_checks.iter().zip(&values[ORDER..]);
    let errors = errors.map(|(weights, value)| (combine(weights, values) - value).l1_norm());
    errors.fold(0.0, f64::max)
}
