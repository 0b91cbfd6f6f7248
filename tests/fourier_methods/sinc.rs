//! Lund.

use super::*;
use oscquad::fourier::methods::{
    Grid, sinc_auto, sinc_cutoff, sinc_euler_grid, sinc_grid, sinc_rule,
};
use std::f64::consts::{FRAC_PI_2, PI};

const FREQUENCIES: [f64; 5] = [1.0, 5.0, 10.0, 25.0, 50.0];

#[test]
fn examples_2_1_and_2_2() {
    let tables = [
        (4.0, [0.92, 0.58, 0.40, 0.20, 0.11], [11, 16, 24, 46, 82]),
        (8.0, [0.49, 0.38, 0.29, 0.17, 0.10], [38, 50, 64, 108, 181]),
    ];
    for (digits, steps, counts) in tables {
        for (j, omega) in FREQUENCIES.into_iter().enumerate() {
            let (q, tolerance) = (omega.hypot(1.0), 10.0_f64.powf(-digits));
            let examples = [
                (1.0, 1, omega / (q * q)),
                (0.5, 2, (FRAC_PI_2 * (q - 1.0)).sqrt() / q),
            ];
            for (power, ratio, exact) in examples {
                let grid = sinc_grid(omega, digits, FRAC_PI_2, power, 1.0).unwrap();
                assert_close(grid.h, steps[j], 0.005);
                assert_eq!((grid.below, grid.above), (ratio * counts[j], counts[j]));
                let f = |x: f64| x.powf(power - 1.0) * (-x).exp();
                assert_close(
                    value(sinc_rule(omega, Kernel::Sin, grid, 0), f),
                    exact,
                    tolerance,
                );
            }
        }
    }
}

/// A row of the tables of section 3: the steps in a half cycle, M, K and the number of Euler terms.
type Row = (f64, usize, f64, usize);

/// The errors of the a priori grid, and of the table's coarser, shorter one, which sums K half cycles directly.
fn euler_errors(omega: f64, digits: f64, power: f64, row: Row, exact: f64) -> [f64; 2] {
    let (steps, below, direct, terms) = row;
    let (grid, a_priori_terms) = sinc_euler_grid(omega, digits, FRAC_PI_2, power).unwrap();
    let h = PI / (omega * steps);
    if (grid.h / h - 1.0).abs() < 1e-14 {
        assert_eq!(grid.below, below);
    } else {
        // (3.11) is one step short of the bound (3.10).
        assert!((2.0 * steps - 1.0) * omega * FRAC_PI_2 < digits * std::f64::consts::LN_10);
        assert_close(grid.h * omega * (steps + 1.0), PI, 1e-14);
    }
    let last_direct = ((direct * PI / omega).sinh().ln() / h).floor() as usize;
    let short = Grid::new(h, below, last_direct + terms * steps as usize);
    [(grid, a_priori_terms), (short, terms)].map(|(grid, terms)| {
        let f = |x: f64| x.powf(power - 1.0) / (1.0 + x);
        (value(sinc_rule(omega, Kernel::Sin, grid, terms), f) - exact).norm()
    })
}

#[test]
fn example_3_1() {
    // Ci(ω) sin ω + (π/2 − Si(ω)) cos ω.
    let exact = [
        0.6214496242358134,
        0.18814277457141823,
        0.09819103501017017,
        0.03987434893535834,
        0.01998407589833729,
    ];
    let tables = [
        (
            4.0,
            [
                (3.0, 8, 5.0, 6),
                (1.0, 14, 6.0, 9),
                (1.0, 29, 8.0, 6),
                (1.0, 73, 19.0, 10),
                (1.0, 146, 36.0, 8),
            ],
        ),
        (
            8.0,
            [
                (6.0, 35, 5.0, 9),
                (2.0, 58, 12.0, 9),
                (1.0, 58, 8.0, 10),
                (1.0, 146, 19.0, 10),
                (1.0, 293, 36.0, 8),
            ],
        ),
    ];
    for (digits, rows) in tables {
        for j in 0..5 {
            for error in euler_errors(FREQUENCIES[j], digits, 1.0, rows[j], exact[j]) {
                assert!(error < 10.0 * 10.0_f64.powf(-digits), "row {j}: {error:e}");
            }
        }
    }
}

#[test]
fn example_3_2_but_for_the_row_that_misses() {
    // The imaginary part of √(iπ/ω) − π exp(−iω) erfc √(−iω).
    let exact = [
        0.3146535585727384,
        0.04497885865846507,
        0.022558735808880046,
        0.005237640510278865,
        0.0026370736570347896,
    ];
    let frequencies = [0.5, 2.0, 3.125, 8.0, 12.5].map(|multiple| multiple * PI);
    let tables = [
        (
            4.0,
            [
                (2.0, 6, 7.0, 3),
                (1.0, 12, 10.0, 4),
                (1.0, 19, 10.0, 9),
                (1.0, 49, 27.0, 9),
                (1.0, 76, 42.0, 9),
            ],
        ),
        (
            8.0,
            [
                (4.0, 24, 20.0, 9),
                (1.0, 24, 24.0, 9),
                (1.0, 38, 15.0, 9),
                (1.0, 98, 27.0, 9),
                (1.0, 153, 42.0, 9),
            ],
        ),
    ];
    for (digits, rows) in tables {
        for j in 0..5 {
            let errors = euler_errors(frequencies[j], digits, 1.5, rows[j], exact[j]);
            for (is_printed, error) in [false, true].into_iter().zip(errors) {
                if is_printed && (digits, j) == (8.0, 1) {
                    assert_close(error, 2.1e-5, 1e-6);
                } else {
                    assert!(error < 10.0 * 10.0_f64.powf(-digits), "row {j}: {error:e}");
                }
            }
        }
    }
    let halved = sinc_rule(2.0 * PI, Kernel::Sin, Grid::new(0.25, 49, 100), 26);
    assert_close(
        value(halved, |x: f64| x.sqrt() / (1.0 + x)),
        exact[1],
        1e-12,
    );
}

#[test]
fn every_kernel_with_a_singularity_and_a_negative_frequency() {
    let (omega, root_pi) = (-3.0, PI.sqrt());
    let fast = (sinc_grid(omega, 15.0, 1.5, 0.5, 1.0).unwrap(), 0);
    let slow = sinc_euler_grid(omega, 15.0, 1.0, 0.5).unwrap();
    for kernel in KERNELS {
        for (decay, (grid, terms)) in [(1.0, fast), (0.0, slow)] {
            let found = value(sinc_rule(omega, kernel, grid, terms), |x: f64| {
                (-decay * x).exp() / x.sqrt()
            });
            assert_close(
                found,
                part(kernel, root_pi / Complex64::new(decay, -omega).sqrt()),
                1e-13,
            );
        }
    }
}

#[test]
fn the_a_priori_grid_gives_its_digits_at_every_frequency() {
    for omega in (1..120).map(|j| 0.25 * f64::from(j)) {
        for digits in [4.0, 8.0, 12.0] {
            let (grid, terms) = sinc_euler_grid(omega, digits, FRAC_PI_2, 0.5).unwrap();
            let found = value(sinc_rule(omega, Kernel::Sin, grid, terms), |x: f64| {
                x.sqrt().recip()
            });
            assert_close(
                found,
                (FRAC_PI_2 / omega).sqrt(),
                10.0 * 10.0_f64.powf(-digits),
            );
        }
    }
    // Ci(6) sin 6 + (π/2 − Si(6)) cos 6.
    let (grid, terms) = sinc_euler_grid(6.0, 8.0, FRAC_PI_2, 1.0).unwrap();
    let found = value(sinc_rule(6.0, Kernel::Sin, grid, terms), |x: f64| {
        1.0 / (1.0 + x)
    });
    assert_close(found, 0.15930555357626322, 1e-8);
}

#[test]
fn the_practical_cutoff_gives_the_rows_of_example_3_1() {
    // ω, M, K, the Euler terms and the integral. The printed K answer to a
    // share near 0.3: with the stated 1, any x would do.
    let rows = [
        (10.0, 58, 8.0, 10, 0.09819103501017017),
        (25.0, 146, 19.0, 10, 0.03987434893535834),
    ];
    for (omega, below, direct, terms, exact) in rows {
        let (f, h) = (|x: f64| 1.0 / (1.0 + x), PI / omega);
        let above = sinc_cutoff(f, omega, h, terms, 0.3).unwrap();
        assert_eq!(above - terms, ((direct * h).sinh().ln() / h) as usize);
        assert_close(
            value(
                sinc_rule(omega, Kernel::Sin, Grid::new(h, below, above), terms),
                f,
            ),
            exact,
            1e-7,
        );
        assert!(2 * above < sinc_euler_grid(omega, 8.0, FRAC_PI_2, 1.0).unwrap().0.above);
    }
    assert!(sinc_cutoff(|_| 1.0, PI, 0.5, 4, 1.0).is_err());
}

#[test]
fn the_rule_to_a_tolerance_meets_it_and_returns_its_grid() {
    for (omega, kernel) in [0.03, 1.0, -6.0, 40.0, 300.0]
        .into_iter()
        .zip(KERNELS.into_iter().cycle())
    {
        for (power, decay) in [(0.5, 0.0), (0.2, 1.0), (1.0, 0.01), (3.0, 5.0)] {
            for tolerance in [1e-3, 1e-7, 1e-11] {
                let f = |x: f64| x.powf(power - 1.0) * (-decay * x).exp();
                let exact = part(
                    kernel,
                    libm::tgamma(power) / Complex64::new(decay, -omega).powf(power),
                );
                let outcome = sinc_auto(f, omega, kernel, &absolute(tolerance)).unwrap();
                let (integral, grid, terms) = outcome.clone().best();
                assert_eq!(
                    value(sinc_rule(omega, kernel, grid, terms), f),
                    integral.value
                );
                let reason = format!("{omega} {power} {tolerance}: {:?}", outcome.shortfall());
                assert!(
                    honest(outcome.map(|found| found.0), exact, tolerance),
                    "{reason}"
                );
            }
        }
    }
    let divergent = sinc_auto(|x| x, 1.0, Kernel::Sin, &Options::default()).unwrap();
    assert!(divergent.shortfall().unwrap().contains("decay"));
}
