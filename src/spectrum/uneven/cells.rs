//! The interpolating polynomial of each cell, a register of cells at a time.
//!
//! Divided differences are taken in the cell's own variable u = (x - left) / width, so that no
//! scale of x overflows them.

use super::{TERMS, Uneven};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES};
use crate::spectrum::stencil::{MOST_NODES, joins};
use num_complex::Complex64;
use pulp::Simd;

/// Polynomials in u, one to a lane.
pub(super) struct Cells<S: Simd> {
    pub(super) left: Lanes<S>,
    pub(super) width: Lanes<S>,
    /// The sample at the right end.
    pub(super) last: ComplexLanes<S>,
    /// The stencil, in u.
    nodes: [Lanes<S>; MOST_NODES],
    /// The coefficients.
    pub(super) terms: [ComplexLanes<S>; MOST_NODES],
}

impl<S: Simd> Cells<S> {
    /// Newton's form through `size` samples, for the cells from `first` on. Lanes past the last
    /// cell repeat it.
    #[inline(always)]
    fn newton(simd: S, data: &Uneven, first: usize, size: usize) -> Self {
        let (samples, n) = (data.values.sequence(), data.x.len());
        let zero = Lanes::splat(simd, 0.0);
        let (mut x, mut terms) = (
            [zero; MOST_NODES],
            [ComplexLanes::new(zero, zero); MOST_NODES],
        );
        let clear_of_ends = first >= size / 2 && first + Lanes::<S>::COUNT + size / 2 <= n;
        for rank in 0..size {
            if clear_of_ends {
                let at = if rank % 2 == 0 {
                    first - rank / 2
                } else {
                    first + rank.div_ceil(2)
                };
                x[rank] = Lanes::load(simd, &data.x[at..]);
                terms[rank] = if samples.is_real() {
                    ComplexLanes::new(Lanes::load(simd, &samples.doubles[at..]), zero)
                } else {
                    ComplexLanes::load(simd, pulp::bytemuck::cast_slice(&samples.doubles[2 * at..]))
                };
            } else {
                let (abscissae, values) = data.gather(first, rank);
                (x[rank], terms[rank]) = (
                    Lanes::load(simd, &abscissae),
                    ComplexLanes::load(simd, &values),
                );
            }
        }
        let (left, width, last) = (x[0], x[1] - x[0], terms[1]);
        for level in 1..size {
            for rank in (level..size).rev() {
                terms[rank] =
                    (terms[rank] - terms[rank - 1]).scale(width / (x[rank] - x[rank - level]));
            }
        }
        let per_width = zero.constant(1.0) / width;
        for rank in 2..size {
            x[rank] = (x[rank] - left) * per_width;
        }
        (x[0], x[1]) = (zero, zero.constant(1.0));
        Self {
            left,
            width,
            last,
            nodes: x,
            terms,
        }
    }

    #[inline(always)]
    fn given(simd: S, data: &Uneven, first: usize) -> Self {
        let cells: [usize; MAX_LANES] =
            std::array::from_fn(|lane| (first + lane).min(data.x.len() - 2));
        let zero = Lanes::splat(simd, 0.0);
        let mut terms = [ComplexLanes::new(zero, zero); MOST_NODES];
        for k in 0..TERMS {
            terms[k] = ComplexLanes::load(simd, &cells.map(|cell| data.given_term(cell, k)));
        }
        let left = Lanes::load(simd, &cells.map(|cell| data.x[cell]));
        Self {
            left,
            width: Lanes::load(simd, &cells.map(|cell| data.x[cell + 1])) - left,
            last: ComplexLanes::load(
                simd,
                &cells.map(|cell| data.values.sequence().get(cell + 1)),
            ),
            nodes: [zero; MOST_NODES],
            terms,
        }
    }

    /// The same polynomials in powers of u.
    #[inline(always)]
    pub(super) fn powers(simd: S, data: &Uneven, first: usize, order: usize) -> Self {
        if !data.given.is_empty() {
            return Self::given(simd, data, first);
        }
        let mut cells = Self::newton(simd, data, first, order);
        for rank in (1..order - 1).rev() {
            for k in rank..order - 1 {
                cells.terms[k] = cells.terms[k + 1].scale_add(-cells.nodes[rank], cells.terms[k]);
            }
        }
        cells
    }
}

impl Uneven {
    /// Sample number `rank` of the stencils of the cells from `first` on.
    #[cold]
    fn gather(&self, first: usize, rank: usize) -> ([f64; MAX_LANES], [Complex64; MAX_LANES]) {
        let n = self.x.len();
        let indices: [usize; MAX_LANES] =
            std::array::from_fn(|lane| joins((first + lane).min(n - 2), rank, n));
        (
            indices.map(|j| self.x[j]),
            indices.map(|j| self.values.sequence().get(j)),
        )
    }
}
