//! Reichel and Yan's quadrature method (2.6) for periodic pseudodifferential equations, and its
//! use on a closed curve with the principal part of Example 1.3.
//!
//! L. Reichel and Y. Yan, Fast solution of a class of periodic pseudodifferential equations,
//! J. Integral Equations Appl. 6 (1994).

use super::capacity::refuse_unit_capacity;
use super::contour::{Contour, log_distance, mesh};
use super::dense::Matrix;
use super::green::Green;
use super::interpolant::{Interpolant, frequency};
use super::layer::{Equation, Layer, Origin};
use super::smooth_kernel::{SmoothKernel, sample_kernel};
use super::two_grid::{self, Iterated, SmoothPart};
use crate::boundary::{BoundaryData, Curve};
use crate::common::error::{Result, fail, require};
use crate::common::{check, function::Sampler};
use crate::{Complex64, Function, Options, Outcome};
use std::f64::consts::{PI, TAU};

const EQUATION: Equation = Equation {
    name: "Reichel and Yan",
    period: TAU,
    green: Green::LOGARITHM,
};

/// The operator A of [`reichel_yan`]. It multiplies exp(imt) by a₊ m^β if m > 0, by a₋ |m|^β if
/// m < 0, and by a₀ if m = 0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PrincipalPart {
    beta: f64,
    a_plus: Complex64,
    a_minus: Complex64,
    a_zero: Complex64,
}

impl PrincipalPart {
    /// The operator of order `beta`. `a_zero` may be 0 if the kernel determines the mean.
    ///
    /// ```
    /// use oscquad::boundary::methods::PrincipalPart;
    /// let identity = PrincipalPart::new(0.0, 1.0, 1.0, 1.0);
    /// ```
    pub fn new(
        beta: f64,
        a_plus: impl Into<Complex64>,
        a_minus: impl Into<Complex64>,
        a_zero: impl Into<Complex64>,
    ) -> Self {
        Self {
            beta,
            a_plus: a_plus.into(),
            a_minus: a_minus.into(),
            a_zero: a_zero.into(),
        }
    }

    /// The diagonal matrix D of Lemma 1, in the order of a transform of length n.
    fn symbol(&self, n: usize) -> Result<Vec<Complex64>> {
        check::finite("beta", self.beta)?;
        require!(self.a_zero.is_finite(), "a_zero must be finite");
        for (name, a) in [("a_plus", self.a_plus), ("a_minus", self.a_minus)] {
            require!(a.is_finite(), "{name} must be finite");
            if a == Complex64::ZERO {
                fail!(
                    Singular,
                    "{name} is 0, so the operator loses half of all frequencies, which no smooth \
                     kernel restores"
                );
            }
            require!(
                a.norm().is_normal() && (a.norm() * (0.5 * n as f64).powf(self.beta)).is_normal(),
                "{name} m^beta is out of range for some m up to n/2, with beta = {:?}",
                self.beta
            );
        }
        let entry = |j| match frequency(j, n) {
            0 => self.a_zero,
            m if m > 0 => self.a_plus * (m as f64).powf(self.beta),
            m => self.a_minus * (-m as f64).powf(self.beta),
        };
        Ok((0..n).map(entry).collect())
    }
}

/// Solves (A w)(s) + ∫ b(s, t) w(t) dt = f(s) over a period 2π, where A is `principal` and b is
/// `smooth_kernel`, in O(n²) operations. The answer is w at the nodes 2πk/n, for k from 0 to n − 1.
///
/// Algorithm 1 iterates, preconditioned on the 2d lowest frequencies, until the residual's root
/// mean square meets the tolerances of `options`, relative to that of f. They say nothing of the
/// error that n leaves. d is at most n/2, and 0 stands for n^(2/3) / 2. Where the iteration
/// stalls or diverges, d is doubled.
///
/// ```
/// use oscquad::Options;
/// use oscquad::boundary::methods::{PrincipalPart, reichel_yan};
/// use std::f64::consts::PI;
/// // w(s) + ∫ cos(s − t) w(t) dt = cos s.
/// let (identity, kernel) = (PrincipalPart::new(0.0, 1.0, 1.0, 1.0), |s: f64, t: f64| (s - t).cos());
/// let w = reichel_yan(f64::cos, kernel, &identity, 16, 0, &Options::default())?.converged()?;
/// assert!((w.answer[0].re - 1.0 / (1.0 + PI)).abs() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range.
/// - [`TooLarge`](crate::Error::TooLarge) if a count is past its limit, or memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a callback gives NaN or infinity, or the solution
///   overflows.
/// - [`Singular`](crate::Error::Singular) if the equation has no unique solution.
/// - Any error that f or the kernel returns.
pub fn reichel_yan(
    mut f: impl Function,
    mut smooth_kernel: impl SmoothKernel,
    principal: &PrincipalPart,
    n: usize,
    d: usize,
    options: &Options,
) -> Result<Outcome<Iterated<Vec<Complex64>>>> {
    solve(&mut f, &mut smooth_kernel, principal, n, d, options)
}

/// [`reichel_yan`] for −(1/π) ∫ log|z(s) − z(t)| w(t) dt = f(s) over [0, 2π], where z is a closed
/// curve and f is the data. The principal part is that of a circle of radius exp(−1/2).
///
/// The layer's density is w(t), with nodes tₖ = 2πk/n. Its potential is
/// −(2/n) Σ log|z − z(tₖ)| w(tₖ). On an analytic curve both converge exponentially.
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::boundary::{Curve, methods};
/// let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
/// let data = |_, _, z: Complex64| z.re;
/// let outcome = methods::reichel_yan_laplace(&mut ellipse, data, 128, 0, &Default::default())?;
/// let layer = outcome.converged()?.answer;
/// assert!((layer.potential(&[Complex64::new(0.5, 0.2)])?[0] - 0.5).norm() < 1e-8);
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
pub fn reichel_yan_laplace(
    curve: &mut Curve,
    mut data: impl BoundaryData,
    n: usize,
    d: usize,
    options: &Options,
) -> Result<Outcome<Iterated<Layer>>> {
    solve_laplace(curve, &mut data, n, d, options)
}

fn check_arguments(n: usize, d: usize, options: &Options) -> Result<()> {
    super::check_mesh(n)?;
    require!(d <= n / 2, "d = {d} must be at most n/2 = {}", n / 2);
    options.validate()
}

fn solve(
    f: &mut dyn Function,
    kernel: &mut dyn SmoothKernel,
    principal: &PrincipalPart,
    n: usize,
    d: usize,
    options: &Options,
) -> Result<Outcome<Iterated<Vec<Complex64>>>> {
    check_arguments(n, d, options)?;
    let symbol = principal.symbol(n)?;
    let values = Sampler::new("f", f).values(&mesh(n, &[0.0]))?;
    two_grid::solve(
        &symbol,
        &mut |size| kernel_matrix(kernel, size),
        &values,
        d,
        options,
    )
}

fn solve_laplace(
    curve: &mut Curve,
    data: &mut dyn BoundaryData,
    n: usize,
    d: usize,
    options: &Options,
) -> Result<Outcome<Iterated<Layer>>> {
    check_arguments(n, d, options)?;
    let mut contour = Contour::closed(curve)?;
    refuse_unit_capacity(&mut contour)?;
    let (nodes, values) = contour.points_and_data(data, &mesh(n, &[0.0]))?;
    let symbol = PrincipalPart::new(-1.0, 1.0, 1.0, 1.0).symbol(n)?;
    let mut smooth = |size| curve_matrix(&mut contour, size);
    let outcome = two_grid::solve(&symbol, &mut smooth, &values, d, options)?;

    let shortfall = outcome.shortfall().map(String::from);
    let Iterated {
        answer: w,
        iterations,
        last_d,
    } = outcome.best();
    let strengths = w.iter().map(|w| w * (2.0 / n as f64));
    let answer = Layer::new(
        (EQUATION, Origin::new(&contour, &[])),
        Interpolant::trigonometric(&w)?,
        &nodes,
        strengths,
    )?;
    Ok(Outcome::new(
        Iterated {
            answer,
            iterations,
            last_d,
        },
        shortfall,
    ))
}

/// The matrix (3.5) of the caller's kernel, on n nodes.
fn kernel_matrix(kernel: &mut dyn SmoothKernel, n: usize) -> Result<SmoothPart> {
    let (t, h) = (mesh(n, &[0.0]), TAU / n as f64);
    let mut part = SmoothPart {
        re: Matrix::zeros(n)?,
        im: None,
    };
    let mut column = vec![Complex64::ZERO; n];
    for k in 0..n {
        sample_kernel(kernel, &t, t[k], &mut column)?;
        part.re
            .column(k)
            .iter_mut()
            .zip(&column)
            .for_each(|(re, b)| *re = h * b.re);
        if part.im.is_none() && column.iter().any(|b| b.im != 0.0) {
            part.im = Some(Matrix::zeros(n)?);
        }
        if let Some(im) = &mut part.im {
            im.column(k)
                .iter_mut()
                .zip(&column)
                .for_each(|(im, b)| *im = h * b.im);
        }
    }
    Ok(part)
}

/// The matrix (3.5) of the curve's kernel less the circle's, on n nodes.
fn curve_matrix(contour: &mut Contour, n: usize) -> Result<SmoothPart> {
    const LOG_RADIUS: f64 = -0.5;
    let t = mesh(n, &[0.0]);
    let (z, speeds) = (contour.points(&t)?, contour.speeds(&t, TAU / n as f64)?);
    let log_chord =
        |k: usize| LOG_RADIUS + (2.0 * (PI * k.min(n - k) as f64 / n as f64).sin()).ln();
    let log_chords: Vec<f64> = (0..n).map(log_chord).collect();
    let weight = 2.0 / n as f64;
    let re = Matrix::symmetric(
        n,
        |j| weight * (LOG_RADIUS - speeds[j].ln()),
        |i, j| weight * (log_chords[i - j] - log_distance(z[i], z[j])),
    )?;
    Ok(SmoothPart { re, im: None })
}
