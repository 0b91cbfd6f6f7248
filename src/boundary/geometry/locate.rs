//! Which region holds a point.
//!
//! Regions have numbers, with 0 outside everything. Along a ray to the right, each chord that is
//! crossed changes the number by the difference of its two sides. A point between a chord and its
//! panel is then moved across.

use super::panel::Panel;
use super::point::{Bounds, Point};
use crate::Complex64;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Region(usize),
    /// A panel, and the x on it.
    Edge(usize, f64),
}

/// The panels that reach into each of some level bands.
#[derive(Debug)]
pub(crate) struct Locator {
    bottom: f64,
    bands_per_unit: f64,
    bands: Vec<Vec<(u32, Bounds)>>,
    /// A point this close to a panel is on it.
    gap: f64,
}

impl Locator {
    pub(crate) fn new(panels: &[Panel], gap: f64) -> Self {
        // The bands list each panel about this many times, at most.
        const REPEATS: f64 = 16.0;
        let boxes: Vec<Bounds> = panels
            .iter()
            .map(|panel| {
                let [start, end] = panel
                    .span
                    .ends
                    .map(|end| Bounds::around(end.high, panel.sag() + 2.0 * gap));
                start.join(end)
            })
            .collect();
        let whole = boxes.iter().copied().fold(boxes[0], Bounds::join);
        let heights: f64 = boxes.iter().map(|own| own.most.im - own.least.im).sum();
        let (height, count) = (whole.most.im - whole.least.im, panels.len() as f64);
        let bands = (REPEATS * count * (height / heights).min(1.0))
            .min(REPEATS * count)
            .max(1.0);
        let mut locator = Self {
            bottom: whole.least.im,
            bands_per_unit: bands / height.max(f64::MIN_POSITIVE.sqrt()),
            bands: vec![Vec::new(); bands as usize + 1],
            gap,
        };
        for (index, own) in boxes.into_iter().enumerate() {
            for band in locator.band(own.least.im)..=locator.band(own.most.im) {
                locator.bands[band].push((index as u32, own));
            }
        }
        locator
    }

    fn band(&self, y: f64) -> usize {
        (((y - self.bottom) * self.bands_per_unit) as usize).min(self.bands.len() - 1)
    }

    /// `sides` has the regions to the left and right of each panel. Only a panel that `counts` is
    /// reported as holding the point.
    pub(crate) fn place(
        &self,
        panels: &[Panel],
        sides: &[[usize; 2]],
        counts: impl Fn(usize) -> bool,
        z: Complex64,
    ) -> Place {
        let (point, mut region) = (Point::from(z), 0);
        for &(index, bounds) in &self.bands[self.band(z.im)] {
            if z.re > bounds.most.re || z.im < bounds.least.im || z.im > bounds.most.im {
                continue;
            }
            let (index, panel) = (index as usize, &panels[index as usize]);
            let step = sides[index][0] as isize - sides[index][1] as isize;
            let [a, b] = panel.span.ends.map(|end| end.minus(point));
            let (area, chord) = (a.re * b.im - a.im * b.re, b - a);
            let is_left = area > 0.0;
            if (a.im <= 0.0) != (b.im <= 0.0) && is_left == (a.im <= 0.0) {
                region += if is_left { step } else { -step };
            }
            let width = panel.sag() + 2.0 * self.gap;
            if z.re < bounds.least.re || area * area > width * width * chord.norm_sqr() {
                continue;
            }
            if counts(index)
                && let Some(x) = panel.holds(point, self.gap)
            {
                return Place::Edge(index, x);
            }
            let is_beside = (a * chord.conj()).re < 0.0 && (b * chord.conj()).re > 0.0;
            if is_beside && panel.powers.len() > 2 && (panel.preimage(point).im > 0.0) != is_left {
                region += if is_left { -step } else { step };
            }
        }
        Place::Region(region.max(0) as usize)
    }
}
