//! The uniform rule for two saddle points that may coalesce (Huybrechs, Kuijlaars and Lejon,
//! 2019, section 2.3).

use super::airy_moments::AiryMoments;
use crate::common::check;
use crate::common::error::{Result, fail, require};
use crate::{Complex64, ComplexRule};

/// The limits to which the rule is tested. Past the second, doubles cannot tell the nodes apart.
pub(super) const MAX_POINTS: usize = 40;
const MAX_DELTA: f64 = 1e16;

/// The n-point Gauss rule for the integral of f(z) exp(i (z³/3 − `delta` z)) along a contour from
/// ∞ exp(5πi/6) to ∞ exp(πi/6), exact if f is a polynomial of degree under 2n.
///
/// n is even, since then the rule exists for every real `delta`, and at most 40. |`delta`| is at
/// most 10¹⁶. The nodes run from left to right.
pub fn uniform_saddle_rule(delta: f64, n: usize) -> Result<ComplexRule> {
    check::finite("delta", delta)?;
    check_points("n", n)?;
    ComplexRule::new(nodes_and_weights("delta", delta, n)?, "delta")
}

pub(super) fn check_points(name: &str, n: usize) -> Result<()> {
    check::count(name, n, 2, MAX_POINTS)?;
    require!(n.is_multiple_of(2), "{name} = {n} must be even");
    Ok(())
}

/// `source` says how the caller's arguments give δ.
pub(super) fn nodes_and_weights(
    source: &str,
    delta: f64,
    n: usize,
) -> Result<Vec<(Complex64, Complex64)>> {
    if !(delta.abs() <= MAX_DELTA) {
        fail!(
            TooLarge,
            "{source} = {delta:?} is past the limit of {MAX_DELTA:e}"
        );
    }
    let AiryMoments {
        functional,
        origin,
        scale,
    } = AiryMoments::new(delta, n);
    let Some(mut rule) = functional.gauss() else {
        fail!(
            Singular,
            "two of the {n} nodes coincide at {source} = {delta:?}"
        );
    };
    for (x, weight) in &mut rule {
        (*x, *weight) = (Complex64::new(-x.im, x.re + origin), *weight * scale);
    }
    rule.sort_by(|(s, _), (t, _)| s.re.total_cmp(&t.re));
    Ok(rule)
}
