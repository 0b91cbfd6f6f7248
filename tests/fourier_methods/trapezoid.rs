//! Temme.

use super::*;
use oscquad::fourier::methods::{TrapezoidGrid, trapezoid, trapezoid_auto};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

const INFINITY: f64 = f64::INFINITY;
const OMEGAS: [f64; 13] = [
    1.0, 3.0, 5.0, 10.0, 15.0, 25.0, 50.0, 75.0, 100.0, 250.0, 500.0, 750.0, 1000.0,
];
const TOLERANCES: [f64; 3] = [1e-4, 1e-8, 1e-12];

/// The integrand of (1.45) times exp ω, which is exp(ω − ω / cos x), and its derivatives 2 and 4.
fn bessel_integrand(omega: f64, x: f64) -> [f64; 3] {
    let (s, t) = (x.cos().abs().recip(), x.tan());
    let (u1, u2) = (-omega * s * t, -omega * s * (2.0 * s * s - 1.0));
    let u3 = u1 * (6.0 * s * s - 1.0);
    let u4 = -omega * s * (24.0 * s.powi(4) - 20.0 * s * s + 1.0);
    let f = (-2.0 * omega * s * (0.5 * x).sin().powi(2)).exp();
    let fourth = u4 + 4.0 * u1 * u3 + 3.0 * u2 * u2 + 6.0 * u1 * u1 * u2 + u1.powi(4);
    [f, f * (u2 + u1 * u1), f * fourth]
}

/// 2 exp(ω) times the integral of K₀ from ω to ∞, as the integral of exp(ω − ω cosh t) / cosh t.
fn bessel_integral(omega: f64) -> f64 {
    let term = |t: f64| (-2.0 * omega * (0.5 * t).sinh().powi(2)).exp() / t.cosh();
    (1.0 + 2.0
        * (1..400)
            .rev()
            .map(|j| term(f64::from(j) / 64.0))
            .sum::<f64>())
        / 64.0
}

/// The error of the rule with h = π/n and p / 2 derivatives, cut off at ±`end`.
fn bessel_error(omega: f64, n: usize, p: usize, end: f64) -> f64 {
    let derivative = |k: usize| move |x| bessel_integrand(omega, x)[k];
    let derivatives: &mut [&mut dyn Function] = &mut [&mut derivative(1), &mut derivative(2)];
    let grid = TrapezoidGrid::new(PI / n as f64).symmetric(true);
    let sum = trapezoid(derivative(0), &mut derivatives[..p / 2], -end, end, grid).unwrap();
    (sum.value - bessel_integral(omega)).norm()
}

#[test]
fn table_1() {
    // n, n₀ and ε₀ / ε. The paper misprints n as 35 at ω = 100, ε = 1e-12.
    #[rustfmt::skip]
    let table = [
        [(26, 13, 0.13), (95, 46, 0.032), (205, 101, 0.0071)],
        [(13, 6, 0.31), (38, 18, 0.32), (78, 37, 0.19)],
        [(10, 4, 0.70), (28, 13, 0.31), (53, 24, 0.18)],
        [(9, 3, 0.77), (20, 8, 0.44), (35, 15, 0.38)],
        [(9, 3, 0.81), (18, 7, 0.095), (30, 12, 0.082)],
        [(10, 3, 0.96), (17, 6, 0.34), (26, 9, 0.58)],
        [(14, 3, 1.0), (20, 5, 0.52), (27, 8, 0.23)],
        [(18, 3, 0.49), (24, 5, 0.28), (30, 8, 0.28)],
        [(21, 3, 0.43), (28, 6, 0.33), (33, 8, 0.0036)],
        [(34, 3, 0.25), (47, 6, 0.23), (56, 9, 0.32)],
        [(48, 3, 0.20), (67, 6, 0.22), (82, 9, 0.14)],
        [(59, 3, 0.16), (83, 6, 0.14), (101, 9, 0.13)],
        [(68, 3, 0.15), (96, 6, 0.12), (117, 9, 0.11)],
    ];
    // The logarithm of the error, from its saddle points: (1.52) and (1.57).
    let predicted = |omega: f64, n: usize| {
        let (lambda, mu) = (2.0 * n as f64, 0.25 * omega / n as f64);
        if mu <= 1.0 {
            return lambda * (2.0 * mu - (mu * (1.0 + mu)).sqrt() - mu.sqrt().asinh());
        }
        let height = (mu - (mu * mu - 1.0).sqrt()).asinh();
        omega - omega / height.cosh() - lambda * height
    };
    for (omega, row) in OMEGAS.into_iter().zip(table) {
        for (tolerance, (n, relevant, error)) in TOLERANCES.into_iter().zip(row) {
            assert_eq!(
                (1..).find(|&n| predicted(omega, n) <= tolerance.ln()),
                Some(n)
            );
            let (h, negligible_from) = (PI / n as f64, (omega / (omega - tolerance.ln())).acos());
            assert_eq!(1 + (negligible_from / h) as usize, relevant);
            let end = FRAC_PI_2.min((relevant as f64 + 0.5) * h);
            assert_close(
                bessel_error(omega, n, 0, end) / tolerance,
                error,
                0.05 * error + 1.2e-14 / tolerance,
            );
        }
    }
}

#[test]
fn table_2() {
    // For each ε and p, the first even n that meets ε. Three entries at ε = 1e-12 that are lost in
    // the scanned table (114, 14 and 58) come from an independent computation.
    #[rustfmt::skip]
    let table = [
        [[22, 12, 10, 10, 10, 10, 16, 18, 22, 32, 44, 54, 62],
         [12, 4, 6, 6, 6, 6, 8, 10, 12, 18, 24, 30, 34],
         [12, 6, 6, 4, 4, 4, 6, 8, 8, 12, 18, 22, 24]],
        [[42, 32, 26, 20, 18, 18, 20, 24, 28, 46, 66, 80, 92],
         [44, 20, 14, 12, 10, 10, 12, 12, 14, 24, 34, 42, 48],
         [30, 14, 12, 8, 8, 8, 8, 10, 10, 16, 24, 28, 34]],
        [[160, 68, 50, 32, 30, 26, 26, 30, 34, 56, 80, 98, 114],
         [82, 34, 26, 18, 16, 14, 14, 16, 18, 28, 42, 50, 58],
         [66, 28, 20, 14, 10, 10, 10, 12, 12, 20, 28, 34, 40]],
    ];
    for (tolerance, columns) in TOLERANCES.into_iter().zip(table) {
        for (p, column) in [0, 2, 4].into_iter().zip(columns) {
            let first = |omega| {
                (2..)
                    .step_by(2)
                    .find(|&n| bessel_error(omega, n, p, FRAC_PI_2) < tolerance)
            };
            assert_eq!(
                OMEGAS.map(first),
                column.map(Some),
                "p = {p}, tolerance {tolerance}"
            );
        }
    }
}

fn gaussian(x: f64) -> f64 {
    (-x * x).exp()
}

#[test]
fn the_remainders_on_the_whole_line_are_those_of_section_1_1_5() {
    let mut second = |x: f64| (4.0 * x * x - 2.0) * gaussian(x);
    let mut fourth = |x: f64| (16.0 * x.powi(4) - 48.0 * x * x + 12.0) * gaussian(x);
    let derivatives: &mut [&mut dyn Function] = &mut [&mut second, &mut fourth];
    for (h, shift, symmetric) in [
        (3.0, 0.0, true),
        (2.5, 0.5, true),
        (2.7, 0.0, false),
        (2.0, 0.3, false),
    ] {
        for count in 0..=2 {
            let aliases = (1..9).map(f64::from).map(|m| {
                let cancelled: f64 = [1.0 - m * m, 1.0 - 0.25 * m * m][..count].iter().product();
                2.0 * cancelled * gaussian(m * PI / h) * (TAU * m * shift).cos()
            });
            let grid = TrapezoidGrid::new(h).shift(shift).symmetric(symmetric);
            let sum = trapezoid(
                gaussian,
                &mut derivatives[..count],
                -INFINITY,
                INFINITY,
                grid,
            )
            .unwrap();
            assert_close(sum.value, PI.sqrt() * (1.0 + aliases.sum::<f64>()), 2e-15);
            assert!(sum.error.is_nan());
        }
    }
}

#[test]
fn halving_meets_the_tolerance_on_every_kind_of_range() {
    let (grid, root_pi) = (TrapezoidGrid::new(1.0), PI.sqrt());
    let check = |f: &dyn Fn(f64) -> f64, a, b, grid, exact: f64, most_evals| {
        let outcome = trapezoid_auto(f, a, b, grid, &Options::default().rel_tol(1e-13)).unwrap();
        let evals = outcome.clone().best().evals;
        assert!(honest(outcome, exact, 1e-13 * exact));
        assert!(evals <= most_evals, "{evals}");
    };
    assert_close(
        bessel_integral(1.0) / 1.0_f64.exp(),
        0.656_572_956_342_236_7,
        1e-15,
    );
    let bessel = |x| bessel_integrand(1.0, x)[0];
    check(
        &bessel,
        -FRAC_PI_2,
        FRAC_PI_2,
        grid.symmetric(true),
        bessel_integral(1.0),
        450,
    );
    check(
        &|x| x.cos().exp(),
        0.0,
        TAU,
        grid.shift(0.3),
        7.954_926_521_012_845,
        50,
    );
    check(
        &|x| x.cosh().recip(),
        -INFINITY,
        INFINITY,
        grid.shift(0.5).symmetric(true),
        PI,
        1700,
    );
    check(
        &|x| gaussian(x + 70.0),
        -INFINITY,
        INFINITY,
        grid.shift(0.1),
        root_pi,
        2100,
    );
    check(
        &|x| gaussian(x - 2.0),
        2.0,
        INFINITY,
        grid,
        0.5 * root_pi,
        110,
    );
    check(
        &|x| gaussian(x - 2.0),
        -INFINITY,
        2.0,
        grid.shift(0.5),
        0.5 * root_pi,
        110,
    );
}

#[test]
fn sums_that_agree_by_chance_are_not_believed() {
    for u in scattered(200) {
        let tolerance = 1e-3 * 1e-5_f64.powf((29.0 * u).fract());
        let grid = TrapezoidGrid::new(1.0).shift(if u < 0.5 { 0.0 } else { (17.0 * u).fract() });
        let run = |f: &dyn Fn(f64) -> f64, a, b| {
            trapezoid_auto(f, a, b, grid, &absolute(tolerance).max_evals(20_000)).unwrap()
        };
        let omega = TAU * (64.0 * u).ceil();
        assert!(honest(
            run(&|x| gaussian(x) * (omega * x).cos(), -INFINITY, INFINITY),
            PI.sqrt() * gaussian(0.5 * omega),
            tolerance
        ));
        let converged = |outcome: Outcome<Integral>, exact: f64| {
            outcome
                .converged()
                .inspect(|integral| assert_close(integral.value, exact, tolerance))
                .is_ok()
        };
        converged(
            run(
                &|x| f64::from(u8::from((0.3 * u..u).contains(&x))),
                0.0,
                1.0,
            ),
            0.7 * u,
        );
        converged(run(&|x| (x - u).abs(), 0.0, 1.0), 0.5 - u + u * u);
        converged(run(&|x| x.powf(u), 0.0, 1.0), 1.0 / (1.0 + u));
    }
}

#[test]
fn slow_decay_and_an_unseen_integrand_fall_short() {
    let (grid, options) = (
        TrapezoidGrid::new(1.0),
        Options::default().max_evals(50_000),
    );
    let run = |f: fn(f64) -> f64| trapezoid_auto(f, -INFINITY, INFINITY, grid, &options).unwrap();
    let lorentzian = run(|x| 1.0 / (1.0 + x * x));
    assert!(
        lorentzian
            .shortfall()
            .unwrap()
            .contains("decays too slowly")
    );
    honest(lorentzian, PI, 0.0);
    assert!(
        run(|x| gaussian(x - 1e6))
            .shortfall()
            .unwrap()
            .contains("zero at every node")
    );
    assert!(run(|_| 1.0).shortfall().is_some());
    assert!(trapezoid(|x: f64| 1.0 / (1.0 + x * x), &mut [], 0.0, INFINITY, grid).is_err());
}

#[test]
fn a_step_that_does_not_quite_divide_the_range() {
    let sum = |f: fn(f64) -> f64, grid| trapezoid(f, &mut [], 0.0, 1.0, grid).map(|sum| sum.value);
    for shift in [0.0, 0.25, 0.5] {
        for h in [0.333333333333, 0.333333333334, 0.333333, f64::from(0.1_f32)] {
            let grid = TrapezoidGrid::new(h).shift(shift);
            assert_close(
                sum(|x| 1.0 + (std::f64::consts::TAU * x).cos(), grid).unwrap(),
                1.0,
                1e-15,
            );
        }
        for h in [0.3, 0.333, 0.334, 0.9] {
            let grid = TrapezoidGrid::new(h).shift(shift);
            assert_close(sum(|_| 1.0, grid).unwrap(), 1.0, 1e-15);
            assert_close(
                sum(|_| 1.0, grid.symmetric(shift != 0.25)).unwrap(),
                1.0,
                1e-15,
            );
        }
    }
    assert!(sum(|_| 1.0, TrapezoidGrid::new(3.0).shift(0.5)).is_err());
}
