//! Bad arguments give an error that names them.

use crate::{ellipse, harmonic, point, slit};
use oscquad::boundary::Curve;
use oscquad::boundary::methods::{self, Layer, PrincipalPart, SloanBurnRule};
use oscquad::{Complex64, Options, Result};
use std::f64::consts::TAU;

#[track_caller]
fn assert_fails<T>(result: Result<T>, kind: &str, words: &str) {
    let error = format!("{:?}", result.err());
    assert!(error.contains(kind) && error.contains(words), "{error}");
}

#[track_caller]
fn assert_invalid<T>(result: Result<T>, words: &str) {
    assert_fails(result, "InvalidArgument", words);
}

#[test]
fn curves() {
    let solve = |mut curve| methods::bialecki_yan(&mut curve, harmonic, 16);
    let circle = |angle: fn(f64) -> f64| Curve::closed(move |t| 2.0 * Complex64::cis(angle(t)));
    assert_invalid(solve(slit()), "for closed curves");
    assert_invalid(solve(ellipse(0.0, 0.0)), "length");
    assert_invalid(solve(ellipse(1e308, 1e308)), "length");
    assert_invalid(solve(ellipse(3.0, 0.0)), "passes twice");
    assert_invalid(solve(circle(|t| 2.0 * t)), "passes twice");
    assert_invalid(solve(circle(|t| TAU * t)), "not closed");
    assert_invalid(solve(circle(|t| t - t.sin())), "vanishes at t = 0.0");
    assert_invalid(solve(circle(|t| t).corners([7.0])), "curve.corners[0]");
    assert_fails(
        solve(circle(|t| (t - 1.0).sqrt())),
        "NotFinite",
        "curve.position",
    );
    assert_invalid(
        methods::atkinson_sloan_capacity(&mut ellipse(2.0, 1.0), 8),
        "for open arcs",
    );
}

#[test]
fn sizes_and_data() {
    let solve = |n, value: f64| methods::bialecki_yan(&mut ellipse(1.1, 1.0), |_, _, _| value, n);
    assert_invalid(solve(1, 1.0), "n = 1");
    assert_fails(solve(8193, 1.0), "TooLarge", "n = 8193");
    assert_fails(solve(8, f64::NAN), "NotFinite", "data");
    assert_fails(solve(8, f64::MAX), "NotFinite", "overflows");
    assert_fails(
        methods::atkinson_sloan(&mut slit(), harmonic, 4, usize::MAX),
        "TooLarge",
        "q =",
    );
}

#[test]
fn parameters() {
    assert_invalid(SloanBurnRule::default().with_order(3), "order = 3");
    assert_invalid(SloanBurnRule::new(2, &[0.5], &[1.0]), "unstable");
    assert_invalid(SloanBurnRule::new(2, &[0.0, 0.5], &[0.5, 0.5]), "points");
    assert_invalid(SloanBurnRule::new(2, &[0.2, 0.7], &[0.5, 0.6]), "weights");

    let mclean =
        |omega, method| methods::mclean(&mut ellipse(2.0, 1.0), harmonic, omega, 8, method);
    assert_invalid(mclean(0.0, 1), "omega");
    assert_invalid(mclean(1.0, 7), "method = 7");

    let dominguez =
        |k, degree, epsilon| methods::dominguez(&mut slit(), harmonic, k, 8, degree, epsilon);
    assert_invalid(dominguez(-Complex64::I, 0, 0.5), "k.im");
    assert_invalid(dominguez(point(1e300, 0.0), 0, 0.5), "wavenumber k");
    assert_invalid(dominguez(Complex64::ONE, 8, 0.5), "degree");
    for (degree, epsilon) in [
        (-1, 0.0),
        (-1, 0.5),
        (0, 0.0),
        (1, 0.5),
        (1, -0.5),
        (0, f64::NAN),
    ] {
        assert_invalid(dominguez(Complex64::ONE, degree, epsilon), "epsilon");
    }

    let reichel_yan = |beta, b: f64, d| {
        let principal = PrincipalPart::new(beta, 1.0, 1.0, 1.0);
        methods::reichel_yan(f64::cos, |_, _| b, &principal, 16, d, &Options::default())
    };
    assert_invalid(reichel_yan(1e3, 0.0, 0), "beta");
    assert_invalid(reichel_yan(0.0, 0.0, 9), "d = 9");
    assert_fails(
        reichel_yan(0.0, f64::INFINITY, 0),
        "NotFinite",
        "smooth_kernel",
    );
}

#[test]
fn layers() {
    let [coarse, fine] =
        [8, 16].map(|n| methods::bialecki_yan(&mut ellipse(2.0, 1.0), harmonic, n).unwrap());
    let other = methods::mclean(&mut ellipse(2.0, 1.0), harmonic, 1.0, 32, 1).unwrap();
    assert_fails(
        fine.potential(&[point(0.0, 0.0), point(2.0, 0.0)]),
        "NotFinite",
        "z[1]",
    );
    assert_fails(fine.density(&[f64::NAN]), "NotFinite", "x[0]");
    assert_invalid(Layer::extrapolate(&fine, &coarse, 3.0), "larger n");
    assert_invalid(Layer::extrapolate(&coarse, &other, 3.0), "same equation");
    assert_invalid(Layer::extrapolate(&coarse, &fine, 0.0), "order");
}

#[test]
fn meshes_smaller_than_a_spline_wrap_around() {
    // The constant density 1 / log 2 on the circle of radius 1/2, and 2π / log 2 on the slit.
    for n in [2, 3] {
        let circle = methods::mclean(&mut ellipse(0.5, 0.5), |_, _, _| 1.0, 1.0, n, 5).unwrap();
        assert!((crate::density(&circle, 0.3) * 2.0_f64.ln() - 1.0).norm() < 1e-13);
        let arc =
            methods::dominguez(&mut slit(), |_, _, _| 1.0, Complex64::ZERO, n, 6, 0.5).unwrap();
        assert!((crate::density(&arc, 0.3) * 2.0_f64.ln() - TAU).norm() < 1e-10);
    }
}

#[test]
fn layers_of_different_curves_or_variants_are_not_combined() {
    use oscquad::boundary::methods::{Layer, SloanBurnRule, dominguez, mclean, sloan_burn};
    let why = |coarse: oscquad::Result<Layer>, fine: oscquad::Result<Layer>| {
        let combined = Layer::extrapolate(&coarse.unwrap(), &fine.unwrap(), 3.0);
        combined.unwrap_err().to_string()
    };
    let on_slit =
        |n, degree, epsilon| dominguez(&mut crate::slit(), harmonic, 0.0, n, degree, epsilon);
    assert!(why(on_slit(8, 0, 0.2), on_slit(16, 1, 0.2)).contains("degree"));
    assert!(why(on_slit(8, 0, 0.2), on_slit(16, 0, 0.3)).contains("only in n"));
    let on_ellipse = |b, n, method| mclean(&mut ellipse(1.0, b), harmonic, 1.0, n, method);
    assert!(why(on_ellipse(2.0, 8, 1), on_ellipse(2.001, 16, 1)).contains("same curve"));
    assert!(why(on_ellipse(2.0, 8, 3), on_ellipse(2.0, 16, 4)).contains("only in n"));
    let with_rule = |n, rule| sloan_burn(&mut ellipse(1.0, 2.0), harmonic, n, &rule);
    let single = SloanBurnRule::new(2, &[0.2], &[1.0]).unwrap();
    assert!(
        why(
            with_rule(8, single),
            with_rule(16, SloanBurnRule::default())
        )
        .contains("points")
    );
}
