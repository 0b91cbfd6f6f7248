//! The kernels exp(iωg), cos ωg and sin ωg, as factors of an integrand.

use crate::numerics::polynomials::legendre::{NODES, Parts, Row};
use crate::numerics::simd::trig::{Turns, VECTOR_PHASE_LIMIT, cis_product};
use crate::numerics::simd::{Lanes, dispatch};
use crate::{Complex64, Kernel, Result};
use pulp::{Simd, WithSimd};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Wave {
    pub(crate) omega: f64,
    pub(crate) kernel: Kernel,
}

impl Wave {
    pub(crate) fn new(omega: f64, kernel: Kernel) -> Result<Self> {
        crate::common::check::finite("omega", omega)?;
        Ok(Self { omega, kernel })
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.kernel == Kernel::Sin && self.omega == 0.0
    }

    /// A bound on the kernel for phases up to |g|.
    #[inline]
    pub(crate) fn bound(&self, g: f64) -> f64 {
        self.kernel.bound(self.omega * g)
    }

    pub(crate) fn value(&self, g: f64) -> Complex64 {
        let turn = cis_product(self.omega, g);
        self.kernel.combine(turn.re, turn.im)
    }

    /// Multiplies `values` by the kernel at `phases`, and by `scale`.
    pub(crate) fn multiply(&self, phases: &Row, scale: &Row, values: &mut Parts) {
        if !phases.iter().fold(true, |all, g| {
            all & ((self.omega * g).abs() <= VECTOR_PHASE_LIMIT)
        }) {
            return values.set(&std::array::from_fn(|j| {
                values.at(j) * self.value(phases[j]) * scale[j]
            }));
        }
        let Self { omega, kernel } = *self;
        dispatch(MultiplyRow {
            omega,
            kernel,
            phases,
            scale,
            values,
        });
    }
}

struct MultiplyRow<'a> {
    omega: f64,
    kernel: Kernel,
    phases: &'a Row,
    scale: &'a Row,
    values: &'a mut Parts,
}

impl WithSimd for MultiplyRow<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            omega,
            kernel,
            phases,
            scale,
            values,
        } = self;
        let turns = Turns::new(Lanes::splat(simd, omega));
        values.is_complex |= kernel == Kernel::Exp && omega != 0.0;
        for j in (0..NODES).step_by(Lanes::<S>::COUNT) {
            let (sin, cos) = turns.sin_cos(Lanes::load(simd, &phases[j..]));
            let scale = Lanes::load(simd, &scale[j..]);
            let re = Lanes::load(simd, &values.re[j..]) * scale;
            let im = Lanes::load(simd, &values.im[j..]) * scale;
            let (re, im) = match kernel {
                Kernel::Exp => (re.mul_add(cos, -(im * sin)), re.mul_add(sin, im * cos)),
                Kernel::Cos => (re * cos, im * cos),
                Kernel::Sin => (re * sin, im * sin),
            };
            re.store(&mut values.re[j..]);
            im.store(&mut values.im[j..]);
        }
    }
}
