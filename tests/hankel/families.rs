//! Random amplitudes whose Hankel transforms are known (Gradshteyn and Ryzhik 6.51 to 6.63).

use crate::random::Random;
use libm::{lgamma, tgamma};
use oscquad::{Bessel, Complex64};
use std::f64::consts::{FRAC_PI_2, LN_2};

pub struct Case {
    pub name: String,
    pub f: Box<dyn Fn(f64) -> Complex64>,
    pub range: [f64; 2],
    pub kernel: Bessel,
    /// The length on which f varies.
    pub length: f64,
    pub exact: Box<dyn Fn(f64) -> Complex64>,
}

/// What the closed forms may be off by, relative to their value.
pub const REFERENCE_ERROR: f64 = 1e-12;
pub const HALF_LINE: [f64; 2] = [0.0, f64::INFINITY];

pub fn bessel_j(order: f64, t: f64) -> f64 {
    if t < 100.0 + order * order {
        return complex_bessel::besselj(order, Complex64::from(t))
            .unwrap()
            .re;
    }
    // That loses digits in proportion to t, which Hankel's series does not.
    let (mut sum, mut term) = (Complex64::ZERO, Complex64::ONE);
    for k in (1..30).map(f64::from) {
        sum += term;
        term *= Complex64::I * (order * order - (k - 0.5).powi(2)) / (2.0 * k * t);
    }
    (sum * Complex64::cis(t) * Complex64::cis(-(order + 0.5) * FRAC_PI_2)).re
        / (FRAC_PI_2 * t).sqrt()
}

pub fn bessel(kernel: Bessel, t: f64) -> f64 {
    match kernel {
        Bessel::Spherical(l) => bessel_j(f64::from(l) + 0.5, t) * (FRAC_PI_2 / t).sqrt(),
        Bessel::J(order) => bessel_j(order, t),
        _ => unreachable!(),
    }
}

fn case<T: Into<Complex64>, U: Into<Complex64>>(
    (name, kernel, range, length): (String, Bessel, [f64; 2], f64),
    f: impl Fn(f64) -> T + 'static,
    exact: impl Fn(f64) -> U + 'static,
) -> Case {
    Case {
        name: format!("{name}, {kernel:?}, length {length:?}"),
        f: Box::new(move |x| f(x).into()),
        range,
        kernel,
        length,
        exact: Box::new(move |omega| exact(omega).into()),
    }
}

fn order(random: &mut Random, most: f64) -> f64 {
    match random.pick(&[0, 1, 2]) {
        0 => random.pick(&[0.0, 1.0, 2.0, 0.5, -0.5, 4.0_f64]).min(most),
        1 => random.within(-0.9, most.min(6.0)),
        _ => random.power_of_ten(-1.0, most.log10()),
    }
}

pub fn exponential(random: &mut Random) -> Case {
    let (nu, length) = (order(random, 1000.0), random.power_of_ten(-4.0, 4.0));
    let turn = if random.chance(0.3) {
        random.within(-3.0, 3.0)
    } else {
        0.0
    };
    let rate = Complex64::new(1.0, turn) / length;
    case(
        (
            format!("exponential {turn:?}"),
            Bessel::J(nu),
            HALF_LINE,
            length,
        ),
        move |x| (-rate * x).exp(),
        move |omega| {
            let root = (rate * rate + omega * omega).sqrt();
            (omega / (root + rate)).powf(nu) / root
        },
    )
}

pub fn gaussian(random: &mut Random) -> Case {
    let (nu, length) = (order(random, 30.0), random.power_of_ten(-3.0, 3.0));
    case(
        ("gaussian".into(), Bessel::J(nu), HALF_LINE, length),
        move |x| ((nu + 1.0) * (x / length).ln() - 0.5 * (x / length).powi(2)).exp(),
        move |omega| length * (omega * length).powf(nu) * (-0.5 * (omega * length).powi(2)).exp(),
    )
}

pub fn spherical(random: &mut Random) -> Case {
    let (l, length) = (
        random.pick(&[0, 1, 2, 4, 9, 20]),
        random.power_of_ten(-3.0, 3.0),
    );
    let factor = 2.0_f64.powi(l + 1) * tgamma(f64::from(l + 2)) * length;
    case(
        (
            "spherical".into(),
            Bessel::Spherical(l as u32),
            HALF_LINE,
            length,
        ),
        move |x| (f64::from(l + 2) * (x / length).ln() - x / length).exp(),
        move |omega| {
            let t = omega * length;
            factor * t.powi(l) / (1.0 + t * t).powi(l + 2)
        },
    )
}

pub fn yukawa(random: &mut Random) -> Case {
    let (nu, length) = (
        random.pick(&[0.0, 0.0, -0.4, 0.3]),
        random.power_of_ten(-2.0, 2.0),
    );
    yukawa_of(nu, length)
}

pub fn yukawa_of(nu: f64, length: f64) -> Case {
    case(
        ("yukawa".into(), Bessel::J(nu), HALF_LINE, length),
        move |x| (x / length).powf(nu) / (x / length + length / x),
        move |omega| match omega * length {
            t if t > 600.0 => Complex64::ZERO,
            t => length * complex_bessel::besselk(nu.abs(), Complex64::from(t)).unwrap(),
        },
    )
}

/// It ends in a jump or a branch point, which is the end of the range or lies inside it.
pub fn sonine(random: &mut Random) -> Case {
    let (nu, length) = (
        order(random, 20.0),
        2.0_f64.powi(random.within(-9.0, 9.0) as i32),
    );
    let mu = if random.chance(0.3) {
        0.0
    } else {
        random.within(-0.6, 2.5)
    };
    let end = length
        * if random.chance(0.5) {
            1.0
        } else {
            random.within(1.1, 4.0)
        };
    case(
        (
            format!("sonine {mu:?} to {end:?}"),
            Bessel::J(nu),
            [0.0, end],
            length,
        ),
        move |x| match x / length {
            s if s < 1.0 => s.powf(nu + 1.0) * ((1.0 - s) * (1.0 + s)).powf(mu),
            _ => 0.0,
        },
        move |omega| {
            let t = omega * length;
            length * tgamma(mu + 1.0) * (2.0 / t).powf(mu) / t * bessel_j(nu + mu + 1.0, t)
        },
    )
}

pub fn sommerfeld(random: &mut Random) -> Case {
    sommerfeld_at(random.power_of_ten(-2.0, 0.7))
}

/// A spherical wave at height z, with a branch point on the path.
pub fn sommerfeld_at(z: f64) -> Case {
    case(
        (format!("sommerfeld {z:?}"), Bessel::J(0.0), HALF_LINE, 1.0),
        move |x| match ((1.0 - x).abs().sqrt() * (1.0 + x).sqrt(), x < 1.0) {
            (root, true) => Complex64::I * Complex64::cis(z * root) * (x / root),
            (root, false) => Complex64::from((-z * root).exp() * (x / root)),
        },
        // The phase is split so that the rounding of a large radius does not enter it.
        move |r| Complex64::cis(r) * Complex64::cis(z * z / (r + r.hypot(z))) / r.hypot(z),
    )
}

/// Only the product with B is integrable, at 0 or at infinity.
pub fn power(random: &mut Random) -> Case {
    let nu = order(random, 1000.0);
    let mu = random.within((-nu - 0.9).max(-6.0), 0.35);
    let log_ratio = lgamma(0.5 * (nu + mu + 1.0)) - lgamma(0.5 * (nu - mu + 1.0));
    let sign = tgamma((0.5 * (nu - mu + 1.0)).min(1.0)).signum();
    case(
        (format!("power {mu:?}"), Bessel::J(nu), HALF_LINE, 1.0),
        move |x| x.powf(mu),
        move |omega| sign * (mu * LN_2 + log_ratio).exp() * omega.powf(-mu - 1.0),
    )
}

/// A range that starts above 0, and may run downward.
pub fn offset(random: &mut Random) -> Case {
    let (nu, a) = (
        random.within(1.0, 9.0),
        2.0_f64.powi(random.within(-9.0, 9.0) as i32),
    );
    let b = a * random.pick(&[0.5, 2.0, 1024.0, f64::INFINITY]);
    let primitive = move |omega: f64, x: f64| {
        if omega * a.max(b) < 2.0 {
            // The power series, less its first term, which would cancel.
            let term =
                |m: f64| (-0.25 * (omega * x).powi(2)).powf(m) / (tgamma(m + 1.0) * tgamma(m + nu));
            -(0.5 * omega * a).powf(nu - 1.0) / omega
                * (1..20).map(f64::from).map(term).sum::<f64>()
        } else if x.is_finite() {
            -(x / a).powf(1.0 - nu) * bessel_j(nu - 1.0, omega * x) / omega
        } else {
            0.0
        }
    };
    case(
        (format!("offset to {b:?}"), Bessel::J(nu), [a, b], 0.01 * a),
        move |x| (x / a).powf(1.0 - nu),
        move |omega| primitive(omega, b) - primitive(omega, a),
    )
}

/// Weber and Schafheitlin's product of two Bessel functions, which jumps at ω = 1 / length.
pub fn product(random: &mut Random) -> Case {
    let (n, length) = (random.pick(&[1, 2, 3]), random.power_of_ten(-2.0, 2.0));
    case(
        (
            "product".into(),
            Bessel::J(f64::from(n - 1)),
            HALF_LINE,
            length,
        ),
        move |x| libm::jn(n, x / length),
        move |omega| match omega * length {
            t if t < 1.0 => length * t.powi(n - 1),
            _ => 0.0,
        },
    )
}
