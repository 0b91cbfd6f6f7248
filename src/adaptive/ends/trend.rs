//! Whether a function decays at all. Nothing is called divergent before it has been followed as far
//! as doubles allow, since its own length may be 1e100.

use super::frontier::Frontier;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::panel::span::Ray;
use crate::adaptive::sampling::{Point, Step, refuse};
use crate::numerics::polynomials::legendre::magnitude;
use std::array::from_fn;

/// A function is followed this far, and down to its reciprocal: well past any length of 1e100.
const FARTHEST: f64 = 1e140;

/// A function's size, which has held up to the distance `from`.
pub(super) struct Level {
    pub(super) ray: Ray,
    pub(super) from: f64,
    pub(super) size: f64,
    pub(super) is_outward: bool,
}

impl Level {
    /// The distance at which the size first falls well under the level, if it does so gradually. A
    /// sudden fall to 0 is overflow inside a formula, as in x / (1 + x²) past 1e154.
    pub(super) fn fades_at(
        &self,
        integrand: &mut Integrand,
        size_of: impl Fn(&Integrand, &Point) -> f64,
    ) -> Step<Option<f64>> {
        const SAMPLES: usize = 16;
        /// Three rounds narrow 250 decades down to a factor of 1.15.
        const ROUNDS: usize = 3;
        let far = if self.is_outward {
            FARTHEST
        } else {
            FARTHEST.recip().max(f64::EPSILON * self.ray.origin.abs())
        };
        let [mut near, mut far] = [self.from.ln(), far.ln()];
        if (far > near) != self.is_outward {
            return Ok(None);
        }
        for round in 0..ROUNDS {
            let logs: [f64; SAMPLES] =
                from_fn(|j| near + (far - near) * (j + 1) as f64 / SAMPLES as f64);
            let points = integrand.points(logs.map(|log| self.ray.at(log.exp())))?;
            let sizes = points.map(|point| size_of(integrand, &point));
            // What oscillates comes back up, so all that follows must be low too, and not just by chance.
            let low = sizes
                .iter()
                .rposition(|&size| size >= 0.5 * self.size)
                .map_or(0, |high| high + 1);
            match sizes.get(low).filter(|_| round > 0 || low + 2 < SAMPLES) {
                Some(size) if *size > 0.0 => return Ok(Some(logs[low].exp())),
                Some(_) => (near, far) = (if low == 0 { near } else { logs[low - 1] }, logs[low]),
                None => break,
            }
        }
        Ok(None)
    }
}

/// Refuses a tail whose envelope does not decay, and notes whether its magnitude has an integral.
/// One that oscillates is spared while it `may_chirp`, since cos x² has an integral.
pub(super) fn require_decay(
    integrand: &mut Integrand,
    frontier: &mut Frontier,
    may_chirp: bool,
) -> Step<()> {
    /// The envelope is compared at this factor past the frontier, and at its square and its cube.
    const LEAP: f64 = (1_u128 << 64) as f64;
    /// To fall by less than this over a leap is to decay more slowly than t^-0.0003.
    const UNCHANGED: f64 = 0.99;
    const CLUSTER: [f64; 6] = [
        1.0,
        1.000_000_13,
        1.000_000_29,
        1.000_000_71,
        1.000_001_07,
        1.000_001_63,
    ];
    if frontier.lingers.is_some() || integrand.has_phase {
        return Ok(());
    }
    let (ray, t) = (
        frontier.ray,
        frontier
            .distance()
            .max(integrand.landmark_on(&frontier.ray)),
    );
    if t * LEAP.powi(3) > 1e290 {
        frontier.lingers = Some(false);
        return Ok(());
    }
    let points = integrand.points::<18>(from_fn(|j| {
        ray.at(t * LEAP.powi(1 + j as i32 / 6) * CLUSTER[j % 6])
    }))?;
    let sizes = points.map(|point| integrand.envelope(&point));
    let levels: [f64; 3] = from_fn(|k| {
        sizes[6 * k..][..6]
            .iter()
            .fold(0.0, |most, size| size.max(most))
    });
    // A faint constant shows only once the rest has fallen under it.
    for k in 0..2 {
        let (near, far) = (levels[k], levels[k + 1]);
        let oscillates = sizes[6 * k..][..6]
            .iter()
            .any(|size| *size < UNCHANGED * near);
        if !(far > 0.0 && far >= near * if oscillates { 0.2 } else { UNCHANGED }) {
            continue;
        } else if oscillates && may_chirp {
            return Ok(());
        }
        let level = Level {
            ray,
            from: t * LEAP.powi(k as i32 + 2),
            size: if oscillates { 0.01 * far } else { far },
            is_outward: true,
        };
        if far.is_infinite()
            || level
                .fades_at(integrand, |integrand, point| integrand.envelope(point))?
                .is_none()
        {
            let enough = if magnitude(points[11].f) == sizes[11] {
                ""
            } else {
                "enough "
            };
            refuse!(
                Divergent,
                "the integral diverges: f does not decay {enough}toward x = {:?}",
                frontier.goal()
            );
        }
        break;
    }
    frontier.lingers = Some(levels[1] * LEAP > levels[0] / 16.0);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::{FROM_ZERO, with_integrand};

    #[test]
    fn a_far_decay_is_told_from_an_overflow() {
        let fades = |f: fn(f64) -> f64| {
            let level = Level {
                ray: FROM_ZERO,
                from: 1e30,
                size: 1.0,
                is_outward: true,
            };
            with_integrand(f, |integrand| {
                level.fades_at(integrand, |_, point| point.f.re)
            })
            .unwrap()
        };
        assert!(fades(|x| (-x / 1e90).exp()).is_some());
        assert_eq!(fades(|x| x * x / (1.0 + x.powi(4)).sqrt()), None);
        assert_eq!(fades(|_| 1.0), None);
    }
}
