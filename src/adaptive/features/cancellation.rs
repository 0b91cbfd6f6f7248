//! Noise that grows along a ray until it drowns the function, as in (1 - cos x) / x² toward 0, or in
//! sqrt(1 + x²) - x toward infinity.

use super::noise::{Sample, Search, stays_rough};
use crate::Complex64;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::panel::span::Ray;
use crate::adaptive::sampling::{Channel, Point, Step};
use crate::numerics::polynomials::legendre::magnitude;
use std::array::from_fn;

/// Noise is measured at distances this factor apart,
const LEVEL_FACTOR: f64 = 32.0;
/// at up to this many levels,
const MOST_LEVELS: usize = 16;
/// each with this many samples,
const CLUSTER: usize = 8;
/// about this far apart in ln t. Any staircase that has not drowned the function has steps between them.
const CLUSTER_STEP: f64 = 0.0213;
/// In those steps. They are uneven, so that a staircase's own steps do not line up with them.
const OFFSETS: [f64; CLUSTER] = [0.0, 0.83, 2.11, 2.93, 4.19, 4.97, 6.23, 7.0];
/// Noise of this share of the function has drowned it.
const DROWNED: f64 = 3e-3;
/// Noise that grows by less than this from level to level is no cancellation.
const LEAST_GROWTH: f64 = 2.5;
/// No formula loses digits faster than the cube of the distance. A jump or a peak may.
const MOST_GROWTH: f64 = 3e5;
/// A sample may be off by this many of the measured standard deviations, which are rough themselves.
const MARGIN: f64 = 16.0;

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    first: f64,
    /// The logarithm of the factor from level to level: negative toward the ray's origin.
    log_factor: f64,
    /// On each level, the function's size and the share of it that is noise.
    levels: Vec<[f64; 2]>,
    /// The distance past which samples say nothing.
    pub(crate) drowned: f64,
}

/// A profile, or that there is none, once that has been looked into.
#[derive(Clone, Debug, Default)]
pub(crate) struct Finding {
    profile: Option<Box<Profile>>,
    pub(crate) is_known: bool,
}

impl Finding {
    pub(crate) fn profile(&self) -> Option<&Profile> {
        self.profile.as_deref()
    }

    /// Says whether there is a profile.
    pub(crate) fn set(&mut self, profile: Option<Profile>) -> bool {
        (self.profile, self.is_known) = (profile.map(Box::new), true);
        self.profile.is_some()
    }
}

impl Profile {
    /// Follows the noise from the distance `first`, outward or toward the origin. `None` unless it
    /// is noise, grows steadily and drowns the function.
    pub(crate) fn measure(
        integrand: &mut Integrand,
        channel: Channel,
        ray: Ray,
        first: f64,
        is_outward: bool,
    ) -> Step<Option<Self>> {
        /// Above this share, a cluster's roughness is not the function's own curvature.
        const CLEARLY_VISIBLE: f64 = 1e-7;
        let log_factor = LEVEL_FACTOR.ln() * if is_outward { 1.0 } else { -1.0 };
        let (mut levels, mut witness) = (Vec::<[f64; 2]>::new(), None);
        let growth = loop {
            let count = levels.len();
            let t = first * (log_factor * count as f64).exp();
            if count == MOST_LEVELS || t * CLUSTER_STEP < 4.0 * f64::EPSILON * ray.origin.abs() {
                return Ok(None);
            }
            let points: [Point; CLUSTER] =
                integrand.points(from_fn(|j| ray.at(t * (OFFSETS[j] * CLUSTER_STEP).exp())))?;
            let [size, share] = cluster_noise(&points, channel);
            let growth = growth_of(&levels);
            let expected = levels.last().map_or(0.0, |last| last[1] * growth);
            // Total cancellation leaves a value that is quiet again, or 0, or not finite.
            if !(share < DROWNED) || (growth > LEAST_GROWTH && expected > DROWNED) {
                if (LEAST_GROWTH..MOST_GROWTH).contains(&growth) && expected > DROWNED / 100.0 {
                    break growth;
                }
                return Ok(None);
            } else if count >= 5
                && share <= (LEAST_GROWTH.powi(3) * levels[count - 3][1]).max(1e-13)
            {
                return Ok(None);
            }
            if share >= CLEARLY_VISIBLE && (witness.is_none() || count <= 1) {
                witness = Some((points, size * share));
            }
            levels.push([size, share]);
        };
        // Noise that merely stays while the function falls to 0 is no worse near the end than elsewhere.
        let [before, last] = [2, 1].map(|back| levels[levels.len() - back][0]);
        if !is_outward && growth * last / before < LEAST_GROWTH {
            return Ok(None);
        }
        match witness {
            Some((points, noise)) if is_noise(integrand, channel, &points, noise)? => {}
            _ => return Ok(None),
        }
        // One cluster may be quiet by luck, or rough with curvature, so the trend bounds it both ways.
        for k in (1..levels.len()).rev() {
            let deeper = levels[k][1];
            levels[k - 1][1] =
                levels[k - 1][1].clamp(deeper / (4.0 * growth), deeper / LEAST_GROWTH);
        }
        let (last, [size, share]) = (levels.len() - 1, levels[levels.len() - 1]);
        let further = ((DROWNED / share).ln() / growth.ln()).clamp(0.0, 1.0);
        levels.push([size * size / levels[last - 1][0], share * growth]);
        Ok(Some(Self {
            first,
            log_factor,
            levels,
            drowned: first * (log_factor * (last as f64 + further)).exp(),
        }))
    }

    pub(crate) fn is_drowned(&self, t: f64) -> bool {
        (t - self.drowned) * self.log_factor > 0.0
    }

    /// The function's size and its share of noise, carried on as powers past the last level.
    fn level_at(&self, t: f64) -> [f64; 2] {
        let place = (t / self.first).ln() / self.log_factor;
        let k = (place.max(0.0) as usize).min(self.levels.len() - 2);
        let (here, next) = (self.levels[k], self.levels[k + 1]);
        [0, 1].map(|j| here[j] * (next[j] / here[j]).powf(place - k as f64))
    }

    /// The share of a sample at this distance that may be noise.
    pub(crate) fn share_at(&self, t: f64) -> f64 {
        MARGIN * self.level_at(t)[1]
    }

    /// How far off a sample at this distance may be.
    pub(crate) fn noise_at(&self, t: f64) -> f64 {
        let [size, share] = self.level_at(t);
        MARGIN * size * share
    }

    /// Whether the function has levelled off by the time it drowns.
    pub(crate) fn is_level(&self) -> bool {
        let [before, last] = [3, 2].map(|back| self.levels[self.levels.len() - back][0]);
        (last / before - 1.0).abs() < 0.1
    }

    /// The last level at which the share of noise is under `share`, or the first.
    pub(crate) fn quiet_until(&self, share: f64) -> f64 {
        let quiet = self.levels.iter().rposition(|level| level[1] < share);
        self.first * (self.log_factor * quiet.unwrap_or(0) as f64).exp()
    }
}

/// The factor by which the share of noise has grown a level, over the last three or fewer.
fn growth_of(levels: &[[f64; 2]]) -> f64 {
    let Some((last, earlier)) = levels.split_last() else {
        return 0.0;
    };
    // An early level may be rough with curvature, which would hide the growth.
    let over = |back: usize| (last[1] / earlier[earlier.len() - back][1]).powf(1.0 / back as f64);
    match earlier.len() {
        0 => 0.0,
        1 => over(1),
        _ if over(1) > MOST_GROWTH => over(1),
        _ => over(2).max(over(1) / 4.0),
    }
}

/// The size of a cluster's values, and the share of it that is noise, by sixth differences.
fn cluster_noise(points: &[Point; CLUSTER], channel: Channel) -> [f64; 2] {
    let (near, far) = (&points[0], &points[CLUSTER - 1]);
    let size = magnitude(near.value(channel));
    // Dividing by the overall power leaves a power law constant.
    let power = (size / magnitude(far.value(channel))).ln() / OFFSETS[CLUSTER - 1];
    let level = |j: usize| points[j].value(channel) / size * (power * OFFSETS[j]).exp();
    // A divided difference, scaled so that noise gives its own standard deviation.
    let difference = |from: usize| {
        let others = |j: usize| (from..from + 7).filter(move |&k| k != j);
        let weights: [f64; 7] = from_fn(|j| {
            1.0 / others(from + j)
                .map(|k| OFFSETS[from + j] - OFFSETS[k])
                .product::<f64>()
        });
        let norm = weights
            .iter()
            .map(|weight| weight * weight)
            .sum::<f64>()
            .sqrt();
        magnitude((0..7).map(|j| level(from + j) * weights[j]).sum()) / norm
    };
    let share = difference(0).max(difference(1));
    // The rounding of the abscissae is allowed for elsewhere.
    let blur = f64::EPSILON * near.x.abs() / (points[1].x - near.x).abs() * power.abs();
    match share.is_finite() {
        true => [size, (share - 2.0 * blur).max(f64::EPSILON)],
        false => [size, f64::INFINITY],
    }
}

fn is_noise(
    integrand: &mut Integrand,
    channel: Channel,
    points: &[Point; CLUSTER],
    noise: f64,
) -> Step<bool> {
    let (near, far) = (&points[0], &points[CLUSTER - 1]);
    let width = (far.x - near.x).abs();
    let theta = if integrand.has_phase {
        0.0
    } else {
        integrand.kernel.rate() * width
    };
    let finest = width * Search::finest(theta, f64::EPSILON * near.x.abs() / width);
    let samples: [Sample; CLUSTER] = points.map(|point| (point.x, point.value(channel)));
    let mut probe = |x: &mut [f64], values: &mut [Complex64]| {
        let points = integrand.some_points::<CLUSTER>(x)?;
        values
            .iter_mut()
            .zip(points)
            .for_each(|(value, point)| *value = point.value(channel));
        Ok(())
    };
    // One jump is in one half only.
    let (first, second) = samples.split_at(CLUSTER / 2);
    Ok(
        stays_rough(&mut probe, first, noise / 16.0..=f64::MAX, finest)?
            && stays_rough(
                &mut probe,
                second,
                noise / 16.0..=f64::MAX,
                finest.max(1e-4 * width),
            )?,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::{FROM_ZERO, with_integrand};

    fn drowned(f: fn(f64) -> f64, is_outward: bool) -> Option<f64> {
        with_integrand(f, |integrand| {
            Profile::measure(integrand, Channel::Amplitude, FROM_ZERO, 0.3, is_outward)
        })
        .unwrap()
        .map(|profile| profile.drowned)
    }

    #[test]
    fn a_formula_drowns_where_its_terms_agree_to_fourteen_digits() {
        let inward = drowned(|x| (1.0 - x.cos()) / (x * x), false).unwrap();
        assert!((1e-8..1e-5).contains(&inward), "{inward}");
        let outward = drowned(|x| x.hypot(1.0) - x, true).unwrap();
        assert!((1e5..1e8).contains(&outward), "{outward}");
    }

    #[test]
    fn a_ripple_that_outlasts_the_rest_is_no_cancellation() {
        assert_eq!(drowned(|x| 1.0 / x + 1e-10 * x.cos(), true), None);
        assert_eq!(drowned(|x| 1.0 / (x + 1e-9).sqrt(), false), None);
    }
}
