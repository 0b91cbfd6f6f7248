//! The first panels of a range, and the search for an amplitude that they all miss.

use crate::Result;
use crate::adaptive::driver::Engine;
use crate::adaptive::ends::frontier::Frontier;
use crate::adaptive::ends::survey::Ray;
use crate::adaptive::features::locate as probe;
use crate::adaptive::integrand::Channel;
use crate::adaptive::panel::span::{Edge, Span};
use crate::numerics::polynomials::legendre::{NODES, magnitude};

impl Engine<'_, '_> {
    /// Covers the stretch between two neighbouring anchors, of which one may be infinite.
    pub(crate) fn lay_out(&mut self, low: f64, high: f64) -> Result<()> {
        let Some(ray) = ray_of(low, high) else {
            let extent = (high - low).min(f64::MAX);
            let edges = [
                Edge::anchor(self.integrand, low, extent)?,
                Edge::anchor(self.integrand, high, -extent)?,
            ];
            return self.add_panel(Span::between(edges[0], edges[1]));
        };
        let length = ray.first_length(self.integrand)?;
        let start = Edge::anchor(self.integrand, ray.origin, ray.direction * length)?;
        let end = self.inner_edge(ray.at(length))?;
        let magnitudes = [magnitude(end.point.f), 0.0];
        // A first panel would be wasted on a singular start. A sample of 0 may be mere cancellation.
        let is_singular = !self.integrand.has_phase()
            && magnitude(start.point.f).is_normal()
            && !probe::is_regular(
                self.integrand,
                Channel::Amplitude,
                &start,
                ray.direction * length,
            )?;
        if is_singular {
            self.open(Frontier::toward(start, end, magnitudes))?;
        } else {
            self.add_panel(Span::between(start, end))?;
        }
        self.open(Frontier::outward(ray, end, magnitudes))
    }

    /// A point of the stretch at which the amplitude is not 0, sought on a much finer grid than
    /// the panels': evenly, and at every scale from each finite end and from zero.
    pub(crate) fn find_support(&mut self, low: f64, high: f64) -> Result<Option<f64>> {
        const EVEN_POINTS: i32 = 1024;
        // The gaps are then about 1% of the distance.
        const PER_OCTAVE: i32 = 64;
        let width = high - low;
        let (scale, octaves) = if width < 1e6 {
            (width, -60..0)
        } else {
            (1.0, -60..80)
        };
        let even =
            (0..EVEN_POINTS).map(|j| low + width * (f64::from(j) + 0.5) / f64::from(EVEN_POINTS));
        let distances = (octaves.start * PER_OCTAVE..octaves.end * PER_OCTAVE)
            .map(|k| scale * (f64::from(k) / f64::from(PER_OCTAVE)).exp2());
        let spans_zero = if low < 0.0 && 0.0 < high {
            0.0
        } else {
            f64::NAN
        };
        let graded = distances.flat_map(|t| [low + t, high - t, spans_zero + t, spans_zero - t]);
        let mut candidates = even
            .chain(graded)
            .filter(|&x| low < x && x < high)
            .peekable();
        while let Some(&first) = candidates.peek() {
            self.integrand
                .x
                .fill_with(|| candidates.next().unwrap_or(first));
            self.integrand.sample_row()?;
            let sizes = (0..NODES).map(|j| {
                (
                    magnitude(self.integrand.f.values.at(j)),
                    self.integrand.x[j],
                )
            });
            if let Some((_, x)) = sizes
                .filter(|(size, _)| *size > 0.0 && size.is_finite())
                .max_by(|a, b| a.0.total_cmp(&b.0))
            {
                return Ok(Some(x));
            }
        }
        Ok(None)
    }
}

fn ray_of(low: f64, high: f64) -> Option<Ray> {
    match (low.is_finite(), high.is_finite()) {
        (true, false) => Some(Ray {
            origin: low,
            direction: 1.0,
        }),
        (false, _) => Some(Ray {
            origin: high,
            direction: -1.0,
        }),
        (true, true) => None,
    }
}

/// The anchors strictly inside a range, in increasing order. A long range is also cut at 0,
/// where most amplitudes are centred.
pub(crate) fn inner_anchors(low: f64, high: f64, breaks: impl Iterator<Item = f64>) -> Vec<f64> {
    let zero = (high - low > 1e3).then_some(0.0);
    let mut anchors: Vec<f64> = breaks
        .chain(zero)
        .filter(|&x| low < x && x < high)
        .collect();
    anchors.sort_by(f64::total_cmp);
    anchors.dedup();
    anchors
}
