//! Interpolatory Simpson sums: a parabola through each three knots, times the wave, exactly.
//!
//! Adam and Adam, "Reliable operations on oscillatory functions", (30) and (39) to (41). Their
//! hypergeometric functions are spherical Bessel functions, ordinary or modified, and so are the
//! Legendre moments that stand for them here.

use super::knots::checked_knots;
use super::wave::Wave;
use crate::common::error::{Result, require};
use crate::common::memory;
use crate::numerics::polynomials::interval::Interval;
use crate::{Complex64, Kernel, Rule};

/// The modified spherical Bessel functions i_0, i_1 and i_2 at λ >= 0, times exp(−λ).
fn scaled_modified_bessel(lambda: f64) -> [f64; 3] {
    // The closed form of i_2 loses under a digit past this, and the series is done in TERMS.
    const SERIES_LIMIT: f64 = 3.0;
    const TERMS: u8 = 15;
    if lambda > SERIES_LIMIT {
        let small = (-2.0 * lambda).exp();
        let zeroth = 0.5 * (1.0 - small) / lambda;
        let first = (0.5 * (1.0 + small) - zeroth) / lambda;
        return [zeroth, first, zeroth - 3.0 * first / lambda];
    }
    [
        (1.0, 1.0),
        (3.0, lambda / 3.0),
        (5.0, lambda * lambda / 15.0),
    ]
    .map(|(odd, leading)| {
        let ratio = |m: f64| lambda * lambda / (2.0 * m * (2.0 * m + odd));
        let series = (1..=TERMS).rfold(1.0, |tail, m| 1.0 + tail * ratio(m.into()));
        leading * series * (-lambda).exp()
    })
}

/// The integrals of P_0, P_1 and P_2 times the wave over a panel.
fn moments(panel: Interval, wave: Wave) -> [Complex64; 3] {
    if !wave.hyperbolic {
        let mut of_exp = [Complex64::ZERO; 3];
        panel.moments(wave.omega, &mut of_exp);
        return of_exp.map(|moment| wave.circular(moment));
    }
    let lambda = wave.omega * panel.half_width();
    let (at_a, at_b) = (wave.argument(panel.a), wave.argument(panel.b));
    // g and g' at the centre, times exp |λ|. A decaying exponential must not pass through 0 · ∞.
    let [even, odd] = match wave.kernel {
        Kernel::Exp => wave.hyperbolic_at(at_a.max(at_b)),
        _ => wave
            .hyperbolic_at(0.5 * (at_a + at_b))
            .map(|g| g * lambda.abs().exp()),
    };
    let [i0, i1, i2] = scaled_modified_bessel(lambda.abs());
    [even * i0, odd * i1.copysign(lambda), even * i2].map(|m| (m * (panel.b - panel.a)).into())
}

/// The composite Simpson sum for the integral of f(x) g(ω x + δ), from the first knot to the last.
///
/// The knots `x` increase, and their number is odd: 3 for the simple sum. The order is 4 if each
/// knot of odd index is midway between its neighbours, and otherwise 3.
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::{Wave, simpson_rule};
/// use std::f64::consts::PI;
/// let rule = simpson_rule(&[0.0, 0.4, 1.0], Wave::new(3.0 * PI, Kernel::Cos))?;
/// // The integral of x² cos 3πx over [0, 1].
/// assert!((rule.integrate(|x: f64| x * x)?.value.re + 2.0 / (9.0 * PI * PI)).abs() < 1e-14);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, the
///   knots do not increase, or the weights overflow.
/// - [`TooLarge`](crate::Error::TooLarge) if there are more than 2²² knots, or memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a knot is NaN or infinite.
pub fn simpson_rule(x: &[f64], wave: Wave) -> Result<Rule> {
    let nodes = checked_knots(x, 3)?;
    require!(
        x.len() % 2 == 1,
        "n = {}, the number of knots, must be odd",
        x.len()
    );
    wave.validate()?;
    let mut weights = memory::filled("the weights", x.len(), Complex64::ZERO)?;
    for i in (0..x.len() - 1).step_by(2) {
        let [p0, p1, p2] = moments(
            Interval {
                a: x[i],
                b: x[i + 2],
            },
            wave,
        );
        // The parabola is the chord plus a multiple of 1 − t², whose integral is 4 bulge.
        let bulge = (p0 - p2) / 6.0;
        let rho = (x[i + 1] - x[i]) / (x[i + 2] - x[i + 1]);
        let (left, right) = (bulge * (1.0 + rho.recip()), bulge * (1.0 + rho));
        weights[i] += 0.5 * (p0 - p1) - left;
        weights[i + 1] += left + right;
        weights[i + 2] += 0.5 * (p0 + p1) - right;
    }
    Rule::new(nodes, weights, "omega, phase and the knots")
}
