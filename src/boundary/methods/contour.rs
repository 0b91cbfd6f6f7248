//! One checked curve: its points, its extent, and its speed |z′| from positions alone.

use crate::Complex64;
use crate::boundary::{BoundaryData, Curve, sample_data};
use crate::common::error::{Result, fail, require};
use crate::common::memory;
use std::f64::consts::{PI, TAU};

/// The sides of the inscribed polygon that measures a curve.
const SURVEY_SIDES: usize = 1024;
/// A prime, so that the marks share no symmetry with a curve.
const SIDES_PER_MARK: usize = 7;
/// The gap, over its size, that a closed curve may have: positions in single precision pass.
const WIDEST_GAP: f64 = 1e-6;
/// Points nearer than this, over the curve's size, are the same point.
const SAME_POINT: f64 = 1e-13;
/// A path longer than this, over the curve's size, has left its start however t is graded.
const SHORTEST_LOOP: f64 = 1e-3;
/// Chebyshev points in the window that gives a derivative: enough for half a wavelength.
const WINDOW_POINTS: usize = 12;
/// The widest window, so that a coarse mesh on a wavy curve still gets true derivatives.
const WIDEST_WINDOW: f64 = 1.0 / 16.0;
/// A speed this far under the mean over its window is zero but for rounding.
const STANDSTILL: f64 = 1e-6;

/// |a − b|, at any scale.
#[inline]
pub(super) fn distance(a: Complex64, b: Complex64) -> f64 {
    let square = (a - b).norm_sqr();
    if square.is_normal() {
        square.sqrt()
    } else {
        (a - b).norm()
    }
}

/// log |a − b|, at any scale.
#[inline]
pub(super) fn log_distance(a: Complex64, b: Complex64) -> f64 {
    let square = (a - b).norm_sqr();
    if square.is_normal() {
        0.5 * square.ln()
    } else {
        (a - b).norm().ln()
    }
}

/// The parameters 2π (k + ξ) / n of a closed curve, for each of n cells k and each offset ξ.
pub(super) fn mesh(n: usize, offsets: &[f64]) -> Vec<f64> {
    let cell = |k: usize| {
        let at = move |offset: &f64| TAU * ((k as f64 + offset) / n as f64).fract();
        offsets.iter().map(at)
    };
    (0..n).flat_map(cell).collect()
}

pub(super) fn path_length(points: &[Complex64]) -> f64 {
    points.windows(2).map(|z| distance(z[0], z[1])).sum()
}

pub(super) struct Contour<'c, 'a> {
    curve: &'c mut Curve<'a>,
    /// The ends of the range of t and the corners between them, increasing.
    pub(super) breaks: Vec<f64>,
    /// The width and height of the bounding box.
    pub(super) extent: Complex64,
    pub(super) length: f64,
    /// Its points at some fixed values of t, by which it can be known again.
    pub(super) marks: Vec<Complex64>,
}

impl<'c, 'a> Contour<'c, 'a> {
    pub(super) fn closed(curve: &'c mut Curve<'a>) -> Result<Self> {
        require!(
            curve.is_closed(),
            "curve is an open arc, but this method is for closed curves"
        );
        Self::survey(curve)
    }

    pub(super) fn open(curve: &'c mut Curve<'a>) -> Result<Self> {
        require!(
            !curve.is_closed(),
            "curve is closed, but this method is for open arcs"
        );
        Self::survey(curve)
    }

    fn survey(curve: &'c mut Curve<'a>) -> Result<Self> {
        let (start, end) = curve.range();
        let mut breaks = vec![start];
        breaks.extend(curve.checked_corners("curve")?);
        breaks.push(end);
        breaks.dedup();

        let step = (end - start) / SURVEY_SIDES as f64;
        let t: Vec<f64> = (0..=SURVEY_SIDES)
            .map(|j| (start + j as f64 * step).min(end.next_down()))
            .collect();
        let z = curve.sample("curve", &t)?;
        let spread = |part: fn(&Complex64) -> f64| {
            z.iter().map(part).fold(f64::MIN, f64::max)
                - z.iter().map(part).fold(f64::MAX, f64::min)
        };
        let extent = Complex64::new(spread(|z| z.re), spread(|z| z.im));
        let (size, length) = (extent.norm(), path_length(&z));
        require!(
            size.is_normal() && length.is_finite(),
            "curve has length {length:?}, which must be positive and finite"
        );
        let gap = (z[SURVEY_SIDES] - z[0]).norm();
        require!(
            !curve.is_closed() || gap <= WIDEST_GAP * size + 8.0 * f64::EPSILON * z[0].norm(),
            "curve is not closed: z(0) and z(2 pi) are {gap:.3e} apart"
        );
        refuse_retracing(&t, &z, size, curve.is_closed())?;
        Ok(Self {
            curve,
            breaks,
            extent,
            length,
            marks: z.into_iter().step_by(SIDES_PER_MARK).collect(),
        })
    }

    /// Whether the curve is closed and has no declared corner.
    pub(super) fn is_periodic(&self) -> Result<bool> {
        Ok(self.curve.is_closed() && self.curve.checked_corners("curve")?.is_empty())
    }

    pub(super) fn points(&mut self, t: &[f64]) -> Result<Vec<Complex64>> {
        self.curve.sample("curve", t)
    }

    /// The points z(t) and the boundary values there.
    pub(super) fn points_and_data(
        &mut self,
        data: &mut dyn BoundaryData,
        t: &[f64],
    ) -> Result<(Vec<Complex64>, Vec<Complex64>)> {
        let z = self.points(t)?;
        let values = sample_data(data, 0, t, &z)?;
        Ok((z, values))
    }

    /// |z′(t)|, by Chebyshev interpolation in a window about each t that passes no corner or end.
    ///
    /// The window is one mesh `step` wide. So it resolves whatever the mesh does, and rounding
    /// costs a matrix's diagonal about what it costs the entries next to it.
    pub(super) fn speeds(&mut self, t: &[f64], step: f64) -> Result<Vec<f64>> {
        let nodes: [f64; WINDOW_POINTS] =
            std::array::from_fn(|j| (PI * (j as f64 + 0.5) / WINDOW_POINTS as f64).cos());
        let window = |&t: &f64| {
            let inner = &self.breaks[1..self.breaks.len() - 1];
            let piece = inner.partition_point(|&corner| corner <= t);
            let (start, end) = (self.breaks[piece], self.breaks[piece + 1]);
            let radius = 0.5 * step.min(WIDEST_WINDOW).min(end - start);
            (t.max(start + radius).min(end - radius), radius)
        };
        let windows: Vec<(f64, f64)> = t.iter().map(window).collect();
        let mut abscissae = memory::reserved("the curve's samples", t.len() * WINDOW_POINTS)?;
        for (centre, radius) in &windows {
            abscissae.extend(nodes.map(|x| centre + radius * x));
        }
        let samples = self.points(&abscissae)?;

        let speed = |((t, (centre, radius)), z): ((&f64, (f64, f64)), &[Complex64])| {
            let slope = interpolant_slope(&nodes, z, (t - centre) / radius).norm();
            require!(
                slope > STANDSTILL * path_length(z),
                "the derivative of curve.position vanishes at t = {t:?}, where this method needs it"
            );
            Ok(slope / radius)
        };
        let samples = samples.chunks(WINDOW_POINTS);
        t.iter().zip(windows).zip(samples).map(speed).collect()
    }
}

/// The derivative at x of the polynomial through `values` at the Chebyshev roots `nodes`.
fn interpolant_slope(nodes: &[f64], values: &[Complex64], x: f64) -> Complex64 {
    let term = |(&node, value): (&f64, &Complex64)| {
        // The sum over k of T_k(node) T_k′(x), with T_k′ = k U_(k−1).
        let (mut first_kind, mut second_kind, mut weight) = ((1.0, node), (0.0, 1.0), 0.0);
        for k in 1..nodes.len() {
            weight += k as f64 * first_kind.1 * second_kind.1;
            first_kind = (first_kind.1, 2.0 * node * first_kind.1 - first_kind.0);
            second_kind = (second_kind.1, 2.0 * x * second_kind.1 - second_kind.0);
        }
        (value - values[0]) * (2.0 * weight / nodes.len() as f64)
    };
    nodes.iter().zip(values).map(term).sum()
}

/// Refuses a curve that comes back to one of its samples, as one traced twice does.
fn refuse_retracing(t: &[f64], z: &[Complex64], size: f64, closed: bool) -> Result<()> {
    // In a direction that no symmetry is likely to share, equal points sort next to each other.
    let direction = Complex64::cis(1.0);
    let mut order: Vec<(f64, usize)> = z.iter().map(|z| (z * direction).re).zip(0..).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    for pair in order.windows(2) {
        let (i, j) = (pair[0].1.min(pair[1].1), pair[0].1.max(pair[1].1));
        if (z[i] - z[j]).l1_norm() > SAME_POINT * size {
            continue;
        }
        let around = || path_length(&z[..=i]) + path_length(&z[j..]);
        let loops = |length: f64| length > SHORTEST_LOOP * size;
        if loops(path_length(&z[i..=j])) && (!closed || loops(around())) {
            fail!(
                InvalidArgument,
                "curve passes twice through one point, at t = {:.6} and t = {:.6}",
                t[i],
                t[j]
            );
        }
    }
    Ok(())
}
