//! The rules of Evans ("Two robust methods for irregular oscillatory integrals over a finite
//! range", 1994, section 3), and those that he compares them with: Ehrenmark's three-point rule, and
//! his own five-point extension of it (section 2, choice (ii) on the nodes (6)).

use super::chirp;
use crate::common::error::{Result, fail};
use crate::common::{check, function::Sampler, memory};
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use crate::numerics::polynomials::interval::Interval;
use crate::numerics::simd::trig::cis_product;
use crate::numerics::special::spherical_bessel::spherical_bessel;
use crate::{Complex64, Function, Kernel, Rule};
use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::sync::LazyLock;

const MAX_PANELS: usize = 1 << 21;

/// Ehrenmark's rules sample the oscillation itself. Where a panel is near a whole period, all panels
/// err alike and the sum loses every digit; further on the weights have poles. So half a panel may
/// turn by at most this, which leaves three nodes to a period.
const MAX_EHRENMARK_TURN: f64 = TAU / 3.0;

/// What is fitted on each panel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum EvansFormula {
    /// Lines through f and g, at two nodes. Order 2.
    Linear,
    /// Parabolas through f and g, at three nodes. Order 4.
    Quadratic,
    /// 1, cos kx and sin kx through the whole integrand, at three nodes, where k is the panel's mean
    /// frequency. Order 4, but it needs several nodes to a period. A panel of more than two thirds
    /// of a period takes [`Quadratic`](Self::Quadratic).
    Ehrenmark,
    /// The same with cos 2kx and sin 2kx too, at five Chebyshev nodes. Order 6.
    EhrenmarkFive,
}

/// A rule on `panels` equal panels, at most 2²¹, for the integral of f(x) K(`omega` g(x)) from `a` to
/// `b` > a. It needs no derivative of the real phase g, which may have stationary points.
///
/// It has `panels` + 1 nodes if linear, 4 `panels` + 1 with five points, and otherwise 2 `panels` + 1.
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::phase::methods::{EvansFormula::Quadratic, evans_rule};
/// // The integral of 2x cos(50 x²) over [1, 2].
/// let exact = (200.0_f64.sin() - 50.0_f64.sin()) / 50.0;
/// let rule = evans_rule(|x: f64| x * x, 1.0, 2.0, 50.0, Kernel::Cos, Quadratic, 4)?;
/// assert!((rule.integrate(|x: f64| 2.0 * x)?.value.re - exact).abs() < 1e-13);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, g is
///   complex, or ω times g overflows.
/// - [`TooLarge`](crate::Error::TooLarge) if `panels` is past its limit, or memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of g is NaN or infinite.
/// - Any error that g returns.
pub fn evans_rule(
    mut g: impl Function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    formula: EvansFormula,
    panels: usize,
) -> Result<Rule> {
    build(
        Sampler::new("g", &mut g),
        Interval::checked(a, b)?,
        omega,
        kernel,
        formula,
        panels,
    )
}

fn build(
    mut g: Sampler,
    range: Interval,
    omega: f64,
    kernel: Kernel,
    formula: EvansFormula,
    panels: usize,
) -> Result<Rule> {
    check::finite("omega", omega)?;
    check::count("panels", panels, 1, MAX_PANELS)?;
    let gaps = match formula {
        EvansFormula::Linear => 1,
        EvansFormula::Quadratic | EvansFormula::Ehrenmark => 2,
        EvansFormula::EhrenmarkFive => 4,
    };
    let last = gaps * panels;
    // Chebyshev's second and fourth nodes lie this many gaps outside the even ones.
    const OUTWARD: f64 = 2.0 * FRAC_1_SQRT_2 - 1.0;
    let offsets = if gaps == 4 {
        [0.0, -OUTWARD, 0.0, OUTWARD]
    } else {
        [0.0; 4]
    };
    let node = |j: usize| range.at(2.0 * (j as f64 + offsets[j % 4]) / last as f64 - 1.0);
    let nodes = memory::collected("the nodes", (0..last + 1).map(node))?;
    let phases = g.real_values(&nodes)?;
    let mut weights = memory::filled("the weights", last + 1, Complex64::ZERO)?;
    let half = range.half_width() / panels as f64;
    for first in (0..last).step_by(gaps) {
        let (g, sums) = (
            &phases[first..=first + gaps],
            &mut weights[first..=first + gaps],
        );
        let mut add = |local: &[Complex64]| {
            for (sum, w) in sums.iter_mut().zip(local) {
                *sum += kernel.combine(w.re, w.im) * half;
            }
        };
        let beta = 0.5 * omega * (g[gaps] - g[0]);
        if !beta.is_finite() {
            fail!(
                InvalidArgument,
                "omega = {omega:?} times the change in g overflows"
            );
        }
        let wave = |j: usize| cis_product(omega, g[j]);
        match formula {
            EvansFormula::Linear => add(&linear(beta, [wave(0), wave(1)])),
            EvansFormula::Ehrenmark if beta.abs() <= MAX_EHRENMARK_TURN => {
                let end = ehrenmark_end_weight(beta);
                add(&[wave(0) * end, wave(1) * (2.0 - 2.0 * end), wave(2) * end]);
            }
            EvansFormula::EhrenmarkFive if beta.abs() <= MAX_EHRENMARK_TURN => {
                let plain = five_point_weights(beta);
                add(&[0, 1, 2, 3, 4].map(|j| wave(j) * plain[j]));
            }
            _ => {
                let (middle, mut local) = (gaps / 2, [Complex64::ZERO; 5]);
                let alpha = 0.5 * omega * ((g[gaps] - g[middle]) - (g[middle] - g[0]));
                [local[0], local[middle], local[gaps]] =
                    quadratic(alpha, beta, [0, middle, gaps].map(wave));
                add(&local);
            }
        }
    }
    Rule::new(nodes, weights, "omega and g")
}

/// The weights on [−1, 1] for a phase that rises by 2β, given the oscillating factor at the nodes.
fn linear(beta: f64, [left, right]: [Complex64; 2]) -> [Complex64; 2] {
    if beta.abs() > 1.0 {
        let (end, mean) = (Complex64::I / beta, (left - right) * (0.5 / beta / beta));
        return [end * left + mean, -end * right - mean];
    }
    let mut bessel = [0.0; 2];
    spherical_bessel(beta, &mut bessel);
    let (centre, moment) = (
        left * Complex64::cis(beta),
        Complex64::new(bessel[0], bessel[1]),
    );
    [centre * moment.conj(), centre * moment]
}

/// The same for a phase that exceeds its value at the centre by β t + α t².
fn quadratic(alpha: f64, beta: f64, [left, centre, right]: [Complex64; 3]) -> [Complex64; 3] {
    let [m0, m1, m2] = chirp::moments(alpha, beta, [left, right].map(|end| end * centre.conj()));
    [0.5 * (m2 - m1), m0 - m2, 0.5 * (m2 + m1)].map(|weight| weight * centre)
}

/// (1 − sin θ / θ) / (1 − cos θ), for nodes θ radians apart.
fn ehrenmark_end_weight(theta: f64) -> f64 {
    // With s = θ/2 this is (1 − j0 cos s) / (2 sin² s), and cos s = j0 − s j1, so that
    // 1 − j0 cos s = sin² s + cos s (cos s − j0) = sin² s − s j1 cos s, which does not cancel.
    let s = 0.5 * theta;
    if s * s < f64::EPSILON {
        return 1.0 / 3.0;
    }
    let mut bessel = [0.0; 2];
    spherical_bessel(s, &mut bessel);
    0.5 - 0.5 * s * bessel[1] * s.cos() / s.sin().powi(2)
}

/// The weights at −1, −√½, 0, √½ and 1 that are exact for 1, cos βt and cos 2βt, with |β| <= π.
fn five_point_weights(beta: f64) -> [f64; 5] {
    // Exact to rounding for cos 2πt.
    static GAUSS: LazyLock<(Vec<f64>, Vec<f64>)> = LazyLock::new(|| gauss_legendre(16));
    // 1, v and v² span the same functions, and tend to 1, t² and t⁴ with β.
    let v = |t: f64| match 0.5 * beta {
        half if half * half < f64::EPSILON => t * t,
        half => ((half * t).sin() / half).powi(2),
    };
    let (mut first, mut second) = (0.0, 0.0);
    for (t, w) in GAUSS.0.iter().zip(&GAUSS.1).take(8) {
        let v = v(*t);
        (first, second) = (first + w * v, second + w * v * v);
    }
    let (at_inner, at_end) = (v(FRAC_1_SQRT_2), v(1.0));
    let inner = (first * at_end - second) / (at_inner * (at_end - at_inner));
    let end = (second - first * at_inner) / (at_end * (at_end - at_inner));
    [end, inner, 2.0 - 2.0 * (inner + end), inner, end]
}
