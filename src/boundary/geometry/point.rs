//! Coordinates: the solver's frame, and points held to twice the working precision.

use crate::Complex64;

/// A point as an unevaluated sum. Panels graded into a corner are far shorter than the spacing
/// of doubles there, and keep their shape only because differences of points stay accurate.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Point {
    pub(crate) high: Complex64,
    pub(crate) low: Complex64,
}

impl From<Complex64> for Point {
    fn from(high: Complex64) -> Self {
        let low = Complex64::ZERO;
        Self { high, low }
    }
}

impl Point {
    pub(crate) fn plus(self, step: Complex64) -> Self {
        let first = Self::exact_sum(self.high, step);
        Self::exact_sum(first.high, first.low + self.low)
    }

    #[inline(always)]
    pub(crate) fn minus(self, other: Self) -> Complex64 {
        (self.high - other.high) + (self.low - other.low)
    }

    /// A key that is the same for equal points.
    pub(crate) fn bits(self) -> [u64; 4] {
        // Adding zero makes a negative zero positive.
        [self.high.re, self.high.im, self.low.re, self.low.im].map(|part| (part + 0.0).to_bits())
    }

    /// Knuth's two-sum, in both coordinates.
    fn exact_sum(a: Complex64, b: Complex64) -> Self {
        let high = a + b;
        let taken = high - a;
        let low = (a - (high - taken)) + (b - taken);
        Self { high, low }
    }
}

/// A rectangle with sides along the axes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) least: Complex64,
    pub(crate) most: Complex64,
}

impl Bounds {
    pub(crate) fn around(centre: Complex64, radius: f64) -> Self {
        let corner = Complex64::new(radius, radius);
        Self {
            least: centre - corner,
            most: centre + corner,
        }
    }

    /// The least rectangle that holds the points, of which there is at least one.
    pub(crate) fn of(points: impl IntoIterator<Item = Complex64>) -> Self {
        let nothing = Self::around(Complex64::ZERO, f64::NEG_INFINITY);
        points
            .into_iter()
            .fold(nothing, |all, z| all.join(Self::around(z, 0.0)))
    }

    pub(crate) fn join(self, other: Self) -> Self {
        let (a, b) = (self, other);
        Self {
            least: Complex64::new(a.least.re.min(b.least.re), a.least.im.min(b.least.im)),
            most: Complex64::new(a.most.re.max(b.most.re), a.most.im.max(b.most.im)),
        }
    }

    #[inline(always)]
    pub(crate) fn meets(self, other: Self) -> bool {
        (self.least.re <= other.most.re)
            & (other.least.re <= self.most.re)
            & (self.least.im <= other.most.im)
            & (other.least.im <= self.most.im)
    }

    /// The longer side.
    pub(crate) fn size(self) -> f64 {
        (self.most.re - self.least.re).max(self.most.im - self.least.im)
    }

    /// The largest coordinate, which sets the rounding error of points inside.
    pub(crate) fn magnitude(self) -> f64 {
        let (least, most) = (self.least, self.most);
        (-least.re).max(-least.im).max(most.re).max(most.im)
    }
}

/// The shift and scale that bring the curves to about unit size, near the origin. Both are exact.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Frame {
    pub(crate) origin: Complex64,
    /// A power of two.
    pub(crate) scale: f64,
}

impl Frame {
    pub(crate) fn new(bounds: Bounds) -> Self {
        let size = bounds.size();
        // Subtraction is exact within a factor of two. Nearer the origin there is no need to shift.
        let shift = |middle: f64| {
            if middle.abs() > 4.0 * size {
                middle
            } else {
                0.0
            }
        };
        let middle = bounds.least * 0.5 + bounds.most * 0.5;
        Self {
            origin: Complex64::new(shift(middle.re), shift(middle.im)),
            scale: libm::scalbn(1.0, libm::ilogb(size)),
        }
    }

    #[inline]
    pub(crate) fn inward(self, z: Complex64) -> Complex64 {
        (z - self.origin) * self.scale.recip()
    }

    pub(crate) fn outward(self, point: Point) -> Complex64 {
        point.high * self.scale + self.origin
    }
}
