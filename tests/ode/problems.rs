//! Equations with solutions in closed form.

use oscquad::ode::{Trajectory, solve};
use oscquad::{Complex64, Options, Outcome};

pub struct Problem {
    pub name: String,
    pub g: Box<dyn Fn(f64) -> f64>,
    /// y and y′.
    pub exact: Box<dyn Fn(f64) -> [f64; 2]>,
    pub range: [f64; 2],
}

impl Problem {
    pub fn new(
        name: String,
        range: [f64; 2],
        g: impl Fn(f64) -> f64 + 'static,
        exact: impl Fn(f64) -> [f64; 2] + 'static,
    ) -> Self {
        Self {
            name,
            g: Box::new(g),
            exact: Box::new(exact),
            range,
        }
    }

    pub fn reversed(mut self) -> Self {
        self.range.reverse();
        self
    }

    /// Solves at `count` even times. Returns the outcome and the worst error over the amplitude.
    pub fn run(&self, count: usize, options: &Options) -> (Outcome<Trajectory>, f64) {
        let [t0, end] = self.range;
        let time = |j| end - (end - t0) * j as f64 / count as f64;
        let times: Vec<f64> = (0..count).rev().map(time).collect();
        let [y0, dy0] = (self.exact)(t0);
        let outcome = solve(&self.g, t0, y0, dy0, &times, options).unwrap();
        let run = outcome.clone().best();
        let error = |j: usize| {
            let [y, dy] = (self.exact)(times[j]);
            let k = (self.g)(times[j]).abs().sqrt().max(1.0 / (end - t0).abs());
            // Near a zero of g, k is too small to judge y′ by.
            let slope_error = (run.dy()[j] - dy).abs() / k.max(1.0);
            (run.y()[j] - y).abs().max(slope_error) / y.hypot(dy / k)
        };
        let worst = (0..count).map(error).max_by(f64::total_cmp).unwrap();
        (outcome, worst)
    }
}

/// Ai(−t) and its derivative.
pub fn airy_solution(t: f64) -> [f64; 2] {
    let z = Complex64::from(-t);
    [
        complex_bessel::airy(z).unwrap().re,
        -complex_bessel::airyprime(z).unwrap().re,
    ]
}

pub fn airy(range: [f64; 2]) -> Problem {
    Problem::new(format!("Airy on {range:?}"), range, |t| t, airy_solution)
}

/// n/2 oscillations in a burst around t = 0.
pub fn burst(n: f64) -> Problem {
    let g = move |t: f64| (n * n - 1.0) / (1.0 + t * t).powi(2);
    Problem::new(format!("burst {n}"), [-2.0 * n, 2.0 * n], g, move |t| {
        let ((sin, cos), root) = ((n * t.atan()).sin_cos(), t.hypot(1.0));
        [root * cos, (t * cos - n * sin) / root]
    })
}

/// Oscillations that crowd towards the pole at t = 0.
pub fn euler(mu: f64) -> Problem {
    let g = move |t: f64| (mu * mu + 0.25) / (t * t);
    Problem::new(format!("Euler {mu}"), [1e-9, 1.0], g, move |t| {
        let (sin, cos) = (mu * t.ln()).sin_cos();
        [t.sqrt() * cos, (0.5 * cos - mu * sin) / t.sqrt()]
    })
}

/// y = cos(∫α)/√α, with α = mean (1 + depth cos(rate t)).
pub fn modulated(mean: f64, depth: f64, rate: f64, range: [f64; 2]) -> Problem {
    let alpha = move |t: f64| {
        let (sin, cos) = (rate * t).sin_cos();
        [
            1.0 + depth * cos,
            -depth * rate * sin,
            -depth * rate * rate * cos,
        ]
        .map(|part| mean * part)
    };
    let g = move |t| {
        let [a, da, dda] = alpha(t);
        a * a + 0.5 * dda / a - 0.75 * (da / a).powi(2)
    };
    let name = format!("modulated {mean} {depth} {rate} on {range:?}");
    Problem::new(name, range, g, move |t| {
        let [a, da, _] = alpha(t);
        let residue = mean.mul_add(t, -mean * t) + mean * depth * (rate * t).sin() / rate;
        let turn = Complex64::cis(mean * t) * Complex64::cis(residue);
        [
            turn.re / a.sqrt(),
            -(0.5 * da / a * turn.re + a * turn.im) / a.sqrt(),
        ]
    })
}

/// A wave of number k through a reflectionless well of this width at `centre`.
pub fn well(k: f64, width: f64, centre: f64, range: [f64; 2]) -> Problem {
    let a = width.recip();
    let g = move |t: f64| k * k + 2.0 * (a / (a * (t - centre)).cosh()).powi(2);
    Problem::new(format!("well {k} {width} {centre}"), range, g, move |t| {
        let (tanh, (sin, cos)) = ((a * (t - centre)).tanh(), (k * t).sin_cos());
        let depth = (a / (a * (t - centre)).cosh()).powi(2);
        [
            k * cos - a * tanh * sin,
            -(k * k + depth) * sin - a * k * tanh * cos,
        ]
    })
}

/// The Hermite function of degree n, from deep in one forbidden region to the other turning point.
pub fn oscillator(n: u32) -> Problem {
    let energy = f64::from(2 * n + 1);
    let range = [-energy.sqrt() - 6.0, energy.sqrt()];
    Problem::new(
        format!("oscillator {n}"),
        range,
        move |t| energy - t * t,
        move |t| {
            let (mut below, mut psi) = (0.0, (-0.5 * t * t).exp());
            for k in (0..n).map(f64::from) {
                (below, psi) = (
                    psi,
                    (2.0_f64.sqrt() * t * psi - k.sqrt() * below) / (k + 1.0).sqrt(),
                );
            }
            [psi, (energy - 1.0).sqrt() * below - t * psi]
        },
    )
}

/// g is `levels[j]` between j × length and (j + 1) × length.
pub fn layers(levels: Vec<f64>, length: f64) -> Problem {
    let (count, copy) = (levels.len(), levels.clone());
    let layer = move |t: f64| ((t / length) as usize).min(count - 1);
    let range = [0.0, length * count as f64];
    Problem::new(
        format!("{count} layers"),
        range,
        move |t| copy[layer(t)],
        move |t| {
            (0..=layer(t)).fold([1.0, 0.5], |[y, dy], j| {
                let k = Complex64::from(levels[j]).sqrt();
                let phase = k * length.min(t - length * j as f64);
                let (cos, sinc) = (phase.cos().re, (phase.sin() / k).re);
                [cos * y + sinc * dy, cos * dy - levels[j] * sinc * y]
            })
        },
    )
}

/// y = exp(|t − c|^p), so that g has a kink or a singularity at c.
pub fn cusp(p: f64, c: f64) -> Problem {
    let g = move |t: f64| {
        let r = (t - c).abs();
        -p * (p - 1.0) * r.powf(p - 2.0) - (p * r.powf(p - 1.0)).powi(2)
    };
    Problem::new(
        format!("cusp {p} at {c}"),
        [c - 0.7, c + 1.0],
        g,
        move |t| {
            let r = (t - c).abs();
            let y = r.powf(p).exp();
            [y, y * p * r.powf(p - 1.0).copysign(t - c)]
        },
    )
}

/// Uniform in [0, 1), from a fixed seed.
pub fn random_numbers() -> impl FnMut() -> f64 {
    let mut state = 1_u64;
    move || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}
