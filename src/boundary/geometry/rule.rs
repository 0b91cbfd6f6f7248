//! The nodes of a panel, and the polynomials that represent the density on it.
//!
//! A panel's own parameter x runs over [-1, 1], and its unknowns are the charges q_j = w_j f(x_j)
//! of a Gauss rule for the measure f dm, with f a polynomial. On a plain panel dm = dx. At the tip
//! of an arc, x = 2 s² - 1 and dm = ds: this is the cosine substitution (Atkinson and Sloan) made
//! local, and it absorbs the density's inverse square root exactly. The orthogonal polynomials
//! are then P_2k(s).

use crate::Complex64;
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use std::array::from_fn;
use std::sync::LazyLock;

/// Unknowns on a panel.
pub(crate) const ORDER: usize = 16;
/// Nodes enough for the product of a density and a Bessel function.
pub(crate) const FINE_ORDER: usize = 2 * ORDER;
/// Check points on a panel: one beside each end, and one between each two nodes.
pub(crate) const CHECKS: usize = ORDER + 1;
/// The outer check points are this fraction of the way from the end to the first node. On the end
/// itself, neither the data at a vertex nor a double layer has one value.
pub(crate) const INSET: f64 = 0.1;

/// The semi-axes of the Bernstein ellipse of parameter 2.7. For a target whose preimage lies
/// outside, the Gauss rule errs by about 2.7^-32, or 1e-14.
pub(crate) const NEAR_ELLIPSE: (f64, f64) = (1.535, 1.165);

/// Which end of a panel, if any, is the tip of an arc.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Plain,
    TipAtStart,
    TipAtEnd,
}

impl Shape {
    /// The step between the degrees of the Legendre polynomials in use.
    pub(crate) fn stride(self) -> usize {
        if self == Self::Plain { 1 } else { 2 }
    }

    /// x, from the argument of the Legendre polynomials.
    fn abscissa(self, s: f64) -> f64 {
        match self {
            Self::Plain => s,
            Self::TipAtStart => 2.0 * s * s - 1.0,
            Self::TipAtEnd => 1.0 - 2.0 * s * s,
        }
    }

    /// The argument of the Legendre polynomials and dm/dx, at the point that has these fractions
    /// of the panel before and after it.
    pub(crate) fn argument(self, before: f64, after: f64) -> (f64, f64) {
        let s = match self {
            Self::Plain => return (before - after, 1.0),
            Self::TipAtStart => before.sqrt(),
            Self::TipAtEnd => after.sqrt(),
        };
        (s, 0.25 / s)
    }

    /// The first N orthogonal polynomials.
    pub(crate) fn polynomials<const N: usize>(self, s: f64) -> [f64; N] {
        let (mut previous, mut current, mut degree) = (0.0, 1.0, 0.0);
        from_fn(|_| {
            let value = current;
            for _ in 0..self.stride() {
                let next =
                    ((2.0 * degree + 1.0) * s * current - degree * previous) / (degree + 1.0);
                (previous, current, degree) = (current, next, degree + 1.0);
            }
            value
        })
    }
}

/// A Gauss rule of N nodes.
pub(crate) struct Nodes<const N: usize> {
    arguments: [f64; N],
    /// The orthogonal polynomials at each node.
    polynomials: [[f64; N]; N],
    pub(crate) x: [f64; N],
    pub(crate) weights: [f64; N],
    /// `series[j][k]` is the coefficient of polynomial k in the density of a unit charge at node j.
    pub(crate) series: [[f64; N]; N],
}

impl<const N: usize> Nodes<N> {
    fn new(shape: Shape) -> Self {
        let stride = shape.stride();
        let (nodes, weights) = gauss_legendre(stride * N);
        let first = (stride - 1) * N;
        let arguments: [f64; N] = from_fn(|j| nodes[first + j]);
        let inverse_norm = |k: usize| ((2 * stride * k + 1) * stride) as f64 / 2.0;
        let polynomials = arguments.map(|s| shape.polynomials::<N>(s));
        Self {
            arguments,
            polynomials,
            x: arguments.map(|s| shape.abscissa(s)),
            weights: from_fn(|j| weights[first + j]),
            series: polynomials.map(|values| from_fn(|k| values[k] * inverse_norm(k))),
        }
    }

    /// The coefficients of the polynomial with these values at the nodes.
    pub(crate) fn interpolate(&self, values: &[Complex64]) -> [Complex64; N] {
        // The nodes are rounded, so orthogonality alone leaves errors of tens of ulps.
        let first = self.project(values);
        let rest: [_; N] = from_fn(|j| values[j] - combine(&self.polynomials[j], &first));
        let second = self.project(&rest);
        from_fn(|k| first[k] + second[k])
    }

    fn project(&self, values: &[Complex64]) -> [Complex64; N] {
        let mut sums = [Complex64::ZERO; N];
        for j in 0..N {
            let charge = values[j] * self.weights[j];
            for k in 0..N {
                sums[k] += charge * self.series[j][k];
            }
        }
        sums
    }

    /// f at the argument `s`, for a unit charge at each node.
    fn densities(&self, shape: Shape, s: f64) -> [f64; N] {
        let values = shape.polynomials::<N>(s);
        from_fn(|j| (0..N).map(|k| self.series[j][k] * values[k]).sum())
    }
}

/// Everything about a panel that depends on its shape alone.
pub(crate) struct Rule {
    pub(crate) shape: Shape,
    pub(crate) nodes: Nodes<ORDER>,
    pub(crate) fine: Nodes<FINE_ORDER>,
    /// The charges at the fine nodes that a unit charge at each node stands for.
    pub(crate) to_fine: [[f64; ORDER]; FINE_ORDER],
    barycentric: [f64; ORDER],
    /// The stretch of x that each node stands for.
    pub(crate) widths: [f64; ORDER],
    /// `slopes[i][j]` is the derivative at node i of the polynomial that is 1 at node j alone.
    pub(crate) slopes: [[f64; ORDER]; ORDER],
    /// Interpolates from the nodes to the two ends.
    pub(crate) to_ends: [[f64; ORDER]; 2],
    /// Where the error of interpolation at the nodes peaks.
    pub(crate) checks: [f64; CHECKS],
    /// Interpolates from the nodes to the check points.
    pub(crate) to_checks: [[f64; ORDER]; CHECKS],
    /// Interpolates from the check points to the nodes.
    pub(crate) from_checks: [[f64; CHECKS]; ORDER],
}

impl Rule {
    pub(crate) fn of(shape: Shape) -> &'static Self {
        static RULES: [LazyLock<Rule>; 3] = [
            LazyLock::new(|| Rule::new(Shape::Plain)),
            LazyLock::new(|| Rule::new(Shape::TipAtStart)),
            LazyLock::new(|| Rule::new(Shape::TipAtEnd)),
        ];
        &RULES[shape as usize]
    }

    fn new(shape: Shape) -> Self {
        let (nodes, fine) = (Nodes::<ORDER>::new(shape), Nodes::<FINE_ORDER>::new(shape));
        let x = nodes.x;
        let checks = from_fn(|i| match i {
            0 => x[0].signum() * (1.0 - INSET) + INSET * x[0],
            ORDER => x[ORDER - 1].signum() * (1.0 - INSET) + INSET * x[ORDER - 1],
            _ => (0.5 * (x[i - 1].asin() + x[i].asin())).sin(),
        });
        let product = |j: usize| {
            (0..ORDER)
                .filter(|&i| i != j)
                .map(|i| x[j] - x[i])
                .product::<f64>()
        };
        let slopes = from_fn(|i| {
            let mut row: [f64; ORDER] = from_fn(|j| product(i) / (product(j) * (x[i] - x[j])));
            // So that a constant has no slope, to rounding.
            row[i] = 0.0;
            row[i] = -row.iter().sum::<f64>();
            row
        });
        Self {
            shape,
            slopes,
            barycentric: from_fn(|j| product(j).recip()),
            widths: from_fn(|j| match shape {
                Shape::Plain => nodes.weights[j],
                _ => 4.0 * nodes.arguments[j] * nodes.weights[j],
            }),
            to_ends: [-1.0, 1.0].map(|at| lagrange(&x, at)),
            to_fine: from_fn(|i| {
                let densities = nodes.densities(shape, fine.arguments[i]);
                densities.map(|density| density * fine.weights[i])
            }),
            to_checks: checks.map(|at| lagrange(&x, at)),
            from_checks: x.map(|at| lagrange(&checks, at)),
            checks,
            nodes,
            fine,
        }
    }

    /// What interpolates from the nodes to x, by the barycentric formula.
    pub(crate) fn weights_at(&self, x: f64) -> [f64; ORDER] {
        if let Some(node) = self.nodes.x.iter().position(|&node| node == x) {
            return from_fn(|j| f64::from(j == node));
        }
        let terms: [f64; ORDER] = from_fn(|j| self.barycentric[j] / (x - self.nodes.x[j]));
        let inverse = terms.iter().sum::<f64>().recip();
        terms.map(|term| term * inverse)
    }

    /// f at the argument `s`.
    pub(crate) fn density(&self, charges: &[Complex64], s: f64) -> Complex64 {
        combine(&self.nodes.densities(self.shape, s), charges)
    }
}

/// The sum of the values, each times its weight.
pub(crate) fn combine(weights: &[f64], values: &[Complex64]) -> Complex64 {
    weights.iter().zip(values).map(|(w, v)| v * w).sum()
}

/// The Lagrange polynomials of the nodes `x`, at a point.
fn lagrange<const N: usize>(x: &[f64; N], at: f64) -> [f64; N] {
    from_fn(|j| {
        let others = (0..N).filter(|&i| i != j);
        let (above, below) =
            others.fold((1.0, 1.0), |(a, b), i| (a * (at - x[i]), b * (x[j] - x[i])));
        above / below
    })
}
