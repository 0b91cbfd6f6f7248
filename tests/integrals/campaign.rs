//! The hunt for silent wrong answers: random integrals with closed forms, at tolerances from 1e-3
//! to 1e-13. `OQ_CAMPAIGN=full` runs the whole of it, and `OQ_SEED` draws other problems.

use crate::amplitudes::Amplitude;
use crate::closed_forms::{Exact, cis, whole_power};
use crate::hard_kinds::{self, Case};
use crate::phases::Problem;
use crate::random::{Random, is_full_campaign, seed_offset};
use oscquad::spectrum::Spectrum;
use oscquad::{Complex64, Kernel, Options, Outcome, Result, fourier, phase};

#[derive(Debug, Default)]
pub struct Tally {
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
    pub fn add(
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
        if is_wrong || error > estimate || flag.is_some() {
            let verdict = match (is_wrong, error > estimate) {
                (true, _) => "WRONG",
                (_, true) => "uncovered",
                _ => "flagged",
            };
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

    /// At most one integral in `flagged_in` may go without success.
    pub fn judge(&self, name: &str, flagged_in: usize) {
        println!("{name}: {self:?}");
        assert_eq!(self.wrong, 0);
        assert!(self.uncovered <= self.integrals.div_ceil(1000));
        assert!(self.flagged <= self.integrals.div_ceil(flagged_in));
    }
}

/// The quick slice is one seed in `thinning`.
pub fn seeds(full: u64, thinning: u64) -> impl Iterator<Item = u64> {
    let first = seed_offset();

    first
        ..first
            + if is_full_campaign() {
                full
            } else {
                full / thinning
            }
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
    // bend falls at the last halving, and a power law that levels off within a turn of its end; a
    // search that strays out of its panel; and features on a damped carrier, past where a cut-off would fall.
    const TRAPS: [u64; 8] = [
        144_498, 731_647, 1_281_510, 484_375, 50_301_008, 70_114_259, 70_062_174, 70_076_924,
    ];
    for seed in seeds(400_000, 40).chain(TRAPS) {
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
    // Nearly all are singularities away from 0, at tolerances that doubles cannot give there.
    tally.judge("Fourier integrals", 50);
}

#[test]
fn phase_campaign() {
    let mut tally = Tally::default();
    for seed in seeds(100_000, 40).chain([70_086_291]) {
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
    tally.judge("general phases", 50);
}

#[test]
fn spectrum_campaign() {
    let mut tally = Tally::default();
    for seed in seeds(20_000, 40).chain([50_020_125]) {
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
    tally.judge("spectra", 50);
}

/// Puts a case to the library at a relative tolerance, and returns the evaluations that it took.
fn try_case(tally: &mut Tally, seed: u64, case: Case, relative: f64) -> usize {
    let Case {
        f,
        range: [a, b],
        omega,
        kernel,
        exact,
        ..
    } = case;
    let options = Options::default().rel_tol(relative).breaks(case.breaks);
    let found = fourier::integrate(f, a, b, omega, kernel, &options);
    let evals = found.clone().map_or(0, |found| found.best().evals);
    let found = found.map(|found| found.map(|found| (found.value, found.error)));
    tally.add(found, exact, relative * exact.value.norm(), || {
        format!(
            "seed {seed} evals {evals} omega {omega:e} [{a:e}, {b:e}] {}",
            case.description
        )
    });
    evals
}

macro_rules! campaigns {
    ($($name:ident: $family:ident, $full:expr, $thinning:expr, $flagged_in:expr;)+) => {$(
        #[test]
        fn $name() {
            let mut tally = Tally::default();
            for seed in seeds($full, $thinning) {
                let random = &mut Random(seed);
                let case = hard_kinds::$family(random);
                let relative = random.power_of_ten(case.digits[0], case.digits[1]);
                try_case(&mut tally, seed, case, relative);
            }
            tally.judge(stringify!($family), $flagged_in);
        }
    )+};
}

campaigns! {
    resonance_campaign: resonance, 40_000, 20, 100;
    faint_ripple_campaign: faint_ripple, 500, 10, 4;
    end_layer_campaign: end_layer, 20_000, 10, 1000;
    far_scale_campaign: far_scale, 40_000, 10, 50;
    cancellation_campaign: cancellation, 20_000, 10, 20;
    slow_logarithm_campaign: slow_logarithm, 5_000, 10, 10;
    sharp_step_campaign: sharp_step, 10_000, 10, 100;
    ringing_campaign: ringing, 2_000, 10, 50;
    chirp_campaign: chirp, 100, 10, 10;
}

#[test]
fn noise_campaign() {
    /// A tolerance this many times the noise's effect is well above it.
    const WELL_ABOVE: f64 = 1e3;
    let (mut tight, mut loose, mut costly) = (Tally::default(), Tally::default(), 0);
    for seed in seeds(10_000, 10) {
        let (case, effect) = hard_kinds::noisy(&mut Random(seed));
        let relative = WELL_ABOVE * effect / case.exact.value.norm();
        let evals = [
            try_case(&mut loose, seed, case, relative),
            try_case(
                &mut tight,
                seed,
                hard_kinds::noisy(&mut Random(seed)).0,
                1e-15,
            ),
        ];
        if evals[0] > 2_000 || evals[1] > 5_000 {
            println!(
                "costly: {evals:?} seed {seed} {}",
                hard_kinds::noisy(&mut Random(seed)).0.description
            );
            costly += 1;
        }
    }
    tight.judge("noise, over the tolerance", 1);
    loose.judge("noise, under the tolerance", 100);
    assert!(costly <= loose.integrals / 100, "{costly}");
}

/// Phases that overflow, as in the integrals for Hankel functions, and phases that round badly.
#[test]
fn extreme_phase_campaign() {
    let (mut overflowing, mut rounded) = (Tally::default(), Tally::default());
    for seed in seeds(5_000, 10) {
        let random = &mut Random(seed);
        let (p, omega) = (random.within(0.02, 0.9), random.power_of_ten(-2.0, 4.0));
        let k = random.power_of_ten(-2.0, 2.0);
        let exact = whole_power(p - 1.0, Complex64::new(0.0, -omega)) * k.recip();
        let (f, g) = (|x: f64| (p * k * x).exp(), |x: f64| (k * x).exp());
        let found = phase::integrate(
            f,
            g,
            -f64::INFINITY,
            f64::INFINITY,
            omega,
            Kernel::Exp,
            &Options::default(),
        );
        let found = found.map(|found| found.map(|found| (found.value, found.error)));
        overflowing.add(found, exact, 1e-10 * exact.value.norm(), || {
            format!("seed {seed} p {p} k {k} omega {omega}")
        });

        let constant = random.power_of_ten(8.0, 17.0) / omega;
        let exact = whole_power(0.0, Complex64::new(1.0, -omega)) * cis(omega, constant);
        let (f, g) = (|x: f64| (-x).exp(), |x: f64| constant + x);
        let found = phase::integrate(f, g, 0.0, 40.0, omega, Kernel::Exp, &Options::default());
        if let Ok(found) = found.clone().and_then(Outcome::converged) {
            assert!(
                found.error <= 2e-3 * found.value.norm(),
                "seed {seed}: {found:?}"
            );
        }
        let found = found.map(|found| found.map(|found| (found.value, found.error)));
        rounded.add(found, exact, 1e-10 * exact.value.norm(), || {
            format!("seed {seed} constant {constant:e} omega {omega}")
        });
    }
    overflowing.judge("overflowing phases", 100);
    rounded.judge("rounded phases", 1);
}
