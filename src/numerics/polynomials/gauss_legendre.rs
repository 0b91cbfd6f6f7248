//! Gauss-Legendre rules on [-1, 1], by Newton's method on the polynomials' three-term recurrence.

use std::f64::consts::PI;

/// P_0(t), P_1(t), and so on.
pub(crate) fn legendre_polynomials(t: f64) -> impl Iterator<Item = f64> {
    let (mut k, mut previous, mut current) = (0.0, 0.0, 1.0);
    std::iter::repeat_with(move || {
        let next = ((2.0 * k + 1.0) * t * current - k * previous) / (k + 1.0);
        (k, previous, current) = (k + 1.0, current, next);
        previous
    })
}

/// P_n(x) and P_n'(x), for n >= 1 and |x| < 1.
fn legendre_with_slope(n: usize, x: f64) -> (f64, f64) {
    let shift = |(_, last), next| (last, next);
    let (previous, current) = legendre_polynomials(x).take(n + 1).fold((0.0, 0.0), shift);
    (
        current,
        n as f64 * (previous - x * current) / ((1.0 - x) * (1.0 + x)),
    )
}

/// The n nodes, increasing and exactly symmetric, and their weights. Costs O(n²).
pub(crate) fn gauss_legendre(n: usize) -> (Vec<f64>, Vec<f64>) {
    // Convergence is quadratic from a first guess with two correct digits.
    const NEWTON_STEPS: usize = 6;
    let (mut nodes, mut weights) = (vec![0.0; n], vec![0.0; n]);
    for j in 0..n.div_ceil(2) {
        let mut x = (PI * (n - 1 - 2 * j) as f64 / (2 * n + 1) as f64).sin();
        for _ in 0..NEWTON_STEPS {
            let (value, slope) = legendre_with_slope(n, x);
            x -= value / slope;
        }
        // The weight belongs to the true root, which lies value / slope from its rounding x.
        let (value, slope) = legendre_with_slope(n, x);
        let weight = 2.0 / (slope * ((1.0 - x) * (1.0 + x) * slope - 2.0 * x * value));
        (nodes[j], nodes[n - 1 - j]) = (-x, x);
        (weights[j], weights[n - 1 - j]) = (weight, weight);
    }
    (nodes, weights)
}

#[cfg(test)]
mod tests {
    #[test]
    fn integrates_even_powers_exactly() {
        for n in [1, 2, 3, 16, 33, 200] {
            let (x, w) = super::gauss_legendre(n);
            for k in (0..2 * n as i32).step_by(2) {
                let sum: f64 = x.iter().zip(&w).map(|(x, w)| w * x.powi(k)).sum();
                assert!(
                    (sum - 2.0 / f64::from(k + 1)).abs() < 2e-15,
                    "n = {n}, k = {k}"
                );
            }
        }
    }
}
