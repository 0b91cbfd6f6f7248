//! A polynomial on a stretch of x ≥ 0, and the same polynomial on a part of it.

use crate::numerics::polynomials::filon::Placement;
use crate::numerics::polynomials::legendre::{NODES, Parts, Row, TABLES, magnitude};
use crate::numerics::polynomials::projection::evaluate;
use std::array::from_fn;
use twofloat::TwoFloat;

/// The ends are held exactly: beside a singular point they may differ by less than an ulp.
#[derive(Clone, Copy)]
pub(crate) struct Ends(pub(crate) TwoFloat, pub(crate) TwoFloat);

impl Ends {
    pub(crate) fn new(low: f64, high: f64) -> Self {
        Self(low.into(), high.into())
    }

    pub(crate) fn of(placement: Placement) -> Self {
        let (centre, half_width) = (placement.centre, placement.half_width);
        let low = centre - half_width;
        // A stretch from 0 must not miss it by a rounding of its own width.
        let is_at_zero = low.hi() < half_width.hi() * f64::EPSILON * f64::EPSILON;
        Self(
            if is_at_zero { 0.0.into() } else { low },
            centre + half_width,
        )
    }

    pub(crate) fn low(self) -> f64 {
        self.0.hi()
    }

    pub(crate) fn high(self) -> f64 {
        self.1.hi()
    }

    pub(crate) fn width(self) -> f64 {
        distance(self.0, self.1)
    }

    pub(crate) fn placement(self) -> Placement {
        let (low, high) = (self.0 * 0.5, self.1 * 0.5);
        Placement {
            centre: high + low,
            half_width: high - low,
        }
    }

    /// The centre and the half-width of `part`, where these ends are -1 and 1.
    pub(crate) fn locate(self, part: Self) -> [f64; 2] {
        let width = self.width();
        let centre = (distance(self.0, part.0) - distance(part.1, self.1)) / width;
        [centre, part.width() / width]
    }

    /// The Gauss nodes.
    #[inline(always)]
    pub(crate) fn nodes(self) -> Row {
        let (low, half_width, nodes) = (self.low(), 0.5 * self.width(), &TABLES.nodes);
        from_fn(|j| low + half_width * (1.0 + nodes[j]))
    }
}

fn distance(from: TwoFloat, to: TwoFloat) -> f64 {
    (to.hi() - from.hi()) + (to.lo() - from.lo())
}

/// A polynomial, by its values at the Gauss nodes.
#[derive(Clone)]
pub(crate) struct Stretch {
    pub(crate) ends: Ends,
    pub(crate) values: Parts,
}

impl Stretch {
    /// The Legendre series of `whole`, on `part`.
    pub(crate) fn of(series: &Parts, whole: Ends, part: Ends) -> Self {
        let [centre, half_width] = whole.locate(part);
        let values = match half_width == 1.0 {
            true => series.map(|series| TABLES.synthesis.times(series)),
            false => {
                let points = TABLES.nodes.map(|node| centre + half_width * node);
                series.map(|series| {
                    let mut values = [0.0; NODES];
                    evaluate(series, &points, &mut values);
                    values
                })
            }
        };
        Self { ends: part, values }
    }

    /// The mean of the magnitude.
    pub(crate) fn mean(&self) -> f64 {
        let weights = &TABLES.weights;
        let term = |j: usize| 0.5 * weights[j] * magnitude(self.values.at(j));
        (0..NODES).map(term).sum()
    }
}
