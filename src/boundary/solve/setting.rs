//! The caller's drawing, regions and conditions, checked and brought into the solver's frame.

use super::junctions::Junction;
use super::totals::{self, Stretch, Totals};
use super::tracing::{self, Door, MAX_CURVES, Traced};
use crate::boundary::geometry::edge::{Condition, Edge, Region};
use crate::boundary::geometry::graph::{Graph, Ray, Regions};
use crate::boundary::geometry::locate::{Locator, Place};
use crate::boundary::geometry::outline::Outline;
use crate::boundary::geometry::panel::{Joint, Panel};
use crate::boundary::geometry::point::Frame;
use crate::boundary::geometry::{contact, crossing};
use crate::common::check;
use crate::common::error::{Result, fail, require};
use crate::numerics::multipole::cylinder::green::Green;
use crate::{Complex64, Options};
use std::sync::Arc;

/// The least |k| times the size of the whole. Under it, k r could underflow on a short panel.
const LEAST_WAVENUMBER: f64 = 1e-100;
/// The range of |ε|, and of the ratio of two.
const EPSILONS: std::ops::RangeInclusive<f64> = 1e-100..=1e100;
/// Coordinates in the frame are cut off here, where a Laplace field has long been constant, so
/// that their squares stay finite.
const FARTHEST: f64 = 1e140;

/// A region that holds a field.
#[derive(Debug)]
pub(super) struct Domain {
    pub(super) green: Arc<Green>,
    pub(super) epsilon: Complex64,
}

/// What lies on the two sides of a drawn panel.
#[derive(Debug)]
pub(super) struct Base {
    /// With α in the frame.
    pub(super) condition: Condition,
    /// The field to the left and to the right.
    pub(super) domains: [Option<usize>; 2],
    /// Whether it has any effect on a field.
    pub(super) is_active: bool,
    /// The size of the hole that each face lines, or 0.
    pub(super) holes: [f64; 2],
    pub(super) junctions: [usize; 2],
    /// The panel that replaces it, where edges overlap.
    pub(super) twin: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Setting {
    pub(super) door: Door,
    pub(super) frame: Frame,
    /// Of the whole, in the frame.
    pub(super) size: f64,
    pub(super) outlines: Vec<Outline>,
    /// For each edge, as the caller gave it.
    pub(super) conditions: Vec<Condition>,
    /// For each edge, the first edge of the conductor that it is part of.
    pub(super) conductors: Vec<usize>,
    /// In the order of the caller's regions.
    pub(super) domains: Vec<Domain>,
    /// The one that reaches to infinity.
    pub(super) outer: Option<usize>,
    /// The panels of the drawing, by edge and along each edge.
    pub(super) drawn: Vec<Panel>,
    pub(super) bases: Vec<Base>,
    pub(super) junctions: Vec<Junction>,
    /// The least power of any junction, or that of a tip.
    pub(super) least_power: f64,
    pub(super) totals: Totals,
    locator: Locator,
    sides: Vec<[usize; 2]>,
    /// For each region of the drawing.
    fields: Vec<Option<usize>>,
}

impl Setting {
    /// Through [`Door::Curves`], the one region stands for the whole plane.
    pub(super) fn new(
        edges: &mut [Edge<'_>],
        regions: &[Region],
        door: Door,
        options: &Options,
    ) -> Result<Self> {
        if door == Door::Edges {
            check_materials(edges, regions)?;
        }
        let Traced {
            frame,
            size,
            gap,
            outlines,
            panels,
        } = tracing::trace(edges, door, options)?;
        let mut drawn = match door {
            Door::Curves => crossing::check(&panels, &outlines, frame).map(|()| panels)?,
            Door::Edges => contact::join(&panels, gap, options)?,
        };
        require!(
            !drawn.is_empty(),
            "edges have no length beside the rounding of their coordinates"
        );
        drawn
            .iter_mut()
            .enumerate()
            .for_each(|(index, panel)| panel.span.base = index);
        let conditions: Vec<Condition> = edges.iter().map(|edge| edge.condition).collect();
        let graph = Graph::new(&drawn, gap, |panel| {
            conditions[panel.span.curve] == Condition::Interface
        });
        let locator = Locator::new(&drawn, gap);
        let Regions {
            count,
            sides,
            holes,
        } = match door {
            Door::Curves => Regions {
                count: 1,
                sides: vec![[0; 2]; drawn.len()],
                holes: vec![[0.0; 2]; drawn.len()],
            },
            Door::Edges => graph.regions(&drawn, &locator),
        };
        let mut setting = Self {
            domains: domains(regions, door, frame, size)?,
            conductors: Vec::new(),
            outer: None,
            bases: Vec::new(),
            junctions: Vec::new(),
            least_power: 0.5,
            totals: Totals::default(),
            fields: vec![None; count],
            door,
            frame,
            size,
            outlines,
            conditions,
            drawn,
            locator,
            sides,
        };
        setting.name_regions(regions)?;
        setting.assign_faces(&graph, &holes)?;
        setting.study_vertices(&graph)?;
        if setting.is_laplace() {
            let stretches: Vec<_> = setting
                .active()
                .map(|(panel, base)| Stretch {
                    edge: panel.span.curve,
                    condition: base.condition,
                    domains: base.domains,
                    length: panel.lengths().iter().sum(),
                })
                .collect();
            setting.totals = Totals::new(
                &stretches,
                &setting.conductors,
                regions.len(),
                setting.outer,
            );
        }
        Ok(setting)
    }

    pub(super) fn is_laplace(&self) -> bool {
        self.domains[0].green.is_laplace()
    }

    /// The drawn panels that have an effect on a field.
    pub(super) fn active(&self) -> impl Iterator<Item = (&Panel, &Base)> {
        self.drawn
            .iter()
            .zip(&self.bases)
            .filter(|(_, base)| base.is_active)
    }

    /// Whether u is given on every face.
    pub(super) fn is_dirichlet(&self) -> bool {
        self.active()
            .all(|(_, base)| base.condition == Condition::Dirichlet)
    }

    /// The wavenumbers on the two sides of a panel, with 0 for no field.
    pub(super) fn wavenumbers(&self, panel: &Panel) -> [Complex64; 2] {
        let domains = self.bases[panel.span.base].domains;
        domains.map(|domain| {
            domain.map_or(Complex64::ZERO, |domain| {
                self.domains[domain].green.wavenumber()
            })
        })
    }

    /// The length over which a field beside the panel is expected to vary.
    pub(super) fn length_scale(&self, panel: &Panel) -> f64 {
        let [left, right] = self.wavenumbers(panel).map(|k| k.norm());
        self.outlines[panel.span.curve]
            .size
            .min(left.max(right).recip())
    }

    /// A point of the caller's, in the frame.
    pub(super) fn inward(&self, z: Complex64) -> Complex64 {
        let z = self.frame.inward(z);
        Complex64::new(
            z.re.clamp(-FARTHEST, FARTHEST),
            z.im.clamp(-FARTHEST, FARTHEST),
        )
    }

    /// Where a point of the frame is: on an active panel, or else in a region.
    pub(super) fn place(&self, z: Complex64) -> Place {
        self.locator.place(
            &self.drawn,
            &self.sides,
            |index| self.bases[index].is_active,
            z,
        )
    }

    /// The same, for taking the field at. A point within rounding of an edge keeps its own side if
    /// that has a field, since beside a vertex even so small a step can matter.
    pub(super) fn place_in_field(&self, z: Complex64) -> Place {
        let place = self.place(z);
        if matches!(place, Place::Region(_)) {
            return place;
        }
        let is_on =
            |index: usize| self.bases[index].is_active && self.drawn[index].has_no_side_for(z);
        match self.locator.place(&self.drawn, &self.sides, is_on, z) {
            Place::Region(region) if self.field_in(region).is_none() => place,
            closer => closer,
        }
    }

    /// The field in a region of the drawing.
    pub(super) fn field_in(&self, region: usize) -> Option<usize> {
        self.fields.get(region).copied().flatten()
    }

    /// Words for the place x of a drawn panel.
    pub(super) fn describe(&self, base: usize, x: f64) -> String {
        let panel = &self.drawn[base];
        let (z, t) = (
            self.frame.outward(panel.points_at(&[x])[0]),
            panel.parameter(x),
        );
        format!(
            "{}[{}] at t = {t:.6}, near ({:.6e}, {:.6e})",
            self.door.noun(),
            panel.span.curve,
            z.re,
            z.im
        )
    }

    fn name_regions(&mut self, regions: &[Region]) -> Result<()> {
        for (index, region) in regions.iter().enumerate() {
            let (x, y) = (region.point.re, region.point.im);
            let place = match x.is_infinite() || y.is_infinite() {
                true => Place::Region(0),
                false => self.locator.place(
                    &self.drawn,
                    &self.sides,
                    |_| true,
                    self.inward(region.point),
                ),
            };
            match place {
                Place::Edge(base, at) => fail!(
                    InvalidArgument,
                    "regions[{index}].point = ({x:?}, {y:?}) is on {}: move it into the region",
                    self.describe(base, at)
                ),
                Place::Region(number) => {
                    if let Some(other) = self.fields[number].replace(index) {
                        fail!(
                            InvalidArgument,
                            "regions[{index}].point = ({x:?}, {y:?}) names the same region as regions[{other}]: no edges separate them"
                        );
                    }
                }
            }
        }
        self.outer = self.fields[0];
        Ok(())
    }

    fn assign_faces(&mut self, graph: &Graph, holes: &[[f64; 2]]) -> Result<()> {
        for (index, panel) in self.drawn.iter().enumerate() {
            let twin = graph.twins[index];
            let domains = self.sides[twin.unwrap_or(index)].map(|region| self.fields[region]);
            let condition = match self.conditions[panel.span.curve] {
                Condition::Robin(alpha) if alpha == Complex64::ZERO => Condition::Neumann,
                Condition::Robin(alpha) => Condition::Robin(alpha * self.frame.scale),
                other => other,
            };
            let (has_field, is_interface) =
                (domains != [None; 2], condition == Condition::Interface);
            match (twin, domains) {
                (Some(other), _) if has_field && !is_interface => fail!(
                    InvalidArgument,
                    "one stretch has two conditions: edges[{}] overlaps {}",
                    panel.span.curve,
                    self.describe(other, 0.0)
                ),
                (None, [Some(domain), None] | [None, Some(domain)]) if is_interface => fail!(
                    InvalidArgument,
                    "an interface has a field on one side only, that of regions[{domain}]: name the region on the other side of {}",
                    self.describe(index, 0.0)
                ),
                _ => {}
            }
            self.bases.push(Base {
                condition,
                domains,
                is_active: twin.is_none()
                    && has_field
                    && !(is_interface && domains[0] == domains[1]),
                holes: holes[index],
                junctions: graph.ends[index],
                twin,
            });
        }
        require!(
            self.active().next().is_some(),
            "edges are all interfaces that separate nothing, or lie outside every region"
        );
        Ok(())
    }

    fn study_vertices(&mut self, graph: &Graph) -> Result<()> {
        let condition = |ray: &Ray| self.bases[ray.panel].condition;
        let epsilon = |ray: &Ray| {
            Some(
                self.domains[self.bases[ray.panel].domains[ray.end]?]
                    .epsilon
                    .norm(),
            )
        };
        let is_vertex = |ray: &Ray| self.drawn[ray.panel].span.joints[ray.end] != Joint::Smooth;
        let study = |rays: &Vec<Ray>| {
            Junction::new(
                if rays.iter().any(is_vertex) {
                    rays
                } else {
                    &[]
                },
                condition,
                epsilon,
            )
        };
        self.junctions = graph.rays.iter().map(study).collect();
        self.least_power = self
            .junctions
            .iter()
            .fold(self.least_power, |least, junction| {
                least.min(junction.power)
            });
        for ([a, b], _) in self
            .junctions
            .iter()
            .flat_map(|junction| &junction.conductors)
        {
            require!(
                self.bases[a.base].condition == self.bases[b.base].condition,
                "a floating edge touches a Dirichlet edge, so its charge cannot be set: edges[{}] meets {}",
                self.drawn[a.base].span.curve,
                self.describe(b.base, [-1.0, 1.0][b.end])
            );
        }
        self.conductors = totals::conductors(self.outlines.len(), &self.junctions, |base| {
            self.drawn[base].span.curve
        });
        for (panel, base) in self.drawn.iter_mut().zip(&self.bases) {
            let (mut span, junctions) = (
                panel.span,
                base.junctions.map(|index| &self.junctions[index]),
            );
            for (joint, junction) in span
                .joints
                .iter_mut()
                .zip(junctions)
                .filter(|(joint, _)| **joint != Joint::Smooth)
            {
                *joint = if junction.is_tip {
                    Joint::Tip
                } else {
                    Joint::Corner(junction.power)
                };
            }
            if span != panel.span {
                *panel = Panel::new(span, std::mem::take(&mut panel.powers));
            }
        }
        Ok(())
    }
}

fn check_materials(edges: &[Edge<'_>], regions: &[Region]) -> Result<()> {
    check::count("the number of regions", regions.len(), 1, MAX_CURVES)?;
    let is_laplace = regions[0].k == Complex64::ZERO;
    for (index, Region { point, k, epsilon }) in regions.iter().enumerate() {
        // In C, INFINITY * I has a real part of NaN.
        let is_unbounded = point.re.is_infinite() || point.im.is_infinite();
        require!(
            is_unbounded || !point.is_nan(),
            "regions[{index}].point is NaN"
        );
        require!(
            k.is_finite() && k.im >= 0.0,
            "regions[{index}].k = {k} must be finite, with an imaginary part that is not negative"
        );
        require!(
            EPSILONS.contains(&epsilon.norm())
                && EPSILONS.contains(&(epsilon.norm() / regions[0].epsilon.norm())),
            "regions[{index}].epsilon = {epsilon:e} must have a modulus in {EPSILONS:?}, and so must its ratio to the first"
        );
        require!(
            (*k == Complex64::ZERO) == is_laplace,
            "regions[{index}].k = {k}, but regions[0].k = {}: k is 0 in every region or in none",
            regions[0].k
        );
    }
    for (index, edge) in edges.iter().enumerate() {
        match edge.condition {
            Condition::Robin(alpha) => require!(
                alpha.is_finite(),
                "edges[{index}].alpha = {alpha} must be finite"
            ),
            Condition::Floating => require!(
                is_laplace,
                "edges[{index}].condition is floating, which needs k = 0"
            ),
            _ => {}
        }
    }
    Ok(())
}

fn domains(regions: &[Region], door: Door, frame: Frame, size: f64) -> Result<Vec<Domain>> {
    let mut domains: Vec<Domain> = Vec::new();
    for (index, region) in regions.iter().enumerate() {
        let k = region.k * frame.scale;
        if region.k != Complex64::ZERO && k.norm() * size < LEAST_WAVENUMBER {
            let name = match door {
                Door::Curves => format!("the wavenumber k = {:e} is", region.k),
                Door::Edges => format!("regions[{index}].k = {:e} is", region.k),
            };
            fail!(
                InvalidArgument,
                "{name} too small for {} of size {:.1e}: 0 selects Laplace",
                door.noun(),
                size * frame.scale
            );
        }
        if !k.norm().is_finite() {
            fail!(
                TooLarge,
                "the wavenumber {:e} needs more unknowns than the limit",
                region.k
            );
        }
        // Tables for a wavenumber take a millisecond to make, so regions share them.
        let shared = domains.iter().find(|domain| domain.green.wavenumber() == k);
        let green = shared.map_or_else(|| Arc::new(Green::new(k)), |domain| domain.green.clone());
        domains.push(Domain {
            green,
            epsilon: region.epsilon,
        });
    }
    Ok(domains)
}
