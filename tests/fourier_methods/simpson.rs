//! Adam and Adam: the Simpson sums and the Leibniz derivatives.

use super::*;
use oscquad::fourier::methods::LeibnizFormula::{FourPoint, Second, TwoPoint};
use oscquad::fourier::methods::{Wave, even_knots, leibniz_derivative, simpson_rule};

/// The paper's regular factor.
fn f(x: f64) -> f64 {
    1.0 / (1.0 + x)
}

/// The paper's frequencies: multiples of 0.1.
fn tenths(range: std::ops::RangeInclusive<u32>) -> impl Iterator<Item = f64> {
    range.map(|k| 0.1 * f64::from(k))
}

#[test]
fn the_amplitudes_of_the_derivatives_errors() {
    let error = |formula, omega: f64| {
        let (sin, cos) = omega.sin_cos();
        let exact = match formula {
            Second => (0.25 - 0.5 * omega * omega) * cos + 0.5 * omega * sin,
            _ => -0.25 * cos - 0.5 * omega * sin,
        };
        (leibniz_derivative(f, 1.0, Wave::new(omega, Kernel::Cos), formula, 0.1).unwrap() - exact)
            .norm()
    };
    let amplitude = |formula| {
        tenths(0..=800)
            .map(|omega| error(formula, omega))
            .fold(0.0, f64::max)
    };
    assert_close(amplitude(TwoPoint), 6.26566e-4, 1e-9);
    assert_close(amplitude(FourPoint), 6.32895e-6, 1e-11);
    let scaled = tenths(400..=800)
        .map(|omega| error(Second, omega) / omega)
        .fold(0.0, f64::max);
    assert_close(scaled, 2.0 * 6.26566e-4, 1e-7);
}

#[test]
fn the_envelope_of_the_simpson_sums_error() {
    let scaled_error = |omega: f64| {
        let rule = |kernel| simpson_rule(&[0.9, 1.0, 1.1], Wave::new(omega, kernel));
        let found =
            value(rule(Kernel::Cos), |x| -f(x) * f(x)) - omega * value(rule(Kernel::Sin), f);
        let primitive = |x: f64| f(x) * (omega * x).cos();
        omega * (found - primitive(1.1) + primitive(0.9)).norm()
    };
    // The paper draws the envelope at 0.0025 / ω, which the error just passes.
    assert_close(
        tenths(629..=5000).map(scaled_error).fold(0.0, f64::max),
        0.002572,
        1e-6,
    );
}

/// Each of the six waves, as a sum of terms c exp(s x).
fn waves(omega: f64, phase: f64) -> Vec<(Wave, [(Complex64, Complex64); 2])> {
    let mut all = Vec::new();
    for (hyperbolic, unit) in [(false, Complex64::I), (true, Complex64::ONE)] {
        let half = Complex64::from(0.5);
        let shares = [
            (Complex64::ONE, Complex64::ZERO),
            (half, half),
            (half / unit, -half / unit),
        ];
        for (kernel, (up, down)) in KERNELS.into_iter().zip(shares) {
            let terms = [
                (up * (unit * phase).exp(), unit * omega),
                (down * (-unit * phase).exp(), -unit * omega),
            ];
            all.push((
                Wave::new(omega, kernel).phase(phase).hyperbolic(hyperbolic),
                terms,
            ));
        }
    }
    all
}

#[test]
fn every_wave_is_exact_on_a_parabola() {
    for omega in [0.7, -2.9, 3.1, 25.0] {
        for (wave, terms) in waves(omega, 0.4) {
            let sum = |of: &dyn Fn(Complex64) -> Complex64| {
                terms.iter().map(|&(c, s)| c * of(s)).sum::<Complex64>()
            };
            let primitive = |x: f64| {
                sum(&|s| (s * x).exp() * (x * x / s - 2.0 * x / (s * s) + 2.0 / s.powi(3)))
            };
            let exact = primitive(1.5) - primitive(-0.5);
            for x in [
                &[-0.5, 0.5, 1.5][..],
                &[-0.5, -0.2, 1.5],
                &[-0.5, 0.0, 0.1, 1.0, 1.5],
            ] {
                assert_close(
                    value(simpson_rule(x, wave), |x: f64| x * x),
                    exact,
                    3e-14 * exact.norm().max(1.0),
                );
            }
            let first = sum(&|s| s.exp() * (2.0 + s));
            let second = sum(&|s| s.exp() * (2.0 + 4.0 * s + s * s));
            for (formula, exact) in [(TwoPoint, first), (FourPoint, first), (Second, second)] {
                let found = leibniz_derivative(|x: f64| x * x, 1.0, wave, formula, 0.3).unwrap();
                assert_close(found, exact, 3e-14 * exact.norm().max(1.0));
            }
        }
    }
}

#[test]
fn the_composite_order_is_4_on_even_knots_and_3_on_uneven_ones() {
    for (offset, order) in [(0.0, 4.0), (0.4, 3.0)] {
        for (wave, terms) in waves(3.0, -1.0) {
            let exact: Complex64 = terms
                .iter()
                .map(|&(c, s)| c * ((s + 1.0).exp() - 1.0) / (s + 1.0))
                .sum();
            let error = |n: usize| {
                let mut x = even_knots(0.0, 1.0, n + 1).unwrap();
                x.iter_mut()
                    .skip(1)
                    .step_by(2)
                    .for_each(|x| *x += offset / n as f64);
                (value(simpson_rule(&x, wave), f64::exp) - exact).norm()
            };
            assert_close((error(100) / error(200)).log2(), order, 0.1);
        }
    }
}

#[test]
fn hyperbolic_sums_neither_cancel_nor_overflow_early() {
    let rule =
        |omega, kernel| simpson_rule(&[0.0, 0.5, 1.0], Wave::new(omega, kernel).hyperbolic(true));
    assert_close(
        value(rule(1e-12, Kernel::Sin), |x: f64| x),
        1e-12 / 3.0,
        1e-27,
    );
    assert_close(value(rule(-1e4, Kernel::Exp), |_: f64| 1.0), 1e-4, 1e-19);
    assert!(rule(1e4, Kernel::Cos).is_err());
}

#[test]
fn the_nth_derivative_has_its_order_at_any_frequency() {
    use oscquad::fourier::methods::leibniz_nth_derivative;
    for (order, points, rate) in [
        (0, 1, 0),
        (3, 5, 2),
        (3, 7, 4),
        (4, 5, 2),
        (4, 9, 6),
        (7, 9, 2),
    ] {
        for (omega, hyperbolic) in [(0.0, false), (0.5, false), (1.0, true), (1e3, false)] {
            let wave = Wave::new(omega, Kernel::Exp).hyperbolic(hyperbolic);
            let s = if hyperbolic {
                (2.0 + omega).into()
            } else {
                Complex64::new(2.0, omega)
            };
            let error = |h: f64| {
                let found =
                    leibniz_nth_derivative(|x: f64| (2.0 * x).exp(), 1.0, wave, order, points, h);
                (found.unwrap() / (s.powu(order as u32) * s.exp()) - 1.0).norm()
            };
            if order == 0 || omega > 100.0 {
                assert!(error(0.125) < 1e-5, "{order} {points}");
            } else if omega == 0.0 {
                assert_close((error(0.125) / error(0.0625)).log2(), f64::from(rate), 0.1);
            } else {
                assert!(
                    error(0.0625) < 0.125_f64.powi(rate),
                    "{order} {points} {omega}"
                );
            }
        }
    }
    let wave = Wave::new(1.0, Kernel::Cos);
    assert!(leibniz_nth_derivative(f64::exp, 0.0, wave, 3, 3, 0.1).is_err());
    assert!(leibniz_nth_derivative(f64::exp, 0.0, wave, 3, 6, 0.1).is_err());
}
