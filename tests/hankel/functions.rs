//! Hankel transforms from the spectrum of a function.

use crate::families::{self, Case, REFERENCE_ERROR};
use crate::random::{Random, is_full_campaign, seed_offset};
use oscquad::spectrum::Spectrum;
use oscquad::{Bessel, Complex64, Error, Options};

pub fn logarithmic(least: f64, most: f64, count: usize) -> Vec<f64> {
    let share = |j: usize| j as f64 / (count - 1) as f64;
    (0..count)
        .map(|j| least * (most / least).powf(share(j)))
        .collect()
}

/// The values and the errors, and the shortfall if there is one.
pub fn transform(
    spectrum: &Spectrum,
    kernel: Bessel,
    omega: &[f64],
) -> (Vec<Complex64>, Vec<f64>, Option<String>) {
    let (mut values, mut errors) = (vec![Complex64::ZERO; omega.len()], vec![0.0; omega.len()]);
    let outcome = spectrum
        .hankel(kernel, omega, &mut values, Some(&mut errors))
        .unwrap();
    (values, errors, outcome.shortfall().map(String::from))
}

fn spectrum_of(case: &Case, options: &Options) -> Spectrum {
    let [a, b] = case.range;
    Spectrum::from_function(&case.f, a, b, options)
        .unwrap()
        .best()
}

#[test]
fn campaign_of_spectra() {
    let makers = [
        families::exponential,
        families::gaussian,
        families::spherical,
        families::yukawa,
        families::sonine,
        families::sommerfeld,
        families::offset,
    ];
    let rounds = if is_full_campaign() { 300 } else { 25 };
    let (mut values_seen, mut short, mut missed) = (0, 0, 0);
    for seed in 0..rounds * makers.len() {
        let mut random = Random(seed as u64 + (seed_offset() << 32));
        let case = makers[seed % makers.len()](&mut random);
        let options = Options::default()
            .rel_tol(random.power_of_ten(-12.0, -5.0))
            .threads(1);
        let is_low = !matches!(case.kernel, Bessel::J(order) if order > 50.0);
        let count = random.pick(&[3, 40, if is_low { 2000 } else { 40 }]);
        let omega = logarithmic(
            0.02 / case.length,
            random.power_of_ten(1.0, 4.0) / case.length,
            count,
        );
        let (values, errors, shortfall) =
            transform(&spectrum_of(&case, &options), case.kernel, &omega);
        // A spectrum is resolved for a bounded kernel, and J of a negative order is not one.
        let is_bounded = !matches!(case.kernel, Bessel::J(order) if order < 0.0);
        if let Some(reason) = shortfall.filter(|_| is_bounded) {
            println!("seed {seed}, {}: {reason}", case.name);
            missed += 1;
        }
        let excess = |j: usize| {
            let exact = (case.exact)(omega[j]);
            (values[j] - exact).norm() / (errors[j] + REFERENCE_ERROR * exact.norm() + 1e-300)
        };
        if let Some(j) = (0..count).find(|&j| excess(j) > 1.0) {
            println!(
                "SHORT: seed {seed}, {}, omega {:?}: {:.1} times {:e}",
                case.name,
                omega[j],
                excess(j),
                errors[j]
            );
            short += 1;
        }
        values_seen += count;
    }
    let spectra = rounds * makers.len();
    println!(
        "{spectra} spectra, {values_seen} values: {short} with an estimate short, {missed} not converged"
    );
    assert!(short == 0 && missed * 50 <= spectra);
}

#[test]
fn a_sommerfeld_amplitude_is_right_at_every_radius() {
    let case = families::sommerfeld_at(0.5);
    let spectrum = spectrum_of(&case, &Options::default());
    let radii = logarithmic(1e-2, 1e6, 5000);
    let (values, errors, shortfall) = transform(&spectrum, case.kernel, &radii);
    assert_eq!(shortfall, None);
    for j in 0..radii.len() {
        let error = (values[j] - (case.exact)(radii[j])).norm();
        assert!(
            error <= errors[j] && errors[j] < 1e-9,
            "{}: {error:e}",
            radii[j]
        );
    }
}

#[test]
fn small_frequencies_keep_their_relative_accuracy() {
    for l in [4, 30] {
        let spectrum =
            Spectrum::from_function(|x: f64| x.powi(l + 2), 0.0, 1.0, &Options::default());
        let omega = logarithmic(1e-6, f64::from(l), 3000);
        let kernel = Bessel::Spherical(l as u32);
        let (values, errors, _) = transform(&spectrum.unwrap().best(), kernel, &omega);
        for j in 0..omega.len() {
            let exact = families::bessel(Bessel::Spherical(l as u32 + 1), omega[j]) / omega[j];
            assert!(
                (values[j].re / exact - 1.0).abs() < 1e-11,
                "j{l} at {}",
                omega[j]
            );
            assert!(
                errors[j] < 1e-7 * exact,
                "j{l} at {}: {:e}",
                omega[j],
                errors[j] / exact
            );
        }
    }
}

#[test]
fn zero_and_extreme_frequencies_have_their_limits() {
    let spectrum =
        Spectrum::from_function(|x: f64| (-x).exp(), f64::INFINITY, 0.0, &Options::default());
    let (spectrum, omega) = (spectrum.unwrap().best(), [1e200, 0.0, 5e-324, 1e-300, -0.0]);
    let (values, _, shortfall) = transform(&spectrum, Bessel::J(0.0), &omega);
    assert!(shortfall.is_none() && (values[0].re * 1e200 + 1.0).abs() < 1e-10);
    assert!(values[1..].iter().all(|value| (value + 1.0).norm() < 1e-10));
    assert_eq!(
        transform(&spectrum, Bessel::Spherical(1), &omega).0[1],
        Complex64::ZERO
    );

    // J of a negative order is infinite at 0.
    let (values, errors, shortfall) = transform(&spectrum, Bessel::J(-0.5), &[1.0, 0.0]);
    assert!(values[0].is_finite() && values[1].is_nan() && errors[1] == f64::INFINITY);
    assert!(shortfall.unwrap().contains("frequency 1"));
}

#[test]
fn a_product_that_diverges_at_zero_has_no_value() {
    let spectrum = Spectrum::from_function(|x: f64| x.powf(-0.6), 0.0, 1.0, &Options::default());
    let (values, _, shortfall) = transform(&spectrum.unwrap().best(), Bessel::J(-0.5), &[2.0]);
    assert!(values[0].is_nan() && shortfall.is_some());
}

#[test]
fn bad_arguments_are_named() {
    let spectrum = |a: f64| {
        Spectrum::from_function(|x: f64| x, a, 1.0, &Options::default())
            .unwrap()
            .best()
    };
    for (a, kernel, omega, name) in [
        (-1.0, Bessel::J(0.0), 1.0, "range"),
        (0.0, Bessel::J(0.0), -1.0, "omega[0]"),
        (0.0, Bessel::J(-1.0), 1.0, "order"),
        (0.0, Bessel::J(f64::NAN), 1.0, "order"),
        (0.0, Bessel::Spherical(1001), 1.0, "order"),
    ] {
        let outcome = spectrum(a).hankel(kernel, &[omega], &mut [Complex64::ZERO], None);
        assert!(
            matches!(&outcome, Err(Error::InvalidArgument(text)) if text.contains(name)),
            "{outcome:?}"
        );
    }
    assert!(
        spectrum(0.0)
            .hankel(Bessel::J(0.0), &[1.0], &mut [], None)
            .is_err()
    );
}
