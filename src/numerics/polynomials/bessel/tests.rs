use super::*;
use crate::common::bessel::Bessel;
use crate::numerics::polynomials::legendre::{TABLES, series_through};

fn series_of(f: impl Fn(f64) -> f64, ends: Ends) -> Parts {
    Parts::real(series_through(pulp::Scalar::new(), &ends.nodes().map(f)))
}

/// The integral of x^(ν + 1) J_ν(ωx) is x^(ν + 1) J_(ν + 1)(ωx) / ω, and so for j with one more power.
#[test]
fn powers_have_their_closed_forms_at_any_frequency() {
    let kinds = [0, 1, 4, 9].map(|n| (Bessel::J(n.into()), Bessel::J(f64::from(n + 1)), n + 1));
    let spherical = [0, 3].map(|l| (Bessel::Spherical(l), Bessel::Spherical(l + 1), l + 2));
    for (kind, next, power) in kinds.into_iter().chain(spherical) {
        let (bessel, next) = (BesselFunction::new(kind), BesselFunction::new(next));
        for (low, high) in [(0.0, 1.3), (1e-9, 2.0), (0.7, 1.1), (1.0, 1.0001)] {
            let (ends, power) = (Ends::new(low, high), power as i32);
            let series = series_of(|x| x.powi(power), ends);
            for omega in (-10..60).map(|step| 1.8_f64.powi(step)) {
                let primitive = |x: f64| x.powi(power) * next.at(omega, x) / omega;
                let error = (integral(&bessel, omega, &series, ends, 0.0).value.re
                    - (primitive(high) - primitive(low)))
                .abs();
                let size = high.powi(power) * next.bound(omega * low, omega * high) / omega;
                assert!(error < 1e-13 * size, "{kind:?}, {low}, {omega}: {error:e}");
            }
        }
    }
}

/// A polynomial with no small terms, against Gauss's rule on short panels.
#[test]
fn the_highest_degree_is_exact_through_the_turning_point() {
    let series = Parts::real(std::array::from_fn(|k| (k as f64).cos()));
    for nu in [-0.9, 0.0, 2.5, 40.3, 1000.0] {
        let bessel = BesselFunction::new(Bessel::J(nu));
        for (low, high) in [(0.5_f64, 30.0), (10.0, 400.0), (900.0, 2500.0)] {
            let (ends, mut expected, mut x) = (Ends::new(low, high), 0.0, low);
            while x < high {
                let part = Ends::new(x, (x + x.min(16.0).min(400.0 * x / nu.abs())).min(high));
                let (values, t) = (Stretch::of(&series, ends, part).values.re, part.nodes());
                let term = |j: usize| TABLES.weights[j] * values[j] * bessel.at(1.0, t[j]);
                expected += 0.5 * part.width() * (0..NODES).map(term).sum::<f64>();
                x = part.high();
            }
            let found = integral(&bessel, 1.0, &series, ends, 0.0);
            let error = (found.value.re - expected).abs();
            assert!(
                error <= 30.0 * found.rounding + 1e-300,
                "{nu}, {low}: {error:e} {found:?}"
            );
        }
    }
}

/// The integral of any J over the half line is 1.
#[test]
fn a_constant_is_integrated_from_zero_to_infinity() {
    let one = series_of(|_| 1.0, Ends::new(0.0, 1.0));
    for nu in [-0.99, -0.5, 0.0, 0.3, 7.0, 123.4, 1000.0] {
        let bessel = BesselFunction::new(Bessel::J(nu));
        for omega in [1e4, 1e15] {
            let body = integral(&bessel, omega, &one, Ends::new(0.0, 1.0), 0.0);
            let tail = integral_beyond(&bessel, omega, &one, Ends::new(1.0, 3.0)).unwrap();
            let error = ((body.value + tail.value).re * omega - 1.0).abs();
            assert!(error < 1e-13 + 1e-15 * nu, "{nu}, {omega}: {error:e}");
        }
    }
}
