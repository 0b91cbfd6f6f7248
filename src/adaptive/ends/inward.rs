//! The steps of a frontier toward a singular point.

use super::frontier::{CALM_TURN, Closure, Frontier, Goal};
use super::ladder::Ladder;
use super::{by_parts, power_law};
use crate::adaptive::features::anchor::{Anchor, Shape};
use crate::adaptive::integrand::Integrand;
use crate::adaptive::oscillator::{Panel, Share};
use crate::adaptive::panel::span::{Edge, GRADING, Span, power_of_two_below, resolution};
use crate::adaptive::sampling::{Channel, Point, Step, refuse};

/// This near to an end, relative to where grading began, two powers describe a singularity to 1e-10.
const MODEL_DEPTH: f64 = 1.0 / (1 << 17) as f64;

/// The nearest that panels may come.
fn nearest(anchor: &Anchor) -> f64 {
    /// Nearer than where noise has this share, a panel is worth less than a law.
    const TOO_NOISY: f64 = 1e-6;
    let noisy = anchor
        .profile(Channel::Amplitude)
        .map_or(0.0, |profile| profile.quiet_until(TOO_NOISY));
    power_of_two_below(2.0 * resolution(anchor.ray.origin).max(noisy))
}

/// Whether the kernel is just a smooth factor between `edge` and the end.
fn is_calm(integrand: &Integrand, frontier: &Frontier, anchor: &Anchor, edge: &Point) -> bool {
    if integrand.kernel.is_broadband() {
        // Over this, no frequency up to 1e15, or to 1e3 over the first length, turns by more than 1e-13.
        return frontier.ray.distance(edge.x) <= 1e-28_f64.min(1e-16 * frontier.start);
    }
    let end = if integrand.has_phase {
        anchor.deepest().g
    } else {
        frontier.ray.origin
    };
    integrand.kernel.turn(edge.g, end) <= CALM_TURN
}

/// The next panel to lay, or `None` if the frontier has closed instead.
pub(crate) fn step(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    anchor: &mut Anchor,
    goal: &Goal,
) -> Step<Option<Span>> {
    /// The kernel's turn makes the first logarithmic panel the hardest; later ones can be longer.
    const FIRST_LOG_STRIDE: f64 = 32.0;
    const LONGEST_STRIDE: f64 = 1e20;
    let (t, nearest) = (frontier.distance(), nearest(anchor));
    if t <= nearest {
        frontier.closure = Some(closure_at(
            integrand,
            frontier,
            anchor,
            frontier.edge.point,
            goal,
        )?);
        return Ok(None);
    }
    let takes_logs = !integrand.kernel.is_broadband()
        && is_calm(integrand, frontier, anchor, &frontier.edge.point);
    let stride = if takes_logs {
        frontier.stride.max(FIRST_LOG_STRIDE)
    } else {
        GRADING
    };
    // A power of two can be added to any end exactly.
    let distance = if frontier.ray.origin == 0.0 {
        t / stride
    } else {
        power_of_two_below(1.7 * t / stride)
    }
    .max(nearest);
    let good = frontier
        .closure
        .filter(|before| before.share.error < 1e-6 * before.share.mass);
    let next = match integrand.has_phase || good.is_some() {
        true => frontier.careful_edge(integrand, distance)?,
        false => Edge::unsampled(frontier.ray.at(distance)),
    };
    if let Some(before) = good {
        // A good model that gets worse nearer to the end has met the function's own noise.
        let after = closure_at(integrand, frontier, anchor, next.point, goal)?;
        if after.share.mass > 0.0 && after.share.error > 4.0 * before.share.error {
            frontier.closure = Some(as_final(before));
            return Ok(None);
        }
        frontier.foreseen = Some(after);
    }
    if takes_logs {
        frontier.stride = (4.0 * stride * stride).min(LONGEST_STRIDE);
    }
    Ok(Some(Span {
        log_origin: takes_logs.then_some(frontier.ray.origin),
        ..frontier.span_to(next)
    }))
}

/// An error this small is the function's own rounding.
fn as_final(mut closure: Closure) -> Closure {
    let share = &mut closure.share;
    if share.error < 1e-12 * share.mass {
        *share = Share {
            error: 0.0,
            floor: share.floor + 2.0 * share.error,
            ..*share
        };
    }
    Closure {
        is_final: true,
        ..closure
    }
}

/// Tries to close the frontier with the step's own panel.
pub(crate) fn close_with(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    panel: &Panel,
    goal: &Goal,
) -> Step<Option<Closure>> {
    by_parts::close(integrand, frontier, panel, goal)
}

/// Tries to close the frontier, which has just moved.
pub(crate) fn close(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    anchor: &mut Anchor,
    goal: &Goal,
) -> Step<Option<Closure>> {
    let (t, edge) = (frontier.distance(), frontier.edge.point);
    // The ladder must reach as deep as the anchor's samples have seen.
    let is_in_sight = !(Ladder::REACH * frontier.ray.distance(anchor.deepest().x) < t);
    let is_ripe = t <= 1.7 * MODEL_DEPTH * frontier.start
        || integrand.envelope(&edge) * t <= goal.allowed / 16.0;
    let closure = match frontier.foreseen.take() {
        Some(closure) => closure,
        None if t <= nearest(anchor) || (is_in_sight && is_ripe) => {
            closure_at(integrand, frontier, anchor, edge, goal)?
        }
        None => return Ok(None),
    };
    Ok((closure.is_final || closure.share.error.is_finite()).then_some(closure))
}

fn closure_at(
    integrand: &mut Integrand,
    frontier: &Frontier,
    anchor: &mut Anchor,
    edge: Point,
    goal: &Goal,
) -> Step<Closure> {
    let is_calm = is_calm(integrand, frontier, anchor, &edge);
    let share = loop {
        match power_law::close_singular(
            integrand,
            frontier,
            edge,
            anchor.profile(Channel::Amplitude),
            is_calm,
            goal,
        )? {
            Some(share) => break share,
            None if anchor.insist_on_cancellation(integrand, Channel::Amplitude)? => {}
            None => refuse!(
                Divergent,
                "the integral diverges at x = {:?}",
                frontier.ray.origin
            ),
        }
    };
    Ok(Closure {
        is_final: frontier.ray.distance(edge.x) <= nearest(anchor),
        // Without a clean singularity at the anchor, a peak beside it may lie between two rungs.
        veil: if anchor.shape(Channel::Amplitude) == Shape::Singular {
            0.0
        } else {
            share.error
        },
        ..share.into()
    })
}
