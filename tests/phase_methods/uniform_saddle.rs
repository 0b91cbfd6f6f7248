//! The Gauss rule of the cubic phase on Airy's contour.

use oscquad::phase::methods::uniform_saddle_rule;
use oscquad::{Complex64, Error};
use std::f64::consts::TAU;

/// The integrals of z^k, from the paper's (4.3) and Airy's equation.
fn moments(delta: f64, count: usize) -> Vec<Complex64> {
    let (i, x) = (Complex64::I, Complex64::from(-delta));
    let mut moments = vec![
        TAU * complex_bessel::airy(x).unwrap(),
        -i * TAU * complex_bessel::airyprime(x).unwrap(),
    ];
    for k in 0..count - 2 {
        moments.push(delta * moments[k] + i * k as f64 * moments[k.max(1) - 1]);
    }
    moments
}

#[test]
fn it_is_exact_to_degree_2n_minus_1() {
    // The fifth and sixth are zeros of Ai(−δ), where no rule of one node exists.
    for delta in [
        -30.0,
        -4.1,
        -1.0,
        0.0,
        2.338107410459767,
        4.08794944413097,
        3.0,
        12.0,
        35.0,
        37.0,
        200.0,
    ] {
        for n in [2, 6, 20, 40] {
            let rule = uniform_saddle_rule(delta, n).unwrap();
            for (k, exact) in moments(delta, 2 * n).into_iter().enumerate() {
                let terms = rule
                    .nodes()
                    .iter()
                    .zip(rule.weights())
                    .map(|(z, w)| w * z.powi(k as i32));
                let (sum, size) =
                    terms.fold((Complex64::ZERO, 0.0), |(s, a), t| (s + t, a + t.norm()));
                // For δ < 0 the recurrence above magnifies the error of its start.
                let allowed = if delta < 0.0 && k > 11 { 1e-6 } else { 2e-12 };
                if delta >= -5.0 || k < 20 {
                    assert!((sum - exact).norm() <= allowed * size, "{delta} {n} {k}");
                }
            }
        }
    }
}

#[test]
fn it_is_not_exact_at_degree_2n() {
    let found = uniform_saddle_rule(1.0, 6)
        .unwrap()
        .integrate(|z: Complex64| z.powi(12))
        .unwrap();
    assert!((found.value - moments(1.0, 13)[12]).norm() > 1.0 && found.error.is_nan());
}

#[test]
fn even_a_tiny_weight_is_right_to_rounding() {
    // From the moments, in mpmath at 200 digits.
    let node = Complex64::new(-3.453347462549233, 2.38849848447791);
    let weight = Complex64::new(-2.0187708888490803e-10, 8.702229397331154e-11);
    let rule = uniform_saddle_rule(1.0, 20).unwrap();
    assert!(
        (rule.nodes()[0] - node).norm() < 1e-15
            && (rule.weights()[0] / weight - 1.0).norm() < 1e-15
    );
}

#[test]
fn far_apart_each_saddle_has_a_hermite_rule() {
    for delta in [1e8_f64, 1e16] {
        let (root, width) = (delta.sqrt(), delta.powf(-0.25));
        let rule = uniform_saddle_rule(delta, 4).unwrap();
        let offset = Complex64::new(0.5, 0.5) * width;
        assert!((rule.nodes()[3] - root - offset).norm() < 1e-3 * width);
        assert!(
            rule.weights()
                .iter()
                .all(|w| (w.norm() / width - 0.886227).abs() < 1e-5)
        );
    }
}

#[test]
fn limits_are_refused() {
    assert!(matches!(
        uniform_saddle_rule(0.0, 0),
        Err(Error::InvalidArgument(_))
    ));
    assert!(matches!(
        uniform_saddle_rule(0.0, 42),
        Err(Error::TooLarge(_))
    ));
    assert!(matches!(
        uniform_saddle_rule(1e17, 4),
        Err(Error::TooLarge(_))
    ));
    assert!(
        uniform_saddle_rule(-1e16, 40)
            .unwrap()
            .weights()
            .iter()
            .all(|w| w.norm() == 0.0)
    );
}

#[test]
fn an_odd_rule_has_its_degree_wherever_it_exists() {
    for n in [1, 3, 5, 11, 39] {
        for delta in [-300.0, -6.0, -1.0, 0.0, 1.0, 2.3, 3.0, 7.7, 30.0, 50.0, 1e4] {
            // The next even rule is exact too, and is tested on its own.
            let [odd, even] = [n, n + 1].map(|n| uniform_saddle_rule(delta, n).unwrap());
            assert_eq!(odd.nodes().len(), n);
            for power in 0..2 * n as i32 {
                let terms = |rule: &oscquad::ComplexRule| -> Vec<Complex64> {
                    rule.nodes()
                        .iter()
                        .zip(rule.weights())
                        .map(|(z, w)| w * z.powi(power))
                        .collect()
                };
                let (odd, even) = (terms(&odd), terms(&even));
                let size: f64 = odd.iter().chain(&even).map(|term| term.norm()).sum();
                let gap = odd.iter().sum::<Complex64>() - even.iter().sum::<Complex64>();
                assert!(
                    gap.norm() <= 1e-12 * size,
                    "n = {n}, delta = {delta}, power {power}"
                );
            }
        }
    }
    // The one node is −i Ai′(−δ) / Ai(−δ), which is infinite at a zero of Ai.
    let node = uniform_saddle_rule(1.0, 1).unwrap().nodes()[0];
    assert!((node - Complex64::new(0.0, 0.0189718245556)).norm() < 1e-12);
    assert!(matches!(
        uniform_saddle_rule(2.338_107_410_459_767, 1),
        Err(Error::Singular(_))
    ));
}
