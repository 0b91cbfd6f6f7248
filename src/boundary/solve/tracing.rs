//! The caller's edges, checked and brought into the solver's frame as panels.

use crate::Options;
use crate::boundary::geometry::edge::{Course, Edge};
use crate::boundary::geometry::outline::{Outline, Tracer, survey};
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::path;
use crate::boundary::geometry::point::{Bounds, Frame};
use crate::boundary::geometry::rule::ORDER;
use crate::common::error::{Result, fail, require};
use crate::common::{check, memory};

/// The most curves or edges, and the most regions.
pub(crate) const MAX_CURVES: usize = 8192;
/// The most points of one edge. Each takes a panel at least.
pub(crate) const MAX_POINTS: usize = 1 << 18;
/// The most unknowns, for Laplace and for Helmholtz: about 10 GB at the usual cost of each.
pub(super) const MAX_UNKNOWNS: [usize; 2] = [1 << 22, 1 << 21];
/// The sizes of the whole for which the frame's scale and its inverse are safe.
const SIZES: std::ops::RangeInclusive<f64> = 1e-280..=1e280;
/// The least size of a curve, relative to the whole.
const LEAST_SIZE: f64 = 1e-12;
/// Points are one if they are this close, relative to the largest coordinate: some dozens of
/// roundings, as from a rotation and a few sums.
const SAME_POINT: f64 = 128.0 * f64::EPSILON;
/// Or if they are within this many times the noise of a curve.
const SAME_NOISE: f64 = 32.0;

/// How the caller gave the edges, and so what messages call them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Door {
    /// Curves that do not touch, with one field on both sides of all of them.
    Curves,
    Edges,
}

impl Door {
    pub(super) fn noun(self) -> &'static str {
        if self == Self::Curves {
            "curves"
        } else {
            "edges"
        }
    }

    fn curve(self, index: usize) -> String {
        match self {
            Self::Curves => format!("curves[{index}]"),
            Self::Edges => format!("edges[{index}].curve"),
        }
    }
}

pub(super) struct Traced {
    pub(super) frame: Frame,
    /// The size of the whole, in the frame.
    pub(super) size: f64,
    /// Points this close, in the frame, are one.
    pub(super) gap: f64,
    pub(super) outlines: Vec<Outline>,
    pub(super) panels: Vec<Panel>,
}

pub(super) fn trace(edges: &mut [Edge<'_>], door: Door, options: &Options) -> Result<Traced> {
    let (noun, mut bounds) = (door.noun(), Vec::new());
    check::count(&format!("n_{noun}"), edges.len(), 1, MAX_CURVES)?;
    for (index, edge) in edges.iter_mut().enumerate() {
        bounds.push(match &mut edge.course {
            Course::Curve(curve) => survey(curve, &door.curve(index))?,
            Course::Points { points, .. } => {
                check::count(
                    &format!("the number of points of edges[{index}]"),
                    points.len(),
                    2,
                    MAX_POINTS,
                )?;
                check::all_finite(&format!("edges[{index}].points"), points)?;
                let own = Bounds::of(points.iter().copied());
                require!(
                    own.size() > 0.0,
                    "edges[{index}] has no length: its points are all the same"
                );
                own
            }
        });
    }
    let whole = bounds.iter().copied().fold(bounds[0], Bounds::join);
    let size = whole.size();
    require!(
        SIZES.contains(&size),
        "{noun} span {size:.1e}, which is outside {SIZES:?}: rescale them"
    );
    let (frame, most) = (Frame::new(whole), MAX_UNKNOWNS[0] / ORDER);
    let gap = SAME_POINT * whole.magnitude() / frame.scale;
    let (mut outlines, mut panels) = (Vec::new(), Vec::new());
    for (index, (edge, &own)) in edges.iter_mut().zip(&bounds).enumerate() {
        options.report("tracing", index as f64 / bounds.len() as f64)?;
        require!(
            own.size() >= LEAST_SIZE * size,
            "{noun}[{index}] has no length beside the others: it spans {:.1e} of {size:.1e}",
            own.size()
        );
        let (outline, traced) = match &mut edge.course {
            Course::Curve(curve) => {
                Tracer::new(curve, (index, door.curve(index)), own, frame, options)
                    .trace(most - panels.len())?
            }
            Course::Points {
                points,
                closed,
                smooth,
            } => {
                let points =
                    memory::collected("the points", points.iter().map(|&z| frame.inward(z)))?;
                path::trace(points, (*closed, *smooth), index, 2.0 * gap)?
            }
        };
        if panels.len() + traced.len() > most {
            fail!(
                TooLarge,
                "the edges need more unknowns than the limit, by edges[{index}]"
            );
        }
        outlines.push(outline);
        memory::extend_room("the panels", &mut panels, traced.len())?;
        panels.extend(traced);
    }
    Ok(Traced {
        frame,
        size: size / frame.scale,
        gap: outlines
            .iter()
            .fold(gap, |gap, outline| gap.max(SAME_NOISE * outline.noise)),
        outlines,
        panels,
    })
}
