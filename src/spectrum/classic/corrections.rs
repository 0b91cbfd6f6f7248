//! The cubic attenuation factor W and end corrections α_j, to within a few ulps.
//!
//! The closed forms are those of Numerical Recipes, section 13.9. Each is, over 6θ⁴,
//! a cubic in θ plus (6 + θ²) times a combination of the cosines and sines of θ and 2θ.
//! They cancel for small θ, where their Taylor series take over.

use crate::common::check;
use crate::common::error::{Result, fail, require};
use crate::numerics::simd::trig::cis_product;
use num_complex::Complex64;
use twofloat::TwoFloat;

/// Under this |θ| the series are used. Neither form loses more than a bit on its own side.
const SERIES_LIMIT: f64 = 2.0;
/// Terms in θ² that bring the series to rounding there.
const TERMS: usize = 15;

/// A real part, which is even and takes cosines, or an imaginary part, which is odd and takes sines.
struct Form {
    /// Of 1 and θ², or of θ and θ³.
    powers: [f64; 2],
    /// Of the cosines, or the sines, of θ and 2θ.
    waves: [f64; 2],
    /// The Taylor series in θ², after division by θ if it is odd.
    series: [f64; TERMS],
}

const fn form(parity: usize, powers: [f64; 2], waves: [f64; 2]) -> Form {
    let mut series = [0.0; TERMS];
    let mut factorial: u128 = if parity == 0 { 24 } else { 120 };
    let mut k = 0;
    while k < TERMS {
        // The term in θ^n of the numerator. The cubic only cancels those with n < 4.
        let n = 2 * k + parity + 4;
        let doubled = waves[1] * (1_u64 << n) as f64;
        let numerator =
            6.0 * (waves[0] + doubled) - (n * (n - 1)) as f64 * (waves[0] + doubled / 4.0);
        series[k] = if k % 2 == 0 { numerator } else { -numerator } / (6 * factorial) as f64;
        k += 1;
        if k < TERMS {
            factorial *= ((n + 1) * (n + 2)) as u128;
        }
    }
    Form {
        powers,
        waves,
        series,
    }
}

const ATTENUATION: Form = form(0, [36.0, 6.0], [-8.0, 2.0]);
const ALPHAS: [[Form; 2]; 4] = [
    [
        form(0, [-42.0, 5.0], [8.0, -1.0]),
        form(1, [-12.0, 6.0], [0.0, 1.0]),
    ],
    [
        form(0, [42.0, -14.0], [-7.0, 0.0]),
        form(1, [30.0, 0.0], [-5.0, 0.0]),
    ],
    [
        form(0, [-24.0, 8.0], [4.0, 0.0]),
        form(1, [-24.0, 0.0], [4.0, 0.0]),
    ],
    [
        form(0, [6.0, -2.0], [-1.0, 0.0]),
        form(1, [6.0, 0.0], [-1.0, 0.0]),
    ],
];

fn by_series(theta: f64) -> (f64, [Complex64; 4]) {
    let sum = |form: &Form| {
        form.series
            .iter()
            .rfold(0.0, |sum, term| sum * (theta * theta) + term)
    };
    (
        sum(&ATTENUATION),
        ALPHAS
            .each_ref()
            .map(|[re, im]| Complex64::new(sum(re), theta * sum(im))),
    )
}

/// In double-double and in powers of 1/θ, so that only the sines round and nothing overflows.
fn by_closed_forms(w: f64, delta: f64) -> (f64, [Complex64; 4]) {
    let theta = TwoFloat::new_mul(w, delta);
    let guess = theta.hi().recip();
    let inverse = (1.0 - theta * guess) * guess + guess;
    let square = inverse * inverse;
    let envelope = square * 6.0 + 1.0;
    let once = cis_product(w, delta);
    let twice = once * once;
    let evaluate = |form: &Form, waves: [f64; 2], powers: [TwoFloat; 2]| {
        let wave = TwoFloat::new_mul(form.waves[0], waves[0]) + form.waves[1] * waves[1];
        ((wave * envelope * square + powers[0] * form.powers[0] + powers[1] * form.powers[1]) / 6.0)
            .hi()
    };
    let (even, odd) = ([square * square, square], [square * inverse, inverse]);
    let alphas = ALPHAS.each_ref().map(|[re, im]| {
        Complex64::new(
            evaluate(re, [once.re, twice.re], even),
            evaluate(im, [once.im, twice.im], odd),
        )
    });
    // W is (6 + θ²) (2 sin(θ/2))⁴ / 6θ⁴, which stays accurate near its zeros.
    let (high, low) = (
        Complex64::cis(theta.hi() / 2.0),
        Complex64::cis(theta.lo() / 2.0),
    );
    let chord = (TwoFloat::new_mul(high.im, low.re) + high.re * low.im) * 2.0;
    let chord_square = chord * chord;
    (
        (chord_square * chord_square * envelope * square / 6.0).hi(),
        alphas,
    )
}

/// What turns the plain sum S of h_j exp(ijθ) into the integral Δ exp(iωa) (W S + C).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct EndCorrection {
    /// W.
    pub factor: f64,
    /// C.
    pub term: Complex64,
}

/// The cubic correction at frequency `w` for samples `delta` apart from `a` to `b`.
///
/// `endpts` holds the first four samples and the last four. θ = `w` × `delta` may have any size and
/// either sign.
///
/// ```
/// // At w = 0 the rule integrates 1 exactly, here from 11 samples.
/// let found = oscquad::spectrum::classic::dftcor(0.0, 0.1, 0.0, 1.0, &[1.0; 8])?;
/// assert!((0.1 * (found.factor * 11.0 + found.term.re) - 1.0).abs() < 1e-14);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// [`InvalidArgument`](crate::Error::InvalidArgument) if a number is not finite, `delta` is no step
/// from `a` towards `b`, or the phase overflows. [`NotFinite`](crate::Error::NotFinite) if a sample
/// is NaN or infinite, or the correction overflows.
pub fn dftcor(w: f64, delta: f64, a: f64, b: f64, endpts: &[f64; 8]) -> Result<EndCorrection> {
    for (name, value) in [("w", w), ("delta", delta), ("a", a), ("b", b)] {
        check::finite(name, value)?;
    }
    check::all_finite("endpts", endpts)?;
    require!(
        (delta > 0.0 && b > a) || (delta < 0.0 && b < a),
        "delta = {delta:?} must be a step from a = {a:?} towards b = {b:?}"
    );
    let (theta, length) = (w * delta, TwoFloat::new_sub(b, a));
    require!(
        theta.is_finite() && (w * length.hi()).is_finite(),
        "w = {w:?} times delta or b - a overflows"
    );

    let (factor, alphas) = if theta.abs() < SERIES_LIMIT {
        by_series(theta)
    } else {
        by_closed_forms(w, delta)
    };
    let first: Complex64 = (0..4).rev().map(|j| alphas[j] * endpts[j]).sum();
    let last: Complex64 = (0..4).rev().map(|j| alphas[j].conj() * endpts[7 - j]).sum();
    let term = first + cis_product(w, length.hi()) * cis_product(w, length.lo()) * last;
    if !term.is_finite() {
        fail!(NotFinite, "the correction overflows: scale endpts down");
    }
    Ok(EndCorrection { factor, term })
}
