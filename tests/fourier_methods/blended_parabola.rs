//! Romanov.

use super::*;
use oscquad::fourier::methods::{blended_parabola_auto, blended_parabola_rule, even_knots};
use std::f64::consts::PI;

#[test]
fn the_appendix_table() {
    let rows: Vec<_> = include_str!("romanov_appendix.txt")
        .lines()
        .skip(2)
        .collect();
    assert_eq!(rows.len(), 39);
    for row in rows {
        let row: Vec<f64> = row.split(' ').map(|entry| entry.parse().unwrap()).collect();
        let weight = |x: &[f64], j: usize| {
            blended_parabola_rule(x, row[0], Kernel::Exp, 0.0)
                .unwrap()
                .weights()[j]
        };
        // A knot's weight changes by α/2 or β/2 when [0, 1] gains a parabola on its other side.
        let four = [-1.0, 0.0, 1.0, 2.0];
        let alpha = 2.0 * (weight(&four, 3) - weight(&four[1..], 2));
        let beta = 2.0 * (weight(&four, 0) - weight(&four[..3], 0));
        let gamma = weight(&four[1..3], 1);
        let zeta = gamma + weight(&four[1..3], 0);
        for (found, parts) in [alpha, beta, gamma, zeta]
            .into_iter()
            .zip(row[1..].chunks(2))
        {
            assert_close(found.im, parts[0], 1e-7);
            assert_close(found.re, parts[1], 1e-7);
        }
    }
}

#[test]
fn the_order_is_4_on_even_and_on_graded_knots() {
    for grading in [0.0, 0.7] {
        let error = |n: usize| {
            let x: Vec<f64> = even_knots(0.0, 1.0, n)
                .unwrap()
                .iter()
                .map(|t| t + grading * t * (t - 1.0))
                .collect();
            (value(blended_parabola_rule(&x, 5.0, Kernel::Exp, 0.0), f64::exp)
                - exponential(1.0, 0.0, 1.0, 5.0))
            .norm()
        };
        assert_close((error(201) / error(401)).log2(), 4.0, 0.1);
    }
}

#[test]
fn parabolas_are_exact_on_any_knots_at_any_frequency() {
    let mut x: Vec<f64> = scattered(20).chain([0.0, 1.0]).collect();
    x.sort_by(f64::total_cmp);
    for omega in [3.0, -90.0, 1e12] {
        let (e, k) = (Complex64::cis(omega), Complex64::new(0.0, omega).inv());
        let exact = e * k * (1.0 - 2.0 * k) + 2.0 * (e - 1.0) * k.powi(3);
        for kernel in KERNELS {
            let found = value(blended_parabola_rule(&x, omega, kernel, 0.0), |x: f64| {
                x * x
            });
            assert_close(found, part(kernel, exact), 1e-14 / omega.abs());
        }
    }
}

#[test]
fn laplace_integrals_with_complex_s() {
    let x = even_knots(0.0, 2.0, 2001).unwrap();
    assert_close(
        value(blended_parabola_rule(&x, -40.0, Kernel::Exp, 3.0), f64::exp),
        exponential(-2.0, 0.0, 2.0, -40.0),
        1e-11,
    );
    // However narrow the layer in which x exp(−s x) lives, at either end.
    for (a, b, s) in [
        (0.0, 9.0, Complex64::new(5.0, 30.0)),
        (0.0, 1.0, Complex64::new(1e9, 2.0)),
        (-1.0, 0.0, Complex64::new(-1e6, 1e7)),
    ] {
        let outcome = blended_parabola_auto(
            f64::abs,
            a,
            b,
            -s.im,
            Kernel::Exp,
            s.re,
            &Options::default(),
        );
        assert!(honest(outcome.unwrap(), s.powi(-2), 1e-10 / s.norm_sqr()));
    }
}

#[test]
fn the_automatic_step_meets_every_tolerance() {
    for omega in [0.0, 1e-7, 2.0, -96.0 * PI, 1e4, 1e9] {
        for (tolerance, kernel) in [
            (1e-4, Kernel::Cos),
            (1e-7, Kernel::Sin),
            (1e-10, Kernel::Exp),
        ] {
            let exact = part(kernel, exponential(2.0, 0.0, 1.0, omega));
            let options = Options::default().rel_tol(tolerance);
            let outcome = blended_parabola_auto(
                |x: f64| (2.0 * x).exp(),
                0.0,
                1.0,
                omega,
                kernel,
                0.0,
                &options,
            )
            .unwrap();
            assert!(honest(outcome, exact, tolerance * exact.norm()));
        }
    }
}

#[test]
fn jumps_kinks_and_ripples_are_resolved() {
    for u in scattered(150) {
        let (omega, tolerance) = (
            1e4_f64.powf((13.0 * u).fract()),
            1e-3 * 1e-5_f64.powf((29.0 * u).fract()),
        );
        let check = |f: &dyn Fn(f64) -> Complex64, exact: Complex64| {
            let outcome =
                blended_parabola_auto(f, 0.0, 1.0, omega, Kernel::Exp, 0.0, &absolute(tolerance));
            assert!(honest(outcome.unwrap(), exact, tolerance), "u = {u}");
        };
        check(
            &|x| f64::from(u8::from(x > u)).into(),
            exponential(0.0, u, 1.0, omega),
        );
        let kink = (-u).exp() * exponential(1.0, 0.0, u, omega)
            + u.exp() * exponential(-1.0, u, 1.0, omega);
        check(&|x| (-(x - u).abs()).exp().into(), kink);
        let ripple = 2.0 * PI * (100.0 * u).ceil();
        check(
            &|x| 1e-3 * Complex64::cis(ripple * x),
            1e-3 * exponential(0.0, 0.0, 1.0, omega + ripple),
        );
    }
}

#[test]
fn an_unbounded_end_is_not_underrated() {
    for u in scattered(40) {
        let f = |x: f64| if x > 0.0 { x.powf(u - 0.95) } else { 0.0 };
        let outcome = blended_parabola_auto(f, 0.0, 1.0, 0.0, Kernel::Cos, 0.0, &absolute(1e-3));
        honest(outcome.unwrap(), 1.0 / (u + 0.05), 1e-3);
    }
}

#[test]
fn breaks_reveal_a_peak_and_the_budget_is_kept() {
    let f = |x: f64| 1.0 + (-(1e5 * (x - 0.3)).powi(2)).exp();
    let run = |options: Options| {
        blended_parabola_auto(
            f,
            0.0,
            1.0,
            0.0,
            Kernel::Cos,
            0.0,
            &options.breaks([0.3, 7.0]),
        )
        .unwrap()
    };
    assert!(honest(
        run(Options::default()),
        1.0 + 1e-5 * PI.sqrt(),
        1e-10
    ));
    let short = run(Options::default().max_evals(150));
    assert!(short.clone().best().evals <= 150);
    assert!(!honest(short, 1.0 + 1e-5 * PI.sqrt(), 1e-10));
}

#[test]
fn the_knots_need_not_resolve_the_damping() {
    let x = even_knots(0.0, 1.0, 11).unwrap();
    for damping in [1e-9, 3.0, 79.0, 81.0, 1000.0, 1e6, -300.0] {
        for (omega, kernel) in
            [0.0, 5.0, 1e3]
                .into_iter()
                .zip([Kernel::Cos, Kernel::Exp, Kernel::Sin])
        {
            // The integral of (1 + x²) exp(s x), by parts or, for a tiny s, by its series.
            let s = Complex64::new(-damping, omega);
            let primitive = |x: f64| (s * x).exp() * (1.0 + x * x - (2.0 * x - 2.0 / s) / s) / s;
            let exact = if s.norm() < 1e-8 {
                4.0 / 3.0 + 0.75 * s
            } else {
                primitive(1.0) - primitive(0.0)
            };
            let found = value(
                blended_parabola_rule(&x, omega, kernel, damping),
                |x: f64| 1.0 + x * x,
            );
            assert_close(found, part(kernel, exact), 1e-13 * exact.norm());
        }
    }
}
