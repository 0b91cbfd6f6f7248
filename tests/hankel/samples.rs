//! Hankel transforms from samples.

use crate::families::{self, bessel};
use crate::functions::{logarithmic, transform};
use crate::random::{Random, is_full_campaign, seed_offset};
use oscquad::spectrum::{Samples, Spectrum};
use oscquad::{Bessel, Complex64, Options};

/// The integral of the broken line through the samples, by Gauss's rule of three points on short steps.
fn broken_line(x: &[f64], y: &[Complex64], kernel: Bessel, omega: f64) -> Complex64 {
    let rule = [(-(0.6_f64.sqrt()), 5.0), (0.0, 8.0), (0.6_f64.sqrt(), 5.0)];
    let mut sum = Complex64::ZERO;
    for j in 1..x.len() {
        let width = x[j] - x[j - 1];
        let steps = (16.0 * width * (omega + 4.0 / x[j - 1])).ceil();
        for step in 0..steps as usize {
            for (node, weight) in rule {
                let share = (step as f64 + 0.5 + 0.5 * node) / steps;
                let value = y[j - 1] + (y[j] - y[j - 1]) * share;
                let t = omega * (x[j - 1] + share * width);
                sum += value * bessel(kernel, t) * (weight / 18.0 * width / steps);
            }
        }
    }
    sum
}

/// Noise has no structure to exploit, so every level of the butterfly is at work.
#[test]
fn noise_is_transformed_exactly_below_nyquists_frequency() {
    let mut random = Random(1);
    let x: Vec<f64> = (0..1500)
        .map(|j| 3.0 + f64::from(j) + random.within(-0.3, 0.3))
        .collect();
    let y: Vec<_> = x
        .iter()
        .map(|_| Complex64::new(random.within(-1.0, 1.0), random.within(-1.0, 1.0)))
        .collect();
    let omega: Vec<f64> = (0..20_000).map(|_| random.within(0.0, 3.0)).collect();
    for kernel in [Bessel::J(0.0), Bessel::Spherical(2), Bessel::J(20.5)] {
        let on = |threads: usize| {
            let options = Options::default().threads(threads);
            let spectrum =
                Spectrum::from_uneven_samples(Samples::Complex(&y), &x, 2, &options).unwrap();
            (transform(&spectrum, kernel, &omega).0, spectrum)
        };
        let (values, spectrum) = on(1);
        assert_eq!(values, on(2).0);
        let (few, _, _) = transform(&spectrum, kernel, &omega[..40]);
        for j in 0..few.len() {
            assert!(
                (values[j] - few[j]).norm() < 1e-12,
                "{kernel:?} at {}",
                omega[j]
            );
        }
        for j in 0..2 {
            let error = (values[j] - broken_line(&x, &y, kernel, omega[j])).norm();
            assert!(error < 1e-10, "{kernel:?} at {}: {error:e}", omega[j]);
        }
    }
}

#[test]
fn a_small_table_is_transformed_exactly_at_any_frequency() {
    let x: Vec<f64> = (1..=41).map(f64::from).collect();
    let hat: Vec<Complex64> = x
        .iter()
        .map(|x| (14.0 - (x - 15.0).abs()).max(0.0).into())
        .collect();
    let spectrum =
        Spectrum::from_even_samples(Samples::Complex(&hat), 1.0, 41.0, 2, &Options::default());
    let (kernel, omega) = (Bessel::J(1.0), [0.01, 2.0, 70.0]);
    let (values, _, _) = transform(&spectrum.unwrap(), kernel, &omega);
    for j in 0..omega.len() {
        assert!((values[j] - broken_line(&x, &hat, kernel, omega[j])).norm() < 1e-10);
    }
}

#[test]
fn campaign_of_samples() {
    let rounds = if is_full_campaign() { 600 } else { 40 };
    let mut overshoots = Vec::new();
    for seed in 0..rounds {
        let mut random = Random(seed + (seed_offset() << 32));
        let case = random.pick(&[
            families::exponential,
            families::gaussian,
            families::spherical,
        ])(&mut random);
        let (rows, order) = (
            random.power_of_ten(2.5, 3.7) as usize,
            random.pick(&[2, 4, 6, 8]),
        );
        let end = 130.0 * case.length;
        // No estimate holds on a cell that ends in a branch point.
        if case.name.starts_with("gaussian")
            && matches!(case.kernel, Bessel::J(order) if order.fract() != 0.0)
        {
            continue;
        }
        let mut x = match random.chance(0.5) {
            true => logarithmic(1e-5 * case.length, end, rows),
            false => (1..=rows)
                .map(|j| end * (j as f64 / rows as f64).powi(2))
                .collect(),
        };
        x.insert(0, 0.0);
        let y: Vec<_> = x.iter().map(|&x| (case.f)(x)).collect();
        let options = Options::default().threads(1);
        let spectrum =
            Spectrum::from_uneven_samples(Samples::Complex(&y), &x, order, &options).unwrap();
        let is_low = !matches!(case.kernel, Bessel::J(order) if order > 50.0);
        let omega = logarithmic(
            1e-3 / case.length,
            1e4 / case.length,
            random.pick(&[9, if is_low { 1500 } else { 60 }]),
        );
        let (values, errors, shortfall) = transform(&spectrum, case.kernel, &omega);
        assert_eq!(shortfall, None);
        let share = |j: usize| {
            let exact = (case.exact)(omega[j]);
            (values[j] - exact).norm()
                / (errors[j] + families::REFERENCE_ERROR * exact.norm() + 1e-30)
        };
        let worst = (0..omega.len()).map(share).fold(0.0, f64::max);
        assert!(
            worst <= 1.0,
            "seed {seed}, {}, {rows} rows of order {order}: {worst}",
            case.name
        );
        overshoots.push(1.0 / worst);
    }
    overshoots.sort_by(f64::total_cmp);
    let median = overshoots[overshoots.len() / 2];
    let count = overshoots.len();
    println!(
        "{count} tables: at its closest, the estimate is {median:.0} times the error (median)"
    );
    assert!(median < 1e3);
}
