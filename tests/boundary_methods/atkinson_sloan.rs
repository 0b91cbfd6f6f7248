use crate::{assert_printed, density, point, potential, slit};
use oscquad::Complex64;
use oscquad::boundary::Curve;
use oscquad::boundary::methods::{
    Layer, atkinson_sloan, atkinson_sloan_bounded, atkinson_sloan_capacity,
};
use std::f64::consts::{FRAC_PI_2, LN_2, PI};

/// The potential (7.1), in a form that does not cancel far away.
fn known_potential(z: Complex64) -> f64 {
    (-1.0 / (z + (z - 1.0).sqrt() * (z + 1.0).sqrt())).exp().re
}

fn example_a(n: usize, q: usize) -> Layer {
    atkinson_sloan_bounded(&mut slit(), |_, _, z| known_potential(z), n, q).unwrap()
}

/// The tables belong to this orientation, the reverse of the printed one.
fn example_c(n: usize, q: usize) -> Layer {
    let mut arc = Curve::open(|t: f64| point(-(FRAC_PI_2 * t).sin(), 0.5 * (FRAC_PI_2 * t).cos()));
    atkinson_sloan_bounded(&mut arc, |_, _, z: Complex64| z.re.exp(), n, q).unwrap()
}

#[test]
fn table_1() {
    let at = |x| (2..=10).map(move |n| density(&example_a(n, 0), x).re);
    assert_printed(
        at(0.0),
        ".09250969 .12422289 .11550568 .11738633 .11705635 .11710531 .11709901 .11709972 .11709966",
    );
    assert_printed(
        at(PI),
        "-.51670183 -.75022883 -.83675543 -.85960064 -.86431966 -.86512296 -.86523943 -.86525415 \
         -.86525580",
    );
}

#[test]
fn tables_2_and_3() {
    let error = |n, q, z| known_potential(z) - potential(&example_a(n, q), z).re;
    // The sign of -4.83e-2 is missing in print, and the last row ends in rounding.
    for (z, row) in [
        (
            point(1.1, 0.0),
            "3.28e-4 6.25e-3 1.03e-3 4.66e-4 1.52e-4 5.55e-5 2.02e-5 7.46e-6 2.79e-6",
        ),
        (
            point(0.5, 1.0),
            "4.96e-3 1.14e-4 -1.21e-5 -9.81e-7 -3.56e-8 5.91e-8 -1.16e-8 1.21e-9 -2.79e-11",
        ),
        (
            point(0.5, 0.01),
            "1.06e-1 -2.38e-2 -8.42e-2 1.39e-2 7.67e-5 -4.83e-2 8.74e-3 2.76e-3 -3.28e-2",
        ),
        (
            point(0.0, 100.0),
            "8.33e-3 1.98e-4 2.75e-6 2.50e-8 1.60e-10 7.6e-13 0e-14 0e-14 0e-14",
        ),
    ] {
        assert_printed((2..=10).map(|n| error(n, 0, z)), row);
    }
    assert_printed(
        (1..=10).map(|n| error(n, 640, point(0.5, 0.01))),
        "-2.04e-1 4.39e-2 1.30e-2 -5.48e-3 4.68e-4 7.19e-5 -1.80e-5 9.90e-7 1.04e-7 -1.90e-8",
    );
}

#[test]
fn table_4() {
    let data = |_, t: f64, _| (1.0 + t) * (1.0 + t).ln();
    let layers =
        [2, 4, 8, 16, 32].map(|n| atkinson_sloan_bounded(&mut slit(), data, n, 0).unwrap());
    let at = |x| layers.iter().map(move |layer| density(layer, x).re);
    assert_printed(at(0.0), "-.427405 -.417405 -.416130 -.415998 -.415986");
    assert_printed(at(PI), ".111365 -.040274 -.125819 -.171888 -.195900");
}

#[test]
fn tables_5_and_6() {
    let reference = example_c(48, 20_000);
    let table_5: Vec<Layer> = (1..=10).map(|n| example_c(n, 0)).collect();
    let table_6 = [8, 20, 40, 80, 160].map(|q| example_c(8, q));
    // Corrected: the errors near 1e-9, -1.92e-3, and the row for q = 160, which repeats q = 80.
    for (z, by_n, by_q) in [
        (
            point(1.1, 0.0),
            "2.84e-1 -5.71e-2 -4.07e-2 -1.52e-2 -3.23e-3 1.74e-4 7.15e-4 5.05e-4 2.27e-4 6.07e-5",
            "5.05e-4 3.17e-5 3.17e-5 3.17e-5 3.17e-5",
        ),
        (
            point(1.001, 0.0),
            "6.38e-1 2.13e-1 1.46e-1 1.15e-1 9.30e-2 7.49e-2 6.05e-2 4.93e-2 4.05e-2 3.33e-2",
            "4.93e-2 2.17e-3 -1.92e-3 -3.78e-4 -4.15e-4",
        ),
        (
            point(0.0, 0.49),
            "-6.79e-1 1.50e-3 -1.75e-1 -2.55e-2 -7.69e-2 -2.45e-2 -4.89e-2 -2.06e-2 -3.53e-2 -1.72e-2",
            "-2.06e-2 -8.31e-3 -2.97e-3 -6.71e-4 -1.37e-4",
        ),
        (
            point(0.0, 10.0),
            "-2.48e-1 1.02e-2 3.93e-3 -9.82e-4 7.52e-5 3.78e-6 -1.07e-6 1.86e-9 1.19e-8 4.18e-10",
            "1.86e-9 8.78e-9 8.78e-9 8.78e-9 8.78e-9",
        ),
    ] {
        let exact = potential(&reference, z);
        let error = |layer: &Layer| (exact - potential(layer, z)).re;
        assert_printed(table_5.iter().map(error), by_n);
        assert_printed(table_6.iter().map(error), by_q);
    }
}

#[test]
fn the_plain_equation_and_the_constant_match_closed_forms() {
    // On the slit the operator multiplies 1 by -π log 2, and cos mθ by -π / m.
    let layer = atkinson_sloan(&mut slit(), |_, t: f64, _| point(1.0, t), 5, 40).unwrap();
    assert!((density(&layer, 0.7) + point(1.0 / LN_2, 0.7_f64.cos()) / PI).norm() < 1e-13);
    // 5/4 is the image of 2 under Joukowski's map.
    assert!((potential(&layer, point(1.25, 0.0)) - point(0.0, 0.5)).norm() < 1e-13);
    assert_eq!(layer.constant(), Complex64::ZERO);
    assert!((example_a(16, 0).constant() - 1.0).norm() < 1e-13);
}

#[test]
fn circular_arcs_have_their_known_capacity() {
    for (radius, half_angle) in [(1.0, 0.3), (2.0, PI / 3.0), (1e-150, 2.5), (1e150, 1.0)] {
        let mut arc = Curve::open(|t: f64| Complex64::from_polar(radius, half_angle * t));
        let capacity = atkinson_sloan_capacity(&mut arc, 48).unwrap();
        assert!((capacity / (radius * (0.5 * half_angle).sin()) - 1.0).abs() < 1e-12);
    }
}
