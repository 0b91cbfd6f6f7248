//! What the stretches of x add up to, for one band of frequencies: values, and their errors.

use super::resample::{Sums, Variation};
use super::tree::Content;
use crate::numerics::polynomials::bessel::{
    Band, Ends, Far, Moments, NEGLIGIBLE, Part, Parted, Zone, moments, near_integrals,
};
use crate::numerics::polynomials::legendre::Parts;
use crate::numerics::special::bessel::POWER_TERMS;
use crate::{Complex64, Result};

/// Projection and interpolation raise the rounding error of the rule by up to this factor.
const ROUNDING_GROWTH: f64 = 8.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Errors {
    /// What f's own error causes, noise aside.
    pub(super) error: f64,
    pub(super) noise: f64,
    pub(super) rounding: f64,
}

pub(super) struct Tally<'a> {
    pub(super) band: Band<'a>,
    /// The sum of the stretches in [`Zone::Series`], at the band's highest frequency.
    pub(super) moments: Moments,
    /// The errors that hold all over the band, and those that fall below its top as ω^power.
    pub(super) errors: [Errors; 2],
    /// The integral of |f B| so far, damped.
    level: f64,
}

impl<'a> Tally<'a> {
    pub(super) fn new(band: Band<'a>) -> Self {
        Self {
            band,
            moments: [Complex64::ZERO; POWER_TERMS],
            errors: [Errors::default(); 2],
            level: 0.0,
        }
    }

    /// A bound on |B| over a stretch, and the errors that it belongs with.
    fn weight(&mut self, ends: Ends) -> (f64, &mut Errors) {
        let (series, t) = (&self.band.bessel.series, self.band.most * ends.high());
        match series.power > 0.0 && t <= series.limit {
            true => (series.leading(t), &mut self.errors[1]),
            false => (self.band.bound(ends), &mut self.errors[0]),
        }
    }

    /// Counts the errors of f on a stretch.
    pub(super) fn charge(&mut self, ends: Ends, error: f64, noise: f64) {
        if error != 0.0 || noise != 0.0 {
            let (weight, errors) = self.weight(ends);
            errors.error += weight * error;
            if noise > 0.0 {
                errors.noise = errors.noise.hypot(weight * noise);
            }
        }
    }

    /// Whether a stretch with this mass changes nothing.
    pub(super) fn is_negligible(&self, ends: Ends, mass: f64) -> bool {
        mass == 0.0 || mass * self.band.bound(ends) <= NEGLIGIBLE * self.level
    }

    pub(super) fn variation(&self, ends: Ends) -> Variation {
        let (band, placement) = (self.band, ends.placement());
        // Beside the turning point H turns more slowly than exp(it).
        let lag = (band.bessel.nu / (band.least * ends.low()))
            .powi(2)
            .min(1.0);
        Variation {
            centre: placement.centre,
            rate: placement.half_width.hi() + lag * ends.high(),
            widest: band.most - band.least,
        }
    }

    /// Counts the rounding of a part, and f's errors on it.
    pub(super) fn count(&mut self, part: &Part, error: f64, noise: f64) {
        let (band, ends) = (self.band, part.stretch.ends);
        let (weight, errors) = self.weight(ends);
        let damped = weight * ends.width() * band.damping(ends);
        errors.rounding += ROUNDING_GROWTH * damped * band.rounding(part);
        errors.error += weight * error;
        if noise > 0.0 {
            errors.noise = errors.noise.hypot(weight * noise);
        }
        self.level += damped * part.mean;
    }

    pub(super) fn add_part(&mut self, part: &Part, sums: &mut Sums) -> Result<()> {
        let (bessel, stretch) = (self.band.bessel, part.stretch);
        let variation = self.variation(stretch.ends);
        match part.zone {
            Zone::Series => {
                let moments = moments(bessel, stretch, self.band.most);
                for (sum, moment) in self.moments.iter_mut().zip(moments) {
                    *sum += moment;
                }
                Ok(())
            }
            // Only far stretches lie under a node that has moved the origin from 0.
            Zone::Near => {
                let (centre, rate) = (0.0.into(), stretch.ends.high());
                sums.add_resampled(
                    Variation {
                        centre,
                        rate,
                        ..variation
                    },
                    &mut |sums| {
                        near_integrals(bessel, stretch, sums.omega, &mut |index, value| {
                            sums.values[index][0].re += value.re;
                            sums.values[index][1].re += value.im;
                        });
                        Ok(())
                    },
                )
            }
            Zone::Far => {
                let far = Far::new(bessel, stretch);
                sums.add_resampled(variation, &mut |sums| {
                    far.add_to(sums.omega, sums.origin, sums.values);
                    Ok(())
                })
            }
        }
    }

    /// Adds a polynomial. The errors in `content` are taken to be spread evenly over it.
    pub(super) fn add_polynomial(
        &mut self,
        series: &Parts,
        ends: Ends,
        (content, slack): (Content, f64),
        sums: &mut Sums,
    ) -> Result<()> {
        let band = self.band;
        let mut parts = Adding {
            tally: self,
            sums,
            content,
            width: ends.width(),
            result: Ok(()),
        };
        band.cut(series, ends, slack, &mut parts);
        parts.result
    }
}

struct Adding<'a, 'b, 'c> {
    tally: &'a mut Tally<'b>,
    sums: &'a mut Sums<'c>,
    content: Content,
    width: f64,
    result: Result<()>,
}

impl Adding<'_, '_, '_> {
    /// The error and the noise of a part. Squares of noise add up.
    fn share_of(&self, ends: Ends) -> (f64, f64) {
        let share = ends.width() / self.width;
        (
            self.content.error * share,
            self.content.noise * share.sqrt(),
        )
    }
}

impl Parted for Adding<'_, '_, '_> {
    fn skips(&mut self, ends: Ends, peak: f64) -> bool {
        let skips = self.tally.is_negligible(ends, peak * ends.width());
        if skips {
            let (error, noise) = self.share_of(ends);
            self.tally.charge(ends, error, noise);
        }
        skips || self.result.is_err()
    }

    fn take(&mut self, part: Part) {
        let (error, noise) = self.share_of(part.stretch.ends);
        self.tally.count(&part, error, noise);
        self.result = self.tally.add_part(&part, self.sums);
    }
}
