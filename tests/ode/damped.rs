//! `solve_complex` meets its tolerance over the whole run, at a cost that the frequency does not set.

use crate::damped_problems::*;
use oscquad::ode::solve_complex;
use oscquad::{Complex64, Error, Options};

const ONE: Complex64 = Complex64::ONE;

#[test]
fn a_damped_airy_equation_runs_to_ten_thousand_cheaply() {
    // J0(2 t^1.5 / 3) and its derivative at 1 and 10,000, from mpmath at 30 digits.
    let [start, end]: [[f64; 2]; 2] = [
        [0.8919374681327271, -0.31515459258952444],
        [0.00046864770268917365, -0.0857496117840152],
    ];
    let initial = start.map(Complex64::from);
    let run = solve_complex(
        |t| 1.0 / t,
        |t| t,
        1.0,
        initial,
        &[1e4],
        &Options::default(),
    );
    let run = run.unwrap().converged().unwrap();
    let amplitude = end[0].hypot(end[1] / 100.0);
    assert!((run.y()[0] - end[0]).norm() <= run.errors()[0]);
    assert!(run.errors()[0] <= 1e-10 * amplitude);
    assert!((run.dy()[0] - end[1]).norm() <= 1e-8 * amplitude);
    assert!(run.evals() < 3000, "{}", run.evals());
}

#[test]
fn complex_coefficients_meet_every_tolerance() {
    let problems = [
        complex_airy(1.0 + 0.001 * I, [1.0, 1000.0]),
        complex_airy(1.0 + 0.001 * I, [1000.0, 900.0]),
        complex_airy(1.0 - 0.1 * I, [-5.0, 200.0]),
        complex_airy(I, [0.0, 50.0]),
        powers(-0.5 + 300.0 * I, -1.0 - 200.0 * I, [1e-6, 1.0]),
        powers(2.0 * ONE, -40.0 * ONE, [1.0, 1e6]),
        de_sitter(1e-3),
        de_sitter(1e5),
    ];
    for problem in problems {
        for tolerance in [1e-2, 1e-6, 1e-10] {
            assert!(problem.assert_solves(tolerance) < 8000, "{}", problem.name);
        }
    }
}

#[test]
fn the_cost_depends_neither_on_the_frequency_nor_on_the_damping() {
    for size in [1e2, 1e3, 1e4] {
        let waves = [
            Mode::new(size * I - 0.3, 0.3, 1.0),
            Mode::new(-2.0 * size * I, 0.2, 0.7),
        ];
        assert!(two_modes(waves, [ONE, I], 10.0).assert_solves(1e-10) < 5000);
    }
    for size in [1e1, 1e2, 1e4, 1e6, 1e9] {
        let stiff = [Mode::new(-0.5, 0.3, 1.0), Mode::new(-size, 0.2, 0.7)];
        let evals = two_modes(stiff, [ONE, ONE / size], 10.0).assert_solves(1e-10);
        assert!(evals < 5000, "{size}: {evals}");
    }
}

#[test]
fn critical_damping_and_decay_past_the_least_double() {
    for k in [1.0, 1e6] {
        let coefficients = move |_| [(2.0 * k).into(), (k * k).into()];
        let critical = Damped::new(
            format!("critical {k}"),
            [0.0, 600.0],
            coefficients,
            move |t| [1.0 + k * t, -k * k * t].map(|factor| (factor * (-k * t).exp()).into()),
        );
        assert!(critical.assert_solves(1e-10) < 2000);
    }
    // The solution falls by exp(−2000), and comes back.
    let mode = |sign: f64| Mode {
        mean: sign * 1e4 * I,
        swing: -2000.0 * ONE,
        rate: 1.0,
    };
    let problem = two_modes([mode(1.0), mode(-1.0)], [ONE, ONE], std::f64::consts::PI);
    let (outcome, error) = problem.run_at(&[0.5, 1.0], &Options::default());
    assert!(error < 1e-10 && outcome.converged().unwrap().y()[0] == Complex64::ZERO);
}

#[test]
fn jumps_in_either_coefficient_are_found() {
    let levels = [
        [0.1, 50.0],
        [3.0, 50.0],
        [3.0, 400.0],
        [30.0, 2.0],
        [0.0, 1e4],
    ];
    let levels = levels.map(|[p, q]| [p * (1.0 + I), q * ONE]);
    assert!(damped_layers(levels.into(), 0.37).assert_solves(1e-10) < 4000);
}

#[test]
fn a_mode_that_the_other_outgrows_is_not_passed() {
    let modes = [
        Mode::new(100.0 * I - 4.0, 0.3, 1.0),
        Mode::new(-100.0 * I, 0.2, 0.7),
    ];
    let problem = two_modes(modes, [ONE, Complex64::ZERO], 10.0);
    let (outcome, error) = problem.run_at(&[1.0], &Options::default());
    assert!(error > 1e-6 && outcome.shortfall().unwrap().contains("outgrows"));
    problem.reversed().assert_solves(1e-10);
}

#[test]
fn time_and_the_solution_may_have_any_scale() {
    for (time, size) in [(1e-100, 1e200), (1e100, 1e-200), (1e30, 1e300)] {
        let mode = |mean: Complex64| Mode::new(mean / time, 0.3, 1.0 / time);
        let modes = [mode(300.0 * I - 1.0), mode(-200.0 * I - 0.5)];
        two_modes(modes, [size * ONE, size * I], 5.0 * time).assert_solves(1e-10);
    }
}

#[test]
fn bad_arguments_are_named() {
    let options = Options::default();
    let run =
        |p: f64, y0: f64| solve_complex(|_| p, |_| I, 0.0, [y0.into(), ONE], &[1.0], &options);
    assert!(matches!(run(f64::NAN, 1.0), Err(Error::NotFinite(why)) if why.starts_with("p(")));
    assert!(matches!(run(1.0, f64::NAN), Err(Error::NotFinite(why)) if why.contains("initial[0]")));
    assert!(matches!(run(-1e4, 1.0), Err(Error::NotFinite(why)) if why.contains("overflows")));
}
