//! The sum over the panels, for a block of frequencies.

use super::collect::{Polynomial, Remainder};
use super::{BLOCK, Panels, Tail};
use crate::Complex64;
use crate::adaptive::DAMPED_FROM;
use crate::numerics::polynomials::filon::Frequencies;
use crate::numerics::polynomials::legendre::magnitude;
use crate::numerics::simd::Lanes;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use pulp::{Simd, WithSimd};

/// At most [`BLOCK`] frequencies. `omega` and `errors` are padded to whole registers. The output says whether every error is
/// within its tolerance.
pub(super) struct Block<'a> {
    pub(super) panels: &'a Panels,
    pub(super) omega: &'a [f64],
    pub(super) values: &'a mut [Complex64],
    pub(super) errors: &'a mut [f64],
}

#[derive(Clone, Copy)]
struct Sum<S: Simd> {
    value: ComplexLanes<S>,
    /// The error that more panels would have removed, and the error of rounding.
    error: Lanes<S>,
    floor: Lanes<S>,
}

impl<S: Simd> Sum<S> {
    /// Adds `term` in the lanes where `size` is under `bound`.
    #[inline(always)]
    fn add_under(&mut self, size: Lanes<S>, bound: f64, term: Self) {
        self.value = ComplexLanes::if_less(size, bound, self.value + term.value, self.value);
        self.error = size.if_less(bound, self.error + term.error, self.error);
        self.floor = size.if_less(bound, self.floor + term.floor, self.floor);
    }
}

/// A panel's integral, or with `beyond` its integral on to infinity in that direction.
#[inline(always)]
fn panel_term<S: Simd>(
    panel: &Polynomial,
    beyond: Option<f64>,
    at: &Frequencies<S>,
    inverse_size: Lanes<S>,
) -> Sum<S> {
    let damping = (inverse_size * (DAMPED_FROM / panel.placement.half_width.hi())).min(1.0);
    let [re, im] = panel
        .placement
        .of_parts(&panel.series, panel.length, beyond, at);
    let value = ComplexLanes::new(re.re - im.im, re.im + im.re);
    Sum {
        value,
        error: damping.constant(panel.error),
        floor: damping * panel.damped_error,
    }
}

/// A remainder as a point mass, which is right while the kernel hardly turns across it.
#[inline(always)]
fn remainder_term<S: Simd>(rest: &Remainder, at: &Frequencies<S>) -> Sum<S> {
    let (size, zero) = (at.omega.abs(), at.omega.constant(0.0));
    let mut sum = Sum {
        value: ComplexLanes::new(zero, zero),
        error: zero + rest.error,
        floor: zero,
    };
    if rest.mass != Complex64::ZERO {
        sum.value = at.cis(rest.from.into()) * ComplexLanes::splat(size.simd, rest.mass);
        let turn = size.if_less(f64::from_bits(1), 0.0, (size * rest.extent).min(2.0));
        sum.error += turn * magnitude(rest.mass);
    }
    sum
}

#[inline(always)]
fn add_tail<S: Simd>(sum: &mut Sum<S>, tail: &Tail, at: &Frequencies<S>, inverse_size: Lanes<S>) {
    let size = at.omega.abs();
    // Lanes at or above this frequency have been summed by parts already.
    let mut finished = f64::INFINITY;
    for (panel, by_parts_from) in &tail.panels {
        let by_parts_from = *by_parts_from;
        if at.most >= by_parts_from && by_parts_from < finished {
            let mut with_rest = *sum;
            with_rest.add_under(
                size,
                finished,
                panel_term(panel, Some(tail.direction), at, inverse_size),
            );
            sum.value = ComplexLanes::if_less(size, by_parts_from, sum.value, with_rest.value);
            sum.error = size.if_less(by_parts_from, sum.error, with_rest.error);
            sum.floor = size.if_less(by_parts_from, sum.floor, with_rest.floor);
        }
        finished = by_parts_from;
        if at.least >= finished {
            break;
        }
        sum.add_under(size, finished, panel_term(panel, None, at, inverse_size));
    }
    if at.least < finished {
        sum.add_under(
            size,
            finished,
            remainder_term(
                &Remainder {
                    error: 0.0,
                    ..tail.rest
                },
                at,
            ),
        );
    }
    sum.error += tail.rest.error;
}

/// The least and the greatest size of whole registers of numbers.
#[inline(always)]
fn bounds_of<S: Simd>(simd: S, numbers: &[f64]) -> [f64; 2] {
    let (mut least, mut most) = (Lanes::splat(simd, f64::INFINITY), Lanes::splat(simd, 0.0));
    for lanes in numbers.chunks_exact(Lanes::<S>::COUNT) {
        let size = Lanes::load(simd, lanes).abs();
        (least, most) = (least.min(size), most.max(size));
    }
    [
        simd.reduce_min_f64s(least.raw),
        simd.reduce_max_f64s(most.raw),
    ]
}

impl WithSimd for Block<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> bool {
        let (panels, count) = (self.panels, Lanes::<S>::COUNT);
        let zero = Lanes::splat(simd, 0.0);
        let [mut inverse, mut re, mut im] = [[0.0; BLOCK]; 3];
        for (omega, inverse) in self
            .omega
            .chunks_exact(count)
            .zip(inverse.chunks_exact_mut(count))
        {
            (zero.constant(1.0) / Lanes::load(simd, omega)).store(inverse);
        }
        let bounds = bounds_of(simd, self.omega);
        let (mut body, mut error, mut falling_floor) = (&panels.body[..], 0.0, None);
        if let Some(edges) = panels.edges_for(self.values.len(), bounds[0]) {
            edges.add_to(simd, self.omega, bounds, &inverse, [&mut re, &mut im]);
            (body, error, falling_floor) = (&[], edges.error, Some(edges.falling_floor));
        }
        let is_complete =
            body.is_empty() && panels.remainders.is_empty() && panels.tails.is_empty();

        let mut misses = zero;
        for (index, values) in self.values.chunks_mut(count).enumerate() {
            let j = index * count;
            let inverse_size = Lanes::load(simd, &inverse[j..]).abs();
            let mut sum = Sum {
                value: ComplexLanes::new(Lanes::load(simd, &re[j..]), Lanes::load(simd, &im[j..])),
                error: zero + error,
                floor: zero + panels.extra_floor,
            };
            if let Some(floor) = falling_floor {
                sum.floor += inverse_size * floor;
            }
            if !is_complete {
                let at = Frequencies::new(Lanes::load(simd, &self.omega[j..]));
                for panel in body {
                    let term = panel_term(panel, None, &at, inverse_size);
                    sum = Sum {
                        value: sum.value + term.value,
                        error: sum.error + term.error,
                        floor: sum.floor + term.floor,
                    };
                }
                for rest in &panels.remainders {
                    sum.add_under(zero, 1.0, remainder_term(rest, &at));
                }
                for tail in &panels.tails {
                    add_tail(&mut sum, tail, &at, inverse_size);
                }
            }
            sum.value.scale(panels.sign).store(values);
            let error = sum.error + sum.floor;
            error
                .if_less(f64::INFINITY, error, f64::INFINITY)
                .store(&mut self.errors[j..]);
            let size = sum.value.re.abs().max(sum.value.im.abs());
            let allowed = (size * panels.rel_tol).max(panels.tolerance).max(sum.floor);
            misses += (sum.error + size * 0.0).if_less(allowed + f64::MIN_POSITIVE, 0.0, 1.0);
        }
        misses.sum() == 0.0
    }
}
