//! The solution as it is carried along a run, with its error.
//!
//! The equation is linear, so the matrices that carry the solution carry its error too. The error
//! is held as an ellipse, which a matrix maps to an ellipse with no loss: a box would grow at every
//! turn. Growth of a solution other than the wanted one is therefore seen in full.

use super::scalar::{Matrix, Scalar, State};

/// The rounding of evaluating a panel's solutions and applying them to the state.
pub(super) const STEP_BIAS: f64 = f64::EPSILON;
pub(super) const STEP_SCATTER: f64 = 4.0 * f64::EPSILON;

/// The set of L e with |e| <= 1, as the Hermitian matrix L Lᴴ.
#[derive(Clone, Copy)]
pub(super) struct Ellipse<T> {
    diagonal: [f64; 2],
    corner: T,
}

impl<T: Scalar> Ellipse<T> {
    pub(super) fn with_axes(axes: [f64; 2]) -> Self {
        Self {
            diagonal: axes.map(|axis| axis * axis),
            corner: T::ZERO,
        }
    }

    /// The multiples of (1, `slope`) up to `length`.
    pub(super) fn along(slope: T, length: f64) -> Self {
        let square = length * length;
        Self {
            diagonal: [square, slope.times(length).square()],
            corner: slope.conj().times(square),
        }
    }

    #[inline]
    pub(super) fn mapped(&self, matrix: &Matrix<T>) -> Self {
        let ([yy, dd], corner) = (self.diagonal, self.corner);
        let side = |[a, b]: [T; 2]| {
            let squares = (a.times(yy) * a.conj() + b.times(dd) * b.conj()).re();
            // A thin ellipse must not lose its width to cancellation.
            (1.0 + 8.0 * f64::EPSILON) * squares + 2.0 * (a * corner * b.conj()).re()
        };
        let [[a, b], [c, d]] = *matrix;
        Self {
            diagonal: matrix.map(side),
            corner: (a.times(yy) + b * corner.conj()) * c.conj()
                + (a * corner + b.times(dd)) * d.conj(),
        }
    }

    #[inline]
    pub(super) fn blend(&self, weight: f64, other: &Self, other_weight: f64) -> Self {
        Self {
            diagonal: [0, 1].map(|j| weight * self.diagonal[j] + other_weight * other.diagonal[j]),
            corner: self.corner.times(weight) + other.corner.times(other_weight),
        }
    }

    /// An ellipse that holds every sum of a point of each. Any ratio of weights gives one; this
    /// one is smallest in the norm hypot(y, y′ / wavenumber).
    pub(super) fn sum(&self, other: &Self, wavenumber: f64) -> Self {
        let [mine, theirs] = [self, other].map(|ellipse| ellipse.radius(wavenumber));
        let ratio = if mine == 0.0 || theirs == 0.0 {
            return self.blend(1.0, other, 1.0);
        } else {
            mine / theirs
        };
        self.blend(1.0 + ratio.recip(), other, 1.0 + ratio)
    }

    fn radius(&self, wavenumber: f64) -> f64 {
        (self.diagonal[0] + self.diagonal[1] / wavenumber / wavenumber).sqrt()
    }

    fn extent(&self) -> [f64; 2] {
        self.diagonal.map(f64::sqrt)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Errors<T> {
    /// These add up from panel to panel.
    pub(super) systematic: Ellipse<T>,
    /// These add in squares.
    pub(super) random: Ellipse<T>,
}

/// The way from a panel's start to one of its times. All is to be multiplied by 2^`doublings`.
pub(super) struct Leg<T> {
    pub(super) state: State<T>,
    /// What takes a change at the start to a change in `state`.
    pub(super) matrix: Matrix<T>,
    pub(super) doublings: f64,
    /// The errors that the panel adds.
    pub(super) added: Errors<T>,
}

/// A state and its errors, over 2^`doublings`. So their squares cannot overflow, and a solution may
/// fall below the range of doubles and come back.
#[derive(Clone, Copy)]
pub(super) struct Carried<T> {
    pub(super) state: State<T>,
    pub(super) doublings: f64,
    errors: Errors<T>,
}

impl<T: Scalar> Carried<T> {
    /// An exact state, whose size is measured with this wavenumber.
    pub(super) fn exact(state: State<T>, wavenumber: f64) -> Self {
        let power = |size: f64| f64::from(libm::ilogb(size.min(f64::MAX)));
        let doublings = power(state[0].size()).max(power(state[1].size()) - power(wavenumber));
        let nothing = Ellipse::with_axes([0.0; 2]);
        Self {
            state: state.map(|part| part.doubled(-doublings)),
            doublings,
            errors: Errors {
                systematic: nothing,
                random: nothing,
            },
        }
    }

    /// The errors in y and y′ at the end of a leg.
    #[inline]
    pub(super) fn errors_after(&self, leg: &Leg<T>) -> [f64; 2] {
        let systematic = self.errors.systematic.mapped(&leg.matrix).extent();
        let random = self.errors.random.mapped(&leg.matrix);
        let random = random.blend(1.0, &leg.added.random, 1.0).extent();
        let added = leg.added.systematic.extent();
        [0, 1].map(|j| systematic[j] + added[j] + random[j])
    }

    /// Crosses a panel.
    pub(super) fn advance(&mut self, leg: &Leg<T>, wavenumber: f64) {
        let Errors { systematic, random } = self.errors;
        let systematic = (systematic.mapped(&leg.matrix)).sum(&leg.added.systematic, wavenumber);
        let random = random
            .mapped(&leg.matrix)
            .blend(1.0, &leg.added.random, 1.0);
        let size = leg.state[0].size() + leg.state[1].size() / wavenumber;
        let size = size.max(systematic.radius(wavenumber) + random.radius(wavenumber));
        let power = if size.is_normal() {
            libm::ilogb(size)
        } else {
            0
        };
        let scale = libm::scalbn(1.0, -power);
        let scaled = |ellipse: Ellipse<T>| {
            let once = ellipse.blend(scale, &ellipse, 0.0);
            once.blend(scale, &once, 0.0)
        };
        *self = Self {
            state: leg.state.map(|part| part.times(scale)),
            doublings: self.doublings + leg.doublings + f64::from(power),
            errors: Errors {
                systematic: scaled(systematic),
                random: scaled(random),
            },
        };
    }
}
