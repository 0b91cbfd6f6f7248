//! Nodes and weights, and what the rules share in making and applying them.

use crate::common::error::{Result, fail, require};
use crate::common::{check, function::Sampler, memory};
use crate::{Complex64, Function, Integral, Kernel};

/// The most nodes that a rule may be asked for. They take 100 MB.
pub(super) const MAX_NODES: usize = 1 << 22;

/// Terms are summed in blocks of this size, which keeps the rounding of a long sum small.
pub(super) const BLOCK: usize = 256;

/// The rounding error of a sum of the integrand's values, as a fraction of the sum of their sizes.
pub(super) const ROUNDING: f64 = 16.0 * f64::EPSILON;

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

    /// A rule on [0, ∞) whose nodes follow the zeros of the kernel. `at_unit_frequency` gives the
    /// nodes and weights, at most `most` of them, for cos x or for sin x.
    pub(super) fn on_half_line<I: Iterator<Item = (f64, f64)>>(
        omega: f64,
        kernel: Kernel,
        most: usize,
        at_unit_frequency: impl Fn(Kernel) -> I,
    ) -> Result<Self> {
        oscillating(omega)?;
        let parts = parts(kernel);
        let mut nodes = memory::reserved("the nodes", most * parts.len())?;
        let mut weights = memory::reserved("the weights", most * parts.len())?;
        for &(part, factor) in parts {
            let scale = if part == Kernel::Sin {
                omega
            } else {
                omega.abs()
            };
            for (node, weight) in at_unit_frequency(part) {
                nodes.push(node / omega.abs());
                weights.push(factor * (weight / scale));
            }
        }
        Self::new(nodes, weights, "omega and the step")
    }

    /// The abscissae.
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    /// The weights, which include the kernel. They are real for the cosine and the sine.
    pub fn weights(&self) -> &[Complex64] {
        &self.weights
    }

    /// Applies the rule, without evaluating f where a weight is zero. The `error` is NaN.
    pub fn integrate(&self, mut f: impl Function) -> Result<Integral> {
        let mut sampler = Sampler::new("f", &mut f);
        let sum = self.apply(&mut sampler)?;
        Ok(unestimated(sum.value, sampler.evals()))
    }

    pub(super) fn apply(&self, f: &mut Sampler) -> Result<Sum> {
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

/// A sum, and the sum of its terms' sizes.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    pub(super) value: Complex64,
    pub(super) mass: f64,
    /// What rounding has dropped from `value` (Kahan's compensation).
    dropped: Complex64,
}

impl Sum {
    pub(super) fn add(&mut self, terms: impl IntoIterator<Item = Complex64>) -> Result<()> {
        for term in terms {
            let (before, corrected) = (self.value, term + self.dropped);
            self.value += corrected;
            self.dropped = corrected - (self.value - before);
            self.mass += term.l1_norm();
        }
        if !self.mass.is_finite() {
            fail!(NotFinite, "the weighted sum of the values of f overflows");
        }
        Ok(())
    }
}

/// The answer of a rule that has no error estimate.
pub(super) fn unestimated(value: Complex64, evals: usize) -> Integral {
    Integral {
        value,
        error: f64::NAN,
        evals,
    }
}

/// The real kernels that make up this one, each with its factor.
pub(super) fn parts(kernel: Kernel) -> &'static [(Kernel, Complex64)] {
    match kernel {
        Kernel::Exp => &[(Kernel::Cos, Complex64::ONE), (Kernel::Sin, Complex64::I)],
        Kernel::Cos => &[(Kernel::Cos, Complex64::ONE)],
        Kernel::Sin => &[(Kernel::Sin, Complex64::ONE)],
    }
}

pub(super) fn oscillating(omega: f64) -> Result<()> {
    require!(
        omega.is_finite() && omega != 0.0,
        "omega = {omega:?} must be finite and not zero"
    );
    Ok(())
}

/// (−1)^k.
pub(super) fn alternating(k: usize) -> f64 {
    if k.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// Averaging neighbouring partial sums `times` times, which is Euler's transformation, scales the
/// last `times` terms of a series. Returns the factors, from the last term backwards.
pub(super) fn averaging_factors(name: &str, times: usize) -> Result<Vec<f64>> {
    // Each averaging gains a bit at least, and 2^-times must not underflow.
    const MAX_TIMES: usize = 1000;
    check::count(name, times, 0, MAX_TIMES)?;
    let (mut binomial, mut total) = (0.5_f64.powi(times as i32), 0.0);
    let next = |k: usize| {
        total += binomial;
        binomial *= (times - k) as f64 / (k + 1) as f64;
        total
    };
    Ok((0..times).map(next).collect())
}

/// The points j h, for j from −`below` to `above`, of a trapezoidal rule in a mapped variable.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Grid {
    /// The step.
    pub h: f64,
    /// The number of negative points, which the papers call M.
    pub below: usize,
    /// The number of positive points, which the papers call N.
    pub above: usize,
}

impl Grid {
    /// A rule takes a positive `h`, and `below` and `above` up to 2^21.
    pub fn new(h: f64, below: usize, above: usize) -> Self {
        Self { h, below, above }
    }

    /// From whole numbers that may be too large to count.
    pub(super) fn chosen(h: f64, below: f64, above: f64, causes: &str) -> Result<Self> {
        let limit = (MAX_NODES / 2) as f64;
        if !(below <= limit && above <= limit && h.is_normal()) {
            fail!(
                TooLarge,
                "{causes} call for h = {h:?} with {below:?} and {above:?} points, past the limit of {limit}"
            );
        }
        Ok(Self::new(h, below as usize, above as usize))
    }

    /// Checks the grid and counts its points.
    pub(super) fn count(&self) -> Result<usize> {
        check::positive("h", self.h)?;
        check::count("below", self.below, 0, MAX_NODES / 2)?;
        check::count("above", self.above, 0, MAX_NODES / 2)?;
        Ok(self.below + self.above + 1)
    }

    /// The values of j, in order.
    pub(super) fn indices(&self) -> std::ops::Range<i32> {
        -(self.below as i32)..self.above as i32 + 1
    }
}
