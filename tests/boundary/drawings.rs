//! Edges that meet, cross and overlap; splines; options; and drawings and loads that are at fault.

use crate::drawn::*;
use crate::exact::*;
use oscquad::boundary::Condition::{Dirichlet, Floating, Interface, Neumann, Robin};
use oscquad::boundary::{Boundary, Curve, Edge, Load, Region, Side};
use oscquad::{Complex64, Error, Options, Result};
use std::f64::consts::{PI, TAU};

fn loosely<'a>(edges: impl Into<Vec<Edge<'a>>>, regions: &[Region]) -> Boundary {
    Boundary::from_edges(edges, regions, &Options::default().rel_tol(1e-6)).unwrap()
}

#[track_caller]
fn assert_says<T>(result: Result<T>, kind: fn(String) -> Error, words: &str) {
    let error = result.err().expect("a refusal");
    assert!(
        error == kind(error.to_string()) && error.to_string().contains(words),
        "{error:?}"
    );
}

#[test]
fn crossing_circles_make_a_lens() {
    // Orthogonal circles: the outside of both is a right-angled wedge under a Möbius map.
    let edges = || [-1.0, 1.0].map(|x| Edge::curve(circle(c(x, 0.0), 2.0_f64.sqrt()), Dirichlet));
    let found = loosely(edges(), &[Region::unbounded()])
        .capacity()
        .unwrap()
        .converged()
        .unwrap();
    assert_close(found, 2.0, 1e-6);
    let solution = driven(&mut loosely(edges(), &[at(0.0, 0.0)]), volts(&[1.0, 0.0]));
    assert_field(&solution, &[c(0.0, 0.3), c(0.2, -0.5)], |z| {
        0.5 + 2.0 / PI * ((1.0 + z * Complex64::I) / (1.0 - z * Complex64::I)).arg()
    });
    assert!(
        solution
            .at(&[c(1.0, 0.0), c(0.0, 1.1)])
            .unwrap()
            .iter()
            .all(|u| u.is_nan())
    );
    assert!(solution.trace(0, Side::Left, &[PI]).unwrap().u[0].is_nan());
    assert_says(solution.charge(0), Error::Divergent, "edges[0]");
}

#[test]
fn circles_that_touch() {
    let turn = Complex64::cis(0.3);
    let edges = [-turn, turn].map(|centre| Edge::curve(circle(centre, 1.0), Dirichlet));
    assert_close(
        loosely(edges, &[Region::unbounded()])
            .capacity()
            .unwrap()
            .converged()
            .unwrap(),
        0.5 * PI,
        1e-6,
    );
}

#[test]
fn walls_drawn_over_outlines_and_points_that_miss_by_rounding() {
    for (turn, shift) in [
        (Complex64::ONE, c(0.0, 0.0)),
        (Complex64::cis(0.7) * 3e-5, c(1e-3, -2e-3)),
    ] {
        let place = |x: f64, y: f64| c(x, y) * turn + shift;
        let edge = |corners: &[(f64, f64)], condition| {
            Edge::polyline(
                corners
                    .iter()
                    .map(|&(x, y)| place(x, y))
                    .collect::<Vec<_>>(),
                condition,
            )
        };
        let edges = [
            edge(
                &[
                    (0.0, 0.0),
                    (1.0, 0.0),
                    (1.0, 0.3),
                    (0.0, 0.1 + 0.2),
                    (0.0, 0.0),
                ],
                Interface,
            ),
            edge(
                &[
                    (0.0, 0.3),
                    (0.0, 0.3),
                    (1.0, 0.1 * 3.0),
                    (1.0, 0.7),
                    (0.0, 0.7),
                    (0.0, 0.3),
                ],
                Interface,
            ),
            edge(&[(1.5, 0.0), (-0.5, 0.0)], Dirichlet),
            edge(&[(0.0, 0.7), (1.0, 0.1 * 7.0)], Dirichlet),
            edge(&[(0.0, 0.0), (0.0, 0.7)], Neumann),
            edge(&[(1.0, 0.9), (1.0, -0.1)], Neumann),
            edge(&[(0.2, 0.5), (0.7, 0.6)], Interface),
        ];
        let mut boundary = loosely(
            edges,
            &[
                Region::at(place(0.5, 0.1)).epsilon(3.0),
                Region::at(place(0.5, 0.4)),
            ],
        );
        let solution = driven(&mut boundary, volts(&[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0]));
        assert_close(solution.charge(3).unwrap(), 2.0, 1e-6);
        // On an interface that a wall replaces, one that another does, and one that separates nothing.
        for (edge, side, t, u, slope) in [
            (0, Side::Left, -0.7, 0.0, -2.0 / 3.0),
            (1, Side::Left, -0.7, 0.2, -2.0),
            (1, Side::Right, -0.7, 0.2, 2.0 / 3.0),
            (6, Side::Right, 0.0, 0.7, 2.0 / 1.04_f64.sqrt()),
        ] {
            let trace = solution.trace(edge, side, &[t]).unwrap();
            assert_close(trace.u[0], u, 1e-6);
            assert_close(trace.dudn[0] * turn.norm(), slope, 1e-5);
        }
    }
}

#[test]
fn a_wall_drawn_over_a_curved_interface() {
    let arc = Edge::curve(
        Curve::open(|t: f64| Complex64::cis(1.3 * t + 0.2)),
        Dirichlet,
    );
    let mut boundary = loosely(
        [ring(1.0, Interface), arc],
        &[Region::unbounded(), at(0.0, 0.0).epsilon(4.0)],
    );
    // The field is bounded, so all of the flux ends on the wall.
    let solution = driven(&mut boundary, volts(&[0.0, 2.0]).source(0.0, 3.0));
    assert_close(solution.charge(1).unwrap(), -3.0, 1e-9);
    assert_field(&solution, &[Complex64::cis(0.9)], |_| 2.0);
}

#[test]
fn nested_regions_are_told_apart() {
    let radii = [3.0, 1.0, 4.0, 2.0];
    let mut edges = Vec::from(radii.map(|radius| ring(radius, Dirichlet)));
    edges.push(Edge::curve(circle(c(9.0, 0.0), 1.0), Dirichlet));
    let solution = driven(
        &mut draw(edges, &[at(1.5, 0.0), at(0.0, -3.5), at(9.0, 0.0)]),
        volts(&[5.0, 0.0, 5.0, 1.0, 7.0]),
    );
    let z: Vec<_> = (0..400)
        .map(|j| {
            Complex64::from_polar(
                f64::from(j / 80) + 1e-13 * if j % 2 == 0 { 100.0 } else { -100.0 },
                f64::from(j),
            )
        })
        .collect();
    for (u, z) in solution.at(&z).unwrap().into_iter().zip(z) {
        match z.norm() as u32 {
            1 => assert_close(u, z.norm().log2(), 1e-10),
            3 => assert_close(u, 5.0, 1e-10),
            _ => assert!(u.is_nan(), "{z}"),
        }
    }
    assert_field(&solution, &[c(9.5, 0.0)], |_| 7.0);
}

#[test]
fn splines_close_in_on_their_curve_as_the_fourth_power() {
    let error = |count: u32, closed: bool| {
        let uneven = |j: u32| {
            f64::from(j) / f64::from(count) + 0.03 * (TAU * f64::from(j) / f64::from(count)).sin()
        };
        let (span, exact) = if closed {
            (TAU, 1.0)
        } else {
            (3.0, 0.75_f64.sin())
        };
        let points: Vec<_> = (0..=count)
            .map(|j| Complex64::cis(span * uneven(j)))
            .collect();
        let edge = if closed {
            Edge::closed_spline(points, Dirichlet)
        } else {
            Edge::spline(points, Dirichlet)
        };
        (capacity(draw([edge], &[Region::unbounded()])) - exact).abs()
    };
    for closed in [true, false] {
        let (coarse, fine) = (error(16, closed), error(32, closed));
        assert!(coarse < 1e-4 && fine < coarse / 12.0, "{coarse}, {fine}");
    }
}

#[test]
fn drawings_at_fault() {
    let refused = |edges: Vec<Edge<'static>>, regions: &[Region], words: &str| {
        assert_says(
            Boundary::from_edges(edges, regions, &Options::default()),
            Error::InvalidArgument,
            words,
        );
    };
    let (square, all) = (
        |condition| rectangle((0.0, 0.0), (1.0, 1.0), condition),
        [Region::unbounded()],
    );
    let leaky = line(
        &[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1e-9)],
        Dirichlet,
    );
    refused(
        vec![leaky],
        &[all[0], at(0.7, 0.2)],
        "regions[1].point = (0.7, 0.2) names the same region as regions[0]",
    );
    refused(
        vec![ring(1.0, Dirichlet)],
        &[at(0.6, 0.8)],
        "is on edges[0] at t = 0.927295",
    );
    refused(
        vec![ring(3.0, Dirichlet), square(Interface)],
        &[at(2.0, 0.0)],
        "other side of edges[1]",
    );
    refused(
        vec![square(Neumann), line(&[(0.2, 1.0), (0.4, 1.0)], Dirichlet)],
        &all,
        "edges[1] overlaps edges[0] at t = 4.241150",
    );
    refused(
        vec![square(Dirichlet), line(&[(0.5, 1.0), (0.5, 2.0)], Floating)],
        &all,
        "floating edge touches",
    );
    refused(
        vec![square(Floating)],
        &[all[0].wavenumber(1.0)],
        "needs k = 0",
    );
    refused(
        vec![square(Interface)],
        &[all[0].wavenumber(1.0), at(0.5, 0.5)],
        "regions[1].k",
    );
    refused(
        vec![square(Robin(c(f64::NAN, 0.0)))],
        &all,
        "edges[0].alpha",
    );
    refused(
        vec![square(Dirichlet)],
        &[all[0].epsilon(0.0)],
        "regions[0].epsilon",
    );
    refused(vec![square(Dirichlet)], &[], "the number of regions");
    refused(
        vec![line(&[(0.0, 0.0), (1.0, 0.0)], Interface)],
        &all,
        "separate nothing",
    );
    refused(
        vec![Edge::polygon(
            points(&[(0.0, 0.0), (1.0, 0.0), (0.0, 0.0)]),
            Dirichlet,
        )],
        &all,
        "2 distinct points",
    );
}

#[test]
fn loads_at_fault() {
    let mut disc = draw([ring(1.0, Neumann)], &[at(0.0, 0.0)]);
    assert_says(
        disc.solve_load(Load::default().source(2.0, 1.0)),
        Error::InvalidArgument,
        "outside every region",
    );
    assert_says(
        disc.solve_load(Load::default().source(c(0.6, 0.8), 1.0)),
        Error::InvalidArgument,
        "is on edges[0]",
    );
    assert_says(
        disc.solve_load(Load::default().incident(1.0, 0.0)),
        Error::InvalidArgument,
        "unbounded region",
    );
    assert_says(
        disc.solve_load(volts(&[1.0, 2.0])),
        Error::InvalidArgument,
        "load.constants",
    );
    assert_says(
        disc.solve_load(Load::default().source(0.5, 1.0)),
        Error::Singular,
        "regions[0]",
    );
    assert_says(
        disc.solve_load(Load::default().data(|_, t: f64, _, _| t.cos() + 1e-8)),
        Error::Singular,
        "net flux",
    );
    let balanced = driven(&mut disc, volts(&[-1.0]).source(0.0, TAU));
    assert_field(&balanced, &[c(0.5, 0.0)], |z| -z.norm().ln());
    // r cos(t) meets this condition with no data at all.
    let mut steklov = draw([ring(1.0, Robin(c(-1.0, 0.0)))], &[at(0.0, 0.0)]);
    assert_says(
        steklov.solve_load(volts(&[1.0])),
        Error::Singular,
        "no unique solution",
    );
}

#[test]
fn min_evals_finds_a_narrow_peak_in_the_data_or_the_curve() {
    let (width, options) = (2e-4, Options::default().min_evals(8000).rel_tol(1e-7));
    let peak = move |t: f64| (-((t - 0.4321) / width).powi(2)).exp();
    let mut disc = Boundary::laplace([circle(c(0.0, 0.0), 1.0)], &options).unwrap();
    let solution = disc.solve(|_, t, _| peak(t)).unwrap().converged().unwrap();
    assert_field(&solution, &[c(0.0, 0.0)], |_| width * PI.sqrt() / TAU);
    let (mut seen, slit) = (Vec::new(), line(&[(-1.0, 0.0), (1.0, 0.0)], Dirichlet));
    let bump = Curve::closed(|t: f64| {
        seen.push(t);
        Complex64::cis(t)
    });
    drop(Boundary::laplace([bump], &options).unwrap());
    assert!((0..20).all(|part| {
        seen.iter()
            .filter(|&&t| (t / TAU * 20.0) as u32 == part)
            .count()
            > 380
    }));
    let mut slit = Boundary::from_edges([slit], &[Region::unbounded()], &options).unwrap();
    let solution = driven(&mut slit, Load::default().data(|_, t, _, _| peak(t)));
    assert_close(
        solution.at_infinity(),
        width / (PI * (1.0 - 0.4321_f64.powi(2))).sqrt(),
        1e-7,
    );
}

#[test]
fn stated_noise_is_a_floor_that_only_strict_refuses() {
    let single = |_, _, z: Complex64| f64::from(z.re as f32);
    for strict in [false, true] {
        let options = Options::default().noise(1e-7).strict(strict);
        let outcome = Boundary::laplace([circle(c(0.0, 0.0), 1.0)], &options)
            .unwrap()
            .solve(single)
            .unwrap();
        assert_eq!(
            outcome
                .shortfall()
                .is_some_and(|reason| reason.contains("options.noise")),
            strict
        );
        assert_eq!(outcome.shortfall().is_some(), strict);
        let solution = outcome.best();
        assert!((1e-7..2e-6).contains(&solution.error()) && solution.unknowns() == 128);
        assert_field(&solution, &[c(0.3, 0.9)], |z| z.re);
    }
}
