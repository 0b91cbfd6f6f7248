//! Legendre series at any points of [-1, 1]: their values, and their terms from a quadrature rule.

use crate::numerics::polynomials::legendre::{NODES, Row};
use crate::numerics::simd::{Lanes, dispatch};
use pulp::{Simd, WithSimd};

/// Independent registers that a loop carries, to keep both multipliers busy.
const REGISTERS: usize = 4;

/// With P_k = `SCALES[k].0` R_k, the recurrence is R_(k+1) = 2 x R_k - `SCALES[k].1` R_(k-1).
const SCALES: [(f64, f64); NODES] = {
    let mut scales = [(1.0, 0.0); NODES];
    let mut k = 1;
    while k < NODES {
        let n = k as f64;
        let factor = 4.0 * n * n / (4.0 * n * n - 1.0);
        scales[k] = (scales[k - 1].0 * (2.0 * n - 1.0) / (2.0 * n), factor);
        k += 1;
    }
    scales
};

/// The scaled polynomials R_k at a block of points, for k = 0, 1 and so on.
struct Basis<S: Simd> {
    twice: [Lanes<S>; REGISTERS],
    before: [Lanes<S>; REGISTERS],
    now: [Lanes<S>; REGISTERS],
}

impl<S: Simd> Basis<S> {
    #[inline(always)]
    fn new(simd: S, points: &[f64]) -> Self {
        let mut twice = load(simd, points);
        for r in 0..REGISTERS {
            twice[r] = twice[r] * 2.0;
        }
        Self {
            twice,
            before: [Lanes::splat(simd, 0.0); REGISTERS],
            now: [Lanes::splat(simd, 1.0); REGISTERS],
        }
    }

    #[inline(always)]
    fn step_from(&mut self, k: usize) {
        for r in 0..REGISTERS {
            let next = self.twice[r].mul_add(self.now[r], self.before[r] * -SCALES[k].1);
            (self.before[r], self.now[r]) = (self.now[r], next);
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, from: &[f64]) -> [Lanes<S>; REGISTERS] {
    let mut block = [Lanes::splat(simd, 0.0); REGISTERS];
    for r in 0..REGISTERS {
        let start = (r * Lanes::<S>::COUNT).min(from.len());
        block[r] = Lanes::load_some(simd, &from[start..]);
    }
    block
}

/// Sets `values` to the series at `points`.
pub(crate) fn evaluate(series: &Row, points: &[f64], values: &mut [f64]) {
    struct Evaluate<'a>(&'a Row, &'a [f64], &'a mut [f64]);
    impl WithSimd for Evaluate<'_> {
        type Output = ();
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) {
            let (Self(series, points, values), count) = (self, Lanes::<S>::COUNT);
            let length = REGISTERS * count;
            for (points, values) in points.chunks(length).zip(values.chunks_mut(length)) {
                // Clenshaw's sum, which takes the small terms first.
                let twice = Basis::new(simd, points).twice;
                let [mut sum, mut above] = [[Lanes::splat(simd, 0.0); REGISTERS]; 2];
                let mut factor = 0.0;
                for k in (0..NODES).rev() {
                    let term = series[k] * SCALES[k].0;
                    for r in 0..REGISTERS {
                        let next = twice[r].mul_add(sum[r], above[r].mul_add(factor, term));
                        (above[r], sum[r]) = (sum[r], next);
                    }
                    factor = -SCALES[k].1;
                }
                for (sum, values) in sum.into_iter().zip(values.chunks_mut(count)) {
                    sum.store_some(values);
                }
            }
        }
    }
    dispatch(Evaluate(series, points, values));
}

/// The series of the projection of f, from `weighted`: f at `points`, times a rule's weights.
pub(crate) fn project(points: &[f64], weighted: &[f64]) -> Row {
    struct Project<'a>(&'a [f64], &'a [f64]);
    impl WithSimd for Project<'_> {
        type Output = Row;
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> Row {
            let length = REGISTERS * Lanes::<S>::COUNT;
            let mut sums = [Lanes::splat(simd, 0.0); NODES];
            for (points, weighted) in self.0.chunks(length).zip(self.1.chunks(length)) {
                // The recurrence is linear, so it can carry the weights.
                let mut basis = Basis::new(simd, points);
                basis.now = load(simd, weighted);
                for k in 0..NODES {
                    sums[k] += (basis.now[0] + basis.now[1]) + (basis.now[2] + basis.now[3]);
                    basis.step_from(k);
                }
            }
            let mut series = [0.0; NODES];
            for k in 0..NODES {
                series[k] = sums[k].sum() * ((k as f64 + 0.5) * SCALES[k].0);
            }
            series
        }
    }
    dispatch(Project(points, weighted))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::polynomials::gauss_legendre::{gauss_legendre, legendre_polynomials};

    #[test]
    fn a_series_has_its_values_and_is_its_own_projection() {
        let series: Row = std::array::from_fn(|k| (k as f64).cos());
        let (points, weights) = gauss_legendre(45);
        let mut values = [0.0; 45];
        evaluate(&series, &points, &mut values);
        for j in 0..45 {
            let terms = legendre_polynomials(points[j]).zip(series);
            assert!((values[j] - terms.map(|(p, c)| p * c).sum::<f64>()).abs() < 5e-14);
            values[j] *= weights[j];
        }
        for (found, expected) in project(&points, &values).into_iter().zip(series) {
            assert!((found - expected).abs() < 5e-14);
        }
    }
}
