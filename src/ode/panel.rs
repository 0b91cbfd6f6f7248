//! The coefficients on one stretch of time, as polynomials.

use super::scalar::Scalar;
use super::series::{DEGREE, NODES, POINTS, Series, Values, greatest, largest, sum_over_gaps};

/// The rounding error of a typical coefficient, in units of its size or of t times its slope, as a
/// series' tail shows it.
pub(super) const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Values that are each off by up to 1 give a tail of 0.7 on average, and hardly ever this.
const TAIL_PER_NOISE: f64 = 2.5;

/// Where each coefficient stands in a pair of anything. The g of the real equation is a q.
pub(super) const Q: usize = 0;
pub(super) const P: usize = 1;

/// One end of a panel.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) time: f64,
    /// A coefficient may jump or be singular here, so it is sampled just inside.
    pub(super) is_break: bool,
}

/// A backward error: the computed solutions are exact for a coefficient that is off by this much on
/// average.
#[derive(Clone, Copy, Default)]
pub(super) struct Defect {
    /// What shorter panels would reduce.
    pub(super) truncation: f64,
    /// Rounding that may repeat from panel to panel.
    pub(super) bias: f64,
    /// Rounding that is independent from panel to panel.
    pub(super) scatter: f64,
}

impl Defect {
    /// The tail of a series, of which up to `noise` can be rounding.
    pub(super) fn of_tail(tail: f64, noise: f64) -> Self {
        // Noise moves the mean of the samples by 0.15 tail (rms), and the solution feels half of
        // that, so this allows for six standard deviations.
        const SCATTER_PER_TAIL: f64 = 0.45;
        let mut defect = Self::default();
        if tail <= noise {
            defect.scatter = SCATTER_PER_TAIL * tail;
        } else {
            defect.truncation = tail;
        }
        defect
    }

    pub(super) fn plus(self, other: Self, weight: f64) -> Self {
        let scatter = weight * other.scatter;
        Self {
            truncation: self.truncation + weight * other.truncation,
            bias: self.bias + weight * other.bias,
            scatter: if scatter == 0.0 {
                self.scatter
            } else {
                self.scatter.hypot(scatter)
            },
        }
    }

    pub(super) fn systematic(self) -> f64 {
        self.truncation + self.bias
    }

    /// Whether shorter panels would remove most of it.
    pub(super) fn is_reducible(self) -> bool {
        self.truncation > self.bias + self.scatter
    }
}

/// The errors that a panel may leave.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// In the logarithm of a solution, for each unit of time.
    pub(super) rate: f64,
    /// In q and in p.
    pub(super) coefficients: [f64; 2],
}

/// Where a panel lies, and where it is sampled.
pub(super) struct Span {
    pub(super) start: f64,
    pub(super) end: f64,
    pub(super) half: f64,
    pub(super) times: Values,
}

impl Span {
    pub(super) fn new(from: Stop, to: Stop) -> Self {
        // The share of a panel by which a sample keeps clear of a break: too little to move the answer.
        const CLEARANCE: f64 = f64::EPSILON / 256.0;
        let (start, end) = (from.time, to.time);
        let half = 0.5 * (end - start);
        let (mut first, mut last) = (start, end);
        if from.is_break {
            first = start.next_up().max(start + CLEARANCE * half);
        }
        if to.is_break {
            last = end.next_down().min(end - CLEARANCE * half);
        }
        let mut times = NODES.map(|x| {
            let time = start + half * (1.0 + x);
            let time = if time < first { first } else { time };
            if time > last { last } else { time }
        });
        times[DEGREE] = last;
        Self {
            start,
            end,
            half,
            times,
        }
    }

    pub(super) fn width(&self) -> f64 {
        self.end - self.start
    }

    /// Whether so few doubles lie inside that halving would tell nothing more.
    pub(super) fn is_indivisible(&self) -> bool {
        let spacing = f64::EPSILON * self.start.abs().max(self.end.abs());
        self.half <= DEGREE as f64 * spacing.max(f64::MIN_POSITIVE)
    }
}

/// One coefficient on a panel.
pub(super) struct Fit<T> {
    /// The samples, as they came.
    pub(super) values: Values<T>,
    /// The value at the centre. It is kept apart so that rounding scales with the variation.
    pub(super) centre: T,
    /// The coefficient less `centre`, at the nodes and as a series.
    pub(super) offsets: Values<T>,
    pub(super) series: Series<T>,
    pub(super) tail: f64,
    /// The range of the real part.
    pub(super) least: f64,
    pub(super) most: f64,
    pub(super) is_real: bool,
    /// The largest modulus, and the ranges of both parts together.
    pub(super) size: f64,
    pub(super) spread: f64,
    /// The largest tail that rounding in the values or in t, or the caller's stated noise, explains.
    pub(super) noise: f64,
    /// The error that the caller has stated.
    stated: f64,
}

impl<T: Scalar> Fit<T> {
    /// `noise` is the relative error of the values, if it is known.
    #[inline]
    pub(super) fn new(span: &Span, values: &Values<T>, noise: f64) -> Self {
        let centre = values[DEGREE / 2];
        let offsets = values.map(|value| value - centre);
        let (least, most) = (-greatest(|j| -values[j].re()), greatest(|j| values[j].re()));
        let (mut size, mut spread, mut is_real) = (most.max(-least), most - least, true);
        if !T::IS_REAL {
            let (low, high) = (-greatest(|j| -values[j].im()), greatest(|j| values[j].im()));
            is_real = low == 0.0 && high == 0.0;
            (size, spread) = (size.hypot(high.max(-low)), spread + (high - low));
        }
        let variation = sum_over_gaps(|j| (values[j + 1] - values[j]).size());
        let distance = span.start.abs().max(span.end.abs()) / span.width();
        let series = Series::interpolating(&offsets);
        let mut fit = Self {
            values: *values,
            centre,
            offsets,
            tail: series.tail(),
            series,
            least,
            most,
            is_real,
            size,
            spread,
            noise: (ROUNDING + TAIL_PER_NOISE * noise) * size + ROUNDING * distance * variation,
            stated: noise * size,
        };
        if fit.tail <= 4.0 * fit.noise {
            fit.move_to_exact_nodes(span, variation);
        }
        fit
    }

    /// Removes, to first order, the effect of rounding the nodes to doubles. Far from t = 0 it is
    /// the largest error in the samples.
    fn move_to_exact_nodes(&mut self, span: &Span, variation: f64) {
        // The second-order effect, (DEGREE² shift)², must be under rounding.
        const LARGEST_SHIFT: f64 = 1e-6;
        let (nodes, inverse) = (&*NODES, span.half.recip());
        let shifts: Values = std::array::from_fn(|j| {
            ((span.times[j] - span.start) - span.half * (1.0 + nodes[j])) * inverse
        });
        let shift = largest(&shifts);
        let shows = shift * variation > 0.25 * f64::EPSILON * self.size;
        if shows && (f64::EPSILON..LARGEST_SHIFT).contains(&shift) {
            let slopes = self.series.derivative(1.0).values();
            for j in 0..POINTS {
                self.offsets[j] -= slopes[j].times(shifts[j]);
            }
            self.series = Series::interpolating(&self.offsets);
            self.tail = self.series.tail();
        }
    }

    /// The part of `noise` that is certain to be there.
    pub(super) fn rounding(&self) -> f64 {
        ROUNDING * self.size
    }

    /// The tail under which the caller has said that there is nothing to find.
    pub(super) fn stated_floor(&self) -> f64 {
        TAIL_PER_NOISE * self.stated
    }

    /// How far the polynomial may be from the true coefficient.
    pub(super) fn defect(&self) -> Defect {
        Defect {
            bias: self.stated,
            ..Defect::of_tail(self.tail, self.noise)
        }
    }
}

pub(super) struct Panel<T> {
    pub(super) span: Span,
    pub(super) q: Fit<T>,
    pub(super) p: Option<Box<Fit<T>>>,
}

impl<T> Panel<T> {
    /// Each coefficient, with its place in a pair.
    pub(super) fn fits(&self) -> impl Iterator<Item = (usize, &Fit<T>)> {
        std::iter::once((Q, &self.q)).chain(self.p.as_deref().map(|p| (P, p)))
    }

    /// p, unless it is absent or zero here.
    pub(super) fn damping(&self) -> Option<&Fit<T>> {
        self.p.as_deref().filter(|p| p.size > 0.0)
    }

    /// The error in q that errors of `measure` in q and in p amount to, where |y′ / y| is `slope`.
    pub(super) fn weigh(&self, slope: f64, measure: impl Fn(&Fit<T>) -> f64) -> f64 {
        measure(&self.q) + self.damping().map_or(0.0, |p| slope * measure(p))
    }
}
