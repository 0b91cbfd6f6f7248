//! Iserles: the Filon and Zamfirescu rules.

use super::*;
use oscquad::NodeSet::{self, Gauss, Lobatto, RadauLeft, RadauRight};
use oscquad::Result;
use oscquad::fourier::methods::{FilonNodes, filon_rule, weighted_filon_rule, zamfirescu_rule};

const SETS: [NodeSet; 4] = [Gauss, RadauLeft, RadauRight, Lobatto];
const FREQUENCIES: [f64; 9] = [0.0, 1e-9, -0.3, 7.0, 33.0, -64.5, 130.0, 1e5, 1e15];

#[test]
fn the_closed_form_weights() {
    let i = Complex64::I;
    for psi in [1.0, 2.5, 40.0, 1e6] {
        let e = Complex64::cis(psi);
        let (second, third) = ((1.0 - e) / (psi * psi), i * (1.0 - e) / psi.powi(3));
        let two = [i / psi + second, -i * e / psi - second];
        let three = [
            i / psi + (3.0 + e) / (psi * psi) - 4.0 * third,
            -4.0 * (1.0 + e) / (psi * psi) + 8.0 * third,
            -i * e / psi + (1.0 + 3.0 * e) / (psi * psi) - 4.0 * third,
        ];
        for expected in [&two[..], &three] {
            let nodes = FilonNodes::Set(Lobatto, expected.len());
            let rule = filon_rule(0.0, 1.0, psi, Kernel::Exp, nodes).unwrap();
            for (&found, &expected) in rule.weights().iter().zip(expected) {
                assert_close(found, expected, 4e-15 / psi);
            }
        }
    }
}

/// The power of 1/ω at which a rule's greatest error over a period falls.
fn decay(rule: impl Fn(f64) -> Result<Rule>, exact: impl Fn(f64) -> Complex64) -> f64 {
    let envelope = |start: f64| {
        let errors = (0..26)
            .map(|j| start + 0.25 * f64::from(j))
            .map(|omega| (value(rule(omega), f64::exp) - exact(omega)).norm());
        errors.fold(0.0, f64::max)
    };
    (envelope(1e3) / envelope(1e4)).log10()
}

#[test]
fn the_error_falls_faster_when_both_ends_are_nodes() {
    let exact = |omega| exponential(1.0, 0.0, 1.0, omega);
    for (set, power) in SETS.into_iter().zip([1.0, 1.0, 1.0, 2.0]) {
        let filon = |omega| filon_rule(0.0, 1.0, omega, Kernel::Exp, FilonNodes::Set(set, 3));
        assert_close(decay(filon, exact), power, 0.03);
        let zamfirescu = |omega| zamfirescu_rule(0.0, 1.0, omega, Kernel::Exp, set, 3);
        assert_close(decay(zamfirescu, exact), power, 0.03);
    }
}

#[test]
fn a_zero_of_the_weight_stands_for_a_node_at_that_end() {
    // The weight e^x − 1 vanishes at 0.
    let exact = |omega| exponential(2.0, 0.0, 1.0, omega) - exponential(1.0, 0.0, 1.0, omega);
    for (set, power) in [(RadauLeft, 1.0), (RadauRight, 2.0)] {
        let nodes = FilonNodes::Set(set, 3);
        let rule = |omega| weighted_filon_rule(f64::exp_m1, 0.0, 1.0, omega, Kernel::Exp, nodes);
        assert_close(decay(rule, exact), power, 0.03);
    }
}

#[test]
fn many_nodes_reach_rounding_at_every_frequency() {
    for (omega, kernel) in FREQUENCIES
        .into_iter()
        .flat_map(|omega| KERNELS.map(|kernel| (omega, kernel)))
    {
        let exact = part(kernel, exponential(1.0, -1.0, 1.0, omega));
        let tolerance = 2e-12 / omega.abs().max(100.0);
        for (set, n) in SETS.into_iter().zip([18, 33, 63, 64]) {
            let nodes = FilonNodes::Set(set, n);
            assert_close(
                value(filon_rule(-1.0, 1.0, omega, kernel, nodes), f64::exp),
                exact,
                tolerance,
            );
            let weighted =
                weighted_filon_rule(|x: f64| (2.0 * x).exp(), -1.0, 1.0, omega, kernel, nodes);
            assert_close(
                value(weighted, |x: f64| (-x).exp()),
                exact,
                50.0 * tolerance,
            );
            assert_close(
                value(zamfirescu_rule(-1.0, 1.0, omega, kernel, set, n), f64::exp),
                exact,
                2e-14,
            );
        }
    }
}

#[test]
fn a_weight_with_root_singularities_gets_its_own_gauss_nodes() {
    let semicircle = |x: f64| ((1.0 - x) * (1.0 + x)).sqrt();
    let rule = |omega| {
        weighted_filon_rule(
            semicircle,
            -1.0,
            1.0,
            omega,
            Kernel::Cos,
            FilonNodes::Set(Gauss, 9),
        )
    };
    for (j, &node) in (1..).zip(rule(0.0).unwrap().nodes()) {
        assert_close(
            node,
            -(f64::from(j) * std::f64::consts::PI / 10.0).cos(),
            1e-13,
        );
    }
    for omega in [3.0, 1e3] {
        assert_close(
            value(rule(omega), |_: f64| 1.0),
            std::f64::consts::PI * libm::j1(omega) / omega,
            1e-14,
        );
    }
}

#[test]
fn given_nodes_are_exact_below_their_number_and_allow_a_signed_weight() {
    let nodes = FilonNodes::Given(&[2.0, 2.1, 2.75]);
    let rule = weighted_filon_rule(|x: f64| x - 2.5, 2.0, 3.0, 0.0, Kernel::Cos, nodes);
    assert_close(value(rule, |x: f64| x * x), 5.0 / 12.0, 1e-14);
    let refused = weighted_filon_rule(
        |x: f64| x - 2.5,
        2.0,
        3.0,
        0.0,
        Kernel::Cos,
        FilonNodes::Set(Gauss, 3),
    );
    assert!(refused.unwrap_err().to_string().contains("negative"));
    let midpoint = filon_rule(-1.0, 1.0, 5.0, Kernel::Exp, FilonNodes::Given(&[0.0]));
    assert_close(
        value(midpoint, |_: f64| 1.0),
        exponential(0.0, -1.0, 1.0, 5.0),
        1e-15,
    );
}

#[test]
fn zamfirescu_keeps_the_order_of_its_nodes() {
    for (set, degree) in SETS.into_iter().zip([7, 6, 6, 5]) {
        for omega in FREQUENCIES {
            let f = |x: f64| (x - 0.2).powi(degree);
            let exact = value(
                filon_rule(0.0, 1.0, omega, Kernel::Exp, FilonNodes::Set(Gauss, 8)),
                f,
            );
            assert_close(
                value(zamfirescu_rule(0.0, 1.0, omega, Kernel::Exp, set, 4), f),
                exact,
                1e-15,
            );
        }
    }
}

#[test]
fn zamfirescu_exists_where_its_weight_all_but_vanishes() {
    let (a, b) = (std::f64::consts::PI, std::f64::consts::PI + 1e-9);
    for set in SETS {
        assert_close(
            value(
                zamfirescu_rule(a, b, 1.0, Kernel::Cos, set, 64),
                |_: f64| 1.0,
            ),
            a - b,
            1e-23,
        );
    }
}
