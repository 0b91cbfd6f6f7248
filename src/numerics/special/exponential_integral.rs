//! The sine and cosine integrals, as the integral of exp(iωx) / (x - pole).
//!
//! No kept crate has them. The formulas are 5.1.11 and 5.1.22 of Abramowitz and Stegun.

use crate::Complex64;
use crate::numerics::simd::trig::cis_product;
use std::f64::consts::FRAC_PI_2;

const EULER: f64 = 0.577_215_664_901_532_9;
/// Up to here the power series loses under a digit, and from here the fraction needs under 60 steps.
const SERIES_UP_TO: f64 = 4.0;

/// The integral of (exp(it) - 1) / t from 0 to `u`.
fn entire_part(u: f64) -> Complex64 {
    let (mut sum, mut power) = (Complex64::ZERO, Complex64::ONE);
    for k in (1..40).map(f64::from) {
        power = Complex64::new(-power.im, power.re) * (u / k);
        sum += power / k;
        if power.l1_norm() <= 0.1 * f64::EPSILON * u.abs() {
            break;
        }
    }
    sum
}

/// The integral of exp(it) / t from `u` outward to infinity, over exp(iu).
fn outer_part(u: f64) -> Complex64 {
    if u.abs() > 1e17 {
        return Complex64::new(0.0, u.recip());
    }
    let steps = 6 + (200.0 / u.abs()) as u32;
    let level = |k: u32| Complex64::new(f64::from(2 * k + 1), -u);
    (0..steps)
        .rfold(level(steps), |below, k| {
            level(k) - f64::from((k + 1) * (k + 1)) / below
        })
        .inv()
}

/// The principal value of the integral of exp(iω(x - pole)) / (x - pole) between two limits.
/// A limit at the pole counts as lying `stand_in` from it in the logarithm that would diverge.
pub(crate) fn pole_integral(omega: f64, pole: f64, limits: [f64; 2], stand_in: f64) -> Complex64 {
    let turns = limits.map(|x| omega * (x - pole));
    let [low, high] = limits.map(|x| {
        if x == pole {
            stand_in
        } else {
            (x - pole).abs()
        }
    });
    if turns.iter().all(|u| u.abs() <= SERIES_UP_TO) {
        let log = if (high / low).is_normal() {
            (high / low).ln()
        } else {
            high.ln() - low.ln()
        };
        return entire_part(turns[1]) - entire_part(turns[0]) + log;
    }
    // Ci |u| + i Si u, with the constant that Si tends to kept apart, since two of them may cancel.
    let at = |x: f64, distance: f64, u: f64| match u.abs() <= SERIES_UP_TO {
        true => (
            entire_part(u) + (EULER + omega.abs().ln() + distance.ln()),
            0.0,
        ),
        false => (
            -outer_part(u) * cis_product(omega, x) * cis_product(-omega, pole),
            FRAC_PI_2.copysign(u),
        ),
    };
    let (from, to) = (at(limits[0], low, turns[0]), at(limits[1], high, turns[1]));
    to.0 - from.0 + Complex64::new(0.0, to.1 - from.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tabulated_sine_and_cosine_integrals() {
        let at_one = Complex64::new(0.337_403_922_900_968_13, 0.946_083_070_367_183);
        for (u, ci, si) in [
            (2.0, 0.422_980_828_774_865, 1.605_412_976_802_694_8),
            (5.0, -0.190_029_749_656_643_88, 1.549_931_244_944_674),
            (10.0, -0.045_456_433_004_455_37, 1.658_347_594_218_874),
        ] {
            let expected = Complex64::new(ci, si) - at_one.conj();
            assert!(
                (pole_integral(1.0, 0.0, [-1.0, u], 1.0) - expected).norm() < 2e-15,
                "{u}"
            );
        }
    }
}
