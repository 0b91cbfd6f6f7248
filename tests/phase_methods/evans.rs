//! Evans's linear and quadratic rules, and Ehrenmark's.

use crate::brute_force;
use oscquad::phase::methods::EvansFormula::{self, Ehrenmark, EhrenmarkFive, Linear, Quadratic};
use oscquad::phase::methods::evans_rule;
use oscquad::{Complex64, Kernel};

type Real = fn(f64) -> f64;

/// Table 1: f, g, the range, ω, the kernel and the integral.
const TABLE_1: [(Real, Real, [f64; 2], f64, Kernel, f64); 8] = [
    (
        f64::exp,
        |x| x,
        [0.0, 1.0],
        10.0,
        Kernel::Cos,
        -0.1788996028767588,
    ),
    (
        |x| 1.0 + x.ln(),
        |x| x * x.ln(),
        [100.0, 200.0],
        1.0,
        Kernel::Cos,
        -1.77429897490601,
    ),
    (
        |x| x.cos() / 0.72,
        f64::cos,
        [0.0, 0.72],
        40.0,
        Kernel::Cos,
        0.0501944561062042,
    ),
    (
        f64::sin,
        |x| x * (1.0 + x),
        [0.0, 1.0],
        500.0,
        Kernel::Cos,
        4.598593978401432e-4,
    ),
    (
        f64::cos,
        |x| (1.0 - x * x).sqrt(),
        [0.0, 1.0],
        10.0,
        Kernel::Cos,
        -0.3961556279851966,
    ),
    (
        f64::cos,
        f64::sin,
        [0.0, 1.0],
        10.0,
        Kernel::Cos,
        0.0846868069118276,
    ),
    (
        f64::exp,
        f64::cosh,
        [0.0, 1.0],
        10.0,
        Kernel::Sin,
        -0.2556593290492965,
    ),
    (
        |x| x.sin().powi(2),
        f64::tanh,
        [0.0, 1.0],
        10.0,
        Kernel::Cos,
        0.1341164990330465,
    ),
];

fn figures(row: usize, formula: EvansFormula, panels: usize) -> f64 {
    let (f, g, [a, b], omega, kernel, exact) = TABLE_1[row];
    let rule = evans_rule(g, a, b, omega, kernel, formula, panels).unwrap();
    -(rule.integrate(f).unwrap().value / exact - 1.0)
        .norm()
        .log10()
}

#[test]
fn table_1_is_reproduced() {
    for row in 0..8 {
        // The phase of the fifth has an infinite slope at its end.
        let expected = if row == 4 { 7.0 } else { 11.5 };
        assert!(figures(row, Quadratic, 1 << 15) > expected, "{row}");
    }
}

#[test]
fn table_2_is_reproduced() {
    // The paper's 256 evaluations are 256 panels of its own rules, and 257 nodes of Ehrenmark's.
    let columns = [
        (Ehrenmark, 128, [8, 0, 3, 0, 6, 8, 6, 8]),
        (Linear, 256, [6, 6, 4, 2, 3, 5, 5, 6]),
        (Quadratic, 256, [12, 8, 10, 9, 5, 8, 11, 9]),
    ];
    for (formula, panels, printed) in columns {
        for (row, printed) in printed.map(f64::from).into_iter().enumerate() {
            let found = figures(row, formula, panels);
            assert!(found > printed - 1.0, "{formula:?} {row}");
            // The other two do better on some rows than in the paper.
            assert!(formula != Linear || found.round() == printed);
        }
    }
}

#[test]
fn table_3_is_reproduced() {
    let columns = [
        (Ehrenmark, [150, 4800, 6072, 19200, 600, 240, 720, 90]),
        (Linear, [512, 4096, 16384, 32768, 32768, 8192, 2048, 1024]),
        (Quadratic, [32, 1024, 128, 256, 1024, 256, 64, 32]),
    ];
    for (formula, panels) in columns {
        for (row, panels) in panels.into_iter().enumerate() {
            // Two printed entries contradict Table 2, from which they would need orders 6 and 5.
            let is_misprint = [(Linear, 0), (Quadratic, 4)].contains(&(formula, row));
            // Eight figures leave an error of some units in the eighth.
            let expected = if is_misprint { 6.0 } else { 7.0 };
            assert!(
                figures(row, formula, panels) > expected,
                "{formula:?} {row}"
            );
        }
    }
}

#[test]
fn the_orders_are_two_four_four_and_six() {
    for (formula, order) in [(Linear, 2.0), (Quadratic, 4.0), (Ehrenmark, 4.0)] {
        let gain = figures(6, formula, 128) - figures(6, formula, 64);
        assert!((gain / 2.0_f64.log10() - order).abs() < 0.05, "{formula:?}");
    }
    let gain = figures(6, EhrenmarkFive, 32) - figures(6, EhrenmarkFive, 16);
    assert!((gain / 2.0_f64.log10() - 6.0).abs() < 0.1, "{gain}");
}

#[test]
fn the_five_point_columns_of_tables_2_and_3_are_reproduced() {
    // The rows that the paper leaves blank, as unstable, are not so here.
    for (row, printed) in [(0, 11.0), (2, 4.0), (5, 10.0), (7, 12.0), (6, 9.0)] {
        assert!(figures(row, EhrenmarkFive, 64) > printed - 1.0, "{row}");
    }
    for (row, evals) in [(0, 120), (2, 2560), (3, 8000), (4, 960), (5, 200), (7, 150)] {
        assert!(figures(row, EhrenmarkFive, evals / 4) > 7.0, "{row}");
    }
}

#[test]
fn one_panel_is_exact_however_slightly_the_phase_bends() {
    let f = |x: f64| 0.3 - x + 2.0 * x * x;
    for beta in [0.0, 1e-9, 0.4, -3.9, 17.0, 39.9, 41.0, -80.0, 300.0] {
        for alpha in [
            0.0, 1e-13, -1e-7, 1e-3, 0.5, 1.9, -3.9, 5.0, 8.5, 19.9, 20.5, -40.0, 150.0, 400.0,
        ] {
            let g = |x: f64| (beta + alpha * x) * x;
            let rule = evans_rule(g, -1.0, 1.0, 1.0, Kernel::Exp, Quadratic, 1).unwrap();
            let exact = brute_force(|x| f(x) * Complex64::cis(g(x)), -1.0, 1.0, 1200.0);
            let error = (rule.integrate(f).unwrap().value - exact).norm();
            assert!(error < 4e-14, "{alpha} {beta}: {error:e}");
        }
        let rule = evans_rule(|x| x, -1.0, 1.0, beta, Kernel::Exp, Linear, 1).unwrap();
        let exact = brute_force(|x| (0.3 - x) * Complex64::cis(beta * x), -1.0, 1.0, beta);
        assert!((rule.integrate(|x| 0.3 - x).unwrap().value - exact).norm() < 1e-14);
    }
}

#[test]
fn ehrenmarks_rules_are_exact_for_a_pure_wave_and_have_no_resonance() {
    for formula in [Ehrenmark, EhrenmarkFive] {
        for omega in [1e-9, 1e-5, 0.1, 2.0, 2.1, 3.7, std::f64::consts::TAU, 9.0] {
            let rule = evans_rule(|x| x, 0.0, 2.0, omega, Kernel::Cos, formula, 1).unwrap();
            let value = rule.integrate(|_| 1.0).unwrap().value;
            assert!(
                (value - (2.0 * omega).sin() / omega).norm() < 2e-15,
                "{omega}"
            );
        }
        for omega in (0..3000).map(|j| 0.1 * f64::from(j)).chain([125.66]) {
            let rule = evans_rule(|x| x, 0.0, 1.0, omega, Kernel::Exp, formula, 10).unwrap();
            let s = Complex64::new(1.0, omega);
            let error =
                (rule.integrate(f64::exp).unwrap().value * s / (s.exp() - 1.0) - 1.0).norm();
            // At three nodes to a period the three-point rule itself has under two digits.
            // The quadratic rule, which takes over, errs by about the cube of the spacing.
            assert!(
                error < if omega > 42.0 { 3e-4 } else { 0.02 },
                "{omega}: {error}"
            );
        }
    }
}

#[test]
fn the_double_integral_of_equation_62() {
    let rule = evans_rule(|x| x + x * x, 0.0, 1.0, 100.0, Kernel::Exp, Quadratic, 64).unwrap();
    let inner = |x: f64| rule.integrate(|y: f64| (x + y).cos()).unwrap().value;
    assert!((rule.integrate(inner).unwrap().value.re / -8.597841100636092e-5 - 1.0).abs() < 1e-7);
}
