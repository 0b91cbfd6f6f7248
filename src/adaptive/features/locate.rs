//! Finding a jump, a kink, a singularity or a peak, by single samples, which cost less than panels.

use crate::adaptive::integrand::Integrand;
use crate::adaptive::panel::span::{Span, power_of_two, power_of_two_below, resolution};
use crate::adaptive::sampling::{Channel, Point, Step};
use crate::numerics::polynomials::legendre::magnitude;

/// At a jump, halving the step changes the second difference by less than this share.
const STEADY: f64 = 1e-3;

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
) -> Step<Feature> {
    const SMOOTH_FALL: f64 = 10.0;
    /// A search that ends in fewer halvings has found only the curvature of the background.
    const FEWEST_HALVINGS: usize = 4;
    const MOST_HALVINGS: usize = 72;
    const MOST_SLIPS: u8 = 8;

    let mut step = power_of_two_below(step);
    let mut window = integrand.points([-2.0, -1.0, 0.0, 1.0, 2.0].map(|k| x + k * step))?;
    let (mut earlier, mut wide_bend) = ([0.0; 2], 0.0);
    let (mut halvings, mut may_bisect, mut may_leap, mut kink_before) = (0, true, true, 0.0);
    loop {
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
        let is_steady = |before: f64| (bend - before).abs() < STEADY * bend;
        if may_bisect && is_steady(earlier[0]) && is_steady(earlier[1]) {
            let is_above = magnitude(v[2] - v[1]) > magnitude(v[1] - v[0]);
            let pair = if is_above {
                [centre, high]
            } else {
                [low, centre]
            };
            let most = (MOST_HALVINGS - 4).saturating_sub(halvings);
            let (x, done) = bisect_jump(integrand, channel, pair, most)?;
            may_bisect = false;
            let finer = step * power_of_two(-(done as i32));
            // A window must never leave the span.
            if done > 1 && span.edges[0].x < x - 2.0 * finer && x + 2.0 * finer < span.edges[1].x {
                (step, halvings) = (finer, halvings + done);
                window = integrand.points([-2.0, -1.0, 0.0, 1.0, 2.0].map(|k| x + k * step))?;
                continue;
            }
        }
        let kink = Kink::in_window(&window, channel, step);
        let drift = (kink.change_of_slope
            / std::mem::replace(&mut kink_before, kink.change_of_slope)
            - 1.0)
            .abs();
        if may_leap && drift < 16.0 * STEADY {
            // Curvature moves the estimate by about `drift` steps. The bend must stay above rounding.
            let most =
                (bend / (64.0 * f64::EPSILON * magnitude(v[1]))).min(step / resolution(centre.x));
            let leap = power_of_two_below((0.1 / drift).min(most).clamp(1.0, 4096.0));
            if leap >= 8.0 {
                let closer = integrand
                    .points([-2.0, -1.0, 0.0, 1.0, 2.0].map(|k| kink.x + k * step / leap))?;
                let there = Kink::in_window(&closer, channel, step / leap);
                may_leap = (there.change_of_slope / kink.change_of_slope - 1.0).abs() < 0.25;
                if may_leap {
                    (window, step, earlier) = (closer, step / leap, [0.0; 2]);
                    halvings += leap.log2() as usize;
                    continue;
                }
            }
        }
        step /= 2.0;
        let halves = [centre.x - step, centre.x + step];
        let is_last = !(low.x < halves[0]
            && halves[0] < centre.x
            && centre.x < halves[1]
            && halves[1] < high.x);
        if is_last || halvings >= MOST_HALVINGS {
            let is_jump = is_steady(earlier[0]);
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
        halvings += 1;
    }
}

/// The kink that five evenly spaced samples would show, if there were one among the middle three.
struct Kink {
    x: f64,
    change_of_slope: f64,
}

impl Kink {
    /// A kink shares its change of slope between the two nearest second differences.
    fn in_window(window: &[Point; 5], channel: Channel, step: f64) -> Self {
        let v = window.map(|point| point.value(channel));
        let bends = [1, 2, 3].map(|j| magnitude((v[j - 1] - v[j]) + (v[j + 1] - v[j])));
        let sum: f64 = bends.iter().sum();
        Self {
            x: window[2].x + step * ((bends[2] - bends[0]) / sum),
            change_of_slope: sum / step,
        }
    }
}

/// Closes in on a jump between two points, at one sample a halving, for as long as it keeps its
/// height. Returns a point beside it, and the number of halvings.
fn bisect_jump(
    integrand: &mut Integrand,
    channel: Channel,
    [mut low, mut high]: [Point; 2],
    most: usize,
) -> Step<(f64, usize)> {
    /// The last few doubles are left to the full search, which tells a jump from a cusp.
    const FEWEST_ULPS: f64 = 16.0;
    let rise = |a: &Point, b: &Point| magnitude(b.value(channel) - a.value(channel));
    let (height, mut halvings) = (rise(&low, &high), 0);
    while halvings < most && high.x - low.x > FEWEST_ULPS * f64::EPSILON * low.x.abs() {
        let middle = integrand.point(0.5 * low.x + 0.5 * high.x)?;
        let (below, above) = (rise(&low, &middle), rise(&middle, &high));
        if !middle.is_finite() || (below.max(above) - height).abs() > 8.0 * STEADY * height {
            break;
        }
        *(if below > above { &mut high } else { &mut low }) = middle;
        halvings += 1;
    }
    Ok((low.x, halvings))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::with_integrand;
    use crate::adaptive::panel::span::Edge;

    fn found(f: impl FnMut(f64) -> f64) -> Feature {
        let span = Span::between(Edge::unsampled(0.0), Edge::unsampled(1.0));
        with_integrand(f, |integrand| {
            locate(integrand, &span, Channel::Amplitude, 0.32, 0.04).unwrap()
        })
    }

    #[test]
    fn jumps_kinks_and_peaks_are_told_apart() {
        let jump = found(|x| if x < 0.3 { x } else { 2.0 });
        assert!(matches!(jump, Feature::Break { x: 0.3, .. }));
        let kink = found(|x| (x - 0.3).abs());
        assert!(matches!(kink, Feature::Break { x, .. } if (x - 0.3).abs() < 1e-14));
        let peak = found(|x| 1.0 / ((x - 0.3).powi(2) + 1e-12));
        assert!(matches!(peak, Feature::Peak(top) if (top.x - 0.3).abs() < 1e-6));
        assert!(matches!(found(f64::exp), Feature::Nothing));
    }
}
