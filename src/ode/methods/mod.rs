//! Published methods for y″ + g(t) y = 0, at a fixed step.

mod magnus;

pub(crate) use magnus::MAX_STEPS;
pub use magnus::magnus;
