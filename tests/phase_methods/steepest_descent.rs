//! Numerical steepest descent, with and without the uniform rule.

use crate::brute_force;
use oscquad::phase::methods::SaddleFormula::{self, Hermite, Uniform};
use oscquad::phase::methods::{cubic_phase_rule, steepest_descent_rule};
use oscquad::{Complex64, ComplexRule, Error, Kernel, Result};
use std::f64::consts::PI;

/// The paper's amplitude, made neither even nor odd.
fn amplitude(z: Complex64) -> Complex64 {
    (4.0 * z + 1.0).sin()
}

fn cubic_error(rule: Result<ComplexRule>, c: f64, omega: f64) -> f64 {
    let integrand = |x: f64| amplitude(x.into()) * Complex64::cis(omega * x * (x * x / 3.0 - c));
    let exact = brute_force(integrand, -1.0, 1.0, omega * (1.0 + c.abs()));
    (rule.unwrap().integrate(amplitude).unwrap().value - exact).norm()
}

fn cubic(
    c: f64,
    omega: f64,
    saddles: &[Complex64],
    formula: SaddleFormula,
    points: usize,
) -> Result<ComplexRule> {
    let (g, dg) = (
        |z: Complex64| z * (z * z / 3.0 - c),
        |z: Complex64| z * z - c,
    );
    steepest_descent_rule(
        g,
        dg,
        -1.0,
        1.0,
        omega,
        Kernel::Exp,
        saddles,
        formula,
        points,
    )
}

fn roots(c: f64) -> [Complex64; 2] {
    [-Complex64::from(c).sqrt(), Complex64::from(c).sqrt()]
}

#[test]
fn the_cubic_integral_is_accurate_uniformly_in_c() {
    for c in [
        -2.0, -0.1, -1e-3, -1e-9, 0.0, 1e-14, 1e-6, 1e-3, 0.01, 0.1, 0.3, 0.5,
    ] {
        for omega in [200.0, -1000.0, 3e4] {
            let error = cubic_error(cubic_phase_rule(omega, Kernel::Exp, c, 12), c, omega);
            assert!(error < 3e-13, "{c} {omega}: {error:e}");
            let error = cubic_error(cubic(c, omega, &roots(c), Uniform, 7), c, omega);
            assert!(error < 3e-12, "mapped {c} {omega}: {error:e}");
        }
    }
}

#[test]
fn hermite_rules_fail_where_the_saddles_coalesce() {
    let error = |c| cubic_error(cubic(c, 1000.0, &roots(c), Hermite, 7), c, 1000.0);
    assert!(error(0.4) < 1e-13 && error(1e-3) > 1e-3);
    assert!(cubic(0.0, 1000.0, &roots(0.0), Hermite, 7).is_err());
    assert!(
        cubic_error(
            cubic(-0.04, 1000.0, &roots(-0.04)[1..], Hermite, 8),
            -0.04,
            1000.0
        ) < 1e-10
    );
}

#[test]
fn the_orders_are_the_papers() {
    let order =
        |error: &dyn Fn(f64) -> f64, omega: f64| (error(omega) / error(5.0 * omega)).log(5.0);
    // Ends alone: 2n + 1. The phases at the ends are the same at both frequencies.
    let ends = |omega| cubic_error(cubic(7.0 / 3.0, omega, &[], Hermite, 2), 7.0 / 3.0, omega);
    assert!((order(&ends, 50.25 * PI) - 5.0).abs() < 0.1);
    // Coalescing saddles at a fixed δ: (2n + 1) / 3.
    let merged = |omega: f64| {
        let c = omega.powf(-2.0 / 3.0);
        cubic_error(cubic_phase_rule(omega, Kernel::Exp, c, 4), c, omega)
    };
    assert!((order(&merged, 4000.0) - 3.0).abs() < 0.1);
    // One saddle: (2n + 1) / 2.
    let single = |omega: f64| {
        let (g, dg) = (|z: Complex64| z * z, |z: Complex64| 2.0 * z);
        let rule = steepest_descent_rule(
            g,
            dg,
            -1.0,
            1.0,
            omega,
            Kernel::Exp,
            &[Complex64::ZERO],
            Hermite,
            3,
        );
        let exact = brute_force(
            |x| amplitude(x.into()) * Complex64::cis(omega * x * x),
            -1.0,
            1.0,
            2.0 * omega,
        );
        (rule.unwrap().integrate(amplitude).unwrap().value - exact).norm()
    };
    assert!((order(&single, 300.0) - 3.5).abs() < 0.1);
}

/// The integral of T_k(x) exp(iωx) over [−1, 1], as in the paper's section 8.
fn chebyshev_moment(k: f64, omega: f64, points: usize) -> Complex64 {
    let part = |mu: f64, saddles: &[Complex64]| {
        let (g, dg) = (|y: Complex64| mu * y + y.cos(), |y: Complex64| mu - y.sin());
        let rule =
            steepest_descent_rule(g, dg, 0.0, PI, omega, Kernel::Exp, saddles, Uniform, points);
        rule.unwrap().integrate(Complex64::sin).unwrap().value
    };
    let mu = k / omega;
    let offset = if mu <= 1.0 {
        mu.acos().into()
    } else {
        Complex64::I * mu.acosh()
    };
    0.5 * (part(mu, &[0.5 * PI - offset, 0.5 * PI + offset]) + part(-mu, &[]))
}

#[test]
fn chebyshev_moments_where_the_degree_is_near_the_frequency() {
    for k in [100.0, 1000.0] {
        for mu in [
            0.8,
            0.95,
            0.999,
            1.0 - 1e-12,
            1.0,
            1.0 + 1e-12,
            1.001,
            1.05,
            1.2,
        ] {
            let omega = k / mu;
            let integrand = |y: f64| y.sin() * (k * y).cos() * Complex64::cis(omega * y.cos());
            let exact = brute_force(integrand, 0.0, PI, k + omega);
            for (points, allowed) in [(2, 1e-4), (4, 1e-8), (7, 1e-12)] {
                let error = (chebyshev_moment(k, omega, points) - exact).norm();
                assert!(error < allowed, "{k} {mu} {points}: {error:e}");
            }
        }
    }
}

#[test]
fn a_falling_cubic_with_either_real_kernel() {
    // The phase is the mirror image of the normal form.
    let (g, dg) = (
        |z: Complex64| z - 0.1 * z * z * z,
        |z: Complex64| 1.0 - 0.3 * z * z,
    );
    let saddles = roots(1.0 / 0.3);
    for omega in [60.0, -60.0] {
        for formula in [Hermite, Uniform] {
            for (kernel, wave) in [
                (Kernel::Cos, f64::cos as fn(f64) -> f64),
                (Kernel::Sin, f64::sin),
            ] {
                let f = |z: Complex64| (Complex64::new(0.3, 1.0) * z).exp();
                let rule =
                    steepest_descent_rule(g, dg, -3.0, 4.0, omega, kernel, &saddles, formula, 9)
                        .unwrap();
                let exact = brute_force(
                    |x| f(x.into()) * wave(omega * (x - 0.1 * x * x * x)),
                    -3.0,
                    4.0,
                    300.0,
                );
                assert_eq!(rule.nodes().len(), 72);
                assert!(
                    (rule.integrate(f).unwrap().value - exact).norm() < 1e-12,
                    "{omega} {formula:?}"
                );
            }
        }
    }
}

#[test]
fn the_largest_rules_are_accurate() {
    assert!(cubic_error(cubic(0.3, 2000.0, &roots(0.3), Hermite, 64), 0.3, 2000.0) < 1e-12);
    assert!(cubic_error(cubic(0.01, 50.0, &roots(0.01), Uniform, 20), 0.01, 50.0) < 1e-13);
    assert!(cubic_error(cubic_phase_rule(20.0, Kernel::Exp, 0.1, 40), 0.1, 20.0) < 1e-13);
}

#[test]
fn wrong_saddles_are_refused() {
    let refused = [
        cubic(0.25, 100.0, &[], Hermite, 4),
        cubic(0.25, 100.0, &roots(0.26), Hermite, 4),
        cubic(0.25, 100.0, &roots(0.26), Uniform, 4),
        cubic(4.0, 100.0, &roots(4.0), Uniform, 4),
        cubic(-0.25, 100.0, &roots(-0.25)[1..], Uniform, 4),
        cubic(1.0, 100.0, &[], Hermite, 4),
        cubic_phase_rule(100.0, Kernel::Exp, 1.0, 4),
        cubic_phase_rule(0.0, Kernel::Exp, 0.0, 4),
    ];
    for (j, rule) in refused.into_iter().enumerate() {
        assert!(matches!(rule, Err(Error::InvalidArgument(_))), "{j}");
    }
}

#[test]
fn a_saddle_that_is_left_out_repeated_or_not_crossed_is_refused() {
    let rule = |centre: f64, c: f64, saddles: &[Complex64], formula| {
        let g = |z: Complex64| (z - centre).powi(3) - 3.0 * c * z;
        let dg = |z: Complex64| 3.0 * ((z - centre).powi(2) - c);
        steepest_descent_rule(g, dg, -1.0, 1.0, 100.0, Kernel::Exp, saddles, formula, 4)
    };
    let why = |centre, c, saddles: &[Complex64], formula| match rule(centre, c, saddles, formula) {
        Err(Error::InvalidArgument(why)) => why,
        other => panic!("{centre}, {c}, {saddles:?}: {other:?}"),
    };
    // A double saddle, a real pair between the points of the search, and a conjugate pair.
    for centre in [0.0, 0.1234] {
        for c in [0.0, 1e-7, -1e-7, -0.01] {
            let why = why(centre, c, &[], Hermite);
            assert!(
                why.contains("leaves out") || why.contains("at least 2"),
                "{why}"
            );
        }
    }
    assert!(rule(0.0, -0.5, &[], Hermite).is_ok());
    let [left, right, above] =
        [(-0.5, 0.0), (0.5, 0.0), (0.0, 0.5)].map(|(x, y)| Complex64::new(x, y));
    assert!(why(0.0, 0.25, &[left, right, right + 1e-12], Hermite).contains("twice"));
    assert!(why(0.0, 0.25, &[left, left], Hermite).contains("twice"));
    assert!(why(0.0, 0.25, &[left, right, left, right], Uniform).contains("twice"));
    assert!(why(0.0, 0.25, &[left, left, right, right], Uniform).contains("twice"));
    assert!(why(0.0, -0.25, &[above, above.conj()], Hermite).contains("conjugate"));
}
