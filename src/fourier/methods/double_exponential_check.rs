//! A value of a Fourier integral on [0, ∞) against which the rules to a tolerance are judged.
//!
//! Robust rules with twice the nodes each time are compared until three agree. Every such rule ends
//! after some half cycles and assumes that f goes on smoothly, so all may miss a distant peak or jump
//! alike. Hence f is also scanned, an octave of x at a time, for what a polynomial does not fit.

use super::double_exponential::{
    DoubleExponentialMap::Robust, double_exponential_grid, double_exponential_rule,
};
use crate::common::error::{Result, require};
use crate::common::function::Sampler;
use crate::common::sum::ROUNDING;
use crate::{Complex64, Kernel, Options};
use std::f64::consts::{FRAC_PI_2, PI};

/// The first rule's number of positive nodes, and the number of rules.
const FIRST_POINTS: usize = 32;
const LEVELS: usize = 10;
/// A rule has fewer than this many nodes for each positive one.
const NODES_PER_POINT: usize = 3;
/// A rule with N positive nodes samples f at full weight out to this many times N half cycles.
const TRUSTED_SHARE: f64 = 0.125;
/// The degree of the polynomial on an octave. It fits, to rounding, an f with no pole within
/// 30 degrees of the real axis.
const DEGREE: usize = 32;
/// The scan covers this many octaves past the first rule's nodes, and past x = 1 too.
const OCTAVES: usize = 24;

/// The value, with a bound on its error.
pub(super) struct Reference {
    pub(super) value: Complex64,
    pub(super) error: f64,
    /// The error that rounding alone would cause.
    pub(super) floor: f64,
    /// Why the error is not well under the tolerance, if it is not.
    pub(super) doubt: Option<&'static str>,
}

impl Reference {
    /// Leaves `reserve` of the options' evaluations unspent.
    pub(super) fn new(
        f: &mut Sampler,
        omega: f64,
        kernel: Kernel,
        options: &Options,
        reserve: usize,
    ) -> Result<Self> {
        // The part of the tolerance that the reference's own error may take.
        const SHARE: f64 = 0.25;
        let start = TRUSTED_SHARE * FIRST_POINTS as f64 * PI / omega.abs();
        let octaves = OCTAVES + (-start.log2()).ceil().max(0.0) as usize;
        require!(
            (start * 2.0_f64.powi(OCTAVES as i32)).is_finite(),
            "omega = {omega:?} is so small that the nodes overflow"
        );
        let cost = |level: usize| kernel.parts().len() * NODES_PER_POINT * (FIRST_POINTS << level);
        let least = reserve + octaves * (DEGREE + 1) + cost(0);
        require!(
            options.max_evals >= least,
            "options.max_evals = {} is less than the {least} that a measured error needs",
            options.max_evals
        );
        let roughness = scan(f, start, octaves)?;

        let mut best = Self {
            value: Complex64::ZERO,
            error: f64::INFINITY,
            floor: 0.0,
            doubt: None,
        };
        let mut last_change = f64::INFINITY;
        for level in 0..LEVELS {
            if f.evals() + cost(level) + reserve > options.max_evals {
                break;
            }
            let grid = double_exponential_grid(Robust, FRAC_PI_2, FIRST_POINTS << level)?;
            let sum = double_exponential_rule(omega, kernel, Robust, grid)?.apply(f)?;
            let change = if level == 0 {
                f64::INFINITY
            } else {
                (sum.value - best.value).norm()
            };
            let unseen: f64 = roughness.iter().skip(level).sum();
            let (error, floor) = (change.max(last_change) + unseen, ROUNDING * sum.mass);
            let settled = error <= (SHARE * options.tolerance(sum.value.norm())).max(0.5 * floor);
            let doubt = if settled {
                None
            } else if unseen.is_infinite() {
                Some("f does not seem to decay, so the integral may not exist")
            } else {
                Some(
                    "finer rules do not settle: f may jump, peak or oscillate, \
                     which suits the adaptive Fourier integral better",
                )
            };
            (best, last_change) = (
                Self {
                    value: sum.value,
                    error,
                    floor,
                    doubt,
                },
                change,
            );
            if settled && sum.mass > 0.0 {
                break;
            }
        }
        Ok(best)
    }
}

/// For each octave from `start`, a bound on the integral of the part of f that is not smooth.
/// Infinity follows them if f has not begun to decay by the last.
fn scan(f: &mut Sampler, start: f64, octaves: usize) -> Result<Vec<f64>> {
    // A power as slow as x^-0.002 falls by more than this in an octave.
    const DECAY: f64 = 0.999;
    let cosine: [f64; 2 * DEGREE] = std::array::from_fn(|j| (PI * j as f64 / DEGREE as f64).cos());
    let mut y = [Complex64::ZERO; DEGREE + 1];
    let (mut roughness, mut width) = (Vec::new(), start);
    let (mut size, mut previous_size, mut greatest) = (0.0, 0.0, 0.0_f64);
    for _ in 0..octaves {
        let x: [f64; DEGREE + 1] = std::array::from_fn(|j| width * (1.5 + 0.5 * cosine[j]));
        f.sample_unchecked(&x, &mut y)?;
        if !y.iter().all(|y| y.is_finite()) {
            // A formula may overflow far beyond where f has died away. Elsewhere it is an error.
            if size <= f64::EPSILON * greatest {
                return Ok(roughness);
            }
            f.sample(&x, &mut y)?;
        }
        (previous_size, size) = (size, y.iter().fold(0.0, |size, y| y.l1_norm().max(size)));
        greatest = greatest.max(size);
        (y[0], y[DEGREE]) = (0.5 * y[0], 0.5 * y[DEGREE]);
        let coefficient = |k: usize| {
            let terms =
                (0..=DEGREE).map(|j| y[j] * (cosine[j * k % (2 * DEGREE)] * 2.0 / DEGREE as f64));
            terms.sum::<Complex64>().norm()
        };
        let tail = (DEGREE - 3..=DEGREE).map(coefficient).fold(0.0, f64::max);
        // A peak that one node sees adds 2 / DEGREE of its height to each coefficient.
        roughness.push(if tail <= ROUNDING * greatest {
            0.0
        } else {
            tail * DEGREE as f64 * width
        });
        width *= 2.0;
    }
    if size > DECAY * previous_size {
        roughness.push(f64::INFINITY);
    }
    Ok(roughness)
}
