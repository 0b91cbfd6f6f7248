//! Closing an end by extrapolation: a sum of two powers, which a ladder of samples has confirmed.

use super::frontier::{Closure, Frontier, Goal};
use super::ladder::{Extrapolation, Ladder, damping};
use crate::adaptive::features::cancellation::Profile;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::law::EndModel;
use crate::adaptive::oscillator::Share;
use crate::adaptive::panel::span::{Ray, resolution};
use crate::adaptive::sampling::{Channel, Point, Step, refuse};
use crate::numerics::polynomials::legendre::magnitude;

/// A law whose error has not halved in this many steps has met its own rounding.
const MOST_FUTILE_STEPS: u8 = 6;

/// Whether the integral diverges: the integrand holds up over the ladder, follows no law that has an
/// integral, as x^-0.999 ln x does, and does not fade further on. If it fades, `fades_at` says where.
fn diverges(
    integrand: &mut Integrand,
    ladder: &Ladder,
    depth: f64,
    fades_at: &mut f64,
) -> Step<bool> {
    /// This far from where the frontier began, no further power spoils a law.
    const DEEP: f64 = 1e20;
    let is_sound =
        |found: Extrapolation| found.error + found.floor < 0.01 * magnitude(found.law.integral());
    if !ladder.holds_up(integrand)
        || (ladder.creeps() && depth < DEEP)
        || ladder
            .extrapolate(integrand, false, 0.0)
            .is_some_and(is_sound)
    {
        return Ok(false);
    }
    let fades = ladder.fades_at(integrand)?;
    *fades_at = fades.unwrap_or(*fades_at);
    Ok(fades.is_none())
}

/// Closes a tail over which the kernel stays put.
pub(super) fn close_tail(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    goal: &Goal,
) -> Step<Option<Closure>> {
    let (ray, edge) = (frontier.ray, frontier.edge.point);
    loop {
        let profile = frontier.cancellation.profile();
        let ladder = Ladder::new(integrand, (ray, true), edge, 0, profile)?;
        let mut best = ladder
            .extrapolate(integrand, false, goal.allowed / 16.0)
            .map(|found| found.share());
        if let Some(profile) = profile {
            best = steadier(integrand, (ray, true), edge, frontier.start, profile, best)?;
        }
        let is_good = best.is_some_and(|share| share.error <= goal.allowed);
        if !is_good && !frontier.cancellation.is_known {
            let profile =
                Profile::measure(integrand, Channel::Amplitude, ray, frontier.start, true)?;
            if frontier.cancellation.set(profile) {
                continue;
            }
        }
        if !is_good
            && diverges(
                integrand,
                &ladder,
                frontier.distance() / frontier.start,
                &mut frontier.law_from,
            )?
        {
            if integrand.kernel.is_broadband() {
                frontier.diverges_at_zero = true;
                return Ok(Some(Closure::default()));
            } else if integrand.has_phase || integrand.kernel.rate() == 0.0 {
                refuse!(
                    Divergent,
                    "the integral diverges: the integrand decays too slowly toward x = {:?}",
                    frontier.goal()
                );
            }
        }
        // After the next step, the function would drown or overflow within the ladder's first rungs.
        let profile = frontier.cancellation.profile();
        let is_last = ladder.is_short()
            || profile.is_some_and(|profile| profile.is_drowned(frontier.distance() * 1e3));
        let sound = best.filter(|share| share.error < 1e-3 * share.mass);
        if let Some(share) = sound {
            let (least, futile) = frontier.best_law;
            frontier.best_law = if share.error < 0.5 * least {
                (share.error, 0)
            } else {
                (least, futile + 1)
            };
        }
        let is_final = sound.is_some() && (is_last || frontier.best_law.1 >= MOST_FUTILE_STEPS);
        return Ok(best.map(|share| Closure {
            share,
            veil: share.error,
            is_final,
            noise: 0.0,
        }));
    }
}

/// The best of `best` and the laws that are fitted a few rungs behind the edge, where noise is lower.
fn steadier(
    integrand: &mut Integrand,
    way: (Ray, bool),
    edge: Point,
    start: f64,
    profile: &Profile,
    mut best: Option<Share>,
) -> Step<Option<Share>> {
    /// A slower law needs all its rungs ahead of the edge, to tell it from a logarithm.
    const SLOWEST: f64 = 0.55;
    let rungs_behind = (way.0.distance(edge.x) / start).log(4.0).abs() as usize;
    for first in 1..=rungs_behind.min(4) {
        let found = Ladder::new(integrand, way, edge, first, Some(profile))?
            .extrapolate(integrand, false, 0.0);
        if let Some(found) = found.filter(|found| {
            found.law.decay() > SLOWEST && best.is_none_or(|best| found.error < best.error)
        }) {
            best = Some(found.share());
        }
    }
    Ok(best)
}

/// The best account of the range between `edge` and the singular point, however poor, or `None` if
/// the integral diverges.
pub(super) fn close_singular(
    integrand: &mut Integrand,
    frontier: &Frontier,
    edge: Point,
    profile: Option<&Profile>,
    is_calm: bool,
    goal: &Goal,
) -> Step<Option<Share>> {
    let (ray, allowed, enough) = (frontier.ray, goal.allowed, goal.allowed / 16.0);
    let ladder = Ladder::new(integrand, (ray, false), edge, 0, profile)?;
    let depth = if ray.origin == 0.0 {
        frontier.start / ray.distance(edge.x)
    } else {
        f64::INFINITY
    };
    if diverges(integrand, &ladder, depth, &mut 0.0)? {
        return Ok(None);
    }
    if ray.distance(edge.x) > (1e3 * resolution(ray.origin)).max(1e-20 * frontier.start)
        && profile.is_none()
        && ladder.shows_layer(integrand)
    {
        return Ok(Some(Share::dropped(f64::INFINITY, 0.0)));
    }
    let mut best = Share::dropped(ladder.mass(), 0.0);
    if best.error > enough && is_calm {
        let found = ladder.extrapolate(integrand, false, enough);
        best = found
            .filter(|found| found.error < best.error)
            .map_or(best, |found| found.share());
        if let Some(profile) = profile.filter(|_| best.error > enough) {
            best = steadier(
                integrand,
                (ray, false),
                edge,
                frontier.start,
                profile,
                Some(best),
            )?
            .unwrap_or(best);
        }
    }
    // Without the kernel the law is simpler, and holds however fast the kernel turns.
    if best.error > allowed
        && !integrand.has_phase
        && let Some(found) = ladder.extrapolate(integrand, true, enough)
    {
        let (t, size) = (ray.distance(edge.x), ladder.kernel_size());
        let damping = damping(integrand.kernel.rate() * t, &found.law);
        let error = found.undamped.max(size * found.error * damping);
        let model = EndModel {
            origin: ray.origin,
            extent: ray.direction * t,
            law: found.law,
        };
        let is_useful =
            error <= allowed || (error < best.error && t <= 2.0 * resolution(ray.origin));
        if is_useful && let Some(inner) = integrand.kernel.modelled_end(&model, enough)? {
            best = inner + Share::dropped(error, size * found.floor * damping);
        }
    }
    Ok(Some(best))
}
