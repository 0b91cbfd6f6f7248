//! Published methods for y″ + g(t) y = 0, at a fixed step.

mod magnus;

pub use magnus::magnus;
