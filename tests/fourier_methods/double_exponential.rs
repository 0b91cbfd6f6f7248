//! Denich and Novati.

use super::*;
use oscquad::fourier::methods::DoubleExponentialMap::{Robust, Sinh};
use oscquad::fourier::methods::{
    Grid, Pilot, double_exponential_auto, double_exponential_grid, double_exponential_rule,
};
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

/// One of the paper's Tables 1 to 4. Rows are ω = 1, 5, 10, and columns η = 1e-7, 1e-10, 1e-13.
struct Table {
    f: fn(f64) -> f64,
    kernel: Kernel,
    exact: fn(f64) -> f64,
    pilot: usize,
    /// N, h and the error.
    cells: [[(usize, f64, f64); 3]; 3],
}

#[rustfmt::skip]
const TABLES: [Table; 4] = [
    Table {
        f: |x| 1.0 / (1.0 + x * x),
        kernel: Kernel::Cos,
        exact: |omega| FRAC_PI_2 * (-omega).exp(),
        pilot: 10,
        cells: [
            [(18, 9.63e-2, 2.78e-7), (27, 7.61e-2, 1.68e-10), (40, 5.75e-2, 2.19e-13)],
            [(11, 1.58e-1, 4.66e-7), (22, 9.34e-2, 2.84e-11), (33, 6.97e-2, 1.01e-13)],
            [(14, 1.24e-1, 6.81e-9), (23, 8.93e-2, 2.39e-11), (31, 7.42e-2, 1.55e-14)],
        ],
    },
    Table {
        f: |x| x / (1.0 + x.powi(4)),
        kernel: Kernel::Sin,
        exact: |omega| FRAC_PI_2 * (-omega * FRAC_1_SQRT_2).exp() * (omega * FRAC_1_SQRT_2).sin(),
        pilot: 20,
        cells: [
            [(33, 5.25e-2, 6.19e-8), (56, 3.67e-2, 1.05e-10), (79, 2.91e-2, 2.03e-12)],
            [(28, 6.19e-2, 3.29e-8), (44, 4.67e-2, 1.33e-10), (59, 3.90e-2, 5.14e-12)],
            [(24, 7.22e-2, 1.19e-8), (36, 5.71e-2, 2.94e-10), (54, 4.26e-2, 9.82e-16)],
        ],
    },
    Table {
        f: |x| 1.0 / (1.0 + (1.5 * x).exp()),
        kernel: Kernel::Sin,
        exact: |omega| 0.5 / omega - PI / (3.0 * (PI * omega / 1.5).sinh()),
        pilot: 10,
        cells: [
            [(14, 1.24e-1, 9.17e-8), (26, 7.90e-2, 4.71e-11), (34, 6.77e-2, 5.54e-14)],
            [(14, 1.24e-1, 1.61e-9), (22, 9.34e-2, 7.06e-12), (31, 7.42e-2, 1.08e-14)],
            [(13, 1.33e-1, 1.43e-8), (17, 1.21e-1, 3.75e-9), (27, 8.52e-2, 2.39e-13)],
        ],
    },
    Table {
        f: |x| x.sqrt().recip(),
        kernel: Kernel::Sin,
        exact: |omega| (FRAC_PI_2 / omega).sqrt(),
        pilot: 10,
        cells: [
            [(15, 1.16e-1, 7.68e-8), (21, 9.79e-2, 4.03e-11), (31, 7.42e-2, 5.66e-14)],
            [(14, 1.24e-1, 2.15e-8), (20, 1.03e-1, 1.12e-10), (28, 8.22e-2, 4.68e-13)],
            [(13, 1.33e-1, 1.49e-8), (19, 1.08e-1, 7.26e-11), (27, 8.52e-2, 8.00e-13)],
        ],
    },
];

#[test]
fn algorithm_5_gives_all_36_grids_and_owns_up_to_its_15_misses() {
    let mut misses = 0;
    for table in &TABLES {
        for (omega, row) in [1.0, 5.0, 10.0].into_iter().zip(table.cells) {
            for (eta, (n, h, error)) in [1e-7, 1e-10, 1e-13].into_iter().zip(row) {
                let exact = (table.exact)(omega);
                let run = |pilot| {
                    double_exponential_auto(table.f, omega, table.kernel, pilot, &absolute(eta))
                        .unwrap()
                };
                let paper = run(Pilot::new(table.pilot).retries(0));
                let (integral, grid) = paper.clone().best();
                assert_eq!((grid.below, grid.above), (n, n));
                assert_close(grid.h, h, 0.005 * h);
                assert_close((integral.value - exact).norm(), error, 0.01 * error + 1e-14);
                assert_eq!(
                    value(
                        double_exponential_rule(omega, table.kernel, Sinh, grid),
                        table.f
                    ),
                    integral.value
                );
                misses += usize::from(!honest(paper.map(|answer| answer.0), exact, eta));
                assert!(honest(
                    run(Pilot::new(table.pilot)).map(|answer| answer.0),
                    exact,
                    eta
                ));
            }
        }
    }
    assert_eq!(misses, 15);
}

#[test]
fn a_priori_grids_solve_their_equations_and_converge() {
    for (map, n, tolerance) in [
        (Sinh, 30, 1e-7),
        (Sinh, 120, 1e-15),
        (Robust, 15, 1e-6),
        (Robust, 50, 1e-15),
    ] {
        let grid = double_exponential_grid(map, FRAC_PI_2, n).unwrap();
        let width = grid.h * n as f64;
        let balance = match map {
            Sinh => 0.5 * width * width * width.exp(),
            _ => 0.25 * width * width.exp() / PI,
        };
        assert_close(balance / n as f64, FRAC_PI_2, 1e-14);
        assert_eq!(grid.below > n, map == Robust);
        let found = value(
            double_exponential_rule(1.0, Kernel::Cos, map, grid),
            TABLES[0].f,
        );
        assert_close(found, (TABLES[0].exact)(1.0), tolerance);
    }
}

#[test]
fn fine_and_wide_grids_lose_nothing_to_rounding_or_underflow() {
    for map in [Sinh, Robust] {
        for kernel in KERNELS {
            let rule = double_exponential_rule(-2.0, kernel, map, Grid::new(0.004, 4000, 4000));
            let exact = part(kernel, PI.sqrt() / Complex64::new(0.0, 2.0).sqrt());
            assert_close(value(rule, |x: f64| x.sqrt().recip()), exact, 2e-13);
        }
    }
}

fn automatic(f: impl Function, omega: f64, options: &Options) -> Outcome<Integral> {
    double_exponential_auto(f, omega, Kernel::Exp, Pilot::new(10), options)
        .unwrap()
        .map(|answer| answer.0)
}

#[test]
fn default_options_are_met_at_any_scale_and_frequency() {
    for (size, rate, omega) in [
        (1.0, 1.0, 1e-3),
        (1e30, 1.0, 1.0),
        (1e-30, 0.01, -7.0),
        (1.0, 1.0, 1e9),
        (1.0, 1e4, 1.0),
    ] {
        let exact = size / Complex64::new(rate, -omega);
        let outcome = automatic(
            |x: f64| size * (-rate * x).exp(),
            omega,
            &Options::default(),
        );
        assert!(
            honest(outcome, exact, 1e-10 * exact.norm()),
            "{size} {rate} {omega}"
        );
    }
}

#[test]
fn distant_peaks_jumps_and_oscillations_are_not_passed_over() {
    for u in scattered(12) {
        let (place, omega) = (2.0 + 100.0 * u, 3.0 + 40.0 * (7.0 * u).fract());
        let (decay, options) = (
            1.0 / Complex64::new(1.0, -omega),
            absolute(1e-8).max_evals(30_000),
        );
        let peak = |x: f64| (-x).exp() + (-(4.0 * (x - place)).powi(2)).exp();
        let of_peak =
            0.25 * PI.sqrt() * (-omega * omega / 64.0).exp() * Complex64::cis(omega * place);
        honest(automatic(peak, omega, &options), decay + of_peak, 1e-8);
        let step = |x: f64| f64::from(u8::from(x < place));
        assert!(!honest(
            automatic(step, omega, &options),
            exponential(0.0, 0.0, place, omega),
            1e-8
        ));
        let beating = |x: f64| (-0.01 * x).exp() * Complex64::cis(-place * x);
        honest(
            automatic(beating, omega, &options),
            1.0 / Complex64::new(0.01, place - omega),
            1e-8,
        );
    }
}

#[test]
fn an_integral_that_does_not_exist_is_no_success() {
    for f in [|_| 1.0, |x| x, |x: f64| 1.0 + (-x).exp(), f64::recip] as [fn(f64) -> f64; 4] {
        let outcome =
            double_exponential_auto(f, 1.0, Kernel::Exp, Pilot::new(10), &Options::default());
        assert!(outcome.and_then(Outcome::converged).is_err());
    }
}

#[test]
fn the_a_priori_estimates_follow_the_errors_of_figures_3_and_4() {
    use oscquad::fourier::methods::{DoubleExponentialMap as Map, double_exponential_estimate};
    use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4};
    for (map, omega) in [Map::Sinh, Map::Robust]
        .into_iter()
        .flat_map(|map| [(map, 1.0_f64), (map, 7.0)])
    {
        let root = omega * FRAC_1_SQRT_2;
        let first = (Kernel::Cos, 1, FRAC_PI_2, 0.5, FRAC_PI_2 * (-omega).exp());
        let second = (
            Kernel::Sin,
            2,
            FRAC_PI_4,
            0.25,
            FRAC_PI_2 * (-root).exp() * root.sin(),
        );
        for (kernel, power, angle, residue, exact) in [first, second] {
            let f = |x: f64| x.powi(power - 1) / (1.0 + x.powi(2 * power));
            let mut closest = 0.0_f64;
            for above in 6..60 {
                let grid = double_exponential_grid(map, angle, above).unwrap();
                let error =
                    (value(double_exponential_rule(omega, kernel, map, grid), f) - exact).norm();
                let estimate = double_exponential_estimate(
                    omega,
                    map,
                    grid,
                    1.0,
                    Complex64::cis(angle),
                    residue,
                );
                let ratio = (error - 1e-15) / estimate.unwrap();
                assert!(ratio < 2.0, "{map:?} {omega} {kernel:?} {above}: {ratio}");
                closest = closest.max(ratio);
            }
            // The bound on the truncation is generous for the robust map.
            assert!(closest > 0.003, "{map:?} {omega} {kernel:?}: {closest}");
        }
    }
}
