//! What a named method returns: a density, and its potential as a sum over point charges.

use super::contour::distance;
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

/// A single-layer density found by a named method, with its paper's formula for the potential.
#[derive(Debug, Clone)]
pub struct Layer {
    equation: Equation,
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
        equation: Equation,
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
    pub fn constant(&self) -> Complex64 {
        self.constant
    }

    /// Richardson's extrapolation of density and potential, which cancels an error in h^`order`.
    ///
    /// `coarse` and `fine` must come from the same call but for a larger n in `fine`. With n
    /// doubled and order 3, this is Bialecki and Yan's (2.48) and (3.16).
    pub fn extrapolate(coarse: &Self, fine: &Self, order: f64) -> Result<Self> {
        check::positive("order", order)?;
        require!(
            coarse.equation == fine.equation,
            "coarse and fine must solve the same equation by the same method"
        );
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
}
