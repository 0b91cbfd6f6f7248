//! Derivatives of f(x) g(ω x + δ) by Leibniz's rule: central differences for f, and g exactly.
//!
//! Adam and Adam, "Reliable operations on oscillatory functions", (7), (10) and (13).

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
pub fn leibniz_derivative(
    mut f: impl Function,
    x: f64,
    wave: Wave,
    formula: LeibnizFormula,
    h: f64,
) -> Result<Complex64> {
    Ok(stencil(x, wave, formula, h)?
        .apply(&mut Sampler::new("f", &mut f))?
        .value)
}

fn stencil(x: f64, wave: Wave, formula: LeibnizFormula, h: f64) -> Result<Rule> {
    check::finite("x", x)?;
    wave.validate()?;
    check::positive("h", h)?;
    // A step that x can take exactly.
    let step = (x.abs() + h) - x.abs();
    require!(step > 0.0, "h = {h:?} is lost in the rounding of x = {x:?}");
    let [g, slope, curvature] = wave.derivatives(x);
    let first = g / step;
    let weights = match formula {
        LeibnizFormula::TwoPoint => vec![-0.5 * first, slope, 0.5 * first],
        LeibnizFormula::FourPoint => {
            let (near, far) = (first * (2.0 / 3.0), first / 12.0);
            vec![far, -near, slope, near, -far]
        }
        LeibnizFormula::Second => {
            let (second, cross) = (first / step, slope / step);
            vec![second - cross, curvature - 2.0 * second, second + cross]
        }
    };
    let reach = (weights.len() / 2) as i32;
    let nodes = (-reach..=reach).map(|j| x + f64::from(j) * step);
    Rule::new(nodes.collect(), weights, "x, omega, phase and h")
}
