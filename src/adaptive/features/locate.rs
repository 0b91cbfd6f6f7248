//! Questions about the integrand that a few single samples answer more cheaply than panels.

use crate::adaptive::integrand::{Channel, Integrand, Point};
use crate::adaptive::panel::span::{Edge, Span, power_of_two_below, resolution};
use crate::numerics::polynomials::legendre::magnitude;
use crate::{Complex64, Result};

pub(crate) enum Feature {
    Nothing,
    /// The top of a smooth peak, or the steepest bend, that is much narrower than the search began.
    Peak(Point),
    /// A jump, kink or singularity. `jump` is the height of a step whose place is uncertain by an ulp.
    Break {
        x: f64,
        jump: f64,
    },
}

/// Zooms in on the largest second difference within two steps of `x`, at two samples a halving.
///
/// Two halvings shrink the second difference 16 times where the function is smooth, and at most
/// 8 times at a kink.
pub(crate) fn locate(
    integrand: &mut Integrand,
    span: &Span,
    channel: Channel,
    x: f64,
    step: f64,
) -> Result<Feature> {
    const SMOOTH_FALL: f64 = 10.0;
    /// A search that ends in fewer halvings has found only the curvature of the background.
    const FEWEST_HALVINGS: usize = 4;
    const MOST_HALVINGS: usize = 72;
    const MOST_SLIPS: u8 = 8;

    let mut step = power_of_two_below(step);
    let mut window = integrand.points([-2.0, -1.0, 0.0, 1.0, 2.0].map(|k| x + k * step))?;
    let (mut earlier, mut wide_bend) = ([0.0; 2], 0.0);
    for halvings in 0.. {
        if let Some(bad) = window.iter().find(|point| !point.is_finite()) {
            return Ok(Feature::Break {
                x: bad.x,
                jump: 0.0,
            });
        }
        let bend_of = |[low, centre, high]: [Point; 3]| {
            let v = centre.value(channel);
            magnitude((low.value(channel) - v) + (high.value(channel) - v))
        };
        let [a, b, c, d, e] = window;
        let mut best = [b, c, d];
        for other in [[a, b, c], [c, d, e]] {
            best = if bend_of(other) > bend_of(best) {
                other
            } else {
                best
            };
        }
        // A cusp can slip just out of the window. Higher up, a later search finds it again.
        let room = f64::from(MOST_SLIPS) * step;
        let has_room = span.edges[0].x < a.x - room && e.x + room < span.edges[1].x;
        let may_slip = best[1].x != c.x && has_room && step < 16.0 * resolution(c.x);
        for _ in 0..if may_slip { MOST_SLIPS } else { 0 } {
            let outer = match best[1].x < c.x {
                true => [integrand.point(best[0].x - step)?, best[0], best[1]],
                false => [best[1], best[2], integrand.point(best[2].x + step)?],
            };
            if bend_of(outer) <= bend_of(best) {
                break;
            }
            best = outer;
        }
        let (bend, [low, centre, high], v) =
            (bend_of(best), best, best.map(|point| point.value(channel)));

        let is_rounding = bend <= 4.0 * f64::EPSILON * magnitude(v[1]);
        if is_rounding || (SMOOTH_FALL * bend < earlier[0] && step > resolution(centre.x)) {
            return Ok(match halvings {
                ..FEWEST_HALVINGS => Feature::Nothing,
                // Only a kink keeps up until rounding blurs it.
                _ if bend <= 64.0 * f64::EPSILON * magnitude(v[1]) => Feature::Break {
                    x: centre.x,
                    jump: 0.0,
                },
                _ => Feature::Peak(centre),
            });
        }
        if step > resolution(centre.x) {
            wide_bend = bend;
        }
        step /= 2.0;
        let halves = [centre.x - step, centre.x + step];
        let is_last = !(low.x < halves[0]
            && halves[0] < centre.x
            && centre.x < halves[1]
            && halves[1] < high.x);
        if is_last || halvings == MOST_HALVINGS {
            let is_jump = (bend - earlier[0]).abs() < 1e-3 * bend;
            let (below, above) = (magnitude(v[1] - v[0]), magnitude(v[2] - v[1]));
            let x = match () {
                // Doubles crowd without end around zero.
                () if low.x <= 0.0 && 0.0 <= high.x => 0.0,
                () if is_jump => {
                    let [lower, upper] = if above > below {
                        [centre.x, high.x]
                    } else {
                        [low.x, centre.x]
                    };
                    let jump = if channel == Channel::Amplitude {
                        bend
                    } else {
                        0.0
                    };
                    return Ok(match written_step(lower, upper) {
                        Some(x) => Feature::Break { x, jump: 0.0 },
                        // `x < c` is commoner than `x <= c`.
                        None => Feature::Break { x: upper, jump },
                    });
                }
                // A singularity on one side only, as in `x > c ? 1 / sqrt(x - c) : 0`, starts one double back.
                () if (1.5..1e3).contains(&(below / above)) => low.x,
                () if (1.5..1e3).contains(&(above / below)) => high.x,
                () => centre.x,
            };
            // A cusp that stays finite is no better placed than a jump. Over the last few halvings
            // the bend at a singularity can fall too.
            let is_cusp = bend < wide_bend && channel == Channel::Amplitude;
            let jump = if is_cusp { bend } else { 0.0 };
            return Ok(Feature::Break { x, jump });
        }
        let [left, right] = integrand.points(halves)?;
        (window, earlier) = ([low, left, centre, right, high], [earlier[1], bend]);
    }
    Ok(Feature::Nothing)
}

/// The one of two neighbouring doubles that has few decimal digits, if either has: a step between
/// them was written with that number.
fn written_step(lower: f64, upper: f64) -> Option<f64> {
    let is_short = |x: &f64| {
        format!("{x:e}")
            .bytes()
            .take_while(|&byte| byte != b'e')
            .filter(u8::is_ascii_digit)
            .count()
            <= 9
    };
    [upper, lower].into_iter().find(is_short)
}

/// Whether the function leaves an edge like a whole power of the distance, as a smooth one does.
pub(crate) fn is_regular(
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

/// The distance from `origin` at which the function has begun to lose digits, if it does so at one
/// of the offsets from `first` on that change by `factor`.
///
/// Rounding noise shows as fourth differences that do not shrink with their step.
pub(crate) fn cancellation(
    integrand: &mut Integrand,
    channel: Channel,
    origin: f64,
    first: f64,
    factor: f64,
) -> Result<Option<f64>> {
    const VISIBLE: std::ops::Range<f64> = 1e-11..1e-6;
    const LEVELS: i32 = 10;
    // Uneven in binary, so that rounding errors do not line up.
    const STEPS: [f64; 2] = [3.1e-4, 4.3e-5];

    let mut noise = |offset: f64, step: f64| -> Result<f64> {
        let points = integrand
            .points([0.0, 1.0, 2.0, 3.0, 4.0].map(|k| origin + offset * (1.0 + k * step)))?;
        // Divided differences, since the abscissae are themselves rounded.
        let mut v: [Complex64; 5] = points.map(|point| point.value(channel));
        // The slope keeps a nearby zero from making rounding look large.
        let size = magnitude(v[0]) + magnitude(v[4] - v[0]) / (4.0 * step);
        for order in 1..5 {
            for j in 0..5 - order {
                v[j] = (v[j + 1] - v[j])
                    * (order as f64 * offset * step / (points[j + order].x - points[j].x));
            }
        }
        Ok(magnitude(v[0]) / size)
    };
    for offset in (0..LEVELS).map(|level| first * factor.powi(level)) {
        if offset.abs() * STEPS[1] < 64.0 * f64::EPSILON * origin.abs() {
            break;
        }
        let coarse = noise(offset, STEPS[0])?;
        if VISIBLE.contains(&coarse) && 50.0 * noise(offset, STEPS[1])? > coarse {
            // Noise that is the same everywhere, as from a function in floats, is not cancellation.
            let further =
                noise(offset * factor, STEPS[0])?.max(noise(offset * factor * factor, STEPS[0])?);
            return Ok((further > 5.0 * coarse).then_some(offset.abs()));
        }
    }
    Ok(None)
}
