//! The caller's geometry: a closed curve or an open arc, given by its position alone.

use crate::common::error::{Result, require};
use crate::common::{check, function::Sampler};
use crate::{Complex64, Function};
use std::f64::consts::TAU;
use std::fmt;

/// A curve z(t) in the plane, in either orientation. No derivative is asked for.
///
/// ```
/// use oscquad::{Complex64, boundary::Curve};
/// let ellipse = Curve::closed(|t: f64| Complex64::new(2.0 * t.cos(), t.sin()));
/// let wedge = Curve::open(|t: f64| Complex64::new(t, t.abs())).corners([0.0]);
/// ```
#[must_use]
pub struct Curve<'a> {
    position: Box<dyn Function + 'a>,
    closed: bool,
    corners: Vec<f64>,
}

impl<'a> Curve<'a> {
    /// A closed curve, with t in [0, 2π).
    pub fn closed(position: impl Function + 'a) -> Self {
        Self::new(Box::new(position), true)
    }

    /// An open arc, with t in [−1, 1].
    pub fn open(position: impl Function + 'a) -> Self {
        Self::new(Box::new(position), false)
    }

    /// Names the values of t, in any order, at which z′ jumps.
    pub fn corners(self, corners: impl Into<Vec<f64>>) -> Self {
        Self {
            corners: corners.into(),
            ..self
        }
    }

    pub(crate) fn new(position: Box<dyn Function + 'a>, closed: bool) -> Self {
        Self {
            position,
            closed,
            corners: Vec::new(),
        }
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.closed
    }

    /// The two ends of the range of t.
    pub(crate) fn range(&self) -> (f64, f64) {
        if self.closed { (0.0, TAU) } else { (-1.0, 1.0) }
    }

    /// The corners, increasing and distinct: in [0, 2π) on a closed curve, where 2π stands for 0,
    /// and in (−1, 1) on an arc, whose ends need no declaring.
    ///
    /// `name` is what messages call the curve, such as `curves[2]`.
    pub(crate) fn checked_corners(&self, name: &str) -> Result<Vec<f64>> {
        let (start, end) = self.range();
        check::all_finite(&format!("{name}.corners"), &self.corners)?;
        for (j, t) in self.corners.iter().enumerate() {
            require!(
                (start..=end).contains(t),
                "{name}.corners[{j}] = {t:?} is outside the range of t, {start:?} to {end:?}"
            );
        }
        let mut corners = self.corners.clone();
        corners.retain(|&t| start < t && t < end);
        if self.closed && corners.len() < self.corners.len() {
            corners.push(start);
        }
        corners.sort_by(f64::total_cmp);
        corners.dedup();
        Ok(corners)
    }

    /// The points z(t), all finite. `name` is what messages call the curve.
    pub(crate) fn sample(&mut self, name: &str, t: &[f64]) -> Result<Vec<Complex64>> {
        Sampler::new(&format!("{name}.position"), &mut *self.position).values(t)
    }
}

impl fmt::Debug for Curve<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Curve")
            .field("closed", &self.closed)
            .field("corners", &self.corners)
            .finish_non_exhaustive()
    }
}
