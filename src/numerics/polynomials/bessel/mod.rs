//! The integral of a polynomial times a Bessel function B(ωx), to rounding, over any stretch of x ≥ 0.
//!
//! The stretch is cut into parts, each of which lies in one [`Zone`] for a whole band of frequencies.
//! Their number grows with the order, but only as the logarithm of ω.
//!
//! | File | Job |
//! |---|---|
//! | `stretch` | A polynomial on a stretch, and on a part of it |
//! | `near` | The power series, and Gauss's rule |
//! | `far` | Filon's rule, past the turning point |

mod far;
mod near;
mod stretch;
#[cfg(test)]
mod tests;

pub(crate) use far::{Analytic, Far, real_parts};
pub(crate) use near::{Moments, moments, near_integrals};
pub(crate) use stretch::{Ends, Stretch};

use crate::numerics::polynomials::filon::BEYOND_FROM;
use crate::numerics::polynomials::legendre::{NODES, Parts, magnitude};
use crate::numerics::special::bessel::BesselFunction;
use num_complex::Complex64;
use twofloat::TwoFloat;

/// A kernel that turns or grows by this much over a half-width is a polynomial of degree 31, to rounding.
pub(crate) const GENTLE: f64 = 9.0;
/// So is any power of x, between ends in this ratio.
const WIDEST_RATIO: f64 = 4.0;
/// The most that P + iQ may turn over a part, which leaves degrees to spare for f.
const MOST_FAR_PHASE: f64 = 8.0;
/// A cut at the border of a zone may miss it by a rounding.
const BORDER: f64 = 1.0 + 1e-9;
/// A part is left out if it holds less than this share of what has been summed.
pub(crate) const NEGLIGIBLE: f64 = f64::EPSILON / 64.0;

/// How a stretch is integrated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Zone {
    /// Term by term, in B's power series.
    Series,
    /// By Gauss's rule.
    Near,
    /// With H in place of B.
    Far,
}

/// A Bessel function, at frequencies from `least` to `most`, which is no more than twice as much.
#[derive(Clone, Copy)]
pub(crate) struct Band<'a> {
    pub(crate) bessel: &'a BesselFunction,
    pub(crate) least: f64,
    pub(crate) most: f64,
}

/// One part of a stretch.
pub(crate) struct Part<'a> {
    pub(crate) stretch: &'a Stretch,
    pub(crate) zone: Zone,
    /// The mean magnitude of the polynomial, and a bound on that of the rule's error in it.
    pub(crate) mean: f64,
    pub(crate) aliasing: f64,
}

/// What is done with the parts of a stretch. They come from the top down.
pub(crate) trait Parted {
    /// Whether a part can be left out, given a bound on the polynomial.
    fn skips(&mut self, ends: Ends, peak: f64) -> bool;
    fn take(&mut self, part: Part);
}

impl Band<'_> {
    pub(crate) fn is_far(&self, ends: Ends) -> bool {
        self.least * ends.low() * BORDER >= self.bessel.far_from
    }

    /// A bound on the mean of |B| over a stretch.
    pub(crate) fn bound(&self, ends: Ends) -> f64 {
        let (bessel, high) = (self.bessel, self.most * ends.high());
        if bessel.nu < 0.0 && ends.low() == 0.0 {
            let t = (self.least * ends.high()).min(1.0);
            return bessel.series.leading(t) / (1.0 + bessel.nu) + high.min(1.0);
        }
        bessel.bound(self.least * ends.low(), high)
    }

    /// The zone of a stretch on which B is a polynomial of degree 31. There the projection of any f
    /// onto such polynomials has the same integral as f.
    pub(crate) fn gentle_zone(&self, ends: Ends) -> Option<Zone> {
        let (bessel, low, high) = (self.bessel, ends.low(), ends.high());
        let (half_width, power) = (0.5 * ends.width(), bessel.series.power);
        // Before the turning point B grows, at the rate sqrt(ν² - t²) / x.
        let sine = self.least * low / bessel.nu;
        let growth = power * half_width / low * (1.0 - sine * sine).max(0.0).sqrt();
        // A branch point at 0, or the pole of H there, takes its share of the degrees.
        let has_branch = high > 2.0 * low && (power.fract() != 0.0 || self.is_far(ends));
        let allowed = if has_branch { 0.5 * GENTLE } else { GENTLE };
        let is_wide = high > WIDEST_RATIO * BORDER * low || low == 0.0;
        if is_wide || self.most * half_width > allowed * BORDER || growth > GENTLE {
            None
        } else if self.most * high <= bessel.series.limit * BORDER && !self.is_far(ends) {
            Some(Zone::Series)
        } else if self.is_far(ends) {
            Some(Zone::Far)
        } else {
            Some(Zone::Near)
        }
    }

    /// The zone of a stretch on which f is a polynomial, or else where to cut it.
    fn zone(&self, ends: Ends) -> Result<Zone, TwoFloat> {
        if let Some(zone) = self.gentle_zone(ends) {
            return Ok(zone);
        }
        let (bessel, low, high) = (self.bessel, ends.low(), ends.high());
        let (series_to, far_from) = (
            bessel.series.limit / self.most,
            bessel.far_from / self.least,
        );
        let is_far = self.is_far(ends);
        if low == 0.0 && high <= series_to * BORDER {
            Ok(Zone::Series)
        } else if !is_far
            && high > far_from.max(series_to) * BORDER
            && low < far_from.max(series_to) / BORDER
        {
            Err(far_from.max(series_to).into())
        } else if low == 0.0 {
            Err(series_to.into())
        } else if !is_far && high > 2.0 * BORDER * low && self.most * high > 2.0 * GENTLE * BORDER {
            Err((0.5 * high).into())
        } else if high > WIDEST_RATIO * BORDER * low {
            let range = high.ln() - low.ln();
            let parts = (range / WIDEST_RATIO.ln()).ceil().max(2.0);
            Err((low.ln() + range * (0.5 * parts).floor() / parts)
                .exp()
                .into())
        } else if is_far && self.far_phase(ends) <= MOST_FAR_PHASE {
            Ok(Zone::Far)
        } else {
            Err(middle(ends))
        }
    }

    fn far_phase(&self, ends: Ends) -> f64 {
        let bessel = self.bessel;
        let t = self.least * ends.low();
        match bessel.nu * bessel.nu < t {
            true => 0.0,
            false => bessel.far_phase(t) - bessel.far_phase(self.least * ends.high()),
        }
    }

    /// Cuts the polynomial with this series into parts. An error of `slack` in it does no harm.
    pub(crate) fn cut(&self, series: &Parts, ends: Ends, slack: f64, parted: &mut dyn Parted) {
        let peak = peak_of(series);
        let cutter = Cutter {
            band: self,
            series,
            whole: ends,
            peak,
            slack: slack.max(self.bessel.precision() * peak),
        };
        cutter.cut(ends, 0, parted);
    }

    /// The first part of a stretch, if that can be integrated by parts on to infinity.
    pub(crate) fn start_of_tail(&self, mut ends: Ends) -> Option<Ends> {
        if ends.high() > 2.0 * ends.low() {
            ends.1 = ends.0 * 2.0;
        }
        while self.is_far(ends) && 0.5 * self.least * ends.width() >= BEYOND_FROM {
            if self.far_phase(ends) <= 0.5 * MOST_FAR_PHASE {
                return Some(ends);
            }
            ends.1 = middle(ends);
        }
        None
    }
}

/// A bound on a Legendre series.
pub(crate) fn peak_of(series: &Parts) -> f64 {
    (0..NODES).map(|k| magnitude(series.at(k))).sum()
}

fn middle(ends: Ends) -> TwoFloat {
    match ends.high() > 1.5 * ends.low() {
        true => (ends.low().sqrt() * ends.high().sqrt()).into(),
        false => ends.placement().centre,
    }
}

struct Cutter<'a> {
    band: &'a Band<'a>,
    series: &'a Parts,
    whole: Ends,
    peak: f64,
    slack: f64,
}

impl Cutter<'_> {
    fn cut(&self, ends: Ends, halvings: usize, parted: &mut dyn Parted) {
        // Two halvings take 1e-9 off the last terms of any polynomial. What is left is rounding.
        const MOST_HALVINGS: usize = 3;
        if parted.skips(ends, self.peak) {
            return;
        }
        let (at, halvings) = match self.band.zone(ends) {
            Err(at) if ends.0 < at && at < ends.1 => (at, halvings),
            // Only a stretch of a few subnormal numbers has no point inside.
            Err(_) => return,
            Ok(zone) => match self.offer(ends, zone, halvings == MOST_HALVINGS, parted) {
                true => return,
                false => (middle(ends), halvings + 1),
            },
        };
        self.cut(Ends(at, ends.1), halvings, parted);
        self.cut(Ends(ends.0, at), halvings, parted);
    }

    /// Hands a part over, unless its aliasing calls for a cut. Its buffers stay out of the recursion.
    #[inline(never)]
    fn offer(&self, ends: Ends, zone: Zone, is_last: bool, parted: &mut dyn Parted) -> bool {
        let (band, stretch) = (self.band, &Stretch::of(self.series, self.whole, ends));
        let aliasing = match zone == Zone::Far && 0.5 * band.most * ends.width() > GENTLE {
            true => Far::new(band.bessel, stretch).aliasing(band.least),
            false => 0.0,
        };
        let is_taken = is_last || !(aliasing > self.slack);
        if is_taken {
            parted.take(Part {
                stretch,
                zone,
                mean: stretch.mean(),
                aliasing,
            });
        }
        is_taken
    }
}

/// The integral of a polynomial times B(ωx), and what errors in it would weigh.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PanelIntegral {
    pub(crate) value: Complex64,
    /// The integral of B's envelope, and what is left of it where oscillation damps a smooth error.
    pub(crate) weight: f64,
    pub(crate) damped_weight: f64,
    /// The integral of the envelope times the polynomial's magnitude.
    pub(crate) mass: f64,
    /// A bound on the envelope.
    pub(crate) largest: f64,
    /// The rule's own errors: one that falls with the polynomial's last terms, and one that does not.
    pub(crate) aliasing: f64,
    pub(crate) rounding: f64,
}

struct OneFrequency<'a> {
    band: Band<'a>,
    sum: PanelIntegral,
    /// The mass, damped.
    level: f64,
    /// What rounding alone may show as aliasing.
    least_aliasing: f64,
}

impl<'a> OneFrequency<'a> {
    fn new(bessel: &'a BesselFunction, omega: f64) -> Self {
        let (least, most) = (omega, omega);
        Self {
            band: Band {
                bessel,
                least,
                most,
            },
            sum: PanelIntegral::default(),
            level: 0.0,
            least_aliasing: 0.0,
        }
    }

    fn add(&mut self, value: Complex64, part: &Part) {
        let [weight, damped] = self.weigh(part.stretch.ends, self.band.bound(part.stretch.ends));
        let aliasing = (part.aliasing - self.least_aliasing).max(0.0);
        self.sum.value += value;
        self.sum.mass += weight * part.mean;
        self.sum.aliasing += damped * aliasing;
        self.sum.rounding += damped * (self.band.rounding(part) - aliasing);
        self.level += damped * part.mean;
    }

    /// Counts the integral of the envelope over a part, plain and damped, and returns both.
    fn weigh(&mut self, ends: Ends, bound: f64) -> [f64; 2] {
        let weight = ends.width() * bound;
        let damped = weight * self.band.damping(ends);
        self.sum.weight += weight;
        self.sum.damped_weight += damped;
        self.sum.largest = self.sum.largest.max(bound);
        [weight, damped]
    }
}

impl Band<'_> {
    /// The factor by which oscillation shrinks a smooth error. The ends of a polynomial's error
    /// count for up to some tens of times its mean.
    pub(crate) fn damping(&self, ends: Ends) -> f64 {
        (2.0 * BEYOND_FROM / (self.least * ends.width())).min(1.0)
    }

    /// The rule's own error, as one in f. The errors of B differ from node to node, and so average out.
    pub(crate) fn rounding(&self, part: &Part) -> f64 {
        0.25 * self.bessel.precision() * part.mean + part.aliasing
    }
}

impl Parted for OneFrequency<'_> {
    fn skips(&mut self, ends: Ends, peak: f64) -> bool {
        // Until something has been summed, only a kernel that underflows can be left out.
        let band = self.band;
        if (self.level == 0.0 && band.bessel.nu <= GENTLE) || band.is_far(ends) {
            return false;
        }
        let bound = band.bound(ends);
        let skips = peak * ends.width() * bound <= NEGLIGIBLE * self.level;
        if skips {
            self.weigh(ends, bound);
        }
        skips
    }

    fn take(&mut self, part: Part) {
        let (bessel, omega, stretch) = (self.band.bessel, self.band.most, part.stretch);
        let mut value = Complex64::ZERO;
        if stretch.ends.low() == 0.0 {
            value = moments(bessel, stretch, omega).iter().rev().sum();
        } else if part.zone == Zone::Far {
            let mut sums = [[Complex64::ZERO; 2]];
            Far::new(bessel, stretch).add_to(&[omega], 0.0.into(), &mut sums);
            value = real_parts(sums[0]);
        } else {
            near_integrals(bessel, stretch, &[omega], &mut |_, found| value = found);
        }
        self.add(value, &part);
    }
}

/// The integral of a Legendre series times B(ωx) between `ends`. See [`Band::cut`] for `slack`.
pub(crate) fn integral(
    bessel: &BesselFunction,
    omega: f64,
    series: &Parts,
    ends: Ends,
    slack: f64,
) -> PanelIntegral {
    let mut one = OneFrequency::new(bessel, omega);
    let band = one.band;
    one.least_aliasing = bessel.precision() * peak_of(series);
    band.cut(series, ends, slack, &mut one);
    one.sum
}

/// The same from the lower end to infinity, for an f that goes on smoothly. `None` if B turns too slowly.
pub(crate) fn integral_beyond(
    bessel: &BesselFunction,
    omega: f64,
    series: &Parts,
    ends: Ends,
) -> Option<PanelIntegral> {
    let mut one = OneFrequency::new(bessel, omega);
    let stretch = &Stretch::of(series, ends, one.band.start_of_tail(ends)?);
    let part = Part {
        stretch,
        zone: Zone::Far,
        mean: stretch.mean(),
        aliasing: 0.0,
    };
    let value = Far::new(bessel, stretch).beyond(omega, 0.0.into());
    one.add(real_parts(value), &part);
    // The errors of the fit are stated for all of its panel.
    let widening = ends.width() / stretch.ends.width();
    one.sum.weight *= widening;
    one.sum.damped_weight *= widening;
    Some(one.sum)
}
