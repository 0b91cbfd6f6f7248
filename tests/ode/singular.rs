//! Runs that start from a singular point. Expected values are closed forms, or from mpmath.

use crate::damped_problems::{Damped, I};
use oscquad::ode::{solve, solve_complex};
use oscquad::{Complex64, Error, Options};

fn assert_values(g: fn(f64) -> f64, exact: &[[f64; 2]]) {
    let times: Vec<f64> = exact.iter().map(|row| row[0]).collect();
    let run = solve(g, 0.0, 0.0, 1.0, &times, &Options::default());
    let run = run.unwrap().converged().unwrap();
    for (j, [t, y]) in exact.iter().enumerate() {
        assert!(
            (run.y()[j] - y).abs() <= 1e-10 * y.abs(),
            "t = {t}: {} for {y}",
            run.y()[j]
        );
    }
    assert!(run.evals() < 10_000, "{}", run.evals());
}

#[test]
fn the_real_equation_starts_from_coulombs_point() {
    let ground_state = |t: f64| [t, t * (-t.abs()).exp()];
    assert_values(
        |t| 2.0 / t - 1.0,
        &[1e-200, 1e-9, 1.0, 3.0].map(ground_state),
    );
    assert_values(|t| -2.0 / t - 1.0, &[-0.5, -3.0].map(ground_state));
    assert_values(
        |t| 2.0 / t + 1.0,
        &[
            [1e-07, 9.999999000000016e-08],
            [1.0, 0.20778017123654108],
            [1000.0, 0.2076112225706067],
        ],
    );
    // Hulthén's potential, whose formula is infinite at any t under 1e-16.
    let hulthen = |t: f64| [t, (-t).exp() * -(-t).exp_m1()];
    assert_values(|t| 3.0 / (t.exp() - 1.0) - 1.0, &[0.1, 2.0].map(hulthen));
    // A branch point: y = √t J2(4 t^(1/4)) / 2.
    assert_values(
        |t| t.powf(-1.5),
        &[
            [1e-09, 9.999578369645255e-10],
            [1.0, 0.1820640729260364],
            [10000.0, -0.05324873411790198],
        ],
    );
}

#[test]
fn bessel_functions_and_spherical_waves_start_from_the_axis() {
    for k in [1e-3, 1.0, 1e3] {
        let real = |pair: [f64; 2]| pair.map(Complex64::from);
        let problems = [
            Damped::new(
                format!("J0 {k}"),
                [0.0, 30.0],
                move |t| real([1.0 / t, k * k]),
                move |t| real([libm::j0(k * t), -k * libm::j1(k * t)]),
            ),
            Damped::new(
                format!("J1 {k}"),
                [0.0, -30.0],
                move |t| real([1.0 / t, k * k - 1.0 / (t * t)]),
                move |t| {
                    real([
                        libm::j1(k * t),
                        0.5 * k * (libm::j0(k * t) - libm::jn(2, k * t)),
                    ])
                },
            ),
        ];
        for problem in problems {
            assert!(problem.assert_solves(1e-10) < 5000, "{}", problem.name);
        }
    }
    let (k, initial) = (50.0 + I, [1.0, 0.0].map(Complex64::from));
    let run = solve_complex(
        |t| 2.0 / t,
        |_| k * k,
        0.0,
        initial,
        &[7.0],
        &Options::default(),
    );
    let exact = (7.0 * k).sin() / (7.0 * k);
    assert!((run.unwrap().converged().unwrap().y()[0] / exact - 1.0).norm() < 1e-10);
}

#[test]
fn legendres_equation_starts_from_a_point_where_doubles_are_sparse() {
    // P_ν(−t) for ν = 20.5.
    let exact = [
        [-0.9999999, 0.9999779626208732],
        [0.0, 0.12309883801375765],
        [0.9, 0.17978910874354886],
    ];
    let lambda = 20.5 * 21.5;
    let (p, q) = (
        |t: f64| -2.0 * t / (1.0 - t * t),
        |t: f64| lambda / (1.0 - t * t),
    );
    let initial = [1.0, -0.5 * lambda].map(Complex64::from);
    let run = solve_complex(
        p,
        q,
        -1.0,
        initial,
        &exact.map(|row| row[0]),
        &Options::default(),
    );
    let run = run.unwrap().converged().unwrap();
    for (y, [_, exact]) in run.y().iter().zip(exact) {
        assert!((y - exact).norm() < 1e-11);
    }
}

#[test]
fn initial_values_that_fix_no_solution_are_refused() {
    let options = Options::default();
    let why = |p: f64, q: f64, power: i32, initial: [f64; 2]| {
        let (p, q) = (|t: f64| p / t, |t: f64| q / t.powi(power) + 1.0);
        match solve_complex(p, q, 0.0, initial.map(Complex64::from), &[1.0], &options) {
            Err(Error::Singular(why)) => why,
            other => panic!("{other:?}"),
        }
    };
    assert!(why(0.0, 2.0, 1, [1.0, 0.0]).contains("no solution"));
    assert!(why(1.0, 0.0, 1, [1.0, 1.0]).contains("no solution"));
    assert!(why(0.0, -2.0, 2, [0.0, 1.0]).contains("no solution"));
    assert!(why(0.0, 1.0, 4, [1.0, 0.0]).contains("no solution"));
    assert!(why(-2.0, 0.0, 1, [1.0, 0.0]).contains("free"));
    // y′ grows as a logarithm, however weak the charge.
    let weak = solve(|t| 1e-7 / t, 0.0, 1.0, 1.0, &[1.0], &options);
    assert!(weak.and_then(|run| run.converged()).is_err());
}

#[test]
fn a_weak_or_softened_singularity_allows_any_initial_values() {
    // y = exp(t^r), for which y″/y grows as t^(r − 2).
    for r in [1.1, 1.5, 1.9] {
        let g = |t: f64| -r * (r - 1.0) * t.powf(r - 2.0) - (r * t.powf(r - 1.0)).powi(2);
        let run = solve(g, 0.0, 1.0, 0.0, &[1.0], &Options::default()).unwrap();
        assert!(
            (run.converged().unwrap().y()[0].ln() - 1.0).abs() < 1e-10,
            "{r}"
        );
    }
    // y = 1 + s ln s, where s = t + softening.
    for softening in [1e-20, 1e-40, 1e-80] {
        let y = |t: f64| 1.0 + (t + softening) * (t + softening).ln();
        let g = |t: f64| -1.0 / ((t + softening) * y(t));
        let run = solve(
            g,
            0.0,
            y(0.0),
            1.0 + softening.ln(),
            &[1.0],
            &Options::default(),
        )
        .unwrap();
        assert!(
            (run.converged().unwrap().y()[0] - 1.0).abs() < 1e-10,
            "{softening}"
        );
    }
}
