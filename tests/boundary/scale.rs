//! Many curves and many unknowns: iterations, threads, progress and cancelling.

use crate::drawn::{at, driven, rectangle, ring};
use crate::exact::*;
use oscquad::boundary::{Boundary, Condition, Curve, Load, Region, Solution};
use oscquad::{Complex64, Error, Options};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

fn centres(side: usize) -> Vec<Complex64> {
    (0..side * side)
        .map(|j| c((j % side) as f64, (j / side) as f64))
        .collect()
}

fn lattice(side: usize, options: &Options) -> Boundary {
    let circles = centres(side).into_iter().map(|centre| circle(centre, 0.35));
    Boundary::laplace(circles.collect::<Vec<_>>(), options).unwrap()
}

/// A charge in the first circle and its opposite in the last.
fn pair(side: usize) -> impl Fn(Complex64) -> Jet + Copy {
    let (first, last) = (c(0.05, 0.0), c(1.0, 1.0) * (side - 1) as f64);
    move |z| {
        let slope = (z - first).inv() - (z - last).inv();
        [((z - first) / (z - last)).norm().ln(), slope.re, -slope.im].map(Complex64::from)
    }
}

#[test]
fn iterations_do_not_grow_with_the_number_of_curves() {
    for side in [4, 16] {
        let solution = solve(&mut lattice(side, &Options::default()), pair(side));
        let near = |&centre: &Complex64| {
            [0.35 + 1e-12, 0.36, 0.5].map(|r| centre + Complex64::from_polar(r, centre.re))
        };
        let points: Vec<_> = centres(side).iter().flat_map(near).collect();
        assert_matches(&solution, &points, pair(side), 1e-7);
        assert!(solution.iterations() <= 35);
    }
}

#[test]
fn iterations_do_not_grow_with_the_unknowns_on_a_curve() {
    for n in [60, 240, 1000] {
        let field = |z: Complex64| {
            let slope = f64::from(n) * z.powi(n - 1);
            [z.powi(n).re + z.im, slope.re, 1.0 - slope.im].map(Complex64::from)
        };
        let solution = solve(&mut laplace([circle(c(0.0, 0.0), 1.0)]), field);
        assert_matches(
            &solution,
            &beside(Complex64::cis, CLOSED, -1.0, 0.5),
            field,
            1e-6,
        );
        assert!(solution.iterations() <= 30);
    }
}

#[test]
fn a_field_of_cracks() {
    let crack = |&centre: &Complex64| {
        Curve::open(move |t| centre + Complex64::from_polar(0.45 * t, centre.norm_sqr()))
    };
    let mut boundary = laplace(centres(10).iter().map(crack).collect::<Vec<_>>());
    let solution = boundary
        .solve(|_, _, z: Complex64| z.re)
        .unwrap()
        .converged()
        .unwrap();
    let on_cracks: Vec<_> = centres(10)
        .iter()
        .map(|&centre| centre + Complex64::from_polar(0.31, centre.norm_sqr()))
        .collect();
    assert!(errors(&solution, &on_cracks, |z| [z.re.into(); 3])[0] <= solution.error());
    assert!(solution.iterations() <= 90);
}

#[test]
fn threads_change_no_bit() {
    let points: Vec<_> = (0..20_000)
        .map(|j| Complex64::from_polar(2e-4 * f64::from(j), f64::from(j)))
        .collect();
    let k = c(30.0, 0.0);
    let solutions = |threads| -> [Solution; 2] {
        let options = Options::default().threads(threads);
        let mut waves = Boundary::helmholtz([circle(c(0.0, 0.0), 2.0)], k, &options).unwrap();
        [
            solve(&mut lattice(5, &options), pair(5)),
            solve(&mut waves, source(k, c(0.1, 0.0))),
        ]
    };
    let coated = |threads| {
        let edges = [
            rectangle((0.0, 0.0), (1.0, 1.0), Condition::Neumann),
            ring(2.0, Condition::Interface),
        ];
        let regions = [
            Region::unbounded().wavenumber(9.0),
            at(-1.0, 0.0).wavenumber(12.0),
        ];
        let options = Options::default().threads(threads).rel_tol(1e-6);
        let mut boundary = Boundary::from_edges(edges, &regions, &options).unwrap();
        // The third of these plays back what the second recorded.
        let mut field = || {
            jets(
                &driven(&mut boundary, Load::default().incident(1.0, 0.3)),
                &points[8000..],
            )
        };
        [field(), field(), field()]
    };
    let ([first, second, third], [threaded, ..]) = (coated(1), coated(2));
    assert!(first == second && first == third && first == threaded);
    let ([a, b], [c, d]) = (solutions(1), solutions(2));
    assert_eq!(jets(&a, &points), jets(&c, &points));
    assert_eq!(jets(&b, &points[..500]), jets(&d, &points[..500]));
}

#[test]
fn progress_is_reported_and_every_stage_can_cancel() {
    for stop in [
        "sampling",
        "assembling",
        "factorising",
        "iterating",
        "checking",
    ] {
        let armed = Arc::new(Mutex::new(true));
        let (flag, caller) = (armed.clone(), std::thread::current().id());
        let options = Options::default().progress(move |stage, fraction| {
            assert!((0.0..=1.0).contains(&fraction) && std::thread::current().id() == caller);
            match stage == stop && std::mem::take(&mut *flag.lock().unwrap()) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        let mut boundary = lattice(3, &options);
        let cancelled = boundary.solve(|_, _, z| pair(3)(z)[0]);
        assert!(matches!(cancelled, Err(Error::Aborted(message)) if message.contains(stop)));
        assert_matches(
            &solve(&mut boundary, pair(3)),
            &[c(0.5, 0.5)],
            pair(3),
            1e-9,
        );
    }
}

#[test]
fn more_data_need_no_new_factors() {
    for k in [0.0, 15.0] {
        let assembled = Arc::new(Mutex::new(false));
        let flag = assembled.clone();
        let options = Options::default().progress(move |stage, _| {
            *flag.lock().unwrap() |= stage == "assembling";
            ControlFlow::Continue(())
        });
        let curves = [
            Curve::closed(star(3.0, 0.2)),
            Curve::open(|t: f64| c(1.25, t)),
        ];
        let mut boundary = match k {
            0.0 => Boundary::laplace(curves, &options).unwrap(),
            _ => Boundary::helmholtz(curves, k, &options).unwrap(),
        };
        for turn in 0..6 {
            let wave =
                |_, _, z: Complex64| Complex64::cis((k * z * Complex64::cis(f64::from(turn))).re);
            let outcome = match k {
                0.0 => boundary.solve(|curve, _, _| f64::from(turn + 1) * curve as f64),
                _ => boundary.solve(wave),
            };
            outcome.unwrap().converged().unwrap();
            assert_eq!(
                std::mem::take(&mut *assembled.lock().unwrap()),
                turn == 0,
                "{k}, {turn}"
            );
        }
    }
}
