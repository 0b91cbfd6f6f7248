//! Random families of the integrands that mislead an adaptive rule, each with a closed form.

use crate::amplitudes::Amplitude;
use crate::closed_forms::{Exact, cis, power, whole_logarithm, whole_power};
use crate::random::Random;
use oscquad::{Complex64, Kernel};
use std::f64::consts::{FRAC_PI_4, PI};

const HALF_LINE: [f64; 2] = [0.0, f64::INFINITY];

pub struct Case {
    pub f: Box<dyn Fn(f64) -> Complex64>,
    pub range: [f64; 2],
    pub omega: f64,
    pub kernel: Kernel,
    pub breaks: Vec<f64>,
    pub exact: Exact,
    /// The tolerances to draw from, as powers of ten.
    pub digits: [f64; 2],
    pub description: String,
}

impl Case {
    /// A real amplitude on the half-line, with the kernel exp.
    fn new(
        f: impl Fn(f64) -> f64 + 'static,
        omega: f64,
        exact: Exact,
        description: String,
    ) -> Self {
        Self {
            f: Box::new(move |x| f(x).into()),
            range: HALF_LINE,
            omega,
            kernel: Kernel::Exp,
            breaks: Vec::new(),
            exact,
            digits: [-10.0, -3.0],
            description,
        }
    }

    fn with_digits(self, least: f64, most: f64) -> Self {
        Self {
            digits: [least, most],
            ..self
        }
    }
}

fn rate(decay: f64, omega: f64) -> Complex64 {
    Complex64::new(decay, -omega)
}

/// The transform of (x + offset)^p exp(-decay x) cos(carrier x) over the half-line.
fn modulated(p: f64, offset: f64, decay: f64, carrier: f64, omega: f64) -> Exact {
    let half = |carrier: f64| {
        power(
            p,
            rate(decay, omega + carrier),
            offset,
            f64::INFINITY,
            Complex64::ZERO,
        ) * 0.5
    };
    half(carrier) + half(-carrier)
}

/// A Lorentzian of quality up to 1e9 on a power law, or up to 1e11 if it is named in the breaks.
pub fn resonance(random: &mut Random) -> Case {
    let is_named = random.chance(0.25);
    let centre = random.power_of_ten(-2.0, 3.0);
    let width = centre / random.power_of_ten(2.0, if is_named { 11.0 } else { 9.0 });
    let (omega, p) = (
        random.power_of_ten(-1.0, 3.0) / centre,
        random.within(-0.8, -0.2),
    );
    let decay = if random.chance(0.3) {
        random.power_of_ten(-1.0, 1.0) / centre
    } else {
        0.0
    };
    let area = random.power_of_ten(-2.0, 0.0) * centre.powf(p + 1.0);
    let (kernel, mirror) = random.pick(&[(Kernel::Cos, 1.0), (Kernel::Sin, -1.0)]);
    let peak = move |t: f64| area * width / PI / (t * t + width * width);
    // The quotient rounds, as in the usual formula for a resonator.
    let f = move |x: f64| {
        x.powf(p) * (-decay * x).exp()
            + peak(centre * (x / centre - 1.0))
            + mirror * peak(x + centre)
    };
    let mut exact = whole_power(p, rate(decay, omega))
        + Exact::new(cis(omega, centre) * area * (-omega * width).exp(), 8.0);
    exact.value = if mirror > 0.0 {
        exact.value.re
    } else {
        exact.value.im
    }
    .into();
    let description = format!(
        "p {p} decay {decay:e} centre {centre:e} width {width:e} area {area:e} named {is_named}"
    );
    Case {
        kernel,
        breaks: if is_named { vec![centre] } else { Vec::new() },
        ..Case::new(f, omega, exact, description).with_digits(-6.0, -3.0)
    }
}

/// A ripple at the kernel's own frequency, far under the rest, that lasts for up to 1e9 radians.
pub fn faint_ripple(random: &mut Random) -> Case {
    let omega = random.power_of_ten(-1.0, 3.0);
    let (p, offset) = (
        random.pick(&[-0.5, -0.95, -2.05, -0.3]),
        random.power_of_ten(-1.0, 0.5),
    );
    let (height, decay) = (
        random.power_of_ten(-11.0, -6.0),
        omega * random.power_of_ten(-9.0, -2.0),
    );
    let f = move |x: f64| (x + offset).powf(p) + height * (-decay * x).exp() * (omega * x).cos();
    let exact =
        modulated(p, offset, 0.0, 0.0, omega) + modulated(0.0, 0.0, decay, omega, omega) * height;
    Case::new(
        f,
        omega,
        exact,
        format!("p {p} offset {offset} height {height:e} decay {decay:e}"),
    )
}

/// A layer that vanishes at the end itself.
pub fn end_layer(random: &mut Random) -> Case {
    let (p, thickness) = (
        random.pick(&[1.0, 1.5, 2.0, 3.0, 4.0]),
        random.power_of_ten(-15.0, -2.0),
    );
    let (omega, area) = (
        random.power_of_ten(-2.0, 4.0),
        random.power_of_ten(-5.0, 1.0),
    );
    let q = random.pick(&[0.0, 0.0, 0.0, 1.0, 0.5, -0.5]);
    let length = random.pick(&[1.0, f64::INFINITY]);
    let f = move |x: f64| {
        x.powf(q) * (-x).exp() + area * (x / thickness).powf(p) * (-x / thickness).exp() / thickness
    };
    let at_end = if length == 1.0 {
        cis(omega, 1.0) * (-1.0_f64).exp()
    } else {
        Complex64::ZERO
    };
    let exact = power(q, rate(1.0, omega), 0.0, length, at_end)
        + whole_power(p, rate(1.0, omega * thickness)) * area;
    Case {
        range: [0.0, length],
        ..Case::new(
            f,
            omega,
            exact,
            format!("q {q} p {p} thickness {thickness:e} area {area:e}"),
        )
    }
}

/// Any amplitude of the main campaign, on a length from 1e-100 to 1e100.
pub fn far_scale(random: &mut Random) -> Case {
    let mut amplitude = Amplitude::random(random);
    let omega = if amplitude.is_integrable() && random.chance(0.3) {
        0.0
    } else {
        amplitude.random_frequency(random)
    };
    amplitude.drop_hidden_peaks(omega);
    let length = (random.within(-332.0, 332.0) - amplitude.scale.log2())
        .round()
        .exp2();
    Case {
        range: amplitude.range.map(|end| end * length),
        omega: omega / length,
        kernel: Kernel::Exp,
        breaks: Vec::new(),
        exact: amplitude.integral(omega, Kernel::Exp) * length,
        digits: [-10.0, -3.0],
        description: format!("length {length:e} {amplitude:?}"),
        f: Box::new(move |x| amplitude.at(x / length)),
    }
}

/// A formula that loses all its digits toward 0, to first or second order, times a power.
pub fn cancellation(random: &mut Random) -> Case {
    let (length, decay) = (
        random.power_of_ten(-1.0, 2.0),
        random.power_of_ten(-1.0, 0.5),
    );
    let (omega, decay) = (random.power_of_ten(-1.0, 2.0) / length, decay / length);
    let (z, further) = (rate(decay, omega), rate(decay + 1.0 / length, omega));
    let p = random.pick(&[0.0, 0.0, -0.5, -0.25, 0.5]);
    let description = format!("p {p} length {length} decay {decay}");
    if random.chance(0.6) {
        let f = move |x: f64| (1.0 - (-x / length).exp()) * x.powf(p - 1.0) * (-decay * x).exp();
        let exact = match p {
            0.0 => Exact::new((further / z).ln(), 1e3),
            _ => whole_power(p - 1.0, z) - whole_power(p - 1.0, further),
        };
        return Case::new(f, omega, exact, format!("first order {description}"))
            .with_digits(-9.0, -3.0);
    }
    let f = move |x: f64| {
        ((-x / length).exp() - 1.0 + x / length) * x.powf(p - 2.0) * (-decay * x).exp()
    };
    let exact = match p {
        0.0 => Exact::new(further * (further / z).ln() - 1.0 / length, 1e6),
        _ => {
            whole_power(p - 2.0, further) - whole_power(p - 2.0, z)
                + whole_power(p - 1.0, z) * length.recip()
        }
    };
    Case::new(f, omega, exact, format!("second order {description}")).with_digits(-6.0, -3.0)
}

/// A power near -1 times a logarithm, which rises for dozens of decades before it converges.
pub fn slow_logarithm(random: &mut Random) -> Case {
    let (excess, omega) = (
        random.power_of_ten(-2.3, -1.0),
        random.power_of_ten(-1.0, 2.0),
    );
    let description = format!("excess {excess}");
    if random.chance(0.5) {
        let f = move |x: f64| x.powf(excess - 1.0) * x.ln() * (-x).exp();
        return Case::new(
            f,
            omega,
            whole_logarithm(excess - 1.0, rate(1.0, omega)),
            description,
        )
        .with_digits(-6.0, -3.0);
    }
    let f = move |x: f64| x.powf(-1.0 - excess) * x.ln();
    Case {
        range: [1.0, f64::INFINITY],
        ..Case::new(f, 0.0, Exact::new(excess.powi(-2).into(), 1e3), description)
            .with_digits(-6.0, -3.0)
    }
}

/// Fermi's function, down to a step that is a few doubles wide.
pub fn sharp_step(random: &mut Random) -> Case {
    let edge = random.power_of_ten(-1.0, 1.0);
    let (width, omega) = (
        edge * random.power_of_ten(-16.0, -2.0),
        random.power_of_ten(-1.0, 2.0),
    );
    let f = move |x: f64| 1.0 / (((x - edge) / width).exp() + 1.0);
    let blur = PI * omega * width / (PI * omega * width).sinh();
    let exact = (Exact::new(cis(omega, edge) * blur, 8.0) - Exact::new(Complex64::ONE, 0.0))
        * Complex64::new(0.0, -1.0 / omega);
    Case::new(f, omega, exact, format!("edge {edge} width {width:e}")).with_digits(-9.0, -3.0)
}

/// An amplitude that oscillates for ever: one or two carriers, off the kernel's frequency or on it.
pub fn ringing(random: &mut Random) -> Case {
    let carrier = random.power_of_ten(-2.0, 2.0);
    let is_resonant = random.chance(0.3);
    let ratio = if random.chance(0.5) {
        random.power_of_ten(0.03, 3.0)
    } else {
        random.power_of_ten(-3.0, -0.03)
    };
    let omega = if is_resonant {
        carrier
    } else {
        carrier * random.pick(&[ratio, ratio, ratio, 0.0])
    };
    let p = if is_resonant {
        random.within(-3.0, -1.3)
    } else {
        random.within(-2.5, -0.2)
    };
    let offset = if p > -0.9 && random.chance(0.5) {
        0.0
    } else {
        random.power_of_ten(-1.0, 1.0) / carrier
    };
    let (second, weight) = (
        carrier * random.within(2.0, 4.0),
        random.pick(&[0.0, 0.0, 0.5, 1e-4]),
    );
    let weight = if (second / omega - 1.0).abs() < 0.05 {
        0.0
    } else {
        weight
    };
    let f =
        move |x: f64| (x + offset).powf(p) * ((carrier * x).cos() + weight * (second * x).cos());
    let exact = modulated(p, offset, 0.0, carrier, omega)
        + modulated(p, offset, 0.0, second, omega) * weight;
    let description =
        format!("p {p} offset {offset} carrier {carrier} second {second} weight {weight}");
    Case::new(f, omega, exact, description)
}

/// cos(a x²) on the whole line, which meets the kernel's frequency on its way up.
pub fn chirp(random: &mut Random) -> Case {
    let a = random.power_of_ten(-3.0, 3.0);
    let omega = a.sqrt() * random.pick(&[0.0, 1.0, 1.0]) * random.power_of_ten(-1.0, 1.7);
    let phase = omega * omega / (4.0 * a);
    let size = (PI / a).sqrt();
    let exact = Exact {
        value: (size * (phase - FRAC_PI_4).cos()).into(),
        slack: 8.0 * f64::EPSILON * size * (1.0 + phase),
    };
    Case {
        range: [f64::NEG_INFINITY, f64::INFINITY],
        ..Case::new(move |x| (a * x * x).cos(), omega, exact, format!("a {a}"))
            .with_digits(-8.0, -3.0)
    }
}

/// A smooth amplitude whose values are noisy, the noise's size beside the amplitude's, and the
/// integral of the amplitude without it.
pub fn noisy(random: &mut Random) -> (Case, f64) {
    let (p, offset, decay) = random.pick(&[
        (0.0, 0.0, 1.0),
        (1.0, 0.0, 1.0),
        (-2.05, 1.0, 0.0),
        (-0.95, 1.0, 0.0),
        (-0.5, 0.0, 1.0),
        (0.5, 0.0, 1.0),
    ]);
    let (scale, length) = (
        random.power_of_ten(-1.0, 1.0),
        random.pick(&[3.0, f64::INFINITY]),
    );
    let omega = random.power_of_ten(-1.0, 3.0);
    let (digits, kind) = (
        random.within(5.0, 13.0) as usize,
        random.pick(&["digits", "decimals", "float", "relative", "absolute"]),
    );
    let level = if kind == "float" {
        1e-7
    } else {
        10.0_f64.powi(-(digits as i32))
    };
    let f = move |x: f64| {
        let t = x / scale;
        let value = (t + offset).powf(p) * (-decay * t).exp();
        let white = level * Random(x.to_bits()).within(-1.0, 1.0);
        match kind {
            "digits" => format!("{value:.digits$e}").parse().unwrap(),
            "decimals" => (value / level).round() * level,
            "float" => f64::from(value as f32),
            "relative" => value * (1.0 + white),
            _ => value + white,
        }
    };
    let at_end = if length.is_finite() {
        cis(omega, length) * (-decay * length).exp()
    } else {
        Complex64::ZERO
    };
    let exact = power(p, rate(decay, omega), offset, length, at_end) * scale;
    let case = Case {
        range: [0.0, length * scale],
        ..Case::new(
            f,
            omega / scale,
            exact,
            format!("{kind} {level:e} p {p} decay {decay} scale {scale}"),
        )
    };
    (
        case,
        level * scale * (1.0 / omega).min(1.0).max(0.1 * exact.value.norm() / scale),
    )
}
