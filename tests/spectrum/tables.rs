//! Tables as they come: in any order, with noise, gaps and missing tails.

use crate::campaign::normal;
use crate::reference::{cis, decades};
use crate::support::Random;
use crate::uneven::{jittered, logarithmic};
use oscquad::spectrum::{Extension, Samples, Spectrum};
use oscquad::{Complex64, Error, Kernel, Options, Outcome, Result, fourier};
use std::f64::consts::PI;

fn build(
    x: &[f64],
    y: &[f64],
    sigma: Option<&[f64]>,
    extension: Extension,
) -> Result<Outcome<Spectrum>> {
    Spectrum::from_table(Samples::Real(y), x, sigma, extension, &Options::default())
}

fn table(x: &[f64], y: &[f64], extension: Extension) -> Spectrum {
    build(x, y, None, extension).unwrap().converged().unwrap()
}

fn sampled(x: &[f64], f: impl FnMut(f64) -> f64) -> Vec<f64> {
    x.iter().copied().map(f).collect()
}

fn at(spectrum: &Spectrum, omega: &[f64]) -> (Vec<Complex64>, Vec<f64>, Option<String>) {
    let (mut values, mut errors) = (vec![Complex64::ZERO; omega.len()], omega.to_vec());
    let outcome = spectrum.at(omega, &mut values, Some(&mut errors)).unwrap();
    (values, errors, outcome.shortfall().map(String::from))
}

/// Checks that each estimate covers, and returns the largest error and the largest estimate.
#[track_caller]
fn covers(spectrum: &Spectrum, omega: &[f64], exact: impl Fn(f64) -> Complex64) -> (f64, f64) {
    let (values, errors, shortfall) = at(spectrum, omega);
    assert_eq!(shortfall, None);
    let mut largest = (0.0_f64, 0.0_f64);
    for j in 0..omega.len() {
        let miss = (values[j] - exact(omega[j])).norm();
        assert!(
            miss <= errors[j],
            "omega = {}: {miss:.1e} > {:.1e}",
            omega[j],
            errors[j]
        );
        largest = (largest.0.max(miss), largest.1.max(errors[j]));
    }
    largest
}

/// The transform of exp(-x) from `a` to `b`.
fn of_decay(a: f64, b: f64) -> impl Fn(f64) -> Complex64 {
    move |omega| {
        (cis(omega, a) * (-a).exp() - cis(omega, b) * (-b).exp()) / Complex64::new(1.0, -omega)
    }
}

#[test]
fn shuffled_repeated_and_missing_rows_give_the_clean_result() {
    let (random, x) = (&mut Random(1), logarithmic(0.01, 100.0, 80));
    let y = sampled(&x, |x| (1.0 + 1e-3 * normal(random)) / (1.0 + x * x));
    let mut rows: Vec<[f64; 3]> = x.iter().zip(&y).map(|(&x, &y)| [x, y, 1e-3 * y]).collect();
    let of_rows = |rows: &[[f64; 3]], is_stated: bool| {
        let [x, y, sigma] = [0, 1, 2].map(|k| rows.iter().map(|row| row[k]).collect::<Vec<_>>());
        let built = build(&x, &y, is_stated.then_some(&sigma), Extension::Both);
        at(
            &built.unwrap().converged().unwrap(),
            &decades(1e-3, 1e3, 20),
        )
    };
    let clean = [false, true].map(|is_stated| of_rows(&rows, is_stated));
    rows.extend_from_within(10..30);
    rows.extend([[f64::NAN; 3], [3.0, f64::NAN, 1.0], [f64::NAN, 1.0, 1.0]]);
    rows.sort_by_cached_key(|_| random.within(0.0, 1e9) as u64);
    assert!(clean == [false, true].map(|is_stated| of_rows(&rows, is_stated)));
}

#[test]
fn repeats_are_averaged_and_poor_rows_count_for_little() {
    let (x, y, sigma) = (
        [0.0, 1.0, 0.0, 1.0],
        [1.0, 2.0, 6.0, 2.0],
        [1.0, 1.0, 2.0, 1.0],
    );
    let mean = at(
        &build(&x, &y, Some(&sigma), Extension::None).unwrap().best(),
        &[0.0],
    )
    .0[0];
    assert!((mean - 2.0).norm() < 1e-15);

    let x = jittered(0.0, 5.0, 100);
    let (mut y, mut sigma) = (sampled(&x, |x| (-x).exp()), vec![1e-8; 100]);
    (y[40], sigma[40]) = (7.0, 10.0);
    let spectrum = build(&x, &y, Some(&sigma), Extension::None).unwrap().best();
    assert!(covers(&spectrum, &decades(0.1, 100.0, 20), of_decay(x[0], x[99])).1 < 1e-7);
}

#[test]
fn bad_rows_are_named() {
    let refusal = |x: &[f64], y: &[f64], sigma: Option<&[f64]>, extension| {
        build(x, y, sigma, extension).unwrap_err()
    };
    let (x, none, nan) = ([1.0, 2.0, -3.0], Extension::None, f64::NAN);
    let infinite = refusal(&x, &[1.0, f64::INFINITY, 1.0], None, none);
    assert!(matches!(infinite, Error::NotFinite(message) if message.contains("samples.real[1]")));
    for (error, expected) in [
        (refusal(&x, &x, Some(&[1.0, 1.0, -1.0]), none), "sigma[2]"),
        (refusal(&x, &[1.0, nan, nan], None, none), "row 1"),
        (refusal(&[1.0; 3], &x, None, none), "too few"),
        (refusal(&[], &[], None, none), "too few"),
        (refusal(&x, &x[..2], None, none), "samples.x"),
        (refusal(&x, &x, None, Extension::ToZero), "samples.x[2]"),
    ] {
        assert!(
            matches!(&error, Error::InvalidArgument(message) if message.contains(expected)),
            "{error}"
        );
    }
}

#[test]
fn a_few_rows_of_a_line_are_exact() {
    for n in 2..20 {
        let x = jittered(1.0, 2.0, n);
        let spectrum = table(&x, &x, Extension::None);
        let (error, estimate) = covers(&spectrum, &[0.0], |_| {
            ((x[n - 1].powi(2) - x[0].powi(2)) / 2.0).into()
        });
        assert!(error < 1e-14 && (n == 2 || estimate < 1e-12), "{n} rows");
    }
}

#[test]
fn nine_rows_a_decade() {
    let x = logarithmic(0.1, 1.26e6, 72);
    let f = |x: f64| 1.0 / Complex64::new(1.0, 1e-5 * x);
    let (y, options): (Vec<_>, _) = (
        x.iter().map(|&x| f(x)).collect(),
        Options::default().rel_tol(1e-13),
    );
    let exact = |omega| {
        fourier::integrate(f, x[0], x[71], omega, Kernel::Exp, &options)
            .unwrap()
            .best()
            .value
    };
    let omega = decades(1e-8, 1.0, 60);
    let spectrum = Spectrum::from_table(Samples::Complex(&y), &x, None, Extension::None, &options);
    let (error, estimate) = covers(&spectrum.unwrap().best(), &omega, exact);
    assert!(
        error < 3e-5 * exact(0.0).norm() && estimate < 30.0 * error,
        "{error} {estimate}"
    );
    for order in [2, 4, 6, 8] {
        let spectrum = Spectrum::from_uneven_samples(Samples::Complex(&y), &x, order, &options);
        let (error, estimate) = covers(&spectrum.unwrap(), &omega, exact);
        assert!(estimate < 30.0 * error);
    }
}

#[test]
fn noise_is_not_amplified() {
    const NOISE: f64 = 1e-3;
    let even =
        |a: f64, b: f64, n: u32| (0..n).map(move |j| a + (b - a) * f64::from(j) / f64::from(n));
    let pairs = even(0.0, 5.0, 100).flat_map(|x| [x, x + 1e-9]).collect();
    let change = even(0.0, 0.01, 100).chain(even(0.01, 5.0, 100)).collect();
    let gap = even(0.0, 3.0, 3000).chain(even(3.3, 5.0, 2000)).collect();
    for (seed, x) in [pairs, change, gap].iter().enumerate() {
        let (random, x): (_, &Vec<f64>) = (&mut Random(seed as u64), x);
        let y = sampled(x, |x| (-x).exp() + NOISE * normal(random));
        let (error, estimate) = covers(
            &table(x, &y, Extension::None),
            &decades(0.1, 1e4, 60),
            of_decay(0.0, x[x.len() - 1]),
        );
        // The standard error of the trapezoidal rule, which cannot amplify.
        let plain = NOISE
            * x.windows(2)
                .map(|cell| (cell[1] - cell[0]).powi(2))
                .sum::<f64>()
                .sqrt();
        assert!(
            error < 3.0 * plain && estimate < 10.0 * plain,
            "grid {seed}: {plain:.1e}"
        );
    }
}

#[test]
fn a_simulator_restarts_with_tiny_steps_at_a_kink() {
    let (mut x, mut step) = (vec![0.0], 0.05_f64);
    while x[x.len() - 1] < 6.0 {
        let last = x[x.len() - 1];
        x.push(if last < 1.0 {
            f64::min(last + step, 1.0)
        } else {
            last + step
        });
        step = if x[x.len() - 1] == 1.0 {
            1e-9
        } else {
            (2.0 * step).min(0.05)
        };
    }
    let y = sampled(&x, |x| {
        format!("{:.8e}", (-x.max(1.0)).exp()).parse().unwrap()
    });
    let flat = |omega: f64| (cis(omega, 1.0) - 1.0) / Complex64::new(0.0, omega * 1.0_f64.exp());
    let exact = |omega| flat(omega) + of_decay(1.0, x[x.len() - 1])(omega);
    assert!(
        covers(
            &table(&x, &y, Extension::None),
            &decades(0.1, 1e6, 60),
            exact
        )
        .1 < 1e-8
    );
}

#[test]
fn a_power_and_an_exponential_are_continued() {
    let x = logarithmic(1e-2, 1e3, 200);
    let root = table(&x, &sampled(&x, |x| x.powf(-0.5)), Extension::Both);
    for omega in decades(1e-8, 1e8, 33) {
        let exact =
            |omega: f64| Complex64::new(1.0, omega.signum()) * (PI / 2.0 / omega.abs()).sqrt();
        assert!(covers(&root, &[omega, -omega], exact).1 < 1e-9 * exact(omega).norm());
    }
    let (values, errors, shortfall) = at(&root, &[1.0, 0.0]);
    assert!(values[0].is_finite() && values[1].is_nan() && errors[1].is_infinite());
    assert!(shortfall.unwrap().contains("frequency 1"));

    for (a, b, extension) in [
        (0.1, 4.0, Extension::Both),
        (-9.0, -5.0, Extension::ToInfinity),
    ] {
        let x = jittered(a, b, 60);
        let from = x[0].min(0.0);
        let exact = |omega| cis(omega, from) * (-from).exp() / Complex64::new(1.0, -omega);
        let spectrum = table(&x, &sampled(&x, |x| (-x).exp()), extension);
        assert!(covers(&spectrum, &[0.0, 0.1, 3.0, 1e4], exact).1 < 1e-5 * exact(0.0).norm());
    }
}

#[test]
fn a_slow_tail_has_a_hankel_transform() {
    let (x, omega) = (logarithmic(1e-2, 1e3, 200), [1e-5, 0.1, 1.0, 1e4]);
    let root = table(&x, &sampled(&x, |x| x.powf(-0.5)), Extension::Both);
    let (mut values, mut errors) = ([Complex64::ZERO; 4], [0.0; 4]);
    let outcome = root.hankel(
        oscquad::Bessel::J(0.0),
        &omega,
        &mut values,
        Some(&mut errors),
    );
    outcome.unwrap().converged().unwrap();
    for j in 0..4 {
        let exact = libm::tgamma(0.25) / libm::tgamma(0.75) / (2.0 * omega[j]).sqrt();
        assert!(
            (values[j] - exact).norm() <= errors[j] && errors[j] < 1e-6 * exact,
            "{values:?} {errors:?}"
        );
    }
}

#[test]
fn a_damped_wave_is_continued() {
    let (x, rate) = (jittered(0.0, 5.0, 400), Complex64::new(-0.6, 9.0));
    let exact =
        |omega: f64| -(rate * x[0]).exp() * cis(omega, x[0]) / (rate + Complex64::I * omega);
    for (noise, most) in [(0.0, 1e-9), (1e-6, 1e-4), (1e-3, 0.05)] {
        let random = &mut Random(3);
        let y: Vec<_> = x
            .iter()
            .map(|&x| (rate * x).exp() + noise * normal(random))
            .collect();
        let built = Spectrum::from_table(
            Samples::Complex(&y),
            &x,
            None,
            Extension::ToInfinity,
            &Options::default(),
        );
        let (_, estimate) = covers(
            &built.unwrap().converged().unwrap(),
            &[0.0, 1.0, -8.5, -9.0, -10.0, 9.0, 1e3],
            exact,
        );
        assert!(estimate < most, "{noise}: {estimate}");
    }
}

#[test]
fn where_no_law_fits_the_status_says_so() {
    let x = jittered(1.0, 60.0, 500);
    type Real = fn(f64) -> f64;
    let cases: [(Real, &str); 4] = [
        (|x| x.sin() / x, "no law"),
        (|x| (2.0 + x.sin()) / x, "last rows"),
        (f64::sqrt, "decay"),
        (|_| 1.0, "decay"),
    ];
    for (f, expected) in cases {
        let outcome = build(&x, &sampled(&x, f), None, Extension::ToInfinity).unwrap();
        assert!(
            outcome
                .shortfall()
                .is_some_and(|reason| reason.contains(expected)),
            "{expected}: {outcome:?}"
        );
        let (values, errors, shortfall) = at(&outcome.best(), &[1.0]);
        assert!(values[0].is_finite() && errors[0].is_infinite() && shortfall.is_some());
    }
    let (values, _, shortfall) = at(
        &table(&x, &sampled(&x, f64::recip), Extension::ToZero),
        &[1.0],
    );
    assert!(values[0].is_nan() && shortfall.unwrap().contains("diverges at x = 0"));
}

/// 120 rows from 0.01 to 100, with relative noise.
fn four_decades(f: impl Fn(f64) -> f64, noise: f64, seed: u64) -> Outcome<Spectrum> {
    let (random, x) = (&mut Random(seed), logarithmic(1e-2, 1e2, 120));
    let y = sampled(&x, |x| f(x) * (1.0 + noise * normal(random)));
    build(&x, &y, None, Extension::Both).unwrap()
}

/// The transform of x^-power exp(-rate x) from 0 to infinity.
fn of_power(power: f64, rate: f64, omega: f64) -> Complex64 {
    libm::tgamma(1.0 - power) * Complex64::new(rate, -omega).powf(power - 1.0)
}

#[test]
fn a_deep_fall_keeps_its_piece_to_zero() {
    for (seed, noise) in (0..).zip([1e-7, 1e-6, 1e-5, 1e-4, 1e-3]) {
        for power in [0.0, 0.5] {
            let built = four_decades(|x| x.powf(-power) * (-x).exp(), noise, seed);
            let exact = |omega| of_power(power, 1.0, omega);
            let (error, _) = covers(&built.converged().unwrap(), &[0.0, 1.0, 30.0], exact);
            assert!(error < 1e-4 + 10.0 * noise, "{power}, {noise}: {error}");
        }
    }
}

#[test]
fn a_slow_exponential_that_takes_over_is_covered_or_refused() {
    let built = four_decades(|x| (-x / 10.0).exp() + 0.01 * (-x / 200.0).exp(), 0.0, 0);
    match built.shortfall() {
        Some(reason) => assert!(reason.contains("last rows")),
        None => {
            let exact = |omega| of_power(0.0, 0.1, omega) + 0.01 * of_power(0.0, 0.005, omega);
            covers(&built.best(), &decades(1e-3, 1e3, 25), exact);
        }
    }
}

#[test]
fn two_close_powers_are_covered() {
    for seed in 0..4 {
        let built = four_decades(|x| x.powf(-0.5) + x.powf(-0.6), 1e-5, seed);
        let exact = |omega| of_power(0.5, 0.0, omega) + of_power(0.6, 0.0, omega);
        covers(&built.converged().unwrap(), &decades(1e-3, 1e3, 25), exact);
    }
}

#[test]
fn a_phase_that_keeps_turning_has_no_law() {
    let (x, options) = (logarithmic(1e-2, 1e2, 120), Options::default());
    let power = |&x: &f64| (Complex64::new(-0.5, 0.3) * x.ln()).exp();
    let y: Vec<_> = x.iter().map(power).collect();
    let built = Spectrum::from_table(Samples::Complex(&y), &x, None, Extension::ToZero, &options);
    assert!(built.unwrap().shortfall().unwrap().contains("phase"));
}

#[test]
fn a_stretched_exponential_is_continued() {
    let built = four_decades(|x| (-x.sqrt()).exp() / x.sqrt(), 0.0, 0);
    assert!(covers(&built.converged().unwrap(), &[0.0], |_| 2.0.into()).1 < 1e-3);
}

#[test]
fn scales_do_not_matter() {
    let (random, unit) = (&mut Random(5), logarithmic(0.01, 12.0, 90));
    let y = sampled(&unit, |x| (-x).exp() * (1.0 + 1e-4 * normal(random)));
    for (length, height) in [(1e-200, 1.0), (1e200, 1.0), (1.0, 1e250), (1.0, 1e-250)] {
        let spectrum = table(
            &sampled(&unit, |x| x * length),
            &sampled(&y, |y| y * height),
            Extension::Both,
        );
        let exact = |omega: f64| Complex64::new(1.0, -omega * length).inv() * length * height;
        assert!(covers(&spectrum, &[0.0, 1.0 / length], exact).1 < 1e-3 * length * height);
    }
}

#[test]
fn the_noise_of_many_rows_averages_out() {
    let (random, x) = (&mut Random(6), jittered(0.0, 5.0, 200_000));
    let y = sampled(&x, |x| (-x).exp() + 0.01 * normal(random));
    let (error, estimate) = covers(
        &table(&x, &y, Extension::None),
        &decades(0.1, 1e4, 20),
        of_decay(x[0], x[x.len() - 1]),
    );
    assert!(estimate < 10.0 * error);
}
