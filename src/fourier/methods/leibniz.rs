//! Derivatives of f(x) g(ω x + δ) by Leibniz's rule: central differences for f, and g exactly.
//!
//! Adam and Adam, "Reliable operations on oscillatory functions", (4), and its cases (7), (10) and
//! (13).

use super::wave::Wave;
use crate::common::error::{Result, require};
use crate::common::{check, function::Sampler};
use crate::{Complex64, Function, Rule};

/// A discrete Leibniz formula.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LeibnizFormula {
    /// The first derivative, from f at x and x ± h. The error is O(h²), whatever ω is.
    TwoPoint,
    /// The first derivative, from f at x ± 2h too. The error is O(h⁴), whatever ω is.
    FourPoint,
    /// The second derivative, from f at x and x ± h. The error is O(h²), and grows as ω.
    Second,
}

/// A derivative of f(x) g(ω x + δ) at x, with step h. Add two calls for f₁ cos + f₂ sin.
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::{LeibnizFormula, Wave, leibniz_derivative};
/// let wave = Wave::new(1e6, Kernel::Cos);
/// let slope = leibniz_derivative(f64::exp, 0.0, wave, LeibnizFormula::FourPoint, 0.01)?;
/// assert!((slope.re - 1.0).abs() < 1e-9);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, h is
///   lost in the rounding of x, or the weights overflow.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of f is NaN or infinite.
/// - Any error that f returns.
pub fn leibniz_derivative(
    f: impl Function,
    x: f64,
    wave: Wave,
    formula: LeibnizFormula,
    h: f64,
) -> Result<Complex64> {
    let (order, points) = match formula {
        LeibnizFormula::TwoPoint => (1, 3),
        LeibnizFormula::FourPoint => (1, 5),
        LeibnizFormula::Second => (2, 3),
    };
    leibniz_nth_derivative(f, x, wave, order, points, h)
}

/// The derivative of any `order` of f(x) g(ω x + δ) at x, from f at `points` points that are h apart
/// and centred on x. `points` is odd, greater than `order`, and at most 21.
///
/// The error is O(h^p), where p is `points` − `order`, rounded up to an even number. It grows with ω
/// one power more slowly than the derivative does. Rounding in f is amplified by h^−`order`.
///
/// ```
/// use oscquad::Kernel;
/// use oscquad::fourier::methods::{Wave, leibniz_nth_derivative};
/// // The third derivative of exp(x) cos 10x at 0 is the real part of (1 + 10i)³.
/// let third = leibniz_nth_derivative(f64::exp, 0.0, Wave::new(10.0, Kernel::Cos), 3, 9, 0.05)?;
/// assert!((third.re + 299.0).abs() < 1e-8);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, h is
///   lost in the rounding of x, or the weights overflow.
/// - [`TooLarge`](crate::Error::TooLarge) if `order` or `points` is past its limit.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of f is NaN or infinite.
/// - Any error that f returns.
pub fn leibniz_nth_derivative(
    mut f: impl Function,
    x: f64,
    wave: Wave,
    order: usize,
    points: usize,
    h: f64,
) -> Result<Complex64> {
    let rule = stencil(x, wave, order, points, h)?;
    Ok(rule.apply(&mut Sampler::new("f", &mut f))?.value)
}

/// The Taylor coefficients at 0 of the polynomial that is 1 at `node` and 0 at the other whole
/// numbers up to `reach` in size.
fn lagrange(node: i32, reach: i32) -> Vec<f64> {
    let (mut numerators, mut denominator) = (vec![1.0], 1.0);
    for other in (-reach..=reach).filter(|&other| other != node) {
        numerators.insert(0, 0.0);
        for m in 0..numerators.len() - 1 {
            numerators[m] -= f64::from(other) * numerators[m + 1];
        }
        denominator *= f64::from(node - other);
    }
    numerators.iter().map(|whole| whole / denominator).collect()
}

fn stencil(x: f64, wave: Wave, order: usize, points: usize, h: f64) -> Result<Rule> {
    // With more, the numerators of the differences are no longer exact in doubles.
    const MAX_POINTS: usize = 21;
    check::finite("x", x)?;
    wave.validate()?;
    check::positive("h", h)?;
    check::count("order", order, 0, MAX_POINTS - 1)?;
    check::count("points", points, 1, MAX_POINTS)?;
    require!(
        points % 2 == 1 && points > order,
        "points = {points} must be odd, and greater than order = {order}"
    );
    // A step that x can take exactly.
    let step = (x.abs() + h) - x.abs();
    require!(step > 0.0, "h = {h:?} is lost in the rounding of x = {x:?}");
    // What multiplies f's Taylor coefficient m, in steps: order! / (order − m)! / step^m times a
    // derivative of the wave.
    let mut falling = 1.0;
    let factor = |m: usize| {
        let factor = wave.derivative(x, order - m) * falling;
        falling *= (order - m) as f64 / step;
        factor
    };
    let factors: Vec<Complex64> = (0..=order).map(factor).collect();
    let reach = (points / 2) as i32;
    let weight = |j: i32| {
        lagrange(j, reach)
            .iter()
            .zip(&factors)
            .map(|(c, factor)| c * factor)
            .sum()
    };
    let nodes = (-reach..=reach).map(|j| x + f64::from(j) * step);
    let weights = (-reach..=reach).map(weight);
    Rule::new(nodes.collect(), weights.collect(), "x, omega, phase and h")
}
