//! Romanov's rule with an automatic step.
//!
//! As in his program, each interval is taken with step h and with step h/2, and is halved if the
//! two disagree. The disagreement is measured as in his estimate (10), by a third and a fourth
//! difference that are added in size and so cannot cancel. Whole passes over the range take the
//! place of his march along it, so that the tolerance holds for the sum. The damping is taken into
//! the values, so that the differences measure the error of all that is integrated.

use super::blended_parabola::{attenuation, bends, weights};
use super::verdict::strict_shortfall;
use crate::common::error::{Result, require};
use crate::common::sum::{ROUNDING, Sum};
use crate::common::{check, function::Sampler, memory};
use crate::numerics::polynomials::interval::Interval;
use crate::{Complex64, Function, Integral, Kernel, Options, Outcome};

/// The first pass has about this many intervals, and twice as many knots.
const FIRST_INTERVALS: usize = 48;
/// An f that is zero at every knot is believed only on this many knots.
const KNOTS_TO_BELIEVE_ZERO: usize = 8192;
/// A jump is located to rounding in about 50 passes.
const MAX_PASSES: usize = 100;
/// A pass aims to gain no more than this, so that smooth parts wait while one spot dominates.
const MAX_GAIN: f64 = 100.0;

/// The integral of f(x) exp(−`damping` x) K(ω x) from a to b > a, by Romanov's rule on knots that
/// it chooses.
///
/// f must be bounded. Name a peak narrower than a hundredth of the range in the options' `breaks`.
///
/// ```
/// use oscquad::{Kernel, Options};
/// use oscquad::fourier::methods::blended_parabola_auto;
/// let options = Options::default().rel_tol(1e-6);
/// let outcome = blended_parabola_auto(|_| 1.0, 0.0, 50.0, 2.0, Kernel::Cos, 1.0, &options)?;
/// assert!((outcome.converged()?.value.re - 0.2).abs() < 1e-6);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or
///   `max_evals` does not cover the first pass.
/// - [`TooLarge`](crate::Error::TooLarge) if memory runs out.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of f is NaN or infinite.
/// - Any error that f returns.
pub fn blended_parabola_auto(
    mut f: impl Function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    damping: f64,
    options: &Options,
) -> Result<Outcome<Integral>> {
    let f = Sampler::new("f", &mut f);
    Integrand {
        f,
        omega,
        kernel,
        damping,
    }
    .integrate(Interval::checked(a, b)?, options)
}

struct Integrand<'a> {
    f: Sampler<'a>,
    omega: f64,
    kernel: Kernel,
    damping: f64,
}

/// The middle of [a, b], unless rounding would leave it well off centre.
fn middle(a: f64, b: f64) -> Option<f64> {
    let least = (4.0 * f64::EPSILON * a.abs().max(b.abs())).max(f64::MIN_POSITIVE);
    (b - a > least).then(|| Interval { a, b }.at(0.0))
}

impl Integrand<'_> {
    fn integrate(&mut self, range: Interval, options: &Options) -> Result<Outcome<Integral>> {
        check::finite("omega", self.omega)?;
        check::finite("damping", self.damping)?;
        require!(
            (self.omega * range.a).is_finite() && (self.omega * range.b).is_finite(),
            "omega = {:?} times a or b overflows",
            self.omega
        );
        options.validate()?;
        // Knots of even index bound the intervals, and those of odd index halve them.
        let mut x = self.first_knots(range, options)?;
        let mut y = self.values(&x)?;
        let mut passes = 0;
        loop {
            passes += 1;
            let mut sum = Sum::default();
            sum.add(
                weights(&x, self.omega, self.kernel, 0.0)?
                    .iter()
                    .zip(&y)
                    .map(|(w, y)| w * y),
            )?;
            let starts = (0..x.len() - 1).step_by(2);
            let errors = memory::collected("the errors", starts.map(|i| self.error(&x, &y, i)))?;
            let floor = ROUNDING * errors.iter().map(|&(_, size)| size).sum::<f64>();
            let error = errors
                .iter()
                .map(|&(error, _)| error)
                .sum::<f64>()
                .max(floor);
            let target = options.tolerance(sum.value.norm()).max(floor);
            let answer = Integral {
                value: sum.value,
                error,
                evals: self.f.evals(),
            };
            let unseen = x.len() < KNOTS_TO_BELIEVE_ZERO && y.iter().all(|&y| y == Complex64::ZERO);
            if error <= target && error.is_finite() && !unseen {
                return Ok(Outcome::new(answer, strict_shortfall(&answer, options)));
            }

            let share = 0.5 * target.max(error / MAX_GAIN) / errors.len() as f64;
            let added = quarter_points(&x, |interval| unseen || errors[interval].0 >= share)?;
            let obstacle = if added.is_empty() || passes == MAX_PASSES {
                "the step cannot be halved further: f may be unbounded"
            } else if x.len() + added.len() > options.max_evals {
                "options.max_evals allows no finer step"
            } else {
                let values = self.values(&added)?;
                (x, y) = merged((&x, &y), (&added, &values))?;
                continue;
            };
            let reason =
                format!("the error is about {error:.1e}, against {target:.1e}, and {obstacle}");
            return Ok(Outcome::new(answer, Some(reason)));
        }
    }

    fn values(&mut self, x: &[f64]) -> Result<Vec<Complex64>> {
        let mut y = self.f.values(x)?;
        y.iter_mut()
            .zip(x)
            .for_each(|(y, &x)| *y *= attenuation(self.damping, x));
        Ok(y)
    }

    fn first_knots(&self, range: Interval, options: &Options) -> Result<Vec<f64>> {
        // exp(−damping x) underflows within 2^10 decay lengths of the end where it is largest.
        const DECAY_OCTAVES: std::ops::RangeInclusive<i32> = -2..=10;
        let Interval { a, b } = range;
        let mut ends = memory::reserved("the knots", options.breaks.len() + 2 * FIRST_INTERVALS)?;
        ends.extend(&options.breaks);
        // Uneven, so that no periodic f looks constant.
        let even = (1..FIRST_INTERVALS).map(|j| 2.0 * j as f64 / FIRST_INTERVALS as f64 - 1.0);
        ends.extend(even.map(|t| range.at(t.sin() / 1.0_f64.sin())));
        let heavy_end = if self.damping > 0.0 { a } else { b };
        ends.extend(DECAY_OCTAVES.map(|k| heavy_end + 2.0_f64.powi(k) / self.damping));
        ends.retain(|&end| middle(end, b).is_some());
        ends.sort_unstable_by(f64::total_cmp);

        let mut x = memory::reserved("the knots", 2 * ends.len() + 3)?;
        x.push(a);
        for end in ends.into_iter().chain([b]) {
            let last = x[x.len() - 1];
            if let Some(middle) = middle(last, end) {
                x.extend([middle, end]);
            }
        }
        require!(
            x.len() > FIRST_INTERVALS,
            "a = {a:?} and b = {b:?} are too close to subdivide"
        );
        require!(
            x.len() <= options.max_evals,
            "options.max_evals = {} is less than the {} knots of the first pass",
            options.max_evals,
            x.len()
        );
        Ok(x)
    }

    /// A bound on the error of the interval that starts at knot i, and the size of its integral.
    fn error(&self, x: &[f64], y: &[Complex64], i: usize) -> (f64, f64) {
        // Covers a jump or a cusp, where halving the step gains little.
        const SAFETY: f64 = 2.0;
        // A cubic that misses by this part of f's size may be beside a pole like x^-0.98, whose
        // integral the knots underrate by up to the second factor.
        const ROUGH: f64 = 0.01;
        const ROUGH_SAFETY: f64 = 64.0;
        // The cubic's odd error integrates, in size, to h |A − B| / 96.
        const ODD_SHARE: f64 = 1.0 / 64.0;
        // Over a phase v, the kernel's cancellation scales an integral by this over v, or less.
        const CANCELLATION: f64 = 4.0;
        let h = x[i + 2] - x[i];
        let theta = (x[i + 1] - x[i]) / h;
        // A bend's coefficients add up to 0, so subtracting y[i] only lessens the rounding.
        let [left, right] = bends(x, i, 2).map(|bend| {
            bend.iter()
                .map(|&(j, c)| (y[j] - y[i]) * c)
                .sum::<Complex64>()
        });
        let bulge = (left * (1.0 - theta) + right * theta) * (1.0 - theta);
        let miss = y[i + 1] - y[i] - (y[i + 2] - y[i] + bulge) * theta;

        let phase = self.omega.abs() * h;
        let kernel_size = match self.kernel {
            Kernel::Sin => (self.omega.abs() * x[i].abs().max(x[i + 2].abs())).min(1.0),
            _ => 1.0,
        };
        let width = h.min(CANCELLATION / self.omega.abs());
        let odd = ODD_SHARE * (left - right).norm() * phase.min(1.0);
        let size = y[i..=i + 2]
            .iter()
            .fold(0.0, |size, y| y.l1_norm().max(size));
        let safety = if miss.norm() > ROUGH * size {
            ROUGH_SAFETY
        } else {
            SAFETY
        };
        let error = safety * width * (miss.norm() * kernel_size + odd);
        (
            if error.is_nan() { f64::INFINITY } else { error },
            width * size * kernel_size,
        )
    }
}

/// The middles of both halves of each chosen interval.
fn quarter_points(x: &[f64], chosen: impl Fn(usize) -> bool) -> Result<Vec<f64>> {
    let mut added = memory::reserved("the knots", x.len())?;
    for (interval, x) in x.windows(3).step_by(2).enumerate() {
        if chosen(interval)
            && let (Some(first), Some(second)) = (middle(x[0], x[1]), middle(x[1], x[2]))
        {
            added.extend([first, second]);
        }
    }
    Ok(added)
}

type Samples<'a> = (&'a [f64], &'a [Complex64]);

/// Both sets of samples, in increasing order. The new ones lie before the last old one.
fn merged(old: Samples, new: Samples) -> Result<(Vec<f64>, Vec<Complex64>)> {
    let count = old.0.len() + new.0.len();
    let mut all = (
        memory::reserved("the knots", count)?,
        memory::reserved("the values", count)?,
    );
    let mut new = new.0.iter().zip(new.1).peekable();
    for (&x, &y) in old.0.iter().zip(old.1) {
        all.extend(new.next_if(|&(&next, _)| next < x).map(|(&x, &y)| (x, y)));
        all.extend([(x, y)]);
    }
    Ok(all)
}
