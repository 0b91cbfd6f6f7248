//! Random amplitudes with known Fourier transforms: sums of shifted and rescaled terms.

use crate::closed_forms::{self, Exact, cis};
use crate::random::Random;
use oscquad::{Complex64, Kernel};
use std::f64::consts::PI;

/// The narrowest Gaussian that the manual promises to find, as a share of half a finite range or of
/// its distance along an infinite one.
pub const NARROWEST_PEAK: f64 = 1.0 / 25.0;

/// A function of the distance t from a term's centre.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// (t + offset)^p exp(-decay t) cos(carrier t), on one side. It makes jumps, kinks and singularities.
    Power {
        side: f64,
        p: f64,
        offset: f64,
        decay: f64,
        carrier: f64,
    },
    /// t^p ln t exp(-decay t), on one side.
    Logarithm {
        side: f64,
        p: f64,
        decay: f64,
    },
    Gaussian {
        width: f64,
    },
    Lorentzian {
        width: f64,
    },
    /// t / (t² + width²).
    Dispersion {
        width: f64,
    },
    Sech {
        width: f64,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub height: Complex64,
    pub centre: f64,
    pub shape: Shape,
}

impl Term {
    fn at(&self, x: f64) -> Complex64 {
        let t = x - self.centre;
        self.height
            * match self.shape {
                Shape::Power { side, .. } | Shape::Logarithm { side, .. } if side * t <= 0.0 => 0.0,
                Shape::Power {
                    p,
                    offset,
                    decay,
                    carrier,
                    ..
                } => (t.abs() + offset).powf(p) * (-decay * t.abs()).exp() * (carrier * t).cos(),
                Shape::Logarithm { p, decay, .. } => {
                    t.abs().powf(p) * t.abs().ln() * (-decay * t.abs()).exp()
                }
                Shape::Gaussian { width } => (-(t / width).powi(2)).exp(),
                Shape::Lorentzian { width } => 1.0 / (1.0 + (t / width).powi(2)),
                Shape::Dispersion { width } => width * t / (t * t + width * width),
                Shape::Sech { width } => 1.0 / (t / width).cosh(),
            }
    }

    fn transform(&self, [a, b]: [f64; 2], omega: f64) -> Exact {
        let peak = |width: f64, value: f64| {
            Exact::new(
                (value * width).into(),
                8.0 + 4.0 * value.abs().max(1e-300).ln().abs(),
            )
        };
        let centred = match self.shape {
            Shape::Power {
                side,
                p,
                offset,
                decay,
                carrier,
            } => {
                let end = if side > 0.0 { b } else { a };
                let length = (end - self.centre).abs();
                let turn = cis(omega, end) * cis(-omega, self.centre) * (-decay * length).exp();
                let half = |carrier: f64| {
                    let z = Complex64::new(decay, -side * omega - carrier);
                    let half =
                        closed_forms::power(p, z, offset, length, turn * cis(carrier, length))
                            * 0.5;
                    let ulps = if carrier == 0.0 {
                        1.0
                    } else {
                        1.0 + (carrier * length.min(40.0 / decay)).abs()
                    };
                    half + Exact {
                        slack: ulps * half.slack / 8.0,
                        ..Exact::default()
                    }
                };
                half(carrier) + half(-carrier)
            }
            Shape::Logarithm { side, p, decay } => {
                closed_forms::whole_logarithm(p, Complex64::new(decay, -side * omega))
            }
            Shape::Gaussian { width } => {
                peak(width, PI.sqrt() * (-(omega * width / 2.0).powi(2)).exp())
            }
            Shape::Lorentzian { width } => peak(width, PI * (-(omega * width).abs()).exp()),
            Shape::Dispersion { width } => {
                peak(width, PI * (-(omega * width).abs()).exp())
                    * Complex64::new(0.0, omega.signum())
            }
            Shape::Sech { width } => peak(width, PI / (PI * omega * width / 2.0).cosh()),
        };
        centred * (self.height * cis(omega, self.centre))
    }

    /// How far from the start of an infinite range the bulk of its mass reaches, at this frequency.
    fn extent(&self, range: [f64; 2], origin: f64, omega: f64) -> f64 {
        (self.centre - origin).abs()
            + match self.shape {
                Shape::Power { side, .. } if range[usize::from(side > 0.0)].is_finite() => 0.0,
                Shape::Power {
                    p,
                    offset,
                    decay: 0.0,
                    ..
                } => {
                    if p < -1.0 {
                        5.0 * offset
                    } else {
                        1.0 / omega.abs()
                    }
                }
                Shape::Power { decay, .. } | Shape::Logarithm { decay, .. } => 5.0 / decay,
                Shape::Dispersion { .. } => 1.0 / omega.abs(),
                Shape::Gaussian { width } | Shape::Lorentzian { width } | Shape::Sech { width } => {
                    5.0 * width
                }
            }
    }

    fn is_integrable(&self, range: [f64; 2]) -> bool {
        match self.shape {
            Shape::Power { side, p, decay, .. } => {
                decay > 0.0 || p < -1.0 || range[usize::from(side > 0.0)].is_finite()
            }
            Shape::Dispersion { .. } => false,
            _ => true,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Amplitude {
    pub range: [f64; 2],
    /// The typical length of its features.
    pub scale: f64,
    pub terms: Vec<Term>,
}

impl Amplitude {
    pub fn at(&self, x: f64) -> Complex64 {
        self.terms.iter().map(|term| term.at(x)).sum()
    }

    pub fn integral(&self, omega: f64, kernel: Kernel) -> Exact {
        let transform = |omega: f64| {
            self.terms.iter().fold(Exact::default(), |sum, term| {
                sum + term.transform(self.range, omega)
            })
        };
        match kernel {
            Kernel::Cos => (transform(omega) + transform(-omega)) * 0.5,
            Kernel::Sin => (transform(omega) - transform(-omega)) * Complex64::new(0.0, -0.5),
            _ => transform(omega),
        }
    }

    pub fn is_integrable(&self) -> bool {
        self.terms.iter().all(|term| term.is_integrable(self.range))
    }

    /// Drops the peaks that are under the manual's limit because the other terms are so much wider.
    pub fn drop_hidden_peaks(&mut self, omega: f64) {
        let [a, b] = self.range;
        let origin = 0.0_f64.clamp(a, b);
        let extent = self
            .terms
            .iter()
            .map(|term| term.extent(self.range, origin, omega))
            .fold(0.0, f64::max);
        let is_seen = |term: &Term| match term.shape {
            Shape::Gaussian { width } | Shape::Sech { width } => width >= NARROWEST_PEAK * extent,
            Shape::Power { decay, .. } | Shape::Logarithm { decay, .. } => {
                term.centre == origin || decay * NARROWEST_PEAK * extent <= 2.0
            }
            _ => true,
        };
        if (b - a).is_finite() {
            return;
        }
        let first = self.terms[0];
        self.terms.retain(is_seen);
        if self.terms.is_empty() {
            self.terms.push(first);
        }
    }

    pub fn random(random: &mut Random) -> Self {
        let scale = if random.chance(0.3) {
            random.power_of_ten(-12.0, 10.0)
        } else {
            random.power_of_ten(-1.0, 1.0)
        };
        let start = if random.chance(0.5) {
            0.0
        } else {
            scale * random.sign() * random.power_of_ten(-1.0, 1.5)
        };
        let finite = [start, start + scale * random.within(1.0, 10.0)];
        let infinity = f64::INFINITY;
        let range = random.pick(&[
            finite,
            finite,
            [start, infinity],
            [start, infinity],
            [-infinity, start],
            [-infinity, infinity],
        ]);
        Self::random_on(range, scale, random)
    }

    pub fn random_on(range: [f64; 2], scale: f64, random: &mut Random) -> Self {
        let mut amplitude = Self {
            range,
            scale,
            terms: Vec::new(),
        };
        let is_complex = random.chance(0.2);
        for index in 0..random.pick(&[1, 1, 2, 2, 3]) {
            let (centre, shape, size) = amplitude.random_shape(random);
            let weight = random.sign()
                * if index == 0 {
                    1.0
                } else {
                    random.power_of_ten(-4.0, 0.5)
                };
            let phase = if is_complex {
                Complex64::cis(random.within(0.0, 6.3))
            } else {
                Complex64::ONE
            };
            amplitude.terms.push(Term {
                height: phase * weight / size,
                centre,
                shape,
            });
        }
        amplitude
    }

    /// A centre, a shape, and the shape's typical size.
    fn random_shape(&self, random: &mut Random) -> (f64, Shape, f64) {
        let ([a, b], scale) = (self.range, self.scale);
        let is_finite = (b - a).is_finite();
        let distance = scale * random.power_of_ten(-0.5, 1.7);
        let inside = match (a.is_finite(), b.is_finite()) {
            (true, true) => a + (b - a) * random.within(0.001, 0.999),
            (true, false) => a + distance,
            (false, true) => b - distance,
            (false, false) => distance * random.sign(),
        };
        if a.is_infinite() && b.is_infinite() && random.chance(0.5) {
            let width = scale * random.power_of_ten(-1.0, 0.5);
            let sech = Shape::Sech {
                width: width.max(inside.abs() * NARROWEST_PEAK),
            };
            return (
                inside,
                random.pick(&[
                    Shape::Lorentzian { width },
                    Shape::Dispersion { width },
                    sech,
                ]),
                1.0,
            );
        }
        let room = (inside - a).min(b - inside);
        let width = NARROWEST_PEAK
            * random.within(1.0, 3.0)
            * if is_finite {
                (b - a) / 2.0
            } else {
                inside.abs().max(distance)
            };
        if random.chance(0.3) && room > 8.0 * width {
            return (inside, Shape::Gaussian { width }, 1.0);
        }

        let side = random.sign();
        let (end, far_end) = if side > 0.0 { (a, b) } else { (b, a) };
        let centre = if end.is_finite() && random.chance(0.7) {
            end
        } else {
            inside
        };
        let (fractional, singular) = (random.within(-0.9, 3.0), random.within(-0.9, -0.1));
        let mut p = random.pick(&[0.0, 0.0, 1.0, 2.0, -0.5, 0.5, fractional, singular]);
        // A term that starts inside is a peak as wide as its decay length.
        let fastest = if centre == end || is_finite {
            f64::INFINITY
        } else {
            0.25 / (NARROWEST_PEAK * inside.abs().max(distance))
        };
        let mut decay = (random.power_of_ten(-1.0, 0.5) / scale).min(fastest);
        if far_end.is_infinite() && random.chance(0.15) {
            return (
                centre,
                Shape::Logarithm { side, p, decay },
                scale.powf(p) * (1.0 + scale.ln().abs()),
            );
        }
        let (mut offset, mut carrier) = (0.0, 0.0);
        if random.chance(0.25) {
            decay = 0.0;
            p = if far_end.is_finite() { p } else { singular };
            if random.chance(0.4) {
                (offset, p) = (
                    scale * random.power_of_ten(-1.0, 0.5),
                    singular - random.pick(&[0.0, 1.0, 2.0]),
                );
            }
        } else if random.chance(0.2) {
            offset = scale * random.power_of_ten(-12.0, -1.0);
        } else if random.chance(0.2) {
            carrier = decay * random.power_of_ten(0.0, 1.5);
        }
        (
            centre,
            Shape::Power {
                side,
                p,
                offset,
                decay,
                carrier,
            },
            scale.powf(p),
        )
    }

    pub fn random_frequency(&self, random: &mut Random) -> f64 {
        let (least, most) = random.pick(&[
            (-2.0, 3.0),
            (-2.0, 3.0),
            (-1.0, 2.0),
            (3.0, 12.0),
            (-12.0, -2.0),
        ]);
        let omega = random.sign() * random.power_of_ten(least, most) / self.scale;
        if random.chance(0.05) && self.is_integrable() {
            0.0
        } else {
            omega
        }
    }
}
