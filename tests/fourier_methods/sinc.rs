//! Lund.

use super::*;
use oscquad::fourier::methods::{Grid, sinc_euler_grid, sinc_grid, sinc_rule};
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

/// The errors of the a priori grid, and of the table's shorter one, which sums K half cycles directly.
fn euler_errors(omega: f64, digits: f64, power: f64, row: Row, exact: f64) -> [f64; 2] {
    let (steps, below, direct, terms) = row;
    let (grid, a_priori_terms) = sinc_euler_grid(omega, digits, FRAC_PI_2, power).unwrap();
    assert_close(grid.h * omega * steps, PI, 1e-14);
    assert_eq!(grid.below, below);
    let last_direct = ((direct * PI / omega).sinh().ln() / grid.h).floor() as usize;
    let short = Grid::new(grid.h, below, last_direct + terms * steps as usize);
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
            for error in euler_errors(frequencies[j], digits, 1.5, rows[j], exact[j]) {
                if (digits, j) == (8.0, 1) {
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
