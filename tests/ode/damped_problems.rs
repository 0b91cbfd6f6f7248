//! Damped and complex equations with solutions in closed form.

use oscquad::ode::{Trajectory, solve_complex};
use oscquad::{Complex64, Options, Outcome};

pub const I: Complex64 = Complex64::I;

pub struct Damped {
    pub name: String,
    /// p and q.
    pub coefficients: Box<dyn Fn(f64) -> [Complex64; 2]>,
    /// y and y′.
    pub exact: Box<dyn Fn(f64) -> [Complex64; 2]>,
    pub range: [f64; 2],
}

impl Damped {
    pub fn new(
        name: String,
        range: [f64; 2],
        coefficients: impl Fn(f64) -> [Complex64; 2] + 'static,
        exact: impl Fn(f64) -> [Complex64; 2] + 'static,
    ) -> Self {
        Self {
            name: format!("{name} on {range:?}"),
            coefficients: Box::new(coefficients),
            exact: Box::new(exact),
            range,
        }
    }

    pub fn reversed(mut self) -> Self {
        self.range.reverse();
        self
    }

    /// Solves at these shares of the range. Returns the outcome and the worst error over the amplitude.
    pub fn run_at(
        &self,
        shares: &[f64],
        options: &Options,
    ) -> (Outcome<Trajectory<Complex64>>, f64) {
        let [t0, end] = self.range;
        let times: Vec<f64> = shares.iter().map(|share| t0 + (end - t0) * share).collect();
        let (p, q) = (|t| (self.coefficients)(t)[0], |t| (self.coefficients)(t)[1]);
        let outcome = solve_complex(p, q, t0, (self.exact)(t0), &times, options);
        let outcome = outcome.unwrap_or_else(|error| panic!("{}: {error}", self.name));
        let run = outcome.clone().best();
        let error = |j: usize| {
            let [y, dy] = (self.exact)(times[j]);
            let k = q(times[j]).norm().sqrt().max(1.0 / (end - t0).abs());
            // Near a zero of q, k is too small to judge y′ by.
            let slope_error =
                (run.dy()[j] - dy).norm() / k.max(1.0 / (times[j] - t0).abs()).max(1.0);
            let amplitude = y.norm().hypot(dy.norm() / k).max(1e-290);
            (run.y()[j] - y).norm().max(slope_error) / amplitude
        };
        let worst = (0..times.len()).map(error).max_by(f64::total_cmp).unwrap();
        (outcome, worst)
    }

    /// Checks a run to early times and to even ones, and returns its evaluations.
    pub fn assert_solves(&self, tolerance: f64) -> usize {
        let early = (2..8).rev().map(|k| 0.1_f64.powi(k));
        let shares: Vec<f64> = early.chain((1..=40).map(|j| f64::from(j) / 40.0)).collect();
        let (outcome, error) = self.run_at(&shares, &Options::default().rel_tol(tolerance));
        assert_eq!(outcome.shortfall(), None, "{}", self.name);
        assert!(error <= tolerance, "{}: {error:e}", self.name);
        outcome.best().evals()
    }
}

/// y′/y = mean + swing cos(rate t).
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    pub mean: Complex64,
    pub swing: Complex64,
    pub rate: f64,
}

impl Mode {
    pub fn new(mean: impl Into<Complex64>, depth: f64, rate: f64) -> Self {
        let mean = mean.into();
        let swing = depth * mean;
        Self { mean, swing, rate }
    }

    /// y′/y and its derivative.
    fn slope(self, t: f64) -> [Complex64; 2] {
        let (sin, cos) = (self.rate * t).sin_cos();
        [self.mean + self.swing * cos, -self.swing * self.rate * sin]
    }

    fn value(self, t: f64) -> Complex64 {
        let (mean, product) = (self.mean, self.mean * t);
        let rest = Complex64::new(
            mean.re.mul_add(t, -product.re),
            mean.im.mul_add(t, -product.im),
        );
        let rest = rest + self.swing * (self.rate * t).sin() / self.rate;
        Complex64::from_polar((product.re + rest.re).exp(), product.im) * Complex64::cis(rest.im)
    }
}

/// The equation that has these two solutions, and their sum with these multiples.
pub fn two_modes(modes: [Mode; 2], multiples: [Complex64; 2], end: f64) -> Damped {
    let coefficients = move |t| {
        let [[x, dx], [z, dz]] = modes.map(|mode| mode.slope(t));
        let bend = (dx - dz).fdiv(x - z);
        [
            -bend - (x + z),
            x * z + z.fdiv(x - z) * dx - x.fdiv(x - z) * dz,
        ]
    };
    Damped::new(
        format!("{multiples:?} of {modes:?}"),
        [0.0, end],
        coefficients,
        move |t| {
            let [y, w] = [0, 1].map(|j| multiples[j] * modes[j].value(t));
            [y + w, y * modes[0].slope(t)[0] + w * modes[1].slope(t)[0]]
        },
    )
}

/// y = Ai(−c t), which solves y″ + c³ t y = 0.
pub fn complex_airy(cube: Complex64, range: [f64; 2]) -> Damped {
    let c = cube.cbrt();
    Damped::new(
        format!("Airy {cube}"),
        range,
        move |t| [0.0.into(), cube * t],
        move |t| {
            let (ai, slope) = (
                complex_bessel::airy(-c * t),
                complex_bessel::airyprime(-c * t),
            );
            [ai.unwrap(), -c * slope.unwrap()]
        },
    )
}

/// y = t^r + t^s, Euler's equation.
pub fn powers(r: Complex64, s: Complex64, range: [f64; 2]) -> Damped {
    let coefficients = move |t: f64| [(1.0 - r - s) / t, r * s / (t * t)];
    Damped::new(
        format!("t^({r}) + t^({s})"),
        range,
        coefficients,
        move |t| {
            let [y, w] = [r, s].map(|power| (power * t.ln()).exp());
            [y + w, (r * y + s * w) / t]
        },
    )
}

/// A mode of wavenumber k in de Sitter space, from well inside the horizon to far outside.
pub fn de_sitter(k: f64) -> Damped {
    let coefficients = move |t: f64| [(-2.0 / t).into(), (k * k).into()];
    Damped::new(
        format!("de Sitter {k}"),
        [-1e4 / k, -1e-3 / k],
        coefficients,
        move |t| {
            let wave = Complex64::cis(-k * t);
            [(1.0 + I * k * t) * wave, k * k * t * wave]
        },
    )
}

/// Constant p and q on each of some layers of this length.
pub fn damped_layers(levels: Vec<[Complex64; 2]>, length: f64) -> Damped {
    let (count, copy) = (levels.len(), levels.clone());
    let layer = move |t: f64| ((t / length) as usize).min(count - 1);
    let range = [0.0, length * count as f64];
    Damped::new(
        format!("layers {levels:?}"),
        range,
        move |t| copy[layer(t)],
        move |t| {
            (0..=layer(t)).fold([1.0.into(), I], |[y, dy]: [Complex64; 2], j| {
                let ([p, q], time) = (levels[j], length.min(t - length * j as f64));
                let (k, du) = ((q - 0.25 * p * p).sqrt(), dy + 0.5 * p * y);
                let (cos, sinc, decay) = (
                    (k * time).cos(),
                    (k * time).sin() / k,
                    (-0.5 * p * time).exp(),
                );
                let u = cos * y + sinc * du;
                [
                    decay * u,
                    decay * (cos * du - k * k * sinc * y - 0.5 * p * u),
                ]
            })
        },
    )
}
