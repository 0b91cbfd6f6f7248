//! The edges' values on a mesh, and a mesh that resolves them.
//!
//! Panels deep in a corner are too short for the caller to tell from the vertex, or from the next
//! side. They take their values from the *tail*, a short stretch there that is sampled once.

use super::grading;
use super::load::EdgeData;
use crate::boundary::geometry::outline::wrapped;
use crate::boundary::geometry::panel::{Joint, Panel, parents};
use crate::boundary::geometry::piece::median;
use crate::boundary::geometry::point::Frame;
use crate::boundary::geometry::rule::{CHECKS, ORDER, Rule, Shape, combine};
use crate::common::error::{Result, fail};
use crate::common::memory;
use crate::{Complex64, Options};

/// A face is sampled at its nodes, and then at its check points.
const SAMPLES: usize = ORDER + CHECKS;
pub(crate) type Values = [[Complex64; SAMPLES]; 2];

/// A range of t, and the values on it.
type Tail = ([f64; 2], Values);

/// Data that are unresolved on a panel this narrow in t have a jump there.
const LEAST_WIDTH: f64 = 1e-13;
/// The misfit there, over the one allowed, that rules out meeting the tolerance.
const JUMP: f64 = 10.0;
/// The length of a tail, relative to its edge. Its samples come within 5e-8 of that of the vertex,
/// so a caller who tests for a side with an allowance of 1e-9 is not misread.
const TAIL: f64 = 1e-4;

const PANELS_IN_A_REPORT: usize = 8192;

/// The largest modulus, or infinity if any is NaN.
pub(crate) fn largest(values: &[Complex64]) -> f64 {
    let square = values.iter().fold(0.0, |most: f64, z| {
        if z.norm_sqr() <= most {
            most
        } else {
            z.norm_sqr().min(f64::INFINITY)
        }
    });
    if square.is_normal() {
        return square.sqrt();
    }
    let modulus = |z: &Complex64| if z.is_nan() { f64::INFINITY } else { z.norm() };
    values.iter().map(modulus).fold(0.0, f64::max)
}

/// What is asked about a panel of the drawing.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Question {
    /// The faces that take a value.
    pub(crate) faces: [bool; 2],
    pub(crate) constant: Complex64,
    /// For a flux: the length, in the frame, that it is multiplied by to compare it with u.
    pub(crate) flux_length: Option<f64>,
    /// The size of its edge.
    pub(crate) size: f64,
}

/// Where the values come from.
pub(crate) struct Source<'a, 'b> {
    pub(crate) data: Option<&'a mut (dyn EdgeData + 'b)>,
    pub(crate) is_faceless: bool,
    pub(crate) frame: Frame,
    pub(crate) drawn: &'a [Panel],
    pub(crate) questions: Vec<Question>,
}

/// Panels, with the values on each.
pub(crate) struct Samples<'a, 'b> {
    source: Source<'a, 'b>,
    /// For each edge.
    evals_left: Vec<usize>,
    /// For its progress.
    options: Options,
    /// For the ends of each drawn panel: a tail that is resolved.
    tails: Vec<[Option<Box<Tail>>; 2]>,
    pub(crate) panels: Vec<Panel>,
    pub(crate) values: Vec<Values>,
    /// The largest modulus seen.
    pub(crate) size: f64,
    /// The error of interpolation that noise in the values makes, if it is known.
    pub(crate) noise: f64,
    /// Whether the values jump away from the vertices, so that no mesh resolves them.
    pub(crate) jumps: bool,
}

impl<'a, 'b> Samples<'a, 'b> {
    /// `goal` gives the error allowed in values of some size.
    pub(crate) fn new(
        source: Source<'a, 'b>,
        panels: &[Panel],
        goal: &dyn Fn(f64) -> f64,
        options: &Options,
    ) -> Result<Self> {
        let mut samples = Self {
            evals_left: vec![
                options.max_evals;
                source.drawn[source.drawn.len() - 1].span.curve + 1
            ],
            options: options.clone(),
            tails: vec![[None, None]; source.drawn.len()],
            source,
            panels: memory::collected("the panels", panels.iter().cloned())?,
            values: Vec::new(),
            size: 0.0,
            noise: 0.0,
            jumps: false,
        };
        samples.sample_tails(goal)?;
        match samples.values_on(&panels.iter().collect::<Vec<_>>())? {
            Some(values) => samples.values = values,
            None => fail!(
                TooLarge,
                "options.max_evals = {} is too few to sample the data on a curve once",
                options.max_evals
            ),
        }
        if samples.source.data.is_some() {
            samples.noise = options.noise * samples.size;
        }
        Ok(samples)
    }

    pub(crate) fn question(&self, panel: &Panel) -> &Question {
        &self.source.questions[panel.span.base]
    }

    fn sample_tails(&mut self, goal: &dyn Fn(f64) -> f64) -> Result<()> {
        // A tail stands for many panels, so it must be this much better than they need be.
        const MARGIN: f64 = 0.05;
        const ROUNDING: f64 = 32.0 * f64::EPSILON;
        if self.source.data.is_none() {
            return Ok(());
        }
        let mut needed = vec![0; self.evals_left.len()];
        self.panels
            .iter()
            .for_each(|panel| needed[panel.span.curve] += 2 * SAMPLES);
        let (mut tails, mut ends) = (Vec::new(), Vec::new());
        for (base, question) in self.source.drawn.iter().zip(&self.source.questions) {
            // With so many corners that the budget is short, tails take in all the graded panels.
            let is_short = needed[base.span.curve] > self.evals_left[base.span.curve];
            let part = if is_short {
                1.0
            } else {
                (TAIL * question.size / base.half_length()).min(1.0)
            };
            for end in (0..2).filter(|&end| {
                base.span.joints[end] != Joint::Smooth && question.faces != [false; 2]
            }) {
                let mut tail = base.split([part - 1.0, 1.0 - part][end])[end].clone();
                tail.span.joints = [Joint::Smooth; 2];
                tails.push(Panel::new(tail.span, tail.powers));
                ends.push(end);
            }
        }
        let values = self
            .sample(&tails.iter().collect::<Vec<_>>())?
            .unwrap_or_default();
        let allowed = (MARGIN * goal(self.size)).max(ROUNDING * self.size);
        for ((tail, end), values) in tails.iter().zip(ends).zip(values) {
            if misfit(tail, &values) <= allowed {
                self.tails[tail.span.base][end] = Some(Box::new((tail.span.t, values)));
            }
        }
        Ok(())
    }

    /// The values on a panel that lies in a tail.
    fn in_tail(&self, panel: &Panel) -> Option<Values> {
        let [start, end] = panel.span.t;
        let holds = |tail: &&Tail| {
            let slack = 4.0 * f64::EPSILON * end.abs().max(1.0);
            tail.0[0] - slack <= start && end <= tail.0[1] + slack
        };
        let (range, known) = self.tails[panel.span.base]
            .iter()
            .flatten()
            .map(|tail| &**tail)
            .find(holds)?;
        let (rule, plain) = (panel.rule(), Rule::of(Shape::Plain));
        let mut values = [[Complex64::ZERO; SAMPLES]; 2];
        for (j, &x) in rule.nodes.x.iter().chain(&rule.checks).enumerate() {
            let at = 2.0 * (panel.parameter(x) - range[0]) / (range[1] - range[0]) - 1.0;
            let weights = plain.weights_at(if at.is_finite() {
                at.clamp(-1.0, 1.0)
            } else {
                0.0
            });
            for side in 0..2 {
                // From the differences, so that a constant stays one exactly.
                let changes: [_; ORDER] = std::array::from_fn(|i| known[side][i] - known[side][0]);
                values[side][j] = known[side][0] + combine(&weights, &changes);
            }
        }
        Some(values)
    }

    /// The values on each panel, unless that would overrun `max_evals`.
    fn values_on(&mut self, panels: &[&Panel]) -> Result<Option<Vec<Values>>> {
        let mut values = memory::reserved("the boundary values", panels.len())?;
        let mut missing = Vec::new();
        for (index, panel) in panels.iter().enumerate() {
            if index % PANELS_IN_A_REPORT == PANELS_IN_A_REPORT - 1 {
                self.options
                    .report("sampling", index as f64 / panels.len() as f64)?;
            }
            let known = self.in_tail(panel);
            missing.extend(known.is_none().then_some(index));
            values.push(known.unwrap_or([[Complex64::ZERO; SAMPLES]; 2]));
        }
        let Some(fresh) = self.sample(
            &missing
                .iter()
                .map(|&index| panels[index])
                .collect::<Vec<_>>(),
        )?
        else {
            return Ok(None);
        };
        missing
            .into_iter()
            .zip(fresh)
            .for_each(|(index, fresh)| values[index] = fresh);
        Ok(Some(values))
    }

    /// The same, from the caller.
    fn sample(&mut self, panels: &[&Panel]) -> Result<Option<Vec<Values>>> {
        let mut values = memory::filled(
            "the boundary values",
            panels.len(),
            [[Complex64::ZERO; SAMPLES]; 2],
        )?;
        let mut first = 0;
        for own in panels.chunk_by(|a, b| a.span.curve == b.span.curve) {
            for side in 0..if self.source.is_faceless { 1 } else { 2 } {
                let asked: Vec<usize> = (first..first + own.len())
                    .filter(|&j| self.question(panels[j]).faces[side])
                    .collect();
                let Some(data) =
                    self.ask(asked.iter().map(|&j| panels[j]), own[0].span.curve, side)?
                else {
                    return Ok(None);
                };
                for (&j, data) in asked.iter().zip(data.as_chunks::<SAMPLES>().0) {
                    let Question {
                        constant,
                        flux_length,
                        ..
                    } = *self.question(panels[j]);
                    let factor = flux_length.map_or(1.0, |length| length * self.source.frame.scale);
                    values[j][side] = data.map(|value| (value + constant) * factor);
                    if self.source.is_faceless {
                        values[j][1] = values[j][0];
                    }
                    self.size = self
                        .size
                        .max(largest(&values[j][side]) * self.weight(panels[j]));
                }
            }
            first += own.len();
        }
        Ok(Some(values))
    }

    /// The data on one face of some panels of an edge.
    fn ask<'p>(
        &mut self,
        panels: impl ExactSizeIterator<Item = &'p Panel>,
        edge: usize,
        side: usize,
    ) -> Result<Option<Vec<Complex64>>> {
        let (
            count,
            Source {
                data, frame, drawn, ..
            },
        ) = (SAMPLES * panels.len(), &mut self.source);
        let mut values = memory::filled("the boundary values", count, Complex64::ZERO)?;
        let Some(data) = data.as_mut().filter(|_| count > 0) else {
            return Ok(Some(values));
        };
        match self.evals_left[edge].checked_sub(count) {
            Some(left) => self.evals_left[edge] = left,
            None => return Ok(None),
        }
        let what = "the boundary points";
        let (mut t, mut z, mut normals) = (
            memory::reserved(what, count)?,
            memory::reserved(what, count)?,
            memory::reserved(what, count)?,
        );
        for panel in panels {
            let rule = panel.rule();
            let x: [f64; SAMPLES] = std::array::from_fn(|j| {
                if j < ORDER {
                    rule.nodes.x[j]
                } else {
                    rule.checks[j - ORDER]
                }
            });
            let ends = drawn[panel.span.base]
                .span
                .ends
                .map(|end| frame.outward(end));
            t.extend(x.map(|x| wrapped(panel.parameter(x))));
            for (point, normal) in panel.points_at(&x).into_iter().zip(panel.normals_at(&x)) {
                // Data may be infinite at a vertex, so a point that rounds to one is moved off it.
                let place = frame.outward(point);
                let away = f64::from(place == ends[0]) - f64::from(place == ends[1]);
                z.push(
                    place - Complex64::I * normal * (away * 2.0 * f64::EPSILON * place.l1_norm()),
                );
                normals.push(if side == 0 { -normal } else { normal });
            }
        }
        data.eval(edge, &t, &z, &normals, &mut values)?;
        match values.iter().position(|value| !value.is_finite()) {
            Some(j) => fail!(
                NotFinite,
                "load.data is NaN or infinite at t = {:?} on edge {edge}",
                t[j]
            ),
            None => Ok(Some(values)),
        }
    }

    /// How much a panel's values count: a flux acts on u in proportion to the length it is on.
    fn weight(&self, panel: &Panel) -> f64 {
        let length = self.question(panel).flux_length;
        length.map_or(1.0, |length| (2.0 * panel.half_length() / length).min(1.0))
    }

    /// The error of interpolating the values on a panel, as it counts for u.
    pub(crate) fn misfit(&self, index: usize) -> f64 {
        match self.source.data {
            Some(_) => {
                misfit(&self.panels[index], &self.values[index]) * self.weight(&self.panels[index])
            }
            None => 0.0,
        }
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
        let Some(fresh) = self.values_on(&fresh.map(|(panel, _)| panel).collect::<Vec<_>>())?
        else {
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
            let misfits = self.misfits();
            let is_open = |index: &usize| !self.is_at_vertex(&self.panels[*index]);
            let worst = (0..misfits.len())
                .filter(is_open)
                .max_by(|&a, &b| misfits[a].total_cmp(&misfits[b]));
            if let Some(worst) = worst.filter(|&worst| pass > 0 && misfits[worst] > goal(self.size))
            {
                self.listen_for_noise(worst)?;
            }
            let allowed = goal(self.size).max(self.noise);
            let (mut marked, mut jumps) = (Vec::with_capacity(misfits.len()), self.jumps);
            for (panel, misfit) in self.panels.iter().zip(misfits) {
                let narrow = panel.span.t[1] - panel.span.t[0] <= LEAST_WIDTH;
                marked.push(misfit > allowed && !narrow);
                jumps |= misfit > JUMP * allowed && narrow && !self.is_at_vertex(panel);
            }
            self.jumps = jumps;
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

    /// The misfit of each panel, or the step in the values where it meets the next, which no sample
    /// inside either would show.
    fn misfits(&self) -> Vec<f64> {
        // A step is this much larger than the misfit that comes with it, if there is no jump.
        const STEP: f64 = 30.0;
        let mut misfits: Vec<f64> = (0..self.panels.len())
            .map(|index| self.misfit(index))
            .collect();
        let own = misfits.clone();
        for pair in grading::smooth_joints(&self.panels).filter(|_| self.source.data.is_some()) {
            for side in 0..2 {
                let [a, b] = [0, 1].map(|j| {
                    combine(
                        &self.panels[pair[j]].rule().to_ends[1 - j],
                        &self.values[pair[j]][side],
                    )
                });
                for index in pair {
                    let step = (a - b).l1_norm() * self.weight(&self.panels[index]) / STEP;
                    if step > own[pair[0]] + own[pair[1]] {
                        misfits[index] = misfits[index].max(step);
                    }
                }
            }
        }
        misfits
    }

    /// Whether the panel is so near a vertex that data which are singular there look like noise.
    fn is_at_vertex(&self, panel: &Panel) -> bool {
        const NEAR: f64 = 1e-9;
        let base = &self.source.drawn[panel.span.base].span;
        (0..2).any(|end| {
            base.joints[end] != Joint::Smooth && (base.t[end] - panel.span.t[1 - end]).abs() < NEAR
        })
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
            let misfits = [0, 1, 2].map(|j| misfit(&parts[j], &values[j]));
            self.noise = self
                .noise
                .max(SPREAD * median(misfits) * self.weight(&self.panels[index]));
        }
        Ok(())
    }
}

/// The error of interpolation from the nodes to the check points.
fn misfit(panel: &Panel, values: &Values) -> f64 {
    let faces = if values[0] == values[1] {
        &values[..1]
    } else {
        values
    };
    let errors = faces.iter().flat_map(|face| {
        let checks = panel.rule().to_checks.iter().zip(&face[ORDER..]);
        checks.map(|(weights, value)| (combine(weights, face) - value).l1_norm())
    });
    errors.fold(0.0, f64::max)
}
