//! A slowly varying phase function, for any number of oscillations of y″ + g y = 0 with g > 0.
//!
//! With w = 1/√α, the functions w cos ∫α and w sin ∫α solve y″ + (α² − w″/w) y = 0 exactly
//! (Kummer's equation). The iteration α² ← g + w″/w starts from the WKB approximation and gains two
//! orders a step. It is only asymptotic, but its last change is the error in g that it leaves, so
//! it cannot pass a panel that reflects a wave.

use super::basis::{Basis, Form, interleaved};
use super::panel::{Defect, Panel};
use super::scalar::Scalar;
use super::series::{POINTS, Series, largest, mean_size};
use crate::numerics::simd::dispatch;
use pulp::{Simd, WithSimd};
use twofloat::TwoFloat;

/// With fewer radians in a panel, differentiation amplifies noise more than the iteration damps it.
const MIN_PHASE: f64 = 6.0;

/// An iteration that gains less than this a step has reached its smallest term, or rounding.
const LEAST_GAIN: f64 = 4.0;

/// The phase is rate × time, which is exact, plus a drift. Rounding in the drift acts as an error
/// in g of this share of the variation of g.
pub(super) const DRIFT_ROUNDING: f64 = 0.5 * f64::EPSILON;

/// Whether the panel's equation is of this kind.
pub(super) fn suits<T: Scalar>(panel: &Panel<T>) -> bool {
    panel.damping().is_none() && panel.q.is_real && panel.q.most > 0.0
}

/// `None` unless the iteration comes within the error `allowed` in g, or to rounding.
pub(super) fn basis<T: Scalar>(panel: &Panel<T>, allowed: f64) -> Option<Basis<T>> {
    if !(panel.span.width() * panel.q.least.sqrt() >= MIN_PHASE) {
        return None;
    }
    struct Iteration<'a, T>(&'a Panel<T>, f64);
    impl<T: Scalar> WithSimd for Iteration<'_, T> {
        type Output = Option<Basis<T>>;
        #[inline(always)]
        fn with_simd<S: Simd>(self, _: S) -> Self::Output {
            iterate(self.0, self.1)
        }
    }
    dispatch(Iteration(panel, allowed))
}

#[inline(always)]
fn iterate<T: Scalar>(panel: &Panel<T>, allowed: f64) -> Option<Basis<T>> {
    let (half, g) = (panel.span.half, &panel.q);
    let (centre, per_half) = (g.centre.re(), half.recip());
    let rate = centre.sqrt();
    // An error in w, scaled to be 1 at the centre, times this is an error in g.
    let g_per_w = 4.0 * g.most;
    let enough = (allowed / 16.0).max(f64::EPSILON / 256.0 * g.least);
    let (mut correction, mut previous) = ([0.0; POINTS], f64::MAX);
    // α − rate and w − 1, both without cancellation.
    let (mut excess, mut w) = ([0.0; POINTS], [0.0; POINTS]);
    let mut degree = 0;
    let (w, residual) = loop {
        for j in 0..POINTS {
            let offset = g.offsets[j].re() + correction[j];
            let alpha = (centre + offset).sqrt();
            excess[j] = offset / (alpha + rate);
            w[j] = -excess[j] / (alpha + (alpha * rate).sqrt());
        }
        let series = Series::interpolating(&w);
        let noise = (g.tail / (8.0 * g.least)).max(f64::EPSILON * largest(&w));
        degree = degree.max(series.degree_above(noise));
        let slope = series.truncated(degree).derivative(per_half);
        let curvature = slope.derivative(per_half).values();
        let mut change = [0.0; POINTS];
        for j in 0..POINTS {
            let next = curvature[j] / (1.0 + w[j]);
            (change[j], correction[j]) = (next - correction[j], next);
        }
        let residual = mean_size(&change);
        if residual <= enough || !(LEAST_GAIN * residual < previous) {
            break (series, residual);
        }
        previous = residual;
    };

    let tail = g_per_w * w.tail();
    let noise = 2.0 * g.noise * (g.most / g.least);
    let is_resolved = tail <= allowed || (tail <= noise && w.has_levelled());
    if !(is_resolved && residual <= allowed.max(f64::EPSILON * g.least)) {
        return None;
    }
    let defect = Defect {
        truncation: residual,
        // The rounding of a double-double.
        bias: 4.0 * f64::EPSILON * f64::EPSILON * g.most,
        scatter: DRIFT_ROUNDING * g.spread,
    };
    let mut w = w.truncated(degree);
    let dw = w.derivative(per_half);
    w.0[0] += 1.0;
    let drift = Series::interpolating(&excess).integral(half, 0.0);
    let exact_rate = TwoFloat::new_add(rate, rate.mul_add(-rate, centre) / (2.0 * rate));
    let peak = (centre / g.least).sqrt().sqrt();
    Some(Basis {
        form: Form::Polar { rate: exact_rate },
        terms: interleaved::<T, f64>([&w, &dw, &drift, &Series::ZERO]),
        shift: T::ZERO,
        peaks: [peak, peak / rate],
        reach: g.least.sqrt().recip(),
        turning: g.most.sqrt(),
        defect: defect.plus(Defect::of_tail(tail, noise), 1.0),
        degree,
    })
}
