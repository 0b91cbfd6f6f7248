//! Where the pieces stop: what lies beyond them, and whether f jumps at a pole.

use super::tree::Tree;
use crate::Complex64;
use crate::numerics::polynomials::gauss_legendre::legendre_polynomials;
use crate::numerics::polynomials::legendre::magnitude;
use crate::spectrum::pieces::{Piece, Pieces, Remainder, Whole};
use twofloat::TwoFloat;

/// A polynomial's error at its edge may be this many times its mean error.
const AT_AN_EDGE: f64 = 30.0;
/// A jump under this share of f's typical size is rounding.
const ROUNDING: f64 = 1e-13;
/// Where the pieces stop just short of the pole, f under this share of that size is on its way to 0.
const VANISHING: f64 = 1e-3;
/// The integral of dx / x over all that doubles can tell apart, about a pole.
const LONGEST_LOG: f64 = 40.0;

const NAN: Complex64 = Complex64::new(f64::NAN, f64::NAN);

fn value_at(piece: &Piece, t: f64) -> Complex64 {
    let terms = piece.terms[..piece.length]
        .iter()
        .zip(legendre_polynomials(t));
    terms.map(|(term, polynomial)| term * polynomial).sum()
}

/// The part of the range from the last piece to infinity.
struct Tail {
    from: f64,
    /// The last piece's half-width, and the size of f where it ends.
    half_width: f64,
    size: f64,
    /// The integral of f / x over it, and the error of that.
    value: Complex64,
    error: f64,
    /// The error in the integral of f alone, if f has died.
    unseen: f64,
}

impl Tail {
    fn new(rest: &Remainder, last: &Piece) -> Self {
        let (direction, half_width) = (rest.to.signum(), last.placement.half_width.hi());
        let places = [-direction, 0.0, direction];
        let x = places.map(|t| last.placement.centre.hi() + t * half_width);
        let f = places.map(|t| value_at(last, t));
        let mut tail = Self {
            from: rest.from,
            half_width,
            size: magnitude(f[2]),
            value: Complex64::ZERO,
            error: 0.0,
            unseen: 0.0,
        };
        if rest.mass == Complex64::ZERO {
            tail.unseen = rest.error;
            return tail;
        }
        // Each part goes on as a power of x, which the two halves of the last piece each measure.
        let doubt = last.error / half_width + f64::EPSILON * tail.size;
        let [re, im] = [f.map(|f| f.re), f.map(|f| f.im)].map(|f| {
            let [inner, outer] = [0, 1].map(|j| (f[j] / f[j + 1]).ln() / (x[j + 1] / x[j]).ln());
            if inner > 0.0 && outer > 0.0 {
                // A power that drifts does so over the 1 / power e-folds that hold the tail.
                let drift = (inner - outer).abs() / (x[2] / x[1]).ln() * (4.0 / outer).max(1.0);
                tail.error += (doubt + f[2].abs() * drift / outer) / outer;
                direction * f[2] / outer
            } else if rest.mass.is_finite() || f[2].abs() <= AT_AN_EDGE * doubt {
                tail.error += f[2].abs() + doubt;
                0.0
            } else {
                f64::NAN
            }
        });
        Self {
            value: Complex64::new(re, im),
            ..tail
        }
    }

    fn at(&self, pole: f64) -> (Complex64, f64) {
        let ahead = (self.from - pole) * self.from.signum();
        let unseen = self.unseen / ahead.max(self.half_width);
        match (pole / self.from).abs() {
            ratio if ratio < 0.5 => (
                self.value,
                self.error + unseen + 2.0 * ratio * magnitude(self.value),
            ),
            _ if self.value.is_nan() => (NAN, 0.0),
            _ if self.unseen > 0.0 || self.size == 0.0 => {
                let log = (self.half_width / (self.from - pole).abs()).min(LONGEST_LOG);
                (Complex64::ZERO, unseen + self.size * log)
            }
            _ => (
                Complex64::ZERO,
                self.error + LONGEST_LOG * (self.size + magnitude(self.value)),
            ),
        }
    }
}

pub(super) struct Ends<'a> {
    tree: &'a Tree,
    pieces: &'a dyn Pieces,
    whole: &'a Whole,
    tails: Vec<Tail>,
    gaps: Vec<Remainder>,
}

/// How the pieces meet at a pole.
pub(super) enum Meeting {
    /// The length that stands for the pole's distance from an edge, and an error that goes with it.
    Continuous {
        stand_in: f64,
        error: f64,
    },
    Jump,
}

impl<'a> Ends<'a> {
    pub(super) fn new(tree: &'a Tree, pieces: &'a dyn Pieces, whole: &'a Whole) -> Self {
        let is_tail = |rest: &Remainder| rest.to.is_infinite() && pieces.count() > 0;
        let (tails, gaps): (Vec<_>, _) = whole.remainders.iter().copied().partition(is_tail);
        let last =
            |rest: &Remainder| pieces.piece(if rest.to > 0.0 { pieces.count() - 1 } else { 0 });
        let tails = tails
            .iter()
            .map(|rest| Tail::new(rest, &last(rest)))
            .collect();
        Self {
            tree,
            pieces,
            whole,
            tails,
            gaps,
        }
    }

    /// `next` is the first piece that does not end below the pole.
    pub(super) fn meeting(&self, pole: f64, next: usize) -> Meeting {
        let (edges, range) = (&self.tree.edges, self.whole.range);
        let is_end = range.contains(&pole);
        // A jump that was searched for is placed to an ulp or two.
        let slack = if self.whole.tolerance.is_some() {
            2.0 * f64::EPSILON * pole.abs()
        } else {
            0.0
        };
        let past = |edge: TwoFloat| (pole - edge.hi()) - edge.lo();
        let mut above = next;
        let smooth = Meeting::Continuous {
            stand_in: 1.0,
            error: 0.0,
        };
        match edges.get(next).map(|edges| edges.map(past)) {
            Some([_, past_upper]) if past_upper >= -slack && pole != range[0] => above += 1,
            Some([past_lower, _]) if past_lower > slack => return smooth,
            _ => {}
        }
        let sides = [above.checked_sub(1), (above < edges.len()).then_some(above)];
        let is_on_edge =
            (0..2).any(|side| sides[side].is_some_and(|j| past(edges[j][1 - side]) == 0.0));
        if sides.contains(&None) && !is_end && !is_on_edge {
            return smooth;
        }
        let (mut jump, mut allowed, mut stand_in) =
            (Complex64::ZERO, ROUNDING * self.tree.typical, 0.0);
        let at_an_edge = if self.whole.tolerance.is_some() {
            AT_AN_EDGE
        } else {
            1.0
        };
        for (index, t) in sides.into_iter().zip([1.0, -1.0]) {
            if let Some(piece) = index.map(|index| self.pieces.piece(index)) {
                let width = 2.0 * piece.placement.half_width.hi();
                let value = value_at(&piece, t);
                jump += value * t;
                allowed +=
                    (at_an_edge * piece.error + piece.noise) / width + ROUNDING * magnitude(value);
                stand_in = width.max(stand_in);
            }
        }
        let is_short = !is_on_edge && (is_end || above == next);
        match magnitude(jump) {
            jump if jump <= allowed || (sides.contains(&None) && !is_end) => Meeting::Continuous {
                stand_in,
                error: jump,
            },
            jump if is_short && jump <= VANISHING * self.tree.typical => Meeting::Continuous {
                stand_in,
                error: LONGEST_LOG * jump,
            },
            _ => Meeting::Jump,
        }
    }

    /// What the stretches with no piece add at a pole, and its error.
    pub(super) fn beyond(&self, pole: f64, stand_in: f64) -> (Complex64, f64) {
        let gap = |rest: &Remainder| {
            let (low, high) = (rest.from.min(rest.to), rest.from.max(rest.to));
            let (extent, distance) = (high - low, (low - pole).max(pole - high));
            if distance > extent {
                let error = rest.error + magnitude(rest.mass) * (extent / distance);
                return (rest.mass / (low.midpoint(high) - pole), error / distance);
            } else if !(extent > 0.0 && extent.is_finite()) {
                return (rest.mass * 0.0, 0.0);
            }
            // So close, it counts as a piece on which f is constant.
            let log = |edge: f64| {
                if edge == pole {
                    stand_in
                } else {
                    (edge - pole).abs()
                }
                .ln()
            };
            let log = if self.whole.range.contains(&pole) {
                0.0
            } else {
                log(high) - log(low)
            };
            let doubt = rest.error
                + if self.whole.range.contains(&pole) {
                    magnitude(rest.mass)
                } else {
                    0.0
                };
            (rest.mass / extent * log, (4.0 + log.abs()) * doubt / extent)
        };
        let terms = self
            .tails
            .iter()
            .map(|tail| tail.at(pole))
            .chain(self.gaps.iter().map(gap));
        terms.fold((Complex64::ZERO, 0.0), |sum, term| {
            (sum.0 + term.0, sum.1 + term.1)
        })
    }
}
