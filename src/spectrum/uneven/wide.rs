//! Cells that hold most of a period or more: integration by parts, which is exact and ends.
//!
//! A cell gives Σ_k (i/ω)^(k+1) P^(k)(x) exp(iωx) at its left end, less the same at its right end.
//! Between two wide cells only the jumps of the derivatives are left, and those are often no more
//! than the samples' rounding.

use super::cells::Cells;
use super::{Band, GROUP};
use crate::numerics::fft::nufft::Group;
use crate::numerics::simd::angle::cis_lanes;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use crate::spectrum::samples::WIDEST_STENCIL;
use crate::spectrum::stencil::MOST_NODES;
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

/// The fewest radians across a wide cell. With fewer, the terms would cancel.
pub(super) const LEAST_THETA: f64 = 4.0;
/// Jumps are left out if they are this small relative to the samples near them, or if all such
/// jumps together are this small relative to the transform.
const NEGLIGIBLE: f64 = 1e-14;

/// P^(k) / ω^k at the left and at the right end of the cells from `first` on, at the band's lowest
/// frequency, and 1/θ. All are 0 for a narrow cell.
#[inline(always)]
fn derivatives<S: Simd>(
    simd: S,
    band: &Band,
    first: usize,
) -> ([[ComplexLanes<S>; MOST_NODES]; 2], Lanes<S>) {
    let order = band.order;
    let cells = Cells::powers(simd, band.data, first, order);
    let mut ends = [cells.terms; 2];
    for level in 0..order - 1 {
        for k in (level..order - 1).rev() {
            ends[1][k] = ends[1][k] + ends[1][k + 1];
        }
    }
    // The sample itself, so that the interpolant's value jumps by exactly nothing.
    ends[1][0] = cells.last;
    let theta = cells.width * band.lowest;
    let reciprocal = theta.if_less(LEAST_THETA, 0.0, theta.constant(1.0) / theta);
    let mut factor = theta.if_less(LEAST_THETA, 0.0, 1.0);
    for k in 0..order {
        (ends[0][k], ends[1][k]) = (ends[0][k].scale(factor), ends[1][k].scale(factor));
        factor = factor * reciprocal * (k + 1) as f64;
    }
    (ends, reciprocal)
}

/// The weights, in columns of (lowest / ω)^(k+1), at one sample.
pub(super) type Weights = [Complex64; WIDEST_STENCIL];

impl Band<'_> {
    /// From the jumps of P^(k) / ω^k.
    #[inline(always)]
    fn weights(&self, jump: impl Fn(usize) -> Complex64) -> Weights {
        let mut weights = [Complex64::ZERO; WIDEST_STENCIL];
        let mut factor = Complex64::new(0.0, self.lowest.recip());
        for k in 0..self.order {
            weights[k] = factor
                * if self.conjugate {
                    jump(k).conj()
                } else {
                    jump(k)
                };
            factor = Complex64::new(-factor.im, factor.re);
        }
        weights
    }

    /// The jumps that matter in group `id`, unless it has none.
    pub(super) fn wide_group(&self, id: usize) -> Option<Group> {
        let mut found: Option<Group> = None;
        self.visit_jumps(id, &mut |x, _| {
            let group = found.get_or_insert(Group {
                id,
                count: 0,
                first: x,
                last: x,
            });
            (group.count, group.last) = (group.count + 1, x);
        });
        found
    }

    /// Visits the jumps that matter at the right ends of the group's cells, the last of all aside.
    pub(super) fn visit_jumps(&self, id: usize, visit: &mut dyn FnMut(f64, &Weights)) {
        let x = &self.data.x[id * GROUP..];
        let x = &x[..x.len().min(GROUP + 2)];
        // The last of these cells belongs to the next group.
        if self.is_wide(self.data.widths[id].1.max(x[x.len() - 1] - x[x.len() - 2])) {
            dispatch(Jumps {
                band: self,
                first: id * GROUP,
                cells: x.len() - 1,
                visit,
            });
        }
    }

    /// Adds the terms of the first and the last sample, whose phases must be right at any frequency.
    pub(super) fn add_ends(&self, omega: &[f64], out: &mut [Complex64]) {
        dispatch(Ends {
            band: self,
            omega,
            out,
        });
    }
}

struct Jumps<'a> {
    band: &'a Band<'a>,
    first: usize,
    cells: usize,
    visit: &'a mut dyn FnMut(f64, &Weights),
}

impl WithSimd for Jumps<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            band,
            first,
            cells,
            visit,
        } = self;
        let (data, order, count) = (band.data, band.order, Lanes::<S>::COUNT);
        let (samples, n) = (data.values.sequence(), data.x.len());
        let ends = samples.size(0) + samples.size(n - 1);
        let floor = (data.mass * band.lowest).min(ends) / n as f64;

        // Element 0 of each holds what the last cell of the previous register left there.
        let mut behind = [[Complex64::ZERO; MAX_LANES + 1]; WIDEST_STENCIL];
        let mut reciprocals = [0.0; MAX_LANES + 1];
        for start in (0..cells).step_by(count) {
            let ([mut jumps, right], reciprocal) = derivatives(simd, band, first + start);
            let level = jumps[0].l1_norm() + data.mean;
            let mut size = reciprocal.constant(0.0);
            for k in 0..order {
                behind[k][0] = behind[k][count];
                right[k].store(&mut behind[k][1..]);
                jumps[k] = jumps[k] - ComplexLanes::load(simd, &behind[k]);
                size += jumps[k].l1_norm();
            }
            reciprocals[0] = reciprocals[count];
            reciprocal.store(&mut reciprocals[1..]);
            let least =
                level.mul_add(reciprocal.min(Lanes::load(simd, &reciprocals)), floor) * NEGLIGIBLE;
            for lane in usize::from(start == 0)..count.min(cells - start) {
                if !(size.as_slice()[lane] <= least.as_slice()[lane]) {
                    visit(
                        data.x[first + start + lane],
                        &band.weights(
                            #[inline(always)]
                            |k| jumps[k].lane(lane),
                        ),
                    );
                }
            }
        }
    }
}

struct Ends<'a> {
    band: &'a Band<'a>,
    omega: &'a [f64],
    out: &'a mut [Complex64],
}

impl WithSimd for Ends<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { band, omega, out } = self;
        let x = &band.data.x;
        for (side, (cell, sign)) in [(0, 1.0), (x.len() - 2, -1.0)].into_iter().enumerate() {
            if !band.is_wide(x[cell + 1] - x[cell]) || (side == 1 && band.data.runs_on) {
                continue;
            }
            let end = derivatives(simd, band, cell).0[side];
            let weights = band.weights(
                #[inline(always)]
                |k| end[k].lane(0) * sign,
            );
            for at in (0..omega.len()).step_by(Lanes::<S>::COUNT) {
                let frequency = Lanes::load_some(simd, &omega[at..]);
                let ratio = frequency.constant(band.lowest) / frequency;
                let mut weight = ComplexLanes::splat(simd, Complex64::ZERO);
                for &term in weights[..band.order].iter().rev() {
                    weight = (weight + ComplexLanes::splat(simd, term)).scale(ratio);
                }
                let phase = cis_lanes(frequency, x[cell + side], omega[omega.len() - 1]);
                weight
                    .mul_add(phase, ComplexLanes::load(simd, &out[at..]))
                    .store(&mut out[at..]);
            }
        }
    }
}
