//! Bialecki and Yan's rectangular rule on a closed curve: the system (1.13) to (1.15) and the
//! potential (3.3).
//!
//! B. Bialecki and Y. Yan, A rectangular quadrature method for logarithmically singular integral
//! equations of the first kind, J. Integral Equations Appl. 4 (1992).

use super::capacity::refuse_unit_capacity;
use super::contour::{Contour, log_distance, mesh};
use super::dense::Matrix;
use super::green::Green;
use super::interpolant::Interpolant;
use super::layer::{Equation, Layer};
use crate::Result;
use crate::boundary::{BoundaryData, Curve};
use std::f64::consts::TAU;

const EQUATION: Equation = Equation {
    name: "Bialecki and Yan",
    period: TAU,
    green: Green::LOGARITHM,
};

/// Bialecki and Yan's rule, with n steps, for −∫ log|z(t) − z(τ)| w(τ) dτ = g(t) over [0, 2π],
/// where z is a closed curve and g is the data.
///
/// The layer's density is w(t), with nodes tₖ = kh and h = 2π/n. Its potential is
/// −h Σ log|z − z(tₖ)| w(tₖ). Both are of order 3, and of order 5 after [`Layer::extrapolate`].
pub fn bialecki_yan(curve: &mut Curve, mut data: impl BoundaryData, n: usize) -> Result<Layer> {
    solve(curve, &mut data, n)
}

fn solve(curve: &mut Curve, data: &mut dyn BoundaryData, n: usize) -> Result<Layer> {
    super::check_mesh(n)?;
    let mut contour = Contour::closed(curve)?;
    refuse_unit_capacity(&mut contour)?;
    let h = TAU / n as f64;
    let t = mesh(n, &[0.0]);
    let (nodes, values) = contour.points_and_data(data, &t)?;
    let speeds = contour.speeds(&t, h)?;

    let matrix = Matrix::symmetric(
        n,
        |j| -h * (speeds[j] / n as f64).ln(),
        |i, j| -h * log_distance(nodes[i], nodes[j]),
    )?;
    let w = matrix.factorise()?.solve(&values)?;
    let strengths = w.iter().map(|w| h * w);
    Layer::new(EQUATION, Interpolant::trigonometric(&w)?, &nodes, strengths)
}
