//! `errors` covers the distance to the true transform, and is not idly large.

use crate::reference::{Data, ORDERS, at, cis, decades, grid, random};
use crate::uneven::{jittered, logarithmic, scattered};
use oscquad::Complex64;
use oscquad::spectrum::Spectrum;
use std::f64::consts::TAU;

/// exp(rate × (x - from)) from `from` on, and 0 before.
#[derive(Clone, Copy)]
struct Onset {
    rate: Complex64,
    from: f64,
    weight: f64,
}

fn onset(re: f64, im: f64, from: f64, weight: f64) -> Onset {
    Onset {
        rate: Complex64::new(re, im),
        from,
        weight,
    }
}

fn sample(f: &[Onset], x: &[f64]) -> Vec<Complex64> {
    let value = |x: f64| {
        f.iter()
            .filter(|term| x >= term.from)
            .map(|term| (term.rate * (x - term.from)).exp() * term.weight)
            .sum()
    };
    x.iter().map(|&x| value(x)).collect()
}

fn transform(f: &[Onset], b: f64, omega: f64) -> Complex64 {
    let term = |term: &Onset| {
        ((term.rate * (b - term.from)).exp() * cis(omega, b) - cis(omega, term.from))
            / (term.rate + Complex64::I * omega)
            * term.weight
    };
    f.iter().map(term).sum()
}

/// Even samples of [0, 1], then jittered, logarithmic and scattered ones.
fn layouts(n: usize, f: impl Fn(&[f64]) -> Vec<Complex64>) -> Vec<Data> {
    let even: Vec<f64> = (0..n).map(|j| j as f64 / (n - 1) as f64).collect();
    let mut all = vec![Data::even(0.0, 1.0, f(&even))];
    for x in [
        jittered(0.0, 1.0, n),
        logarithmic(0.02, 1.0, n),
        scattered(n),
    ] {
        let x: Vec<f64> = x.iter().map(|at| (at - x[0]) / (x[n - 1] - x[0])).collect();
        all.push(Data::uneven(&x, f(&x)));
    }
    all
}

/// Checks each estimate, and returns the largest of them and the largest true error.
#[track_caller]
fn covers(
    spectrum: &Spectrum,
    omega: &[f64],
    exact: impl Fn(f64) -> Complex64,
    case: &str,
) -> (f64, f64) {
    let (mut values, mut errors) = (vec![Complex64::ZERO; omega.len()], vec![0.0; omega.len()]);
    spectrum
        .at(omega, &mut values, Some(&mut errors))
        .unwrap()
        .converged()
        .unwrap();
    assert!(values == at(spectrum, omega));
    let mut largest = (0.0_f64, 0.0_f64);
    for j in 0..omega.len() {
        let error = (values[j] - exact(omega[j])).norm();
        assert!(
            error <= errors[j],
            "{case}, omega = {}: {error:.2e} > {:.2e}",
            omega[j],
            errors[j]
        );
        largest = (largest.0.max(errors[j]), largest.1.max(error));
    }
    largest
}

fn frequencies(n: usize) -> Vec<f64> {
    let mut omega = decades(0.01, 1e15, 60);
    omega.extend(random(9, 100).iter().map(|u| 15.0 * n as f64 * u));
    omega.extend([0.0, TAU * (n - 1) as f64, -25.0]);
    omega
}

#[test]
fn smooth_functions_converge_at_their_order_with_tight_estimates() {
    let f = [onset(-2.0, 25.0, 0.0, 1.0), onset(1.0, -9.0, 0.0, 0.5)];
    for order in ORDERS {
        let [coarse, fine] = [200, 400].map(|n| {
            let check = |data: &Data| {
                covers(
                    &data.spectrum(order, 1),
                    &frequencies(n),
                    |omega| transform(&f, 1.0, omega),
                    "smooth",
                )
            };
            layouts(n, |x| sample(&f, x))
                .iter()
                .map(check)
                .collect::<Vec<_>>()
        });
        // The widest cells of the logarithmic grid barely resolve f, which loosens the estimate.
        for (layout, slack) in [3.0, 3.0, 30.0].into_iter().enumerate() {
            assert!(
                coarse[layout].1 / fine[layout].1 > 0.6 * 2.0_f64.powi(order as i32),
                "order {order}, layout {layout}"
            );
            assert!(
                fine[layout].0 < slack * fine[layout].1,
                "order {order}, layout {layout}: {:?}",
                fine[layout]
            );
        }
    }
}

#[test]
fn jumps_and_kinks_between_samples() {
    const N: usize = 60;
    for place in [
        0.3, 0.9, 1.1, 1.2, 1.35, 1.7, 2.5, 17.02, 30.5, 41.97, 57.8, 58.6,
    ] {
        let from = place / (N - 1) as f64;
        let jump = vec![onset(-1.0, 0.0, from, 1.0)];
        let kink = vec![onset(-1.0, 0.0, from, 1.0), onset(-2.0, 0.0, from, -1.0)];
        for f in [jump, kink] {
            for (layout, data) in layouts(N, |x| sample(&f, x)).iter().enumerate() {
                for order in ORDERS {
                    let case = format!(
                        "{} terms from cell {place}, layout {layout}, order {order}",
                        f.len()
                    );
                    covers(
                        &data.spectrum(order, 1),
                        &frequencies(N),
                        |omega| transform(&f, 1.0, omega),
                        &case,
                    );
                }
            }
        }
    }
}

#[test]
fn singular_ends_few_samples_and_noise() {
    for order in ORDERS {
        for n in [order.max(3), order + 1, order + 2, order + 3, 100] {
            for power in [0.1, 0.5, 1.5] {
                for data in layouts(n, |x| x.iter().map(|x| x.powf(power).into()).collect()) {
                    covers(
                        &data.spectrum(order, 1),
                        &[0.0],
                        |_| (1.0 / (1.0 + power)).into(),
                        "a power",
                    );
                }
            }
        }
        let f = [onset(-1.0, 0.0, 0.0, 1.0)];
        let noisy = |x: &[f64]| {
            sample(&f, x)
                .iter()
                .zip(random(10, 500))
                .map(|(h, u)| h + 1e-6 * u)
                .collect()
        };
        for data in layouts(500, noisy) {
            covers(
                &data.spectrum(order, 1),
                &frequencies(500),
                |omega| transform(&f, 1.0, omega),
                "noise",
            );
        }
    }
}

#[test]
fn rounding_counts_when_nothing_else_is_left() {
    let f = [onset(-1.0, 3.0, 0.0, 1.0)];
    for data in layouts(3000, |x| sample(&f, x)).iter().take(3) {
        let (largest, _) = covers(
            &data.spectrum(8, 1),
            &frequencies(3000),
            |omega| transform(&f, 1.0, omega),
            "rounding",
        );
        assert!(largest < 1e-13);
    }
}

#[test]
fn a_step_that_only_nearly_fits_an_fft() {
    // A tone that order 8 resolves to rounding, so that the step's misfit is what is left.
    const CELLS: usize = 1 << 18;
    let f = [onset(-1.0, -4096.0, 0.0, 1.0)];
    let x: Vec<f64> = (0..=CELLS).map(|j| j as f64 / CELLS as f64).collect();
    let spectrum = Data::even(0.0, 1.0, sample(&f, &x)).spectrum(8, 1);
    for ulps in [-1.0, 0.0, 2.0, 100.0] {
        let (omega, values, errors) =
            grid(&spectrum, 0.0, TAU * (1.0 + ulps * f64::EPSILON), CELLS / 2);
        for j in (0..2000).chain((2000..CELLS / 2).step_by(97)) {
            assert!(
                (values[j] - transform(&f, 1.0, omega[j])).norm() <= errors[j] && errors[j] < 1e-10
            );
        }
    }
}
