//! The uniform rule for two saddle points that may coalesce (Huybrechs, Kuijlaars and Lejon,
//! 2019, section 2.3).

use super::airy_moments::AiryMoments;
use crate::common::check;
use crate::common::error::{Result, fail};
use crate::{Complex64, ComplexRule};

/// The limits to which the rule is tested. Past the second, doubles cannot tell the nodes apart.
pub(super) const MAX_POINTS: usize = 40;
const MAX_DELTA: f64 = 1e16;

/// A node this many times further out than the saddles and their spread is taken to be at infinity.
const STRAY: f64 = 1e6;

/// The n-point Gauss rule for the integral of f(z) exp(i (z³/3 − `delta` z)) along a contour from
/// ∞ exp(5πi/6) to ∞ exp(πi/6), exact if f is a polynomial of degree under 2n.
///
/// n is at most 40, and |`delta`| at most 10¹⁶. The nodes run from left to right. For an even n the
/// rule always exists. For an odd n one node is on the imaginary axis, and passes through infinity at
/// isolated values of `delta` from 2.338 up, near which the rule is poor.
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::phase::methods::uniform_saddle_rule;
/// // The integral of 1 is 2π Ai(−δ).
/// let mass = uniform_saddle_rule(1.0, 6)?.integrate(|_: Complex64| 1.0)?;
/// assert!((mass.value.re - 3.365_028_273).abs() < 1e-9);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range.
/// - [`TooLarge`](crate::Error::TooLarge) if n or `delta` is past its limit.
/// - [`Singular`](crate::Error::Singular) if the rule does not exist.
pub fn uniform_saddle_rule(delta: f64, n: usize) -> Result<ComplexRule> {
    check::finite("delta", delta)?;
    check::count("n", n, 1, MAX_POINTS)?;
    ComplexRule::new(nodes_and_weights("delta", delta, n)?, "delta")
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
    let reach = STRAY * (functional.d.abs() + functional.spread).sqrt();
    let is_bounded =
        |rule: &Vec<(Complex64, Complex64)>| rule.iter().all(|(x, _)| x.norm() <= reach);
    let Some(mut rule) = functional.gauss().filter(is_bounded) else {
        fail!(
            Singular,
            "no rule of {n} nodes exists at {source} = {delta:?}, where two coincide or one is at \
             infinity: take another number, and an even one"
        );
    };
    for (x, weight) in &mut rule {
        (*x, *weight) = (Complex64::new(-x.im, x.re + origin), *weight * scale);
    }
    rule.sort_by(|(s, _), (t, _)| s.re.total_cmp(&t.re));
    Ok(rule)
}
