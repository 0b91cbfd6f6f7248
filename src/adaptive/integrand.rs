//! The samples and the kernel together, and what is known of the samples' precision.

use super::oscillator::Oscillator;
use super::panel::span::Ray;
use super::sampling::{Point, Source, Step, Stop};
use crate::numerics::polynomials::legendre::{NODES, Parts, Row, magnitude};
use crate::{Complex64, Error, Options};

/// What the samples are good to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Precision {
    /// The relative error of the amplitude that the caller has stated, or 0.
    pub(super) stated: f64,
    /// The epsilon of a function that takes and returns less than doubles; otherwise 0.
    pub(super) coarse: f64,
    /// The loudest noise that was measured in the amplitude so far.
    pub(super) loudest: f64,
    /// The same, as a share of its panel's peak.
    pub(super) loudest_share: f64,
}

pub(super) struct Integrand<'a> {
    pub(super) source: &'a mut dyn Source,
    pub(super) kernel: &'a mut dyn Oscillator,
    pub(super) has_phase: bool,
    /// The range is infinite.
    pub(super) is_unbounded: bool,
    pub(super) precision: Precision,
    /// Evaluations that are promised to panels not yet sampled.
    pub(super) reserved: usize,
}

impl<'a> Integrand<'a> {
    pub(super) fn new(
        source: &'a mut dyn Source,
        kernel: &'a mut dyn Oscillator,
        options: &Options,
    ) -> Self {
        Self {
            has_phase: source.has_phase(),
            source,
            kernel,
            is_unbounded: false,
            precision: Precision {
                stated: options.noise,
                coarse: options.coarse_rounding,
                ..Precision::default()
            },
            reserved: 0,
        }
    }

    /// The evaluations that are neither spent nor promised.
    pub(super) fn room(&self) -> usize {
        self.source.room().saturating_sub(self.reserved)
    }

    /// Sets `f`, and `g` if there is a phase, without touching the promised evaluations.
    #[inline]
    pub(super) fn fetch(&mut self, x: &[f64], f: &mut [Complex64], g: &mut [f64]) -> Step<()> {
        if self.reserved > 0 && x.len() > self.room() {
            return Err(Stop::Spent);
        }
        self.source.fetch(x, f, g)
    }

    /// Samples up to `N` abscissae in one call. The points after them are not to be used.
    #[inline]
    pub(super) fn some_points<const N: usize>(&mut self, x: &[f64]) -> Step<[Point; N]> {
        let (mut f, mut g, mut all) = ([Complex64::ZERO; N], [0.0; N], [0.0; N]);
        all[..x.len()].copy_from_slice(x);
        self.fetch(x, &mut f[..x.len()], &mut g[..x.len()])?;
        let g = if self.has_phase { &g } else { &all };
        Ok(std::array::from_fn(|j| Point {
            x: all[j],
            f: f[j],
            g: g[j],
        }))
    }

    #[inline]
    pub(super) fn points<const N: usize>(&mut self, x: [f64; N]) -> Step<[Point; N]> {
        self.some_points(&x)
    }

    #[inline]
    pub(super) fn point(&mut self, x: f64) -> Step<Point> {
        Ok(self.points([x])?[0])
    }

    /// Sets `values` to the amplitude at a row of abscissae.
    #[inline]
    pub(super) fn row(&mut self, x: &Row, values: &mut Parts) -> Step<()> {
        let (mut f, mut g) = ([Complex64::ZERO; NODES], [0.0; NODES]);
        self.fetch(x, &mut f, &mut g)?;
        values.set(&f);
        Ok(())
    }

    /// The angle through which the kernel turns between two points.
    pub(super) fn turn(&self, from: &Point, to: &Point) -> f64 {
        self.kernel.turn(from.g, to.g)
    }

    /// A bound on |f K| that does not oscillate with the kernel.
    #[inline]
    pub(super) fn envelope(&self, point: &Point) -> f64 {
        match magnitude(point.f) {
            0.0 => 0.0,
            size => size * self.kernel.envelope(point.g),
        }
    }

    /// f K.
    pub(super) fn whole(&self, point: &Point) -> Complex64 {
        point.f * self.kernel.value(point.g)
    }

    /// The distance along a ray to the kernel's landmark, or 0 if there is none that way.
    pub(super) fn landmark_on(&self, ray: &Ray) -> f64 {
        let ahead = |x: f64| ((x - ray.origin) * ray.direction).max(0.0);
        self.kernel.landmark().map_or(0.0, ahead)
    }

    /// The failure for a point that is not finite.
    pub(super) fn refusal(&self, point: &Point) -> Stop {
        let name = if point.f.is_finite() {
            "g"
        } else {
            self.source.name()
        };
        Error::NotFinite(format!("{name}({:?}) is NaN or infinite", point.x)).into()
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::adaptive::oscillator::Unit;
    use crate::adaptive::sampling::Functions;

    /// Runs a test on a real amplitude, with the kernel 1.
    pub(crate) fn with_integrand<T>(
        mut f: impl FnMut(f64) -> f64,
        test: impl FnOnce(&mut Integrand) -> T,
    ) -> T {
        let options = Options::default();
        let mut source = Functions::new(&mut f, &options);
        test(&mut Integrand::new(&mut source, &mut Unit, &options))
    }

    pub(crate) const FROM_ZERO: Ray = Ray {
        origin: 0.0,
        direction: 1.0,
    };

    #[test]
    fn promised_evaluations_are_not_spent_on_anything_else() {
        with_integrand(f64::exp, |integrand| {
            integrand.reserved = integrand.room() - 1;
            assert!(matches!(integrand.points([0.0, 1.0]), Err(Stop::Spent)));
            assert_eq!(integrand.point(0.0).unwrap().f.re, 1.0);
        });
    }
}
