//! The open end of the panels, on its way to a singular point or to infinity.

use crate::Options;
use crate::adaptive::features::cancellation::Finding;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::oscillator::{Oscillator, Share};
use crate::adaptive::panel::span::{Edge, GRADING, Ray, Span};
use crate::adaptive::sampling::{Point, Source, Step, refuse};
use crate::numerics::polynomials::legendre::magnitude;

/// While the kernel turns through no more than this, it is just a smooth factor.
pub(super) const CALM_TURN: f64 = 4.0;

/// The wings of a peak are followed, at any tolerance, wherever they could exceed this share of the
/// amplitude. A resonance of Q = 1e9 that holds 1% of the integral has wings 100 times higher.
pub(crate) const WING: f64 = 1e-11;

/// Runs the whole engine on another integrand, as a part of this one.
pub(crate) type Nested =
    fn(&mut dyn Source, &mut dyn Oscillator, [f64; 2], &Options, Role) -> Step<Share>;

/// What one run of the engine is for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Role {
    /// How many runs it lies inside.
    pub(crate) depth: u8,
    /// Whether it follows wings, and other hints, that the tolerance would let pass.
    pub(crate) is_wary: bool,
    /// The length on which the amplitude changes, if that is known.
    pub(crate) length: Option<f64>,
}

/// What a closure must achieve.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// The error left for the whole integral.
    pub(crate) allowed: f64,
    /// The integral of the integrand's magnitude, so far.
    pub(crate) mass: f64,
    pub(crate) role: Role,
    pub(crate) nested: Nested,
}

/// An account of all that lies beyond a frontier.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Closure {
    pub(crate) share: Share,
    /// The error from noise in the amplitude.
    pub(crate) noise: f64,
    /// The mass of wings that it could hide.
    pub(crate) veil: f64,
    /// No further step would do better.
    pub(crate) is_final: bool,
}

impl From<Share> for Closure {
    fn from(share: Share) -> Self {
        Self {
            share,
            ..Self::default()
        }
    }
}

/// What the last step's panel showed.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LastPanel {
    /// The signs that the amplitude oscillates by itself: 2 if it was rough all over or far from
    /// resolved, 1 if merely disorderly, as a pair of peaks is too. They add up over successive panels.
    pub(crate) signs_of_ringing: u8,
    /// The standard deviation of the noise that was measured in it, or 0.
    pub(crate) noise: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Frontier {
    pub(crate) ray: Ray,
    /// The anchor that it is heading for; `None` for infinity.
    pub(crate) anchor: Option<u32>,
    /// Where the panels end.
    pub(crate) edge: Edge,
    /// The distance at which the frontier began.
    pub(crate) start: f64,
    /// As in [`Span`].
    pub(crate) root_phase: f64,
    /// `None` while it is open.
    pub(crate) closure: Option<Closure>,
    /// Outward, panels are as dense as `options.min_evals` asks until this distance: so many a step.
    pub(crate) dense: (f64, usize),
    /// Outward, the length of all that lies behind the ray's origin.
    pub(crate) behind: f64,
    /// It stands where another amplitude's frontier closed, and has not yet been tried there.
    pub(crate) is_inherited: bool,
    /// Its last panel was logarithmic.
    pub(crate) was_calm: bool,
    /// A tail that has an integral at every frequency but 0.
    pub(crate) diverges_at_zero: bool,
    /// Inward, a closure that was worked out for the next edge.
    pub(super) foreseen: Option<Closure>,
    /// The factor by which the next logarithmic step changes the distance.
    pub(super) stride: f64,
    /// The turn of the kernel over the last step, and the amplitude over the rate of turning there.
    pub(super) last_step: Option<(f64, f64)>,
    pub(super) last_panel: LastPanel,
    /// Outward, the power of the distance with which the amplitude fell over the last step.
    pub(super) fall: f64,
    /// Outward, the frontier stays open until this distance, and has an edge there.
    pub(super) obstacle: f64,
    /// Outward, there is no point in trying by parts, a power law or a cut-off before these distances.
    pub(super) smooth_from: f64,
    pub(super) law_from: f64,
    pub(super) rings_from: f64,
    /// Outward, the least error of a power law so far, and the steps since it last halved.
    pub(super) best_law: (f64, u8),
    /// How many cut-offs have been tried.
    pub(super) cut_offs: u8,
    /// The integral of the amplitude's magnitude diverges, or nearly so; `None` until looked into.
    pub(super) lingers: Option<bool>,
    /// Outward, how the amplitude drowns in noise.
    pub(super) cancellation: Finding,
}

impl Frontier {
    pub(crate) fn new(ray: Ray, anchor: Option<u32>, edge: Edge) -> Self {
        Self {
            ray,
            anchor,
            edge,
            start: ray.distance(edge.x),
            root_phase: 0.0,
            closure: None,
            dense: (0.0, 1),
            behind: 0.0,
            is_inherited: false,
            was_calm: false,
            diverges_at_zero: false,
            foreseen: None,
            stride: GRADING,
            last_step: None,
            last_panel: LastPanel::default(),
            fall: f64::INFINITY,
            obstacle: 0.0,
            smooth_from: 0.0,
            law_from: 0.0,
            rings_from: 0.0,
            best_law: (f64::INFINITY, 0),
            cut_offs: 0,
            lingers: None,
            cancellation: Finding::default(),
        }
    }

    /// This frontier for another amplitude, whose sample at the edge is `point`.
    pub(crate) fn inherited(&self, point: Point) -> Self {
        Self {
            start: self.start,
            dense: self.dense,
            behind: self.behind,
            is_inherited: true,
            was_calm: self.was_calm,
            stride: self.stride,
            fall: self.fall,
            last_panel: LastPanel {
                noise: 0.0,
                ..self.last_panel
            },
            ..Self::new(self.ray, self.anchor, Edge::inner(point))
        }
    }

    pub(crate) fn distance(&self) -> f64 {
        self.ray.distance(self.edge.x)
    }

    /// The end that it is heading for.
    pub(crate) fn goal(&self) -> f64 {
        match self.anchor {
            Some(_) => self.ray.origin,
            None => self.ray.direction * f64::INFINITY,
        }
    }

    /// The span from the edge to `next`.
    pub(super) fn span_to(&self, next: Edge) -> Span {
        Span {
            root_phase: self.root_phase,
            ..Span::between(self.edge, next)
        }
    }

    /// The far edge of a step's span.
    pub(crate) fn far_edge(&self, span: &Span) -> Edge {
        span.edges[usize::from(self.goal() > span.centre())]
    }

    /// The edge at `distance`, or short of it where the integrand overflows or the phase leaps.
    pub(crate) fn careful_edge(&self, integrand: &mut Integrand, mut distance: f64) -> Step<Edge> {
        /// A polynomial loses the small end of a phase that grows more than this over a panel.
        const PHASE_GROWTH: f64 = 1e4;
        const MOST_RETREATS: usize = 12;
        /// An amplitude that overflows after it has reached this size is truly that large.
        const HUGE: f64 = 1e250;
        let (here, t) = (self.edge.point, self.distance());
        let tolerated = PHASE_GROWTH * (here.g.abs() + 1.0 / integrand.kernel.rate());
        let mut point = integrand.point(self.ray.at(distance))?;
        for _ in 0..MOST_RETREATS {
            if point.is_finite() && !(integrand.has_phase && point.g.abs() > tolerated) {
                break;
            }
            distance = distance.sqrt() * t.sqrt();
            point = integrand.point(self.ray.at(distance))?;
        }
        match point.is_finite() {
            true => Ok(Edge::inner(point)),
            false if point.f.is_infinite() && magnitude(here.f) > HUGE => {
                refuse!(
                    Divergent,
                    "the integral diverges: f overflows at x = {:?}",
                    point.x
                )
            }
            false => Err(integrand.refusal(&point)),
        }
    }
}
