//! Principal values, against closed forms.

#[path = "../support/random.rs"]
mod support;

use errorfunctions::ComplexErrorFunctions;
use oscquad::principal::integrate;
use oscquad::{Complex64, Error, Kernel, Options, fourier};
use std::f64::consts::PI;
use support::{Random, is_full_campaign, seed_offset};

const ALL: f64 = f64::INFINITY;
const I: Complex64 = Complex64::I;

struct Case {
    name: &'static str,
    f: Box<dyn Fn(f64) -> Complex64>,
    range: [f64; 2],
    pole: f64,
    omega: f64,
    exact: Complex64,
}

fn case<T: Into<Complex64>>(
    name: &'static str,
    f: impl Fn(f64) -> T + 'static,
    (range, pole, omega): ([f64; 2], f64, f64),
    exact: impl Into<Complex64>,
) -> Case {
    Case {
        name,
        f: Box::new(move |x| f(x).into()),
        range,
        pole,
        omega,
        exact: exact.into(),
    }
}

fn cis(omega: f64, x: f64) -> Complex64 {
    let phase = omega * x;
    Complex64::cis(phase) * Complex64::cis(omega.mul_add(x, -phase))
}

impl Case {
    /// Whether it succeeded, or what is wrong with the answer.
    fn judge(&self, kernel: Kernel, options: &Options) -> Result<bool, String> {
        let (mut calls, [a, b], pole) = (0, self.range, self.pole);
        let f = |x: f64| {
            assert!(
                x != pole && a.min(b) < x && x < a.max(b),
                "{}: f({x:?})",
                self.name
            );
            calls += 1;
            (self.f)(x)
        };
        let about = format!(
            "{} on {:?}, pole {pole:?}, omega {:?}",
            self.name, self.range, self.omega
        );
        let outcome = integrate(f, a, b, pole, self.omega, kernel, options)
            .map_err(|error| format!("{about}: {error}"))?;
        if let Some(reason) = outcome.shortfall() {
            println!("{about}: {reason}");
        }
        let (is_met, found) = (outcome.shortfall().is_none(), outcome.best());
        assert_eq!(found.evals, calls, "{about}");
        let miss = (found.value - self.exact).norm();
        // The closed forms are themselves rounded.
        match miss <= 2.0 * found.error + 1e-13 * self.exact.norm() {
            true => Ok(is_met),
            false => Err(format!("{about}: {found:?}, off by {miss:.1e}")),
        }
    }

    #[track_caller]
    fn check(&self) {
        assert_eq!(self.judge(Kernel::Exp, &Options::default()), Ok(true));
    }
}

fn draw(random: &mut Random) -> Case {
    let omega = if random.chance(0.4) {
        0.0
    } else {
        random.power_of_ten(-3.0, 6.0)
    };
    let (u, near) = (random.within(0.05, 0.95), random.power_of_ten(-13.0, 0.0));
    let anywhere = random.sign() * random.power_of_ten(-3.0, 3.0);
    let (line, half_line) = ([-ALL, ALL], [0.0, ALL]);
    match random.pick(&[0, 1, 2, 3, 4, 5, 6, 7, 8]) {
        0 => {
            // The contour closes above, round the resonance's own pole.
            let width = random.power_of_ten(-7.0, 0.0);
            let pole = u + width * random.sign() * random.power_of_ten(-2.0, 2.0);
            let lorentzian = move |x: f64| width * width / ((x - u).powi(2) + width * width);
            let residue = PI * width * cis(omega, u) * (-omega * width).exp()
                / Complex64::new(u - pole, width);
            case(
                "resonance",
                lorentzian,
                (line, pole, omega),
                I * PI * lorentzian(pole) * cis(omega, pole) + residue,
            )
        }
        1 => {
            let (pole, omega) = (8.0 * u - 4.0, omega.min(10.0 * near.powf(0.1)));
            let beyond = Complex64::new(-pole, omega / 2.0).w() * (-omega * omega / 4.0).exp();
            let exact = I * PI * ((-pole * pole).exp() * cis(omega, pole) - beyond);
            case("bell", |x| (-x * x).exp(), (line, pole, omega), exact)
        }
        2 => {
            let exact = match anywhere > 0.0 {
                true => PI * anywhere.powf(-u) / (PI * u).tan(),
                false => PI * (-anywhere).powf(-u) / (PI * u).sin(),
            };
            case(
                "power",
                move |x| x.powf(-u),
                (half_line, anywhere, 0.0),
                exact,
            )
        }
        3 => {
            let pole = random.sign() * (1.0 + random.sign() * near);
            let exact =
                -PI * (pole - pole.signum() * ((pole - 1.0) * (pole + 1.0)).max(0.0).sqrt());
            case(
                "semicircle",
                |x| ((1.0 - x) * (1.0 + x)).sqrt(),
                ([-1.0, 1.0], pole, 0.0),
                exact,
            )
        }
        4 => {
            let pole = random.sign() * (1.0 - near.sqrt());
            case(
                "Chebyshev's weight",
                |x| x / ((1.0 - x) * (1.0 + x)).sqrt(),
                ([-1.0, 1.0], pole, 0.0),
                PI,
            )
        }
        5 => {
            let omega = random.sign() * (omega + 1e-3);
            case(
                "constant",
                |_| 1.0,
                (line, anywhere, omega),
                I * PI * omega.signum() * cis(omega, anywhere),
            )
        }
        6 => {
            // Within a few thousand ulps, a jump counts as lying at the pole.
            let pole = u + random.sign() * near.clamp(1e-11, 0.04);
            let exact = ((1.0 - pole).powi(2) / (pole * (u - pole)).abs()).ln();
            case(
                "step",
                move |x| if x < u { 1.0 } else { 2.0 },
                ([0.0, 1.0], pole, 0.0),
                exact,
            )
        }
        7 => {
            let power = random.within(-0.4, 1.5);
            let exact = u.powf(power) * (power * ((1.0 - u) / u).ln()).exp_m1() / power;
            case(
                "cusp",
                move |x| (x - u).abs().powf(power),
                ([0.0, 1.0], u, 0.0),
                exact,
            )
        }
        _ => {
            // The pole cancels, and leaves an exponential.
            let pole = random.pick(&[u, near, 1.0 - near, -near, 1.0 + 3.0 * u]);
            let (rate, omega) = (Complex64::new(3.0 * u, 20.0 * u * u), omega * random.sign());
            let exact = (rate.exp() * cis(omega, 1.0) - 1.0) / (rate + I * omega);
            case(
                "removable",
                move |x| (x - pole) * (rate * x).exp(),
                ([0.0, 1.0], pole, omega),
                exact,
            )
        }
    }
}

#[test]
fn campaign_of_principal_values() {
    let (count, mut missed, mut faults) = (
        if is_full_campaign() { 20_000 } else { 1500 },
        0,
        Vec::new(),
    );
    for seed in 0..count {
        let random = &mut Random(1_000_000 * seed_offset() + seed);
        let (case, tolerance) = (draw(random), random.pick(&[1e-5, 1e-8, 1e-10]));
        match case.judge(Kernel::Exp, &Options::default().rel_tol(tolerance)) {
            Ok(is_met) => missed += u64::from(!is_met),
            Err(fault) => faults.push(format!("seed {seed}, {fault}")),
        }
    }
    println!(
        "{count} principal values: {missed} not converged, {} faults",
        faults.len()
    );
    assert!(
        faults.is_empty() && missed <= count / 50,
        "{}",
        faults.join("\n")
    );
}

#[test]
fn poles_on_edges_at_breaks_and_beside_ends() {
    for pole in [
        0.5_f64,
        0.25,
        1e-12,
        1.0 - 1e-12,
        1e-300,
        1.0 - 4.0 * f64::EPSILON,
        -1e-12,
        7.0,
    ] {
        let exact = 1.0 + (2.0 + pole) * ((1.0 - pole) / pole).abs().ln();
        case("line", |x| 2.0 + x, ([0.0, 1.0], pole, 0.0), exact).check();
        case("reversed", |x| 2.0 + x, ([1.0, 0.0], pole, 0.0), -exact).check();
    }
    let at_a_break = case("line", |x| 2.0 + x, ([0.0, 1.0], 0.5, 0.0), 1.0);
    assert_eq!(
        at_a_break.judge(Kernel::Exp, &Options::default().breaks([0.5])),
        Ok(true)
    );
    case(
        "one-sided",
        |x| (1.0 + x) / (1.0 + x * x),
        ([-ALL, ALL], 0.0, 0.0),
        PI,
    )
    .check();
    case(
        "kink",
        |x| x.abs() + 1.0,
        ([-1.0, 2.0], 0.0, 0.0),
        1.0 + 2.0_f64.ln(),
    )
    .check();
    case("odd cusp", |x| x.cbrt(), ([-1.0, 1.0], 0.0, 0.0), 6.0).check();
    case("vanishing end", f64::sqrt, ([0.0, 1.0], 0.0, 0.0), 2.0).check();
    case(
        "vanishing end",
        |x| ((1.0 - x) * (1.0 + x)).sqrt(),
        ([-1.0, 1.0], 1.0, 0.0),
        -PI,
    )
    .check();
    case("empty", |_| 1.0, ([1.0, 1.0], 1.0, 0.0), 0.0).check();
}

#[test]
fn a_resonance_with_no_wings_is_found_at_the_pole() {
    let (width, pole) = (1e-7, 0.3 + 1e-7);
    let exact = -PI * Complex64::from((pole - 0.3) / width).w().im + ((1.0 - pole) / pole).ln();
    case(
        "narrow",
        move |x| 1.0 + (-((x - 0.3) / width).powi(2)).exp(),
        ([0.0, 1.0], pole, 0.0),
        exact,
    )
    .check();
}

#[test]
fn each_kernel_with_a_singular_end() {
    let options = Options::default();
    for kernel in [Kernel::Exp, Kernel::Cos, Kernel::Sin] {
        for (omega, pole) in [(1e-9, 2.5), (3.0, 1.001), (-40.0, 2.0), (1e7, 1.5)] {
            // f / (x - pole) is the amplitude of an ordinary integral.
            let plain = |x: f64| Complex64::new(x - 1.0, 1.0) / (x - 1.0).sqrt();
            let exact = fourier::integrate(
                plain,
                1.0,
                3.0,
                omega,
                kernel,
                &options.clone().rel_tol(1e-13),
            );
            let case = case(
                "kernels",
                move |x| (x - pole) * plain(x),
                ([1.0, 3.0], pole, omega),
                exact.unwrap().best().value,
            );
            assert_eq!(case.judge(kernel, &options), Ok(true));
        }
    }
    // A sine takes the pole at 0 away, so a jump there does no harm.
    let step = case(
        "step",
        |x| if x < 0.0 { 1.0 } else { 2.0 },
        ([-ALL, ALL], 0.0, 2.0),
        1.5 * PI,
    );
    assert_eq!(step.judge(Kernel::Sin, &options), Ok(true));
}

#[test]
fn what_does_not_exist_is_refused() {
    type Real = fn(f64) -> f64;
    let cases: [(Real, f64, f64); 7] = [
        (|x| if x < 0.3 { 1.0 } else { 2.0 }, 0.3, 1.0),
        (|x| if x <= 0.3 { x } else { x + 1e-9 }, 0.3, 1.0),
        (|x| 1.0 / (x - 0.3), 0.3, 1.0),
        (|x| 1.0 / (x - 0.3).cbrt(), 0.3, 1.0),
        (f64::exp, 0.0, 1.0),
        (f64::exp, 1.0, 1.0),
        (|_| 1.0, 0.5, ALL),
    ];
    for (index, (f, pole, b)) in cases.into_iter().enumerate() {
        let found = integrate(f, 0.0, b, pole, 0.0, Kernel::Exp, &Options::default());
        assert!(
            matches!(found, Err(Error::Divergent(_))),
            "case {index}: {found:?}"
        );
    }
    let found = integrate(
        f64::exp,
        0.0,
        1.0,
        ALL,
        0.0,
        Kernel::Exp,
        &Options::default(),
    );
    assert!(matches!(found, Err(Error::InvalidArgument(message)) if message.contains("pole")));
}

#[test]
fn the_budget_holds_with_and_without_folding() {
    for power in [0.3, 2.0] {
        for budget in [1, 7, 50, 100, 300] {
            let (f, options) = (
                |x: f64| (x - 0.3).abs().powf(power),
                Options::default().max_evals(budget),
            );
            let outcome = integrate(f, 0.0, 1.0, 0.3, 0.0, Kernel::Exp, &options).unwrap();
            let exact = (0.7_f64.powf(power) - 0.3_f64.powf(power)) / power;
            let found = outcome.best();
            assert!(
                found.evals <= budget && (found.value - exact).norm() <= found.error + 1e-15,
                "{budget}: {found:?}"
            );
        }
    }
}
