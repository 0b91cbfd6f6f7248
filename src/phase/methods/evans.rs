//! The rules of Evans ("Two robust methods for irregular oscillatory integrals over a finite
//! range", 1994, section 3), and Ehrenmark's three-point rule, which he compares them with.

use super::chirp;
use crate::common::error::{Result, fail};
use crate::common::{check, function::Sampler, memory};
use crate::numerics::polynomials::interval::Interval;
use crate::numerics::simd::trig::cis_product;
use crate::numerics::special::spherical_bessel::spherical_bessel;
use crate::{Complex64, Function, Kernel, Rule};

const MAX_PANELS: usize = 1 << 21;

/// Ehrenmark's weights are infinite when the nodes are whole periods apart. Past this many times
/// the spacing, they amplify the rounding of the integrand to half its digits.
const MAX_EHRENMARK_WEIGHT: f64 = 1e8;

/// What is fitted on each panel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum EvansFormula {
    /// Lines through f and g, at two nodes. Order 2.
    Linear,
    /// Parabolas through f and g, at three nodes. Order 4.
    Quadratic,
    /// 1, cos kx and sin kx through the whole integrand, at three nodes, where k is the panel's mean
    /// frequency. Order 4, but it needs several nodes to a period.
    Ehrenmark,
}

/// A rule on `panels` equal panels, at most 2²¹, for the integral of f(x) K(`omega` g(x)) from `a` to
/// `b` > a. It needs no derivative of the real phase g, which may have stationary points.
///
/// It has `panels` + 1 nodes if linear, and 2 `panels` + 1 otherwise.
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
    let gaps = if formula == EvansFormula::Linear {
        1
    } else {
        2
    };
    let last = gaps * panels;
    let node = |j: usize| range.at(2.0 * j as f64 / last as f64 - 1.0);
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
            EvansFormula::Quadratic => {
                let alpha = 0.5 * omega * ((g[2] - g[1]) - (g[1] - g[0]));
                add(&quadratic(alpha, beta, [0, 1, 2].map(wave)));
            }
            EvansFormula::Ehrenmark => {
                let end = ehrenmark_end_weight(beta);
                if !(end <= MAX_EHRENMARK_WEIGHT) {
                    fail!(
                        Singular,
                        "Ehrenmark's nodes are whole periods apart at x = {:?}: raise panels",
                        nodes[first + 1]
                    );
                }
                add(&[wave(0) * end, wave(1) * (2.0 - 2.0 * end), wave(2) * end]);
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
