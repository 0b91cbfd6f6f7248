//! Spectra of functions at many frequencies in one call, where the panels are summed by their edges.

use crate::amplitudes::Amplitude;
use crate::closed_forms::cis;
use crate::random::Random;
use oscquad::spectrum::Spectrum;
use oscquad::{Complex64, Kernel, Options};

fn evaluate(spectrum: &Spectrum, omega: &[f64]) -> (Vec<Complex64>, Vec<f64>) {
    let (mut values, mut errors) = (vec![Complex64::ZERO; omega.len()], vec![0.0; omega.len()]);
    let _ = spectrum.at(omega, &mut values, Some(&mut errors)).unwrap();
    (values, errors)
}

#[test]
fn a_smooth_amplitude_keeps_its_relative_accuracy_up_to_1e15() {
    let rate = Complex64::new(-1.0, 9.0);
    let spectrum =
        Spectrum::from_function(|x: f64| (rate * x).exp(), 3.1, -0.7, &Options::default());
    let spectrum = spectrum.unwrap().converged().unwrap();
    let omega: Vec<f64> = (0..7000).map(|j| (-1.005_f64).powi(j)).collect();
    let (values, errors) = evaluate(&spectrum, &omega);
    for (j, &omega) in omega.iter().enumerate() {
        let term = |x: f64| (rate * x).exp() * cis(omega, x) / (rate + Complex64::I * omega);
        let error = (values[j] - term(-0.7) + term(3.1)).norm();
        assert!(
            error <= errors[j] && error < 1e-11 * term(-0.7).norm(),
            "{error:e} at {omega:e}"
        );
    }
}

#[test]
fn estimates_cover_the_errors_of_random_amplitudes_along_a_sweep() {
    for seed in 0..150 {
        let random = &mut Random(seed);
        let mut amplitude = Amplitude::random(random);
        amplitude.drop_hidden_peaks(0.0);
        let ([a, b], options) = (
            amplitude.range,
            Options::default().rel_tol(random.power_of_ten(-12.0, -4.0)),
        );
        let spectrum = Spectrum::from_function(|x| amplitude.at(x), a, b, &options)
            .unwrap()
            .best();
        let omega: Vec<f64> = (0..1030)
            .map(|j| 1.02_f64.powi(j) * random.sign() / amplitude.scale)
            .collect();
        let (values, errors) = evaluate(&spectrum, &omega);
        for j in (0..omega.len()).step_by(7) {
            let exact = amplitude.integral(omega[j], Kernel::Exp);
            let error = (values[j] - exact.value).norm() - exact.slack;
            assert!(
                error <= errors[j],
                "seed {seed}: {error:e} > {:e} at {:e}",
                errors[j],
                omega[j]
            );
        }
    }
}

#[test]
fn two_threads_give_the_bits_of_one() {
    let omega: Vec<f64> = (0..100_000).map(|j| 0.1 * f64::from(j)).collect();
    let [alone, paired] = [1, 2].map(|threads| {
        let (runge, options) = (
            |x: f64| 1.0 / (1.0 + 25.0 * x * x),
            Options::default().threads(threads),
        );
        evaluate(
            &Spectrum::from_function(runge, -1.0, 1.0, &options)
                .unwrap()
                .best(),
            &omega,
        )
    });
    assert!(alone == paired);
}

#[test]
fn an_unbounded_spectrum_is_resolved_past_a_loose_tolerance() {
    let options = Options::default().rel_tol(1e-4);
    let spectrum = Spectrum::from_function(|x: f64| x.sqrt().recip(), 0.0, f64::INFINITY, &options);
    let spectrum = spectrum.unwrap().converged().unwrap();
    for omega in [1e-6, 1.0, 1e6, 1e12] {
        let mut value = [Complex64::ZERO];
        let outcome = spectrum.at(&[omega], &mut value, None);
        outcome.unwrap().converged().unwrap();
        let exact = Complex64::new(1.0, 1.0) * (std::f64::consts::FRAC_PI_2 / omega).sqrt();
        assert!((value[0] / exact - 1.0).norm() < 1e-6, "omega = {omega}");
    }
}

#[test]
fn any_count_of_frequencies_is_written_whole_and_no_further() {
    let spectrum = Spectrum::from_function(f64::exp, 0.0, 1.0, &Options::default());
    let spectrum = spectrum.unwrap().converged().unwrap();
    for count in 1..=33 {
        let omega: Vec<f64> = (0..count).map(|j| 3.0 * j as f64).collect();
        let mut values = vec![Complex64::ONE; count + 16];
        let outcome = spectrum.at(&omega, &mut values[..count], None);
        outcome.unwrap().converged().unwrap();
        for (&omega, value) in omega.iter().zip(&values) {
            let rate = Complex64::new(1.0, omega);
            assert!((value - (rate.exp() - 1.0) / rate).norm() < 1e-13);
        }
        assert_eq!(values[count..], [Complex64::ONE; 16]);
    }
}

#[test]
fn noise_in_an_unbounded_spectrum_does_not_spend_the_budget() {
    let mut evals = 0;
    let noisy = |x: f64| {
        evals += 1;
        (1.0 + 1e-8 * (1e15 * (x + 2.0).ln()).sin()) / (1.0 + x).sqrt()
    };
    let options = Options::default().rel_tol(1e-3);
    let spectrum = Spectrum::from_function(noisy, 0.0, f64::INFINITY, &options);
    spectrum.unwrap().converged().unwrap();
    assert!(evals < 50_000, "{evals} evaluations");
}
