//! Laplace's equation on smooth closed curves.

use crate::exact::*;
use oscquad::boundary::{Boundary, Curve};
use oscquad::{Complex64, Options};
use std::f64::consts::TAU;

#[test]
fn unit_circle_although_its_capacity_is_one() {
    let mut boundary = laplace([circle(c(0.0, 0.0), 1.0)]);
    let solution = boundary
        .solve(|_, t: f64, _| 2.0 + (3.0 * t).cos())
        .unwrap()
        .converged()
        .unwrap();
    let real = |value: Complex64, slope: Complex64| {
        [2.0 + value.re, slope.re, -slope.im].map(Complex64::from)
    };
    let inside = beside(Complex64::cis, CLOSED, -1.0, 0.9);
    assert_matches(&solution, &inside, |z| real(z.powi(3), 3.0 * z * z), 1e-8);
    let outside = beside(Complex64::cis, CLOSED, 1.0, 5.0);
    assert_matches(
        &solution,
        &outside,
        |z| real(z.powi(-3), -3.0 * z.powi(-4)),
        1e-8,
    );
    assert_close(solution.at_infinity(), 2.0, 1e-12);
    assert_close(solution.at(&[c(1e308, -1e308)]).unwrap()[0], 2.0, 1e-10);
    let t = [0.0, 0.3, TAU / 8.0, 5.0, TAU];
    for (density, t) in solution.density(0, &t).unwrap().into_iter().zip(t) {
        assert_close(density, 6.0 * (3.0 * t).cos(), 1e-8);
    }
    assert_close(capacity(boundary), 1.0, 1e-12);
}

#[test]
fn both_sides_of_a_star_in_either_orientation() {
    for (petals, turn) in [(5.0, 1.0), (12.0, -1.0), (20.0, 1.0)] {
        let shape = move |t: f64| star(petals, 0.3)(turn * t);
        let mut boundary = laplace([Curve::closed(shape)]);
        for (side, field) in [(-turn, pole(c(1.2, 1.0))), (turn, pole(c(0.2, -0.1)))] {
            let mut points = beside(shape, CLOSED, side, 0.2 / petals);
            points.push(if side == turn {
                c(30.0, 2.0)
            } else {
                c(0.1, 0.2)
            });
            assert_matches(&solve(&mut boundary, field), &points, field, 1e-7);
        }
    }
}

#[test]
fn values_and_gradients_at_the_solvers_own_points() {
    let (field, mut points) = (pole(c(1.2, 1.0)), Vec::new());
    let mut boundary = laplace([Curve::closed(star(5.0, 0.3))]);
    let record = |_, _, z| {
        points.push(z);
        field(z)[0]
    };
    let solution = boundary.solve(record).unwrap().converged().unwrap();
    assert!(errors(&solution, &points, field)[0] <= solution.error());
    let inside: Vec<_> = points.iter().map(|z| z * (1.0 - 1e-12)).collect();
    assert_matches(&solution, &inside, field, 1e-7);
}

#[test]
fn a_ring_and_its_capacitance() {
    let mut boundary = laplace([circle(c(0.0, 0.0), 2.0), circle(c(0.0, 0.0), 0.5)]);
    let solution = boundary
        .solve(|curve, _, _| curve as f64)
        .unwrap()
        .converged()
        .unwrap();
    let ratio = 4.0_f64.ln();
    let field = |z: Complex64| {
        let slope = -z / (ratio * z.norm_sqr());
        [(2.0 / z.norm()).ln() / ratio, slope.re, slope.im].map(Complex64::from)
    };
    let points = beside(|t| Complex64::from_polar(0.5, t), CLOSED, 1.0, 1.49);
    assert_matches(&solution, &points, field, 1e-9);
    assert_close(solution.charge(1).unwrap(), TAU / ratio, 1e-10);
    assert_close(solution.charge(0).unwrap(), -TAU / ratio, 1e-10);
}

#[test]
fn circles_that_nearly_touch() {
    for gap in [1e-2, 1e-4, 1e-6] {
        let centre = 1.0 + 0.5 * gap;
        let turn = Complex64::cis(0.3);
        let mut boundary = laplace([circle(turn * centre, 1.0), circle(-turn * centre, 1.0)]);
        let solution = boundary
            .solve(|curve, _, _| 1.0 - 2.0 * curve as f64)
            .unwrap()
            .best();
        // Bipolar coordinates, with foci at ±focus.
        let focus = (0.5 * gap * (centre + 1.0)).sqrt();
        let level = focus.asinh();
        let field = |z: Complex64| {
            let (a, b) = (z + turn * focus, z - turn * focus);
            let slope = (a.inv() - b.inv()) / level;
            [(a / b).norm().ln() / level, slope.re, -slope.im].map(Complex64::from)
        };
        let points = [
            c(0.2 * gap, 0.0),
            c(0.3 * gap, focus),
            c(0.001, 0.3),
            c(3.0, 1.0),
        ];
        assert_matches(&solution, &points.map(|z| z * turn), field, 1e-6);
        assert!(solution.error() < 1e-10_f64.max(1e-14 / gap) && solution.unknowns() < 2500);
        assert_close(solution.charge(0).unwrap() * level, TAU, 1e-8);
    }
}

#[test]
fn any_scale_and_offset() {
    for (size, offset) in [(1e-200, 0.0), (1e-9, 3e-9), (1e150, -7e151), (1.0, 1000.0)] {
        let place = move |z: Complex64| z * size + c(offset, -offset);
        let ellipse = |t: f64| place(c(3.0 * t.cos(), t.sin()));
        let mut boundary = laplace([Curve::closed(ellipse)]);
        let data = |_, t: f64, _| 1e-100 * t.cos();
        let solution = boundary.solve(data).unwrap().converged().unwrap();
        let [u, ux, uy] = jets(&solution, &[place(c(1.5, 0.5))])[0].map(|z| z * 1e100);
        assert_close(u, 0.5, 1e-10);
        assert_close(ux * size + uy * size, 1.0 / 3.0, 1e-9);
        assert_close(capacity(boundary) / size, 2.0, 1e-10);
    }
}

#[test]
fn every_tolerance_is_met_and_costs_no_more_than_a_tighter_one() {
    let (shape, field, mut unknowns) = (star(7.0, 0.25), pole(c(0.1, 0.3)), 0);
    for digits in 1..=12 {
        let options = Options::default().rel_tol(0.1_f64.powi(digits));
        let solution = solve(
            &mut Boundary::laplace([Curve::closed(shape)], &options).unwrap(),
            field,
        );
        assert_matches(
            &solution,
            &beside(shape, CLOSED, 1.0, 0.05),
            field,
            0.1_f64.powi(digits - 3),
        );
        assert!(solution.unknowns() >= unknowns);
        unknowns = solution.unknowns();
    }
}

#[test]
fn jumps_in_curvature_need_no_declaring() {
    let stadium = |t: f64| {
        let (s, half) = ((t + 0.4) % TAU / TAU * (TAU + 4.0), TAU / 2.0 + 2.0);
        let (sign, s) = if s < half { (1.0, s) } else { (-1.0, s - half) };
        sign * if s < 2.0 {
            c(s - 1.0, -1.0)
        } else {
            1.0 - Complex64::I * Complex64::cis(s - 2.0)
        }
    };
    let field = pole(c(0.3, 0.1));
    let solution = solve(&mut laplace([Curve::closed(stadium)]), field);
    assert_matches(&solution, &beside(stadium, CLOSED, 1.0, 1.0), field, 1e-7);
    assert!(solution.unknowns() < 2000);
}

#[test]
fn a_parameter_that_stops_for_an_instant() {
    let shape = |t: f64| Complex64::cis(t - (t - 1.0).sin());
    assert_close(capacity(laplace([Curve::closed(shape)])), 1.0, 1e-10);
}

#[test]
fn a_solve_does_not_depend_on_earlier_ones() {
    let make = || laplace([Curve::closed(star(5.0, 0.3))]);
    let (mut used, points) = (make(), [c(0.1, 0.2), c(1.3, 0.0)]);
    solve(&mut used, pole(c(1.32, 0.0)));
    let field = pole(c(2.0, 1.0));
    assert_eq!(
        solve(&mut used, field).at(&points),
        solve(&mut make(), field).at(&points)
    );
}
