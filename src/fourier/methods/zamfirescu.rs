//! Zamfirescu's rule: the Gauss-type rule of the weight 1 + K(ω x), less that of the weight 1.
//!
//! Iserles, "On the numerical quadrature of highly-oscillating integrals I", equation (4.2).

use crate::common::check;
use crate::common::error::{Result, fail};
use crate::numerics::polynomials::interval::Interval;
use crate::{Complex64, Kernel, NodeSet, Rule};

/// The constant in both weights. A little more than 1 keeps the first one clear of rounding on a
/// short range where K is near −1, and costs no exactness.
const LIFT: f64 = 1.0 + 1e-10;

/// Zamfirescu's rule for the integral of f(x) K(ω x) from a to b > a, from rules on n = `points` <= 64
/// nodes of a set.
///
/// It has 2n nodes, or 3n for [`Kernel::Exp`], and keeps the set's order at every ω: with Gauss
/// nodes it is exact to degree 2n − 1.
///
/// ```
/// use oscquad::{Kernel, NodeSet};
/// use oscquad::fourier::methods::zamfirescu_rule;
/// use std::f64::consts::PI;
/// let rule = zamfirescu_rule(0.0, 1.0, 3.0 * PI, Kernel::Cos, NodeSet::Gauss, 2)?;
/// // The integral of x² cos 3πx over [0, 1].
/// assert!((rule.integrate(|x: f64| x * x)?.value.re + 2.0 / (9.0 * PI * PI)).abs() < 1e-14);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or ω
///   times a limit overflows.
/// - [`TooLarge`](crate::Error::TooLarge) if `points` is over 64.
pub fn zamfirescu_rule(
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    node_set: NodeSet,
    points: usize,
) -> Result<Rule> {
    let range = Interval::checked(a, b)?;
    check::finite("omega", omega)?;
    node_set.check_count("points", points)?;
    let mut oscillating = vec![Complex64::ZERO; 2 * points];
    range.moments(omega, &mut oscillating);

    let (mut nodes, mut weights) = (Vec::new(), Vec::new());
    let mut append = |(t, w): (Vec<f64>, Vec<f64>), factor: Complex64| {
        nodes.extend(t.iter().map(|&t| range.at(t)));
        weights.extend(w.iter().map(|w| factor * (w * range.half_width())));
    };
    for &(part, factor) in kernel.parts() {
        let local = |m: &Complex64| part.combine(m.re, m.im).re / range.half_width();
        let mut moments: Vec<f64> = oscillating.iter().map(local).collect();
        moments[0] += 2.0 * LIFT;
        let finite = moments.iter().all(|moment| moment.is_finite());
        match finite
            .then(|| node_set.rule_from_moments(&moments))
            .flatten()
        {
            Some(rule) => append(rule, factor),
            None => fail!(InvalidArgument, "omega = {omega:?} times a or b overflows"),
        }
    }
    append(node_set.plain_rule(points), -kernel.combine(LIFT, LIFT));
    Rule::new(nodes, weights, "a and b")
}
