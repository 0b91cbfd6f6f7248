//! Forms expansions from sources, and sums them at targets. Each lane holds one point.

use super::green::Green;
use super::series::{Expansion, Terms};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

/// The most radians from the centre at which regular waves are summed. Their series starts the
/// recurrence, and would cancel further out.
pub(crate) const MOST_PHASE: f64 = 14.0;

/// Charges, and perhaps dipoles, at some offsets from a centre.
pub(crate) struct Sources<'a> {
    pub(crate) offsets: &'a [Complex64],
    pub(crate) charges: &'a [Complex64],
    /// A complex strength for each, or none.
    pub(crate) dipoles: &'a [Complex64],
    /// The vector along which each dipole's Green's function is differentiated.
    pub(crate) axes: &'a [Complex64],
}

/// Sets `factors[n]` to J_n(k r) n! / (k r / 2)^n, which is entire and starts from 1.
#[inline(always)]
fn bessel_factors<S: Simd>(k: Complex64, square: Lanes<S>, factors: &mut [ComplexLanes<S>]) {
    let (simd, top) = (square.simd, factors.len() - 1);
    let minus_quarter = ComplexLanes::splat(simd, -0.25 * k * k).scale(square);
    let largest = 0.25 * k.norm_sqr() * simd.reduce_max_f64s(square.raw);
    let (mut terms, mut size) = (0, 1.0);
    while size > 0.1 * f64::EPSILON {
        terms += 1;
        size *= largest / (terms * (top - 1 + terms)) as f64;
    }
    let one = ComplexLanes::splat(simd, Complex64::ONE);
    for n in [top - 1, top] {
        factors[n] = one;
        for m in (1..terms).rev() {
            factors[n] = minus_quarter
                .scale(1.0 / (m * (n + m)) as f64)
                .mul_add(factors[n], one);
        }
    }
    for n in (1..top).rev() {
        let step = minus_quarter.scale(1.0 / (n * (n + 1)) as f64);
        factors[n - 1] = step.mul_add(factors[n + 1], factors[n]);
    }
}

/// Sets `waves[n]` to the scaled R_n and R_-n at z.
#[inline(always)]
fn regular<S: Simd>(
    green: &Green,
    (z, length): (ComplexLanes<S>, f64),
    factors: &mut [ComplexLanes<S>],
    waves: &mut [[ComplexLanes<S>; 2]],
) {
    if !green.is_laplace() {
        bessel_factors(green.wavenumber(), z.norm_sqr(), factors);
    }
    let mut power = ComplexLanes::splat(z.re.simd, Complex64::ONE);
    for n in 0..waves.len() {
        let mirrored = power.conj().scale(if n % 2 == 0 { 1.0 } else { -1.0 });
        waves[n] = match green.is_laplace() {
            true => [power, mirrored],
            false => [power * factors[n], mirrored * factors[n]],
        };
        power = power * z.scale(0.5 / (length * (n + 1) as f64));
    }
}

/// Sets `waves[n]` to the scaled O_-n and O_n at z, times i / 4.
#[inline(always)]
fn outgoing<S: Simd>(
    green: &Green,
    (z, length): (ComplexLanes<S>, f64),
    waves: &mut [[ComplexLanes<S>; 2]],
) {
    let (simd, square) = (z.re.simd, z.norm_sqr());
    let (r, [mut current, slope]) = (square.sqrt(), green.lanes(square, true));
    let (mut next, inverse) = (slope.scale(r * -length), r.constant(1.0) / r);
    let coupling = ComplexLanes::splat(simd, -(green.wavenumber() * length).powi(2));
    let (direction, mut turn) = (z.scale(inverse), ComplexLanes::splat(simd, Complex64::ONE));
    for n in 0..waves.len() {
        let mirrored = turn.conj().scale(if n % 2 == 0 { 1.0 } else { -1.0 });
        waves[n] = [current * mirrored, current * turn];
        let step = inverse * (2.0 * length * (n + 1) as f64);
        (current, next) = (next, coupling.mul_add(current, next.scale(step)));
        turn = turn * direction;
    }
}

impl Expansion {
    /// Adds sources that lie within [`MOST_PHASE`] of the centre.
    pub(crate) fn add_points(&mut self, green: &Green, sources: &Sources<'_>) {
        dispatch(Gather(self, green, sources));
    }

    /// The expansions of the derivatives in x and y, of a field in the disc or else outside it.
    fn derivatives(&self, green: &Green, inside: bool) -> [Self; 2] {
        let coupling = (green.wavenumber() * self.length).powi(2);
        // The coefficient of order n takes those of n - 1 and n + 1.
        let pair = |n: isize| {
            let take = |from: isize| {
                let is_plain = (from.abs() > n.abs()) == inside;
                self.get(from) * if is_plain { Complex64::ONE } else { coupling }
            };
            let (below, above) = (take(n - 1), take(n + 1));
            let (plus, minus) = if inside {
                (-below, above)
            } else {
                (-above, below)
            };
            [plus + minus, (minus - plus) * Complex64::I].map(|sum| sum * (0.5 / self.length))
        };
        [0, 1].map(|axis| Self {
            length: self.length,
            halves: [1, -1]
                .map(|sign| Terms::from_fn(self.order() + 2, |n| pair(sign * n as isize)[axis])),
        })
    }

    /// Adds to `sums` the value at each offset, and the derivatives in x and y if `gradient` is
    /// set. The expansion is one for the `inside` of its disc, or else for the outside.
    pub(crate) fn evaluate(
        &self,
        green: &Green,
        (inside, gradient): (bool, bool),
        order: usize,
        offsets: &[Complex64],
        sums: &mut [[Complex64; 3]],
    ) {
        let slopes = gradient.then(|| self.derivatives(green, inside));
        let parts: Vec<&Self> = [self].into_iter().chain(slopes.iter().flatten()).collect();
        dispatch(Evaluate {
            count: order.min(self.order()) + 1 + usize::from(gradient),
            parts: &parts,
            green,
            inside,
            offsets,
            sums,
        });
    }
}

struct Gather<'a>(&'a mut Expansion, &'a Green, &'a Sources<'a>);

impl WithSimd for Gather<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(expansion, green, sources) = self;
        let (count, length) = (expansion.order() + 1, expansion.length);
        let zero = ComplexLanes::splat(simd, Complex64::ZERO);
        let (mut factors, mut waves) = (vec![zero; count + 1], vec![[zero; 2]; count + 1]);
        let mut sums = vec![[zero; 2]; count];
        let coupling = ComplexLanes::splat(simd, (green.wavenumber() * length).powi(2));
        for start in (0..sources.offsets.len()).step_by(S::F64_LANES) {
            let z = ComplexLanes::load(simd, &sources.offsets[start..]).scale(-1.0);
            regular(green, (z, length), &mut factors, &mut waves);
            let charge = ComplexLanes::load(simd, &sources.charges[start..]);
            for n in 0..count {
                sums[n][0] = charge.mul_add(waves[n][0], sums[n][0]);
                sums[n][1] = charge.mul_add(waves[n][1], sums[n][1]);
            }
            if sources.dipoles.is_empty() {
                continue;
            }
            // Moving a source along its axis raises and lowers the order.
            let strength = ComplexLanes::load(simd, &sources.dipoles[start..]);
            let axis = ComplexLanes::load(simd, &sources.axes[start..]).scale(0.5 / length);
            let moves = [strength * axis.conj(), (strength * axis).scale(-1.0)];
            for half in 0..2 {
                let (away, towards) = (moves[half] * coupling, moves[1 - half]);
                sums[0][half] =
                    (moves[1 - half] * coupling).mul_add(waves[1][1 - half], sums[0][half]);
                for n in 0..count {
                    sums[n][half] = away.mul_add(waves[n + 1][half], sums[n][half]);
                    if n > 0 {
                        sums[n][half] = towards.mul_add(waves[n - 1][half], sums[n][half]);
                    }
                }
            }
        }
        for n in 0..count {
            for half in 0..2 {
                let sum = sums[n][half];
                expansion.halves[half].add(n, Complex64::new(sum.re.sum(), sum.im.sum()));
            }
        }
    }
}

struct Evaluate<'a> {
    parts: &'a [&'a Expansion],
    green: &'a Green,
    inside: bool,
    count: usize,
    offsets: &'a [Complex64],
    sums: &'a mut [[Complex64; 3]],
}

impl WithSimd for Evaluate<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (zero, count) = (
            ComplexLanes::splat(simd, Complex64::ZERO),
            self.count.max(2),
        );
        let (mut factors, mut waves) = (vec![zero; count], vec![[zero; 2]; count]);
        let lanes = S::F64_LANES;
        for (offsets, sums) in self.offsets.chunks(lanes).zip(self.sums.chunks_mut(lanes)) {
            let mut z = [offsets[0]; crate::numerics::simd::MAX_LANES];
            z[..offsets.len()].copy_from_slice(offsets);
            let at = (ComplexLanes::load(simd, &z), self.parts[0].length);
            if self.inside {
                regular(self.green, at, &mut factors, &mut waves);
            } else {
                outgoing(self.green, at, &mut waves);
            }
            for (part, expansion) in self.parts.iter().enumerate() {
                let mut halves = [zero; 2];
                for n in (1..count).rev() {
                    for half in 0..2 {
                        let term = ComplexLanes::splat(simd, expansion.halves[half].get(n));
                        halves[half] = term.mul_add(waves[n][half], halves[half]);
                    }
                }
                let first = ComplexLanes::splat(simd, expansion.halves[0].get(0));
                let total = first.mul_add(waves[0][0], halves[0] + halves[1]);
                for (lane, sum) in sums.iter_mut().enumerate() {
                    sum[part] += total.lane(lane);
                }
            }
        }
    }
}
