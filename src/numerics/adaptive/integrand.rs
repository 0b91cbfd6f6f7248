//! The integrand f(x) K(ω g(x)), sampled within a budget.

use crate::common::error::{Error, Result, fail};
use crate::common::function::Sampler;
use crate::numerics::legendre::{NODES, Parts, Row, magnitude};
use crate::numerics::simd::{Lanes, dispatch};
use crate::numerics::trig::{Turns, VECTOR_PHASE_LIMIT, cis_product};
use crate::{Complex64, Kernel};
use pulp::{Simd, WithSimd};

/// The amplitude and the phase at one abscissa. A value that is not finite counts as unknown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) f: Complex64,
    pub(crate) g: f64,
}

/// One of the two functions of an integrand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channel {
    Amplitude,
    Phase,
}

impl Point {
    pub(super) const UNKNOWN: Self = Self {
        x: f64::NAN,
        f: Complex64::new(f64::NAN, 0.0),
        g: f64::NAN,
    };

    pub(super) fn is_finite(&self) -> bool {
        self.f.is_finite() && self.g.is_finite()
    }

    pub(super) fn value(&self, channel: Channel) -> Complex64 {
        match channel {
            Channel::Amplitude => self.f,
            Channel::Phase => self.g.into(),
        }
    }

    /// The error for a point that is not finite.
    pub(super) fn refusal(&self) -> Error {
        let name = if self.f.is_finite() { "g" } else { "f" };
        Error::NotFinite(format!("{name}({:?}) is NaN or infinite", self.x))
    }
}

/// The amplitude and the phase at a panel's worth of abscissae.
pub(super) struct Samples {
    pub(super) x: Row,
    pub(super) f: Parts,
    pub(super) g: Row,
}

impl Samples {
    pub(super) fn point(&self, j: usize) -> Point {
        Point {
            x: self.x[j],
            f: self.f.at(j),
            g: self.g[j],
        }
    }
}

pub(crate) struct Integrand<'a> {
    amplitude: Sampler<'a>,
    /// `None` stands for g(x) = x.
    phase: Option<Sampler<'a>>,
    pub(super) omega: f64,
    pub(super) kernel: Kernel,
    pub(super) max_evals: usize,
}

impl<'a> Integrand<'a> {
    pub(crate) fn new(
        amplitude: Sampler<'a>,
        phase: Option<Sampler<'a>>,
        omega: f64,
        kernel: Kernel,
    ) -> Self {
        Self {
            amplitude,
            phase,
            omega,
            kernel,
            max_evals: usize::MAX,
        }
    }

    pub(super) fn evals(&self) -> usize {
        self.amplitude.evals()
    }

    pub(super) fn has_phase(&self) -> bool {
        self.phase.is_some()
    }

    /// Fails with [`Error::NotConverged`], which the engine catches, once the budget is spent.
    #[inline]
    fn sample<const N: usize>(&mut self, x: &[f64; N]) -> Result<([Complex64; N], [f64; N])> {
        if N > self.max_evals - self.evals() {
            fail!(
                NotConverged,
                "options.max_evals = {} was reached",
                self.max_evals
            );
        }
        let mut f = [Complex64::ZERO; N];
        self.amplitude.sample_unchecked(x, &mut f)?;
        let Some(phase) = &mut self.phase else {
            return Ok((f, *x));
        };
        let mut g = [Complex64::ZERO; N];
        phase.sample_unchecked(x, &mut g)?;
        if g.iter().fold(false, |any, g| any | (g.im != 0.0)) {
            phase.require_real(x, &g)?;
        }
        Ok((f, g.map(|g| if g.im == 0.0 { g.re } else { f64::NAN })))
    }

    #[inline]
    pub(super) fn samples(&mut self, x: Row) -> Result<Samples> {
        let (f, g) = self.sample(&x)?;
        Ok(Samples {
            x,
            f: Parts::from_fn(|j| f[j]),
            g,
        })
    }

    pub(super) fn points<const N: usize>(&mut self, x: [f64; N]) -> Result<[Point; N]> {
        let (f, g) = self.sample(&x)?;
        Ok(std::array::from_fn(|j| Point {
            x: x[j],
            f: f[j],
            g: g[j],
        }))
    }

    pub(super) fn point(&mut self, x: f64) -> Result<Point> {
        Ok(self.points([x])?[0])
    }

    /// The angle through which the kernel turns between two points.
    pub(super) fn turn(&self, from: &Point, to: &Point) -> f64 {
        if self.omega == 0.0 {
            0.0
        } else {
            (self.omega * (to.g - from.g)).abs()
        }
    }

    /// A bound on |f K(ω g)| that does not oscillate with the kernel.
    pub(super) fn envelope(&self, point: &Point) -> f64 {
        magnitude(point.f) * self.kernel.bound(self.omega * point.g)
    }

    /// f K(ω g).
    pub(super) fn whole(&self, point: &Point) -> Complex64 {
        let turn = cis_product(self.omega, point.g);
        point.f * self.kernel.combine(turn.re, turn.im)
    }

    /// f K(ω g) times `scale`, at every node.
    pub(super) fn whole_row(&self, samples: &Samples, scale: &Row) -> Parts {
        if !samples.g.iter().fold(true, |all, g| {
            all & ((self.omega * g).abs() <= VECTOR_PHASE_LIMIT)
        }) {
            return Parts::from_fn(|j| self.whole(&samples.point(j)) * scale[j]);
        }
        dispatch(WholeRow {
            omega: self.omega,
            kernel: self.kernel,
            samples,
            scale,
        })
    }
}

struct WholeRow<'a> {
    omega: f64,
    kernel: Kernel,
    samples: &'a Samples,
    scale: &'a Row,
}

impl WithSimd for WholeRow<'_> {
    type Output = Parts;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Parts {
        let Self {
            omega,
            kernel,
            samples,
            scale,
        } = self;
        let turns = Turns::new(Lanes::splat(simd, omega));
        let mut whole = Parts::real([0.0; NODES]);
        whole.is_complex = samples.f.is_complex || (kernel == Kernel::Exp && omega != 0.0);
        for j in (0..NODES).step_by(Lanes::<S>::COUNT) {
            let (sin, cos) = turns.sin_cos(Lanes::load(simd, &samples.g[j..]));
            let scale = Lanes::load(simd, &scale[j..]);
            let re = Lanes::load(simd, &samples.f.re[j..]) * scale;
            let im = Lanes::load(simd, &samples.f.im[j..]) * scale;
            let (re, im) = match kernel {
                Kernel::Exp => (re.mul_add(cos, -(im * sin)), re.mul_add(sin, im * cos)),
                Kernel::Cos => (re * cos, im * cos),
                Kernel::Sin => (re * sin, im * sin),
            };
            re.store(&mut whole.re[j..]);
            im.store(&mut whole.im[j..]);
        }
        whole
    }
}
