//! The integral of a smooth piecewise cubic through uneven knots, against exp((i ω − damping) x).
//!
//! Romanov, "On the computation of integrals of Fourier type", formula (3). Between two knots, the
//! parabolas through them and through each neighbour are blended linearly. The first and the last
//! interval have one neighbour, and take its parabola alone.

use super::knots::checked_knots;
use crate::common::{check, error::Result, memory};
use crate::numerics::polynomials::interval::Interval;
use crate::numerics::simd::trig::cis_product;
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

/// The integrals of P_0 to P_3 times exp((i ω − damping) x) over an interval.
fn moments(interval: Interval, omega: f64, damping: f64) -> [Complex64; 4] {
    // The closed forms lose under a digit past this, and the series is done in TERMS.
    const SERIES_LIMIT: f64 = 4.0;
    const TERMS: u8 = 17;
    let mut moments = [Complex64::ZERO; 4];
    if damping == 0.0 {
        interval.moments(omega, &mut moments);
        return moments;
    }
    let half = interval.half_width();
    let z = Complex64::new(-damping, omega) * half;
    let [left, right] =
        [interval.a, interval.b].map(|x| cis_product(omega, x) * attenuation(damping, x));
    // They are modified spherical Bessel functions of z, times the exponential at the centre.
    if z.norm() > SERIES_LIMIT {
        let inverse = z.finv();
        moments[0] = 0.5 * (right - left) * inverse;
        moments[1] = (0.5 * (right + left) - moments[0]) * inverse;
        moments[2] = moments[0] - 3.0 * moments[1] * inverse;
        moments[3] = moments[1] - 5.0 * moments[2] * inverse;
    } else {
        let mut leading = left * z.exp();
        for (moment, odd) in moments.iter_mut().zip([1.0, 3.0, 5.0, 7.0]) {
            let ratio = |m: f64| z * z / (2.0 * m * (2.0 * m + odd));
            *moment =
                leading * (1..=TERMS).rfold(Complex64::ONE, |tail, m| 1.0 + tail * ratio(m.into()));
            leading *= z / (odd + 2.0);
        }
    }
    moments.map(|moment| moment * (2.0 * half))
}

/// The weights of the knots.
pub(super) fn weights(
    x: &[f64],
    omega: f64,
    kernel: Kernel,
    damping: f64,
) -> Result<Vec<Complex64>> {
    let mut weights = memory::filled("the weights", x.len(), Complex64::ZERO)?;
    for i in 0..x.len() - 1 {
        let p = moments(
            Interval {
                a: x[i],
                b: x[i + 1],
            },
            omega,
            damping,
        );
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
/// The knots `x`, two or more, increase, and must resolve f, but neither the damping nor the kernel.
/// The order is 4 if their spacing varies smoothly. For the Laplace integral of f(x) exp(−s x), take
/// `damping` = Re s, ω = −Im s and [`Kernel::Exp`].
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::blended_parabola_rule;
/// // The Laplace transform of x at s = 1000.
/// let rule = blended_parabola_rule(&[0.0, 0.3, 1.0], 0.0, Kernel::Exp, 1000.0)?;
/// assert!((rule.integrate(|x: f64| x)?.value.re - 1e-6).abs() < 1e-18);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, the
///   knots do not increase, or the weights overflow.
/// - [`TooLarge`](crate::Error::TooLarge) if there are more than 2²² knots, or memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a knot is NaN or infinite.
pub fn blended_parabola_rule(x: &[f64], omega: f64, kernel: Kernel, damping: f64) -> Result<Rule> {
    let nodes = checked_knots(x, 2)?;
    check::finite("omega", omega)?;
    check::finite("damping", damping)?;
    let weights = weights(x, omega, kernel, damping)?;
    Rule::new(nodes, weights, "omega, damping and the knots")
}
