//! Short ways to draw a problem and to check its solution.

use crate::exact::c;
use oscquad::boundary::{Boundary, Condition, Edge, Load, Region, Solution};
use oscquad::{Complex64, Options};

pub fn points(coordinates: &[(f64, f64)]) -> Vec<Complex64> {
    coordinates.iter().map(|&(x, y)| c(x, y)).collect()
}

pub fn line(coordinates: &[(f64, f64)], condition: Condition) -> Edge<'static> {
    Edge::polyline(points(coordinates), condition)
}

/// From its lower left corner to its upper right.
pub fn rectangle((a, b): (f64, f64), (x, y): (f64, f64), condition: Condition) -> Edge<'static> {
    Edge::polygon(points(&[(a, b), (x, b), (x, y), (a, y)]), condition)
}

pub fn ring(radius: f64, condition: Condition) -> Edge<'static> {
    Edge::curve(crate::exact::circle(Complex64::ZERO, radius), condition)
}

pub fn at(x: f64, y: f64) -> Region {
    Region::at(c(x, y))
}

#[track_caller]
pub fn draw<'a>(edges: impl Into<Vec<Edge<'a>>>, regions: &[Region]) -> Boundary {
    Boundary::from_edges(edges, regions, &Options::default()).unwrap()
}

/// The solution, which must converge.
#[track_caller]
pub fn driven(boundary: &mut Boundary, load: Load<'_>) -> Solution {
    boundary.solve_load(load).unwrap().converged().unwrap()
}

pub fn volts(constants: &[f64]) -> Load<'static> {
    Load::default().constants(constants.iter().copied())
}

/// The values are within the solution's own estimate, or the rounding of the exact field.
#[track_caller]
pub fn assert_field<T: Into<Complex64>>(
    solution: &Solution,
    z: &[Complex64],
    field: impl Fn(Complex64) -> T,
) {
    for (u, &z) in solution.at(z).unwrap().into_iter().zip(z) {
        let (exact, estimate) = (field(z).into(), solution.error().max(1e-14));
        assert!(
            (u - exact).norm() <= estimate,
            "at {z}: {u} is not {exact}, within {estimate:.1e}"
        );
    }
}
