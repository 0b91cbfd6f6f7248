//! A stretch of the range, its edges, and where its nodes lie.

use crate::Complex64;
use crate::adaptive::sampling::{Channel, Point};
use crate::numerics::polynomials::legendre::{NODES, Row, TABLES};
use crate::numerics::simd::{Lanes, dispatch};
use pulp::{Simd, WithSimd};

/// In units of the spacing of doubles: a narrower panel has too few distinct abscissae.
const NARROWEST: f64 = 4096.0;
/// Distances stay between this and its reciprocal, clear of underflow and overflow.
pub(crate) const SMALLEST: f64 = 1e-290;

/// Graded panels shrink by this factor, the most that leaves a power law resolved to rounding.
pub(crate) const GRADING: f64 = 4.0;

/// The shortest distance from `x` that a panel can resolve.
pub(crate) fn resolution(x: f64) -> f64 {
    (NARROWEST * f64::EPSILON * x.abs()).max(SMALLEST)
}

/// The largest power of two not above a positive normal `x`. Adding one to an end is exact.
pub(crate) fn power_of_two_below(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & f64::INFINITY.to_bits())
}

/// 2^k, for k from -1022 to 1023.
pub(crate) fn power_of_two(k: i32) -> f64 {
    f64::from_bits(((1023 + k) as u64) << 52)
}

/// A half-line, with distances t measured from its start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub(crate) origin: f64,
    pub(crate) direction: f64,
}

impl Ray {
    pub(crate) fn at(&self, t: f64) -> f64 {
        self.origin + self.direction * t
    }

    pub(crate) fn distance(&self, x: f64) -> f64 {
        (x - self.origin).abs()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) x: f64,
    /// The sample at the edge, or the deepest one inside an anchor.
    pub(crate) point: Point,
    /// Which of the mesh's anchors it is, if it is one.
    pub(crate) anchor: Option<u32>,
}

impl Edge {
    pub(crate) fn inner(point: Point) -> Self {
        Self {
            x: point.x,
            point,
            anchor: None,
        }
    }

    /// An inner edge that will be sampled together with its panel.
    pub(crate) fn unsampled(x: f64) -> Self {
        Self {
            x,
            ..Self::inner(Point::UNKNOWN)
        }
    }

    pub(crate) fn needs_sample(&self) -> bool {
        self.anchor.is_none() && self.point.x.is_nan()
    }

    pub(crate) fn is_anchor(&self) -> bool {
        self.anchor.is_some()
    }

    /// The sample that a fit is checked against, or NaN if there is none to trust.
    pub(crate) fn sample(&self, channel: Channel) -> Complex64 {
        self.point.value(channel)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    /// The lower edge and the upper one.
    pub(crate) edges: [Edge; 2],
    /// If set, the nodes are spread over the logarithm of the distance from this point.
    pub(crate) log_origin: Option<f64>,
    /// How rough the panel was from which this one was cut, or 0.
    pub(crate) parent_roughness: f64,
    /// The half-width of the largest panel that held this one.
    pub(crate) root_half_width: f64,
    /// The phase's mean magnitude there. A phase that is small here through cancellation still has
    /// the rounding of that.
    pub(crate) root_phase: f64,
    /// How many rough panels in a row were cut to make this one.
    pub(crate) depth: u8,
    /// How many times panels have been graded toward one of the edges.
    pub(crate) gradings: u8,
    /// Far out in a tail whose magnitude has no finite integral.
    pub(crate) is_remote: bool,
}

impl Span {
    /// The edges may come in either order.
    pub(crate) fn between(a: Edge, b: Edge) -> Self {
        let edges = if a.x <= b.x { [a, b] } else { [b, a] };
        Self {
            edges,
            log_origin: None,
            parent_roughness: 0.0,
            root_half_width: (0.5 * b.x - 0.5 * a.x).abs(),
            root_phase: 0.0,
            depth: 0,
            gradings: 0,
            is_remote: false,
        }
    }

    /// A linear part of this span.
    pub(crate) fn part(&self, a: Edge, b: Edge) -> Self {
        Self {
            edges: if a.x <= b.x { [a, b] } else { [b, a] },
            log_origin: None,
            gradings: 0,
            ..*self
        }
    }

    pub(crate) fn half_width(&self) -> f64 {
        0.5 * self.edges[1].x - 0.5 * self.edges[0].x
    }

    pub(crate) fn centre(&self) -> f64 {
        0.5 * self.edges[0].x + 0.5 * self.edges[1].x
    }

    /// The largest |x|.
    pub(crate) fn reach(&self) -> f64 {
        self.edges[0].x.abs().max(self.edges[1].x.abs())
    }

    pub(crate) fn can_split(&self) -> bool {
        self.half_width() > resolution(self.reach())
    }

    pub(crate) fn samples(&self, channel: Channel) -> [Complex64; 2] {
        [self.edges[0].sample(channel), self.edges[1].sample(channel)]
    }

    /// The scale of a logarithmic span.
    pub(crate) fn log_scale(&self) -> Option<LogScale> {
        let origin = self.log_origin?;
        let [low, high] = self.edges.map(|edge| edge.x - origin);
        let direction = low.signum();
        Some(LogScale {
            ray: Ray { origin, direction },
            first: low.abs(),
            rate: 0.5 * (high / low).ln(),
        })
    }

    #[inline]
    pub(crate) fn nodes(&self) -> Row {
        if let Some(scale) = self.log_scale() {
            return scale.distances().map(|t| scale.ray.at(t));
        }
        let (centre, half_width) = (self.centre(), self.half_width());
        let mut x = TABLES.nodes;
        x.iter_mut().for_each(|x| *x = centre + half_width * *x);
        let (first, last) = (self.edges[0].x.next_up(), self.edges[1].x.next_down());
        if x[0] < first || x[NODES - 1] > last {
            x.iter_mut().for_each(|x| *x = x.max(first).min(last));
        }
        x
    }
}

/// The map from s in [-1, 1] to the distance `first` exp(`rate` (1 + s)) along a ray.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LogScale {
    pub(crate) ray: Ray,
    pub(crate) first: f64,
    pub(crate) rate: f64,
}

impl LogScale {
    pub(crate) fn distances(&self) -> Row {
        exponential_row(self.first, self.rate)
    }

    pub(crate) fn x(&self, s: f64) -> f64 {
        self.ray.at(self.first * (self.rate * (1.0 + s)).exp())
    }

    pub(crate) fn s(&self, x: f64) -> f64 {
        (self.ray.distance(x) / self.first).ln() / self.rate - 1.0
    }

    /// How far s is moved by the rounding of x.
    pub(crate) fn blur(&self, nearest: f64) -> f64 {
        f64::EPSILON * (1.0 + self.ray.origin.abs() / nearest) / self.rate.abs()
    }
}

/// `scale` exp(`rate` (1 + s)) at every node s.
pub(crate) fn exponential_row(scale: f64, rate: f64) -> Row {
    struct Exponential(f64, f64);
    impl WithSimd for Exponential {
        type Output = Row;
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> Row {
            let mut row = TABLES.nodes;
            for lanes in row.chunks_exact_mut(Lanes::<S>::COUNT) {
                (Lanes::load(simd, lanes).mul_add(self.1, self.1).exp() * self.0).store(lanes);
            }
            row
        }
    }
    dispatch(Exponential(scale, rate))
}
