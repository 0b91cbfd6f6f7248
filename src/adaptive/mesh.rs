//! The pieces so far: panels, frontiers and anchors, and the spans that wait to be sampled.

use super::ends::frontier::{Frontier, WING};
use super::features::anchor::Anchor;
use super::integrand::Integrand;
use super::oscillator::Share;
use super::panel::fit::larger;
use super::panel::span::{Edge, Span};
use super::panel::trouble::Plan;
use super::sampling::{Step, Stop, refuse};
use crate::Complex64;
use crate::common::memory;
use crate::numerics::polynomials::legendre::{NODES, magnitude};

/// Each takes about 300 bytes. The default budget allows 30,000.
pub(super) const MOST_PIECES: usize = 1 << 22;

/// A panel that has been sampled and weighed.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) span: Span,
    pub(super) plan: Plan,
    pub(super) share: Share,
    /// The error from noise that was measured in it.
    pub(super) noise: f64,
    /// The mass of wings that its fit could hide, and whether that fit has stopped converging.
    pub(super) veil: f64,
    pub(super) is_flat: bool,
    /// That of the amplitude's fit, and as in [`Verdict`](super::Verdict).
    pub(super) deviation: f64,
    pub(super) damping: f64,
    /// It must be refined, whatever its error.
    pub(super) is_doubtful: bool,
    pub(super) is_rough: bool,
    /// It cannot be refined.
    pub(super) is_stuck: bool,
}

impl Piece {
    /// Whether it could hide wings that are worth following, given the mass of the whole.
    pub(super) fn is_veiled(&self, mass: f64) -> bool {
        // A fit that has stopped converging is itself a sign, so only rounding excuses it.
        self.veil
            > mass
                * if self.is_flat {
                    16.0 * f64::EPSILON
                } else {
                    WING
                }
    }
}

/// A span that waits to be sampled, and the frontier whose step it is, if it is one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Order {
    pub(super) span: Span,
    pub(super) frontier: Option<usize>,
}

impl Order {
    /// The evaluations that are set aside for it.
    pub(super) fn cost(&self) -> usize {
        NODES
            + self
                .span
                .edges
                .iter()
                .filter(|edge| edge.needs_sample())
                .count()
    }
}

#[derive(Default)]
pub(super) struct Mesh {
    pub(super) pieces: Vec<Piece>,
    pub(super) frontiers: Vec<Frontier>,
    pub(super) anchors: Vec<Anchor>,
    pub(super) orders: Vec<Order>,
    /// For each jump that was located only to an ulp, the first of its two anchors.
    pub(super) found: Vec<usize>,
    /// Rounding error that belongs to no one piece.
    pub(super) extra_floor: f64,
    /// It began as a copy of another amplitude's.
    pub(super) is_inherited: bool,
}

/// Adds to a list whose length the caller's input controls.
#[inline(always)]
pub(super) fn push<T>(list: &mut Vec<T>, item: T) -> Step<()> {
    // Most lists stay short, and growing them fourfold saves most of the copying.
    if list.len() == list.capacity() && list.try_reserve((3 * list.len()).clamp(3, 48)).is_err() {
        return out_of_memory(list.len());
    }
    list.push(item);
    Ok(())
}

#[cold]
fn out_of_memory(count: usize) -> Step<()> {
    refuse!(
        TooLarge,
        "out of memory with {count} panels: lower options.max_evals, or name fewer breaks"
    )
}

impl Mesh {
    /// A copy with its panels in order of position, so that neighbours can share their edges' samples.
    pub(super) fn try_clone(&self) -> crate::Result<Self> {
        let mut pieces = memory::collected("the panels", self.pieces.iter().cloned())?;
        pieces.sort_unstable_by(|a, b| a.span.edges[0].x.total_cmp(&b.span.edges[0].x));
        Ok(Self {
            pieces,
            frontiers: memory::collected("the panels", self.frontiers.iter().cloned())?,
            anchors: memory::collected("the panels", self.anchors.iter().cloned())?,
            found: memory::collected("the panels", self.found.iter().copied())?,
            orders: Vec::new(),
            ..*self
        })
    }

    /// Puts a span on the waiting list, if the budget allows.
    #[inline]
    pub(super) fn order(
        &mut self,
        integrand: &mut Integrand,
        span: Span,
        frontier: Option<usize>,
    ) -> Step<()> {
        let order = Order { span, frontier };
        if order.cost() > integrand.room() {
            return Err(Stop::Spent);
        } else if self.pieces.len() + self.orders.len() >= MOST_PIECES {
            return Err(Stop::Crowded);
        }
        push(&mut self.orders, order)?;
        integrand.reserved += order.cost();
        Ok(())
    }

    /// Orders the parts of a span between cuts, which increase. `part` makes each from its edges, and
    /// the frontier goes with the one at its far end.
    pub(super) fn order_parts(
        &mut self,
        integrand: &mut Integrand,
        span: &Span,
        cuts: impl Iterator<Item = f64>,
        frontier: Option<usize>,
        part: impl Fn(Edge, Edge) -> Span,
    ) -> Step<()> {
        let far = frontier.map(|index| self.frontiers[index].far_edge(span).x);
        let (mut low, end) = (span.edges[0], span.edges[1]);
        for high in cuts
            .filter(|&x| x < end.x)
            .map(Edge::unsampled)
            .chain([end])
        {
            if high.x > low.x {
                let frontier = frontier.filter(|_| far == Some(low.x) || far == Some(high.x));
                self.order(integrand, part(low, high), frontier)?;
                low = high;
            }
        }
        Ok(())
    }

    /// Runs `change`, and takes back all that it has added if it stops half-way.
    pub(super) fn all_or_nothing(
        &mut self,
        integrand: &mut Integrand,
        change: impl FnOnce(&mut Self, &mut Integrand) -> Step<()>,
    ) -> Step<()> {
        let before = (self.orders.len(), self.frontiers.len(), integrand.reserved);
        change(self, integrand).inspect_err(|_| {
            self.orders.truncate(before.0);
            self.frontiers.truncate(before.1);
            integrand.reserved = before.2;
        })
    }

    pub(super) fn add_anchor(&mut self, anchor: Anchor) -> Step<Edge> {
        let edge = Edge {
            x: anchor.ray.origin,
            point: anchor.deepest(),
            anchor: Some(self.anchors.len() as u32),
        };
        push(&mut self.anchors, anchor)?;
        Ok(edge)
    }

    /// Samples the anchor at `x` of a stretch of the signed length `extent`.
    pub(super) fn anchor_at(
        &mut self,
        integrand: &mut Integrand,
        x: f64,
        extent: f64,
    ) -> Step<Edge> {
        self.add_anchor(Anchor::sampled(integrand, x, extent)?)
    }

    pub(super) fn totals(&self) -> Totals {
        let mut totals = Totals {
            floor: self.extra_floor,
            ..Totals::default()
        };
        for piece in &self.pieces {
            totals.add(&piece.share, piece.noise, piece.is_stuck);
            if piece.is_stuck {
                continue;
            }
            totals.is_doubtful |= piece.is_doubtful;
            totals.width += 2.0 * piece.span.half_width();
            match piece.is_rough {
                true => totals.worst_rough = totals.worst_rough.max(piece.share.error),
                false => totals.resolved_mass += piece.share.mass,
            }
        }
        for frontier in &self.frontiers {
            match (&frontier.closure, frontier.anchor) {
                (Some(closure), _) => totals.add(&closure.share, closure.noise, closure.is_final),
                (None, None) => (totals.is_doubtful, totals.has_open_tail) = (true, true),
                (None, Some(anchor)) => {
                    let deepest = self.anchors[anchor as usize].deepest().f;
                    let bound = magnitude(frontier.edge.point.f).max(magnitude(deepest))
                        * frontier.distance();
                    totals.open_error += if deepest.is_finite() {
                        4.0 * bound
                    } else {
                        f64::INFINITY
                    };
                    totals.is_doubtful = true;
                }
            }
        }
        totals
    }
}

#[derive(Default)]
pub(super) struct Totals {
    pub(super) value: Complex64,
    /// The errors that rounding and that measured noise leave.
    pub(super) floor: f64,
    pub(super) noise: f64,
    /// Of the pieces that can be refined, and the largest of them.
    pub(super) error: f64,
    pub(super) worst: f64,
    pub(super) worst_rough: f64,
    pub(super) stuck_error: f64,
    /// Of what is not yet known at all, tails apart.
    pub(super) open_error: f64,
    pub(super) is_doubtful: bool,
    pub(super) has_open_tail: bool,
    pub(super) mass: f64,
    pub(super) largest_mass: f64,
    /// The mass of the resolved panels, and the width of all.
    resolved_mass: f64,
    width: f64,
}

impl Totals {
    #[inline]
    fn add(&mut self, share: &Share, noise: f64, is_stuck: bool) {
        self.value += share.value;
        self.floor += share.floor;
        self.noise += noise;
        self.mass += share.mass;
        self.largest_mass = larger(self.largest_mass, share.mass);
        if is_stuck {
            self.stuck_error += share.error;
        } else if share.error.is_infinite() {
            (self.open_error, self.is_doubtful) = (f64::INFINITY, true);
        } else {
            self.error += share.error;
            self.worst = larger(self.worst, share.error);
        }
    }

    /// The integrand's typical magnitude.
    pub(super) fn ambient(&self) -> f64 {
        if self.width > 0.0 {
            self.resolved_mass / self.width
        } else {
            0.0
        }
    }

    /// All of the error, while no tail is open.
    pub(super) fn whole_error(&self) -> f64 {
        self.error + self.stuck_error + self.open_error + self.floor + self.noise
    }
}
