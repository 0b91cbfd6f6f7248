//! The first panels of a range.

use super::ends::frontier::Frontier;
use super::features::anchor::{Anchor, SAMPLES, Shape};
use super::features::scale::first_length;
use super::integrand::Integrand;
use super::mesh::{Mesh, Order, push};
use super::panel::span::{Edge, GRADING, Ray, SMALLEST, Span, power_of_two_below, resolution};
use super::sampling::{Channel, Point, Step};
use crate::common::memory;
use crate::numerics::polynomials::legendre::{NODES, magnitude};
use std::array::from_fn;

/// On an infinite range, `options.min_evals` is spread from the first length over this,
const DENSE_INWARD: f64 = 1024.0;
/// to the first length times this.
const DENSE_OUTWARD: f64 = 65_536.0;

/// The anchors strictly inside a range, in increasing order. A long range is also cut at 0,
/// where most amplitudes are centred.
pub(super) fn inner_anchors(
    low: f64,
    high: f64,
    breaks: &[f64],
    support: Option<f64>,
) -> Step<Vec<f64>> {
    let zero = (high - low > 1e3).then_some(0.0);
    let inside = breaks
        .iter()
        .copied()
        .chain(support)
        .chain(zero)
        .filter(|&x| low < x && x < high);
    let mut anchors = memory::reserved("options.breaks", inside.clone().count())?;
    anchors.extend(inside);
    anchors.sort_unstable_by(f64::total_cmp);
    anchors.dedup();
    Ok(anchors)
}

/// How the first panels are to be laid.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// The panels for each unit of a finite length, and for a whole ray, that `options.min_evals` asks for.
    per_length: f64,
    per_ray: f64,
    /// The length of each ray's first panel, if that is known.
    first_length: Option<f64>,
    finite_length: f64,
    is_whole_line: bool,
}

impl Layout {
    pub(super) fn new(
        [low, high]: [f64; 2],
        anchors: &[f64],
        min_evals: usize,
        room: usize,
        first_length: Option<f64>,
    ) -> Self {
        // The widest gap between Gauss nodes is this many times the mean.
        const WIDEST_GAP: f64 = 1.55;
        let wanted = (WIDEST_GAP * min_evals as f64)
            .min(0.5 * room as f64)
            .max(min_evals as f64);
        // A tail needs some evaluations of its own.
        let kept = if (high - low).is_finite() {
            2 * SAMPLES
        } else {
            room / 4
        };
        let panels = (wanted / NODES as f64)
            .min(room.saturating_sub(kept) as f64 / (NODES + 2) as f64 - 1.0);
        let finite = |end: f64, inner: Option<&f64>| {
            if end.is_finite() {
                end
            } else {
                inner.copied().unwrap_or(f64::NAN)
            }
        };
        let half_length = 0.5 * finite(high, anchors.last()) - 0.5 * finite(low, anchors.first());
        let rays = usize::from(low.is_infinite()) + usize::from(high.is_infinite());
        let share = panels / (rays + usize::from(half_length > 0.0)) as f64;
        Self {
            per_length: 0.5 * share / half_length,
            per_ray: share,
            finite_length: 2.0 * half_length,
            is_whole_line: rays == 2,
            first_length,
        }
    }

    /// Covers the stretch between two neighbouring anchors, of which one may be infinite.
    pub(super) fn cover(
        &self,
        integrand: &mut Integrand,
        mesh: &mut Mesh,
        low: f64,
        high: f64,
    ) -> Step<()> {
        match (low.is_finite(), high.is_finite()) {
            (true, true) => self.cover_finite(integrand, mesh, low, high),
            (true, false) => self.cover_ray(
                integrand,
                mesh,
                Ray {
                    origin: low,
                    direction: 1.0,
                },
            ),
            (false, _) => self.cover_ray(
                integrand,
                mesh,
                Ray {
                    origin: high,
                    direction: -1.0,
                },
            ),
        }
    }

    fn cover_finite(
        &self,
        integrand: &mut Integrand,
        mesh: &mut Mesh,
        low: f64,
        high: f64,
    ) -> Step<()> {
        let extent = (high - low).min(f64::MAX);
        let points = match Anchor::has_room(low, extent) {
            // The panel itself comes first in a budget too small for both.
            true if integrand.room() < NODES + 2 * SAMPLES => {
                let x = [(low, extent), (high, -extent)]
                    .map(|(x, extent)| Anchor::abscissae(x, extent)[SAMPLES - 1]);
                let deepest = integrand.points(x)?;
                from_fn(|j| deepest[j / SAMPLES])
            }
            true => {
                let x = [
                    Anchor::abscissae(low, extent),
                    Anchor::abscissae(high, -extent),
                ];
                integrand.points::<{ 2 * SAMPLES }>(from_fn(|j| x[j / SAMPLES][j % SAMPLES]))?
            }
            false => [Point::UNKNOWN; 2 * SAMPLES],
        };
        let span = Span::between(
            mesh.add_anchor(Anchor::new(low, extent, from_fn(|j| points[j])))?,
            mesh.add_anchor(Anchor::new(high, -extent, from_fn(|j| points[SAMPLES + j])))?,
        );
        let parts = (self.per_length * extent)
            .ceil()
            .min(extent / (4.0 * resolution(span.reach())));
        if parts >= 2.0 {
            let cuts = (1..parts as usize).map(|j| low + extent * (j as f64 / parts.floor()));
            return mesh.order_parts(integrand, &span, cuts, None, |a, b| span.part(a, b));
        }
        cover_span(integrand, mesh, span)
    }

    /// The length of a ray's first panel, and one that its tail must look past in any case.
    fn length_of(&self, integrand: &mut Integrand, ray: Ray) -> Step<(f64, f64)> {
        /// A default this many times too long could hide an amplitude between its nodes.
        const TOO_LONG: f64 = 64.0;
        if let Some(length) = self.first_length {
            return Ok((length, 0.0));
        }
        let own = first_length(integrand, ray)?;
        if !own.is_blind {
            return Ok((own.value, 0.0));
        }
        // The rest of the range is then the only hint of the scale.
        let hint = match [self.finite_length, ray.origin.abs()]
            .into_iter()
            .find(|&length| length > 0.0)
        {
            Some(length) => length,
            None if self.is_whole_line => {
                first_length(
                    integrand,
                    Ray {
                        direction: -ray.direction,
                        ..ray
                    },
                )?
                .value
            }
            None => own.value,
        };
        let hint = hint.max(1e-9 * ray.origin.abs()).max(1e10 * SMALLEST);
        Ok(if TOO_LONG * hint < own.value {
            (hint, own.value)
        } else {
            (own.value, 0.0)
        })
    }

    fn cover_ray(&self, integrand: &mut Integrand, mesh: &mut Mesh, ray: Ray) -> Step<()> {
        let (mut length, behind) = self.length_of(integrand, ray)?;
        if integrand.has_phase {
            length = short_of_leap(integrand, ray, length)?;
        }
        let per_step =
            || (self.per_ray / (DENSE_INWARD * DENSE_OUTWARD).log(GRADING)).ceil() as usize;
        let is_dense = self.per_ray > 1.0;
        let dense = if is_dense {
            (length * DENSE_OUTWARD, per_step())
        } else {
            (0.0, 1)
        };
        let first = if is_dense {
            (length / DENSE_INWARD).max(length.min(1e-9 * ray.origin.abs()))
        } else {
            length
        };
        let near = Anchor::abscissae(ray.origin, ray.direction * first);
        let points = integrand.points::<{ SAMPLES + 1 }>(from_fn(|j| {
            near.get(j).copied().unwrap_or(ray.at(first))
        }))?;
        let start = mesh.add_anchor(Anchor::new(
            ray.origin,
            ray.direction * first,
            from_fn(|j| points[j]),
        ))?;
        let end = finite_edge(integrand, points[SAMPLES])?;
        let mut frontier = Frontier::new(ray, None, end);
        (frontier.start, frontier.dense, frontier.behind) = (length, dense, behind);
        push(&mut mesh.frontiers, frontier)?;
        if is_singular(integrand, mesh, &start) {
            return push(&mut mesh.frontiers, Frontier::new(ray, start.anchor, end));
        }
        mesh.order(integrand, Span::between(start, end), None)
    }
}

/// Tells each tail how long the rest of the range is: its finite part, and the other tail's start.
pub(super) fn note_lengths_behind(mesh: &mut Mesh, ends: [f64; 2], anchors: &[f64]) {
    let finite = ends
        .iter()
        .chain(anchors.first())
        .chain(anchors.last())
        .filter(|x| x.is_finite());
    let tails = mesh
        .frontiers
        .iter()
        .filter(|frontier| frontier.anchor.is_none());
    let longest = tails.fold(0.0, |longest, tail| tail.start.max(longest));
    for tail in mesh
        .frontiers
        .iter_mut()
        .filter(|frontier| frontier.anchor.is_none())
    {
        tail.behind = finite.clone().fold(longest.max(tail.behind), |behind, &x| {
            tail.ray.distance(x).max(behind)
        });
    }
}

/// Orders the panels of another amplitude's mesh for this one. `None` if its own length is so much
/// shorter that they could miss its peaks.
pub(super) fn inherit(integrand: &mut Integrand, old: &Mesh) -> Step<Option<Mesh>> {
    const FAR_SHORTER: f64 = 64.0;
    for tail in old
        .frontiers
        .iter()
        .filter(|frontier| frontier.anchor.is_none())
    {
        if FAR_SHORTER * first_length(integrand, tail.ray)?.value < tail.start {
            return Ok(None);
        }
    }
    let mut mesh = Mesh {
        is_inherited: true,
        found: memory::collected("the panels", old.found.iter().copied())?,
        ..Mesh::default()
    };
    for anchor in &old.anchors {
        let (x, extent) = (anchor.ray.origin, anchor.ray.direction * anchor.extent);
        push(&mut mesh.anchors, Anchor::sampled(integrand, x, extent)?)?;
    }
    for frontier in &old.frontiers {
        let point = integrand.point(frontier.edge.x)?;
        if !point.is_finite() {
            return Ok(None);
        } else if let Some(anchor) = frontier.anchor {
            mesh.anchors[anchor as usize].find_cancellation(integrand, Channel::Amplitude)?;
        }
        push(&mut mesh.frontiers, frontier.inherited(point))?;
    }
    // The samples are all known, so they need no room in the budget.
    for piece in &old.pieces {
        let edges = piece.span.edges.map(|edge| match edge.anchor {
            Some(anchor) => Edge {
                point: mesh.anchors[anchor as usize].deepest(),
                ..edge
            },
            None => Edge::unsampled(edge.x),
        });
        let span = Span {
            edges,
            parent_roughness: 0.0,
            depth: 0,
            gradings: 0,
            ..piece.span
        };
        push(
            &mut mesh.orders,
            Order {
                span,
                frontier: None,
            },
        )?;
    }
    integrand.reserved += mesh.orders.iter().map(Order::cost).sum::<usize>();
    // Each jump that was found is known only to an ulp, for this amplitude too.
    for pair in old
        .found
        .iter()
        .map(|&first| &mesh.anchors[first..first + 2])
    {
        let (x, jump) = (
            pair[0].ray.origin,
            magnitude(pair[0].deepest().f - pair[1].deepest().f),
        );
        mesh.extra_floor += misplacement(integrand, x, if jump.is_finite() { jump } else { 0.0 });
    }
    Ok(Some(mesh))
}

/// The error from a jump that may lie anywhere between two neighbouring doubles. What rises from
/// it, as x^0.1 does, is then misplaced too.
pub(super) fn misplacement(integrand: &Integrand, x: f64, jump: f64) -> f64 {
    let weight = if integrand.has_phase || jump == 0.0 {
        1.0
    } else {
        integrand.kernel.envelope(x)
    };
    2.0 * jump * weight * f64::EPSILON * x.abs()
}

/// A first panel would be wasted on a singular end. A phase's own ends are judged by the panel.
fn is_singular(integrand: &Integrand, mesh: &Mesh, edge: &Edge) -> bool {
    let shape = |index: u32| mesh.anchors[index as usize].shape(Channel::Amplitude);
    !integrand.has_phase && edge.anchor.map(shape) == Some(Shape::Singular)
}

/// Covers a span between two anchors: by one panel, less a frontier toward each singular end.
pub(super) fn cover_span(integrand: &mut Integrand, mesh: &mut Mesh, span: Span) -> Step<()> {
    let mut edges = span.edges;
    let has_room = span.half_width() > GRADING.powi(3) * resolution(span.reach());
    let singular = edges.map(|edge| has_room && is_singular(integrand, mesh, &edge));
    // A panel can come within a quarter of its far edge's distance from a singular point.
    let distance =
        power_of_two_below(0.5 * span.half_width()) * if singular == [true; 2] { 1.0 } else { 2.0 };
    for side in (0..2).filter(|&side| singular[side]) {
        let ray = Ray {
            origin: edges[side].x,
            direction: if side == 0 { 1.0 } else { -1.0 },
        };
        let point = integrand.point(ray.at(distance))?;
        let boundary = finite_edge(integrand, point)?;
        push(
            &mut mesh.frontiers,
            Frontier::new(ray, edges[side].anchor, boundary),
        )?;
        edges[side] = boundary;
    }
    mesh.order(integrand, span.part(edges[0], edges[1]), None)
}

/// An edge at a point, or slightly nearer to zero if the integrand has an isolated 0/0 there.
pub(super) fn finite_edge(integrand: &mut Integrand, point: Point) -> Step<Edge> {
    if point.is_finite() {
        return Ok(Edge::inner(point));
    }
    let x = if point.x == 0.0 {
        f64::MIN_POSITIVE
    } else {
        point.x * (1.0 - f64::EPSILON)
    };
    match integrand.point(x)? {
        beside if beside.is_finite() => Ok(Edge::inner(beside)),
        _ => Err(integrand.refusal(&point)),
    }
}

/// The longest of `length` and its halves over which the phase neither overflows nor leaps.
fn short_of_leap(integrand: &mut Integrand, ray: Ray, mut length: f64) -> Step<f64> {
    /// A polynomial of the degree of a panel grows by no more than this over a doubling.
    const LEAP: f64 = 1e4;
    const MOST_HALVINGS: usize = 1000;
    let mut here = integrand.point(ray.at(length))?;
    for _ in 0..MOST_HALVINGS {
        // A phase this large may have any length of its own, however short.
        let is_vast = integrand.kernel.rate() * here.g.abs() > 1e60 && ray.origin == 0.0;
        let factor = if is_vast && here.g.is_finite() {
            1.0 / 16.0
        } else {
            0.5
        };
        let half = integrand.point(ray.at(factor * length))?;
        let leaps = (is_vast && half.g.abs() < 0.5 * here.g.abs())
            || here.g.is_infinite()
            || (here.g.is_nan() && half.g.is_finite())
            || here.g.abs() > LEAP * (half.g.abs() + 1.0 / integrand.kernel.rate());
        if !leaps || length < 1e-9 * ray.origin.abs() {
            break;
        }
        (here, length) = (half, factor * length);
    }
    Ok(length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn anchors_are_sorted_unique_and_inside() {
        let anchors = inner_anchors(-5.0, f64::INFINITY, &[3.0, -7.0, 1.0, 3.0, -5.0], Some(2.0));
        assert_eq!(anchors.unwrap(), [0.0, 1.0, 2.0, 3.0]);
    }
}
