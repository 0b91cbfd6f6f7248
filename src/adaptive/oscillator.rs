//! What the engine may ask of a kernel.
//!
//! A kernel is a function K(g) of the phase g, which is x itself unless the source has a phase.

use super::law::EndModel;
use super::panel::fit::Fit;
use super::panel::span::Span;
use super::sampling::Channel;
use crate::numerics::polynomials::legendre::{Parts, Row};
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
    /// Where an oscillator that keeps its panels has put this one.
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

impl std::ops::Add for Share {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            error: self.error + other.error,
            floor: self.floor + other.floor,
            mass: self.mass + other.mass,
            slot: self.slot.or(other.slot),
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
    /// Where to cut, in increasing order, if the oscillator knows better than the fits.
    pub(crate) cuts: Vec<f64>,
}

impl Verdict {
    /// The verdict of an oscillator that leaves the cutting to the engine.
    pub(crate) fn of_amplitude(share: Share, damping: f64) -> Self {
        Self {
            share,
            damping,
            blame: Channel::Amplitude,
            cuts: Vec::new(),
        }
    }
}

pub(crate) trait Oscillator {
    /// The radians through which the kernel turns for each unit of g, far out. Never negative.
    fn rate(&self) -> f64;

    /// The angle through which the kernel turns between two phases. Under a few radians the engine
    /// takes the kernel for a smooth factor, so it is infinite across a pole or beside one.
    fn turn(&self, from: f64, to: f64) -> f64 {
        match self.rate() {
            0.0 => 0.0,
            rate => rate * (to - from).abs(),
        }
    }

    /// A bound on |K| near g that does not oscillate.
    fn envelope(&self, g: f64) -> f64;

    fn value(&self, g: f64) -> Complex64;

    /// Multiplies `values` by K(g) times `scale`.
    fn multiply(&self, g: &Row, scale: &Row, values: &mut Parts) {
        values.set(&std::array::from_fn(|j| {
            values.at(j) * self.value(g[j]) * scale[j]
        }));
    }

    /// An x at which the kernel changes its nature, as at a pole or a turning point. What a tail
    /// does before it says nothing of what it does after.
    fn landmark(&self) -> Option<f64> {
        None
    }

    /// Whether the kernel is 0 everywhere, so that the amplitude need not be sampled.
    fn is_zero(&self) -> bool {
        false
    }

    /// Whether the panels must serve every frequency. The kernel is then 1.
    fn is_broadband(&self) -> bool {
        false
    }

    /// The integral over a panel, with the polynomials in place of the functions.
    fn weigh(&mut self, panel: &Panel) -> Result<Verdict>;

    /// The integral over the panel and on past it, upward (`direction` 1) or downward (-1), given
    /// that the integrand goes on smoothly and dies away. `None` if the panel turns too slowly.
    fn beyond(&mut self, _panel: &Panel, _direction: f64) -> Option<Share> {
        None
    }

    /// The integral over a singular end with the model in place of the amplitude, to within
    /// `tolerance`. `None` if the oscillator cannot use a model.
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

/// The kernel 1.
pub(super) struct Unit;

impl Oscillator for Unit {
    fn rate(&self) -> f64 {
        0.0
    }

    fn envelope(&self, _: f64) -> f64 {
        1.0
    }

    fn value(&self, _: f64) -> Complex64 {
        Complex64::ONE
    }

    fn weigh(&mut self, panel: &Panel) -> Result<Verdict> {
        let share = panel.plain_share();
        Ok(Verdict::of_amplitude(share, 1.0))
    }
}

impl Panel<'_> {
    /// The integral of the amplitude alone.
    pub(crate) fn plain_share(&self) -> Share {
        Share::of_fit(self.amplitude, self.span.half_width())
    }
}

impl Share {
    /// The integral of a fit over an interval of this half-width.
    pub(super) fn of_fit(fit: &Fit, half_width: f64) -> Self {
        let (error, floor) = fit.errors(half_width, 0.0);
        Self {
            value: fit.series.at(0) * (2.0 * half_width),
            error,
            floor,
            mass: fit.mean * (2.0 * half_width),
            slot: None,
        }
    }
}
