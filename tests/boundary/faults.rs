//! Curves and data that are not as claimed.

use crate::exact::*;
use oscquad::boundary::{Boundary, Curve};
use oscquad::{Complex64, Error, Options};
use std::f64::consts::PI;

#[track_caller]
fn assert_refused<'a>(curves: impl Into<Vec<Curve<'a>>>, words: &str) {
    match Boundary::laplace(curves, &Options::default()) {
        Err(Error::InvalidArgument(message)) => assert!(message.contains(words), "{message}"),
        other => panic!("{:?}", other.map(|_| "a boundary")),
    }
}

/// Noise from -1 to 1 that depends on the bits of t.
fn noise(t: f64) -> f64 {
    let mixed = t.to_bits().wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9) as i64) as f64 / i64::MAX as f64
}

#[test]
fn curves_that_cross_or_touch() {
    let unit = || circle(c(0.0, 0.0), 1.0);
    let eight = Curve::closed(|t: f64| c(t.cos(), (2.0 * t).sin()));
    assert_refused([eight], "t = 1.570796 and t = 4.712389");
    assert_refused(
        [Curve::closed(|t: f64| Complex64::cis(2.0 * t))],
        "touches itself",
    );
    assert_refused([Curve::closed(|t: f64| t.cos())], "touches itself");
    assert_refused(
        [Curve::open(|t: f64| Complex64::cis(PI * t))],
        "touches itself",
    );
    assert_refused([unit(), unit()], "curves[0] crosses or touches curves[1]");
    assert_refused(
        [unit(), circle(Complex64::from_polar(2.0, 0.3), 1.0)],
        "t = 0.30000",
    );
    assert_refused(
        [
            circle(c(5.0, 0.0), 1.0),
            unit(),
            Curve::open(|t: f64| c(1.0 + 0.1 * t, 0.1)),
        ],
        "curves[1] crosses or touches curves[2]",
    );
    assert_refused(
        [
            Curve::open(|t: f64| t),
            Curve::open(|t: f64| c(0.3, t + 1.0)),
        ],
        "curves[1]",
    );
    let bow_tie = [SQUARE[0], SQUARE[2], SQUARE[1], SQUARE[3]];
    assert_refused([polygon(&bow_tie)], "touches itself");
    laplace([unit(), circle(Complex64::from_polar(2.0 + 1e-11, 0.3), 1.0)]);
}

#[test]
fn curves_that_are_no_curves() {
    assert_refused([], "n_curves");
    assert_refused(
        [circle(c(0.0, 0.0), 1.0), circle(c(3.0, 0.0), 0.0)],
        "curves[1] has no length",
    );
    assert_refused([Curve::open(|_| 0.0)], "no length");
    assert_refused(
        [Curve::closed(|t: f64| Complex64::cis(0.9 * t))],
        "not closed",
    );
    assert_refused(
        [Curve::closed(|t: f64| Complex64::cis((1.0 - 1e-9) * t))],
        "not closed",
    );
    assert_refused(
        [Curve::open(|t: f64| c(t, f64::from(t > 0.3)))],
        "jumps by 1.0e0 at t = 0.3",
    );
    assert_refused([Curve::open(|t: f64| c(t, noise(t)))], "not continuous");
}

#[test]
fn an_undeclared_corner_is_located() {
    for (shift, place) in [(0.0, "t = 0.000000"), (0.5, "t = 1.070796")] {
        let square = Curve::closed(move |t| along(&SQUARE, t + shift));
        let field = pole(c(0.1, 0.2));
        let outcome = laplace([square]).solve(|_, _, z| field(z)[0]).unwrap();
        assert!(
            outcome.shortfall().unwrap().contains(place),
            "{:?}",
            outcome.shortfall()
        );
        assert_matches(&outcome.best(), &[c(1.2, 0.4)], field, 1e-8);
    }
}

#[test]
fn a_jump_in_the_data_is_located_and_the_field_is_good_elsewhere() {
    for start in [0.0, 1.0] {
        let step = |_, t: f64, _| f64::from((start..start + PI).contains(&t));
        let outcome = laplace([circle(c(0.0, 0.0), 1.0)]).solve(step).unwrap();
        let reason = outcome.shortfall().unwrap().to_owned();
        let places =
            [start, start + PI, 2.0 * PI].map(|t| format!("t = {:.3}", (t * 1e3).floor() / 1e3));
        assert!(
            reason.contains("t = 0.9999") || places.iter().any(|place| reason.contains(place)),
            "{reason}"
        );
        let z = c(0.3, 0.4);
        let exact = 0.5 + 2.0 / PI * ((1.0 + z) / (1.0 - z)).arg() / 2.0;
        assert_close(
            outcome.best().at(&[z * Complex64::cis(start)]).unwrap()[0],
            exact,
            1e-9,
        );
    }
    // At a corner it is no fault.
    let lid = |_, _, z: Complex64| f64::from(z.im > 1.0 - 1e-15);
    let outcome = laplace([polygon(&SQUARE)]).solve(lid).unwrap();
    assert_close(
        outcome.converged().unwrap().at(&[c(0.0, 0.0)]).unwrap()[0],
        0.25,
        1e-10,
    );
}

#[test]
fn noise_is_reported_and_not_chased() {
    for level in [1e-7, 1.0] {
        let data = |_, t: f64, z: Complex64| z.re + level * noise(t);
        let outcome = laplace([circle(c(0.0, 0.0), 1.0)]).solve(data).unwrap();
        assert!(outcome.shortfall().is_some());
        let solution = outcome.best();
        assert!(solution.unknowns() < 1000 && solution.error() < 100.0 * level);
    }
    let single = |t: f64| c(f64::from(t.cos() as f32), f64::from(t.sin() as f32));
    for curve in [Curve::closed(single), circle(c(1e9, 0.0), 1.0)] {
        let outcome = laplace([curve]).solve(|_, t: f64, _| t.cos()).unwrap();
        assert!(outcome.shortfall().unwrap().contains("noise"));
        assert!(outcome.best().error() < 1e-5);
    }
}

#[test]
fn a_tolerance_under_rounding_gives_the_best_there_is() {
    let options = Options::default().rel_tol(0.0);
    let mut boundary = Boundary::laplace([Curve::closed(star(5.0, 0.3))], &options).unwrap();
    let outcome = boundary.solve(|_, _, z: Complex64| z.re).unwrap();
    assert!(
        outcome.shortfall().unwrap().contains("rounding"),
        "{:?}",
        outcome.shortfall()
    );
    assert!(outcome.best().error() < 2e-13);
    let nothing = boundary.solve(|_, _, _| 0.0).unwrap().converged().unwrap();
    assert_eq!(nothing.at(&[c(0.3, 0.0)]).unwrap(), [Complex64::ZERO]);
}

#[test]
fn limits() {
    let unit = || [circle(c(0.0, 0.0), 1.0)];
    for k in [c(1e4, 0.0), c(0.0, 1e300)] {
        assert!(matches!(
            Boundary::helmholtz(unit(), k, &Options::default()),
            Err(Error::TooLarge(_))
        ));
    }
    assert!(matches!(
        Boundary::laplace(unit(), &Options::default().max_evals(50)),
        Err(Error::TooLarge(_))
    ));
    let (mut evals, options) = (0, Options::default().max_evals(1000));
    let wavy = |_, t: f64, _| {
        evals += 1;
        (300.0 * t).cos()
    };
    assert!(
        Boundary::laplace(unit(), &options)
            .unwrap()
            .solve(wavy)
            .unwrap()
            .shortfall()
            .is_some()
    );
    assert!(evals <= 1000);
}

#[test]
fn a_parameter_of_infinite_speed_loses_digits_and_says_so() {
    let root = |x: f64| x.abs().sqrt().copysign(x);
    let squircle = Curve::closed(|t: f64| c(root(t.cos()), root(t.sin())));
    let outcome = laplace([squircle])
        .solve(|_, _, z: Complex64| z.re)
        .unwrap();
    assert!(outcome.shortfall().is_some());
    let solution = outcome.best();
    assert!(solution.error() < 1e-4);
    assert_close(solution.at(&[c(0.3, 0.9)]).unwrap()[0], 0.3, 1e-8);
}
