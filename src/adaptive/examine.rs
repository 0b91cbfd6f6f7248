//! From a panel's samples to a piece: fitting, weighing, and planning.

use super::ends::frontier::{LastPanel, WING};
use super::features::anchor::Anchor;
use super::integrand::Integrand;
use super::judge::{Chart, is_loud, judge, judge_with, measure_noise, note_noise};
use super::mesh::Piece;
use super::oscillator::{Panel, Share, Verdict};
use super::panel::fit::{Fit, Quality};
use super::panel::span::{LogScale, Span};
use super::panel::trouble::{Plan, Trouble, is_orderly};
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
    /// The scale of the panel, if it is logarithmic.
    log: Option<LogScale>,
    /// What a logarithmic panel's fit was checked against, and the rounding of its kernel's phase.
    edge_samples: [Complex64; 2],
    phase_noise: f64,
}

impl Bench {
    pub(super) fn new(has_phase: bool) -> Self {
        Self {
            x: [0.0; NODES],
            f: Fit::BLANK,
            g: has_phase.then(|| Box::new(Fit::BLANK)),
            faint: 0.0,
            is_noisy: [false; 2],
            log: None,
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
        self.log = span.log_scale();
        if let Some(log) = self.log {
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
        let actual = self.x.map(|x| log.ray.distance(x));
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
            let wanted = log.distances();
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
        let (f, log) = (&self.f, self.log);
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
