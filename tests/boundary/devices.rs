//! Laplace's equation among walls and materials, against closed forms and published values.

use crate::drawn::*;
use crate::exact::*;
use oscquad::Complex64;
use oscquad::boundary::Condition::{Dirichlet, Floating, Interface, Neumann, Robin};
use oscquad::boundary::{Curve, Edge, Load, Region, Side};
use std::f64::consts::{LN_2, PI, TAU};

#[test]
fn motzs_problem() {
    const LEADING: f64 = 401.162_453_745_234;
    let edges = [
        line(&[(-1.0, 0.0), (0.0, 0.0)], Dirichlet),
        line(&[(0.0, 0.0), (1.0, 0.0)], Neumann),
        line(&[(1.0, 0.0), (1.0, 1.0)], Dirichlet),
        line(&[(1.0, 1.0), (-1.0, 1.0), (-1.0, 0.0)], Neumann),
    ];
    let solution = driven(
        &mut draw(edges, &[at(0.0, 0.5)]),
        volts(&[0.0, 0.0, 500.0, 0.0]),
    );
    // Two radii remove the term in r^(3/2), and at this angle that in r^(5/2) is 0.
    let (r, angle) = (1e-3, PI / 5.0);
    let u = solution
        .at(&[r, 0.25 * r].map(|r| Complex64::from_polar(r, angle)))
        .unwrap();
    assert_close(
        (8.0 * u[1] - u[0]) / (3.0 * r.sqrt() * (0.5 * angle).cos()),
        LEADING,
        1e-7,
    );
    // Far closer to the singular point than any parameter can say, in the field and on the edge.
    let deep = [c(1e-17, 0.0), c(0.0, 1e-15), c(-1e-15, 1e-18)];
    assert_field(&solution, &deep, |z| LEADING * z.sqrt().re);
    assert_close(
        -2.0 * solution.end_coefficients(0).unwrap()[1],
        LEADING,
        1e-4,
    );
}

#[test]
fn a_bend_in_a_resistor() {
    let edges = [
        line(&[(9.0, 0.0), (9.0, 1.0)], Dirichlet),
        line(&[(0.0, 9.0), (1.0, 9.0)], Dirichlet),
        line(&[(9.0, 0.0), (0.0, 0.0), (0.0, 9.0)], Neumann),
        line(&[(9.0, 1.0), (1.0, 1.0), (1.0, 9.0)], Neumann),
    ];
    let found = draw(edges, &[at(0.5, 0.5)])
        .capacitance(&[0, 1])
        .unwrap()
        .converged()
        .unwrap();
    let conductance = 1.0 / (17.0 - 2.0 * LN_2 / PI);
    for (entry, sign) in found.matrix.into_iter().zip([1.0, -1.0, -1.0, 1.0]) {
        assert_close(entry, sign * conductance, found.error);
    }
    assert!(found.error < 1e-10 * conductance);
}

#[test]
fn a_long_box_with_jumps_at_its_corners() {
    let centre = c(0.0, 0.0);
    let mut boundary = draw(
        [rectangle((-5.0, -0.5), (5.0, 0.5), Dirichlet)],
        &[Region::at(centre)],
    );
    let solution = driven(
        &mut boundary,
        Load::default().data(|_, _, _, normal: Complex64| normal.re.abs().round()),
    );
    assert_close(
        solution.at(&[centre]).unwrap()[0],
        3.837_587_979_2e-7,
        1e-13,
    );
    // Beside one end it is the field of a half-infinite strip.
    let strip =
        |z: Complex64| 2.0 / PI * (PI * (0.5 - z.im)).sin().atan2((PI * (5.0 - z.re)).sinh());
    let near = [1e-1, 1e-3, 1e-6].map(|r| c(5.0, 0.5) - Complex64::from_polar(r, 0.4));
    assert_field(&solution, &near, strip);
    assert!(solution.at(&[c(0.0, 0.6)]).unwrap()[0].is_nan());
}

#[test]
fn a_thin_microstrip() {
    let half = 1e4;
    let edges = [
        line(&[(-0.5, 1.0), (0.5, 1.0)], Dirichlet),
        line(&[(-half, 0.0), (half, 0.0)], Dirichlet),
        rectangle((-half, 0.0), (half, 1.0), Interface),
    ];
    let regions = [Region::unbounded(), at(0.0, 0.5).epsilon(9.6)];
    let found = draw(edges, &regions).capacitance(&[0]).unwrap().best();
    assert_close(found.matrix[0], 19.215_850_7, 1e-7);
    assert!(found.error < 1e-8, "{}", found.error);
}

#[test]
fn a_dielectric_ellipse_in_a_uniform_field() {
    let (a, b, angle) = (2.0, 0.5, 0.7_f64);
    for epsilon in [c(4.0, 0.0), c(1e-6, 0.0), c(1e8, 0.0), c(-3.0, 2.0)] {
        let shape = move |t: f64| c(a * t.cos(), b * t.sin());
        let regions = [at(0.0, 0.0).epsilon(epsilon), Region::unbounded()];
        let mut boundary = draw([Edge::curve(Curve::closed(shape), Interface)], &regions);
        let solution = driven(&mut boundary, Load::default().incident(1.0, angle));
        let slopes = [
            (a + b) / (a + epsilon * b) * angle.cos(),
            (a + b) / (b + epsilon * a) * angle.sin(),
        ];
        let inside = |z: Complex64| [slopes[0] * z.re + slopes[1] * z.im, slopes[0], slopes[1]];
        assert_matches(&solution, &beside(shape, CLOSED, -1.0, 0.1), inside, 1e-7);
        assert_field(&solution, &[0.0, 1.0, 4.0].map(shape), |z| inside(z)[0]);
        let (outer, inner) = (
            solution.trace(0, Side::Right, &[0.0]).unwrap(),
            solution.trace(0, Side::Left, &[0.0]).unwrap(),
        );
        assert_close(inner.dudn[0], slopes[0], 1e-9);
        assert_close(outer.dudn[0], -epsilon * slopes[0], 1e-8);
        assert_close(solution.at_infinity(), 0.0, 1e-10);
    }
}

#[test]
fn layered_and_sectored_coax() {
    let walls = || vec![ring(1.0, Dirichlet), ring(3.0, Dirichlet)];
    let mut layered = walls();
    layered.push(ring(2.0, Interface));
    let regions = [at(1.5, 0.0).epsilon(c(2.5, 0.1)), at(2.5, 0.0).epsilon(7.0)];
    let found = draw(layered, &regions)
        .capacitance(&[0])
        .unwrap()
        .converged()
        .unwrap();
    assert_close(
        found.matrix[0],
        TAU / (LN_2 / c(2.5, 0.1) + 1.5_f64.ln() / 7.0),
        found.error,
    );

    // Two rays from the axis, which cross the inner wall and overshoot the outer.
    let mut sectored = walls();
    sectored.push(Edge::polyline(
        [c(4.0, 0.0), c(0.0, 0.0), Complex64::from_polar(3.0, 1.0)],
        Interface,
    ));
    let mut boundary = draw(sectored, &[at(2.0, 0.5).epsilon(5.0), at(-2.0, 0.0)]);
    let solution = driven(&mut boundary, volts(&[1.0, 0.0, 0.0]));
    assert_close(
        solution.charge(0).unwrap(),
        (TAU + 4.0) / 3.0_f64.ln(),
        1e-9,
    );
    let z = [
        c(2.0, 0.0),
        c(1.0, 0.0),
        c(1.0 + 1e-9, 1e-9),
        c(-1.0, 2.0),
        Complex64::from_polar(2.9, 1.0),
    ];
    assert_field(&solution, &z, |z| 1.0 - z.norm().ln() / 3.0_f64.ln());
}

#[test]
fn floating_conductors() {
    // A charged shell between two earthed ones.
    let edges = [
        ring(1.0, Dirichlet),
        ring(2.0, Floating),
        ring(8.0, Dirichlet),
    ];
    let solution = driven(
        &mut draw(edges, &[at(1.5, 0.0).epsilon(3.0), at(3.0, 0.0)]),
        volts(&[0.0, 5.0, 0.0]),
    );
    assert_field(&solution, &[c(0.0, 2.0)], |_| 5.0 * LN_2 / (3.5 * TAU));
    assert_close(solution.charge(1).unwrap(), 5.0, 1e-12);

    // On a wire of unit radius that field is 0, which must not make the tolerance 0.
    let solution = driven(
        &mut draw([ring(1.0, Floating)], &[Region::unbounded()]),
        volts(&[TAU]),
    );
    assert_field(&solution, &[c(0.0, 3.0)], |z| -z.norm().ln());

    // A charged strip along a uniform field, whose field grows as a logarithm.
    let mut strip = draw(
        [line(&[(-3.0, 0.0), (3.0, 0.0)], Floating)],
        &[Region::unbounded()],
    );
    let solution = driven(&mut strip, volts(&[2.0]).incident(1.0, 0.0));
    let root = |z: Complex64| (z - 3.0).sqrt() * (z + 3.0).sqrt();
    let z = [c(1.0, 0.0), c(3.1, 0.0), c(-2.0, 1e-9), c(40.0, 9.0)];
    assert_field(&solution, &z, |z| {
        root(z).re - (0.5 * (z + root(z))).norm().ln() / PI
    });
    assert_close(solution.at_infinity(), 0.0, 1e-10);
}

#[test]
fn flow_past_a_plate() {
    let mut plate = draw(
        [line(&[(-1.0, 0.0), (1.0, 0.0)], Neumann)],
        &[Region::unbounded()],
    );
    let solution = driven(&mut plate, Load::default().incident(1.0, 0.5 * PI));
    let field = |z: Complex64| {
        let root = (z - 1.0).sqrt() * (z + 1.0).sqrt();
        [root.im, (z / root).im, (z / root).re].map(Complex64::from)
    };
    for side in [1.0, -1.0] {
        assert_matches(
            &solution,
            &beside(Complex64::from, (-1.0, 1.0), side, 0.5),
            field,
            1e-6,
        );
    }
    let t = [-1.0, -0.6, 0.0, 1.0 - 1e-9_f64];
    for (u, t) in solution
        .trace(0, Side::Right, &t)
        .unwrap()
        .u
        .into_iter()
        .zip(t)
    {
        assert_close(u, -((1.0 - t) * (1.0 + t)).sqrt(), solution.error());
    }
}

#[test]
fn the_two_faces_of_a_strip() {
    let mut strip = laplace([Curve::open(|t: f64| t)]);
    // Across the field, each face takes the whole flux.
    let solution = driven(&mut strip, Load::default().incident(1.0, 0.5 * PI));
    for (side, flux) in [(Side::Left, -1.0), (Side::Right, 1.0)] {
        for dudn in solution.trace(0, side, &[-0.999, 0.0, 0.3]).unwrap().dudn {
            assert_close(dudn, flux, 1e-9);
        }
    }
    // With its faces at 1 and -1, the field is the angle that it subtends.
    let solution = driven(
        &mut strip,
        Load::default().data(|_, _, _, normal: Complex64| -normal.im),
    );
    assert_field(
        &solution,
        &[c(0.2, 1e-9), c(1.001, -0.001), c(3.0, 2.0)],
        |z| ((z - 1.0) / (z + 1.0)).arg() / PI,
    );
}

#[test]
fn robin_from_slack_to_stiff() {
    for alpha in [c(1e-3, 0.0), c(2.0, 1.0), c(1e3, 0.0), c(1e12, 0.0)] {
        let mut disc = draw([ring(2.0, Robin(alpha))], &[at(0.0, 0.0)]);
        let data = |_, t: f64, _, _| alpha + (alpha + 1.5) * (3.0 * t).cos();
        let solution = disc.solve_load(Load::default().data(data)).unwrap().best();
        assert_field(&solution, &[c(0.3, 1.0), c(2.0, 0.0)], |z| {
            1.0 + (0.5 * z).powi(3).re
        });
        assert!(solution.error() < 1e-9, "{alpha}: {}", solution.error());
    }
}

#[test]
fn sources_in_an_insulated_disc_and_beside_a_rod() {
    let (a, b) = (c(0.3, 0.4), c(-0.99, 0.0));
    let mut disc = draw([ring(1.0, Neumann)], &[at(0.0, 0.0).epsilon(2.0)]);
    let solution = driven(&mut disc, Load::default().source(a, 1.0).source(b, -1.0));
    let green =
        |z: Complex64, w: Complex64| -((z - w) * (1.0 - z * w.conj())).norm().ln() / (2.0 * TAU);
    assert_field(&solution, &[c(0.0, 0.0), c(-1.0, 0.0), c(0.5, -0.8)], |z| {
        green(z, a) - green(z, b)
    });
    assert!(solution.at(&[a]).unwrap()[0].is_nan());

    let mut rod = draw(
        [ring(3.0, Interface)],
        &[Region::unbounded(), at(0.0, 0.0).epsilon(3.0)],
    );
    let solution = driven(&mut rod, Load::default().source(4.5, TAU));
    let images = |z: Complex64| -(z - 4.5).norm().ln() + 0.5 * ((z - 2.0) / z).norm().ln();
    assert_field(&solution, &[c(3.0, 0.0), c(-5.0, 2.0), c(1e3, 0.0)], images);
}

#[test]
fn a_chequerboard_has_the_geometric_mean_of_its_conductivities() {
    let edges = [
        line(&[(-1.0, -1.0), (-1.0, 1.0)], Dirichlet),
        line(&[(1.0, -1.0), (1.0, 1.0)], Dirichlet),
        line(&[(-1.0, -1.0), (1.0, -1.0)], Neumann),
        line(&[(-1.0, 1.0), (1.0, 1.0)], Neumann),
        line(&[(-1.0, 0.0), (1.0, 0.0)], Interface),
        line(&[(0.0, -1.0), (0.0, 1.0)], Interface),
    ];
    let regions = [
        at(0.5, 0.5).epsilon(9.0),
        at(-0.5, -0.5).epsilon(9.0),
        at(0.5, -0.5),
        at(-0.5, 0.5),
    ];
    let solution = driven(
        &mut draw(edges, &regions),
        volts(&[0.0, 1.0, 0.0, 0.0, 0.0, 0.0]),
    );
    assert_close(solution.charge(1).unwrap(), 3.0, 1e-9);
    assert_field(&solution, &[c(0.0, 0.0)], |_| 0.5);
}

#[test]
fn a_capacitance_owns_to_the_rounding_that_a_huge_contrast_magnifies() {
    for contrast in [1e3, 1e7, 1e11, 1e13] {
        let edges = vec![
            ring(1.0, Dirichlet),
            ring(3.0, Dirichlet),
            ring(2.0, Interface),
        ];
        let mut boundary = draw(edges, &[at(1.5, 0.0).epsilon(contrast), at(2.5, 0.0)]);
        let outcome = boundary.capacitance(&[0]).unwrap();
        assert_eq!(outcome.shortfall().is_none(), contrast < 1e5);
        let found = outcome.best();
        assert_close(
            found.matrix[0],
            TAU / (LN_2 / contrast + 1.5_f64.ln()),
            found.error,
        );
    }
}
