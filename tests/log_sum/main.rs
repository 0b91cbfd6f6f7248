//! The fast multipole sums, against direct ones.

mod accuracy;
mod arguments;

use oscquad::{Complex64, Options, Outcome, Result, boundary::log_sum};

/// The values and the two derivatives.
type Sums = [Vec<Complex64>; 3];

fn sums(
    sources: &[Complex64],
    charges: &[Complex64],
    targets: &[Complex64],
    options: &Options,
) -> Result<Outcome<Sums>> {
    let [mut u, mut ux, mut uy] =
        [(); 3].map(|()| vec![Complex64::new(f64::NAN, f64::NAN); targets.len()]);
    let outcome = log_sum(
        sources,
        charges,
        targets,
        options,
        &mut u,
        Some(&mut ux),
        Some(&mut uy),
    )?;
    Ok(outcome.map(|()| [u, ux, uy]))
}

/// Pseudo-random points in the square from -1 - i to 1 + i.
fn scattered(count: usize, mut seed: u64) -> Vec<Complex64> {
    let mut next = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    };
    (0..count).map(|_| Complex64::new(next(), next())).collect()
}

fn star(count: usize) -> Vec<Complex64> {
    let angles = (0..count).map(|j| std::f64::consts::TAU * j as f64 / count as f64);
    angles
        .map(|t| Complex64::from_polar(0.7 + 0.2 * (5.0 * t).cos(), t))
        .collect()
}
