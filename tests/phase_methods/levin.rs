//! Levin's collocation rule.

use crate::brute_force;
use oscquad::fourier::methods::{FilonNodes, filon_rule};
use oscquad::phase::methods::levin_rule;
use oscquad::{Complex64, Kernel, NodeSet};

#[test]
fn the_weights_are_iserless_closed_forms() {
    let (i, psi) = (Complex64::I, 7.3);
    let (e, [p1, p2, p3]) = (Complex64::cis(psi), [1, 2, 3].map(|k| psi.powi(k)));
    let two = [i / p1 + (1.0 - e) / p2, -i * e / p1 - (1.0 - e) / p2];
    let three = [
        i / p1 + (3.0 + e) / p2 - 4.0 * i * (1.0 - e) / p3,
        -4.0 * (1.0 + e) / p2 + 8.0 * i * (1.0 - e) / p3,
        -i * e / p1 + (1.0 + 3.0 * e) / p2 - 4.0 * i * (1.0 - e) / p3,
    ];
    for expected in [&two[..], &three[..]] {
        let rule = levin_rule(
            |x| x,
            |_| 1.0,
            0.0,
            1.0,
            psi,
            Kernel::Exp,
            NodeSet::Lobatto,
            expected.len(),
        );
        for (found, expected) in rule.unwrap().weights().iter().zip(expected) {
            assert!((found - expected).norm() < 1e-15);
        }
    }
}

#[test]
fn a_linear_phase_gives_filons_rule() {
    for node_set in [NodeSet::Gauss, NodeSet::RadauLeft, NodeSet::Lobatto] {
        let levin = levin_rule(|x| x, |_| 1.0, 1.0, 3.0, 9.0, Kernel::Sin, node_set, 3).unwrap();
        let filon = filon_rule(1.0, 3.0, 9.0, Kernel::Sin, FilonNodes::Set(node_set, 3)).unwrap();
        let mut pairs = levin.weights().iter().zip(filon.weights());
        assert!(pairs.all(|(levin, filon)| (levin - filon).norm() < 1e-15));
    }
}

fn error(omega: f64, node_set: NodeSet, n: usize) -> f64 {
    let g = |x: f64| x + x * x;
    let rule = levin_rule(
        g,
        |x| 1.0 + 2.0 * x,
        0.0,
        1.0,
        omega,
        Kernel::Exp,
        node_set,
        n,
    );
    let exact = brute_force(
        |x| x.exp() * Complex64::cis(omega * g(x)),
        0.0,
        1.0,
        3.0 * omega,
    );
    (rule.unwrap().integrate(f64::exp).unwrap().value - exact).norm()
}

#[test]
fn the_error_falls_as_the_square_only_with_both_ends() {
    let omega = 200.0 * std::f64::consts::PI;
    for (node_set, order) in [(NodeSet::Gauss, 1.0), (NodeSet::Lobatto, 2.0)] {
        let observed = (error(omega, node_set, 3) / error(2.0 * omega, node_set, 3)).log2();
        assert!((observed - order).abs() < 0.05, "{observed}");
    }
}

#[test]
fn it_is_stable_at_low_frequency() {
    for omega in [0.0, 1e-200, 1e-12, 1e-6, 1e-3, 0.1, 1.0, 3.0, 10.0, 1000.0] {
        for n in [32, 64] {
            let error = error(omega, NodeSet::Lobatto, n);
            assert!(error < 1e-12, "{omega} {n}: {error:e}");
        }
    }
    for exponent in 0..60 {
        assert!(
            error(0.5_f64.powi(exponent), NodeSet::Gauss, 10) < 1e-6,
            "{exponent}"
        );
    }
}

#[test]
fn low_frequencies_give_filons_rule_and_no_wild_weights() {
    use oscquad::fourier::methods::{FilonNodes, filon_rule};
    let frequencies = || {
        (-32..=3)
            .map(|k| 10.0_f64.powf(0.5 * f64::from(k)))
            .chain([0.0])
    };
    for set in [NodeSet::Lobatto, NodeSet::Gauss, NodeSet::RadauLeft] {
        for (n, omega) in [2, 3, 4, 7, 12, 30]
            .into_iter()
            .flat_map(|n| frequencies().map(move |w| (n, w)))
        {
            let levin = levin_rule(|x| x, |_| 1.0, 0.0, 1.0, omega, Kernel::Exp, set, n).unwrap();
            let filon = filon_rule(0.0, 1.0, omega, Kernel::Exp, FilonNodes::Set(set, n)).unwrap();
            for (ours, filons) in levin.weights().iter().zip(filon.weights()) {
                assert!(
                    (ours - filons).norm() < 1e-12,
                    "{set:?}, n = {n}, omega = {omega}"
                );
            }
            // An even g′ makes the collocation singular for another reason.
            let (g, dg) = (|x: f64| x + x.powi(5), |x: f64| 1.0 + 5.0 * x.powi(4));
            let rule = levin_rule(g, dg, -1.0, 1.0, omega, Kernel::Exp, set, n).unwrap();
            let size: f64 = rule.weights().iter().map(|w| w.norm()).sum();
            assert!(size < 8.0, "{set:?}, n = {n}, omega = {omega}: {size}");
        }
    }
}
