//! The steps of a frontier toward infinity.

use super::frontier::{CALM_TURN, Closure, Frontier, Goal, LastPanel};
use super::trend::require_decay;
use super::{by_parts, cut_off, dead, power_law};
use crate::adaptive::integrand::Integrand;
use crate::adaptive::oscillator::{Panel, Share};
use crate::adaptive::panel::span::{Edge, GRADING, SMALLEST, Span};
use crate::adaptive::sampling::Step;
use crate::numerics::polynomials::legendre::magnitude;

/// Logarithmic panels grow by this factor, which keeps their nodes within 15% of each other.
const LOG_STRIDE: f64 = 16.0;
/// This far out, relative to the first panel, two powers describe an algebraic tail.
const MODEL_DISTANCE: f64 = (1 << 15) as f64;
/// Panels for every frequency go this far, so that by parts serves down to 1e-27 over the first length.
const BROADBAND_DISTANCE: f64 = (1_u128 << 96) as f64;
/// Past this many first lengths, a tail whose magnitude diverges is held to a relative accuracy.
const REMOTE: f64 = 64.0;
/// An amplitude that falls faster than this power may be an exponential, which is hard to resolve in ln t.
const STEEP: f64 = 5.0;

/// A chirp would have been recognised within this many evaluations.
const PATIENCE: usize = 30_000;

/// The next panel to lay, or `None` if the frontier has closed instead.
pub(crate) fn step(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    goal: &Goal,
) -> Step<Option<Span>> {
    let (ray, t, is_broadband) = (
        frontier.ray,
        frontier.distance(),
        integrand.kernel.is_broadband(),
    );
    let is_dense = t < frontier.dense.0;
    let mut closure = None;
    if t > frontier.obstacle && !is_dense {
        closure = dead::close(integrand, frontier, goal)?;
    }
    if closure.is_none()
        && frontier.last_panel.signs_of_ringing >= 2
        && t > frontier.rings_from
        && !is_broadband
    {
        closure = cut_off::close(integrand, frontier, goal)?;
    }
    if closure.is_none()
        && (t > 1.0 / SMALLEST || !(integrand.kernel.rate() * ray.at(t * LOG_STRIDE)).is_finite())
    {
        closure = Some(Closure {
            is_final: true,
            ..Share::dropped(f64::INFINITY, 0.0).into()
        });
    }
    if closure.is_some() {
        frontier.closure = closure;
        return Ok(None);
    }
    let is_weary = integrand.source.evals() > PATIENCE;
    if is_broadband || is_weary || t > MODEL_DISTANCE * frontier.start {
        require_decay(integrand, frontier, !is_broadband && !is_weary)?;
    }
    let (mut next, takes_logs) = next_edge(
        integrand,
        frontier,
        !is_broadband && !is_dense && frontier.last_panel.signs_of_ringing == 0,
    )?;
    if is_dense && integrand.envelope(&frontier.edge.point) * t <= goal.allowed {
        // Formulas such as exp(x) / (1 + exp(x))² give NaN long after they have died.
        next = Edge::inner(integrand.point(next.x)?);
        if !next.point.is_finite() {
            frontier.dense.0 = 0.0;
            return Ok(None);
        }
    }
    Ok(Some(Span {
        log_origin: takes_logs.then_some(ray.origin),
        is_remote: frontier.lingers == Some(true) && t >= REMOTE * frontier.start,
        ..frontier.span_to(next)
    }))
}

/// The next edge, and whether the panel up to it is logarithmic.
fn next_edge(
    integrand: &mut Integrand,
    frontier: &Frontier,
    may_take_logs: bool,
) -> Step<(Edge, bool)> {
    /// A panel over which the amplitude falls by this much would be rough,
    const COLLAPSE: f64 = 1e-40;
    /// so it ends earlier, if the amplitude has fallen by this much there.
    const FAR_ENOUGH: f64 = 1e-9;
    let (ray, t, here) = (frontier.ray, frontier.distance(), frontier.edge.point);
    let size = magnitude(here.f);
    let is_calm =
        |integrand: &Integrand, g: f64| integrand.kernel.turn(here.g, g) <= 2.0 * CALM_TURN;
    let mut takes_logs =
        may_take_logs && (integrand.has_phase || is_calm(integrand, ray.at(t * LOG_STRIDE)));
    let mut next = None;
    if integrand.has_phase && takes_logs {
        let ahead = integrand.point(ray.at(t * LOG_STRIDE))?;
        takes_logs =
            is_calm(integrand, ahead.g) && magnitude(ahead.f) > LOG_STRIDE.powf(-STEEP) * size;
        next = takes_logs.then_some(ahead);
    } else if !integrand.has_phase && !(frontier.fall < STEEP) {
        let [half_more, double, far] =
            integrand.points([1.5, 2.0, GRADING].map(|factor| ray.at(t * factor)))?;
        takes_logs &= magnitude(far.f) > GRADING.powf(-STEEP) * size;
        let mut end = far;
        for nearer in [double, half_more] {
            if magnitude(end.f) < COLLAPSE * size
                && magnitude(nearer.f) < FAR_ENOUGH * size
                && ray.distance(far.x) > frontier.obstacle
            {
                end = nearer;
            }
        }
        next = (!takes_logs).then_some(end);
    }
    let mut distance = t * if takes_logs { LOG_STRIDE } else { GRADING };
    if (1.01 * t..1.01 * distance).contains(&frontier.obstacle) {
        (distance, next) = (frontier.obstacle, None);
    }
    let edge = match next.filter(|point| point.is_finite()) {
        Some(point) => Edge::inner(point),
        None if integrand.has_phase => frontier.careful_edge(integrand, distance)?,
        None => Edge::unsampled(ray.at(distance)),
    };
    Ok((edge, takes_logs))
}

/// Tries to close the frontier with the step's own panel.
pub(crate) fn close_with(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    panel: &Panel,
    goal: &Goal,
) -> Step<Option<Closure>> {
    match frontier.distance() < frontier.dense.0 {
        true => Ok(None),
        false => by_parts::close(integrand, frontier, panel, goal),
    }
}

/// Moves the frontier past a step's panel.
pub(crate) fn advance(frontier: &mut Frontier, span: &Span, mut last_panel: LastPanel) {
    if last_panel.signs_of_ringing > 0 {
        last_panel.signs_of_ringing += frontier.last_panel.signs_of_ringing.min(1);
    }
    let next = frontier.far_edge(span);
    let stretch = (frontier.ray.distance(next.x) / frontier.distance()).ln();
    frontier.fall = (magnitude(frontier.edge.point.f) / magnitude(next.point.f)).ln() / stretch;
    (frontier.edge, frontier.last_panel, frontier.was_calm) =
        (next, last_panel, span.log_origin.is_some());
}

/// Tries to close the frontier, which has just moved.
pub(crate) fn close(
    integrand: &mut Integrand,
    frontier: &mut Frontier,

    goal: &Goal,
) -> Step<Option<Closure>> {
    /// A kernel that starts to turn within twelve decades is quicker to reach.
    const NEVER_TURNS: f64 = 1e-12;
    /// A local average grows noisier with distance, so its law is tried sooner.
    const SOONER: f64 = 128.0;
    let (t, model_distance) = (
        frontier.distance(),
        if goal.role.is_wary {
            MODEL_DISTANCE
        } else {
            SOONER
        },
    );
    let is_far = match integrand.kernel.is_broadband() {
        true => t >= BROADBAND_DISTANCE * frontier.start,
        false => {
            frontier.was_calm
                && t >= model_distance * frontier.start
                && (integrand.has_phase || integrand.kernel.rate() * t < NEVER_TURNS)
        }
    };
    let clear_from = frontier
        .obstacle
        .max(frontier.law_from)
        .max(integrand.landmark_on(&frontier.ray));
    match is_far && t > clear_from {
        true => power_law::close_tail(integrand, frontier, goal),
        false => Ok(None),
    }
}
