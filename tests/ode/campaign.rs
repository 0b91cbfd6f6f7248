//! Random equations, of which none may be passed with a wrong answer.

use crate::damped_problems::*;
use crate::problems::{self, Problem};
use crate::random::{Random, is_full_campaign, seed_offset};
use oscquad::{Complex64, Options};

fn any_mode(random: &mut Random, sign: f64) -> Mode {
    let decay = if random.chance(0.3) {
        0.0
    } else {
        -random.power_of_ten(-2.0, 1.5)
    };
    let mean = Complex64::new(decay, sign * random.power_of_ten(0.0, 3.5));
    Mode::new(
        mean,
        0.5 * random.power_of_ten(-6.0, 0.0),
        random.power_of_ten(-1.0, 1.0),
    )
}

fn any_damped(random: &mut Random, kind: u64) -> Damped {
    let multiples = [Complex64::ONE, I * random.power_of_ten(-3.0, 3.0)];
    let end = random.within(0.5, 10.0);
    match kind {
        0 => two_modes(
            [1.0, -1.0].map(|sign| any_mode(random, sign)),
            multiples,
            end,
        ),
        1 => {
            let mode = any_mode(random, 1.0);
            let mirror = Mode {
                mean: mode.mean.conj(),
                swing: mode.swing.conj(),
                ..mode
            };
            two_modes([mode, mirror], multiples, end)
        }
        2 => {
            let slow = Mode::new(random.within(-1.0, 1.0), 0.5, random.within(0.1, 3.0));
            let fast = Mode::new(-random.power_of_ten(0.7, 7.0), random.within(0.0, 0.5), 1.0);
            two_modes([slow, fast], [multiples[0], multiples[1] / fast.mean], end)
        }
        3 => {
            let cube = Complex64::cis(random.sign() * random.power_of_ten(-4.0, 0.0));
            complex_airy(cube, [random.within(-5.0, 5.0), random.within(6.0, 60.0)])
        }
        4 => {
            let mut power =
                |sign: f64| random.within(-3.0, 3.0) + sign * random.power_of_ten(-1.0, 2.5) * I;
            let (r, s) = (power(1.0), power(-1.0));
            powers(r, s, [1.0, (random.sign() * end).exp()])
        }
        _ => {
            let mut level = || {
                let p = Complex64::new(random.within(-1.0, 8.0), random.within(-20.0, 20.0));
                [
                    p,
                    Complex64::new(random.within(-10.0, 1e3), random.within(-5.0, 5.0)),
                ]
            };
            damped_layers((0..4).map(|_| level()).collect(), 0.1 * end)
        }
    }
}

fn any_real(random: &mut Random, kind: u64) -> Problem {
    let size = random.power_of_ten(0.0, 2.5);
    match kind {
        0 => {
            let (depth, rate) = (
                random.power_of_ten(-8.0, -0.1),
                random.power_of_ten(-1.0, 2.0),
            );
            problems::modulated(size, depth, rate, [0.0, 8.0])
        }
        1 => problems::well(
            size,
            random.power_of_ten(-3.0, 0.0),
            random.within(0.0, 10.0),
            [0.0, 10.0],
        ),
        2 => problems::cusp(random.within(2.0, 5.0), random.pick(&[0.0, 0.4])),
        3 => {
            // Where Ai decays, the equation would amplify the error of the closed form's start.
            let start = random.within(-60.0, 20.0);
            problems::airy([start, random.within(start.min(0.0), 60.0)])
        }
        _ => problems::burst(size),
    }
}

#[test]
fn campaign_of_random_equations() {
    // The closed forms themselves are rounded by about this much.
    const LEAST_TOLERANCE: f64 = -11.0;
    let trials = if is_full_campaign() { 44_000 } else { 2200 };
    let mut passed = 0;
    for seed in seed_offset()..seed_offset() + trials {
        let random = &mut Random(seed);
        let tolerance = random.power_of_ten(LEAST_TOLERANCE, -1.0);
        let options = Options::default().rel_tol(tolerance);
        let (name, has_passed, error) = if seed % 11 < 6 {
            let problem = any_damped(random, seed % 11);
            let mut shares: Vec<f64> = (0..12).map(|_| random.within(0.0, 1.0).powi(3)).collect();
            shares.sort_by(f64::total_cmp);
            let (outcome, error) = problem.run_at(&shares, &options);
            (problem.name, outcome.shortfall().is_none(), error)
        } else {
            let problem = any_real(random, seed % 11 - 6);
            let (outcome, error) = problem.run(12, &options);
            (problem.name, outcome.shortfall().is_none(), error)
        };
        assert!(
            !has_passed || error <= tolerance,
            "seed {seed}, {name}: {error:e} at {tolerance:e}"
        );
        passed += u64::from(has_passed);
    }
    println!("{passed} of {trials} equations met their tolerance, and none was passed wrongly");
    assert!(10 * passed > 9 * trials, "{passed}");
}
