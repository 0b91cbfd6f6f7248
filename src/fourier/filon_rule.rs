//! Filon's rule on a panel, at one frequency: the amplitude's polynomial is integrated exactly.

use crate::adaptive::{EndModel, Functions, Oscillator, Panel, Share, Verdict, damping, resolve};
use crate::numerics::polynomials::filon::{Frequencies, Placement};
use crate::numerics::polynomials::legendre::{NODES, Parts, Row};
use crate::numerics::simd::trig::cis_product;
use crate::numerics::simd::{Lanes, dispatch};
use crate::numerics::wave::Wave;
use crate::{Complex64, Kernel, Options, Result};
use pulp::{Simd, WithSimd};

pub(super) struct FilonRule {
    wave: Wave,
    /// The amplitude is itself a model, so there is no gain in modelling it.
    is_modelled: bool,
}

/// The integrals of the real and the imaginary part of a series, each times exp(iωx).
struct Transform<'a> {
    placement: Placement,
    series: &'a Parts,
    omega: f64,
    /// If set, the range goes on to infinity in this direction.
    beyond: Option<f64>,
}

impl WithSimd for Transform<'_> {
    type Output = [Complex64; 2];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let at = Frequencies::new(Lanes::splat(simd, self.omega));
        let [re, im] = self
            .placement
            .of_parts(self.series, NODES, self.beyond, &at);
        [
            Complex64::new(re.re.as_slice()[0], re.im.as_slice()[0]),
            Complex64::new(im.re.as_slice()[0], im.im.as_slice()[0]),
        ]
    }
}

impl FilonRule {
    pub(super) fn new(wave: Wave) -> Self {
        Self {
            wave,
            is_modelled: false,
        }
    }

    fn share(&self, panel: &Panel, beyond: Option<f64>) -> Share {
        let (span, fit, omega) = (panel.span, panel.amplitude, self.wave.omega);
        let placement = Placement::new(span.edges[0].x, span.edges[1].x);
        let value = self.wave.kernel.of_parts(dispatch(Transform {
            placement,
            series: &fit.series,
            omega,
            beyond,
        }));
        let half_width = span.half_width();
        let (error, floor) = fit.errors(half_width, omega * half_width);
        let kernel_size = self.wave.kernel.bound(omega * span.reach());
        let mass = 2.0 * half_width * fit.mean * kernel_size;
        Share {
            value,
            error: error * kernel_size,
            floor: floor * kernel_size,
            mass,
            slot: None,
        }
    }

    /// The model's integral with the end moved to 0, where doubles are dense enough to follow it.
    fn shifted_end(&self, model: &EndModel, kernel: Kernel, tolerance: f64) -> Result<Share> {
        let mut amplitude = |offset: f64| model.amplitude(offset);
        let mut rule = Self {
            wave: Wave {
                kernel,
                ..self.wave
            },
            is_modelled: true,
        };
        let options = Options::default().abs_tol(tolerance).rel_tol(0.0);
        let mut source = Functions::new(&mut amplitude, &options);
        Ok(resolve(&mut source, &mut rule, model.offsets(), &options)?.share())
    }
}

impl Oscillator for FilonRule {
    fn rate(&self) -> f64 {
        self.wave.omega.abs()
    }

    fn envelope(&self, g: f64) -> f64 {
        self.wave.bound(g)
    }

    fn value(&self, g: f64) -> Complex64 {
        self.wave.value(g)
    }

    fn multiply(&self, g: &Row, scale: &Row, values: &mut Parts) {
        self.wave.multiply(g, scale, values);
    }

    fn is_zero(&self) -> bool {
        self.wave.is_zero()
    }

    fn weigh(&mut self, panel: &Panel) -> Result<Verdict> {
        let damping = damping(self.wave.omega * panel.span.half_width());
        Ok(Verdict::of_amplitude(self.share(panel, None), damping))
    }

    fn beyond(&mut self, panel: &Panel, direction: f64) -> Option<Share> {
        Some(self.share(panel, Some(direction)))
    }

    fn modelled_end(&mut self, model: &EndModel, tolerance: f64) -> Result<Option<Share>> {
        if self.is_modelled {
            return Ok(None);
        }
        let shift = cis_product(self.wave.omega, model.origin);
        if self.wave.kernel == Kernel::Exp {
            let share = self.shifted_end(model, Kernel::Exp, tolerance)?;
            return Ok(Some(Share {
                value: share.value * shift,
                ..share
            }));
        }
        let cos = self.shifted_end(model, Kernel::Cos, tolerance / 2.0)?;
        let sin = self.shifted_end(model, Kernel::Sin, tolerance / 2.0)?;
        let value = self.wave.kernel.combine(
            cos.value * shift.re - sin.value * shift.im,
            sin.value * shift.re + cos.value * shift.im,
        );
        Ok(Some(Share {
            value,
            error: cos.error + sin.error,
            floor: cos.floor + sin.floor,
            mass: cos.mass + sin.mass,
            slot: None,
        }))
    }
}
