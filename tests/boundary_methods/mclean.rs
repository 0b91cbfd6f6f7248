use crate::{assert_order, assert_printed, density, ellipse, point, potential};
use oscquad::Complex64;
use oscquad::boundary::methods::{mclean, mclean_modified};
use std::f64::consts::TAU;

const MESHES: [usize; 8] = [8, 16, 32, 64, 128, 256, 512, 1024];

/// The error in Section 6's example.
fn error(n: usize, method: usize, reach: Option<usize>) -> f64 {
    let data = |_, _, z: Complex64| (z - point(0.33, 0.22)).sin().re;
    let layer = match reach {
        None => mclean(&mut ellipse(4.0, 1.0), data, 3.0, n, method),
        Some(reach) => mclean_modified(&mut ellipse(4.0, 1.0), data, 3.0, n, method, reach),
    };
    let z = point(3.1, -0.2);
    potential(&layer.unwrap(), z).re - data(0, 0.0, z)
}

#[test]
fn tables_2_to_4() {
    // The last entries of methods 3 to 6 have rounding in their third digit.
    let rows = [
        "-4.28e-2 9.77e-3 2.07e-3 2.51e-4 3.10e-5 3.86e-6 4.83e-7 6.03e-8",
        "1.81e-1 1.94e-2 9.34e-4 1.10e-4 1.32e-5 1.64e-6 2.04e-7 2.55e-8",
        "1.54e-1 1.04e-2 1.20e-4 3.93e-6 1.19e-7 3.70e-9 1.16e-10 3.6e-12",
        "1.52e-1 1.09e-2 1.40e-4 4.54e-6 1.38e-7 4.31e-9 1.34e-10 4.2e-12",
        "1.17e-1 3.03e-4 6.17e-5 1.33e-6 4.02e-8 1.24e-9 3.86e-11 1.2e-12",
        "1.18e-1 2.17e-4 5.95e-5 1.26e-6 3.80e-8 1.17e-9 3.65e-11 1.1e-12",
    ];
    for (method, row) in (1..).zip(rows) {
        assert_printed(MESHES.map(|n| error(n, method, None)), row);
    }
}

#[test]
fn table_5() {
    let rows = [
        "-3.15e-2 8.66e-3 2.21e-3 3.10e-4 6.19e-5 1.94e-5 8.27e-6 3.96e-6",
        "-3.10e-2 8.11e-3 2.03e-3 2.44e-4 3.18e-5 4.72e-6 9.69e-7 3.10e-7",
        "-3.08e-2 8.10e-3 2.01e-3 2.39e-4 3.00e-5 3.92e-6 5.80e-7 1.17e-7",
    ];
    for (reach, row) in rows.iter().enumerate() {
        assert_printed(MESHES.map(|n| error(n, 1, Some(reach))), row);
    }
}

#[test]
fn table_6() {
    // The first entry is printed with two digits swapped.
    assert_printed(
        MESHES.map(|n| error(n, 1, Some(n / 2))),
        "-3.26e-2 8.12e-3 2.01e-3 2.37e-4 2.93e-5 3.65e-6 4.56e-7 5.70e-8",
    );
}

#[test]
fn exact_integration_has_the_orders_of_theorems_3_2_and_3_3() {
    for (method, order) in [(2, 3.0), (3, 5.0), (5, 5.0)] {
        assert_order(
            |n| error(n, method, Some(usize::MAX)).abs(),
            [96, 127],
            order,
        );
    }
}

#[test]
fn the_spline_approximates_the_density_between_knots() {
    // On a circle the operator divides frequency m by 2|m|, and multiplies 1 by log(ω / radius).
    let data = |_, t: f64, _| 1.0 + Complex64::cis(t);
    for (method, bound) in (1..).zip([1e-1, 2e-3, 2e-5, 2e-5, 1e-6, 1e-6]) {
        let layer = mclean(&mut ellipse(1.0, 1.0), data, 0.5_f64.exp(), 64, method).unwrap();
        for x in [0.0, 0.123, 0.999, 1.0, -1e-30, -3.4] {
            let error = (density(&layer, x) - 2.0 - 2.0 * Complex64::cis(TAU * x)).norm();
            assert!(error < bound, "method {method} at {x}: {error:e}");
        }
    }
}
