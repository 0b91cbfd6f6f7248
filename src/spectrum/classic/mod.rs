//! The calls of Numerical Recipes (second edition), section 13.9, for programs written to them.

mod corrections;

pub use corrections::{EndCorrection, dftcor};
