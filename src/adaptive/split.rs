//! Replacing a panel by finer ones.

use crate::Result;
use crate::adaptive::driver::Engine;
use crate::adaptive::ends::frontier::Frontier;
use crate::adaptive::examine::Plan;
use crate::adaptive::features::locate::{self as probe, Feature};
use crate::adaptive::integrand::Channel;
use crate::adaptive::panel::span::{Edge, Span, power_of_two_below, resolution};
use crate::numerics::polynomials::legendre::magnitude;

/// Graded panels shrink by this factor, the most that leaves a power law resolved to rounding.
pub(crate) const GRADING: f64 = 4.0;

impl Engine<'_, '_> {
    pub(crate) fn split(&mut self, span: &Span, plan: &Plan) -> Result<()> {
        match *plan {
            Plan::Cut(x) => self.cut(span, &[x]),
            Plan::Cuts(ref cuts) => self.cut(span, cuts),
            Plan::Approach {
                side,
                channel,
                surprise,
                resolved,
            } => match self.explain_surprise(span, side, channel, surprise, resolved)? {
                Some(corrected) => self.add_panel(corrected),
                None => self.approach(span, side, channel),
            },
            Plan::Locate { channel, x, step } => {
                match probe::locate(self.integrand, span, channel, x, step)? {
                    Feature::Nothing => self.cut(span, &[x]),
                    Feature::Peak(point) => {
                        let (middle, [low, high]) = (Edge::inner(point), span.edges);
                        self.grade(&span.part(low, middle), 1, channel)?;
                        self.grade(&span.part(middle, high), 0, channel)
                    }
                    Feature::Break { x, jump } => {
                        // The jump may lie anywhere between two neighbouring doubles, and what
                        // rises from it, as x^0.1 does, is then misplaced too.
                        self.extra_floor += 2.0 * jump * f64::EPSILON * x.abs();

                        let [below, above] = self.anchors(span, x)?;
                        let fresh = Span {
                            parent_roughness: 0.0,
                            ..*span
                        };
                        self.add_panel(fresh.part(span.edges[0], below))?;
                        self.add_panel(fresh.part(above, span.edges[1]))
                    }
                }
            }
        }
    }

    /// The two faces of an anchor inside a span.
    fn anchors(&mut self, span: &Span, x: f64) -> Result<[Edge; 2]> {
        let below = Edge::anchor(self.integrand, x, span.edges[0].x - x)?;
        Ok([below, Edge::anchor(self.integrand, x, span.edges[1].x - x)?])
    }

    fn cut(&mut self, span: &Span, cuts: &[f64]) -> Result<()> {
        let mut low = span.edges[0];
        for &x in cuts {
            if x <= low.x || x >= span.edges[1].x {
                continue;
            }
            let point = self.integrand.point(x)?;
            let [below, above] = if point.is_finite() {
                [Edge::inner(point); 2]
            } else {
                self.anchors(span, x)?
            };
            self.add_part(span, low, below)?;
            low = above;
        }
        self.add_part(span, low, span.edges[1])
    }

    /// A logarithmic panel's parts turn linear once they are short, so that features can be located.
    fn add_part(&mut self, span: &Span, low: Edge, high: Edge) -> Result<()> {
        let log_origin = span.log_origin.filter(|origin| {
            let ratio = (high.x - origin) / (low.x - origin);
            ratio.max(1.0 / ratio) > GRADING && !low.is_anchor && !high.is_anchor
        });
        let gradings = if low.is_anchor || high.is_anchor {
            span.gradings
        } else {
            0
        };
        self.add_panel(Span {
            log_origin,
            gradings,
            ..span.part(low, high)
        })
    }

    /// The span with a better edge sample, if the old one misled: a cut fell exactly on a jump, or
    /// the function cancels near an anchor as (1 - cos x) / x² does.
    fn explain_surprise(
        &mut self,
        span: &Span,
        side: usize,
        channel: Channel,
        surprise: f64,
        resolved: bool,
    ) -> Result<Option<Span>> {
        let edge = span.edges[side];
        let extent = span.edges[1 - side].x - edge.x;
        let mut corrected = *span;
        if !edge.is_anchor && surprise == 0.0 {
            return Ok(None);
        } else if !edge.is_anchor {
            let anchor = Edge::anchor(self.integrand, edge.x, extent)?;
            corrected.edges[side] = anchor;
            let change = magnitude(anchor.sample(channel) - edge.sample(channel));
            return Ok((change > 0.5 * surprise).then_some(corrected));
        }
        corrected.edges[side].noisy = Some(channel);
        // Total cancellation leaves 0, 0 / 0 or 1 / 0.
        let size = magnitude(edge.sample(channel));
        let may_cancel = edge.noisy.is_none()
            && (!size.is_finite() || (surprise > 0.0 && (resolved || size == 0.0)));
        Ok((may_cancel
            && probe::cancellation(self.integrand, channel, edge.x, extent / 64.0, 0.125)?
                .is_some())
        .then_some(corrected))
    }

    fn approach(&mut self, span: &Span, side: usize, channel: Channel) -> Result<()> {
        let (edge, far) = (span.edges[side], span.edges[1 - side]);
        let extent = far.x - edge.x;
        if extent.abs() < GRADING.powi(2) * resolution(edge.x) {
            return self.cut(span, &[span.centre()]);
        }
        // An edge that looks regular and stays rough has a singularity too weak for the probes.
        if span.gradings < 2
            && (edge.noisy.is_some() || probe::is_regular(self.integrand, channel, &edge, extent)?)
        {
            return self.grade(span, side, channel);
        }
        let distance = power_of_two_below(extent.abs() / 2.0);
        let boundary = self.inner_edge(edge.x + distance.copysign(extent))?;
        self.add_panel(span.part(boundary, far))?;
        self.open(Frontier::toward(edge, boundary, span.magnitudes))
    }

    /// Lays panels that shrink toward an edge, until the function has begun to level off.
    fn grade(&mut self, span: &Span, side: usize, channel: Channel) -> Result<()> {
        const MOST_LEVELS: usize = 16;
        let (edge, mut far) = (span.edges[side], span.edges[1 - side]);
        let distance_from_edge =
            |other: &Edge| magnitude(other.sample(channel) - edge.sample(channel));
        let mut greatest: f64 = 0.0;
        for _ in 0..MOST_LEVELS {
            let extent = (far.x - edge.x) / GRADING;
            if extent.abs() < resolution(edge.x) {
                break;
            }
            greatest = greatest.max(distance_from_edge(&far));
            let near = self.inner_edge(edge.x + extent)?;
            self.add_panel(span.part(near, far))?;
            far = near;
            if !(distance_from_edge(&near) > 0.9 * greatest) {
                break;
            }
        }
        self.add_panel(Span {
            gradings: span.gradings.saturating_add(1),
            ..span.part(edge, far)
        })
    }

    /// An edge at `x`, or slightly nearer to zero if the integrand has an isolated 0/0 there.
    pub(crate) fn inner_edge(&mut self, x: f64) -> Result<Edge> {
        let point = self.integrand.point(x)?;
        if point.is_finite() {
            return Ok(Edge::inner(point));
        }
        let beside = self.integrand.point(if x == 0.0 {
            f64::MIN_POSITIVE
        } else {
            x * (1.0 - f64::EPSILON)
        })?;
        if beside.is_finite() {
            Ok(Edge::inner(beside))
        } else {
            Err(point.refusal())
        }
    }
}
