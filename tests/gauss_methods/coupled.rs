//! Denich and Novati's coupled Gauss rule.

use oscquad::fourier::methods::{coupled_gauss, coupled_gauss_rule};
use oscquad::{Complex64, Error, Kernel};

type Example = (fn(f64) -> f64, f64, f64, Complex64, f64);

/// The paper's functions with its α and c, their integrals against exp(it) from mpmath, and a
/// bound on the error with 80 points.
const EXAMPLES: [Example; 5] = [
    (
        |t| 1.0 / (1.0 + (-t).exp()),
        1.1,
        0.2,
        Complex64::new(-0.17821586641721107, 0.6367549320179927),
        1e-7,
    ),
    (
        |t| 1.0 / (1.0 + (-t).exp()),
        0.5,
        0.4,
        Complex64::new(0.7095833313110121, 0.6803785354065169),
        1e-10,
    ),
    (
        |t| 1.0 / (1.0 + t),
        1.3,
        0.1,
        Complex64::new(0.1308679658433017, 0.5432929846138699),
        1e-4,
    ),
    (
        |t| (-0.5 * t * t).exp(),
        1.3,
        0.7,
        Complex64::new(0.4073439572312212, 0.34300746195462395),
        1e-12,
    ),
    (
        |t| 1.0 / (1.0 + t * t),
        0.7,
        0.5,
        Complex64::new(0.9166845656012572, 0.4515248432162753),
        1e-6,
    ),
];

#[test]
fn it_is_exact_to_degree_2n_minus_1() {
    for (alpha, beta, omega) in [
        (1.3, 0.7, 1.0),
        (0.01, 2.0, -300.0),
        (100.0, 50.0, 4.0),
        (1e-9, 1.0, 3.0),
        (2.0, 1.0, 0.0),
    ] {
        for n in [1, 5, 40, 100] {
            let rule = coupled_gauss_rule(omega, Kernel::Exp, alpha, beta, n).unwrap();
            // Powers of x / scale, so that none overflows.
            let (scale, s) = ((n as f64 + alpha) / beta, Complex64::new(beta, -omega));
            let mut size = libm::tgamma(alpha) * beta.powf(-alpha);
            let mut exact = size * (beta / s).powf(alpha);
            for k in 0..2 * n as i32 {
                let found = rule.integrate(|x: f64| (x / scale).powi(k)).unwrap().value;
                assert!((found - exact).norm() < 2e-13 * size, "{alpha} {n} {k}");
                let factor = (alpha + f64::from(k)) / scale;
                (exact, size) = (exact * factor / s, size * factor / beta);
            }
        }
    }
}

#[test]
fn nodes_and_weights_are_right_to_rounding() {
    // From the paper's algorithm, in mpmath at 200 digits.
    let rule = coupled_gauss_rule(1.0, Kernel::Cos, 1.3, 0.7, 40).unwrap();
    assert!((rule.nodes()[0] / 0.06634094304958879 - 1.0).abs() < 1e-15);
    assert!((rule.weights()[0] / 0.12212255826965654 - 1.0).norm() < 2e-15);
    let mass: Complex64 = rule.weights()[..40].iter().sum();
    assert!((mass - 1.646527107075624).norm() < 3e-15);
}

#[test]
fn it_converges_on_the_papers_functions_and_estimates_its_error() {
    for (f, alpha, c, exact, bound) in EXAMPLES {
        let mut previous = f64::MAX;
        for n in [10, 40, 80] {
            let integral = coupled_gauss(f, 1.0, Kernel::Exp, alpha, c, n).unwrap();
            let error = (integral.value - exact).norm();
            assert!(error < previous, "{alpha} {c} {n}");
            // The third function has a pole near the negative node of the averaged rule.
            let (ratio, most) = (integral.error / error, if c == 0.1 { 100.0 } else { 4.0 });
            assert!(
                error < 1e-14 || (0.3..most).contains(&ratio),
                "{alpha} {c} {n}: {ratio}"
            );
            assert_eq!(integral.evals, 6 * n + 3);
            previous = error;
        }
        assert!(previous < bound, "{alpha} {c}: {previous:e}");
    }
}

#[test]
fn the_estimate_is_exact_to_degree_2n_plus_2() {
    for (kernel, k) in [(Kernel::Cos, 10), (Kernel::Sin, 11), (Kernel::Cos, 12)] {
        let power = 1.3 + f64::from(k);
        let moment = libm::tgamma(power) * Complex64::new(0.7, -1.0).powf(-power);
        let exact = if kernel == Kernel::Cos {
            moment.re
        } else {
            moment.im
        };
        let integral = coupled_gauss(|x: f64| x.powi(k), 1.0, kernel, 1.3, 0.7, 5).unwrap();
        assert!(((integral.value - exact).norm() / integral.error - 1.0).abs() < 1e-9);
    }
}

#[test]
fn an_f_undefined_below_zero_has_a_value_but_no_estimate() {
    let integral = coupled_gauss(f64::sqrt, 1.0, Kernel::Cos, 1.3, 0.7, 5).unwrap();
    assert!(integral.value.is_finite() && integral.error.is_nan());
}

#[test]
fn limits_are_refused() {
    let rule = |alpha, beta, n| coupled_gauss_rule(1.0, Kernel::Cos, alpha, beta, n);
    assert!(matches!(rule(1.0, 1.0, 101), Err(Error::TooLarge(_))));
    for refused in [
        rule(0.0, 1.0, 4),
        rule(101.0, 1.0, 4),
        rule(1.0, 0.0, 4),
        rule(1.0, 1.0, 0),
        rule(9.0, 1e-300, 4),
    ] {
        assert!(matches!(refused, Err(Error::InvalidArgument(_))));
    }
}
