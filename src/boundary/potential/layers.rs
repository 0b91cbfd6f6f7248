//! A single and a double layer on a mesh, and the field of one of its panels.
//!
//! The double layer of μ is the derivative of the single layer along the left normal N of each
//! source, so it jumps by μ from right to left. Its gradient comes from Maue's identity: with J a
//! quarter turn, it is J ∇S[μ'] + k² S[μ N], less J ∇G times μ between the panel's ends.

use super::influence::{BATCH, Influence, Row};
use super::mesh::{Mesh, of_panel};
use super::tape::Tape;
use crate::Complex64;
use crate::boundary::geometry::point::Point;
use crate::boundary::geometry::rule::{ORDER, combine};
use std::array::from_fn;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Stands for no panel.
pub(crate) const OFF: u32 = u32::MAX;

/// Points as their leading parts, and their trailing parts or an empty slice.
#[derive(Clone, Copy)]
pub(crate) struct Targets<'a> {
    pub(crate) high: &'a [Complex64],
    pub(crate) low: &'a [Complex64],
    /// The panel that each is on, where it takes the mean of the two sides; or an empty slice.
    pub(crate) on: &'a [u32],
    /// If other sums will be taken at the same targets.
    pub(crate) tape: Option<&'a Tape>,
}

impl<'a> Targets<'a> {
    /// Points that are doubles, and on no panel in particular.
    pub(crate) fn anywhere(high: &'a [Complex64]) -> Self {
        Self {
            high,
            low: &[],
            on: &[],
            tape: None,
        }
    }

    pub(crate) fn get(&self, index: usize) -> Point {
        Point {
            high: self.high[index],
            low: self.low.get(index).copied().unwrap_or_default(),
        }
    }

    pub(crate) fn part(&self, range: Range<usize>) -> Self {
        Self {
            high: &self.high[range.clone()],
            low: self.low.get(range.clone()).unwrap_or_default(),
            on: self.on.get(range).unwrap_or_default(),
            tape: None,
        }
    }

    /// Those with these indices, of which there are at most [`BATCH`].
    pub(crate) fn gather(&self, indices: &[u32]) -> [Point; BATCH] {
        let mut points = [Point::default(); BATCH];
        for (point, &index) in points.iter_mut().zip(indices) {
            *point = self.get(index as usize);
        }
        points
    }
}

/// Targets on panels.
#[derive(Debug, Default)]
pub(crate) struct OnPanels {
    high: Vec<Complex64>,
    low: Vec<Complex64>,
    on: Vec<u32>,
}

impl OnPanels {
    pub(crate) fn extend(&mut self, panel: usize, points: &[Point]) -> crate::Result<()> {
        use crate::common::memory::extend_room;
        extend_room("the targets", &mut self.high, points.len())?;
        extend_room("the targets", &mut self.low, points.len())?;
        extend_room("the targets", &mut self.on, points.len())?;
        self.high.extend(points.iter().map(|point| point.high));
        self.low.extend(points.iter().map(|point| point.low));
        self.on.extend(points.iter().map(|_| panel as u32));
        Ok(())
    }

    pub(crate) fn targets(&self) -> Targets<'_> {
        Targets {
            high: &self.high,
            low: &self.low,
            on: &self.on,
            tape: None,
        }
    }
}

/// The value at each target, then the x and y derivatives or two empty slices.
pub(crate) type Outputs<'a> = [&'a mut [Complex64]; 3];

#[derive(Debug)]
pub(crate) struct Layers {
    pub(crate) mesh: Arc<Mesh>,
    /// The charge at each node.
    pub(crate) charges: Vec<Complex64>,
    /// μ at each node, or nothing where it is 0 throughout.
    pub(crate) dipoles: Vec<Complex64>,
    hush: OnceLock<Vec<[f64; 2]>>,
}

/// A panel's double layer, as charges that act through the parts of an [`Influence`].
pub(crate) struct DoubleLayer {
    /// Less the x and y parts of μ N ds.
    moments: [[Complex64; ORDER]; 2],
    /// For gradients: k² μ N ds, then μ' ds and its negative, and μ at the two ends.
    for_gradient: Option<([[Complex64; ORDER]; 4], [Complex64; 2])>,
}

impl Layers {
    pub(crate) fn new(
        mesh: Arc<Mesh>,
        charges: Vec<Complex64>,
        mut dipoles: Vec<Complex64>,
    ) -> Self {
        if dipoles.iter().all(|&mu| mu == Complex64::ZERO) {
            dipoles = Vec::new();
        }
        Self {
            mesh,
            charges,
            dipoles,
            hush: OnceLock::new(),
        }
    }

    pub(crate) fn is_real(&self) -> bool {
        self.mesh.green.is_laplace()
            && self
                .charges
                .iter()
                .chain(&self.dipoles)
                .all(|value| value.im == 0.0)
    }

    pub(crate) fn is_zero_on(&self, panel: usize) -> bool {
        let dipoles = self.dipoles.iter().skip(panel * ORDER).take(ORDER);
        of_panel(&self.charges, panel)
            .iter()
            .chain(dipoles)
            .all(|&value| value == Complex64::ZERO)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.dipoles.is_empty() && self.charges.iter().all(|&q| q == Complex64::ZERO)
    }

    /// The double layer of a panel, if it has one.
    pub(crate) fn double_layer(&self, index: usize, gradient: bool) -> Option<DoubleLayer> {
        let (panel, mu) = (
            &self.mesh.panels[index],
            self.dipoles.get(index * ORDER..(index + 1) * ORDER)?,
        );
        if mu.iter().all(|&mu| mu == Complex64::ZERO) {
            return None;
        }
        let moments = [
            from_fn(|j| mu[j] * panel.steps[j].im),
            from_fn(|j| mu[j] * -panel.steps[j].re),
        ];
        let for_gradient = gradient.then(|| {
            let (rule, square) = (panel.rule(), -self.mesh.green.wavenumber().powi(2));
            let slopes: [_; ORDER] = from_fn(|i| combine(&rule.slopes[i], mu) * rule.widths[i]);
            let [across, up] = moments.map(|moment| moment.map(|term| term * square));
            let ends = rule.to_ends.each_ref().map(|weights| combine(weights, mu));
            ([across, up, slopes, slopes.map(|slope| -slope)], ends)
        });
        Some(DoubleLayer {
            moments,
            for_gradient,
        })
    }

    /// Adds the field of a panel, whose `influence` on the targets has been computed.
    ///
    /// With `smooth`, gradients ignore the small jumps of μ from one panel to the next.
    pub(crate) fn add_panel(
        &self,
        (index, double): (usize, Option<&DoubleLayer>),
        (influence, targets): (&Influence<'_>, &[Point]),
        (gradient, smooth): (bool, bool),
        sums: &mut [Row; 3],
    ) {
        let charges = of_panel(&self.charges, index);
        let terms = [0, 1, 2].map(|part| (part, charges, part));
        influence.combine(&terms[..if gradient { 3 } else { 1 }], sums);
        let Some(DoubleLayer {
            moments,
            for_gradient,
        }) = double
        else {
            return;
        };
        influence.combine(&[(1, &moments[0], 0), (2, &moments[1], 0)], sums);
        let Some(([across, up, slopes, negated], ends)) = for_gradient else {
            return;
        };
        let terms: [(usize, &[Complex64], usize); 4] =
            [(2, negated, 1), (1, slopes, 2), (0, across, 1), (0, up, 2)];
        influence.combine(
            &terms[..if self.mesh.green.is_laplace() { 2 } else { 4 }],
            sums,
        );
        for (end, strength) in [ends[0], -ends[1]].into_iter().enumerate() {
            let hush = if smooth { self.hush()[index][end] } else { 0.0 };
            let [x, y] = influence.slopes(self.mesh.panels[index].span.ends[end], hush, targets);
            for lane in 0..targets.len() {
                for (part, term) in [(1, -y.at(lane) * strength), (2, x.at(lane) * strength)] {
                    sums[part].re[lane] += term.re;
                    sums[part].im[lane] += term.im;
                }
            }
        }
    }

    /// The radius round each end of each panel within which the ends that meet there are taken to
    /// cancel. A mismatch d would otherwise spoil the gradient at a distance r by d / r.
    fn hush(&self) -> &[[f64; 2]] {
        // Of the shortest half-length there: every panel that meets is then summed directly.
        const FRACTION: f64 = 0.25;
        // A larger mismatch, relative to μ, is a true jump of the data.
        const JUMP: f64 = 1e-4;
        self.hush.get_or_init(|| {
            let mut joints = HashMap::new();
            for (panel, mu) in self.mesh.panels.iter().zip(self.dipoles.chunks(ORDER)) {
                for (end, sign) in [1.0, -1.0].into_iter().enumerate() {
                    let key = panel.span.ends[end].bits();
                    let (shortest, mismatch) = joints
                        .entry(key)
                        .or_insert((f64::INFINITY, Complex64::ZERO));
                    *shortest = panel.half_length().min(*shortest);
                    *mismatch += combine(&panel.rule().to_ends[end], mu) * sign;
                }
            }
            let size = self
                .dipoles
                .iter()
                .fold(0.0, |size, mu| mu.l1_norm().max(size));
            let radius = |end: Point| match joints[&end.bits()] {
                (shortest, mismatch) if mismatch.l1_norm() < JUMP * size => FRACTION * shortest,
                _ => 0.0,
            };
            self.mesh
                .panels
                .iter()
                .map(|panel| panel.span.ends.map(radius))
                .collect()
        })
    }
}
