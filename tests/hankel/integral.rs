//! One integral against a Bessel function.

use crate::families::{self, REFERENCE_ERROR};
use crate::random::{Random, is_full_campaign, seed_offset};
use oscquad::hankel::integrate;
use oscquad::{Bessel, Complex64, Error, Integral, Options};

const INFINITY: f64 = f64::INFINITY;

fn half_line(f: impl Fn(f64) -> f64, omega: f64, kernel: Bessel) -> oscquad::Result<Integral> {
    integrate(f, 0.0, INFINITY, omega, kernel, &Options::default())?.converged()
}

#[test]
fn campaign_of_integrals() {
    let makers = [
        ("exponential", families::exponential as fn(&mut Random) -> _),
        ("gaussian", families::gaussian),
        ("spherical", families::spherical),
        ("yukawa", families::yukawa),
        ("sonine", families::sonine),
        ("sommerfeld", families::sommerfeld),
        ("power", families::power),
        ("offset", families::offset),
        ("product", families::product),
    ];
    let rounds = if is_full_campaign() { 3000 } else { 150 };
    let mut faults = 0;
    for (family, (name, make)) in (0..).zip(makers) {
        let ([mut wrong, mut short, mut unsolved], mut log_evals) = ([0; 3], 0.0);
        let rounds = if name == "product" {
            rounds / 5
        } else {
            rounds
        };
        for seed in (0..rounds).map(|round| (seed_offset() << 32) + 16 * round + family) {
            let mut random = Random(seed);
            let case = make(&mut random);
            let reach = if name == "product" {
                2.0
            } else {
                random.pick(&[2.0, 5.0, 10.0])
            };
            let omega = random.power_of_ten(-0.6 * reach, reach) / case.length;
            let tolerance = random.power_of_ten(-12.0, -4.0);
            let (options, exact) = (Options::default().rel_tol(tolerance), (case.exact)(omega));
            let [a, b] = case.range;
            let describe = |verdict: &str, detail: &dyn std::fmt::Debug| {
                println!(
                    "{verdict}: seed {seed}, {}, omega {omega:?}, {tolerance:.0e}: {detail:?}",
                    case.name
                );
            };
            let outcome = match integrate(&case.f, a, b, omega, case.kernel, &options) {
                Ok(outcome) => outcome,
                Err(error) => {
                    describe("REFUSED", &error);
                    faults += 1;
                    continue;
                }
            };
            let (shortfall, found) = (outcome.shortfall().map(String::from), outcome.best());
            let error = (found.value - exact).norm() - REFERENCE_ERROR * exact.norm() - 1e-290;
            log_evals += (found.evals as f64).ln();
            if !(error <= found.error) {
                let is_wrong = shortfall.is_none()
                    && !(error <= 10.0 * found.error.max(tolerance * exact.norm()));
                describe(
                    if is_wrong { "WRONG" } else { "short" },
                    &(error, found.error, exact.norm()),
                );
                *if is_wrong { &mut wrong } else { &mut short } += 1;
            } else if let Some(reason) = shortfall {
                describe("unsolved", &reason);
                unsolved += 1;
            }
        }
        let evals = (log_evals / rounds as f64).exp();
        println!(
            "{name}: {rounds} integrals, {wrong} wrong, {short} estimates short, {unsolved} not converged, {evals:.0} evaluations"
        );
        faults += wrong + u64::from(100 * short > rounds) + u64::from(20 * unsolved > rounds);
    }
    assert_eq!(faults, 0);
}

#[test]
fn the_cost_does_not_grow_with_the_frequency() {
    for order in [-0.5, 0.0, 3.0, 1000.0] {
        for omega in [1e4, 1e8, 1e15, 1e100] {
            let found = half_line(|x| (-x).exp(), omega, Bessel::J(order)).unwrap();
            let exact = (-order * (1.0 / omega).asinh()).exp() / omega.hypot(1.0);
            assert!(
                (found.value.re / exact - 1.0).abs() < 1e-10,
                "{order}, {omega}: {found:?}"
            );
            assert!(found.evals < 1000, "{order}, {omega}: {found:?}");
        }
    }
}

#[test]
fn only_the_product_must_be_integrable() {
    for order in [-0.99, 0.0, 0.5, 1000.0] {
        assert!((half_line(|_| 1.0, 4.0, Bessel::J(order)).unwrap().value.re - 0.25).abs() < 1e-10);
    }
    // The integral of J_3(x) / x³ is 1/15, and that of sqrt(x) j_0(x) is sqrt(π / 2).
    let steep = half_line(|x| x.powi(-3), 1.0, Bessel::J(3.0)).unwrap();
    assert!((steep.value.re * 15.0 - 1.0).abs() < 1e-10);
    let growing = half_line(f64::sqrt, 1.0, Bessel::Spherical(0)).unwrap();
    assert!((growing.value.re - std::f64::consts::FRAC_PI_2.sqrt()).abs() < 1e-10);
}

#[test]
fn a_product_with_no_integral_is_refused() {
    for (power, omega, kernel) in [
        (0.5, 2.0, Bessel::J(0.0)),
        (0.6, 1e-5, Bessel::J(300.0)),
        (1.0, 2.0, Bessel::Spherical(1)),
        (-1.0, 2.0, Bessel::J(0.0)),
        (-3.0, 1e6, Bessel::J(2.0)),
        (-0.6, 2.0, Bessel::J(-0.5)),
        (0.0, 0.0, Bessel::J(0.0)),
        (-2.0, 0.0, Bessel::J(-0.5)),
    ] {
        let found = half_line(|x| x.powf(power), omega, kernel);
        assert!(
            matches!(found, Err(Error::Divergent(_))),
            "{power}, {kernel:?}: {found:?}"
        );
    }
}

#[test]
fn at_frequency_zero_the_kernel_is_its_value_at_zero() {
    let f = |x: f64| 1.0 / (x.sqrt() * (1.0 + x));
    for kernel in [Bessel::J(0.0), Bessel::Spherical(0)] {
        for omega in [0.0, 1e-300] {
            assert!(
                (half_line(f, omega, kernel).unwrap().value.re - std::f64::consts::PI).abs() < 1e-9
            );
        }
    }
    assert_eq!(
        half_line(f, 0.0, Bessel::J(0.1)).unwrap().value,
        Complex64::ZERO
    );
}

#[test]
fn products_that_underflow_end_in_a_value_or_an_error() {
    let options = Options::default();
    let tiny = integrate(|_| 1.0, 0.0, 5e-324, 20.0, Bessel::J(1.0), &options);
    assert_eq!(tiny.unwrap().best().value, Complex64::ZERO);
    let infinite = integrate(|_| 1.0, 5e-324, 1.0, 1e-300, Bessel::J(-0.7), &options);
    assert!(matches!(infinite, Err(Error::TooLarge(_))), "{infinite:?}");
}

#[test]
fn bad_arguments_are_named() {
    for (a, b, omega, kernel, name) in [
        (-1.0, 1.0, 1.0, Bessel::J(0.0), "a = -1.0"),
        (0.0, -INFINITY, 1.0, Bessel::J(0.0), "b = -inf"),
        (0.0, f64::NAN, 1.0, Bessel::J(0.0), "b is NaN"),
        (0.0, 1.0, -2.0, Bessel::J(0.0), "omega = -2.0"),
        (0.0, 1.0, INFINITY, Bessel::J(0.0), "omega = inf"),
        (0.0, 1.0, 1.0, Bessel::J(-1.0), "order = -1.0"),
        (0.0, 1.0, 1.0, Bessel::J(1000.5), "order = 1000.5"),
        (0.0, 1.0, 1.0, Bessel::Spherical(1001), "order = 1001.0"),
    ] {
        let found = integrate(|x: f64| x, a, b, omega, kernel, &Options::default());
        assert!(
            matches!(&found, Err(Error::InvalidArgument(text)) if text.contains(name)),
            "{found:?}"
        );
    }
}
