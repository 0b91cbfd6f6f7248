//! Uneven samples give the transform of their interpolant, however the frequencies are spread.

use crate::reference::{Data, ORDERS, at, decades, grid, noise, random};
use oscquad::Complex64;

const TOLERANCE: f64 = 1e-14;

pub fn jittered(a: f64, b: f64, n: usize) -> Vec<f64> {
    let place = |(j, u): (usize, &f64)| a + (b - a) * (j as f64 + 0.4 * u) / n as f64;
    random(7, n).iter().enumerate().map(place).collect()
}

pub fn logarithmic(a: f64, b: f64, n: usize) -> Vec<f64> {
    (0..n)
        .map(|j| a * (b / a).powf(j as f64 / (n - 1) as f64))
        .collect()
}

pub fn scattered(n: usize) -> Vec<f64> {
    let mut x = random(8, n);
    x.sort_by(f64::total_cmp);
    x
}

#[test]
fn each_order_on_each_kind_of_grid() {
    let mut omega = decades(1e-6, 1e15, 150);
    omega.extend([0.0, -0.0, 5e-324]);
    for order in ORDERS {
        for (n, real) in [
            (order, false),
            (order + 1, true),
            (129, true),
            (130, false),
            (300, true),
        ] {
            for x in [
                jittered(-1.0, 2.0, n),
                logarithmic(1e-3, 1e-3 * 1.1_f64.powi(n as i32), n),
                scattered(n),
            ] {
                let data = Data::uneven(&x, noise(n, real));
                // Close pairs of scattered samples cost both computations digits.
                data.interpolant(order).check(
                    &omega,
                    &at(&data.spectrum(order, 1), &omega),
                    omega.len(),
                    10.0 * TOLERANCE,
                );
            }
        }
    }
}

#[test]
fn many_frequencies_in_windows_near_and_far() {
    for (order, real) in [(2, true), (4, false), (8, true)] {
        for x in [
            jittered(0.0, 1.0, 2000),
            jittered(1e6, 1e6 + 1.0, 2000),
            scattered(2000),
        ] {
            let data = Data::uneven(&x, noise(x.len(), real));
            let (spectrum, exact) = (data.spectrum(order, 1), data.interpolant(order));
            for (first, step) in [
                (-5e3, 2.0),
                (0.0, 30.0),
                (1e9, 1.7),
                (-1e15, 0.5),
                (77.0, 0.0),
            ] {
                let (omega, values, _) = grid(&spectrum, first, step, 5000);
                exact.check(&omega, &values, 10, TOLERANCE);
            }
        }
    }
}

#[test]
fn logarithmic_samples_at_logarithmic_frequencies() {
    let x = logarithmic(1e-6, 1e4, 20_000);
    let omega = decades(1e-5, 1e6, 20_000);
    let tails: [fn(f64) -> f64; 3] = [|x| (-x).exp(), |x| 1.0 / (1.0 + x), |x| x * (-x).exp()];
    for (order, f) in [2, 4, 6].into_iter().zip(tails) {
        let data = Data::uneven(&x, x.iter().map(|&x| f(x).into()).collect());
        data.interpolant(order)
            .check(&omega, &at(&data.spectrum(order, 1), &omega), 30, TOLERANCE);
    }
}

#[test]
fn the_scale_of_x_does_not_matter() {
    for scale in [1e-200, 1e200] {
        let data = Data::uneven(&jittered(0.0, scale, 500), noise(500, false));
        let omega = decades(0.1 / scale, 1e4 / scale, 3000);
        data.interpolant(8)
            .check(&omega, &at(&data.spectrum(8, 1), &omega), 50, TOLERANCE);
    }
}

#[test]
fn a_triangle_keeps_its_relative_accuracy() {
    let x: Vec<f64> = (-300..=300)
        .map(|j| f64::from(j * j * j) / 2.0_f64.powi(25))
        .collect();
    let end = x[600];
    let data = Data::uneven(
        &x,
        x.iter().map(|x| Complex64::from(end - x.abs())).collect(),
    );
    let omega = decades(1e9, 1e15, 100);
    for (&omega, value) in omega.iter().zip(at(&data.spectrum(2, 1), &omega)) {
        let expected = 2.0 - 2.0 * crate::reference::cis(omega, end).re;
        assert!((value * omega * omega - expected).norm() < 1e-12);
    }
}

#[test]
fn threads_change_no_bit() {
    let data = Data::uneven(&scattered(40_000), noise(40_000, false));
    let (alone, shared) = (data.spectrum(2, 1), data.spectrum(2, 3));
    for (first, step, count) in [(0.0, 1e4, 5), (1e5, -1.5, 70_000)] {
        assert!(grid(&alone, first, step, count) == grid(&shared, first, step, count));
    }
}
