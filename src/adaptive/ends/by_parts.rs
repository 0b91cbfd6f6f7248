//! Closing an end where the kernel turns fast and the amplitude goes on smoothly. Integration by
//! parts then leaves only terms at the near edge of the last panel.

use super::frontier::{Closure, Frontier, Goal, WING};
use super::survey::{Outlook, survey};
use super::trend::require_decay;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::oscillator::Panel;
use crate::adaptive::panel::fit::Quality;
use crate::adaptive::panel::span::resolution;
use crate::adaptive::sampling::{Step, refuse};
use crate::numerics::polynomials::filon::BEYOND_FROM;
use crate::numerics::polynomials::legendre::magnitude;

/// Panels go on until the kernel has turned this far. Further out, a smooth peak as wide as 1/25 of
/// its distance adds under 1e-11.
const BY_PARTS_FROM: f64 = 256.0;

/// Closes the frontier with a step's linear panel and all beyond it.
pub(super) fn close(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    panel: &Panel,
    goal: &Goal,
) -> Step<Option<Closure>> {
    match integrand.has_phase {
        true => close_with_phase(integrand, frontier, panel),
        false if frontier.anchor.is_none() => close_tail(integrand, frontier, panel, goal),
        false => Ok(None),
    }
}

fn close_tail(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    panel: &Panel,
    goal: &Goal,
) -> Step<Option<Closure>> {
    /// A steeper amplitude is about to die, which is cheaper to wait for.
    const STEEPEST_FALL: f64 = 1e-4;
    let (ray, rate, fit, t) = (
        frontier.ray,
        integrand.kernel.rate(),
        panel.amplitude,
        frontier.distance(),
    );
    let next = frontier.far_edge(panel.span).point;
    let is_ready = rate * ray.distance(next.x) >= BY_PARTS_FROM
        && rate * panel.span.half_width() >= BEYOND_FROM
        && t > frontier
            .obstacle
            .max(frontier.smooth_from)
            .max(integrand.landmark_on(&ray))
        && magnitude(next.f) > STEEPEST_FALL * magnitude(frontier.edge.point.f)
        && (fit.quality == Quality::Settled
            || (fit.quality == Quality::Converging && 2.0 * fit.deviation <= WING * fit.peak));
    let Some(mut share) = is_ready
        .then(|| integrand.kernel.beyond(panel, ray.direction))
        .flatten()
    else {
        return Ok(None);
    };
    if !(share.error <= goal.allowed / 2.0) {
        return Ok(None);
    }
    let negligible = goal.allowed / 4.0;
    let outlook = survey(
        integrand,
        frontier,
        next,
        [negligible * rate, negligible.min(WING * goal.mass)],
    )?;
    if !matches!(outlook, Outlook::Smooth { decays: true, .. }) {
        require_decay(integrand, frontier, true)?;
    }
    match outlook {
        Outlook::Obstacle(distance) => frontier.obstacle = distance,
        Outlook::Unsuited(distance) => frontier.smooth_from = distance,
        Outlook::Smooth { error, floor, .. } => {
            // A step in the envelope adds its height over the rate.
            share.error += error / rate;
            share.floor += floor / rate;
            if share.error <= goal.allowed {
                // Should it reopen, it must first take a step.
                frontier.obstacle = t;
                return Ok(Some(share.into()));
            }
        }
    }
    Ok(None)
}

/// For a phase of the caller's, which must run away toward the end and be followed far enough.
fn close_with_phase(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    panel: &Panel,
) -> Step<Option<Closure>> {
    /// Stationary points and features of the amplitude are followed over this factor of distance,
    const FOLLOWED: f64 = (1_u64 << 40) as f64;
    /// or until the phase is too large to have a fractional part, but at least this far,
    const LEAST_FOLLOWED: f64 = 8.0;
    /// or, for a phase that would overflow before that, until it has turned this far.
    const RUNAWAY: f64 = 1e60;
    /// Rounding may make a constant seem to change by this factor.
    const UNCHANGED: f64 = 0.999;
    let (span, next) = (panel.span, frontier.far_edge(panel.span));
    let turn = integrand.turn(&frontier.edge.point, &next.point);
    let by_parts = panel.amplitude.mean * span.half_width() / turn;
    let Some((turn_before, by_parts_before)) = frontier.last_step.replace((turn, by_parts)) else {
        return Ok(None);
    };
    let ratio = frontier.ray.distance(next.x) / frontier.start;
    let (followed, phase) = (
        ratio.max(1.0 / ratio),
        integrand.kernel.rate() * next.point.g.abs(),
    );
    let is_cornered = span.half_width() < 16.0 * resolution(next.x);
    let is_far = followed >= FOLLOWED
        || phase > RUNAWAY
        || (followed >= LEAST_FOLLOWED && (phase * f64::EPSILON > 1.0 || is_cornered));
    if !is_far || !(turn >= UNCHANGED * turn_before) {
        return Ok(None);
    } else if by_parts < UNCHANGED * by_parts_before {
        let share = integrand
            .kernel
            .beyond(panel, (next.x - frontier.edge.x).signum());
        if share.is_some() {
            // Should it reopen, the next try must come from a panel further on.
            frontier.last_step = None;
        }
        return Ok(share.map(Closure::from));
    }
    let is_endless =
        followed >= FOLLOWED * FOLLOWED || by_parts > 1e100 || next.point.g.abs() > 1e200;
    if by_parts > 0.0 && (is_endless || is_cornered) {
        refuse!(
            Divergent,
            "the integral diverges: f / g' does not decay toward x = {:?}",
            frontier.goal()
        );
    }
    Ok(None)
}
