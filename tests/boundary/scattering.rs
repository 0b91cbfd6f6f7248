//! Helmholtz's equation among walls and materials.

use crate::drawn::*;
use crate::exact::*;
use complex_bessel::{besselj, hankel1};
use oscquad::boundary::Condition::{Dirichlet, Interface, Neumann, Robin};
use oscquad::boundary::{Curve, Edge, Load, Region};
use oscquad::{Complex64, Error};
use std::f64::consts::{FRAC_PI_4, PI, TAU};

/// The first zero of J0, and that of the derivative of J1.
const RESONANCES: [f64; 2] = [2.404_825_557_695_773, 1.841_183_781_340_659_3];

/// J_n and its derivative, or H_n and its.
fn wave(n: f64, z: Complex64, outgoing: bool) -> [Complex64; 2] {
    let f = |n: f64| {
        if outgoing {
            hankel1(n, z)
        } else {
            besselj(n, z)
        }
        .unwrap()
    };
    [f(n), f(n) * n / z - f(n + 1.0)]
}

/// The unit disc under exp(i k x), where on its rim each order has a u + b du/dr = 0.
fn assert_mie(solution: &oscquad::boundary::Solution, k: f64, rim: impl Fn(f64) -> [Complex64; 2]) {
    let series = |angle: f64, radial: &dyn Fn(f64) -> Complex64| -> Complex64 {
        let term = |n: f64| {
            let ([a, b], j, h) = (rim(n), wave(n, k.into(), false), wave(n, k.into(), true));
            -(a * j[0] + b * k * j[1]).fdiv(a * h[0] + b * k * h[1])
                * radial(n)
                * (n * angle).cos()
                * if n == 0.0 { 1.0 } else { 2.0 }
        };
        (0..k as i32 + 30).map(f64::from).map(term).sum()
    };
    let total = |z: Complex64| {
        let radial =
            |n: f64| Complex64::cis(0.5 * PI * n) * wave(n, (k * z.norm()).into(), true)[0];
        Complex64::cis(k * z.re) + series(z.arg(), &radial)
    };
    assert_field(
        solution,
        &[c(1.0 + 1e-12, 0.0), c(-0.8, 0.7), c(3.0, -5.0)],
        total,
    );
    let far = series(0.7, &|_| {
        Complex64::from_polar((2.0 / (PI * k)).sqrt(), -FRAC_PI_4)
    });
    assert_close(solution.far_field(&[0.7]).unwrap()[0], far, 1e-10);
}

#[test]
fn discs_at_the_resonances_of_an_inside_that_was_not_named() {
    let (one, zero) = (Complex64::ONE, Complex64::ZERO);
    for k in [RESONANCES[0], RESONANCES[1], 0.01, 30.0] {
        let alpha = c(0.3, -k);
        for (condition, rim) in [
            (Dirichlet, [one, zero]),
            (Neumann, [zero, one]),
            (Robin(alpha), [alpha, -one]),
        ] {
            let mut disc = draw([ring(1.0, condition)], &[Region::unbounded().wavenumber(k)]);
            assert_mie(
                &driven(&mut disc, Load::default().incident(1.0, 0.0)),
                k,
                |_| rim,
            );
        }
    }
}

#[test]
fn dielectric_discs() {
    for (k, inner, epsilon) in [
        (RESONANCES[0], c(4.0, 0.0), c(1.0, 0.0)),
        (8.0, c(12.0, 3.0), c(0.3, -0.1)),
    ] {
        let regions = [
            Region::unbounded().wavenumber(k),
            at(0.0, 0.0).wavenumber(inner).epsilon(epsilon),
        ];
        let solution = driven(
            &mut draw([ring(1.0, Interface)], &regions),
            Load::default().incident(1.0, 0.0),
        );
        assert_mie(&solution, k, |n| {
            let [j, slope] = wave(n, inner, false);
            [epsilon * inner * slope, -j]
        });
    }
}

#[test]
fn the_sound_hard_kite() {
    let kite = Curve::closed(|t: f64| c(t.cos() + 0.65 * (2.0 * t).cos() - 0.65, 1.5 * t.sin()));
    let mut boundary = draw(
        [Edge::curve(kite, Neumann)],
        &[Region::unbounded().wavenumber(1.0)],
    );
    let solution = driven(&mut boundary, Load::default().incident(1.0, 0.0));
    assert_close(
        solution.far_field(&[0.0]).unwrap()[0],
        c(-0.509_187_204_401, 1.102_342_295_465),
        1e-11,
    );
}

#[test]
fn a_bent_hard_screen_conserves_energy_and_is_reciprocal() {
    let k = 6.0;
    let mut screen = draw(
        [line(&[(-1.0, 0.0), (0.3, 0.2), (0.5, 1.0)], Neumann)],
        &[Region::unbounded().wavenumber(k)],
    );
    let [first, second] =
        [1.0, 2.5 + PI].map(|angle| driven(&mut screen, Load::default().incident(1.0, angle)));
    assert_close(
        first.far_field(&[2.5]).unwrap()[0],
        second.far_field(&[1.0 + PI]).unwrap()[0],
        1e-10,
    );
    let angles: Vec<_> = (0..100).map(|j| 1.0 + TAU * f64::from(j) / 100.0).collect();
    let far = first.far_field(&angles).unwrap();
    let power = far.iter().map(|f| f.norm_sqr()).sum::<f64>() * TAU / 100.0;
    assert!(power > 1.0);
    assert_close(
        power,
        -(8.0 * PI / k).sqrt() * (far[0] * Complex64::cis(FRAC_PI_4)).re,
        1e-9,
    );
}

#[test]
fn a_source_shines_through_an_interface_that_changes_nothing() {
    let (k, place) = (c(5.0, 0.0), c(0.2, 0.1));
    let regions =
        [Region::unbounded(), at(0.0, 0.0)].map(|region| region.wavenumber(k).epsilon(2.0));
    let mut boundary = draw([rectangle((-1.0, -1.0), (1.0, 1.0), Interface)], &regions);
    let solution = driven(&mut boundary, Load::default().source(place, c(0.0, -8.0)));
    assert_matches(
        &solution,
        &[c(0.9, 0.9), c(1.0, 0.3), c(1.0 + 1e-10, 0.0), c(4.0, 1.0)],
        source(k, place),
        1e-7,
    );
    let phase = -Complex64::I * (FRAC_PI_4 + k * (place * Complex64::cis(-1.0)).re);
    assert_close(
        solution.far_field(&[1.0]).unwrap()[0],
        (2.0 / (PI * k)).sqrt() * phase.exp(),
        1e-10,
    );
}

#[test]
fn a_resonance_of_a_named_region_is_never_a_success() {
    for detuning in [0.0, 1e-13, 1e-9, 1e-7] {
        for (condition, k) in [(Dirichlet, RESONANCES[0]), (Neumann, RESONANCES[1])] {
            let mut cavity = draw(
                [ring(1.0, condition)],
                &[at(0.0, 0.0).wavenumber(k + detuning)],
            );
            match cavity.solve_load(Load::default().source(c(0.3, 0.2), 1.0)) {
                Ok(outcome) => assert!(
                    outcome
                        .shortfall()
                        .is_some_and(|reason| reason.contains("resonance")),
                    "{detuning}"
                ),
                Err(error) => assert!(matches!(error, Error::Singular(_)) && detuning < 1e-10),
            }
        }
    }
}
