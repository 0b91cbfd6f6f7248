//! The second rule of Wu and Wang ("Gaussian quadrature rules for composite highly oscillatory
//! integrals", section 3): the Gauss rule of g(cos ωx) or g(sin ωx) less its mean.
//!
//! That weight changes sign. The nodes are complex, and approach the ends of the range as 1/ω.

use super::composite_weight::CompositeWeight;
use crate::common::error::{Result, fail};
use crate::common::{check, function::Sampler};
use crate::numerics::polynomials::complex_gauss::Functional;
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use crate::numerics::wide::Wide;
use crate::numerics::wide_complex::WideComplex;
use crate::{ComplexRule, Function, Kernel};

/// The limits to which the rule is tested. Past the second, doubles cannot tell the nodes apart.
const MAX_POINTS: usize = 24;
const MAX_PHASE: f64 = 1e12;

const MAX_MEAN_POINTS: usize = 1024;

/// Towards a frequency with no rule, a node leaves for infinity or two weights do. A rule is
/// refused once a node is this many half-ranges away, or the weights this many times the largest
/// integral that the weight function can give.
const RUNAWAY: f64 = 1e6;

/// A rule for the integral of f(x) g(K(`omega` x)) from `a` to `b` > a, whose error falls as
/// `omega`^−(`points` + 1) for even `points`. K is the cosine or the sine, g is smooth on [−1, 1],
/// and f is analytic near the range.
///
/// The first `points` nodes, at most 24, are the Gauss rule of g(K(ωx)) less its mean. The other
/// `mean_points`, at most 1024, are a Gauss-Legendre rule for the mean times f; with none, that
/// part is left out. |`omega`| (b − a) is at most 10¹².
///
/// The rule does not exist for every `omega`, and then the error is
/// [`Singular`](crate::Error::Singular). Multiples of 4 are the safest `points`.
///
/// ```
/// use oscquad::{Complex64, Kernel};
/// use oscquad::fourier::methods::composite_asymptotic_rule;
/// // The integral of x (2 + cos 50x) over [0, 1].
/// let exact = 1.0 + 50.0_f64.sin() / 50.0 + (50.0_f64.cos() - 1.0) / 2500.0;
/// let rule = composite_asymptotic_rule(|s: f64| 2.0 + s, 0.0, 1.0, 50.0, Kernel::Cos, 4, 2)?;
/// assert!((rule.integrate(|z: Complex64| z)?.value.re - exact).abs() < 1e-13);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, the
///   kernel is the exponential, or g is complex or not smooth.
/// - [`TooLarge`](crate::Error::TooLarge) if a count or the phase is past its limit.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of g is NaN or infinite.
/// - [`Singular`](crate::Error::Singular) if the rule does not exist at this frequency.
/// - Any error that g returns.
pub fn composite_asymptotic_rule(
    mut g: impl Function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    points: usize,
    mean_points: usize,
) -> Result<ComplexRule> {
    check::count("points", points, 1, MAX_POINTS)?;
    check::count("mean_points", mean_points, 0, MAX_MEAN_POINTS)?;
    let weight = CompositeWeight::new(&mut Sampler::new("g", &mut g), a, b, omega, kernel)?;
    build(&weight, points, mean_points)
}

fn build(weight: &CompositeWeight, points: usize, mean_points: usize) -> Result<ComplexRule> {
    let (range, omega, half) = (weight.range, weight.omega, weight.range.half_width());
    if !((2.0 * omega * half).abs() <= MAX_PHASE) {
        fail!(
            TooLarge,
            "omega = {omega:?} times b - a is past the limit of {MAX_PHASE:e}"
        );
    }
    let functional = Functional {
        moments: moments(weight, points),
        d: 1.0,
        spread: (points as f64 / (omega * half).abs()).min(0.7),
    };
    let size: f64 = weight.harmonics[1..].iter().map(|rho| rho.abs()).sum();
    let rule = functional.gauss().filter(|rule| {
        let is_tame = |(t, w): &(crate::Complex64, crate::Complex64)| {
            t.norm() <= RUNAWAY && w.norm() <= RUNAWAY * size
        };
        rule.iter().all(is_tame)
    });
    let Some(mut rule) = rule else {
        fail!(
            Singular,
            "no Gauss rule with points = {points} exists for this g at omega = {omega:?}: \
             try another multiple of 4, or the rule for a positive weight"
        );
    };
    rule.sort_by(|(s, _), (t, _)| s.re.total_cmp(&t.re).then(s.im.total_cmp(&t.im)));
    let (nodes, weights) = gauss_legendre(mean_points);
    let mean = |(&t, w): (&f64, f64)| (t.into(), (weight.harmonics[0] * w).into());
    rule.extend(nodes.iter().zip(weights).map(mean));
    for (t, w) in &mut rule {
        (t.re, t.im, *w) = (range.at(t.re), half * t.im, half * *w);
    }
    ComplexRule::new(rule, "g, a and b")
}

/// The integrals over [−1, 1] of the weight less its mean, against u^j and t u^j for j < n, where
/// u = t² − 1.
fn moments(weight: &CompositeWeight, n: usize) -> Vec<Wide> {
    let theta = (Wide::from(weight.range.b) - weight.range.a).scaled(-1) * weight.omega;
    let (turn, centre) = (
        WideComplex::cis(theta),
        WideComplex::from(weight.at_centre()),
    );
    let (mut turn_power, mut centre_power) = (turn, centre);
    let mut moments = vec![Wide::ZERO; 2 * n];
    for (m, &size) in weight.harmonics.iter().enumerate().skip(1) {
        if size != 0.0 {
            let theta = theta * m as f64;
            let even = cosine_moments(theta, turn_power, n);
            let (cos, sin) = (centre_power.re * size, centre_power.im * size * theta);
            for j in 0..n {
                moments[2 * j] = moments[2 * j] + cos * even[j];
                moments[2 * j + 1] = moments[2 * j + 1] + sin * even[j + 1];
            }
        }
        (turn_power, centre_power) = (turn_power * turn, centre_power * centre);
    }
    // By parts, t u^j sin θt integrates as −θ u^(j+1) cos θt / (2j + 2) does.
    for j in 0..n {
        moments[2 * j + 1] = moments[2 * j + 1] / (2 * j + 2) as f64;
    }
    moments
}

/// The integrals of u^j cos θt over [−1, 1], for j <= n. `turn` is exp(iθ). They satisfy
/// θ² A[j] + 2j (2j − 1) A[j−1] + 4j (j − 1) A[j−2] = 0.
fn cosine_moments(theta: Wide, turn: WideComplex, n: usize) -> Vec<Wide> {
    let factors = |j: usize| ((2 * j * (2 * j - 1)) as f64, (4 * j * (j - 1)) as f64);
    let square = theta * theta;
    if square.to_f64() >= 1.0 {
        // Upward, the recurrence loses at most 65 of the 154 digits.
        let inverse = square.recip();
        let first = (turn.im * theta * inverse).scaled(1);
        let mut moments = vec![first, (turn.re.scaled(2) - first.scaled(1)) * inverse];
        for j in 2..=n {
            let (near, far) = factors(j);
            moments.push(-(moments[j - 1] * near + moments[j - 2] * far) * inverse);
        }
        return moments;
    }
    // Downward from any start (Miller's method), it gains over three digits a step.
    const EXTRA_STEPS: usize = 30;
    let top = n + EXTRA_STEPS;
    let mut moments = vec![Wide::from(1.0); top + 1];
    for j in (2..=top).rev() {
        let (near, far) = factors(j);
        moments[j - 2] = -(square * moments[j] + moments[j - 1] * near) / far;
    }
    let scale = turn.re.scaled(2) / (square * moments[1] + moments[0].scaled(1));
    moments[..=n].iter().map(|&moment| moment * scale).collect()
}
