//! The variables in which a table may be smooth, x and ln |x|, and interpolation in them.

use crate::common::{error::Result, memory};
use std::ops::Range;

/// The most rows that one interpolation looks at.
pub(super) const MOST_ROWS: usize = 14;
/// Rows that differ by a smaller factor than this look the same in both variables.
const LEAST_RATIO: f64 = 1.004;

/// One number for each row of a stencil.
pub(super) type PerRow = [f64; MOST_ROWS];

/// A variable that increases over some of the rows.
#[derive(Clone)]
pub(super) struct Axis<'a> {
    pub(super) at: &'a [f64],
    pub(super) rows: Range<usize>,
    pub(super) is_logarithmic: bool,
}

pub(super) struct Axes<'a> {
    x: &'a [f64],
    logarithms: Vec<f64>,
    /// The rows with negative x, and those with positive x.
    sides: [Range<usize>; 2],
}

impl<'a> Axes<'a> {
    pub(super) fn new(x: &'a [f64]) -> Result<Self> {
        let logarithms = x.iter().map(|x| x.abs().ln() * x.signum());
        Ok(Self {
            x,
            logarithms: memory::collected("the table", logarithms)?,
            sides: [
                0..x.partition_point(|&x| x < 0.0),
                x.partition_point(|&x| x <= 0.0)..x.len(),
            ],
        })
    }

    /// The variables worth trying from row `first` to row `last`.
    pub(super) fn between(&self, first: usize, last: usize) -> impl Iterator<Item = Axis<'_>> {
        let plain = Axis {
            at: self.x,
            rows: 0..self.x.len(),
            is_logarithmic: false,
        };
        let side = &self.sides[usize::from(self.x[last] > 0.0)];
        let (first, last) = (first.max(side.start), last.min(side.end.saturating_sub(1)));
        let differs = first < last
            && self.logarithms[last] - self.logarithms[first]
                > (LEAST_RATIO - 1.0) * (last - first) as f64;
        let logarithmic = differs.then(|| Axis {
            at: &self.logarithms,
            rows: side.clone(),
            is_logarithmic: true,
        });
        std::iter::once(plain).chain(logarithmic)
    }
}

/// The weights with which the polynomial through some nodes gives its value at 0, as nodes join.
pub(super) struct Lagrange {
    nodes: PerRow,
    pub(super) weights: PerRow,
    count: usize,
}

impl Lagrange {
    pub(super) fn new() -> Self {
        Self {
            nodes: [0.0; MOST_ROWS],
            weights: [0.0; MOST_ROWS],
            count: 0,
        }
    }

    #[inline(always)]
    pub(super) fn join(&mut self, node: f64) {
        let mut newest = 1.0;
        for (weight, &old) in self.weights.iter_mut().zip(&self.nodes).take(self.count) {
            let per_distance = 1.0 / (node - old);
            *weight *= node * per_distance;
            newest *= -old * per_distance;
        }
        (self.nodes[self.count], self.weights[self.count]) = (node, newest);
        self.count += 1;
    }
}

#[inline(always)]
pub(super) fn dot(a: &PerRow, b: &PerRow) -> f64 {
    let pairs = a.as_chunks::<2>().0.iter().zip(b.as_chunks::<2>().0);
    let [even, odd] = pairs.fold([0.0; 2], |sum, (a, b)| {
        [sum[0] + a[0] * b[0], sum[1] + a[1] * b[1]]
    });
    even + odd
}

/// The standard error of a weighted sum of rows with these standard errors.
#[inline(always)]
pub(super) fn spread(weights: &PerRow, sigma: &PerRow) -> f64 {
    let terms: PerRow = std::array::from_fn(|j| weights[j] * sigma[j]);
    dot(&terms, &terms).sqrt()
}
