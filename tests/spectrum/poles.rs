//! Principal values of each kind of spectrum, against closed forms.

use crate::campaign::normal;
use crate::support::{Random, is_full_campaign, seed_offset};
use crate::uneven::{jittered, logarithmic};
use errorfunctions::RealErrorFunctions;
use oscquad::spectrum::{Extension, Samples, Spectrum};
use oscquad::{Complex64, Error, Function, Options};
use std::f64::consts::PI;

const ALL: f64 = f64::INFINITY;

fn of_function(f: impl Function, a: f64, b: f64) -> Spectrum {
    Spectrum::from_function(f, a, b, &Options::default())
        .unwrap()
        .converged()
        .unwrap()
}

fn of_table(x: &[f64], y: &[f64], extension: Extension) -> Spectrum {
    let built = Spectrum::from_table(Samples::Real(y), x, None, extension, &Options::default());
    built.unwrap().converged().unwrap()
}

fn at(spectrum: &Spectrum, poles: &[f64]) -> (Vec<Complex64>, Vec<f64>, Option<String>) {
    let (mut values, mut errors) = (vec![Complex64::ZERO; poles.len()], poles.to_vec());
    let outcome = spectrum
        .principal_values(poles, &mut values, Some(&mut errors))
        .unwrap();
    (values, errors, outcome.shortfall().map(String::from))
}

/// Each value is within its estimate, and each estimate within `most` of 1 + the value.
#[track_caller]
fn check<T: Into<Complex64>>(
    spectrum: &Spectrum,
    poles: &[f64],
    most: f64,
    exact: impl Fn(f64) -> T,
) {
    let (values, errors, shortfall) = at(spectrum, poles);
    for (j, &pole) in poles.iter().enumerate() {
        let exact: Complex64 = exact(pole).into();
        let (miss, error, size) = ((values[j] - exact).norm(), errors[j], 1.0 + exact.norm());
        assert!(
            miss <= error + 1e-15 * size && error <= most * size,
            "pole {pole}: {} for {exact}, off by {miss:.1e}, estimated {error:.1e}",
            values[j]
        );
    }
    assert_eq!(shortfall, None);
}

fn bell(x: f64) -> f64 {
    (-x * x).exp()
}

fn of_bell(pole: f64) -> f64 {
    -2.0 * PI.sqrt() * pole.dawson()
}

#[test]
fn functions_on_infinite_ranges() {
    let mut poles = jittered(-12.0, 12.0, 500);
    poles.extend([0.0, 1.0, -1.0, 2.0, 0.5, 1e-300, 1e6, -1e200, 1.0]);
    check(&of_function(bell, -ALL, ALL), &poles, 1e-9, of_bell);
    check(&of_function(bell, ALL, -ALL), &poles, 1e-9, |pole| {
        -of_bell(pole)
    });
    // A function with no pole above the axis is its own Hilbert transform, but for a factor.
    let causal = |x: f64| 1.0 / Complex64::new(x - 0.3, 0.05);
    check(&of_function(causal, -ALL, ALL), &poles, 1e-8, |pole| {
        Complex64::I * PI * causal(pole)
    });
    for power in [0.1, 0.5, 0.8] {
        let spectrum = of_function(|x: f64| x.powf(-power), 0.0, ALL);
        let exact = |pole: f64| -PI * pole.powf(-power) / (PI * (1.0 - power)).tan();
        check(&spectrum, &logarithmic(1e-2, 1e6, 50), 1e-8, exact);
    }
}

#[test]
fn singular_ends_kinks_and_jumps() {
    let semicircle = of_function(|x: f64| ((1.0 - x) * (1.0 + x)).sqrt(), -1.0, 1.0);
    let exact = |pole: f64| -PI * (pole - pole.signum() * (pole * pole - 1.0).max(0.0).sqrt());
    check(&semicircle, &jittered(-3.0, 3.0, 200), 1e-8, exact);
    let (values, errors, _) = at(&semicircle, &[1.0]);
    assert!(
        (values[0] + PI).norm() <= errors[0] && errors[0] < 1e-2,
        "{values:?} {errors:?}"
    );

    let x_log = |x: f64| if x == 0.0 { 0.0 } else { x * x.abs().ln() };
    let of_tent = |pole: f64| 2.0 * x_log(pole) - x_log(pole - 1.0) - x_log(pole + 1.0);
    let poles = [-1.0, -0.4, 0.0, 1e-9, 0.7, 1.0, 3.0];
    check(
        &of_function(|x: f64| 1.0 - x.abs(), -1.0, 1.0),
        &poles,
        1e-8,
        of_tent,
    );

    let step = of_function(|x: f64| if x < 0.278 { 1.0 } else { 2.0 }, 0.0, 1.0);
    let of_step = |pole: f64| ((1.0 - pole).powi(2) / (pole * (0.278 - pole)).abs()).ln();
    check(&step, &[1e-12, 0.1, 0.277, 0.9, -5.0], 1e-8, of_step);
    for pole in [0.278, 0.0, 1.0] {
        let (values, errors, shortfall) = at(&step, &[0.5, pole]);
        assert!(
            (values[0] - of_step(0.5)).norm() < 1e-9 && values[1].is_nan() && errors[1] == ALL,
            "{pole}"
        );
        assert!(shortfall.unwrap().contains("poles[1]"));
    }
}

#[test]
fn samples_at_their_own_abscissae() {
    let options = Options::default();
    let even: Vec<f64> = (0..=600)
        .map(|j| -7.0 + 14.0 * f64::from(j) / 600.0)
        .collect();
    let y: Vec<f64> = even.iter().copied().map(bell).collect();
    for (order, most) in [(2, 1e-2), (4, 1e-5), (8, 1e-10)] {
        let spectrum =
            Spectrum::from_even_samples(Samples::Real(&y), -7.0, 7.0, order, &options).unwrap();
        check(&spectrum, &even, most, of_bell);
        let reversed =
            Spectrum::from_even_samples(Samples::Real(&y), 7.0, -7.0, order, &options).unwrap();
        check(&reversed, &[0.3, -1.0, 9.0], most, |pole| -of_bell(pole));
    }
    for n in [300, 20_000] {
        let x = jittered(-7.0, 7.0, n);
        let y: Vec<f64> = x.iter().copied().map(bell).collect();
        check(
            &Spectrum::from_uneven_samples(Samples::Real(&y), &x, 6, &options).unwrap(),
            &x,
            1e-6,
            of_bell,
        );
        check(&of_table(&x, &y, Extension::None), &x, 1e-9, of_bell);
    }
}

#[test]
fn a_table_needs_its_tails_for_a_pole_at_its_end() {
    let x = logarithmic(1e-2, 1e3, 60);
    let y: Vec<f64> = x.iter().map(|x| x.powf(-0.3)).collect();
    check(&of_table(&x, &y, Extension::Both), &x, 1e-8, |pole| {
        -PI * pole.powf(-0.3) / (0.7 * PI).tan()
    });
    let (values, _, shortfall) = at(&of_table(&x, &y, Extension::None), &x);
    assert!(
        values[0].is_nan()
            && values[59].is_nan()
            && values[1..59].iter().all(|value| value.is_finite())
    );
    assert!(shortfall.unwrap().contains("poles[0]"));
    // The static limit of a Kramers-Kronig relation.
    let y: Vec<f64> = x.iter().map(|x| x / (1.0 + x * x)).collect();
    check(&of_table(&x, &y, Extension::Both), &[0.0], 1e-4, |_| {
        PI / 2.0
    });
}

#[test]
fn campaign_of_noisy_tables() {
    let (mut count, mut covered, mut loose) = (0, 0, 0);
    let tables = if is_full_campaign() { 1000 } else { 60 };
    for seed in 0..tables {
        let random = &mut Random(1_000_000 * seed_offset() + seed);
        let x = jittered(-6.0, 6.0, random.power_of_ten(1.8, 3.3) as usize);
        let noise = random.power_of_ten(-9.0, -2.0);
        let y: Vec<f64> = x
            .iter()
            .map(|&x| bell(x) + noise * normal(random))
            .collect();
        let poles = &x[1..x.len() - 1];
        let (values, errors, _) = at(&of_table(&x, &y, Extension::None), poles);
        let misses: Vec<f64> = values
            .iter()
            .zip(poles)
            .map(|(value, &pole)| (value - of_bell(pole)).norm())
            .collect();
        count += poles.len();
        covered += misses
            .iter()
            .zip(&errors)
            .filter(|(miss, error)| miss <= error)
            .count();
        let largest = |numbers: &[f64]| numbers.iter().copied().fold(0.0, f64::max);
        loose += u64::from(largest(&errors) > 30.0 * largest(&misses));
    }
    println!(
        "poles: {covered} of {count} values covered; {loose} of {tables} tables over 30 times"
    );
    assert!(covered as f64 >= 0.99 * count as f64 && loose <= tables / 20);
}

#[test]
fn a_value_depends_on_neither_the_other_poles_nor_the_threads() {
    let x = jittered(-7.0, 7.0, 9000);
    let y: Vec<f64> = x.iter().copied().map(bell).collect();
    let [alone, shared] = [1, 3].map(|threads| {
        let options = Options::default().threads(threads);
        Spectrum::from_table(Samples::Real(&y), &x, None, Extension::None, &options)
            .unwrap()
            .best()
    });
    let all = at(&alone, &x);
    assert!(all == at(&shared, &x));
    assert_eq!(at(&shared, &[x[4000]]).0[0], all.0[4000]);
}

#[test]
fn bad_poles_are_named() {
    let (spectrum, mut values) = (of_function(bell, 0.0, 1.0), [Complex64::ZERO; 2]);
    let error = spectrum
        .principal_values(&[0.5, f64::NAN], &mut values, None)
        .unwrap_err();
    assert!(matches!(error, Error::NotFinite(message) if message.contains("poles[1]")));
    assert!(
        spectrum
            .principal_values(&[0.5], &mut values, None)
            .is_err()
    );
    assert_eq!(
        at(&of_function(bell, 1.0, 1.0), &[1.0, 2.0]).0,
        [Complex64::ZERO; 2]
    );
    assert_eq!(
        at(&of_function(|_: f64| 0.0, 0.0, ALL), &[0.0, 2.0]).0,
        [Complex64::ZERO; 2]
    );
}
