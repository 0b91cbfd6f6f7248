//! Samples at geometric distances toward an end, and what they say of the rest of the integral.
//!
//! A power law is fitted to the first rungs and checked against rungs up to 38 decades further on.
//! So 1 / sqrt(x + 1e-12), which extrapolation alone takes for 1 / sqrt(x), fails the check.

use super::trend::Level;
use crate::Complex64;
use crate::adaptive::features::cancellation::Profile;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::law::{LOG_STEP, PowerLaw};
use crate::adaptive::oscillator::Share;
use crate::adaptive::panel::span::{GRADING, Ray, SMALLEST};
use crate::adaptive::sampling::{Point, Step};
use crate::numerics::polynomials::legendre::magnitude;

/// The exponents k of the rungs, at distances t₀ 4^(∓k).
const RUNGS: [i32; 14] = [0, 1, 2, 3, 4, 5, 6, 8, 11, 15, 20, 26, 34, 64];
/// Two staggered fits take five rungs, and one more checks both.
const FEWEST_RUNGS: usize = 6;
/// Within this many radians of an end, oscillation does not shrink an error in the amplitude.
const UNDAMPED_TURN: f64 = 16.0;

pub(super) struct Ladder {
    ray: Ray,
    is_outward: bool,
    /// The rung at which the rest of the range begins. Those before it only help the fit.
    first: usize,
    /// The share of each rung that may be noise.
    noise: [f64; RUNGS.len()],
    points: [Point; RUNGS.len()],
    /// The envelope of the integrand times the distance, on each rung.
    sizes: [f64; RUNGS.len()],
    /// A sample between the first two rungs.
    between: Point,
    len: usize,
    /// The integrand overflowed on the next rung.
    overflowed: bool,
}

/// A law for the rest of the range, and the error in its integral.
pub(super) struct Extrapolation {
    pub(super) law: PowerLaw,
    pub(super) error: f64,
    /// For a law of the amplitude alone: the error that is left under the kernel, rung by rung.
    pub(super) undamped: f64,
    pub(super) floor: f64,
}

/// How oscillation over `turn` radians shrinks a misfit: in t^(β - 1), only the first turn matters.
pub(super) fn damping(turn: f64, law: &PowerLaw) -> f64 {
    (UNDAMPED_TURN / turn)
        .min(1.0)
        .powf((law.decay() / 2.0).min(1.0))
}

impl Extrapolation {
    pub(super) fn share(&self) -> Share {
        let value = self.law.integral();
        Share {
            value,
            mass: magnitude(value),
            ..Share::dropped(self.error, self.floor)
        }
    }
}

impl Ladder {
    /// The factor from the first rung to the last.
    pub(super) const REACH: f64 = 3.4e38;

    /// Climbs from `edge`, starting `first` rungs behind it, and stops where the function drowns.
    pub(super) fn new(
        integrand: &mut Integrand,
        (ray, is_outward): (Ray, bool),
        edge: Point,
        first: usize,
        cancellation: Option<&Profile>,
    ) -> Step<Self> {
        let (factor, between) = if is_outward {
            (GRADING, 1.4375)
        } else {
            (1.0 / GRADING, 0.6875)
        };
        let start = ray.distance(edge.x) / factor.powi(first as i32);
        let nearest = (0.5 * f64::EPSILON * ray.origin.abs()).max(1e-10 * SMALLEST);
        let t = RUNGS.map(|k| start * factor.powi(k));
        let is_in_reach = |t: f64| {
            nearest < t
                && t < 1e10 / SMALLEST
                && cancellation.is_none_or(|profile| !profile.is_drowned(t))
        };
        let count = t
            .iter()
            .take_while(|&&t| is_in_reach(t))
            .count()
            .max(first + 1);
        // The edge is known, so the sample between rungs takes its place in the call.
        let mut x = t.map(|t| ray.at(t));
        x[first] = ray.at(start * between);
        let mut points = integrand.some_points::<{ RUNGS.len() }>(&x[..count])?;
        let between = std::mem::replace(&mut points[first], edge);
        let len = points[..count]
            .iter()
            .take_while(|point| point.is_finite())
            .count()
            .max(first + 1);
        let distance = |rung: usize| ray.distance(points[rung].x);
        let within = |rung: usize, value: &dyn Fn() -> f64| if rung < len { value() } else { 0.0 };
        Ok(Self {
            ray,
            is_outward,
            first,
            noise: match cancellation {
                Some(profile) => {
                    std::array::from_fn(|rung| within(rung, &|| profile.share_at(distance(rung))))
                }
                None => [0.0; RUNGS.len()],
            },
            points,
            sizes: std::array::from_fn(|rung| {
                within(rung, &|| integrand.envelope(&points[rung]) * distance(rung))
            }),
            between,
            len,
            overflowed: len < count && points[len].f.is_infinite(),
        })
    }

    fn distance(&self, rung: usize) -> f64 {
        self.ray.distance(self.points[rung].x)
    }

    /// The stretch of ln t between a rung and the one before.
    fn gap(rung: usize) -> f64 {
        f64::from(RUNGS[rung] - RUNGS[rung - 1]) * LOG_STEP
    }

    /// Whether a rung is well above the one before, so that a hump of any height may lie between them.
    fn rises(&self, size: impl Fn(usize) -> f64) -> bool {
        (1..self.len).any(|rung| size(rung) > 4.0 * size(rung - 1))
    }

    /// A generous estimate of the integral of |f| over the rest of the range.
    pub(super) fn mass(&self) -> f64 {
        let last = self.len - 1;
        // Rungs that run without a gap down to the last few doubles leave a hump no room.
        let is_complete =
            RUNGS[last] <= 8 && self.distance(last) < 32.0 * f64::EPSILON * self.ray.origin.abs();
        if last == 0 || (!is_complete && self.rises(|rung| self.sizes[rung])) {
            return f64::INFINITY;
        }
        let between: f64 = (1..=last)
            .map(|rung| self.sizes[rung].max(self.sizes[rung - 1]) * Self::gap(rung))
            .sum();
        if self.sizes[last] == 0.0 {
            return between;
        }
        let largest = (0..last).map(|rung| self.sizes[rung]).fold(0.0, f64::max);
        let mut decay = (largest / self.sizes[last]).ln() / (f64::from(RUNGS[last]) * LOG_STEP);
        if self.len == RUNGS.len() {
            // A weak term that decays more slowly, or not at all, has the last word.
            decay =
                decay.min((0.99 * self.sizes[last - 1] / self.sizes[last]).ln() / Self::gap(last));
        }
        if decay > 0.0 {
            between + 4.0 * self.sizes[last] / decay
        } else if is_complete && self.sizes[0] < 1e-3 * self.sizes[last] {
            // The foot of a step that is a few doubles wide.
            16.0 * between
        } else {
            f64::INFINITY
        }
    }

    /// The mean of the kernel's envelope over the rest of the range, weighted by the amplitude.
    pub(super) fn kernel_size(&self) -> f64 {
        let rungs = self.first..self.len;
        let plain: f64 = rungs
            .clone()
            .map(|rung| magnitude(self.points[rung].f) * self.distance(rung))
            .sum();
        rungs.map(|rung| self.sizes[rung]).sum::<f64>() / plain
    }

    /// Whether the kernel stays put all along the ladder.
    fn is_still(&self, integrand: &Integrand) -> bool {
        self.points[..self.len]
            .iter()
            .all(|point| integrand.turn(&self.points[0], point) <= 8.0)
    }

    /// Where a size that has held up over the whole ladder fades after all, if it does.
    pub(super) fn fades_at(&self, integrand: &mut Integrand) -> Step<Option<f64>> {
        let (ray, last) = (self.ray, self.len - 1);
        let level = Level {
            ray,
            from: self.distance(last),
            size: self.sizes[last],
            is_outward: self.is_outward,
        };
        level.fades_at(integrand, |integrand, point| {
            integrand.envelope(point) * ray.distance(point.x)
        })
    }

    /// Whether it has hardly more rungs than a law needs.
    pub(super) fn is_short(&self) -> bool {
        self.len <= FEWEST_RUNGS + 1
    }

    /// Whether the sizes rise as slowly as a logarithm does.
    pub(super) fn creeps(&self) -> bool {
        let last = self.len - 1;
        (1e-6..0.05).contains(&((self.sizes[last] / self.sizes[last - 1]).ln() / Self::gap(last)))
    }

    /// Whether a deep rung stands out from the powers before and after it: the flank of a layer,
    /// which may hold any mass. Powers and logarithms change their slope one way only.
    pub(super) fn shows_layer(&self, integrand: &Integrand) -> bool {
        let precision = &integrand.precision;
        let even = 1e-10_f64.max(
            100.0
                * precision
                    .stated
                    .max(precision.loudest_share)
                    .max(precision.coarse),
        );
        let slope = |rung: usize| {
            (magnitude(self.points[rung].f) / magnitude(self.points[rung - 1].f)).ln()
                / Self::gap(rung)
        };
        // An imaginary power, as in cos(ln x), bends at every rung.
        if self.len < FEWEST_RUNGS
            || (2..FEWEST_RUNGS).any(|rung| (slope(rung) - slope(rung - 1)).abs() > 0.05)
        {
            return false;
        }
        let (mut bends, mut before) = ([0.0; RUNGS.len()], f64::NAN);
        (FEWEST_RUNGS - 1..self.len).any(|rung| {
            let least = magnitude(self.points[rung].f).min(magnitude(self.points[rung - 1].f));
            let noise = even
                + 100.0 * precision.loudest / least
                + self.noise[rung]
                + 16.0 * f64::EPSILON * self.ray.origin.abs() / self.distance(rung);
            let here = slope(rung);
            let bend = here - std::mem::replace(&mut before, here);
            bends[rung] = if bend.abs() > noise { bend } else { 0.0 };
            // Up, then down by as much: one rung alone is off.
            bends[rung] * bends[rung - 1] < 0.0 && bends[rung].abs() > 0.1 * bends[rung - 1].abs()
        })
    }

    /// Whether each decade adds as much as the one before, to the last rung.
    pub(super) fn holds_up(&self, integrand: &Integrand) -> bool {
        // Within a few ulps of the end, even the place of the pole is in doubt.
        let is_sharp = |rung: &usize| {
            self.distance(*rung) > 256.0 * f64::EPSILON * self.ray.origin.abs()
                && self.noise[*rung] < 1e-3
        };
        let sharp = (0..self.len).take_while(is_sharp).count();
        let holds_up = |size: &dyn Fn(usize) -> f64| {
            let growth = |rung: usize| size(rung) / size(rung - 1);
            let (last, before) = (growth(sharp - 1), growth(sharp - 2));
            // A logarithm that passes through zero makes a convergent law rise for a while, unsteadily.
            let is_steady = || {
                (last.ln() / Self::gap(sharp - 1) - before.ln() / Self::gap(sharp - 2)).abs() < 0.02
            };
            last >= 0.995 && before >= 0.995 && (self.overflowed || is_steady())
        };
        sharp >= 3
            && (self.len >= FEWEST_RUNGS || self.overflowed)
            && holds_up(&|rung| self.sizes[rung])
            && self.is_still(integrand)
            // What keeps changing its sign may yet converge.
            && self.points[sharp.saturating_sub(6).max(self.first)..sharp].windows(2).all(|pair| {
                let [a, b] = [0, 1].map(|j| integrand.whole(&pair[j]));
                (a / magnitude(a) * (b / magnitude(b)).conj()).re > 0.0 || self.overflowed
            })
            && holds_up(&|rung| {
                magnitude(integrand.whole(&self.points[rung])) * self.distance(rung)
            })
    }

    /// The best law for the whole integrand, or for the amplitude alone. The search stops at an
    /// error of `enough`.
    pub(super) fn extrapolate(
        &self,
        integrand: &Integrand,
        amplitude_only: bool,
        enough: f64,
    ) -> Option<Extrapolation> {
        if self.len < FEWEST_RUNGS {
            return None;
        }
        let mut y = [Complex64::ZERO; RUNGS.len()];
        let weighted = |point: &Point| {
            let value = if amplitude_only {
                point.f
            } else {
                integrand.whole(point)
            };
            value * (point.x - self.ray.origin).abs()
        };
        for (rung, point) in self.points[..self.len].iter().enumerate() {
            y[rung] = weighted(point);
        }
        let scale = magnitude(y[0]).max(magnitude(y[1]));
        y.iter_mut().for_each(|y| *y /= scale);

        let mut best: Option<Extrapolation> = None;
        for powers in [1, 2] {
            let (Some(law), Some(staggered)) =
                (PowerLaw::fit(&y, powers), PowerLaw::fit(&y[1..], powers))
            else {
                continue;
            };
            let (rest, integral) = (
                law.advanced(self.first),
                law.advanced(self.first).integral(),
            );
            let disagreement =
                magnitude(integral - staggered.extended_back().advanced(self.first).integral());
            // On the rungs alone, x^(ik) cannot be told from its aliases.
            let k = ((self.between.x - self.ray.origin).abs() / self.distance(0))
                .ln()
                .abs()
                / LOG_STEP;
            let alias = magnitude(law.at(k) - weighted(&self.between) / scale)
                * (1.0 + LOG_STEP / law.decay());
            let [misfit, near_misfit] = self.misfit(integrand, amplitude_only, &law, &y);
            let alias = alias * magnitude(y[self.first]).min(1.0);
            let noise =
                self.noise[2 * powers - 1] / 16.0 * magnitude(integral) * (1.0 + 1.0 / law.decay());
            let lingering = (self.as_logarithm(&y) - magnitude(integral)).max(0.0);
            let error = scale * (8.0 * disagreement + alias + 2.0 * (misfit + lingering) + noise);
            // Rounding in the samples grows as the law is carried further.
            let rounding =
                32.0 * f64::EPSILON * scale * magnitude(integral) * (1.0 + 1.0 / law.decay());
            if error.is_finite()
                && best
                    .as_ref()
                    .is_none_or(|best| error < best.error + best.floor)
            {
                let floor = error.min(rounding * (powers * powers) as f64);
                best = Some(Extrapolation {
                    law: rest.scaled(scale),
                    error: error - floor,
                    undamped: (scale * near_misfit - floor * self.kernel_size()).max(0.0),
                    floor,
                });
                if error <= enough {
                    break;
                }
            }
        }
        best
    }

    /// The rest of the integral if the first rungs fall as a power of ln t does, or else 0. No sum of
    /// powers follows that for long, and a ladder that noise cuts short cannot see it fail.
    fn as_logarithm(&self, y: &[Complex64]) -> f64 {
        // For y = (k + c)^-m, the rungs that it takes to fall by e grow by 1 / m from each to the next.
        let lifetime = |k: usize| (magnitude(y[k]) / magnitude(y[k + 1])).ln().recip();
        if self.len == RUNGS.len() || !(lifetime(0) > 1.0) {
            return 0.0;
        }
        let [first, second] = [0, 1].map(|k| lifetime(k + 1) - lifetime(k));
        match first > 0.01
            && ((second / first - 1.0).abs() < 0.3 || (lifetime(0) > 2.0 && second > 0.01))
        {
            true => {
                magnitude(y[self.first]) * (lifetime(0) + first * self.first as f64) * LOG_STEP
                    / (1.0 - first).max(0.0)
            }
            false => 0.0,
        }
    }

    /// What the law's distance from the rungs could add to the integral: in all, and under
    /// the kernel.
    fn misfit(
        &self,
        integrand: &Integrand,
        amplitude_only: bool,
        law: &PowerLaw,
        y: &[Complex64],
    ) -> [f64; 2] {
        let mut near = 0.0;
        let (mut predictions, mut total, mut relative) = (law.samples().skip(1), 0.0, 0.0);
        for rung in 1..self.len {
            let predicted = predictions
                .nth((RUNGS[rung] - RUNGS[rung - 1] - 1) as usize)
                .unwrap_or_default();
            relative = magnitude(y[rung] - predicted)
                / magnitude(y[rung])
                    .max(magnitude(predicted))
                    .max(f64::MIN_POSITIVE);
            // A hump of any height may lie before a rung that rises against the law.
            let levels_off = rung == RUNGS.len() - 1
                && magnitude(y[rung])
                    > (0.5 * magnitude(y[rung - 1])).max(4.0 * magnitude(predicted));
            if levels_off
                || magnitude(y[rung]) > 4.0 * magnitude(y[rung - 1]).max(magnitude(predicted))
            {
                return [f64::INFINITY; 2];
            } else if rung <= self.first {
                continue;
            }
            relative = (relative - self.noise[rung]).max(0.0);
            if rung >= FEWEST_RUNGS {
                // Forgive what an ulp in the abscissa explains, as in 1 / sqrt(a² - x²).
                relative = (relative
                    - 4.0 * f64::EPSILON * self.ray.origin.abs() / self.distance(rung))
                .max(0.0);
            }
            if !amplitude_only
                && !(integrand.turn(&self.points[rung - 1], &self.points[rung]) <= 4.0)
            {
                relative = 2.0;
            }
            // The law may have failed anywhere since the rung before.
            let at_stake = magnitude(y[rung]).max(magnitude(y[rung - 1]));
            let stretch = Self::gap(rung)
                .min(2.0 * LOG_STEP / law.decay())
                .max(LOG_STEP);
            total += relative * at_stake * stretch;
            if amplitude_only && relative > 0.0 {
                let [inner, outer] = [rung, rung - 1].map(|rung| self.distance(rung));
                // The kernel is largest, and damps least, at its first turn.
                let turn = integrand.kernel.rate().recip();
                let first_turn = (turn + integrand.landmark_on(&self.ray))
                    .max(inner)
                    .min(outer);
                let size = integrand.kernel.envelope(self.ray.at(first_turn));
                near += relative * at_stake * stretch * size * damping(outer / turn, law);
            }
        }
        // Past the last rung, a misfit keeps growing for as long as the law takes to die away. A very
        // slow law may be standing in for a power of the logarithm, whose misfit grows fastest.
        let (last, lifetime) = (self.len - 1, 1.0 / law.decay());
        let growth = (1.0 + 2.0 * lifetime / f64::from(RUNGS[last])).powi(if lifetime > 30.0 {
            4
        } else {
            3
        });
        [
            total + relative * growth * magnitude(y[last]) * lifetime * LOG_STEP,
            near,
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::{FROM_ZERO, with_integrand};

    /// The integral from 0 to 1e-3 by extrapolation, its error, and whether it seems to diverge.
    fn rest(f: fn(f64) -> f64) -> (Option<Share>, bool) {
        with_integrand(f, |integrand| {
            let edge = integrand.point(1e-3).unwrap();
            let ladder = Ladder::new(integrand, (FROM_ZERO, false), edge, 0, None).unwrap();
            let found = ladder.extrapolate(integrand, false, 0.0);
            (found.map(|found| found.share()), ladder.holds_up(integrand))
        })
    }

    #[test]
    fn a_law_is_believed_only_as_far_as_the_deep_rungs_agree() {
        let pure = rest(|x| 1.0 / x.sqrt()).0.unwrap();
        assert!((pure.value.re - 2.0 * 1e-3_f64.sqrt()).abs() < 1e-15 && pure.error < 1e-14);
        assert!(rest(|x| 1.0 / (x + 1e-18).sqrt()).0.unwrap().error > 2e-9);
        assert!(rest(|x| 1.0 / x).1 && !rest(|x| x.powf(-0.99)).1);
    }
}
