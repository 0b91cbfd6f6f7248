//! What the engine hands back: the sum, its error, the pieces, and why it fell short if it did.

use crate::adaptive::driver::{Engine, Piece, Work};
use crate::adaptive::oscillator::Share;
use crate::common::error::fail;
use crate::{Complex64, Integral, Outcome, Result};
use twofloat::TwoFloat;

/// One piece of a resolved range.
pub(crate) struct Leaf {
    pub(crate) share: Share,
    /// A panel's edges; or where the panels stop, and the singular point or infinity past them.
    pub(crate) range: [f64; 2],
    /// A tail that has an integral at every frequency but 0.
    pub(crate) is_divergent: bool,
}

pub(crate) struct Resolution {
    pieces: Vec<Piece>,
    pub(crate) integral: Integral,
    /// The part of the error that is due to rounding.
    pub(crate) floor: f64,
    /// What the relative tolerance referred to.
    pub(crate) size: f64,
    /// The part of the floor that belongs to no leaf.
    pub(crate) extra_floor: f64,
    pub(crate) shortfall: Option<String>,
}

impl Resolution {
    pub(crate) fn leaves(&self) -> impl Iterator<Item = Leaf> {
        self.pieces.iter().map(|piece| {
            let (range, is_divergent) = match &piece.work {
                Work::Panel { span, .. } => (span.edges.map(|edge| edge.x), false),
                Work::Frontier(frontier) => (
                    [frontier.edge.x, frontier.goal()],
                    frontier.diverges_at_zero,
                ),
            };
            Leaf {
                share: piece.share,
                range,
                is_divergent,
            }
        })
    }

    /// The whole, as a part of a larger integral.
    pub(crate) fn share(&self) -> Share {
        let Integral { value, error, .. } = self.integral;
        Share {
            value,
            error: error - self.floor,
            floor: self.floor,
            mass: value.norm(),
            slot: None,
        }
    }

    pub(crate) fn into_outcome(self) -> Outcome<Integral> {
        Outcome::new(self.integral, self.shortfall)
    }
}

impl Engine<'_, '_> {
    fn explain(&self, obstacle: &str, error: f64, size: f64) -> String {
        let worst = self
            .pieces
            .iter()
            .max_by(|a, b| a.share.error.total_cmp(&b.share.error));
        let advice = match worst.map(Piece::place) {
            Some(x) if x.is_infinite() => format!(
                "; the tail toward x = {x:?} may diverge, decay too slowly, be noisy, \
                 or oscillate by itself (if so, move that factor into the kernel)"
            ),
            Some(x) => format!(
                "; it is worst near x = {x:?}: look there for noise or a singularity, \
                 and try options.breaks or a looser tolerance"
            ),
            None => String::new(),
        };
        let tolerance = self.options.tolerance(size);
        let bound = match error.is_finite() {
            true => format!("an error of {error:.1e} against a tolerance of {tolerance:.1e}"),
            false => "no bound on the error".into(),
        };
        format!("{obstacle}, with {bound}{advice}")
    }

    /// The partial sums of a tail that oscillates scatter about their limit, unless they still grow.
    fn settled_partial_sum(&self) -> Option<(Complex64, f64)> {
        let [first, second, third, last] = self.partial_sums;
        let (earlier, (value, error)) = ([first?.0, second?.0, third?.0], last?);
        let scatter = earlier
            .map(|sum| (sum - value).norm())
            .into_iter()
            .fold(0.0, f64::max);
        let scatter_before = (earlier[0] - earlier[2])
            .norm()
            .max((earlier[1] - earlier[2]).norm());
        (scatter < 4.0 * scatter_before).then_some((value, error + 4.0 * scatter))
    }

    pub(crate) fn finish(self, obstacle: Option<String>, is_covered: bool) -> Result<Resolution> {
        let totals = self.totals();
        let sum = |part: fn(&Share) -> f64| {
            self.pieces
                .iter()
                .fold(TwoFloat::from(0.0), |sum, piece| sum + part(&piece.share))
                .hi()
        };
        let mut value = Complex64::new(sum(|share| share.value.re), sum(|share| share.value.im));
        let mut error = totals.error + totals.stuck_error + totals.open_error + totals.floor;
        if totals.has_open_tail || !is_covered {
            (value, error) = self
                .settled_partial_sum()
                .filter(|_| is_covered)
                .unwrap_or((value, f64::INFINITY));
        }
        if !value.is_finite() || error.is_nan() || (obstacle.is_none() && error.is_infinite()) {
            fail!(NotFinite, "the integral overflows");
        }
        let size = self.rule.size(value, totals.largest_mass);
        let shortfall = obstacle.map(|obstacle| self.explain(&obstacle, error, size));
        Ok(Resolution {
            integral: Integral {
                value,
                error,
                evals: self.integrand.evals(),
            },
            floor: totals.floor,
            size,
            extra_floor: self.extra_floor,
            shortfall,
            pieces: self.pieces,
        })
    }
}
