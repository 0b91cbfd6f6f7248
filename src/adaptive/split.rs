//! Replacing a panel by finer ones.

use super::ends::frontier::Frontier;
use super::features::anchor::{Anchor, Shape};
use super::features::cancellation::Profile;
use super::features::locate::{Feature, locate};
use super::integrand::Integrand;
use super::layout::{cover_span, finite_edge, misplacement};
use super::mesh::{Mesh, push};
use super::panel::span::{Edge, GRADING, Span, power_of_two_below, resolution};
use super::panel::trouble::Plan;
use super::sampling::{Channel, Step};
use crate::numerics::polynomials::legendre::magnitude;

pub(super) fn split(
    integrand: &mut Integrand,
    mesh: &mut Mesh,
    span: &Span,
    plan: &Plan,
) -> Step<()> {
    match *plan {
        Plan::Cut(x) => cut(integrand, mesh, span, &[x]),
        Plan::Cuts(ref cuts) => cut(integrand, mesh, span, cuts),
        Plan::Approach {
            side,
            channel,
            surprise,
            peak,
        } => approach(integrand, mesh, span, side, channel, [surprise, peak]),
        Plan::Locate { channel, x, step } => match locate(integrand, span, channel, x, step)? {
            Feature::Nothing => cut(integrand, mesh, span, &[x]),
            Feature::Peak(point) => {
                let (middle, [low, high]) = (Edge::inner(point), span.edges);
                grade(integrand, mesh, &span.part(low, middle), 1, channel)?;
                grade(integrand, mesh, &span.part(middle, high), 0, channel)
            }
            Feature::Break { x, jump } => {
                mesh.extra_floor += misplacement(integrand, x, jump);
                let faces = [
                    mesh.anchor_at(integrand, x, span.edges[0].x - x)?,
                    mesh.anchor_at(integrand, x, span.edges[1].x - x)?,
                ];
                if jump > 0.0 {
                    push(&mut mesh.found, mesh.anchors.len() - 2)?;
                }
                let fresh = Span {
                    parent_roughness: 0.0,
                    ..*span
                };
                for (end, face) in span.edges.into_iter().zip(faces) {
                    cover_span(integrand, mesh, fresh.part(end, face))?;
                }
                Ok(())
            }
        },
    }
}

/// A logarithmic panel's parts turn linear once they are short, so that features can be located.
fn cut(integrand: &mut Integrand, mesh: &mut Mesh, span: &Span, cuts: &[f64]) -> Step<()> {
    mesh.order_parts(integrand, span, cuts.iter().copied(), None, |low, high| {
        let has_anchor = low.is_anchor() || high.is_anchor();
        let log_origin = span.log_origin.filter(|origin| {
            let ratio = (high.x - origin) / (low.x - origin);
            ratio.max(1.0 / ratio) > GRADING && !has_anchor
        });
        Span {
            log_origin,
            gradings: if has_anchor { span.gradings } else { 0 },
            ..span.part(low, high)
        }
    })
}

/// Refines toward an edge: by grading if the function is smooth there, and otherwise by a frontier.
fn approach(
    integrand: &mut Integrand,
    mesh: &mut Mesh,
    span: &Span,
    side: usize,
    channel: Channel,
    [surprise, peak]: [f64; 2],
) -> Step<()> {
    /// An edge that looks regular and stays rough has a singularity too weak for the samples.
    const MOST_GRADINGS: u8 = 2;
    /// An anchor's samples still describe a span this many times shorter than its stretch.
    const STALE: f64 = 64.0;
    /// Samples that stray by less than this share of the peak show noise at most.
    const SLIGHT: f64 = 1e-4;
    let (edge, far) = (span.edges[side], span.edges[1 - side]);
    let extent = far.x - edge.x;
    if extent.abs() < GRADING.powi(2) * resolution(edge.x) {
        return cut(integrand, mesh, span, &[span.centre()]);
    }
    let old = edge.anchor.map(|index| &mesh.anchors[index as usize]);
    let mut anchor = match old
        .filter(|old| old.extent <= STALE * extent.abs() || old.profile(channel).is_some())
    {
        Some(old) => old.clone(),
        None if old.is_none() && surprise == 0.0 && span.gradings < MOST_GRADINGS => {
            return grade(integrand, mesh, span, side, channel);
        }
        None => Anchor::sampled(integrand, edge.x, extent)?,
    };
    let deepest = anchor.deepest().value(channel);
    if !edge.is_anchor()
        && magnitude(deepest - edge.sample(channel)) > 0.5 * surprise
        && surprise > 0.0
    {
        // A cut fell exactly on a jump.
        let mut corrected = *span;
        corrected.edges[side] = mesh.add_anchor(anchor)?;
        return mesh.order(integrand, corrected, None);
    }
    let is_smooth = match anchor.shape(channel) {
        Shape::Regular => true,
        Shape::Singular => false,
        Shape::Unclear if anchor.profile(channel).is_some() => {
            anchor.profile(channel).is_some_and(Profile::is_level)
        }
        Shape::Unclear => anchor
            .samples
            .iter()
            .all(|point| magnitude(point.value(channel) - deepest) < SLIGHT * peak),
    };
    if is_smooth && span.gradings < MOST_GRADINGS {
        return grade(integrand, mesh, span, side, channel);
    }
    anchor.find_cancellation(integrand, Channel::Amplitude)?;
    let ray = anchor.ray;
    let point = integrand.point(ray.at(power_of_two_below(extent.abs() / 2.0)))?;
    let boundary = finite_edge(integrand, point)?;
    mesh.order(integrand, span.part(boundary, far), None)?;
    let mut frontier = Frontier::new(ray, mesh.add_anchor(anchor)?.anchor, boundary);
    frontier.root_phase = span.root_phase;
    push(&mut mesh.frontiers, frontier)
}

/// Lays panels that shrink toward an edge, until the function has begun to level off.
fn grade(
    integrand: &mut Integrand,
    mesh: &mut Mesh,
    span: &Span,
    side: usize,
    channel: Channel,
) -> Step<()> {
    const MOST_LEVELS: usize = 16;
    /// The function is levelling off once it has come this much nearer to its value at the edge.
    const LEVELLING: f64 = 0.9;
    let (edge, mut far) = (span.edges[side], span.edges[1 - side]);
    let distance_from_edge = |other: &Edge| magnitude(other.sample(channel) - edge.sample(channel));
    let mut greatest: f64 = 0.0;
    for _ in 0..MOST_LEVELS {
        let extent = (far.x - edge.x) / GRADING;
        if extent.abs() < resolution(edge.x) {
            break;
        }
        greatest = greatest.max(distance_from_edge(&far));
        let point = integrand.point(edge.x + extent)?;
        let near = finite_edge(integrand, point)?;
        mesh.order(integrand, span.part(near, far), None)?;
        far = near;
        if !(distance_from_edge(&near) > LEVELLING * greatest) {
            break;
        }
    }
    let last = Span {
        gradings: span.gradings.saturating_add(1),
        ..span.part(edge, far)
    };
    mesh.order(integrand, last, None)
}
