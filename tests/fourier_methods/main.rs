//! The named rules for Fourier integrals: the papers' tables, orders and closed forms.

mod blended_parabola;
mod double_exponential;
mod filon;
mod half_cycle;
mod simpson;
mod sinc;
mod trapezoid;

use oscquad::{Complex64, Function, Integral, Kernel, Options, Outcome, Rule};

const KERNELS: [Kernel; 3] = [Kernel::Exp, Kernel::Cos, Kernel::Sin];

fn value(rule: oscquad::Result<Rule>, f: impl Function) -> Complex64 {
    let integral = rule.unwrap().integrate(f).unwrap();
    assert!(integral.error.is_nan());
    integral.value
}

#[track_caller]
fn assert_close(found: impl Into<Complex64>, expected: impl Into<Complex64>, tolerance: f64) {
    let (found, expected) = (found.into(), expected.into());
    let error = (found - expected).norm();
    assert!(
        error <= tolerance,
        "found {found:e}, expected {expected:e}: {error:e} > {tolerance:e}"
    );
}

/// The integral with this kernel, from that of a real f with exp(i ω x).
fn part(kernel: Kernel, with_exp: Complex64) -> Complex64 {
    match kernel {
        Kernel::Cos => with_exp.re.into(),
        Kernel::Sin => with_exp.im.into(),
        _ => with_exp,
    }
}

/// The integral of exp(rate x) exp(i ω x) from a to b. The products ω a and ω b must be exact.
fn exponential(rate: f64, a: f64, b: f64, omega: f64) -> Complex64 {
    let primitive = |x: f64| (rate * x).exp() * Complex64::cis(omega * x);
    (primitive(b) - primitive(a)) / Complex64::new(rate, omega)
}

fn absolute(tolerance: f64) -> Options {
    Options::default().abs_tol(tolerance).rel_tol(0.0)
}

/// Asserts that success is within the tolerance and that a shortfall owns up to its error, and
/// returns whether the outcome was a success.
#[track_caller]
fn honest(outcome: Outcome<Integral>, exact: impl Into<Complex64>, tolerance: f64) -> bool {
    let converged = outcome.shortfall().is_none();
    let integral = outcome.best();
    assert_close(
        integral.value,
        exact,
        if converged {
            tolerance
        } else {
            integral.error + 1e-15
        },
    );
    converged
}

/// Evenly spread numbers in (0, 1).
fn scattered(count: u32) -> impl Iterator<Item = f64> {
    (1..=count).map(|j| (f64::from(j) * 0.618_033_988_749_894_9).fract())
}

#[test]
fn the_rounding_floor_is_no_success_under_strict_options() {
    use oscquad::fourier::methods::*;
    for strict in [false, true] {
        let options = &Options::default().rel_tol(1e-17).strict(strict);
        let f = |x: f64| (-x * x).exp();
        let verdicts = [
            trapezoid_auto(f, -9.0, 9.0, TrapezoidGrid::new(1.0), options)
                .unwrap()
                .map(drop),
            blended_parabola_auto(|x| x, 0.0, 1.0, 1.0, Kernel::Cos, 0.0, options)
                .unwrap()
                .map(drop),
            double_exponential_auto(f, 1.0, Kernel::Cos, Pilot::new(10), options)
                .unwrap()
                .map(drop),
            half_cycle_auto(f, 1.0, Kernel::Cos, options)
                .unwrap()
                .map(drop),
            sinc_auto(f, 1.0, Kernel::Cos, options).unwrap().map(drop),
        ];
        for verdict in verdicts {
            assert_eq!(verdict.shortfall().is_some(), strict, "{verdict:?}");
        }
    }
}
