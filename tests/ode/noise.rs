//! Noisy coefficients, and the options that both front doors share with the integrals.

use crate::problems::{airy, modulated, well};
use crate::random::Random;
use oscquad::ode::{solve, solve_complex};
use oscquad::{Complex64, Options};

fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap()
}

#[test]
fn noise_of_any_kind_ends_early_with_an_estimate_that_covers_it() {
    let problems = [
        airy([-2.0, 100.0]),
        modulated(5.0, 0.3, 1.0, [0.0, 20.0]),
        modulated(100.0, 0.01, 0.3, [0.0, 20.0]),
    ];
    for problem in problems {
        let [t0, end] = problem.range;
        let ([y0, dy0], [y, _]) = ((problem.exact)(t0), (problem.exact)(end));
        for kind in 0..6 {
            let mut random = Random(kind);
            let g = |t: f64| match ((problem.g)(t), kind) {
                (g, 0) => f64::from(g as f32),
                (_, 1) => (problem.g)(f64::from(t as f32)),
                (g, 2) => to_digits(g, 6),
                (g, 3) => g * (1.0 + random.within(-1e-10, 1e-10)),
                (g, 4) => g * (1.0 + random.within(-1e-2, 1e-2)),
                (g, _) => g + random.within(-1e-5, 1e-5),
            };
            let run = solve(g, t0, y0, dy0, &[end], &Options::default())
                .unwrap()
                .best();
            let name = format!("{}, kind {kind}: {run:?}", problem.name);
            assert!((run.y()[0] - y).abs() <= run.errors()[0], "{name}");
            assert!(run.errors()[0] < 1e-2 || kind == 4, "{name}");
            assert!(run.evals() < 30_000, "{name}");
        }
    }
}

#[test]
fn noisy_damping_meets_a_tolerance_above_its_effect() {
    let single = |value: f64| f64::from(value as f32);
    let (p, q) = (|t: f64| single(1.0 / t), |_| 100.0);
    let initial = [libm::j0(10.0), -10.0 * libm::j1(10.0)].map(Complex64::from);
    let run = solve_complex(
        p,
        q,
        1.0,
        initial,
        &[50.0],
        &Options::default().rel_tol(1e-5),
    );
    let run = run.unwrap().converged().unwrap();
    assert!((run.y()[0] - libm::j0(500.0)).norm() < 1e-7 && run.evals() < 4000);
}

#[test]
fn stated_noise_is_the_floor_and_counts_in_the_error() {
    // An error that is smooth cannot be found out. Stated, it is covered.
    let biased =
        |options: &Options| solve(|_| 1.0 + 1e-6, 0.0, 0.0, 1.0, &[100.0], options).unwrap();
    let options = Options::default().noise(1e-6);
    for strict in [false, true] {
        let outcome = biased(&options.clone().strict(strict));
        assert!(outcome.shortfall().unwrap().contains("noisy"));
        let run = outcome.best();
        assert!((run.y()[0] - 100.0_f64.sin()).abs() <= run.errors()[0] && run.errors()[0] < 1e-3);
    }
    assert_eq!(biased(&options.rel_tol(1e-3)).shortfall(), None);

    // Steps of four digits are few enough to be located one by one, unless they are called noise.
    let evals = |options: &Options| {
        let g = |t: f64| to_digits(4.0 + 0.1 * t.sin(), 4);
        solve(g, 0.0, 1.0, 0.0, &[10.0], options)
            .unwrap()
            .best()
            .evals()
    };
    assert!(evals(&Options::default().noise(2e-4)) < 2000 && evals(&Options::default()) > 50_000);
}

#[test]
fn min_evals_finds_a_pulse_that_the_survey_would_miss() {
    let problem = well(30.0, 1e-4, 61.234, [0.0, 100.0]);
    let (outcome, error) = problem.run(10, &Options::default().rel_tol(1e-6).min_evals(100_000));
    assert!(error < 1e-6 && outcome.converged().unwrap().evals() >= 100_000);

    let initial = [Complex64::ONE; 2];
    let all = Options::default().min_evals(5000).max_evals(6000);
    let outcome = solve_complex(|_| 1.0, |_| 1.0, 0.0, initial, &[1.0], &all).unwrap();
    let run = outcome.converged().unwrap();
    assert!((5000..=6000).contains(&run.evals()));
}

#[test]
fn many_small_layers_are_not_noise_if_the_budget_can_locate_them() {
    let levels = (0..2000).map(|j| 4.0 + 0.001 * f64::from(j)).collect();
    let (outcome, error) = crate::problems::layers(levels, 0.005).run(1, &Options::default());
    assert!(outcome.shortfall().is_none() && error < 1e-10);
}
