//! Spherical Bessel functions, which are the moments of the Legendre polynomials:
//! the integral of P_k(x) exp(iθx) over [-1, 1] is 2 i^k j_k(θ).

/// Sets `values[k]` to j_k(θ), for any finite θ.
pub(crate) fn spherical_bessel(theta: f64, values: &mut [f64]) {
    let (sin, cos) = theta.sin_cos();
    let Some(first) = values.first_mut() else {
        return;
    };
    *first = if theta == 0.0 { 1.0 } else { sin / theta };
    // The recurrence is stable upward as far as k = |θ|, and downward beyond.
    let upward = (theta.abs() as usize).min(values.len() - 1);
    let mut before = cos / theta;
    for k in 0..upward {
        values[k + 1] = (2 * k + 1) as f64 / theta * values[k] - before;
        before = values[k];
    }
    if upward + 1 == values.len() {
        return;
    }
    // Far enough above the last order that the arbitrary starting ratio is forgotten.
    let start = values.len() + 16 + (8.0 * theta.abs().cbrt()) as usize;
    let mut ratio = 0.0;
    for k in (upward + 1..=start).rev() {
        ratio = theta / ((2 * k + 1) as f64 - theta * ratio);
        if let Some(value) = values.get_mut(k) {
            *value = ratio;
        }
    }
    for k in upward + 1..values.len() {
        values[k] *= values[k - 1];
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn expands_a_plane_wave() {
        // At x = 1, exp(iθx) = Σ (2k + 1) i^k j_k(θ) P_k(x).
        for theta in [
            0.0,
            1e-200,
            -0.3,
            1.0,
            std::f64::consts::PI,
            17.5,
            -60.0_f64,
        ] {
            let mut j = [0.0; 130];
            crate::numerics::special::spherical_bessel(theta, &mut j);
            let term = |k: usize| crate::Complex64::I.powu(k as u32) * (2 * k + 1) as f64 * j[k];
            let sum: crate::Complex64 = (0..j.len()).map(term).sum();
            assert!(
                (sum - crate::Complex64::cis(theta)).norm() < 2e-14,
                "theta = {theta}"
            );
        }
    }
}
