//! The hunt for silent wrong answers: random integrals with closed forms, at tolerances from 1e-3
//! to 1e-13. `OQ_CAMPAIGN=full` runs the whole of it.

use crate::amplitudes::Amplitude;
use crate::closed_forms::Exact;
use crate::phases::Problem;
use crate::random::Random;
use oscquad::spectrum::Spectrum;
use oscquad::{Complex64, Kernel, Options, Outcome, Result, fourier, phase};

#[derive(Debug, Default)]
struct Tally {
    integrals: usize,
    /// Success with an error over 10 times the tolerance, and over the estimate.
    wrong: usize,
    /// Success with an error over 10 times the tolerance, but under an estimate at the rounding floor.
    at_floor: usize,
    /// Any answer whose error is over its estimate.
    uncovered: usize,
    /// No success.
    flagged: usize,
}

impl Tally {
    /// `answer` is a value and its error estimate.
    fn add(
        &mut self,
        answer: Result<Outcome<(Complex64, f64)>>,
        exact: Exact,
        tolerance: f64,
        case: impl Fn() -> String,
    ) {
        self.integrals += 1;
        let flag = answer.clone().and_then(Outcome::converged).err();
        let (value, estimate) = answer.map_or((exact.value, f64::INFINITY), Outcome::best);
        let error = (value - exact.value).norm() - exact.slack;
        let is_wrong = flag.is_none() && !(error <= (10.0 * tolerance).max(estimate));
        self.wrong += usize::from(is_wrong);
        self.at_floor += usize::from(flag.is_none() && !is_wrong && error > 10.0 * tolerance);
        self.uncovered += usize::from(error > estimate);
        self.flagged += usize::from(flag.is_some());
        if is_wrong || error > estimate {
            let verdict = if is_wrong { "WRONG" } else { "uncovered" };
            let (size, flag) = (
                exact.value.norm(),
                flag.map(|flag| flag.to_string()).unwrap_or_default(),
            );
            println!(
                "{verdict}: error {error:.1e} estimate {estimate:.1e} tolerance {tolerance:.1e} size {size:.1e} {} {flag}",
                case()
            );
        }
    }

    fn judge(&self, name: &str) {
        println!("{name}: {self:?}");
        assert_eq!(self.wrong, 0);
        assert!(self.uncovered <= self.integrals / 1000);
        // Nearly all are singularities away from 0, at tolerances that doubles cannot give there.
        assert!(self.flagged <= self.integrals / 50);
    }
}

/// The quick slice is one seed in `thinning`.
fn seeds(full: u64, thinning: u64) -> impl Iterator<Item = u64> {
    let is_full = std::env::var("OQ_CAMPAIGN").is_ok_and(|size| size == "full");
    0..if is_full { full } else { full / thinning }
}

/// Options with a relative tolerance or an absolute one, and the error that they allow.
fn random_options(random: &mut Random, size: f64) -> (Options, f64) {
    let relative = random.power_of_ten(-13.0, -3.0);
    let options = match random.chance(0.5) {
        true => Options::default().rel_tol(relative),
        false => Options::default().rel_tol(0.0).abs_tol(relative * size),
    };
    (options, relative * size)
}

#[test]
fn fourier_campaign() {
    let mut tally = Tally::default();
    // Each stands for a trap: a cusp or a jump an ulp from where it is found, a singularity whose
    // bend falls at the last halving, and a power law that levels off within a turn of its end.
    const TRAPS: [u64; 4] = [144_498, 731_647, 1_281_510, 484_375];
    for seed in seeds(1_000_000, 100).chain(TRAPS) {
        let random = &mut Random(seed);
        let mut amplitude = Amplitude::random(random);
        let omega = amplitude.random_frequency(random);
        amplitude.drop_hidden_peaks(omega);
        let kernel = random.pick(&[Kernel::Exp, Kernel::Exp, Kernel::Cos, Kernel::Sin]);
        let ([mut a, mut b], mut exact) = (amplitude.range, amplitude.integral(omega, kernel));
        if random.chance(0.1) {
            (a, b, exact) = (b, a, exact * -1.0);
        }
        let (options, tolerance) = random_options(random, exact.value.norm());
        let found = fourier::integrate(|x| amplitude.at(x), a, b, omega, kernel, &options);
        let found = found.map(|found| found.map(|found| (found.value, found.error)));
        tally.add(found, exact, tolerance, || {
            format!("seed {seed} omega {omega:e} {kernel:?} {amplitude:?}")
        });
    }
    tally.judge("Fourier integrals");
}

#[test]
fn phase_campaign() {
    let mut tally = Tally::default();
    for seed in seeds(200_000, 80) {
        let random = &mut Random(seed);
        let omega = random.sign() * random.power_of_ten(-2.0, 8.0);
        let Problem {
            f,
            g,
            range: [a, b],
            exact,
            description,
        } = Problem::random(random, omega);
        let (options, tolerance) = random_options(random, exact.value.norm());
        let found = phase::integrate(f, g, a, b, omega, Kernel::Exp, &options);
        let found = found.map(|found| found.map(|found| (found.value, found.error)));
        tally.add(found, exact, tolerance, || {
            format!("seed {seed} omega {omega:e} [{a}, {b}] {description}")
        });
    }
    tally.judge("general phases");
}

#[test]
fn spectrum_campaign() {
    let mut tally = Tally::default();
    for seed in seeds(50_000, 100) {
        let random = &mut Random(seed);
        let mut amplitude = Amplitude::random(random);
        amplitude.drop_hidden_peaks(0.0);
        let relative = random.power_of_ten(-13.0, -3.0);
        let [a, b] = amplitude.range;
        let spectrum = Spectrum::from_function(
            |x| amplitude.at(x),
            a,
            b,
            &Options::default().rel_tol(relative),
        );
        let spectrum = spectrum.map(Outcome::best);
        let transform = |omega: f64| amplitude.integral(omega, Kernel::Exp);
        let sweep = (-40..40_i32)
            .map(|k| f64::from(k).signum() * 1.3_f64.powi(k.abs()) * 1e-2 / amplitude.scale);
        let largest = sweep
            .map(|omega| transform(omega).value.norm())
            .fold(0.0, f64::max);
        for _ in 0..10 {
            let omega = amplitude.random_frequency(random);
            let (mut value, mut error, exact) = ([Complex64::ZERO], [0.0], transform(omega));
            let found = spectrum
                .as_ref()
                .map_err(Clone::clone)
                .and_then(|spectrum| spectrum.at(&[omega], &mut value, Some(&mut error)));
            let found = found.map(|found| found.map(|()| (value[0], error[0])));
            let tolerance = relative * largest.max(exact.value.norm());
            tally.add(found, exact, tolerance, || {
                format!("seed {seed} omega {omega:e} {amplitude:?}")
            });
        }
    }
    tally.judge("spectra");
}
