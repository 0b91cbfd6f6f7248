//! A panel: a stretch of a curve, as a polynomial in its own parameter x, from -1 to 1.

use super::point::Point;
use super::rule::{NEAR_ELLIPSE, ORDER, Rule, Shape};
use crate::Complex64;
use std::f64::consts::TAU;
use std::ops::Mul;
use std::sync::LazyLock;

/// The most by which z'(x) / z'(0) may differ from 1 in the near ellipse. Under 1, z is one-to-one
/// there, so that a target has a single preimage. The margin is for Newton's method.
const MOST_BEND: f64 = 0.8;

/// Points round the near ellipse.
static ELLIPSE: LazyLock<[Complex64; 16]> = LazyLock::new(|| {
    std::array::from_fn(|j| {
        let (sin, cos) = (TAU * j as f64 / 16.0).sin_cos();
        Complex64::new(NEAR_ELLIPSE.0 * cos, NEAR_ELLIPSE.1 * sin)
    })
});

/// What lies at an end of a panel.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Joint {
    Smooth,
    /// A vertex, at a distance r from which the field has a term in r to this power. The power is
    /// 1 until the conditions round the vertex are known.
    Corner(f64),
    /// The free end of a conductor.
    Tip,
}

/// Where a panel lies on its curve.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Span {
    pub(crate) curve: usize,
    /// The panel of the drawing that this one is part of.
    pub(crate) base: usize,
    /// The caller's parameter at the two ends. Deep in a corner they may be equal.
    pub(crate) t: [f64; 2],
    /// Neighbours share these bit for bit: a gap g would spoil the gradient at distance d by g / d.
    pub(crate) ends: [Point; 2],
    pub(crate) joints: [Joint; 2],
}

#[derive(Debug, Clone)]
pub(crate) struct Panel {
    pub(crate) span: Span,
    /// z(0).
    pub(crate) centre: Point,
    /// z(x) - z(0) in powers of x, from a constant term of zero. The powers are well conditioned,
    /// since the panel is nearly straight.
    pub(crate) powers: Vec<Complex64>,
    /// The nodes, from the centre.
    pub(crate) offsets: [Complex64; ORDER],
    /// The stretch of curve that each node stands for, as a vector along it.
    pub(crate) steps: [Complex64; ORDER],
    /// The radius of a disc about the centre that holds the image of the near ellipse.
    pub(crate) reach: f64,
}

impl Panel {
    /// The constant and linear terms of `powers` are replaced by those that meet the span's ends.
    pub(crate) fn new(span: Span, mut powers: Vec<Complex64>) -> Self {
        // Covers the bulge of the ellipse's image between the points tried.
        const MARGIN: f64 = 1.03;
        powers.resize(powers.len().max(2), Complex64::ZERO);
        let half_chord = span.ends[1].minus(span.ends[0]) * 0.5;
        let alternate = |first: usize| powers.iter().skip(first).step_by(2).sum::<Complex64>();
        let (even, odd) = (alternate(2), alternate(3));
        (powers[0], powers[1]) = (Complex64::ZERO, half_chord - odd);
        let mut panel = Self {
            span,
            centre: span.ends[0].plus(half_chord - even),
            powers,
            offsets: [Complex64::ZERO; ORDER],
            steps: [Complex64::ZERO; ORDER],
            reach: 0.0,
        };
        panel.offsets = panel.offsets_at(&panel.rule().nodes.x);
        let slopes = panel.slopes_at(&panel.rule().nodes.x);
        panel.steps = std::array::from_fn(|j| slopes[j] * panel.rule().widths[j]);
        let rim = panel.offsets_at(&ELLIPSE).map(|z| z.norm_sqr());
        panel.reach = MARGIN * rim.into_iter().fold(0.0, f64::max).sqrt();
        panel
    }

    pub(crate) fn rule(&self) -> &'static Rule {
        Rule::of(match self.span.joints {
            [Joint::Tip, _] => Shape::TipAtStart,
            [_, Joint::Tip] => Shape::TipAtEnd,
            _ => Shape::Plain,
        })
    }

    /// z(x) - z(0), at several x.
    pub(crate) fn offsets_at<X: Copy, const N: usize>(&self, x: &[X; N]) -> [Complex64; N]
    where
        Complex64: Mul<X, Output = Complex64>,
    {
        horner(self.powers.iter().copied(), x)
    }

    /// z'(x), at several x.
    pub(crate) fn slopes_at<X: Copy, const N: usize>(&self, x: &[X; N]) -> [Complex64; N]
    where
        Complex64: Mul<X, Output = Complex64>,
    {
        let terms = self.powers.iter().enumerate().skip(1);
        horner(terms.map(|(k, power)| power.scale(k as f64)), x)
    }

    /// The points at several x. The ends are exact.
    pub(crate) fn points_at<const N: usize>(&self, x: &[f64; N]) -> [Point; N] {
        let offsets = self.offsets_at(x);
        std::array::from_fn(|j| match x[j] {
            -1.0 => self.span.ends[0],
            1.0 => self.span.ends[1],
            _ => self.centre.plus(offsets[j]),
        })
    }

    pub(crate) fn nodes(&self) -> [Point; ORDER] {
        self.offsets.map(|offset| self.centre.plus(offset))
    }

    /// The caller's parameter at x.
    pub(crate) fn parameter(&self, x: f64) -> f64 {
        between(self.span.t, x)
    }

    /// About half the length.
    pub(crate) fn half_length(&self) -> f64 {
        self.powers[1].norm_sqr().sqrt()
    }

    /// The length that each node stands for.
    pub(crate) fn lengths(&self) -> [f64; ORDER] {
        self.steps.map(|step| step.norm_sqr().sqrt())
    }

    /// The unit normals to the left, at several x.
    pub(crate) fn normals_at<const N: usize>(&self, x: &[f64; N]) -> [Complex64; N] {
        let slopes = self.slopes_at(x);
        slopes.map(|slope| Complex64::I * slope / slope.norm_sqr().sqrt())
    }

    /// A bound on the distance from the chord.
    pub(crate) fn sag(&self) -> f64 {
        self.powers[2..].iter().map(|power| power.l1_norm()).sum()
    }

    /// A bound on the distance from the centre.
    pub(crate) fn radius(&self) -> f64 {
        self.half_length() + self.sag()
    }

    /// The complex x at which z(x) is the point, if that lies in the near ellipse, and otherwise
    /// one on the rim. Its imaginary part is positive to the left of the panel.
    pub(crate) fn preimage(&self, point: Point) -> Complex64 {
        const MOST_STEPS: usize = 20;
        let confined = |x: Complex64| {
            x / Complex64::new(x.re / NEAR_ELLIPSE.0, x.im / NEAR_ELLIPSE.1)
                .norm_sqr()
                .max(1.0)
                .sqrt()
        };
        let offset = point.minus(self.centre);
        let mut x = confined(offset / self.powers[1]);
        for _ in 0..MOST_STEPS {
            let before = x;
            x = confined(x - (self.offsets_at(&[x])[0] - offset) / self.slopes_at(&[x])[0]);
            if (x - before).norm_sqr() < f64::EPSILON * 1e-2 {
                break;
            }
        }
        x
    }

    /// The x at which the panel passes within `gap` of the point, if it does.
    pub(crate) fn holds(&self, point: Point, gap: f64) -> Option<f64> {
        let is_within = |other: Point| other.minus(point).norm_sqr() <= gap * gap;
        if let Some(end) = self.span.ends.iter().position(|&end| end == point) {
            return Some([-1.0, 1.0][end]);
        }
        let x = self.preimage(point).re.clamp(-1.0, 1.0);
        is_within(self.points_at(&[x])[0]).then_some(x)
    }

    /// Whether rounding could put a point, known to be very near, on either side.
    pub(crate) fn has_no_side_for(&self, z: Complex64) -> bool {
        const ROUNDING: f64 = 8.0 * f64::EPSILON;
        // Further than this many half-lengths from a vertex, the noise of a curve counts too.
        const BESIDE_A_VERTEX: f64 = 0.05;
        let offsets = self.span.ends.map(|end| Point::from(z).minus(end));
        let end = usize::from(offsets[1].norm_sqr() < offsets[0].norm_sqr());
        let (distance, h) = (offsets[end].norm(), self.half_length());
        if self.powers.len() > 2 {
            return self.span.joints[end] == Joint::Smooth
                || distance > BESIDE_A_VERTEX * h
                || self.holds(z.into(), ROUNDING * (z.l1_norm() + h)).is_some();
        }
        let (seen, gap) = (
            offsets[end] * self.powers[1].conj() / h,
            ROUNDING * (z.l1_norm() + distance),
        );
        seen.im.abs() <= gap && seen.re * [1.0, -1.0][end] >= -gap
    }

    /// Appends the panel, halved until each part is nearly straight or as small as `noise`.
    pub(crate) fn straighten(self, noise: f64, parts: &mut Vec<Self>) {
        let mut pending = vec![self];
        while let Some(panel) = pending.pop() {
            if panel.is_nearly_straight() {
                parts.push(panel);
            } else if panel.reach > noise {
                pending.extend(panel.split(0.0).into_iter().rev());
            } else if panel.span.ends[0] != panel.span.ends[1] {
                // z' vanishes here, and what is left of the bend is lost in the noise.
                parts.push(Self::new(panel.span, Vec::new()));
            }
        }
    }

    fn is_nearly_straight(&self) -> bool {
        let (slope, most) = (self.powers[1], MOST_BEND * self.half_length());
        let slopes = self.slopes_at(&ELLIPSE);
        slopes.iter().all(|s| (s - slope).norm_sqr() < most * most)
    }

    /// The parts before and after x.
    pub(crate) fn split(&self, x: f64) -> [Self; 2] {
        let (t, [point]) = (self.parameter(x), self.points_at(&[x]));
        let part = |side: usize, centre: f64, half: f64| {
            let mut span = self.span;
            (span.t[side], span.ends[side], span.joints[side]) = (t, point, Joint::Smooth);
            Self::new(span, rescaled(&self.powers, centre, half))
        };
        [
            part(1, 0.5 * (x - 1.0), 0.5 * (x + 1.0)),
            part(0, 0.5 * (x + 1.0), 0.5 * (1.0 - x)),
        ]
    }

    /// Appends `count` equal parts.
    pub(crate) fn divide(mut self, count: usize, parts: &mut Vec<Self>) {
        for left in (2..=count).rev() {
            let [first, rest] = self.split(2.0 / left as f64 - 1.0);
            parts.push(first);
            self = rest;
        }
        parts.push(self);
    }

    /// The charge per unit length, where these fractions of the panel lie before and after.
    pub(crate) fn density(&self, charges: &[Complex64], before: f64, after: f64) -> Complex64 {
        let rule = self.rule();
        let (s, measure) = rule.shape.argument(before, after);
        let [slope] = self.slopes_at(&[before - after]);
        rule.density(charges, s) * (measure / slope.norm())
    }

    /// The fractions of the panel before and after the caller's parameter t.
    pub(crate) fn fractions(&self, t: f64) -> (f64, f64) {
        let [start, end] = self.span.t;
        if start == end {
            return (0.5, 0.5);
        }
        ((t - start) / (end - start), (end - t) / (end - start))
    }
}

/// The point of `range` that x in [-1, 1] stands for, exact at both ends.
pub(crate) fn between(range: [f64; 2], x: f64) -> f64 {
    let half = 0.5 * (range[1] - range[0]);
    if x < 0.0 {
        range[0] + half * (1.0 + x)
    } else {
        range[1] - half * (1.0 - x)
    }
}

fn horner<X: Copy, const N: usize>(
    powers: impl DoubleEndedIterator<Item = Complex64>,
    x: &[X; N],
) -> [Complex64; N]
where
    Complex64: Mul<X, Output = Complex64>,
{
    let mut sums = [Complex64::ZERO; N];
    for power in powers.rev() {
        for j in 0..N {
            sums[j] = sums[j] * x[j] + power;
        }
    }
    sums
}

/// The powers of p(centre + half x), without those too small to matter.
fn rescaled(powers: &[Complex64], centre: f64, half: f64) -> Vec<Complex64> {
    const NEGLIGIBLE: f64 = f64::EPSILON / 8.0;
    let mut powers = powers.to_vec();
    let mut factor = 1.0;
    for k in 0..powers.len() {
        for j in (k + 1..powers.len()).rev() {
            let carried = powers[j] * centre;
            powers[j - 1] += carried;
        }
        powers[k] *= factor;
        factor *= half;
    }
    let least = NEGLIGIBLE * powers[1].l1_norm();
    while powers.len() > 2 && powers[powers.len() - 1].l1_norm() <= least {
        powers.pop();
    }
    powers
}

/// For each panel of `refined`, the index of the panel of `coarse` that it is part of.
pub(crate) fn parents<'a>(
    coarse: &'a [Panel],
    refined: &'a [Panel],
) -> impl ExactSizeIterator<Item = usize> + 'a {
    let mut next = 0;
    refined.iter().map(move |panel| {
        let parent = next;
        next += usize::from(panel.span.ends[1] == coarse[parent].span.ends[1]);
        parent
    })
}
