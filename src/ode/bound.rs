//! The error of a whole run.
//!
//! The equation is linear, so the matrices that carry the solution carry its error too. The error
//! is held as an ellipse, which a matrix maps to an ellipse with no loss: a box would grow at every
//! turn. Growth of a solution other than the wanted one is therefore seen in full.

use super::propagator::{Matrix, State, apply};

/// The set of L e with |e| <= 1, as the symmetric matrix L Lᵀ.
#[derive(Clone, Copy, Default)]
struct Ellipse(Matrix);

impl Ellipse {
    fn with_axes([y, dy]: State) -> Self {
        Self([[y * y, 0.0], [0.0, dy * dy]])
    }

    fn mapped(&self, matrix: &Matrix) -> Self {
        let half_way = matrix.map(|row| apply(&self.0, row));
        let mut image = half_way.map(|row| apply(matrix, row));
        // A thin ellipse must not lose its width to cancellation.
        for (j, [a, b]) in matrix.iter().enumerate() {
            image[j][j] += 4.0 * f64::EPSILON * (a * self.0[0][0] * a + b * self.0[1][1] * b);
        }
        Self(image)
    }

    fn blend(&self, weight: f64, other: &Self, other_weight: f64) -> Self {
        let entry = |i: usize, j: usize| weight * self.0[i][j] + other_weight * other.0[i][j];
        Self([[entry(0, 0), entry(0, 1)], [entry(0, 1), entry(1, 1)]])
    }

    /// An ellipse that holds every sum of a point of each. Any ratio of weights gives one; this
    /// one is smallest in the norm hypot(y, y′ / wavenumber).
    fn sum(&self, other: &Self, wavenumber: f64) -> Self {
        let radius = |ellipse: &Self| {
            let [y, dy] = ellipse.extent();
            y.hypot(dy / wavenumber).max(f64::EPSILON * f64::EPSILON)
        };
        let ratio = radius(self) / radius(other);
        self.blend(1.0 + ratio.recip(), other, 1.0 + ratio)
    }

    fn extent(&self) -> State {
        [self.0[0][0].sqrt(), self.0[1][1].sqrt()]
    }
}

/// The errors in y and y′ that one panel adds, as shares of the bound's unit.
pub(super) struct LocalError {
    /// These add up from panel to panel.
    pub(super) systematic: State,
    /// These add in squares.
    pub(super) random: State,
}

#[derive(Clone, Copy, Default)]
pub(super) struct ErrorBound {
    systematic: Ellipse,
    random: Ellipse,
    /// The size of the solution, by which the ellipses are divided so that squares cannot overflow.
    unit: f64,
}

impl ErrorBound {
    pub(super) fn set_unit(&mut self, unit: f64) {
        let ratio = self.unit / unit;
        let scaling = [[ratio, 0.0], [0.0, ratio]];
        self.systematic = self.systematic.mapped(&scaling);
        self.random = self.random.mapped(&scaling);
        self.unit = unit;
    }

    /// Crosses a panel.
    pub(super) fn advance(&mut self, matrix: &Matrix, local: &LocalError, wavenumber: f64) {
        let added = Ellipse::with_axes(local.systematic);
        self.systematic = self.systematic.mapped(matrix).sum(&added, wavenumber);
        let added = Ellipse::with_axes(local.random);
        self.random = self.random.mapped(matrix).blend(1.0, &added, 1.0);
    }

    /// The errors in y and y′ at the point of the next panel that `matrix` leads to.
    pub(super) fn within_panel(&self, matrix: &Matrix, local: &LocalError) -> State {
        let systematic = self.systematic.mapped(matrix).extent();
        let random = self.random.mapped(matrix).extent();
        [0, 1].map(|j| {
            let scatter = (random[j] * random[j] + local.random[j] * local.random[j]).sqrt();
            self.unit * (systematic[j] + local.systematic[j] + scatter)
        })
    }
}
