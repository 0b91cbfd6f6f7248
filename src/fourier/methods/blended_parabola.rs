//! The integral of a smooth piecewise cubic through uneven knots, against exp(i ω x).
//!
//! Romanov, "On the computation of integrals of Fourier type", formula (3). Between two knots, the
//! parabolas through them and through each neighbour are blended linearly. The first and the last
//! interval have one neighbour, and take its parabola alone.

use super::knots::checked_knots;
use crate::common::{check, error::Result, memory};
use crate::numerics::polynomials::interval::Interval;
use crate::{Complex64, Kernel, Rule};

/// The parabola through the ends of an interval and a third knot is the chord plus a multiple of
/// θ (1 − θ), where θ runs from 0 to 1. That multiple, as three knots' indices and coefficients.
pub(super) type Bend = [(usize, f64); 3];

/// Romanov's A and B, for the interval from knot i to knot i + `stride`.
pub(super) fn bends(x: &[f64], i: usize, stride: usize) -> [Bend; 2] {
    let next = i + stride;
    let through = |third: usize| {
        let h = x[next] - x[i];
        let (left, right) = (h / (x[third] - x[i]), h / (x[next] - x[third]));
        [(third, left * right), (i, -left), (next, -right)]
    };
    let before = i.checked_sub(stride).map(through);
    let after = (next + stride < x.len()).then(|| through(next + stride));
    [before.or(after), after.or(before)].map(|bend| bend.unwrap_or([(i, 0.0); 3]))
}

/// The weights of the knots, without damping.
pub(super) fn weights(x: &[f64], omega: f64, kernel: Kernel) -> Result<Vec<Complex64>> {
    let mut weights = memory::filled("the weights", x.len(), Complex64::ZERO)?;
    let mut p = [Complex64::ZERO; 4];
    for i in 0..x.len() - 1 {
        Interval {
            a: x[i],
            b: x[i + 1],
        }
        .moments(omega, &mut p);
        weights[i] += 0.5 * (p[0] - p[1]);
        weights[i + 1] += 0.5 * (p[0] + p[1]);
        // The integrals of θ (1 − θ)² and θ² (1 − θ), Romanov's α and β, are even ∓ odd.
        let (even, odd) = ((p[0] - p[2]) / 12.0, (p[1] - p[3]) / 20.0);
        for (bend, integral) in bends(x, i, 1).into_iter().zip([even - odd, even + odd]) {
            bend.into_iter()
                .for_each(|(j, coefficient)| weights[j] += integral * coefficient);
        }
    }
    weights
        .iter_mut()
        .for_each(|w| *w = kernel.combine(w.re, w.im));
    Ok(weights)
}

/// exp(−damping x), from the exact product.
pub(super) fn attenuation(damping: f64, x: f64) -> f64 {
    let product = damping * x;
    match (-product).exp() {
        0.0 => 0.0,
        factor => factor * (1.0 - damping.mul_add(x, -product)),
    }
}

/// Romanov's rule for the integral of f(x) exp(−`damping` x) K(ω x), from the first knot to the last.
///
/// The knots `x`, two or more, increase, and must resolve f(x) exp(−`damping` x) but not the kernel.
/// The order is 4 if their spacing varies smoothly. For the Laplace integral of f(x) exp(−s x), take
/// `damping` = Re s, ω = −Im s and [`Kernel::Exp`].
pub fn blended_parabola_rule(x: &[f64], omega: f64, kernel: Kernel, damping: f64) -> Result<Rule> {
    let nodes = checked_knots(x, 2)?;
    check::finite("omega", omega)?;
    check::finite("damping", damping)?;
    let mut weights = weights(x, omega, kernel)?;
    weights
        .iter_mut()
        .zip(x)
        .for_each(|(w, &x)| *w *= attenuation(damping, x));
    Rule::new(nodes, weights, "omega, damping and the knots")
}
