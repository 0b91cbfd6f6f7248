//! A solution on the edges: u, its derivatives and the charge, at places of the drawing.

use super::junctions::is_conductor;
use super::system::Fit;
use crate::boundary::geometry::edge::Condition;
use crate::boundary::geometry::panel::{Joint, Panel};
use crate::boundary::geometry::point::Point;
use crate::boundary::geometry::rule::{ORDER, combine};
use crate::boundary::potential::layers::{OnPanels, Targets};
use crate::numerics::linear::matrix::Pace;
use crate::{Complex64, Result};
use std::array::from_fn;
use std::collections::BTreeMap;
use std::f64::consts::SQRT_2;
use std::ops::Range;

/// A place on a face of a drawn panel that has a field.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spot {
    pub(super) base: usize,
    pub(super) t: f64,
    pub(super) side: usize,
    /// The point itself, if that was given. Deep in a corner it says more than t can.
    pub(super) place: Option<Complex64>,
}

/// u, du/dn, and the derivatives in x and y.
pub(super) type Reading = [Complex64; 4];

impl Fit {
    /// The panels that are parts of these drawn ones.
    pub(super) fn panels_in(&self, bases: Range<usize>) -> Range<usize> {
        let first = |base: usize| {
            self.equations
                .panels()
                .partition_point(|panel| panel.span.base < base)
        };
        first(bases.start)..first(bases.end)
    }

    /// The panel that holds t on an active drawn panel, and its fractions before and after.
    fn find(&self, base: usize, t: f64) -> (usize, f64, f64) {
        let (range, [start, end]) = (
            self.panels_in(base..base + 1),
            self.equations.setting.drawn[base].span.t,
        );
        if t <= start || t >= end {
            return if t <= start {
                (range.start, 0.0, 1.0)
            } else {
                (range.end - 1, 1.0, 0.0)
            };
        }
        let panels = &self.equations.panels()[range.clone()];
        let index = panels
            .partition_point(|panel| panel.span.t[1] < t)
            .min(panels.len() - 1);
        let (before, after) = panels[index].fractions(t);
        (
            range.start + index,
            before.clamp(0.0, 1.0),
            after.clamp(0.0, 1.0),
        )
    }

    fn find_spot(&self, spot: &Spot) -> (usize, f64, f64) {
        let Some(point) = spot.place.map(Point::from) else {
            return self.find(spot.base, spot.t);
        };
        let (range, ends) = (
            self.panels_in(spot.base..spot.base + 1),
            self.equations.setting.drawn[spot.base].span.ends,
        );
        let panels = &self.equations.panels()[range.clone()];
        let is_late = point.minus(ends[1]).norm() < point.minus(ends[0]).norm();
        let distance = |other: Point| other.minus(ends[usize::from(is_late)]).norm();
        let is_passed = |panel: &Panel| match is_late {
            true => distance(panel.span.ends[1]) > distance(point),
            false => distance(panel.span.ends[1]) < distance(point),
        };
        let index = panels.partition_point(is_passed).min(panels.len() - 1);
        let x = panels[index].holds(point, f64::INFINITY).unwrap_or(0.0);
        (range.start + index, 0.5 * (1.0 + x), 0.5 * (1.0 - x))
    }

    /// The charge at each node of a panel: ε q on both faces, times the length.
    pub(super) fn charges(&self, index: usize) -> [Complex64; ORDER] {
        let (setting, faces) = (&self.equations.setting, &self.traces.faces[index]);
        if self.equations.condition_of(index) == Condition::Interface {
            return [Complex64::ZERO; ORDER];
        }
        let domains = self.equations.domains_of(index);
        let [left, right] = domains
            .map(|domain| domain.map_or(Complex64::ZERO, |domain| setting.domains[domain].epsilon));
        let lengths = self.equations.panels()[index].lengths();
        from_fn(|j| (faces[0].q[j] * left + faces[1].q[j] * right) * lengths[j])
    }

    /// The largest |ε| beside a panel.
    pub(super) fn epsilon_beside(&self, index: usize) -> f64 {
        let domains = self.equations.domains_of(index).into_iter().flatten();
        domains.fold(0.0, |most, domain| {
            self.equations.setting.domains[domain]
                .epsilon
                .norm()
                .max(most)
        })
    }

    /// The charge for each unit of length, on an active drawn panel.
    pub(super) fn density(&self, base: usize, t: f64) -> Complex64 {
        let (index, before, after) = self.find(base, t);
        self.equations.panels()[index].density(&self.charges(index), before, after)
    }

    /// The limit of the density times sqrt(r) at an end of an active drawn panel, if it is finite.
    pub(super) fn end_coefficient(&self, base: usize, end: usize) -> Option<Complex64> {
        // Of the exponent, for an angle that rounding has changed.
        const SLACK: f64 = 1e-9;
        let (range, panels) = (self.panels_in(base..base + 1), self.equations.panels());
        let index = [range.start, range.end - 1][end];
        let (panel, vertex) = (&panels[index], panels[index].span.ends[end]);
        match panel.span.joints[end] {
            Joint::Tip => {
                // Near the tip r = 2 |z'| s², and σ = f / (4 |z'| s).
                let [slope] = panel.slopes_at(&[[-1.0, 1.0][end]]);
                Some(
                    panel.rule().density(&self.charges(index), 0.0)
                        * (0.25 * SQRT_2 / slope.norm().sqrt()),
                )
            }
            _ if !is_conductor(self.equations.condition_of(index)) => Some(Complex64::ZERO),
            Joint::Corner(power) if power < 0.5 - SLACK => None,
            Joint::Corner(power) if power < 0.5 + SLACK => {
                // Half-way down the grading, neither the next term nor the last panel shows.
                let wanted =
                    (panel.half_length() * self.equations.setting.drawn[base].half_length()).sqrt();
                let distance = |panel: &Panel| panel.centre.minus(vertex).norm();
                let miss = |index: &usize| (distance(&panels[*index]) / wanted).ln().abs();
                let index = range.min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
                Some(
                    panels[index].density(&self.charges(index), 0.5, 0.5)
                        * distance(&panels[index]).sqrt(),
                )
            }
            _ => Some(Complex64::ZERO),
        }
    }

    /// The readings at some spots. Without `slopes`, only u is right.
    pub(super) fn read(
        &self,
        spots: &[Spot],
        slopes: bool,
        pace: Pace<'_>,
    ) -> Result<Vec<Reading>> {
        let (equations, setting) = (&*self.equations, &*self.equations.setting);
        let active = || {
            spots
                .iter()
                .filter(|spot| setting.bases[spot.base].is_active)
        };
        let means = self.mean_slopes(
            active()
                .filter(|_| slopes)
                .map(|spot| self.find_spot(spot).0),
            pace,
        )?;
        let mut readings = crate::common::memory::reserved("the traces", spots.len())?;
        for spot @ &Spot { base, t, side, .. } in spots {
            let outward = [-1.0, 1.0][side];
            if !setting.bases[base].is_active {
                // An interface within one region is no edge at all.
                let (panel, domain) = (
                    &setting.drawn[base],
                    setting.bases[base].domains[side].unwrap_or(0),
                );
                let (before, after) = panel.fractions(t);
                let ([point], [normal]) = (
                    panel.points_at(&[before - after]),
                    panel.normals_at(&[before - after]),
                );
                let [u, ux, uy] = self.fields[domain]
                    .at(Targets::anywhere(&[point.high]), true, pace)?
                    .map(|all| all[0]);
                readings.push([u, (ux * normal.re + uy * normal.im) * outward, ux, uy]);
                continue;
            }
            let (index, before, after) = self.find_spot(spot);
            let (panel, face) = (&equations.panels()[index], &self.traces.faces[index][side]);
            let (rule, lengths, x) = (panel.rule(), panel.lengths(), before - after);
            let weights = rule.weights_at(x);
            let mut reading = [combine(&weights, &face.u); 4];
            if slopes {
                let charges: [_; ORDER] = from_fn(|j| face.q[j] * lengths[j]);
                // At a tip itself the flux is infinite, so it is taken a rounding away.
                let (before, after) = (before.max(f64::EPSILON), after.max(f64::EPSILON));
                let mean = means
                    .get(&index)
                    .map_or(Complex64::ZERO, |mean| combine(&weights, mean));
                let (flux, [slope]) = (
                    panel.density(&charges, before, after) + mean * outward,
                    panel.slopes_at(&[x]),
                );
                let changes = face.u.map(|u| u - face.u[0]);
                let along = combine(&weights, &rule.slopes.map(|row| combine(&row, &changes)))
                    / slope.norm();
                let (tangent, across) = (slope / slope.norm(), flux * outward);
                reading = [
                    reading[0],
                    flux,
                    along * tangent.re - across * tangent.im,
                    along * tangent.im + across * tangent.re,
                ];
            }
            readings.push(reading);
        }
        Ok(readings)
    }

    /// On a conductor with one field on both sides, the traces hold only the sum of the two fluxes.
    /// This gives, for such panels, the mean of the two derivatives along the left normal.
    fn mean_slopes(
        &self,
        panels: impl Iterator<Item = usize>,
        pace: Pace<'_>,
    ) -> Result<BTreeMap<usize, [Complex64; ORDER]>> {
        let (equations, mut wanted) = (&*self.equations, BTreeMap::<usize, Vec<usize>>::new());
        for index in panels.filter(|&index| is_conductor(equations.condition_of(index))) {
            if let [Some(left), Some(right)] = equations.domains_of(index)
                && left == right
            {
                wanted.entry(left).or_default().push(index);
            }
        }
        let mut means = BTreeMap::new();
        for (domain, mut own) in wanted {
            own.sort_unstable();
            own.dedup();
            let mut nodes = OnPanels::default();
            for &index in &own {
                let local = equations.meshes[domain]
                    .1
                    .partition_point(|&member| member < index);
                nodes.extend(local, &equations.panels()[index].nodes())?;
            }
            let [_, ux, uy] = self.fields[domain].at(nodes.targets(), true, pace)?;
            for (n, &index) in own.iter().enumerate() {
                let steps = &equations.panels()[index].steps;
                means.insert(
                    index,
                    from_fn(|j| {
                        (uy[n * ORDER + j] * steps[j].re - ux[n * ORDER + j] * steps[j].im)
                            / steps[j].norm()
                    }),
                );
            }
        }
        Ok(means)
    }
}
