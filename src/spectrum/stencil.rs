//! One cell of the interpolant of samples, as a [`Piece`].

use super::pieces::Piece;
use super::samples::{ROUNDING, WIDEST_STENCIL};
use crate::Complex64;
use crate::numerics::polynomials::filon::Placement;
use crate::numerics::polynomials::legendre::{NODES, magnitude};

/// Two more than the widest stencil, for the first terms that it leaves out.
pub(super) const MOST_NODES: usize = WIDEST_STENCIL + 2;
/// The first terms left out, times this, cover the cost of a jump or a kink.
const PER_TERM: f64 = 4.0;

/// The sample that joins a cell's stencil as number `rank`: its own two, and then those to its left
/// and right in turn, for as long as there are any.
#[inline(always)]
pub(super) fn joins(cell: usize, rank: usize, n: usize) -> usize {
    let start = |size: usize| cell.saturating_sub((size - 1) / 2).min(n - size);
    match rank {
        0 | 1 => cell + rank,
        _ if start(rank + 1) < start(rank) => start(rank + 1),
        _ => start(rank) + rank,
    }
}

/// The Legendre series of the polynomial with these factors in Newton's form.
pub(super) fn legendre_series(nodes: &[f64], newton: &[Complex64]) -> [Complex64; NODES] {
    let mut series = [Complex64::ZERO; NODES];
    for (degree, rank) in (0..newton.len()).rev().enumerate() {
        // Multiplies by t - node, with (2k + 1) t P_k = (k + 1) P_(k+1) + k P_(k-1).
        let mut below = Complex64::ZERO;
        for k in 0..=degree {
            let (here, n) = (series[k], k as f64);
            series[k] = below * (n / (2.0 * n - 1.0))
                + series[k + 1] * ((n + 1.0) / (2.0 * n + 3.0))
                - here * nodes[rank];
            below = here;
        }
        series[0] += newton[rank];
    }
    series
}

/// The polynomial through `order` of the `n` samples about `cell`. `sample` gives the t and the
/// value of each, where the cell runs from t = -1 to 1.
pub(super) fn interpolate(
    placement: Placement,
    [cell, n, order]: [usize; 3],
    sample: impl Fn(usize) -> (f64, Complex64),
) -> Piece {
    let size = n.min(order + 2);
    let (mut nodes, mut newton) = ([0.0; MOST_NODES], [Complex64::ZERO; MOST_NODES]);
    for rank in 0..size {
        (nodes[rank], newton[rank]) = sample(joins(cell, rank, n));
    }
    let level = magnitude(newton[0]) + magnitude(newton[1]);
    for step in 1..size {
        for rank in (step..size).rev() {
            newton[rank] = (newton[rank] - newton[rank - 1]) / (nodes[rank] - nodes[rank - step]);
        }
    }
    // Each term at the middle of the cell. With too few samples, the last stands for the next.
    let term = |rank: usize| {
        let distances = nodes[..rank].iter().map(|node| node.abs());
        distances.fold(magnitude(newton[rank]), |term, distance| term * distance)
    };
    let missed: f64 = (order.min(size - 1)..size).map(term).sum();
    Piece {
        placement,
        terms: legendre_series(&nodes, &newton[..order]),
        length: order,
        error: 2.0 * placement.half_width.hi() * (PER_TERM * missed + ROUNDING * level),
        noise: 0.0,
    }
}
