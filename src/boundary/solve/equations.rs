//! The equations on one mesh: their unknowns, the fields that those give, and what is left over.
//!
//! Unknowns and equations are numbered alike: by panel, slot and node, and then the totals.

use super::drive::Drive;
use super::layout::{self, Slot};
use super::setting::Setting;
use super::totals::Balance;
use crate::boundary::geometry::edge::Condition;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::mesh::samples::Samples;
use crate::boundary::potential::field::Field;
use crate::boundary::potential::layers::{Layers, OnPanels};
use crate::boundary::potential::mesh::Mesh;
use crate::common::memory;
use crate::numerics::linear::matrix::Pace;
use crate::numerics::multipole::cylinder::green::LOG_FACTOR;
use crate::{Complex64, Result};
use std::array::from_fn;
use std::ops::Range;
use std::sync::Arc;

/// u and q = du/dn at the nodes of a face.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Face {
    pub(super) u: [Complex64; ORDER],
    pub(super) q: [Complex64; ORDER],
}

/// The left and right faces of every panel, which are 0 with no field, and Laplace's constants.
#[derive(Debug)]
pub(super) struct Traces {
    pub(super) faces: Vec<[Face; 2]>,
    pub(super) constants: Vec<Complex64>,
}

/// A total's equation, as weights of the integrals of u and of q over a panel's two faces.
pub(super) struct Share {
    pub(super) total: usize,
    pub(super) u: [Complex64; 2],
    pub(super) q: [Complex64; 2],
}

#[derive(Debug)]
pub(super) struct Equations {
    pub(super) setting: Arc<Setting>,
    /// All the panels. With one region, this is its mesh.
    whole: Arc<Mesh>,
    /// For each region: its mesh, and the number of each panel of that.
    pub(super) meshes: Vec<(Arc<Mesh>, Vec<usize>)>,
    /// Each slot, with its panel.
    pub(super) slots: Vec<(usize, Slot)>,
    /// The first slot of each panel, and then their number.
    firsts: Vec<usize>,
}

impl Equations {
    pub(super) fn new(setting: Arc<Setting>, panels: &[Panel]) -> Result<Self> {
        let (mut slots, mut firsts) = (Vec::new(), vec![0]);
        let mut members = vec![Vec::new(); setting.domains.len()];
        for (index, panel) in panels.iter().enumerate() {
            memory::extend_room("the equations", &mut slots, 3)?;
            slots.extend(
                layout::slots(&setting, panel)
                    .into_iter()
                    .map(|slot| (index, slot)),
            );
            firsts.push(slots.len());
            for domain in setting.bases[panel.span.base].domains.into_iter().flatten() {
                if members[domain].last() != Some(&index) {
                    members[domain].push(index);
                }
            }
        }
        let mesh = |domain: usize, members: &[usize]| -> Result<Arc<Mesh>> {
            let own = memory::collected(
                "the panels",
                members.iter().map(|&index| panels[index].clone()),
            )?;
            Ok(Arc::new(Mesh::new(
                setting.domains[domain].green.clone(),
                own,
            )))
        };
        let whole = mesh(0, &(0..panels.len()).collect::<Vec<_>>())?;
        let mut meshes = Vec::new();
        for (domain, members) in members.into_iter().enumerate() {
            let is_whole = domain == 0 && members.len() == panels.len();
            meshes.push((
                if is_whole {
                    whole.clone()
                } else {
                    mesh(domain, &members)?
                },
                members,
            ));
        }
        Ok(Self {
            setting,
            whole,
            meshes,
            slots,
            firsts,
        })
    }

    pub(super) fn panels(&self) -> &[Panel] {
        &self.whole.panels
    }

    /// The unknowns at the nodes.
    pub(super) fn unknowns(&self) -> usize {
        ORDER * self.slots.len()
    }

    /// Those and the totals.
    pub(super) fn len(&self) -> usize {
        self.unknowns() + self.setting.totals.count
    }

    pub(super) fn slots_of(&self, panel: usize) -> Range<usize> {
        self.firsts[panel]..self.firsts[panel + 1]
    }

    pub(super) fn domains_of(&self, panel: usize) -> [Option<usize>; 2] {
        self.setting.bases[self.panels()[panel].span.base].domains
    }

    pub(super) fn condition_of(&self, panel: usize) -> Condition {
        self.setting.bases[self.panels()[panel].span.base].condition
    }

    /// The left and right values, each kept only if that face is in the region.
    pub(super) fn within(
        &self,
        panel: usize,
        domain: Option<usize>,
        values: [Complex64; 2],
    ) -> [Complex64; 2] {
        let domains = self.domains_of(panel);
        [0, 1].map(|side| {
            if domains[side] == domain {
                values[side]
            } else {
                Complex64::ZERO
            }
        })
    }

    /// The part of a slot's equation that is not an integral, from u and q on the two faces.
    pub(super) fn local_term(
        &self,
        slot: usize,
        u: [Complex64; 2],
        q: [Complex64; 2],
    ) -> Complex64 {
        let (
            panel,
            Slot {
                domain,
                value,
                flux,
                ..
            },
        ) = self.slots[slot];
        if domain.is_none() {
            return u[usize::from(self.domains_of(panel)[0].is_none())];
        }
        let (u, q) = (self.within(panel, domain, u), self.within(panel, domain, q));
        -0.5 * ((u[0] + u[1]) * value + (q[1] - q[0]) * flux)
    }

    /// The constant in a slot's equation, and its weight.
    pub(super) fn constant_term(&self, slot: usize) -> Option<(usize, f64)> {
        let (panel, Slot { domain, value, .. }) = self.slots[slot];
        match domain {
            Some(domain) => self.setting.is_laplace().then_some((domain, value)),
            None => Some((
                self.setting.totals.potentials[self.panels()[panel].span.curve]?,
                -1.0,
            )),
        }
    }

    /// The weights, in a region's total, of its net flux and of its constant.
    pub(super) fn balance_weights(&self, total: usize) -> (f64, f64) {
        match self.setting.totals.balances.get(total) {
            Some(Balance::Flux) => (1.0, 0.0),
            Some(Balance::NoConstant) => (-LOG_FACTOR * self.setting.frame.scale.ln(), 1.0),
            _ => (0.0, 0.0),
        }
    }

    /// The totals that a panel has a part in, or whose constants are in its equations. Each is
    /// listed once.
    pub(super) fn shares(&self, panel: usize) -> Vec<Share> {
        let (setting, mut shares) = (&*self.setting, Vec::<Share>::new());
        let (totals, condition) = (&setting.totals, self.condition_of(panel));
        let mut add = |total: usize, side: usize, u: f64, q: Complex64| {
            let at = shares
                .iter()
                .position(|share| share.total == total)
                .unwrap_or_else(|| {
                    shares.push(Share {
                        total,
                        u: Default::default(),
                        q: Default::default(),
                    });
                    shares.len() - 1
                });
            shares[at].u[side] += u;
            shares[at].q[side] += q;
        };
        for (side, domain) in self.domains_of(panel).into_iter().enumerate() {
            let Some(domain) = domain.filter(|_| setting.is_laplace()) else {
                continue;
            };
            add(domain, side, 0.0, self.balance_weights(domain).0.into());
            if let Some(gauge) = totals.gauges[domain]
                && let Balance::Mean(kind, length) = totals.balances[gauge]
                && kind == condition
            {
                add(gauge, side, length.recip(), Complex64::ZERO);
            }
            if let Some(total) = totals.potentials[self.panels()[panel].span.curve] {
                add(
                    total,
                    side,
                    0.0,
                    setting.domains[domain]
                        .epsilon
                        .fdiv(setting.domains[0].epsilon),
                );
            }
        }
        shares
    }

    pub(super) fn no_traces(&self) -> Result<Traces> {
        Ok(Traces {
            faces: memory::filled("the traces", self.panels().len(), Default::default())?,
            constants: vec![Complex64::ZERO; self.setting.totals.count],
        })
    }

    /// The traces with every unknown at 0, for the values times `factor`.
    pub(super) fn known(&self, samples: &Samples<'_, '_>, factor: f64) -> Result<Traces> {
        let mut traces = self.no_traces()?;
        for (index, (panel, faces)) in self.panels().iter().zip(&mut traces.faces).enumerate() {
            let length = samples.question(panel).flux_length.unwrap_or(1.0);
            for (face, values) in faces.iter_mut().zip(&samples.values[index]) {
                let values: [_; ORDER] = from_fn(|j| values[j] * factor / length);
                match self.condition_of(index) {
                    Condition::Dirichlet => face.u = values,
                    Condition::Robin(alpha) if layout::is_stiff(alpha, panel) => {
                        face.u = values.map(|value| value.fdiv(alpha))
                    }
                    _ => face.q = values,
                }
            }
        }
        Ok(traces)
    }

    /// Adds what these unknowns give.
    pub(super) fn add(&self, unknowns: &[Complex64], traces: &mut Traces) {
        for ((panel, slot), own) in self.slots.iter().zip(unknowns.chunks(ORDER)) {
            for (side, face) in traces.faces[*panel].iter_mut().enumerate() {
                for j in 0..ORDER {
                    face.u[j] += slot.u[side] * own[j];
                    face.q[j] += slot.q[side] * own[j];
                }
            }
        }
        let constants = traces
            .constants
            .iter_mut()
            .zip(&unknowns[self.unknowns()..]);
        constants.for_each(|(constant, change)| *constant += change);
    }

    /// Green's formula in each region.
    pub(super) fn fields(
        &self,
        traces: &Traces,
        drive: Option<&Drive>,
        accuracy: f64,
    ) -> Result<Vec<Field>> {
        let field = |(domain, (mesh, members)): (usize, &(Arc<Mesh>, Vec<usize>))| {
            let mut charges = memory::reserved("the charges", mesh.unknowns())?;
            let mut dipoles = memory::reserved("the dipoles", mesh.unknowns())?;
            for (panel, &index) in mesh.panels.iter().zip(members) {
                let [a, b] = self
                    .domains_of(index)
                    .map(|own| f64::from(own == Some(domain)));
                let ([left, right], lengths) = (&traces.faces[index], panel.lengths());
                charges.extend((0..ORDER).map(|j| (left.q[j] * a + right.q[j] * b) * lengths[j]));
                dipoles.extend((0..ORDER).map(|j| left.u[j] * a - right.u[j] * b));
            }
            let constant = traces.constants.get(domain).copied().unwrap_or_default();
            let free = drive
                .map(|drive| drive.free[domain].clone())
                .unwrap_or_default();
            Ok(Field::new(
                Layers::new(mesh.clone(), charges, dipoles),
                constant,
                free,
                accuracy,
            ))
        };
        self.meshes.iter().enumerate().map(field).collect()
    }

    /// What each equation leaves over.
    pub(super) fn defect(
        &self,
        traces: &Traces,
        fields: &[Field],
        drive: &Drive,
        pace: Pace<'_>,
    ) -> Result<Vec<Complex64>> {
        let mut defect = memory::filled("the residual", self.len(), Complex64::ZERO)?;
        let (at_nodes, totals) = defect.split_at_mut(self.unknowns());
        for (domain, ((mesh, members), field)) in self.meshes.iter().zip(fields).enumerate() {
            let own = |panel: usize| {
                self.slots_of(panel)
                    .filter(|&slot| self.slots[slot].1.domain == Some(domain))
            };
            let gradient = members
                .iter()
                .flat_map(|&panel| own(panel))
                .any(|slot| self.slots[slot].1.flux != Complex64::ZERO);
            let mut nodes = OnPanels::default();
            for (local, panel) in mesh.panels.iter().enumerate() {
                nodes.extend(local, &panel.nodes())?;
            }
            let [u, ux, uy] = field.at(nodes.targets(), gradient, pace)?;
            for (local, (panel, &index)) in mesh.panels.iter().zip(members).enumerate() {
                for slot in own(index) {
                    let Slot { value, flux, .. } = self.slots[slot].1;
                    for (j, step) in panel.steps.iter().enumerate() {
                        let (at, sum) = (local * ORDER + j, &mut at_nodes[slot * ORDER + j]);
                        *sum = u[at] * value;
                        if flux != Complex64::ZERO {
                            *sum += (uy[at] * step.re - ux[at] * step.im) * flux
                                / step.norm_sqr().sqrt();
                        }
                    }
                }
            }
        }
        for (slot, sums) in at_nodes.chunks_mut(ORDER).enumerate() {
            let faces = &traces.faces[self.slots[slot].0];
            let potential = self
                .constant_term(slot)
                .filter(|_| self.slots[slot].1.domain.is_none());
            for (j, sum) in sums.iter_mut().enumerate() {
                *sum += self.local_term(
                    slot,
                    [faces[0].u[j], faces[1].u[j]],
                    [faces[0].q[j], faces[1].q[j]],
                );
                *sum += potential.map_or(Complex64::ZERO, |(total, weight)| {
                    traces.constants[total] * weight
                });
            }
        }
        for (total, sum) in totals.iter_mut().enumerate() {
            let (flux, constant) = self.balance_weights(total);
            let sources = drive
                .free
                .get(total)
                .map_or(Complex64::ZERO, |free| free.total_charge());
            *sum = sources * flux + traces.constants[total] * constant - drive.totals[total];
        }
        for (index, (panel, faces)) in self.panels().iter().zip(&traces.faces).enumerate() {
            for (share, side) in self
                .shares(index)
                .iter()
                .flat_map(|share| [(share, 0), (share, 1)])
            {
                let terms = panel.lengths().into_iter().enumerate();
                let term = |(j, ds): (usize, f64)| {
                    (share.u[side] * faces[side].u[j] + share.q[side] * faces[side].q[j]) * ds
                };
                totals[share.total] += terms.map(term).sum::<Complex64>();
            }
        }
        Ok(defect)
    }
}
