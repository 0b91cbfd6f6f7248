//! The size of a ringing tail, far along it. Its samples fall at random phases, so this is good to
//! some 10%: enough to see it die, persist, stop short or swell.

use crate::adaptive::integrand::Integrand;
use crate::adaptive::panel::span::{GRADING, Ray};
use crate::adaptive::sampling::Step;

/// The most stretches, each [`GRADING`] times further out.
const MOST_STRETCHES: usize = 20;
/// Sampling alone does not make two stretches differ by this factor.
const NOTABLE: f64 = 1.5;

#[derive(Debug, Default)]
pub(super) struct Envelope {
    /// Where each stretch begins, and the root mean square of the integrand there.
    pub(super) sizes: Vec<[f64; 2]>,
    /// The distance past which the whole tail is negligible, if that was reached.
    pub(super) dies_at: Option<f64>,
    /// It falls faster than a low power there.
    pub(super) dies_fast: bool,
    /// A distance at which the size changes abruptly, and the larger of the sizes there.
    pub(super) step: Option<[f64; 2]>,
}

const SAMPLES: usize = 40;

/// The envelope at even steps of ln t over one stretch.
struct Stretch {
    sizes: [f64; SAMPLES],
    log_factor: f64,
}

impl Stretch {
    /// Where sample j lies, from -1/2 to 1/2. The golden ratio's square multiples suit no frequency.
    fn place(j: usize) -> f64 {
        (j as f64 + ((j * j + 1) as f64 * 0.618_033_988_749_895).fract()) / SAMPLES as f64 - 0.5
    }

    fn new(integrand: &mut Integrand, ray: &Ray, t: f64, factor: f64) -> Step<Self> {
        let points = integrand.points::<SAMPLES>(std::array::from_fn(|j| {
            ray.at(t * factor.powf(0.5 + Self::place(j)))
        }))?;
        Ok(Self {
            sizes: points.map(|point| integrand.envelope(&point)),
            log_factor: factor.ln(),
        })
    }

    /// The root mean square, as at the middle if the envelope falls with this power.
    fn size(&self, power: f64) -> f64 {
        let most = self.sizes.iter().fold(0.0, |most, size| size.max(most));
        let level =
            |j: usize| self.sizes[j] / most * (power * self.log_factor * Self::place(j)).exp();
        let squares: f64 = (0..SAMPLES).map(|j| level(j).powi(2)).sum();
        if most > 0.0 {
            most * (squares / SAMPLES as f64).sqrt()
        } else {
            0.0
        }
    }
}

impl Envelope {
    /// Follows the tail from the distance `from`, until a mass of `negligible` is left, or a step in
    /// it would add no more than that. `rate` gives the slowest turning of the integrand at a distance.
    pub(super) fn follow(
        integrand: &mut Integrand,
        ray: &Ray,
        from: f64,
        negligible: f64,
        rate: impl Fn(f64) -> f64,
    ) -> Step<Self> {
        let (mut found, mut power, mut last) = (Self::default(), 0.0, None::<Stretch>);
        for t in (0..MOST_STRETCHES).map(|k| from * GRADING.powi(k as i32)) {
            let stretch = Stretch::new(integrand, ray, t, GRADING)?;
            if !stretch.size(power).is_finite() {
                break;
            }
            if let Some(last) = last {
                let fall = |power: f64| (last.size(power) / stretch.size(power)).log(GRADING);
                let (before, now) = (power, fall(fall(power).clamp(-4.0, 4.0)));
                if found.step.is_none()
                    && found.sizes.len() > 1
                    && !((now - before).abs() < NOTABLE.log(GRADING))
                {
                    let range = [t / GRADING, t * GRADING];
                    found.step =
                        abrupt_change(integrand, ray, range, before, negligible * rate(t), &rate)?;
                }
                power = now.clamp(-4.0, 4.0);
            }
            let here = stretch.size(power) * GRADING.powf(0.5 * power);
            last = Some(stretch);
            found.sizes.push([t, here]);
            if here * t <= negligible && found.dies_at.is_none() {
                (found.dies_at, found.dies_fast) = (Some(t), !(power < 4.0));
            }
            // A peak is promised to be found within 3,000 times the distance.
            if found.dies_at.is_some()
                || (found.sizes.len() > 6 && here <= 0.1 * negligible * rate(t))
            {
                break;
            }
        }
        Ok(found)
    }
}

/// Closes in on the largest change between two distances. It is abrupt if it remains over a few
/// hundred radians. Sizes under `small` do not matter.
fn abrupt_change(
    integrand: &mut Integrand,
    ray: &Ray,
    [mut from, mut to]: [f64; 2],
    power: f64,
    small: f64,
    rate: impl Fn(f64) -> f64,
) -> Step<Option<[f64; 2]>> {
    const PARTS: usize = 6;
    /// No smooth factor changes notably over this share of the distance.
    const SUDDEN: f64 = 1e-3;
    loop {
        let factor = (to / from).powf(1.0 / PARTS as f64);
        let mut sizes = [0.0; PARTS];
        for (j, found) in sizes.iter_mut().enumerate() {
            let t = from * factor.powi(j as i32);
            *found = Stretch::new(integrand, ray, t, factor)?
                .size(power)
                .max(small)
                * (t / from).powf(power);
        }
        // The part between the two may straddle the change.
        let change = |j: usize| (sizes[j] / sizes[j + 2]).ln().abs();
        let j = (1..PARTS - 2).fold(0, |best, j| if change(j) > change(best) { j } else { best });
        if !(change(j) > NOTABLE.ln()) {
            return Ok(None);
        }
        (from, to) = (
            from * factor.powi(j as i32),
            from * factor.powi(j as i32 + 3),
        );
        if to - from < (SUDDEN * from).max(600.0 / rate(from)) {
            return Ok(Some([to, sizes[j].max(sizes[j + 2])]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::{FROM_ZERO, with_integrand};

    fn envelope(f: fn(f64) -> f64) -> Envelope {
        with_integrand(f, |integrand| {
            Envelope::follow(integrand, &FROM_ZERO, 50.0, 1e-12, |_| 1.0)
        })
        .unwrap()
    }

    #[test]
    fn a_sudden_stop_is_told_from_a_slow_death() {
        let stops = envelope(|x| if x < 1e6 { x.sin() / x } else { 0.0 });
        assert!((stops.step.unwrap()[0] / 1e6 - 1.0).abs() < 0.01);
        let dies = envelope(|x| x.sin() * (-x / 1e6).exp());
        assert!(dies.step.is_none() && dies.dies_at.is_some());
        let lasts = envelope(|x| x.sin() / x.sqrt());
        assert!(lasts.step.is_none() && lasts.dies_at.is_none());
    }
}
