//! Cells that hold at most a few periods: a Gauss rule on each integrates it to rounding.

use super::cells::Cells;
use super::{Band, GROUP};
use crate::numerics::fft::nufft::{Group, Sources};
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use crate::numerics::simd::angle::exact_sum;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use crate::spectrum::samples::WIDEST_STENCIL;
use pulp::{Simd, WithSimd};
use std::sync::LazyLock;

/// The most radians across a narrow cell.
pub(super) const MOST_THETA: f64 = 16.0;
/// The nodes that it takes, beyond those that the polynomial needs.
const MOST_EXTRA: usize = 16;
const MOST_NODES: usize = WIDEST_STENCIL / 2 + MOST_EXTRA;

struct Rules {
    /// Up to `reach[e]` radians, e extra nodes are enough.
    reach: [f64; MOST_EXTRA],
    /// The nodes and weights on [0, 1] of each size, padded to whole registers.
    by_size: Vec<[Vec<f64>; 2]>,
}

static RULES: LazyLock<Rules> = LazyLock::new(|| Rules {
    // The first Chebyshev term that is missed, of degree d = 2e + 1, is about (θ/4)^d / d!.
    reach: std::array::from_fn(|extra| {
        let degree = 2 * extra + 1;
        let factorial: f64 = (1..=degree).map(|k| k as f64).product();
        4.0 * (f64::EPSILON * factorial).powf((degree as f64).recip())
    }),
    by_size: (0..=MOST_NODES)
        .map(|size| {
            let (mut nodes, mut weights) = gauss_legendre(size);
            nodes
                .iter_mut()
                .for_each(|node| *node = (*node + 1.0) / 2.0);
            weights.iter_mut().for_each(|weight| *weight /= 2.0);
            [nodes, weights].map(|mut rule| {
                rule.resize(size.next_multiple_of(MAX_LANES), 0.0);
                rule
            })
        })
        .collect(),
});

impl Band<'_> {
    /// The narrow cells of group `id`, unless it has none.
    pub(super) fn narrow_group(&self, id: usize) -> Option<Group> {
        let (x, widest) = (self.data.group(id), self.widest_narrow(id));
        let (mut cells, mut first, mut last) = (x.len() - 1, x[0], x[x.len() - 1]);
        if widest == 0.0 {
            return None;
        } else if widest < self.data.widths[id].1 {
            let narrow = x.windows(2).filter(|ends| !self.is_wide(ends[1] - ends[0]));
            (cells, first, last) = narrow.fold((0, last, first), |(cells, first, _), ends| {
                (cells + 1, first.min(ends[0]), ends[1])
            });
        }
        let extra = RULES
            .reach
            .partition_point(|&reach| reach < widest * self.highest);
        Some(Group {
            id,
            count: cells * (self.order / 2 + extra),
            first,
            last,
        })
    }

    /// Adds the Gauss nodes of the group's narrow cells, weighted by the interpolant.
    pub(super) fn add_nodes(&self, id: usize, sources: &mut Sources) {
        dispatch(Nodes {
            band: self,
            id,
            sources,
        });
    }
}

struct Nodes<'a> {
    band: &'a Band<'a>,
    id: usize,
    sources: &'a mut Sources,
}

impl WithSimd for Nodes<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { band, id, sources } = self;
        let (rules, count, order) = (&*RULES, Lanes::<S>::COUNT, band.order);
        let len = band.data.group(id).len() - 1;
        for start in (0..len).step_by(count) {
            let cells = Cells::powers(simd, band.data, id * GROUP + start, order);
            let theta = cells.width * band.highest;
            let mut sizes = theta.constant((order / 2) as f64);
            for &reach in &rules.reach {
                sizes += theta.constant(reach).if_less(theta, 1.0, 0.0);
            }
            for lane in 0..count.min(len - start) {
                let (left, width) = (cells.left.as_slice()[lane], cells.width.as_slice()[lane]);
                if band.is_wide(width) {
                    continue;
                }
                let size = sizes.as_slice()[lane] as usize;
                let [nodes, weights] = &rules.by_size[size];
                for at in (0..size).step_by(count) {
                    let u = Lanes::load(simd, &nodes[at..]);
                    let mut value = ComplexLanes::splat(simd, cells.terms[order - 1].lane(lane));
                    for term in cells.terms[..order - 1].iter().rev() {
                        value = value.scale_add(u, ComplexLanes::splat(simd, term.lane(lane)));
                    }
                    let weight = value.scale(Lanes::load(simd, &weights[at..]) * width);
                    let weight = if band.conjugate {
                        weight.conj()
                    } else {
                        weight
                    };
                    sources.push_lanes(
                        count.min(size - at),
                        exact_sum(u.constant(left), u * width),
                        weight,
                    );
                }
            }
        }
    }
}
