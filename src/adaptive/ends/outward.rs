//! The steps of a frontier toward infinity.

use crate::Result;
use crate::adaptive::driver::Engine;
use crate::adaptive::ends::frontier::{CALM_TURN, Frontier};
use crate::adaptive::ends::ladder::Ladder;
use crate::adaptive::ends::survey::{Outlook, Trend};
use crate::adaptive::oscillator::Share;
use crate::adaptive::panel::fit::Quality;
use crate::adaptive::panel::span::{Edge, SMALLEST, Span};
use crate::adaptive::split::GRADING;
use crate::common::error::fail;
use crate::numerics::polynomials::filon::BEYOND_FROM;
use crate::numerics::polynomials::legendre::magnitude;

/// Logarithmic panels grow by this factor, which keeps their nodes within 15% of each other.
const LOG_STRIDE: f64 = 16.0;
/// Panels go on until ω t reaches this. Further out, a smooth peak as wide as t / 25 adds under 1e-11.
const BY_PARTS_FROM: f64 = 256.0;
/// This far out, relative to the first panel, two powers describe an algebraic tail.
const MODEL_DISTANCE: f64 = (1 << 15) as f64;
/// Panels for every frequency go this far, so that by parts serves down to 1e-27 over the first length.
const BROADBAND_DISTANCE: f64 = (1_u128 << 96) as f64;
/// Past this many first lengths, a tail whose magnitude diverges is held to a relative accuracy.
const REMOTE: f64 = 64.0;

impl Engine<'_, '_> {
    /// Takes one step toward infinity. `allowed` is the error left for the whole integral.
    pub(crate) fn step_outward(&mut self, mut frontier: Frontier, allowed: f64) -> Result<()> {
        let (ray, t, here) = (frontier.ray, frontier.distance(), frontier.edge.point);
        if self.integrand.envelope(&here) * t <= allowed / 4.0 && t > frontier.obstacle {
            match ray.look_for_mass(self.integrand, &here, allowed)? {
                Outlook::Clear { error, floor } if error <= allowed / 2.0 => {
                    // Should it reopen, it must first take a step.
                    return self.close(
                        Frontier {
                            obstacle: t,
                            ..frontier
                        },
                        Share::dropped(error, floor),
                        false,
                    );
                }
                Outlook::Obstacle(distance) => frontier.obstacle = distance,
                _ => {}
            }
        }
        if t > 1.0 / SMALLEST || !(self.integrand.omega * ray.at(t * LOG_STRIDE)).is_finite() {
            return self.close(frontier, Share::dropped(f64::INFINITY, 0.0), true);
        }
        let is_broadband = self.rule.is_broadband();
        if is_broadband || t > MODEL_DISTANCE * frontier.start {
            self.check_trend(&mut frontier)?;
        }

        let mut turn_ahead = self.integrand.omega.abs() * t * LOG_STRIDE;
        let mut takes_logs =
            !is_broadband && (self.integrand.has_phase() || turn_ahead <= 2.0 * CALM_TURN);
        if takes_logs {
            let ahead = self.integrand.point(ray.at(t * LOG_STRIDE))?;
            turn_ahead = self.integrand.turn(&here, &ahead);
            // An exponential is hard to resolve in ln t.
            takes_logs =
                turn_ahead <= 2.0 * CALM_TURN && magnitude(ahead.f) > 1e-6 * magnitude(here.f);
        }
        let mut distance = t * if takes_logs { LOG_STRIDE } else { GRADING };
        if (1.01 * t..1.01 * distance).contains(&frontier.obstacle) {
            distance = frontier.obstacle;
        }
        let mut next = self.next_edge(&frontier, distance)?;
        if !self.integrand.has_phase() && distance > frontier.obstacle {
            next = self.short_of_collapse(&frontier, next)?;
        }
        let mut span = Span {
            magnitudes: frontier.magnitudes,
            ..Span::between(frontier.edge, next)
        };
        span.is_remote = frontier.lingers == Some(true) && t >= REMOTE * frontier.start;
        if takes_logs {
            self.add_panel(Span {
                log_origin: Some(ray.origin),
                ..span
            })?;
        } else if self.integrand.has_phase() {
            if self.cross_with_phase(&mut frontier, span, next)? {
                return Ok(());
            }
        } else if self.cross_or_sum_by_parts(&mut frontier, span, next, allowed)? {
            return Ok(());
        }
        frontier.edge = next;

        let t = frontier.distance();
        let may_follow_law = match is_broadband {
            true => t >= BROADBAND_DISTANCE * frontier.start,
            // A Fourier kernel that starts to turn within twelve decades is quicker to reach.
            false => {
                takes_logs
                    && t >= MODEL_DISTANCE * frontier.start
                    && (self.integrand.has_phase() || turn_ahead < 1e-12)
            }
        };
        if may_follow_law && t > frontier.obstacle {
            self.close_by_law(frontier, allowed)
        } else {
            self.open(frontier)
        }
    }

    /// A nearer edge than `next`, if the amplitude collapses so fast that one panel would be rough.
    fn short_of_collapse(&mut self, frontier: &Frontier, mut next: Edge) -> Result<Edge> {
        const COLLAPSE: f64 = 1e-40;
        const FAR_ENOUGH: f64 = 1e-9;
        let here = magnitude(frontier.edge.point.f);
        for factor in [2.0, 1.5] {
            let distance = factor * frontier.distance();
            if !(magnitude(next.point.f) < COLLAPSE * here)
                || distance >= frontier.ray.distance(next.x)
            {
                break;
            }
            let nearer = self.integrand.point(frontier.ray.at(distance))?;
            if !(magnitude(nearer.f) < FAR_ENOUGH * here) {
                break;
            }
            next = Edge::inner(nearer);
        }
        Ok(next)
    }

    /// Refuses a Fourier amplitude that does not decay.
    fn check_trend(&mut self, frontier: &mut Frontier) -> Result<()> {
        if frontier.lingers.is_some() || self.integrand.has_phase() {
            return Ok(());
        }
        let trend = frontier.ray.trend(self.integrand, frontier.distance())?;
        if trend == Trend::Persists {
            fail!(
                Divergent,
                "the integral diverges: f does not decay toward x = {:?}",
                frontier.goal()
            );
        }
        frontier.lingers = Some(trend == Trend::Lingers);
        Ok(())
    }

    /// Adds the panel up to `next`, or closes the frontier with it by parts and returns true.
    fn cross_or_sum_by_parts(
        &mut self,
        frontier: &mut Frontier,
        span: Span,
        next: Edge,
        allowed: f64,
    ) -> Result<bool> {
        // A steeper amplitude is about to die, which is cheaper to wait for.
        const STEEPEST_FALL: f64 = 1e-4;
        self.fit(&span)?;
        let (ray, omega) = (frontier.ray, self.integrand.omega.abs());
        let is_ready = omega * ray.distance(next.x) >= BY_PARTS_FROM
            && omega * span.half_width() >= BEYOND_FROM
            && frontier.distance() > frontier.obstacle.max(frontier.smooth_from)
            && magnitude(next.point.f) > STEEPEST_FALL * magnitude(frontier.edge.point.f)
            && self.integrand.fits_are_finite()
            && (self.integrand.f.quality != Quality::Rough
                || self.integrand.f.deviation < 1e-9 * self.integrand.f.peak);
        if is_ready
            && let Some(mut share) = self
                .rule
                .beyond(&self.integrand.panel(&span), ray.direction)
            && share.error <= allowed / 2.0
        {
            let outlook = ray.look_for_roughness(self.integrand, &next.point, allowed / 4.0)?;
            if !matches!(outlook, Outlook::Clear { .. }) {
                self.check_trend(frontier)?;
            }
            match outlook {
                Outlook::Obstacle(distance) => frontier.obstacle = distance,
                Outlook::Unsuited(distance) => frontier.smooth_from = distance,
                Outlook::Clear { error, floor } | Outlook::Smooth { error, floor } => {
                    share = Share {
                        error: share.error + error,
                        floor: share.floor + floor,
                        ..share
                    };
                    if share.error <= allowed {
                        // Should it reopen, it must first take a step.
                        frontier.obstacle = frontier.distance();
                        return self.close(*frontier, share, false).map(|()| true);
                    }
                }
            }
            // The look has overwritten the panel's samples.
            self.fit(&span)?;
        }
        self.add_fitted(span).map(|()| false)
    }

    fn close_by_law(&mut self, frontier: Frontier, allowed: f64) -> Result<()> {
        let ladder = Ladder::new(
            self.integrand,
            frontier.ray.origin,
            frontier.edge.point,
            GRADING,
            0.0,
        )?;
        if ladder.diverges(self.integrand) {
            if self.rule.is_broadband() {
                return self.close(
                    Frontier {
                        diverges_at_zero: true,
                        ..frontier
                    },
                    Share::default(),
                    false,
                );
            } else if self.integrand.has_phase() || self.integrand.omega == 0.0 {
                fail!(
                    Divergent,
                    "the integral diverges: the integrand decays too slowly toward x = {:?}",
                    frontier.goal()
                );
            }
        }
        match ladder.extrapolate(self.integrand, false, allowed / 16.0) {
            Some(found) => self.close(frontier, found.share(), false),
            None => self.open(frontier),
        }
    }
}
