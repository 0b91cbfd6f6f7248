//! Answers, and whether they met the tolerance.

use super::error::{Error, Result};
use num_complex::Complex64;

/// The value of one integral.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Integral {
    /// The integral.
    pub value: Complex64,
    /// An estimate of |value − exact|, or NaN from a rule that has none.
    pub error: f64,
    /// The number of points at which the amplitude was evaluated.
    pub evals: usize,
}

impl Integral {
    /// The answer of a rule that has no error estimate.
    pub(crate) fn unestimated(value: Complex64, evals: usize) -> Self {
        Self {
            value,
            error: f64::NAN,
            evals,
        }
    }
}

/// An answer that may fall short of the tolerance.
///
/// Take it with [`converged`](Self::converged), which makes a shortfall an error, or with
/// [`best`](Self::best), which accepts one.
#[derive(Debug, Clone, PartialEq)]
#[must_use = "the answer may fall short of the tolerance"]
pub struct Outcome<T> {
    answer: T,
    shortfall: Option<String>,
}

impl<T> Outcome<T> {
    pub(crate) fn new(answer: T, shortfall: Option<String>) -> Self {
        Self { answer, shortfall }
    }

    /// The answer, if it met the tolerance.
    ///
    /// ```
    /// assert_eq!(oscquad::Outcome::from(2.0).converged(), Ok(2.0));
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NotConverged`], with the reason, if it did not.
    pub fn converged(self) -> Result<T> {
        match self.shortfall {
            None => Ok(self.answer),
            Some(reason) => Err(Error::NotConverged(reason)),
        }
    }

    /// The best answer found, whether or not it met the tolerance.
    ///
    /// ```
    /// assert_eq!(oscquad::Outcome::from(2.0).best(), 2.0);
    /// ```
    pub fn best(self) -> T {
        self.answer
    }

    /// Why the tolerance was not met, or `None` if it was.
    ///
    /// ```
    /// # let outcome = oscquad::Outcome::from(2.0);
    /// if let Some(reason) = outcome.shortfall() {
    ///     eprintln!("warning: {reason}");
    /// }
    /// ```
    pub fn shortfall(&self) -> Option<&str> {
        self.shortfall.as_deref()
    }

    /// Transforms the answer and keeps the verdict.
    ///
    /// ```
    /// assert_eq!(oscquad::Outcome::from(4.0).map(f64::sqrt).best(), 2.0);
    /// ```
    pub fn map<U>(self, transform: impl FnOnce(T) -> U) -> Outcome<U> {
        Outcome::new(transform(self.answer), self.shortfall)
    }
}

impl<T> From<T> for Outcome<T> {
    /// An answer with no shortfall.
    fn from(answer: T) -> Self {
        Self::new(answer, None)
    }
}
