//! Laplace's equation on open arcs.

use crate::exact::*;
use oscquad::Complex64;
use oscquad::boundary::Curve;
use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};

/// The field that is the Chebyshev polynomial T_n on both faces of the slit from -1 to 1.
pub fn slit_field(n: i32, z: Complex64) -> Jet {
    let root = (z - 1.0).sqrt() * (z + 1.0).sqrt();
    let value = (z + root).powi(-n);
    let slope = -f64::from(n) * value / root;
    [value.re, slope.re, -slope.im].map(Complex64::from)
}

#[test]
fn both_faces_and_both_tips_of_a_slit() {
    let mut boundary = laplace([Curve::open(|t: f64| t)]);
    let solution = solve(&mut boundary, |z| slit_field(3, z));
    let mut points = Vec::new();
    for side in [1.0, -1.0] {
        points.extend(beside(Complex64::from, (-1.0, 1.0), side, 0.7));
        for distance in [0.1, 1e-3, 1e-6, 1e-12] {
            points.extend(
                [0.0, 1.0, -2.0, 3.1]
                    .map(|angle| side * (1.0 + Complex64::from_polar(distance, angle))),
            );
        }
    }
    assert_matches(&solution, &points, |z| slit_field(3, z), 1e-9);
    let on_it = [-1.0, -0.5, 0.0, 0.123, 1.0].map(Complex64::from);
    assert!(errors(&solution, &on_it, |z| slit_field(3, z))[0] < 1e-13);

    // The density is 2 n T_n(t) / sqrt(1 - t²).
    let t = [-1.0 + 1e-12, -0.7, 0.0, 0.5, 1.0 - 1e-9_f64];
    for (density, t) in solution.density(0, &t).unwrap().into_iter().zip(t) {
        assert_close(
            density * ((1.0 - t) * (1.0 + t)).sqrt(),
            6.0 * (3.0 * t.acos()).cos(),
            1e-9,
        );
    }
    let [left, right] = solution.end_coefficients(0).unwrap();
    assert_close(left, -6.0 / SQRT_2, 1e-9);
    assert_close(right, 6.0 / SQRT_2, 1e-9);
}

#[test]
fn end_coefficients_scale_with_the_crack() {
    let slit = Curve::open(|t: f64| {
        c(5.0, 1.0) + Complex64::from_polar(9.0, 1.0) * (t + 0.3 * t.powi(3)) / 1.3
    });
    let along = |_, _, z: Complex64| ((z - c(5.0, 1.0)) * Complex64::cis(-1.0)).re;
    let solution = laplace([slit]).solve(along).unwrap().converged().unwrap();
    assert_close(solution.end_coefficients(0).unwrap()[1], 3.0 * SQRT_2, 1e-8);
}

#[test]
fn known_capacities() {
    for half_angle in [0.1, 1.0, 3.0, PI - 0.0026] {
        let arc = Curve::open(move |t: f64| Complex64::from_polar(2.0, half_angle * t));
        assert_close(
            capacity(laplace([arc])),
            2.0 * (0.5 * half_angle).sin(),
            1e-10,
        );
    }
    // A slit of length 4 has capacity 1, however it is traced.
    assert_close(
        capacity(laplace([Curve::open(|t: f64| 2.0 * t)])),
        1.0,
        1e-12,
    );
    let by_angle = Curve::open(|t: f64| 2.0 * (t * FRAC_PI_2).sin());
    assert_close(capacity(laplace([by_angle])), 1.0, 1e-10);
    for inner in [0.5, 1e-5] {
        let slit =
            |sign: f64| Curve::open(move |t: f64| sign * (inner + 0.5 * (1.0 - inner) * (t + 1.0)));
        let exact = 0.5 * (1.0_f64 - inner * inner).sqrt();
        assert_close(capacity(laplace([slit(1.0), slit(-1.0)])), exact, 1e-10);
    }
}

#[test]
fn coplanar_strips() {
    let slit = |sign: f64| Curve::open(move |t: f64| sign * (0.6 + 0.4 * t));
    let mut boundary = laplace([slit(1.0), slit(-1.0)]);
    let solution = boundary
        .solve(|curve, _, _| curve as f64)
        .unwrap()
        .converged()
        .unwrap();
    // K(k') / K(k), with k the ratio of the inner edge to the outer.
    assert_close(
        solution.charge(1).unwrap(),
        agm(1.0, 0.96_f64.sqrt()) / agm(1.0, 0.2),
        1e-10,
    );
}
