//! Random curves with exact fields: no success may be wrong by ten times its tolerance.
//!
//! A slice runs by default. For the whole, with its figures:
//! `OQ_CAMPAIGN=full cargo test --release --test boundary -- --exact campaign::no_success_is_wrong --nocapture`.

use crate::arcs::slit_field;
use crate::exact::*;
use crate::random::{Random, is_full_campaign, seed_offset};
use oscquad::boundary::{Boundary, Curve};
use oscquad::{Complex64, Options};
use std::f64::consts::TAU;
use std::rc::Rc;

const FAMILIES: [&str; 6] = [
    "Laplace, smooth",
    "Laplace, polygons",
    "Laplace, circular arcs",
    "Laplace, close neighbours",
    "Helmholtz, smooth",
    "Helmholtz, polygons",
];

type Position = Rc<dyn Fn(f64) -> Complex64>;

/// A problem of about unit size. Each curve is a position and its corners, or none for an arc.
struct Case {
    curves: Vec<(Position, Option<Vec<f64>>)>,
    k: Complex64,
    field: Box<dyn Fn(Complex64) -> Complex64>,
    /// Where the field is the solution.
    points: Vec<Complex64>,
}

/// A curve that every ray from the origin meets once.
fn blob(random: &mut Random, cornered: bool) -> (Position, Option<Vec<f64>>) {
    let stretch = random.within(0.3, 1.0);
    let squeeze = move |z: Complex64| c(z.re, stretch * z.im);
    if cornered {
        let count = random.within(3.0, 8.0).floor();
        let corners: Vec<_> = (0..count as u32)
            .map(|j| TAU * f64::from(j) / count)
            .collect();
        let vertex = |t: &f64| {
            squeeze(Complex64::from_polar(
                random.within(0.4, 1.3),
                t + random.within(-1.0, 1.0) / count,
            ))
        };
        let vertices: Vec<_> = corners.iter().map(vertex).collect();
        return (Rc::new(move |t| along(&vertices, t)), Some(corners));
    }
    let modes = [3.0, 6.0, 14.0].map(|most| {
        (
            random.within(1.0, most).round(),
            random.within(0.0, 0.7 / most),
            random.within(0.0, TAU),
        )
    });
    let (turn, uneven) = (random.sign(), random.within(0.0, 0.8));
    let position = move |t: f64| {
        let angle = turn * (t + uneven * t.sin());
        let waves = modes
            .iter()
            .map(|(n, size, phase)| size * (n * angle + phase).cos());
        squeeze(Complex64::from_polar(1.0 + waves.sum::<f64>(), angle))
    };
    (Rc::new(position), Some(Vec::new()))
}

/// A source on one side of a closed curve, seen from the other.
fn closed_case(random: &mut Random, cornered: bool, waves: bool, neighbour: bool) -> Case {
    let mut curves = vec![blob(random, cornered)];
    let position = curves[0].0.clone();
    let outward = if neighbour || random.chance(0.5) {
        1.0
    } else {
        -1.0
    };
    let at = position(random.within(0.0, TAU)) * (1.0 - outward * random.power_of_ten(-2.0, -0.1));
    let mut points = Vec::new();
    for j in 0..200 {
        let t = if j % 4 == 0 {
            TAU * (random.within(0.0, 420.0) / 35.0).floor() / 12.0
        } else {
            random.within(0.0, TAU)
        };
        points.push(position(t) * (1.0 + outward * random.power_of_ten(-14.0, 0.0)));
    }
    if neighbour {
        // The mirror image in a line just past the rightmost point.
        let rightmost = (0..100_000)
            .map(|j| position(TAU * f64::from(j) / 1e5).re)
            .fold(0.0, f64::max);
        let mirror = rightmost + random.power_of_ten(-5.0, -1.0);
        points.retain(|z| z.re < mirror);
        curves.push((
            Rc::new(move |t| 2.0 * mirror - position(t).conj()),
            Some(Vec::new()),
        ));
        let field = move |z: Complex64| ((z - at) / (z - 2.0 * mirror)).norm().ln().into();
        return Case {
            curves,
            k: Complex64::ZERO,
            field: Box::new(field),
            points,
        };
    }
    if !waves {
        let field = move |z: Complex64| (z - at).inv() + 0.3 * (z - at).inv().re;
        return Case {
            curves,
            k: Complex64::ZERO,
            field: Box::new(field),
            points,
        };
    }
    let angle = if random.chance(0.6) {
        0.0
    } else {
        random.within(0.0, 3.1)
    };
    let k = Complex64::from_polar(random.power_of_ten(-0.5, 1.5), angle);
    Case {
        curves,
        k,
        field: Box::new(move |z| source(k, at)(z)[0]),
        points,
    }
}

/// The image of a slit, and of its field, under a Möbius map.
fn arc_case(random: &mut Random) -> Case {
    let bend = c(random.within(-0.5, 0.5), random.within(-3.0, 3.0));
    let map = move |w: Complex64| w / (1.0 - bend * w);
    let (n, uneven) = (random.within(1.0, 25.0) as i32, random.within(-0.4, 0.4));
    let points = (0..200).map(|j| {
        let t = if j % 4 == 0 {
            f64::from(j % 8 / 2 - 1)
        } else {
            random.within(-1.0, 1.0)
        };
        // At a tip the square root magnifies the rounding of the point itself.
        let nearest = if j % 4 == 0 { -4.0 } else { -14.0 };
        map(t + Complex64::from_polar(random.power_of_ten(nearest, 0.5), random.within(0.0, TAU)))
    });
    let field = move |z: Complex64| {
        let w = z / (1.0 + bend * z);
        // On the arc, where rounding could leave a point just past a tip, it is a polynomial.
        let chebyshev = (0..n).fold((w.re, 1.0), |(previous, current), _| {
            (current, 2.0 * w.re * current - previous)
        });
        if w.im.abs() < 1e-14 && w.re.abs() < 1.0 + 1e-14 {
            chebyshev.1.into()
        } else {
            slit_field(n, w)[0]
        }
    };
    Case {
        curves: vec![(
            Rc::new(move |t| map((t + uneven * (1.0 - t * t)).into())),
            None,
        )],
        k: Complex64::ZERO,
        field: Box::new(field),
        points: points.collect(),
    }
}

/// Whether it converged, and its error over its tolerance and over its estimate.
fn run(seed: u64) -> (bool, f64, f64) {
    let random = &mut Random(seed + seed_offset());
    let family = seed as usize % FAMILIES.len();
    let case = match family {
        2 => arc_case(random),
        _ => closed_case(random, family == 1 || family == 5, family >= 4, family == 3),
    };
    let tolerance = random.power_of_ten(if family == 5 { -9.0 } else { -12.0 }, -3.0);
    // A power of two, so that the exact field can be had at exactly the solver's points.
    let scale = 2.0_f64.powi(random.within(-60.0, 60.0) as i32);
    let curves = case.curves.iter().map(|(position, corners)| match corners {
        Some(corners) => Curve::closed(|t| position(t) * scale).corners(corners.clone()),
        None => Curve::open(|t| position(t) * scale),
    });
    let (curves, options) = (
        curves.collect::<Vec<_>>(),
        Options::default().rel_tol(tolerance),
    );
    let boundary = match family {
        0..4 => Boundary::laplace(curves, &options),
        _ => Boundary::helmholtz(curves, case.k / scale, &options),
    };
    let mut size = 0.0_f64;
    let data = |_, _, z: Complex64| {
        let u = (case.field)(z / scale);
        size = size.max(u.norm());
        u
    };
    let outcome = boundary.unwrap().solve(data).unwrap();
    if let Some(reason) = outcome.shortfall() {
        println!("seed {seed}, {}: {reason}", FAMILIES[family]);
    }
    let (converged, solution) = (outcome.shortfall().is_none(), outcome.best());
    let found = solution
        .at(&case.points.iter().map(|z| z * scale).collect::<Vec<_>>())
        .unwrap();
    let errors = found
        .iter()
        .zip(&case.points)
        .map(|(u, &z)| (u - (case.field)(z)).norm());
    let error = errors.fold(0.0, f64::max);
    (
        converged,
        error / (tolerance * size),
        error / solution.error().max(1e-12 * size),
    )
}

#[test]
fn no_success_is_wrong() {
    let full = is_full_campaign();
    let each = if full { 100 } else { 3 };
    for (family, name) in FAMILIES.iter().enumerate() {
        let (mut successes, mut worst) = (0, [0.0_f64; 2]);
        for seed in (family as u64..).step_by(FAMILIES.len()).take(each) {
            let (converged, of_tolerance, of_estimate) = run(seed);
            let of_tolerance = if converged { of_tolerance } else { 0.0 };
            assert!(
                of_tolerance <= 10.0 && of_estimate <= 10.0,
                "seed {seed}: {of_tolerance}, {of_estimate}"
            );
            successes += usize::from(converged);
            worst = [worst[0].max(of_tolerance), worst[1].max(of_estimate)];
        }
        println!(
            "{name}: {successes} of {each} converged; error at most {:.2} of the tolerance in those, and {:.2} of the estimate in all",
            worst[0], worst[1]
        );
        assert!(3 * successes >= 2 * each);
    }
}
