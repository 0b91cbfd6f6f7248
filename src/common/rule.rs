//! Quadrature rules whose nodes lie on the real line.

use super::error::{Result, require};
use super::function::{Function, Sampler};
use super::outcome::Integral;
use super::sum::Sum;
use num_complex::Complex64;

/// The most nodes that a rule may be asked for. They take 100 MB.
pub(crate) const MAX_NODES: usize = 1 << 22;

/// Terms are summed in blocks of this size, which keeps the rounding of a long sum small.
pub(crate) const BLOCK: usize = 256;

/// A quadrature rule: the integral of f against its kernel is about Σ `weights[j]` f(`nodes[j]`).
///
/// ```
/// use oscquad::{Kernel, fourier::methods::half_cycle_rule};
/// let rule = half_cycle_rule(10.0, Kernel::Sin, 1, 17, 6)?;
/// let integral = rule.integrate(|x: f64| x / (1.0 + x * x))?;
/// assert!((integral.value.re - 7.1314e-5).abs() < 1e-9);
/// # Ok::<(), oscquad::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Rule {
    nodes: Vec<f64>,
    weights: Vec<Complex64>,
}

impl Rule {
    /// Fails if anything has overflowed, and blames the arguments named in `causes`.
    pub(crate) fn new(nodes: Vec<f64>, weights: Vec<Complex64>, causes: &str) -> Result<Self> {
        require!(
            nodes.iter().all(|x| x.is_finite()) && weights.iter().all(|w| w.is_finite()),
            "the rule's nodes or weights overflow: check {causes}"
        );
        Ok(Self { nodes, weights })
    }

    /// The abscissae.
    ///
    /// ```
    /// let rule = oscquad::fourier::methods::half_cycle_rule(10.0, oscquad::Kernel::Sin, 1, 17, 6)?;
    /// assert!(rule.nodes().iter().all(|&x| x >= 0.0));
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    /// The weights, which include the kernel. They are real for the cosine and the sine.
    ///
    /// ```
    /// let rule = oscquad::fourier::methods::half_cycle_rule(10.0, oscquad::Kernel::Sin, 1, 17, 6)?;
    /// assert!(rule.weights().iter().all(|w| w.im == 0.0));
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    pub fn weights(&self) -> &[Complex64] {
        &self.weights
    }

    /// Applies the rule, without evaluating f where a weight is zero. The `error` is NaN.
    ///
    /// ```
    /// let rule = oscquad::fourier::methods::half_cycle_rule(10.0, oscquad::Kernel::Sin, 1, 17, 6)?;
    /// assert!((rule.integrate(|x: f64| x / (1.0 + x * x))?.value.re - 7.1314e-5).abs() < 1e-9);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`NotFinite`](crate::Error::NotFinite) if a value of `f`, or the sum, is NaN or infinite;
    /// and whatever `f` itself returns.
    pub fn integrate(&self, mut f: impl Function) -> Result<Integral> {
        let mut sampler = Sampler::new("f", &mut f);
        let sum = self.apply(&mut sampler)?;
        Ok(Integral::unestimated(sum.value, sampler.evals()))
    }

    pub(crate) fn apply(&self, f: &mut Sampler) -> Result<Sum> {
        let mut sum = Sum::default();
        let (mut x, mut w) = ([0.0; BLOCK], [Complex64::ZERO; BLOCK]);
        let mut y = [Complex64::ZERO; BLOCK];
        for (nodes, weights) in self.nodes.chunks(BLOCK).zip(self.weights.chunks(BLOCK)) {
            let mut count = 0;
            for (&node, &weight) in nodes.iter().zip(weights) {
                (x[count], w[count]) = (node, weight);
                count += usize::from(weight != Complex64::ZERO);
            }
            f.sample(&x[..count], &mut y[..count])?;
            sum.add((0..count).map(|j| w[j] * y[j]))?;
        }
        Ok(sum)
    }
}
