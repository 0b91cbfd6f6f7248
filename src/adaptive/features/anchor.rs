//! One face of an anchor: an end of the range, a break, or a jump or singularity that was found.
//!
//! The anchor itself is never sampled. Samples at geometric distances cover the gap between it and
//! the nearest node, where a layer of any thickness could hide, even one that vanishes at the anchor.

use super::cancellation::{Finding, Profile};
use crate::Complex64;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::panel::fit::Fit;
use crate::adaptive::panel::span::{Ray, Span, resolution};
use crate::adaptive::sampling::{Channel, Point, Step};
use crate::numerics::polynomials::legendre::magnitude;

/// The samples' distances, as shares of the stretch. A thinner layer of the same area is higher, so
/// the gaps can widen. The nearest node lies at 1.4e-3.
const DEPTHS: [f64; SAMPLES] = [3.8e-6, 9.3e-10, 1.1e-13, 8.7e-19];
pub(crate) const SAMPLES: usize = 4;

/// How a function leaves an anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// Like a whole power of the distance, as a smooth function does.
    Regular,
    /// Like one other power, or a logarithm.
    Singular,
    /// Like neither: there is a layer, noise or cancellation.
    Unclear,
}

#[derive(Clone, Debug)]
pub(crate) struct Anchor {
    /// From the anchor into its stretch.
    pub(crate) ray: Ray,
    /// The length of that stretch.
    pub(crate) extent: f64,
    /// The deepest comes last.
    pub(crate) samples: [Point; SAMPLES],
    /// For each channel.
    cancellation: [Finding; 2],
}

impl Anchor {
    /// Where to sample the anchor at `x` of a stretch of the signed length `extent`.
    pub(crate) fn abscissae(x: f64, extent: f64) -> [f64; SAMPLES] {
        // A limit such as 1e30 may stand for infinity, with the amplitude on the scale of 1.
        const UNDER_ANY_UNIT: f64 = 1e-12;
        let mut depths = DEPTHS.map(|depth| depth * extent.abs());
        depths[SAMPLES - 1] = depths[SAMPLES - 1].min(UNDER_ANY_UNIT);
        match extent > 0.0 {
            true => depths.map(|depth| (x + depth).max(x.next_up())),
            false => depths.map(|depth| (x - depth).min(x.next_down())),
        }
    }

    /// Whether any double lies inside the stretch.
    pub(crate) fn has_room(x: f64, extent: f64) -> bool {
        (if extent > 0.0 {
            x.next_up()
        } else {
            x.next_down()
        } - x)
            .abs()
            < extent.abs()
    }

    pub(crate) fn new(x: f64, extent: f64, samples: [Point; SAMPLES]) -> Self {
        Self {
            ray: Ray {
                origin: x,
                direction: extent.signum(),
            },
            extent: extent.abs(),
            samples,
            cancellation: Default::default(),
        }
    }

    pub(crate) fn sampled(integrand: &mut Integrand, x: f64, extent: f64) -> Step<Self> {
        let samples = match Self::has_room(x, extent) {
            true => integrand.points(Self::abscissae(x, extent))?,
            false => [Point::UNKNOWN; SAMPLES],
        };
        Ok(Self::new(x, extent, samples))
    }

    /// The deepest sample, less what cancellation has drowned.
    pub(crate) fn deepest(&self) -> Point {
        let mut point = self.samples[SAMPLES - 1];
        if self.profile(Channel::Amplitude).is_some() {
            point.f = f64::NAN.into();
        }
        if self.profile(Channel::Phase).is_some() {
            point.g = f64::NAN;
        }
        point
    }

    pub(crate) fn profile(&self, channel: Channel) -> Option<&Profile> {
        self.cancellation[channel as usize].profile()
    }

    /// Looks for cancellation, once, if the samples are unclear. Says whether it has just found some.
    pub(crate) fn find_cancellation(
        &mut self,
        integrand: &mut Integrand,
        channel: Channel,
    ) -> Step<bool> {
        match self.shape(channel) {
            Shape::Unclear if !self.cancellation[channel as usize].is_known => {
                self.measure(integrand, channel, 16.0)
            }
            _ => Ok(false),
        }
    }

    /// The same, whatever the samples look like: total cancellation can leave a clean power.
    pub(crate) fn insist_on_cancellation(
        &mut self,
        integrand: &mut Integrand,
        channel: Channel,
    ) -> Step<bool> {
        // A measurement fails by chance once in a hundred, so a verdict of divergence takes two.
        Ok(self.profile(channel).is_none()
            && (self.measure(integrand, channel, 5.3)?
                || self.measure(integrand, channel, 41.0)?))
    }

    /// Measures from the extent over `fraction` inward.
    fn measure(
        &mut self,
        integrand: &mut Integrand,
        channel: Channel,
        fraction: f64,
    ) -> Step<bool> {
        let profile =
            Profile::measure(integrand, channel, self.ray, self.extent / fraction, false)?;
        Ok(self.cancellation[channel as usize].set(profile))
    }

    pub(crate) fn shape(&self, channel: Channel) -> Shape {
        /// A pole nearer than 25 times the first depth moves the power by more than this.
        const WHOLE: f64 = 0.005;
        /// A power times a logarithm drifts by less than this factor from a pure power.
        const DRIFT: f64 = 8.0;
        let t = self.samples.map(|point| self.ray.distance(point.x));
        let v = self.samples.map(|point| point.value(channel));
        // Total cancellation leaves 0, 0 / 0 or 1 / 0.
        if !v.iter().all(|v| v.is_finite()) || v[0] == Complex64::ZERO {
            return Shape::Unclear;
        }
        let [a, b, c] = [0, 1, 2].map(|j| magnitude(v[j] - v[j + 1]));
        let rounding = 256.0 * f64::EPSILON * magnitude(v[1]);
        // Under rounding, the power is 1 or more. Where doubles run out, it cannot be told.
        if (b <= rounding && c <= rounding && a * (t[1] / t[0]) <= 2.0 * rounding)
            || t[0] < resolution(self.ray.origin)
        {
            return Shape::Regular;
        }
        if b <= rounding && c <= rounding && t[1] > t[2] {
            // The first sample alone stands out: a high power, or a layer.
            return if a < 1e-3 * magnitude(v[1]) {
                Shape::Regular
            } else {
                Shape::Unclear
            };
        }
        // The change between two distances, for the power p.
        let change = |p: f64, j: usize| match p.abs() < WHOLE {
            true => (t[j] / t[j + 1]).ln(),
            false => ((t[j] / t[1]).powf(p) - (t[j + 1] / t[1]).powf(p)) / p,
        };
        let slope = a / (t[0] - t[1]);
        let is_linear = |found: f64, j: usize| {
            (found - slope * (t[j] - t[j + 1])).abs() <= 8.0 * WHOLE * found + rounding
        };
        if is_linear(b, 1) && is_linear(c, 2) {
            return Shape::Regular;
        } else if t[1] <= t[2] {
            return Shape::Singular;
        }
        let p = (a / b).ln()
            / if a > b {
                (t[0] / t[1]).ln()
            } else {
                (t[1] / t[2]).ln()
            };
        let expected = b * change(p, 2) / change(p, 1);
        // Cancellation's noise grows like a power too, but one that the first sample does not follow.
        let starts_late =
            p < -0.5 && magnitude(v[0]) > DRIFT * magnitude(v[1]) * (t[0] / t[1]).powf(p);
        if starts_late || !(c <= DRIFT * expected + rounding && expected <= DRIFT * c + rounding) {
            Shape::Unclear
        } else if p > 0.5 && (p - p.round()).abs() < WHOLE {
            Shape::Regular
        } else {
            Shape::Singular
        }
    }

    /// Checks a judged fit against the samples, on a linear span that has this anchor on `side`.
    #[inline]
    pub(crate) fn check(&self, fit: &mut Fit, span: &Span, side: usize, channel: Channel) {
        let (per_half_width, sign) = (span.half_width().recip(), self.ray.direction);
        let t: [f64; SAMPLES - 1] = std::array::from_fn(|j| self.ray.distance(self.samples[j].x));
        let s = t.map(|t| sign * (t * per_half_width - 1.0));
        let mut fitted = [Complex64::ZERO; SAMPLES - 1];
        fit.values_at(&s[..1], &mut fitted[..1]);
        // Most deeper samples lie on the chord from there to the edge, which is cheaper.
        let (edge, per_first) = (fit.edges[side], t[0].recip());
        for j in 1..SAMPLES - 1 {
            fitted[j] = edge + (fitted[0] - edge) * (t[j] * per_first);
            if !(t[0] * per_half_width < 1e-3)
                || fit.is_surprise(magnitude(self.samples[j].value(channel) - fitted[j]))
            {
                fit.values_at(&s[j..=j], &mut fitted[j..=j]);
            }
        }
        for j in (0..SAMPLES - 1).filter(|&j| t[j] * per_half_width < 2.0) {
            let forgiven = match self.profile(channel) {
                Some(profile) if profile.is_drowned(t[j]) => continue,
                Some(profile) => profile.noise_at(t[j]),
                None => 0.0,
            };
            fit.check_against(
                side,
                magnitude(self.samples[j].value(channel) - fitted[j]) - forgiven,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::with_integrand;

    #[test]
    fn each_shape_has_its_kind_of_function() {
        let shape = |f: fn(f64) -> f64| {
            let anchor = with_integrand(f, |integrand| Anchor::sampled(integrand, 0.0, 1.0));
            anchor.unwrap().shape(Channel::Amplitude)
        };
        for regular in [
            f64::exp,
            f64::cos,
            |x: f64| x * x,
            |x: f64| 1.0 / (x + 0.01),
        ] {
            assert_eq!(shape(regular), Shape::Regular);
        }
        for singular in [
            f64::sqrt,
            f64::ln,
            |x: f64| x.ln() / x.sqrt(),
            |x: f64| 1.0 + x.powf(0.9),
        ] {
            assert_eq!(shape(singular), Shape::Singular);
        }
        for unclear in [(|x| 1.0 / (x + 1e-11)) as fn(f64) -> f64, |x| {
            x / (x.exp() - 1.0)
        }] {
            assert_eq!(shape(unclear), Shape::Unclear);
        }
    }
}
