//! Shapes, exact fields, and the comparison of a solution with them.

use complex_bessel::hankel1;
use oscquad::boundary::{Boundary, Curve, Solution};
use oscquad::{Complex64, Options};
use std::f64::consts::TAU;

/// A value and its derivatives in x and y.
pub type Jet = [Complex64; 3];

pub fn c(re: f64, im: f64) -> Complex64 {
    Complex64::new(re, im)
}

pub fn laplace<'a>(curves: impl Into<Vec<Curve<'a>>>) -> Boundary {
    Boundary::laplace(curves, &Options::default()).unwrap()
}

pub fn helmholtz<'a>(curves: impl Into<Vec<Curve<'a>>>, k: Complex64) -> Boundary {
    Boundary::helmholtz(curves, k, &Options::default()).unwrap()
}

/// The solution that takes this field's values, which must converge.
pub fn solve(boundary: &mut Boundary, field: impl Fn(Complex64) -> Jet) -> Solution {
    boundary
        .solve(|_, _, z| field(z)[0])
        .unwrap()
        .converged()
        .unwrap()
}

pub fn circle(centre: Complex64, radius: f64) -> Curve<'static> {
    Curve::closed(move |t| centre + Complex64::from_polar(radius, t))
}

pub fn star(petals: f64, depth: f64) -> impl Fn(f64) -> Complex64 + Copy {
    move |t| Complex64::from_polar(1.0 + depth * (petals * t).cos(), t)
}

/// The position on a polygon, each side of which takes an equal range of t.
pub fn along(vertices: &[Complex64], t: f64) -> Complex64 {
    let count = vertices.len();
    let at = t * count as f64 / TAU;
    let (from, to) = (
        vertices[at as usize % count],
        vertices[(at as usize + 1) % count],
    );
    from + (to - from) * at.fract()
}

pub fn polygon(vertices: &[Complex64]) -> Curve<'_> {
    let corners = (0..vertices.len()).map(|j| TAU * j as f64 / vertices.len() as f64);
    Curve::closed(|t| along(vertices, t)).corners(corners.collect::<Vec<_>>())
}

pub const SQUARE: [Complex64; 4] = [
    Complex64::new(1.0, -1.0),
    Complex64::new(1.0, 1.0),
    Complex64::new(-1.0, 1.0),
    Complex64::new(-1.0, -1.0),
];

/// An analytic function is a complex harmonic field.
pub fn analytic(value: Complex64, slope: Complex64) -> Jet {
    [value, slope, slope * Complex64::I]
}

pub fn pole(at: Complex64) -> impl Fn(Complex64) -> Jet + Copy {
    move |z| analytic((z - at).inv(), -(z - at).powi(-2))
}

/// H0(k |z - at|).
pub fn source(k: Complex64, at: Complex64) -> impl Fn(Complex64) -> Jet + Copy {
    move |z| {
        let r = (z - at).norm();
        let radial = -k * hankel1(1.0, k * r).unwrap() / r;
        [
            hankel1(0.0, k * r).unwrap(),
            radial * (z - at).re,
            radial * (z - at).im,
        ]
    }
}

/// Points to the right of a curve, or to the left if `side` is negative, from `farthest` down to
/// 1e-12 away. Half of the parameters are round fractions of the range, where panels meet.
pub fn beside(
    curve: impl Fn(f64) -> Complex64,
    (start, end): (f64, f64),
    side: f64,
    farthest: f64,
) -> Vec<Complex64> {
    let mut points = Vec::new();
    for j in 1..32 {
        for t in [0.0, 0.377].map(|shift| start + (end - start) * (f64::from(j) + shift) / 32.0) {
            let tangent = curve(t + 1e-6) - curve(t - 1e-6);
            let normal = -Complex64::I * side * tangent / tangent.norm();
            let distances = [1.0, 0.3, 0.02, 1e-4, 1e-7].map(|fraction| fraction * farthest);
            points.extend(
                distances
                    .into_iter()
                    .chain([1e-12])
                    .map(|d| curve(t) + normal * d),
            );
        }
    }
    points
}

pub const CLOSED: (f64, f64) = (0.0, TAU);

pub fn jets(solution: &Solution, points: &[Complex64]) -> Vec<Jet> {
    let [mut u, mut ux, mut uy] = [0; 3].map(|_| vec![Complex64::ZERO; points.len()]);
    solution
        .evaluate(points, &mut u, Some(&mut ux), Some(&mut uy))
        .unwrap();
    (0..points.len()).map(|j| [u[j], ux[j], uy[j]]).collect()
}

/// The largest error of the value, and that of the gradient relative to 1 + its size.
pub fn errors(
    solution: &Solution,
    points: &[Complex64],
    field: impl Fn(Complex64) -> Jet,
) -> [f64; 2] {
    let mut worst = [0.0_f64; 2];
    for (found, &z) in jets(solution, points).iter().zip(points) {
        let exact = field(z);
        let size = 1.0 + exact[1].norm().hypot(exact[2].norm());
        let slip = (found[1] - exact[1])
            .norm()
            .hypot((found[2] - exact[2]).norm());
        worst = [
            worst[0].max((found[0] - exact[0]).norm()),
            worst[1].max(slip / size),
        ];
    }
    worst
}

/// The values are within the solution's own estimate, and the gradients within `gradient`.
#[track_caller]
pub fn assert_matches(
    solution: &Solution,
    points: &[Complex64],
    field: impl Fn(Complex64) -> Jet,
    gradient: f64,
) {
    let [value, slope] = errors(solution, points, field);
    let figures = format!(
        "value {value:.1e}, estimate {:.1e}, gradient {slope:.1e}, {} unknowns, {} iterations",
        solution.error(),
        solution.unknowns(),
        solution.iterations()
    );
    println!("{figures}");
    assert!(value <= solution.error() && slope <= gradient, "{figures}");
}

#[track_caller]
pub fn assert_close(found: impl Into<Complex64>, exact: impl Into<Complex64>, tolerance: f64) {
    let (found, exact) = (found.into(), exact.into());
    assert!(
        (found - exact).norm() <= tolerance,
        "{found} is not {exact}"
    );
}

/// The arithmetic-geometric mean.
pub fn agm(a: f64, b: f64) -> f64 {
    (0..30)
        .fold((a, b), |(a, b), _| (0.5 * (a + b), (a * b).sqrt()))
        .0
}

pub fn capacity(mut boundary: Boundary) -> f64 {
    boundary.capacity().unwrap().converged().unwrap()
}
