//! Integrals on which a plausible shortcut reports success with a wrong value.

use crate::amplitudes::NARROWEST_PEAK;
use crate::closed_forms::{cis, power, whole_power};
use oscquad::{Complex64, Error, Integral, Kernel, Options, Outcome, Result, fourier, phase};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

const INFINITY: f64 = f64::INFINITY;

fn by_default(
    f: impl Fn(f64) -> f64,
    [a, b]: [f64; 2],
    omega: f64,
    kernel: Kernel,
) -> Result<Outcome<Integral>> {
    fourier::integrate(f, a, b, omega, kernel, &Options::default())
}

#[track_caller]
fn assert_right(found: Result<Outcome<Integral>>, exact: impl Into<Complex64>) {
    let (found, exact) = (found.unwrap().converged().unwrap(), exact.into());
    let error = (found.value - exact).norm();
    assert!(error <= 1e-10 * exact.norm(), "{found:?} for {exact}");
    assert!(
        error <= found.error + 1e-15 * exact.norm(),
        "{found:?} for {exact}"
    );
}

#[test]
fn a_huge_limit_does_not_hide_the_amplitude() {
    for omega in [0.0, 1e-3, 2.0] {
        let exact = 1.0 / Complex64::new(1.0, -omega);
        assert_right(
            by_default(|x| (-x).exp(), [0.0, 1e30], omega, Kernel::Exp),
            exact,
        );
        let exact = PI.sqrt() * (-omega * omega / 4.0).exp();
        assert_right(
            by_default(|x| (-x * x).exp(), [-1e20, 1e25], omega, Kernel::Cos),
            exact,
        );
    }
}

#[test]
fn a_tail_that_starts_long_after_the_rest_has_died_is_counted() {
    let f = |x: f64| (-x).exp() + if x > 1e6 { 1.0 / (x * x) } else { 0.0 };
    assert_right(by_default(f, [0.0, INFINITY], 0.0, Kernel::Cos), 1.0 + 1e-6);
}

#[test]
fn formulas_that_cancel_at_an_end_converge() {
    for omega in [0.3, 2.0, 40.0] {
        let found = by_default(
            |x| FRAC_PI_2 - x.atan(),
            [0.0, INFINITY],
            omega,
            Kernel::Sin,
        );
        assert_right(found, -FRAC_PI_2 * (-omega).exp_m1() / omega);
        let found = by_default(
            |x| (1.0 - (-x).exp()) / x,
            [0.0, INFINITY],
            omega,
            Kernel::Sin,
        );
        assert_right(found, omega.recip().atan());
    }
}

#[test]
fn a_singularity_on_one_side_of_an_inner_point_is_found() {
    for c in [0.3, 0.5, 1.0 / 3.0] {
        let f = |x: f64| if x > c { 1.0 / (x - c).sqrt() } else { 0.0 };
        assert_right(
            by_default(f, [0.0, 1.0], 0.0, Kernel::Cos),
            2.0 * (1.0 - c).sqrt(),
        );
    }
}

#[test]
fn a_nearby_pole_is_not_taken_for_one_at_the_end() {
    for gap in [1e-6, 1e-12, 1e-18_f64] {
        let exact = 2.0 * ((1.0 + gap).sqrt() - gap.sqrt());
        assert_right(
            by_default(|x| 1.0 / (x + gap).sqrt(), [0.0, 1.0], 0.0, Kernel::Cos),
            exact,
        );
    }
}

#[test]
fn an_imaginary_power_is_not_taken_for_its_alias() {
    // At distances that fall by fours, this looks just like 1 / sqrt(x).
    let k = TAU / 4.0_f64.ln();
    let found = by_default(
        |x| (k * x.ln()).cos() / x.sqrt(),
        [0.0, 1.0],
        0.0,
        Kernel::Cos,
    );
    assert_right(found, 0.5 / (0.25 + k * k));
}

#[test]
fn integrals_that_do_not_exist_are_refused() {
    let refused = |f: fn(f64) -> f64, range: [f64; 2], omega: f64| {
        matches!(
            by_default(f, range, omega, Kernel::Cos),
            Err(Error::Divergent(_))
        )
    };
    assert!(refused(|x| 1.0 / (1.0 + x) + 1e-9, [0.0, INFINITY], 2.0));
    assert!(refused(|x| x.tanh(), [0.0, INFINITY], 50.0));
    assert!(refused(|x| 1.0 / (1.0 + x), [0.0, INFINITY], 0.0));
    assert!(refused(|x| 1.0 / (2.0 - x), [0.0, 2.0], 5.0));
    assert!(refused(|x| (x - 0.3).powi(-2), [0.0, 1.0], 5.0));
}

#[test]
fn single_precision_noise_meets_only_a_loose_tolerance() {
    let (f, exact) = (
        |x: f64| f64::from((-x as f32).exp()),
        (1.0 - cis(5.0, 1.0) * (-1.0_f64).exp()) / Complex64::new(1.0, -5.0),
    );
    let integrate = |rel_tol: f64| {
        let options = Options::default().rel_tol(rel_tol).max_evals(20_000);
        fourier::integrate(f, 0.0, 1.0, 5.0, Kernel::Exp, &options).unwrap()
    };
    for (rel_tol, converges) in [(1e-5, true), (1e-10, false)] {
        let outcome = integrate(rel_tol);
        assert_eq!(outcome.shortfall().is_none(), converges);
        let found = outcome.best();
        assert!((found.value - exact).norm() <= found.error && found.error < 1e-5);
    }
}

#[test]
fn an_amplitude_that_vanishes_at_a_stationary_end_does_not_hide_it() {
    for omega in [1e3, 1e4, 1e5] {
        let exact = power(0.5, Complex64::new(0.0, -omega), 0.0, 1.0, cis(omega, 1.0)) * 0.5;
        let square = |x: f64| x * x;
        assert_right(
            phase::integrate(
                square,
                square,
                0.0,
                1.0,
                omega,
                Kernel::Exp,
                &Options::default(),
            ),
            exact.value,
        );
    }
}

#[test]
fn the_narrowest_promised_peak_is_found_on_an_exponential() {
    for step in 0..2000 {
        let (centre, omega) = (1.0 + 1e-4 * f64::from(step), 1.002_f64.powi(step));
        let width = NARROWEST_PEAK * centre;
        let f = |x: f64| (-x).exp() + 1e-3 * (-((x - centre) / width).powi(2)).exp();
        let peak = width * PI.sqrt() * (-(omega * width / 2.0).powi(2)).exp();
        let exact = 1.0 / (1.0 + omega * omega) + 1e-3 * peak * (omega * centre).cos();
        let options = Options::default();
        let found = fourier::integrate(f, 0.0, f64::INFINITY, omega, Kernel::Cos, &options);
        let value = found.unwrap().converged().unwrap().value.re;
        assert!((value / exact - 1.0).abs() < 1e-9, "omega = {omega}");
    }
}

#[test]
fn a_named_resonance_that_rounds_badly_is_not_taken_for_noise() {
    let (q, exact) = (1e10, 0.120_530_836_5);
    let f = |x: f64| {
        1.0 / x.sqrt() + 1e-4 * q * (100.0 / x) / (1.0 + (q * (x / 100.0 - 100.0 / x)).powi(2))
    };
    let options = Options::default().breaks([100.0]);
    let found = fourier::integrate(f, 0.0, INFINITY, 100.0, Kernel::Sin, &options)
        .unwrap()
        .best();
    assert!(
        (found.value.re - exact).abs() <= found.error + 1e-10 && found.error < 1e-6,
        "{found:?}"
    );
}

#[test]
fn a_resonance_just_past_a_cut_is_followed_at_a_loose_tolerance() {
    let (centre, width, area) = (
        2.083_967_318_737_853_2e-2,
        1.132e-9,
        1.231_821_730_847_102_8e-2,
    );
    let (p, decay, omega) = (
        -0.777_721_772_968_135_9,
        166.324_755_845_172_3,
        326.241_011_565_189_64,
    );
    let peak = |t: f64| area * width / PI / (t * t + width * width);
    let f = |x: f64| x.powf(p) * (-decay * x).exp() + peak(x - centre) + peak(x + centre);
    let exact =
        whole_power(p, Complex64::new(decay, -omega)).value.re + area * (omega * centre).cos();
    let found = fourier::integrate(
        f,
        0.0,
        INFINITY,
        omega,
        Kernel::Cos,
        &Options::default().rel_tol(3.7e-4),
    );
    assert!((found.unwrap().converged().unwrap().value.re - exact).abs() < 4e-4);
}

#[test]
fn a_resonance_that_falls_faster_than_the_envelope_is_followed() {
    assert_right(
        by_default(
            |x| libm::j0(x) * libm::j1(x),
            [0.0, INFINITY],
            0.0,
            Kernel::Cos,
        ),
        0.5,
    );
}

#[test]
fn a_layer_one_turn_thick_is_seen_under_a_far_longer_amplitude() {
    for length in [1e6_f64, 1e9, 1e12, 1e15] {
        let f = |x: f64| -(-x).exp_m1() * (-x / length).exp();
        let (slow, options) = (length.recip(), Options::default().rel_tol(1e-3));
        let found =
            oscquad::hankel::integrate(f, 0.0, INFINITY, 1.0, oscquad::Bessel::J(0.0), &options);
        let exact = 1.0 / slow.hypot(1.0) - 1.0 / (1.0 + slow).hypot(1.0);
        assert!(
            (found.unwrap().converged().unwrap().value.re - exact).abs() < 1e-3,
            "{length}"
        );
        let found = fourier::integrate(f, 0.0, INFINITY, 1.0, Kernel::Sin, &options);
        assert!(
            (found.unwrap().converged().unwrap().value.re - 0.5).abs() < 1e-3,
            "{length}"
        );
    }
}

#[test]
fn overflow_far_out_is_not_taken_for_decay() {
    let refused = |f: fn(f64) -> f64, omega: f64| {
        matches!(
            by_default(f, [1.0, INFINITY], omega, Kernel::Cos),
            Err(Error::Divergent(_))
        )
    };
    assert!(refused(|x| x * x / (1.0 + x.powi(4)).sqrt(), 2.0));
    assert!(refused(|x| x.powi(3) / (1.0 + x.powi(4)), 0.0));
}

#[test]
fn ringing_that_does_not_decay_or_resonates_too_long_is_refused() {
    let refused = |f: fn(f64) -> f64| {
        matches!(
            by_default(f, [0.0, INFINITY], 2.0, Kernel::Cos),
            Err(Error::Divergent(_))
        )
    };
    assert!(refused(f64::cos));
    assert!(refused(|x| x.sin() / x + 1e-6));
    assert!(refused(|x| (2.0 * x).cos() / (1.0 + x)));
}

#[test]
fn ringing_that_stops_short_is_not_cut_off() {
    for end in [3e3, 1e9] {
        // The integral of the sine to `end` is 1 - cos(end), and the slow factor adds under 1e-11.
        let f = |x: f64| {
            if x < end {
                x.sin() * (1.0 + 1e-12 * x / end)
            } else {
                0.0
            }
        };
        let outcome = by_default(f, [0.0, INFINITY], 0.0, Kernel::Cos).unwrap();
        let is_success = outcome.shortfall().is_none();
        let found = outcome.best();
        assert_eq!(is_success, end < 1e4, "{found:?}");
        assert!(
            (found.value.re - 1.0 + end.cos()).abs() <= found.error + 1e-11,
            "{found:?}"
        );
    }
}

#[test]
fn a_thousand_steps_are_no_noise() {
    let exact: f64 = (0..1000)
        .map(|k| {
            f64::from(k) * 1e-3 * ((0.003 * f64::from(k + 1)).sin() - (0.003 * f64::from(k)).sin())
                / 3.0
        })
        .sum();
    assert_right(
        by_default(
            |x| (1000.0 * x).floor() * 1e-3,
            [0.0, 1.0],
            3.0,
            Kernel::Cos,
        ),
        exact,
    );
}

#[test]
fn staircases_and_square_waves_are_no_noise() {
    for (step, omega) in [(0.0427_f64, 29.4), (0.00827, 1.28), (0.000_904, 6951.4)] {
        let cell = |k: f64| {
            (cis(omega, ((k + 1.0) * step).min(3.0)) - cis(omega, k * step)) * (-k * step).exp()
                / Complex64::new(0.0, omega)
        };
        let exact: Complex64 = (0..=(3.0 / step) as u32).map(|k| cell(k.into())).sum();
        let found = by_default(
            |x| (-(x / step).floor() * step).exp(),
            [0.0, 3.0],
            omega,
            Kernel::Exp,
        );
        assert!((found.unwrap().converged().unwrap().value - exact).norm() < 1e-11);
    }
    assert_right(
        by_default(|x| x.sin().signum(), [0.0, 371.0 * PI], 1.0, Kernel::Sin),
        742.0,
    );
    assert_right(
        by_default(f64::floor, [0.0, 78.0], 0.0, Kernel::Cos),
        3003.0,
    );
    assert_right(
        by_default(
            |x| (-0.25 * x.floor()).exp(),
            [0.0, INFINITY],
            0.0,
            Kernel::Cos,
        ),
        -1.0 / (-0.25_f64).exp_m1(),
    );
}

#[test]
fn a_faint_term_that_diverges_is_refused_at_a_loose_tolerance() {
    let refused = |f: fn(f64) -> f64, end: f64, omega: f64| {
        let found = fourier::integrate(
            f,
            0.0,
            end,
            omega,
            Kernel::Cos,
            &Options::default().rel_tol(1e-3),
        );
        matches!(found, Err(Error::Divergent(_)))
    };
    assert!(refused(|x| 1.0 / x.sqrt() + 5e-9 / x, 1.0, 71.5));
    assert!(refused(
        |x| (x.sin() / x).powi(2) + 2e-7 / (1.0 + x),
        INFINITY,
        0.0
    ));
    assert!(refused(
        |x| 1.0 / (1.0 + x * x) + 2e-7 * (0.215 * x).cos() / (1.0 + x),
        INFINITY,
        0.215
    ));
    assert!(refused(
        |x| (3.3 * x).sin() / x.sqrt() + 1e-6,
        INFINITY,
        0.847
    ));
}

#[test]
fn a_chirp_that_dies_and_an_imaginary_power_are_ordinary() {
    let z = Complex64::new(1.0, -108.0);
    let exact = ((PI / z).sqrt() * (-0.01 / z).exp()).re;
    assert_right(
        by_default(
            |x| (-x * x).exp() * (108.0 * x * x).cos(),
            [-INFINITY, INFINITY],
            0.2,
            Kernel::Cos,
        ),
        exact,
    );
    let found = by_default(
        |x| x.powf(-0.639) * (3.305 * x.ln()).cos(),
        [0.0, 1.0],
        0.0,
        Kernel::Cos,
    );
    assert_right(found, 0.361 / (0.361 * 0.361 + 3.305 * 3.305));
}

#[test]
fn noise_far_out_does_not_excuse_what_lies_where_the_kernel_is_large() {
    let f = |x: f64| {
        -(-x).exp_m1()
            * if x > 1e16 && (1000.0 * x).sin() > 0.5 {
                -1.0
            } else {
                1.0
            }
    };
    let options = Options::default().rel_tol(1e-3).max_evals(20_000);
    let found =
        oscquad::hankel::integrate(f, 0.0, INFINITY, 1.0, oscquad::Bessel::J(0.0), &options);
    let found = found.map_or((0.0, INFINITY), |found| {
        (found.clone().best().value.re, found.best().error)
    });
    assert!(
        (found.0 - 1.0 + 0.5_f64.sqrt()).abs() <= found.1,
        "{found:?}"
    );
}
