//! Questions about the integrand that a few single samples answer more cheaply than panels.

use super::integrand::{Channel, Integrand, Point};
use super::span::{Edge, power_of_two_below, resolution};
use crate::numerics::legendre::magnitude;
use crate::{Complex64, Result};

pub(super) enum Feature {
    Nothing,
    /// The top of a smooth peak, or the steepest bend, that is much narrower than the search began.
    Peak(Point),
    /// A jump, kink or singularity. `jump` is 0 unless it is a jump of the amplitude.
    Break {
        x: f64,
        jump: f64,
    },
}

/// Zooms in on the largest second difference within two steps of `x`, at two samples a halving.
///
/// Two halvings shrink the second difference 16 times where the function is smooth, and at most
/// 8 times at a kink.
pub(super) fn locate(
    integrand: &mut Integrand,
    channel: Channel,
    x: f64,
    step: f64,
) -> Result<Feature> {
    const SMOOTH_FALL: f64 = 10.0;
    /// A search that ends in fewer halvings has found only the curvature of the background.
    const FEWEST_HALVINGS: usize = 4;
    const MOST_HALVINGS: usize = 72;

    let mut step = power_of_two_below(step);
    let mut window = integrand.points([-2.0, -1.0, 0.0, 1.0, 2.0].map(|k| x + k * step))?;
    let (mut earlier, mut first_bend) = ([0.0; 2], 0.0);
    for halvings in 0.. {
        if let Some(bad) = window.iter().find(|point| !point.is_finite()) {
            return Ok(Feature::Break {
                x: bad.x,
                jump: 0.0,
            });
        }
        let v = window.map(|point| point.value(channel));
        let bends = [1, 2, 3].map(|j| magnitude((v[j - 1] - v[j]) + (v[j + 1] - v[j])));
        let j = 1 + (1..3).fold(0, |best, j| if bends[j] > bends[best] { j } else { best });
        let (bend, [low, centre, high]) = (bends[j - 1], [window[j - 1], window[j], window[j + 1]]);
        if halvings == 0 {
            first_bend = bend;
        }

        let is_rounding = bend <= 4.0 * f64::EPSILON * magnitude(v[j]);
        if is_rounding || SMOOTH_FALL * bend < earlier[0] {
            return Ok(match halvings {
                ..FEWEST_HALVINGS => Feature::Nothing,
                // Only a kink keeps up until rounding, or the spacing of doubles, blurs it.
                _ if bend <= 64.0 * f64::EPSILON * magnitude(v[j])
                    || step < resolution(centre.x) =>
                {
                    Feature::Break {
                        x: centre.x,
                        jump: 0.0,
                    }
                }
                _ => Feature::Peak(centre),
            });
        }
        step /= 2.0;
        let halves = [centre.x - step, centre.x + step];
        let is_last = !(low.x < halves[0]
            && halves[0] < centre.x
            && centre.x < halves[1]
            && halves[1] < high.x);
        if is_last || halvings == MOST_HALVINGS {
            let is_jump = bend <= 4.0 * first_bend && 4.0 * bend >= first_bend;
            let (below, above) = (magnitude(v[j] - v[j - 1]), magnitude(v[j + 1] - v[j]));
            let x = match () {
                // Doubles crowd without end around zero.
                () if low.x <= 0.0 && 0.0 <= high.x => 0.0,
                // Step functions are mostly written with `x < c`, so the upper side owns the jump.
                () if is_jump && above > below => high.x,
                () => centre.x,
            };
            let jump = if is_jump && channel == Channel::Amplitude {
                bend
            } else {
                0.0
            };
            return Ok(Feature::Break { x, jump });
        }
        let [left, right] = integrand.points(halves)?;
        (window, earlier) = ([low, left, centre, right, high], [earlier[1], bend]);
    }
    Ok(Feature::Nothing)
}

/// Whether the function leaves an edge like a whole power of the distance, as a smooth one does.
pub(super) fn is_regular(
    integrand: &mut Integrand,
    channel: Channel,
    edge: &Edge,
    extent: f64,
) -> Result<bool> {
    // A pole nearer than about 50 times this share of the extent counts as a singularity.
    const DEPTH: f64 = 1.0 / (1 << 22) as f64;
    let step = power_of_two_below((DEPTH * extent.abs()).max(resolution(edge.x))).copysign(extent);
    let at_edge = edge.sample(channel);
    let points = integrand.points([edge.x + step, edge.x + 2.0 * step])?;
    let [near, far] = points.map(|point| magnitude(point.value(channel) - at_edge));
    if far <= 1024.0 * f64::EPSILON * magnitude(at_edge) {
        return Ok(true);
    }
    let power = (far / near).log2();
    Ok(power > 0.5 && (power - power.round()).abs() < 0.005)
}

/// The distance from `origin` at which the function has begun to lose digits, if it does so within
/// the signed `extent`.
///
/// Rounding noise shows as fourth differences that do not shrink with their step.
pub(super) fn cancellation(
    integrand: &mut Integrand,
    channel: Channel,
    origin: f64,
    extent: f64,
) -> Result<Option<f64>> {
    const VISIBLE: std::ops::Range<f64> = 1e-11..1e-6;
    const LEVELS: i32 = 12;
    // Uneven in binary, so that rounding errors do not line up.
    const STEPS: [f64; 2] = [3.1e-4, 4.3e-5];

    let mut noise = |offset: f64, step: f64| -> Result<f64> {
        let points = integrand
            .points([0.0, 1.0, 2.0, 3.0, 4.0].map(|k| origin + offset * (1.0 + k * step)))?;
        // Divided differences, since the abscissae are themselves rounded.
        let mut v: [Complex64; 5] = points.map(|point| point.value(channel));
        let size = magnitude(v[0]);
        for order in 1..5 {
            for j in 0..5 - order {
                v[j] = (v[j + 1] - v[j])
                    * (order as f64 * offset * step / (points[j + order].x - points[j].x));
            }
        }
        Ok(magnitude(v[0]) / size)
    };
    for level in 2..LEVELS {
        let offset = extent * 0.125_f64.powi(level);
        if offset.abs() * STEPS[1] < 64.0 * f64::EPSILON * origin.abs() {
            break;
        }
        let coarse = noise(offset, STEPS[0])?;
        if VISIBLE.contains(&coarse) && 50.0 * noise(offset, STEPS[1])? > coarse {
            return Ok(Some(offset.abs()));
        }
    }
    Ok(None)
}
