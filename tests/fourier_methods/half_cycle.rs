//! Hurwitz and Zweifel.

use super::*;
use oscquad::fourier::methods::half_cycle_rule;
use std::f64::consts::{FRAC_PI_2, PI};

#[test]
fn the_worked_example() {
    let f = |x: f64| x / (1.0 + x * x);
    assert_close(
        value(half_cycle_rule(10.0, Kernel::Sin, 1, 17, 6), f),
        7.131_383e-5,
        1e-11,
    );
    assert_close(
        value(half_cycle_rule(10.0, Kernel::Sin, 1, 16, 5), f),
        7.1337e-5,
        1e-9,
    );
}

#[test]
fn nodes_and_weights_are_the_papers() {
    // At ω = π the first half cycle is [0, 1], and a weight is W / cos(π y) at x = y + 1/2.
    let rule = half_cycle_rule(PI, Kernel::Sin, 4, 1, 0).unwrap();
    for (j, y, w) in [(2, 0.1, 0.180_901_699_4), (3, 0.3, 0.069_098_300_6)] {
        assert_close(rule.nodes()[j], y + 0.5, 1e-15);
        assert_close(rule.weights()[j] * (PI * y).cos(), w, 1e-10);
    }
}

#[test]
fn the_gauss_rule_is_exact_to_degree_2n_minus_1_in_the_squared_kernel() {
    for n in [1, 2, 3, 6, 25] {
        let mut exact = 1.0;
        for lambda in 1..=2 * n {
            exact *= 1.0 - 0.5 / f64::from(lambda);
            let rule = half_cycle_rule(PI, Kernel::Sin, 2 * n as usize, 1, 0);
            assert_close(
                value(rule, |x: f64| (PI * x).sin().powi(2 * lambda - 1)),
                exact,
                2e-15,
            );
        }
    }
}

#[test]
fn every_kernel_converges_for_either_sign_of_omega() {
    let (even, odd) = (|x: f64| 1.0 / (1.0 + x * x), |x: f64| x / (1.0 + x * x));
    for (omega, points) in [(1.0, 18), (-1.0, 19), (3.0, 6), (-20.0, 1)] {
        let rule = |kernel| half_cycle_rule(omega, kernel, points, 60, 30);
        let exact = FRAC_PI_2 * (-f64::abs(omega)).exp();
        assert_close(value(rule(Kernel::Cos), even), exact, 1e-14);
        assert_close(value(rule(Kernel::Sin), odd), exact.copysign(omega), 1e-14);
        let parts = value(rule(Kernel::Cos), odd) + Complex64::I * value(rule(Kernel::Sin), odd);
        assert_close(value(rule(Kernel::Exp), odd), parts, 1e-15);
        assert_eq!(
            rule(Kernel::Cos).unwrap().nodes().len(),
            60 * points - points / 2
        );
    }
}

#[test]
fn the_rule_to_a_tolerance_meets_it_or_says_why_not() {
    use oscquad::fourier::methods::half_cycle_auto;
    for omega in [0.05, 1.0, 10.0] {
        for (kernel, power) in [(Kernel::Cos, 0), (Kernel::Sin, 1)] {
            for tolerance in [1e-3, 1e-7, 1e-12] {
                let f = |x: f64| x.powi(power) / (1.0 + x * x);
                let outcome = half_cycle_auto(f, omega, kernel, &absolute(tolerance)).unwrap();
                let (integral, size) = outcome.clone().best();
                let rule = half_cycle_rule(
                    omega,
                    kernel,
                    size.points,
                    size.half_cycles,
                    size.averagings,
                );
                assert_eq!(value(rule, f), integral.value);
                let exact = std::f64::consts::FRAC_PI_2 * (-omega).exp();
                assert!(
                    honest(outcome.map(|found| found.0), exact, tolerance),
                    "{omega} {tolerance}"
                );
                // The paper's example needs hardly more than its one point in each half cycle.
                assert!(
                    omega < 10.0 || tolerance < 1e-7 || size.points <= 2,
                    "{size:?}"
                );
            }
        }
    }
    let options = Options::default().max_evals(20_000);
    let uneven = half_cycle_auto(|x: f64| (-x).exp(), 1.0, Kernel::Cos, &options).unwrap();
    assert!(uneven.shortfall().unwrap().contains("even"));
    assert!(!honest(uneven.map(|found| found.0), 0.5, 0.0));
}
