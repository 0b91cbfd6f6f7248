//! McLean's spline collocation on a closed curve: the operator (1.10) with the six methods of
//! Table 1, the modified method of Section 5, and the potentials of Section 6.
//!
//! W. McLean, Fully-discrete collocation methods for an integral equation of the first kind,
//! J. Integral Equations Appl. 6 (1994).

use super::capacity::capacity_matches;
use super::contour::{Contour, log_distance, mesh};
use super::dense::Matrix;
use super::green::Green;
use super::interpolant::Interpolant;
use super::layer::{Equation, Layer, Origin};
use super::spline::{CellRule, PANEL_POINTS, b_splines, spline_index, spline_value};
use crate::Complex64;
use crate::boundary::{BoundaryData, Curve};
use crate::common::check;
use crate::common::error::{Result, fail};

/// Section 6 gives this many Gauss points to the smooth part of an exact integral.
const EXACT_POINTS: usize = 6;

/// A row of Table 1. Its correction is h times
/// `value` u(x) + `difference` (u(x − h) − 2u(x) + u(x + h)) + `derivative` h² u″(x).
struct Method {
    order: usize,
    rule: CellRule,
    value: f64,
    difference: f64,
    derivative: f64,
}

impl Method {
    fn numbered(method: usize) -> Result<Self> {
        // The table's κ: the sum of those with n_p = 0, and the one that the second order needs.
        let (order, rule, value, second) = match method {
            1 => (1, CellRule::gauss(2), 0.454_378_618_924_146, 0.0),
            2 => (2, CellRule::gauss(2), 0.208_948_084_310_412, 0.0),
            3 | 4 => (3, lobatto(), 0.329_163_945_759_148, -0.002_886_272_033_753),
            5 | 6 => (
                4,
                CellRule::gauss(3),
                0.104_667_955_258_029,
                0.000_243_940_666_840,
            ),
            _ => fail!(InvalidArgument, "method = {method} must be from 1 to 6"),
        };
        let (difference, derivative) = if method % 2 == 1 {
            (second, 0.0)
        } else {
            (0.0, second)
        };
        Ok(Self {
            order,
            rule,
            value,
            difference,
            derivative,
        })
    }

    /// Where in its cell a collocation point lies, (4.1).
    fn epsilon(&self) -> f64 {
        0.5 * (self.order % 2) as f64
    }

    /// The correction's weight on the B-spline that starts m cells before the next cell.
    fn correction(&self) -> Vec<f64> {
        let mut weights = vec![0.0; self.order + 2];
        let mut add = |order: usize, first: usize, factor: f64, stencil: &[f64]| {
            for (m, b) in b_splines(order, self.epsilon()).iter().enumerate() {
                for (shift, s) in stencil.iter().enumerate() {
                    weights[first + m + shift] += factor * s * b;
                }
            }
        };
        const SECOND_DIFFERENCE: [f64; 3] = [1.0, -2.0, 1.0];
        add(self.order, 1, self.value, &[1.0]);
        add(self.order, 0, self.difference, &SECOND_DIFFERENCE);
        if self.order > 2 {
            add(self.order - 2, 1, self.derivative, &SECOND_DIFFERENCE);
        }
        weights
    }
}

/// The four-point rule (4.11).
fn lobatto() -> CellRule {
    let inner = 0.5 / 5.0_f64.sqrt();
    CellRule {
        nodes: vec![0.0, 0.5 - inner, 0.5 + inner, 1.0],
        weights: vec![1.0 / 12.0, 5.0 / 12.0, 5.0 / 12.0, 1.0 / 12.0],
    }
}

/// A rule copied onto every cell of the curve.
struct Composite {
    /// The curve at the nodes, cell after cell.
    points: Vec<Complex64>,
    /// For each node of a cell, h times its weight times each B-spline.
    weights: Vec<Vec<f64>>,
}

impl Composite {
    fn new(contour: &mut Contour, rule: &CellRule, order: usize, n: usize) -> Result<Self> {
        let weighted = |(&x, w): (&f64, &f64)| {
            b_splines(order, x)
                .iter()
                .map(|b| w * b / n as f64)
                .collect()
        };
        Ok(Self {
            points: contour.points(&mesh(n, &rule.nodes))?,
            weights: rule.nodes.iter().zip(&rule.weights).map(weighted).collect(),
        })
    }

    /// Adds the integrals over a cell of each B-spline times log(ω / |target − γ|).
    fn integrate(&self, cell: usize, target: Complex64, log_omega: f64, sums: &mut [f64]) {
        let points = &self.points[cell * self.weights.len()..];
        for (&point, weights) in points.iter().zip(&self.weights) {
            let kernel = log_omega - log_distance(target, point);
            sums.iter_mut()
                .zip(weights)
                .for_each(|(sum, w)| *sum += w * kernel);
        }
    }
}

/// McLean's `method`, from 1 to 6, with n steps, for ∫₀¹ log(ω / |γ(x) − γ(y)|) u(y) dy = f(x),
/// where γ(x) = z(2πx) is a closed curve and f is the data. ω must not be the curve's capacity.
///
/// The layer's density is the spline u(x): constant on each cell, linear, quadratic (methods 3
/// and 4) or cubic (5 and 6). Its potential is the same integral by the method's own rule, of
/// order 3 for methods 1 and 2, and 5 for the rest.
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::boundary::{Curve, methods};
/// let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
/// let data = |_, _, z: Complex64| z.re;
/// let layer = methods::mclean(&mut ellipse, data, 1.0, 64, 4)?;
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
/// - [`Singular`](crate::Error::Singular) if `omega` is the capacity of the curve, or the matrix is
///   singular to rounding.
/// - Any error that the curve or the data returns.
pub fn mclean(
    curve: &mut Curve,
    mut data: impl BoundaryData,
    omega: f64,
    n: usize,
    method: usize,
) -> Result<Layer> {
    solve(curve, &mut data, omega, n, method, None)
}

/// [`mclean`] with no correction term. Instead, the cells that touch a collocation point, and
/// `reach` more on either side, are integrated exactly. The potential takes six Gauss points a cell.
///
/// A fixed `reach` gives order 1 in the end. From n/2 on, this is collocation with exact integration.
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::boundary::{Curve, methods};
/// let mut ellipse = Curve::closed(|t: f64| Complex64::new(3.0 * t.cos(), t.sin()));
/// let data = |_, _, z: Complex64| z.re;
/// let layer = methods::mclean_modified(&mut ellipse, data, 1.0, 64, 4, 32)?;
/// assert!((layer.potential(&[Complex64::new(0.5, 0.2)])?[0] - 0.5).norm() < 1e-5);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`mclean`].
pub fn mclean_modified(
    curve: &mut Curve,
    mut data: impl BoundaryData,
    omega: f64,
    n: usize,
    method: usize,
    reach: usize,
) -> Result<Layer> {
    solve(curve, &mut data, omega, n, method, Some(reach))
}

fn solve(
    curve: &mut Curve,
    data: &mut dyn BoundaryData,
    omega: f64,
    n: usize,
    method: usize,
    reach: Option<usize>,
) -> Result<Layer> {
    check::positive("omega", omega)?;
    super::check_mesh(n)?;
    let settings = [method as f64, f64::from(reach.is_some())];
    let method = Method::numbered(method)?;
    let mut contour = Contour::closed(curve)?;
    if let Some(doubt) = capacity_matches(&mut contour, omega)? {
        fail!(
            Singular,
            "omega = {omega:?} is the logarithmic capacity of curve (to within {doubt:.0e}), where \
             this equation has no unique solution: double omega, or rescale the curve"
        );
    }
    let (order, log_omega) = (method.order, omega.ln());
    let (targets, values) = contour.points_and_data(data, &mesh(n, &[method.epsilon()]))?;
    let plain = Composite::new(&mut contour, &method.rule, order, n)?;
    let exact = reach
        .map(|reach| Exact::new(&mut contour, &method, n, reach))
        .transpose()?;

    let mut matrix = Matrix::<f64>::zeros(n)?;
    let mut sums = vec![0.0; order];
    for cell in 0..n {
        for (j, &target) in targets.iter().enumerate() {
            let near = exact
                .as_ref()
                .and_then(|exact| exact.start((cell + n - j) % n));
            let rule = if let Some((rule, excess)) = near {
                sums.copy_from_slice(excess);
                rule
            } else {
                sums.fill(0.0);
                &plain
            };
            rule.integrate(cell, target, log_omega, &mut sums);
            for (m, sum) in sums.iter().enumerate() {
                matrix[(j, spline_index(cell, m, n))] += sum;
            }
        }
    }
    if exact.is_none() {
        for (m, weight) in method.correction().iter().enumerate() {
            (0..n).for_each(|j| matrix[(j, spline_index((j + 1) % n, m, n))] += weight / n as f64);
        }
    }

    let u = matrix.factorise()?.solve(&values)?;
    let Composite { points, weights } = exact.map_or(plain, |exact| exact.smooth);
    let strength = |j: usize| spline_value(&u, j / weights.len(), &weights[j % weights.len()]);
    let equation = Equation {
        name: "McLean",
        period: 1.0,
        green: Green::Laplace(log_omega),
    };
    let density = Interpolant::Spline(order, u.clone());
    let origin = Origin::new(&contour, &settings);
    Layer::new((equation, origin), density, &points, (0..).map(strength))
}

/// Section 6 splits off log(1 / |x − y|), integrates that exactly, and gives the rest to Gauss's
/// rule. That is Gauss's rule on the whole kernel, plus what it misses of the part split off.
struct Exact {
    smooth: Composite,
    /// What is missed, for each B-spline, on the cell so many after the collocation point's.
    /// `None` out of reach.
    missed: Vec<Option<Vec<f64>>>,
}

impl Exact {
    fn new(contour: &mut Contour, method: &Method, n: usize, reach: usize) -> Result<Self> {
        let (rule, panel) = (CellRule::gauss(EXACT_POINTS), CellRule::gauss(PANEL_POINTS));
        let smooth = Composite::new(contour, &rule, method.order, n)?;
        let missed = |after: usize| {
            // The nearest image of the collocation point, in the cell's own coordinate.
            let wrapped = if 2 * after < n { 0 } else { n };
            let point = method.epsilon() - after as f64 + wrapped as f64;
            let cells_between = (point - 1.0).max(-point).ceil();
            (cells_between <= reach as f64).then(|| {
                let kernel = |offset: f64| -offset.abs().ln();
                let mut moments = panel.singular_moments(method.order, point, kernel);
                for (m, moment) in moments.iter_mut().enumerate() {
                    let term = |(x, w): (&f64, &Vec<f64>)| w[m] * kernel(x - point);
                    let by_rule: f64 = rule.nodes.iter().zip(&smooth.weights).map(term).sum();
                    *moment = *moment / n as f64 - by_rule;
                }
                moments
            })
        };
        let missed = (0..n).map(missed).collect();
        Ok(Self { smooth, missed })
    }

    /// The rule and the sums to start from, if the cell so many after the point's is in reach.
    fn start(&self, after: usize) -> Option<(&Composite, &[f64])> {
        Some((&self.smooth, self.missed[after].as_deref()?))
    }
}
