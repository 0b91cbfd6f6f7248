//! The calls of Numerical Recipes (second edition), section 13.9, for programs written to them.
//!
//! The double-precision `dftint` is [`fourier::integrate`](crate::fourier::integrate).

mod cache;
mod corrections;
mod probes;

pub(crate) use cache::{dftint, options, reset};
pub use corrections::{EndCorrection, dftcor};
