//! Wu and Wang's two rules for f(x) g(sin ωx) and f(x) g(cos ωx).

use oscquad::fourier::methods::{composite_asymptotic_rule, composite_gauss_rule};
use oscquad::{Complex64, Error, Kernel};

/// The integral of exp(s x + κ K(ωx)), from the series of exp(κ cos t) in Bessel functions.
fn exact(s: Complex64, kappa: f64, [a, b]: [f64; 2], omega: f64, kernel: Kernel) -> Complex64 {
    let shift = if kernel == Kernel::Sin {
        -Complex64::I
    } else {
        Complex64::ONE
    };
    let harmonic = |m: i32| {
        let rate = s + Complex64::I * (f64::from(m) * omega);
        let bessel = complex_bessel::besseli(f64::from(m.abs()), kappa.into()).unwrap();
        bessel * shift.powi(m) * ((rate * b).exp() - (rate * a).exp()) / rate
    };
    (-30..=30).map(harmonic).sum()
}

#[test]
fn the_first_rule_converges_spectrally_at_every_frequency() {
    for omega in [0.0, 0.3, -2.0, 4.0, 50.0, 1000.0, 1e12] {
        for (kernel, range) in [(Kernel::Sin, [-1.0, 1.0]), (Kernel::Cos, [0.5, 2.25])] {
            let error = |rate: Complex64, n| {
                let g = |y: f64| (2.0 * y).exp();
                let rule = composite_gauss_rule(g, range[0], range[1], omega, kernel, n).unwrap();
                assert!(rule.weights().iter().all(|w| w.re > 0.0));
                let found = rule.integrate(|x: f64| (rate * x).exp()).unwrap().value;
                (found - exact(rate, 2.0, range, omega, kernel)).norm()
            };
            let one = Complex64::ONE;
            assert!(
                error(one, 2) > 1e-4 && error(one, 4) < 1e-5 && error(one, 8) < 1e-13,
                "{omega}"
            );
            // This f needs nearly the whole degree of the largest rule.
            assert!(error(130.0 * Complex64::I, 96) < 2e-13, "{omega}");
        }
    }
}

#[test]
fn the_cost_does_not_grow_with_the_frequency() {
    for omega in [10.0, 1e15] {
        let mut evals = 0;
        let g = |y: f64| {
            evals += 1;
            (4.0 + y).ln()
        };
        let rule = composite_gauss_rule(g, -1.0, 1.0, omega, Kernel::Sin, 2).unwrap();
        assert_eq!(evals, 65);
        // The nodes tend to Legendre's, and the mass to the paper's ρ0.
        assert!((rule.nodes()[1] - 3.0_f64.sqrt().recip()).abs() < 1.0 / omega);
        assert!(
            (rule.weights().iter().sum::<Complex64>() - 2.74057977667123).norm()
                < 1.0 / omega + 2e-15
        );
    }
}

#[test]
fn a_short_range_in_a_trough_of_g_keeps_its_relative_accuracy() {
    let g = |y: f64| (30.0 * y).exp();
    let rule = composite_gauss_rule(g, 2.5, 3.0, 1.0, Kernel::Cos, 6).unwrap();
    // The integral of sin x exp(30 cos x), with sin x a polynomial to rounding here.
    let expected = (g(2.5_f64.cos()) - g(3.0_f64.cos())) / 30.0;
    assert!((rule.integrate(f64::sin).unwrap().value / expected - 1.0).norm() < 1e-13);
}

#[test]
fn the_second_rule_has_orders_five_and_nine() {
    // The integral of (exp(sin ωx) − its mean) / (x + 2) over [−1, 1], from exponential integrals in
    // mpmath. The frequencies differ by whole turns, so the errors share their constant.
    const CASES: [(f64, f64); 2] = [
        (52.76548245743669, -0.008496592624273021),
        (103.03096491487338, -0.00428735534309145),
    ];
    for (n, order) in [(4, 5.0), (8, 9.0)] {
        let [coarse, fine] = CASES.map(|(omega, exact)| {
            let rule = composite_asymptotic_rule(f64::exp, -1.0, 1.0, omega, Kernel::Sin, n, 0);
            (rule
                .unwrap()
                .integrate(|z: Complex64| (z + 2.0).inv())
                .unwrap()
                .value
                - exact)
                .norm()
        });
        let observed = (coarse / fine).ln() / (CASES[1].0 / CASES[0].0).ln();
        assert!((observed - order).abs() < 0.3, "{n}: {observed}");
    }
}

#[test]
fn the_second_rule_gives_the_whole_integral_on_any_range() {
    for omega in [0.05, -0.9, 7.0, 300.0, 1e11] {
        for (kernel, range) in [(Kernel::Sin, [-1.0, 1.0]), (Kernel::Cos, [0.5, 2.25])] {
            for n in [8, 24] {
                let rule =
                    composite_asymptotic_rule(f64::exp, range[0], range[1], omega, kernel, n, 12);
                let found = rule.unwrap().integrate(Complex64::exp).unwrap().value;
                let expected = exact(Complex64::ONE, 1.0, range, omega, kernel);
                assert!((found - expected).norm() < 1e-13, "{omega} {n}");
            }
        }
    }
}

#[test]
fn a_rule_that_does_not_exist_is_an_error() {
    let rule = |g: fn(f64) -> f64, omega, kernel, n| {
        composite_asymptotic_rule(g, -1.0, 1.0, omega, kernel, n, 0)
    };
    // An odd weight has rules of even size only.
    assert!(rule(|y| y, 20.0, Kernel::Sin, 4).is_ok());
    assert!(matches!(
        rule(|y| y, 20.0, Kernel::Sin, 3),
        Err(Error::Singular(_))
    ));
    // The integral of x sin ωx, and so the two-point rule's determinant, is zero where tan ω = ω.
    assert!(matches!(
        rule(|y| y, 4.493409457909064, Kernel::Sin, 2),
        Err(Error::Singular(_))
    ));
    assert!(matches!(
        rule(|_| 1.0, 20.0, Kernel::Cos, 4),
        Err(Error::Singular(_))
    ));
    assert!(matches!(
        rule(|y| y, 20.0, Kernel::Cos, 25),
        Err(Error::TooLarge(_))
    ));
    assert!(matches!(
        rule(|y| y, 1e13, Kernel::Cos, 4),
        Err(Error::TooLarge(_))
    ));
}

#[test]
fn the_first_rule_refuses_what_it_cannot_do() {
    let rule = |g: fn(f64) -> f64, kernel, n| composite_gauss_rule(g, 0.0, 1.0, 20.0, kernel, n);
    for refused in [
        rule(|y| y, Kernel::Sin, 4),
        rule(f64::abs, Kernel::Sin, 4),
        rule(f64::exp, Kernel::Exp, 4),
    ] {
        assert!(matches!(refused, Err(Error::InvalidArgument(_))));
    }
    assert!(matches!(
        rule(|_| 0.0, Kernel::Sin, 4),
        Err(Error::Singular(_))
    ));
    assert!(matches!(
        rule(f64::exp, Kernel::Sin, 97),
        Err(Error::TooLarge(_))
    ));
}
