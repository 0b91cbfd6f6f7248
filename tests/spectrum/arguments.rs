//! Bad arguments to spectra of samples are refused by name.

use oscquad::spectrum::{Samples, Spectrum};
use oscquad::{Complex64, Options, Result};

const X: [f64; 5] = [0.0, 1.0, 3.0, 4.0, 6.0];

#[track_caller]
fn refused<T: std::fmt::Debug>(result: Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

fn even(h: &[f64], a: f64, b: f64, order: usize) -> Result<Spectrum> {
    Spectrum::from_even_samples(Samples::Real(h), a, b, order, &Options::default())
}

fn uneven(h: &[f64], x: &[f64]) -> Result<Spectrum> {
    Spectrum::from_uneven_samples(Samples::Real(h), x, 4, &Options::default())
}

#[test]
fn bad_samples() {
    refused(
        even(&[1.0, 2.0, f64::NAN, 3.0], 0.0, 1.0, 4),
        "samples.real[2]",
    );
    refused(even(&X, 0.0, 1.0, 6), "samples.n = 5");
    for order in [0, 1, 3, 10] {
        refused(even(&X, 0.0, 1.0, order), "order");
    }
    refused(even(&X, f64::NAN, 1.0, 4), "samples.a");
    refused(even(&X, 1.0, 1.0, 4), "samples.b");
    refused(even(&X, -f64::MAX, f64::MAX, 4), "samples.b");
    refused(uneven(&X, &[0.0, 1.0, 2.0, 2.0, 3.0]), "samples.x[3]");
    refused(uneven(&X, &[0.0, f64::NAN, 2.0, 2.5, 3.0]), "samples.x[1]");
    refused(uneven(&X, &X[1..]), "samples.x");
    refused(
        uneven(&X, &[-f64::MAX, 0.0, 1.0, 2.0, f64::MAX]),
        "samples.x",
    );
}

#[test]
fn bad_frequencies_and_overflow() {
    let mut values = [Complex64::ZERO; 2];
    for spectrum in [even(&X, 0.0, 6.0, 4).unwrap(), uneven(&X, &X).unwrap()] {
        refused(spectrum.at(&[1.0, f64::NAN], &mut values, None), "omega[1]");
        refused(spectrum.at(&[1.0, 1e308], &mut values, None), "omega[1]");
        refused(spectrum.at(&[1.0], &mut values, None), "values");
        refused(
            spectrum.grid(0.0, 1.0, &mut values, Some(&mut [0.0])),
            "errors",
        );
        refused(
            spectrum.grid(f64::INFINITY, 1.0, &mut values, None),
            "omega0",
        );
        refused(spectrum.grid(0.0, 1e308, &mut values, None), "step");
        assert!(spectrum.at(&[], &mut [], None).is_ok());
    }
    let huge = [1e308; 5];
    for spectrum in [
        even(&huge, 0.0, 6.0, 4).unwrap(),
        uneven(&huge, &X).unwrap(),
    ] {
        refused(
            spectrum.grid(0.0, 1.0, &mut values, None),
            "values[0] overflows",
        );
    }
}

#[test]
fn a_spectrum_may_be_shared_between_threads() {
    fn shareable<T: Send + Sync>() {}
    shareable::<Spectrum>();
}
