//! The recurrence in the order, where neither series serves: downward for J, and upward for H.

use super::series::{AsymptoticSeries, Block, REGISTERS};
use pulp::Simd;

/// Ties an order to its fraction, in [0, 1), by whole steps.
#[derive(Clone)]
pub(super) struct Recurrence {
    pub(super) fraction: f64,
    /// -1 for a negative order.
    steps: isize,
    /// 1 / Γ(1 + fraction).
    inverse_gamma: f64,
    /// Of the fraction and of the order above it.
    starts: [AsymptoticSeries; 2],
}

impl Recurrence {
    pub(super) fn new(nu: f64) -> Self {
        let fraction = nu - nu.floor();
        Self {
            fraction,
            steps: nu.floor() as isize,
            inverse_gamma: 1.0 / libm::tgamma(1.0 + fraction),
            starts: [fraction, fraction + 1.0].map(AsymptoticSeries::new),
        }
    }

    pub(super) fn pairs_from(&self, least: f64) -> usize {
        let [first, second] = &self.starts;
        first.pairs_from(least).max(second.pairs_from(least))
    }

    /// P + iQ, for an order above 2. H grows with its order, so the way up is stable.
    #[inline(always)]
    pub(super) fn amplitude<S: Simd>(&self, pairs: usize, inverse: Block<S>) -> [Block<S>; 2] {
        // With the phase of each order taken out, U[k + 1] = U[k - 1] + 2i (order / t) U[k].
        // That is two real recurrences, each of which alternates between P and Q.
        let [first, second] = [
            self.starts[0].sum(pairs, inverse),
            self.starts[1].sum(pairs, inverse),
        ];
        let mut parts = [[inverse; 2]; 2];
        for chain in 0..2 {
            let (mut even, mut odd) = (first[chain], second[1 - chain]);
            let sign = if chain == 0 { -2.0 } else { 2.0 };
            let mut order = self.fraction + 1.0;
            for _ in 0..self.steps / 2 {
                for r in 0..REGISTERS {
                    even[r] = (inverse[r] * (sign * order)).mul_add(odd[r], even[r]);
                    odd[r] = (inverse[r] * (-sign * (order + 1.0))).mul_add(even[r], odd[r]);
                }
                order += 2.0;
            }
            (parts[0][chain], parts[1][1 - chain]) = (even, odd);
        }
        parts[self.steps as usize % 2]
    }

    /// The even number of steps from which [`downward`](Self::downward) starts, for t up to `most`.
    pub(super) fn start_for(&self, most: f64) -> usize {
        // Past its turning point J falls like Airy's function: by 1e-17 within this many orders.
        let margin = 12.0 * most.cbrt() + 3.0;
        ((most.max(self.steps as f64) + margin) as usize).next_multiple_of(2)
    }

    /// J / (t/2)^μ, by Miller's method, for t above a sixteenth of the power series' limit.
    ///
    /// With μ the fraction, (t/2)^μ = Σ (μ + 2k) Γ(μ + k) / k! J[μ + 2k] sets the scale (DLMF 10.23.15).
    #[inline(always)]
    pub(super) fn downward<S: Simd>(&self, start: usize, t: Block<S>) -> Block<S> {
        // Between two checks the values grow by less than (2 start / t)^32, or 1e90.
        const PAIRS_BETWEEN_CHECKS: isize = 16;
        // From this start or under, they cannot overflow at all.
        const SHORT_START: usize = 96;
        const LARGE: f64 = f64::from_bits((1023 + 500) << 52);
        let (mu, zero) = (self.fraction, t[0].constant(0.0));
        let (mut twice_inverse, mut even) = (t, [zero + 1.0; REGISTERS]);
        let [mut odd, mut sum, mut wanted] = [[zero; REGISTERS]; 3];
        for r in 0..REGISTERS {
            twice_inverse[r] = zero.constant(2.0) / t[r];
        }
        // `even` is of order 2k, and `weight` is in proportion to Γ(μ + k + 1) / (k + 1)!.
        let (mut k, wanted_at, mut weight) = (start as isize / 2, self.steps >> 1, 1.0);
        while k > 0 {
            let stop =
                (k - PAIRS_BETWEEN_CHECKS).max(if k > wanted_at { wanted_at.max(0) } else { 0 });
            let mut half = k as f64;
            for _ in stop..k {
                let order = mu + 2.0 * half;
                weight *= (half + 1.0) / (mu + half);
                for r in 0..REGISTERS {
                    sum[r] = even[r].mul_add(order * weight, sum[r]);
                    odd[r] = (twice_inverse[r] * order).mul_add(even[r], -odd[r]);
                    even[r] = (twice_inverse[r] * (order - 1.0)).mul_add(odd[r], -even[r]);
                }
                half -= 1.0;
            }
            k = stop;
            if k == wanted_at {
                wanted = if self.steps % 2 == 0 { even } else { odd };
            }
            for r in 0..if start > SHORT_START { REGISTERS } else { 0 } {
                let scale = even[r].abs().if_less(LARGE, 1.0, 1.0 / LARGE);
                (even[r], odd[r]) = (even[r] * scale, odd[r] * scale);
                (sum[r], wanted[r]) = (sum[r] * scale, wanted[r] * scale);
            }
        }
        for r in 0..REGISTERS {
            if self.steps < 0 {
                wanted[r] = (twice_inverse[r] * mu).mul_add(even[r], -odd[r]);
            }
            wanted[r] = wanted[r] * self.inverse_gamma / sum[r].mul_add(1.0 / weight, even[r]);
        }
        wanted
    }
}
