//! Which panels to solve on.
//!
//! `grading` cuts them, and `samples` holds on them the `data` of the caller's `load`.

pub(crate) mod data;
pub(crate) mod grading;
pub(crate) mod load;
pub(crate) mod samples;
