//! The sines and cosines that a block of frequencies needs.

use super::{BLOCK, Even};
use crate::numerics::simd::angle::{Angles, cis_lanes, in_turns, lane_numbers};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, dispatch};
use crate::spectrum::frequencies::Frequencies;
use pulp::{Simd, WithSimd};
use twofloat::TwoFloat;

/// Up to this |ω x|, rounding ω turns the phase so little that two terms of a series restore it.
const STEPPED_PHASE_LIMIT: f64 = 1e10;

/// A block of complex numbers, the real parts and then the imaginary ones.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Block([[f64; BLOCK]; 2]);

impl Block {
    const ZERO: Self = Self([[0.0; BLOCK]; 2]);

    #[inline(always)]
    fn set<S: Simd>(&mut self, at: usize, value: ComplexLanes<S>) {
        value.re.store(&mut self.0[0][at..]);
        value.im.store(&mut self.0[1][at..]);
    }

    #[inline(always)]
    pub(super) fn get<S: Simd>(&self, simd: S, at: usize) -> ComplexLanes<S> {
        ComplexLanes::new(
            Lanes::load(simd, &self.0[0][at..]),
            Lanes::load(simd, &self.0[1][at..]),
        )
    }
}

/// The least and the greatest size of these numbers.
#[inline(always)]
fn size_range<S: Simd>(simd: S, omega: &[f64]) -> (f64, f64) {
    let mut range = [Lanes::splat(simd, omega[0].abs()); 2];
    let whole = omega.chunks_exact(Lanes::<S>::COUNT);
    let rest = whole.remainder();
    for omega in whole {
        let size = Lanes::load(simd, omega).abs();
        range = [range[0].min(size), range[1].max(size)];
    }
    let sizes = range.iter().flat_map(Lanes::as_slice).chain(rest);
    sizes.fold((f64::INFINITY, 0.0), |(least, most), x| {
        (least.min(x.abs()), most.max(x.abs()))
    })
}

pub(super) struct Phases {
    /// ±exp(iθ/2), D exp(iωa) and D exp(iωb).
    pub(super) factors: [Block; 3],
    /// Whether the range holds whole periods, so that the factor at a serves for b too.
    pub(super) ends_agree: bool,
    /// Which factors are needed and change with ω.
    varies: [bool; 3],
    /// Bounds on |θ|.
    pub(super) range: (f64, f64),
    width: f64,
    /// The x of each factor exp(iωx), and the same in turns.
    places: [(f64, TwoFloat); 3],
    /// The step of a long grid, along which each block's factors are its first times `tables`.
    step: Option<f64>,
    tables: Option<Box<[Block; 3]>>,
}

impl Phases {
    pub(super) fn new(even: &Even, omega: Frequencies, ends_agree: bool) -> Self {
        let reach = even.a.abs().max(even.b.abs());
        let step = match omega {
            Frequencies::Grid { first, step, len } if len >= 4 * BLOCK => {
                ((first.abs() + step.abs() * len as f64) * reach <= STEPPED_PHASE_LIMIT)
                    .then_some(step)
            }
            _ => None,
        };
        Self {
            // An end at 0 keeps this factor.
            factors: [Block([[even.width; BLOCK], [0.0; BLOCK]]); 3],
            ends_agree,
            varies: [true, even.a != 0.0, even.b != 0.0 && !ends_agree],
            range: (0.0, 0.0),
            width: even.width,
            places: [
                (even.width * 0.5, even.turns * 0.5),
                (even.a, in_turns(even.a)),
                (even.b, in_turns(even.b)),
            ],
            step,
            tables: None,
        }
    }

    pub(super) fn set(&mut self, omega: &[f64]) {
        dispatch(Set {
            phases: self,
            omega,
        });
    }
}

struct Set<'a> {
    phases: &'a mut Phases,
    omega: &'a [f64],
}

impl WithSimd for Set<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (
            Phases {
                factors,
                range,
                width,
                places,
                step,
                tables,
                varies,
                ..
            },
            omega,
        ) = (self.phases, self.omega);
        let (least, most) = size_range(simd, omega);
        *range = (least * width.abs(), most * width.abs());
        let starts = (0..omega.len()).step_by(Lanes::<S>::COUNT);
        let scales = [1.0, *width, *width];

        // Within a factor of 2, frequencies differ exactly.
        let is_close = most <= 2.0 * least && omega[0] * omega[omega.len() - 1] > 0.0;
        let Some(step) = step.filter(|_| is_close) else {
            // Short loops of their own let the processor overlap the sines of several registers.
            for at in starts.clone() {
                let angles =
                    Angles::product(Lanes::load_some(simd, &omega[at..]), 0.0, places[0].1);
                factors[0].set(at, angles.cis());
            }
            for end in (1..3).filter(|&end| varies[end]) {
                for at in starts.clone() {
                    let turn = cis_lanes(Lanes::load_some(simd, &omega[at..]), places[end].0, most);
                    factors[end].set(at, turn.scale(scales[end]));
                }
            }
            return;
        };

        let is_new = tables.is_none();
        let tables = tables.get_or_insert_with(|| Box::new([Block::ZERO; 3]));
        for which in (0..3).filter(|&which| varies[which]) {
            let ((x, turns), table) = (places[which], &mut tables[which]);
            if is_new {
                let turns = turns * step;
                for at in (0..BLOCK).step_by(Lanes::<S>::COUNT) {
                    table.set(
                        at,
                        Angles::product(lane_numbers(simd) + at as f64, 0.0, turns).cis(),
                    );
                }
            }
            let head = Angles::product(Lanes::splat(simd, omega[0]), 0.0, turns)
                .cis()
                .scale(scales[which]);
            let mut steps = lane_numbers(simd);
            for at in starts.clone() {
                let offset = Lanes::load_some(simd, &omega[at..]) - omega[0];
                let rest = steps.mul_add(-step, offset) * x;
                let rounding = ComplexLanes::new((rest * -0.5).mul_add(rest, 1.0), rest);
                factors[which].set(at, head * table.get(simd, at) * rounding);
                steps += Lanes::<S>::COUNT as f64;
            }
        }
    }
}
