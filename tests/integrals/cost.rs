//! Counts of evaluations, which must not grow with the frequency.

use oscquad::{Kernel, Options, fourier, phase};

type Real = fn(f64) -> f64;
const INFINITY: f64 = f64::INFINITY;

#[test]
fn a_fourier_integral_costs_no_more_at_a_high_frequency() {
    let cases: [(Real, [f64; 2], usize); 5] = [
        (f64::exp, [0.0, 1.0], 40),
        (|x| 1.0 / (1.0 + 25.0 * x * x), [-1.0, 1.0], 400),
        (|x| (-x).exp(), [0.0, INFINITY], 450),
        (|x| x / (1.0 + x * x), [1.0, INFINITY], 350),
        (|x| 1.0 / x.sqrt(), [0.0, INFINITY], 340),
    ];
    for (index, (f, [a, b], most)) in cases.into_iter().enumerate() {
        for omega in (0..=15).map(|power| 10.0_f64.powi(power)) {
            let found = fourier::integrate(f, a, b, omega, Kernel::Exp, &Options::default());
            let evals = found.unwrap().converged().unwrap().evals;
            assert!(evals <= most, "case {index} at {omega:e}: {evals}");
        }
    }
}

#[test]
fn a_general_phase_costs_the_logarithm_of_the_frequency() {
    // The last number is the evaluations allowed for each decade of ω.
    let cases: [(Real, [f64; 2], usize); 6] = [
        (|x| x + x * x, [0.0, 1.0], 40),
        (|x| x * x, [-1.0, 2.0], 100),
        (|x| x.powi(5), [-1.0, 1.0], 150),
        (|x| x * x * x / 3.0 - 1e-3 * x, [-1.0, 1.0], 150),
        (f64::sin, [0.0, 20.0], 600),
        (f64::sqrt, [0.0, 1.0], 200),
    ];
    for (index, (g, [a, b], per_decade)) in cases.into_iter().enumerate() {
        for decades in 2..=8 {
            let (f, omega) = (|x: f64| 1.0 / (2.0 + x), 10.0_f64.powi(decades));
            let found = phase::integrate(f, g, a, b, omega, Kernel::Exp, &Options::default());
            let evals = found.unwrap().converged().unwrap().evals;
            assert!(
                evals <= per_decade * decades as usize,
                "case {index} at {omega:e}: {evals}"
            );
        }
    }
}
