//! Why a call gave no answer.

/// A failed call. The message names the argument or the abscissa at fault.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The tolerance was not met. Only [`Outcome::converged`](crate::Outcome::converged) returns this.
    #[error("{0}")]
    NotConverged(String),
    /// An argument is outside its documented range.
    #[error("{0}")]
    InvalidArgument(String),
    /// A callback or an array gave NaN or infinity.
    #[error("{0}")]
    NotFinite(String),
    /// A callback asked to stop.
    #[error("{0}")]
    Aborted(String),
    /// The integral does not exist.
    #[error("{0}")]
    Divergent(String),
    /// The equation has no unique solution.
    #[error("{0}")]
    Singular(String),
    /// The problem is past a documented limit, or memory ran out.
    #[error("{0}")]
    TooLarge(String),
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Returns an error of the named kind, with a formatted message.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::Error::$kind(format!($($message)+)))
    };
}

/// Returns [`Error::InvalidArgument`] unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !($condition) {
            $crate::common::error::fail!(InvalidArgument, $($message)+);
        }
    };
}

pub(crate) use {fail, require};
