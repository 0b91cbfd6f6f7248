//! Quadrature rules whose nodes lie off the real line.

use super::error::{Result, fail, require};
use super::function::{ComplexFunction, complex_values};
use super::outcome::Integral;
use num_complex::Complex64;

/// A rule for analytic functions: the integral is about Σ `weights[j]` f(`nodes[j]`).
#[derive(Debug, Clone, PartialEq)]
pub struct ComplexRule {
    nodes: Vec<Complex64>,
    weights: Vec<Complex64>,
}

impl ComplexRule {
    /// From nodes, each with its weight. Blames an overflow on the arguments named in `causes`.
    pub(crate) fn new(points: Vec<(Complex64, Complex64)>, causes: &str) -> Result<Self> {
        require!(
            points.iter().all(|(z, w)| z.is_finite() && w.is_finite()),
            "the rule's nodes or weights overflow: check {causes}"
        );
        let (nodes, weights) = points.into_iter().unzip();
        Ok(Self { nodes, weights })
    }

    /// The points at which the integrand is needed.
    ///
    /// ```
    /// let rule = oscquad::phase::methods::uniform_saddle_rule(1.0, 6)?;
    /// assert_eq!(rule.nodes().len(), 6);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    pub fn nodes(&self) -> &[Complex64] {
        &self.nodes
    }

    /// The weights, which include the oscillating factor.
    ///
    /// ```
    /// let rule = oscquad::phase::methods::uniform_saddle_rule(1.0, 6)?;
    /// assert_eq!(rule.weights().len(), rule.nodes().len());
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    pub fn weights(&self) -> &[Complex64] {
        &self.weights
    }

    /// Applies the rule. The `error` is NaN.
    ///
    /// ```
    /// let rule = oscquad::phase::methods::uniform_saddle_rule(1.0, 6)?;
    /// let mass = rule.integrate(|_: oscquad::Complex64| 1.0)?;
    /// assert!((mass.value.re - 3.365_028_273).abs() < 1e-9); // 2π Ai(−1)
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`NotFinite`](crate::Error::NotFinite) if a value of `f`, or the sum, is NaN or infinite;
    /// and whatever `f` itself returns.
    pub fn integrate(&self, mut f: impl ComplexFunction) -> Result<Integral> {
        self.apply(&mut f)
    }

    fn apply(&self, f: &mut dyn ComplexFunction) -> Result<Integral> {
        let values = complex_values("f", f, &self.nodes)?;
        let value: Complex64 = self.weights.iter().zip(values).map(|(w, y)| w * y).sum();
        if !value.is_finite() {
            fail!(NotFinite, "the weighted sum of the values of f overflows");
        }
        Ok(Integral::unestimated(value, self.nodes.len()))
    }
}
