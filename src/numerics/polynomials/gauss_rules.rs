//! Gauss, Radau and Lobatto rules of a positive weight, from its three-term recurrence.
//!
//! The nodes are the eigenvalues of the Jacobi matrix (Golub and Welsch, 1969), refined by
//! Newton's method in wide arithmetic, so small nodes and tiny weights are right to rounding too.
//! Every rule is `(nodes, weights)` with the nodes increasing, and costs about 0.3 n² microseconds.

use crate::numerics::wide::Wide;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::{evd::tridiagonal_self_adjoint_evd, temp_mat_scratch};
use faer::{ColMut, ColRef, Par};

/// The first n steps of p[k+1](x) = (x − alpha[k]) p[k](x) − beta[k] p[k−1](x), which gives a
/// weight's monic orthogonal polynomials. `beta[0]` is the integral of the weight.
#[derive(Clone, Debug)]
pub(crate) struct Recurrence {
    pub(crate) alpha: Vec<Wide>,
    pub(crate) beta: Vec<Wide>,
}

impl Recurrence {
    /// `step(k)` gives alpha[k] and beta[k], but beta[0] is `mass`.
    pub(crate) fn from_fn(n: usize, mass: f64, step: impl Fn(f64) -> (Wide, Wide)) -> Self {
        let (alpha, mut beta): (Vec<_>, Vec<_>) = (0..n).map(|k| step(k as f64)).unzip();
        if let Some(first) = beta.first_mut() {
            *first = mass.into();
        }
        Self { alpha, beta }
    }

    /// The weight 1 on [−1, 1], for its Radau and Lobatto rules and as a basis for moments. Its Gauss
    /// rules come from `gauss_legendre`.
    pub(crate) fn legendre(n: usize) -> Self {
        Self::from_fn(n, 2.0, |k| {
            (Wide::ZERO, Wide::from(k * k) / (4.0 * k * k - 1.0))
        })
    }

    /// The weight x^(shape − 1) exp(−x) / Γ(shape) on [0, ∞), whose integral is 1.
    pub(crate) fn laguerre(n: usize, shape: f64) -> Self {
        let shape = Wide::from(shape);
        Self::from_fn(n, 1.0, |k| (shape + 2.0 * k, (shape + (k - 1.0)) * k))
    }

    /// The weight exp(−x²) on the real line.
    pub(crate) fn hermite(n: usize) -> Self {
        const SQRT_PI: f64 = 1.772_453_850_905_516;
        Self::from_fn(n, SQRT_PI, |k| (Wide::ZERO, (0.5 * k).into()))
    }

    /// n steps for the weight on [−1, 1] whose integrals against the Legendre polynomials P_0 to
    /// P_(2n−1) are these finite numbers. `None` if no positive weight has them.
    pub(crate) fn from_legendre_moments(moments: &[f64]) -> Option<Self> {
        let mut to_monic = Wide::from(1.0);
        let monic = moments.iter().enumerate().map(|(k, &moment)| {
            let moment = to_monic * moment;
            to_monic = to_monic * (k + 1) as f64 / (2 * k + 1) as f64;
            moment
        });
        Self::from_moments(monic.collect(), &Self::legendre(moments.len()))
    }

    /// n steps for the weight whose integrals against the first 2n polynomials of `basis` are
    /// `moments`, by the modified Chebyshev algorithm (Gautschi, 1982, section 2.4). `None` if no
    /// positive weight has them.
    pub(crate) fn from_moments(moments: Vec<Wide>, basis: &Self) -> Option<Self> {
        let n = moments.len() / 2;
        let (mut alpha, mut beta) = (Vec::with_capacity(n), Vec::with_capacity(n));
        // The integrals of p[k] and of p[k−1] against each polynomial of the basis.
        let (mut row, mut above) = (moments, vec![Wide::ZERO; 2 * n]);
        let (mut last_inverse, mut last_ratio) = (Wide::from(1.0), Wide::ZERO);
        for k in 0..n {
            if !row[k].is_positive() {
                return None;
            }
            let inverse = row[k].recip();
            let ratio = row[k + 1] * inverse;
            alpha.push(basis.alpha[k] + ratio - last_ratio);
            beta.push(row[k] * last_inverse);
            for l in k + 1..2 * n - k - 1 {
                above[l] = row[l + 1] + (basis.alpha[l] - alpha[k]) * row[l] - beta[k] * above[l]
                    + basis.beta[l] * row[l - 1];
            }
            std::mem::swap(&mut row, &mut above);
            (last_inverse, last_ratio) = (inverse, ratio);
        }
        Some(Self { alpha, beta })
    }

    /// The first n steps.
    pub(crate) fn truncated(&self, n: usize) -> Self {
        Self {
            alpha: self.alpha[..n].to_vec(),
            beta: self.beta[..n].to_vec(),
        }
    }

    /// p[0](x) to p[n](x).
    fn polynomials(&self, x: Wide) -> Vec<Wide> {
        let mut values = Vec::with_capacity(self.alpha.len() + 1);
        let (mut previous, mut current) = (Wide::ZERO, Wide::from(1.0));
        values.push(current);
        for (&alpha, &beta) in self.alpha.iter().zip(&self.beta) {
            (previous, current) = (current, (x - alpha) * current - beta * previous);
            values.push(current);
        }
        values
    }

    /// The root of p[n] next to `guess`, by Newton's method.
    fn root_near(&self, guess: f64) -> Wide {
        // One step is enough, except for a root far smaller than the guess's error.
        const MAX_STEPS: usize = 6;
        const SETTLED: f64 = 1e-11;
        let mut x = Wide::from(guess);
        for _ in 0..MAX_STEPS {
            let p = self.polynomials(x);
            let (mut previous, mut slope) = (Wide::ZERO, Wide::ZERO);
            for (k, (&alpha, &beta)) in self.alpha.iter().zip(&self.beta).enumerate() {
                (previous, slope) = (slope, p[k] + (x - alpha) * slope - beta * previous);
            }
            let step = p[self.alpha.len()] / slope;
            x = x - step;
            if step.to_f64().abs() <= SETTLED * x.to_f64().abs() {
                break;
            }
        }
        x
    }

    /// The Gauss rule with as many nodes as there are steps.
    pub(crate) fn gauss(&self) -> (Vec<f64>, Vec<f64>) {
        let n = self.alpha.len();
        let mut inverse_norms = Vec::with_capacity(n);
        let mut norm = Wide::from(1.0);
        for &beta in &self.beta {
            norm = norm * beta;
            inverse_norms.push(norm.recip());
        }
        let refine = |guess: f64| {
            let node = self.root_near(guess);
            let p = self.polynomials(node);
            let squares = (0..n).map(|k| p[k] * p[k] * inverse_norms[k]);
            (node.to_f64(), squares.sum::<Wide>().to_f64().recip())
        };
        let mut guesses = eigenvalues(
            self.alpha.iter().map(|alpha| alpha.to_f64()).collect(),
            self.beta.iter().map(|beta| beta.to_f64().sqrt()).collect(),
        );
        if n % 2 == 1 && self.alpha.iter().all(|alpha| alpha.is_zero()) {
            guesses[n / 2] = 0.0;
        }
        guesses.into_iter().map(refine).unzip()
    }

    /// p[n−2](x) / p[n−1](x), for an x at an end of the weight's support.
    fn last_ratio(&self, x: f64) -> Wide {
        match self.polynomials(x.into())[..] {
            [.., previous, current, _] => previous / current,
            _ => Wide::ZERO,
        }
    }

    /// The Radau rule with n >= 1 nodes, one of them `end`, an end of the weight's support
    /// (Golub, 1973).
    pub(crate) fn radau(mut self, end: f64) -> (Vec<f64>, Vec<f64>) {
        let last = self.alpha.len() - 1;
        self.alpha[last] = -(self.beta[last] * self.last_ratio(end)) + end;
        let (mut nodes, weights) = self.gauss();
        let is_left = end - nodes[0] < nodes[last] - end;
        nodes[if is_left { 0 } else { last }] = end;
        (nodes, weights)
    }

    /// The Lobatto rule with n >= 2 nodes, for a weight on [−1, 1] (Golub, 1973).
    pub(crate) fn lobatto(mut self) -> (Vec<f64>, Vec<f64>) {
        let last = self.alpha.len() - 1;
        let (left, right) = (self.last_ratio(-1.0), self.last_ratio(1.0));
        let inverse = (right - left).recip();
        self.alpha[last] = -((right + left) * inverse);
        self.beta[last] = inverse.scaled(1);
        let (mut nodes, weights) = self.gauss();
        (nodes[0], nodes[last]) = (-1.0, 1.0);
        (nodes, weights)
    }
}

/// The eigenvalues, increasing, of the symmetric tridiagonal matrix in which `coupling[k]` joins
/// rows k − 1 and k. They are NaN if the matrix is not finite, and then so is the rule.
fn eigenvalues(diagonal: Vec<f64>, coupling: Vec<f64>) -> Vec<f64> {
    let n = diagonal.len();
    let mut values = vec![f64::NAN; n];
    let needs = temp_mat_scratch::<f64>(n, 1).array(2);
    let outcome = tridiagonal_self_adjoint_evd(
        ColRef::from_slice(&diagonal).as_diagonal(),
        ColRef::from_slice(coupling.get(1..).unwrap_or_default()).as_diagonal(),
        ColMut::from_slice_mut(&mut values).as_diagonal_mut(),
        None,
        Par::Seq,
        MemStack::new(&mut MemBuffer::new(needs)),
        Default::default(),
    );
    if outcome.is_err() {
        values.fill(f64::NAN);
    }
    values.sort_by(f64::total_cmp);
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_exact(rule: &(Vec<f64>, Vec<f64>), degrees: usize, moment: impl Fn(f64) -> f64) {
        for k in 0..degrees as i32 {
            let terms = rule.0.iter().zip(&rule.1).map(|(x, w)| w * x.powi(k));
            let (sum, size) = terms.fold((0.0, 0.0), |(s, a), t| (s + t, a + t.abs()));
            let allowed = 2.0 * f64::EPSILON * f64::from(k + 4) * size;
            assert!((sum - moment(k.into())).abs() <= allowed, "degree {k}");
        }
    }

    fn even(k: f64, value: f64) -> f64 {
        if k % 2.0 == 0.0 { value } else { 0.0 }
    }

    #[test]
    fn classical_rules_have_their_degrees() {
        let uniform = |k| even(k, 2.0 / (k + 1.0));
        for n in [1, 2, 3, 4, 9, 50] {
            let legendre = || Recurrence::legendre(n);
            assert_exact(&legendre().radau(-1.0), 2 * n - 1, uniform);
            assert_exact(&legendre().radau(1.0), 2 * n - 1, uniform);
            assert_exact(&Recurrence::legendre(n + 1).lobatto(), 2 * n, uniform);
            assert_exact(&Recurrence::laguerre(n, 0.5).gauss(), 2 * n, |k| {
                libm::tgamma(k + 0.5) / libm::tgamma(0.5)
            });
            assert_exact(&Recurrence::hermite(n).gauss(), 2 * n, |k| {
                even(k, libm::tgamma(0.5 * k + 0.5))
            });
        }
    }

    #[test]
    fn moments_give_the_rule_of_a_positive_weight_only() {
        let mut moments = [0.0; 40];
        moments[..2].copy_from_slice(&[2.0, 2.0 / 3.0]);
        let one_plus_x = Recurrence::from_legendre_moments(&moments).unwrap();
        assert_exact(&one_plus_x.gauss(), 40, |k| 2.0 / (k + 1.0 + k % 2.0));
        moments[1] = 1.0;
        assert!(Recurrence::from_legendre_moments(&moments).is_none());
    }
}
