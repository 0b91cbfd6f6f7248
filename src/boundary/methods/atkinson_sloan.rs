//! Atkinson and Sloan's discrete Galerkin method on an open arc: the system (4.15), the capacity
//! (6.3), and the bounded potential (6.10) to (6.12).
//!
//! The unknowns are the cosine polynomial's values at the nodes (4.1), not its coefficients. The
//! solution is the same, and the matrix takes O(n²) operations to form.
//!
//! K. E. Atkinson and I. H. Sloan, The numerical solution of first-kind logarithmic-kernel
//! integral equations on smooth open arcs, Math. Comp. 56 (1991).

use super::capacity::refuse_unit_capacity;
use super::contour::{Contour, log_distance};
use super::dense::{Factors, Matrix, refuse_overflow};
use super::green::Green;
use super::interpolant::{Interpolant, fourier_coefficients, fourier_values, frequency};
use super::layer::{Equation, Layer, Origin};
use crate::boundary::{BoundaryData, Curve};
use crate::common::{check, memory};
use crate::{Complex64, Result};
use std::f64::consts::{LN_2, TAU};

/// The most nodes for the potential, which then takes about 10 ms a point.
const MAX_Q: usize = 1 << 20;

/// Atkinson and Sloan's method, of degree n, for ∫ ρ(τ) log|a(θ) − a(τ)| dτ = h(θ) over [0, π],
/// where a(θ) = z(cos θ) is an open arc and h is the data.
///
/// The layer's density is the cosine polynomial ρ(θ). Its potential is ∫ ρ(τ) log|z − a(τ)| dτ by
/// the trapezoidal rule with the q + 1 nodes 2πj / (2q + 1). q = 0 stands for n.
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::boundary::{Curve, methods};
/// // A slit at potential 1 has the potential log|z + √(z² − 1)| / log(1/2) + 1 about it.
/// let mut slit = Curve::open(|t: f64| t);
/// let layer = methods::atkinson_sloan(&mut slit, |_, _, _: Complex64| 1.0, 16, 0)?;
/// let exact = 1.0 - (2.0 + 3.0_f64.sqrt()).log2();
/// assert!((layer.potential(&[2.0.into()])?[0] - exact).norm() < 1e-12);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or the
///   curve is not open or passes twice through a point.
/// - [`TooLarge`](crate::Error::TooLarge) if a count is past its limit, or memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a callback gives NaN or infinity, or the solution
///   overflows.
/// - [`Singular`](crate::Error::Singular) if the curve has capacity 1, or the matrix is singular to
///   rounding.
/// - Any error that the curve or the data returns.
pub fn atkinson_sloan(
    curve: &mut Curve,
    mut data: impl BoundaryData,
    n: usize,
    q: usize,
) -> Result<Layer> {
    solve(curve, &mut data, n, q, false)
}

/// [`atkinson_sloan`] for the Dirichlet problem whose solution is bounded at infinity.
///
/// The layer's density is the paper's σ(θ), of zero total, and its potential adds a constant α.
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::boundary::{Curve, methods};
/// let mut slit = Curve::open(|t: f64| t);
/// let data = |_, _, z: Complex64| 3.0 + z.re;
/// let layer = methods::atkinson_sloan_bounded(&mut slit, data, 16, 0)?;
/// assert!((layer.constant() - 3.0).norm() < 1e-12);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or the
///   curve is not open or passes twice through a point.
/// - [`TooLarge`](crate::Error::TooLarge) if a count is past its limit, or memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a callback gives NaN or infinity, or the solution
///   overflows.
/// - [`Singular`](crate::Error::Singular) if the matrix is singular to rounding.
/// - Any error that the curve or the data returns.
pub fn atkinson_sloan_bounded(
    curve: &mut Curve,
    mut data: impl BoundaryData,
    n: usize,
    q: usize,
) -> Result<Layer> {
    solve(curve, &mut data, n, q, true)
}

/// The logarithmic capacity of an open arc, by [`atkinson_sloan`] of degree n. It may be 1.
///
/// ```
/// use oscquad::boundary::{Curve, methods};
/// let mut slit = Curve::open(|t: f64| t);
/// assert!((methods::atkinson_sloan_capacity(&mut slit, 8)? - 0.5).abs() < 1e-12);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or the
///   curve is not open or passes twice through a point.
/// - [`TooLarge`](crate::Error::TooLarge) if a count is past its limit, or memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a callback gives NaN or infinity, or the solution
///   overflows.
/// - [`Singular`](crate::Error::Singular) if the matrix is singular to rounding.
/// - Any error that the curve returns.
pub fn atkinson_sloan_capacity(curve: &mut Curve, n: usize) -> Result<f64> {
    check::count("n", n, 1, super::MAX_N)?;
    let mut contour = Contour::open(curve)?;
    // In this unit the capacity is at most a half. The discrete one scales as the true one does.
    let unit = contour.extent.norm();
    let t = nodes(n)?;
    let points = contour.points(&t)?;
    let factors = factorise(&mut contour, &t, &points, unit.ln())?;
    let equilibrium = factors.solve(&vec![Complex64::ONE; n + 1])?;
    let capacity = unit * (1.0 / total(&equilibrium).re).exp();
    refuse_overflow(&[capacity.into()])?;
    Ok(capacity)
}

/// The curve's parameter cos θ at the n + 1 nodes (4.1).
fn nodes(n: usize) -> Result<Vec<f64>> {
    let node = |j: usize| (TAU * j as f64 / (2 * n + 1) as f64).cos();
    memory::collected("the nodes", (0..n + 1).map(node))
}

/// The weight of node j in the rule (4.2) with n + 1 nodes.
fn weight(j: usize, n: usize) -> f64 {
    (if j == 0 { 0.5 } else { 1.0 }) * TAU / (2 * n + 1) as f64
}

/// The integral over [0, π] of a density given at the nodes.
fn total(density: &[Complex64]) -> Complex64 {
    let n = density.len() - 1;
    (0..=n).map(|j| weight(j, n) * density[j]).sum()
}

/// The operator −π (A + B) of (1.6) at the nodes, with lengths measured in exp(`log_unit`).
fn factorise(
    contour: &mut Contour,
    t: &[f64],
    points: &[Complex64],
    log_unit: f64,
) -> Result<Factors> {
    let n = t.len() - 1;
    let period = 2 * n + 1;
    let speeds = contour.speeds(t, weight(1, n))?;
    // By (3.8), π A has the kernel c(θ − τ) + c(θ + τ), with c(θ) = 1/2 + Σ cos(mθ) / m.
    let halved_symbol = |j| Complex64::from(0.5 / frequency(j, period).abs().max(1) as f64);
    let c = fourier_values(&(0..period).map(halved_symbol).collect::<Vec<_>>(), period)?;
    let kernel = |i: usize, j: usize, log_stretch: f64| {
        log_stretch - log_unit + (1.0 - LN_2) - (c[i - j] + c[i + j]).re
    };
    let mut matrix = Matrix::symmetric(
        n + 1,
        |j| kernel(j, j, speeds[j].ln()),
        |i, j| {
            kernel(
                i,
                j,
                log_distance(points[i], points[j]) - (t[j] - t[i]).ln(),
            )
        },
    )?;
    for j in 0..=n {
        matrix
            .column(j)
            .iter_mut()
            .for_each(|entry| *entry *= weight(j, n));
    }
    matrix.factorise()
}

fn solve(
    curve: &mut Curve,
    data: &mut dyn BoundaryData,
    n: usize,
    q: usize,
    bounded: bool,
) -> Result<Layer> {
    check::count("n", n, 1, super::MAX_N)?;
    check::count("q", q, 0, MAX_Q)?;
    let q = if q == 0 { n } else { q };
    let mut contour = Contour::open(curve)?;
    refuse_unit_capacity(&mut contour)?;
    let t = nodes(n)?;
    let (points, values) = contour.points_and_data(data, &t)?;
    let factors = factorise(&mut contour, &t, &points, 0.0)?;

    let mut density = factors.solve(&values)?;
    let mut alpha = Complex64::ZERO;
    if bounded {
        let equilibrium = factors.solve(&vec![Complex64::ONE; n + 1])?;
        alpha = total(&density) / total(&equilibrium).re;
        density
            .iter_mut()
            .zip(equilibrium)
            .for_each(|(rho, lambda)| *rho -= alpha * lambda);
    }

    let even: Vec<Complex64> = density
        .iter()
        .chain(density[1..].iter().rev())
        .copied()
        .collect();
    let coefficients = fourier_coefficients(&even)?;
    let resampled = fourier_values(&coefficients, 2 * q + 1)?;
    let strengths = (0..=q).map(|j| -weight(j, q) * resampled[j]);
    let equation = Equation {
        name: if bounded {
            "Atkinson and Sloan, bounded"
        } else {
            "Atkinson and Sloan"
        },
        period: TAU,
        green: Green::LOGARITHM,
    };
    let points = contour.points(&nodes(q)?)?;
    let layer = Layer::new(
        (equation, Origin::new(&contour, &[])),
        Interpolant::Fourier(coefficients),
        &points,
        strengths,
    )?;
    Ok(layer.plus_constant(alpha))
}
