//! Sampling g: its interpolant on a panel, the evidence against that interpolant, and its jumps.
//!
//! Time runs forward here. A backward run is a forward one for g(−t).

use super::series::{DEGREE, POINTS, Series, Values, clenshaw, largest, tables};
use crate::common::function::Sampler;
use crate::{Complex64, Result};

/// Points spread over the whole run, which every panel must agree with. Without them one long
/// panel could step over a pulse between two of its nodes.
const SURVEY_POINTS: usize = 1024;

/// The rounding error of a typical g, in units of its size or of |t g′|, as a series' tail shows it.
const NOISE: f64 = 4.0 * f64::EPSILON;

/// Next to a jump or a kink, an interpolant errs by up to about 16 times its tail.
const ERROR_PER_TAIL: f64 = 32.0;

/// The share of a panel by which a sample keeps clear of a break: too little to move the answer.
const CLEARANCE: f64 = f64::EPSILON / 256.0;

/// One end of a panel.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) time: f64,
    /// g may jump or be singular here, so it is sampled just inside.
    pub(super) is_break: bool,
}

#[derive(Clone, Copy)]
struct Sample {
    time: f64,
    value: f64,
}

/// g on [start, end].
pub(super) struct Panel {
    pub(super) start: f64,
    pub(super) end: f64,
    pub(super) half: f64,
    /// The value at the centre. It is kept apart so that rounding scales with the variation of g.
    pub(super) centre: f64,
    /// g − centre, at the nodes and as a series.
    pub(super) offsets: Values,
    pub(super) series: Series,
    pub(super) least: f64,
    pub(super) most: f64,
    /// The largest tail that rounding in g or in its argument explains.
    pub(super) noise: f64,
    times: Values,
    values: Values,
}

impl Panel {
    /// The largest |g|.
    pub(super) fn size(&self) -> f64 {
        self.most.max(-self.least)
    }

    /// The part of `noise` that is certain to be there.
    pub(super) fn rounding(&self) -> f64 {
        NOISE * self.size()
    }

    /// Whether so few doubles lie inside that halving would tell nothing more.
    pub(super) fn is_indivisible(&self) -> bool {
        let spacing = f64::EPSILON * self.start.abs().max(self.end.abs());
        self.half <= DEGREE as f64 * spacing.max(f64::MIN_POSITIVE)
    }

    /// Removes, to first order, the effect of rounding the nodes to doubles. Far from t = 0 it is
    /// the largest error in the samples.
    fn move_to_exact_nodes(&mut self) {
        // The second-order effect, (DEGREE² shift)², must be under rounding.
        const LARGEST_SHIFT: f64 = 1e-6;
        let nodes = &tables().nodes;
        let shifts: Values = std::array::from_fn(|j| {
            ((self.times[j] - self.start) - self.half * (1.0 + nodes[j])) / self.half
        });
        if (f64::EPSILON..LARGEST_SHIFT).contains(&largest(&shifts)) {
            let slopes = self.series.derivative().values();
            for j in 0..POINTS {
                self.offsets[j] -= slopes[j] * shifts[j];
            }
            self.series = Series::interpolating(&self.offsets);
        }
    }
}

pub(super) struct Coefficient<'a> {
    sampler: Sampler<'a>,
    /// The caller's time is `sign` times ours.
    pub(super) sign: f64,
    max_evals: usize,
    survey: Vec<Sample>,
    /// The median of |g| over the survey.
    typical: f64,
    /// Samples that the run has yet to pass, the nearest last: the survey, and those of panels that
    /// proved too long.
    ahead: Vec<Sample>,
}

impl<'a> Coefficient<'a> {
    /// Surveys g from `start` to `end`, away from the sorted `breaks`.
    pub(super) fn new(
        sampler: Sampler<'a>,
        sign: f64,
        [start, end]: [f64; 2],
        breaks: &[f64],
        max_evals: usize,
    ) -> Result<Self> {
        let mut g = Self {
            sampler,
            sign,
            max_evals,
            survey: Vec::new(),
            typical: 0.0,
            ahead: Vec::new(),
        };
        // Irrational offsets within the cells keep the survey from beating with a periodic g.
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let count = SURVEY_POINTS.min(max_evals / 8);
        let place = |j: usize| j as f64 + 0.25 + 0.5 * (GOLDEN * (j + 1) as f64).fract();
        let times: Vec<f64> = (0..count)
            .map(|j| end - (end - start) * (place(j) / count as f64))
            .filter(|&time| start < time && time < end)
            .filter(|time| breaks.binary_search_by(|at| at.total_cmp(time)).is_err())
            .collect();
        let signed: Vec<f64> = times.iter().map(|time| sign * time).collect();
        let mut values = g.sampler.real_values(&signed)?;
        let samples = times.iter().zip(&values);
        g.survey = samples
            .map(|(&time, &value)| Sample { time, value })
            .collect();
        if !values.is_empty() {
            let by_size = |a: &f64, b: &f64| a.abs().total_cmp(&b.abs());
            g.typical = values
                .select_nth_unstable_by(times.len() / 2, by_size)
                .1
                .abs();
        }
        Ok(g)
    }

    /// Goes back to the start of the run.
    pub(super) fn rewind(&mut self) {
        self.ahead.clone_from(&self.survey);
    }

    pub(super) fn evals(&self) -> usize {
        self.sampler.evals()
    }

    pub(super) fn evals_left(&self) -> usize {
        self.max_evals - self.evals()
    }

    /// The noise in a g that is the difference of terms of its typical size.
    pub(super) fn cancellation_noise(&self) -> f64 {
        NOISE * self.typical
    }

    fn values<const N: usize>(&mut self, times: [f64; N]) -> Result<[f64; N]> {
        let times = times.map(|time| self.sign * time);
        let mut values = [Complex64::ZERO; N];
        self.sampler.sample(&times, &mut values)?;
        self.sampler.require_real(&times, &values)?;
        Ok(values.map(|value| value.re))
    }

    pub(super) fn panel(&mut self, from: Stop, to: Stop) -> Result<Panel> {
        let (start, end) = (from.time, to.time);
        let half = 0.5 * (end - start);
        let (mut first, mut last) = (start, end);
        if from.is_break {
            first = start.next_up().max(start + CLEARANCE * half);
        }
        if to.is_break {
            last = end.next_down().min(end - CLEARANCE * half);
        }
        let nodes = tables().nodes;
        let mut times = nodes.map(|x| (start + half * (1.0 + x)).max(first).min(last));
        times[DEGREE] = last;
        let values = self.values(times)?;
        let centre = values[DEGREE / 2];
        let offsets = values.map(|value| value - centre);
        let least = values.into_iter().fold(centre, f64::min);
        let most = values.into_iter().fold(centre, f64::max);
        let variation: f64 = values.windows(2).map(|g| (g[1] - g[0]).abs()).sum();
        let distance = start.abs().max(end.abs()) / (end - start);
        let mut panel = Panel {
            start,
            end,
            half,
            centre,
            offsets,
            series: Series::interpolating(&offsets),
            least,
            most,
            noise: NOISE * most.max(-least) + NOISE * distance * variation,
            times,
            values,
        };
        panel.move_to_exact_nodes();
        Ok(panel)
    }

    /// The tail of g on a part of the panel so short that no run could afford to resolve what is
    /// rough there. Zero if the evaluations or the doubles do not suffice.
    pub(super) fn sliver_tail(&mut self, panel: &Panel) -> Result<f64> {
        const SHARE: f64 = 1.0 / 8192.0;
        if self.evals_left() < POINTS {
            return Ok(0.0);
        }
        let start = panel.times[DEGREE / 3];
        let [from, to] = [start, start + SHARE * panel.half].map(|time| Stop {
            time,
            is_break: false,
        });
        let sliver = self.panel(from, to)?;
        Ok(if sliver.is_indivisible() {
            0.0
        } else {
            sliver.series.tail()
        })
    }

    /// Where the samples before `time` start in `ahead`.
    fn first_before(&self, time: f64) -> usize {
        self.ahead.partition_point(|sample| sample.time >= time)
    }

    /// Whether an earlier sample shows something in the panel that its nodes missed.
    pub(super) fn contradicts(&self, panel: &Panel) -> bool {
        const LANES: usize = 8;
        let allowed = ERROR_PER_TAIL * panel.series.tail() + 2.0 * panel.noise;
        let degree = panel.series.degree_above(allowed / (4 * POINTS) as f64);
        let inside = &self.ahead[self.first_before(panel.end)..];
        inside.chunks(LANES).any(|samples| {
            let time = |j: usize| samples[j % samples.len()].time;
            let x: [f64; LANES] =
                std::array::from_fn(|j| (time(j) - panel.start) / panel.half - 1.0);
            let fitted = clenshaw(degree, |k| [panel.series.0[k]; LANES], x);
            let mut pairs = samples.iter().zip(fitted);
            pairs.any(|(sample, fit)| (sample.value - panel.centre - fit).abs() > allowed)
        })
    }

    /// Keeps the samples of a panel that proved too long, so that its parts cannot miss what it saw.
    pub(super) fn remember(&mut self, panel: &Panel) {
        let first = self.first_before(panel.end);
        let inner = (1..DEGREE).rev().map(|j| Sample {
            time: panel.times[j],
            value: panel.values[j],
        });
        self.ahead.extend(inner);
        self.ahead[first..].sort_by(|a, b| b.time.total_cmp(&a.time));
    }

    /// Forgets the samples up to `time`.
    pub(super) fn pass(&mut self, time: f64) {
        self.ahead.truncate(self.first_before(time.next_up()));
    }

    /// If one gap between nodes holds most of the panel's variation, follows it by bisection.
    /// Returns the first double past a jump, and the jump's size.
    pub(super) fn find_jump(&mut self, panel: &Panel) -> Result<Option<(f64, f64)>> {
        let rises: [f64; DEGREE] =
            std::array::from_fn(|j| (panel.values[j + 1] - panel.values[j]).abs());
        let steepest = largest(&rises);
        let gap = rises.iter().position(|&rise| rise == steepest);
        let Some(j) = gap.filter(|_| 4.0 * steepest > rises.iter().sum::<f64>()) else {
            return Ok(None);
        };
        let (mut left, mut right) = (panel.times[j], panel.times[j + 1]);
        let (mut before, mut after) = (panel.values[j], panel.values[j + 1]);
        // A rise that shrinks is continuous, and one that grows is a singularity.
        while (0.5 * steepest..2.0 * steepest).contains(&(after - before).abs()) {
            let middle = left + 0.5 * (right - left);
            if middle <= left || middle >= right {
                return Ok(Some((right, (after - before).abs())));
            }
            if self.evals_left() == 0 {
                break;
            }
            let [value] = self.values([middle])?;
            if (value - before).abs() > (after - value).abs() {
                (right, after) = (middle, value);
            } else {
                (left, before) = (middle, value);
            }
        }
        Ok(None)
    }
}
