//! Sampling the waiting spans together, and turning each into a piece.

use super::ends::frontier::{Frontier, Goal, LastPanel};
use super::ends::{inward, outward};
use super::examine::Bench;
use super::features::anchor::Anchor;
use super::integrand::Integrand;
use super::mesh::{Mesh, Order, Piece, push};
use super::oscillator::Share;
use super::panel::span::{Edge, Span};
use super::panel::trouble::Plan;
use super::sampling::{Point, Step, Stop, if_affordable, refuse};
use crate::Complex64;
use crate::numerics::polynomials::legendre::NODES;

/// The most panels in one call of the caller's function.
const MOST_PANELS: usize = 32;

/// The samples of one call.
#[derive(Default)]
pub(super) struct Round {
    x: Vec<f64>,
    f: Vec<Complex64>,
    g: Vec<f64>,
}

impl Round {
    /// Works through the mesh's orders, and any that they give rise to.
    pub(super) fn run(
        &mut self,
        integrand: &mut Integrand,
        mesh: &mut Mesh,
        bench: &mut Bench,
        goal: &Goal,
    ) -> Step<()> {
        let mut first = 0;
        while first < mesh.orders.len() {
            let end = mesh.orders.len().min(first + MOST_PANELS);
            self.sample(integrand, &mut mesh.orders[first..end])?;
            for (row, index) in (first..end).enumerate() {
                self.load(row, bench);
                add(integrand, mesh, bench, mesh.orders[index], goal)?;
            }
            first = end;
        }
        mesh.orders.clear();
        Ok(())
    }

    /// Samples every node, and every edge that has no sample yet.
    fn sample(&mut self, integrand: &mut Integrand, orders: &mut [Order]) -> Step<()> {
        let x = &mut self.x;
        x.clear();
        // Room for a few panels from the start saves growing it in most integrals.
        let room = orders.len().max(3) * (NODES + 2);
        x.reserve(room);
        for order in orders.iter() {
            x.extend_from_slice(&order.span.nodes());
            integrand.reserved -= order.cost();
        }
        // Neighbours follow one another, and share the edge between them.
        let mut last = f64::NAN;
        for edge in orders
            .iter()
            .flat_map(|order| &order.span.edges)
            .filter(|edge| edge.needs_sample())
        {
            if std::mem::replace(&mut last, edge.x) != edge.x {
                x.push(edge.x);
            }
        }
        if self.f.len() < x.len() {
            self.f.resize(x.len(), Complex64::ZERO);
        }
        self.g
            .resize(if integrand.has_phase { x.len() } else { 0 }, 0.0);
        integrand
            .source
            .fetch(x, &mut self.f[..x.len()], &mut self.g)?;
        let mut j = orders.len() * NODES;
        for edge in orders
            .iter_mut()
            .flat_map(|order| &mut order.span.edges)
            .filter(|edge| edge.needs_sample())
        {
            j += usize::from(x[j] != edge.x);
            edge.point = Point {
                x: x[j],
                f: self.f[j],
                g: *self.g.get(j).unwrap_or(&x[j]),
            };
        }
        Ok(())
    }

    #[inline]
    fn load(&self, row: usize, bench: &mut Bench) {
        bench.x = self.x.as_chunks().0[row];
        bench.f.values.set(&self.f.as_chunks().0[row]);
        if let Some(g) = &mut bench.g {
            g.values.re = self.g.as_chunks().0[row];
        }
    }
}

/// Adds the panel on the bench to the mesh, and moves its frontier if it has one.
fn add(
    integrand: &mut Integrand,
    mesh: &mut Mesh,
    bench: &mut Bench,
    order: Order,
    goal: &Goal,
) -> Step<()> {
    let mut span = order.span;
    for side in (0..2).filter(|&side| {
        !order.span.edges[side].is_anchor() && !order.span.edges[side].point.is_finite()
    }) {
        let (x, other) = (span.edges[side].x, span.edges[1 - side].x);
        match order.frontier {
            Some(index) if mesh.frontiers[index].far_edge(&span).x == x => {
                return retreat(integrand, mesh, &span, index);
            }
            // A cut fell on an isolated 0/0 or a pole.
            _ => {
                let face = if_affordable(mesh.anchor_at(integrand, x, other - x).map(Some))?;
                (span.edges[side], span.log_origin) = (face.unwrap_or(span.edges[side]), None);
                if order.span.log_origin.is_some() {
                    return mesh.order(integrand, span, order.frontier);
                }
            }
        }
    }
    let (mut piece, last_panel) = if bench.fit(integrand, &mut mesh.anchors, &mut span)? {
        if let Some(frontier) = order
            .frontier
            .filter(|_| span.log_origin.is_none())
            .map(|index| &mut mesh.frontiers[index])
        {
            let close_with = if frontier.anchor.is_some() {
                inward::close_with
            } else {
                outward::close_with
            };
            if let Some(mut closure) =
                if_affordable(close_with(integrand, frontier, &bench.panel(&span), goal))?
            {
                closure.noise += bench.noise_in(&mut closure.share);
                frontier.closure = Some(closure);
                return Ok(());
            }
        }
        bench.weigh(integrand, span)?
    } else {
        (unusable(integrand, bench, span)?, LastPanel::default())
    };
    piece.is_doubtful &= goal.role.is_wary || piece.share.error.is_infinite();
    push(&mut mesh.pieces, piece)?;
    let Some(frontier) = order.frontier.map(|index| &mut mesh.frontiers[index]) else {
        return Ok(());
    };
    match frontier.anchor {
        Some(_) => frontier.edge = frontier.far_edge(&span),
        None => outward::advance(frontier, &span, last_panel),
    }
    try_closing(integrand, frontier, &mut mesh.anchors, goal)
}

/// Closes a frontier where it stands, or else opens it.
pub(super) fn try_closing(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    anchors: &mut [Anchor],
    goal: &Goal,
) -> Step<()> {
    frontier.closure = None;
    frontier.closure = if_affordable(match frontier.anchor {
        Some(anchor) => inward::close(integrand, frontier, &mut anchors[anchor as usize], goal),
        None => outward::close(integrand, frontier, goal),
    })?;
    Ok(())
}

/// Orders a step again, as far as the integrand is finite.
#[cold]
fn retreat(integrand: &mut Integrand, mesh: &mut Mesh, span: &Span, index: usize) -> Step<()> {
    let frontier = &mut mesh.frontiers[index];
    let far = frontier.far_edge(span);
    let near = span.edges[usize::from(span.edges[0].x == far.x)];
    (frontier.edge, frontier.closure) = (near, None);
    let ordered = frontier
        .careful_edge(integrand, frontier.ray.distance(far.x))
        .and_then(|next: Edge| {
            mesh.order(
                integrand,
                Span {
                    log_origin: span.log_origin,
                    ..span.part(near, next)
                },
                Some(index),
            )
        });
    // Without the budget for it, the frontier stays open where it is.
    match ordered {
        Err(Stop::Spent) => Ok(()),
        other => other,
    }
}

/// One bad sample may be an isolated 0/0 or pole, and becomes an anchor. More are an error.
#[cold]
fn unusable(integrand: &Integrand, bench: &Bench, span: Span) -> Step<Piece> {
    let mut bad = (0..NODES)
        .map(|j| bench.node(j))
        .filter(|point| !point.is_finite());
    match (bad.next(), bad.next()) {
        (Some(point), None) if span.can_split() => Ok(Piece {
            span,
            plan: Plan::Cut(point.x),
            share: Share::dropped(f64::INFINITY, 0.0),
            noise: 0.0,
            veil: 0.0,
            is_flat: false,
            deviation: f64::INFINITY,
            damping: 1.0,
            is_doubtful: true,
            is_rough: true,
            is_stuck: false,
        }),
        (Some(point), _) => Err(integrand.refusal(&point)),
        (None, _) => refuse!(
            NotFinite,
            "the integrand overflows near x = {:?}",
            span.centre()
        ),
    }
}
