//! Compensated sums of a rule's terms.

use super::error::{Result, fail};
use num_complex::Complex64;

/// The rounding error of a sum of the integrand's values, as a fraction of the sum of their sizes.
pub(crate) const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// A sum, and the sum of its terms' sizes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum {
    pub(crate) value: Complex64,
    pub(crate) mass: f64,
    /// What rounding has dropped from `value` (Kahan's compensation).
    dropped: Complex64,
}

impl Sum {
    pub(crate) fn add(&mut self, terms: impl IntoIterator<Item = Complex64>) -> Result<()> {
        for term in terms {
            let (before, corrected) = (self.value, term + self.dropped);
            self.value += corrected;
            self.dropped = corrected - (self.value - before);
            self.mass += term.l1_norm();
        }
        if !self.mass.is_finite() {
            fail!(NotFinite, "the weighted sum of the values of f overflows");
        }
        Ok(())
    }
}
