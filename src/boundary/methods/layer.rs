//! What a named method returns: a density, and its potential as a sum over point charges.

use super::contour::{Contour, distance};
use super::dense::refuse_overflow;
use super::green::Green;
use super::interpolant::Interpolant;
use crate::Complex64;
use crate::common::error::{Result, fail, require};
use crate::common::{check, memory};

/// The equation that a density solves. Only layers of one equation can be combined.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Equation {
    pub(super) name: &'static str,
    /// The period of the paper's variable.
    pub(super) period: f64,
    pub(super) green: Green,
}

/// What, beside the equation, two layers must share for their errors to have one expansion in h.
#[derive(Debug, Clone)]
pub(super) struct Origin {
    marks: Vec<Complex64>,
    /// The curve's size.
    size: f64,
    /// The method's parameters, but for n.
    settings: Vec<f64>,
}

impl Origin {
    pub(super) fn new(contour: &Contour, settings: &[f64]) -> Self {
        Self {
            marks: contour.marks.clone(),
            size: contour.extent.norm(),
            settings: settings.to_vec(),
        }
    }

    fn require_same(&self, other: &Self) -> Result<()> {
        // The same curve or number, once in single precision, still passes.
        const SAME: f64 = 1e-6;
        let mut marks = self.marks.iter().zip(&other.marks);
        require!(
            marks.all(|(&mine, &theirs)| distance(mine, theirs) <= SAME * self.size),
            "coarse and fine must be on the same curve, with the same parameter t"
        );
        let mut settings = self.settings.iter().zip(&other.settings);
        require!(
            self.settings.len() == other.settings.len()
                && settings.all(|(mine, theirs)| (mine - theirs).abs() <= SAME),
            "coarse and fine must differ only in n, not in the method's degree, points or variant"
        );
        Ok(())
    }
}

/// A single-layer density found by a named method, with its paper's formula for the potential.
#[derive(Debug, Clone)]
pub struct Layer {
    equation: Equation,
    origin: Origin,
    /// Steps in a period.
    steps: usize,
    /// Terms and their weights: one, until layers are extrapolated.
    density: Vec<(f64, Interpolant)>,
    /// Places and strengths.
    charges: Vec<(Complex64, Complex64)>,
    constant: Complex64,
}

impl Layer {
    /// The potential is the sum of `strengths` times the Green's function at `points`.
    pub(super) fn new(
        (equation, origin): (Equation, Origin),
        density: Interpolant,
        points: &[Complex64],
        strengths: impl Iterator<Item = Complex64>,
    ) -> Result<Self> {
        let mut charges = memory::reserved("the potential's nodes", points.len())?;
        charges.extend(points.iter().copied().zip(strengths));
        let (Interpolant::Fourier(coefficients) | Interpolant::Spline(_, coefficients)) = &density;
        refuse_overflow(coefficients)?;
        Ok(Self {
            equation,
            origin,
            steps: coefficients.len(),
            density: vec![(1.0, density)],
            charges,
            constant: Complex64::ZERO,
        })
    }

    pub(super) fn plus_constant(self, constant: Complex64) -> Self {
        Self { constant, ..self }
    }

    /// The density at the values `x` of the paper's own variable, in which it is periodic.
    ///
    /// A method whose unknowns are values at nodes gives their trigonometric interpolant.
    ///
    /// ```
    /// # use oscquad::Complex64;
    /// # use oscquad::boundary::{Curve, methods};
    /// # let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
    /// # let data = |_, _, z: Complex64| z.re;
    /// let layer = methods::bialecki_yan(&mut ellipse, data, 128)?;
    /// let ends = layer.density(&[0.0, std::f64::consts::PI])?;
    /// assert!((ends[0] + ends[1]).norm() < 1e-10);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`NotFinite`](crate::Error::NotFinite) if `x` holds NaN or infinity, or a value overflows.
    /// - [`TooLarge`](crate::Error::TooLarge) if memory runs out.
    pub fn density(&self, x: &[f64]) -> Result<Vec<Complex64>> {
        check::all_finite("x", x)?;
        let period = self.equation.period;
        let at = |x: &f64| -> Complex64 {
            let x = x.rem_euclid(period) / period;
            self.density
                .iter()
                .map(|(weight, term)| term.at(x) * weight)
                .sum()
        };
        let values = memory::collected("the density's values", x.iter().map(at))?;
        refuse_overflow(&values)?;
        Ok(values)
    }

    /// The potential at the points `z`, by the paper's quadrature formula.
    ///
    /// It loses its accuracy within a few mesh steps of the curve, and fails at a node.
    ///
    /// ```
    /// # use oscquad::Complex64;
    /// # use oscquad::boundary::{Curve, methods};
    /// # let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
    /// # let data = |_, _, z: Complex64| z.re;
    /// let layer = methods::bialecki_yan(&mut ellipse, data, 128)?;
    /// assert!((layer.potential(&[Complex64::new(0.5, 0.2)])?[0] - 0.5).norm() < 1e-4);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`NotFinite`](crate::Error::NotFinite) if `z` holds NaN, infinity or a node of the rule, or
    ///   a value overflows.
    /// - [`TooLarge`](crate::Error::TooLarge) if memory runs out.
    pub fn potential(&self, z: &[Complex64]) -> Result<Vec<Complex64>> {
        check::all_finite("z", z)?;
        const BATCH: usize = 256;
        let (mut r, mut green) = ([0.0; BATCH], [Complex64::ZERO; BATCH]);
        let at = |&z: &Complex64| {
            let batch_sum = |charges: &[(Complex64, Complex64)]| -> Complex64 {
                let (r, green) = (&mut r[..charges.len()], &mut green[..charges.len()]);
                r.iter_mut()
                    .zip(charges)
                    .for_each(|(r, (node, _))| *r = distance(z, *node));
                self.equation.green.fill(r, green);
                charges
                    .iter()
                    .zip(green)
                    .map(|((_, strength), green)| strength * *green)
                    .sum()
            };
            self.charges.chunks(BATCH).map(batch_sum).sum::<Complex64>() + self.constant
        };
        let values = memory::collected("the potential's values", z.iter().map(at))?;
        match values.iter().position(|u| !u.is_finite()) {
            Some(j) => fail!(
                NotFinite,
                "the potential at z[{j}] is not finite: the point is a node of the rule, or the \
                 value overflows"
            ),
            None => Ok(values),
        }
    }

    /// The constant in the potential: its value at infinity after
    /// [`atkinson_sloan_bounded`](super::atkinson_sloan_bounded), and otherwise 0.
    ///
    /// ```
    /// # use oscquad::Complex64;
    /// # use oscquad::boundary::{Curve, methods};
    /// # let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
    /// # let data = |_, _, z: Complex64| z.re;
    /// let layer = methods::bialecki_yan(&mut ellipse, data, 128)?;
    /// assert_eq!(layer.constant(), Complex64::ZERO);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    pub fn constant(&self) -> Complex64 {
        self.constant
    }

    /// Richardson's extrapolation of density and potential, which cancels an error in h^`order`.
    ///
    /// `coarse` and `fine` must come from the same call but for a larger n in `fine`. With n
    /// doubled and order 3, this is Bialecki and Yan's (2.48) and (3.16).
    ///
    /// ```
    /// # use oscquad::Complex64;
    /// # use oscquad::boundary::{Curve, methods};
    /// # let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
    /// # let data = |_, _, z: Complex64| z.re;
    /// let coarse = methods::bialecki_yan(&mut ellipse, data, 64)?;
    /// let fine = methods::bialecki_yan(&mut ellipse, data, 128)?;
    /// let better = methods::Layer::extrapolate(&coarse, &fine, 3.0)?;
    /// assert!((better.potential(&[Complex64::new(0.5, 0.2)])?[0] - 0.5).norm() < 1e-6);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`InvalidArgument`](crate::Error::InvalidArgument) if `order` is not positive, `fine` is not
    ///   the finer, or the two differ in their curve, method or parameters. Different data go unseen.
    /// - [`NotFinite`](crate::Error::NotFinite) if the combination overflows.
    /// - [`TooLarge`](crate::Error::TooLarge) if memory runs out.
    pub fn extrapolate(coarse: &Self, fine: &Self, order: f64) -> Result<Self> {
        check::positive("order", order)?;
        require!(
            coarse.equation == fine.equation,
            "coarse and fine must solve the same equation by the same method"
        );
        coarse.origin.require_same(&fine.origin)?;
        require!(
            fine.steps > coarse.steps,
            "fine must have a larger n than coarse"
        );
        let excess = 1.0 / (order * (fine.steps as f64 / coarse.steps as f64).ln()).exp_m1();
        require!(excess.is_finite(), "order = {order:?} is too small");

        let terms = coarse.density.len() + fine.density.len();
        let nodes = coarse.charges.len() + fine.charges.len();
        let mut combined = Self {
            density: memory::reserved("the density", terms)?,
            charges: memory::reserved("the potential's nodes", nodes)?,
            constant: Complex64::ZERO,
            equation: fine.equation.clone(),
            origin: fine.origin.clone(),
            steps: fine.steps,
        };
        for (layer, share) in [(fine, 1.0 + excess), (coarse, -excess)] {
            let terms = layer.density.iter();
            combined
                .density
                .extend(terms.map(|(weight, term)| (share * weight, term.clone())));
            let charges = layer.charges.iter();
            combined
                .charges
                .extend(charges.map(|&(node, strength)| (node, share * strength)));
            combined.constant += share * layer.constant;
        }
        refuse_overflow(&[combined.constant])?;
        Ok(combined)
    }

    /// Richardson's estimate of the error in the potential of `fine` at the points `z` (Domínguez,
    /// section 5): its distance from that of [`extrapolate`](Self::extrapolate).
    ///
    /// It holds once both meshes are fine enough for the error to fall as h^`order`.
    ///
    /// ```
    /// # use oscquad::Complex64;
    /// # use oscquad::boundary::{Curve, methods};
    /// # let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
    /// # let data = |_, _, z: Complex64| z.re;
    /// let coarse = methods::bialecki_yan(&mut ellipse, data, 64)?;
    /// let fine = methods::bialecki_yan(&mut ellipse, data, 128)?;
    /// let z = [Complex64::new(0.5, 0.2)];
    /// let error = (fine.potential(&z)?[0] - 0.5).norm();
    /// assert!((methods::Layer::estimate(&coarse, &fine, 3.0, &z)?[0] / error - 1.0).abs() < 0.1);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`extrapolate`](Self::extrapolate) and [`potential`](Self::potential).
    pub fn estimate(coarse: &Self, fine: &Self, order: f64, z: &[Complex64]) -> Result<Vec<f64>> {
        let better = Self::extrapolate(coarse, fine, order)?.potential(z)?;
        let values = fine.potential(z)?;
        let errors = values
            .iter()
            .zip(&better)
            .map(|(value, better)| (value - better).norm());
        memory::collected("the errors", errors)
    }
}
