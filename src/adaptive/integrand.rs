//! The integrand f(x) K(ω g(x)), sampled within a budget.

use crate::adaptive::oscillator::Panel;
use crate::adaptive::panel::fit::Fit;
use crate::adaptive::panel::span::Span;
use crate::common::error::{Error, Result, fail};
use crate::common::function::Sampler;
use crate::numerics::polynomials::legendre::{NODES, Parts, Row, magnitude};
use crate::numerics::simd::trig::{Turns, VECTOR_PHASE_LIMIT, cis_product};
use crate::numerics::simd::{Lanes, dispatch};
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
    pub(crate) const UNKNOWN: Self = Self {
        x: f64::NAN,
        f: Complex64::new(f64::NAN, 0.0),
        g: f64::NAN,
    };

    pub(crate) fn is_finite(&self) -> bool {
        self.f.is_finite() && self.g.is_finite()
    }

    pub(crate) fn value(&self, channel: Channel) -> Complex64 {
        match channel {
            Channel::Amplitude => self.f,
            Channel::Phase => self.g.into(),
        }
    }

    /// The error for a point that is not finite.
    pub(crate) fn refusal(&self) -> Error {
        let name = if self.f.is_finite() { "g" } else { "f" };
        Error::NotFinite(format!("{name}({:?}) is NaN or infinite", self.x))
    }
}

/// The integrand, and its latest row of samples. Rows are large, so they are fitted where they lie.
pub(crate) struct Integrand<'a> {
    amplitude: Sampler<'a>,
    /// `None` stands for g(x) = x.
    phase: Option<Sampler<'a>>,
    pub(crate) omega: f64,
    pub(crate) kernel: Kernel,
    pub(crate) max_evals: usize,
    pub(crate) x: Row,
    pub(crate) f: Fit,
    pub(crate) g: Option<Box<Fit>>,
}

impl<'a> Integrand<'a> {
    #[inline(always)]
    pub(crate) fn new(
        amplitude: Sampler<'a>,
        phase: Option<Sampler<'a>>,
        omega: f64,
        kernel: Kernel,
    ) -> Self {
        let g = phase.is_some().then(|| Box::new(Fit::BLANK));
        Self {
            amplitude,
            phase,
            omega,
            kernel,
            max_evals: usize::MAX,
            x: [0.0; NODES],
            f: Fit::BLANK,
            g,
        }
    }

    pub(crate) fn evals(&self) -> usize {
        self.amplitude.evals()
    }

    pub(crate) fn has_phase(&self) -> bool {
        self.phase.is_some()
    }

    /// Fails with [`Error::NotConverged`], which the engine catches, once the budget is spent.
    #[inline]
    fn afford(&self, evals: usize) -> Result<()> {
        if evals > self.max_evals - self.evals() {
            fail!(
                NotConverged,
                "options.max_evals = {} was reached",
                self.max_evals
            );
        }
        Ok(())
    }

    /// Sets the values of `f` and `g` from the abscissae in `x`.
    pub(crate) fn sample_row(&mut self) -> Result<()> {
        self.afford(NODES)?;
        let mut y = [Complex64::ZERO; NODES];
        self.amplitude.sample_unchecked(&self.x, &mut y)?;
        self.f.values.set(&y);
        if let (Some(phase), Some(g)) = (&mut self.phase, &mut self.g) {
            phase.sample_unchecked(&self.x, &mut y)?;
            g.values.set(&y);
            if g.values.is_complex {
                phase.require_real(&self.x, &y)?;
                g.values = Parts::real(y.map(real_or_nan));
            }
        }
        Ok(())
    }

    fn phases(&self) -> &Row {
        self.g.as_ref().map_or(&self.x, |g| &g.values.re)
    }

    /// One sample of the latest row.
    #[inline]
    pub(crate) fn node(&self, j: usize) -> Point {
        Point {
            x: self.x[j],
            f: self.f.values.at(j),
            g: self.phases()[j],
        }
    }

    /// The fits of the latest row.
    pub(crate) fn panel<'p>(&'p self, span: &'p Span) -> Panel<'p> {
        Panel {
            span,
            amplitude: &self.f,
            phase: self.g.as_deref(),
        }
    }

    pub(crate) fn fits_are_finite(&self) -> bool {
        self.f.mean.is_finite() && self.g.as_ref().is_none_or(|g| g.mean.is_finite())
    }

    /// Single samples, which leave the latest row as it is.
    #[inline]
    pub(crate) fn points<const N: usize>(&mut self, x: [f64; N]) -> Result<[Point; N]> {
        self.afford(N)?;
        let mut y = [Complex64::ZERO; N];
        self.amplitude.sample_unchecked(&x, &mut y)?;
        let mut points = std::array::from_fn(|j| Point {
            x: x[j],
            f: y[j],
            g: x[j],
        });
        if let Some(phase) = &mut self.phase {
            phase.sample_unchecked(&x, &mut y)?;
            phase.require_real(&x, &y)?;
            points
                .iter_mut()
                .zip(y)
                .for_each(|(point, g)| point.g = real_or_nan(g));
        }
        Ok(points)
    }

    #[inline]
    pub(crate) fn point(&mut self, x: f64) -> Result<Point> {
        Ok(self.points([x])?[0])
    }

    /// The angle through which the kernel turns between two points.
    pub(crate) fn turn(&self, from: &Point, to: &Point) -> f64 {
        if self.omega == 0.0 {
            0.0
        } else {
            (self.omega * (to.g - from.g)).abs()
        }
    }

    /// A bound on |f K(ω g)| that does not oscillate with the kernel.
    pub(crate) fn envelope(&self, point: &Point) -> f64 {
        magnitude(point.f) * self.kernel.bound(self.omega * point.g)
    }

    /// f K(ω g).
    pub(crate) fn whole(&self, point: &Point) -> Complex64 {
        let turn = cis_product(self.omega, point.g);
        point.f * self.kernel.combine(turn.re, turn.im)
    }

    /// Replaces the amplitude in the latest row by f K(ω g) times `scale`.
    pub(crate) fn multiply_row(&mut self, scale: &Row) {
        if !self.phases().iter().fold(true, |all, g| {
            all & ((self.omega * g).abs() <= VECTOR_PHASE_LIMIT)
        }) {
            let whole = std::array::from_fn(|j| self.whole(&self.node(j)) * scale[j]);
            return self.f.values.set(&whole);
        }
        let phases = self.g.as_ref().map_or(&self.x, |g| &g.values.re);
        dispatch(MultiplyRow {
            omega: self.omega,
            kernel: self.kernel,
            phases,
            scale,
            values: &mut self.f.values,
        });
    }
}

fn real_or_nan(value: Complex64) -> f64 {
    if value.im == 0.0 { value.re } else { f64::NAN }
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
