use crate::{density, ellipse, harmonic, point, potential};
use oscquad::boundary::Curve;
use oscquad::boundary::methods::{
    Iterated, Layer, PrincipalPart, reichel_yan, reichel_yan_laplace,
};
use oscquad::{Complex64, Error, Options};
use std::f64::consts::TAU;

fn tight() -> Options {
    Options::default().rel_tol(1e-12)
}

fn on_ellipse(a: f64, n: usize, d: usize) -> Iterated<Layer> {
    let outcome = reichel_yan_laplace(&mut ellipse(a, 1.0), harmonic, n, d, &tight());
    outcome.unwrap().converged().unwrap()
}

/// Solves for w = Σ 2^−|m| exp(im(t − 1)), with a kernel that is neither symmetric nor real.
fn assert_solves(beta: f64, [a_plus, a_minus, a_zero]: [Complex64; 3]) {
    let poisson = |r: f64, t: f64| (1.0 - r * r) / (1.0 - 2.0 * r * t.cos() + r * r);
    let factor = |s: f64| point(0.2 + 0.05 * s.sin(), 0.03);
    let kernel = |s: f64, t: f64| factor(s) * poisson(0.4, s - t + 0.1) / TAU;
    let f = |s: f64| {
        let pair = |m: i32| {
            let wave = Complex64::cis(f64::from(m) * (s - 1.0));
            (a_plus * wave + a_minus * wave.conj()) * f64::from(m).powf(beta) * 0.5_f64.powi(m)
        };
        a_zero + (1..80).map(pair).sum::<Complex64>() + factor(s) * poisson(0.2, s - 0.9)
    };
    let principal = PrincipalPart::new(beta, a_plus, a_minus, a_zero);
    let counts = [128, 251, 512].map(|n| {
        let outcome = reichel_yan(f, kernel, &principal, n, 4, &tight());
        let found = outcome.unwrap().converged().unwrap();
        for (k, w) in found.answer.iter().enumerate() {
            assert!((w - poisson(0.5, TAU * k as f64 / n as f64 - 1.0)).norm() < 1e-10);
        }
        (found.iterations, found.last_d)
    });
    assert!(
        counts
            .iter()
            .all(|&count| count == counts[0] && count.1 == 4),
        "{counts:?}"
    );
}

#[test]
fn examples_1_1_to_1_4() {
    for (beta, coefficients) in [
        (0.0, [1.0, 1.0, 1.0]),
        (0.0, [1.0, -1.0, 1.0]),
        (-1.0, [1.0, 1.0, -2.0 * 3.0_f64.ln()]),
        (1.0, [1.0, 1.0, 0.0]),
    ] {
        assert_solves(beta, coefficients.map(Complex64::from));
    }
}

#[test]
fn any_order_and_complex_coefficients() {
    for beta in [-0.5, 0.3, 2.0] {
        assert_solves(beta, [point(1.0, 2.0), point(0.0, -1.5), point(-1.0, 0.5)]);
    }
}

#[test]
fn operators_with_a_null_space_are_singular() {
    let kernel = |s: f64, t: f64| (s - t).cos();
    for principal in [
        // Example 1.2's operator of the second kind, 1.3 on the unit circle, and 1.4.
        PrincipalPart::new(0.0, 2.0, 0.0, 1.0),
        PrincipalPart::new(-1.0, 1.0, 1.0, 0.0),
        PrincipalPart::new(1.0, 1.0, 1.0, 0.0),
        // The kernel has the eigenvalue π.
        PrincipalPart::new(0.0, -0.5 * TAU, 1.0, 1.0),
    ] {
        let outcome = reichel_yan(f64::cos, kernel, &principal, 64, 0, &tight());
        assert!(matches!(outcome, Err(Error::Singular(_))), "{principal:?}");
    }
}

#[test]
fn iterations_do_not_depend_on_n() {
    for n in [256, 1024] {
        let counts = |a, sizes: &[usize]| -> Vec<usize> {
            sizes
                .iter()
                .map(|&d| on_ellipse(a, n, d).iterations)
                .collect()
        };
        assert_eq!(counts(2.0, &[4, 8, 16, 32, 64]), [6, 2, 0, 0, 0]);
        assert_eq!(counts(4.0, &[4, 8, 16, 32, 64]), [18, 6, 1, 0, 0]);
        assert_eq!(counts(10.0, &[8, 16, 32, 64]), [22, 6, 1, 0]);
    }
}

#[test]
fn the_safeguard_doubles_d_where_the_iteration_diverges() {
    let (guarded, direct) = (on_ellipse(10.0, 256, 4), on_ellipse(10.0, 256, 128));
    assert!(guarded.last_d == 8 && guarded.iterations < 50 && direct.iterations == 0);
    let [found, expected] = [guarded, direct].map(|found| density(&found.answer, 0.0));
    assert!((found - expected).norm() < 1e-10 * expected.norm());
}

#[test]
fn a_star_is_solved_to_rounding() {
    let mut star = Curve::closed(|t: f64| Complex64::from_polar(1.0 + 0.3 * (7.0 * t).cos(), -t));
    for (n, d) in [(512, 0), (601, 1)] {
        let options = Options::default().rel_tol(0.0);
        let found = reichel_yan_laplace(&mut star, harmonic, n, d, &options)
            .unwrap()
            .best();
        let z = point(0.2, -0.3);
        assert!((potential(&found.answer, z) - z.exp().re).norm() < 1e-13);
    }
}

#[test]
fn a_nearly_singular_equation_falls_short_of_the_tolerance() {
    let principal = PrincipalPart::new(0.0, 1.0, 1.0, 1.0);
    let kernel = |s: f64, t: f64| (1e-10 - 1.0) * (1.0 + s.sin() * (3.0 * t).cos()) / TAU;
    let outcome = reichel_yan(|s: f64| s.cos().exp(), kernel, &principal, 50, 0, &tight()).unwrap();
    assert!(outcome.shortfall().unwrap().contains("rounding"));
}

#[test]
fn data_of_any_size_is_solved() {
    let principal = PrincipalPart::new(1.0, 2.0, 2.0, 1.0);
    for (n, size) in [(2, 1.0), (3, 0.0), (16, 1e-290), (16, 1e290)] {
        let outcome = reichel_yan(
            |s: f64| size * s.cos(),
            |_, _| 1.0,
            &principal,
            n,
            0,
            &tight(),
        );
        let w = outcome.unwrap().converged().unwrap().answer;
        assert!((w[0] - 0.5 * size).norm() <= 1e-14 * size);
    }
    let faint = PrincipalPart::new(0.0, 1e-100, 1e-100, 1e-100);
    let outcome = reichel_yan(|_: f64| 1e290, |_, _| 0.0, &faint, 8, 0, &tight());
    assert!(matches!(outcome, Err(Error::NotFinite(_))));
}
