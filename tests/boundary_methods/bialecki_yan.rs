use crate::{assert_order, assert_printed, density, ellipse, harmonic, point, potential};
use oscquad::Complex64;
use oscquad::boundary::methods::{Layer, bialecki_yan};
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, TAU};

const MESHES: [usize; 6] = [4, 8, 16, 32, 64, 128];

fn errors(layers: &[Layer], z: Complex64, exact: f64) -> Vec<f64> {
    layers
        .iter()
        .map(|layer| (potential(layer, z) - exact).norm())
        .collect()
}

fn extrapolated(layers: &[Layer]) -> Vec<Layer> {
    layers
        .windows(2)
        .map(|pair| Layer::extrapolate(&pair[0], &pair[1], 3.0).unwrap())
        .collect()
}

#[test]
fn the_density_has_orders_3_and_5() {
    let solve = |n| {
        let (radius, data) = (0.5_f64.exp(), |_, t: f64, _| FRAC_PI_2 * (2.0 * t).cos());
        bialecki_yan(&mut ellipse(radius, radius), data, n).unwrap()
    };
    let error = |layer: &Layer, n: usize| {
        let h = TAU / n as f64;
        let square = |t: f64| (density(layer, t) - (2.0 * t).cos()).norm_sqr();
        (0..n).map(|k| h * square(k as f64 * h)).sum::<f64>().sqrt()
    };
    assert_printed(
        [16, 32, 64, 128].map(|n| error(&solve(n), n)),
        "8.40e-3 1.04e-3 1.30e-4 1.63e-5",
    );
    assert_order(|n| error(&solve(n), n), [64, 128], 3.0);
    let improved = |n| error(&extrapolated(&[solve(n / 2), solve(n)])[0], n / 2);
    assert_order(improved, [64, 128], 5.0);
}

#[test]
fn table_2() {
    let solve = |n| bialecki_yan(&mut ellipse(2.0, 2.0), |_, _, z: Complex64| z.re, n).unwrap();
    let plain = MESHES.map(solve);
    let improved = extrapolated(&plain);
    let at = |layers: &[Layer], x: f64| errors(layers, point(x, 0.0), x);
    assert_printed(at(&plain, 0.5), ".87e-2 .24e-2 .29e-3 .37e-4 .46e-5 .57e-6");
    assert_printed(at(&improved, 0.5), ".14e-2 .56e-6 .85e-7 .30e-8 .98e-10");
    // The paper names the point 1.875, but its figures are for 1.87.
    assert_printed(at(&plain, 1.87), "1.4 .44 .10 .15e-1 .84e-3 .36e-5");
    assert_printed(at(&improved, 1.87), ".30 .57e-1 .27e-2 .12e-2 .12e-3");
}

#[test]
fn tables_3_and_4() {
    let plain = MESHES.map(|n| bialecki_yan(&mut ellipse(1.0, 4.0), harmonic, n).unwrap());
    let improved = extrapolated(&plain);
    for (r, table_3, table_4) in [
        (
            0.0,
            ".77 .46 .20e-1 .37e-2 .51e-3 .63e-4",
            ".42 .44e-1 .71e-2 .53e-4 .20e-6",
        ),
        (
            0.4,
            "1.3 .17 .93e-1 .16e-2 .99e-4 .13e-4",
            ".15e-1 .13 .12e-1 .12e-3 .22e-6",
        ),
        (
            0.8,
            "2.3 .26e-1 .24 .13e-1 .95e-3 .11e-3",
            ".35 .28 .50e-1 .30e-2 .13e-4",
        ),
        (
            0.99,
            "2.7 2.7 1.3 .42 .10 .72e-2",
            "3.5 1.0 .30 .58e-1 .65e-2",
        ),
    ] {
        let z = r * FRAC_1_SQRT_2 * point(1.0, 4.0);
        assert_printed(errors(&plain, z, z.exp().re), table_3);
        assert_printed(errors(&improved, z, z.exp().re), table_4);
    }
}

#[test]
fn the_potential_has_orders_3_and_5_at_any_scale() {
    for scale in [1.0, 1e-200, 1e200] {
        let data = |_, _, z: Complex64| (z / scale).exp();
        let solve = |n| bialecki_yan(&mut ellipse(scale, -2.0 * scale), data, n).unwrap();
        let z = point(0.1, 0.3);
        let error = |layer: &Layer| (potential(layer, scale * z) - z.exp()).norm();
        assert_order(|n| error(&solve(n)), [64, 96], 3.0);
        assert_order(
            |n| error(&extrapolated(&[solve(n), solve(2 * n)])[0]),
            [64, 96],
            5.0,
        );
    }
}
