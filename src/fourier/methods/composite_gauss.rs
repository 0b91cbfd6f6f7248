//! The first rule of Wu and Wang ("Gaussian quadrature rules for composite highly oscillatory
//! integrals", section 2): the Gauss rule of the positive weight g(cos ωx) or g(sin ωx).

use super::composite_weight::CompositeWeight;
use crate::common::error::{Result, fail, require};
use crate::common::{check, function::Sampler};
use crate::numerics::polynomials::gauss_legendre::{gauss_legendre, legendre_polynomials};
use crate::{Complex64, Function, Kernel, NodeSet, Rule};
use std::f64::consts::PI;

/// The limit to which the rule is tested.
const MAX_POINTS: usize = 96;

/// The n-point Gauss rule for the integral of f(x) g(K(`omega` x)) from `a` to `b` > a, where K is
/// the cosine or the sine and g is smooth and not negative on [−1, 1].
///
/// It is exact if f is a polynomial of degree under 2n, so it converges at a rate that depends on f
/// alone. Neither that nor the cost of making it depends on `omega`. n is at most 96.
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::composite_gauss_rule;
/// use std::f64::consts::PI;
/// // The integral of x² (2 + cos 3πx) over [0, 1].
/// let exact = 2.0 / 3.0 - 2.0 / (9.0 * PI * PI);
/// let rule = composite_gauss_rule(|s: f64| 2.0 + s, 0.0, 1.0, 3.0 * PI, Kernel::Cos, 2)?;
/// assert!((rule.integrate(|x: f64| x * x)?.value.re - exact).abs() < 1e-14);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, the
///   kernel is the exponential, or g is complex, negative or not smooth.
/// - [`TooLarge`](crate::Error::TooLarge) if n is over 96.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of g is NaN or infinite.
/// - [`Singular`](crate::Error::Singular) if g is too near zero to fix the nodes.
/// - Any error that g returns.
pub fn composite_gauss_rule(
    mut g: impl Function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    n: usize,
) -> Result<Rule> {
    build(Sampler::new("g", &mut g), a, b, omega, kernel, n)
}

fn build(mut g: Sampler, a: f64, b: f64, omega: f64, kernel: Kernel, n: usize) -> Result<Rule> {
    check::count("n", n, 1, MAX_POINTS)?;
    let weight = CompositeWeight::new(&mut g, a, b, omega, kernel)?;
    let (range, least) = (weight.range, weight.least);
    require!(
        least >= 0.0,
        "g must not be negative on [-1, 1], but reaches {least:?}"
    );
    let theta = omega * range.half_width();
    let moments = if theta.abs() < PI {
        sampled_moments(&mut g, &weight, theta, 2 * n)?
    } else {
        harmonic_moments(&weight, 2 * n)
    };
    check::all_finite("the moments of g", &moments)?;
    let Some((nodes, weights)) = NodeSet::Gauss.rule_from_moments(&moments) else {
        fail!(
            Singular,
            "g is zero to rounding on too much of the range for a rule of n = {n} nodes"
        );
    };
    Rule::new(
        nodes.iter().map(|&t| range.at(t)).collect(),
        weights
            .iter()
            .map(|w| (w * range.half_width()).into())
            .collect(),
        "g, a and b",
    )
}

/// The integrals of the weight against the Legendre polynomials, in the range's local variable.
fn harmonic_moments(weight: &CompositeWeight, count: usize) -> Vec<f64> {
    let (mut moments, mut wave) = (vec![0.0; count], vec![Complex64::ZERO; count]);
    for (m, &size) in weight.harmonics.iter().enumerate().rev() {
        weight.range.moments(m as f64 * weight.omega, &mut wave);
        let factor = weight.shift.powu(m as u32) * size;
        for k in 0..count {
            moments[k] += (factor * (wave[k] / weight.range.half_width())).re;
        }
    }
    moments
}

/// The same for less than one period, on which g may be far smaller than its harmonics.
fn sampled_moments(
    g: &mut Sampler,
    weight: &CompositeWeight,
    theta: f64,
    count: usize,
) -> Result<Vec<f64>> {
    // The series of exp(iθt) ends a little after degree θ, and a Gauss node is worth two degrees.
    const SPARE_NODES: usize = 24;
    let bandwidth = theta.abs() * weight.harmonics.len() as f64;
    let (t, w) = gauss_legendre(count / 2 + (0.6 * bandwidth) as usize + SPARE_NODES);
    let centre = weight.at_centre();
    let inner = |t: &f64| (centre * Complex64::cis(theta * t)).re.clamp(-1.0, 1.0);
    let values = g.real_values(&t.iter().map(inner).collect::<Vec<_>>())?;
    let mut moments = vec![0.0; count];
    for j in 0..t.len() {
        for (moment, p) in moments.iter_mut().zip(legendre_polynomials(t[j])) {
            *moment += w[j] * values[j] * p;
        }
    }
    Ok(moments)
}
