//! The field that there would be with no edges: what comes from infinity, and point sources.

use super::layers::{Outputs, Targets};
use crate::numerics::linear::matrix::Pace;
use crate::numerics::multipole::cylinder::green::Green;
use crate::numerics::parallel;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::dispatch;
use crate::{Complex64, Result};
use pulp::{Simd, WithSimd};

/// With s the distance along `direction`: `amplitude` exp(i k s), or `amplitude` (s + `offset`).
#[derive(Debug, Clone, Copy)]
pub(crate) struct Incident {
    pub(crate) amplitude: Complex64,
    pub(crate) direction: Complex64,
    pub(crate) offset: f64,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Free {
    pub(crate) incident: Vec<Incident>,
    /// The place of each, and the factor of its Green's function.
    pub(crate) sources: Vec<(Complex64, Complex64)>,
}

impl Free {
    pub(crate) fn scaled(&self, factor: f64) -> Self {
        let mut free = self.clone();
        free.incident
            .iter_mut()
            .for_each(|wave| wave.amplitude *= factor);
        free.sources
            .iter_mut()
            .for_each(|source| source.1 *= factor);
        free
    }

    pub(crate) fn total_charge(&self) -> Complex64 {
        self.sources.iter().map(|source| source.1).sum()
    }

    /// Adds the field to the outputs. At a source itself it is NaN.
    pub(crate) fn add(
        &self,
        green: &Green,
        targets: Targets<'_>,
        outputs: &mut Outputs<'_>,
        pace: Pace<'_>,
    ) -> Result<()> {
        // Terms in a job, and jobs between two pauses.
        const JOB: usize = 1 << 16;
        const ROUND: usize = 64;
        let terms = self.incident.len() + self.sources.len();
        if terms == 0 {
            return Ok(());
        }
        let size = JOB.div_ceil(terms).next_multiple_of(8);
        let [mut values, mut across, mut up] =
            outputs.each_mut().map(|output| output.chunks_mut(size));
        let mut jobs = (0..targets.high.len()).step_by(size).map(|start| {
            let own = [values.next(), across.next(), up.next()].map(Option::unwrap_or_default);
            (targets.part(start..start + own[0].len()), own)
        });
        while jobs.len() > 0 {
            parallel::for_each(
                pace.threads,
                jobs.by_ref().take(ROUND),
                |(targets, mut own)| {
                    self.add_incident(green, targets, &mut own);
                    if !self.sources.is_empty() {
                        dispatch(Sources(self, green, targets, own));
                    }
                },
            );
            (pace.pause)()?;
        }
        Ok(())
    }

    fn add_incident(&self, green: &Green, targets: Targets<'_>, outputs: &mut Outputs<'_>) {
        let ik = Complex64::I * green.wavenumber();
        for wave in &self.incident {
            for (j, z) in targets.high.iter().enumerate() {
                let s = (z * wave.direction.conj()).re + wave.offset;
                let (value, slope) = if green.is_laplace() {
                    (wave.amplitude * s, wave.amplitude)
                } else {
                    let value = wave.amplitude * (ik * s).exp();
                    (value, value * ik)
                };
                outputs[0][j] += value;
                if !outputs[1].is_empty() {
                    outputs[1][j] += slope * wave.direction.re;
                    outputs[2][j] += slope * wave.direction.im;
                }
            }
        }
    }
}

struct Sources<'a>(&'a Free, &'a Green, Targets<'a>, Outputs<'a>);

impl WithSimd for Sources<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(free, green, targets, mut outputs) = self;
        let gradient = !outputs[1].is_empty();
        let nothing = ComplexLanes::splat(simd, Complex64::new(f64::NAN, f64::NAN));
        for start in (0..targets.high.len()).step_by(S::F64_LANES) {
            let high = ComplexLanes::load(simd, &targets.high[start..]);
            let low = ComplexLanes::load(simd, targets.low.get(start..).unwrap_or_default());
            let mut sums = [ComplexLanes::splat(simd, Complex64::ZERO); 3];
            for &(place, strength) in &free.sources {
                let offset = high - ComplexLanes::splat(simd, place) + low;
                let (square, least) = (offset.norm_sqr(), f64::MIN_POSITIVE);
                let strength = ComplexLanes::if_less(
                    square,
                    least,
                    nothing,
                    ComplexLanes::splat(simd, strength),
                );
                let [value, radial] = green.lanes(square.max(least), gradient);
                sums[0] = value.mul_add(strength, sums[0]);
                sums[1] = (radial * strength).scale_add(offset.re, sums[1]);
                sums[2] = (radial * strength).scale_add(offset.im, sums[2]);
            }
            for (output, sum) in outputs.iter_mut().zip(sums) {
                for (lane, slot) in output.iter_mut().skip(start).take(S::F64_LANES).enumerate() {
                    *slot += sum.lane(lane);
                }
            }
        }
    }
}
