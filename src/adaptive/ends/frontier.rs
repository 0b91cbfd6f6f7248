//! The open end of the panels, on its way to a singular point or to infinity.
//!
//! Each step lays one panel. The frontier closes when the rest of the range is negligible, follows
//! a power law, or oscillates fast enough to be summed by parts. A tighter tolerance reopens it.

use crate::Result;
use crate::adaptive::driver::{Engine, Piece, Work};
use crate::adaptive::ends::ladder::{Ladder, UNDAMPED_TURN};
use crate::adaptive::ends::survey::Ray;
use crate::adaptive::features::locate as probe;
use crate::adaptive::integrand::{Channel, Point};
use crate::adaptive::law::EndModel;
use crate::adaptive::oscillator::Share;
use crate::adaptive::panel::span::{Edge, Span, power_of_two_below, resolution};
use crate::adaptive::split::GRADING;
use crate::common::error::fail;
use crate::numerics::polynomials::legendre::magnitude;

/// While the kernel turns through no more than this, it is just a smooth factor.
pub(crate) const CALM_TURN: f64 = 4.0;
/// This near to an end, relative to where grading began, two powers describe a singularity to 1e-10.
const MODEL_DEPTH: f64 = 1.0 / (1 << 17) as f64;
/// Over this distance no frequency up to 1e15 turns the kernel by more than 1e-13.
const BROADBAND_CALM: f64 = 1e-28;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frontier {
    pub(crate) ray: Ray,
    pub(crate) is_outward: bool,
    /// Where the panels end.
    pub(crate) edge: Edge,
    /// The distance at which the frontier began.
    pub(crate) start: f64,
    /// Outward, the frontier stays open until this distance. Inward, noise swamps the amplitude
    /// near it; it is NaN until that has been looked into.
    pub(crate) obstacle: f64,
    /// Outward, there is no point in trying by parts before this distance.
    pub(crate) smooth_from: f64,
    /// Inward, the sample at the end.
    pub(crate) end: Point,
    /// As in [`Span`].
    pub(crate) magnitudes: [f64; 2],
    /// The factor by which the next step changes the distance.
    pub(crate) stride: f64,
    /// The turn of the kernel over the last step, and the amplitude over the rate of turning there.
    pub(crate) last_step: Option<(f64, f64)>,
    /// The integral of the amplitude's magnitude diverges, or nearly so; `None` until looked into.
    pub(crate) lingers: Option<bool>,
    pub(crate) diverges_at_zero: bool,
}

impl Frontier {
    pub(crate) fn outward(ray: Ray, edge: Edge, magnitudes: [f64; 2]) -> Self {
        let start = ray.distance(edge.x);
        Self {
            ray,
            is_outward: true,
            edge,
            start,
            obstacle: 0.0,
            smooth_from: 0.0,
            end: Point::UNKNOWN,
            magnitudes,
            stride: GRADING,
            last_step: None,
            lingers: None,
            diverges_at_zero: false,
        }
    }

    pub(crate) fn toward(end: Edge, edge: Edge, magnitudes: [f64; 2]) -> Self {
        let ray = Ray {
            origin: end.x,
            direction: (edge.x - end.x).signum(),
        };
        let end = Point {
            g: end.sample(Channel::Phase).re,
            ..end.point
        };
        Self {
            is_outward: false,
            obstacle: f64::NAN,
            end,
            ..Self::outward(ray, edge, magnitudes)
        }
    }

    pub(crate) fn distance(&self) -> f64 {
        self.ray.distance(self.edge.x)
    }

    /// The end that it is heading for.
    pub(crate) fn goal(&self) -> f64 {
        if self.is_outward {
            self.ray.direction * f64::INFINITY
        } else {
            self.ray.origin
        }
    }
}

impl Engine<'_, '_> {
    pub(crate) fn open(&mut self, frontier: Frontier) -> Result<()> {
        let bound =
            magnitude(frontier.edge.point.f).max(magnitude(frontier.end.f)) * frontier.distance();
        let share = Share::dropped(
            if frontier.end.f.is_finite() {
                4.0 * bound
            } else {
                f64::INFINITY
            },
            0.0,
        );
        self.push(Piece {
            share,
            is_doubtful: true,
            is_rough: false,
            is_stuck: false,
            work: Work::Frontier(frontier),
        })
    }

    pub(crate) fn close(&mut self, frontier: Frontier, share: Share, is_stuck: bool) -> Result<()> {
        self.push(Piece {
            share,
            is_doubtful: false,
            is_rough: false,
            is_stuck,
            work: Work::Frontier(frontier),
        })
    }

    /// Takes one step toward a singular point. `allowed` is the error left for the whole integral.
    pub(crate) fn step_inward(&mut self, mut frontier: Frontier, allowed: f64) -> Result<()> {
        // The kernel's turn makes the first logarithmic panel the hardest; later ones can be longer.
        const FIRST_LOG_STRIDE: f64 = 64.0;
        let (ray, t) = (frontier.ray, frontier.distance());
        let nearest =
            power_of_two_below(2.0 * resolution(ray.origin).max(16.0 * frontier.obstacle));
        let is_calm = self.is_calm(&frontier);
        if t > nearest {
            let takes_logs = is_calm && !self.rule.is_broadband();
            let stride = if takes_logs {
                frontier.stride.max(FIRST_LOG_STRIDE)
            } else {
                GRADING
            };
            let next = self.next_edge(&frontier, power_of_two_below(t / stride).max(nearest))?;
            let mut span = Span {
                magnitudes: frontier.magnitudes,
                ..Span::between(frontier.edge, next)
            };
            if takes_logs {
                span.log_origin = Some(ray.origin);
                frontier.stride = (stride * stride / 2.0).min(1e20);
                self.add_panel(span)?;
            } else if self.cross_with_phase(&mut frontier, span, next)? {
                return Ok(());
            }
            frontier.edge = next;
        }

        let t = frontier.distance();
        let is_last = t <= nearest;
        let is_deep = t <= MODEL_DEPTH * frontier.start;
        let is_in_sight = !(Ladder::REACH * ray.distance(frontier.end.x) < t);
        if !(is_last
            || is_in_sight
                && (is_deep || self.integrand.envelope(&frontier.edge.point) * t <= allowed / 16.0))
        {
            return self.open(frontier);
        }
        let mut rest = self.rest_inward(&frontier, allowed)?;
        if frontier.obstacle.is_nan() && rest.is_none_or(|share| share.error > allowed) {
            let first = ray.direction * frontier.start / 64.0;
            frontier.obstacle =
                probe::cancellation(self.integrand, Channel::Amplitude, ray.origin, first, 0.125)?
                    .unwrap_or(0.0);
            // Noise that an ulp in the abscissa explains is allowed for already.
            if frontier.obstacle < 1e-4 * ray.origin.abs() {
                frontier.obstacle = 0.0;
            } else if frontier.obstacle > 0.0 {
                rest = self.rest_inward(&frontier, allowed)?;
            }
        }
        match rest {
            None => fail!(Divergent, "the integral diverges at x = {:?}", ray.origin),
            Some(share) if share.error.is_finite() || is_last => {
                self.close(frontier, share, is_last)
            }
            Some(_) => self.open(frontier),
        }
    }

    fn is_calm(&self, frontier: &Frontier) -> bool {
        if self.rule.is_broadband() {
            return frontier.distance() <= BROADBAND_CALM;
        }
        let end = Point {
            g: if self.integrand.has_phase() {
                frontier.end.g
            } else {
                frontier.ray.origin
            },
            ..Point::UNKNOWN
        };
        self.integrand.turn(&frontier.edge.point, &end) <= CALM_TURN
    }

    /// The best account of the range between the frontier and its end, or `None` if it diverges.
    fn rest_inward(&mut self, frontier: &Frontier, allowed: f64) -> Result<Option<Share>> {
        let (origin, t) = (frontier.ray.origin, frontier.distance());
        let nearest = (frontier.obstacle / 64.0).max(0.0).min(t / 2048.0);
        let ladder = Ladder::new(
            self.integrand,
            origin,
            frontier.edge.point,
            1.0 / GRADING,
            nearest,
        )?;
        if ladder.diverges(self.integrand) {
            return Ok(None);
        }
        let mut best = Share::dropped(ladder.mass(), 0.0);
        let enough = allowed / 16.0;
        if best.error > enough
            && self.is_calm(frontier)
            && let Some(found) = ladder.extrapolate(self.integrand, false, enough)
            && found.error < best.error
        {
            best = found.share();
        }
        // Without the kernel the law is simpler, and holds however fast the kernel turns.
        if best.error > allowed
            && !self.integrand.has_phase()
            && let Some(found) = ladder.extrapolate(self.integrand, true, enough)
        {
            // A misfit in t^(β - 1) matters only within about 1 / ω of the end.
            let turn = (self.integrand.omega * t).abs();
            let damping = (UNDAMPED_TURN / turn)
                .min(1.0)
                .powf((found.law.decay() / 2.0).min(1.0));
            let (error, floor) = (
                found.undamped.max(found.error * damping),
                found.floor * damping,
            );
            let model = EndModel {
                origin,
                extent: frontier.ray.direction * t,
                law: found.law,
            };
            let is_useful =
                error <= allowed || (error < best.error && t <= 2.0 * resolution(origin));
            if is_useful && let Some(inner) = self.rule.modelled_end(&model, enough)? {
                best = Share {
                    error: inner.error + error,
                    floor: inner.floor + floor,
                    ..inner
                };
            }
        }
        Ok(Some(best))
    }

    /// The edge at `distance`, or short of it where the integrand overflows or the phase leaps.
    pub(crate) fn next_edge(&mut self, frontier: &Frontier, mut distance: f64) -> Result<Edge> {
        // A polynomial loses the small end of a phase that grows more than this over a panel.
        const PHASE_GROWTH: f64 = 1e4;
        const MOST_RETREATS: usize = 8;
        let (here, t) = (frontier.edge.point, frontier.distance());
        let tolerated = PHASE_GROWTH * (here.g.abs() + 1.0 / self.integrand.omega.abs());
        let mut point = self.integrand.point(frontier.ray.at(distance))?;
        for _ in 0..MOST_RETREATS {
            if point.is_finite() && !(self.integrand.has_phase() && point.g.abs() > tolerated) {
                break;
            }
            distance = distance.sqrt() * t.sqrt();
            point = self.integrand.point(frontier.ray.at(distance))?;
        }
        match point.is_finite() {
            true => Ok(Edge::inner(point)),
            false if point.f.is_infinite() && magnitude(here.f) > 1e250 => {
                fail!(
                    Divergent,
                    "the integral diverges: f overflows at x = {:?}",
                    point.x
                )
            }
            false => Err(point.refusal()),
        }
    }

    /// Adds the linear panel up to `next`. If the phase is the caller's, runs away toward the end and
    /// has been followed far enough, closes the frontier by parts instead and returns true.
    pub(crate) fn cross_with_phase(
        &mut self,
        frontier: &mut Frontier,
        span: Span,
        next: Edge,
    ) -> Result<bool> {
        // Stationary points and features of the amplitude are followed over this factor of distance,
        const FOLLOWED: f64 = (1_u64 << 40) as f64;
        // or until the phase is too large to have a fractional part, but at least this far.
        const LEAST_FOLLOWED: f64 = 8.0;
        self.fit(&span)?;
        if self.integrand.has_phase() && self.integrand.fits_are_finite() {
            let turn = self.integrand.turn(&frontier.edge.point, &next.point);
            let by_parts = self.integrand.f.mean * span.half_width() / turn;
            let before = frontier.last_step.replace((turn, by_parts));
            let ratio = frontier.ray.distance(next.x) / frontier.start;
            let followed = ratio.max(1.0 / ratio);
            let is_blurred = (self.integrand.omega * next.point.g).abs() * f64::EPSILON > 1.0;
            let is_cornered = span.half_width() < 16.0 * resolution(next.x);
            let is_far =
                followed >= FOLLOWED || (followed >= LEAST_FOLLOWED && (is_blurred || is_cornered));
            if let Some((turn_before, by_parts_before)) = before
                && is_far
                && turn >= 0.999 * turn_before
            {
                if by_parts < 0.999 * by_parts_before {
                    if let Some(share) = self.rule.beyond(
                        &self.integrand.panel(&span),
                        (next.x - frontier.edge.x).signum(),
                    ) {
                        // Should it reopen, the next try must come from a panel further on.
                        frontier.last_step = None;
                        return self.close(*frontier, share, false).map(|()| true);
                    }
                } else if by_parts > 0.0
                    && (followed >= FOLLOWED * FOLLOWED
                        || by_parts > 1e100
                        || next.point.g.abs() > 1e200
                        || is_cornered)
                {
                    fail!(
                        Divergent,
                        "the integral diverges: f / g' does not decay toward x = {:?}",
                        frontier.goal()
                    );
                }
            }
        }
        self.add_fitted(span).map(|()| false)
    }
}
