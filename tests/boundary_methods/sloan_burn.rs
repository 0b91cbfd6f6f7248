use crate::{assert_order, assert_printed, density, ellipse, point, potential};
use oscquad::Complex64;
use oscquad::boundary::Curve;
use oscquad::boundary::methods::{SloanBurnRule, sloan_burn, sloan_burn_with_kernel};
use std::f64::consts::{PI, TAU};

const MESHES: [usize; 6] = [8, 16, 32, 64, 128, 256];

/// The paper's value, against which its tables were made. It is wrong in the seventh decimal.
const PRINTED_CARDIOID: f64 = 17.995_848_07;
const TRUE_CARDIOID: f64 = 17.995_848_616_5;

fn symmetric_rules() -> [SloanBurnRule; 5] {
    let rule = |x: f64| SloanBurnRule::new(2, &[1.0 / x, 1.0 - 1.0 / x], &[0.5, 0.5]).unwrap();
    [4.0, 5.0, 6.0, 7.0, 8.0].map(rule)
}

fn ellipse_error(n: usize, rule: &SloanBurnRule) -> f64 {
    let data = |_, _, z: Complex64| (z.re + z.im).powi(2);
    let layer = sloan_burn(&mut ellipse(2.0, 8.0), data, n, rule).unwrap();
    potential(&layer, point(6.0 / 7.0, 8.0 / 7.0)).re - 9.992_797_118_847_5
}

fn cardioid_potential(grading: fn(f64) -> f64, n: usize, rule: &SloanBurnRule) -> f64 {
    let mut curve = Curve::closed(|t: f64| {
        let angle = 1.5 * PI * grading(t / TAU);
        Complex64::from_polar(2.0 * angle * (1.5 * PI - angle), angle)
    });
    let data = |_, _, z: Complex64| (z.re - 1.0).powi(2);
    let layer = sloan_burn(&mut curve, data, n, rule).unwrap();
    potential(&layer, point(17.0 / 70.0, 281.0 / 70.0)).re
}

#[test]
fn tables_1_and_1_prime() {
    assert_printed(
        MESHES.map(|n| ellipse_error(n, &SloanBurnRule::default())),
        "-2.99 2.06e-1 1.71e-2 5.21e-4 4.91e-5 6.13e-6",
    );
    assert_printed(
        symmetric_rules().map(|rule| ellipse_error(256, &rule)),
        "-1.16e-1 -5.39e-2 6.13e-6 4.72e-2 8.89e-2",
    );
}

#[test]
fn table_2() {
    let error = |n| cardioid_potential(|x| x, n, &SloanBurnRule::default()) - PRINTED_CARDIOID;
    assert_printed(
        MESHES.map(error),
        "-1.54 -4.70e-1 -1.58e-1 -5.70e-2 -2.16e-2 -8.38e-3",
    );
}

#[test]
fn tables_3_and_3_prime() {
    let graded = |x: f64| x * x * (3.0 - 2.0 * x);
    let values = MESHES.map(|n| cardioid_potential(graded, n, &SloanBurnRule::default()));
    assert_printed(
        values.map(|value| value - PRINTED_CARDIOID),
        "-2.48e-2 1.19e-2 1.98e-3 3.07e-4 4.74e-5 7.71e-6",
    );
    assert_printed(
        values.map(|value| value - TRUE_CARDIOID),
        "- - - 3.06e-4 4.68e-5 7.17e-6",
    );
    assert_printed(
        symmetric_rules().map(|rule| cardioid_potential(graded, 256, &rule) - PRINTED_CARDIOID),
        "-7.02e-2 -3.27e-2 7.71e-6 2.87e-2 5.40e-2",
    );
}

/// On a circle the operator divides frequency m by |m|.
fn circle_density_error(n: usize, rule: &SloanBurnRule) -> f64 {
    let data = |_, t: f64, _| Complex64::cis(2.0 * t);
    let layer = sloan_burn(&mut ellipse(2.0, 2.0), data, n, rule).unwrap();
    (density(&layer, 0.3) - 2.0 * Complex64::cis(2.0 * TAU * 0.3)).norm()
}

#[test]
fn every_rule_has_the_order_of_theorem_7_2() {
    let assert_rule = |order, points: &[f64], weights: &[f64], expected| {
        let rule = SloanBurnRule::new(order, points, weights).unwrap();
        assert_order(|n| circle_density_error(n, &rule), [100, 150], expected);
    };
    assert_rule(2, &[1.0 / 6.0], &[1.0], 2.0);
    assert_rule(4, &[5.0 / 6.0], &[1.0], 2.0);
    assert_rule(2, &[0.3], &[1.0], 1.0);
    for order in [2, 4, 6, 32] {
        assert_rule(order, &[1.0 / 6.0, 5.0 / 6.0], &[0.5, 0.5], 3.0);
    }
    // A symmetric rule of three points that meets (7.13').
    let outer = 0.5 / (1.0 - (2.0 * (0.1 * PI).sin()).log2());
    assert_rule(4, &[0.1, 0.5, 0.9], &[outer, 1.0 - 2.0 * outer, outer], 3.0);
}

#[test]
fn an_extra_kernel_makes_the_unit_circle_regular() {
    // With u = 1 + exp(it) the logarithm gives exp(is), and the kernel 2π + 2πi cos s.
    let kernel = |s: f64, t: f64| 1.0 + Complex64::I * s.cos() * Complex64::cis(-t);
    let data = |_, s: f64, z: Complex64| z + TAU * point(1.0, s.cos());
    let error = |n| {
        let rule = SloanBurnRule::default();
        let layer = sloan_burn_with_kernel(&mut ellipse(1.0, 1.0), data, kernel, n, &rule).unwrap();
        (density(&layer, 0.1) - 1.0 - Complex64::cis(0.1 * TAU)).norm()
    };
    assert!(error(64) < 1e-4);
    assert_order(error, [32, 64], 3.0);
}
