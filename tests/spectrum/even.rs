//! Every method for even samples gives the transform of their interpolant. The samples are noise,
//! which hides no wrong weight.

use crate::reference::{Data, ORDERS, at, cis, decades, grid, noise, random};
use oscquad::Complex64;
use std::f64::consts::TAU;

const TOLERANCE: f64 = 1e-14;

#[test]
fn each_order_at_any_frequency() {
    let mut omega = decades(1e-12, 1e15, 300);
    omega.extend(random(4, 300).iter().map(|u| 30.0 * u));
    omega.extend([0.0, -0.0, 5e-324, 1e15, -1e15]);
    for order in ORDERS {
        for (n, real) in [
            (order, true),
            (order + 1, false),
            (2 * order + 3, true),
            (131, false),
        ] {
            let data = Data::even(-0.7, 2.2, noise(n, real));
            let (spectrum, exact) = (data.spectrum(order, 1), data.interpolant(order));
            exact.check(&omega, &at(&spectrum, &omega), omega.len(), TOLERANCE);
            for one in omega.chunks(1).step_by(7) {
                exact.check(one, &at(&spectrum, one), 1, TOLERANCE);
            }
        }
    }
}

#[test]
fn ranges_far_from_zero_reversed_and_of_any_scale() {
    for (a, b) in [
        (1e9, 1e9 + 0.3),
        (3.0, -1.1),
        (0.0, 1e-200),
        (-1e200, 3e200),
    ] {
        let data = Data::even(a, b, noise(50, false));
        let omega: Vec<f64> = decades(1e-3, 1e15, 200)
            .iter()
            .map(|omega| omega / (b - a))
            .collect();
        data.interpolant(4)
            .check(&omega, &at(&data.spectrum(4, 1), &omega), 200, TOLERANCE);
    }
}

#[test]
fn a_constant_is_right_to_its_last_digits_at_huge_frequencies() {
    let (a, b) = (0.3, 1234.5);
    let spectrum = Data::even(a, b, vec![Complex64::ONE; 1000]).spectrum(8, 1);
    let omega = decades(1e6, 1e300, 100);
    for (&omega, value) in omega.iter().zip(at(&spectrum, &omega)) {
        assert!((value * omega * Complex64::I - (cis(omega, b) - cis(omega, a))).norm() < 1e-14);
    }
}

#[test]
fn a_long_grid_takes_its_end_phases_at_the_rounded_frequencies() {
    let (a, b) = (1e5, 1e5 + 1.0);
    let spectrum = Data::even(a, b, vec![Complex64::ONE; 10]).spectrum(4, 1);
    let (omega, values, _) = grid(&spectrum, 9e4, -0.37, 5000);
    for (&omega, value) in omega.iter().zip(values) {
        assert!((value * omega * Complex64::I - (cis(omega, b) - cis(omega, a))).norm() < 1e-14);
    }
}

#[test]
fn grids_of_every_kind() {
    for (cells, real) in [(1000, true), (1000, false), (1001, true), (1009, false)] {
        let data = Data::even(0.5, 3.5, noise(cells + 1, real));
        let (spectrum, exact) = (data.spectrum(4, 1), data.interpolant(4));
        let whole = TAU / 3.0;
        for (first, step, count) in [
            (0.0, whole, 501),
            (0.0, whole, 500),
            (0.0, whole, 1001),
            (0.0, whole, 5000),
            (-500.0 * whole, whole, 1001),
            (0.37, -whole, 1000),
            (0.0, whole * cells as f64 / 2048.0, 1025),
            (0.0, 8.0 * whole, 400),
            (whole, 7.0 * whole, 3000),
            (0.0, whole * (1.0 + 1e-14), 501),
            (0.0, whole * (1.0 - 1e-9), 501),
            (3.0, 0.77, 40_000),
            (3.0, 0.0, 100),
            (0.0, 1e12, 1000),
            (1e15, 0.1, 200),
        ] {
            let (omega, values, _) = grid(&spectrum, first, step, count);
            // The rounding of a frequency turns the last sample by this much.
            let slip = f64::EPSILON * 3.0 * (step * count as f64).abs().min(1e4);
            exact.check(&omega, &values, 12, TOLERANCE + 0.02 * slip);
        }
    }
}

#[test]
fn whole_periods_at_each_order() {
    for order in ORDERS {
        for (a, b) in [(0.0, 2.0), (-2.0, 0.0), (3.5, 1.5)] {
            // These lengths end the real FFT on a register filled to each degree.
            for (cells, real) in [
                (96, true),
                (98, true),
                (100, true),
                (110, true),
                (90, false),
            ] {
                let data = Data::even(a, b, noise(cells + 1, real));
                let spectrum = data.spectrum(order, 1);
                let (omega, values, _) = grid(&spectrum, 0.0, TAU / (b - a), cells);
                // The rounding of a frequency turns the last sample by this much.
                let slip = f64::EPSILON * TAU * cells as f64;
                data.interpolant(order).check(&omega, &values, cells, slip);
            }
        }
    }
}

#[test]
fn long_sequences_by_every_method() {
    for (cells, real) in [
        (1 << 17, true),
        (3 * 7 * 11 * 13 * 15, false),
        (70_001, true),
    ] {
        let data = Data::even(0.0, 1.0, noise(cells + 1, real));
        let (spectrum, exact) = (data.spectrum(2, 1), data.interpolant(2));
        for (first, step, count) in [
            (0.0, TAU, cells / 2),
            (1.0, TAU, cells),
            (5e4, 0.3, 1500),
            (0.0, 4.1, cells),
        ] {
            let (omega, values, _) = grid(&spectrum, first, step, count);
            exact.check(&omega, &values, 3, 5e-13);
        }
        for count in [3, 3000] {
            let omega: Vec<f64> = random(5, count).iter().map(|u| 1e6 * u).collect();
            exact.check(&omega, &at(&spectrum, &omega), 3, 1e-15);
        }
    }
}

#[test]
fn threads_and_history_change_no_bit() {
    let data = Data::even(0.0, 1.0, noise((1 << 18) + 1, true));
    let (alone, shared) = (data.spectrum(4, 1), data.spectrum(4, 3));
    at(&shared, &random(6, 1000));
    for (step, count) in [(TAU, 1 << 17), (0.3, 8), (0.3, 1000), (3.3, 100_000)] {
        assert!(grid(&alone, 0.0, step, count) == grid(&shared, 0.0, step, count));
    }
}
