//! Closing a tail that holds nothing: samples over the next 3.5 decades, and three far beyond, are
//! all negligible, and none hints at a peak.

use super::frontier::{Closure, Frontier, Goal, WING};
use super::survey::{FIRST_LOOK, Outlook, survey};
use crate::adaptive::integrand::Integrand;
use crate::adaptive::oscillator::Share;
use crate::adaptive::panel::span::Ray;
use crate::adaptive::sampling::{Point, Step};
use crate::numerics::polynomials::legendre::{NODES, Row, magnitude};
use std::sync::LazyLock;

/// An amplitude that starts again much further out, and lasts, shows at any of these factors.
const FAR: [f64; 3] = [1.1e5, 1.1e8, 1.1e12];
/// A sample within this many standard deviations of 0 may be noise alone.
const ONLY_NOISE: f64 = 8.0;

/// ln t past the start, and its exponential. The samples are closest where what is left of the
/// amplitude could best hide the wing of a peak.
static STEPS: LazyLock<[Row; 2]> = LazyLock::new(|| {
    let logs: Row = std::array::from_fn(|j| FIRST_LOOK * ((j + 1) as f64 / NODES as f64).powf(1.5));
    [logs, logs.map(f64::exp)]
});

pub(super) fn close(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    goal: &Goal,
) -> Step<Option<Closure>> {
    let (ray, from, here) = (frontier.ray, frontier.distance(), frontier.edge.point);
    let noise = frontier.last_panel.noise;
    let is_drowned = magnitude(here.f) <= ONLY_NOISE * noise && noise > 0.0;
    if !is_drowned && !(integrand.envelope(&here) * from <= goal.allowed / 4.0) {
        return Ok(None);
    }
    let hidden = if is_drowned { ONLY_NOISE * noise } else { 0.0 };
    let (mut mass, mut is_slow, mut start) = (0.0, false, here);
    // What lies behind the ray's origin may be far longer than the ray's own first panel.
    while start.x == here.x || ray.distance(start.x) < 0.5 * FIRST_LOOK.exp() * frontier.behind {
        match look(integrand, ray, &mut start, hidden, goal.allowed)? {
            // The samples of an amplitude that oscillates may all have been on the low side.
            Ok(found) => {
                (mass, is_slow) = (mass + 2.0 * found, is_slow || magnitude(start.f) > hidden)
            }
            Err(obstacle) => {
                frontier.obstacle = obstacle;
                return Ok(None);
            }
        }
    }
    if mass > goal.allowed / 2.0 {
        return Ok(None);
    }
    let mut closure = Closure::from(Share::dropped(mass, 0.0));
    if is_drowned {
        // What is left of the signal is as high as the noise, and is no slower to fall than 1 / t².
        let reach = from.min(2.0 / integrand.kernel.rate());
        closure.noise = ONLY_NOISE
            * noise
            * integrand.kernel.envelope(here.g)
            * if integrand.has_phase { from } else { reach };
    }
    // Wings stand out where the rest has died. Under a slow tail only a fit shows them.
    if goal.role.is_wary && is_slow && mass > WING * goal.mass {
        let outlook = survey(integrand, frontier, here, [f64::INFINITY, WING * goal.mass])?;
        closure.veil = if matches!(outlook, Outlook::Smooth { .. }) {
            0.0
        } else {
            mass
        };
    }
    // Should it reopen, it must first take a step.
    frontier.obstacle = from;
    Ok(Some(closure))
}

/// The mass past `start`, which moves to the look's end, or a distance that panels must reach.
/// Samples up to `hidden` are only noise.
fn look(
    integrand: &mut Integrand,
    ray: Ray,
    start: &mut Point,
    hidden: f64,
    negligible: f64,
) -> Step<Result<f64, f64>> {
    const MOST: usize = NODES + FAR.len() + 1;
    // The kernel may be far larger beside its landmark than at any of the other samples.
    let (from, landmark) = (ray.distance(start.x), 1.25 * integrand.landmark_on(&ray));
    let count = MOST - usize::from(landmark <= from);
    let factors = &STEPS[1];
    let t: [f64; MOST] = std::array::from_fn(|j| match j {
        ..NODES => from * factors[j],
        _ => FAR.get(j - NODES).map_or(landmark, |factor| from * factor),
    });
    let points = integrand.some_points::<MOST>(&t.map(|t| ray.at(t))[..count])?;
    let size_of = |point: &Point| match magnitude(point.f) <= hidden {
        true => 0.0,
        false => integrand.envelope(point) * ray.distance(point.x),
    };
    let sizes: Row = std::array::from_fn(|j| size_of(&points[j]));
    // However small, a term like 1 / t has no integral unless the kernel turns.
    let far = [-1, 0, 1, 2].map(|j| size_of(&points[NODES.saturating_add_signed(j)]));
    let known = far.iter().take_while(|size| size.is_finite()).count();
    if known > 1 && far[known - 2] > 0.0 && far[known - 1] > 0.1 * far[known - 2] {
        return Ok(Err(from));
    }
    let revives = |j: &usize| points[*j].is_finite() && size_of(&points[*j]) > negligible;
    let found = mass_ahead(
        size_of(&std::mem::replace(start, points[NODES - 1])),
        &sizes,
        negligible,
    );
    Ok(found
        .and_then(|mass| (NODES..count).find(revives).map_or(Ok(mass), Err))
        .map_err(|j| t[j]))
}

/// The mass under the sizes t |f|, or the index of one that panels must reach.
fn mass_ahead(first: f64, sizes: &Row, negligible: f64) -> Result<f64, usize> {
    /// An amplitude that dies, even if it oscillates, seldom rises so far above four samples in a row.
    const RISE: f64 = 3.0;
    const STEEP: f64 = 16.0;
    let logs = &STEPS[0];
    let (mut recent, mut mass, mut halves) = ([first; 4], 0.0, [0.0_f64; 2]);
    // Formulas such as exp(x) / (1 + exp(x))² give NaN long after they have died.
    for (j, &size) in sizes
        .iter()
        .enumerate()
        .take_while(|(_, size)| size.is_finite())
    {
        if size == 0.0 && recent == [0.0; 4] {
            continue;
        } else if size > 0.0 {
            // The wing of a peak shows as a rise, or as a steep fall that suddenly eases.
            let [a, b, c, last] = recent;
            let eases = || {
                a > 3.0 * b && b > 3.0 * c && c > STEEP * last && last / size < (c / last).sqrt()
            };
            if size > negligible
                || (j > 2 && recent.iter().all(|before| size > RISE * before))
                || eases()
            {
                return Err(j);
            }
            halves[2 * j / NODES] = halves[2 * j / NODES].max(size);
        }
        mass += 0.5 * (size + recent[3]) * (logs[j] - if j == 0 { 0.0 } else { logs[j - 1] });
        recent = [recent[1], recent[2], recent[3], size];
    }
    if halves[1] == 0.0 {
        return Ok(mass);
    }
    let decay = (halves[0] / halves[1]).ln() / logs[NODES / 2];
    if decay > 0.0 {
        Ok(mass + halves[1] / decay)
    } else {
        Err(NODES / 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_has_its_mass_and_a_wing_is_an_obstacle() {
        let mass = mass_ahead(1.0, &STEPS[1].map(|t| t.powi(-2)), 1.0).unwrap();
        assert!((0.5..0.55).contains(&mass), "{mass}");
        let wing = STEPS[1].map(|t| 1e-20 * t / (t - 100.0).powi(2));
        let obstacle = STEPS[1][mass_ahead(1e-24, &wing, 1.0).unwrap_err()];
        assert!((20.0..150.0).contains(&obstacle), "{obstacle}");
    }
}
