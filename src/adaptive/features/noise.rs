//! Functions that work in floats. A little cancellation leaves them far noisier than their rounding.

use crate::Result;
use crate::adaptive::driver::Engine;
use crate::adaptive::integrand::Channel;
use crate::adaptive::panel::span::Span;
use crate::numerics::polynomials::legendre::{TABLES, magnitude};
use std::array::from_fn;

/// The spacing of the samples that measure noise, in half-widths. A ripple that they mistake for
/// noise has thousands of periods in the panel.
const STEP: f64 = 5.3e-5;
/// Noise above this share of the peak is left to finer panels, which confine it.
const LOUDEST: f64 = 0.03;

impl Engine<'_, '_> {
    /// Judges a rough fit again, allowing for the noise that is found beside its roughest node.
    pub(crate) fn allow_for_measured_noise(&mut self, span: &Span) -> Result<()> {
        let fit = &self.integrand.f;
        if fit.tail() > LOUDEST * fit.peak {
            return Ok(());
        }
        let (node, half_width) = (TABLES.nodes[fit.roughest_node().0], span.half_width());
        let x: [f64; 15] =
            from_fn(|j| span.centre() + half_width * (node - (j as f64 * STEP).copysign(node)));
        let y = self.integrand.points(x)?.map(|point| point.f);
        let mut fourth: [f64; 11] =
            from_fn(|j| magnitude(y[j] + y[j + 4] - (y[j + 1] + y[j + 3]) * 4.0 + y[j + 2] * 6.0));
        // The median is about five standard deviations, and one jump does not move it.
        fourth.sort_unstable_by(f64::total_cmp);
        let measured = fourth[fourth.len() / 2];
        let (fit, reach) = (&mut self.integrand.f, span.reach() / half_width);
        let expected = fit.coarse_noise(self.options.coarse_rounding, reach);
        if expected < measured && measured < LOUDEST * fit.peak {
            fit.judge(
                span.samples(Channel::Amplitude),
                f64::EPSILON * reach,
                2.0 * measured,
            );
        }
        Ok(())
    }
}
