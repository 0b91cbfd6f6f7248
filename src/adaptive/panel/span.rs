//! A stretch of the range, its edges, and where its nodes lie.

use crate::adaptive::integrand::{Channel, Integrand, Point};
use crate::numerics::polynomials::legendre::{NODES, Row, TABLES};
use crate::numerics::simd::{Lanes, dispatch};
use crate::{Complex64, Result};
use pulp::{Simd, WithSimd};

/// In units of the spacing of doubles: a narrower panel has too few distinct abscissae.
const NARROWEST: f64 = 4096.0;
/// Distances stay between this and its reciprocal, clear of underflow and overflow.
pub(crate) const SMALLEST: f64 = 1e-290;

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

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) x: f64,
    /// The sample at the edge, or just inside an anchor.
    pub(crate) point: Point,
    /// An end of the range, a break, or a jump or singularity that was found: never sampled itself.
    pub(crate) is_anchor: bool,
    /// The function that loses its digits to cancellation toward this anchor, if one does.
    pub(crate) noisy: Option<Channel>,
}

impl Edge {
    pub(crate) fn inner(point: Point) -> Self {
        Self {
            x: point.x,
            point,
            is_anchor: false,
            noisy: None,
        }
    }

    /// The anchor at `x` of a stretch of the signed length `extent`.
    pub(crate) fn anchor(integrand: &mut Integrand, x: f64, extent: f64) -> Result<Self> {
        // A layer thinner than this share of the stretch goes unseen.
        const DEPTH: f64 = 1.0 / (1_u64 << 60) as f64;
        // A limit such as 1e30 may stand for infinity, with the amplitude on the scale of 1.
        let depth = (extent.abs() * DEPTH).min(1e-12);
        let inside = if extent > 0.0 {
            (x + depth).max(x.next_up())
        } else {
            (x - depth).min(x.next_down())
        };
        let point = if (inside - x).abs() < extent.abs() {
            integrand.point(inside)?
        } else {
            Point::UNKNOWN
        };
        Ok(Self {
            x,
            point,
            is_anchor: true,
            noisy: None,
        })
    }

    /// The sample that a fit is checked against, or NaN if there is none to trust.
    pub(crate) fn sample(&self, channel: Channel) -> Complex64 {
        if self.noisy == Some(channel) {
            f64::NAN.into()
        } else {
            self.point.value(channel)
        }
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
    /// The mean magnitudes of the amplitude and of the phase on the largest panel that held this one.
    /// A function that is small here through cancellation still has the rounding of those.
    pub(crate) magnitudes: [f64; 2],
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
            magnitudes: [0.0; 2],
            gradings: 0,
            is_remote: false,
        }
    }

    /// A part of this span.
    pub(crate) fn part(&self, a: Edge, b: Edge) -> Self {
        Self {
            parent_roughness: self.parent_roughness,
            magnitudes: self.magnitudes,
            is_remote: self.is_remote,
            ..Self::between(a, b)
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

    #[inline]
    pub(crate) fn place_nodes(&self, x: &mut Row) {
        let (centre, half_width) = (self.centre(), self.half_width());
        x.iter_mut()
            .zip(&TABLES.nodes)
            .for_each(|(x, node)| *x = centre + half_width * node);
        let (first, last) = (self.edges[0].x.next_up(), self.edges[1].x.next_down());
        if x[0] < first || x[NODES - 1] > last {
            x.iter_mut().for_each(|x| *x = x.max(first).min(last));
        }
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
