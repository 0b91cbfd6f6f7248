//! `solve` meets its tolerance over the whole run, or says that it has not.

use crate::problems::*;
use oscquad::ode::solve;
use oscquad::{Complex64, Error, Options};

/// t, Ai(−t) and its derivative, from mpmath at 30 digits.
const AIRY: [[f64; 3]; 6] = [
    [100.0, 0.1767533932395529, 0.2422970316605838],
    [1234.5, 0.0847327393708121, -1.5234014700442606],
    [7777.25, -0.0598719047967161, -0.4389292991442453],
    [10000.0, 0.02705738360464258, -4.950755017249123],
    [100000.0, -0.013152978737498166, 9.130078851932488],
    [10000000.0, 0.005418514944210602, 26.701707811976565],
];

fn assert_solves(problem: &Problem, options: &Options, tolerance: f64, max_evals: usize) {
    let (outcome, error) = problem.run(200, &options.clone().rel_tol(tolerance));
    let name = &problem.name;
    assert_eq!(outcome.shortfall(), None, "{name}");
    assert!(error <= tolerance, "{name}: {error:e}");
    assert!(outcome.best().evals() <= max_evals, "{name}");
}

#[test]
fn airy_to_ten_thousand_meets_the_default_tolerance_cheaply() {
    let [y0, dy0] = airy_solution(-3.0);
    let times = AIRY.map(|row| row[0]);
    let run = solve(|t| t, -3.0, y0, dy0, &times[..4], &Options::default());
    let run = run.unwrap().converged().unwrap();
    for (j, [t, y, dy]) in AIRY[..4].iter().enumerate() {
        let amplitude = y.hypot(dy / t.sqrt());
        assert!((run.y()[j] - y).abs() <= run.errors()[j]);
        assert!(run.errors()[j] <= 1e-10 * amplitude);
        assert!((run.dy()[j] - dy).abs() <= 1e-10 * amplitude * t.sqrt());
    }
    assert!(run.evals() < 5000);
}

#[test]
fn the_rounding_of_a_huge_phase_is_reported() {
    let ([y0, dy0], [t, y, _]) = (airy_solution(0.0), AIRY[5]);
    let outcome = solve(|t| t, 0.0, y0, dy0, &[t], &Options::default()).unwrap();
    assert!(outcome.shortfall().unwrap().contains("rounding"));
    let run = outcome.best();
    assert!((run.y()[0] - y).abs() <= run.errors()[0] && run.errors()[0] < 1e-7);
    let loose = Options::default().rel_tol(1e-5);
    assert!(
        solve(|t| t, 0.0, y0, dy0, &[t], &loose)
            .unwrap()
            .converged()
            .is_ok()
    );
}

#[test]
fn a_constant_g_is_exact_over_any_number_of_oscillations() {
    let (k, t) = (3.0_f64.powi(12), 1e9 + 0.1);
    let run = solve(|_| k * k, 0.0, 1.0, 0.0, &[t], &Options::default());
    let exact = Complex64::cis(k * t) * Complex64::cis(k.mul_add(t, -k * t));
    assert!((run.unwrap().converged().unwrap().y()[0] - exact.re).abs() < 1e-14);
}

#[test]
fn smooth_problems_meet_every_tolerance_in_both_directions() {
    let problems = || {
        [
            airy([-2.0, 60.0]),
            burst(10.0),
            burst(100.0),
            euler(0.3),
            euler(300.0),
            modulated(3.0, 0.3, 1.0, [0.0, 100.0]),
            modulated(1000.0, 0.5, 1.0, [0.0, 10.0]),
            modulated(50.0, 1e-6, 100.0, [0.0, 10.0]),
            modulated(8.0, 0.2, 0.5, [1e9, 1e9 + 50.0]),
            well(20.0, 0.05, 3.3, [0.0, 10.0]),
            well(100.0, 0.01, 71.7, [0.0, 100.0]),
        ]
    };
    for problem in problems()
        .into_iter()
        .chain(problems().map(Problem::reversed))
    {
        for tolerance in [1e-2, 1e-4, 1e-7, 1e-10] {
            assert_solves(&problem, &Options::default(), tolerance, 15_000);
        }
    }
}

#[test]
fn growth_and_turning_points_keep_their_relative_accuracy() {
    for problem in [airy([-90.0, 20.0]), oscillator(0), oscillator(200)] {
        assert_solves(&problem, &Options::default(), 1e-10, 20_000);
    }
}

#[test]
fn a_solution_that_another_outgrows_is_not_passed() {
    let (outcome, error) = airy([5.0, -12.0]).run(1, &Options::default());
    assert!(error > 1.0 && outcome.shortfall().unwrap().contains("outgrows"));
    assert_solves(&airy([5.0, -6.0]), &Options::default(), 1e-3, 3000);
    let absolute = Options::default().abs_tol(1e-6);
    let decayed = solve(|_| -1.0, 0.0, 1.0, -1.0, &[15.0], &absolute).unwrap();
    assert!((decayed.converged().unwrap().y()[0] - (-15.0_f64).exp()).abs() < 1e-6);
}

#[test]
fn overflow_is_an_error_and_large_values_are_not() {
    let grow = |y0, t| solve(|_| -1.0, 0.0, y0, y0, &[t], &Options::default());
    assert!(matches!(grow(1.0, 1e9), Err(Error::NotFinite(_))));
    let y = grow(1e-300, 1380.0).unwrap().converged().unwrap().y()[0];
    assert!((y.ln() - 1e-300_f64.ln() - 1380.0).abs() < 1e-10);
}

#[test]
fn jumps_are_found_and_breaks_make_them_cheaper() {
    let mut random = random_numbers();
    let levels: Vec<f64> = (0..40).map(|_| 300.0 * random() - 20.0).collect();
    let problem = layers(levels, 0.3);
    assert_solves(&problem, &Options::default(), 1e-10, 10_000);
    let breaks: Vec<f64> = (0..50).rev().map(|j| 0.3 * f64::from(j)).collect();
    assert_solves(&problem, &Options::default().breaks(breaks), 1e-10, 6000);
    assert_solves(
        &layers(vec![1e8, 2e8], 1.0).reversed(),
        &Options::default(),
        1e-10,
        1500,
    );
}

#[test]
fn kinks_and_integrable_singularities_are_crossed() {
    for p in [2.1, 2.5, 3.0, 4.5] {
        assert_solves(&cusp(p, 0.3), &Options::default(), 1e-10, 8000);
    }
    assert_solves(
        &cusp(1.5, 0.0),
        &Options::default().breaks([0.0]),
        1e-10,
        30_000,
    );
    let (outcome, error) = cusp(1.5, 0.3).run(9, &Options::default().breaks([0.3]));
    assert!(outcome.shortfall().is_some() && error < 1e-6);
}

#[test]
fn random_problems_are_never_passed_wrongly() {
    let mut random = random_numbers();
    let mut passed = 0;
    for trial in 0..600 {
        let [a, b, c, d] = [(); 4].map(|()| random());
        let problem = match trial % 6 {
            0 => modulated(
                200.0_f64.powf(a),
                0.8 * 1e-9_f64.powf(b * b),
                0.1 * 1e3_f64.powf(c),
                [0.0, 8.0],
            ),
            1 => well(100.0_f64.powf(a), 1e-3_f64.powf(b), 10.0 * c, [0.0, 10.0]),
            2 => cusp(2.0 + 3.0 * a, b),
            3 => layers(
                (0..5)
                    .map(|_| 1e3 * a * (1.0 + 1e-10_f64.powf(b) * random()))
                    .collect(),
                c + 0.1,
            ),
            4 => airy([20.0 * a, -8.0 * b]),
            _ => burst(300.0_f64.powf(a)),
        };
        let tolerance = 1e-11_f64.powf(d);
        let (outcome, error) = problem.run(20, &Options::default().rel_tol(tolerance));
        if outcome.shortfall().is_none() {
            assert!(
                error <= tolerance,
                "{}: {error:e} at {tolerance:e}",
                problem.name
            );
            passed += 1;
        }
    }
    assert!(passed > 540);
}

#[test]
fn a_long_run_keeps_the_tolerance_to_its_end() {
    assert_solves(
        &modulated(4.0, 0.25, 1.0, [0.0, 1e4]),
        &Options::default(),
        1e-10,
        400_000,
    );
}

#[test]
fn output_times_cost_no_evaluations() {
    let evals = |count| {
        burst(100.0)
            .run(count, &Options::default())
            .0
            .best()
            .evals()
    };
    assert_eq!(evals(1), evals(100_000));
}

#[test]
fn a_noisy_g_gives_an_answer_at_its_noise() {
    let mut random = random_numbers();
    let g = |t: f64| t * (1.0 + 1e-7 * (random() - 0.5));
    let ([y0, dy0], [t, y, _]) = (airy_solution(0.0), AIRY[0]);
    let outcome = solve(g, 0.0, y0, dy0, &[t], &Options::default()).unwrap();
    assert!(outcome.shortfall().unwrap().contains("noisy"));
    let run = outcome.best();
    assert!((run.y()[0] - y).abs() < run.errors()[0] && run.errors()[0] < 1e-3);
    assert!(run.evals() < 20_000, "{}", run.evals());
}

#[test]
fn a_tight_budget_loosens_the_run_so_that_it_ends() {
    // Left to itself, the run takes 4,750 evaluations.
    for max_evals in [2500, 3000] {
        let (outcome, error) = cusp(2.1, 0.3).run(5, &Options::default().max_evals(max_evals));
        let is_blamed = outcome
            .shortfall()
            .is_some_and(|why| why.contains("max_evals"));
        assert!(error <= if is_blamed { 1e-3 } else { 1e-10 }, "{max_evals}");
    }
}

#[test]
fn the_budget_is_kept_and_unreached_times_are_nan() {
    let problem = modulated(4.0, 0.25, 1.0, [0.0, 1e4]);
    for max_evals in [1, 40, 5000] {
        let (outcome, _) = problem.run(200, &Options::default().max_evals(max_evals));
        assert!(outcome.shortfall().unwrap().contains("max_evals"));
        let run = outcome.best();
        assert!(run.evals() <= max_evals && run.y()[199].is_nan());
    }
}

#[test]
fn a_pole_is_not_crossed() {
    for power in [1, 2, 4] {
        let g = |t: f64| (t - 0.3).abs().powi(-power);
        let options = Options::default().max_evals(100_000);
        assert!(
            solve(g, 0.0, 1.0, 1.0, &[1.0], &options)
                .and_then(|run| run.converged())
                .is_err()
        );
    }
}

#[test]
fn trivial_runs_and_bad_arguments() {
    let options = Options::default();
    let run = |y0, t: &[f64]| solve(|_| 0.0, 1.0, y0, y0, t, &options)?.converged();
    assert!(run(1.0, &[]).unwrap().y().is_empty());
    assert_eq!(run(0.0, &[5.0]).unwrap().y(), [0.0]);
    let line = run(1.0, &[1.0, 1.0_f64.next_down(), -3.0, -3.0]).unwrap();
    for (y, exact) in line.y().iter().zip([1.0, 1.0, -3.0, -3.0]) {
        assert!((y - exact).abs() < 1e-14);
    }
    assert!(run(1.0, &[1.0_f64.next_up()]).is_ok());
    assert!(matches!(
        run(1.0, &[0.0, 2.0]),
        Err(Error::InvalidArgument(_))
    ));
    assert!(matches!(
        run(f64::NAN, &[2.0]),
        Err(Error::InvalidArgument(_))
    ));
    assert!(matches!(
        run(1.0, &[f64::INFINITY]),
        Err(Error::NotFinite(_))
    ));
    let complex = solve(|_| Complex64::I, 0.0, 1.0, 0.0, &[1.0], &options);
    assert!(matches!(complex, Err(Error::InvalidArgument(_))));
}
