//! The coupled Gauss rule of Denich and Novati ("Numerical quadrature for integrals involving
//! oscillating functions", 2024), for f(x) x^(α−1) exp(−βx) K(ωx) on [0, ∞).
//!
//! It is the Gauss rule of the positive weight with 1 + K in the place of K, less the
//! Gauss-Laguerre rule (their equation 6). The paper starts from power moments. Moments against
//! the Laguerre polynomials have as simple a form, and lose fewer digits.

use crate::common::error::{Error, Result, require};
use crate::common::sum::Sum;
use crate::common::{check, function::Sampler};
use crate::numerics::polynomials::gauss_rules::Recurrence;
use crate::numerics::wide::Wide;
use crate::numerics::wide_complex::WideComplex;
use crate::{Complex64, Function, Integral, Kernel, Rule};

/// The limits to which the rule is tested.
const MAX_POINTS: usize = 100;
const MAX_ALPHA: f64 = 100.0;

/// The rules of which the coupled rule is a sum, in the variable βx.
struct Coupled {
    /// Each weight's recurrence, two steps longer than its rule, and its factor in the sum.
    terms: Vec<(Recurrence, Complex64)>,
    beta: f64,
    points: usize,
}

impl Coupled {
    fn new(alpha: f64, beta: f64, omega: f64, kernel: Kernel, points: usize) -> Result<Self> {
        check::positive("alpha", alpha)?;
        require!(
            alpha <= MAX_ALPHA,
            "alpha = {alpha:?} must be at most {MAX_ALPHA}"
        );
        check::positive("beta", beta)?;
        check::finite("omega", omega)?;
        check::count("points", points, 1, MAX_POINTS)?;
        let steps = points + 2;
        let laguerre = Recurrence::laguerre(2 * steps, alpha);

        // Against exp(iωx), the monic Laguerre polynomial of degree k gives
        // (α)_k (iω / (β − iω))^k (β / (β − iω))^α.
        let ratio = WideComplex::new(0.0, omega).over(WideComplex::new(beta, -omega));
        let tangent = omega / beta;
        let modulus = if tangent.abs() < 1.0 {
            (-0.5 * alpha * (tangent * tangent).ln_1p()).exp()
        } else {
            tangent.hypot(1.0).powf(-alpha)
        };
        let mut moments = vec![WideComplex::from(Complex64::from_polar(
            modulus,
            alpha * omega.atan2(beta),
        ))];
        for k in 0..2 * steps - 1 {
            moments.push((moments[k] * ratio).times(Wide::from(alpha) + k as f64));
        }

        let root = beta.powf(-0.5 * alpha);
        let mass = libm::tgamma(alpha) * root * root;
        let mut terms = Vec::new();
        for &(part, factor) in kernel.parts() {
            let select = |m: &WideComplex| if part == Kernel::Sin { m.im } else { m.re };
            let mut moments: Vec<Wide> = moments.iter().map(select).collect();
            moments[0] = moments[0] + 1.0;
            let recurrence = Recurrence::from_moments(moments, &laguerre).ok_or_else(|| {
                Error::Singular(format!(
                    "alpha = {alpha:?} and omega / beta leave too few digits for the rule"
                ))
            })?;
            terms.push((recurrence, factor * mass));
        }
        terms.push((laguerre.truncated(steps), -kernel.combine(mass, mass)));
        Ok(Self {
            terms,
            beta,
            points,
        })
    }

    /// The sum of the Gauss rules of the recurrences that `adapt` makes, each times its share.
    fn sum_of_rules(&self, adapt: impl Fn(&Recurrence) -> (Recurrence, f64)) -> Result<Rule> {
        let (mut nodes, mut weights) = (Vec::new(), Vec::new());
        for (recurrence, factor) in &self.terms {
            let (recurrence, share) = adapt(recurrence);
            let (x, w) = recurrence.gauss();
            nodes.extend(x.iter().map(|x| x / self.beta));
            weights.extend(w.iter().map(|w| factor * (share * w)));
        }
        Rule::new(nodes, weights, "alpha and beta")
    }

    fn rule(&self) -> Result<Rule> {
        self.sum_of_rules(|recurrence| (recurrence.truncated(self.points), 1.0))
    }

    fn integrate(&self, mut f: Sampler) -> Result<Integral> {
        let n = self.points;
        // The averaged rule differs from the Gauss rule by this share of what the rule of
        // equation (20), with one node more, does.
        let share = |r: &Recurrence| (r.beta[n] / (r.beta[n] + r.beta[n + 1])).to_f64();
        let extended = self.sum_of_rules(|recurrence| {
            let mut longer = recurrence.truncated(n + 1);
            longer.beta[n] = longer.beta[n] + recurrence.beta[n + 1];
            (longer, share(recurrence))
        })?;
        let rule = self.rule()?;
        let values = f.values(rule.nodes())?;
        let terms: Vec<_> = rule
            .weights()
            .iter()
            .zip(values)
            .map(|(w, y)| w * y)
            .collect();
        let mut sum = Sum::default();
        sum.add(terms.iter().copied())?;

        // The first node of each longer rule can be negative, where f need not be defined.
        let mut values = vec![Complex64::ZERO; extended.nodes().len()];
        f.sample_unchecked(extended.nodes(), &mut values)?;
        let mut change: Complex64 = extended
            .weights()
            .iter()
            .zip(values)
            .map(|(w, y)| w * y)
            .sum();
        for ((recurrence, _), terms) in self.terms.iter().zip(terms.chunks(n)) {
            change -= share(recurrence) * terms.iter().sum::<Complex64>();
        }
        let error = change.norm() + f64::EPSILON * sum.mass;
        Ok(Integral {
            value: sum.value,
            error: if error.is_finite() { error } else { f64::NAN },
            evals: f.evals(),
        })
    }
}

/// The coupled Gauss rule for the integral of f(x) x^(`alpha` − 1) exp(−`beta` x) K(`omega` x) over
/// [0, ∞), exact if f is a polynomial of degree under 2 `points`.
///
/// It has 2 `points` nodes, or 3 `points` for [`Kernel::Exp`]. `alpha` and `points` are at most
/// 100, and `alpha` and `beta` are positive.
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::coupled_gauss_rule;
/// // The integral of exp(−x) sin 2x.
/// let rule = coupled_gauss_rule(2.0, Kernel::Sin, 1.0, 1.0, 4)?;
/// assert!((rule.integrate(|_| 1.0)?.value.re - 0.4).abs() < 1e-14);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or the
///   weights overflow.
/// - [`TooLarge`](crate::Error::TooLarge) if `points` is over 100.
/// - [`Singular`](crate::Error::Singular) if the moments leave too few digits for the rule.
pub fn coupled_gauss_rule(
    omega: f64,
    kernel: Kernel,
    alpha: f64,
    beta: f64,
    points: usize,
) -> Result<Rule> {
    Coupled::new(alpha, beta, omega, kernel, points)?.rule()
}

/// Applies [`coupled_gauss_rule`] to f, and estimates the error by the generalised averaged rule.
///
/// The estimate doubles the evaluations, and may need f a little below 0. If f is not finite at
/// one of its nodes, the `error` is NaN.
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::coupled_gauss;
/// // The integral of exp(−2x) cos 2x.
/// let integral = coupled_gauss(|x: f64| (-x).exp(), 2.0, Kernel::Cos, 1.0, 1.0, 16)?;
/// assert!((integral.value.re - 0.25).abs() < 1e-12 && integral.error < 1e-12);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`coupled_gauss_rule`], any that f returns, and [`NotFinite`](crate::Error::NotFinite) if
/// a value of f is NaN or infinite at a node of the rule.
pub fn coupled_gauss(
    mut f: impl Function,
    omega: f64,
    kernel: Kernel,
    alpha: f64,
    beta: f64,
    points: usize,
) -> Result<Integral> {
    Coupled::new(alpha, beta, omega, kernel, points)?.integrate(Sampler::new("f", &mut f))
}
