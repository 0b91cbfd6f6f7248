use crate::{assert_order, assert_printed, density, point, potential, slit};
use oscquad::Complex64;
use oscquad::boundary::Curve;
use oscquad::boundary::methods::{Layer, dominguez};
use std::f64::consts::{FRAC_PI_2, LN_2, TAU};

const QUADRATURE: i32 = -1;
/// The zeros in (0, 1/2) of the sums of cos(2πmε) / m^k, for k = 1, 3 and 5.
const ZEROS: [f64; 3] = [1.0 / 6.0, 0.230_829_650_252_138, 0.245_118_841_739_339];

/// An example of Section 6. Its potentials come from Chebyshev product integration.
struct Example {
    position: fn(f64) -> Complex64,
    data: fn(f64) -> f64,
    k: Complex64,
    potentials: [[f64; 4]; 3],
}

const HELMHOLTZ: Example = Example {
    position: |t| point(t, t * t),
    data: |t| t * t,
    k: Complex64::new(1.0, 1.0),
    potentials: [
        [2.0, 0.0, 0.025_181_377_632_52, 0.084_345_052_586_52],
        [0.0, 2.0, 0.034_217_324_510_90, 0.148_208_484_127_50],
        [0.0, -2.0, -0.011_294_909_536_25, 0.009_112_369_181_28],
    ],
};

const LAPLACE: Example = Example {
    position: |t| Complex64::cis(FRAC_PI_2 * t),
    data: |t| t * t - 1.0,
    k: Complex64::ZERO,
    potentials: [
        [2.0, 0.0, 0.547_102_048_640_22, 0.0],
        [2.0, 0.5, 0.622_481_118_956_71, 0.0],
        [2.0, 1.0, 0.817_238_493_750_82, 0.0],
    ],
};

impl Example {
    fn solve(&self, n: usize, degree: i32, epsilon: f64) -> Layer {
        let data = |_, t, _| (self.data)(t);
        dominguez(
            &mut Curve::open(self.position),
            data,
            self.k,
            n,
            degree,
            epsilon,
        )
        .unwrap()
    }

    fn layer_error(&self, layer: &Layer) -> f64 {
        let error =
            |[x, y, re, im]: [f64; 4]| (potential(layer, point(x, y)) - point(re, im)).norm();
        self.potentials.map(error).into_iter().fold(0.0, f64::max)
    }

    fn error(&self, n: usize, degree: i32, epsilon: f64) -> f64 {
        self.layer_error(&self.solve(n, degree, epsilon))
    }

    fn extrapolated_error(&self, n: usize, degree: i32, epsilon: f64, order: f64) -> f64 {
        let [coarse, fine] = [2 * n / 3, n].map(|n| self.solve(n, degree, epsilon));
        self.layer_error(&Layer::extrapolate(&coarse, &fine, order).unwrap())
    }
}

#[test]
fn helmholtz_by_quadrature_has_orders_3_and_4() {
    let error = |n| HELMHOLTZ.error(n, QUADRATURE, ZEROS[0]);
    assert_printed([32, 243].map(error), "1.30e-5 2.46e-8");
    assert_order(error, [162, 243], 3.0);
    assert_order(
        |n| HELMHOLTZ.extrapolated_error(n, QUADRATURE, ZEROS[0], 3.0),
        [162, 243],
        4.0,
    );
    // The paper prints this ε in place of 1/6.
    assert_printed([HELMHOLTZ.error(243, QUADRATURE, 1e-6)], "2e-2");
}

#[test]
fn laplace_by_collocation_has_order_4_and_more() {
    let error = |n| LAPLACE.error(n, 0, ZEROS[1]);
    assert_printed([32, 243].map(error), "9.57e-6 2.84e-9");
    assert_order(error, [162, 243], 4.0);
    let improved = |n| LAPLACE.extrapolated_error(n, 0, ZEROS[1], 4.0);
    assert!(improved(48) / improved(72) > 1.5_f64.powi(5));
    assert!(improved(243) < 1e-11);
}

#[test]
fn both_equations_have_the_orders_of_table_1() {
    for example in [LAPLACE, HELMHOLTZ] {
        for (degree, epsilon, order) in [
            (QUADRATURE, 0.3, 1.0),
            (QUADRATURE, -ZEROS[0], 3.0),
            (0, 0.5, 3.0),
            (0, -ZEROS[1], 4.0),
            (1, 0.0, 3.0),
            (1, ZEROS[1], 5.0),
            (2, 0.5, 5.0),
            (3, 0.0, 5.0),
        ] {
            assert_order(|n| example.error(n, degree, epsilon), [96, 127], order);
        }
    }
}

#[test]
fn high_degrees_reach_the_reference_potentials() {
    for example in [LAPLACE, HELMHOLTZ] {
        assert_order(|n| example.error(n, 3, ZEROS[2]), [64, 96], 7.0);
        assert!(example.error(129, 3, ZEROS[2]) < 1e-11);
        assert!(example.error(129, 7, 0.25) < 1e-13);
    }
}

#[test]
fn the_density_on_a_slit_matches_its_closed_form() {
    // The operator multiplies 1 by log 2 / 2π, and cos 2πx by 1 / 2π.
    for (degree, epsilon, bound) in [(QUADRATURE, ZEROS[0], 1e-2), (0, 0.5, 0.3), (4, 0.5, 1e-7)] {
        let data = |_, t: f64, _| 1.0 + t;
        let layer = dominguez(&mut slit(), data, Complex64::ZERO, 75, degree, epsilon).unwrap();
        for x in [0.0, 0.2, 0.5, 0.85] {
            let error = (density(&layer, x) - TAU * (1.0 / LN_2 + (TAU * x).cos())).norm();
            assert!(error < bound, "degree {degree} at {x}: {error:e}");
        }
    }
}

#[test]
fn richardsons_estimate_is_near_the_error_of_the_helmholtz_example() {
    let solve = |n| {
        let mut parabola = Curve::open(|t: f64| point(t, t * t));
        let data = |_: usize, t: f64, _: Complex64| t * t;
        dominguez(&mut parabola, data, point(1.0, 1.0), n, -1, 1.0 / 6.0).unwrap()
    };
    // From Chebyshev product integration.
    let z = [point(2.0, 0.0), point(0.0, 2.0)];
    let exact = [
        point(0.02518137763252, 0.08434505258652),
        point(0.03421732451090, 0.14820848412750),
    ];
    let (coarse, fine) = (solve(108), solve(162));
    let estimates = oscquad::boundary::methods::Layer::estimate(&coarse, &fine, 3.0, &z).unwrap();
    for j in 0..2 {
        let error = (potential(&fine, z[j]) - exact[j]).norm();
        assert!(
            (estimates[j] / error - 1.0).abs() < 0.1,
            "{} for {error}",
            estimates[j]
        );
    }
}
