//! A slowly varying phase function, for a panel of any number of oscillations.
//!
//! With w = 1/√α, the functions w cos ∫α and w sin ∫α solve y″ + (α² − w″/w) y = 0 exactly
//! (Kummer's equation). The iteration α² ← g + w″/w starts from the WKB approximation and gains two
//! orders a step. It is only asymptotic, but its last change is the error in g that it leaves, so
//! it cannot pass a panel that reflects a wave.

use super::coefficient::Panel;
use super::propagator::{Basis, Defect, Form, Propagator};
use super::series::{DEGREE, POINTS, Series, Values, largest, tables};
use twofloat::TwoFloat;

/// With fewer radians in a panel, differentiation amplifies noise more than the iteration damps it.
const MIN_PHASE: f64 = 6.0;

/// An iteration that gains less than this a step has reached its smallest term, or rounding.
const LEAST_GAIN: f64 = 4.0;

/// The phase is rate × time, which is exact, plus a drift. Rounding in the drift acts as an error
/// in g of this share of the variation of g.
const DRIFT_ROUNDING: f64 = 0.5 * f64::EPSILON;

/// The mean of |values| over the panel.
fn mean_size(values: &Values) -> f64 {
    let nodes = &tables().nodes;
    let trapezoid = |j: usize| (nodes[j + 1] - nodes[j]) * (values[j].abs() + values[j + 1].abs());
    0.25 * (0..DEGREE).map(trapezoid).sum::<f64>()
}

/// The error in g that rounding in the drift amounts to. Shorter panels have less.
pub(super) fn drift_rounding(panel: &Panel) -> f64 {
    DRIFT_ROUNDING * (panel.most - panel.least)
}

/// `None` unless the iteration comes within the error `allowed` in g, or to rounding.
pub(super) fn propagator(panel: &Panel, allowed: f64) -> Option<Propagator> {
    let half = panel.half;
    if !(2.0 * half * panel.least.sqrt() >= MIN_PHASE) {
        return None;
    }
    let rate = panel.centre.sqrt();
    // An error in w, scaled to be 1 at the centre, times this is an error in g.
    let g_per_w = 4.0 * panel.most;
    let enough = (allowed / 16.0).max(f64::EPSILON / 256.0 * panel.least);
    let (mut correction, mut previous) = ([0.0; POINTS], f64::MAX);
    let mut degree = 0;
    let (excess, w, residual) = loop {
        // α − rate and w − 1, both without cancellation.
        let (mut excess, mut w) = ([0.0; POINTS], [0.0; POINTS]);
        for j in 0..POINTS {
            let offset = panel.offsets[j] + correction[j];
            let alpha = (panel.centre + offset).sqrt();
            excess[j] = offset / (alpha + rate);
            w[j] = -excess[j] / (alpha + (alpha * rate).sqrt());
        }
        let series = Series::interpolating(&w);
        let noise = (panel.series.tail() / (8.0 * panel.least)).max(f64::EPSILON * largest(&w));
        degree = degree.max(series.degree_above(noise));
        let curvature = series.truncated(degree).derivative().derivative().values();
        let next: Values = std::array::from_fn(|j| curvature[j] / half / half / (1.0 + w[j]));
        let residual = mean_size(&std::array::from_fn(|j| next[j] - correction[j]));
        if residual <= enough || !(LEAST_GAIN * residual < previous) {
            break (excess, series, residual);
        }
        (correction, previous) = (next, residual);
    };

    let tail = g_per_w * w.tail();
    let noise = 2.0 * panel.noise * (panel.most / panel.least);
    let is_resolved = tail <= allowed || (tail <= noise && w.has_levelled());
    if !(is_resolved && residual <= allowed.max(f64::EPSILON * panel.least)) {
        return None;
    }
    let mut defect = Defect {
        truncation: residual,
        // The rounding of a double-double.
        bias: 4.0 * f64::EPSILON * f64::EPSILON * panel.most,
        scatter: drift_rounding(panel),
    };
    defect.add_tail(tail, noise);
    let mut w = w.truncated(degree);
    let dw = Series(w.derivative().0.map(|c| c / half));
    w.0[0] += 1.0;
    let drift = Series::interpolating(&excess).integral(half, 0.0);
    let exact_rate = TwoFloat::new_add(rate, rate.mul_add(-rate, panel.centre) / (2.0 * rate));
    let form = Form::Polar { rate: exact_rate };
    let peak = (panel.centre / panel.least).sqrt().sqrt();
    Some(Propagator {
        basis: Basis::new(panel, form, [w, dw, drift, Series::ZERO]),
        peaks: [peak, peak / rate],
        reach: panel.least.sqrt().recip(),
        defect,
        degree,
    })
}
