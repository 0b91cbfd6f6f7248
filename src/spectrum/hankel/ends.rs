//! What the pieces leave: the last of the way to a singular point, and the way on to infinity.

use super::resample::{Sums, Variation};
use super::tally::Tally;
use super::tree::{Content, Node};
use crate::common::memory;
use crate::numerics::polynomials::bessel::{Ends, Far, Part, Stretch, Zone};
use crate::numerics::polynomials::filon::BEYOND_FROM;
use crate::numerics::polynomials::legendre::{NODES, Parts, magnitude, series_at};
use crate::spectrum::pieces::{Pieces, Remainder};
use crate::{Complex64, Result};
use twofloat::TwoFloat;

/// The pieces from which f goes on smoothly to infinity.
pub(super) struct Tail {
    first: usize,
    /// Each with the least width from it on.
    pieces: Vec<(Ends, f64)>,
}

impl Tail {
    pub(super) fn new(pieces: &dyn Pieces) -> Result<Self> {
        let (first, mut narrowest) = (pieces.count() - pieces.smooth_tail(), f64::INFINITY);
        let inward = (first..pieces.count()).rev().map(|index| {
            let ends = Ends::of(pieces.piece(index).placement);
            narrowest = narrowest.min(ends.width());
            (ends, narrowest)
        });
        let mut pieces = memory::collected("the pieces of f", inward)?;
        pieces.reverse();
        Ok(Self { first, pieces })
    }

    /// Integrates by parts from the first piece that allows it, and returns that piece's index.
    pub(super) fn add(
        &self,
        pieces: &dyn Pieces,
        tally: &mut Tally,
        sums: &mut Sums,
    ) -> Result<Option<usize>> {
        let band = tally.band;
        // By parts skips all that follows, so every later piece must turn fast too.
        let start = (self.first..)
            .zip(&self.pieces)
            .find_map(|(index, &(ends, narrowest))| {
                let is_fast = 0.5 * band.least * narrowest >= BEYOND_FROM;
                Some((index, band.start_of_tail(is_fast.then_some(ends)?)?))
            });
        let Some((index, ends)) = start else {
            return Ok(None);
        };
        let node = Node::of_piece(index, &pieces.piece(index));
        let stretch = &Stretch::of(&node.series, node.ends, ends);
        let part = Part {
            stretch,
            zone: Zone::Far,
            mean: stretch.mean(),
            aliasing: 0.0,
        };
        tally.count(&part, node.content.error, node.content.noise);
        let far = Far::new(band.bessel, stretch);
        let variation = Variation {
            centre: ends.0,
            ..tally.variation(Ends(ends.0, ends.0))
        };
        sums.add_resampled(variation, &mut |sums| {
            for (&omega, sum) in sums.omega.iter().zip(&mut *sums.values) {
                let value = far.beyond(omega, sums.origin);
                *sum = [sum[0] + value[0], sum[1] + value[1]];
            }
            Ok(())
        })?;
        Ok(Some(index))
    }
}

/// The remainder that reaches infinity. `is_summed` if integration by parts has covered it.
pub(super) fn add_infinite(rest: &Remainder, is_summed: bool, tally: &mut Tally) {
    let band = tally.band;
    let mut error = rest.error;
    if band.most == 0.0 {
        tally.moments[0] += rest.mass;
        tally.errors[0].error += error;
        return;
    } else if !is_summed {
        error += magnitude(rest.mass);
    }
    if error != 0.0 {
        tally.errors[0].error += error * band.bessel.bound(band.least * rest.from, f64::INFINITY);
    }
}

/// A short remainder, with its mass spread evenly.
pub(super) fn add_finite(
    rest: &Remainder,
    pieces: &dyn Pieces,
    tally: &mut Tally,
    sums: &mut Sums,
) -> Result<()> {
    let (band, mass) = (tally.band, magnitude(rest.mass));
    let (low, high) = (rest.from.min(rest.to), rest.from.max(rest.to));
    let power = band.bessel.series.power;
    if low == 0.0 && high > 0.0 && (power < 0.0 || mass.is_nan()) {
        add_at_zero(rest, high, pieces, tally);
    } else if mass.is_nan() {
        tally.errors[0].error = f64::NAN;
    } else if mass <= rest.error || high == 0.0 {
        tally.charge(Ends::new(low, high), rest.error + mass, 0.0);
    } else {
        // Both ends may have rounded to one number.
        let least_width = high * f64::EPSILON / 16.0;
        let ends = Ends(low.into(), TwoFloat::from(high) + least_width);
        let change = (band.most + power.abs() / low.max(f64::MIN_POSITIVE)) * ends.width();
        tally.charge(ends, rest.error + mass * change.min(2.0), 0.0);
        let (mut series, mut terms) = (Parts::real([0.0; NODES]), [Complex64::ZERO; NODES]);
        terms[0] = rest.mass / ends.width();
        series.set(&terms);
        tally.add_polynomial(&series, ends, (Content::default(), 0.0), sums)?;
    }
    Ok(())
}

/// From 0, where B is infinite or f alone has no integral, so that it matters how the mass is spread.
/// f is taken for the power of x that it follows where the pieces begin.
fn add_at_zero(rest: &Remainder, high: f64, pieces: &dyn Pieces, tally: &mut Tally) {
    // Closer than this to the edge of divergence, the exponent is not known well enough to tell.
    const MARGIN: f64 = 1e-3;
    let (series, t) = (&tally.band.bessel.series, tally.band.most * high);
    let (mut exponent, mut at_edge) = (0.0, f64::NAN);
    if pieces.count() > 0 {
        let first = Node::of_piece(0, &pieces.piece(0));
        let [re, im] = [&first.series.re, &first.series.im].map(|part| series_at(part, -1.0));
        let slope = (Complex64::new(re[1], im[1]).fdiv(Complex64::new(re[0], im[0]))).re;
        at_edge = re[0].hypot(im[0]);
        if slope.is_finite() {
            exponent = slope * 2.0 * first.ends.low() / first.ends.width();
        }
    }
    let excess = Some(exponent + 1.0 + series.power).filter(|&excess| excess > MARGIN);
    let weight = series.leading(t) / excess.unwrap_or(f64::NAN);
    let error = if rest.mass.is_nan() {
        weight * at_edge * high
    } else {
        let mass = magnitude(rest.mass);
        let curvature = (t * t * series.terms[1].abs()).min(2.0);
        tally.moments[0] += rest.mass * (weight * (exponent + 1.0));
        weight * ((exponent + 1.0) * (rest.error + curvature * mass) + series.power.abs() * mass)
    };
    // The lowest frequency of the band is at least half of its highest.
    tally.errors[0].error += 2.0 * error;
}
