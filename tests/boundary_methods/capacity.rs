//! Every method refuses every curve of capacity 1, on any mesh, and accepts its near neighbours.

use crate::{harmonic, point};
use oscquad::boundary::{Curve, methods, methods::Layer};
use oscquad::{Complex64, Error, Options, Result};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, SQRT_2};

type Method = fn(&mut Curve, usize) -> Result<Layer>;

const CLOSED: [Method; 5] = [
    |curve, n| methods::sloan_burn(curve, harmonic, n, &Default::default()),
    |curve, n| methods::bialecki_yan(curve, harmonic, n),
    |curve, n| methods::mclean(curve, harmonic, 1.0, n, 3),
    |curve, n| methods::mclean_modified(curve, harmonic, 1.0, n, 1, 1),
    |curve, n| {
        let outcome = methods::reichel_yan_laplace(curve, harmonic, n, 0, &Options::default())?;
        Ok(outcome.best().answer)
    },
];

const OPEN: [Method; 4] = [
    |curve, n| methods::atkinson_sloan(curve, harmonic, n, 0),
    |curve, n| methods::atkinson_sloan_bounded(curve, harmonic, n, 0),
    |curve, n| methods::dominguez(curve, harmonic, Complex64::ZERO, n, -1, 1.0 / 6.0),
    |curve, n| methods::dominguez(curve, harmonic, Complex64::ZERO, n, 0, 0.5),
];

/// `curve` has the capacity that it is given. `margin` away from 1 it must be accepted.
#[track_caller]
fn assert_refused<'a>(methods: &[Method], margin: f64, curve: impl Fn(f64) -> Curve<'a>) {
    for (method, n) in methods.iter().zip([4, 33, 1000, 8, 64]) {
        let error = method(&mut curve(1.0), n).err();
        assert!(
            matches!(&error, Some(Error::Singular(advice)) if advice.contains("rescale")),
            "{error:?}"
        );
    }
    for capacity in [1.0 - margin, 1.0 + margin] {
        methods[0](&mut curve(capacity), 16).unwrap();
    }
}

/// A square of capacity 1, with a corner at t = 0.
fn square(t: f64) -> Complex64 {
    // Γ(1/4)² / (4 π^(3/2)) is the capacity of the unit square.
    const SIDE: f64 = 1.0 / 0.590_170_299_508_048;
    let (side, along) = ((t / FRAC_PI_2).floor(), (t / FRAC_PI_2).fract());
    SIDE * point(0.5, along - 0.5) * Complex64::cis(side * FRAC_PI_2)
}

#[test]
fn smooth_closed_curves() {
    // w + a / w^m maps the outside of the unit circle conformally if m |a| < 1.
    for (a, m, margin) in [
        (0.0, 1.0, 1e-5),
        (0.5, 1.0, 1e-5),
        (0.98, 1.0, 1e-3),
        (0.15, 5.0, 1e-3),
        (0.02, 47.0, 1e-3),
    ] {
        assert_refused(&CLOSED, margin, |capacity| {
            Curve::closed(move |t: f64| {
                let t = t + 0.3 * t.sin() * f64::from(m < 10.0);
                point(3.0, 1.0) + capacity * (Complex64::cis(t) + a * Complex64::cis(-m * t))
            })
        });
    }
}

#[test]
fn a_square_with_or_without_its_corners_declared() {
    let corners = [0.0, 1.0, 2.0, 3.0].map(|k| k * FRAC_PI_2);
    assert_refused(&CLOSED, 1e-4, |capacity| {
        Curve::closed(move |t| capacity * square(t)).corners(corners)
    });
    for shift in [0.0, 0.1234] {
        assert_refused(&CLOSED[..1], 5e-3, |capacity| {
            Curve::closed(move |t: f64| capacity * square(t + shift))
        });
    }
}

#[test]
fn arcs() {
    assert_refused(&OPEN, 1e-5, |capacity| {
        Curve::open(move |t: f64| 2.0 * capacity * t)
    });
    for half_angle in [FRAC_PI_4, 3.0] {
        assert_refused(&OPEN, 1e-5, |capacity| {
            let radius = capacity / (0.5 * half_angle).sin();
            Curve::open(move |t: f64| Complex64::from_polar(radius, half_angle * t))
        });
    }
    // Two unit segments at a right angle have the capacity 3^(−3/4).
    assert_refused(&OPEN, 1e-4, |capacity| {
        let arm = capacity * 3.0_f64.powf(0.75) / SQRT_2;
        Curve::open(move |t: f64| arm * point(t, t.abs())).corners([0.0])
    });
}

#[test]
fn mclean_compares_the_capacity_with_omega() {
    let solve = |a, b, omega| methods::mclean(&mut crate::ellipse(a, b), harmonic, omega, 16, 1);
    assert!(
        matches!(solve(4.0, 1.0, 2.5), Err(Error::Singular(advice)) if advice.contains("omega"))
    );
    solve(1.0, 1.0, 2.0).unwrap();
}

#[test]
fn helmholtz_has_no_such_curve() {
    let mut slit = Curve::open(|t: f64| 2.0 * t);
    methods::dominguez(&mut slit, harmonic, Complex64::ONE, 16, 0, 0.5).unwrap();
}
