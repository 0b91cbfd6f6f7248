//! Whether a tail is smooth: one look fits the amplitude over many decades, in the logarithm of the
//! distance. A jump, a kink, a ripple or the wing of a resonance spoils the fit.

use super::frontier::{Frontier, WING};
use crate::Complex64;
use crate::adaptive::features::cancellation::Profile;
use crate::adaptive::features::noise::{self, Search, WINDOW};
use crate::adaptive::integrand::Integrand;
use crate::adaptive::panel::fit::{Fit, Quality};
use crate::adaptive::panel::span::{LogScale, exponential_row};
use crate::adaptive::panel::trouble::roughest_node;
use crate::adaptive::sampling::{Channel, Point, Step};
use crate::numerics::polynomials::legendre::{NODES, TABLES, magnitude};

/// The first look covers this much of ln t: a factor of 3000, with no gap over 50%.
pub(super) const FIRST_LOOK: f64 = 8.0;
/// Later looks, for jumps and kinks in a slow tail, cover twelve more decades.
const ALL_LOOKS: f64 = 36.0;
/// Where noise grows, a longer look would let its loud end hide what is at its quiet end.
const NOISY_LOOK: f64 = 3.5;

pub(super) enum Outlook {
    /// The amplitude is smooth, but for steps of these heights in the envelope.
    Smooth {
        error: f64,
        floor: f64,
        /// It was seen to decay, so that there is no need to ask for its trend.
        decays: bool,
    },
    /// Panels must go at least to this distance, and have an edge there.
    Obstacle(f64),
    /// Up to about this distance, the amplitude is nothing like a power.
    Unsuited(f64),
}

/// The amplitude over a stretch of ln t, divided by its overall power.
struct Look {
    scale: LogScale,
    fit: Fit,
    /// The fall of ln |f| for each unit of s.
    fall: f64,
    end: Point,
    /// The power with which the envelope falls near the end.
    power: f64,
}

impl Look {
    fn take(&mut self, integrand: &mut Integrand) -> Step<()> {
        const LATE: usize = 3 * NODES / 4;
        let (t, fit) = (self.scale.distances(), &mut self.fit);
        let x = t.map(|t| self.scale.ray.at(t));
        integrand.row(&x, &mut fit.values)?;
        let point = |j: usize| Point {
            x: x[j],
            f: fit.values.at(j),
            g: x[j],
        };
        let run = |j: usize| TABLES.nodes[NODES - 1] - TABLES.nodes[j];
        self.end = point(NODES - 1);
        self.fall = (magnitude(point(0).f) / magnitude(self.end.f)).ln() / run(0);
        self.power = (integrand.envelope(&point(LATE)) / integrand.envelope(&self.end)).ln()
            / (run(LATE) * self.scale.rate);
        let leveller = exponential_row(1.0, self.fall);
        for j in 0..NODES {
            fit.values.re[j] *= leveller[j];
            fit.values.im[j] *= leveller[j];
        }
        fit.interpolate();
        Ok(())
    }

    /// A steeper fall is no power law, and would underflow.
    fn is_suited(&self) -> bool {
        self.fall.abs() < 150.0 && self.fit.mean.is_finite()
    }

    /// `noise` is the share of each sample that may be noise.
    fn judge(&mut self, start: &Point, noise: f64) {
        let (ray, fall) = (self.scale.ray, self.fall.abs());
        let blur = f64::EPSILON * (1.0 + ray.origin.abs() / self.scale.first);
        let rounding = 8.0 * (blur + fall * f64::EPSILON) * fall;
        self.fit.judge(
            [start.f, f64::NAN.into()],
            blur,
            (rounding + noise) * self.fit.peak,
        );
        if self.fit.last_terms() <= noise * self.fit.peak {
            self.fit.allow_for(noise * self.fit.peak);
        }
    }

    fn is_clear(&self) -> bool {
        match self.fit.quality {
            Quality::Settled => true,
            Quality::Converging => 2.0 * self.fit.deviation <= WING * self.fit.peak,
            Quality::Rough => false,
        }
    }

    /// The share of noise at the look's near end, if that is enough to explain all of its roughness.
    fn even_noise(&self, integrand: &mut Integrand) -> Step<Option<f64>> {
        let (scale, fall) = (self.scale, self.fall);
        let search = Search {
            node: 2,
            spacing: 0.2 * Search::WIDEST,
            finest: Search::finest(
                integrand.kernel.rate() * scale.first * scale.rate,
                scale.blur(scale.first),
            ),
            printed_spacing: Search::WIDEST,
            known: 0.0,
            is_known_slight: false,
        };
        let mut probe = |places: &mut [f64], values: &mut [Complex64]| {
            let x: [f64; WINDOW] = std::array::from_fn(|j| scale.x(places[j % places.len()]));
            let points = integrand.some_points::<WINDOW>(&x[..places.len()])?;
            for j in 0..places.len() {
                places[j] = scale.s(x[j]);
                values[j] = points[j].f * (fall * (1.0 + places[j])).exp();
            }
            Ok(())
        };
        Ok(noise::measure(&mut probe, &self.fit, &search)?.map(|noise| noise / self.fit.peak))
    }
}

/// Looks along the tail past `start`. A step of `negligible` in the envelope would not matter, nor
/// would a mass of `negligible_mass`.
pub(super) fn survey(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    mut start: Point,
    [negligible, negligible_mass]: [f64; 2],
) -> Step<Outlook> {
    /// Noise above this share leaves nothing to see.
    const LOUDEST: f64 = 0.03;
    /// A steeper envelope has been seen to decay.
    const DECAYING: f64 = 0.1;
    let ray = frontier.ray;
    let (mut covered, mut longest, mut error, mut floor) = (0.0, FIRST_LOOK, 0.0, 0.0);
    let mut even_noise = 4.0 * integrand.precision.stated;
    let mut look = Look {
        scale: LogScale {
            ray,
            first: 0.0,
            rate: 0.0,
        },
        fit: Fit::BLANK,
        fall: 0.0,
        end: start,
        power: 0.0,
    };
    while covered < ALL_LOOKS - 0.5 {
        let from = ray.distance(start.x);
        let (mut stretch, mut noise) = (longest.min(ALL_LOOKS - covered), even_noise);
        if let Some(profile) = frontier.cancellation.profile() {
            stretch = stretch.min(NOISY_LOOK).min((profile.drowned / from).ln());
            if stretch < 0.5 {
                return Ok(match resurfaces(integrand, frontier, profile, from)? {
                    Some(t) => Outlook::Obstacle(t),
                    None => Outlook::Smooth {
                        error,
                        floor,
                        decays: look.power > DECAYING || covered == 0.0,
                    },
                });
            }
            noise += profile.share_at(from * stretch.exp());
        }
        (look.scale.first, look.scale.rate) = (from, 0.5 * stretch);
        look.take(integrand)?;
        if look.is_suited() {
            look.judge(&start, noise);
        }
        let is_flat = look.is_suited() && look.fit.is_flat();
        if is_flat
            && !look.is_clear()
            && look.fit.tail() < LOUDEST * look.fit.peak
            && let Some(share) = look.even_noise(integrand)?
        {
            even_noise += 4.0 * share;
            look.judge(&start, noise + 4.0 * share);
        }
        if !look.is_suited() || !look.is_clear() {
            if look.is_suited()
                && !is_flat
                && look.fit.surprise[0] == 0.0
                && stretch > 0.3 * FIRST_LOOK
            {
                longest = 0.5 * stretch;
                continue;
            } else if !frontier.cancellation.is_known {
                // It starts further in, since the noise may be loud here already.
                let first = (from / 1024.0).max(frontier.start / 4.0).min(from);
                let profile = Profile::measure(integrand, Channel::Amplitude, ray, first, true)?;
                if frontier.cancellation.set(profile) {
                    continue;
                }
            }
            let t = look.scale.distances();
            return Ok(match look.is_suited() {
                true => Outlook::Obstacle(t[roughest_node(&look.fit).0]),
                false => Outlook::Unsuited(t[NODES / 2]),
            });
        }
        let weight = integrand.kernel.envelope(start.x);
        match look.fit.quality {
            Quality::Converging => error += 8.0 * look.fit.deviation * weight,
            // Noise further on is no part of the integral.
            _ if look.fit.noise > 0.0 => {}
            _ => floor += look.fit.deviation * weight,
        }
        (start, covered) = (look.end, covered + stretch);
        longest = if covered < FIRST_LOOK - 0.5 {
            FIRST_LOOK
        } else {
            ALL_LOOKS
        };
        let step = integrand.envelope(&start);
        let is_finished = covered >= ALL_LOOKS - 0.5;
        if look.power > DECAYING
            && covered >= FIRST_LOOK - 0.5
            && step <= negligible
            && (is_finished || step * ray.distance(start.x) <= negligible_mass)
        {
            return Ok(Outlook::Smooth {
                error: error + step,
                floor,
                decays: true,
            });
        }
    }
    Ok(Outlook::Smooth {
        error,
        floor,
        decays: false,
    })
}

/// A distance past `from` at which an amplitude that has drowned in noise stands above it again.
fn resurfaces(
    integrand: &mut Integrand,
    frontier: &Frontier,
    profile: &Profile,
    from: f64,
) -> Step<Option<f64>> {
    let (ray, t) = (frontier.ray, exponential_row(from, 0.5 * FIRST_LOOK));
    let points = integrand.points(t.map(|t| ray.at(t)))?;
    let stands_out = |j: &usize| {
        magnitude(points[*j].f) > 2.0 * magnitude(points[0].f) + 8.0 * profile.noise_at(t[*j])
    };
    Ok((0..NODES).find(stands_out).map(|j| t[j]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::{FROM_ZERO, with_integrand};
    use crate::adaptive::panel::span::Edge;

    fn is_smooth(f: fn(f64) -> f64) -> bool {
        with_integrand(f, |integrand| {
            let start = integrand.point(30.0).unwrap();
            let mut frontier = Frontier::new(FROM_ZERO, None, Edge::inner(start));
            let outlook = survey(integrand, &mut frontier, start, [0.0; 2]).unwrap();
            matches!(outlook, Outlook::Smooth { .. })
        })
    }

    #[test]
    fn noise_passes_and_faint_features_do_not() {
        assert!(is_smooth(|x| x / (1.0 + x * x)));
        assert!(is_smooth(|x| f64::from(x.powf(-0.5) as f32)));
        assert!(is_smooth(|x| x.hypot(1.0) - x));
        assert!(!is_smooth(|x| (1.0 + 1e-9 * x.cos()) / x));
        assert!(!is_smooth(|x| 1.0 / x + 1e-8 / (x - 5e3).powi(2)));
        assert!(!is_smooth(|x| if x < 1e9 { 1.0 / x } else { 1.001 / x }));
    }
}
