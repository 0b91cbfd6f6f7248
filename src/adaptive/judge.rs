//! Judging a fit, with all that is known of the samples' rounding and noise.

use super::features::anchor::Anchor;
use super::features::noise::{self, Search, WINDOW};
use super::integrand::Integrand;
use super::panel::fit::{Fit, NOISE_IN_TAIL, Quality};
use super::panel::span::{LogScale, Span};
use super::panel::trouble::{is_orderly, roughest_node};
use super::sampling::{Channel, Point, Step, if_affordable};
use crate::Complex64;
use crate::numerics::polynomials::legendre::TABLES;
use std::array::from_fn;

/// How the fit's [-1, 1] maps to x.
#[derive(Clone, Copy)]
pub(super) struct Chart<'a> {
    pub(super) span: &'a Span,
    pub(super) log: Option<LogScale>,
    /// How far s is moved by the rounding of x.
    pub(super) blur: f64,
}

impl Chart<'_> {
    fn x(&self, s: f64) -> f64 {
        self.log
            .map_or(self.span.centre() + self.span.half_width() * s, |log| {
                log.x(s)
            })
    }

    fn s(&self, x: f64) -> f64 {
        self.log.map_or(
            (x - self.span.edges[0].x) / self.span.half_width() - 1.0,
            |log| log.s(x),
        )
    }

    /// What is fitted: one function, or on a logarithmic panel the whole integrand times the distance.
    pub(super) fn fitted(
        &self,
        integrand: &Integrand,
        point: &Point,
        channel: Channel,
    ) -> Complex64 {
        match self.log {
            Some(log) => integrand.whole(point) * log.ray.distance(point.x),
            None => point.value(channel),
        }
    }
}

/// Judges a linear panel's fit, and returns the noise that was allowed for beyond what is stated.
pub(super) fn judge(
    integrand: &Integrand,
    anchors: &[Anchor],
    span: &Span,
    fit: &mut Fit,
    channel: Channel,
    measured: f64,
) -> f64 {
    let half_width = span.half_width();
    let blur = f64::EPSILON * span.reach() / half_width;
    let anchors = span
        .edges
        .map(|edge| edge.anchor.map(|index| &anchors[index as usize]));
    let (mut samples, mut cancelled) = (span.samples(channel), 0.0);
    for side in 0..2 {
        if let Some(profile) = anchors[side].and_then(|anchor| anchor.profile(channel)) {
            // Noise that loud would excuse any fit.
            cancelled += profile
                .noise_at(half_width * (1.0 + TABLES.nodes[0]))
                .min(1e-5 * fit.mean);
            samples[side] = f64::NAN.into();
        }
    }
    match channel {
        Channel::Amplitude => judge_with(integrand, fit, samples, blur, cancelled, measured),
        Channel::Phase => {
            // The rounding of a larger phase is no excuse for an orderly tail, which is a weak kink's.
            let inherited = if span.root_phase > fit.peak && is_orderly(fit) {
                0.0
            } else {
                span.root_phase
            };
            fit.judge(
                samples,
                blur,
                8.0 * f64::EPSILON * inherited + cancelled + NOISE_IN_TAIL * measured,
            );
            fit.allow_for(measured);
        }
    }
    for side in 0..2 {
        // A layer in the phase changes the integral by no more than its width allows.
        if let Some(anchor) = anchors[side].filter(|_| channel == Channel::Amplitude) {
            anchor.check(fit, span, side, channel);
        }
    }
    // Cancellation that leaves nine digits at the outermost node is the formula's rounding.
    if cancelled > 0.0 && fit.quality == Quality::Settled && fit.last_terms() > 1e-9 * fit.peak {
        return measured.max(fit.last_terms());
    }
    measured
}

/// Judges the amplitude's fit, allowing for the precision that is stated, for `extra` rounding, and
/// for `measured` noise.
#[inline]
pub(super) fn judge_with(
    integrand: &Integrand,
    fit: &mut Fit,
    samples: [Complex64; 2],
    blur: f64,
    mut extra: f64,
    measured: f64,
) {
    let precision = &integrand.precision;
    let mut noise = measured;
    if precision.stated > 0.0 {
        noise = noise.max(precision.stated * fit.mean.sqrt() * fit.peak.sqrt());
    }
    if precision.coarse > 0.0 {
        extra += fit.rounding_noise(precision.coarse, blur / f64::EPSILON);
    }
    fit.judge(samples, blur, extra + NOISE_IN_TAIL * noise);
    if noise > 0.0 {
        fit.allow_for(noise);
    }
}

/// Whether noise is more than rounding, and more than the caller has owned to.
pub(super) fn is_loud(integrand: &Integrand, fit: &Fit, noise: f64, blur: f64) -> bool {
    let precision = &integrand.precision;
    precision.coarse == 0.0
        && noise
            > 4.0 * precision.stated * fit.peak
                + fit.rounding_noise(f64::EPSILON, 8.0 * blur / f64::EPSILON)
}

pub(super) fn note_noise(integrand: &mut Integrand, channel: Channel, noise: f64, peak: f64) {
    let precision = &mut integrand.precision;
    if channel == Channel::Amplitude && noise > precision.loudest {
        (precision.loudest, precision.loudest_share) = (noise, noise / peak);
    }
}

/// The noise that explains a rough fit, if there is a sign of any and a test confirms it.
pub(super) fn measure_noise(
    integrand: &mut Integrand,
    chart: &Chart,
    fit: &Fit,
    channel: Channel,
    faint: f64,
) -> Step<Option<f64>> {
    /// A tail above this share of the peak is mostly an unresolved function.
    const LOUDEST: f64 = 0.03;
    /// Such a tail is tested only at every so many cuts that have not helped.
    const FUTILE_CUTS: u8 = 6;
    /// In the half-widths of the first panel. The default budget can locate 6,000 steps, half of what this takes.
    const SPACING: f64 = 8e-5;
    /// Printed digits are noise from 1,500 steps on, or from 300 on an infinite range, with its many panels.
    const PRINTED_SPACINGS: [f64; 2] = [3e-4, 3e-3];
    /// Steps that are this slight beside the peak are not the function's own design.
    const SLIGHT: f64 = 3e-5;
    if fit.quality != Quality::Rough || !fit.is_flat() || fit.tail() <= faint {
        return Ok(None);
    }
    let span = chart.span;
    let known = match (channel, chart.log) {
        (Channel::Phase, _) => 0.0,
        (_, Some(log)) => integrand.precision.loudest * log.ray.distance(span.centre()),
        (_, None) => integrand.precision.loudest,
    };
    let is_like_known = fit.tail() <= 4.0 * NOISE_IN_TAIL * known;
    let is_futile = span.depth > 0 && span.depth.is_multiple_of(FUTILE_CUTS);
    if !is_like_known && !is_futile && (fit.tail() > LOUDEST * fit.peak || is_orderly(fit)) {
        return Ok(None);
    }
    let shrinkage = if chart.log.is_some() {
        1.0
    } else {
        span.root_half_width / span.half_width()
    };
    let theta = if integrand.has_phase {
        0.5 * integrand.turn(&span.edges[0].point, &span.edges[1].point)
    } else {
        integrand.kernel.rate() * span.half_width()
    };
    let scaled = |spacing: f64| {
        (spacing * shrinkage)
            .max(4.0 * chart.blur)
            .min(Search::WIDEST)
    };
    let search = Search {
        node: roughest_node(fit).0,
        spacing: scaled(SPACING),
        printed_spacing: scaled(PRINTED_SPACINGS[usize::from(integrand.is_unbounded)]),
        is_known_slight: integrand.precision.loudest_share < SLIGHT,
        finest: Search::finest(theta, chart.blur),
        known,
    };
    let mut probe = |places: &mut [f64], values: &mut [Complex64]| {
        let x: [f64; WINDOW] = from_fn(|j| chart.x(places[j % places.len()]));
        let points = integrand.some_points::<WINDOW>(&x[..places.len()])?;
        for j in 0..places.len() {
            (places[j], values[j]) = (chart.s(x[j]), chart.fitted(integrand, &points[j], channel));
        }
        Ok(())
    };
    if_affordable(noise::measure(&mut probe, fit, &search))
}
