//! Singular and infinite ends.

pub(crate) mod frontier;
pub(crate) mod ladder;
mod outward;
pub(crate) mod survey;
