//! Closing a tail that oscillates by itself, by a smooth cut-off.
//!
//! A Gaussian window integrates to an error function. So the tail is exactly the integral of the
//! integrand faded out about a point c, plus that of its local average from c on. The first has a
//! finite range. The second does not oscillate, and is 0 unless something resonates with the kernel.

use super::envelope::Envelope;
use super::frontier::{Closure, Frontier, Goal, Role};
use super::smoothing::{Averages, Density, Faded, MOST_SAMPLES, REACH, Window, rounded_up};
use super::trend::require_decay;
use crate::adaptive::features::ringing;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::oscillator::{Share, Unit};
use crate::adaptive::panel::span::Ray;
use crate::adaptive::sampling::{Step, Stop, refuse};
use crate::numerics::polynomials::legendre::magnitude;
use crate::{Complex64, Error, Options};

/// Panels spend about this many evaluations on each radian of the amplitude's own oscillation.
const EVALS_PER_RADIAN: f64 = 3.6;
/// Panels see more than a cut-off does, so they are preferred where they cost no more than this,
/// and for a damped amplitude or a chirp wherever they can be afforded.
const CHEAP: f64 = 20_000.0;
/// A cut-off costs as much as this many windows, so wider ones would lose to panels.
const WINDOWS: f64 = 40.0;
/// A rate that changes by less than this power of the distance is steady.
const STEADY: f64 = 0.15;
/// The rates are measured this factor past the frontier,
const NEAR: f64 = 4.0;
/// and this factor further.
const BASELINE: f64 = 16.0;

/// A rate of turning, as a power of the distance.
#[derive(Clone, Copy, Debug)]
struct Rate {
    value: f64,
    distance: f64,
    power: f64,
}

impl Rate {
    fn through(distance: f64, near: f64, far: f64) -> Self {
        match (far / near).log(BASELINE) {
            power if power.abs() > STEADY && power.is_finite() => Self {
                value: near,
                distance,
                power,
            },
            _ => Self {
                value: near.max(far),
                distance,
                power: 0.0,
            },
        }
    }

    fn at(&self, t: f64) -> f64 {
        self.value * (t / self.distance).powf(self.power)
    }
}

/// How fast the amplitude and the kernel turn.
struct Rates {
    /// A distance at which the amplitude no longer rings, or infinity.
    quiet_at: f64,
    amplitude: Rate,
    kernel: Rate,
}

impl Rates {
    fn measure(integrand: &mut Integrand, ray: &Ray, t: f64) -> Step<Option<Self>> {
        let [near, far] = [NEAR * t, NEAR * BASELINE * t];
        let Some(first) = ringing::frequency(integrand, ray.at(near), near, f64::INFINITY)? else {
            return Ok(None);
        };
        // It may have died by then. No chirp that can be afforded is steeper than the cube.
        let second = ringing::frequency(integrand, ray.at(far), far, first * BASELINE * BASELINE)?;
        let mut kernel = [integrand.kernel.rate(); 2];
        if integrand.has_phase {
            let [a, b, c, d] =
                integrand.points([near, 1.01 * near, far, 1.01 * far].map(|t| ray.at(t)))?;
            kernel = [
                integrand.turn(&a, &b) / (0.01 * near),
                integrand.turn(&c, &d) / (0.01 * far),
            ];
        }
        Ok(kernel.iter().all(|rate| rate.is_finite()).then(|| Self {
            quiet_at: if second.is_none() { far } else { f64::INFINITY },
            amplitude: Rate::through(near, first, second.unwrap_or(first)),
            kernel: Rate::through(near, kernel[0], kernel[1]),
        }))
    }

    fn fastest(&self, t: f64) -> f64 {
        self.amplitude.at(t) + self.kernel.at(t)
    }

    fn is_steady(&self) -> bool {
        self.amplitude.power == 0.0 && self.kernel.power == 0.0
    }

    /// The distance past which the two rates have met and parted again, or 0 if they never meet.
    fn parted_at(&self) -> f64 {
        let (amplitude, kernel) = (self.amplitude, self.kernel);
        let gain = amplitude.power - kernel.power;
        if gain.abs() <= STEADY || kernel.value == 0.0 {
            return 0.0;
        }
        amplitude.distance
            * (kernel.value / amplitude.value * 1.5_f64.powf(gain.signum())).powf(1.0 / gain)
    }

    /// What panels would cost as far as `t`.
    fn panel_cost(&self, t: f64) -> f64 {
        EVALS_PER_RADIAN * self.amplitude.at(t) * t
    }
}

pub(super) fn close(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    goal: &Goal,
) -> Step<Option<Closure>> {
    /// A local average may ring too, at a slow beat. One more level is all that a budget allows.
    const DEEPEST: u8 = 1;
    const MOST_TRIES: u8 = 3;
    let (ray, t) = (frontier.ray, frontier.distance());
    if goal.role.depth > DEEPEST || t < 2.0 * integrand.landmark_on(&ray) {
        return Ok(None);
    }
    // If it reopens, a second try is the last.
    let is_final = frontier.closure.is_some();
    let Some(rates) = Rates::measure(integrand, &ray, t)? else {
        return Ok(None);
    };
    let (negligible, room) = (goal.allowed / 16.0, integrand.room() as f64);
    if rates.panel_cost(rates.quiet_at) < room {
        frontier.rings_from = rates.quiet_at;
        return Ok(None);
    }
    let envelope = Envelope::follow(integrand, &ray, t, negligible, |t| rates.fastest(t))?;
    if envelope.dies_at.is_none() && envelope.step.is_none() {
        require_ringing_decay(integrand, frontier, &rates, &envelope)?;
    }
    let dies_at = envelope.dies_at.unwrap_or(f64::INFINITY);
    let needed = envelope
        .step
        .map_or(0.0, |[t, _]| t)
        .max(rates.parted_at().min(dies_at));
    let cheap = if rates.is_steady() && !envelope.dies_fast {
        CHEAP
    } else {
        0.5 * room
    };
    if rates.panel_cost(dies_at) < cheap || (needed > t && rates.panel_cost(needed) < 2.0 * room) {
        frontier.rings_from = if needed > t { needed } else { dies_at };
        return Ok(None);
    }
    let found = if rates.parted_at().min(dies_at) > t {
        None
    } else {
        cut_off(
            integrand,
            frontier,
            &rates,
            goal,
            MOST_SAMPLES.min(rates.panel_cost(dies_at) / WINDOWS),
        )?
    };
    frontier.cut_offs += 1;
    if let Some((mut share, width)) = found {
        // A step adds about its height over the slowest rate, which the window's width gives.
        let beyond_reach = envelope.step.filter(|[at, _]| *at > t);
        share.error += beyond_reach.map_or(0.0, |[_, height]| height * width);
        return Ok(Some(Closure {
            is_final: is_final || share.error > goal.allowed,
            ..share.into()
        }));
    }
    frontier.rings_from = if frontier.cut_offs < MOST_TRIES {
        2.0 * t
    } else {
        f64::INFINITY
    };
    let is_hopeless = frontier.cut_offs >= MOST_TRIES && rates.panel_cost(dies_at) > 10.0 * room;
    // Each stretch holds three times its size and distance.
    let mass: f64 = envelope.sizes.iter().map(|[t, size]| 4.0 * t * size).sum();
    let is_bounded = envelope
        .sizes
        .last()
        .is_some_and(|[t, size]| t * size < 0.01 * mass);
    let bound = Share::dropped(if is_bounded { mass } else { f64::INFINITY }, 0.0);
    Ok(is_hopeless.then_some(Closure {
        is_final: true,
        ..bound.into()
    }))
}

/// The partial integrals swing by the size over the rate, so that must decay.
fn require_ringing_decay(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    rates: &Rates,
    envelope: &Envelope,
) -> Step<()> {
    if rates.is_steady() && !integrand.has_phase {
        return require_decay(integrand, frontier, false);
    }
    let swing = |[t, size]: [f64; 2]| size / rates.fastest(t);
    let sizes = &envelope.sizes;
    if sizes.len() > 6 && swing(sizes[sizes.len() - 1]) > 0.5 * swing(sizes[sizes.len() / 2]) {
        refuse!(
            Divergent,
            "the integral diverges: f oscillates and does not decay toward x = {:?}",
            frontier.goal()
        );
    }
    frontier.lingers = Some(false);
    Ok(())
}

/// The whole tail, and the window's width.
fn cut_off(
    integrand: &mut Integrand,
    frontier: &Frontier,
    rates: &Rates,
    goal: &Goal,
    most_samples: f64,
) -> Step<Option<(Share, f64)>> {
    /// This many widths out, a power of the distance is flat enough for the tuning to pass it.
    const FLAT: f64 = 300.0;
    const WIDENING: f64 = 2.0;
    /// The averages that a second try may take.
    const SECOND_TRY: usize = 800;
    let (ray, t) = (frontier.ray, frontier.distance());
    // The windows keep clear of the panels behind, and of the amplitude's poles.
    let first_centre = |width: f64| t.max(2.0 * width) + REACH * width;
    let mut window = Window::narrowest(rates.fastest(t));
    let tuned = if rates.is_steady() {
        let centre = |width: f64| ray.at(first_centre(width) + FLAT * width);
        match window.without_aliases(integrand, centre(window.width))? {
            Some(window) => window.tuned(integrand, centre, most_samples)?,
            None => None,
        }
    } else {
        tuned_to_chirp(integrand, &ray, rates, window, first_centre)?
    };
    let Some(tuned) = tuned else {
        return Ok(None);
    };
    window = tuned;
    let mut rest = rest_of(integrand, &ray, rates, window, first_centre(window.width))?;
    // A beat too slow or too faint for the tuning needs a wider window, or else a cut-off of its own.
    let mut wider = window;
    while rest == Rest::Beats && rates.is_steady() && WIDENING * wider.samples() < most_samples {
        wider.width *= WIDENING;
        match rest_of(integrand, &ray, rates, wider, first_centre(wider.width))? {
            Rest::Beats => {}
            found => (window, rest) = (wider, found),
        }
    }
    let centre = first_centre(window.width);
    let end = centre + REACH * window.width;
    let leak = if let Rest::Leak(leak) = rest {
        Some(leak)
    } else {
        None
    };
    if (leak.is_none() && !rates.is_steady())
        || rates.panel_cost(end) > 2.0 * integrand.room() as f64
    {
        return Ok(None);
    }

    let depth = goal.role.depth + 1;
    let options = Options::default()
        .rel_tol(0.0)
        .abs_tol(goal.allowed / 64.0)
        .noise(integrand.precision.stated);
    let mut faded = Faded {
        room: integrand.room(),
        source: integrand.source,
        ray,
        centre: ray.at(centre),
        width: window.width,
    };
    // Panels of the right size from the start save the cost of their parents.
    let even = ((end - t) * (1.3 * rounded_up(rates.amplitude.at(end)) + 6.0 / window.width))
        .min(0.5 * faded.room as f64);
    let sorted = |a: f64, b: f64| [a.min(b), a.max(b)];
    let range = sorted(frontier.edge.x, ray.at(end));
    let role = Role {
        depth,
        length: None,
        ..goal.role
    };
    let near = (goal.nested)(
        &mut faded,
        integrand.kernel,
        range,
        &options.clone().min_evals(even as usize),
        role,
    )?;
    let far = match leak {
        Some(leak) => Share::dropped(0.0, leak * window.width / 16.0),
        None => {
            let (range, role) = (
                sorted(ray.at(centre), frontier.goal()),
                Role {
                    depth,
                    is_wary: false,
                    length: Some(2.0 * centre),
                },
            );
            let options = options.abs_tol(goal.allowed / 4.0);
            let mut density = Density {
                integrand,
                window,
                budget: usize::MAX,
                zeroes_noise: true,
                has_failed: false,
                farthest: (0.0, 0.0),
                drowned: 0.0,
            };
            let found = match (goal.nested)(&mut density, &mut Unit, range, &options, role) {
                // The average cannot be followed as far as a verdict of divergence needs, if it beats.
                Err(Stop::Failed(error))
                    if matches!(*error, Error::Divergent(_))
                        && (rest == Rest::Beats || depth > 1) =>
                {
                    return Ok(None);
                }
                found => found?,
            };
            let mut best = found + Share::dropped(density.lost(), 0.0);
            if density.lost() > goal.allowed / 4.0 {
                // The bound on the noise is generous, and a power law may show through what there really is.
                (density.zeroes_noise, density.budget) = (false, SECOND_TRY);
                match (goal.nested)(&mut density, &mut Unit, range, &options, role) {
                    Ok(raw)
                        if raw.error + raw.floor < best.error
                            && magnitude(raw.value - best.value) <= best.error =>
                    {
                        best = raw
                    }
                    Err(Stop::Failed(error)) if density.has_failed => {
                        return Err(Stop::Failed(error));
                    }
                    _ => {}
                }
            }
            best
        }
    };
    let whole = near + far;
    Ok(whole.error.is_finite().then_some((whole, window.width)))
}

/// A chirp is too fast far out to be sampled, so its window is tuned where it will be used.
fn tuned_to_chirp(
    integrand: &mut Integrand,
    ray: &Ray,
    rates: &Rates,
    mut window: Window,
    first_centre: impl Fn(f64) -> f64,
) -> Step<Option<Window>> {
    while window.samples() < MOST_SAMPLES {
        let centre = first_centre(window.width);
        window.fastest = rates.fastest(centre);
        let averages =
            moved(window, rates, centre, centre).averages::<2>(integrand, ray.at(centre))?;
        if averages
            .values
            .iter()
            .all(|&value| magnitude(value) <= averages.leak)
        {
            return Ok(Some(window));
        }
        window.width *= 1.5;
    }
    Ok(None)
}

/// The window that serves at the distance `t` as this one does at `from`.
fn moved(window: Window, rates: &Rates, from: f64, t: f64) -> Window {
    let width = window.width * (rates.fastest(from) / rates.fastest(t)).max(1.0);
    let [near, far] =
        [-REACH, REACH + 0.5].map(|widths| rates.fastest((t + widths * width).max(0.1 * t)));
    Window {
        width,
        fastest: window.fastest * near.max(far) / rates.fastest(from),
    }
}

/// What the local average does along the tail.
#[derive(Clone, Copy, PartialEq)]
enum Rest {
    /// It is no more than a leak, which has this size at the first centre.
    Leak(f64),
    /// It keeps its phase from each distance to the next.
    Resonates,
    Beats,
}

fn rest_of(
    integrand: &mut Integrand,
    ray: &Ray,
    rates: &Rates,
    window: Window,
    from: f64,
) -> Step<Rest> {
    /// Peaks are promised to be found within this factor of the distance. Past it the steps are longer.
    const PROMISED: f64 = 3000.0;
    /// A beat keeps its phase this many times in a row once in 500 tries, or fewer.
    const STEADY_STEPS: usize = 9;
    /// A resonance that holds up this many times in a row, as far as doubles can follow it, diverges.
    const HELD: usize = 4;
    const MOST_STEPS: usize = 40;
    let ratio = if window.samples() < 1000.0 { 2.0 } else { 5.0 };
    let (mut t, mut leak, mut last, mut steady) = (from, None, None::<Complex64>, 0);
    // How many times in a row t times the average has held up.
    let (mut held, mut mass) = (0, f64::INFINITY);
    for count in 0..MOST_STEPS {
        let here = moved(window, rates, from, t);
        let is_costly = here.samples() > (4.0 * window.samples()).clamp(2000.0, MOST_SAMPLES);
        if !here.fits_at(ray.at(t)) && held >= HELD {
            refuse!(
                Divergent,
                "the integral diverges: f resonates with the kernel toward x = {:?}",
                ray.direction * f64::INFINITY
            );
        } else if !here.fits_at(ray.at(t)) || (is_costly && count > 1) || here.width > t / REACH {
            break;
        }
        let Averages {
            values: [value],
            leak: small,
            ..
        } = here.averages(integrand, ray.at(t))?;
        leak = leak.or(Some(small));
        if magnitude(value) > small {
            if last
                .replace(value)
                .is_some_and(|last| (value / last).arg().abs() > 1.0)
            {
                return Ok(if steady < STEADY_STEPS {
                    Rest::Beats
                } else {
                    Rest::Resonates
                });
            }
            steady += 1;
        }
        let before = std::mem::replace(&mut mass, magnitude(value) * t);
        held = if magnitude(value) > small && mass >= 0.97 * before {
            held + 1
        } else {
            0
        };
        t *= if t < PROMISED * from {
            ratio
        } else if steady > 0 {
            8.0
        } else {
            64.0
        };
    }
    Ok(leak
        .filter(|_| last.is_none())
        .map_or(Rest::Resonates, Rest::Leak))
}
