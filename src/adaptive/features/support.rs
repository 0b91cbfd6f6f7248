//! The search for an amplitude that every first sample has missed.

use crate::adaptive::integrand::Integrand;
use crate::adaptive::sampling::Step;
use crate::numerics::polynomials::legendre::magnitude;

/// A point between two anchors at which the amplitude is not 0, sought on a much finer grid than
/// the panels': evenly, and at every scale from each finite end and from zero.
pub(crate) fn find(integrand: &mut Integrand, low: f64, high: f64) -> Step<Option<f64>> {
    const BATCH: usize = 64;
    const EVEN_POINTS: i32 = 1024;
    /// Near the scale of the range, or of 1, the gaps are about 1% of the distance.
    const PER_OCTAVE: i32 = 64;
    /// Further off, as far as 1e-120 and 1e120, they are about 20%.
    const PER_FAR_OCTAVE: i32 = 4;
    const FARTHEST_OCTAVE: i32 = 400;
    /// A longer range may stand for an infinite one, and so gives no scale.
    const LONGEST: f64 = 1e6;
    let width = high - low;
    let (scale, octaves) = if width < LONGEST {
        (width, -60..0)
    } else {
        (1.0, -60..80)
    };
    let even =
        (0..EVEN_POINTS).map(|j| low + width * (f64::from(j) + 0.5) / f64::from(EVEN_POINTS));
    let steps = |octaves: std::ops::Range<i32>, each: i32| {
        (octaves.start * each..octaves.end * each)
            .map(move |k| scale * (f64::from(k) / f64::from(each)).exp2())
    };
    let distances = steps(octaves.clone(), PER_OCTAVE)
        .chain(steps(-FARTHEST_OCTAVE..octaves.start, PER_FAR_OCTAVE).rev())
        .chain(steps(octaves.end..FARTHEST_OCTAVE, PER_FAR_OCTAVE));
    let zero = if low < 0.0 && 0.0 < high {
        0.0
    } else {
        f64::NAN
    };
    let graded = distances.flat_map(|t| [low + t, high - t, zero + t, zero - t]);
    let mut candidates = even
        .chain(graded)
        .filter(|&x| low < x && x < high)
        .peekable();
    while let Some(&first) = candidates.peek() {
        let x: [f64; BATCH] = std::array::from_fn(|_| candidates.next().unwrap_or(first));
        let sizes = integrand
            .points(x)?
            .map(|point| (magnitude(point.f), point.x));
        let found = sizes
            .into_iter()
            .filter(|(size, _)| *size > 0.0 && size.is_finite());
        if let Some((_, x)) = found.max_by(|a, b| a.0.total_cmp(&b.0)) {
            return Ok(Some(x));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::integrand::tests::with_integrand;

    #[test]
    fn a_box_is_found_on_any_scale() {
        for from in [1e-90, 0.7, 1e90] {
            let range = from..1.5 * from;
            let f = |x: f64| f64::from(range.contains(&x));
            let found = with_integrand(f, |integrand| find(integrand, 0.0, f64::INFINITY));
            assert!(range.contains(&found.unwrap().unwrap()));
        }
    }
}
