//! Hankel transforms of the f that a spectrum holds.
//!
//! Frequencies are taken in *bands*, each an octave or a part of one.
//!
//! | File | Job |
//! |---|---|
//! | `tree` | Polynomials that stand for runs of pieces |
//! | `walk` | Choosing among them for a band |
//! | `ends` | Singular points, and infinity |
//! | `tally` | Integrating one polynomial, and counting errors |
//! | `resample` | Doing so at fewer frequencies |

mod ends;
mod resample;
mod tally;
mod tree;
mod walk;

use super::pieces::{Pieces, Whole};
use crate::common::error::require;
use crate::common::memory;
use crate::numerics::parallel;
use crate::numerics::polynomials::bessel::{Band, Ends, real_parts};
use crate::numerics::special::bessel::BesselFunction;
use crate::{Bessel, Complex64, Outcome, Result};
use ends::Tail;
use resample::{DENSE, Sums};
use std::sync::{Mutex, PoisonError};
use tally::Tally;
use tree::Tree;
use walk::Walk;

/// Up to this many pairs of a piece and a frequency, about 10 ms, the pieces are integrated as they are.
const EXACT_PAIRS: usize = 1 << 17;
/// Fewer frequencies than this are not worth a second thread.
const PARALLEL_FROM: usize = 256;
/// Over a band, ω^order may grow by 2 to this power. That bounds the loss of relative accuracy.
const MOST_GROWTH: f64 = 4.5;

/// One frequency, and what is found there.
#[derive(Clone, Copy)]
struct Target {
    omega: f64,
    index: usize,
    value: Complex64,
    error: f64,
    rounding: f64,
}

struct Transform<'a> {
    bessel: BesselFunction,
    pieces: &'a dyn Pieces,
    whole: Whole,
    tree: Tree,
    tail: Tail,
    may_smooth: bool,
    /// The frequencies of a band differ only in this many of their last bits.
    free_bits: u32,
}

pub(super) fn transform(
    pieces: &dyn Pieces,
    threads: usize,
    kind: Bessel,
    omega: &[f64],
    values: &mut [Complex64],
    mut errors: Option<&mut [f64]>,
) -> Result<Outcome<()>> {
    let (bessel, whole) = (BesselFunction::new(kind.checked()?), pieces.whole());
    require!(
        whole.range[0] >= 0.0,
        "the spectrum's range reaches x = {:?}, but a Hankel transform needs x >= 0",
        whole.range[0]
    );
    for (j, &omega) in omega.iter().enumerate() {
        require!(omega >= 0.0, "omega[{j}] = {omega:?} must not be negative");
    }
    let targets = omega.iter().enumerate().map(|(index, &omega)| Target {
        omega: omega.abs(),
        index,
        value: Complex64::ZERO,
        error: 0.0,
        rounding: 0.0,
    });
    let mut targets = memory::collected("the frequencies", targets)?;
    targets.sort_unstable_by_key(|target| target.omega.to_bits());
    let Some(highest) = targets.last() else {
        return Ok(().into());
    };
    let power = bessel.series.power;
    let bands_in_octave = ((power / MOST_GROWTH).ceil() as usize).next_power_of_two();
    let free_bits = f64::MANTISSA_DIGITS - 1 - bands_in_octave.ilog2();
    let transform = Transform {
        tree: Tree::new(pieces, band_of(highest.omega, free_bits)[1], power)?,
        tail: Tail::new(pieces)?,
        may_smooth: pieces.count().saturating_mul(omega.len()) > EXACT_PAIRS,
        bessel,
        pieces,
        whole,
        free_bits,
    };
    transform.fill(
        if omega.len() < PARALLEL_FROM {
            1
        } else {
            threads
        },
        &mut targets,
    )?;
    for target in &targets {
        values[target.index] = target.value;
        if let Some(errors) = &mut errors {
            errors[target.index] = target.error + target.rounding;
        }
    }
    Ok(Outcome::new((), transform.shortfall(&targets)))
}

/// The ends of the band that holds a frequency. One that is 0 or nearly so stands alone.
fn band_of(omega: f64, free_bits: u32) -> [f64; 2] {
    if !(1e-290..1e300).contains(&omega) {
        return [omega; 2];
    }
    [0, 1].map(|next| f64::from_bits(((omega.to_bits() >> free_bits) + next) << free_bits))
}

impl Transform<'_> {
    fn fill(&self, threads: usize, targets: &mut [Target]) -> Result<()> {
        let band = |target: &Target| band_of(target.omega, self.free_bits);
        // The highest bands take longest, so they start first.
        let bands = targets.chunk_by_mut(|a, b| band(a) == band(b)).rev();
        let failure = Mutex::new(Ok(()));
        parallel::for_each(threads, bands, |targets| {
            if let Err(error) = self.fill_band(targets) {
                *failure.lock().unwrap_or_else(PoisonError::into_inner) = Err(error);
            }
        });
        failure.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn fill_band(&self, targets: &mut [Target]) -> Result<()> {
        let (bessel, power) = (&self.bessel, self.bessel.series.power);
        let omega = memory::collected("the frequencies", targets.iter().map(|at| at.omega))?;
        let [least, most] = match omega.len() > DENSE {
            true => band_of(omega[0], self.free_bits),
            false => [omega[0], omega[omega.len() - 1]],
        };
        let mut values = memory::filled("the transform", omega.len(), [Complex64::ZERO; 2])?;
        let mut tally = Tally::new(Band {
            bessel,
            least,
            most,
        });
        if most > 0.0 || power == 0.0 {
            let (omega, origin, values) = (&omega[..], 0.0.into(), &mut values[..]);
            self.add_all(
                &mut tally,
                &mut Sums {
                    omega,
                    origin,
                    values,
                },
            )?;
        } else if power < 0.0 {
            tally.errors[0].error = f64::NAN;
        }
        let [even, falling] = tally.errors;
        for (target, &sum) in targets.iter_mut().zip(&values) {
            let share = if most > 0.0 { target.omega / most } else { 1.0 };
            let leading = if power == 0.0 { 1.0 } else { share.powf(power) };
            let horner = |sum: Complex64, moment: &Complex64| sum * (share * share) + moment;
            let series = tally.moments.iter().rev().fold(Complex64::ZERO, horner);
            target.value = (real_parts(sum) + series * leading) * self.whole.sign;
            target.error = even.error + even.noise + (falling.error + falling.noise) * leading;
            target.rounding = even.rounding + falling.rounding * leading;
            if target.error.is_nan() || !target.value.is_finite() {
                target.value = Complex64::new(f64::NAN, f64::NAN);
                (target.error, target.rounding) = (f64::INFINITY, 0.0);
            }
        }
        Ok(())
    }

    fn add_all(&self, tally: &mut Tally, sums: &mut Sums) -> Result<()> {
        let stop = self.tail.add(self.pieces, tally, sums)?;
        if let Some(root) = self.tree.nodes.last() {
            let walk = Walk {
                tree: &self.tree,
                pieces: self.pieces,
                stop: stop.unwrap_or(usize::MAX),
                may_smooth: self.may_smooth,
            };
            walk.add(root, tally, sums)?;
            tally.charge(
                Ends::new(self.whole.range[0], root.ends.high()),
                self.whole.error,
                0.0,
            );
        }
        if self.whole.error.is_infinite() {
            tally.errors[0].error = f64::INFINITY;
            tally.errors[1].error = 0.0;
        }
        for rest in &self.whole.remainders {
            match rest.to.is_infinite() {
                true => ends::add_infinite(rest, stop.is_some(), tally),
                false => ends::add_finite(rest, self.pieces, tally, sums)?,
            }
        }
        Ok(())
    }

    /// Names the first frequency that has no value, or misses a function's tolerance.
    fn shortfall(&self, targets: &[Target]) -> Option<String> {
        let allowed = |target: &Target| match self.whole.tolerance {
            // The errors of the pieces hold their floors too, which may be as large again.
            Some([absolute, relative]) => {
                (2.0 * absolute.max(relative * target.value.norm())).max(4.0 * target.rounding)
            }
            None => f64::MAX,
        };
        let absolute = self
            .whole
            .tolerance
            .map_or(f64::MAX, |[absolute, _]| absolute);
        let misses = |at: &&Target| !(at.error <= absolute || at.error <= allowed(at));
        if self.whole.shortfall.is_some() {
            return self.whole.shortfall.clone();
        }
        let miss = targets.iter().filter(misses).min_by_key(|at| at.index)?;
        let cause = match miss.value.is_finite() {
            true => format!(
                "the error is {:.1e}, against a tolerance of {absolute:.1e}",
                miss.error
            ),
            false => "the integral diverges or an end of f is out of reach, so its value is NaN and its error infinite".into(),
        };
        Some(format!(
            "at frequency {}, omega = {:?}, {cause}; the other frequencies are unaffected",
            miss.index, miss.omega
        ))
    }
}
