//! Helmholtz's equation.

use crate::exact::*;
use complex_bessel::{besselj, hankel1};
use oscquad::Complex64;
use oscquad::boundary::Curve;
use std::f64::consts::{FRAC_PI_4, PI, TAU};

#[test]
fn point_sources_on_both_sides_of_a_star() {
    let shape = star(5.0, 0.2);
    for k in [
        c(1e-30, 0.0),
        c(0.01, 0.0),
        c(7.0, 0.0),
        c(-7.0, 0.0),
        c(12.0, 3.0),
        c(0.0, 40.0),
    ] {
        let mut boundary = helmholtz([Curve::closed(shape)], k);
        for (side, at) in [(1.0, c(0.3, 0.2)), (-1.0, c(1.4, 0.9))] {
            let size = source(k, at)(at + 0.5)[0].norm();
            let field = |z| source(k, at)(z).map(|part| part / size);
            assert_matches(
                &solve(&mut boundary, field),
                &beside(shape, CLOSED, side, 0.2),
                field,
                1e-7,
            );
        }
    }
}

#[test]
fn scattering_by_a_disc_up_to_two_hundred_radians_across() {
    for k in [1.0, 100.0] {
        let mut boundary = helmholtz([circle(c(0.0, 0.0), 1.0)], k.into());
        let incident = |_, _, z: Complex64| -Complex64::cis(k * z.re);
        let solution = boundary.solve(incident).unwrap().converged().unwrap();
        let series = |angle: f64, radial: &dyn Fn(f64) -> Complex64| -> Complex64 {
            let terms = (0..k as i32 + 50).map(f64::from).map(|n| {
                let ratio = besselj(n, c(k, 0.0)).unwrap() / hankel1(n, c(k, 0.0)).unwrap();
                -ratio * radial(n) * (n * angle).cos() * if n == 0.0 { 1.0 } else { 2.0 }
            });
            terms.sum()
        };
        for (r, angle) in [(1.0, 0.0), (1.0 + 1e-12, 2.0), (1.01, 0.3), (7.0, -1.0)] {
            let radial = |n: f64| Complex64::cis(0.5 * PI * n) * hankel1(n, c(k * r, 0.0)).unwrap();
            let found = solution.at(&[Complex64::from_polar(r, angle)]).unwrap()[0];
            assert_close(found, series(angle, &radial), 1e-10);
        }
        let inside = c(0.3, -0.4);
        assert_close(
            solution.at(&[inside]).unwrap()[0],
            incident(0, 0.0, inside),
            1e-10,
        );
        let far = series(0.7, &|_| {
            Complex64::from_polar((2.0 / (PI * k)).sqrt(), -FRAC_PI_4)
        });
        assert_close(solution.far_field(&[0.7]).unwrap()[0], far, 1e-10);
        assert!(solution.unknowns() < 3000);
    }
}

#[test]
fn the_far_field_of_a_small_distant_scatterer() {
    let (centre, k) = (c(0.3, -0.2), c(900.0, 1.0));
    let solution = solve(
        &mut helmholtz([circle(centre, 0.002)], k),
        source(k, centre),
    );
    let phase = -Complex64::I * (FRAC_PI_4 + k * (centre * Complex64::cis(-1.0)).re);
    assert_close(
        solution.far_field(&[1.0]).unwrap()[0],
        (2.0 / (PI * k)).sqrt() * phase.exp(),
        1e-11,
    );
}

#[test]
fn an_arc_conserves_energy_and_is_reciprocal() {
    let k = 9.0;
    let mut boundary = helmholtz(
        [Curve::open(|t: f64| c(t, 0.4 * (2.0 * t + 0.5).sin()))],
        k.into(),
    );
    let mut scatter = |angle: f64| {
        let incident = |_, _, z: Complex64| -Complex64::cis(k * (z * Complex64::cis(-angle)).re);
        boundary.solve(incident).unwrap().converged().unwrap()
    };
    let (first, second) = (scatter(1.0), scatter(2.5 + PI));
    assert_eq!(first.unknowns(), second.unknowns());
    assert_close(
        first.far_field(&[2.5]).unwrap()[0],
        second.far_field(&[1.0 + PI]).unwrap()[0],
        1e-10,
    );
    // The optical theorem.
    let angles: Vec<_> = (0..100).map(|j| 1.0 + TAU * f64::from(j) / 100.0).collect();
    let far = first.far_field(&angles).unwrap();
    let power = far.iter().map(|f| f.norm_sqr()).sum::<f64>() * TAU / 100.0;
    assert_close(
        power,
        -(8.0 * PI / k).sqrt() * (far[0] * Complex64::cis(FRAC_PI_4)).re,
        1e-10,
    );

    // The density is the jump in the normal derivative.
    let (t, slope) = (0.98_f64, 0.8 * 2.46_f64.cos());
    let (z, normal) = (
        c(t, 0.4 * 2.46_f64.sin()),
        c(-slope, 1.0) / slope.hypot(1.0),
    );
    let faces = jets(&first, &[z - normal * 1e-12, z + normal * 1e-12]);
    let jump = (faces[0][1] - faces[1][1]) * normal.re + (faces[0][2] - faces[1][2]) * normal.im;
    assert_close(jump, first.density(0, &[t]).unwrap()[0], 1e-8);
}

#[test]
fn a_square_beside_a_slit() {
    let (k, at) = (c(4.0, 0.0), c(0.2, 0.3));
    let options = oscquad::Options::default().rel_tol(1e-8);
    let curves = [polygon(&SQUARE), Curve::open(|t: f64| c(1.1, t))];
    let mut boundary = oscquad::boundary::Boundary::helmholtz(curves, k, &options).unwrap();
    let points = beside(|t| c(1.0, t), (-1.0, 1.0), 1.0, 0.5);
    assert_matches(
        &solve(&mut boundary, source(k, at)),
        &points,
        source(k, at),
        1e-5,
    );
}

#[test]
fn a_resonance_is_right_or_reported() {
    // The first zero of J0.
    const RESONANCE: f64 = 2.404_825_557_695_773;
    for detuning in [0.0, 1e-12, 1e-8, 1e-6, 1e-2] {
        let k = c(RESONANCE + detuning, 0.0);
        let mut boundary = helmholtz([circle(c(0.0, 0.0), 1.0)], k);
        let cases = [(c(0.2, 0.1), c(1.5, 0.4)), (c(2.0, 1.0), c(0.1, 0.0))];
        for (at, point) in cases {
            let outcome = boundary.solve(|_, _, z| source(k, at)(z)[0]).unwrap();
            match outcome.shortfall() {
                Some(reason) => {
                    assert!(detuning < 1e-4 && reason.contains("resonance"), "{reason}")
                }
                None => assert!(detuning > 1e-7),
            }
            assert_matches(&outcome.best(), &[point], source(k, at), f64::INFINITY);
        }
    }
}
