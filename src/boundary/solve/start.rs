//! The panels on which every solve starts, the way of solving, and the limits on size.
//!
//! A round of refinement costs a factorisation, so the first mesh is cut for all that can be
//! foreseen: waves, corners, and small things beside long panels.

use super::setting::Setting;
use super::tracing::MAX_UNKNOWNS;
use crate::Options;
use crate::boundary::geometry::edge::Condition;
use crate::boundary::geometry::outline::fewest_panels;
use crate::boundary::geometry::panel::{Joint, Panel};
use crate::boundary::geometry::point::Bounds;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::geometry::tree::{Disc, Tree};
use crate::boundary::mesh::grading::{self, Feature};
use crate::common::error::{Result, fail};
use crate::common::memory;
use std::f64::consts::TAU;

/// The residual is tens of times smaller than the error of interpolating smooth data. Iteration
/// keeps that margin, for its gradients. Helmholtz, whose cost is higher, spends this much of it.
pub(super) const HELMHOLTZ_SLACK: f64 = 32.0;
/// The starting panels are fitted to a trial load, with this fraction of the tolerance.
pub(super) const TRIAL: f64 = 0.25;
/// Where u is unknown on an edge, its error is several times the residual.
const UNKNOWN_U: f64 = 0.1;
/// With more panels in the drawing, the margin that a trial adds would cost too much.
const MOST_TRIED: usize = 1000;
/// The most wavelengths round a region, or along its edges if that is less. The factors are
/// dense in some of their multiples.
const MOST_WAVELENGTHS: f64 = 3000.0;

#[derive(Debug)]
pub(super) struct Start {
    pub(super) panels: Vec<Panel>,
    /// Whether the equations are solved by iteration, rather than factorised.
    pub(super) iterates: bool,
    /// Whether a trial solve has yet to adapt the panels to the geometry.
    pub(super) needs_trial: bool,
    pub(super) most_panels: usize,
}

impl Start {
    /// For the relative error `goal`.
    pub(super) fn new(setting: &Setting, goal: f64, options: &Options) -> Result<Self> {
        let most = MAX_UNKNOWNS[usize::from(!setting.is_laplace())];
        let has_two = |(_, base): &(&Panel, &super::setting::Base)| {
            base.condition != Condition::Dirichlet && !base.domains.contains(&None)
        };
        let per_panel = ORDER
            * if setting.active().any(|own| has_two(&own)) {
                2
            } else {
                1
            };
        let fits = |count: f64| {
            if !(count <= (most / per_panel) as f64) {
                fail!(
                    TooLarge,
                    "the {}, with their corners and wavelengths, need {:.2e} unknowns, past the limit of {most}",
                    setting.door.noun(),
                    count * per_panel as f64
                );
            }
            Ok(())
        };
        // A quarter of the slack, so that a plane wave seldom needs more panels.
        let wave_goal = if setting.is_dirichlet() {
            0.25 * HELMHOLTZ_SLACK * goal
        } else {
            goal
        };
        let count = |panel: &Panel| {
            let range = if setting.outlines[panel.span.curve].closed {
                TAU
            } else {
                2.0
            };
            let seen = (panel.span.t[1] - panel.span.t[0]) / range * fewest_panels(options);
            let waves = setting
                .wavenumbers(panel)
                .map(|k| grading::wave_parts(panel, k, wave_goal));
            waves[0].max(waves[1]).max((seen - 1e-6).ceil())
        };
        fits(setting.active().map(|(panel, _)| count(panel)).sum())?;
        check_wavelengths(setting)?;
        let mut panels = Vec::new();
        for (panel, _) in setting.active() {
            memory::extend_room("the panels", &mut panels, count(panel) as usize + 1)?;
            grading::divide(panel.clone(), count(panel) as usize, &mut panels);
        }
        let iterates = suits_iteration(setting, &panels);
        let needs_trial = !iterates && (setting.drawn.len() <= MOST_TRIED || !setting.is_laplace());
        if !iterates {
            let goal = goal
                * if needs_trial { TRIAL } else { 1.0 }
                * if setting.is_dirichlet() {
                    1.0
                } else {
                    UNKNOWN_U
                };
            options.report("tracing", 1.0)?;
            let features = features(setting, &panels, goal);
            panels = grading::around(panels, &features, most / per_panel);
            let (coarse, mut graded) = (panels, Vec::new());
            for some in coarse.chunks(256) {
                let some =
                    grading::into_corners(some.to_vec(), |panel| setting.length_scale(panel), goal);
                memory::extend_room("the panels", &mut graded, some.len())?;
                graded.extend(some);
                fits(graded.len() as f64)?;
                options.report("tracing", 1.0)?;
            }
            panels = graded;
        }
        Ok(Self {
            panels,
            iterates,
            needs_trial,
            most_panels: most / per_panel,
        })
    }
}

fn check_wavelengths(setting: &Setting) -> Result<()> {
    let mut extents: Vec<(f64, Option<Bounds>)> = vec![(0.0, None); setting.domains.len()];
    for (panel, base) in setting.active() {
        let own = Bounds::around(panel.centre.high, panel.half_length());
        let other = base.domains[1].filter(|_| base.domains[0] != base.domains[1]);
        for domain in base.domains[0].into_iter().chain(other) {
            let (length, bounds) = &mut extents[domain];
            *length += 2.0 * panel.half_length();
            *bounds = Some(bounds.map_or(own, |bounds| bounds.join(own)));
        }
    }
    for (domain, (length, bounds)) in setting.domains.iter().zip(extents) {
        let round = 4.0 * bounds.map_or(0.0, Bounds::size);
        let wavelengths = length.min(round) * domain.green.wavenumber().re.abs() / TAU;
        if wavelengths > MOST_WAVELENGTHS && !domain.green.has_died(0.1 * round) {
            fail!(
                TooLarge,
                "the {} are {wavelengths:.2e} wavelengths round, past the limit of {MOST_WAVELENGTHS}: too many unknowns would interact",
                setting.door.noun()
            );
        }
    }
    Ok(())
}

/// Iteration wins for smooth conductors that keep their distance, since it is linear in their
/// number where factorising an area of them is not. Corners and close neighbours slow it down.
fn suits_iteration(setting: &Setting, panels: &[Panel]) -> bool {
    // The mean number of other panels whose reach meets a panel's. A lone curve has two.
    const CROWDED: usize = 12;
    // Fewer arcs may be strips over a ground, on which the iteration is slow.
    const MANY_ARCS: usize = 200;
    let joints = || panels.iter().flat_map(|panel| panel.span.joints);
    let tips = joints().filter(|&joint| joint == Joint::Tip).count();
    if !(setting.is_laplace() && setting.domains.len() == 1 && setting.is_dirichlet())
        || joints().any(|joint| matches!(joint, Joint::Corner(_)))
        || (1..2 * MANY_ARCS).contains(&tips)
    {
        return false;
    }
    let discs = panels.iter().map(|panel| Disc {
        centre: panel.centre.high,
        radius: panel.reach,
    });
    let tree = Tree::new(discs.collect());
    (0..panels.len())
        .map(|index| tree.neighbours(index).len())
        .sum::<usize>()
        <= CROWDED * panels.len()
}

/// The vertices, and the curved panels, as their neighbours see them.
fn features(setting: &Setting, panels: &[Panel], goal: f64) -> Vec<Feature> {
    // A panel may be this much longer than a curved one beside it.
    const CONTRAST: f64 = 4.0;
    // Halving towards a vertex stops at this fraction of the panel that ends there.
    const CLOSEST: f64 = 1e-3;
    let mut features = Vec::new();
    for panel in panels {
        let (length, scale) = (panel.half_length(), setting.length_scale(panel));
        if panel.powers.len() > 2 {
            features.push(Feature {
                place: panel.centre.high,
                excess: goal.recip(),
                extent: CONTRAST * length,
            });
        }
        for (joint, end) in panel.span.joints.into_iter().zip(panel.span.ends) {
            let power = match joint {
                Joint::Smooth => continue,
                Joint::Tip => 0.5,
                Joint::Corner(power) => power,
            };
            let excess = grading::strength(power) * (length / scale).min(1.0).powf(power) / goal;
            features.push(Feature {
                place: end.high,
                excess,
                extent: CLOSEST * length,
            });
        }
    }
    features
}
