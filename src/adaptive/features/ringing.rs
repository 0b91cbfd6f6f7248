//! How fast an amplitude oscillates by itself.

use crate::Complex64;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::panel::span::power_of_two_below;
use crate::adaptive::sampling::Step;
use crate::numerics::polynomials::legendre::magnitude;

const SAMPLES: usize = 20;

/// The highest frequency in the amplitude near `x`, which lies `t` along its ray. `None` if the
/// amplitude is smooth there on a scale of t / 30. `at_most` bounds the frequency, if that is known.
///
/// For a sine of frequency a, eighth differences at a step h are (2 sin(a h / 2))² times the sixth.
/// The step grows until they rise out of rounding, so that no alias is ever seen.
pub(crate) fn frequency(
    integrand: &mut Integrand,
    x: f64,
    t: f64,
    at_most: f64,
) -> Step<Option<f64>> {
    /// No budget follows more radians than this.
    const MOST_RADIANS: f64 = 1e7;
    /// Noise, and a lone step, seem to turn by more than this from sample to sample.
    const LIKE_NOISE: f64 = 2.3;
    /// A ripple a thousand times above rounding first shows at under half the step that aliases it.
    const GROWTH: f64 = 2.0;
    /// The radians a step at which the estimate is made.
    const BEST_TURN: f64 = 0.8;
    let at_most = if at_most.is_finite() {
        at_most
    } else {
        MOST_RADIANS / t
    };
    let mut step = (0.03 / at_most).max(64.0 * f64::EPSILON * x.abs());
    let (mut guess, mut found, mut noise) = (None::<f64>, None, 0.0_f64);
    while step * 64.0 < t && found.is_none() {
        // Amplitudes that ring alike then share their samples.
        step = (0.5 * (2.0 * step.log2()).round()).exp2();
        let seen = turn_per_step(integrand, x, step, noise)?;
        let frequency = seen
            .filter(|[turn, _]| *turn < LIKE_NOISE)
            .map(|[turn, _]| turn / step);
        match (guess.take(), frequency) {
            // A staircase can mimic a sine at one step, but not the same sine at two.
            (Some(before), Some(now)) if (0.75..1.33).contains(&(now / before)) => {
                found = Some(now.max(before));
            }
            (_, Some(now)) => {
                (guess, step) = (
                    Some(now),
                    step * (BEST_TURN / (now * step)).clamp(1.41, 8.0),
                );
            }
            _ => {
                noise = noise.max(seen.map_or(0.0, |[_, size]| size));
                step *= GROWTH;
            }
        }
    }
    Ok(found.filter(|frequency| frequency * t > 30.0))
}

/// The radians from sample to sample, and the noise that would explain the differences. `None` if
/// they are only rounding, or the `known` noise.
fn turn_per_step(
    integrand: &mut Integrand,
    x: f64,
    step: f64,
    known: f64,
) -> Step<Option<[f64; 2]>> {
    /// Eighth differences amplify noise 113 times. They must stand well above that.
    const ABOVE_NOISE: f64 = 2000.0;
    // Whole multiples of this are exact, so that the samples are evenly spaced.
    let quantum = 4.0 * f64::EPSILON * power_of_two_below(x.abs().max(step));
    let [start, step] = [x, step].map(|length| (length / quantum).round() * quantum);
    let points = integrand.points::<SAMPLES>(std::array::from_fn(|j| start + j as f64 * step))?;
    let mut values: [Complex64; SAMPLES] = points.map(|point| point.f);
    let mut largest = [0.0; 9];
    for order in 0..largest.len() {
        let count = SAMPLES - order;
        largest[order] = values[..count]
            .iter()
            .fold(0.0, |most, &value| magnitude(value).max(most));
        for j in 0..count - 1 {
            values[j] = values[j + 1] - values[j];
        }
    }
    let precision = integrand.precision;
    let share = f64::EPSILON
        .max(precision.stated)
        .max(precision.loudest_share.min(1e-5));
    let noise = known + share * largest[0] + f64::EPSILON * x.abs() * largest[1] / step;
    let turn = 2.0 * (0.5 * (largest[8] / largest[6]).sqrt()).min(1.0).asin();
    Ok((largest[8] > ABOVE_NOISE * noise && turn > 0.0).then_some([turn, largest[8] / 200.0]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::with_integrand;

    #[test]
    fn the_fastest_part_is_found_even_if_it_is_faint() {
        let found = |f: fn(f64) -> f64| {
            with_integrand(f, |integrand| {
                frequency(integrand, 200.0, 200.0, f64::INFINITY)
            })
            .unwrap()
        };
        assert!((found(|x| (7.0 * x).sin() / x + x.cos()).unwrap() / 7.0 - 1.0).abs() < 0.2);
        assert!((found(|x| 1.0 / x + 1e-12 * (90.0 * x).cos()).unwrap() / 90.0 - 1.0).abs() < 0.2);
        assert_eq!(found(|x| 1.0 / x), None);
    }
}
