//! Many amplitudes from one computation.

use crate::amplitudes::Amplitude;
use crate::campaign::{Tally, seeds};
use crate::random::Random;
use oscquad::fourier::{integrate, integrate_vector};
use oscquad::spectrum::Spectrum;
use oscquad::{Batch, Complex64, Error, Kernel, Options, Outcome};

const INFINITY: f64 = f64::INFINITY;

/// Unrelated amplitudes on one range, twenty decades apart in size, and some of them 0.
#[test]
fn vector_campaign() {
    let (mut integrals, mut spectra) = (Tally::default(), Tally::default());
    for seed in seeds(8_000, 10) {
        let random = &mut Random(seed);
        let first = Amplitude::random(random);
        let omega = first.random_frequency(random);
        let omega = if omega == 0.0 {
            1.0 / first.scale
        } else {
            omega
        };
        let mut parts = Vec::new();
        for _ in 0..random.pick(&[2, 3, 6]) {
            let mut amplitude = Amplitude::random_on(first.range, first.scale, random);
            amplitude.drop_hidden_peaks(0.0);
            amplitude.drop_hidden_peaks(omega);
            parts.push((
                amplitude,
                if random.chance(0.02) {
                    0.0
                } else {
                    random.power_of_ten(-10.0, 10.0)
                },
            ));
        }
        let f = |x: f64, y: &mut [Complex64]| {
            y.iter_mut()
                .zip(&parts)
                .for_each(|(y, (part, size))| *y = part.at(x) * size)
        };
        let (relative, [a, b]) = (random.power_of_ten(-10.0, -3.0), first.range);
        let options = Options::default().rel_tol(relative);
        let found = integrate_vector(parts.len(), f, a, b, omega, Kernel::Exp, &options);
        let built = (seed % 4 == 0).then(|| {
            Spectrum::from_vector(parts.len(), f, a, b, &options).and_then(Outcome::converged)
        });
        for (k, (part, size)) in parts.iter().enumerate() {
            let exact = part.integral(omega, Kernel::Exp) * *size;
            let case = || format!("seed {seed} component {k} omega {omega:e} {part:?}");
            let answer = found
                .clone()
                .map(|found| found.map(|found| (found[k].value, found[k].error)));
            integrals.add(answer, exact, relative * exact.value.norm(), case);
            if let Some(Ok(built)) = &built {
                let sweep = (-30..10).map(|k| {
                    part.integral(2.0_f64.powi(k) / first.scale, Kernel::Exp)
                        .value
                        .norm()
                        * size
                });
                let largest = sweep.fold(exact.value.norm(), f64::max);
                let (mut value, mut error) = ([Complex64::ZERO], [0.0]);
                let answer = built[k].at(&[omega], &mut value, Some(&mut error));
                spectra.add(
                    answer.map(|answer| answer.map(|()| (value[0], error[0]))),
                    exact,
                    relative * largest,
                    case,
                );
            }
        }
    }
    integrals.judge("components", 20);
    spectra.judge("spectra of components", 20);
}

#[test]
fn components_that_share_their_features_share_their_points() {
    type Family = fn(f64, f64) -> f64;
    let families: [(Family, [f64; 2]); 5] = [
        (
            |x, k| (1.0 + k * x) / ((x - 2.0).powi(2) + 0.01) / (1.0 + x),
            [0.0, INFINITY],
        ),
        (
            |x, k| x.powf(-0.5 + 0.25 * (k % 4.0)) * (-x * (1.0 + 0.02 * k)).exp(),
            [0.0, INFINITY],
        ),
        (
            |x, k| {
                if x < 0.3 {
                    (0.1 * k * x).cos()
                } else {
                    x * 10.0_f64.powf(k - 20.0)
                }
            },
            [0.0, 1.0],
        ),
        (
            |x, k| (x - 0.01 * k) * (-x * x).exp(),
            [-INFINITY, INFINITY],
        ),
        (|x, k| x.sin() / (x + 1.0 + 0.01 * k), [0.0, INFINITY]),
    ];
    for (index, (family, [a, b])) in families.into_iter().enumerate() {
        for omega in [0.3, 7.0, 1e4] {
            let options = Options::default();
            let alone = |k: u32| {
                integrate(|x| family(x, k.into()), a, b, omega, Kernel::Exp, &options)
                    .unwrap()
                    .best()
            };
            let f = |x: f64, y: &mut [Complex64]| {
                (0..40).for_each(|k| y[k] = family(x, k as f64).into())
            };
            let together = integrate_vector(40, f, a, b, omega, Kernel::Exp, &options)
                .unwrap()
                .converged()
                .unwrap();
            let costliest = (0..40).map(|k| alone(k).evals).max().unwrap();
            assert!(
                together[0].evals <= 2 * costliest,
                "family {index} at {omega}: {} for {costliest}",
                together[0].evals
            );
        }
    }
}

#[test]
fn the_component_at_fault_is_named() {
    let with_third = |third: fn(f64) -> f64, options: &Options| {
        let f = |x: f64, y: &mut [Complex64]| {
            y.copy_from_slice(&[1.0, x, third(x), x * x].map(Complex64::from))
        };
        integrate_vector(4, f, 0.0, 1.0, 0.0, Kernel::Cos, options)
    };
    let options = Options::default().max_evals(3000);
    let names = |text: &str| text.starts_with("component 2: ");
    assert!(
        matches!(with_third(|x| 1.0 / x, &options), Err(Error::Divergent(text)) if names(&text))
    );
    assert!(
        matches!(with_third(|x| (x - 0.5).sqrt(), &options), Err(Error::NotFinite(text)) if names(&text))
    );
    let short = with_third(|x| (1e5 * x).sin(), &options).unwrap();
    assert!(names(short.shortfall().unwrap()));
    let found = short.best();
    assert!(
        found[3].evals <= 3000
            && (found[3].value.re - 1.0 / 3.0).abs() < 1e-14
            && found[3].error < 1e-14
    );
}

#[test]
fn a_callback_s_own_error_comes_back_as_it_is() {
    let error = Error::NotConverged("an inner integral".into());
    let failing = |_: &[f64], _: &mut [Complex64]| Err(error.clone());
    let options = Options::default();
    assert_eq!(
        integrate(Batch(failing), 0.0, 1.0, 1.0, Kernel::Cos, &options),
        Err(error.clone())
    );
    assert_eq!(
        integrate_vector(2, Batch(failing), 0.0, 1.0, 1.0, Kernel::Cos, &options),
        Err(error.clone())
    );
}
