//! Domínguez's quadrature and spline collocation on an open arc: the periodic equation (10), with
//! A = Λ + K as in (9), and the potentials of Section 5.
//!
//! Kernels here are 2π times the paper's. Positions x and y are in steps h = 1/n.
//!
//! V. Domínguez, High order collocation and quadrature methods for some logarithmic kernel
//! integral equations on open arcs (2002).

use super::capacity::refuse_unit_capacity;
use super::contour::{Contour, distance};
use super::dense::Matrix;
use super::green::Green;
use super::interpolant::Interpolant;
use super::layer::{Equation, Layer, Origin};
use super::spline::{CellRule, PANEL_POINTS, b_splines, spline_index};
use crate::Complex64;
use crate::boundary::{BoundaryData, Curve};
use crate::common::check;
use crate::common::error::{Result, require};
use std::f64::consts::{LN_2, PI, TAU};
use std::ops::Range;

/// The highest degree at which a cell's Gauss rule errs by less than the method does.
const MAX_DEGREE: i32 = 7;
/// Between parameters this close, the tangent gives a distance better than subtraction does.
const TANGENT_RANGE: f64 = 1e-8;
/// Stands for no distance between parameters: K is continuous, but its two terms are not.
const LEAST_GAP: f64 = 1e-20;
/// Helmholtz's K is like r² log r, of which a Gauss panel this short misses under 1e-12 of a cell.
const SHORTEST_PANEL: f64 = 1.0 / 128.0;
/// The sizes of k times the arc's at which the Hankel function is accurate, even at `LEAST_GAP`.
const PHASES: Range<f64> = 1e-250..1e12;

/// Domínguez's method, with n steps, for ∫₀¹ Φ(|a(x) − a(y)|) ψ(y) dy = f(x), where
/// a(x) = z(cos 2πx) is an open arc and f is the data. Φ(r) is (i/4) H₀⁽¹⁾(kr), with Im k ≥ 0, or
/// −log(r) / 2π if k = 0.
///
/// The equation is met at x = (i + ε)/n, with ε in (−1/2, 1/2]. `degree` −1 is the quadrature
/// method, and 0 to 7 are collocation with splines of that degree. An unstable ε is refused: 0 for
/// an even degree, 1/2 for an odd one, and both for −1.
///
/// The layer's density is ψ(x), and its potential is the integral above. The best ε is 1/6 for
/// quadrature, which gives the potential order 3, and 0.230829650252138 for degrees 0 and 1,
/// which gives orders 4 and 5.
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::boundary::{Curve, methods};
/// // A slit at potential 1 has the potential log|z + √(z² − 1)| / log(1/2) + 1 about it.
/// let mut slit = Curve::open(|t: f64| t);
/// let layer = methods::dominguez(&mut slit, |_, _, _: Complex64| 1.0, 0.0, 64, 1, 0.23)?;
/// let exact = 1.0 - (2.0 + 3.0_f64.sqrt()).log2();
/// assert!((layer.potential(&[2.0.into()])?[0] - exact).norm() < 1e-6);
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
/// - [`Singular`](crate::Error::Singular) if k is 0 and the curve has capacity 1, or the matrix is
///   singular to rounding.
/// - Any error that the curve or the data returns.
pub fn dominguez(
    curve: &mut Curve,
    mut data: impl BoundaryData,
    k: impl Into<Complex64>,
    n: usize,
    degree: i32,
    epsilon: f64,
) -> Result<Layer> {
    solve(curve, &mut data, k.into(), n, degree, epsilon)
}

fn check_arguments(k: Complex64, n: usize, degree: i32, epsilon: f64) -> Result<()> {
    check::finite("k.re", k.re)?;
    check::finite("k.im", k.im)?;
    require!(k.im >= 0.0, "k.im = {:?} must not be negative", k.im);
    super::check_mesh(n)?;
    require!(
        (-1..=MAX_DEGREE).contains(&degree),
        "degree = {degree} must be from -1 to {MAX_DEGREE}"
    );
    require!(
        epsilon > -0.5 && epsilon <= 0.5,
        "epsilon = {epsilon:?} must be above -1/2 and at most 1/2"
    );
    let even = degree % 2 == 0;
    require!(
        !(epsilon == 0.0 && (even || degree < 0) || epsilon == 0.5 && !even),
        "epsilon = {epsilon:?} is unstable with degree = {degree}: try 1/6"
    );
    Ok(())
}

fn solve(
    curve: &mut Curve,
    data: &mut dyn BoundaryData,
    k: Complex64,
    n: usize,
    degree: i32,
    epsilon: f64,
) -> Result<Layer> {
    check_arguments(k, n, degree, epsilon)?;
    let mut contour = Contour::open(curve)?;
    let green = if k == Complex64::ZERO {
        refuse_unit_capacity(&mut contour)?;
        Green::LOGARITHM
    } else {
        let phase = k.norm() * contour.extent.norm();
        require!(
            PHASES.contains(&phase),
            "the modulus of the wavenumber k times the size of curve is {phase:e}, outside {PHASES:?}"
        );
        Green::helmholtz(k)
    };
    let trial = Trial {
        n,
        order: (degree + 1) as usize,
        gauss: CellRule::gauss(PANEL_POINTS),
    };
    let t: Vec<f64> = (0..n)
        .map(|i| trial.parameter(i as f64 + epsilon))
        .collect();
    let (points, values) = contour.points_and_data(data, &t)?;
    let speeds = contour.speeds(&t, TAU / n as f64)?;
    let cells: Vec<Vec<Source>> = (0..trial.folded_cells())
        .map(|cell| trial.plain_sources(&mut contour, cell))
        .collect::<Result<_>>()?;

    // Built by rows, each of which is a column of the transpose.
    let mut matrix = Matrix::zeros(n)?;
    let principal = trial.principal_row(epsilon);
    for i in 0..n {
        let row: &mut [Complex64] = matrix.column(i);
        (0..n).for_each(|j| row[(i + j) % n] = principal[j].into());
        let x = (i as f64 + epsilon)
            .abs()
            .min(n as f64 - i as f64 - epsilon);
        // Only Helmholtz's K is rough at x, and only splines integrate across that.
        let rough = |cell: usize| {
            green != Green::LOGARITHM && degree >= 0 && (x - cell as f64 - 0.5).abs() < 1.5
        };
        let mut graded = Vec::new();
        for cell in (0..cells.len()).filter(|&cell| rough(cell)) {
            graded.extend(trial.graded_sources(&mut contour, cell, x - cell as f64)?);
        }
        let plain = (0..cells.len())
            .filter(|&cell| !rough(cell))
            .flat_map(|cell| &cells[cell]);
        let sources: Vec<&Source> = plain.chain(&graded).collect();
        add_remainder(&green, (t[i], points[i], speeds[i]), &sources, row);
    }
    matrix.transpose();

    let side: Vec<Complex64> = values.iter().map(|f| TAU * n as f64 * f).collect();
    let psi = matrix.factorise()?.solve(&side)?;
    let nodes: Vec<Complex64> = cells.iter().flatten().map(|source| source.point).collect();
    let strengths = cells.iter().flatten().map(|source| {
        let sum: Complex64 = source
            .weights
            .iter()
            .map(|&(j, weight)| weight * psi[j])
            .sum();
        sum / (TAU * n as f64)
    });
    let density = match trial.order {
        0 => Interpolant::trigonometric(&psi)?,
        order => Interpolant::Spline(order, psi.clone()),
    };
    let equation = Equation {
        name: "Dominguez",
        period: 1.0,
        green,
    };
    let origin = Origin::new(&contour, &[degree.into(), epsilon]);
    Layer::new((equation, origin), density, &nodes, strengths)
}

/// Adds K to the row of a target, given by its parameter, point and speed.
fn add_remainder(
    green: &Green,
    (t, point, speed): (f64, Complex64, f64),
    sources: &[&Source],
    row: &mut [Complex64],
) {
    let gap = |source: &Source| (t - source.t).abs().max(LEAST_GAP);
    let reach = |source: &&Source| match gap(source) {
        near if near < TANGENT_RANGE => speed * near,
        _ => distance(point, source.point),
    };
    let r: Vec<f64> = sources.iter().map(reach).collect();
    let mut values = vec![Complex64::ZERO; r.len()];
    green.fill(&r, &mut values);
    for (source, value) in sources.iter().zip(values) {
        let value = value + gap(source).ln();
        source
            .weights
            .iter()
            .for_each(|&(j, weight)| row[j] += weight * value);
    }
}

/// A quadrature node y and its mirror image −y, which share their point of the arc.
struct Source {
    t: f64,
    point: Complex64,
    /// The unknowns that reach either, each with its weight.
    weights: Vec<(usize, f64)>,
}

/// The trial space: B-splines of an order, or point masses at the knots if that is 0.
struct Trial {
    n: usize,
    order: usize,
    gauss: CellRule,
}

impl Trial {
    /// The arc's parameter at a position.
    fn parameter(&self, y: f64) -> f64 {
        (TAU * y / self.n as f64).cos()
    }

    /// How many cells, or knots, lie in the half period that covers the arc once.
    fn folded_cells(&self) -> usize {
        if self.order == 0 {
            self.n / 2 + 1
        } else {
            self.n.div_ceil(2)
        }
    }

    /// The share of a cell that lies in the half period.
    fn folded_length(&self, cell: usize) -> f64 {
        if 2 * cell + 1 == self.n { 0.5 } else { 1.0 }
    }

    /// Row 0 of Λ, whose later rows are its rotations.
    fn principal_row(&self, epsilon: f64) -> Vec<f64> {
        let n = self.n;
        let kernel = |offset: f64| -LN_2 - 2.0 * (PI * offset / n as f64).sin().abs().ln();
        let mut row = vec![0.0; n];
        for cell in 0..n {
            // The image of the collocation point that is nearest to the cell's middle.
            let periods = ((cell as f64 + 0.5 - epsilon) / n as f64).round();
            let point = epsilon + (periods * n as f64 - cell as f64);
            if self.order == 0 {
                row[cell] = kernel(point);
                continue;
            }
            for (m, moment) in self
                .gauss
                .singular_moments(self.order, point, kernel)
                .iter()
                .enumerate()
            {
                row[spline_index(cell, m, n)] += moment;
            }
        }
        row
    }

    fn plain_sources(&self, contour: &mut Contour, cell: usize) -> Result<Vec<Source>> {
        if self.order == 0 {
            let t = self.parameter(cell as f64);
            let mut weights = vec![(cell, 1.0), ((self.n - cell) % self.n, 1.0)];
            weights.dedup();
            let point = contour.points(&[t])?[0];
            return Ok(vec![Source { t, point, weights }]);
        }
        let length = self.folded_length(cell);
        let rule = self.gauss.nodes.iter().zip(&self.gauss.weights);
        self.sources(
            contour,
            cell,
            rule.map(|(y, w)| (length * y, length * w)).collect(),
        )
    }

    fn graded_sources(
        &self,
        contour: &mut Contour,
        cell: usize,
        rough_at: f64,
    ) -> Result<Vec<Source>> {
        let mut rule = self
            .gauss
            .graded(self.folded_length(cell), rough_at, SHORTEST_PANEL);
        rule.iter_mut().for_each(|(y, _)| *y += rough_at);
        self.sources(contour, cell, rule)
    }

    fn sources(
        &self,
        contour: &mut Contour,
        cell: usize,
        rule: Vec<(f64, f64)>,
    ) -> Result<Vec<Source>> {
        let (n, last) = (self.n, self.order - 1);
        let t: Vec<f64> = rule
            .iter()
            .map(|(y, _)| self.parameter(cell as f64 + y))
            .collect();
        let points = contour.points(&t)?;
        let source = |(j, (y, weight)): (usize, (f64, f64))| {
            let mut weights = Vec::with_capacity(2 * self.order);
            for (m, b) in b_splines(self.order, y).iter().enumerate() {
                weights.push((spline_index(cell, m, n), weight * b));
                weights.push((spline_index(n - 1 - cell, last - m, n), weight * b));
            }
            Source {
                t: t[j],
                point: points[j],
                weights,
            }
        };
        Ok(rule.into_iter().enumerate().map(source).collect())
    }
}
