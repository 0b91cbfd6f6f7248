//! What a family supplies to the engine: the integral over one resolved panel.

use crate::adaptive::integrand::Channel;
use crate::adaptive::law::EndModel;
use crate::adaptive::panel::fit::Fit;
use crate::adaptive::panel::span::Span;
use crate::{Complex64, Result};

/// Polynomials for the amplitude and, unless it is x, the phase, on one span.
pub(crate) struct Panel<'a> {
    pub(crate) span: &'a Span,
    pub(crate) amplitude: &'a Fit,
    pub(crate) phase: Option<&'a Fit>,
}

/// One stretch's contribution to the integral.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Share {
    pub(crate) value: Complex64,
    /// The error that refinement can remove.
    pub(crate) error: f64,
    /// The error that rounding leaves.
    pub(crate) floor: f64,
    /// The integral of the amplitude's magnitude.
    pub(crate) mass: f64,
    /// Where a rule that keeps its panels has put this one.
    pub(crate) slot: Option<usize>,
}

impl Share {
    /// A stretch that is left out.
    pub(crate) fn dropped(error: f64, floor: f64) -> Self {
        Self {
            value: Complex64::ZERO,
            error,
            floor,
            mass: 0.0,
            slot: None,
        }
    }
}

/// A panel's share, and what would improve it.
pub(crate) struct Verdict {
    pub(crate) share: Share,
    /// The factor by which oscillation shrinks a smooth error here.
    pub(crate) damping: f64,
    /// The function whose fit causes most of the error.
    pub(crate) blame: Channel,
    /// Where to cut, in increasing order, if the rule knows better than the fits.
    pub(crate) cuts: Vec<f64>,
}

pub(crate) trait Rule {
    /// Whether the panels must serve every frequency. The integrand's own is then 0.
    fn is_broadband(&self) -> bool {
        false
    }

    fn weigh(&mut self, panel: &Panel) -> Result<Verdict>;

    /// The integral over the panel and on past it, upward (`direction` 1) or downward (-1), given
    /// that the integrand goes on smoothly and dies away. `None` if the panel turns too slowly.
    fn beyond(&mut self, _panel: &Panel, _direction: f64) -> Option<Share> {
        None
    }

    /// The integral over a singular end with the model in place of the amplitude, to within
    /// `tolerance`. `None` if the rule cannot use a model.
    fn modelled_end(&mut self, _model: &EndModel, _tolerance: f64) -> Result<Option<Share>> {
        Ok(None)
    }

    /// What a relative tolerance refers to, given the sum of the shares and the largest mass.
    fn size(&self, value: Complex64, _largest_mass: f64) -> f64 {
        // `hypot` is slow, and is needed only where the squares overflow or underflow.
        let square = value.norm_sqr();
        if square.is_normal() {
            square.sqrt()
        } else {
            value.norm()
        }
    }
}
