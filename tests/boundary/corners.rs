//! Curves with corners.

use crate::exact::*;
use oscquad::boundary::{Boundary, Curve};
use oscquad::{Complex64, Options};
use std::f64::consts::{PI, TAU};

fn gamma(x: f64) -> f64 {
    libm::tgamma(x)
}

#[test]
fn both_sides_of_a_square() {
    let mut boundary = laplace([polygon(&SQUARE)]);
    for (side, field) in [(-1.0, pole(c(1.5, 1.2))), (1.0, pole(c(0.2, -0.4)))] {
        let solution = solve(&mut boundary, field);
        let right = beside(|t| c(1.0, t), (-1.0, 1.0), side, 0.5);
        assert_matches(&solution, &right, field, 1e-7);
        let diagonal = (0..17).map(|j| SQUARE[j % 4] * (1.0 + side * 0.1_f64.powi(j as i32 + 1)));
        assert!(errors(&solution, &diagonal.collect::<Vec<_>>(), field)[0] <= solution.error());
    }
    assert_close(
        capacity(boundary),
        gamma(0.25).powi(2) / (2.0 * PI.powf(1.5)),
        1e-10,
    );
}

#[test]
fn capacities_of_regular_polygons() {
    for count in [3, 7, 40] {
        let n = f64::from(count);
        let vertices: Vec<_> = (0..count)
            .map(|j| Complex64::cis(TAU * f64::from(j) / n))
            .collect();
        let side = 2.0 * (PI / n).sin();
        let exact = side * gamma(1.0 / n)
            / (2.0_f64.powf(1.0 + 2.0 / n) * PI.sqrt() * gamma(0.5 + 1.0 / n));
        assert_close(capacity(laplace([polygon(&vertices)])), exact, 1e-10);
    }
}

#[test]
fn sharp_and_reentrant_corners() {
    let dart = [c(2.0, 0.0), c(-1.0, 0.3), c(-0.5, 0.0), c(-1.0, -0.3)];
    let field = pole(c(0.1, 0.0));
    let solution = solve(&mut laplace([polygon(&dart)]), field);
    let points = [
        c(2.0 + 1e-9, 0.0),
        c(-0.5 - 1e-6, 0.0),
        c(-1.0, 0.3),
        c(0.0, 0.3),
    ];
    assert!(errors(&solution, &points, field)[0] <= solution.error());
}

#[test]
fn a_half_disc_and_a_bent_arc() {
    let half_disc = |t: f64| {
        if t < PI {
            Complex64::cis(t)
        } else {
            c(2.0 * t / PI - 3.0, 0.0)
        }
    };
    let found = capacity(laplace([Curve::closed(half_disc).corners([0.0, PI])]));
    assert_close(found, 4.0 / 27.0_f64.sqrt(), 1e-10);

    // Two unit segments at a right angle, by the Schwarz-Christoffel map.
    let bent = Curve::open(|t: f64| c(t.max(0.0), (-t).max(0.0))).corners([0.0]);
    let exact = 0.25 / (0.25_f64.powf(0.25) * 0.75_f64.powf(0.75));
    assert_close(capacity(laplace([bent])), exact, 1e-10);
}

#[test]
fn cusps() {
    // The image of the unit circle under w + 1 / (2 w²), which is one-to-one outside it.
    let deltoid = |t: f64| Complex64::cis(t) + 0.5 * Complex64::cis(-2.0 * t);
    let curve = Curve::closed(deltoid).corners([0.0, TAU / 3.0, 2.0 * TAU / 3.0]);
    let boundary = Boundary::laplace([curve], &Options::default().rel_tol(1e-7)).unwrap();
    assert_close(capacity(boundary), 1.0, 1e-7);
}
