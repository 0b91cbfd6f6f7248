//! Sampling one span, weighing it, and planning how it would be refined.

use crate::adaptive::driver::{Engine, Piece, Work};
use crate::adaptive::integrand::Channel;
use crate::adaptive::oscillator::Share;
use crate::adaptive::panel::fit::{Fit, Quality};
use crate::adaptive::panel::span::{Span, exponential_row};
use crate::common::error::fail;
use crate::numerics::polynomials::legendre::{NODES, Row, TABLES, magnitude};
use crate::{Complex64, Result};
use std::array::from_fn;

/// A flat tail under this share of the peak may be the trace of a peak that stands on a background.
const BUMP: f64 = 1e-3;
/// Roughness at this many nodes from an edge belongs to the edge.
const EDGE_NODES: usize = 3;

#[derive(Clone, Debug)]
pub(crate) enum Plan {
    Cut(f64),
    Cuts(Vec<f64>),
    /// Grade toward an edge, whose sample may be a `surprise` on an otherwise `resolved` panel.
    Approach {
        side: usize,
        channel: Channel,
        surprise: f64,
        resolved: bool,
    },
    /// Search for a jump, kink, singularity or peak within two steps of `x`.
    Locate {
        channel: Channel,
        x: f64,
        step: f64,
    },
}

#[inline]
fn fit_channel(span: &Span, channel: Channel, fit: &mut Fit, x: &Row, coarse_rounding: f64) {
    // Cancellation toward an end leaves up to this share of noise at the outermost node.
    const CANCELLATION: f64 = 1e-9;
    const STUBBORN: f64 = 4096.0 * f64::EPSILON;
    let (low, half_width) = (span.edges[0].x, span.half_width());
    let blur = f64::EPSILON * span.reach() / half_width;
    fit.interpolate();
    fit.undo_rounding(0.5 * blur, || {
        from_fn(|j| (x[j] - low) / half_width - (1.0 + TABLES.nodes[j]))
    });
    let is_noisy = span.edges.iter().any(|edge| edge.noisy == Some(channel));
    let inherited = 8.0 * f64::EPSILON * span.magnitudes[channel as usize];
    let noise = match channel {
        _ if is_noisy => CANCELLATION * fit.peak + inherited,
        // A flat tail that a split has left as it was is noise, as in exp(-x²) far from its peak.
        Channel::Amplitude => {
            inherited.min(BUMP * fit.peak) + (4.0 * span.parent_roughness).min(STUBBORN * fit.peak)
        }
        Channel::Phase => inherited,
    };
    let coarse = fit.coarse_noise(coarse_rounding, blur / f64::EPSILON);
    fit.judge(span.samples(channel), blur, noise + coarse);
}

/// What a rough fit shows.
struct Trouble {
    node: usize,
    is_local: bool,
    /// There may be much more here than the samples show, so the error estimate cannot be trusted.
    is_doubtful: bool,
    roughness: f64,
}

fn trouble(fit: &Fit, span: &Span, edge_samples: [Complex64; 2]) -> Trouble {
    let surprise = fit.surprise[0].max(fit.surprise[1]);
    let roughness = fit.tail().max(surprise);
    if let Some(node) = fit.spike(edge_samples) {
        return Trouble {
            node,
            is_local: true,
            is_doubtful: true,
            roughness,
        };
    }
    // A kink or noise gets no worse in a narrower panel. A peak that is coming into view does.
    let is_bump = roughness <= BUMP * fit.peak && (fit.is_flat() || surprise > 0.0);
    // An anchor's sample lies so near the end that its size says nothing of what the gap holds.
    let hides_layer = (0..2).any(|side| span.edges[side].is_anchor && fit.surprise[side] > 0.0);
    let is_doubtful = hides_layer || (is_bump && roughness > 2.0 * span.parent_roughness);
    let (node, is_local) = match surprise > 0.0 {
        true if fit.surprise[0] == surprise => (0, true),
        true => (NODES - 1, true),
        false => fit.roughest_node(),
    };
    Trouble {
        node,
        is_local,
        is_doubtful,
        roughness,
    }
}

fn linear_plan(span: &Span, fit: &Fit, channel: Channel, trouble: &Trouble) -> Plan {
    let (node, half_width) = (trouble.node, span.half_width());
    let side = usize::from(node >= NODES / 2);
    let is_noise = fit.is_flat() && !trouble.is_local && !span.edges[side].is_anchor;
    if node.min(NODES - 1 - node) < EDGE_NODES && !is_noise {
        let resolved = fit.tail() <= 1e-9 * fit.peak;
        return Plan::Approach {
            side,
            channel,
            surprise: fit.surprise[side],
            resolved,
        };
    }
    if !trouble.is_local {
        return Plan::Cut(span.centre());
    }
    let nodes = &TABLES.nodes;
    let step = half_width
        * (0.7 * (nodes[node + 1] - nodes[node - 1])).min(0.49 * (1.0 - nodes[node].abs()));
    Plan::Locate {
        channel,
        x: span.centre() + half_width * nodes[node],
        step,
    }
}

impl Engine<'_, '_> {
    pub(crate) fn add_panel(&mut self, span: Span) -> Result<()> {
        if let Some(origin) = span.log_origin {
            return self.add_log_panel(span, origin);
        }
        self.fit(&span)?;
        if self.options.coarse_rounding > 0.0
            && self.integrand.f.quality == Quality::Rough
            && self.integrand.fits_are_finite()
        {
            self.allow_for_measured_noise(&span)?;
        }
        self.add_fitted(span)
    }

    /// Samples a linear span and fits the integrand's latest row.
    pub(crate) fn fit(&mut self, span: &Span) -> Result<()> {
        let integrand = &mut *self.integrand;
        span.place_nodes(&mut integrand.x);
        integrand.sample_row()?;
        fit_channel(
            span,
            Channel::Amplitude,
            &mut integrand.f,
            &integrand.x,
            self.options.coarse_rounding,
        );
        if let Some(g) = &mut integrand.g {
            fit_channel(span, Channel::Phase, g, &integrand.x, 0.0);
        }
        Ok(())
    }

    /// Adds the panel that was fitted last.
    #[inline(always)]
    pub(crate) fn add_fitted(&mut self, mut span: Span) -> Result<()> {
        if !self.integrand.fits_are_finite() {
            return self.add_unusable(span);
        }
        let (f, g) = (&self.integrand.f, self.integrand.g.as_deref());
        let verdict = self.rule.weigh(&self.integrand.panel(&span))?;
        let (mut plan, mut roughness) = (Plan::Cut(span.centre()), 0.0);
        let (mut is_doubtful, mut is_rough) = (false, false);
        for (channel, fit) in [(Channel::Phase, g), (Channel::Amplitude, Some(f))] {
            let Some(fit) = fit.filter(|fit| fit.quality == Quality::Rough) else {
                continue;
            };
            is_rough = true;
            let trouble = trouble(fit, &span, span.samples(channel));
            // A narrow feature of the phase changes the integral by no more than its width allows.
            let doubt = trouble.is_doubtful && channel == Channel::Amplitude;
            if doubt || channel == verdict.blame {
                (plan, is_doubtful) = (linear_plan(&span, fit, channel, &trouble), doubt);
            }
            if channel == Channel::Amplitude {
                roughness = trouble.roughness;
            }
        }
        if !verdict.cuts.is_empty() && !is_doubtful {
            plan = Plan::Cuts(verdict.cuts);
        }
        span.parent_roughness = roughness;
        let means = [f.mean, g.map_or(0.0, |fit| fit.mean)];
        span.magnitudes = from_fn(|channel| {
            if span.magnitudes[channel] > 0.0 {
                span.magnitudes[channel]
            } else {
                means[channel]
            }
        });
        let work = Work::Panel {
            span,
            plan,
            deviation: f.deviation,
            damping: verdict.damping,
        };
        self.push(Piece {
            share: verdict.share,
            is_doubtful,
            is_rough,
            is_stuck: false,
            work,
        })
    }

    /// One bad sample may be an isolated 0/0 or pole, and becomes an anchor. More are an error.
    fn add_unusable(&mut self, span: Span) -> Result<()> {
        let mut bad = (0..NODES)
            .map(|j| self.integrand.node(j))
            .filter(|point| !point.is_finite());
        match (bad.next(), bad.next()) {
            (Some(point), None) if span.can_split() => {
                let share = Share {
                    error: f64::INFINITY,
                    ..Share::default()
                };
                let work = Work::Panel {
                    span,
                    plan: Plan::Cut(point.x),
                    deviation: f64::INFINITY,
                    damping: 1.0,
                };
                self.push(Piece {
                    share,
                    is_doubtful: true,
                    is_rough: true,
                    is_stuck: false,
                    work,
                })
            }
            (Some(point), _) => Err(point.refusal()),
            (None, _) => fail!(
                NotFinite,
                "the integrand overflows near x = {:?}",
                span.centre()
            ),
        }
    }

    /// Gauss's rule on the whole integrand, in the logarithm of the distance from `origin`. Powers
    /// and logarithms are smooth in that variable, so one panel covers several decades.
    fn add_log_panel(&mut self, mut span: Span, origin: f64) -> Result<()> {
        let offsets = span.edges.map(|edge| edge.x - origin);
        let distances = offsets.map(f64::abs);
        let (direction, rate) = (
            offsets[0].signum(),
            0.5 * (distances[1] / distances[0]).ln(),
        );
        let middle = distances[0].sqrt() * distances[1].sqrt();
        let wanted = exponential_row(distances[0], rate);
        let integrand = &mut *self.integrand;
        let mut actual = wanted;
        for j in 0..NODES {
            integrand.x[j] = origin + direction * wanted[j];
            actual[j] = (integrand.x[j] - origin).abs();
        }
        integrand.sample_row()?;
        let mut phase_noise = 0.0;
        if let Some(g) = &integrand.g {
            let noise = |j: usize| {
                (integrand.omega * g.values.re[j]).abs()
                    * magnitude(integrand.f.values.at(j))
                    * actual[j]
            };
            phase_noise = 4.0 * f64::EPSILON * (0..NODES).map(noise).fold(0.0, f64::max);
        }
        integrand.multiply_row(&actual);
        integrand.f.interpolate();
        if !integrand.f.mean.is_finite() {
            return self.add_unusable(span);
        }
        let edge_samples =
            [0, 1].map(|side| integrand.whole(&span.edges[side].point) * distances[side]);
        let fit = &mut integrand.f;
        let half_width = rate.abs();
        let blur =
            f64::EPSILON * (1.0 + origin.abs() / distances[0].min(distances[1])) / half_width;
        fit.undo_rounding(0.5 * blur, || {
            from_fn(|j| {
                // ln(1 + r), for r no larger than 1e-3.
                let r = (actual[j] - wanted[j]) / wanted[j];
                r * (1.0 - r * (0.5 - r * (1.0 / 3.0 - 0.25 * r))) * (1.0 / rate)
            })
        });

        let coarse = fit.coarse_noise(self.options.coarse_rounding, blur / f64::EPSILON);
        fit.judge(edge_samples, blur, phase_noise + coarse);
        let (error, floor) = fit.errors(half_width, 1.0);
        let share = Share {
            value: fit.series.at(0) * (2.0 * half_width),
            error,
            floor: floor + phase_noise / 8.0,
            mass: fit.mean * 2.0 * half_width,
            slot: None,
        };

        let is_rough = fit.quality == Quality::Rough;
        let trouble = is_rough.then(|| trouble(fit, &span, edge_samples));
        let is_doubtful = trouble.as_ref().is_some_and(|trouble| trouble.is_doubtful);
        span.parent_roughness = trouble.as_ref().map_or(0.0, |trouble| trouble.roughness);
        // Cutting at the telltale sample keeps it as evidence for both halves.
        let telltale = trouble.filter(|trouble| {
            is_doubtful && (EDGE_NODES..NODES - EDGE_NODES).contains(&trouble.node)
        });
        let cut = telltale.map_or(origin + direction * middle, |trouble| {
            integrand.x[trouble.node]
        });
        let work = Work::Panel {
            span,
            plan: Plan::Cut(cut),
            deviation: f64::INFINITY,
            damping: 1.0,
        };
        self.push(Piece {
            share,
            is_doubtful,
            is_rough,
            is_stuck: false,
            work,
        })
    }
}
