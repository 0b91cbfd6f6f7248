//! Sampling the coefficients: their panels, the evidence against a panel, and their jumps.
//!
//! Time runs forward here. A backward run is a forward one for q(−t) and −p(−t).

use super::panel::{Fit, P, Panel, Q, ROUNDING, Span, Stop};
use super::scalar::Scalar;
use super::series::{DEGREE, POINTS, clenshaw};
use crate::common::{function::Sampler, memory};
use crate::numerics::simd::dispatch;
use crate::{Complex64, Options, Result};
use pulp::{Simd, WithSimd};

/// Points spread over the whole run, which every panel must agree with. Without them one long
/// panel could step over a pulse between two of its nodes.
const SURVEY_POINTS: usize = 1024;

/// The survey is sampled this many points at a time.
const BATCH: usize = 256;

/// Next to a jump or a kink, an interpolant errs by up to about 16 times its tail.
const ERROR_PER_TAIL: f64 = 32.0;

const SAMPLES: &str = "the samples of the coefficients";

/// The caller's functions.
pub(super) struct Equation<'a> {
    pub(super) p: Option<Sampler<'a>>,
    pub(super) q: Sampler<'a>,
}

#[derive(Clone, Copy)]
struct Sample<T> {
    time: f64,
    values: [T; 2],
}

/// The first double past a jump, and the jump's size in q and in p.
pub(super) struct Jump {
    pub(super) time: f64,
    pub(super) sizes: [f64; 2],
}

pub(super) struct Coefficients<'a, T> {
    equation: Equation<'a>,
    /// The caller's time is `sign` times ours.
    sign: f64,
    max_evals: usize,
    noise: f64,
    /// The last first.
    survey: Vec<Sample<T>>,
    /// The median size of each coefficient over the survey.
    pub(super) typical: [f64; 2],
    /// The samples of panels that proved too long, which the run has yet to pass. The last first.
    remembered: Vec<Sample<T>>,
    /// How much of the survey the run has yet to pass.
    ahead: usize,
}

/// Where the samples before `time` start.
fn first_before<T>(samples: &[Sample<T>], time: f64) -> usize {
    samples.partition_point(|sample| sample.time >= time)
}

/// Whether any of the samples is further from a fit than its tail allows.
struct Comparison<'a, T> {
    samples: &'a [Sample<T>],
    span: &'a Span,
    which: usize,
    fit: &'a Fit<T>,
}

impl<T: Scalar> WithSimd for Comparison<'_, T> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> bool {
        const LANES: usize = 16;
        let Self { span, fit, .. } = self;
        let allowed = ERROR_PER_TAIL * fit.tail + 2.0 * fit.noise;
        let degree = fit.series.degree_above(allowed / (4 * POINTS) as f64);
        let mut differs = false;
        for samples in self.samples.chunks(LANES) {
            let mut x = [0.0; LANES];
            for (x, sample) in x.iter_mut().zip(samples) {
                *x = (sample.time - span.start) / span.half - 1.0;
            }
            let re = clenshaw(degree, |k| [fit.series.0[k].re(); LANES], x);
            let mut im = [0.0; LANES];
            if !fit.is_real {
                im = clenshaw(degree, |k| [fit.series.0[k].im(); LANES], x);
            }
            for (j, sample) in samples.iter().enumerate() {
                let offset = sample.values[self.which] - fit.centre;
                differs |= (offset.re() - re[j]).abs() + (offset.im() - im[j]).abs() > allowed;
            }
        }
        differs
    }
}

impl<'a, T: Scalar> Coefficients<'a, T> {
    /// Surveys the coefficients from `start` to `end`, away from the sorted `breaks`.
    pub(super) fn new(
        equation: Equation<'a>,
        sign: f64,
        [start, end]: [f64; 2],
        breaks: &[f64],
        options: &Options,
    ) -> Result<Self> {
        // Irrational offsets within the cells keep the survey from beating with a period.
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let count = (SURVEY_POINTS.min(options.max_evals / 8)).max(options.min_evals);
        let mut this = Self {
            equation,
            sign,
            max_evals: options.max_evals,
            noise: options.noise,
            survey: memory::reserved(SAMPLES, count)?,
            typical: [0.0; 2],
            remembered: Vec::new(),
            ahead: 0,
        };
        let (cell, mut offset) = ((end - start) / count as f64, 0.0);
        for first in (0..count).step_by(BATCH) {
            let (mut times, mut length) = ([0.0; BATCH], 0);
            for j in first..count.min(first + BATCH) {
                offset += if offset < 1.0 - GOLDEN {
                    GOLDEN
                } else {
                    GOLDEN - 1.0
                };
                let time = end - cell * (j as f64 + 0.25 + 0.5 * offset);
                let is_break = breaks.binary_search_by(|at| at.total_cmp(&time)).is_ok();
                times[length] = time;
                length += usize::from(start < time && time < end && !is_break);
            }
            let [q, p] = this.sample(&times, length, true)?;
            this.survey.extend((0..length).map(|j| Sample {
                time: times[j],
                values: [q[j], p[j]],
            }));
        }
        this.typical = [Q, P].map(|which| this.median(which));
        Ok(this)
    }

    /// The median size of a coefficient over some of the survey.
    fn median(&self, which: usize) -> f64 {
        const ENOUGH: usize = 64;
        let some = self.survey.iter().step_by(self.survey.len() / ENOUGH + 1);
        let mut sizes: Vec<f64> = some.map(|sample| sample.values[which].size()).collect();
        match sizes.len() {
            0 => 0.0,
            n => *sizes.select_nth_unstable_by(n / 2, f64::total_cmp).1,
        }
    }

    /// The total rise and fall of a coefficient over the survey.
    pub(super) fn variation(&self, which: usize) -> f64 {
        let rise = |pair: &[Sample<T>]| (pair[1].values[which] - pair[0].values[which]).size();
        self.survey.windows(2).map(rise).sum()
    }

    /// The first time of the survey.
    pub(super) fn first_surveyed(&self) -> Option<f64> {
        self.survey.last().map(|sample| sample.time)
    }

    /// Goes back to the start of the run.
    pub(super) fn rewind(&mut self) {
        self.ahead = self.survey.len();
        self.remembered.clear();
    }

    /// The number of times at which the coefficients were evaluated.
    pub(super) fn evals(&self) -> usize {
        self.equation.q.evals()
    }

    pub(super) fn evals_left(&self) -> usize {
        self.max_evals - self.evals()
    }

    /// The noise in a coefficient that is the difference of terms of its typical size.
    pub(super) fn cancellation_noise(&self, which: usize) -> f64 {
        ROUNDING * self.typical[which]
    }

    /// q and p at the first `count` times. Unless `must_be_finite`, NaN and infinity pass.
    #[inline]
    pub(super) fn sample<const N: usize>(
        &mut self,
        times: &[f64; N],
        count: usize,
        must_be_finite: bool,
    ) -> Result<[[T; N]; 2]> {
        let times = &times.map(|time| self.sign * time)[..count];
        let mut values = [[T::ZERO; N]; 2];
        let mut raw = [Complex64::new(0.0, 0.0); N];
        let raw = &mut raw[..count];
        let Equation { p, q } = &mut self.equation;
        for (which, sampler, sign) in [(Q, Some(q), 1.0), (P, p.as_mut(), self.sign)] {
            let Some(sampler) = sampler else { continue };
            if must_be_finite {
                sampler.sample(times, raw)?;
            } else {
                sampler.sample_unchecked(times, raw)?;
            }
            let mut is_complex = false;
            for (value, z) in values[which].iter_mut().zip(&*raw) {
                *value = T::from_complex(*z).times(sign);
                is_complex |= z.im != 0.0;
            }
            if T::IS_REAL && is_complex {
                sampler.require_real(times, raw)?;
            }
        }
        Ok(values)
    }

    #[inline]
    pub(super) fn panel(&mut self, from: Stop, to: Stop) -> Result<Panel<T>> {
        let span = Span::new(from, to);
        let [q, p] = &self.sample(&span.times, POINTS, true)?;
        let fit = |values| Fit::new(&span, values, self.noise);
        Ok(Panel {
            q: fit(q),
            p: self.equation.p.is_some().then(|| Box::new(fit(p))),
            span,
        })
    }

    /// Whether an earlier sample shows something in the panel that its nodes missed.
    pub(super) fn contradicts(&self, span: &Span, which: usize, fit: &Fit<T>) -> bool {
        let mut lists = [&self.survey[..self.ahead], &self.remembered].into_iter();
        lists.any(|samples| {
            let samples = &samples[first_before(samples, span.end)..];
            !samples.is_empty()
                && dispatch(Comparison {
                    samples,
                    span,
                    which,
                    fit,
                })
        })
    }

    /// Keeps the samples of a panel that proved too long, so that its parts cannot miss what it saw.
    pub(super) fn remember(&mut self, panel: &Panel<T>) -> Result<()> {
        let sample = |j: usize| Sample {
            time: panel.span.times[j],
            values: [
                panel.q.values[j],
                panel.p.as_ref().map_or(T::ZERO, |p| p.values[j]),
            ],
        };
        // The inner nodes are merged in from the back, where the earliest samples are.
        let samples = &mut self.remembered;
        memory::extend_room(SAMPLES, samples, DEGREE - 1)?;
        let mut old = samples.len();
        samples.resize(old + DEGREE - 1, sample(0));
        let mut free = samples.len();
        for new in (1..DEGREE).map(sample) {
            while old > 0 && samples[old - 1].time < new.time {
                (old, free) = (old - 1, free - 1);
                samples[free] = samples[old];
            }
            free -= 1;
            samples[free] = new;
        }
        Ok(())
    }

    /// Forgets the samples up to `time`.
    pub(super) fn pass(&mut self, time: f64) {
        self.ahead = first_before(&self.survey[..self.ahead], time.next_up());
        let kept = first_before(&self.remembered, time.next_up());
        self.remembered.truncate(kept);
    }

    /// If one gap between nodes holds most of a coefficient's variation, follows it by bisection.
    pub(super) fn find_jump(&mut self, panel: &Panel<T>, which: usize) -> Result<Option<Jump>> {
        let at = |j: usize| {
            [
                panel.q.values[j],
                panel.p.as_ref().map_or(T::ZERO, |p| p.values[j]),
            ]
        };
        let rise = |from: [T; 2], to: [T; 2]| (to[which] - from[which]).size();
        let (mut j, mut steepest, mut total) = (0, 0.0, 0.0);
        for gap in 0..DEGREE {
            let rise = rise(at(gap), at(gap + 1));
            total += rise;
            if rise > steepest {
                (j, steepest) = (gap, rise);
            }
        }
        if !(4.0 * steepest > total) {
            return Ok(None);
        }
        let (mut left, mut right) = (panel.span.times[j], panel.span.times[j + 1]);
        let (mut before, mut after) = (at(j), at(j + 1));
        // A rise that shrinks is continuous, and one that grows is a singularity.
        while (0.5 * steepest..2.0 * steepest).contains(&rise(before, after)) {
            let middle = left + 0.5 * (right - left);
            if middle <= left || middle >= right {
                let sizes = [Q, P].map(|which| (after[which] - before[which]).size());
                return Ok(Some(Jump { time: right, sizes }));
            }
            if self.evals_left() == 0 {
                break;
            }
            let values = self.sample(&[middle], 1, true)?.map(|[value]| value);
            if rise(before, values) > rise(values, after) {
                (right, after) = (middle, values);
            } else {
                (left, before) = (middle, values);
            }
        }
        Ok(None)
    }
}
