//! Sloan and Burn's quadrature method on a closed curve: the system (2.10) and (2.11), the extra
//! kernel of (6.15), and the potential (8.2).
//!
//! I. H. Sloan and B. J. Burn, An unconventional quadrature method for logarithmic-kernel
//! integral equations on closed curves.

use super::capacity::refuse_unit_capacity;
use super::contour::{Contour, log_distance, mesh};
use super::dense::Matrix;
use super::green::Green;
use super::interpolant::Interpolant;
use super::layer::{Equation, Layer, Origin};
use super::smooth_kernel::{SmoothKernel, sample_kernel};
use super::spline::{b_splines, spline_index};
use crate::Complex64;
use crate::boundary::{BoundaryData, Curve};
use crate::common::check;
use crate::common::error::{Result, require};
use std::f64::consts::TAU;

/// The B-splines' own condition number is (π/2)^order / 2, a million at this order.
const MAX_ORDER: usize = 32;
/// Keeps the assembly, n² logarithms for each point, near the cost of the largest solve.
const MAX_POINTS: usize = 64;
/// How far the weights' sum may be from 1, so that weights typed to six digits pass. Their scale
/// does not change the solution.
const WEIGHT_SLACK: f64 = 1e-5;

const EQUATION: Equation = Equation {
    name: "Sloan and Burn",
    period: 1.0,
    green: Green::LOGARITHM,
};

/// The test splines and the outer quadrature rule (2.7) of [`sloan_burn`].
///
/// The default is (2.12), of order 3: linear splines, and the points 1/6 and 5/6.
#[derive(Debug, Clone, PartialEq)]
pub struct SloanBurnRule {
    order: usize,
    points: Vec<f64>,
    weights: Vec<f64>,
}

impl Default for SloanBurnRule {
    fn default() -> Self {
        Self {
            order: 2,
            points: vec![1.0 / 6.0, 5.0 / 6.0],
            weights: vec![0.5, 0.5],
        }
    }
}

impl SloanBurnRule {
    /// Splines of an even `order` up to 32, and up to 64 increasing `points` in (0, 1) with
    /// positive `weights` that sum to 1.
    ///
    /// A single point gives the collocation (2.13), whatever the order. It may not be 1/2.
    ///
    /// ```
    /// use oscquad::boundary::methods::SloanBurnRule;
    /// let rule = SloanBurnRule::new(2, &[1.0 / 6.0, 5.0 / 6.0], &[0.5, 0.5])?;
    /// assert_eq!(rule, SloanBurnRule::default());
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range.
    /// - [`TooLarge`](crate::Error::TooLarge) if `order` or the number of points is past its limit.
    pub fn new(order: usize, points: &[f64], weights: &[f64]) -> Result<Self> {
        Self::check_length("the number of points", points.len())?;
        check::same_length("weights", weights.len(), points.len())?;
        check::increasing("points", points)?;
        require!(
            points[0] > 0.0 && points[points.len() - 1] < 1.0,
            "points must lie strictly between 0 and 1"
        );
        require!(
            points != [0.5],
            "points holds 1/2 alone, for which the method is unstable: try 1/6"
        );
        check::all_finite("weights", weights)?;
        let sum: f64 = weights.iter().sum();
        require!(
            weights.iter().all(|&w| w > 0.0) && (sum - 1.0).abs() <= WEIGHT_SLACK,
            "weights must be positive and sum to 1; their sum is {sum:?}"
        );
        let (points, weights) = (points.to_vec(), weights.to_vec());
        Self {
            order,
            points,
            weights,
        }
        .with_order(order)
    }

    /// The same points and weights, with splines of another even `order` up to 32.
    ///
    /// ```
    /// use oscquad::boundary::methods::SloanBurnRule;
    /// let cubic = SloanBurnRule::default().with_order(4)?;
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range.
    /// - [`TooLarge`](crate::Error::TooLarge) if `order` is past its limit.
    pub fn with_order(self, order: usize) -> Result<Self> {
        check::count("order", order, 2, MAX_ORDER)?;
        require!(
            order.is_multiple_of(2),
            "order = {order} must be even: splines of odd order can be unstable"
        );
        Ok(Self { order, ..self })
    }

    pub(crate) fn check_length(name: &str, length: usize) -> Result<()> {
        check::count(name, length, 1, MAX_POINTS)
    }

    /// For each point, its weight times the test functions that reach it.
    fn tests(&self) -> Vec<Vec<f64>> {
        // One point makes the splines irrelevant, and constants leave the matrix best conditioned.
        let order = if self.points.len() == 1 {
            1
        } else {
            self.order
        };
        let weighted = |(&x, w): (&f64, &f64)| b_splines(order, x).iter().map(|b| w * b).collect();
        self.points
            .iter()
            .zip(&self.weights)
            .map(weighted)
            .collect()
    }
}

/// Sloan and Burn's method, with n steps, for −2 ∫₀¹ log|ν(x) − ν(y)| u(y) dy = f(x), where
/// ν(x) = z(2πx) is a closed curve and f is the data.
///
/// The layer's density is u(x), with nodes k/n. Its potential is −(2/n) Σ log|z − ν(k/n)| u(k/n).
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::boundary::{Curve, methods};
/// let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
/// let data = |_, _, z: Complex64| z.re;
/// let layer = methods::sloan_burn(&mut ellipse, data, 128, &Default::default())?;
/// assert!((layer.potential(&[Complex64::new(0.5, 0.2)])?[0] - 0.5).norm() < 1e-5);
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
pub fn sloan_burn(
    curve: &mut Curve,
    mut data: impl BoundaryData,
    n: usize,
    rule: &SloanBurnRule,
) -> Result<Layer> {
    solve(curve, &mut data, None, n, rule)
}

/// [`sloan_burn`], with 2π ∫₀¹ m(2πx, 2πy) u(y) dy added on the left, where m is `smooth_kernel`.
///
/// The layer's potential is still that of the logarithm alone.
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::boundary::{Curve, methods};
/// let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
/// let data = |_, _, z: Complex64| z.re;
/// // The density is odd about the centre, so a constant kernel adds nothing.
/// let kernel = |_: f64, _: f64| 1.0;
/// let layer = methods::sloan_burn_with_kernel(&mut ellipse, data, kernel, 128, &Default::default())?;
/// assert!((layer.potential(&[Complex64::new(0.5, 0.2)])?[0] - 0.5).norm() < 1e-5);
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
/// - [`Singular`](crate::Error::Singular) if the matrix is singular to rounding.
/// - Any error that the curve, the data or the kernel returns.
pub fn sloan_burn_with_kernel(
    curve: &mut Curve,
    mut data: impl BoundaryData,
    mut smooth_kernel: impl SmoothKernel,
    n: usize,
    rule: &SloanBurnRule,
) -> Result<Layer> {
    solve(curve, &mut data, Some(&mut smooth_kernel), n, rule)
}

fn solve(
    curve: &mut Curve,
    data: &mut dyn BoundaryData,
    mut kernel: Option<&mut dyn SmoothKernel>,
    n: usize,
    rule: &SloanBurnRule,
) -> Result<Layer> {
    super::check_mesh(n)?;
    let mut contour = Contour::closed(curve)?;
    if kernel.is_none() {
        refuse_unit_capacity(&mut contour)?;
    }
    let h = 1.0 / n as f64;
    let (inner, outer) = (mesh(n, &[0.0]), mesh(n, &rule.points));
    let nodes = contour.points(&inner)?;
    let (points, values) = contour.points_and_data(data, &outer)?;
    let tests = rule.tests();

    let mut matrix = Matrix::zeros(n)?;
    let mut column = vec![Complex64::ZERO; outer.len()];
    for k in 0..n {
        match &mut kernel {
            Some(kernel) => sample_kernel(*kernel, &outer, inner[k], &mut column)?,
            None => column.fill(Complex64::ZERO),
        }
        for (entry, &point) in column.iter_mut().zip(&points) {
            *entry = h * (TAU * *entry - 2.0 * log_distance(point, nodes[k]));
        }
        add_inner_products(&tests, &column, matrix.column(k));
    }
    let mut side = vec![Complex64::ZERO; n];
    add_inner_products(&tests, &values, &mut side);

    let u = matrix.factorise()?.solve(&side)?;
    let strengths = u.iter().map(|u| 2.0 * h * u);
    let variant = [rule.order as f64, f64::from(kernel.is_some())];
    let origin = Origin::new(
        &contour,
        &[&variant[..], &rule.points, &rule.weights].concat(),
    );
    Layer::new(
        (EQUATION, origin),
        Interpolant::trigonometric(&u)?,
        &nodes,
        strengths,
    )
}

/// The discrete inner products (2.4) with each test function, but for their factor h.
fn add_inner_products(tests: &[Vec<f64>], values: &[Complex64], products: &mut [Complex64]) {
    for (cell, values) in values.chunks(tests.len()).enumerate() {
        for (value, test) in values.iter().zip(tests) {
            for (m, weight) in test.iter().enumerate() {
                products[spline_index(cell, m, products.len())] += value * weight;
            }
        }
    }
}
