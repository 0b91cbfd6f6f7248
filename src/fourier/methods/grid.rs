//! The points of a trapezoidal rule in a mapped variable.

use crate::common::error::{Result, fail};
use crate::common::{check, rule::MAX_NODES};

/// The points j h, for j from −`below` to `above`, of a trapezoidal rule in a mapped variable.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Grid {
    /// The step.
    pub h: f64,
    /// The number of negative points, which the papers call M.
    pub below: usize,
    /// The number of positive points, which the papers call N.
    pub above: usize,
}

impl Grid {
    /// A rule takes a positive `h`, and `below` and `above` up to 2^21.
    ///
    /// ```
    /// let grid = oscquad::fourier::methods::Grid::new(0.25, 40, 60);
    /// assert_eq!(grid.below + grid.above + 1, 101);
    /// ```
    pub fn new(h: f64, below: usize, above: usize) -> Self {
        Self { h, below, above }
    }

    /// From whole numbers that may be too large to count.
    pub(super) fn chosen(h: f64, below: f64, above: f64, causes: &str) -> Result<Self> {
        let limit = (MAX_NODES / 2) as f64;
        if !(below <= limit && above <= limit && h.is_normal()) {
            fail!(
                TooLarge,
                "{causes} call for h = {h:?} with {below:?} and {above:?} points, \
                 past the limit of {limit}"
            );
        }
        Ok(Self::new(h, below as usize, above as usize))
    }

    /// Checks the grid and counts its points.
    pub(super) fn count(&self) -> Result<usize> {
        check::positive("h", self.h)?;
        check::count("below", self.below, 0, MAX_NODES / 2)?;
        check::count("above", self.above, 0, MAX_NODES / 2)?;
        Ok(self.below + self.above + 1)
    }

    /// The values of j, in order.
    pub(super) fn indices(&self) -> std::ops::Range<i32> {
        -(self.below as i32)..self.above as i32 + 1
    }
}
