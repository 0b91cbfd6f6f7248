//! `min_evals`, `noise` and `strict`, at each front door for integrals.

use oscquad::spectrum::Spectrum;
use oscquad::{Complex64, Integral, Kernel, Options, Outcome, fourier, phase};
use std::f64::consts::{FRAC_PI_2, PI};

const INFINITY: f64 = f64::INFINITY;

/// The cosine integral by each front door: its value, its estimate, and whether it converged.
fn by_each_door(
    f: impl Fn(f64) -> f64,
    [a, b]: [f64; 2],
    omega: f64,
    options: &Options,
) -> [(f64, f64, bool); 3] {
    let parts = |found: Outcome<Integral>| {
        let has_converged = found.shortfall().is_none();
        let found = found.best();
        (found.value.re, found.error, has_converged)
    };
    let spectrum = Spectrum::from_function(&f, a, b, options).unwrap().best();
    let (mut value, mut error) = ([Complex64::ZERO], [0.0]);
    let outcome = spectrum.at(&[omega], &mut value, Some(&mut error)).unwrap();
    [
        parts(fourier::integrate(&f, a, b, omega, Kernel::Cos, options).unwrap()),
        parts(phase::integrate(&f, |x: f64| x, a, b, omega, Kernel::Cos, options).unwrap()),
        (value[0].re, error[0], outcome.shortfall().is_none()),
    ]
}

fn six_digits(x: f64) -> f64 {
    format!("{:.5e}", 1.0 / (1.0 + x * x)).parse().unwrap()
}

#[test]
fn min_evals_buys_narrow_peaks() {
    let options = Options::default().min_evals(20_000);
    for step in 0..12 {
        for (centre, width, end) in [
            (0.13 + 0.061 * f64::from(step), 2e-5, 1.0),
            (0.3 * 2.1_f64.powi(step), 0.0, INFINITY),
        ] {
            let width = if width > 0.0 { width } else { 4e-4 * centre };
            let f = |x: f64| (-x).exp() + (-((x - centre) / width).powi(2)).exp();
            let exact = 1.0 - (-end).exp() + width * PI.sqrt();
            for (value, _, has_converged) in by_each_door(f, [0.0, end], 0.0, &options) {
                assert!(
                    has_converged && (value - exact).abs() < 1e-9,
                    "{value} for {exact} at {centre}"
                );
            }
        }
    }
}

#[test]
fn min_evals_is_met_within_max_evals() {
    for (least, most) in [
        (100, 1000),
        (5000, 1_000_000),
        (5000, 5200),
        (300_000, 1_000_000),
    ] {
        for end in [1.0, INFINITY] {
            let options = Options::default().min_evals(least).max_evals(most);
            let found = fourier::integrate(
                |x: f64| 1.0 / (1.0 + x * x),
                0.0,
                end,
                2.0,
                Kernel::Cos,
                &options,
            )
            .unwrap();
            assert!(most < 2 * least || found.shortfall().is_none(), "{found:?}");
            assert!(
                (least..=most).contains(&found.clone().best().evals),
                "{found:?}"
            );
        }
    }
}

#[test]
fn noise_that_is_found_out_stops_the_work_and_is_no_success() {
    let exact = FRAC_PI_2 * (-3.0_f64).exp();
    let found = fourier::integrate(
        six_digits,
        0.0,
        INFINITY,
        3.0,
        Kernel::Cos,
        &Options::default(),
    )
    .unwrap();
    assert!(found.shortfall().unwrap().contains("noise"));
    assert!(found.best().evals < 2000);
    for (value, error, has_converged) in
        by_each_door(six_digits, [0.0, INFINITY], 3.0, &Options::default())
    {
        assert!(
            !has_converged && (value - exact).abs() < error.min(1e-6) && error < 1e-4,
            "{value} +- {error}"
        );
    }
}

#[test]
fn stated_noise_is_the_floor() {
    let (options, exact) = (Options::default().noise(5e-6), FRAC_PI_2 * (-3.0_f64).exp());
    for (value, error, has_converged) in by_each_door(six_digits, [0.0, INFINITY], 3.0, &options) {
        assert!(
            has_converged && (value - exact).abs() < error && (5e-6 * exact..1e-3).contains(&error),
            "{value} +- {error}"
        );
    }
    for (.., has_converged) in by_each_door(six_digits, [0.0, INFINITY], 3.0, &options.strict(true))
    {
        assert!(!has_converged);
    }
}

#[test]
fn under_strict_the_floor_is_no_success() {
    for (is_strict, tolerance) in [(false, 1e-18), (true, 1e-18), (true, 1e-12)] {
        let options = Options::default()
            .rel_tol(0.0)
            .abs_tol(tolerance)
            .strict(is_strict);
        for (.., has_converged) in by_each_door(f64::exp, [0.0, 1.0], 3.0, &options) {
            assert_eq!(has_converged, !is_strict || tolerance > 1e-15);
        }
    }
}

#[test]
fn any_budget_is_kept_and_its_answer_is_honest() {
    type Real = fn(f64) -> f64;
    let cases: [(Real, f64, f64); 4] = [
        (
            |x| (-x).exp() / x.sqrt(),
            INFINITY,
            (PI / Complex64::new(1.0, -2.0)).sqrt().re,
        ),
        (|x| x.sin() / x, INFINITY, 0.0),
        (|x| f64::from(x < 0.3), 1.0, 0.6_f64.sin() / 2.0),
        (six_digits, INFINITY, FRAC_PI_2 * (-2.0_f64).exp()),
    ];
    for (index, (f, end, exact)) in cases.into_iter().enumerate() {
        for budget in (1..600).chain((600..9000).step_by(37)) {
            let options = Options::default().max_evals(budget);
            let found = fourier::integrate(f, 0.0, end, 2.0, Kernel::Cos, &options)
                .unwrap()
                .best();
            assert!(
                found.evals <= budget && (found.value.re - exact).abs() <= found.error + 1e-15,
                "case {index}, budget {budget}: {found:?}"
            );
        }
    }
}
