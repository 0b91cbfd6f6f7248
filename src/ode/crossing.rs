//! Which solver crosses a panel on which the coefficients are resolved, and how long the next may be.

use super::basis::Basis;
use super::collocation::Shifted;
use super::panel::{Allowance, Panel, Q};
use super::phase_function::{self, DRIFT_ROUNDING};
use super::riccati::{Modes, Roots};
use super::scalar::Scalar;

/// The next panel is sized to need this degree, which leaves a margin against rejection.
const AIMED_DEGREE: f64 = 26.0;
const MAX_STRETCH: f64 = 4.0;

/// A panel is worth cutting if its drift rounds by more than this many targets. Such errors add in
/// squares, and a run aims 100 times under the tolerance, so hundreds of them do no harm.
const COSTLY_DRIFT: f64 = 4.0;

/// Where the coefficients vary by less than this share, their own noise matters more than the drift's.
const SMALL_VARIATION: f64 = 0.25;

/// A mode that has lost this many e-foldings on the other is under its rounding.
const DEAD: f64 = 40.0;

/// Collocation's panels are too short for two modes that part by growth alone. A panel this many
/// times longer is tried, after 1, 2, 4, ... of them.
const LEAP: f64 = 6.0;

/// Collocation's early values carry rounding that grows as the square of the damping over the panel.
/// So a panel has at most this many e-foldings, unless the run has built up to it.
const MAX_SHIFT: f64 = 16.0;

/// A collocation panel that fails within this factor of the last one's width has only just failed.
/// The next panels stay `BACK_OFF` of it, and creep back, unless their degree allows such a stretch.
const MARGINAL: f64 = 1.15;
const BACK_OFF: f64 = 0.94;
const CREEP: f64 = 1.002;

pub(super) enum Propagator<T> {
    Basis(Basis<T>),
    Modes(Box<Modes>),
}

/// What the choice remembers from panel to panel.
#[derive(Default)]
pub(super) struct Chooser {
    /// Whether the weaker mode has died out on the last panel, and no break has renewed it.
    pub(super) is_settled: bool,
    /// The width of the last collocation panel, and one that has only just failed.
    last_width: f64,
    ceiling: Option<f64>,
    /// The panels in a row that growth has kept short.
    short_panels: usize,
    /// Whether a tighter target would lessen the rounding of a drift.
    pub(super) has_drifted: bool,
}

impl Chooser {
    /// The solutions across the panel, if a solver finds them, and the width to try next.
    pub(super) fn cross<T: Scalar>(
        &mut self,
        panel: &Panel<T>,
        allowance: &Allowance,
        target: f64,
    ) -> (Option<Propagator<T>>, f64) {
        let width = panel.span.width();
        let stretch = |degree: usize| {
            let needed = panel.fits().map(|(which, fit)| {
                let level = allowance.coefficients[which]
                    .max(fit.rounding())
                    .max(fit.tail);
                fit.series.degree_above(level)
            });
            (AIMED_DEGREE / needed.fold(degree, usize::max) as f64).min(MAX_STRETCH)
        };

        // The rate at which the solutions part, and the y′/y of the fastest that matters.
        let roots = (!phase_function::suits(panel)).then(|| Roots::at_centre(panel));
        let decay = roots.as_ref().map_or(0.0, |roots| roots.gap.re * width);
        let (gap, slope) = match &roots {
            None => (2.0 * panel.q.size.sqrt(), 0.0),
            Some(roots) if decay > DEAD => (roots.gap.size(), roots.x[0].size()),
            Some(roots) => (roots.gap.size(), roots.x[0].size().max(roots.x[1].size())),
        };
        let spread = panel.weigh(slope, |fit| fit.spread);
        let drift = 2.0 * DRIFT_ROUNDING * spread * width / gap;
        let variation = spread / panel.weigh(slope, |fit| fit.size);
        // How much longer the panel could be. The drift's rounding grows as its square.
        let room = (COSTLY_DRIFT * target / drift)
            .sqrt()
            .max(SMALL_VARIATION / variation);
        let mut retry = f64::INFINITY;
        if !(room < 1.0) {
            let found = match &roots {
                None => phase_function::basis(panel, allowance.coefficients[Q])
                    .map(|basis| (basis.degree, Propagator::Basis(basis))),
                Some(roots) => Modes::new(panel, roots, allowance)
                    .map(|modes| (modes.degree, Propagator::Modes(modes))),
            };
            // A fast transient gets a short panel, since on a long one its exponent would round.
            let varies = panel.fits().any(|(_, fit)| fit.spread > 0.0);
            let rounds = varies && f64::EPSILON * gap * width > target;
            match found {
                Some(_) if rounds && decay > 4.0 * DEAD && !self.is_settled => {
                    retry = 2.0 * DEAD * width / decay;
                }
                Some((degree, propagator)) => {
                    (self.is_settled, self.short_panels) = (decay > DEAD, 0);
                    self.has_drifted |= variation > SMALL_VARIATION && drift > f64::EPSILON;
                    let next = width * stretch(degree).min(0.9 * room);
                    return (Some(propagator), next);
                }
                None => {}
            }
        }
        if retry < width {
            return (None, retry);
        }

        let shifted = Shifted::new(panel);
        let unrounded = (MAX_SHIFT / shifted.rate()).max(2.0 * MAX_STRETCH * self.last_width);
        let longest = shifted.longest_panel().min(unrounded);
        if width <= longest
            && let Some(basis) = shifted.basis(panel, allowance)
        {
            let mut next = (width * stretch(basis.degree)).min(0.9 * shifted.longest_panel());
            (self.is_settled, self.last_width) = (false, width);
            let is_marginal = |ceiling: &f64| next < MARGINAL * ceiling;
            self.ceiling = self
                .ceiling
                .filter(is_marginal)
                .map(|ceiling| CREEP * ceiling);
            next = self.ceiling.map_or(next, |ceiling| next.min(ceiling));
            if next >= 0.8 * shifted.longest_growth() {
                self.short_panels += 1;
                if self.short_panels.is_power_of_two() {
                    next *= LEAP;
                }
            }
            return (Some(Propagator::Basis(basis)), next);
        }
        if width <= longest && (self.last_width..MARGINAL * self.last_width).contains(&width) {
            self.ceiling = Some(BACK_OFF * width);
            return (None, BACK_OFF * width);
        }
        // After a failed leap, or where only the damping is in the way, the right width is known.
        let has_leapt = width < 1.1 * LEAP * longest && self.short_panels > 0;
        let least = if has_leapt || width <= shifted.longest_panel() {
            0.0
        } else {
            0.5
        };
        (None, (0.9 * longest).clamp(least * width, 0.7 * width))
    }
}
