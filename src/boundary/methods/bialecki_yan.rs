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
use super::layer::{Equation, Layer, Origin};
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
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::boundary::{Curve, methods};
/// let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
/// let data = |_, _, z: Complex64| z.re;
/// let layer = methods::bialecki_yan(&mut ellipse, data, 128)?;
/// assert!((layer.potential(&[Complex64::new(0.5, 0.2)])?[0] - 0.5).norm() < 1e-4);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or the
///   curve is not closed or passes twice through a point.
/// - [`TooLarge`](crate::Error::TooLarge) if a count is past its limit, or memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a callback gives NaN or infinity, or the solution
///   overflows.
/// - [`Singular`](crate::Error::Singular) if the curve has capacity 1, or the matrix is singular to
///   rounding.
/// - Any error that the curve or the data returns.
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
    Layer::new(
        (EQUATION, Origin::new(&contour, &[])),
        Interpolant::trigonometric(&w)?,
        &nodes,
        strengths,
    )
}
