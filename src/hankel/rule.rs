//! B(ωx) as an [`Oscillator`]: on a panel, the amplitude's polynomial is integrated exactly.

use crate::adaptive::{
    DAMPED_FROM, EndModel, Functions, Oscillator, Panel, Quality, Share, Verdict, resolve,
};
use crate::common::error::fail;
use crate::numerics::polynomials::bessel::{Ends, PanelIntegral, integral, integral_beyond};
use crate::numerics::polynomials::legendre::{NODES, Parts, Row};
use crate::numerics::special::bessel::BesselFunction;
use crate::{Complex64, Options, Result};
use twofloat::TwoFloat;

/// The rule's own error may be this share of the fit's.
const SLACK: f64 = 0.125;

#[derive(Clone, Copy)]
pub(super) struct BesselRule<'a> {
    bessel: &'a BesselFunction,
    omega: f64,
    /// Set if the amplitude is the model of an end: the point from which its abscissae are measured.
    model_origin: Option<f64>,
}

impl<'a> BesselRule<'a> {
    pub(super) fn new(bessel: &'a BesselFunction, omega: f64) -> Self {
        Self {
            bessel,
            omega,
            model_origin: None,
        }
    }

    fn origin(&self) -> f64 {
        self.model_origin.unwrap_or(0.0)
    }

    fn ends(&self, panel: &Panel) -> Ends {
        let end = |side: usize| TwoFloat::new_add(self.origin(), panel.span.edges[side].x);
        Ends(end(0), end(1))
    }

    /// The share of a panel, and the factor by which oscillation shrinks a smooth error on it.
    fn share(&self, panel: &Panel, found: PanelIntegral) -> (Share, f64) {
        let (fit, half_width) = (panel.amplitude, panel.span.half_width());
        let damping = match found.weight > 0.0 {
            true => found.damped_weight / found.weight,
            false => 1.0,
        };
        // B does not oscillate before its turning point.
        let theta = match self.omega * self.ends(panel).high() > self.bessel.nu {
            true => (self.omega * half_width).min(DAMPED_FROM / damping),
            false => 0.0,
        };
        let (error, floor) = fit.errors(half_width, theta);
        // The error of a rough fit may all lie where B is largest.
        let size = match fit.quality {
            Quality::Rough => found.largest,
            _ => found.weight / self.ends(panel).width(),
        };
        // Aliasing follows the fit's last terms, so it is a floor when they are.
        let removable = if error > 0.0 { found.aliasing } else { 0.0 };
        let share = Share {
            value: found.value,
            error: error * size + removable,
            floor: floor * size + found.rounding + (found.aliasing - removable),
            mass: found.mass,
            slot: None,
        };
        (share, damping)
    }
}

impl Oscillator for BesselRule<'_> {
    fn rate(&self) -> f64 {
        self.omega
    }

    fn envelope(&self, g: f64) -> f64 {
        self.bessel.envelope(self.omega * (self.origin() + g))
    }

    fn value(&self, g: f64) -> Complex64 {
        let x = TwoFloat::new_add(self.origin(), g);
        self.bessel.at(self.omega, x).into()
    }

    fn multiply(&self, g: &Row, scale: &Row, values: &mut Parts) {
        let kernel = self.bessel.row(self.omega, self.origin(), g);
        for j in 0..NODES {
            values.re[j] *= kernel[j] * scale[j];
            values.im[j] *= kernel[j] * scale[j];
        }
    }

    fn landmark(&self) -> Option<f64> {
        // Up to this order B starts no more steeply than a sine, and needs no special care.
        const GENTLE_ORDER: f64 = 1.0;
        let turning_point = self.bessel.nu / self.omega;
        let has_one = self.bessel.nu > GENTLE_ORDER && turning_point.is_finite();
        has_one.then(|| turning_point - self.origin())
    }

    fn is_zero(&self) -> bool {
        self.omega == 0.0 && self.bessel.series.power != 0.0
    }

    fn weigh(&mut self, panel: &Panel) -> Result<Verdict> {
        let (fit, ends) = (panel.amplitude, self.ends(panel));
        let found = integral(
            self.bessel,
            self.omega,
            &fit.series,
            ends,
            SLACK * fit.deviation,
        );
        if !found.largest.is_finite() {
            fail!(
                TooLarge,
                "omega = {:?} times x = {:?} underflows, where J of a negative order is infinite",
                self.omega,
                ends.low()
            );
        }
        let (share, damping) = self.share(panel, found);
        Ok(Verdict::of_amplitude(share, damping))
    }

    fn beyond(&mut self, panel: &Panel, _upward: f64) -> Option<Share> {
        let found = integral_beyond(
            self.bessel,
            self.omega,
            &panel.amplitude.series,
            self.ends(panel),
        )?;
        Some(self.share(panel, found).0)
    }

    fn modelled_end(&mut self, model: &EndModel, tolerance: f64) -> Result<Option<Share>> {
        if self.model_origin.is_some() {
            return Ok(None);
        }
        let mut amplitude = |offset: f64| model.amplitude(offset);
        let mut rule = Self {
            model_origin: Some(model.origin),
            ..*self
        };
        let options = Options::default().abs_tol(tolerance).rel_tol(0.0);
        let mut source = Functions::new(&mut amplitude, &options);
        Ok(Some(
            resolve(&mut source, &mut rule, model.offsets(), &options)?.share(),
        ))
    }
}
