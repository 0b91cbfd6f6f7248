//! Four evaluations that tell whether a function is still the one that was sampled.
//!
//! Each repeats an earlier sample and must give the same bits. Three stay put: the two outermost,
//! which catch any change that reaches an end, and one where the function is most sensitive. The
//! fourth moves with every call, so a narrow change that lasts is found in the end.

/// A function that passes through its whole range of values in under this share of the interval is
/// a pulse or an edge, and may be flat everywhere else.
const NARROW: f64 = 1.0 / 16.0;
/// Neighbouring samples that differ by this share of the range of values, within this share of the
/// interval, straddle a jump.
const JUMP: (f64, f64) = (1e-3, 1e-6);
/// Near the middle, but off the zeros and extremes that symmetric functions have there.
const OFF_CENTRE: f64 = 0.487;
/// Steps of the golden ratio leave the smallest gaps.
const STRIDE: f64 = 0.618_033_988_749_895;

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) x: f32,
    pub(super) y: f32,
}

pub(super) struct Probes {
    /// In order of x.
    samples: Vec<Sample>,
    fixed: [usize; 3],
    /// Where the moving probe was last, as a share of the interval.
    place: f64,
}

/// The sample nearest to this share of the interval.
fn nearest(samples: &[Sample], share: f64) -> usize {
    let x = |j: usize| f64::from(samples[j].x);
    let target = x(0) + share * (x(samples.len() - 1) - x(0));
    let above = samples
        .partition_point(|sample| f64::from(sample.x) < target)
        .min(samples.len() - 1);
    let below = above.saturating_sub(1);
    if target - x(below) < x(above) - target {
        below
    } else {
        above
    }
}

fn choose_fixed(samples: &[Sample]) -> [usize; 3] {
    let last = samples.len() - 1;
    let (x, y) = (
        |j: usize| f64::from(samples[j].x),
        |j: usize| f64::from(samples[j].y),
    );
    let (least, most) = (0..=last).fold((y(0), y(0)), |(least, most), j| {
        (least.min(y(j)), most.max(y(j)))
    });
    // Between sample j and the one before it, as shares of the whole.
    let rise = |j: usize| (y(j) - y(j - 1)).abs() / (most - least);
    let run = |j: usize| (x(j) - x(j - 1)) / (x(last) - x(0));

    // A jump that moves changes one of the samples beside it, whichever way it goes. The steep rise
    // at a singular end is no jump.
    let is_inside = |j: usize| {
        x(j) - x(0) > JUMP.1 * (x(last) - x(0)) && x(last) - x(j) > JUMP.1 * (x(last) - x(0))
    };
    let jumps = (1..=last).filter(|&j| rise(j) > JUMP.0 && run(j) < JUMP.1 && is_inside(j));
    if let Some(j) = jumps.max_by(|&i, &j| rise(i).total_cmp(&rise(j))) {
        return [j - 1, j, last];
    }
    // Half-way up a pulse, its height, place and width all show.
    let height = |j: usize| (y(j) - least.midpoint(most)).abs();
    let steep =
        (1..=last).filter(|&j| rise(j) > JUMP.0 && rise(j) * NARROW > run(j) && is_inside(j));
    let flank = steep.min_by(|&i, &j| height(i).total_cmp(&height(j)));
    [
        0,
        flank.unwrap_or_else(|| nearest(samples, OFF_CENTRE)),
        last,
    ]
}

impl Probes {
    pub(super) fn new(mut samples: Vec<Sample>) -> Self {
        samples.retain(|sample| sample.y.is_finite());
        samples.sort_by(|a, b| a.x.total_cmp(&b.x));
        samples.dedup_by_key(|sample| sample.x);
        samples.shrink_to_fit();
        let fixed = if samples.is_empty() {
            [0; 3]
        } else {
            choose_fixed(&samples)
        };
        // The first step lands three quarters of the way along, and the second at three eighths.
        Self {
            samples,
            fixed,
            place: 0.75 - STRIDE,
        }
    }

    /// Whether `func` gives what it gave before, at no more than four points.
    pub(super) fn confirm(&mut self, func: &dyn Fn(f32) -> f32) -> bool {
        if self.samples.is_empty() {
            return false;
        }
        self.place = (self.place + STRIDE).fract();
        let moving = nearest(&self.samples, self.place);
        let mut probes = self.fixed.iter().chain([&moving]).map(|&j| self.samples[j]);
        probes.all(|Sample { x, y }| func(x).to_bits() == y.to_bits())
    }
}
