//! The caller's drawing: edges with their conditions, and the regions that hold a field.

use super::curve::Curve;
use crate::Complex64;

/// What holds on an edge. The normal n points out of the field, into the edge.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Condition {
    /// u is the edge's value.
    Dirichlet,
    /// ∂u/∂n is the edge's value.
    Neumann,
    /// ∂u/∂n + α u is the edge's value, with this α.
    Robin(Complex64),
    /// u and ε ∂u/∂n are continuous. The edge takes no value.
    Interface,
    /// For Laplace: u is an unknown constant, and the edge's charge is its constant in the load.
    Floating,
}

/// A face of an edge, as seen when its parameter increases.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// The face whose field lies to the left.
    Left,
    /// The face whose field lies to the right.
    Right,
}

#[derive(Debug)]
pub(crate) enum Course<'a> {
    Curve(Curve<'a>),
    Points {
        points: Vec<Complex64>,
        closed: bool,
        smooth: bool,
    },
}

/// A curve, a polygon or a spline, with its condition. Edges may meet and cross anywhere.
///
/// Through points, the parameter runs as a [`Curve`]'s does, equally from point to point. A point
/// that repeats the one before is passed over.
///
/// ```
/// use oscquad::Complex64;
/// use oscquad::boundary::{Condition, Curve, Edge};
/// let rod = Edge::curve(Curve::closed(Complex64::cis), Condition::Interface);
/// let strip = Edge::polyline([Complex64::new(-1.0, 2.0), Complex64::new(1.0, 2.0)], Condition::Dirichlet);
/// ```
#[derive(Debug)]
#[must_use]
pub struct Edge<'a> {
    pub(crate) course: Course<'a>,
    pub(crate) condition: Condition,
}

impl<'a> Edge<'a> {
    /// An edge along a curve.
    pub fn curve(curve: Curve<'a>, condition: Condition) -> Self {
        let course = Course::Curve(curve);
        Self { course, condition }
    }

    /// Straight sides from each point to the next, and from the last to the first.
    pub fn polygon(points: impl Into<Vec<Complex64>>, condition: Condition) -> Self {
        Self::through(points.into(), true, false, condition)
    }

    /// Straight sides from each point to the next.
    pub fn polyline(points: impl Into<Vec<Complex64>>, condition: Condition) -> Self {
        Self::through(points.into(), false, false, condition)
    }

    /// A cubic spline from the first point to the last. If those are the same, it has a corner there.
    pub fn spline(points: impl Into<Vec<Complex64>>, condition: Condition) -> Self {
        Self::through(points.into(), false, true, condition)
    }

    /// A cubic spline through the points that closes smoothly.
    pub fn closed_spline(points: impl Into<Vec<Complex64>>, condition: Condition) -> Self {
        Self::through(points.into(), true, true, condition)
    }

    pub(crate) fn through(
        points: Vec<Complex64>,
        closed: bool,
        smooth: bool,
        condition: Condition,
    ) -> Self {
        let course = Course::Points {
            points,
            closed,
            smooth,
        };
        Self { course, condition }
    }
}

/// A region that holds a field, and its material: div(ε grad u) + ε k² u = 0 there.
///
/// ```
/// use oscquad::{Complex64, boundary::Region};
/// let air = Region::unbounded().wavenumber(2.0);
/// let glass = Region::at(Complex64::ZERO).wavenumber(3.0).epsilon(0.44);
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Region {
    pub(crate) point: Complex64,
    pub(crate) k: Complex64,
    pub(crate) epsilon: Complex64,
}

impl Region {
    /// The region that holds this point, with k = 0 and ε = 1.
    pub fn at(point: impl Into<Complex64>) -> Self {
        Self {
            point: point.into(),
            k: Complex64::ZERO,
            epsilon: Complex64::ONE,
        }
    }

    /// The region that reaches to infinity, with k = 0 and ε = 1.
    pub fn unbounded() -> Self {
        Self::at(f64::INFINITY)
    }

    /// Sets k, with Im k ≥ 0. It is 0 in every region (Laplace) or in none (Helmholtz).
    pub fn wavenumber(self, k: impl Into<Complex64>) -> Self {
        Self {
            k: k.into(),
            ..self
        }
    }

    /// Sets ε: a permittivity, a conductivity, or the inverse of a density.
    pub fn epsilon(self, epsilon: impl Into<Complex64>) -> Self {
        Self {
            epsilon: epsilon.into(),
            ..self
        }
    }
}
