//! From a panel's samples to a piece: fitting, telling noise from signal, weighing, and planning.

use super::ends::frontier::{LastPanel, WING};
use super::features::anchor::Anchor;
use super::features::noise::{self, Search, WINDOW};
use super::integrand::Integrand;
use super::mesh::Piece;
use super::oscillator::{Panel, Share, Verdict};
use super::panel::fit::{Fit, NOISE_IN_TAIL, Quality};
use super::panel::span::{LogScale, Span};
use super::panel::trouble::{Plan, Trouble, is_orderly, roughest_node};
use super::sampling::{Channel, Point, Step, if_affordable};
use crate::Complex64;
use crate::numerics::polynomials::legendre::{NODES, Row, TABLES, magnitude};
use std::array::from_fn;

/// One panel's samples, and then its fits. They are large, so one of these serves every panel in turn.
pub(super) struct Bench {
    pub(super) x: Row,
    pub(super) f: Fit,
    pub(super) g: Option<Box<Fit>>,
    /// Roughness under this is lost in the rounding of the amplitude at large.
    pub(super) faint: f64,
    /// Noise was measured that is more than rounding, in the amplitude and in the phase.
    is_noisy: [bool; 2],
    /// What a logarithmic panel's fit was checked against, and the rounding of its kernel's phase.
    edge_samples: [Complex64; 2],
    phase_noise: f64,
}

/// How the fit's [-1, 1] maps to x.
#[derive(Clone, Copy)]
struct Chart<'a> {
    span: &'a Span,
    log: Option<LogScale>,
    /// How far s is moved by the rounding of x.
    blur: f64,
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
    fn fitted(&self, integrand: &Integrand, point: &Point, channel: Channel) -> Complex64 {
        match self.log {
            Some(log) => integrand.whole(point) * log.ray.distance(point.x),
            None => point.value(channel),
        }
    }
}

impl Bench {
    pub(super) fn new(has_phase: bool) -> Self {
        Self {
            x: [0.0; NODES],
            f: Fit::BLANK,
            g: has_phase.then(|| Box::new(Fit::BLANK)),
            faint: 0.0,
            is_noisy: [false; 2],
            edge_samples: [Complex64::ZERO; 2],
            phase_noise: 0.0,
        }
    }

    fn phases(&self) -> &Row {
        self.g.as_ref().map_or(&self.x, |g| &g.values.re)
    }

    pub(super) fn node(&self, j: usize) -> Point {
        Point {
            x: self.x[j],
            f: self.f.values.at(j),
            g: self.phases()[j],
        }
    }

    pub(super) fn panel<'p>(&'p self, span: &'p Span) -> Panel<'p> {
        Panel {
            span,
            amplitude: &self.f,
            phase: self.g.as_deref(),
        }
    }

    /// Fits and judges the samples. Returns false if one of them is not finite.
    pub(super) fn fit(
        &mut self,
        integrand: &mut Integrand,
        anchors: &mut [Anchor],
        span: &mut Span,
    ) -> Step<bool> {
        self.is_noisy = [false; 2];
        if let Some(log) = span.log_scale() {
            return self.fit_whole(integrand, span, log);
        }
        let (low, half_width) = (span.edges[0].x, span.half_width());
        let blur = f64::EPSILON * span.reach() / half_width;
        for (channel, fit) in [
            (Channel::Amplitude, Some(&mut self.f)),
            (Channel::Phase, self.g.as_deref_mut()),
        ] {
            let Some(fit) = fit else { continue };
            fit.interpolate();
            if !fit.mean.is_finite() {
                return Ok(false);
            }
            fit.undo_rounding(0.5 * blur, || {
                from_fn(|j| (self.x[j] - low) / half_width - (1.0 + TABLES.nodes[j]))
            });
            let mut noise = judge(integrand, anchors, span, fit, channel, 0.0);
            for side in 0..2 {
                // A surprise at an anchor, or no sample at all, may be mere cancellation.
                let Some(index) = span.edges[side]
                    .anchor
                    .filter(|_| fit.quality == Quality::Rough)
                else {
                    continue;
                };
                let anchor = &mut anchors[index as usize];
                let is_suspect =
                    fit.surprise[side] > 0.0 || !span.edges[side].sample(channel).is_finite();
                if is_suspect
                    && if_affordable(anchor.find_cancellation(integrand, channel).map(Some))?
                        == Some(true)
                {
                    span.edges[side].point = anchor.deepest();
                    noise = judge(integrand, anchors, span, fit, channel, 0.0);
                }
            }
            let faint = if channel == Channel::Amplitude {
                self.faint
            } else {
                0.0
            };
            let chart = Chart {
                span,
                log: None,
                blur,
            };
            if let Some(measured) = measure_noise(integrand, &chart, fit, channel, faint)? {
                noise = judge(integrand, anchors, span, fit, channel, measured);
                note_noise(integrand, channel, measured, fit.peak);
            }
            self.is_noisy[channel as usize] = noise > 0.0 && is_loud(integrand, fit, noise, blur);
        }
        Ok(true)
    }

    /// Powers and logarithms are smooth in the logarithm of the distance, so one panel covers several
    /// decades. The kernel hardly turns, and is part of what is fitted.
    fn fit_whole(&mut self, integrand: &mut Integrand, span: &Span, log: LogScale) -> Step<bool> {
        let (wanted, actual) = (log.distances(), self.x.map(|x| log.ray.distance(x)));
        self.phase_noise = 0.0;
        if let Some(g) = &self.g {
            let noise =
                |j: usize| g.values.re[j].abs() * magnitude(self.f.values.at(j)) * actual[j];
            self.phase_noise = 4.0
                * f64::EPSILON
                * integrand.kernel.rate()
                * (0..NODES).map(noise).fold(0.0, f64::max);
        }
        let phases = self.g.as_ref().map_or(&self.x, |g| &g.values.re);
        integrand
            .kernel
            .multiply(phases, &actual, &mut self.f.values);
        let fit = &mut self.f;
        fit.interpolate();
        if !fit.mean.is_finite() {
            return Ok(false);
        }
        let chart = Chart {
            span,
            log: Some(log),
            blur: log.blur(actual[0].min(actual[NODES - 1])),
        };
        fit.undo_rounding(0.5 * chart.blur, || {
            from_fn(|j| {
                // ln(1 + r), for r no larger than 1e-3.
                let r = (actual[j] - wanted[j]) / wanted[j];
                r * (1.0 - r * (0.5 - r * (1.0 / 3.0 - 0.25 * r))) * (1.0 / log.rate)
            })
        });
        self.edge_samples = span
            .edges
            .map(|edge| chart.fitted(integrand, &edge.point, Channel::Amplitude));
        judge_with(
            integrand,
            fit,
            self.edge_samples,
            chart.blur,
            self.phase_noise,
            0.0,
        );
        let faint = self.faint * span.half_width() / log.rate.abs();
        if let Some(measured) = measure_noise(integrand, &chart, fit, Channel::Amplitude, faint)? {
            judge_with(
                integrand,
                fit,
                self.edge_samples,
                chart.blur,
                self.phase_noise,
                measured,
            );
            note_noise(
                integrand,
                Channel::Amplitude,
                measured / actual[0].max(actual[NODES - 1]),
                fit.peak / actual[0].max(actual[NODES - 1]),
            );
            self.is_noisy[0] = is_loud(integrand, fit, measured, chart.blur);
        }
        Ok(true)
    }

    /// Moves a share's floor to its noise, if noise is what the floor consists of.
    pub(super) fn noise_in(&self, share: &mut Share) -> f64 {
        if self.is_noisy == [false; 2] {
            0.0
        } else {
            std::mem::take(&mut share.floor)
        }
    }

    /// Weighs the fitted panel, and plans how it would be refined.
    #[inline]
    pub(super) fn weigh(
        &self,
        integrand: &mut Integrand,
        mut span: Span,
    ) -> Step<(Piece, LastPanel)> {
        let (f, log) = (&self.f, span.log_scale());
        let mut verdict = match log {
            Some(log) => {
                let share =
                    Share::of_fit(f, log.rate.abs()) + Share::dropped(0.0, self.phase_noise / 8.0);
                Verdict::of_amplitude(share, 1.0)
            }
            None => integrand.kernel.weigh(&self.panel(&span))?,
        };
        if f.noise > 0.0 && log.is_none() && !integrand.has_phase {
            verdict.share.floor = verdict
                .share
                .floor
                .max(hidden_by_noise(integrand, &span, f.noise));
        }
        let mut plan = Plan::Cut(log.map_or(span.centre(), |log| log.x(0.0)));
        let (mut is_doubtful, mut is_rough, mut roughness) = (false, false, 0.0);
        let mut last_panel = LastPanel {
            signs_of_ringing: 0,
            noise: if self.is_noisy[0] {
                f.noise / log.map_or(1.0, |log| log.ray.distance(span.centre()))
            } else {
                0.0
            },
        };
        let phase = self.g.as_deref().filter(|_| log.is_none());
        for (channel, fit) in [(Channel::Phase, phase), (Channel::Amplitude, Some(f))] {
            let Some(fit) = fit.filter(|fit| fit.quality == Quality::Rough) else {
                continue;
            };
            let (edge_samples, faint) = match log {
                Some(log) => (
                    self.edge_samples,
                    self.faint * span.half_width() / log.rate.abs(),
                ),
                None => (span.samples(channel), self.faint),
            };
            let trouble = Trouble::of(fit, &span, edge_samples, faint);
            // A narrow feature of the phase changes the integral by no more than its width allows.
            let doubt = trouble.is_doubtful && channel == Channel::Amplitude;
            if log.is_some() && doubt && !trouble.is_at_edge() {
                // Cutting at the telltale sample keeps it as evidence for both halves.
                plan = Plan::Cut(self.x[trouble.node]);
            } else if log.is_none() && (doubt || channel == verdict.blame) {
                plan = trouble.plan(&span, fit, channel);
            }
            (is_doubtful, is_rough) = (doubt, true);
            if channel == Channel::Amplitude {
                roughness = trouble.roughness;
                last_panel.signs_of_ringing = if trouble.is_local {
                    u8::from(fit.is_flat() && !is_orderly(fit))
                        * (1 + u8::from(fit.tail() > 1e-3 * fit.peak))
                } else {
                    2
                };
            }
        }
        if !verdict.cuts.is_empty() && !is_doubtful {
            plan = Plan::Cuts(verdict.cuts);
        }
        span.parent_roughness = roughness;
        span.depth = if is_rough {
            span.depth.saturating_add(1)
        } else {
            0
        };
        if span.root_phase == 0.0 {
            span.root_phase = phase.map_or(0.0, |g| g.mean);
        }
        // Wings add a level tail to a series, so they are no higher than its final terms.
        let hidden = if f.quality == Quality::Converging {
            2.0 * f.deviation
        } else {
            roughness
        };
        let is_open_to_wings = f.quality != Quality::Settled && hidden > WING * f.peak;
        let piece = Piece {
            span,
            plan,
            noise: self.noise_in(&mut verdict.share),
            share: verdict.share,
            veil: if is_open_to_wings {
                hidden / f.mean * verdict.share.mass
            } else {
                0.0
            },
            is_flat: f.is_flat() && hidden < 1e-6 * f.peak,
            deviation: if log.is_some() {
                f64::INFINITY
            } else {
                f.deviation
            },
            damping: verdict.damping,
            is_doubtful,
            is_rough,
            is_stuck: false,
        };
        Ok((piece, last_panel))
    }
}

/// What a step as high as the noise would add, where the kernel is largest. On a long panel that may
/// be far more than the kernel's mean suggests.
fn hidden_by_noise(integrand: &Integrand, span: &Span, noise: f64) -> f64 {
    let (kernel, [low, high]) = (&integrand.kernel, span.edges.map(|edge| edge.x));
    let turn = kernel.rate().recip();
    if turn >= span.half_width() {
        return 0.0;
    }
    let past_landmark = (kernel.landmark().unwrap_or(low) + turn)
        .max(low + turn)
        .min(high - turn);
    4.0 * noise * turn * kernel.envelope(past_landmark)
}

/// Judges a linear panel's fit, and returns the noise that was allowed for beyond what is stated.
fn judge(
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
fn judge_with(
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
fn is_loud(integrand: &Integrand, fit: &Fit, noise: f64, blur: f64) -> bool {
    let precision = &integrand.precision;
    precision.coarse == 0.0
        && noise
            > 4.0 * precision.stated * fit.peak
                + fit.rounding_noise(f64::EPSILON, 8.0 * blur / f64::EPSILON)
}

fn note_noise(integrand: &mut Integrand, channel: Channel, noise: f64, peak: f64) {
    let precision = &mut integrand.precision;
    if channel == Channel::Amplitude && noise > precision.loudest {
        (precision.loudest, precision.loudest_share) = (noise, noise / peak);
    }
}

/// The noise that explains a rough fit, if there is a sign of any and a test confirms it.
fn measure_noise(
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
