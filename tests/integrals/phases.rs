//! Random integrals of f(x) exp(iω g(x)) with closed forms.

use crate::closed_forms::{self, Exact, cis};
use crate::random::Random;
use oscquad::Complex64;
use std::f64::consts::PI;

pub struct Problem {
    pub f: Box<dyn Fn(f64) -> f64>,
    pub g: Box<dyn Fn(f64) -> f64>,
    pub range: [f64; 2],
    pub exact: Exact,
    pub description: String,
}

impl Problem {
    fn new(
        f: impl Fn(f64) -> f64 + 'static,
        g: impl Fn(f64) -> f64 + 'static,
        range: [f64; 2],
        exact: Exact,
        description: String,
    ) -> Self {
        Self {
            f: Box::new(f),
            g: Box::new(g),
            range,
            exact,
            description,
        }
    }

    pub fn random(random: &mut Random, omega: f64) -> Self {
        let families = [
            monomial,
            monomial,
            monomial,
            bessel,
            airy,
            chirp,
            reciprocal,
            logarithmic,
            hyperbolic,
            kepler,
        ];
        random.pick(&families)(random, omega)
    }
}

/// A value that carries the rounding of a phase of `turn` radians.
fn turned(value: Complex64, turn: f64) -> Exact {
    Exact::new(value, 16.0 + 4.0 * turn.abs())
}

/// A stationary point, kink or cusp of any order m, at an end or inside, under |t|^q exp(-decay |t|^m).
fn monomial(random: &mut Random, omega: f64) -> Problem {
    let any_order = random.within(0.3, 4.0);
    let m = random.pick(&[2.0, 2.0, 3.0, 4.0, 7.0, 1.0, 0.5, any_order]);
    let is_odd = random.chance(0.5) && m % 2.0 == 1.0;
    let any_power = random.within(-0.8, 2.0);
    let q = random.pick(&[0.0, 0.0, 2.0, any_power]);
    let decay = if random.chance(0.5) {
        0.0
    } else {
        random.power_of_ten(-1.0, 0.5)
    };
    let centre = if random.chance(0.5) {
        0.0
    } else {
        random.within(-3.0, 3.0)
    };
    let level = if random.chance(0.7) {
        0.0
    } else {
        random.within(-2.0, 2.0)
    };
    let may_be_infinite = decay > 0.0 || (q + 1.0) / m < 0.9;
    let mut length = || {
        if may_be_infinite && random.chance(0.4) {
            f64::INFINITY
        } else {
            random.within(0.3, 2.0)
        }
    };
    let mut range = [centre - length(), centre + length()];
    if random.chance(0.4) {
        range[0] = centre;
    }
    let side = |end: f64, omega: f64| {
        let reach = (end - centre).abs().powf(m);
        if reach == 0.0 {
            return Exact::default();
        }
        let at_end = cis(omega, reach) * (-decay * reach).exp();
        let p = (q + 1.0) / m - 1.0;
        let mut part =
            closed_forms::power(p, Complex64::new(decay, -omega), 0.0, reach, at_end) * (1.0 / m);
        part.slack *= 2.0 + omega.abs().ln().abs() / 8.0;
        part.slack += if reach.is_finite() {
            8.0 * f64::EPSILON * reach.powf(p + 1.0)
        } else {
            0.0
        };
        part
    };
    let exact = (side(range[0], if is_odd { -omega } else { omega }) + side(range[1], omega))
        * cis(omega, level);
    Problem::new(
        move |x| (x - centre).abs().powf(q) * (-decay * (x - centre).abs().powf(m)).exp(),
        move |x| {
            level + (x - centre).abs().powf(m) * if is_odd { (x - centre).signum() } else { 1.0 }
        },
        range,
        exact,
        format!("monomial m {m} odd {is_odd} q {q} decay {decay} centre {centre} level {level}"),
    )
}

/// Bessel's integral, over several periods and from any start.
fn bessel(random: &mut Random, omega: f64) -> Problem {
    let (n, periods) = (
        random.pick(&[0, 1, 2, 5, 20]),
        random.pick(&[1.0, 1.0, 2.0, 7.0]),
    );
    let start = if random.chance(0.5) {
        0.0
    } else {
        random.within(-3.0, 3.0)
    };
    let mut exact = Exact::new(
        Complex64::I.powi(n) * 2.0 * PI * periods * libm::jn(n, omega),
        64.0,
    );
    exact.slack += 64.0 * f64::EPSILON * periods;
    let range = [start, start + 2.0 * PI * periods];
    Problem::new(
        move |x| (f64::from(n) * x).cos(),
        f64::cos,
        range,
        exact,
        format!("bessel n {n}"),
    )
}

/// Two stationary points that coalesce and leave the real line.
fn airy(random: &mut Random, omega: f64) -> Problem {
    let (argument, unit) = (random.within(-30.0, 4.0), omega.abs().cbrt());
    let slope = argument / (unit * unit);
    let value = complex_bessel::airy(Complex64::from(argument)).unwrap() * 2.0 * PI / unit;
    let exact = Exact {
        value,
        slack: 1e-14 * (4.0 + argument.abs().powf(1.5)) / unit,
    };
    Problem::new(
        |_| 1.0,
        move |x| x * (x * x / 3.0 + slope),
        [f64::NEG_INFINITY, f64::INFINITY],
        exact,
        format!("airy slope {slope}"),
    )
}

/// A Gaussian, near to the stationary point or far from it.
fn chirp(random: &mut Random, omega: f64) -> Problem {
    let (centre, width) = (random.within(-5.0, 5.0), random.power_of_ten(-0.7, 0.5));
    let quadratic = Complex64::new(1.0 / (width * width), -omega);
    let exponent = Complex64::new(0.0, omega * centre * centre) / (quadratic * width * width);
    let exact = turned((PI / quadratic).sqrt() * exponent.exp(), exponent.norm());
    let f = move |x: f64| (-((x - centre) / width).powi(2)).exp();
    Problem::new(
        f,
        |x| x * x,
        [f64::NEG_INFINITY, f64::INFINITY],
        exact,
        format!("chirp centre {centre} width {width}"),
    )
}

/// A phase that blows up at an end: u = 1 / t turns it into a tail.
fn reciprocal(random: &mut Random, omega: f64) -> Problem {
    let (q, end, length) = (
        random.pick(&[-1.6, -0.5, 0.3]) + random.within(0.0, 0.4),
        random.pick(&[0.0, 0.0, 1.0]),
        random.pick(&[0.5, 1.0, 4.0]),
    );
    let tail = closed_forms::power(
        -q - 2.0,
        Complex64::new(0.0, -omega),
        1.0 / length,
        f64::INFINITY,
        Complex64::ZERO,
    );
    let exact = tail * cis(omega, 1.0 / length);
    Problem::new(
        move |x| (x - end).powf(q),
        move |x| 1.0 / (x - end),
        [end, end + length],
        exact,
        format!("reciprocal q {q}"),
    )
}

/// x^(q + iω), toward zero or toward infinity.
fn logarithmic(random: &mut Random, omega: f64) -> Problem {
    let (side, end) = (random.sign(), random.within(0.5, 3.0));
    let exponent = Complex64::new(side * random.within(0.2, 3.0), omega);
    let exact = turned(
        (exponent * end.ln()).exp() / exponent * side,
        omega * end.ln(),
    );
    let range = if side > 0.0 {
        [0.0, end]
    } else {
        [end, f64::INFINITY]
    };
    Problem::new(
        move |x| x.powf(exponent.re - 1.0),
        f64::ln,
        range,
        exact,
        format!("logarithmic {exponent}"),
    )
}

/// The Mehler-Sonine integral of a Hankel function.
fn hyperbolic(random: &mut Random, omega: f64) -> Problem {
    let is_whole = random.chance(0.5);
    let half =
        Complex64::new(-libm::y0(omega.abs()), omega.signum() * libm::j0(omega)) * (PI / 2.0);
    let (start, exact) = if is_whole {
        (f64::NEG_INFINITY, half * 2.0)
    } else {
        (0.0, half)
    };
    Problem::new(
        |_| 1.0,
        f64::cosh,
        [start, f64::INFINITY],
        Exact::new(exact, 64.0),
        "hyperbolic".into(),
    )
}

/// Kepler's equation: f is g' exp(-g / 5), and g' nearly vanishes once a period.
fn kepler(random: &mut Random, omega: f64) -> Problem {
    let (eccentricity, end) = (
        1.0 - random.power_of_ten(-6.0, 0.0),
        random.within(1.0, 30.0),
    );
    let g = move |x: f64| x - eccentricity * x.sin();
    let rate = Complex64::new(-0.2, omega);
    let exact = (turned((rate * g(end)).exp(), omega * end) - turned(1.0.into(), 0.0)) * rate.inv();
    let f = move |x: f64| (1.0 - eccentricity * x.cos()) * (-0.2 * g(x)).exp();
    Problem::new(f, g, [0.0, end], exact, format!("kepler {eccentricity}"))
}
